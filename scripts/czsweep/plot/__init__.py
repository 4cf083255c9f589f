"""Draws the figures that suit a result file."""

from .command import main

__all__ = ["main"]

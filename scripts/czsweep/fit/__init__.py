"""Fits the durability curve t = t_ref (sigma / sigma0)^-b to creep-rupture tests."""

from .command import main

__all__ = ["main"]

"""Draws the figures that suit a result file."""

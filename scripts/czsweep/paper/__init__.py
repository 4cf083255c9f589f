"""Recomputes Hakim and Mikhailov's paper. It reads the source tree, and is not installed."""

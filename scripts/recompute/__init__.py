"""Recomputes Hakim and Mikhailov's paper for scripts/paper. It is not installed."""

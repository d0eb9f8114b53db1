"""Sweeps that return tidy tables: the paper's Figures 6 to 12."""

from .figures import run

__all__ = ["run"]

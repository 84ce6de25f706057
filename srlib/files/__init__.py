"""Users' tables in, samples out."""

from .layouts import read_samples

__all__ = ["read_samples"]

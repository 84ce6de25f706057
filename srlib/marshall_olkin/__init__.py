"""Two lifetimes that share a fatal shock: the Marshall-Olkin distribution."""

from .fit import MarshallOlkinFit, UnidentifiedRateWarning, fit_marshall_olkin
from .model import expected_counts, int_dispersion, sample_marshall_olkin

__all__ = [
    "MarshallOlkinFit",
    "UnidentifiedRateWarning",
    "expected_counts",
    "fit_marshall_olkin",
    "int_dispersion",
    "sample_marshall_olkin",
]

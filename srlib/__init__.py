"""Stress-strength reliability, R = P(strength > stress), on NumPy and SciPy alone."""

from .binomial import paired_binomial
from .estimate import Estimate, Interval
from .gamma import gamma_mle
from .nonparametric import (
    UndecidedPairsWarning,
    kaplan_meier,
    mann_whitney,
    nelson_aalen,
)
from .simulation import Simulation, simulate

__all__ = [
    "Estimate",
    "Interval",
    "Simulation",
    "UndecidedPairsWarning",
    "gamma_mle",
    "kaplan_meier",
    "mann_whitney",
    "nelson_aalen",
    "paired_binomial",
    "simulate",
]

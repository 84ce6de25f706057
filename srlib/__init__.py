"""Stress-strength reliability, R = P(strength > stress), on NumPy and SciPy alone."""

from importlib import import_module
from typing import TYPE_CHECKING

from .binomial import paired_binomial
from .distributions import reliability_of
from .estimate import Estimate, Interval
from .exact import (
    ExactComparison,
    ExactMoments,
    asymptotic_variances,
    exact_comparison,
    exact_moments,
)
from .files import read_samples
from .gamma import gamma_mle
from .marshall_olkin import (
    MarshallOlkinFit,
    UnidentifiedRateWarning,
    fit_marshall_olkin,
    sample_marshall_olkin,
)
from .nonparametric import (
    UndecidedPairsWarning,
    kaplan_meier,
    mann_whitney,
    nelson_aalen,
)
from .parametric import ParametricFit, normal_from_stats, parametric_mle
from .power import UnequalLimitsWarning, power_grouped, power_least_squares, power_mle
from .simulation import Simulation, simulate

__all__ = [
    "Estimate",
    "ExactComparison",
    "ExactMoments",
    "Interval",
    "MarshallOlkinFit",
    "ParametricFit",
    "Simulation",
    "UndecidedPairsWarning",
    "UnequalLimitsWarning",
    "UnidentifiedRateWarning",
    "asymptotic_variances",
    "exact_comparison",
    "exact_moments",
    "fit_marshall_olkin",
    "gamma_mle",
    "kaplan_meier",
    "mann_whitney",
    "nelson_aalen",
    "normal_from_stats",
    "paired_binomial",
    "parametric_mle",
    "power_grouped",
    "power_least_squares",
    "power_mle",
    "read_samples",
    "reliability_of",
    "sample_marshall_olkin",
    "simulate",
]

if TYPE_CHECKING:  # With __getattr__ in sight, a checker would accept any name.
    from . import report as report
else:

    def __getattr__(name: str) -> object:
        """Load ``srlib.report`` when it is first used."""
        if name == "report":
            return import_module(".report", __name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

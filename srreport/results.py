"""One method's answer, and the answer that needs no model."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from srlib.binomial import paired_binomial
from srlib.estimate import Estimate
from srlib.nonparametric import UndecidedPairsWarning, kaplan_meier, nelson_aalen

from .counting import count_batches, pairs_lost
from .data import Data
from .goodness_of_fit import REJECT_BELOW


@dataclass(frozen=True, eq=False)
class Result:
    """One method's answer, both for R and for the risk 1 − R.

    Attributes
    ----------
    method
        Its name.
    worst, best
        The estimate. They differ where censoring or steps leave pairs undecided.
    p_value
        For a model, the outcome of its test of fit; None if it could not be tested.
    objection
        Any other reason not to use a model.
    refit
        Fits the same model to other data, if it would suit scaled stresses too.
    worst_sample
        If two samples were tested, the one that gave ``p_value``.
    """

    method: str
    worst: Estimate = field(repr=False)
    best: Estimate = field(repr=False)
    confidence_level: float
    is_model: bool = False
    p_value: float | None = None
    objection: str = ""
    refit: Callable[[Data], Estimate] | None = field(default=None, repr=False)
    worst_sample: str = ""

    @property
    def rejected(self) -> bool:
        return self.p_value is not None and self.p_value < REJECT_BELOW

    @property
    def flagged(self) -> bool:
        return self.rejected or bool(self.objection)

    @property
    def fits(self) -> bool:
        """Whether this is a model that was tested, and has nothing against it."""
        return self.p_value is not None and not self.flagged

    @property
    def reliability(self) -> float:
        return float(self.worst.reliability)

    @property
    def bounds(self) -> tuple[float, float]:
        """The least and greatest estimate of R that undecided pairs allow."""
        return float(self.worst.bounds.low), float(self.best.bounds.high)

    @property
    def interval(self) -> tuple[float, float]:
        return 1 - self.risk_interval[1], 1 - self.risk_interval[0]

    @property
    def lower_bound(self) -> float:
        return 1 - self.risk_bound

    @property
    def risks(self) -> tuple[float, float]:
        """The least and greatest estimate of the risk that undecided pairs allow."""
        low, high = self.bounds
        if low == high:
            return (float(self.worst.failure_probability),) * 2
        return 1 - high, 1 - low

    @cached_property
    def risk_interval(self) -> tuple[float, float]:
        low = high = self.worst.failure_interval(self.confidence_level)
        if self.best is not self.worst:
            low = self.best.failure_interval(self.confidence_level)
        return float(low.low), float(high.high)

    @cached_property
    def risk_bound(self) -> float:
        """The one-sided upper confidence bound on the chance of failure."""
        return risk_bound(self.worst, self.confidence_level)


def risk_bound(estimate: Estimate, confidence_level: float) -> float:
    return float(estimate.failure_interval(confidence_level, alternative="less").high)


def model_free(data: Data, confidence_level: float, *, strict: bool = False) -> Result:
    """The recommended answer.

    A tie with a unit's own stress, or with a fixed load, is a failure. Between two
    samples it counts as half, unless ``strict``.
    """
    tie = 1.0 if strict or data.fixed else 0.5
    if data.batched:
        worst = count_batches(data.lowered, tie, worst=True)
        best = count_batches(data, tie, worst=False)
        return Result("Count by batches", worst, best, confidence_level)
    if data.paired:
        return _paired(data, confidence_level)
    name = "Binomial" if data.fixed else "Mann–Whitney"
    name = name if data.complete else "Kaplan–Meier"
    return _ranked(name, kaplan_meier, data, confidence_level, strict)


def second_opinions(data: Data, confidence_level: float) -> list[Result]:
    """The other estimates that need no model, where they differ from the first."""
    if data.paired or data.complete or data.batched:
        return []
    return [_ranked("Nelson–Aalen", nelson_aalen, data, confidence_level, False)]


def _ranked(
    name: str,
    estimator: Callable[..., Estimate],
    data: Data,
    confidence_level: float,
    strict: bool,
) -> Result:
    ties = "fail" if strict or data.fixed else "half"
    with warnings.catch_warnings(action="ignore", category=UndecidedPairsWarning):
        worst = estimator(**data.lowered.arguments, ties=ties)
        best = estimator(**data.arguments, ties=ties) if data.step else worst
    return Result(name, worst, best, confidence_level)


def _paired(data: Data, confidence_level: float) -> Result:
    worst, best = (
        paired_binomial(strength=1.0 * ~lost, stress=np.zeros(len(lost)))
        for lost in (
            pairs_lost(data.lowered, worst=True),
            pairs_lost(data, worst=False),
        )
    )
    return Result("Paired binomial", worst, best, confidence_level)

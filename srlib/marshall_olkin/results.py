"""The reliabilities that follow from fitted shock rates, and their intervals."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from ..binomial import clopper_pearson
from ..estimate import Estimate, Interval, Limits, frozen
from ..samples import Array
from .model import divide, maximise


@dataclass(frozen=True, eq=False)
class Shocks:
    """A fit, with time measured in multiples of ``unit``."""

    rates: Array
    equal_fit: Array  # The far end of a flat likelihood ridge, or else `rates` again.
    covariance: Array
    counts: Array
    exposure: Array  # For how long each shock was watched.
    unit: Array
    description: str

    @cached_property
    def one_more(self) -> list[Array]:
        """The rates after one more shock of each kind, alone and in a new fit."""
        added = [self.equal_fit + step / self.exposure for step in np.eye(3)]
        return added + [
            maximise(self.counts + step, self.exposure) for step in np.eye(5)[:3]
        ]

    @cached_property
    def one_tie_fewer(self) -> Array:
        return maximise((self.counts - np.eye(5)[2]).clip(0), self.exposure)

    def variance(self, gradient: Array) -> Array:
        return np.einsum("...i,...ij,...j", gradient, self.covariance, gradient).clip(0)


def system(shocks: Shocks, kind: str, t: Array) -> Estimate:
    """Estimate the reliability of a parallel or a series system."""
    hazard = _parallel_hazard if kind == "Parallel" else _series_hazard
    total, gradient = hazard(shocks.rates, t)
    one_more = [hazard(rates, t)[0] for rates in shocks.one_more]
    other = hazard(shocks.equal_fit, t)[0]
    # With few ties the fit can jump from one boundary to another, and the delta method
    # misses that. The effect of leaving out a tie shows it.
    by_ties = shocks.counts[..., 2] * (total - hazard(shocks.one_tie_fewer, t)[0]) ** 2
    return SystemEstimate(
        reliability=np.exp(-total),
        failure_probability=-np.expm1(-total),
        description=f"{kind} system, {shocks.description}",
        _hazards=(total, np.maximum(other, total)),
        _hazard_variance=shocks.variance(gradient),
        _tie_variance=by_ties,
        _step=np.max(one_more, axis=0) - other,
    )


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class SystemEstimate(Estimate):
    """R(t), through its cumulative hazard -ln R(t)."""

    methods = ("gamma", "wald")

    _hazards: tuple[Array, Array]  # The least and greatest among equal fits.
    _hazard_variance: Array
    _tie_variance: Array
    _step: Array  # The most that one more failure could add.

    @property
    def bounds(self) -> Interval:
        return Interval(frozen(np.exp(-self._hazards[1])), self.reliability)

    def _variance(self) -> Array:
        return self.reliability**2 * self._hazard_variance

    def _limits(self, method: str, tail: float) -> Limits:
        if method == "wald":
            return super()._limits(method, tail)
        least, most = self._hazards
        variance = np.maximum(self._hazard_variance, self._tie_variance)
        scaled = variance * np.where(least > 0, divide(most, least), 0) ** 2
        high = _gamma_quantile(
            special.gammainccinv, most + self._step, scaled + self._step**2, tail
        )
        low = _gamma_quantile(special.gammaincinv, least, variance, tail)
        return np.exp(-high), np.exp(-low)


def first_failure(shocks: Shocks, strength: str) -> Estimate:
    """Estimate the chance that the stress component alone takes the first shock."""
    wins = np.array([strength == "y", strength == "x", False])
    total = shocks.rates.sum(axis=-1)
    share, rest = shocks.rates @ wins / total, shocks.rates @ ~wins / total
    gradient = np.where(wins, rest[..., None], -share[..., None]) / total[..., None]
    return FirstFailureEstimate(
        reliability=share,
        failure_probability=rest,
        description=f"Stress-strength, {strength} as strength, {shocks.description}",
        _least=np.minimum(shocks.equal_fit @ wins / total, share),
        _delta_variance=shocks.variance(gradient),
        _trials=(shocks.counts[..., :3] @ wins, shocks.counts[..., :3] @ ~wins),
    )


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class FirstFailureEstimate(Estimate):
    """Which shock comes first is independent of when, so seen pairs are binomial."""

    methods = ("exact", "wald")

    _least: Array
    _delta_variance: Array
    _trials: tuple[Array, Array]

    @property
    def bounds(self) -> Interval:
        return Interval(frozen(self._least), self.reliability)

    def _variance(self) -> Array:
        return self._delta_variance

    def _limits(self, method: str, tail: float) -> Limits:
        if method == "wald":
            return super()._limits(method, tail)
        return self._containing(clopper_pearson(*self._trials, tail), tail)


def _series_hazard(rates: Array, t: Array) -> tuple[Array, Array]:
    return rates.sum(axis=-1) * t, np.ones_like(rates) * t[..., None]


def _parallel_hazard(rates: Array, t: Array) -> tuple[Array, Array]:
    """-ln R(t) and its gradient, in forms that keep their digits at either extreme."""
    one, two, both = np.moveaxis(rates * t[..., None], -1, 0)
    small, large = np.minimum(one, two), np.maximum(one, two)
    both_hit = np.expm1(-one) * np.expm1(-two)
    own = np.where(
        both_hit < 0.5,
        -np.log1p(-np.minimum(both_hit, 0.5)),
        small - np.log1p(-np.exp(small - large) * np.expm1(-small)),
    )
    slopes = -np.exp(own - one) * np.expm1(-two), -np.exp(own - two) * np.expm1(-one)
    return own + both, np.stack([*slopes, np.ones_like(own)], axis=-1) * t[..., None]


def _gamma_quantile(
    inverse: Callable[..., Array], mean: Array, variance: Array, tail: float
) -> Array:
    spread = variance > 0
    mean, scale = np.where(spread, mean, 1), np.where(spread, divide(variance, mean), 1)
    return np.where(spread, scale * inverse(mean / scale, tail), 0)

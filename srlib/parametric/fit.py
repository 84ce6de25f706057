"""The two estimators, and their result."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from ..estimate import Estimate, Interval, Limits, Value, frozen
from ..samples import Array, as_count, as_load, as_sample, refuse
from .families import FAMILIES
from .likelihood import FittedSample, blocks, fit_sample, refuse_replicate
from .overlap import KnownStress, Model, Slopes
from .profile import limit


def parametric_mle(
    *,
    strength: Any,
    stress: Any,
    strength_family: str,
    stress_family: str | None = None,
    strength_censored: ArrayLike | None = None,
    stress_censored: ArrayLike | None = None,
) -> "ParametricFit":
    """Fit a family to each sample by maximum likelihood, and return R for the fits.

    The intervals, none of which is random, are:

    ``"r-star"``
        The default: the likelihood ratio, modified for small samples, and for a
        test that ran on past its last failure. The book's chapter on fitted models
        gives the formula and its coverage.
    ``"likelihood-ratio"``
        The same unmodified. Its lower bound is too high in small samples.
    ``"logit"``, ``"wald"``
        The log-odds of R, or R itself, ± z standard errors from the observed
        information. At a small risk, the second is of no use.

    They hold only if the families are right, far into tails that the data may never
    have reached. Use ``failure_interval`` to keep the digits of a small risk.

    Parameters
    ----------
    strength
        A sample, or SciPy's ``CensoredData``, with two or more failures that differ.
    stress
        The same; or a number, for a fixed load; or a known SciPy distribution.
    strength_family, stress_family
        ``"normal"``, ``"lognormal"``, ``"weibull"`` or ``"gumbel"`` (of largest
        values). A fixed load or a known distribution has no family.
    strength_censored, stress_censored
        True where the real value is larger than the one given.

    References
    ----------
    Barndorff-Nielsen (1986); Fraser, Reid and Wu (1999).

    Examples
    --------
    >>> fit = parametric_mle(
    ...     strength=[52, 55, 57, 58, 60, 60], strength_censored=[0, 0, 0, 0, 1, 1],
    ...     strength_family="weibull", stress=40,
    ... )
    >>> print(f"{fit.failure_probability:.2g}")
    0.001
    >>> print(f"{fit.failure_interval(alternative='less').high:.2g}")
    0.097
    """
    x = fit_sample(strength, strength_family, strength_censored, name="strength")
    load, known = as_load(stress), hasattr(stress, "cdf")
    strengths = _count(x, "strengths")
    if load is None and not known:
        y = fit_sample(stress, stress_family, stress_censored, name="stress")
        return _result(x, y, f"{strengths}, {_count(y, 'stresses')}")
    what = "a known distribution" if known else "a fixed load"
    for name, given in ("family", stress_family), ("censored", stress_censored):
        if given is not None:
            raise ValueError(f"stress is {what}, so leave out stress_{name}")
    if load is None:
        return _result(x, KnownStress(stress), f"{strengths}, a known stress")
    if x.family.logarithmic and load <= 0:
        raise ValueError(
            f"stress: the load {load:g} is not positive, and the {x.family.title} "
            "family has no strengths so low"
        )
    return _result(x, load, f"{strengths}, a fixed load of {load:g}")


def normal_from_stats(
    *,
    strength_mean: ArrayLike,
    strength_sd: ArrayLike,
    m: int,
    stress_mean: ArrayLike,
    stress_sd: ArrayLike,
    n: int,
) -> "ParametricFit":
    """Return what ``parametric_mle`` gives for two complete normal samples.

    The fitted laws are those of maximum likelihood, so the strength's has the
    standard deviation ``strength_sd * sqrt((m - 1) / m)``.

    Parameters
    ----------
    strength_mean, strength_sd, stress_mean, stress_sd
        Each sample's mean, and its standard deviation with the divisor one less than
        its size. Arrays give a batch.
    m, n
        The numbers of strengths and of stresses.

    References
    ----------
    As for ``parametric_mle``.

    Examples
    --------
    >>> fit = normal_from_stats(
    ...     strength_mean=520, strength_sd=18, m=30, stress_mean=350, stress_sd=25, n=30
    ... )
    >>> round(fit.reliability_index, 2)
    5.61
    >>> print(f"{fit.failure_interval(alternative='less').high:.2g}")
    2.6e-06
    """
    m, n = as_count("m", m, 2), as_count("n", n, 2)
    x = _from_stats("strength", strength_mean, strength_sd, m)
    y = _from_stats("stress", stress_mean, stress_sd, n)
    return _result(x, y, f"{m} normal strengths, {n} normal stresses")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ParametricFit(Estimate):
    """An ``Estimate`` from fitted laws.

    Attributes
    ----------
    strength, stress
        The fitted laws, as frozen SciPy distributions. A fixed load or a known
        distribution is returned as it was given.
    reliability_index
        The standard normal quantile of R. An index over 10⁶ is given as infinite.

    Examples
    --------
    >>> fit = parametric_mle(strength=[8, 12], strength_family="normal", stress=4)
    >>> float(fit.strength.std()), round(fit.reliability_index, 6)
    (2.0, 3.0)
    """

    methods = ("r-star", "likelihood-ratio", "logit", "wald")

    _laws: tuple[FittedSample, FittedSample | KnownStress | float]
    _model: Model
    _log_odds: Slopes

    @property
    def strength(self) -> Any:
        return self._laws[0].distribution

    @property
    def stress(self) -> Any:
        law = self._laws[1]
        return law if isinstance(law, float) else law.distribution

    @property
    def reliability_index(self) -> Value:
        """The standard normal quantile of R, which is -Φ⁻¹(1 − R)."""
        odds = self._log_odds.value.reshape(np.shape(self.reliability))
        size = np.abs(special.ndtri_exp(special.log_expit(-np.abs(odds))))
        return frozen(np.copysign(np.where(size > 1e6, np.inf, size), odds))

    @cached_property
    def _error(self) -> Array:
        """The standard error of the log-odds, by the delta method."""
        information = self._model.likelihood(self._model.summit).information
        gradient = self._log_odds.gradient
        solved = np.linalg.solve(information, gradient[..., None])[..., 0]
        return np.sqrt(np.vecdot(gradient, solved))

    @cached_property
    def standard_error(self) -> Value:
        """The estimated standard deviation of the estimate in repeated samples."""
        # Not the root of the variance, which underflows below a risk of 1e-154.
        error = self._error.reshape(np.shape(self.reliability))
        return frozen(error * self.reliability * self.failure_probability)

    def _interval(
        self,
        limits: Callable[..., Limits],
        confidence_level: float,
        method: str | None,
        alternative: str,
    ) -> Interval:
        # Each limit is a search of its own, so one that is not wanted is not sought.
        wanted = partial(
            limits, sides=(alternative != "less", alternative != "greater")
        )
        return super()._interval(wanted, confidence_level, method, alternative)

    def _limits(
        self, method: str, tail: float, sides: tuple[bool, bool] = (True, True)
    ) -> Limits:
        if method == "wald":
            return super()._limits(method, tail)
        low, high = self._odds_limits(method, tail, sides)
        return special.expit(low), special.expit(high)

    def _failure_limits(
        self, method: str, tail: float, sides: tuple[bool, bool] = (True, True)
    ) -> Limits:
        if method == "wald":
            return self._wald_failure_limits(tail)
        low, high = self._odds_limits(method, tail, sides[::-1])
        # No data show that a risk is 0, however far below a float's range it lies.
        least = np.finfo(float).tiny
        return special.expit(-high), np.maximum(special.expit(-low), least)

    def _odds_limits(
        self, method: str, tail: float, sides: tuple[bool, bool]
    ) -> list[Array]:
        estimate, limits = self._log_odds.value, []
        for side, wanted in zip((-1, 1), sides, strict=True):
            target = -side * float(special.ndtri(tail))
            if not wanted:
                found = estimate
            elif method == "logit":
                found = estimate + target * self._error
            else:
                found = self._search(target, modified=method == "r-star")
            if tail < 0.5:  # As for the other models, the interval holds the estimate.
                found = side * np.maximum(side * found, side * estimate)
            limits.append(found.reshape(np.shape(self.reliability)))
        cause = (
            f"give no {method} limit at this level, as the search for it does not "
            "converge: there are too few failures for so high a level"
        )
        refuse_replicate("the data", np.isnan(limits).any(axis=0), cause)
        return limits

    def _search(self, target: float, modified: bool) -> Array:
        size = sum(sample.residuals.shape[1] for sample in self._model.samples)
        models = (self._model[rows] for rows in blocks(len(self._model), size))
        return np.concatenate([limit(model, target, modified) for model in models])

    def _summary(self) -> dict[str, str]:
        rows = super()._summary()
        if np.ndim(self.reliability) or "not available" in rows:
            return rows
        rows["reliability index"] = f"{self.reliability_index:.4g}"
        high = self.failure_interval(alternative="less").high
        rows["95% bound on the risk"] = f"at most {high:.3g}, if the model is right"
        return rows


def _result(
    x: FittedSample, y: FittedSample | KnownStress | float, words: str
) -> ParametricFit:
    shapes = np.shape(x.location), np.shape(getattr(y, "location", 0))
    try:
        batch = np.broadcast_shapes(*shapes)
    except ValueError:
        raise ValueError(
            f"strength has replicates of shape {shapes[0]} and stress of shape "
            f"{shapes[1]}: they must match"
        ) from None
    model = Model(x.rows(batch), y.rows(batch) if isinstance(y, FittedSample) else y)
    odds = model.log_odds(model.summit)
    return ParametricFit(
        reliability=special.expit(odds.value).reshape(batch),
        failure_probability=special.expit(-odds.value).reshape(batch),
        description=f"Fitted model: {words}",
        _laws=(x, y),
        _model=model,
        _log_odds=odds,
    )


def _count(fit: FittedSample, plural: str) -> str:
    censored = fit.censored
    words = f"{censored.shape[-1]} {fit.family.title} {plural}"
    if not censored.any():
        return words
    share = censored.sum() if censored.ndim == 1 else f"{censored.mean():.0%}"
    return f"{words} ({share} censored)"


def _from_stats(name: str, mean: Any, sd: Any, size: int) -> FittedSample:
    """Half of the values at each of two points give the same normal likelihood."""
    means, sds = (
        as_sample(f"{name}_{kind}", value if np.ndim(value) else [value])
        for kind, value in (("mean", mean), ("sd", sd))
    )
    refuse(f"{name}_sd", sds, sds <= 0, "is not positive: identical values fit no law")
    try:
        location, scale = np.broadcast_arrays(
            means.reshape(np.shape(mean)), sds.reshape(np.shape(sd))
        )
    except ValueError:
        raise ValueError(
            f"{name}_mean has shape {means.shape} and {name}_sd has shape {sds.shape}: "
            "they must match"
        ) from None
    fitted = frozen(location), frozen(scale * np.sqrt(1 - 1 / size))
    points = np.array([-1.0, 1.0]), np.zeros(2, dtype=bool)
    return FittedSample(FAMILIES["normal"], *fitted, *points, weight=size / 2)

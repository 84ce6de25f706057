"""R for two known distributions."""

from dataclasses import dataclass
from statistics import NormalDist
from typing import Any

import numpy as np
import scipy  # Its integrate and stats are slow to load, so they load on first use.

from .estimate import Estimate, Limits
from .samples import Array, as_load, warn_caller

_MOST_CELLS = 2_000_000
# How far a tail taken as 1 - cdf may be out. Before SciPy 1.17, Rice's is by 2e-15.
_ROUNDING = 1e-14


def reliability_of(*, strength: Any, stress: Any) -> Estimate:
    r"""Return R for two independent, continuous SciPy distributions.

    .. math:: R = \int S \, dG, \qquad 1 - R = \int F \, dG

    The line is cut into cells. A strength and a stress in different cells decide
    their pair, and cells are halved until the pairs that share one no longer matter
    to the smaller of R and 1 − R. No fixed grid or scale is assumed, so skew, heavy
    tails and tiny overlaps are safe. Expect nine digits, if SciPy's own distribution
    functions have them. There is no sampling error, so an interval is a point.

    Parameters
    ----------
    strength, stress
        Frozen distributions such as ``scipy.stats.norm(10, 2)``, or the newer kind,
        such as ``scipy.stats.Normal(mu=10, sigma=2)``. The stress may also be a
        number, for a fixed load.

    References
    ----------
    Kim et al. (1994), equation (1.1).

    Examples
    --------
    >>> from scipy.stats import gamma
    >>> result = reliability_of(strength=gamma(0.5, scale=3), stress=gamma(0.5))
    >>> round(result.reliability, 9)
    0.666666667
    """
    if (load := as_load(stress)) is not None:
        won, lost = Distribution("strength", strength).split(load)
        return KnownReliability(
            reliability=won,
            failure_probability=lost,
            description=f"A known strength against a fixed load of {load:g}",
        )
    laws = Distribution("strength", strength), Distribution("stress", stress)
    knots = np.unique([-np.inf, *(law.median for law in laws), np.inf])
    step = max(law.spread for law in laws)
    cells = _halves(laws, knots[:-1], knots[1:], step)
    while True:
        left, middle, right, f1, f2, g1, g2 = cells
        df, dg = f1 + f2, g1 + g2
        won, lost = _decided(dg, df), _decided(df, dg)
        smaller, shared = min(won, lost) + 1e-290, df * dg
        # What halving a cell moves from a half share to the strength's wins.
        shift = (g1 * f2 - f1 * g2) / 2
        rough = (shared > 1e-6 * smaller) | (np.abs(shift) > 1e-11 * smaller)
        lopsided = np.maximum(f1 * g1, f2 * g2) > 0.3 * shared  # A quarter, if smooth.
        rough |= lopsided & (shared > 1e-12 * smaller)
        rough |= np.isinf(left - right) & (shared > 1e-15 * smaller)
        split = rough & (left < middle) & (middle < right)
        if not split.any() or len(left) > _MOST_CELLS:
            break
        edges = np.repeat([left, right], 1 + split, axis=1)
        first = np.flatnonzero(split) + np.arange(split.sum())
        edges[1, first] = edges[0, first + 1] = middle[split]
        fresh = np.repeat(split, 1 + split)
        cells = np.repeat(cells, 1 + split, axis=1)
        cells[:, fresh] = _halves(laws, edges[0, fresh], edges[1, fresh], step)
    if shared[rough].sum() > 1e-5 * smaller:
        raise ValueError(
            "strength and stress crowd too much probability between neighbouring "
            "floating-point numbers to be compared: shift or transform both alike"
        )
    # Further halvings would add a quarter of the shift, a sixteenth, and so on.
    half, moved = shared.sum() / 2, 4 / 3 * shift.sum()
    won, lost = won + half + moved, lost + half - moved
    return KnownReliability(
        reliability=won / (won + lost),
        failure_probability=lost / (won + lost),
        description="Two known distributions",
    )


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class KnownReliability(Estimate):
    """R itself, which has no sampling error."""

    methods = ("exact",)

    def _variance(self) -> float:
        return 0.0

    def _failure_limits(self, method: str, tail: float) -> Limits:
        return self.failure_probability, self.failure_probability

    def _summary(self) -> dict[str, str]:
        return dict(list(super()._summary().items())[:2])


class Distribution:
    """A validated SciPy distribution of either kind."""

    def __init__(self, name: str, law: Any) -> None:
        discrete = any("Discrete" in kind.__name__ for kind in type(law).__mro__)
        names = (
            ("sf", "ppf", "isf") if hasattr(law, "sf") else ("ccdf", "icdf", "iccdf")
        )
        needs = "pdf", "cdf", "median", *names
        if discrete or not all(callable(getattr(law, need, None)) for need in needs):
            raise ValueError(
                f"{name} must be a continuous SciPy distribution, such as "
                f"scipy.stats.norm(10, 2), not {type(law).__name__}"
                + ("" if discrete else _how_to_convert(law))
            )
        if getattr(law, "numargs", 0):
            raise ValueError(f"{name} needs its shape parameters: call it with them")
        family = getattr(law, "name", None)
        if isinstance(family, str) and getattr(scipy.stats, family, None) is law:
            warn_caller(
                f"{name} is the whole family scipy.stats.{family}, and was taken with "
                f"location 0 and scale 1. Write {family}(loc, scale) for a known "
                "distribution. To fit a family, pass a sample to parametric_mle"
            )
        with np.errstate(all="ignore"):
            median = law.median()
        if np.ndim(median):
            raise ValueError(f"{name} must be one distribution, not an array of them")
        if not np.isfinite(median):
            given = [str(value) for value in getattr(law, "args", ())]
            given += [f"{k}={v}" for k, v in getattr(law, "kwds", {}).items()]
            has = f". It has {', '.join(given)}" if given else ""
            raise ValueError(
                f"{name} needs valid parameters: its location must be finite, its "
                f"scale positive, and any shape within the range that SciPy allows{has}"
            )
        self._name, self._law, self.median = name, law, float(median)
        self._sf, self._ppf, self._isf = (getattr(law, name) for name in names)
        self.spread = float(self._ppf(0.75) - self._ppf(0.25))

    def quantiles(self, tails: Array) -> Array:
        """The finite values that cut off these probabilities in each tail."""
        with np.errstate(all="ignore"):
            values = np.concatenate([self._ppf(tails), self._isf(tails)])
        return values[np.isfinite(values)]

    def split(self, value: float) -> tuple[float, float]:
        """The probabilities above and below a value, each with its own digits."""
        upper = value >= self.median
        with np.errstate(all="ignore"):
            tail = float(self._sf(value) if upper else self._law.cdf(value))
            self._refuse_nan(tail)
            if tail < 1e-4 and tail * 2.0**53 % 1 == 0:  # See `mass`.
                low, high = self._ppf(0.0), self._isf(0.0)
                ends = (value, max(value, high)) if upper else (min(low, value), value)
                finer = scipy.integrate.tanhsinh(self._law.pdf, *ends).integral
                tail = float(finer) if abs(finer - tail) < _ROUNDING else tail
        return (tail, 1 - tail) if upper else (1 - tail, tail)

    def log_tail(self, x: Array, upper: bool) -> Array:
        """The log of the probability above, or else below, rows of rising values."""
        law = self._law
        above = law.logsf if hasattr(law, "logsf") else law.logccdf
        with np.errstate(all="ignore"):
            logs = above(x) if upper else law.logcdf(x)
            self._refuse_nan(logs)
            if not (law.pdf(x[np.isinf(logs)]) > 0).any():
                return logs
            # SciPy has rounded the tail to 0, so add up its cells, from the far end.
            side = -1 if upper else 1
            near = x[:, ::side]
            far = np.insert(near[:, :-1], 0, -side * np.inf, axis=1)
            cells = self.mass(*np.sort([near.ravel(), far.ravel()], axis=0))
            return np.log(cells.reshape(x.shape).cumsum(axis=1))[:, ::side]

    def mass(self, left: Array, right: Array) -> Array:
        """The probability of each cell, from the nearer tail, to keep its digits."""
        upper = left >= self.median
        ends, tails = np.array([left, right]), np.empty((2, len(left)))
        with np.errstate(all="ignore"):
            for side, tail in (upper, self._sf), (~upper, self._law.cdf):
                if side.any():
                    points, back = np.unique(ends[:, side], return_inverse=True)
                    tails[:, side] = np.clip(tail(points), 0, 1)[back.reshape(2, -1)]
            self._refuse_nan(tails)
            mass = np.abs(tails[0] - tails[1])
            # Where SciPy takes a tail as one minus the rest, the tail is a multiple of
            # 2**-53 and has lost its digits. The density still has them.
            coarse = (tails * 2.0**53 % 1 == 0).all(axis=0) & (tails.max(axis=0) < 1e-4)
            if coarse.any():
                finer = self._integrate(left[coarse], right[coarse])
                agree = np.abs(finer - mass[coarse]) < _ROUNDING
                mass[coarse] = np.where(agree, finer, mass[coarse])
        return mass

    def _refuse_nan(self, tails: Array | float) -> None:
        if np.isnan(tails).any():
            raise ValueError(f"{self._name} has a distribution function that is NaN")

    def _integrate(self, left: Array, right: Array) -> Array:
        left = np.where(np.isinf(left), 2 * right - self.median, left)
        width = np.where(np.isinf(right), left - self.median, right - left)
        mean, _ = scipy.integrate.fixed_quad(
            lambda u: self._law.pdf(left[:, None] + width[:, None] * u), 0, 1, n=8
        )
        return mean * width


def _how_to_convert(law: Any) -> str:
    if isinstance(law, NormalDist):
        return f". Write scipy.stats.norm({law.mean!r}, {law.stdev!r})"
    if np.ndim(law) or isinstance(law, str | int | float | None):
        return ""
    return (
        ". If another package fitted it, pass its parameters to SciPy, as in "
        "scipy.stats.weibull_min(shape, scale=scale) or "
        "scipy.stats.lognorm(sigma, scale=exp(mu))"
    )


def _halves(
    laws: tuple[Distribution, ...], left: Array, right: Array, step: float
) -> Array:
    """Each cell's ends and middle, and each distribution's mass in its two halves."""
    reach = np.abs(np.where(np.isinf(left), right, left) - laws[0].median) + step
    with np.errstate(all="ignore"):
        middle = np.where(np.isinf(right), left + reach, left / 2 + right / 2)
        middle = np.where(np.isinf(left), right - reach, middle)
    starts, ends = np.concatenate([left, middle]), np.concatenate([middle, right])
    masses = [half for law in laws for half in law.mass(starts, ends).reshape(2, -1)]
    return np.array([left, middle, right, *masses])


def _decided(lower: Array, upper: Array) -> float:
    """The chance that the first variable falls in an earlier cell than the second."""
    return float(np.cumsum(lower)[:-1] @ upper[1:])

"""The likelihood of one right-censored sample, for every family, and its maximum.

Values are kept as residuals e from a reference location and scale, which frees the
arithmetic of units. A law is then a pair (a, b) with z = b e - a. The log-likelihood
is concave in (a, b), so it has one summit, and Newton's method finds it.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from ..estimate import Value, frozen
from ..samples import Array, Flags, as_censored, as_choice, refuse
from .families import FAMILIES, Family

_BLOCK = 2**15  # Values handled at once, so that memory does not grow with the data.
_MOST_STEPS = 200


class Likelihood(NamedTuple):
    """The log-likelihood at (a, b), with a row for each replicate.

    ``phi`` is its derivative as the data shift and stretch, and ``phi_slope`` is
    the derivative of that in a and b. The modified likelihood ratio needs them.
    """

    value: Array
    score: Array
    information: Array
    phi: Array
    phi_slope: Array


@dataclass(frozen=True, eq=False)
class Residuals:
    """Samples of one family as residuals, with a replicate to a row.

    Each value stands for ``weight`` observations.
    """

    family: Family
    location: Array
    scale: Array
    values: Array
    censored: Flags
    weight: float = 1.0

    def __getitem__(self, rows: Any) -> Self:
        arrays = "location", "scale", "values", "censored"
        return replace(self, **{name: getattr(self, name)[rows] for name in arrays})

    def likelihood(self, theta: Array) -> Likelihood:
        """Add ln f for each failure and ln S for each censored value."""
        a, b = theta.T
        sums = np.zeros((7, len(theta)))
        for start in range(0, self.values.shape[1], _BLOCK):
            e = self.values[:, start : start + _BLOCK]
            censored = self.censored[:, start : start + _BLOCK]
            z = b[:, None] * e - a[:, None]
            value, slope, bend = terms = self.family.law.density(z)
            if censored.any():
                lasted = self.family.law.above(z[censored])
                for term, other in zip(terms, lasted, strict=True):
                    term[censored] = other
            parts = ~censored, value, slope, slope * e, bend, bend * e, bend * e * e
            sums += [part.sum(axis=1) for part in parts]
        failures, value, s0, s1, c0, c1, c2 = self.weight * sums
        return Likelihood(
            value=value + failures * np.log(b),
            score=np.array([-s0, s1 + failures / b]).T,
            information=np.array([[-c0, c1], [c1, failures / b**2 - c2]]).T,
            phi=np.array([b * s0, b * s1]).T,
            phi_slope=np.array([[-b * c0, -b * c1], [s0 + b * c1, s1 + b * c2]]).T,
        )

    def last_hazard(self, theta: Array) -> Array:
        """The hazard at the largest value over its fitted hazard; 1 if that failed."""
        (a, b), law = theta.T, self.family.law
        top = self.values.max(axis=1)
        failed = top == self.values.max(axis=1, where=~self.censored, initial=-np.inf)
        return np.where(failed, 1, b * law.above(b * top - a)[1] / law.above(top)[1])


@dataclass(frozen=True, eq=False)
class FittedSample:
    """One sample's maximum likelihood fit. For a batch, each number is an array.

    Attributes
    ----------
    family
        The family, which has the scales of the probability plot.
    location, scale
        The fitted parameters of x, or of ln x in a log family.
    residuals, censored
        (x - location) / scale, or the same of ln x, and the flags, in the order given.
    """

    family: Family
    location: Value
    scale: Value
    residuals: Array
    censored: Flags

    @cached_property
    def distribution(self) -> Any:
        """The fitted law, as a frozen SciPy distribution."""
        return self.family.distribution(self.location, self.scale)

    @cached_property
    def log_likelihood(self) -> Value:
        """The maximum, for x itself, so that families can be compared."""
        law, z = self.family.law, self.residuals
        location, scale = (np.expand_dims(p, -1) for p in (self.location, self.scale))
        stretch = np.log(scale) + self.family.logarithmic * (location + scale * z)
        terms = np.where(self.censored, law.above(z)[0], law.density(z)[0] - stretch)
        return frozen(terms.sum(axis=-1))

    def rows(self, batch: tuple[int, ...], weight: float = 1.0) -> Residuals:
        """Broadcast to a batch's shape, and put a replicate on each row."""
        size = self.residuals.shape[-1]
        location, scale = (
            np.broadcast_to(each, batch).ravel() for each in (self.location, self.scale)
        )
        values = np.broadcast_to(self.residuals, (*batch, size)).reshape(-1, size)
        censored = np.broadcast_to(self.censored, (*batch, size)).reshape(-1, size)
        return Residuals(self.family, location, scale, values, censored, weight)


def fit_sample(
    values: Any,
    family: str | None,
    censored: ArrayLike | None = None,
    *,
    name: str = "sample",
) -> FittedSample:
    """Fit one family to one right-censored sample, or to each sample of a batch.

    Parameters
    ----------
    values, censored
        As for either sample of ``parametric_mle``.
    family
        ``"normal"``, ``"lognormal"``, ``"weibull"`` or ``"gumbel"``.
    name
        What an error calls the sample.

    Examples
    --------
    >>> fit = fit_sample([8, 12], "normal")
    >>> fit.location, fit.scale, fit.residuals
    (10.0, 2.0, array([-1.,  1.]))
    """
    kind = FAMILIES[as_choice(f"{name}_family", family, FAMILIES)]
    x, flags = as_censored(name, values, censored)
    if kind.logarithmic:
        cause = f"is not positive, which the {kind.title} family does not allow"
        refuse(name, x, x <= 0, cause)
    t, flags = kind.transform(x), flags.copy()
    batch, size = t.shape[:-1], t.shape[-1]
    needs = f"a {kind.title} fit needs two failures (uncensored values) that differ"
    refuse_replicate(name, (~flags).sum(axis=-1) < 2, f"has too few failures: {needs}")
    least = t.min(axis=-1, where=~flags, initial=np.inf)
    most = t.max(axis=-1, where=~flags, initial=-np.inf)
    same = most / 2 - least / 2 <= 2e-16 * (np.abs(most) + kind.logarithmic)
    refuse_replicate(name, same, f"has failures that are all identical: {needs}")

    # Start from a law so wide that no value lies in its far tails.
    centre, width = least / 2 + most / 2, t.max(axis=-1) / 2 - t.min(axis=-1) / 2
    e = (t - centre[..., None]) / width[..., None]
    start = FittedSample(kind, centre, width, e, flags).rows(batch)
    theta = np.concatenate(
        [_summit(start[rows]) for rows in blocks(e[..., 0].size, size)]
    )
    a, b = theta.T.reshape(2, *batch)
    cause = f"has a {kind.title} fit that does not converge: look for a stray value"
    refuse_replicate(name, np.isnan(b), cause)
    e *= b[..., None]
    e -= a[..., None]
    e.flags.writeable = flags.flags.writeable = False
    return FittedSample(
        kind, frozen(centre + width * (a / b)), frozen(width / b), e, flags
    )


def blocks(count: int, size: int) -> list[slice]:
    """Split ``count`` rows of ``size`` values into blocks that suit the cache."""
    step = max(1, 4 * _BLOCK // size)
    return [slice(start, start + step) for start in range(0, count, step)]


def refuse_replicate(name: str, bad: Any, cause: str) -> None:
    """Raise a ValueError if a sample is bad; in a batch, say which is the first."""
    if np.any(bad):
        if np.ndim(bad):
            first = ", ".join(map(str, np.argwhere(bad)[0]))
            name += f" (replicate {first}; {np.sum(bad)} of {np.size(bad)} in all)"
        raise ValueError(f"{name} {cause}")


def _summit(sample: Residuals) -> Array:
    """Climb by Newton's method, halving any step that goes down. NaN if it fails."""
    rows = np.arange(len(sample.values))
    summit = np.full((len(rows), 2), np.nan)
    theta, step = np.tile([0.0, 1.0], (len(rows), 1)), np.zeros((len(rows), 2))
    height = np.full(len(rows), -np.inf)
    for _ in range(_MOST_STEPS):
        with np.errstate(all="ignore"):  # A step too far gives NaN, and is halved.
            here = sample.likelihood(theta + step)
            (aa, ab), (_, bb) = here.information.T
            sa, sb = here.score.T
            newton = (
                np.array([bb * sa - ab * sb, aa * sb - ab * sa]) / (aa * bb - ab**2)
            ).T
            promise = np.vecdot(newton, here.score)
        climbed = (here.value >= height - 1e-12 * np.abs(height)) & (promise >= 0)
        height = np.where(climbed, here.value, height)
        theta = np.where(climbed[:, None], theta + step, theta)
        step = np.where(climbed[:, None], newton, step / 2)
        done = climbed & (promise < 1e-14)
        summit[rows[done]] = (theta + step)[done]
        if done.all():
            break
        if done.any():
            state = rows, theta, step, height
            (rows, theta, step, height), sample = (
                (x[~done] for x in state),
                sample[~done],
            )
    return summit

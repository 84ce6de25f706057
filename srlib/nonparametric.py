"""Distribution-free estimators for two independent samples, censored or not."""

import warnings
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .curves import Curve, Pairs, Tail, exponential_hazard, product_limit
from .estimate import Estimate, Interval, Limits, frozen
from .samples import Array, as_choice, as_flags, as_samples, as_switch

_TIES = {"half": 0.5, "fail": 0.0, "survive": 1.0}


class UndecidedPairsWarning(UserWarning):
    """Censored tails leave some pairs undecided, so the data only bound R.

    Examples
    --------
    A simulation meets such samples often, and can silence the warning:

    >>> with warnings.catch_warnings(action="ignore", category=UndecidedPairsWarning):
    ...     result = kaplan_meier(strength=[4], strength_censored=[1], stress=[1, 9])
    >>> result.bounds
    Interval(low=0.5, high=1.0)
    """


def mann_whitney(
    *, strength: ArrayLike, stress: ArrayLike, ties: str = "half"
) -> Estimate:
    r"""Estimate R by the share of all strength-stress pairs that the strength wins.

    .. math:: \hat R = \frac1{mn} \sum_{i=1}^m \sum_{j=1}^n 1(X_i > Y_j)

    The standard error is DeLong's. The intervals are:

    ``"beta"`` (the default)
        Allows for one unseen unit that would lose, or win, every pair. It holds at
        high R and for separated samples. It is derived in the chapter on intervals,
        and its support is simulation.
    ``"wald"``, ``"logit"``
        Normal approximations for R and for its log-odds. Both fail at high R.
    ``"govindarajulu"``
        :math:`\hat R \pm z / (2 \sqrt{\min(m, n)})`: safe, and very wide.

    Parameters
    ----------
    strength, stress
        Complete, independent samples of any real values.
    ties
        What a pair of exactly equal values counts as: ``"half"``, ``"fail"`` (Basu;
        Kim et al.) or ``"survive"`` (Jeong and Kim).

    References
    ----------
    Basu (1980), section 4; Kim et al. (1994), equation (1.2).

    Examples
    --------
    >>> mann_whitney(strength=[0, 1, 2, 3], stress=[0.5]).reliability
    0.75
    """
    return _estimate("Mann-Whitney", strength, stress, None, None, ties, True)


def kaplan_meier(
    *,
    strength: ArrayLike,
    stress: ArrayLike,
    strength_censored: ArrayLike | None = None,
    stress_censored: ArrayLike | None = None,
    ties: str = "half",
    largest_is_failure: bool = True,
) -> Estimate:
    r"""Estimate R from right-censored samples with product-limit curves.

    .. math::

        \hat R_{PL} = \int \hat S_{PL} \, d\hat G, \qquad
        \hat S_{PL}(t) = \prod_{u \le t} \left(1 - \frac{d_u}{r_u}\right),

    where :math:`d_u` of the :math:`r_u` strengths at risk fail at :math:`u`, and
    :math:`\hat G` is the product-limit distribution of the stress. With no censoring
    this is :func:`mann_whitney`, whose intervals it shares, except Govindarajulu's,
    which needs complete samples. The standard error applies Greenwood's formula to
    both curves. Censoring must be independent of the values that it hides.

    Parameters
    ----------
    strength, stress
        Independent samples of any real values.
    strength_censored, stress_censored
        True or 1 where the real value is known only to exceed the recorded one. A
        unit censored at t is at risk at t, and outlasts a value of t.
    ties
        As in :func:`mann_whitney`.
    largest_is_failure
        Where the probability left over by a censored largest value goes. True, the
        papers' rule, puts it just above that value. False carries the curve on at
        its last level. Two leftovers in the same place count as a tie. Neither
        ``bounds`` nor the default interval depends on this guess.

    Warns
    -----
    UndecidedPairsWarning
        If the estimate depends on that guess.

    References
    ----------
    Kim et al. (1994), equation (2.1).

    Examples
    --------
    >>> kaplan_meier(
    ...     strength=[1, 2, 3, 4], strength_censored=[0, 1, 0, 1], stress=[3.5]
    ... ).reliability
    0.375
    """
    flags = strength_censored, stress_censored
    return _estimate("Kaplan-Meier", strength, stress, *flags, ties, largest_is_failure)


def nelson_aalen(
    *,
    strength: ArrayLike,
    stress: ArrayLike,
    strength_censored: ArrayLike | None = None,
    stress_censored: ArrayLike | None = None,
    ties: str = "half",
    largest_is_failure: bool = True,
) -> Estimate:
    r"""Estimate R with the Nelson-Aalen curve of the strength.

    .. math::

        \hat R_{NE} = \int \hat S_{NE} \, d\hat G, \qquad
        \hat S_{NE}(t) = \exp\left(-\sum_{u \le t} \frac{d_u}{r_u}\right)

    The symbols, arguments, warning and stress curve are those of
    :func:`kaplan_meier`. This curve never reaches zero: ``largest_is_failure=True``
    adds the last hazard step, as Jeong and Kim's tables do, and False gives the
    estimator as their text defines it. The estimate leans upwards, so its default
    interval is that of :func:`kaplan_meier`, stretched if need be to contain it.

    References
    ----------
    Jeong and Kim, section 2.

    Examples
    --------
    >>> round(nelson_aalen(strength=[1, 1, 2, 3], stress=[1.5]).reliability, 6)
    0.606531
    """
    flags = strength_censored, stress_censored
    return _estimate("Nelson-Aalen", strength, stress, *flags, ties, largest_is_failure)


def _estimate(
    name: str,
    strength: ArrayLike,
    stress: ArrayLike,
    strength_censored: ArrayLike | None,
    stress_censored: ArrayLike | None,
    ties: str,
    largest_is_failure: bool,
) -> Estimate:
    x, y = as_samples(strength=strength, stress=stress)
    x_censored = as_flags("strength_censored", strength_censored, x)
    y_censored = as_flags("stress_censored", stress_censored, y)
    tie = _TIES[as_choice("ties", ties, _TIES)]
    near = as_switch("largest_is_failure", largest_is_failure)
    tail: Tail = "near" if near else "far"

    ranked = Pairs.rank(product_limit(x, x_censored), product_limit(y, y_censored), tie)
    pairs = ranked.with_tails(tail, tail)
    if name == "Nelson-Aalen":
        pairs = replace(pairs, strength=exponential_hazard(ranked.strength))
    result = RankEstimate(
        reliability=pairs.shares[0],
        failure_probability=pairs.shares[1],
        description=(
            f"{name}: {_count(ranked.strength, 'strength', 'strengths')}, "
            f"{_count(ranked.stress, 'stress', 'stresses')}"
        ),
        _ranked=ranked,
        _pairs=pairs,
    )
    _warn_if_undecided(result, ranked.strength, ranked.stress)
    return result


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class RankEstimate(Estimate):
    """A weighted count of pairs."""

    methods = ("beta", "wald", "logit", "govindarajulu")

    _ranked: Pairs  # The product-limit curves, with their tails not yet placed.
    _pairs: Pairs  # The curves and tails behind this estimate.

    @cached_property
    def _extremes(self) -> tuple[Pairs, Pairs]:
        """The tails placed as badly, and as well, for the strength as they can be."""
        worst = self._ranked.with_tails("near", "far")
        if not (worst.strength.open_tail.any() or worst.stress.open_tail.any()):
            return worst, worst
        return worst, self._ranked.with_tails("far", "near")

    @cached_property
    def bounds(self) -> Interval:
        worst, best = self._extremes
        if self._pairs.strength is not self._ranked.strength:
            curve = exponential_hazard(self._ranked.strength, drop_to_zero=True)
            worst, best = replace(worst, strength=curve), replace(best, strength=curve)
        low, high = worst.shares[0], best.shares[0]
        return Interval(
            frozen(np.minimum(low, self.reliability)),
            frozen(np.maximum(high, self.reliability)),
        )

    def _variance(self) -> Array:
        return self._pairs.variance

    def _limits(self, method: str, tail: float) -> Limits:
        won, lost = self._pairs.shares
        z = -special.ndtri(tail)
        if method == "beta":
            worst, best = self._extremes
            low = _beta_limit(worst.shares, worst, tail)
            high = 1 - _beta_limit(best.shares[::-1], best, tail)
            return self._containing((low, high), tail)
        if method == "logit":  # At 0 and 1 it collapses to a point, as Wald's does.
            margin = z * self.standard_error / np.where(won * lost > 0, won * lost, 1)
            centre = special.logit(won)
            return special.expit(centre - margin), special.expit(centre + margin)
        if method == "govindarajulu":
            curves = self._ranked.strength, self._ranked.stress
            if not all(curve.failed.all() for curve in curves):
                raise ValueError("method 'govindarajulu' needs uncensored samples")
            margin = z / (2 * np.sqrt(min(curve.size for curve in curves)))
            return won - margin, won + margin
        return super()._limits(method, tail)


def _beta_limit(shares: tuple[Array, Array], pairs: Pairs, tail: float) -> Array:
    """A lower limit for ``shares[0]`` that allows for a unit which loses every pair.

    The share, with its sampling variance, is multiplied by the Beta(k, s) weight that
    k seen units keep beside s unseen ones; a beta distribution with the product's
    mean and variance gives the limit. Taking s as the squared share makes the limit
    Clopper and Pearson's for separated samples, and close to Wald's near one half.
    Ties hide the spread as separation does, so s is at least the share of tied pairs.
    """
    inside = shares[0] > 0
    share, rest = np.where(inside, shares[0], 1), np.where(inside, shares[1], 0)
    k, s = pairs.effective_size, np.maximum(share**2, pairs.tied)
    variance = np.minimum(pairs.variance, share * rest / 2)  # Tiny samples only.
    kept, kept_variance = k / (k + s), k * s / ((k + s) ** 2 * (k + s + 1))
    mean, complement = share * kept, (k * rest + s) / (k + s)
    spread = variance * (kept**2 + kept_variance) + share**2 * kept_variance
    total = mean * complement / spread - 1
    limit = special.betaincinv(total * mean, total * complement, tail)
    return np.where(inside, limit, 0)


def _count(curve: Curve, one: str, many: str) -> str:
    text = f"{curve.size} {one if curve.size == 1 else many}"
    if curve.failed.ndim > 1:
        return f"{text} ({1 - curve.failed.mean():.0%} censored)"
    return f"{text} ({curve.size - np.count_nonzero(curve.failed)} censored)"


def _warn_if_undecided(result: Estimate, strength: Curve, stress: Curve) -> None:
    x, y = strength.values[..., -1], stress.values[..., -1]
    undecided = strength.open_tail & (stress.open_tail | (y > x))
    undecided |= stress.open_tail & (x > y)
    if not undecided.any():
        return
    if undecided.ndim:
        effect = f"In {undecided.sum()} of {undecided.size} replicates"
    else:
        effect = "R could be anywhere from {:.6g} to {:.6g}, as".format(*result.bounds)
    warnings.warn(
        f"{effect} a sample's largest value is censored, and the other sample may "
        "reach beyond it. Those pairs are undecided: the estimate guesses at them by "
        "`largest_is_failure`, `bounds` shows the range, and the default interval "
        "allows for it.",
        UndecidedPairsWarning,
        stacklevel=4,
    )

"""Model-free confidence limits for a share of pairs, as the chapter derives them."""

import numpy as np
from numpy.typing import NDArray
from scipy import special

from .samples import Array


def beta_limit(
    share: Array, rest: Array, variance: Array, reduced: Array, tail: float
) -> Array:
    """A lower limit for ``share`` that allows for a unit which loses every pair.

    That unit brings the share down to ``reduced``, which is k / (k + 1) of it, for an
    effective sample size k. The share, with its sampling variance, is multiplied by a
    Beta(k, 1) weight. A beta distribution with the product's mean and variance gives
    the limit. It runs from 0 to ``top``: k trials that each score ``top`` or nothing
    would have this share and variance. ``rest`` is one minus the share.
    """
    inside = share > 0
    size = np.where(inside, reduced, 1) / np.where(inside, share - reduced, 1)
    share, rest = np.where(inside, share, 1), np.where(inside, rest, 0)
    room = np.minimum(rest, size * variance / share)
    top = share + room
    share, rest = share / top, room / top
    variance = np.minimum(variance / top**2, share * rest / 2)  # Tiny samples only.
    kept = size / (size + 1)
    kept_variance = kept / ((size + 1) * (size + 2))
    mean, complement = share * kept, (size * rest + 1) / (size + 1)
    spread = variance * (kept**2 + kept_variance) + share**2 * kept_variance
    total = mean * complement / spread - 1
    limit = top * special.betaincinv(total * mean, total * complement, tail)
    return np.where(inside, limit, 0)


def guaranteed_risk(lost: Array, k: int, tail: float) -> Array:
    """An upper limit for the mean of ``lost``, an average of means of k trials.

    With D Binomial(k, p), the chance that k * lost is d or less is at most
    E max(t - D, 0) / (t - d), for any t > d. The limit is the p at which this
    equals ``tail``, for the best t: the ``tail`` quantile of D.
    """
    d, back = np.unique(k * np.asarray(lost), return_inverse=True)
    some_won = d < k
    d = np.where(some_won, d, 0)
    # The quantile passes j at the risk `edges[j]`, which is the limit for `losses[j]`.
    j = np.arange(int(d.min()), min(k, int(d.max() + 3 * np.sqrt(k) + 2)))
    edges = special.betainccinv(j + 1, k - j, tail)
    losses = k * edges * _at_most(j - 1, k - 1, edges) / tail
    place = np.searchsorted(losses, d, side="right") - 1
    t, p = j[place] + 1, edges[place]
    for _ in range(100):  # Newton's steps on a convex curve never overshoot.
        slope = k * _at_most(t - 2, k - 1, p)
        shortfall = t * _at_most(t - 1, k, p) - p * slope
        step = (shortfall - tail * (t - d)) / (k * _at_most(t - 1, k - 1, p))
        p = np.minimum(p + step, 1 - 1e-16)
        if (step < 1e-11 * p).all():
            break
    return np.where(some_won, p, 1)[back].reshape(np.shape(lost))


def _at_most(count: NDArray[np.integer], trials: int, p: Array) -> Array:
    """The binomial distribution function."""
    inside = special.betaincc(
        np.maximum(count + 1, 1), np.maximum(trials - count, 1), p
    )
    return np.where(count < 0, 0, np.where(count >= trials, 1, inside))

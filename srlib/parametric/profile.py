"""Limits for the log-odds of R, from the likelihood ratio and its modification.

The laws whose log-likelihood is within r**2 / 2 of the summit form a convex region.
The least R in it is the limit at the root -r, and the greatest is that at +r. The
modified root r* (Barndorff-Nielsen, in the form of Fraser, Reid and Wu) says which
r to take.
"""

import numpy as np

from ..samples import Array
from .overlap import OUT_OF_RANGE, Model

_MOST_STEPS = 100
_SPACING = 0.5  # r* is computed at roots this far apart, which straddle 0.
_FURTHEST = 40.0
# Two choices made by simulation; `_modified` says what each is for.
_FLATTEST = 0.25
_NEXT_FAILURE = 1 / 3


def limit(model: Model, target: float, modified: bool) -> Array:
    """Return the limit at which r, or r* if ``modified``, is ``target``; or else NaN.

    R can be lowered by widening either law, so the region's edge may have a local
    extreme for each. The search starts once in the direction of each.
    """
    root = _modified_root(model, target) if modified else np.full(len(model), target)
    missing, root = np.isnan(root), np.nan_to_num(root)
    starts = np.repeat(np.eye(len(model.samples)), 2, axis=1)
    found = [_extreme(model, root, model.summit, 1e-5, free)[1] for free in starts]
    side = np.where(root < 0, -1, 1)
    return np.where(missing, np.nan, side * np.max(side * np.array(found), axis=0))


def _modified_root(model: Model, target: float) -> Array:
    """Return the root r at which r* = r + ln(q / r) / r first reaches ``target``.

    The formula is 0 / 0 at r = 0. So r* is computed at r = ±0.25, ±0.75 and so on,
    outwards, and read off the straight lines between. The grid is the same for every
    target, so the root never falls as the target rises.
    """
    count = len(model)
    half = np.full(count, _SPACING / 2)
    (left, low), (right, high) = (
        _modified(model, r, model.summit) for r in (-half, half)
    )
    low, high = np.where(np.isnan([low, high]), [-half, half], [low, high])
    up = target > high
    side = np.where(up, 1, -1)
    # The last two points of each replicate's walk.
    root, star, before = side * half, np.where(up, high, low), np.where(up, low, high)
    theta, behind = np.where(up[:, None], [right, left], [left, right])
    while True:
        short = side * star < side * target
        rows = np.flatnonzero(short & (np.abs(root) < _FURTHEST))
        if not rows.size:
            break
        step = _SPACING * side[rows]
        root[rows] += step
        last, guess = theta[rows], 2 * theta[rows] - behind[rows]
        guess[:, 1::2] = np.maximum(guess[:, 1::2], last[:, 1::2] / 2)
        theta[rows], found = _modified(model[rows], root[rows], guess)
        behind[rows], before[rows] = last, star[rows]
        # Where q is not defined, r* - r keeps its last value.
        star[rows] = np.where(np.isnan(found), star[rows] + step, found)
    root -= side * _SPACING * (star - target) / (star - before)
    return np.where(short, np.nan, root)


def _modified(model: Model, root: Array, start: Array) -> tuple[Array, Array]:
    """Return the parameters at each root, and r* there."""
    theta, value, gradient, flatness = _extreme(model, root, start, 1e-3)
    top, here = model.likelihood(model.summit), model.likelihood(theta)
    with np.errstate(all="ignore"):
        shift = np.linalg.solve(here.phi_slope, (here.phi - top.phi)[..., None])[..., 0]
        volume = np.linalg.det(here.phi_slope) / np.linalg.det(top.phi_slope)
        # Where two extremes merge, the edge is flat, and q would be infinite.
        nuisance = np.linalg.det(here.information) * np.maximum(flatness, _FLATTEST)
        q = np.vecdot(gradient, shift) * volume
        q *= np.sqrt(np.linalg.det(top.information) / nuisance)
        # The formula suits a test that stops at a failure. One that runs on past its
        # last failure is part of the way to the next.
        for i, sample in enumerate(model.samples):
            q /= sample.last_hazard(theta[:, 2 * i : 2 * i + 2]) ** _NEXT_FAILURE
        star = root + np.log(q / root) / root
    return theta, np.where(np.isfinite(star + value), star, np.nan)


def _extreme(
    model: Model, root: Array, start: Array, tolerance: float, free: Array | float = 1.0
) -> tuple[Array, Array, Array, Array]:
    """Find where R is extreme on the edge of the region, by Newton's method.

    Returns the parameters; the log-odds, or NaN; their gradient, scaled to a
    standard error of 1; and the determinant of the nuisance information as a share
    of what it would be if contours of R were flat. The first step moves only the
    ``free`` parameters, and the last is shorter than ``tolerance`` standard errors.
    """
    theta, gradient = start.copy(), np.zeros_like(start)
    taken, reach = np.zeros_like(start), np.ones(len(model))
    value, flatness = np.full((2, len(model)), np.nan)
    side = np.where(root < 0, -1.0, 1.0)
    edge = model.likelihood(model.summit).value - root**2 / 2
    rows, identity = np.arange(len(model)), np.eye(theta.shape[1])
    for attempt in range(_MOST_STEPS):
        part = model[rows] if len(rows) < len(model) else model
        here, odds = part.likelihood(theta[rows]), part.log_odds(theta[rows])
        lost = np.abs(odds.value) > OUT_OF_RANGE
        # In these coordinates the information is the identity.
        whiten = np.linalg.inv(np.linalg.cholesky(here.information))
        score, rise = _times(whiten, here.score), _times(whiten, odds.gradient)
        rise *= free if attempt == 0 else 1
        length = np.maximum(np.linalg.norm(rise, axis=1), 1e-100)
        outward = rise * (side[rows] / length)[:, None]
        across = identity - outward[:, :, None] * outward[:, None]
        pull = side[rows] * np.linalg.norm(score, axis=1) / length * ~lost
        bend = (across @ whiten) @ odds.hessian @ (across @ whiten).mT
        curvature, axes = np.linalg.eigh(identity - pull[:, None, None] * bend)

        # Climb the likelihood along the contour of R, and leave any saddle.
        moves = _times(axes.mT, _times(across, score)) / np.maximum(curvature, 1e-3)
        moves += np.where(curvature < -1e-3, np.copysign(0.3, moves), 0)
        step = _times(axes, _shorten(moves, 0.5))
        # Then cross the contours, as far as the edge.
        slope, height = np.vecdot(score, outward), here.value - edge[rows]
        height += np.vecdot(score - step / 2, step)
        distance = slope + np.sqrt(np.maximum(slope**2 + 2 * height, 0))
        step += distance[:, None] * outward

        small = np.where(lost, 0.05, tolerance + 1e-14 * np.abs(here.value))
        done = np.linalg.norm(step, axis=1) < small
        done |= lost & (attempt > 30)
        value[rows[done]] = (odds.value + np.vecdot(rise, step))[done]
        gradient[rows] = odds.gradient / length[:, None]
        flatness[rows] = curvature.prod(axis=1)
        # A step no longer than 1 cannot make a scale negative. One that turns back
        # goes half as far as the last at most, so that the search cannot cycle.
        last = np.linalg.norm(taken[rows], axis=1)
        back = np.vecdot(step, taken[rows]) < -0.5 * last * np.linalg.norm(step, axis=1)
        reach[rows] = np.where(back, last / 2, np.minimum(1.5 * reach[rows], 1))
        taken[rows] = _shorten(step, reach[rows, None])
        theta[rows] += _times(whiten.mT, taken[rows])
        rows = rows[~done]
        if not rows.size:
            break
    return theta, value, gradient, flatness


def _times(matrices: Array, vectors: Array) -> Array:
    return np.vecdot(matrices, vectors[:, None])


def _shorten(steps: Array, most: Array | float) -> Array:
    return steps / np.maximum(np.linalg.norm(steps, axis=1, keepdims=True) / most, 1)

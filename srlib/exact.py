"""What the rank estimators do in repeated samples: exactly, and in the limit."""

from dataclasses import dataclass
from math import comb
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from .distributions import Distribution
from .samples import Array, as_choice, as_count, as_number, as_switch


@dataclass(frozen=True)
class ExactMoments:
    """The exact moments of an estimator of R.

    Attributes
    ----------
    mean, variance, bias, mse
        The usual four; ``mse`` is the mean squared error.
    error_fourth, central_fourth
        The fourth moments about R and about the mean. They give the Monte Carlo error
        of a simulated mean squared error and of a simulated variance.

    Examples
    --------
    >>> exact_moments(m=1, n=1, reliability=0.5).variance
    0.25
    """

    mean: float
    variance: float
    bias: float
    mse: float
    error_fourth: float
    central_fourth: float


def exact_moments(
    *,
    m: int,
    n: int,
    reliability: float,
    censoring: float = 0.0,
    estimator: str = "kaplan_meier",
    largest_is_failure: bool = True,
) -> ExactMoments:
    r"""Return the exact moments of a rank estimator under proportional hazards.

    With :math:`i` strengths and :math:`j` stresses left, the next smallest value is a
    failure, a censoring or a stress with odds

    .. math:: i : i \gamma : j R / (1 - R),

    and a recursion over :math:`(i, j)` gives the moments in :math:`O(mn)` steps.

    Parameters
    ----------
    m, n
        The numbers of strengths and of stresses.
    reliability
        The true R, between 0 and 1.
    censoring
        The expected share of strengths censored, :math:`\gamma / (1 + \gamma)`.
    estimator
        ``"kaplan_meier"`` or ``"nelson_aalen"``.
    largest_is_failure
        The tail rule, as in :func:`kaplan_meier`.

    References
    ----------
    The design of Kim et al. (1994), section 3. The book derives the recursion.

    Examples
    --------
    >>> round(exact_moments(m=5, n=15, reliability=0.5, censoring=1 / 3).mean, 6)
    0.48262
    """
    m, n = as_count("m", m), as_count("n", n)
    r = as_number("reliability", reliability, 0, 1)
    share = as_number("censoring", censoring, 0, 1, closed=(True, False))
    as_choice("estimator", estimator, ("kaplan_meier", "nelson_aalen"))
    hazard = 1 / np.arange(1, m + 1)
    drops = hazard if estimator == "kaplan_meier" else -np.expm1(-hazard)
    fails = np.full(m, 1 - share)
    if as_switch("largest_is_failure", largest_is_failure):
        fails[0] = 1

    # Column i holds the moments of (the sum of the curve over j stresses) - jR, for
    # the states with i + j = left. Centring on jR keeps small variances accurate.
    powers = np.arange(5)[:, None]
    moments = np.zeros((5, m + 1))
    moments[0] = 1
    for left in range(2, m + n + 1):
        moments[:, :1] = ((left - 1) * (1 - r)) ** powers
        i = np.arange(max(1, left - n), min(m, left - 1) + 1)
        j, drop, fail = left - i, drops[i - 1], fails[i - 1]
        strength_odds, stress_odds = i * (1 - r), j * r * (1 - share)
        fewer = moments[:, i - 1]
        failed = _shifted(fewer * (1 - drop) ** powers, -drop * j * r)
        moments[:, i] = (
            strength_odds * (fail * failed + (1 - fail) * fewer)
            + stress_odds * _shifted(moments[:, i], 1 - r)
        ) / (strength_odds + stress_odds)

    error = moments[:, m] / float(n) ** powers[:, 0]
    central = _shifted(error, -error[1])
    values = r + error[1], central[2], error[1], error[2], error[4], central[4]
    return ExactMoments(*map(float, values))


def _shifted(moments: Array, by: Any) -> Array:
    """The moments of V + by, from those of V."""
    steps = [by**k for k in range(5)]
    return np.array(
        [
            sum(comb(k, a) * steps[k - a] * moments[a] for a in range(k + 1))
            for k in range(5)
        ]
    )


class AsymptoticVariances(NamedTuple):
    """The variance of a large-sample estimate is ``strength / m + stress / n``."""

    strength: float
    stress: float


def asymptotic_variances(
    *, strength: Any, stress: Any, censoring: Any = None
) -> AsymptoticVariances:
    r"""Return the two parts of the limiting variance of either rank estimator.

    .. math::

        \sigma_1^2 = \int \frac{\left(\int_t^\infty S \, dG\right)^2}
                               {S^2 (1 - H)} \, dF(t),
        \qquad \sigma_2^2 = \int F^2 dG - \left(\int F \, dG\right)^2

    The integrals are sums over a fine grid of quantiles, good to about five digits.
    Censoring so heavy that the first does not converge raises a ValueError.

    Parameters
    ----------
    strength, stress, censoring
        Frozen continuous SciPy distributions: :math:`F`, :math:`G` and, if the
        strengths are censored, :math:`H`.

    References
    ----------
    Kim et al. (1994), equation (2.7).

    Examples
    --------
    >>> from scipy.stats import expon
    >>> [round(v, 4) for v in asymptotic_variances(strength=expon(), stress=expon())]
    [0.0833, 0.0833]
    """
    laws = [Distribution("strength", strength), Distribution("stress", stress)]
    if censoring is not None:
        laws.append(Distribution("censoring", censoring))
    tails = special.expit(np.linspace(-34, 0, 8000))
    knots = np.unique(np.concatenate([law.quantiles(tails) for law in laws]))
    (df, s), (dg, _), *censored = (_cells(law, knots) for law in laws)
    beyond = np.cumsum((s * dg)[::-1])[::-1] - s * dg / 2
    watched = s**2 * (censored[0][1] if censored else 1)
    with np.errstate(all="ignore"):
        terms = np.where(beyond**2 * df > 0, beyond**2 * df / watched, 0)
    far = terms[watched < 1e-12 * s**2].sum() + terms[s < 1e-12].sum()
    if not np.isfinite(terms.sum()) or far > 1e-5 * terms.sum():
        raise ValueError(
            "censoring hides too much of the upper tail: the variance is infinite, or "
            "converges too slowly to compute"
        )
    f = np.cumsum(df) - df / 2
    return AsymptoticVariances(float(terms.sum()), float((f - f @ dg) ** 2 @ dg))


def _cells(law: Distribution, knots: Array) -> tuple[Array, Array]:
    """The probability of each cell between knots, and the survival at its middle."""
    edges = np.concatenate([[-np.inf], knots, [np.inf]])
    mass = law.mass(edges[:-1], edges[1:])
    return mass, np.cumsum(mass[::-1])[::-1] - mass / 2

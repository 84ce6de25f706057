import numpy as np
import pytest
from scipy import integrate, special, stats

import srlib

RICE = integrate.quad(
    lambda t: stats.norm.cdf(t, 12) * stats.rice.pdf(t, 2), 0, 20, epsabs=0
)[0]
GAPPED = stats.rv_histogram(([1, 0, 3], [0, 1, 2, 3]), density=False)


@pytest.mark.parametrize(
    ("strength", "stress", "failure"),
    [
        (stats.gamma(0.5, scale=3), stats.gamma(0.5), 1 / 3),
        (stats.expon(scale=1e9), stats.expon(), 1 / (1 + 1e9)),
        (stats.norm(10), stats.norm(), stats.norm.sf(10 / 2**0.5)),
        (stats.norm(7, 1e-9), stats.norm(), stats.norm.sf(7)),
        (stats.cauchy(1e12), stats.cauchy(), stats.cauchy.sf(5e11)),
        (
            stats.lognorm(10, scale=np.exp(99)),
            stats.lognorm(10),
            stats.norm.sf(9.9 / 2**0.5),
        ),
        (stats.pareto(0.1, scale=1e120), stats.pareto(0.1), 0.5e-12),
        (
            stats.gamma(0.05, scale=3),
            stats.gamma(0.03),
            special.betainc(0.05, 0.03, 0.25),
        ),
        (stats.weibull_min(40, scale=2), stats.weibull_min(40), 1 / (1 + 2**40)),
        (stats.expon(scale=1e-200), stats.expon(scale=1e-212), 1 / (1 + 1e12)),
        (stats.uniform(1 - 2**-20), stats.uniform(), 2**-41),
        (stats.uniform(2), stats.uniform(), 0),
        (stats.norm(12), stats.rice(2), RICE),
        (stats.uniform(1, 2), GAPPED, 0.75 * 0.75),
        (stats.Normal(mu=3, sigma=1), stats.Normal(), stats.norm.sf(3 / 2**0.5)),
    ],
)
def test_against_closed_forms(strength, stress, failure):
    close = pytest.approx(failure, rel=1e-10, abs=0)
    assert (
        srlib.reliability_of(strength=strength, stress=stress).failure_probability
        == close
    )
    assert srlib.reliability_of(strength=stress, stress=strength).reliability == close


def test_a_tail_that_scipy_rounds_away():
    rice, exact = stats.rice(2), stats.ncx2.sf(11**2, 2, 4)
    result = srlib.reliability_of(strength=rice, stress=11)
    assert result.reliability == pytest.approx(exact, rel=1e-8, abs=0)


@pytest.mark.parametrize(
    "bad",
    [
        stats.poisson(3),
        *([stats.Binomial(n=3, p=0.5)] if hasattr(stats, "Binomial") else []),  # 1.16.
        [1, 2],
        stats.norm(0, -1),
        stats.norm([0, 1]),
        stats.gamma,
    ],
)
def test_refusals(bad):
    with pytest.raises(ValueError, match="^stress"):
        srlib.reliability_of(strength=stats.norm(), stress=bad)


def test_a_negative_scale_and_an_array_of_laws_are_told_apart():
    with pytest.raises(ValueError, match="its scale positive"):
        srlib.reliability_of(strength=stats.norm(), stress=stats.norm(30, -5))
    with pytest.raises(ValueError, match="not an array"):
        srlib.reliability_of(strength=stats.norm([0, 1]), stress=stats.norm())


def test_unresolvable_distributions_are_refused():
    with pytest.raises(ValueError, match="floating-point"):
        srlib.reliability_of(strength=stats.beta(1, 0.01), stress=stats.beta(1, 0.02))


def test_a_whole_family_is_not_taken_as_its_standard_law_in_silence():
    with pytest.warns(UserWarning, match="stress is the whole family scipy.stats.norm"):
        result = srlib.reliability_of(strength=stats.norm(2), stress=stats.norm)
    assert result.reliability == pytest.approx(stats.norm.cdf(2**0.5))
    with pytest.warns(UserWarning, match="whole family scipy.stats.gumbel_r"):
        srlib.parametric_mle(
            strength=[5, 6, 8], strength_family="normal", stress=stats.gumbel_r
        )

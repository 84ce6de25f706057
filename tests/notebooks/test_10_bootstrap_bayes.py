"""The chapter on the bootstrap and Bayes stays true when a reader changes it."""

import re

import numpy as np
import pytest
from edits import run_edited
from scipy import stats

from srbook import BookError

pytestmark = pytest.mark.release

SMALL = "strength=[36, 47, 52, 58], stress=[25, 31, 39]"


def run(edits, warns=(), **parameters):
    text = run_edited("10_bootstrap_bayes", edits, replicates=10, **parameters)
    assert not re.search(r"\bnan\b", text)
    assert set(re.findall(r"\w*Warning", text)) == set(warns)
    return text


def my_bound(text, method):
    return re.findall(rf"\| {method} \| (\S+) \|", text.partition("Your estimate")[2])[
        0
    ]


def test_separated_samples_another_level_and_two_lognormal_laws():
    x, y = np.array([9.1, 12.5, 14, 15.2, 19, 22, 30]), np.array([2, 3.5, 4, 6, 7.7])
    edits = {
        SMALL: "strength=[46, 47, 52], stress=[25, 31]",
        '"level", 0.95': '"level", 0.9',
    }
    mine = dict(my_strength=x.tolist(), my_stress=y.tolist())
    text = run(edits, my_strength_family="lognormal", **mine)
    assert "Percentile bound: 1.0000" in text and "there is no BCa bound" in text
    assert f"| {0.1 ** (1 / 2):.4f} | {0.1 ** (1 / 20):.4f} |" in text

    # The same posterior with no grid, by (E12).
    rng, draws = np.random.default_rng(0), []
    for t in np.log(x), np.log(y):
        variance = len(t) * t.var() / rng.chisquare(len(t) - 1, 400_000)
        draws += [rng.normal(t.mean(), np.sqrt(variance / len(t))), variance]
    r = stats.norm.cdf((draws[0] - draws[2]) / np.sqrt(draws[1] + draws[3]))
    assert np.mean(r < float(my_bound(text, "Credible"))) == pytest.approx(
        0.1, abs=0.012
    )


def test_a_prior_with_weight_and_too_few_failures_to_resample():
    mine = dict(
        my_strength=[41, 47, 50, 52, 52, 52, 52, 52],
        my_strength_censored=[0, 0, 0, 1, 1, 1, 1, 1],
    )
    edits = {"weight = 0": "weight = 1000000", "m, n = 20, 20": "m, n = 5, 40"}
    text = run(edits, warns=["FewFailuresWarning"], **mine)
    assert "95% credible interval: 0.9900 to 0.9900" in text
    assert "Basu's exact interval: 0.9280 to 0.9823" in text
    assert "the bootstrap gives no bound" in text and my_bound(text, "BCa") == "–"
    assert 0.5 < float(my_bound(text, "Credible")) < 1


def test_a_family_without_a_grid_is_refused_clearly():
    with pytest.raises(BookError, match="family must be one of 'weibull', 'lognormal'"):
        run({}, my_strength_family="normal")


def test_bounds_near_1_are_not_shown_as_1():
    edits = {"basu.pairs()": "[5e5, 9e5, 8e4, 15e5, 3e5], [1, 2, 0.5, 3, 0.2]"}
    edits['"inside", 0.95'] = '"inside", 0.9'
    text = run(edits)
    odds = 656_000 / 1.34 * stats.f.ppf(0.05, 10, 10)
    assert f"Exact bound, from srlib: {odds / (1 + odds):.7f}" in text
    assert f"Basu's exact interval: {odds / (1 + odds):.7f} to" in text
    assert "90% credible interval" in text and "95% credible" not in text

"""A reader changes Basu's chapter, and every computed line follows the change."""

import re

import numpy as np
import pytest
from edits import run_edited
from scipy import stats

from srbook import BookError
from srbook.papers.carbon_fibres import read_fibres

pytestmark = pytest.mark.release
NAME = "01_basu_1980"
PAIRS = "strength, stress = paper.pairs()"
FIVE = "[1, 2, 1, 4, 2], [3, 5, 2, 1, 2]"


def exponential(strength, stress):
    """The estimate and the exact limits, from the beta law of a share."""
    n, odds = len(strength), np.mean(strength) / np.mean(stress)
    share = stats.beta.ppf([0.5, 0.025, 0.975], n, n)
    return odds * share / (odds * share + 1 - share)


def assert_the_paper_s_tables_stand(text):
    assert "| G(1,1) | 0.95 | 0.950000 |" in text
    assert "| binomial | 0.9333 | 0.9333 | 0.8071 | 0.8071 |" in text
    assert text.count('class="differs"') == 3 + 11


def test_ten_pairs_and_other_rates():
    strength = [5, 3, 8, 1, 9, 4, 7, 2, 6, 10]
    stress = [1, 2, 1, 3, 2, 1, 2, 4, 1, 3]
    mine = [4100.0, 2500.0, 900.0, 7700.0], [300.0, 800.0, 950.0, 120.0]
    text = run_edited(
        NAME,
        {
            PAIRS: f"strength, stress = {strength}, {stress}",
            "a, b = 19, 1": "a, b = 9, 1",
            FIVE: "[1, 2, 1], [3, 5, 2]",
            "*gamma_rates) for p, q in paper.MODELS}": (
                "*gamma_rates) for p, q in [*paper.MODELS, (3, 2), (1, 1.5)]}"
            ),
            'simulated, "G(1,1) exact"': 'simulated, "G(2,2)"',
        },
        replicates=20,
        my_strength=mine[0],
        my_stress=mine[1],
    )
    assert_the_paper_s_tables_stand(text)
    assert f"| G(3,2) | — | {0.95**3 * 1.15:.6f} |" in text
    assert f"| G(1,1.5) | — | — | {1 - 0.05**1.5:.6f} |" in text
    assert "| G(2,2), n = 10 |" in text and "G(1,1) exact, n =" not in text
    low, high = stats.binomtest(8, 10).proportion_ci()
    assert f"binomial, exact {low:.4f} to {high:.4f}" in text
    assert (
        "exact interval {1:.4f} to {2:.4f}".format(*exponential(strength, stress))
        in text
    )
    assert "A grid of 10 strengths by 10 stresses" in text and "2 failed" in text
    assert "0.6805" not in text and "225 pairs" not in text

    assert "At $a = 9$ and $b = 1$" in text and "$a = 19$" not in text
    assert "tends to 0.0526 and the truth is 0.01." in text

    row = "| G(1,1) exact | {:.6f} | {:.6f} | {:.6f} |".format(*exponential(*mine))
    assert row in text and "| binomial | 0.750000 |" in text

    assert "rates: 0.75, 0.3, 0\n" in text and "reliability 0.714286" in text
    odds = 2.5 * np.exp(-stats.norm.ppf(0.95) * np.sqrt(2 / 3))
    assert f"logit R is at least {odds / (1 + odds):.4f}" in text


def test_pairs_that_all_hold_a_low_reliability_and_independent_shocks():
    text = run_edited(
        NAME,
        {
            PAIRS: "strength, stress = [3e-6, 5e-6], [1e-6, 0]",
            "a, b = 19, 1": "a, b = 0.5, 2",
            "size = 25": "size = 8",
            "RATES = [(1, 1, 1), ": "RATES = [[4, 1, 0], ",
            FIVE: "[1, 2], [1, 2]",
        },
        replicates=20,
        seed=3,
        my_strength=[2e9],
        my_stress=[1],
    )
    assert_the_paper_s_tables_stand(text)
    assert "means 4e-06 and 5e-07" in text
    assert f"binomial, exact {0.025**0.5:.4f} to 1.0000" in text
    assert "true G(1,1), samples of 8: coverage 95.0%" in text
    assert "tends to 0.667 and the truth is 0.64." in text
    assert "| G(1,1) exact | 0.999999999500 |" in text
    assert "logit R is at least 0.0000" in text and "nan" not in text.split()
    assert "trust only the exact limit" not in text
    [covered] = re.findall(r"\(4, 1, 0\) \| 0.800 \| 0.800 \| ([\d.]+)%", text)
    assert float(covered) == pytest.approx(95, abs=1)
    assert "(1, 1, 1)" not in text


def test_other_rates_are_not_held_against_the_paper():
    text = run_edited(
        NAME,
        {
            "= paper.STRESS_RATE, paper.STRENGTH_RATE": "= 4, 1",
            "a, b = 19, 1": "a, b = 2500, 1e6",
        },
        replicates=2,
    )
    assert "| G(1,1) | — | 0.800000 |" in text
    assert text.count('class="differs"') == 3 + 11
    assert "At $a = 2500$ and $b = 1000000$" in text
    assert f"the truth is {1 - 1 / 401**2:.8f}." in text


def test_a_negative_strength_gets_the_library_s_error():
    with pytest.raises(
        BookError, match="strength: the value -2.0 at position 1 is neg"
    ):
        run_edited(NAME, my_strength=[1, -2], my_stress=[1, 1])


def test_swapped_fibres_a_stress_that_always_wins_and_a_tiny_risk():
    edits = {
        "strength=short, stress=long": "strength=long, stress=short",
        "[1, 2, 1, 4, 2], [3, 5, 2, 1, 2]": "[3, 5, 2, 6, 9], [1, 2, 1, 4, 2]",
        "\ntables.pairs(": "\nstrength = 1000 * strength\ntables.pairs(",
    }
    text = run_edited("01_basu_1980", edits, replicates=10)
    short, long = read_fibres()
    p, q = (stats.gamma.fit(sample, floc=0)[0] for sample in (short, long))
    r = stats.f.sf(short.mean() / long.mean(), 2 * q, 2 * p)
    assert f"| G({p:.3g}, {q:.3g}) | {r:.4f} |" in text
    assert "do not identify the rate of x alone" in text
    assert "estimate 0.999963" in text  # The paper's odds are 26.7.


def test_a_stress_that_wins_every_pair_leaves_only_the_exact_limit():
    text = run_edited(NAME, {FIVE: "[3, 5, 2], [1, 2, 1]"}, replicates=20)
    assert "exact R is at least 0.0000, with 95% confidence" in text
    assert "do not identify the rates, so trust only the exact limit" in text


def test_a_lower_limit_names_its_own_level():
    edits = {FIVE: "[1, 2, 1, 4], [3, 5, 2, 1]", "level = 0.95": "level = 0.8"}
    text = run_edited(NAME, edits, replicates=20)
    exact = stats.beta.ppf(0.2, 3, 2)  # The strength wins three pairs of four.
    assert f"exact R is at least {exact:.4f}, with 80% confidence" in text

"""A reader's changes to the introduction."""

import re

import numpy as np
import pytest
from edits import run_edited
from scipy import integrate, stats

from srbook import BookError

pytestmark = pytest.mark.release
NAME = "00_introduction"
GRID = "[36, 47, 52, 58], [25, 31, 39]"


def share(outcome, text):
    return float(re.search(rf"{outcome} \| ([\d.]+)%", text)[1]) / 100


def test_weaker_shackles_a_larger_grid_and_one_s_own_numbers():
    text = run_edited(
        NAME,
        {
            "stats.norm(50, 6)": "stats.norm(45, 6)",
            GRID: "[28, 36, 47, 52, 58], [25, 31, 39, 50]",
            "[False, False, True, True]": "[False, False, False, False]",
        },
        replicates=50,
        my_strength_mean=0.012,
        my_strength_sd=0.003,
        my_stress_mean=0.007,
        my_stress_sd=0.004,
    )
    right = stats.norm.cdf(15 / np.sqrt(61))
    assert f"(I1): {right:.6f}" in text and f"normal laws: {right:.6f}" in text
    assert "strength with median 45" in text and "0.994777" not in text
    # The rows have 5, 4, 3 and 2 pairs that hold.
    assert "5 strengths by 4 stresses. Holds: 14. Fails: 6." in text
    assert "that hold: 0.7000" in text and "above 50: 0.4000" in text
    assert "Holds: 11. Fails: 5." in text and "Bounds: 0.6875 to 0.6875" in text
    assert "undecided" not in text.lower()
    assert f"Your R: {stats.norm.cdf(1):.6f}" in text


def test_samples_of_300_and_tied_values():
    text = run_edited(
        NAME,
        {
            "m, n = 30, 30": "m, n = 300, 300",
            "specimens = 30": "specimens = 300",
            GRID: "[1200001, 1200002], [1200000, 1200002]",
            "[30, 35, 44, 60]": "[30, 55]",
        },
        replicates=400,
        my_strength_mean=1000,
    )
    assert share("Every pair holds", text) == 0 and "last row" not in text
    assert 0.84 < share("Wald's interval covers", text) < 0.96
    assert re.search(r"Normal or Weibull\? Right (9\d|100)%", text)
    assert "Holds: 2. Fails: 1. Tied: 1." in text and "reliability 0.625" in text
    assert "above 1200000: 1.0000" in text and "above 1200002: 0.0000" in text
    assert "Holds: 6. Fails: 2." in text and "Bounds: 0.7500 to 0.7500" in text
    assert f"Your risk: {stats.norm.sf(630 / np.hypot(40, 50)):.4g}" in text
    assert "Your R: above 0.999999" in text


def test_other_laws_on_another_scale():
    strength, stress = stats.weibull_min(8, scale=900), stats.gumbel_r(400, 60)
    text = run_edited(
        NAME,
        {
            "stats.norm(50, 6)": "stats.weibull_min(8, scale=900)",
            "stats.norm(30, 5)": "stats.gumbel_r(400, 60)",
            '"Weibull": stats.weibull_min(10.027, scale=52.551)': '"Gamma": stats.gamma(100, scale=0.4)',
            "[30, 20, 12]": "[35, 25]",
            GRID: "list(range(41, 81)), [45.5, 60.5]",
        },
        replicates=50,
    )
    risk, _ = integrate.quad(lambda t: strength.cdf(t) * stress.pdf(t), 0, 3000)
    area, _ = integrate.quad(lambda t: min(strength.pdf(t), stress.pdf(t)), 0, 2000)
    assert f"Risk: {risk:.3g}" in text and f"Grey area: {area:.3g}" in text
    assert f"from 0 kN to {6 * stress.std():.6g} kN" in text
    assert "| Gamma | 40.00 | 4.000 |" in text and "Weibull" not in text
    assert f"| {stats.norm.sf(25 / np.hypot(6, 25 / 6)):.1e} |" in text
    assert "40 strengths by 2 stresses. Holds: 55. Fails: 25." in text


@pytest.mark.parametrize(
    ("edits", "parameters", "message"),
    [
        (
            {"stats.norm(50, 6)": "stats.norm(50, -6)"},
            {},
            "strength needs valid parameters.* It has 50, -6",
        ),
        ({}, {"my_stress_sd": -5.0}, "my_stress_sd must be a positive number"),
    ],
)
def test_nonsense_is_named(edits, parameters, message):
    with pytest.raises(BookError, match=f"ValueError: {message}"):
        run_edited(NAME, edits, replicates=20, **parameters)


def test_skewed_laws_have_their_failures_in_the_right_place():
    laws = "stats.lognorm(1.0, scale=100), stats.expon(scale=10)"
    edits = {"stats.norm(50, 6), stats.norm(30, 5)": laws}
    loads = np.linspace(1, 60, 5901)
    peak = loads[np.argmax(stats.norm.cdf(np.log(loads / 100)) * np.exp(-loads / 10))]
    text = run_edited("00_introduction", edits, replicates=20)
    assert f"is highest near {peak:.0f} kN" in text


def test_a_bound_names_its_own_level():
    text = run_edited(NAME, {"level = 0.95": "level = 0.9"}, replicates=20)
    assert f"90% lower bound on R: {0.1 ** (1 / 30):.5f}" in text

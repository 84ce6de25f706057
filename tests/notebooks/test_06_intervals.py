"""A reader changes the chapter on intervals, and what it computes stays true."""

import re

import numpy as np
import pytest
from edits import run_edited
from scipy import stats

from srbook import BookError

pytestmark = pytest.mark.release

NAME = "06_intervals"
SMALL_MAPS = {
    "FAMILIES + STRAYS\n": '["Cauchy"]\n',
    "[0.5, 0.7, 0.9, 0.99, 0.999]": "[0.8, 0.95]",
    "[(10, 10), (10, 100), (100, 10), (25, 25), (50, 50)]": "[(8, 12)]",
    '["random", "early", "fixed limit", "both samples"]': '["early"]',
    "[10, 20, 50, 100, 1000]": "[5]",
    "too_high, replicates=4000": "too_high, replicates=50",
}
HAND_CASE = "np.array([3, 5, 6, 7]), np.array([1, 2, 4])"


def test_other_examples_and_separated_samples_of_one_s_own():
    text = run_edited(
        NAME,
        {
            **SMALL_MAPS,
            HAND_CASE: "np.array([2, 6, 9]), np.array([1, 2, 4, 7, 8])",
            "np.arange(21, 41)": "np.arange(21, 31)",
            '"sound", 297': '"sound", 47',
            '"duds", 3': '"duds", 0',
            "strength=[2, 6], strength_censored=[0, 1]": "strength=[2, 6], strength_censored=[0, 0]",
            "np.quantile(values, 2 / 3)": "np.quantile(values, 1 / 2)",
            '== 0], trial[trial["Rx"] == 1]': '== 1], trial[trial["Rx"] == 0]',
            "[0.9, 0.95, 0.99, 0.999]": "[0.8]",
            '"target", 0.9': '"target", 0.6',
            "[28, 29, 40, 55, 75, 100, 150]": "[5, 3]",
        },
        replicates=20,
        my_strength=[5e6 + i for i in range(30)],
        my_stress=[1e6 + i for i in range(25)],
        my_target=0.9,
        my_confidence_level=0.9,
    )
    variance = np.var([0.3, 0.6, 1], ddof=1) / 3
    variance += np.var([1, 5 / 6, 2 / 3, 1 / 3, 1 / 3], ddof=1) / 5
    ceiling = 0.1 ** (1 / 25)
    for line in [
        f"Variance by (N1): {variance:.6f}; from srlib: {variance:.6f}",
        "3 strengths by 5 stresses. The strength wins 9 of the 15 pairs",
        "9.5 of 15 pairs",
        f"beta R is at least {0.05 ** (1 / 10):.4f}",
        f"By (N7), R is at least {0.05 ** (1 / 47):.4f}",
        "These are 2 designs of 20 replicates",
        "in the Cauchy family. Take m = 8 and n = 12",
        "R lies between 0.5000 and 0.7500",
        "bounds 0.3750 to 0.6250",
        "half estimate 0.160",
        f"0.8 14 {0.05 ** (1 / 14):.7f} {0.05 ** (1 / 13):.7f}",
        "R ≥ 0.6, against the sample size. With 5 units it is 0% for a true R of 0.99",
        f"with 90% confidence beta {ceiling:.6f} wald 1.000000",
        f"govindarajulu {1 - stats.norm.ppf(0.9) / 10:.6f} guaranteed {ceiling:.6f}",
        f"{ceiling:.6f}, reaches the target of 0.9",
        "needs at least 22 units",
    ]:
        assert line in text
    for stale in (
        "either may be larger",
        "brunner-munzel",
        "0.013889",
        "nan ",
        "Warning",
    ):
        assert stale not in text


def test_a_separated_hand_case_and_censored_strengths_against_a_fixed_load():
    text = run_edited(
        NAME,
        {
            **SMALL_MAPS,
            HAND_CASE: "np.arange(10, 20), np.array([1, 2, 4])",
            "reliability=0.5, m=10, n=1000": "reliability=0.2, m=3, n=4",
            "mine = srlib": "my_strength_censored = np.array(my_strength_censored)\nmine = srlib",
        },
        replicates=20,
        my_strength=[3, 8, 9, 9, 9, 9],
        my_strength_censored=[0, 0, 1, 1, 1, 1],
        my_stress=5,
    )
    exact = stats.beta.ppf(0.05, 5, 2)
    for line in [
        f"by the five steps: {0.025 ** (1 / 3):.4f} to 1.0000",
        f"from srlib: {0.025 ** (1 / 3):.4f} to 1.0000",
        "8 matchings of 10 strengths and 3 stresses, from a set of 10",
        f"with 95% confidence exact {exact:.6f}",
        f"{exact:.6f}, does not reach the target of 0.8",
        "needs at least 14 strengths.",
    ]:
        assert line in text
    assert "guaranteed" not in text.partition("Lower bounds on R")[2]
    assert "Warning" not in text


def test_an_impossible_reliability_is_refused_by_name():
    with pytest.raises(BookError, match="reliability must be"):
        run_edited(NAME, {"reliability=0.5, m=10": "reliability=50, m=10"})


def test_another_level_a_censored_design_many_units_and_one_sex():
    edits = {
        '"level", 0.95': '"level", 0.9',
        "m=25, n=25)": 'm=25, n=25, censoring="random")',
        '"sound", 297': '"sound", 29997',
        "load_leukemia()": 'load_leukemia().query("sex == 1")',
    }
    text = run_edited("06_intervals", edits, replicates=4)
    assert f"The one-sided 90% lower bound is {0.1 ** (1 / 29):.4f}." in text
    assert f"0.9 22 {0.1 ** (1 / 22):.7f} {0.1 ** (1 / 21):.7f}" in text
    assert f"(N2) allows {0.1 ** (1 / 20):.4f}, at 90%" in text
    assert text.count("With 90% confidence") == 4
    by_hand = re.search(r"90% interval by the five steps: (\S+ to \S+)", text)[1]
    assert f"90% interval from srlib: {by_hand}" in text
    assert "Coverage of the 90% lower bound with a whole unit" in text
    direct = text.partition("By (N7), R is at least ")[2].partition(". ")[0]
    assert f"{direct}. guaranteed R is at least {direct} " in text


def test_a_list_of_one_stress_is_a_fixed_load():
    text = run_edited(NAME, SMALL_MAPS, replicates=4, my_stress=[45])
    exact = stats.beta.ppf(0.05, 11, 2)  # Eleven of the twelve strengths are above it.
    assert f"The default bound, {exact:.6f}," in text and "14 strengths." in text
    assert "fixed load" in text

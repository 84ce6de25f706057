"""A reader changes the power-function chapter, and every computed line stays true."""

import re

import numpy as np
import pytest
from edits import run_edited
from scipy import stats

from srbook import BookError

pytestmark = pytest.mark.release
NAME = "05_power_function"


def test_other_shapes_ceilings_and_a_design_of_one_s_own():
    edits = {
        "strength_shape=5, stress_shape=2, ceiling=15": "strength_shape=0.5, stress_shape=3, ceiling=400",
        "strength=[2, 4, 8], stress=[1, 3, 9]": "strength=[4, 7], stress=[1, 8]",
        "(2, 2.5), 25, 15": "(6, 2), 60, 400",
        "constant = 0.3": "constant = 0.5",
        "factor = 2": "factor = 1.001",
        "0, 2, 4, 6, 10": "-5, 0, 30",
        '"allowance", 4': '"allowance", 100',
        "trial_n = (2, 2.5), 25": "trial_n = (500, 600), 25",
    }
    mine = dict(my_strength_alpha=9.0, my_stress_alpha=1.0, my_n=300)
    text = run_edited(NAME, edits, replicates=200, **mine)
    assert "shapes 0.5 and 3 end at a ceiling of 400" in text
    assert f"{np.log(8) / np.log(14):.6f}" in text
    assert "The true R is 0.7500." in text and "60 strengths and 60 stresses" in text
    assert f"0.7500 before, {1 - 1.001**-6 / 4:.4f} after" in text
    assert "The library gave no warning." in text and "plainly" not in text
    assert f"Ceiling +30%: R is {1 - 1.3**-6 / 4:.3f}" in text
    assert f"Ceiling -5%: R is {0.95**2 * 0.75:.3f}" in text
    assert "Ceiling +4%" not in text and "25 strengths" not in text
    assert "\n0 means are over 100 errors" in text and "bars of 0 of the 48" in text
    assert "No row for inspected" in text and "| MLE | 200 | 9" in text
    by_hand = re.findall(r"By hand: (0\.\d{4})", text)
    assert len(by_hand) == 2 and all(f"reliability {r}" in text for r in by_hand)

    bound = 2 * 0.09**2 / 300
    assert "The true R is 0.900000." in text and f"variance is {bound:#.4g}." in text
    mean, error, mse = map(
        float, re.findall(r"MLE \| (\S+) \| (\S+) \| (\S+) \|", text)[-1]
    )
    assert abs(mean - 0.9) < 5 * error and 0.6 < mse / bound < 1.5
    # The comparison with the paper does not follow the reader's inputs.
    assert "6 means and 11 MSEs match" in text and text.count('"differs"') == 79 + 4


def test_samples_with_too_few_failures_to_inspect():
    edits = {
        "(2, 2.5), 25, 15": "(80, 60), 4, 0.01",
        "trial_n = (2, 2.5), 25": "trial_n = (9, 1), 5",
        "[7.5, 10.5, 13.5], [0.1, 0.5, 1.5]": "[3, 18], [1]",
        "0, 2, 4, 6, 10": "(3,)",
        "batch_n = shapes, 50": "batch_n = (9, 1), 10",
        "product(paper.SHAPES, paper.SIZES)": "product([(2, 2.5), (1, 4)], [30, 50])",
    }
    mine = dict(my_strength_alpha=200.0, my_stress_alpha=0.2, my_n=2)
    text = run_edited(NAME, edits, replicates=100, **mine)
    assert "| MLE | – | 0.4" in text and "Shapes (2, 2.5), n = 30" in text
    assert f"Ceiling +3%: R is {1 - 1.03**-9 / 10:.3f}" in text
    assert re.search(r"T = 3, k = 1: only \d\d of 100 have a fit", text)
    assert re.search(r"\| inspected \| \d\d \|", text)
    assert "Too few inspections found failures" in text
    assert f"| 3 | {stats.powerlaw.sf(0.2, 2):.0%} |" in text and "| 18 | 0% |" in text
    mine = text.partition("Shapes 200 and 0.2, with n = 2.")[2]
    assert f"The true R is {200 / 200.2:.6f}." in mine
    assert "0 of 100 data sets have a fit" in mine and "| inspected |" not in mine


def test_a_shape_that_makes_no_sense():
    with pytest.raises(BookError, match="shape must be a positive number, not -2"):
        run_edited(NAME, {"(2, 2.5), 25, 15": "(-2, 2.5), 25, 15"})


def test_a_schedule_with_one_inspection_and_a_reliability_near_1():
    edits = {
        "[7.5, 10.5, 13.5], [0.1, 0.5, 1.5]": "[5, 13.5], [0.5, 3]",
        "= (2, 2.5), 25, 15": "= (4000, 1), 25, 15",
    }
    text = run_edited("05_power_function", edits, replicates=10)
    assert re.search(r"\| 5 \| \d+% \| [\d.]+ \| – \|", text)
    assert "Ceiling +0%: R is 0.99975;" in text  # 4000/4001


def test_a_shape_so_small_that_its_values_underflow():
    with pytest.raises(BookError, match="the shape 0.001 gives values too near 0"):
        run_edited(NAME, {}, replicates=10, my_stress_alpha=0.001)

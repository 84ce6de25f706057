"""A reader changes the chapter on Kim et al., and every computed line stays true."""

import re

import pytest
from edits import run_edited

from srbook import BookError

pytestmark = pytest.mark.release
NAME = "03_kim_1994"
VALUES = "values = [2, 3, 5, 6, 8, 9]"
FLAGS = "censored = [0, 1, 0, 0, 1, 0]"
STRESSES = "stresses = [1, 4, 5.5, 7]"


def assert_standard_errors_agree(text):
    [(by_hand, library)] = re.findall(r"By \(K7\): (\S+) By srlib: (\S+)", text)
    assert by_hand == library


def assert_the_paper_s_tables_stand(text):
    assert "(5, 15), 33% censored: printed 0.4888, exact 0.4826" in text
    assert "<mark" not in text


def test_other_flags_and_a_design_from_the_tables():
    edits = {
        FLAGS: "censored = [1, 0, 0, 1, 0, 1]",
        "k, R, share = 2, 0.7, 1 / 3": "k, R, share = 3, 0.5, 0",
        "percent=33": "percent=10",
        'rig_share = as_number("R", 0.7': 'rig_share = as_number("R", 0.5',
    }
    design = dict(my_m=5, my_n=15, my_reliability=0.5, my_censoring=1 / 3)
    text = run_edited(NAME, edits, replicates=200, **design)
    # Five are at risk at 3, and four at 5.
    assert "stresses: 1, 4/5, 3/5, 3/5 Their average: 3/4 = 0.75000" in text
    assert "leaves 1/5 at 3, 1/5 at 5, 3/10 at 8, 3/10 at 9+." in text
    assert "The heights add up to 3.0000" in text
    assert "23/32" not in text and "0.7188" not in text and "5/24" not in text
    assert_standard_errors_agree(text)

    assert "Exact mean 0.482620, exact MSE 0.02887761" in text
    [simulated] = re.findall(r"Mean 0.482620 (\S+)", text)
    assert float(simulated) == pytest.approx(0.48262, abs=5 * (0.0289 / 200) ** 0.5)
    assert "Numerically: 0.08333 for strengths, 0.08333 for stresses" in text
    assert "lines, with 10% censored" in text
    assert f"The true R is 0.5, and R - A(L) is {4 / 9:.4f}" in text
    assert_the_paper_s_tables_stand(text)


def test_unsorted_ties_a_censored_largest_value_and_no_censoring_in_the_design():
    edits = {
        VALUES: "values = [700, 300, 300, 300, 500, 700, 100, 700]",
        FLAGS: "censored = [1, 1, 0, 0, 0, 0, 1, 1]",
        STRESSES: "stresses = [900, 300, 50, 700, 300]",
        "[0, 0.15, 0.3, 0.5, 0.7]": "[0.6, 0.1]",
        "(1 / 3, 2 / 3, 4 / 5)": "(0,)",
        "[10, 30, 100, 300]": "[20]",
    }
    design = dict(my_m=1, my_n=400, my_reliability=0.999, my_censoring=0)
    text = run_edited(NAME, edits, replicates=20, seed=5, **design)
    # Two of seven fail at 300, one of four at 500, and one of three at 700.
    assert "stresses: 0, 5/7, 1, 5/14, 5/7 Their average: 39/70" in text
    assert f"reliability {39 / 70:.6f}" in text
    assert f"Their average height is {39 / 70:.4f}" in text
    assert f"The heights add up to {39 / 14:.4f}" in text
    assert "from 8 strengths and 5 stresses" in text
    assert_standard_errors_agree(text)

    # Mann and Whitney's variance, for one strength with the stresses' odds of 999.
    r, squared = 0.999, 1 - 2 / 1000 + 1 / 1999
    mse = (r * (1 - r) + 399 * (squared - r**2)) / 400
    assert f"Exact mean 0.999000, exact MSE {mse:.8f}" in text
    assert "from 10% to 60% censored" in text and "70% censored" not in text
    assert f"m = 20: m × MSE = {41 / 240:.3f}" in text and "m = 300" not in text
    assert_the_paper_s_tables_stand(text)


def test_every_part_censored_and_one_stress():
    edits = {
        FLAGS: "censored = [True] * 6",
        STRESSES: "stresses = [4.0000001]",
        "(1, 1, half, third)": "(2, 1500, 0.25, 0)",  # Too deep for nested calls.
    }
    text = run_edited(NAME, edits, replicates=2, my_m=300, my_n=2, my_censoring=0.95)
    assert "Their average: 1 = 1.00000" in text and "which leaves 1 at 9+." in text
    assert "from 4.0000001 to" in text
    assert "the mean is 0.250000, and srlib gives 0.250000" in text
    assert "By (K7)" not in text and "nan" not in text


def test_nonsense_gets_the_library_s_error():
    with pytest.raises(BookError, match="give one flag for each value"):
        run_edited(NAME, {FLAGS: "censored = [0, 1, 0]"})


def test_censored_flies_cannot_play_the_stress():
    with pytest.raises(BookError, match="ValueError: Some stresses are censored"):
        run_edited(NAME, {'("control", "miR-137")': '("miR-137", "control")'})


def test_heavy_censoring_flies_followed_for_45_days_and_samples_of_one():
    edits = {
        "2, 0.7, 1 / 3": "2, 0.5, 0.7",
        'control["T"], control["E"] == 0': 'control["T"].clip(upper=45), '
        '(control["E"] == 0) | (control["T"] > 45)',
    }
    text = run_edited("03_kim_1994", edits, replicates=10, my_m=1, my_n=1)
    assert "By (K8): 0.37500 for strengths" in text  # 0.25 / (3 - 7/3)
    ours, theirs = re.search(
        r"(\S+) product-limit, ties against\D+(\S+)", text
    ).groups()
    assert ours == theirs and "ravel" not in text


def test_a_percentage_that_was_not_simulated():
    with pytest.raises(BookError, match="percent must be one of 0, 10, 33, not 50"):
        run_edited(NAME, {'"percent", 33': '"percent", 50'}, replicates=2)

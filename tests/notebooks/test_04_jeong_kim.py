"""A reader's edits to the chapter on Jeong and Kim."""

import re
from math import exp

import pytest
from edits import run_edited

from srbook import BookError

pytestmark = pytest.mark.release

STRENGTHS, FLAGS, STRESSES = (
    "[2, 3, 5, 6, 8, 9]",
    "[0, 1, 0, 0, 1, 0]",
    "[1, 4, 5.5, 7]",
)
SIZES = "[3, 5, 15, 45]"


def run(edits, **parameters):
    return " ".join(run_edited("04_jeong_kim", edits, **parameters).split())


def assert_both_ways(text, pl, ne):
    for way in "By hand", "With srlib":
        assert f"{way}: PL {pl:.4f}, NE {ne:.4f}" in text
    assert "PL 0.7188" not in text


def assert_simulation_agrees(text):
    rows = re.findall(r"(?:mean|MSE): exact (\S+), simulated (\S+) ± (\S+)", text)
    assert len(rows) == 4
    for exact, simulated, error in rows:
        assert abs(float(exact) - float(simulated)) <= 5 * float(error)


def assert_lifelines_agrees(text):
    theirs, ours = re.search(r"lifelines: (\S+) From srlib: (\S+)", text).groups()
    assert theirs == ours


def test_ties_a_censored_largest_value_and_a_design_of_the_paper():
    text = run(
        {
            STRENGTHS: "[700, 200, 200, 200, 500, 700, 400]",
            FLAGS: "[1, 0, 0, 1, 0, 0, 1]",
            STRESSES: "[200, 450, 700, 900]",
            'find_cell("3.1", m=15, n=45, percent=0)': 'find_cell("3.9", m=15, n=5, percent=33)',
            SIZES: "[1, 4]",
            "[0, 1 / 3]": "[0.1, 0.5, 0.8]",
            '"sd_ratio", 0.3': '"sd_ratio", 2',
            "scores = 0, 2": "scores = 2, 1",  # The largest of these stresses is censored.
        },
        replicates=100,
        my_m=15,
        my_n=45,
        my_reliability=0.5,
        my_censoring=1 / 3,
    )
    # Two of seven fail at 200, one of three at 500, and by the rule both at 700.
    pl = (1 + 5 / 7 + 5 / 7 * 2 / 3 + 0) / 4
    ne = (1 + exp(-2 / 7) + exp(-2 / 7 - 1 / 3) + exp(-2 / 7 - 1 / 3 - 1)) / 4
    assert_both_ways(text, pl, ne)
    assert "Two step curves for 7 strengths" in text
    assert f"ends at {exp(-2 / 7 - 1 / 3 - 1):.2f}" in text
    assert "Table 3.9: m = 15, n = 5, 33% censored" in text
    assert "m = n = 4, 80% censored" in text and "m = n = 45" not in text
    assert "predicts that NE has the smaller MSE" in text
    assert "with score 2 and with score 1" in text and "score 0" not in text
    assert_lifelines_agrees(text)
    assert "largest strength counts as a failure" in text
    assert "NE, exact: mean 0.523510, bias 0.023510, MSE 0.00873604" in text
    assert_simulation_agrees(text)


def test_other_flags_and_the_rule_of_the_paper_s_text():
    text = run(
        {
            FLAGS: "[1, 1, 1, 1, 1, 1]",
            STRESSES: "[-1, 9, 10]",
            '"small_m", 5': '"small_m", 12',
            SIZES: "[6]",
            "10, 1000, 0.7": "4, 20, 0.1",
            "scores = 0, 2": "scores = 3, 0",  # One patient has the score 3.
            "large_R, share = 0.7, 1 / 3": "large_R, share = 0.5, 0",
            "tail_rule = True": "tail_rule = False",
        },
        replicates=100,
        my_m=15,
        my_n=45,
        my_reliability=0.5,
        my_censoring=1 / 3,
    )
    assert_both_ways(text, 2 / 3, (2 + exp(-1)) / 3)
    assert "With m = 12" in text and "An estimate of 0 moves to 0.040" in text
    assert "predicts that PL has the smaller MSE" in text
    assert_lifelines_agrees(text)
    assert "(J6) add up to 0.1667" in text
    assert "stays censored" in text and "strength counts as a failure" not in text
    assert "NE, exact: mean 0.530385, bias 0.030385, MSE 0.00901683" in text
    assert_simulation_agrees(text)


def test_one_uncensored_strength_and_one_stress():
    text = run(
        {
            STRENGTHS: "[2500001, 2500002, 2500003, 2500004, 2500005, 2500006]",
            STRESSES: "[2500001.5]",
            SIZES: "[1]",
            "np.linspace(0.05, 0.95, 19)": "[0.9, 0.1, 0.5]",
        },
        replicates=100,
        my_m=1,
        my_n=1,
        my_reliability=0.6,
        my_censoring=0,
    )
    assert "Load 2500003: 1 of 4" in text and "Stress 2500001.5: PL 0.8333" in text
    assert "the two errors are equal at R = 0.18." in text  # Where R = 1/e − R.
    mse = 0.6 * 0.4**2 + 0.4 * (exp(-1) - 0.6) ** 2
    assert "PL, exact: mean 0.600000, bias 0.000000, MSE 0.24000000" in text
    assert (
        f"mean {0.6 + 0.4 / exp(1):.6f}, bias {0.4 / exp(1):.6f}, MSE {mse:.8f}" in text
    )
    assert_simulation_agrees(text)


def test_too_few_flags_get_a_clear_error():
    with pytest.raises(BookError, match="ValueError: strength_censored"):
        run({FLAGS: "[0, 1, 0]"})


def test_an_infinite_variance_and_a_simulation_that_sees_no_failure():
    edits = {"large_R, share = 0.7, 1 / 3": "large_R, share = 0.3, 0.7"}
    text = run(edits, my_reliability=0.9999999, my_censoring=0)
    assert "We get no value for (J6)" in text and "± 0.000000" not in text
    assert "PL, exact: mean 0.99999990" in text
    assert "PL was the same in every replicate" in text


def test_a_score_that_no_patient_has():
    with pytest.raises(BookError, match="score must be one of 0, 1, 2, 3, not 4"):
        run({"scores = 0, 2": "scores = 0, 4"}, replicates=100)

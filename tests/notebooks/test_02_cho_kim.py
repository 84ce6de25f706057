"""The chapter on Cho and Kim stays true when a reader changes it."""

import re

import numpy as np
import pytest
from edits import run_edited
from scipy import optimize

import srlib
from srbook import BookError
from srbook.papers import read_table

pytestmark = pytest.mark.release

TRUE = "TRUE = [0.08, 0.2, 0.03]"


def run(edits, **parameters):
    return run_edited("02_cho_kim", edits, replicates=20, **parameters)


def reliability(rates, t):
    """No common shock, and not both of the others."""
    one, two, both = np.exp(-np.multiply(rates, t))
    return both * (1 - (1 - one) * (1 - two))


def maximum(first, second, times):
    """The MLE by a general optimiser, with each pair's factor found one at a time."""
    x, y = np.minimum(first, times[0]), np.minimum(second, times[1])
    causes = []
    for a, b in zip(x, y, strict=True):
        if a == b < min(times):
            causes.append([0, 0, 1])
            continue
        causes += [[1, 0, a > b]] * bool(a < times[0])
        causes += [[0, 1, b > a]] * bool(b < times[1])
    exposure = np.array([x.sum(), y.sum(), np.maximum(x, y).sum()])
    found = optimize.minimize(
        lambda shocks: shocks.sum() - np.log(causes @ (shocks / exposure)).sum(),
        np.full(3, len(x) / 3),
        bounds=[(1e-12, None)] * 3,
        method="Nelder-Mead",
        options=dict(xatol=1e-9, fatol=1e-13, maxfev=5000),
    )
    return found.x / exposure


def table_1():
    return np.array([[r["x"], r["y"]] for r in read_table("cho_kim_pairs")], float).T


def assert_the_paper_is_untouched(text):
    assert "| $\\hat\\lambda_2$ | 0.2020 | 0.2020 |" in text
    assert "0.90431≠</mark> | 0.98144 |" in text
    assert "0.90344≠</mark> | 0.98177 |" in text
    assert text.count('class="differs"') == 5


def assert_the_reader_s_system(text, rates, t, n, seed=30):
    assert f"True R({t:g}): {reliability(rates, t):.6f}" in text
    lives = srlib.sample_marshall_olkin(rates, n, rng=seed)
    fitted = maximum(*lives, 2 / np.add(rates[:2], rates[2]))
    mine = text.partition(f"Pairs on test: {n},")[2]
    found = re.search(rf"Estimated R\({t:g}\): ([\d.]+), a risk of (\S+)", mine)
    estimate, risk = found.groups()
    assert float(risk) == pytest.approx(1 - reliability(fitted, t), rel=1e-3)
    assert float(estimate) == pytest.approx(reliability(fitted, t), abs=1e-6)
    low, high = re.search(r"interval \(gamma\): ([\d.]+) to ([\d.]+)", text).groups()
    assert float(low) < float(estimate) < float(high)


def test_other_rates_and_another_mission_time():
    mine = dict(my_rates=[2e-4, 1e-4, 5e-5], my_mission=1500.0, my_n=400)
    edits = {TRUE: "TRUE = [0.1, 0.2, 0.1]", "MISSION = 0.5": "MISSION = 2.0"}
    edits |= {'"RATIO", 3': '"RATIO", 1', "(3, 3)]": "(4, 9)]"}
    text = run(edits, seed=7, **mine)
    assert f"| $R(2)$ | {reliability([0.1, 0.2, 0.1], 2):.4f} |" in text
    assert "| Share of ties | 0.2500 |" in text
    # With equal laws, the stress is as likely to take any of the ten ranks.
    assert "| $R_{4,9}$ | 0.600000 | 0.600000 |" in text
    estimate = reliability(maximum(*table_1(), (16.5, 9.5)), 2)
    assert f"Estimated R(2) = {estimate:.5f}" in text
    assert "Common-shock rate: 0.1." in text
    assert text.count("R(0.5)") == 2  # The two rows of the paper's own table.
    assert_the_paper_is_untouched(text)
    assert_the_reader_s_system(text, *mine.values(), seed=7)


def test_a_test_too_short_for_any_tie_and_parts_that_seldom_fail():
    mine = dict(my_rates=[30, 20, 0], my_mission=0.01, my_n=8)
    edits = {"TIMES = (16.5, 9.5)": "TIMES = (8, 3)", TRUE: "TRUE = [0.002, 0.004, 0]"}
    text = run(edits, **mine)
    assert "| **4** | 8.0000+ | 3.0000+ |" in text and "16.5" not in text
    assert "of which 0 tied" in text
    estimate = reliability(maximum(*table_1(), (8, 3)), 0.5)
    assert f"Estimated R(0.5) = {estimate:.5f}" in text
    by_hand, library = re.findall(r"R\(0.5\) lies from (\S+ to \S+)", text)
    assert by_hand == library
    assert "| Three or more | 0 | – |" in text
    assert not re.search(r"\bnan\b|RuntimeWarning", text)
    assert_the_paper_is_untouched(text)
    assert_the_reader_s_system(text, *mine.values())


def test_samples_with_few_failures_or_none():
    edits = {
        "TIMES = (16.5, 9.5)": "TIMES = (1, 1)",
        "30, NEVER, 0.005": "3, (0.02, 0.02), 0.005",
    }
    lives = srlib.sample_marshall_olkin([0.05, 0.1, 0.02], 1, rng=42)
    assert lives[0] > 2 / 0.07 and lives[1] > 2 / 0.12
    text = run(edits, seed=42, my_n=1)
    assert "Every component outlasted the test" in text and "Fitted rates" not in text
    assert "| All samples | 10,000 |" in text and "$n = 3$, $t = 0.005$" in text
    by_hand, library = re.findall(r"R\(0.5\) lies from (\S+ to \S+)", text)
    assert by_hand == library
    assert not re.search(r"\bnan\b|RuntimeWarning", text)


@pytest.mark.parametrize(
    ("edits", "parameters", "message"),
    [
        ({"MISSION = 0.5": "MISSION = -1"}, {}, "MISSION must be a positive number"),
        ({"(16.5, 9.5)": "(16.5, 0.4)"}, {}, "ValueError: TIMES is too short"),
        ({}, {"my_rates": [0.1, -0.2, 0.1]}, "rates: the value -0.2 at position 1"),
    ],
)
def test_nonsense_is_refused_clearly(edits, parameters, message):
    with pytest.raises(BookError, match=message):
        run(edits, **parameters)


def test_tiny_risks_keep_their_digits():
    text = run({"MISSION = 0.5": "MISSION = 1e-4"}, my_rates=[1e-9, 1e-9, 0])
    assert "True R(1): above 0.999999, a risk of 1e-18" in text
    assert "a risk of 0 to 0" not in text
    risk = 1 - float(re.search(r"Estimated R\(0.0001\) = (\S+)", text)[1])
    fitted = maximum(*table_1(), (16.5, 9.5))
    assert risk == pytest.approx(1e-4 * fitted[2], rel=0.03)  # The common shock's.


def test_an_interval_names_its_own_level():
    def width(level):
        text = run({"level = 0.95": f"level = {level}"}, my_n=400)
        line = rf"{level:.0%} interval \(wald\): (\S+) to (\S+),"
        low, high = map(float, re.search(line, text).groups())
        return high - low

    assert width(0.8) / width(0.99) == pytest.approx(1.2816 / 2.5758, rel=0.01)

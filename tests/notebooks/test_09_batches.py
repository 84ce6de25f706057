"""The chapter on batches, steps and logs stays true when a reader changes it."""

import re

import numpy as np
import pytest
from edits import run_edited
from scipy import stats

from srbook import BookError

pytestmark = pytest.mark.release


def run(edits, **parameters):
    text = run_edited("09_batches", edits, replicates=20, **parameters)
    assert not re.search(r"\bnan\b|Warning", text)
    return text


def test_another_design_the_prepreg_and_independent_strengths_in_steps():
    edits = {
        '"k", 3': '"k", 6',
        '"size", 10': '"size", 4',
        '= read_graphite_epoxy("towpreg")': '= read_graphite_epoxy("prepreg")',
        '"step", 20': '"step", 8',
        '"n", 1000': '"n", 200',
    }
    x = np.array([50, 55, 55, 60, 60, 60, 65, 70])
    text = run(edits, my_strength=x.tolist(), my_batch=[], my_step=5)
    assert "Weakest of 24" in text and "Between batches: 0.0" in text
    factor = stats.nct.ppf(0.95, 7, stats.norm.ppf(0.9) * 8**0.5) / 8**0.5
    assert f"Your B-basis is {x.mean() - 5 - factor * x.std(ddof=1):#.6g}." in text


def test_a_label_too_few_is_refused_clearly():
    with pytest.raises(BookError, match="strength_batch"):
        run({}, my_batch=[1, 1, 2])


def test_coarse_steps_light_loads_a_plain_list_and_the_a_basis():
    edits = {
        '"step", 20': '"step", 100',
        "[4, 11, 11, 4]": "[12, 18]",
        "stress_law = stats.norm(430, 25)": "stress_law = stats.norm(300, 10)",
        "np.array([499, 504, 515, 513, 520, 527, 524, 538, 540])": "[499, 504, 515, 513, 520, 527, 524, 538, 540]",
        "rated_for = 0.9": "rated_for = 0.99",
        "(3, 10, 100)": "(1, 3)",
    }
    text = run(edits)
    # Batches of one are independent.
    factor = stats.nct.ppf(0.95, 29, stats.norm.ppf(0.9) * 30**0.5) / 30**0.5
    assert f"| 30 | {520 - 18 * factor:.0f} |" in text
    assert "have no best fit" in text and "| The intervals |" not in text
    risk = stats.norm.cdf(-220 / np.hypot(18, 10))
    assert f"If each reading were a fresh trial: {1000 * risk:.2g}" in text
    assert "below the pooled A-basis" in text and "A-basis: " in text

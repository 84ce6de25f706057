"""A reader's own table, and changes to the chapter on it."""

import re

import numpy as np
import pytest
from edits import run_edited
from scipy import stats

from srbook import BookError
from srbook.exercises.your_data import exercise_5

pytestmark = pytest.mark.release
NAME = "07_your_data"
LOADS = 'as_sample("loads", shackles["stress"])'


def anderson_darling(values):
    u, n = np.sort(stats.norm.cdf(stats.zscore(values))), len(values)
    return -n - np.mean((2 * np.arange(1, n + 1) - 1) * np.log(u * (1 - u[::-1])))


def test_one_s_own_pairs_and_other_loads(tmp_path):
    file, name = tmp_path / "pairs.csv", "<b>*broke*</b>"
    rows = [f"{40 + i},{45.5 if i < 3 else 20 + i}" for i in range(20)]
    file.write_text("\n".join([f"{name},stress", *rows]), encoding="utf-8")
    loads = [310, 25, 920, 140, 60, 480, 1700, 200, 640, 95]
    text = run_edited(
        NAME,
        {LOADS: f'as_sample("loads", {loads})', "target=0.9)": "target=0.8)"},
        path=str(file),
        options={"strength": name},
        paired=True,
        confidence_level=0.9,
        target=None,
        replicates=20,
    )
    assert "Estimate of R: 0.850000" in text
    assert f"Lower bound on R: {stats.beta.ppf(0.1, 17, 4):.6f}" in text
    # After these words, the name stands in the command, which is a block of code.
    page = text.partition("**Conclusion**")[2].partition("**For the record**")[0]
    assert r"\<b\>\*broke\*" in page and name not in page
    assert "With no model: 0.1576" in text  # The lesson keeps to the shackles.
    assert f"(D4): {anderson_darling(loads):.6f}" in text
    assert f"(D3): {anderson_darling(loads):.6f}" in text
    assert "step function of 10 loads" in text and "not exponential" not in text
    assert "**demonstrated**" in text and "lower the loads" not in text


def test_lighter_loads_another_family_and_a_target_out_of_reach():
    read = "# For the labels below."
    text = run_edited(
        NAME,
        {
            read: f'{read}\nshackles["stress"] = shackles["stress"] / 2\n'
            'shackles["strength"] = stats.norm(50, 6).ppf(np.arange(1, 37) / 37)\n'
            'del shackles["strength_censored"]',  # As in a table with no plus sign.
            "target=0.9)": "target=0.999, confidence_level=0.9)",
            "heavy = 55": "heavy = 25",
            LOADS: 'as_sample("loads", [*range(1, 90), 5000])',  # Its u rounds to 1.
            '"weibull"': '"normal"',
        },
        seed=3,
        replicates=20,
    )
    assert "The heaviest load is 21.65." in text and "55 kN, by" not in text
    assert "above 25 kN, by the normal fit" in text
    assert "A normal probability plot of 36 uncensored values" in text
    bounds = re.findall(r"strength, \w+ stress: (\S+)", text)
    assert 0 < min(map(float, bounds)) < 5e-5
    by_sum, by_integral = re.findall(r"\(D[34]\): (\S+)", text)
    assert by_sum == by_integral and 10 < float(by_sum) < np.inf
    needed = int(np.ceil(np.log(0.1) / np.log(0.999)))
    assert "Model-free 90% bound" in text and f"every pair holds | {needed} |" in text


def test_too_few_breaking_loads_have_no_rating():
    assert exercise_5(strength=np.arange(1.0, 60)).right == 1
    key = exercise_5(strength=np.arange(1.0, 59))
    assert (key.judge(0)[0], key.judge(1)[0]) == ("right", "wrong")


@pytest.mark.parametrize(
    ("edits", "parameters", "message"),
    [
        ({}, {"confidence_level": 95}, "for 95% write 0.95"),
        ({LOADS: 'as_sample("loads", [1, 2, 3])'}, {}, "distinct loads must be"),
    ],
)
def test_nonsense_is_named(edits, parameters, message):
    with pytest.raises(BookError, match=f"ValueError: .*{message}"):
        run_edited(NAME, edits, replicates=20, **parameters)


def test_the_lesson_on_a_table_with_batches(tmp_path):
    rng, file = np.random.default_rng(0), tmp_path / "lots.csv"
    rows = [
        f"{x:.2f},{rng.normal(300, 9):.2f},L{i // 5}"
        for i, x in enumerate(rng.normal(500, 9, 30))
    ]
    file.write_text("\n".join(["strength,stress,lot", *rows]), encoding="utf-8")
    read = f'read_samples({str(file)!r}, batch="lot"), "MPa"'
    text = run_edited(NAME, {'read_samples(SAMPLE), "kN"': read}, replicates=20)
    assert "Chance of a load above 55 MPa" in text
    # Six batches that all beat every load are six trials.
    assert f"Loads at 100%: the bound on the risk is {1 - 0.05 ** (1 / 6):.4f}" in text

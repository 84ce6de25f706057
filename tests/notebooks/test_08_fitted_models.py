"""A reader's changes to the chapter on fitted models."""

import re

import numpy as np
import pytest
from edits import run_edited
from scipy import optimize, stats
from statsmodels.datasets import nile

from srbook import BookError

pytestmark = pytest.mark.release
NAME = "08_fitted_models"


def number_after(words, text):
    return float(re.findall(re.escape(words) + r" (\d[\d.]*\d(?:e[-+]\d+)?)", text)[-1])


def exact_bound(estimate, m, level):
    """On the risk, for a normal sample against a fixed load."""
    statistic = np.sqrt(m - 1) * estimate
    shift = optimize.brentq(lambda d: stats.nct.cdf(statistic, m - 1, d) - level, 0, 40)
    return stats.norm.sf(shift / np.sqrt(m))


def test_stronger_rods_another_level_and_a_lognormal_part_under_a_fixed_load():
    mine = [0.021, 0.034, 0.027, 0.045, 0.030, 0.025, 0.038, 0.029, 0.033, 0.024, 0.04]
    text = run_edited(
        NAME,
        {
            "strength_sd = 520, 18": "strength_sd = 640, 20",
            "m, n = 30, 30": "m, n = 60, 45",
            '"level", 0.95': '"level", 0.9',
            '"few", 10': '"few", 15',
            "few_rods), 448": "few_rods), 466",
            "= 75, 1898": "= 60, 1920",
        },
        replicates=20,
        my_strength=mine,
        my_strength_family="lognormal",
        my_stress=[0.015],
    )
    assert f"By (M1): index {290 / np.hypot(20, 25):.2f}" in text
    assert (
        f"With 90% confidence, the risk is at most {1 - 0.1 ** (1 / 45):#.4g}" in text
    )
    assert f"The exact bound is {exact_bound(3, 15, 0.9):.2g}." in text
    assert "dropped by 0.82" in text and "the rig's limit of 651.111 MPa" in text
    assert "1e-06 is demonstrated" in text

    flow = nile.load().data.query("year > 1920")["volume"]
    assert f"Short in {(flow < 600).sum()} of the next 50 years" in text
    assert "Bounds below that share: none." in text

    logs = np.log(mine)
    index = (logs.mean() - np.log(0.015)) / logs.std()
    assert "11 lognormal strengths, a fixed load of 0.015" in text
    risk = number_after("failure probability", text)
    assert risk == pytest.approx(stats.norm.sf(index), rel=1e-5)
    bound = number_after("the risk is at most", text)
    assert bound == pytest.approx(exact_bound(index, 11, 0.9), rel=0.02)
    for stale in "5.5 standard", "530 MPa", "1.35:", "Up to 1898", "Fitted stress":
        assert stale not in text


def test_weak_rods_some_negative_stresses_and_censored_data_of_one_s_own():
    mine, flags = [410.0, 455, 470, 482, 490, 500, 500], [0, 0, 0, 0, 0, 1, 1]
    loads = [300.0, 340, 365, 395]
    text = run_edited(
        NAME,
        {
            "strength_sd = 520, 18": "strength_sd = 90, 10",
            "stress_sd = 350, 25": "stress_sd = 100, 80",
            "strength_mean + strength_sd * 5 / 9": "500",
            '"target", 1e-6': '"target", 0.001',
            "[0.1, 0.01, 1e-3, 1e-6]": "[0.05]",
        },
        replicates=20,
        my_strength=mine,
        my_strength_censored=flags,
        my_strength_family="normal",
        my_stress=loads,
        my_stress_family="normal",
    )
    assert "zero lies 0.1 standard deviations above" in text
    assert "at each of 30 failures" in text
    assert "stress (across) | Normal | Gumbel |" in text
    assert "0.001 is not demonstrated" in text and "Not even 1,000 of each" in text
    mean = 100 + stats.norm.isf(0.001) * np.hypot(10, 80)
    assert f"known normal laws: {mean:.1f} MPa" in text
    assert re.search(r"\| 0\.05 \| \d+ \| \d+ \| 59 \|", text)

    mu, sigma = stats.norm.fit(stats.CensoredData.right_censored(mine, flags))
    index = (mu - np.mean(loads)) / np.hypot(sigma, np.std(loads))
    assert "7 normal strengths (2 censored), 4 normal stresses" in text
    risk = number_after("failure probability", text)
    assert risk == pytest.approx(stats.norm.sf(index), rel=1e-3)
    assert "too few distinct failures to test" in text


def test_two_rods_under_a_load_far_above_them():
    text = run_edited(
        NAME,
        {
            '"few", 10': '"few", 2',
            "few_rods), 448": "few_rods), 628",
            '"level", 0.95': '"level", 0.8',
            "strength_sd = 520, 18": "strength_sd = 0.52, 0.018",
            "stress_sd = 350, 25": "stress_sd = 0.35, 0.025",
        },
        replicates=4,
    )
    # Here the exact bound on the index is above the estimate, which is -6.
    index = float(re.search(r"Exact bound: index (\S+),", text)[1])
    assert stats.nct.cdf(-6, 1, np.sqrt(2) * index) == pytest.approx(0.8, abs=1e-3)
    assert "Strengths: [0.4824 0.4908" in text and re.search(r"scale 0\.52\d\d ", text)


def test_three_rods_are_rated_at_high_confidence():
    edits = {
        "m, n = 30, 30": "m, n = 3, 4",
        '"level", 0.95': '"level", 0.99',
        "strength_mean + strength_sd * 5 / 9": "600",
    }
    text = run_edited(NAME, edits, replicates=4)
    k = stats.nct.ppf(0.99, 2, np.sqrt(3) * stats.norm.isf(1e-6)) / np.sqrt(3)
    for way in r"\(M18\)", "`basis_value`":
        row = re.search(rf"Normal, by {way} \| \S+ \| \S+ \| (\S+) \|", text)
        assert float(row[1]) == pytest.approx(520 - 18 * k, abs=0.06)
    assert "strength has only 3 failures" in text


def test_a_mild_target_with_wide_scatter_keeps_the_rods_positive():
    edits = {
        "strength_sd = 520, 18": "strength_sd = 520, 180",
        "stress_sd = 350, 25": "stress_sd = 100, 25",
        '"target", 1e-6': '"target", 0.3',
    }
    text = run_edited(NAME, edits, replicates=4)
    assert "Weibull and Gumbel fits: even at" in text


def test_strengths_alone_may_be_given_and_at_any_length():
    text = run_edited(NAME, replicates=4, my_strength=[1.2, 3.4, 0.7])
    assert "3 Weibull strengths, 8 Gumbel stresses" in text
    assert number_after("failure probability", text.replace(" 1 ", " 1.0 ")) > 0.999


def test_a_negative_deviation_is_refused_by_name():
    with pytest.raises(BookError, match="ValueError: strength_sd must be a positive"):
        run_edited(NAME, {"strength_sd = 520, 18": "strength_sd = 520, -18"})


def test_a_safety_factor_needs_a_positive_mean_stress():
    with pytest.raises(BookError, match="ValueError: stress_mean must be a positive"):
        run_edited(NAME, {"stress_sd = 350, 25": "stress_sd = 0, 25"})


def test_samples_typed_in_by_hand():
    seven = np.array([505.0, 512, 530, 541, 498, 522, 519])
    rods = np.arange(490, 546, 5)
    edits = {
        '520 + 18 * stats.zscore(np.arange(as_count("few", 10, least=2)))': f"np.array({seven.tolist()})",
        "strength_mean + strength_sd * stats.zscore(rng.normal(size=m), ddof=1)": str(
            rods.tolist()
        ),
    }
    text = run_edited("08_fitted_models", edits, replicates=10)
    t = 7**0.5 * (seven.mean() - 448) / seven.std(ddof=1)
    index = optimize.brentq(lambda b: stats.nct.sf(t, 6, 7**0.5 * b) - 0.05, 0, 5)
    assert f"Exact bound: index {index:.3f}, risk {stats.norm.sf(index):.3g}" in text
    index = (rods.mean() - 350) / np.hypot(rods.std(ddof=1), 25)
    assert f"By (M1): index {index:.2f}" in text and "and 12 rods, K" in text

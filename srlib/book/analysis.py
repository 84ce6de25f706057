"""Which estimates suit a reader's samples, and whether each model fits them."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import stats

import srlib

from ..curves import product_limit
from ..samples import Array, Flags, as_flags

REJECT_BELOW = 0.05
FEWEST_FAILURES = 8


@dataclass(frozen=True)
class Result:
    """One method's answer. A model has ``p_value`` if its fit could be checked."""

    method: str
    reliability: float
    bounds: tuple[float, float]
    interval: tuple[float, float]
    lower_bound: float
    is_model: bool = False
    p_value: float | None = None
    objection: str = ""

    @property
    def flagged(self) -> bool:
        rejected = self.p_value is not None and self.p_value < REJECT_BELOW
        return rejected or bool(self.objection)


@dataclass(frozen=True)
class Analysis:
    """The results, the recommended one first, and why other methods were left out."""

    results: list[Result]
    left_out: dict[str, str]


def analyse(
    samples: Mapping[str, Any], *, paired: bool = False, confidence_level: float = 0.95
) -> Analysis:
    """Apply every method that suits the samples that ``read_samples`` returned.

    Examples
    --------
    >>> found = analyse({"strength": [3, 5, 6, 7], "stress": [-1, 2, 4]})
    >>> [result.method for result in found.results], list(found.left_out)
    (['Mann–Whitney'], ['Exponential model', 'Power-function model'])
    """
    x, y = (np.asarray(samples[name], dtype=float) for name in ("strength", "stress"))
    x_censored = as_flags("strength_censored", samples.get("strength_censored"), x)
    y_censored = as_flags("stress_censored", samples.get("stress_censored"), y)
    complete = not (x_censored.any() or y_censored.any())
    found = Analysis([], {})

    def add(method: str, *ends: srlib.Estimate, **fit: Any) -> None:
        worst, best = ends[0], ends[-1]
        one_sided = worst.confidence_interval(confidence_level, alternative="greater")
        low, high = (e.confidence_interval(confidence_level) for e in (worst, best))
        bounds = float(worst.bounds.low), float(best.bounds.high)
        interval = float(low.low), float(high.high)
        numbers = float(worst.reliability), bounds, interval, float(one_sided.low)
        found.results.append(Result(method, *numbers, **fit))

    def add_model(
        method: str,
        fit: Callable[[], srlib.Estimate],
        exponentials: Callable[[], list[tuple[Array, Any]]],
    ) -> None:
        try:
            with warnings.catch_warnings(record=True, action="always") as caught:
                estimate = fit()
        except ValueError as error:
            found.left_out[method] = str(error)
            return
        checks = [exponential_p_value(*sample) for sample in exponentials()]
        done = [p for p in checks if p is not None]
        p_value = min(1.0, len(done) * min(done)) if done else None
        if len(done) < len(checks) and (p_value or 0) >= REJECT_BELOW:
            p_value = None  # Passing only some of the checks is not a pass.
        low, high = found.results[0].interval
        objection = ""
        if any(w.category is srlib.UnequalLimitsWarning for w in caught or ()):
            objection = "the samples do not share an upper limit"
        elif not low <= estimate.reliability <= high:
            objection = "its estimate is outside the model-free interval"
        add(method, estimate, is_model=True, p_value=p_value, objection=objection)

    if paired:
        won = ~y_censored & ((x > y) | (x == y) & x_censored)
        lost = ~x_censored & (x <= y)
        ends = (
            srlib.paired_binomial(strength=1.0 * wins, stress=np.zeros(len(x)))
            for wins in (won, ~lost)
        )
        add("Paired binomial", *ends)
        first_hidden = ~(~x_censored & (x <= y) | ~y_censored & (y <= x))
        add_model(
            "Marshall–Olkin model",
            lambda: srlib.fit_marshall_olkin(
                x, y, x_censored=x_censored, y_censored=y_censored
            ).stress_strength(strength="x"),
            lambda: [
                (x, x_censored),
                (y, y_censored),
                (np.minimum(x, y), first_hidden),
            ],
        )
    elif complete:
        add("Mann–Whitney", srlib.mann_whitney(strength=x, stress=y))
        add_model(
            "Exponential model",
            lambda: srlib.gamma_mle(strength=x, stress=y),
            lambda: [(x, None), (y, None)],
        )
        add_model(
            "Power-function model",
            lambda: srlib.power_mle(strength=x, stress=y),
            lambda: [(np.log(v.max()) - np.log(np.sort(v)[:-1]), None) for v in (x, y)],
        )
    else:
        with warnings.catch_warnings(
            action="ignore", category=srlib.UndecidedPairsWarning
        ):
            add("Kaplan–Meier", srlib.kaplan_meier(**samples))
            add("Nelson–Aalen", srlib.nelson_aalen(**samples))
        for method in "Exponential model", "Power-function model":
            found.left_out[method] = "its estimator needs samples with no censoring"
    return found


def exponential_p_value(values: Array, censored: Flags | None = None) -> float | None:
    """Test a sample for a constant hazard; None if it has too few failures.

    Under a constant hazard, the total time on test at each failure but the last, as
    a share of that at the last, behaves like a uniform sample.

    Examples
    --------
    >>> exponential_p_value(np.linspace(100, 101, 20)) < 0.001
    True
    """
    curve = product_limit(values, as_flags("censored", censored, values))
    gaps = np.diff(curve.values, prepend=0) / (curve.values[-1] or 1)
    on_test = np.cumsum(gaps * np.arange(curve.size, 0, -1))[curve.failed]
    if len(on_test) < FEWEST_FAILURES:
        return None
    return float(stats.kstest(on_test[:-1] / (on_test[-1] or 1), "uniform").pvalue)

"""The four families fitted to each sample, and their pairings."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import product

import numpy as np

from srlib.estimate import Estimate
from srlib.parametric import (
    FAMILIES,
    FittedSample,
    ParametricFit,
    fit_sample,
    parametric_mle,
)

from .data import Data, Sample
from .goodness_of_fit import (
    FEWEST_DISTINCT,
    REJECT_BELOW,
    family_p_value,
    tail_is_too_long,
)
from .results import Result

_TOO_FEW = "there are fewer than {} distinct uncensored values"


@dataclass(frozen=True, eq=False)
class FamilyFit:
    """One family and one sample. ``problem`` says why there is no fit, or no test."""

    family: str
    fit: FittedSample | None = field(default=None, repr=False)
    p_value: float | None = None
    problem: str = ""
    tail_too_long: bool = False

    @property
    def counts(self) -> bool:
        """Whether the fitted bound allows for this family, rejected or not.

        One weak unit can make a test reject the gloomiest family, and so can chance.
        """
        return self.fit is not None and not self.tail_too_long

    @property
    def title(self) -> str:
        return FAMILIES[self.family].title

    @property
    def passed(self) -> bool:
        return self.p_value is not None and self.p_value >= REJECT_BELOW

    @property
    def rejected(self) -> bool:
        return self.p_value is not None and not self.passed


def fit_families(sample: Sample) -> list[FamilyFit]:
    """Fit every family to a sample, and test each fit."""
    return [fit_family(sample, family) for family in FAMILIES]


def pairings(
    data: Data, fits: dict[str, list[FamilyFit]], free: Result
) -> tuple[list[Result], dict[str, str]]:
    """Estimate R from each pairing of families that count; say which give no bound.

    Pairs get none, as separate laws say nothing of which strength meets which stress.
    """
    results, no_bound = [], {}
    kept = [[each for each in tried if each.counts] for tried in fits.values()]
    if data.fixed and data.stress.values[0] <= 0:  # A log family puts no risk there.
        kept[0] = [c for c in kept[0] if not FAMILIES[c.family].logarithmic]
    for chosen in () if data.paired else product(*kept):
        name = ", ".join(f"{c.title} {r}" for c, r in zip(chosen, fits, strict=True))
        name = name[0].upper() + name[1:] + ", batches pooled" * data.batched
        refit = partial(_estimate, [each.family for each in chosen])
        try:
            results.append(model_result(name, refit, chosen, data, free))
        except ValueError as error:
            no_bound[name] = str(error)
    return results, no_bound


def unseen_share(fit: ParametricFit, data: Data) -> float:
    """The share of a fitted risk that comes from values beyond those recorded.

    Those are strengths below the first failure or above the largest value, and
    stresses above the largest.
    """
    weakest, strongest = data.strength.failures[0], data.strength.curve.values[-1]
    heaviest = data.stress.curve.values[-1]
    if heaviest <= weakest or fit.failure_probability == 0:
        return 1.0
    x, y = fit._laws  # Loading SciPy's laws would double the time of a small report.
    loads, weight = np.array([heaviest]), 1.0
    if isinstance(y, FittedSample):  # The midpoint rule, in its own probability.
        start, end = np.exp(y.family.law.above(y.standardised([heaviest, weakest]))[0])
        weight, middles = end - start, (np.arange(2000) + 0.5) / 2000
        with np.errstate(divide="ignore"):
            residuals = y.family.law.exceeded(-np.log(start + weight * middles))
        loads = y.family.restore(y.location + y.scale * residuals)
    ends = x.standardised(np.r_[weakest, np.minimum(loads, strongest)])
    below = np.exp(x.family.law.below(ends)[0])
    broken = below[1:] - below[0]
    return float(np.clip(1 - weight * broken.mean() / fit.failure_probability, 0, 1))


def fit_family(sample: Sample, family: str) -> FamilyFit:
    lowest = min(sample.failures.min(initial=1), np.nextafter(sample.values.min(), 1))
    if FAMILIES[family].logarithmic and lowest <= 0:  # Zero is allowed if censored.
        return FamilyFit(family, problem="some values are not positive")
    distinct = np.count_nonzero(np.diff(sample.failures, prepend=-np.inf))
    if distinct < 2:
        return FamilyFit(family, problem=_TOO_FEW.format(2))
    fit = None
    try:
        fit = fit_sample(sample.values, family, sample.censored, name="the sample")
        p_value = family_p_value(sample.values, family, sample.censored)
    except ValueError as error:
        return FamilyFit(family, fit, problem=str(error))
    few = _TOO_FEW.format(FEWEST_DISTINCT) if p_value is None else ""
    too_long = tail_is_too_long(fit, lower=sample.role == "strength")
    return FamilyFit(family, fit, p_value, few, too_long)


def model_result(
    name: str,
    refit: Callable[[Data], Estimate],
    tests: Sequence[FamilyFit],
    data: Data,
    free: Result,
) -> Result:
    """Fit a model, whose test of fit is the worst of its samples' tests."""
    estimate, p_values = refit(data), [t.p_value for t in tests if t.p_value]
    result = Result(
        name,
        estimate,
        estimate,
        free.confidence_level,
        is_model=True,
        p_value=min(p_values) if len(p_values) == len(tests) else None,
        refit=refit,
    )
    if len(p_values) == len(tests) == 2:
        worst = data.samples[p_values.index(min(p_values))]
        result = replace(result, worst_sample=worst.plural)
    # A model that is too gloomy stays in, since it can only make the answer safer.
    if result.risk_bound < free.risk_interval[0]:
        return replace(result, objection="the data show more failures than it allows")
    return result


def _estimate(families: list[str], data: Data) -> ParametricFit:
    return parametric_mle(
        **data.lowered.arguments,
        strength_family=families[0],
        stress_family=None if data.fixed else families[1],
    )

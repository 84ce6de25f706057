"""The verdict on a target, and what it would take, in words."""

import math
from decimal import Decimal

from .blocks import Paragraph
from .data import Data
from .findings import Findings
from .rounding import SMALL, about, chance, percent
from .target import MOST_PROJECTED, Target


def verdict(found: Findings, target: Target, unsettled: str = "") -> Paragraph:
    """The verdict's own sentence ends with ``unsettled``, if a warning is."""
    aim = f"The target, R\xa0≥\xa0{Decimal(repr(target.reliability)):f},"
    risk = f"{target.risk:.12g}" if target.risk >= SMALL else chance(target.risk)
    allows = f"It allows a chance of failure of {risk}."
    if target.reliability < 0.5:
        meant = 1 - Decimal(repr(target.reliability))
        allows += f" Check the target: if it is a chance of failure, write {meant:f}."
    model, level = found.least_favourable, percent(found.confidence_level)
    if target.verdict == "missed":
        lead = "is not met"
        text = f"With {level} confidence, and with no model, the chance is higher."
    elif target.verdict == "only with a model":
        lead = "is demonstrated only if one of the models considered is right"
        text = "The fitted bound is within that. The model-free bound is not."
    elif target.verdict == "not demonstrated":
        lead = "is not demonstrated"
        above = "The model-free bound is above that"
        if model:
            above = "The model-free bound and the fitted bound are both above that"
        text = f"{above}, but the data alone do not show that the target is missed."
    else:
        lead = f"is demonstrated at {level} confidence, with no model"
        if found.strict.risk_bound > target.risk:
            lead += ", but only if a tie counts as half a failure"
        text = "The model-free bound is within that."
        if model and model.risk_bound > target.risk:
            text += " The fitted bound is not."
    return Paragraph(f"{allows} {text}", f"{aim} {lead}{unsettled}.")


def what_it_would_take(found: Findings, target: Target) -> list[Paragraph]:
    """The ways to demonstrate a target that the data alone do not."""
    if target.verdict == "demonstrated":
        return []
    ways = [Paragraph(_more_tests(found, target), "More tests, with no model.")]
    if found.least_favourable and target.verdict == "not demonstrated":
        text = _more_tests_for_models(found.data, target)
        ways.append(Paragraph(text, "More tests, with the fitted models."))
    lower = []
    if target.load_percent:
        stress = _lowered(found.data, target.load_percent)
        lower.append(f"With {stress}, these data would demonstrate it with no model.")
    if target.model_load_percent:
        stress = _lowered(found.data, target.model_load_percent)
        lower.append(
            f"With {stress}, they would if any of the models considered is right."
            if lower
            else f"With {stress}, these data would demonstrate it if any of the models "
            "that fit is right."
        )
    if lower:
        ways.append(Paragraph(" ".join(lower), "Less stress."))
    return ways


def _more_tests(found: Findings, target: Target) -> str:
    data, (low, high) = found.data, found.model_free.risks
    fewest = f"at least {_sizes(data, target.clear_run)}, with no failure"
    if data.independent:
        fewest = (
            f"at least {_sizes(data, target.clear_run)}, with every strength above "
            "every stress"
        )
    if high == 0:
        uncensored = ""
        if not (data.complete or data.paired):
            uncensored = " Units that are censored early may not count."
        return f"It would take {fewest}.{uncensored}"
    if target.size:
        return (
            f"It would take about {_sizes(data, about(target.size))} in all, if the "
            "results go on as they are."
        )
    if high < target.risk:
        return (
            "The estimate is so near the target that even samples of "
            f"{max(MOST_PROJECTED // 2, min(map(len, data.samples))):,} would not do."
        )
    if low < target.risk and data.step:
        return (
            "The steps leave too many pairs undecided, so more of the same may never "
            "do it. Use smaller steps, or let one fall on the service load."
        )
    if low < target.risk:
        return (
            "Censoring leaves too many pairs undecided, so more of the same may never "
            "do it. Take the tests further before stopping them."
        )
    return (
        "More of the same cannot be expected to do it, as the estimate itself does not "
        f"beat the target. A stronger design would need {fewest}."
    )


def _more_tests_for_models(data: Data, target: Target) -> str:
    factor = target.model_factor
    if factor is None:
        return (
            "More of the same cannot be expected to do it, as a model's estimate "
            "of the risk is not clearly below what the target allows."
        )
    more = f"{math.ceil(10 * (factor - 1))}0% more values"
    if factor > 1.9:
        more = f"{about(factor):,} times as many values"
    if data.strength.batch is not None:
        more = f"{about(factor * data.strength.trials):,} batches like these in all"
        more += "" if data.fixed else ", with the stresses increased in proportion"
    return (
        f"It would take roughly {more}, if the same models still fit and their "
        "estimates hold."
    )


def _sizes(data: Data, size: int) -> str:
    if data.batched:
        first, *other = (
            s.plural if s.batch is None else f"batches of {s.plural}"
            for s in data.samples
        )
        if data.independent:
            return f"{size:,} {first} and as many {other[0]}"
        return f"{size:,} batches"
    if data.independent:
        return f"{size:,} strengths and as many stresses"
    return f"{size:,} {'pairs' if data.paired else 'units'}"


def _lowered(data: Data, percent: int) -> str:
    if data.fixed:
        load = data.stress.values[0] * percent / 100
        return f"the load lowered by {100 - percent}%, to {load:.10g}"
    return f"every stress lowered by {100 - percent}%"

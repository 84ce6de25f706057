"""The sections that support the conclusion: the picture, estimates and fits."""

import numpy as np

from srlib.parametric import FittedSample

from . import plots
from .blocks import Block, Heading, Paragraph, Pictures, Points, Table
from .data import Sample
from .families import FamilyFit
from .findings import Findings
from .goodness_of_fit import REJECT_BELOW
from .results import Result
from .rounding import UP, chance, estimated, listed, p_value, percent, plain, span


def picture(found: Findings, unit: str) -> list[Block]:
    data = found.data
    text = "Each curve gives the share of its sample that lies above a value."
    if not data.complete:
        text += " A + marks a censored value, which is a minimum."
    text += " The further the strengths lie to the right, the safer the design."
    if data.paired:
        text += " The curves do not show which strength met which stress."
    drawn = Pictures([plots.survival_curves(data, unit)])
    return [Heading("The picture"), Paragraph(text), drawn]


def estimates(found: Findings) -> list[Block]:
    level = percent(found.confidence_level)
    rows = [_row(found.model_free, "no model; recommended")]
    rows += [_row(result, "no model") for result in found.second_opinions]
    if found.least_favourable:
        rows.append(_row(found.least_favourable, "least favourable model"))
    blocks: list[Block] = [
        Heading("The estimates"),
        Paragraph(
            "Each figure is a chance of failure, 1 − R. The bound limits it from above "
            "only, and the interval on both sides. Limits are rounded outwards."
        ),
        Table(["Method", f"{level} bound", "Estimate", f"{level} interval"], rows),
    ]
    others = [m for m in found.models if m is not found.least_favourable]
    if others:
        rows = [
            [m.method, chance(m.risk_bound, UP), chance(m.risks[0])] for m in others
        ]
        header = ["Other models allowed for", f"{level} bound", "Estimate"]
        blocks.append(Table(header, rows))
    if unused := _models_not_used(found):
        blocks.append(Points(unused))
    return blocks


def fits(found: Findings, unit: str) -> list[Block]:
    blocks: list[Block] = []
    for sample in found.data.lowered.samples:
        tried = found.fits[sample.role]
        blocks.append(Heading(f"Which families fit the {sample.plural}"))
        drawn = [
            plots.probability_plot(sample, each, each.fit, standing(each), unit)
            for each in tried
            if each.fit
        ]
        if drawn and len(blocks) == 1:
            blocks.append(Paragraph(_HOW_TO_READ))
        if sample.batch is not None:
            text = "These fits pool the batches, whose differences can spoil them."
            blocks.append(Paragraph(text))
        blocks.append(Points(_family_lines(sample, tried)))
        blocks += [Pictures(drawn)] if drawn else []
    return blocks


_PARAMETERS = {
    "normal": ("mean", "SD"),
    "lognormal": ("median", "SD of the logarithm"),
    "gumbel": ("mode", "scale"),
}
_HOW_TO_READ = (
    "If a family is right, its points follow the line. Look hardest at the smallest "
    "strengths and the largest stresses. The test of fit is Anderson and Darling's, "
    f"allowing for censoring and rounding. A family is rejected if p < {REJECT_BELOW}. "
    "Passing does not show that it is right. If some family passes, a rejected one "
    "still counts towards the fitted bound, unless its tail is plainly longer than the "
    "data's."
)


def _row(result: Result, role: str) -> list[str]:
    try:
        interval = span(*result.risk_interval)
    except ValueError:  # A fitted model's search can fail at one level alone.
        interval = "not found"
    bound, estimate = chance(result.risk_bound, UP), estimated(*result.risks)
    return [f"{result.method} ({role})", bound, estimate, interval]


def _models_not_used(found: Findings) -> list[Paragraph]:
    """One line for each reason, naming the models that it excludes."""
    reasons = {name: f"not fitted ({why})" for name, why in found.left_out.items()}
    reasons |= {name: f"no bound ({why})" for name, why in found.no_bound.items()}
    for model in found.random_effects + found.pairings + found.papers:
        if model in found.models:
            continue
        if model.p_value is not None and model.rejected:
            which = model.worst_sample and f" for the {model.worst_sample}"
            reasons[model.method] = f"rejected{which}, {p_value(model.p_value)}"
        elif model.objection:
            reasons[model.method] = f"not used, as {model.objection}"
        elif not model.fits:
            reasons[model.method] = "not used, as there are too few values to test it"
    return [
        Paragraph(f"{why}.", "; ".join(n for n in reasons if reasons[n] == why) + ":")
        for why in dict.fromkeys(reasons.values())
    ]


def _family_lines(sample: Sample, tried: list[FamilyFit]) -> list[Paragraph]:
    lines = [
        Paragraph(f"{standing(each)}; {_parameters(each.family, each.fit)}.", name)
        for each in tried
        if each.fit and each.passed and each.counts
        for name in [each.title.capitalize() + ":"]
    ]
    groups: dict[str, list[str]] = {}
    for each in tried:
        if each.tail_too_long:
            beyond = "weaker units" if sample.role == "strength" else "larger stresses"
            why = f"set aside, as it predicts {beyond} than were seen"
            groups.setdefault(why, []).append(each.title)
        elif each.rejected:
            groups.setdefault("rejected by the test of fit", []).append(each.title)
        elif not each.passed:
            why = f"not {'tested' if each.fit else 'fitted'}, as {each.problem}"
            groups.setdefault(why, []).append(each.title)
    for why, titles in groups.items():
        names = listed(titles)
        lines.append(Paragraph(f"{why}.", f"{names[0].upper()}{names[1:]}:"))
    if len(sample) >= 1000 and not any(each.passed for each in tried):
        note = "With so many values, the test notices even a slight departure."
        lines += [Paragraph(note)] if any(each.rejected for each in tried) else []
    return lines


def standing(tried: FamilyFit) -> str:
    if tried.p_value is None:
        return "not tested"
    return f"{'fits' if tried.passed else 'rejected'}, {p_value(tried.p_value)}"


def _parameters(family: str, fit: FittedSample) -> str:
    location, scale = float(fit.location), float(fit.scale)
    # Enough digits to place the law to a hundredth of its own width, or better.
    size = 1 if fit.family.logarithmic else max(abs(location), scale)
    digits = max(4, int(np.log10(size / scale)) + 3)
    centre = plain(float(fit.family.restore(np.array(location))), digits)
    if family == "weibull":
        return f"shape {plain(1 / scale, 3)}, scale {centre}"
    first, second = _PARAMETERS[family]
    return f"{first} {centre}, {second} {plain(scale, 3)}"

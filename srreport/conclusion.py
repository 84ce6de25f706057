"""The conclusion, in words that can be quoted."""

from srlib.parametric import ParametricFit

from .batches import why_no_model
from .blocks import Paragraph
from .families import unseen_share
from .findings import Findings
from .results import Result
from .rounding import (
    DOWN,
    SMALL,
    UP,
    at_most,
    chance,
    counted,
    estimated,
    listed,
    percent,
    portion,
    reliability,
)

_NEARLY_ALL = 0.999  # A higher bound on the risk is rounded up to 1.


def conclusion(found: Findings, unsettled: str = "") -> list[Paragraph]:
    """The model-free bound, ending with ``unsettled``; then what the models add."""
    said = [without_a_model(found, unsettled), with_the_models(found)]
    if found.least_favourable and (tails := on_the_tails(found)):
        said.append(tails)
    return said


def without_a_model(found: Findings, unsettled: str) -> Paragraph:
    free, level = found.model_free, percent(found.confidence_level)
    sentences = []
    if free.risk_bound > _NEARLY_ALL:
        lead = f"At {level} confidence, the data cannot rule out that every unit fails"
    else:
        bound = at_most(free.risk_bound)
        lead = f"With {level} confidence, the chance of failure is at most {bound}"
    if SMALL <= free.risk_bound <= _NEARLY_ALL:
        least = reliability(free.risk_bound, DOWN)
        sentences.append(f"So the reliability R is at least {least}.")
    sentences += ["This assumes no shape for the distributions.", _estimate(found)]
    if found.data.batched:
        sentences.append(
            "Units of one batch may be alike, so the data count as only "
            f"{counted(found.data.trials, 'independent trial')}."
        )
    return Paragraph(" ".join(sentences), f"{lead}{unsettled}.")


def with_the_models(found: Findings) -> Paragraph:
    model, free = found.least_favourable, found.model_free
    if model is None:
        return Paragraph(_why_none(found), "Fitted models add nothing here.")
    claim = (
        "If any of the models considered is right, the chance of failure is at most "
        f"{at_most(model.risk_bound)}."
    )
    source = f"the least favourable of {len(found.models)} models"
    if len(found.models) == 1:
        source = "the only model that fits"
    source = f"That is the {percent(found.confidence_level)} bound from {source}"
    source += f" ({name_of(model)})."
    if found.data.batched and model in found.pairings:
        source += " Models that pool the batches count too."
    elif model.rejected:
        source += (
            " The test of fit rejects that model, but one stray value or chance can "
            "cause a rejection, so it still counts."
        )
    if model.fits and model.risks[0] > free.risk_bound:
        return Paragraph(
            f"{claim} {source} Even its estimate, {chance(model.risks[0])}, is above "
            "the model-free bound. That bound does not depend on any model, but the "
            "larger figure is the cautious one to quote.",
            "A fitted model disagrees, and is less favourable.",
        )
    if model.risk_bound >= min(free.risk_bound, _NEARLY_ALL):
        return Paragraph(
            f"{claim} {source} The model-free bound stands.",
            "Fitted models do not improve on this.",
        )
    if model.risk_bound < free.risks[0]:
        source += (
            " Take care: it is below the share of failures in the data themselves, "
            f"{chance(free.risks[0])}."
        )
    return Paragraph(source, claim)


def on_the_tails(found: Findings) -> Paragraph | None:
    """Say how far the fitted bound rests on values that nobody has seen."""
    data = found.data.lowered
    weakest, heaviest = data.strength.failures[0], data.stress.values.max()
    unchecked = "No test of fit can check a model there."
    if weakest >= heaviest and not data.stress.censored.any():
        stress = "the load is" if data.fixed else "the largest stress was"
        did = "survived" if found.data.step else "failed at"
        return Paragraph(
            f"The weakest unit {did} {weakest:.8g}, and {stress} {heaviest:.8g}. "
            + unchecked,
            "The fitted bound rests entirely on tails that the data never reached.",
        )
    fits = [m for m in found.models if isinstance(m.worst, ParametricFit)]
    if not fits:
        return None
    fit = fits[0].worst
    assert isinstance(fit, ParametricFit)
    share = unseen_share(fit, data)
    which = "that model" if fits[0] is found.least_favourable else name_of(fits[0])
    text = (
        f"Of the risk estimated by {which}, {portion(share)} comes from strengths or "
        "stresses beyond those recorded."
    )
    if share < 0.5:
        return Paragraph(text)
    lead = "The fitted bound rests mainly on tails that the data never reached."
    return Paragraph(f"{text} {unchecked}", lead)


def cautions(found: Findings) -> list[Paragraph]:
    """What the conclusion assumes, and what should make its reader look again."""
    data, free = found.data, found.model_free
    said = []
    if free.bounds[1] < 0.5 and data.ties < data.pairs / 2:
        check = "that the two samples are not swapped"
        if data.fixed:
            check = "that the load is in the strengths' unit"
        said.append(Paragraph(f"Check {check}.", "The stress usually wins."))
    if data.lowered.ties:
        said.append(_on_ties(found))
    effects = found.random_effects
    if found.least_favourable and effects and not any(model.fits for model in effects):
        said.append(
            Paragraph(
                "The models that allow for batches take the scatter to be normal or "
                "lognormal, and neither has passed its test of fit.",
                "Treat the fitted bound as approximate.",
            )
        )
    if reasons := _beyond_the_checks(found):
        said.append(
            Paragraph(
                f"It has not been checked for a sample with {listed(reasons, 'or')}.",
                "Treat the confidence level as approximate.",
            )
        )
    if found.least_favourable and min(len(s.failures) for s in data.samples) < 10:
        said.append(
            Paragraph(
                "With fewer than ten uncensored values, a test of fit lets most wrong "
                "models pass."
            )
        )
    assumed = "The units are assumed to be independent, and typical of service."
    if data.batched:
        assumed = (
            "The batches are assumed to be independent, and typical of service. R is "
            "that of a unit from a new batch."
        )
    if data.step:
        assumed += (
            f" A unit that broke is assumed to have survived a load {data.step:.10g} "
            "lower, even at the lowest step, and both bounds take that as its strength."
        )
    else:
        assumed += " A unit that broke is assumed to have broken at the value recorded."
    if data.fixed:
        assumed += " The load is taken as exact, and as never exceeded."
    if not data.complete:
        assumed += " Censoring is assumed to be unrelated to the values that it hid."
    return [*said, Paragraph(assumed)]


def name_of(model: Result) -> str:
    """A model's name inside a sentence."""
    name = model.method
    proper = name.startswith(("Weibull", "Gumbel", "Marshall"))
    return name if proper else name[0].lower() + name[1:]


def _estimate(found: Findings) -> str:
    data, (low, high) = found.data, found.model_free.risks
    if high == 0:
        seen = "Every strength exceeded every stress"
        if not data.complete:
            seen = "No strength failed within the range of the stresses"
        if not data.independent:
            load = "the load" if data.fixed else "its own stress"
            seen = f"No unit was seen to fail at or below {load}"
        return (
            f"{seen}, so R is estimated at 1, and the bound reflects only how many "
            "were tested."
        )
    risk = estimated(low, high)
    if chance(low) != chance(high):
        cause = "The steps hide" if data.step else "Censoring hides"
        return (
            f"{cause} which is larger in some pairs, so the estimate is a "
            f"range: {risk} for the chance of failure, and {reliability(high)} to "
            f"{reliability(low)} for R. The bound allows for all of it."
        )
    if high < SMALL:
        return f"The chance of failure is estimated at {risk}."
    return (
        f"R is estimated at {reliability(high)}, and the chance of failure at {risk}."
    )


def _why_none(found: Findings) -> str:
    if found.no_bound:
        return (
            f"No bound could be found for {'; '.join(found.no_bound)}. So the least "
            "favourable of the models that fit is not known."
        )
    if found.data.batched:
        why = why_no_model(found.data) or (
            "No random-effects model, normal or lognormal, fits these data."
        )
        return f"{why} Pooling the batches would claim too much."
    if found.data.paired:
        return (
            "No model for pairs passed its test of fit. A family fitted to each sample "
            "cannot say which strength meets which stress."
        )
    reasons = []
    for sample in found.data.samples:
        fits = found.fits[sample.role]
        if any(fit.passed and fit.counts for fit in fits):
            continue
        if any(fit.p_value for fit in fits):
            reasons.append(f"None of the four families fits the {sample.plural}.")
        else:
            cannot = "tested against" if fits[0].fit else "fitted to"
            reasons.append(
                f"No family can be {cannot} the {sample.plural}, as {fits[0].problem}."
            )
    if reasons:
        return " ".join(reasons)
    if not found.pairings:
        return "The families that fit allow no strength as low as the load."
    return "Each model that passes its test allows fewer failures than the data show."


def _on_ties(found: Findings) -> Paragraph:
    data = found.data
    if data.fixed:
        tied = counted(data.ties, "strength equals", "strengths equal")
        return Paragraph(f"{tied} the load exactly. Such a tie counts as a failure.")
    text = (
        f"Strength and stress are exactly equal in {data.ties:,} of "
        f"{counted(data.pairs, 'pair')}. Such a tie counts as "
    )
    if data.paired:
        text += "a failure."
    else:
        text += (
            "half a failure. If it counts as a whole one, the model-free bound is "
            f"{chance(found.strict.risk_bound, UP)}."
        )
    lost = found.strict.risks[1] * data.pairs
    if data.ties < lost / 2:
        return Paragraph(text)
    lead = "The result depends on how ties are counted."
    return Paragraph(f"{text} Record more digits if you can.", lead)


def _beyond_the_checks(found: Findings) -> list[str]:
    """The limits of the simulations that support the bounds, where they are passed."""
    data = found.data
    load = data.stress.values[0]
    early = (data.strength.censored & (data.strength.values < load)).any()
    exact = data.paired or data.batched or (data.fixed and not early)
    if exact and (data.paired or not found.least_favourable):
        return []
    reasons = []
    if min(map(len, data.samples)) < 10:
        reasons.append("fewer than ten values")
    if max(sample.censored.mean() for sample in data.samples) > 1 / 3:
        reasons.append("more than a third censored")
    if max(map(len, data.samples)) > 100 * min(map(len, data.samples)):
        reasons.append("over 100 times as many values as the other")
    return reasons

"""Signs that the values are not independent, or not exactly measured."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import special

from srlib.samples import Array

from .batches import whitened
from .data import Data, Sample
from .findings import Findings
from .results import risk_bound
from .rounding import counted, listed
from .shell import quoted
from .target import allowed_risk, verdict_on, without_a_model

# How often each test may warn of independent values: 4% in all, for two samples.
_GROUPS, _NEIGHBOURS, _STRETCHES = 0.01, 0.01, 0.005
_SORTED = 0.2  # Values are in order if no more than this share of steps go against it.
_FEW_LEVELS = 2 / 3  # Distinct values, as a share of the failures.
_MATERIAL = 1.25  # With no target, a bound that grows by this factor has changed.


def data_doubts(
    found: Findings,
    target: float | None,
    groupings: Mapping[str, Any],
    in_order: bool = True,
) -> list[str]:
    """Warn of batches that were not named, of steps, and of serial dependence.

    ``groupings`` has the labels in each unused column. ``in_order`` is False if the
    order of the values is not that of the tests.
    """
    data = found.data
    doubts = _unnamed_batches(found, target, groupings)
    if data.paired and any(_is_sorted(sample.values) for sample in data.samples):
        in_order = False
    # Batches that lie in runs of rows are serial dependence too, and are named once.
    samples = data.samples[len(doubts) :] if in_order else []
    doubts += _unstated_step(found, target)
    return doubts + [_serial(sample) for sample in samples if is_serial(sample)]


def is_serial(sample: Sample) -> bool:
    """Whether the uncensored values resemble their neighbours, or drift.

    The tests are on ranks: the lag-one correlation, and a comparison of √n stretches.
    """
    seen = ~sample.censored
    n = int(seen.sum())
    if n < 10 or _is_sorted(sample.values[seen]):
        return False
    ranks = _centred_ranks(_apart_from_batches(sample)[seen])
    if not ranks.any():
        return False
    lag_one = ranks[1:] @ ranks[:-1] / (ranks @ ranks)
    stretches = np.arange(n) * int(np.sqrt(n)) // n
    alike = special.ndtr(-(lag_one + 1 / n) * np.sqrt(n)) < _NEIGHBOURS
    return bool(alike or _p_of_groups(ranks, stretches) < _STRETCHES)


def apparent_step(sample: Sample) -> float | None:
    """The usual gap between values, if the failures sit on a few levels."""
    failures = sample.failures
    if len(failures) < 5 or len(np.unique(failures)) > _FEW_LEVELS * len(failures):
        return None
    gaps = np.diff(np.unique(sample.values))
    return float(np.quantile(gaps, 0.5, method="lower")) if gaps.size else np.inf


def _unnamed_batches(
    found: Findings, target: float | None, groupings: Mapping[str, Any]
) -> list[str]:
    data, named = found.data, found.data.strength.batch
    columns = {}
    for heading, labels in groupings.items():
        names, codes = np.unique(labels, return_inverse=True)
        mostly_blank = np.mean(np.asarray(labels) == "") > 0.5
        if len(codes) != len(data.strength) or mostly_blank:
            continue
        finer = named is not None and len(names) == len(
            np.unique(codes * data.strength.trials + named)
        )
        if 2 <= len(names) <= len(codes) / 2 and not finer:
            columns[heading] = codes
    if not columns:
        return []
    ranks, reasons = _centred_ranks(_apart_from_batches(data.strength)), {}
    for heading, codes in columns.items():
        groups = f"column {heading!r} puts the strengths in {codes.max() + 1:,} groups"
        grouped = replace(data, strength=replace(data.strength, batch=codes))
        if _p_of_groups(ranks, codes) < _GROUPS / len(columns):
            reasons[heading] = f"{groups} that differ"
        elif target is not None and _overturns(found, grouped, target):
            reasons[heading] = f"{groups}, and as batches they would change the verdict"
    if not reasons:
        return []
    said = "; ".join(reasons.values())
    words = [("=" if h.startswith("-") else " ") + quoted(h) for h in reasons]
    batch, ignore = (
        [flag + word for word in words] for flag in ("--batch", "--ignore")
    )
    return [
        f"The unused {said}. Units of one batch are not independent, and the bounds "
        f"then claim too much. If these are batches, give {listed(batch, 'or')}. If "
        "they are test conditions, analyse each apart. If they cannot affect the "
        f"strength, give {' '.join(ignore)}."
    ]


def _unstated_step(found: Findings, target: float | None) -> list[str]:
    data = found.data
    step = apparent_step(data.strength)
    if step is None or step <= 1.5 * (data.step or 0):
        return []
    span = np.ptp(np.r_[data.strength.values, data.stress.values])
    stepped = replace(data, step=step if step < np.inf else 2 * float(span) + 1)
    if target is None:
        bound = Findings(stepped, found.confidence_level).model_free.risk_bound
        if bound < _MATERIAL * found.model_free.risk_bound:
            return []
    elif not _overturns(found, stepped, target):
        return []
    levels = counted(len(np.unique(data.strength.failures)), "level")
    size = f"{step:.6g}" if step < np.inf else "SIZE"
    apart = f", about {size} apart" * (step < np.inf)
    return [
        f"The {len(data.strength.failures):,} strengths that were measured sit on only "
        f"{levels}{apart}. If the load was raised in steps, a unit that broke at one "
        "step is known only to have survived the one before, and that would change the "
        f"{'bound' if target is None else 'verdict'}. Give --step {size}, or "
        f"step={size} in Python. It allows for coarse rounding too."
    ]


def _overturns(found: Findings, other: Data, target: float) -> bool:
    """Whether the verdict would fall if the data were read in this other way."""
    verdict, risk = verdict_on(found, target), allowed_risk(target)
    again = Findings(other, found.confidence_level)
    if verdict != "only with a model":
        return verdict != (without_a_model(again, risk) or "not demonstrated")
    if other.step == found.data.step:
        return max((m.risk_bound for m in again.random_effects), default=1) > risk
    model = found.least_favourable
    try:
        refitted = model.refit(other) if model and model.refit else None
        return not refitted or risk_bound(refitted, found.confidence_level) > risk
    except ValueError:
        return True


def _serial(sample: Sample) -> str:
    remedy = (
        "If they come from a logger, take one peak for each mission, flight or day, "
        "and analyse those peaks."
    )
    if sample.role == "strength":
        remedy = (
            "If the specimens came in batches, name their column with --batch, or give "
            "strength_batch in Python. If the rig or the process drifted, take each "
            "day or shift as a batch."
        )
    return (
        f"The {sample.plural} show signs of serial dependence: in the order given, "
        "values that lie near each other are alike (autocorrelation). Unless that is "
        "chance, they are worth fewer independent values, and the bounds claim too "
        f"much. {remedy}"
    )


def _apart_from_batches(sample: Sample) -> Array:
    """The values, less what the named batches explain."""
    values = whitened(sample).values
    return values if len(values) == len(sample) else np.zeros(len(sample))


def _is_sorted(values: Array) -> bool:
    """Whether the values rise or fall nearly throughout, as when sorted by groups."""
    steps = np.diff(values)
    rises, falls = np.sum(steps > 0), np.sum(steps < 0)
    return bool(min(rises, falls) <= _SORTED * (rises + falls))


def _centred_ranks(values: Array) -> Array:
    """As from ``scipy.stats.rankdata``, which is slow to load."""
    _, level, ties = np.unique(values, return_inverse=True, return_counts=True)
    return (np.cumsum(ties) - ties / 2)[level] - len(values) / 2


def _p_of_groups(ranks: Array, codes: Any) -> float:
    """The p-value of the one-way analysis of variance, for centred ranks."""
    k, total = codes.max() + 1, ranks @ ranks
    between = np.sum(np.bincount(codes, ranks) ** 2 / np.bincount(codes))
    share = min(between / total, 1) if total else 0
    return float(special.betaincc((k - 1) / 2, (len(ranks) - k) / 2, share))

"""The layout of the tables in Basu's chapter and its appendix."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from srlib.estimate import Estimate
from srlib.samples import as_choice, as_samples

from ..comparison import KEY, VERDICT_KEY, marked
from ..display import decimals, markdown_table, rounded, say, table
from ..papers import basu_1980 as paper
from ..papers import read_table
from ..papers.basu_1980 import Cell


def pairs(strength: ArrayLike, stress: ArrayLike) -> None:
    """List the pairs in three blocks, side by side."""
    both = np.array(
        as_samples(strength=strength, stress=stress, paired=True, lifetimes=True)
    )
    form = ".4f" if np.array_equal(both.round(4), both) else ".6g"
    cells = [
        [f"**{number}**", format(x, form), format(y, form)]
        for number, (x, y) in enumerate(both.T, start=1)
    ]
    height = -(-len(cells) // 3)
    cells += [["", "", ""]] * (3 * height - len(cells))
    rows = [sum(cells[line::height], []) for line in range(height)]
    table(["Pair", "Strength", "Stress"] * 3, rows)


def true_values(
    ways: Mapping[tuple[float, float], Sequence[float | None]],
    rates: Sequence[float] = (paper.STRESS_RATE, paper.STRENGTH_RATE),
) -> None:
    """Set each model's printed R beside the sum, the beta function and the integral.

    A dash stands for a value of None, and for a printed value if the paper has no
    such model or the ``rates`` (a, b) are not its own.
    """
    its_own = tuple(rates) == (paper.STRESS_RATE, paper.STRENGTH_RATE)
    printed = paper.in_text() if its_own else {}
    rows = []
    for (p, q), values in ways.items():
        model, first = f"G({p:g},{q:g})", values[0]
        its = printed.get(f"true R, {model}")
        mark = "—" if its is None or first is None else marked(its.text, first)
        rows.append([model, mark, *("—" if v is None else rounded(v) for v in values)])
    _with_key(["Model", "Printed", "Sum (2.3)", "Beta (B1)", "Integral"], rows)


def table_2(answers: Mapping[str, Sequence[float]]) -> None:
    """Set Table 2, and the two printed means, beside those of the paper's pairs."""
    rows = []
    for row in read_table("basu_1980_table2"):
        ours = zip(("estimate", "low", "high"), answers[row["procedure"]], strict=True)
        cells = [[marked(row[name], value), f"{value:.4f}"] for name, value in ours]
        rows.append(sum(cells, [row["procedure"]]))
    header = ["Estimate, printed", "Ours", "Low, printed", "Ours", "High, printed"]
    means = [
        f" The mean {name} is printed as "
        f"{marked(paper.in_text()[f'mean {name}'].text, sample.mean())}, "
        f"and ours is {sample.mean():.4f}."
        for name, sample in zip(("strength", "stress"), paper.pairs(), strict=True)
    ]
    _with_key(["Procedure", *header, "Ours"], rows, "".join(means))


def answers(answers: Mapping[str, Sequence[float]]) -> None:
    """List each procedure's estimate and limits."""
    rows = [[name, *map(_probability, values)] for name, values in answers.items()]
    table(["Procedure", "Estimate", "Low", "High"], rows)


def failure_limits(a: float, b: float) -> None:
    """Say what the G(1,1) failure probability tends to if one true shape is 2."""
    r = a / (a + b)
    first, second = (
        np.format_float_positional(v, 6, fractional=False, trim="-") for v in (a, b)
    )
    say(
        f"At $a = {first}$ and $b = {second}$, with $p = 2$ the estimated failure "
        f"probability tends to {_short(2 * b / (a + 2 * b))} and the truth is "
        f"{_short(1 - r**2)}. With $q = 2$ it tends to {_short(b / (2 * a + b))} and "
        f"the truth is {_short((1 - r) ** 2)}."
    )


def procedure(coverages: Mapping[Cell, float], name: str) -> None:
    """List one procedure's coverages in Table 1, by sample size and true model."""
    as_choice("the procedure", name, paper.ASSUMED)
    rows = [
        [
            f"{name}, n = {n}",
            *(f"{coverages[n, name, p, q]:.1%}" for p, q in paper.MODELS),
        ]
        for n in paper.SIZES
    ]
    table(["Assumed", *(f"True G({p},{q})" for p, q in paper.MODELS)], rows)


def table_1(
    exact: Mapping[Cell, float],
    simulated: Mapping[Cell, float] | None = None,
    *,
    printed: Mapping[Cell, str] | None = None,
) -> None:
    """Set each printed count above the coverages per 1,000, in three folded tables.

    ``printed`` gives the counts with a ledger's marks, in place of ≠.
    """
    marks = printed or {
        cell: marked(count.text, exact[cell], trials=paper.TRIALS)
        for cell, count in paper.printed_counts().items()
    }
    header = ["Assumed", "Count", *(f"True G({p},{q})" for p, q in paper.MODELS)]
    key = f"Each count is of the intervals that cover, out of {paper.TRIALS:,}."
    key += f" {VERDICT_KEY if printed else KEY}"
    parts = []
    for n in paper.SIZES:
        rows = []
        for name in paper.ASSUMED:
            cells = [(n, name, p, q) for p, q in paper.MODELS]
            rows.append([f"**{name}**", "printed", *(marks[c] for c in cells)])
            rows += [
                ["", label, *(f"{paper.TRIALS * shares[c]:.0f}" for c in cells)]
                for label, shares in [("exact", exact), ("simulated", simulated)]
                if shares
            ]
        parts.append(markdown_table(header, rows, fold=f"Table 1, n = {n}", key=key))
    say("\n\n".join(parts))


def fitted_shapes(
    fits: Mapping[tuple[float, float], Estimate], model_free: Estimate
) -> None:
    """List the gamma fits by their shapes (p, q), and then a Mann-Whitney estimate."""
    lines = [(f"G({p:.3g}, {q:.3g})", fit, "exact") for (p, q), fit in fits.items()] + [
        ("None: Mann–Whitney", model_free, "govindarajulu")
    ]
    rows = [
        [
            name,
            *map(decimals, (r.reliability, *r.confidence_interval(method=how))),
        ]
        for name, r, how in lines
    ]
    table(["Model", "Estimate", "Low", "High"], rows)


def by_rates(
    header: Sequence[str],
    results: Mapping[tuple[float, ...], Sequence[float]],
    form: str | Sequence[str],
) -> None:
    """List results for each triple of shock rates, after its reliability.

    ``form`` is a format such as ".1%", for all the columns or for each.
    """
    forms = [form] * len(header) if isinstance(form, str) else form
    rows = [
        [
            f"({', '.join(f'{rate:g}' for rate in rates)})",
            decimals(rates[0] / sum(rates), 3),
            *(format(v, f) for v, f in zip(values, forms, strict=True)),
        ]
        for rates, values in results.items()
    ]
    table(["Rates", "R", *header], rows)


def constants(
    coverages: Mapping[int, Mapping[Cell, float]], fits: Mapping[int, int]
) -> None:
    """Set the printed G(2,1) counts beside those expected under each constant."""
    rows = [
        [n, f"G({p},{q})", count.text]
        + [f"{paper.TRIALS * each[n, name, p, q]:.1f}" for each in coverages.values()]
        for (n, name, p, q), count in paper.printed_counts().items()
        if name == "G(2,1)"
    ]
    rows.append(["", "**Cells that fit**", "", *(f"**{fits[c]}**" for c in coverages)])
    table(["n", "True model", "Printed", *(f"Constant {c}" for c in coverages)], rows)


def dispersion(formula: ArrayLike, simulated: ArrayLike, error: ArrayLike) -> None:
    """List the six entries of the dispersion matrix beside a simulation of them."""
    matrices = np.array([formula, simulated, error])
    rows = [
        [rf"$\Sigma_{{{i + 1}{j + 1}}}$", *(f"{v:.3f}" for v in matrices[:, i, j])]
        for i, j in zip(*np.triu_indices(3), strict=True)
    ]
    table(["Entry", "Formula", "Simulated", "Monte Carlo error"], rows)


def _with_key(header: list[str], rows: list[list[str]], more: str = "") -> None:
    say(f"{markdown_table(header, rows)}\n\n{KEY}{more}")


def _probability(value: float) -> str:
    """Six decimals, or as many as show three digits of the distance from 0 or 1."""
    distance = min(value, 1 - value)
    digits = 3 + int(-np.log10(distance)) if distance > 0 else 0
    return f"{value:.{min(max(digits, 6), 16)}f}"


def _short(value: float) -> str:
    """Three digits of a probability, or more if those would round it to 1."""
    return f"{value:.3g}" if value < 0.999 else _probability(value)

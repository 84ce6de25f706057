"""The table and figure of the section on s-out-of-k systems under one stress."""

from collections.abc import Callable, Mapping

from ..display import decimals, table
from . import BLUE, RED, figure, show

Risk = Callable[[int, int, float], float]


def reliability_table(systems: Mapping[tuple[int, int], Mapping[str, float]]) -> None:
    """Lay out each system's reliability, with a column for each way to find it."""
    rows = [
        [f"$R_{{{s},{k}}}$", *(decimals(value, 6) for value in row.values())]
        for (s, k), row in systems.items()
    ]
    table(["System", *next(iter(systems.values()))], rows)


def backups(common: Risk, independent: Risk, ratio: float, most: int = 10) -> None:
    """Draw a parallel system's risk against its number of components."""
    counts = range(1, most + 1)
    true, hoped = ([f(1, k, ratio) for k in counts] for f in (common, independent))
    fig, ax = figure(size=(7, 3.2))
    ax.plot(counts, true, "o-", color=BLUE, label="One common stress")
    ax.plot(counts, hoped, "s--", color=RED, label="If independent")
    ax.set(xlabel="Components in parallel, k", ylabel="Risk", yscale="log")
    ax.set_xticks(counts)
    ax.legend(loc="lower left")
    show(
        fig,
        f"The risk falls as components are added. With {most}, it is {true[-1]:.2g} "
        f"under a common stress, and {hoped[-1]:.2g} if they are independent.",
        caption="The risk of a parallel system, on a logarithmic scale, when the mean "
        f"strength is {ratio:g} times the mean stress.",
    )

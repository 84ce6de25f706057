"""One look for every figure: opaque, so it reads in both themes, and colour-safe."""

from io import BytesIO
from typing import Any

import matplotlib as mpl
from IPython.display import Image, display
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

# Okabe and Ito's palette. Vary the marker or the dashes as well as the colour.
BLUE, RED, GREEN = "#0072B2", "#D55E00", "#009E73"
ORANGE, PURPLE, SKY, GREY = "#E69F00", "#CC79A7", "#56B4E9", "#666666"
STRENGTH, STRESS = BLUE, RED
MARKERS = "os^DvP"

_STYLE: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=[BLUE, RED, GREEN, ORANGE, PURPLE, SKY]),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 11,
    "font.size": 10.5,
    "legend.fontsize": 9.5,
    "legend.frameon": False,
    "lines.markersize": 5,
}


def figure(
    rows: int = 1,
    columns: int = 1,
    *,
    size: tuple[float, float] = (7.0, 3.6),
    **options: Any,
) -> tuple[Figure, Any]:
    """Return a figure and its axes in the book's style, like ``pyplot.subplots``."""
    mpl.rcParams.update(_STYLE)
    fig = Figure(figsize=size, layout="constrained", facecolor="white")
    return fig, fig.subplots(rows, columns, **options)


def png(fig: Figure) -> bytes:
    """Render a figure for a high-density screen, with the same bytes in every run."""
    buffer = BytesIO()
    fig.savefig(buffer, format="png", dpi=200, metadata={"Software": None})
    return buffer.getvalue()


def show(fig: Figure, alt: str) -> None:
    """Display a figure with its alternative text. A cell shows one at most."""
    display(Image(png(fig), width=round(100 * fig.get_figwidth()), alt=alt))

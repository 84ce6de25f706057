"""Round, plainly written ticks for a logarithmic axis of any length."""

import math

import numpy as np
from matplotlib.axis import Axis
from matplotlib.ticker import MaxNLocator

from srlib.samples import Array

_MOST = 7


def log_ticks(low: float, high: float) -> Array:
    """Up to seven round numbers from ``low`` to ``high``, which are positive."""

    def inside(ticks: Array) -> Array:
        return ticks[(ticks >= low * (1 - 1e-12)) & (ticks <= high * (1 + 1e-12))]

    if high < 10 * low:  # So short a scale is nearly linear.
        locator = MaxNLocator(_MOST - 1, steps=[1, 2, 5, 10])
        unit = 10.0 ** np.floor(np.log10(low))  # The locator gives up on tiny numbers.
        return inside(unit * np.asarray(locator.tick_values(low / unit, high / unit)))
    powers = 10.0 ** np.arange(np.floor(np.log10(low)), np.log10(high) + 1e-9)
    for multiples in [1, 2, 5], [1, 3], [1]:
        ticks = inside(np.outer(powers, multiples).ravel())
        if len(ticks) <= _MOST:
            break
    return ticks[:: -math.ceil(len(ticks) / _MOST)][::-1]


def label_log(axis: Axis) -> None:
    """Label a logarithmic axis, once its limits are settled."""
    ticks = log_ticks(*axis.get_view_interval())
    axis.set_ticks(ticks, [f"{tick:g}" for tick in ticks])
    axis.set_ticks([], minor=True)

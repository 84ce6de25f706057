"""A logarithmic axis can be read, however short or long it is."""

import numpy as np
import pytest

from srbook.figures.ticks import log_ticks


@pytest.mark.parametrize(
    ("low", "high", "ticks"),
    [
        (470, 565, [480, 500, 520, 540, 560]),
        (0.1, 1, [0.1, 0.2, 0.5, 1]),
        (1e-3, 1, [1e-3, 3e-3, 0.01, 0.03, 0.1, 0.3, 1]),
        (1e-9, 1, [1e-8, 1e-6, 1e-4, 0.01, 1]),
    ],
)
def test_round_numbers(low, high, ticks):
    assert log_ticks(low, high) == pytest.approx(ticks, rel=1e-9, abs=0)


def test_any_axis_has_a_few_ticks_and_none_outside():
    rng = np.random.default_rng(0)
    for _ in range(500):
        low = 10 ** rng.uniform(-100, 9)
        high = low * 10 ** (10 ** rng.uniform(-3, 2))
        ticks = log_ticks(low, high)
        assert 2 <= len(ticks) <= 7
        assert low <= ticks[0] < ticks[-1] <= high

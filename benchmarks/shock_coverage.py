"""Search for the design in which the default limits of a two-part system cover least.

A design is a point in the unit cube, which sets the rates, the number of pairs, the
censoring and the mission time. Random designs are drawn, the worst are varied, and the
worst of all are measured again on fresh samples, so that luck does not count. A sample
with no failure cannot be fitted, and is left out.
"""

import argparse
import warnings
from dataclasses import dataclass
from itertools import product

import numpy as np

import srlib
from srlib.samples import Array

ALTERNATIVES = {
    "two-sided": "interval",
    "greater": "lower bound",
    "less": "upper bound",
}


@dataclass(frozen=True)
class Design:
    rates: Array
    pairs: int
    limits: Array  # When each component is censored.
    t: float

    @classmethod
    def at(cls, point: Array) -> "Design":
        """Component 1's own rate is 1, and the larger of the two own rates."""
        second, common, size, kind, first_share, second_share, mission = point
        rates = np.array([1, 1000**-second, 1000 ** (2 * common - 1)])
        rates[rates < 1 / 500] = 0
        rates[2] = rates[2] if rates[1:].any() else 1 / 500  # Component 2 must fail.
        whole = rates[:2] + rates[2]
        censored = 0.01 + 0.89 * np.array([first_share, second_share])
        own = -np.log(censored) / whole
        limits = [np.full(2, np.inf), own[[0, 0]], own[[1, 1]], own][int(3.999 * kind)]
        t = (
            5 * 10 ** (-4 * mission) / whole[1]
        )  # In mean lives of the better component.
        return cls(rates, round(10 * 100 ** (size**2)), limits, t)

    def coverage(
        self, system: str, alternative: str, rng: np.random.Generator, replicates: int
    ) -> float:
        x, y = srlib.sample_marshall_olkin(
            self.rates, (replicates, self.pairs), rng=rng
        )
        first, second = self.limits
        failed = ((x <= first) | (y <= second)).any(axis=1)
        x, y = x[failed], y[failed]
        fit = srlib.fit_marshall_olkin(
            np.minimum(x, first),
            np.minimum(y, second),
            x_censored=x > first,
            y_censored=y > second,
        )
        if system == "series":  # Its coverage is the same at any time.
            result, truth = fit.series(1 / self.rates.sum()), np.exp(-1)
        else:
            each = np.exp(-(self.rates[:2] + self.rates[2]) * self.t)
            truth = each.sum() - np.exp(-self.rates.sum() * self.t)
            result = fit.parallel(self.t)
        low, high = result.confidence_interval(alternative=alternative)
        return float(np.mean((low <= truth) & (truth <= high)))


def search(rng: np.random.Generator, count: int, system: str, alternative: str) -> None:
    """Print the two worst designs found."""

    def worst(points: list[Array], replicates: int, keep: int) -> list[Array]:
        def score(point: Array) -> float:
            return Design.at(point).coverage(system, alternative, rng, replicates)

        return sorted(points, key=score)[:keep]

    points = worst(list(rng.random((count, 7))), 400, 24)
    for _ in range(3):
        points = worst(points, 2000, 6)
        points += [np.clip(p + rng.normal(0, 0.1, 7), 0, 1) for p in points * 3]
    for design in map(Design.at, worst(points, 3000, 2)):
        coverage = design.coverage(system, alternative, rng, 20_000)
        print(f"  {coverage:.1%} for {design}", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--designs", type=int, default=400)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", srlib.UnidentifiedRateWarning)
    np.set_printoptions(precision=4, suppress=True)
    generator = np.random.default_rng(arguments.seed)
    for system, alternative in product(["parallel", "series"], ALTERNATIVES):
        print(f"{system}, {ALTERNATIVES[alternative]}")
        search(generator, arguments.designs, system, alternative)

"""Search for the design in which the default model-free bounds cover least.

The estimators see only ranks, so a design is a row of cells. Each has a share of the
strengths and of the stresses, mixed evenly or tied, and units may be censored at its
lower edge. That takes in duds, overloads, near-constant values, coarse rounding, early
censoring and fixed limits. Random designs are drawn, the worst are mutated, and the
worst of all are measured again on fresh samples, so that luck does not count.
"""

import argparse
import warnings
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np
from scipy import special

import srlib
from srlib.samples import Array

CELLS = 5
SIZES = [(10, 10), (10, 30), (10, 200), (14, 100), (20, 20), (20, 200), (50, 50)]


@dataclass(frozen=True)
class Design:
    """Row 0 of each array is for the strengths, and row 1 for the stresses."""

    sizes: tuple[int, int]
    shares: Array
    censoring: Array  # The chance of being censored on reaching each cell.
    tied: bool

    @property
    def reliability(self) -> float:
        f, g = self.shares
        return float(f @ (np.cumsum(g) - g / 2))

    @property
    def censored(self) -> Array:
        hidden = 1 - np.cumprod(1 - self.censoring, axis=1)
        return (self.shares * hidden).sum(axis=1)

    def margins(self, rng: np.random.Generator, replicates: int) -> Array:
        """How far R lies inside the 95% lower bound, and inside the upper one."""
        return srlib.simulate(
            self._margins, replicates=replicates, rng=rng, keep=True, progress=False
        ).values

    def coverage(self, rng: np.random.Generator, replicates: int) -> Array:
        return (self.margins(rng, replicates) >= 0).mean(axis=0)

    def score(self, rng: np.random.Generator, replicates: int) -> Array:
        """The coverages, with near misses counted in part to guide the search."""
        margins = self.margins(rng, replicates)
        near = 0.02 * np.abs(margins).mean(axis=0)
        return special.expit(margins / near).mean(axis=0)

    def _margins(self, rng: np.random.Generator, size: int) -> Array:
        data: dict[str, Any] = {}
        for row, name in enumerate(["strength", "stress"]):
            shape = size, self.sizes[row]
            edges = np.append(0, np.cumsum(self.shares[row]))
            value = np.interp(rng.random(shape), edges, np.arange(CELLS + 1))
            data[name] = value = np.floor(value) + 0.5 if self.tied else value
            if self.censoring[row].any():
                hidden = 1 - np.cumprod(1 - self.censoring[row])
                limit = np.searchsorted(hidden, rng.random(shape))
                data[name] = np.minimum(value, limit)
                data[f"{name}_censored"] = limit < value
        low, high = srlib.kaplan_meier(**data).confidence_interval(0.9)
        return np.column_stack([self.reliability - low, high - self.reliability])


def vary(rng: np.random.Generator, parent: Design | None, censored: bool) -> Design:
    """A random design, or one near ``parent``, in the range that the book claims."""
    while True:
        if parent is None:
            m, n = rng.permutation(SIZES[rng.integers(len(SIZES))]).tolist()
            used = np.where(rng.random((2, CELLS)) < 0.2, float(censored), 0)
            censoring = used * np.sqrt(rng.random(used.shape))
            shares = rng.dirichlet([0.25] * CELLS, 2)
            design = Design((m, n), shares, censoring, rng.random() < 0.3)
        else:
            shares, censoring = (
                each * np.exp(rng.normal(0, rng.choice([0.1, 0.4]), each.shape))
                for each in (parent.shares, parent.censoring)
            )
            shares /= shares.sum(axis=1, keepdims=True)
            design = replace(parent, shares=shares, censoring=np.minimum(censoring, 1))
        share = design.censored.max()
        if 0.5 <= design.reliability <= 0.999 and censored / 10 <= share <= 1 / 3:
            return design


def search(rng: np.random.Generator, count: int, censored: bool, side: int) -> None:
    """Print the worst designs found for the lower bound (side 0) or the upper."""
    designs = [vary(rng, None, censored) for _ in range(count)]
    for replicates in 300, 500, *[1000] * 6:
        designs.sort(key=lambda design: design.score(rng, replicates)[side])
        best = designs[: max(len(designs) // 8, 12)]
        designs = best + [vary(rng, each, censored) for each in best * 3]
    found = []
    for design in best:
        m, n = design.sizes
        stretched = (m, 100 * m) if m <= n else (100 * n, n)
        found += [design, replace(design, sizes=stretched)]
    found.sort(key=lambda design: design.coverage(rng, 1000)[side])
    for design in found[:3]:
        coverage = design.coverage(rng, 20_000)[side]
        print(f"{coverage:.1%} at R = {design.reliability:.3f}")
        print(design, flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--designs", type=int, default=4000)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", srlib.UndecidedPairsWarning)
    np.set_printoptions(precision=3, suppress=True)
    for censored, side in product([True, False], [0, 1]):
        kind, bound = ["Complete", "Censored"][censored], ["lower", "upper"][side]
        print(f"{kind} samples, {bound} bound")
        search(np.random.default_rng(arguments.seed), arguments.designs, censored, side)

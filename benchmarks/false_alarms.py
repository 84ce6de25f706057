"""How often the report's test of fit rejects the family that made the data.

Run it with ``python benchmarks/false_alarms.py``. It prints the table in
docs/report.md, and takes several minutes.
"""

import numpy as np
from scipy import stats

from srlib.report.goodness import REJECT_BELOW, family_p_value
from srlib.samples import Array, Flags

LAWS = {
    "normal": stats.norm(50, 6),
    "lognormal": stats.lognorm(0.25, scale=50),
    "weibull": stats.weibull_min(8, scale=50),
    "gumbel": stats.gumbel_r(50, 6),
}
DESIGNS = "complete", "random", "limit", "rounded", "rounded limit"


def draw(
    family: str, design: str, size: int, rng: np.random.Generator
) -> tuple[Array, Flags]:
    """One sample. Censoring hides about a third, and rounding is to half an SD."""
    law = LAWS[family]
    values, limit = law.rvs(size, random_state=rng), np.inf
    if design == "random":  # Limits with half the hazard of the values.
        limit = law.isf(rng.random(size) ** 2)
    elif "limit" in design:
        limit = law.ppf(2 / 3)
    if "rounded" not in design:
        return np.minimum(values, limit), values > limit
    step = law.std() / 2
    limit = step * np.round(limit / step)
    return step * np.round(np.minimum(values, limit) / step), values > limit


def p_values(design: str, size: int, each: int, rng: np.random.Generator) -> Array:
    """The p-values of ``each`` samples from every family, if they can be tested."""
    found = []
    for family in [*LAWS] * each:
        values, censored = draw(family, design, size, rng)
        if len(np.unique(values[~censored])) > 1:
            found.append(family_p_value(values, family, censored))
    return np.array([p for p in found if p is not None])


if __name__ == "__main__":
    generator = np.random.default_rng(1)
    for name in DESIGNS:
        for count in 10, 40, 2000:
            p = p_values(name, count, 500, generator)
            rate = np.mean(p < REJECT_BELOW)
            print(f"{name:14}{count:5} values: {rate:.1%} of {len(p)}", flush=True)

# ---
# jupyter:
#   jupytext:
#     formats: ipynb,py:percent
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Your own data
#
# You have a table of strengths and stresses, and someone wants to know whether the
# design is safe. This chapter takes such a table from the file to a sentence that you
# can put in a report. It runs here on a sample table that ships with the book. To run
# it on yours, type
#
# ```text
# srlib report my-tests.csv
# ```
#
# which executes this same notebook and writes its results as one HTML file. Or set
# `path` below, in your own copy.
#
# **Objectives.** After this chapter you can
#
# - lay out a table so that it is read correctly, and confirm that it was;
# - choose between a model-free estimate and a model, with a check of the model's fit;
# - state the result together with its assumptions.
#
# **Prerequisites.** The [introduction](00_introduction.ipynb). The
# [chapter on intervals](06_intervals.ipynb) explains the limits, but you can use them
# without it.

# %% tags=["parameters"]
path = ""  # Your file. Empty means the sample table.
options = {}  # Passed to read_samples, as in {"strength": "break_kN"}.
paired = False  # True if each row is one unit with its own stress.
confidence_level = 0.95
seed = 7  # These two serve only the exercises.
replicates = 500

# %% tags=["hide-input"]
import math
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import srlib
from srlib.book.analysis import REJECT_BELOW, analyse, exponential_p_value
from srlib.book.display import literal, say, table
from srlib.book.figures import GREY, STRENGTH, STRESS, figure, show
from srlib.curves import product_limit

rng = np.random.default_rng(seed)
SAMPLE = Path(str(files("srlib.book") / "shackles.csv"))

# %% [markdown]
# ## The table
#
# The simplest layout has a column named `strength` and one named `stress`. They may
# differ in length. A `+` or `*` after a value marks it as censored. The sample table is
# simulated: it holds the breaking loads of shackles, from a rig that stops at 55 kN,
# and peak loads in service. It begins like this.

# %% tags=["hide-input"]
print("\n".join(SAMPLE.read_text(encoding="utf-8").splitlines()[:9]))

# %% [markdown]
# The title line and the units do no harm. Nor do semicolons, decimal commas or an Excel
# workbook. For other column names, or a table with one value to a row, see
# [File formats](files.md). The reader stops at anything ambiguous, and names the row
# and the column.
#
# ## What was read
#
# Check these counts against what you know before you look at any estimate. The
# commonest mistake is a status column read the wrong way round, and it shows here as
# the wrong number censored.

# %%
source = Path(path) if path else SAMPLE
samples = srlib.read_samples(source, paired=paired, **options)

# %% tags=["hide-input", "report"]
ROLES = {"strength": STRENGTH, "stress": STRESS}
flags = {
    role: samples.get(f"{role}_censored", np.zeros(len(samples[role]), bool))
    for role in ROLES
}
x, y = samples["strength"], samples["stress"]
if paired:
    ties = np.sum((x == y) & ~flags["strength"] & ~flags["stress"])
    layout = f"as {len(x):,} pairs. Tied pairs, which count as failures: {ties:,}"
else:
    seen = np.sort(y[~flags["stress"]])
    failures = x[~flags["strength"]]
    ties = np.sum(
        np.searchsorted(seen, failures, "right") - np.searchsorted(seen, failures)
    )
    layout = f"as two independent samples. Tied strength-stress pairs, which count as half: {ties:,} of {len(x) * len(y):,}"
settings = "; ".join(
    f"{name} {literal(', '.join(map(str, value)) if isinstance(value, list) else value)}"
    for name, value in options.items()
)
say(
    f"Read {literal(source.name)} {layout}." + f" Options: {settings}." * bool(settings)
)
table(
    ["Sample", "Values", "Censored", "Distinct", "Smallest", "Largest"],
    [
        [
            role.capitalize(),
            *(f"{count:,}" for count in (len(v), flags[role].sum(), len(np.unique(v)))),
            f"{v.min():.7g}",
            f"{v.max():.7g}",
        ]
        for role, v in [("strength", x), ("stress", y)]
    ],
)

# %% [markdown]
# ## The picture
#
# Each curve gives the share of its sample that lies above a value, with censoring
# allowed for. Failures come from the range where the strength's curve has begun to fall
# and the stress's has not yet reached zero. If the strength's curve is on the left,
# check that the columns are not swapped.


# %% tags=["hide-input", "report"]
def thinned(indices, most):
    """At most this many, evenly spread, so that a huge sample plots quickly."""
    return indices[
        np.linspace(0, len(indices) - 1, min(most, len(indices))).astype(int)
    ]


fig, ax = figure(size=(7, 3.3))
for (role, colour), dashes in zip(ROLES.items(), ["-", "--"], strict=True):
    curve = product_limit(samples[role], flags[role])
    steps, marks = (
        thinned(np.arange(curve.size), 3000),
        thinned(np.flatnonzero(~curve.failed), 100),
    )
    ax.step(
        [min(x.min(), y.min()), *curve.values[steps]],
        [1, *curve.survival[steps + 1]],
        dashes,
        where="post",
        color=colour,
        label=role,
    )
    ax.plot(curve.values[marks], curve.survival[marks + 1], "+", color=colour, ms=9)
if x.min() < y.max() and y.min() < x.max():
    ax.axvspan(
        max(x.min(), y.min()),
        min(x.max(), y.max()),
        color=GREY,
        alpha=0.12,
        lw=0,
        label="both samples have values",
    )
ax.set(
    xlabel="Value" + " (+ marks a censored one)" * any(f.any() for f in flags.values()),
    ylabel="Share above",
    ylim=(-0.03, 1.03),
)
fig.legend(loc="outside upper center", ncols=3)
show(
    fig,
    "The survival curves of the strength and the stress, with the range that they share shaded.",
)

# %% [markdown]
# ## The estimates, and whether each model fits
#
# We apply every method that suits the data, and always recommend the one that needs no
# model. A model is narrower only because it fills in the tails, and a small sample
# cannot confirm those. A small sample can *refute* a model, though, so we check each.
#
# One check serves all three models, because each says that something is exponential.
# For the exponential model it is the two samples. For the power-function model it is
# their log depths below the maximum. For the shock model it is both lifetimes, and the
# earlier of the two.
#
# Sort $m$ exponential values. While $r$ are still at risk, the gap to the next failure
# is exponential with $r$ times the rate. So $r$ times each gap has the same
# distribution, and the running totals of these products, called the *total time on
# test*, fall like the events of a Poisson process. Divided by the last, they are a
# sorted uniform sample, whatever the rate. A Kolmogorov–Smirnov test compares them with
# the uniform distribution. We multiply the smallest p-value by the number of samples
# tested, and flag the model below 0.05. We also flag it if its estimate is outside the
# model-free interval.

# %%
analysis = analyse(samples, paired=paired, confidence_level=confidence_level)
best = analysis.results[0]


# %% tags=["hide-input", "report"]
def share(value, rounding=round):
    """Enough decimals to show the distance from 1. Limits are rounded outwards."""
    digits = 3 if value == 1 else int(np.clip(2 - np.floor(np.log10(1 - value)), 3, 15))
    return f"{rounding(value * 10**digits) / 10**digits:.{digits}f}"


def span(limits):
    return f"{share(limits[0], math.floor)} to {share(limits[1], math.ceil)}"


def standing(result):
    if not result.is_model:
        return "**Recommended**" if result is best else "Needs no model"
    if result.flagged:
        return "**Fits badly: do not use**"
    return "Fit unchecked" if result.p_value is None else "Not rejected"


level = f"{100 * confidence_level:g}%"
table(
    [
        "Method",
        "Estimate of R",
        f"{level} interval",
        f"{level} lower bound",
        "Standing",
    ],
    [
        [
            r.method,
            share(r.reliability),
            span(r.interval),
            share(r.lower_bound, math.floor),
            standing(r),
        ]
        for r in analysis.results
    ],
)
notes = []
for result in [r for r in analysis.results if r.is_model]:
    if result.p_value is None:
        note = "there are too few failures to test its fit"
    else:
        p = "p < 0.001" if result.p_value < 0.001 else f"p = {result.p_value:.3f}"
        note = (
            f"the test of fit rejects it ({p})"
            if result.p_value < REJECT_BELOW
            else f"the test of fit does not reject it ({p}), which does not confirm its tails"
        )
    notes.append(
        f"- {result.method}: {note}{', and ' * bool(result.objection)}{result.objection}."
    )
notes += [
    f"- {method}: left out, because {reason}."
    for method, reason in analysis.left_out.items()
]
say("\n".join(notes))

# %% [markdown]
# ## The conclusion
#
# A decision about safety needs the lower bound more than the estimate. It is higher
# than the interval's lower limit, because it spends all of its 5% risk on one side.

# %% tags=["hide-input", "report"]
undecided = best.bounds[0] < best.bounds[1]
finding = (
    f"lies between {share(best.bounds[0])} and {share(best.bounds[1])} on these data"
    if undecided
    else f"is estimated at {share(best.reliability)}"
)
say(
    f"**The chance that the strength exceeds the stress {finding}, and with {level} confidence it is at least {share(best.lower_bound, math.floor)}.**"
)

cautions = ["This assumes that the units are independent and typical of service."]
if any(f.any() for f in flags.values()) and not paired:
    cautions.append(
        "It also assumes that censoring was unrelated to the values that it hid."
    )
if undecided:
    cautions.append(
        "Censoring leaves some pairs undecided, so the data give a range, and the single estimate in the table is only one choice within it. The interval and the lower bound allow for the whole range."
    )
if best.reliability == 1:
    cautions.append(
        "No pair failed, so the bound reflects only how many units were tested."
    )
if best.bounds[1] < 0.5:
    cautions.append(
        "The stress usually wins: check that the two samples are not swapped."
    )
heavy = max(f.mean() for f in flags.values()) > 1 / 3
if not paired and (min(len(x), len(y)) < 10 or heavy):
    cautions.append(
        "The interval's coverage has been checked by simulation for samples of ten or more with up to a third censored; these data are outside that range."
    )
say(" ".join(cautions))

# %% [markdown]
# ## Exercises
#
# These use the sample table, or data of their own.
#
# ### Exercise 1: does the rig's limit matter?
#
# Without computing, explain why the censoring in the sample table leaves no pair
# undecided. What would Mann–Whitney give if you ignored the plus signs?

# %% [markdown] tags=["solution"]
# The largest stress is below 55 kN. So each censored shackle beats every stress,
# whatever its real strength, and ignoring the marks changes nothing.

# %% tags=["solution"]
shackles = srlib.read_samples(SAMPLE)
unmarked = srlib.mann_whitney(strength=shackles["strength"], stress=shackles["stress"])
assert np.isclose(unmarked.reliability, srlib.kaplan_meier(**shackles).reliability)

# %% [markdown]
# ### Exercise 2: the long layout
#
# Write the strengths 1, 2+, 3 and 4+, and a stress of 3.5, as a table with the columns
# `kind`, `load` and `outcome`. Read it back. What happens if you name the wrong outcome
# as censored?

# %% tags=["solution"]
text = "kind,load,outcome\nstrength,1,broke\nstrength,2,held\nstrength,3,broke\nstrength,4,held\nstress,3.5,broke\n"
with TemporaryDirectory() as folder:
    file = Path(folder, "long.csv")
    file.write_text(text, encoding="utf-8")
    readings = {
        word: srlib.read_samples(
            file, group="kind", value="load", status="outcome", censored=word
        )
        for word in ("held", "broke")
    }
assert np.isclose(srlib.kaplan_meier(**readings["held"]).reliability, 0.375)
table(
    ["Censored means", "Bounds on R"],
    [[word, span(analyse(data).results[0].bounds)] for word, data in readings.items()],
)

# %% [markdown] tags=["solution"]
# Both readings run, and they disagree. Nothing in the numbers says which is right,
# which is why the reader never guesses.

# %% [markdown]
# ### Exercise 3: a model that fits badly
#
# Fit the exponential model to the shackles, ignoring the plus signs. Why is its
# estimate so low, and does the check catch it?

# %% tags=["solution"]
plain = {role: shackles[role] for role in ROLES}
exponential = analyse(plain).results[1]
assert exponential.flagged
say(
    f"It gives {exponential.reliability:.2f}, against {unmarked.reliability:.2f} with no model, and it is flagged."
)

# %% [markdown] tags=["solution"]
# An exponential variable has a standard deviation equal to its mean. The model invents
# a crowd of very weak shackles and very heavy loads that are not in the data.

# %% [markdown]
# ### Exercise 4: how sharp is the check?
#
# How often does the check reject 15 values that really are exponential? How often does
# it reject 15 from a gamma distribution of shape 2, the error that ruined coverage in
# Basu's Table 1?


# %% tags=["solution"]
def rejected(shape):
    def run(rng, size):
        return [
            exponential_p_value(row) < REJECT_BELOW
            for row in rng.gamma(shape, 1, (size, 15))
        ]

    return srlib.simulate(run, replicates=replicates, rng=rng).mean


say(
    f"It rejects shape 1 in {rejected(1):.0%} of samples, and shape 2 in {rejected(2):.0%}."
)

# %% [markdown] tags=["solution"]
# It misses a fatal error most of the time. That is why "not rejected" never becomes
# "recommended".

# %% [markdown]
# ### Exercise 5: what would you do next?
#
# The customer wants $R \ge 0.99$ for the shackles. Would you test more of them, or
# change something? Write your advice in three sentences.

# %% tags=["solution"]
low, high = unmarked.confidence_interval()
say(
    f"The interval for $R$ runs from {low:.3f} to {high:.3f}, and {np.sum(plain['strength'] < plain['stress'].max())} of the {len(plain['strength'])} shackles are weaker than the heaviest load."
)

# %% [markdown] tags=["solution"]
# One answer: the data suggest that $R$ is below the target, so more tests would
# probably only confirm it. Remove the weak tail, for example by proof-loading every
# shackle, or lower the rated load. Then test again, with at least the 299 units and
# loads that the [chapter on intervals](06_intervals.ipynb) shows to be necessary.

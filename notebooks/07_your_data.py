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
from scipy import stats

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
# workbook. For other column names, or a table with one value to a row, see [File
# formats](files.md). `read_samples` stops at anything ambiguous, and names the row and
# the column.
#
# Two values in one row are not taken to belong together. If they do, because each row
# is one unit and the stress that it met, set `paired`, or add `--paired` to the
# command. Each strength is then compared with its own stress alone.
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
    pairs, layout = len(x), "as pairs, one to a row"
else:
    seen = np.sort(y[~flags["stress"]])
    failures = x[~flags["strength"]]
    ties = np.sum(
        np.searchsorted(seen, failures, "right") - np.searchsorted(seen, failures)
    )
    pairs, layout = len(x) * len(y), "as two independent samples"
tie_rule = "a failure" if paired else "half a success"
tied = (
    f"Strength and stress are exactly equal in {ties:,} of {pairs:,} pairs; such a tie counts as {tie_rule}."
    if ties
    else f"No uncensored strength equals {'its' if paired else 'an'} uncensored stress, so there are no ties."
)
censored = any(f.any() for f in flags.values())
settings = "; ".join(
    f"{name} = {literal(', '.join(map(str, value)) if isinstance(value, list) else value)}"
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
say("A censored value is a minimum: the real one is larger. " * censored + tied)

# %% [markdown]
# ## The picture
#
# Look at the data before the numbers. Failures come from the range where the strength's
# curve has begun to fall and the stress's has not yet reached zero. If the strength's
# curve is on the left, check that the columns are not swapped.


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
overlap = max(x.min(), y.min()) < min(x.max(), y.max())
if overlap:
    ax.axvspan(
        max(x.min(), y.min()),
        min(x.max(), y.max()),
        color=GREY,
        alpha=0.12,
        lw=0,
        label="both samples have values",
    )
ax.set(
    xlabel="Value" + " (+ marks a censored one)" * censored,
    ylabel="Share above",
    ylim=(-0.03, 1.03),
)
fig.legend(loc="outside upper center", ncols=3)
show(
    fig,
    "The survival curves of the strength and the stress"
    + (", with the range that they share shaded." if overlap else "."),
)

# %% tags=["hide-input", "report"]
say(
    "Each curve gives the share of its sample that lies above a value"
    + ", with censoring allowed for" * censored
    + ". The further the strength's curve lies to the right of the stress's, the safer the design."
    + " The curves do not show which strength met which stress." * paired
)

# %% [markdown]
# ## The estimates, and whether each model fits
#
# We apply every method that suits the data, and always recommend the one that needs no
# model. A model can give a narrower interval, but only because it fills in the tails,
# and a small sample cannot confirm those. A small sample can *refute* a model, though,
# so we check each.
#
# One check serves all three models, because each says that something is exponential:
#
# - in the [exponential model](01_basu_1980.ipynb), the strengths and the stresses;
# - in the [power-function model](05_power_function.ipynb), the depths
#   $\ln(\text{largest}/\text{value})$ of the other values in each sample;
# - in the Marshall–Olkin [shock model](02_cho_kim.ipynb), for pairs, both values and
#   the smaller of the two.
#
# So we need a test of whether $m$ values are exponential, at an unknown rate. Think of
# them as lifetimes, and sort them. While $r$ units are still at risk, the gap to the
# next failure is the least of $r$ exponential waits, so it is exponential with $r$
# times the rate. Multiplying each gap by its $r$ therefore gives $m$ independent
# exponential values with one rate.
#
# The running totals of these products are called the *total time on test*. They fall
# like the events of a Poisson process, and given the time of the last such event, the
# earlier ones are spread uniformly before it. So the first $m - 1$ totals, divided by
# the last, are a sorted uniform sample, whatever the rate. The Kolmogorov–Smirnov test
# measures the largest distance between their distribution function and the uniform one.
# Here it is for the loads in the sample table.

# %%
loads = np.sort(srlib.read_samples(SAMPLE)["stress"])
at_risk = np.arange(len(loads), 0, -1)
totals = np.cumsum(at_risk * np.diff(loads, prepend=0))
fractions = totals[:-1] / totals[-1]
p_value = stats.kstest(fractions, "uniform").pvalue
assert np.isclose(p_value, exponential_p_value(loads), atol=0) and p_value < 0.001
say(f"""
The {len(fractions)} fractions should spread from 0 to 1, but the smallest is
{fractions[0]:.2f}. The p-value is below 0.001: these loads are not exponential.
""")

# %% [markdown]
# A censored unit adds to the total while it is at risk, but gives no event. Each model
# needs two or three such tests, and each is a chance of a false alarm. So we multiply
# the smallest p-value by the number of tests, and flag the model if the result is below
# 0.05. We also flag it if its estimate is outside the model-free interval, or, for the
# power-function model, if the two samples plainly have different upper limits.
#
# `analyse` does all this. The sample table is censored, so only the model-free methods
# suit it. Exercise 3 shows a model being flagged.

# %%
analysis = analyse(samples, paired=paired, confidence_level=confidence_level)
best = analysis.results[0]


# %% tags=["hide-input", "report"]
def share(value, rounding=round):
    """Enough decimals to show the distance from 1. Limits are rounded outwards."""
    digits = 3 if value == 1 else int(np.clip(1 - np.floor(np.log10(1 - value)), 3, 15))
    return f"{rounding(value * 10**digits) / 10**digits:.{digits}f}"


def span(limits):
    return f"{share(limits[0], math.floor)} to {share(limits[1], math.ceil)}"


def estimate(result):
    """The estimate, or its range where censoring leaves it undecided."""
    low, high = map(share, result.bounds)
    return share(result.reliability) if low == high else f"{low} to {high}"


def standing(result):
    if not result.is_model:
        return "**Recommended**" if result is best else "Needs no model"
    if result.flagged:
        return "**Fits badly: do not use**"
    return "Fit unchecked" if result.p_value is None else "Not rejected"


level = f"{100 * confidence_level:g}%"
say(
    "The reliability, R, is the chance that the strength exceeds the stress. The interval limits R on both sides, and the lower bound only from below. The recommended method assumes no shape for the distributions."
)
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
            estimate(r),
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
        note = "There are too few uncensored values to test its fit."
    else:
        p = "p < 0.001" if result.p_value < 0.001 else f"p = {result.p_value:.3f}"
        if result.p_value < REJECT_BELOW:
            note = f"The test of fit rejects it ({p})."
        else:
            note = f"The test of fit does not reject it ({p})."
            note += " That does not show that it is right." * (not result.flagged)
    if result.objection:
        refuted = result.p_value is not None and result.p_value < REJECT_BELOW
        note += f" {'Also,' if refuted else 'But'} {result.objection}."
    notes.append(f"- **{result.method}.** {note}")
notes += [
    f"- **{method}.** Not fitted ({reason})."
    for method, reason in analysis.left_out.items()
]
say("\n".join(notes))

# %% [markdown]
# ## The conclusion
#
# A decision about safety needs the lower bound more than the estimate. The bound is
# higher than the interval's lower limit. At 95% confidence the interval splits its 5%
# risk between two sides, and the bound spends it all on one.

# %% tags=["hide-input", "report"]
least, greatest = map(share, best.bounds)
undecided = least != greatest
finding = (
    f"between {least} and {greatest}" if undecided else f"at {share(best.reliability)}"
)
bound = share(best.lower_bound, math.floor)
claim = (
    f"with {level} confidence it is at least {bound}"
    if float(bound) > 0
    else f"at {level} confidence the data cannot rule out a value as low as {bound}"
)
halves = ", with ties counted as half," * bool(ties and not paired)
say(
    f"**The chance that the strength exceeds the stress{halves} is estimated {finding}, and {claim}.**"
)

cautions = ["This assumes that the units are independent and typical of service."]
if censored and not paired:
    cautions.append(
        "It also assumes that censoring was unrelated to the values that it hid."
    )
if undecided:
    cautions.append(
        "Censoring hides which is larger in some pairs, so the estimate is a range. The interval and the lower bound allow for all of it, and for sampling error."
    )
if best.bounds[0] == 1:
    cautions.append(
        "No pair failed, so the bound reflects only how many units were tested."
    )
if best.bounds[1] < 0.5 and ties < pairs / 2:
    cautions.append(
        "The stress usually wins: check that the two samples are not swapped."
    )
if ties >= pairs / 4:
    cautions.append(
        "Many pairs are tied, so the result depends on how ties are counted. "
        "Record more digits if you can."
    )
outside = {
    "fewer than ten values": min(len(x), len(y)) < 10,
    "more than a third censored": max(f.mean() for f in flags.values()) > 1 / 3,
}
if not paired and any(outside.values()):
    reason = " and ".join(name for name, holds in outside.items() if holds)
    cautions.append(
        f"Treat the confidence level as approximate: it has not been checked for samples with {reason}."
    )
say("\n".join(f"- {caution}" for caution in cautions))

# %% [markdown]
# ## What to take away
#
# - Check the counts and the picture before you read an estimate.
# - Report the model-free lower bound, with its confidence level and its assumptions.
# - A check of fit can reject a model, but it cannot show that the tails are right.
#
# ## Exercises
#
# These use the sample table or make their own data, whatever `path` is.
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
plain = {role: shackles[role] for role in ("strength", "stress")}
unmarked = srlib.mann_whitney(**plain)
assert np.isclose(unmarked.reliability, srlib.kaplan_meier(**shackles).reliability)

# %% [markdown]
# ### Exercise 2: the long layout
#
# Write the strengths 1, 2+, 3 and 4+, and a stress of 3.5, as a table with the columns
# `kind`, `load` and `outcome`. Read it back. What happens if you name the wrong outcome
# as censored?

# %% tags=["solution"]
text = """kind,load,outcome
strength,1,broke
strength,2,held
strength,3,broke
strength,4,held
stress,3.5,broke
"""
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
rows = [[word, estimate(analyse(d).results[0])] for word, d in readings.items()]
table(["Read as censored", "Estimate of R"], rows)

# %% [markdown] tags=["solution"]
# Both readings run, and they give different answers. The wrong one censors the only
# stress, and so leaves a wide range. Nothing in the numbers says which is right, which
# is why `read_samples` never guesses.

# %% [markdown]
# ### Exercise 3: a model that fits badly
#
# Fit the exponential model to the shackles, ignoring the plus signs. Why is its
# estimate so low, and does the check catch it?

# %% tags=["solution"]
exponential = analyse(plain).results[1]
assert exponential.flagged
say(f"""
It gives {exponential.reliability:.2f}, against {unmarked.reliability:.2f} with no
model, and it is flagged.
""")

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


say(f"""
It rejects shape 1 in {rejected(1):.0%} of samples,
and shape 2 in {rejected(2):.0%}.
""")

# %% [markdown] tags=["solution"]
# The first figure estimates the rate of false alarms, which is 5% by design. The second
# shows that the check misses a serious error most of the time. That is why "not
# rejected" never becomes "recommended".

# %% [markdown]
# ### Exercise 5: what would you do next?
#
# The customer wants $R \ge 0.99$ for the shackles. Would you test more of them, or
# change something? Write your advice in three sentences.

# %% tags=["solution"]
interval = unmarked.confidence_interval()
weak = np.sum(plain["strength"] < plain["stress"].max())
assert interval.high < 0.99
say(f"""
The interval for $R$ is {span(interval)}, and {weak} of the
{len(plain["strength"])} shackles are weaker than the heaviest load.
""")

# %% [markdown] tags=["solution"]
# One answer: the data suggest that $R$ is below the target, so more tests would
# probably only confirm it. Remove the weak tail, for example by proof-loading every
# shackle, or lower the rated load. Then test again, with at least the 299 units and
# loads that the [chapter on intervals](06_intervals.ipynb) shows to be necessary.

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
# # Introduction: will it hold?
#
# A shackle lifts a load. It holds if its strength is greater than the stress that the
# load puts on it. The catalogue says that it breaks at about 50 kN, and the loads are
# about 30 kN, so it seems safe.
#
# But no two shackles are alike, and no two lifts. Now and then a weak shackle meets a
# heavy load. *Stress-strength reliability* is the probability that this does not
# happen:
#
# $$
# R = P(\text{strength} > \text{stress}).
# $$
#
# The same question arises far from engineering. Does a patient on the new drug stay
# well longer than one on the old? Does a diseased case score higher on a test than a
# healthy one? In each, $R$ is the chance that a value drawn from one population beats a
# value drawn from another.
#
# **Objectives.** After this chapter you can
#
# - compute $R$ from two distributions, and estimate it from two samples;
# - say what a censored value is, and what it leaves undecided;
# - choose a method that suits your data.
#
# **Prerequisites.** A first course in probability: densities, distribution functions
# and independence. To follow the code, a little NumPy. The book's symbols are collected
# under [Notation](notation.md).
#
# Each chapter is a notebook that you can run, and `srlib` is the library that comes
# with the book. The first cell sets the seed of the random numbers and the size of the
# simulations. An `assert` checks a claim, and is silent if it is true.

# %% tags=["parameters"]
seed = 1
replicates = 2000

# %% tags=["hide-input"]
import warnings

import numpy as np
from scipy import integrate, stats

import srlib
from srlib.book.display import say, table
from srlib.book.figures import GREY, STRENGTH, STRESS, figure, show

rng = np.random.default_rng(seed)

# %% [markdown]
# ## The interference picture
#
# Call the strength $X$ and the stress $Y$. Suppose that both are normal: the strength
# with mean 50 and standard deviation 6, and the stress with mean 30 and standard
# deviation 5. Failures come from the region where the two densities overlap, or
# *interfere*.
#
# We write $f$ and $F$ for the density and the distribution function of the strength,
# and $g$ and $G$ for those of the stress. The upper panel shows the two densities. The
# lower one multiplies how common each load is, $g$, by the chance that a shackle breaks
# under it, $F$.

# %%
strength, stress = stats.norm(50, 6), stats.norm(30, 5)

# %% tags=["hide-input"]
load = np.linspace(10, 72, 400)
fig, (top, bottom) = figure(2, 1, size=(7, 4.2), sharex=True, height_ratios=[2, 1])
top.plot(load, stress.pdf(load), "--", color=STRESS, label="stress, g")
top.plot(load, strength.pdf(load), color=STRENGTH, label="strength, f")
top.fill_between(
    load,
    np.minimum(stress.pdf(load), strength.pdf(load)),
    color=GREY,
    alpha=0.3,
    lw=0,
    label="overlap",
)
top.set_ylabel("Density")
top.legend()
bottom.fill_between(
    load, strength.cdf(load) * stress.pdf(load), color=STRESS, alpha=0.6, lw=0
)
bottom.set(xlabel="Load (kN)", ylabel="F × g")
show(
    fig,
    "Above, the densities of stress and strength overlap near 39 kN. Below, the density of the loads at which failures happen is a small hump in the same place.",
)

# %% [markdown]
# The picture shows *where* failures happen. It is tempting to take the grey area for
# the chance of failure, but that is wrong: two identical distributions overlap
# completely, and yet the strength wins half the time. The right area is the one in the
# lower panel.
#
# ## R as an integral
#
# Fix the stress at $t$. The part fails if its strength is at most $t$, which has
# probability $F(t)$, and survives with probability $S(t) = 1 - F(t)$. If strength and
# stress are independent, we can average these over the density $g$ of the stress:
#
# $$
# R = \int S(t)\,g(t)\,dt, \qquad 1 - R = \int F(t)\,g(t)\,dt. \tag{I1}
# $$
#
# We often write $dG$ for $g(t)\,dt$, so that $R = \int S\,dG$. That form also covers a
# sample, whose $G$ rises in steps: the integral is then the average of $S$ over the
# sampled stresses. Fixing the strength first gives the equal form $R = \int G\,dF$.
#
# For two normal variables there is a short cut. The margin $X - Y$ is normal, with mean
# $50 - 30$ and variance $6^2 + 5^2$, and the part survives if the margin is positive.
# With $\Phi$ the standard normal distribution function,
#
# $$
# R = \Phi\left(\frac{50 - 30}{\sqrt{6^2 + 5^2}}\right). \tag{I2}
# $$
#
# `reliability_of` evaluates (I1) for any two continuous SciPy distributions.

# %%
known = srlib.reliability_of(strength=strength, stress=stress)
assert np.isclose(known.reliability, stats.norm.cdf(20 / np.hypot(6, 5)), rtol=1e-10)
known

# %% tags=["hide-input"]
overlap = integrate.trapezoid(np.minimum(stress.pdf(load), strength.pdf(load)), load)
say(
    f"So about one lift in {1 / known.failure_probability:.0f} fails. The grey overlap has area {overlap:.3f}, which is {overlap / known.failure_probability:.0f} times too much."
)

# %% [markdown]
# ### The tails decide
#
# Engineers often quote a *safety factor*, the mean strength over the mean stress. It
# does not determine $R$. Below, every strength has mean 50 and standard deviation 6,
# and only the shape of the distribution changes.

# %%
shapes = {
    "Lognormal": stats.lognorm(0.11957, scale=49.644),
    "Normal": strength,
    "Weibull": stats.weibull_min(10.027, scale=52.551),
    "Student's t, 4 d.f.": stats.t(4, 50, 6 / np.sqrt(2)),
}
for law in shapes.values():
    assert np.allclose([law.mean(), law.std()], [50, 6], rtol=1e-3)

# %% [markdown]
# The stress is normal, with a standard deviation of a sixth of its mean. The table
# gives the failure probability, or *risk*, as the stress gets lighter. Within a column
# the safety factor is the same. Read 5.2e-03 as $5.2 \times 10^{-3}$.


# %%
def risk(strength, stress):
    return srlib.reliability_of(strength=strength, stress=stress).failure_probability


risks = {
    name: [risk(law, stats.norm(mean, mean / 6)) for mean in (30, 20, 12)]
    for name, law in shapes.items()
}

# %% tags=["hide-input"]
table(
    ["Strength", "Mean stress 30", "20", "12"],
    [[name, *(f"{value:.1e}" for value in row)] for name, row in risks.items()],
)
gap = max(np.abs(law.cdf(load) - strength.cdf(load)).max() for law in shapes.values())
say(f"""
In the last column the answers differ by many powers of ten. Yet none of these
distribution functions is more than about {gap:.2f} from the normal one, and a share
measured on 30 shackles has a standard deviation of up to {0.5 / np.sqrt(30):.2f}. So
a few dozen tests could hardly tell the shapes apart.
""")

# %% [markdown]
# A very high reliability is a statement about tails that nobody has seen. That tension
# runs through the book: a model gives sharp answers, and they are only as good as its
# tails.
#
# When $R$ is this close to 1, use `failure_probability`. It is computed directly,
# whereas `1 - reliability` would lose its digits.
#
# ## R as a count of pairs
#
# Usually we have no distributions, only measurements. Break $m$ parts to find their
# strengths, and record $n$ stresses in service. Any of those parts could have met any
# of those stresses, so try all $mn$ pairs and count.


# %%
def share_of_pairs(strengths, stresses):
    wins = sum(x > y for x in strengths for y in stresses)
    return wins / (len(strengths) * len(stresses))


strengths, stresses = [3, 5, 6, 7], [1, 2, 4]

# %% tags=["hide-input"]
table(
    ["", *(f"Stress {y}" for y in stresses)],
    [
        [f"Strength {x}", *("holds" if x > y else "**fails**" for y in stresses)]
        for x in strengths
    ],
)

# %% [markdown]
# Eleven of the twelve pairs hold. This share is the *Mann–Whitney estimate*, written
# $\hat R$. Each pair holds with probability $R$, so the share is right on average,
# whatever the distributions. It is also (I1) with the two samples standing in for their
# distributions.
#
# The library gets the same number by sorting, which works for millions of values too.

# %%
result = srlib.mann_whitney(strength=strengths, stress=stresses)
assert np.isclose(result.reliability, share_of_pairs(strengths, stresses))
result

# %% [markdown]
# The *standard error* estimates the standard deviation of $\hat R$ over repeated
# experiments. A 95% *confidence interval* is a recipe that should capture the true $R$
# in 95% of them. This one is very wide, and should be: the twelve pairs rest on only
# seven measurements.
#
# ### Does the interval cover?
#
# The share of experiments in which an interval really captures $R$ is its *coverage*.
# We can measure it by simulation. Draw many experiments from known distributions, each
# called a *replicate*, and count. Let us try the textbook recipe, the estimate plus or
# minus 1.96 standard errors, which is called the *Wald interval*. We use 30 shackles
# and 30 lifts.
#
# The function below runs `size` experiments at once, one to a row, and says what
# happened in each. `simulate` calls it and averages the answers.


# %%
def covers(interval):
    low, high = interval
    return (low <= known.reliability) & (known.reliability <= high)


def experiments(rng, size):
    result = srlib.mann_whitney(
        strength=strength.rvs((size, 30), rng), stress=stress.rvs((size, 30), rng)
    )
    return {
        "Wald's interval covers": covers(result.confidence_interval(method="wald")),
        "The default interval covers": covers(result.confidence_interval()),
        "Every pair holds": result.failure_probability == 0,
    }


study = srlib.simulate(experiments, replicates=replicates, rng=rng)

# %% tags=["hide-input"]
table(
    ["Outcome", "Share of experiments", "Monte Carlo error"],
    [
        [name, f"{s.mean:.1%}", f"{s.monte_carlo_error:.1%}"]
        for name, s in study.items()
    ],
)

# %% [markdown]
# The *Monte Carlo error* is the standard error of a simulated figure. It shrinks like
# one over the square root of the number of replicates, and we will use it to judge the
# papers' tables.
#
# Wald's interval fails badly here, and the last row shows the main reason. When every
# pair holds, the standard error is zero, and the interval claims that $R$ is exactly 1.
# The [chapter on intervals](06_intervals.ipynb) explains the default, which errs on the
# safe side.
#
# ## Censoring
#
# Suppose that the test on one shackle stops at 55 kN, with the shackle unbroken. Its
# strength is *censored*: we know only that it exceeds 55, and write 55+.
#
# That still decides its pair with any stress up to 55. Against a larger stress, we can
# borrow from the other parts that passed 55 and were tested further. The
# [Kaplan–Meier curve](03_kim_1994.ipynb) does this borrowing. But if no part was tested
# further, there is nothing to borrow from. The data then only *bound* $R$, and the
# library says so in a warning. Here the strengths are 41, 48, 55+ and 55+, and one
# stress is 60.

# %%
with warnings.catch_warnings(record=True, action="always") as caught:
    censored = srlib.kaplan_meier(
        strength=[41, 48, 55, 55],
        strength_censored=[False, False, True, True],
        stress=[30, 35, 44, 60],
    )
assert np.allclose(censored.bounds, [11 / 16, 13 / 16])
say(f"> {caught[0].message}")

# %% [markdown]
# Count them yourself. Eleven of the sixteen pairs surely hold, and three surely fail.
# The two that set 55+ against 60 could go either way, so the share is between 11/16 and
# 13/16. The guess that the warning names treats the largest strength as a failure.
#
# In `srlib`, true or 1 means *censored*. Many programs use 1 for a *failure*, so check
# the number of censored values that each result prints.
#
# ## The X and Y trap
#
# Some authors write $P(X > Y)$ with $X$ as the strength. Others, such as
# [Basu](01_basu_1980.ipynb), write $P(X < Y)$ with $X$ as the stress. Mix them up and
# you get $1 - R$, with no error message. It is easily done: in our copy, the
# [power-function paper](05_power_function.ipynb) prints $1 - R$ as its true value.
#
# In this book $X$ is always the strength, and `srlib` takes the two samples only by
# name. Before you trust any formula, try a case in which the strength is plainly the
# greater.
#
# ## Which method suits which data
#
# Every method for two separate samples assumes that stress and strength are
# independent. The second column says what else you must believe.
#
# | Your data | You will assume | Use | Chapter |
# | :-- | :-- | :-- | :-- |
# | Two known distributions | Independence | `reliability_of` | This one |
# | Two separate samples | Nothing more | `mann_whitney` | [Intervals](06_intervals.ipynb) |
# | The same, with censoring | Censoring unrelated to the values | `kaplan_meier` | [Kim et al.](03_kim_1994.ipynb), [Jeong and Kim](04_jeong_kim.ipynb) |
# | Two separate samples | Gamma, with known shapes | `gamma_mle` | [Basu](01_basu_1980.ipynb) |
# | Two separate samples | Power-function laws with one upper limit | `power_mle` | [Power function](05_power_function.ipynb) |
# | Each part with its own stress | Nothing more | `paired_binomial` | [Basu](01_basu_1980.ipynb) |
# | Paired lifetimes, censored or not | Exponential shocks, one of them shared | `fit_marshall_olkin` | [Cho and Kim](02_cho_kim.ipynb) |
#
# Start with a method that assumes little, and move to a model only when you have a
# reason to believe in its tails. The [last chapter](07_your_data.ipynb) makes these
# choices for a table of your own.
#
# ## Exercises
#
# ### Exercise 1: two exponentials
#
# Strength and stress are exponential, with means 9 and 1. Find $R$ from (I1). What
# safety factor gives $R = 0.999$?

# %% [markdown] tags=["solution"]
# Here $S(t) = e^{-t/9}$ and $g(t) = e^{-t}$, so
# $R = \int_0^\infty e^{-10t/9}\,dt = 9/10$. In general, a safety factor $k$ gives
# $R = k/(k+1)$, so we would need 999. It is so large because an exponential density is
# highest at zero, which makes very weak parts common.

# %% tags=["solution"]
assert np.isclose(risk(stats.expon(scale=999), stats.expon()), 0.001)

# %% [markdown]
# ### Exercise 2: change the scale
#
# Show that $R$ is unchanged if we take logarithms of both strength and stress. Use this
# to find $R$ for two lognormal variables.

# %% [markdown] tags=["solution"]
# The logarithm is increasing, so $X > Y$ and $\ln X > \ln Y$ are the same event. Then
# (I2) applies to the means and standard deviations of the logarithms. If these are 2
# and 0.3 for the strength, and 1 and 0.4 for the stress, then
# $R = \Phi\big((2 - 1)/\sqrt{0.3^2 + 0.4^2}\big) = \Phi(2)$.

# %% tags=["solution"]
lognormal = srlib.reliability_of(
    strength=stats.lognorm(0.3, scale=np.exp(2)),
    stress=stats.lognorm(0.4, scale=np.exp(1)),
)
assert np.isclose(lognormal.reliability, stats.norm.cdf((2 - 1) / 0.5))

# %% [markdown]
# ### Exercise 3: stronger, or more alike?
#
# You can raise the shackles' mean strength by 10%, or halve their standard deviation.
# Which lowers the risk more?

# %% [markdown] tags=["solution"]
# Put each new strength against the same stress.

# %% tags=["solution"]
options = {
    "As now": strength,
    "10% stronger": stats.norm(55, 6),
    "Half the spread": stats.norm(50, 3),
}
new_risk = {name: risk(law, stress) for name, law in options.items()}
assert new_risk["Half the spread"] < new_risk["10% stronger"]
table(["Strength", "Risk"], [[name, f"{v:.5f}"] for name, v in new_risk.items()])

# %% [markdown] tags=["solution"]
# Halving the spread wins, although it leaves the safety factor as it was.

# %% [markdown]
# ### Exercise 4: a hundred lifts
#
# One shackle makes 100 independent lifts, and does not weaken. Is its chance of
# surviving them all $R^{100}$? Compute it.

# %% [markdown] tags=["solution"]
# No. The lifts share one strength, so surviving one is good news about the next. The
# shackle must beat the largest stress, whose distribution function is $G^{100}$. So the
# answer is $\int G^{100}\,dF$.

# %% tags=["solution"]
all_lifts = strength.expect(lambda t: stress.cdf(t) ** 100, lb=20, ub=100)
say(f"It is {all_lifts:.3f}, whereas $R^{{100}}$ is {known.reliability**100:.3f}.")

# %% [markdown]
# ### Exercise 5: what if they are related?
#
# Think of a case in which strong parts tend to get heavy loads, and one in which weak
# parts do. For normal variables with correlation $\rho$, how does the risk change?
# Could two separate samples reveal this?

# %% [markdown] tags=["solution"]
# A rigger who picks the stoutest shackle for the biggest lift makes $\rho$ positive. A
# storm that raises the load and chills the steel makes it negative. The margin's
# variance becomes $6^2 + 5^2 - 2\rho\cdot6\cdot5$. So a positive $\rho$ lowers the
# risk, and a negative one raises it. Separate samples hold no information about $\rho$;
# you would need pairs.

# %% tags=["solution"]
table(
    ["Correlation", "Risk"],
    [
        [str(rho), f"{stats.norm.sf(20 / np.sqrt(61 - 60 * rho)):.5f}"]
        for rho in (-0.5, 0, 0.5)
    ],
)

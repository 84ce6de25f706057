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
# # The power-function paper: a reconstruction
#
# Some quantities have a ceiling. If strength and stress share one, and each follows a
# power law below it, then $R$ depends on just two exponents. Each exponent is the slope
# of a straight line on a log–log plot. Our fifth paper estimates $R$ from such slopes,
# for complete and for censored samples.
#
# This chapter differs from the others. Our copy has lost its title, its authors and
# most of its equations, so we have to *reconstruct* the method. We mark each step as
# **the paper says** or **we infer**. And the paper's one table cannot be reproduced. We
# will prove that a whole class of estimators could not have given most of its means.
#
# **Objectives.** After this chapter you can
#
# - turn a distribution into a straight line, and estimate its parameter by least
#   squares;
# - compare such estimators with maximum likelihood, and give each an interval;
# - handle failures that are found only at inspections;
# - use symmetry to test a published table without knowing its method.
#
# **Prerequisites.** The [introduction](00_introduction.ipynb); simple linear
# regression; pivots and the delta method, from the [Basu chapter](01_basu_1980.ipynb);
# the product-limit curve, from [Kim et al.](03_kim_1994.ipynb)
#
# **The paper.** A paper on semi-parametric estimators of stress-strength reliability
# for the power function distribution. Our copy gives no title, authors, journal or
# year. Where an equation has one of the paper's numbers, its content is our inference
# unless we say otherwise. Equations with a P are ours.

# %% tags=["parameters"]
seed = 15
replicates = 2000

# %% tags=["hide-input"]
import warnings
from functools import partial
from itertools import pairwise, product

import numpy as np
from scipy import special, stats

import srlib
from srlib.book.display import say, table
from srlib.book.figures import BLUE, MARKERS, RED, figure, show
from srlib.book.ledger import Finding, Ledger
from srlib.papers import read_table

rng = np.random.default_rng(seed)
ledger = Ledger("power_function")

# %% [markdown]
# ## The model and its reliability
#
# The notation is the paper's. The strength $X$ has shape $\alpha_1$, the stress $Y$ has
# shape $\alpha_2$, and both samples have $n$ values in its study.
#
# **The paper says** that they are independent power-function variables, and its table
# lists one $\beta$ for both. **We infer** the usual form, with $\beta$ as the common
# ceiling. For $0 < t < \beta$,
#
# $$
# f(t) = \frac{\alpha_1t^{\alpha_1-1}}{\beta^{\alpha_1}}, \qquad g(t) = \frac{\alpha_2t^{\alpha_2-1}}{\beta^{\alpha_2}}. \tag{2.1, 2.2}
# $$
#
# So $F(t) = (t/\beta)^{\alpha_1}$ and $G(t) = (t/\beta)^{\alpha_2}$. A larger shape
# pushes the values up towards the ceiling. With $u = t/\beta$,
#
# $$
# R = \int_0^\beta G(t)f(t)\,dt = \int_0^1u^{\alpha_2}\,\alpha_1u^{\alpha_1-1}\,du = \frac{\alpha_1}{\alpha_1 + \alpha_2}. \tag{2.3}
# $$
#
# One fact will do most of our work. The depth of a strength below the ceiling, on a log
# scale, is exponential:
#
# $$
# P\big(\ln(\beta/X) > s\big) = F(\beta e^{-s}) = e^{-\alpha_1s}. \tag{P1}
# $$
#
# ## Least squares
#
# ### The line and its normal equations
#
# **The paper says** that it takes logarithms of the survival function at the sample
# points, and fits by least squares. Its (2.4) to (2.8) are lost. For one sample, with
# shape $\alpha$, the survival function is
#
# $$
# S(x) = 1 - (x/\beta)^\alpha. \tag{2.4}
# $$
#
# The logarithm of that is not linear in anything. But the logarithm of $F = 1 - S$ is,
# so **we infer** that the natural estimator uses
#
# $$
# \ln F(x) = \alpha\ln x - \alpha\ln\beta. \tag{P2}
# $$
#
# Sort the sample, and put $u_i = \ln x_{(i)}$. Let $v_i = \ln F_i$, where $F_i$
# estimates $F(x_{(i)})$; we choose it below. With the intercept
# $\kappa = -\alpha\ln\beta$, minimise $\sum_i(v_i - \kappa - \alpha u_i)^2$. Setting
# its derivatives in $\kappa$ and $\alpha$ to zero gives the *normal equations*
#
# $$
# \sum_i(v_i - \kappa - \alpha u_i) = 0, \qquad \sum_iu_i(v_i - \kappa - \alpha u_i) = 0. \tag{2.7, 2.8}
# $$
#
# The first says that $\kappa = \bar v - \alpha\bar u$. Put that into the second, and
# solve:
#
# $$
# \hat\alpha = \frac{\sum_i(u_i - \bar u)(v_i - \bar v)}{\sum_i(u_i - \bar u)^2}, \qquad \ln\hat\beta = \bar u - \frac{\bar v}{\hat\alpha}. \tag{P3}
# $$
#
# The paper solves its equations numerically; ours need no iteration. Fit each sample,
# and put the two slopes into (2.3):
#
# $$
# \hat R = \frac{\hat\alpha_1}{\hat\alpha_1 + \hat\alpha_2}. \tag{2.9}
# $$
#
# ### Plotting positions
#
# The obvious choice $F_i = i/n$ makes $1 - F_n = 0$, which has no logarithm. **The
# paper says** that it avoids this with a constant $c$ of 0, 0.3 or 0.5, and the
# fragments of its (3.2) show the denominator $n + 1 - 2c$. So
#
# $$
# F_i = \frac{i - c}{n + 1 - 2c}. \tag{P4}
# $$
#
# Each constant has a reason. The values $F(X_{(i)})$ are distributed as the sorted
# values of a uniform sample, so the $i$-th is Beta($i$, $n + 1 - i$). Its mean is
# $i/(n+1)$, which is $c = 0$. Its median is very near (P4) with $c = 0.3$. And
# $c = 0.5$ is the middle of the empirical distribution's jump from $(i-1)/n$ to $i/n$.


# %%
def positions(n, c):
    return (np.arange(1, n + 1) - c) / (n + 1 - 2 * c)


ranks = np.arange(1, 26)
assert np.allclose(positions(25, 0), stats.beta.mean(ranks, 26 - ranks))
assert np.allclose(positions(25, 0.3), stats.beta.median(ranks, 26 - ranks), atol=0.002)

# %% [markdown]
# ### The regression that survives in the paper
#
# What is left of (3.2) contains $\ln x_i$ and pieces that read as
# $(n + 1 - c - i)/(n + 1 - 2c)$. That is $1 - F_i$. So **we infer** that the paper may
# have used (P3) with
#
# $$
# v_i = \ln(1 - F_i). \tag{3.2}
# $$
#
# These points do not lie on a line, and their slope is negative, so it does not
# estimate $\alpha$. Yet it can still give $R$. By (P1), $u_i = \ln\beta - E_i/\alpha$,
# where the $E_i$ are sorted standard exponential values. Centring removes $\ln\beta$.
# The numerator of (P3) then carries a factor $1/\alpha$, and the denominator a factor
# $1/\alpha^2$. The $v_i$ are fixed numbers, so for *any* choice of them,
#
# $$
# \hat\alpha = \alpha\,W, \tag{P5}
# $$
#
# where the distribution of $W$ depends on $n$ and the $v_i$, but not on $\alpha$ or
# $\beta$. With samples of equal size, both slopes are off by the same kind of factor,
# and it cancels in (2.9), sign and all.
#
# ### By hand, and with the library
#
# Draw 25 strengths and 25 stresses at the paper's first parameters. In the plot, note
# the straight lines on the left and the curves on the right.

# %%
BETA = 15


def draw(rng, size, alphas, n):
    strength, stress = (
        BETA * rng.random((*size, n)) ** (1 / alpha) for alpha in alphas
    )
    return dict(strength=strength, stress=stress)


# One sample in a thousand is wrongly suspected of having two ceilings; see below.
warnings.simplefilter("ignore", srlib.UnequalLimitsWarning)
sample = draw(rng, (), (2, 2.5), 25)
responses = {
    "cdf": np.log(positions(25, 0.3)),
    "survival": np.log(1 - positions(25, 0.3)),
}

rows = []
for regression, v in responses.items():
    one, two = (np.polyfit(np.log(np.sort(x)), v, 1)[0] for x in sample.values())
    result = srlib.power_least_squares(**sample, c=0.3, regression=regression)
    assert np.isclose(result.reliability, one / (one + two))
    rows.append(
        [regression, one, two, result.reliability, *result.confidence_interval()]
    )
table(
    ["Regression", "Strength slope", "Stress slope", "Estimate", "95% low", "95% high"],
    rows,
)

# %% tags=["hide-input"]
fig, axes = figure(1, 2, size=(7.2, 3.2))
for ax, v, label in zip(axes, responses.values(), ["ln F", "ln(1 − F)"], strict=True):
    for (name, x), colour, marker, dashes in zip(
        sample.items(), [BLUE, RED], "os", ["-", "--"], strict=True
    ):
        u = np.log(np.sort(x))
        ax.plot(u, v, marker, color=colour, ms=4, label=name)
        ax.plot(u, np.polyval(np.polyfit(u, v, 1), u), dashes, color=colour, lw=1)
    ax.set(xlabel="ln x", ylabel=label)
axes[0].legend()
show(
    fig,
    "Two probability plots. Against ln x, ln F follows a rising straight line, while ln(1 − F) bends sharply downwards.",
)

# %% [markdown]
# The paper gives no intervals, but (P5) supplies one. The log-odds of $R$ is
# $\theta = \ln\alpha_1 - \ln\alpha_2$, and its estimate is
#
# $$
# \hat\theta = \theta + D, \qquad D = \ln|W_1| - \ln|W_2|. \tag{P6}
# $$
#
# The error $D$ is a pivot. We can tabulate it once by simulation, and take
# $\hat\theta - D_{0.975}$ and $\hat\theta - D_{0.025}$ as limits for $\theta$. That is
# the interval in the table above.
#
# ## The yardstick: maximum likelihood
#
# This section is ours. The log-likelihood of $m$ strengths and $n$ stresses is
#
# $$
# m\ln\alpha_1 - \alpha_1\sum_i\ln\frac{\beta}{X_i} + n\ln\alpha_2 - \alpha_2\sum_j\ln\frac{\beta}{Y_j},
# $$
#
# plus terms free of the parameters, provided that no value exceeds $\beta$. It falls as
# $\beta$ grows, so $\hat\beta$ is the largest value in either sample. Differentiating
# in each shape then gives
#
# $$
# \hat\alpha_1 = \frac{m}{\sum_i\ln(\hat\beta/X_i)}, \qquad \hat\alpha_2 = \frac{n}{\sum_j\ln(\hat\beta/Y_j)}. \tag{P7}
# $$
#
# By (P1), this is Basu's exponential model for the depths, with the roles reversed. So
# $\operatorname{Var}\hat\theta \approx 1/m + 1/n$. As $dR/d\theta = R(1-R)$, with equal
# sizes
#
# $$
# \operatorname{Var}\hat R \approx \frac{2R^2(1-R)^2}{n}. \tag{P8}
# $$
#
# In large samples, no regular estimator does better. The $F$ pivot also carries over
# exactly. Exponential depths have no memory, so measured from the smallest one, the
# others are again exponential. The sample that holds the maximum just has one value
# fewer.
#
# ## Inspections and a time limit
#
# **The paper says** that the parts are inspected at equal intervals $k$ up to a time
# $T$, and that it applies least squares to a Kaplan–Meier curve. It gives neither $T$
# nor $k$. Let $d_j$ of the $r_j$ parts at risk be found failed at $t_j = jk$. Then
#
# $$
# \hat S(t_j) = \prod_{l \le j}\left(1 - \frac{d_l}{r_l}\right) = \frac{r_{j+1}}{n}. \tag{4.1}
# $$
#
# The product telescopes because no part leaves before $T$, so $r_{l+1} = r_l - d_l$.
#
# **We infer** the rest. We treat both samples this way, as the paper's fragments
# mention inspections of $y$ too. We apply (P3) with $u_j = \ln t_j$ and
# $v_j = \ln\hat F(t_j)$, over the inspections with $0 < \hat F < 1$. There is no
# survival version here: the $u_j$ are now fixed and the $v_j$ random, so (P5) fails,
# and the slope of $\ln(1 - F)$ is no longer a multiple of $\alpha$.
#
# For an interval, note that the slope is a weighted sum $\sum_jw_jv_j$, with
# $w_j = (u_j - \bar u)/\sum(u_l - \bar u)^2$. For $j \le l$, the multinomial covariance
# of $\hat F(t_j)$ and $\hat F(t_l)$ is $F_j(1 - F_l)/n$. The delta method divides it by
# $F_jF_l$, so
#
# $$
# \operatorname{Var}\hat\alpha \approx \frac1n\sum_{j,l}w_jw_l\left(\frac{1}{\max(F_j, F_l)} - 1\right). \tag{P9}
# $$
#
# Dividing by $\alpha^2$ gives the variance of $\ln\hat\alpha$, and adding the two
# samples' gives that of $\hat\theta$.
#
# **We choose** $T = 13.5$ and $k = 0.5$. With $\beta = 15$, that censors between a
# sixth and three tenths of the parts, and leaves enough failures to fit a line at
# $n = 25$. Here is the fit by hand.

# %%
LIMIT, STEP = 13.5, 0.5


def grouped_slope(x):
    """The slope, and (P9) for its logarithm."""
    times = np.arange(STEP, LIMIT + STEP / 2, STEP)
    cdf = (x[:, None] <= times).mean(axis=0)
    used = (cdf > 0) & (cdf < 1)
    u, cdf = np.log(times[used]), cdf[used]
    w = (u - u.mean()) / np.sum((u - u.mean()) ** 2)
    slope = w @ np.log(cdf)
    return slope, w @ (1 / np.maximum.outer(cdf, cdf) - 1) @ w / len(x) / slope**2


(one, variance_one), (two, variance_two) = map(grouped_slope, sample.values())
grouped = partial(srlib.power_grouped, censoring_time=LIMIT, inspection_interval=STEP)
result = grouped(**sample)
assert np.isclose(result.reliability, one / (one + two))
assert np.isclose(
    result.standard_error,
    one * two / (one + two) ** 2 * np.sqrt(variance_one + variance_two),
)
result

# %% [markdown]
# ## If the ceilings differ
#
# Everything above rests on one $\beta$. If the strength's ceiling $\beta_1$ is above
# the stress's $\beta_2$, a strength above $\beta_2$ always wins. One below it has the
# distribution (2.1) with ceiling $\beta_2$, and loses with probability
# $\alpha_2/(\alpha_1 + \alpha_2)$. So
#
# $$
# R = 1 - \left(\frac{\beta_2}{\beta_1}\right)^{\alpha_1}\frac{\alpha_2}{\alpha_1 + \alpha_2}. \tag{P10}
# $$
#
# The slopes cannot see this, as they ignore the scale. So the library tests the
# assumption. Under a common ceiling, the log gap $\Delta$ from the overall maximum down
# to the other sample's maximum is the least of that sample's $n$ depths, which is
# exponential with rate $n\alpha$. Let $Q$ be the sum of that sample's depths below its
# own maximum, which is gamma with shape $n - 1$ and rate $\alpha$. Averaging
# $e^{-\alpha sQ}$ over $Q$ gives $P(n\Delta/Q > s) = (1 + s)^{-(n-1)}$, free of
# $\alpha$. When this p-value is below 0.001, you get a warning. For inspected samples,
# the library compares the two fitted ceilings instead.

# %%
unequal = dict(strength=2 * sample["strength"], stress=sample["stress"])
with warnings.catch_warnings(record=True, action="always") as caught:
    wrong = srlib.power_least_squares(**unequal)
truth = srlib.reliability_of(
    strength=stats.powerlaw(2, scale=30), stress=stats.powerlaw(2.5, scale=15)
).reliability
assert np.isclose(truth, 1 - 0.5**2 * 2.5 / 4.5)
say(f"""
Doubling every strength raises the true $R$ to {truth:.3f}, and leaves the estimate at {wrong.reliability:.3f}.

> {caught[0].message}
""")

# %% [markdown]
# ## The paper's study, for every estimator
#
# **The paper says** that it draws 2,000 samples at $n = 25$, 50, 100 and 200, for four
# sets of parameters, and reports the mean and the mean squared error (MSE). We run that
# design for eight estimators.

# %%
ESTIMATORS = {
    f"{label}, c = {c}": partial(srlib.power_least_squares, c=c, regression=regression)
    for label, regression in [("ln F", "cdf"), ("ln(1 − F)", "survival")]
    for c in (0, 0.3, 0.5)
} | {"MLE": srlib.power_mle, "inspected": grouped}
ALPHAS, SIZES = [(2, 2.5), (3, 3.2), (2.6, 1.8), (1.9, 2.6)], [25, 50, 100, 200]
true_r = {alphas: alphas[0] / sum(alphas) for alphas in ALPHAS}


def scores(estimates, alphas):
    """For each replicate, the estimate and its squared error."""
    return np.column_stack([estimates, (estimates - true_r[alphas]) ** 2])


def whole_study(alphas, n, rng, size):
    data = draw(rng, (size,), alphas, n)
    return {
        name: scores(f(**data).reliability, alphas) for name, f in ESTIMATORS.items()
    }


ours = {
    cell: srlib.simulate(partial(whole_study, *cell), replicates=replicates, rng=rng)
    for cell in product(ALPHAS, SIZES)
}

# %% [markdown]
# These estimators have no exact moments that we know of. So that no verdict hangs on
# the seed, we also run a *reference* study, twenty times the size of the paper's, on a
# fixed stream. By (P6), one set of errors $D$ serves all four parameter sets, except
# for the inspected estimator.


# %% tags=["hide-input"]
def reference_study(n, rng, size):
    uniform, found = draw(rng, (size,), (1, 1), n), {}
    for name, estimator in list(ESTIMATORS.items())[:-1]:
        error = special.logit(estimator(**uniform).reliability)
        for alphas in ALPHAS:
            estimates = special.expit(special.logit(true_r[alphas]) + error)
            found[alphas, n, name] = scores(estimates, alphas)
    for alphas in ALPHAS:
        data = {
            role: BETA * (x / BETA) ** (1 / alpha)
            for (role, x), alpha in zip(uniform.items(), alphas, strict=True)
        }
        found[alphas, n, "inspected"] = scores(grouped(**data).reliability, alphas)
    return found


reference = {}
for n in SIZES:
    reference |= srlib.simulate(partial(reference_study, n), replicates=40_000, rng=n)
for (alphas, n, name), run in reference.items():
    allowed = 6 * run.standard_deviation * np.sqrt(1 / replicates + 1 / 40_000)
    assert replicates < 500 or np.all(
        abs(ours[alphas, n][name].mean - run.mean) < allowed
    )

# %% tags=["hide-input"]
first = ALPHAS[0]
SHOWN = ["ln F, c = 0.3", "ln(1 − F), c = 0.3", "inspected", "MLE"]


def floor(alphas, n):
    """Equation (P8)."""
    return 2 * (true_r[alphas] * (1 - true_r[alphas])) ** 2 / n


fig, ax = figure()
for name, marker in zip(SHOWN, MARKERS, strict=False):
    ax.loglog(
        SIZES, [ours[first, n][name].mean[1] for n in SIZES], marker + "-", label=name
    )
ax.loglog(SIZES, [floor(first, n) for n in SIZES], "k--", lw=1, label="formula (P8)")
ax.set(xlabel="n", ylabel="Mean squared error", title="Shapes (2, 2.5)")
ax.set_xticks(SIZES, SIZES)
ax.set_xticks([], minor=True)
ax.legend()
show(
    fig,
    "Mean squared error against sample size. Maximum likelihood is lowest and follows its formula. The regression of ln F is next, and the other two are highest.",
)
relative = {
    name: reference[first, 200, name].mean[1] / reference[first, 200, "MLE"].mean[1]
    for name in ESTIMATORS
}
by_c = [relative[f"ln F, c = {c}"] for c in (0, 0.3, 0.5)]
say(f"""
At $n = 200$, the regression of $\\ln F$ has {relative[SHOWN[0]]:.1f} times the MSE of maximum likelihood, and
that of $\\ln(1 - F)$ has {relative[SHOWN[1]]:.1f} times. Least squares gives the noisy smallest values too much
say. The choice of $c$ changes the first by only {max(by_c) / min(by_c) - 1:.0%}.
""")

# %% [markdown]
# ### How much do our two choices matter?
#
# We vary $T$ and $k$ at shapes (2, 2.5). We take $n = 200$, so that even an early stop
# sees enough failures. The table gives the MSE as a multiple of formula (P8).

# %%
LIMITS, STEPS = [7.5, 10.5, 13.5], [0.1, 0.5, 1.5]


def choices(rng, size):
    data = draw(rng, (size,), first, 200)
    return {
        (limit, step): scores(
            srlib.power_grouped(
                **data, censoring_time=limit, inspection_interval=step
            ).reliability,
            first,
        )
        for limit, step in product(LIMITS, STEPS)
    }


study = srlib.simulate(choices, replicates=replicates, rng=rng)
table(
    ["T", "Strengths censored", *(f"k = {step}" for step in STEPS)],
    [
        [
            str(t),
            f"{1 - (t / BETA) ** 2:.0%}",
            *(f"{study[t, k].mean[1] / floor(first, 200):.1f}" for k in STEPS),
        ]
        for t in LIMITS
    ],
)

# %% [markdown]
# Stopping early is costly. The inspection interval matters much less. Since the paper
# gives neither, its censored results could not be checked closely even with all its
# equations.
#
# ## Table 1
#
# ### The printed true R
#
# The table's "True R" is $\alpha_2/(\alpha_1 + \alpha_2)$ in all four columns. By (2.3)
# that is $1 - R$. The printed means lie near $R$, so the paper's own numbers confirm
# the slip. A † marks a value that we can rebuild from a slip.

# %%
printed = {
    ((float(row["alpha1"]), float(row["alpha2"])), int(row["n"]), int(row["line"])): row
    for row in read_table("power_function_table1")
}
swapped = Finding(
    "explained",
    "The printed true R is α2/(α1 + α2), which is 1 − R.",
    "The printed true R",
)
rows = []
for alphas, r in true_r.items():
    entry = ledger.calculated(
        printed[alphas, 25, 1].printed("printed_true_r"), r, slip=1 - r, expect=swapped
    )
    means = [float(row["mean"]) for key, row in printed.items() if key[0] == alphas]
    rows.append([str(alphas), entry.marked, f"{r:.5f}", f"{np.mean(means):.5f}"])
table(["Shapes", "Printed true R", "R", "Average printed mean"], rows)

# %% [markdown]
# ### A bound that rules most means out
#
# Perhaps we have reconstructed the wrong estimator. Then we need an argument that
# covers them all.
#
# Call an estimator of $\alpha$ *equivariant* if it respects a change of scale on the
# log axis: replacing every $x$ by $sx^{1/l}$ multiplies $\hat\alpha$ by $l$. That
# change turns a power-function sample of shape $\alpha$ into one of shape $l\alpha$, so
# it is what any natural estimator does. It implies (P5).
#
# **Claim.** Apply one equivariant estimator to each of two samples of equal size. Then
# the mean of $\hat R$ lies between $R$ and $1/2$.
#
# **Proof.** In (P6), $W_1$ and $W_2$ are independent with the same distribution. So $D$
# is symmetric: given $|D| = d$, it is $d$ or $-d$ with equal chance. Write
# $\hat R = 1/(1 + e^{-\hat\theta}) = \frac12 + \frac12\tanh(\hat\theta/2)$, and average
# the two cases with the addition formula for $\tanh$:
#
# $$
# E\big[\hat R \,\big|\, |D| = d\big] = \frac12 + \frac14\left[\tanh\frac{\theta + d}{2} + \tanh\frac{\theta - d}{2}\right] = \frac12 + \frac12\,\frac{\sinh\theta}{\cosh\theta + \cosh d}.
# $$
#
# At $d = 0$ this is $R$. As $d$ grows, the denominator grows, and the value moves
# steadily to $1/2$. An average of such values lies between the two. ∎
#
# So noise can only pull the mean *towards* one half. In the plot, the shaded band is
# what the claim allows. Each bar reaches four Monte Carlo errors, which we take from
# the paper's own MSE: the variance is at most the MSE, so $\sqrt{\text{MSE}/2000}$ is
# generous.

# %%
outside, too_good, reach = [], [], {}
for key, row in printed.items():
    mean, mse = float(row["mean"]), float(row["mse"])
    low, high = sorted([true_r[key[0]], 0.5])
    reach[key] = 4 * np.sqrt((mse + 0.00005) / 2000)  # With room for rounding.
    outside.append(not low - reach[key] <= mean <= high + reach[key])
    too_good.append(mse < floor(*key[:2]))

# %% tags=["hide-input"]
fig, axes = figure(2, 2, size=(7.2, 5), sharex=True)
for ax, alphas in zip(axes.flat, ALPHAS, strict=True):
    ax.axhspan(
        true_r[alphas], 0.5, color=BLUE, alpha=0.15, lw=0, label="between R and 1/2"
    )
    ax.plot(
        range(4),
        [ours[alphas, n][SHOWN[0]].mean[0] for n in SIZES],
        color=BLUE,
        label="ours (ln F)",
    )
    for line in (1, 2, 3):
        keys = [(alphas, n, line) for n in SIZES]
        ax.errorbar(
            np.arange(4) + 0.15 * (line - 2),
            [float(printed[k]["mean"]) for k in keys],
            [reach[k] for k in keys],
            fmt=MARKERS[line - 1],
            color=RED,
            ms=4,
            lw=1,
            label=f"printed, line {line}",
        )
    ax.set_title(f"Shapes {alphas}")
    ax.set_xticks(range(4), SIZES)
fig.supxlabel("n", fontsize=10.5)
fig.supylabel("Mean estimate", fontsize=10.5)
fig.legend(
    *ax.get_legend_handles_labels(),
    loc="outside upper center",
    ncols=5,
    columnspacing=1,
)
show(
    fig,
    "For each set of shapes, our means lie at the edge of the allowed band. Most printed means lie outside it, many by far more than their error bars.",
)
still = sum(
    abs(float(row["mean"]) - np.clip(float(row["mean"]), *sorted([true_r[a], 0.5])))
    > 4 * reference[a, n, SHOWN[0]].standard_deviation[0] / np.sqrt(2000)
    for (a, n, _), row in printed.items()
)
say(f"""
Of the {len(printed)} printed means, {sum(outside)} lie more than four errors outside the band. If we
distrust the printed MSEs and use the spread of our own estimator, {still} do. The claim does not
cover an estimator for inspected data, but that could excuse only one line in three. Besides, {sum(too_good)} printed
MSEs are below formula (P8), the large-sample variance of maximum likelihood.
""")

# %% [markdown]
# ### Every printed value
#
# The table has three lines for each $n$, and our copy does not show which estimator
# each belongs to. So the most that we can ask is whether a value agrees with *any* of
# our eight. We compare it with the nearest, measured in Monte Carlo errors at 2,000
# replicates. With eight tries, agreement is weak evidence, while disagreement is
# strong. We list the values that we expect to agree, as $n$/line for each set of
# shapes.

# %%
AGREE = {
    "mean": {
        (2, 2.5): "200/2 200/3",
        (3, 3.2): "200/2",
        (2.6, 1.8): "200/3",
        (1.9, 2.6): "200/2 200/3",
    },
    "mse": {
        (2, 2.5): "25/2 100/1",
        (3, 3.2): "25/2 50/2 100/3",
        (2.6, 1.8): "25/2 50/2 100/1 100/3 200/1",
        (1.9, 2.6): "25/2",
    },
}
no_match = Finding(
    "differs",
    "No reconstructed estimator gives these values; the nearest one is shown. Most of the means are impossible for any equivariant estimator.",
    "Every printed value",
)

entries = {}
for (key, row), (index, column) in product(printed.items(), enumerate(AGREE)):
    runs = {name: reference[*key[:2], name] for name in ESTIMATORS}
    options = {
        name: (run.mean[index], run.standard_deviation[index] / np.sqrt(2000))
        for name, run in runs.items()
    }
    distance = {
        name: abs(float(row[column]) - value) / error
        for name, (value, error) in options.items()
    }
    nearest = min(distance, key=distance.get)
    agrees = f"{key[1]}/{key[2]}" in AGREE[column][key[0]].split()
    note = (
        f"The nearest of eight estimators is {nearest}."
        + " Such agreement is weak evidence." * agrees
    )
    entries[key, column] = ledger.simulated(
        row.printed(column),
        *options[nearest],
        expect=None if agrees else no_match,
        note=note,
    )

# %% tags=["hide-input"]
agreeing = [
    sum(e.verdict == "consistent" for (_, c), e in entries.items() if c == column)
    for column in AGREE
]
both = sum(
    all(entries[key, column].verdict == "consistent" for column in AGREE)
    for key in printed
)
say(f"""
Of the 48 means, {agreeing[0]} agree with some estimator, and of the 48 MSEs, {agreeing[1]} do. The number of cells in which both
agree is {both}. Below, the printed lines stand above our own run of the study. Each cell is a mean with its MSE, and ‡ marks a value that differs.
""")
for alphas in ALPHAS:
    rows = [
        [
            f"Printed, line {line}",
            *(
                f"{entries[(alphas, n, line), 'mean'].marked} ({entries[(alphas, n, line), 'mse'].marked})"
                for n in SIZES
            ),
        ]
        for line in (1, 2, 3)
    ]
    rows += [
        [name, *("{:.5f} ({:.4f})".format(*ours[alphas, n][name].mean) for n in SIZES)]
        for name in ESTIMATORS
    ]
    table(
        ["", *(f"n = {n}" for n in SIZES)],
        rows,
        fold=f"Table 1, shapes {alphas}: R = {true_r[alphas]:.5f}",
    )

# %% [markdown]
# We do not know how the table was made, and we have not tuned anything to match it.
#
# ### The two conclusions
#
# The paper's conclusions are modest, and we can test them on our reconstruction.


# %% tags=["hide-input"]
def mse(alphas, n, name):
    return reference[alphas, n, name].mean[1]


def worst_bias(n, name):
    return max(abs(reference[a, n, name].mean[0] - true_r[a]) for a in ALPHAS)


spread = [
    np.divide(*np.percentile([mse(a, n, name) for a in ALPHAS], [100, 0]))
    for n, name in product(SIZES, ESTIMATORS)
]
ledger.conclusion(
    "The estimators are not very sensitive to the parameters.",
    *(ratio < 1.5 for ratio in spread),
    expect="holds",
    evidence=f"In our reconstruction, the MSE varies by at most {max(spread) - 1:.0%} over the four sets; we allow 50%. All four have R near one half, so this is a mild test.",
    section="The two conclusions",
)
ledger.conclusion(
    "The MSE and the bias shrink as n grows.",
    *(
        mse(a, n, name) > mse(a, more, name)
        for a, (n, more), name in product(ALPHAS, pairwise(SIZES), ESTIMATORS)
    ),
    *(worst_bias(200, name) < worst_bias(25, name) for name in ESTIMATORS),
    expect="holds",
    evidence="In our reconstruction, every MSE falls at every step, and each estimator's worst bias is smaller at n = 200 than at 25.",
    section="The two conclusions",
)
ledger.show_conclusions()
ledger.close()

# %% [markdown]
# ## What to take away
#
# - With a common ceiling, the power-function model is the exponential model on a log
#   scale, upside down.
# - A probability plot is a good check of a model and an inefficient way to fit it. Use
#   maximum likelihood for the estimate.
# - The slopes say nothing about $R$ unless the ceilings are equal.
# - A symmetry can test a table even when the method behind it is lost.
#
# ## Exercises
#
# ### Exercise 1: two points
#
# With two values $x_1 < x_2$ in a sample, find the slope (P3) by hand. Show that for
# two such samples $\hat R$ does not depend on $c$.

# %% [markdown] tags=["solution"]
# The line passes through both points, so $\hat\alpha = (v_2 - v_1)/\ln(x_2/x_1)$. The
# numerator is the same for both samples and cancels, which leaves
# $\hat R = \ln(y_2/y_1)/[\ln(x_2/x_1) + \ln(y_2/y_1)]$.

# %% tags=["solution"]
for constant in (0, 0.3, 0.5):
    answer = srlib.power_least_squares(strength=[4, 8], stress=[1, 8], c=constant)
    assert np.isclose(answer.reliability, 3 / 4)

# %% [markdown]
# ### Exercise 2: the slope of the wrong regression
#
# Show that in large samples the slope of $\ln(1 - F)$ on $\ln x$ tends to
# $\alpha(1 - \pi^2/6)$. You may use $\int_0^1\ln u\,\ln(1-u)\,du = 2 - \pi^2/6$.

# %% [markdown] tags=["solution"]
# With $U = F(X)$ uniform, $\ln X$ is $(\ln U)/\alpha$ plus a constant. Both $\ln U$ and
# $\ln(1-U)$ have mean $-1$ and variance 1, so their covariance is $1 - \pi^2/6$. The
# slope is that covariance over $\alpha$, divided by the variance $1/\alpha^2$.

# %% tags=["solution"]
large = np.sort(draw(rng, (), (2, 2), 200_000)["strength"])
slope = np.polyfit(np.log(large), np.log(1 - positions(len(large), 0.3)), 1)[0]
say(
    f"At shape 2 the limit is {2 * (1 - np.pi**2 / 6):.3f}, and a large sample gives {slope:.3f}."
)

# %% [markdown]
# ### Exercise 3: a second contradiction
#
# An MSE cannot be smaller than the squared bias. How many printed cells break that rule
# if the truth is the printed "True R"? How many if it is $R$?


# %% tags=["solution"]
def impossible(truth):
    return sum(
        (float(row["mean"]) - truth(key[0])) ** 2 > float(row["mse"]) + 0.00005
        for key, row in printed.items()
    )


say(
    f"With the printed truth, {impossible(lambda a: 1 - true_r[a])} of the 48. With $R$, still {impossible(true_r.get)}."
)

# %% [markdown]
# ### Exercise 4: the power of the ceiling test
#
# With shapes (2, 2.5) and $n = 50$, how often does the warning appear when the
# strength's ceiling is 2%, 5% or 10% above the stress's? How wrong is (2.3) in each
# case?

# %% tags=["solution"]
rows = []
for factor in (1.02, 1.05, 1.1):
    with warnings.catch_warnings(record=True, action="always") as caught:
        for _ in range(200):
            data = draw(rng, (), (2, 2.5), 50)
            srlib.power_mle(strength=factor * data["strength"], stress=data["stress"])
    rows.append(
        [
            f"{factor - 1:.0%}",
            f"{len(caught) / 200:.0%}",
            f"{(1 - factor**-2) * 2.5 / 4.5:.3f}",
        ]
    )
table(["Ceiling higher by", "Warned", "True R less (2.3)"], rows)

# %% [markdown] tags=["solution"]
# A small difference slips through, and still moves $R$. The absence of a warning does
# not prove that the ceilings are equal.

# %% [markdown]
# ### Exercise 5: a better line
#
# The points of a probability plot have unequal variances. Propose weights for the
# regression, and see how close you can get to maximum likelihood.

# %% [markdown] tags=["solution"]
# By (P9), $\ln\hat F$ has variance proportional to $(1 - F)/F$, which suggests giving
# the low points less weight. The inverse variance $F/(1-F)$ removes most of the gap,
# and so does the simpler weight $F$. To close the rest, a fit must also allow for the
# strong correlation between neighbouring points.


# %% tags=["solution"]
def weighted(power):
    def run(rng, size):
        cdf = positions(100, 0.3)
        w = cdf / (1 - cdf) ** power
        u = np.log(np.sort(list(draw(rng, (size,), first, 100).values())))
        u -= (u @ w / w.sum())[..., None]
        one, two = (u * np.log(cdf)) @ w / (u**2 @ w)
        return scores(one / (one + two), first)

    return srlib.simulate(run, replicates=4000, rng=rng).mean[1]


found = {
    "none": mse(first, 100, SHOWN[0]),
    "F / (1 − F)": weighted(1),
    "F": weighted(0),
}
table(
    ["Weight", "MSE over (P8)"],
    [[name, f"{value / floor(first, 100):.2f}"] for name, value in found.items()],
)

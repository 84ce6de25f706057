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
# The symbols $X$, $Y$, $\alpha_1$, $\alpha_2$, $\beta$, $c$, $k$ and $T$ are the
# paper's. The strength $X$ has the *shape*, or exponent, $\alpha_1$, and the stress $Y$
# has shape $\alpha_2$. Both samples have $n$ values unless we say otherwise.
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
# One fact will do most of our work. Call $\ln(\beta/X)$ the *depth* of a strength below
# the ceiling. It is exponential with rate $\alpha_1$, because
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
# points, and fits by least squares. Its (2.4) to (2.9) are lost. The text shows that
# they run from the survival function to two normal equations and an estimate of $R$,
# and we follow that path. For one sample, with shape $\alpha$, the survival function is
#
# $$
# S(x) = 1 - (x/\beta)^\alpha. \tag{2.4}
# $$
#
# Its logarithm is not a straight line in $\ln x$. But the logarithm of $F = 1 - S$ is,
# so **we infer** that the natural estimator uses
#
# $$
# \ln F(x) = \alpha\ln x - \alpha\ln\beta. \tag{P2}
# $$
#
# Sort the sample as $x_{(1)} < \dots < x_{(n)}$, and put $u_i = \ln x_{(i)}$. Let
# $v_i = \ln F_i$, where $F_i$ estimates $F(x_{(i)})$; we choose it below. A plot of
# $v_i$ against $u_i$ is a *probability plot*, and by (P2) it should be a line with
# slope $\alpha$ and intercept $\kappa = -\alpha\ln\beta$. To fit it, minimise
# $\sum_i(v_i - \kappa - \alpha u_i)^2$. Setting the derivatives in $\kappa$ and
# $\alpha$ to zero gives the *normal equations*
#
# $$
# \sum_i(v_i - \kappa - \alpha u_i) = 0, \qquad \sum_iu_i(v_i - \kappa - \alpha u_i) = 0. \tag{2.7, 2.8}
# $$
#
# The first says that $\kappa = \bar v - \alpha\bar u$, where a bar marks an average. So
# each bracket is $(v_i - \bar v) - \alpha(u_i - \bar u)$. The brackets sum to zero, so
# in the second equation we may replace the $u_i$ in front by $u_i - \bar u$. Solving it
# gives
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
# The estimate $F_i$ is called a *plotting position*. The obvious choice $i/n$ gives the
# largest value a survival of zero, which has no logarithm. **The paper says** that it
# avoids this with a constant $c$ of 0, 0.3 or 0.5, and the fragments of its (3.2) show
# the denominator $n + 1 - 2c$. So **we infer**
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
# The paper puts its plotting positions into the normal equations, and (3.2) is the only
# one of the results that has left a trace. It contains $\ln x_i$ and pieces that read
# as $(n + 1 - c - i)/(n + 1 - 2c)$. That is $1 - F_i$. So **we infer** that the paper
# may have used (P3) with
#
# $$
# v_i = \ln(1 - F_i). \tag{3.2}
# $$
#
# These points do not lie on a line, and their slope is negative, so it does not
# estimate $\alpha$. Yet it can still give $R$. By (P1), $u_i = \ln\beta - E_i/\alpha$,
# where the $E_i$ are exponential values of rate 1, sorted from the largest down. So
# $u_i - \bar u = -(E_i - \bar E)/\alpha$, and $\beta$ drops out. Put this into (P3):
#
# $$
# \hat\alpha = \alpha\,W, \qquad W = -\frac{\sum_i(E_i - \bar E)(v_i - \bar v)}{\sum_i(E_i - \bar E)^2}. \tag{P5}
# $$
#
# The $v_i$ are fixed numbers. So for *any* choice of them, the distribution of $W$ is
# free of $\alpha$ and $\beta$. With samples of equal size, the two slopes have factors
# $W_1$ and $W_2$ of the same distribution and the same sign. In large samples both are
# near one constant (Exercise 2), which cancels in (2.9), sign and all.
#
# ### By hand, and with the library
#
# Draw 25 strengths and 25 stresses at the paper's first parameters, where $R = 4/9$. If
# $U$ is uniform between 0 and 1, then $\beta U^{1/\alpha}$ has our distribution. The
# argument `size` is `()` for one data set, and `(B,)` for $B$ of them.

# %%
BETA = 15


def draw(rng, size, alphas, n):
    strength, stress = (
        BETA * rng.random((*size, n)) ** (1 / alpha) for alpha in alphas
    )
    return dict(strength=strength, stress=stress)


sample = draw(rng, (), (2, 2.5), 25)

# %% [markdown]
# Fit both regressions with NumPy's `polyfit`, and compare with the library.

# %%
# One sample in a thousand is wrongly suspected of having two ceilings; see below.
warnings.simplefilter("ignore", srlib.UnequalLimitsWarning)

cdf = positions(25, 0.3)
responses = {"cdf": np.log(cdf), "survival": np.log(1 - cdf)}
rows = []
for regression, v in responses.items():
    one, two = (np.polyfit(np.log(np.sort(x)), v, 1)[0] for x in sample.values())
    result = srlib.power_least_squares(**sample, c=0.3, regression=regression)
    assert np.isclose(result.reliability, one / (one + two))
    low, high = result.confidence_interval()
    rows.append([regression, one, two, result.reliability, f"{low:.3f} to {high:.3f}"])
table(["Regression", "Strength slope", "Stress slope", "Estimate", "95% limits"], rows)

# %% [markdown]
# The plots show what was fitted. On the left the points scatter about their lines. On
# the right they bend away from any line.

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
# Our copy has no intervals, but (P5) supplies one. By (2.3), the *log-odds*
# $\theta = \ln[R/(1-R)]$ is $\ln(\alpha_1/\alpha_2)$. Its estimate
# $\ln(\hat\alpha_1/\hat\alpha_2)$ is
#
# $$
# \hat\theta = \theta + D, \qquad D = \ln\frac{W_1}{W_2}. \tag{P6}
# $$
#
# The error $D$ is a pivot: its distribution involves no unknown parameter. So we can
# find its 2.5% and 97.5% points once, by simulation, and take $\hat\theta - D_{0.975}$
# and $\hat\theta - D_{0.025}$ as limits for $\theta$. Then $R = 1/(1 + e^{-\theta})$
# turns them into the limits in the table above.
#
# ## The yardstick: maximum likelihood
#
# This section is ours. By (2.1),
# $\ln f(x) = \ln\alpha_1 - \alpha_1\ln(\beta/x) - \ln x$. So the log-likelihood of $m$
# strengths and $n$ stresses is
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
# These are the maximum likelihood estimates (MLEs). Each is the reciprocal of a mean
# depth, and by (P1) the depths are exponential, as in Basu's simplest model. The
# logarithm of a mean of $m$ exponential values has variance about $1/m$, so
# $\operatorname{Var}\hat\theta \approx 1/m + 1/n$. As $dR/d\theta = R(1-R)$, the delta
# method with equal sizes gives
#
# $$
# \operatorname{Var}\hat R \approx \frac{2R^2(1-R)^2}{n}. \tag{P8}
# $$
#
# This is our yardstick. In large samples, an estimator can beat it only by favouring
# some values of $R$ at the cost of others.
#
# Basu's exact interval carries over too. Measure the depths from $\hat\beta$. One of
# them is zero, and as exponential variables have no memory, the others are again
# exponential. So let $m'$ and $n'$ be the two sizes, less one for the sample that holds
# the maximum. Then
#
# $$
# \frac{\alpha_1\sum_i\ln(\hat\beta/X_i)\,/\,m'}{\alpha_2\sum_j\ln(\hat\beta/Y_j)\,/\,n'}
# $$
#
# has Fisher's F distribution with $2m'$ and $2n'$ degrees of freedom. Its quantiles
# give limits for $\alpha_1/\alpha_2$, and so for $R$. Here they are for our sample, by
# hand and from the library.

# %%
top = max(x.max() for x in sample.values())
depth_x, depth_y = (np.log(top / x).sum() for x in sample.values())
free_x, free_y = (np.sum(x < top) for x in sample.values())
quantiles = stats.f.ppf([0.025, 0.975], 2 * free_x, 2 * free_y)
odds = quantiles * (depth_y / free_y) / (depth_x / free_x)

result = srlib.power_mle(**sample)
assert np.isclose(result.reliability, depth_y / (depth_x + depth_y))
assert np.allclose(result.confidence_interval(), odds / (1 + odds))
result

# %% [markdown]
# ## Inspections and a time limit
#
# **The paper says** that the parts are inspected at equal intervals $k$ up to a fixed
# time $T$, and that it fits a Kaplan–Meier curve of the results. Stopping at a fixed
# time is called *type I censoring*; read "load" for "time" if you prefer. Our copy
# gives neither $T$, nor $k$, nor the first inspection, which we put at $k$. Let $d_j$
# of the $r_j$ parts at risk be found failed at $t_j = jk$. Then
#
# $$
# \hat S(t_j) = \prod_{l \le j}\left(1 - \frac{d_l}{r_l}\right) = \frac{r_{j+1}}{n}. \tag{4.1}
# $$
#
# The product telescopes because no part leaves before $T$, so $r_{l+1} = r_l - d_l$.
#
# **We infer** the rest. The paper speaks of censoring the strength, but its fragments
# mention inspections of $y$ too, so we treat both samples this way. With
# $\hat F = 1 - \hat S$, we apply (P3) to $u_j = \ln t_j$ and $v_j = \ln\hat F(t_j)$,
# over the inspections with $0 < \hat F < 1$. There is no survival version here: the
# $u_j$ are now fixed and the $v_j$ random, so (P5) fails, and the slope of $\ln(1 - F)$
# is no longer a multiple of $\alpha$.
#
# For an interval, note that the slope is a weighted sum $\sum_jw_jv_j$, with
# $w_j = (u_j - \bar u)/\sum_l(u_l - \bar u)^2$. So we need the covariances of the
# $v_j$. Take $j \le l$. A part that has failed by $t_j$ has also failed by $t_l$, so
# the indicators of these two events have covariance $F(t_j) - F(t_j)F(t_l)$. For the
# shares $\hat F$, divide that by $n$. For their logarithms, the delta method divides it
# by $F(t_j)F(t_l)$ as well, which leaves $(1/F(t_l) - 1)/n$. So
#
# $$
# \operatorname{Var}\hat\alpha \approx \frac1n\sum_{j,l}w_jw_l\left(\frac{1}{F(\max(t_j, t_l))} - 1\right). \tag{P9}
# $$
#
# In practice we put $\hat F$ for $F$. Dividing by $\alpha^2$ gives the variance of
# $\ln\hat\alpha$, and the sum of that over the two samples is the variance of
# $\hat\theta$. The interval is $\hat\theta \pm z$ standard errors, turned into limits
# for $R$ as before.
#
# **We choose** $T = 13.5$ and $k = 0.5$. With $\beta = 15$, that censors between a
# sixth and three tenths of the parts at the paper's shapes, which run from 1.8 to 3.2.
# It leaves enough failures to fit a line at $n = 25$. Here is the fit by hand.

# %%
LIMIT, STEP = 13.5, 0.5
assert 1 / 6 < 1 - (LIMIT / BETA) ** 1.8 < 1 - (LIMIT / BETA) ** 3.2 < 3 / 10


def grouped_slope(x):
    """The slope, and (P9) for its logarithm."""
    times = np.arange(STEP, LIMIT + STEP / 2, STEP)
    cdf = (x[:, None] <= times).mean(axis=0)
    used = (cdf > 0) & (cdf < 1)
    u, cdf = np.log(times[used]), cdf[used]
    w = (u - u.mean()) / np.sum((u - u.mean()) ** 2)
    slope = w @ np.log(cdf)
    covariance = (1 / np.maximum.outer(cdf, cdf) - 1) / len(x)
    return slope, w @ covariance @ w / slope**2


# %% [markdown]
# The library should give the same estimate and standard error.

# %%
(one, variance_one), (two, variance_two) = map(grouped_slope, sample.values())
grouped = partial(srlib.power_grouped, censoring_time=LIMIT, inspection_interval=STEP)
result = grouped(**sample)
r = one / (one + two)
error = r * (1 - r) * np.sqrt(variance_one + variance_two)
assert np.allclose([result.reliability, result.standard_error], [r, error])
result

# %% [markdown]
# ## If the ceilings differ
#
# Everything above rests on one $\beta$. Suppose that the strength's ceiling $\beta_1$
# is above the stress's $\beta_2$. A strength above $\beta_2$ always wins. It falls
# below $\beta_2$ with probability $(\beta_2/\beta_1)^{\alpha_1}$. Given that, it has
# the density (2.1) with ceiling $\beta_2$, and loses with probability
# $\alpha_2/(\alpha_1 + \alpha_2)$. So
#
# $$
# R = 1 - \left(\frac{\beta_2}{\beta_1}\right)^{\alpha_1}\frac{\alpha_2}{\alpha_1 + \alpha_2}. \tag{P10}
# $$
#
# The slopes cannot see this, as they ignore the scale. So the library tests the
# assumption, by asking whether one sample stops too far short of the other. Take the
# sample with the lower maximum, and let its shape be $\alpha$. Under a common ceiling:
#
# 1. Its depths below the overall maximum are exponential. The least of the $n$, which
#    we call $\Delta$, is the gap between the two maxima. It is exponential with rate
#    $n\alpha$.
# 2. Its other $n - 1$ values have exponential depths below its own maximum. Their sum
#    $Q$ is gamma with shape $n - 1$ and rate $\alpha$, and is independent of $\Delta$.
# 3. Given $Q$, the chance that $n\Delta > sQ$ is $e^{-\alpha sQ}$. Its average over the
#    gamma distribution is $(1 + s)^{-(n-1)}$, which is free of $\alpha$.
#
# At the observed $s = n\Delta/Q$, that is a p-value, and below 0.001 you get a warning.
# For inspected samples, the library compares the two fitted ceilings instead. Watch
# what happens when we double every strength.

# %%
unequal = dict(strength=2 * sample["strength"], stress=sample["stress"])
with warnings.catch_warnings(record=True, action="always") as caught:
    wrong = srlib.power_least_squares(**unequal)
truth = srlib.reliability_of(
    strength=stats.powerlaw(2, scale=30), stress=stats.powerlaw(2.5, scale=15)
).reliability
assert np.isclose(truth, 1 - 0.5**2 * 2.5 / 4.5)
say(f"""
Doubling every strength raises the true $R$ to {truth:.3f}, and leaves the estimate at
{wrong.reliability:.3f}. The library warns:

> {caught[0].message}
""")

# %% [markdown]
# ## The paper's study, for every estimator
#
# **The paper says** that it draws 2,000 samples at $n = 25$, 50, 100 and 200, for four
# sets of parameters, and reports the mean and the mean squared error (MSE). We run that
# design for eight estimators: the two regressions at each of the three values of $c$,
# the MLE, and the fit to inspected data.

# %%
ESTIMATORS = {}
for label, regression in [("ln F", "cdf"), ("ln(1 − F)", "survival")]:
    for c in (0, 0.3, 0.5):
        fit = partial(srlib.power_least_squares, c=c, regression=regression)
        ESTIMATORS[f"{label}, c = {c}"] = fit
ESTIMATORS |= {"MLE": srlib.power_mle, "inspected": grouped}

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

# %% [markdown]
# The plot shows four of the estimators at the first set of shapes. Lower is better, and
# the dashed line is the yardstick.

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
say. The choice of $c$ changes the MSE of the $\\ln F$ regression by only {max(by_c) / min(by_c) - 1:.0%}.
""")

# %% [markdown]
# ### How much do our two choices matter?
#
# We vary $T$ and $k$ at shapes (2, 2.5). We take $n = 200$, so that even an early stop
# sees enough failures. The table gives the MSE as a multiple of formula (P8).

# %% tags=["hide-input"]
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
# Stopping early is costly. The inspection interval matters much less. Since our copy
# gives neither, we could not check the paper's censored results closely even if we had
# all its equations.
#
# ## Table 1
#
# ### The printed true R
#
# The table's "True R" is $\alpha_2/(\alpha_1 + \alpha_2)$ in all four columns. By (2.3)
# that is $1 - R$. The printed means lie near $R$, so the paper's own numbers confirm
# the slip. A † marks a value that we can rebuild from a slip.

# %% tags=["hide-input"]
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
# Replace every value $x$ by $sx^{1/l}$, for some positive $s$ and $l$. This only shifts
# and rescales the log axis, and it turns a power-function sample of shape $\alpha$ into
# one of shape $l\alpha$. Call an estimator *equivariant* if it follows suit, so that
# $\hat\alpha$ is multiplied by $l$. Both regressions do. So does any least-squares fit
# of $F$, $S$ or their logarithms over $\alpha$ and $\beta$, linear or not.
#
# Every sample is such a transform of one with shape 1 and ceiling 1, taking
# $l = \alpha$ and $s = \beta$. So an equivariant estimator obeys
# $\hat\alpha = \alpha W$ as in (P5), where $W$ is its value on that standard sample.
#
# **Claim.** Apply one equivariant estimator, whose values all have the same sign, to
# each of two independent samples of equal size. Then the mean of $\hat R$ lies between
# $R$ and $1/2$.
#
# **Proof.** In (P6), $W_1$ and $W_2$ are independent with the same distribution.
# Swapping them changes the sign of $D$, and cannot change its distribution. So given
# $|D| = \epsilon$, the estimate $\hat\theta$ is $\theta + \epsilon$ or
# $\theta - \epsilon$ with equal chance. Average $\hat R = 1/(1 + e^{-\hat\theta})$ over
# these two cases:
#
# $$
# E\big[\hat R \,\big|\, |D| = \epsilon\big] = \frac12\left[\frac{1}{1 + e^{-\theta-\epsilon}} + \frac{1}{1 + e^{-\theta+\epsilon}}\right].
# $$
#
# Put the fractions over a common denominator, and multiply above and below by
# $e^\theta$. The denominator becomes $2\cosh\theta + 2\cosh\epsilon$, and the numerator
# $2e^\theta + 2\cosh\epsilon$. As $e^\theta = \cosh\theta + \sinh\theta$, the average
# is
#
# $$
# \frac12 + \frac12\,\frac{\sinh\theta}{\cosh\theta + \cosh\epsilon}.
# $$
#
# At $\epsilon = 0$ there is no error, and this is $R$. As $\epsilon$ grows, the
# denominator grows, and the value moves steadily to $1/2$. An average of such values
# lies between the two. ∎
#
# So noise can only pull the mean *towards* one half. A printed mean may stray outside
# that range by its Monte Carlo error, and we allow four such errors. We take them from
# the paper's own MSEs: the variance is at most the MSE, so the error is at most
# $\sqrt{\text{MSE}/2000}$. We also count the MSEs that beat the yardstick (P8).

# %%
outside, too_good, reach = [], [], {}
for key, row in printed.items():
    mean, mse = float(row["mean"]), float(row["mse"])
    low, high = sorted([true_r[key[0]], 0.5])
    reach[key] = 4 * np.sqrt((mse + 0.00005) / 2000)  # With room for rounding.
    outside.append(not low - reach[key] <= mean <= high + reach[key])
    too_good.append(mse < floor(*key[:2]))

# %% [markdown]
# In the plot, the shaded band is what the claim allows, and each bar reaches four
# errors. The table has three *lines* of results for each $n$, and each has its own
# marker.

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
by_line = [
    sum(out for key, out in zip(printed, outside, strict=True) if key[2] == line)
    for line in (1, 2, 3)
]
below = sum(float(row["mean"]) < true_r[key[0]] for key, row in printed.items())
say(f"""
Of the {len(printed)} printed means, {sum(outside)} lie more than four errors outside the band. Some printed MSEs
are implausibly small, which makes their bars too short: {sum(too_good)} are below (P8). If we use the spread
of our own $\\ln F$ estimator in their place, {still} means still lie outside.

The claim does not cover an estimator for inspected data, and we do not know which lines are of that
kind. But lines 1, 2 and 3 have {by_line[0]}, {by_line[1]} and {by_line[2]} of their 16 means outside, so none of them
can be an equivariant estimator.

The third panel looks better only because its band lies below $R$. In all, {below} printed means
are below $R$, whichever side of one half it is on.
""")

# %% [markdown]
# ### Every printed value
#
# For each $n$, our copy has three lines but only two labels, which read as
# $\hat R_{LS}$ and $\hat R_c$, and it does not show which goes with which. So the most
# that we can ask is whether a value agrees with *any* of our eight estimators. We
# compare it with the nearest, measured in Monte Carlo errors at 2,000 replicates. With
# eight tries, agreement is weak evidence, while disagreement is strong.

# %% tags=["hide-input"]
# The values that we expect to agree, as n/line for each set of shapes.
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

agreeing = [
    sum(e.verdict == "consistent" for (_, c), e in entries.items() if c == column)
    for column in AGREE
]
both = sum(
    all(entries[key, column].verdict == "consistent" for column in AGREE)
    for key in printed
)
assert both == 0
say(f"""
Of the 48 means, {agreeing[0]} agree with some estimator, and of the 48 MSEs, {agreeing[1]} do. In no cell do both
agree. Below, the printed lines stand above our own run of the study. Each cell is a mean with its MSE, and ‡ marks a value that differs.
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
    evidence=f"In our reconstruction, the MSE varies by at most {max(spread) - 1:.0%} over the four sets; we allow 50%. All four have R near one half and the same β, so this is a mild test.",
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
# - The slopes alone do not give $R$ unless the ceilings are equal.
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
# $\ln(1-U)$ have mean $-1$ and variance 1, so their covariance is $(2 - \pi^2/6) - 1$.
# A slope is a covariance divided by the variance of the regressor. Here these are
# $(1 - \pi^2/6)/\alpha$ and $1/\alpha^2$.

# %% tags=["solution"]
large = np.sort(draw(rng, (), (2, 2), 200_000)["strength"])
slope = np.polyfit(np.log(large), np.log(1 - positions(len(large), 0.3)), 1)[0]
limit = 2 * (1 - np.pi**2 / 6)
say(f"At shape 2 the limit is {limit:.3f}, and a large sample gives {slope:.3f}.")

# %% [markdown]
# ### Exercise 3: a second contradiction
#
# An MSE cannot be smaller than the squared bias. How many printed cells break that rule
# if the truth is the printed "True R"? How many if it is $R$?

# %% [markdown] tags=["solution"]
# Compare each squared bias with its MSE, and allow 0.00005 for the rounding of the MSE.


# %% tags=["solution"]
def impossible(truth):
    return sum(
        (float(row["mean"]) - truth(key[0])) ** 2 > float(row["mse"]) + 0.00005
        for key, row in printed.items()
    )


as_printed, corrected = impossible(lambda a: 1 - true_r[a]), impossible(true_r.get)
say(f"With the printed truth, {as_printed} of the 48. With $R$, still {corrected}.")

# %% [markdown]
# ### Exercise 4: the power of the ceiling test
#
# With shapes (2, 2.5) and $n = 50$, how often does the warning appear when the
# strength's ceiling is 2%, 5% or 10% above the stress's? How wrong is (2.3) in each
# case?

# %% [markdown] tags=["solution"]
# Count the warnings in 200 data sets, and take the true $R$ from (P10).

# %% tags=["solution"]
rows = []
for factor in (1.02, 1.05, 1.1):
    with warnings.catch_warnings(record=True, action="always") as caught:
        for _ in range(200):
            data = draw(rng, (), (2, 2.5), 50)
            srlib.power_mle(strength=factor * data["strength"], stress=data["stress"])
    error = (1 - factor**-2) * 2.5 / 4.5
    rows.append([f"{factor - 1:.0%}", f"{len(caught) / 200:.0%}", f"{error:.3f}"])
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
def weighted_mse(w):
    """The MSE at n = 100, when the i-th point of each plot has weight w[i]."""
    slopes = []
    for x in draw(rng, (4000,), first, 100).values():
        u = np.log(np.sort(x))
        u -= np.average(u, axis=1, weights=w, keepdims=True)
        slopes.append((u * np.log(cdf)) @ w / (u**2 @ w))
    return np.mean((slopes[0] / sum(slopes) - true_r[first]) ** 2)


cdf = positions(100, 0.3)
weights = {"none": np.ones(100), "F / (1 − F)": cdf / (1 - cdf), "F": cdf}
found = {name: weighted_mse(w) for name, w in weights.items()}
assert max(found["F"], found["F / (1 − F)"]) < found["none"]
table(
    ["Weight", "MSE over (P8)"],
    [[name, f"{value / floor(first, 100):.2f}"] for name, value in found.items()],
)

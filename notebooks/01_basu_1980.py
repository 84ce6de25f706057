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
# # Basu 1980: gamma models, dependence and a wrong guess
#
# Fifteen parts were each put under a random load, and both the load and the part's
# strength were measured. Fourteen held. How reliable is the design?
#
# One answer is 14/15. Another assumes that strengths and loads are exponential, and
# gets a much narrower interval from the same data. A third changes one shape parameter,
# and finds the failure probability to be several times smaller. A. P. Basu's report
# asks what each assumption buys, and what it costs when it is wrong. We derive its
# formulas and rebuild its two tables. On the way we find why one row of its main table
# looks worse than it should, and why its author met negative variances.
#
# **Objectives.** After this chapter you can
#
# - derive $R$ for gamma strength and stress, with an exact interval;
# - use the delta method, and check the result by its units;
# - estimate $R$ when strength and stress are dependent;
# - compute an interval's coverage exactly, under a right model or a wrong one.
#
# **Prerequisites.** The [introduction](00_introduction.ipynb); the gamma, beta and $F$
# distributions; maximum likelihood; the central limit theorem.
#
# **The paper.** A. P. Basu, *The Estimation of P(X < Y) for Distributions Useful in
# Life Testing*, Technical Report 98, University of Missouri-Columbia, 1980. Equation
# numbers such as (2.3) are the paper's, and those with a B are ours.

# %% tags=["parameters"]
seed = 1980
replicates = 1000  # Table 1. The normality study takes half as many, as in the paper.

# %% tags=["hide-input"]
import warnings
from functools import cache, partial
from itertools import product

import numpy as np
import sympy as sp
from scipy import special, stats

import srlib
from srlib.book.display import say, table
from srlib.book.figures import BLUE, GREY, RED, figure, show
from srlib.book.ledger import Finding, Ledger
from srlib.marshall_olkin import int_dispersion
from srlib.papers import read_table

rng = np.random.default_rng(seed)
ledger = Ledger("basu_1980")
z = stats.norm.ppf(0.975)

# %% [markdown]
# ## Notation
#
# Take care with the paper beside you: **its $X$ is the stress**. We keep the book's
# letters.
#
# | | Here | In the paper |
# | :-- | :-- | :-- |
# | Strength: value, gamma shape, rate, sample size | $X$, $q$, $b$, $m$ | $Y$, $q$, $\beta$, $n$ |
# | Stress: value, gamma shape, rate, sample size | $Y$, $p$, $a$, $n$ | $X$, $p$, $\alpha$, $m$ |
# | Reliability | $P(X > Y)$ | $P(X < Y)$ |
# | A dependent stress and strength | $T_1$, $T_2$ | $X$, $Y$ |
#
# As in the paper, G($p$,$q$) names the model with stress shape $p$ and strength shape
# $q$, and $R_{pq}$ is its reliability. A bar marks a sample mean, and $z = 1.96$ is the
# normal quantile for a 95% interval.
#
# The code enters each number that the paper prints in a *ledger*, which compares it
# with ours and gives a verdict. In the tables, † marks a printed value that does not
# hold but that we can rebuild from a slip, and ‡ one that we cannot. The
# [reproduction report](reproduction.md) states the rules.
#
# ## Reliability for two gamma distributions
#
# The stress and the strength are independent, with densities
#
# $$
# g(y) = \frac{a^p}{\Gamma(p)} y^{p-1} e^{-ay}, \qquad f(x) = \frac{b^q}{\Gamma(q)} x^{q-1} e^{-bx}. \tag{2.1, 2.2}
# $$
#
# Shape 1 is the exponential distribution. A larger shape gathers the values more
# tightly about their mean, and makes very small ones rare.
#
# ### As a finite sum
#
# Let $q$ be a whole number. Then the strength has the distribution of the time of the
# $q$-th event in a Poisson process of rate $b$. It exceeds $y$ exactly when fewer than
# $q$ events have happened by time $y$, so
#
# $$
# S(y) = P(X > y) = \sum_{k=0}^{q-1} \frac{(by)^k}{k!} e^{-by}.
# $$
#
# Average this over the stress, and take the sum outside the integral:
#
# $$
# R_{pq} = \int_0^\infty S(y)\, g(y)\, dy = \sum_{k=0}^{q-1} \frac{a^p b^k}{\Gamma(p)\, k!} \int_0^\infty y^{p+k-1} e^{-(a+b)y}\, dy.
# $$
#
# What is left to integrate is a gamma density with shape $p + k$ and rate $a + b$,
# without its constant. The integral is therefore $\Gamma(p+k)/(a+b)^{p+k}$. Writing
# $r = a/(a+b)$, so that $1 - r = b/(a+b)$,
#
# $$
# R_{pq} = \sum_{k=0}^{q-1} \frac{\Gamma(p+k)}{\Gamma(p)\, k!}\, r^p (1-r)^k. \tag{2.3}
# $$
#
# With $q = 1$ only the first term is there, so $R_{11} = r$ and $R_{p1} = r^p$. With
# $p = 1$ every coefficient is 1 and the sum is geometric, so $R_{1q} = 1 - (1-r)^q$.
# With $p = q = 2$ it is $r^2 + 2r^2(1-r) = r^2(3 - 2r)$.
#
# These cases already tell the paper's main story. Suppose that $r = 1 - \varepsilon$ is
# close to 1. Then the failure probabilities are
#
# $$
# 1 - R_{p1} = 1 - (1-\varepsilon)^p \approx p\,\varepsilon, \qquad 1 - R_{1q} = \varepsilon^q.
# $$
#
# The stress shape is a *factor*, and the strength shape is an *exponent*. Failures come
# from unusually weak parts, and $q$ says how rare those are.
#
# ### As an incomplete beta function
#
# One formula covers all positive shapes, whole or not. Rescale both variables to rate
# 1, as $U = aY$ and $V = bX$. The part survives when $U/a < V/b$, which rearranges to
# $U/(U+V) < r$.
#
# To find the distribution of $W = U/(U+V)$, start from the joint density of $U$ and
# $V$, which is proportional to $u^{p-1}v^{q-1}e^{-(u+v)}$. Put $u = ws$ and
# $v = (1-w)s$. The Jacobian is $s$, so the joint density of $W$ and the total $U + V$
# is proportional to
#
# $$
# (ws)^{p-1} \big((1-w)s\big)^{q-1} e^{-s}\, s = w^{p-1}(1-w)^{q-1} \cdot s^{p+q-1} e^{-s}.
# $$
#
# It factorises, and the factor in $w$ is that of a Beta($p$, $q$) density. Hence
#
# $$
# R_{pq} = P(W < r) = I_r(p, q) = \frac{1}{\mathrm{B}(p,q)} \int_0^r w^{p-1}(1-w)^{q-1}\, dw, \tag{B1}
# $$
#
# where $\mathrm{B}$ is the beta function, and $I_r$ is called the (regularised)
# *incomplete beta function*. Notice that $R_{pq}$ depends on the rates only through
# $r$, and that it increases with $r$.
#
# The paper works at $a = 19$ and $b = 1$. Here are its four true values, by the sum, by
# (B1), and by numerical integration.


# %%
def finite_sum(p, q, r):
    """Equation (2.3)."""
    k = np.arange(q)
    weights = special.gamma(p + k) / (special.gamma(p) * special.factorial(k))
    return np.sum(weights * r**p * (1 - r) ** k)


a, b = 19, 1
r = a / (a + b)
MODELS = [(1, 1), (2, 1), (1, 2), (2, 2)]
true_r = {(p, q): special.betainc(p, q, r) for p, q in MODELS}

# %% tags=["hide-input"]
in_text = {
    row["quantity"]: row.printed("printed") for row in read_table("basu_1980_text")
}

rows = []
for p, q in MODELS:
    integral = srlib.reliability_of(
        strength=stats.gamma(q, scale=1 / b), stress=stats.gamma(p, scale=1 / a)
    )
    ways = [finite_sum(p, q, r), true_r[p, q], integral.reliability]
    assert np.allclose(ways, ways[0], rtol=1e-9)
    entry = ledger.calculated(in_text[f"true R, G({p},{q})"], ways[0])
    rows.append([f"G({p},{q})", entry.marked, *(f"{way:.6f}" for way in ways)])
table(["Model", "Printed", "Sum (2.3)", "Beta (B1)", "Integral"], rows)

# %% [markdown]
# ## Estimating it
#
# ### Maximum likelihood
#
# The shapes are taken as known. The log-likelihood of $n$ stresses is
# $np \ln a - a \sum_j Y_j$, plus terms free of $a$. Its derivative $np/a - \sum_j Y_j$
# vanishes at $\hat a = p/\bar Y$. In the same way $\hat b = q/\bar X$. A function of
# maximum likelihood estimates is the maximum likelihood estimate (MLE) of that
# function, so
#
# $$
# \hat R_{pq} = I_{\hat r}(p, q), \qquad \hat r = \frac{\hat a}{\hat a + \hat b} = \frac{p\bar X}{p\bar X + q\bar Y}. \tag{2.4}
# $$
#
# In particular,
#
# $$
# \hat R_{p1} = \hat r^{\,p}, \qquad \hat R_{11} = \frac{\bar X}{\bar X + \bar Y}. \tag{2.5, 2.6}
# $$
#
# Whatever the shapes, the data enter only through the ratio $\bar X/\bar Y$.
#
# ### The delta method
#
# If an estimate $\hat\theta$ is nearly normal and close to $\theta$, a smooth function
# of it is nearly linear:
# $h(\hat\theta) \approx h(\theta) + h'(\theta)(\hat\theta - \theta)$. So
# $h(\hat\theta)$ is nearly normal too, with variance
# $h'(\theta)^2 \operatorname{Var}\hat\theta$. This is the *delta method*, and we use it
# twice.
#
# First take $h = \ln$. The mean stress has expectation $p/a$ and variance $p/(na^2)$,
# so $\operatorname{Var}(\ln \bar Y) \approx (a/p)^2 \cdot p/(na^2) = 1/(np)$. Likewise
# $\operatorname{Var}(\ln \bar X) \approx 1/(mq)$. Now let $\theta = \ln(a/b)$. Its
# estimate is $\ln\bar X - \ln\bar Y$ plus a constant, and the samples are independent,
# so
#
# $$
# \operatorname{Var}\hat\theta \approx \frac{1}{np} + \frac{1}{mq}.
# $$
#
# Next take $h = R_{pq}$, as a function of $\theta$. Since $r = 1/(1 + e^{-\theta})$, we
# have $dr/d\theta = r(1-r)$. By (B1), $dR/dr$ is the beta density
# $r^{p-1}(1-r)^{q-1}/\mathrm{B}(p,q)$. Their product is $h'(\theta)$. Square it,
# multiply by the variance above, and put $m = n$ as the paper does:
#
# $$
# \sigma_{pq}^2 = \lim_{n\to\infty} n \operatorname{Var}\hat R_{pq} = \left[\frac{r^p (1-r)^q}{\mathrm{B}(p,q)}\right]^2 \left(\frac1p + \frac1q\right). \tag{B2}
# $$
#
# The *Wald interval*, which the paper calls the normal approximation, is
# $\hat R \pm z\,\hat\sigma_{pq}/\sqrt n$, with $\hat r$ in place of $r$. SymPy can
# confirm (B2) by another route. It differentiates the sum (2.3) in each rate, and uses
# $n\operatorname{Var}\hat a \approx a^2/p$ and $n\operatorname{Var}\hat b \approx b^2/q$.
# The table has the four cases that the paper lists.

# %% tags=["hide-input"]
A, Bs = sp.symbols("a b", positive=True)
ratio = A / (A + Bs)


def symbolic_r(p, q):
    return sum(
        sp.binomial(p + k - 1, k) * ratio**p * (1 - ratio) ** k for k in range(q)
    )


rows = []
for p, q in MODELS:
    R = symbolic_r(p, q)
    direct = sp.factor(R.diff(A) ** 2 * A**2 / p + R.diff(Bs) ** 2 * Bs**2 / q)
    slope = ratio**p * (1 - ratio) ** q * sp.gamma(p + q) / (sp.gamma(p) * sp.gamma(q))
    assert sp.cancel(direct - slope**2 * sp.Rational(p + q, p * q)) == 0
    rows.append([f"G({p},{q})", rf"$\displaystyle {sp.latex(direct)}$"])
table(["Model", r"$\sigma_{pq}^2$"], rows)

# %% [markdown]
# Keep the constant 6 of G(2,1) in mind. It will matter in Table 1.
#
# ### An exact interval
#
# No approximation is needed. A sum of independent gamma variables with one rate is
# gamma, with the shapes added. So $2a\sum_j Y_j$ is $\chi^2$ with $2np$ degrees of
# freedom, and $2b\sum_i X_i$ is $\chi^2$ with $2mq$. Divided by their degrees of
# freedom, they are $a/\hat a$ and $b/\hat b$. Their ratio is, by definition, an $F$
# variable (Fisher's distribution, not the $F$ of the strength):
#
# $$
# \frac{a/b}{\hat a/\hat b} \sim F(2np,\, 2mq). \tag{B3}
# $$
#
# Such a quantity, whose distribution is free of the unknowns, is called a *pivot*. With
# probability 0.95 it lies between the quantiles $F_{0.025}$ and $F_{0.975}$, and then
#
# $$
# \frac{\hat a}{\hat b}\, F_{0.025} \le \frac ab \le \frac{\hat a}{\hat b}\, F_{0.975}.
# $$
#
# Because $R_{pq}$ increases with $a/b$, putting these two limits through (B1) gives an
# exact interval for $R_{pq}$. The paper does this for G(1,1) alone, but the argument
# holds for all shapes.
#
# ## Two methods that need no model
#
# ### Pairs as binomial trials
#
# If each strength met its own stress, count the $K$ pairs out of $n$ that held (the
# paper's $T$). The pairs are independent and each holds with probability $R$, so $K$ is
# binomial, however strength and stress depend on each other within a pair. Then
# $\hat R = K/n$ has variance $R(1-R)/n$, and the Wald interval is
#
# $$
# \hat R \pm z \sqrt{\hat R(1 - \hat R)/n}. \tag{4.1}
# $$
#
# It shrinks to a point when every pair holds. The *exact* (Clopper–Pearson) interval
# keeps every $R$ under which the observed count is not in a 2.5% tail. Its lower limit
# solves $P(\text{at least } K \text{ hold}) = 0.025$, and its upper limit solves
# $P(\text{at most } K \text{ hold}) = 0.025$.
#
# ### Govindarajulu's interval
#
# If strength and stress are independent, any strength could have met any stress. The
# Mann–Whitney estimate $\hat R$ is the share of all $mn$ pairs with $X_i > Y_j$. To
# bound its variance, take each pair's *indicator*, which is 1 if the pair holds and 0
# if not, and split it into four parts:
#
# $$
# 1(X_i > Y_j) = R + \big[G(X_i) - R\big] + \big[S(Y_j) - R\big] + e_{ij}.
# $$
#
# The first bracket is what we learn from the strength alone, as $G(X_i)$ is its chance
# of beating a random stress. The second is what we learn from the stress alone. The
# remainder $e_{ij}$ has mean zero given either value, so all these terms are
# uncorrelated, within a pair and between pairs. Call their variances $\sigma_1^2$,
# $\sigma_2^2$ and $\sigma_e^2$. They add up to the variance of one indicator, $R(1-R)$.
#
# Averaging over all pairs averages $m$ terms of the first kind, $n$ of the second, and
# $mn$ remainders. Each of those numbers is at least $\min(m,n)$, so
#
# $$
# \operatorname{Var}\hat R = \frac{\sigma_1^2}{m} + \frac{\sigma_2^2}{n} + \frac{\sigma_e^2}{mn} \le \frac{R(1-R)}{\min(m,n)} \le \frac{1}{4\min(m,n)}. \tag{B4}
# $$
#
# In large samples $\hat R$ is normal, so whatever the distributions, the coverage of
#
# $$
# \hat R \pm \frac{z}{2\sqrt{\min(m,n)}} \tag{4.2, 4.3}
# $$
#
# is then at least 95%. The price is the last step of (B4), which treats a highly reliable
# part as if $R$ were one half.
#
# ## The example and Table 2
#
# Here are the paper's 15 pairs, for which it gives the true $R$ as 0.95. Look at the two
# small strengths: they hold all that the sample says directly about failure.

# %%
pairs = read_table("basu_1980_pairs")
strength = np.array([float(row["strength"]) for row in pairs])
stress = np.array([float(row["stress"]) for row in pairs])

# %% tags=["hide-input"]
fig, ax = figure(size=(7, 3))
held = strength > stress
ax.plot(strength[held], stress[held], "o", color=BLUE, label="held")
ax.plot(strength[~held], stress[~held], "X", color=RED, ms=8, label="failed")
equal = np.geomspace(0.02, 0.14)
ax.plot(equal, equal, "--", color=GREY, label="strength = stress")
ax.set(xscale="log", xlabel="Strength (log scale)", ylabel="Stress", ylim=(0, 0.14))
fig.legend(loc="outside upper center", ncols=3)
show(
    fig,
    "The 15 pairs. One failed, one held narrowly, and thirteen held with a wide margin.",
)

# %% [markdown]
# Work the exponential model by hand first: (2.6) for the estimate, (B2) for the Wald
# interval and (B3) for the exact one. With $p = q = 1$, the ratio $\hat a/\hat b$ is
# $\bar X/\bar Y$, which estimates the *odds* $R/(1-R)$, and (B2) is $2r^2(1-r)^2$.

# %%
n = len(pairs)
odds = strength.mean() / stress.mean()
estimate = odds / (1 + odds)
wald = estimate + np.array([-z, z]) * np.sqrt(2 / n) * estimate * (1 - estimate)
odds_limits = odds * stats.f.ppf([0.025, 0.975], 2 * n, 2 * n)
exact = odds_limits / (1 + odds_limits)

# %% tags=["hide-input"]
ledger.calculated(in_text["mean strength"], strength.mean())
ledger.calculated(in_text["mean stress"], stress.mean())
say(f"""
The means are {strength.mean():.4f} and {stress.mean():.4f}, so the estimate is
{estimate:.4f}. The Wald interval is ({wald[0]:.4f}, {wald[1]:.4f}), and the exact
one is ({exact[0]:.4f}, {exact[1]:.4f}).
""")

# %% [markdown]
# The library agrees, and gives the exact interval by default.

# %%
result = srlib.gamma_mle(strength=strength, stress=stress)
assert np.allclose(result.confidence_interval(), exact)
assert np.allclose(result.confidence_interval(method="wald"), wald)
result

# %% [markdown]
# Table 2 applies seven procedures to these data. Each is an estimator with a kind of
# interval.


# %%
def gamma_model(p, q):
    return partial(srlib.gamma_mle, stress_shape=p, strength_shape=q)


PROCEDURES = {
    "G(1,1) exact": (gamma_model(1, 1), "exact"),
    "G(1,1) normal": (gamma_model(1, 1), "wald"),
    "G(2,1)": (gamma_model(2, 1), "wald"),
    "G(1,2)": (gamma_model(1, 2), "wald"),
    "G(2,2)": (gamma_model(2, 2), "wald"),
    "binomial": (srlib.paired_binomial, "wald"),
    "nonparametric": (partial(srlib.mann_whitney, ties="fail"), "govindarajulu"),
}


def apply(procedure, strength, stress):
    """The estimate and the two 95% limits."""
    estimator, method = PROCEDURES[procedure]
    result = estimator(strength=strength, stress=stress)
    return result.reliability, *result.confidence_interval(method=method)


# %% [markdown]
# The table sets the paper's values beside ours. Limits above 1 are cut to 1, as in the
# paper.

# %% tags=["hide-input"]
HERE = "The example and Table 2"
known_variance = Finding(
    "explained",
    "The variance was probably taken at the known R = 0.95, not at the estimate.",
    HERE,
)
repeated = Finding("explained", "The estimate repeats the row above.", HERE)
margin = z * np.sqrt(2 / n) * 0.95 * 0.05
slips = {
    ("G(1,1) normal", "low"): dict(
        slip=round(estimate, 4) - margin, expect=known_variance
    ),
    ("G(1,1) normal", "high"): dict(
        slip=round(estimate, 4) + margin, expect=known_variance
    ),
    ("G(2,1)", "estimate"): dict(slip=estimate, expect=repeated),
}

rows = []
for row in read_table("basu_1980_table2"):
    name, cells = row["procedure"], []
    for column, value in zip(
        ["estimate", "low", "high"], apply(name, strength, stress), strict=True
    ):
        slip = slips.get((name, column), {})
        cells += [ledger.calculated(row.printed(column), value, **slip).marked, value]
    rows.append([name, *(c if isinstance(c, str) else f"{c:.4f}" for c in cells)])
table(
    [
        "Procedure",
        "Estimate, printed",
        "Ours",
        "Low, printed",
        "Ours",
        "High, printed",
        "Ours",
    ],
    rows,
)

# %% [markdown]
# Three printed values do not agree, and we can rebuild each from a slip.
#
# - The G(2,1) estimate repeats the row above it. Its printed interval is centred on the
#   right value.
# - The two G(1,1) normal limits are too far apart. Take the variance at the known
#   $R = 0.95$ in place of the estimate, and centre the interval on the rounded 0.9639.
#   Each limit is then within one unit of its last printed digit, though only just, so
#   we call this cause probable.
#
# Now read down the table. Changing the stress shape to 2 hardly moves the answer.
# Changing the strength shape to 2 gives an interval that excludes the true 0.95
# altogether. Was that bad luck? Table 1 finds out.
#
# ## Table 1: what a wrong shape costs
#
# The paper draws $n$ stresses and $n$ strengths from a true model, builds a 95%
# interval under an assumed model, and counts how many of 1,000 intervals contain the
# true $R$. That share is the interval's *coverage*. There are three sample sizes, six
# procedures and four true models, so 72 cells. We first do as the paper did.

# %%
SIZES = [5, 10, 25]
ASSUMED = [name for name in PROCEDURES if name != "binomial"]


def covered(n, p, q, rng, size):
    strength = rng.gamma(q, 1 / b, (size, n))
    stress = rng.gamma(p, 1 / a, (size, n))
    limits = {name: apply(name, strength, stress)[1:] for name in ASSUMED}
    return {
        name: (low <= true_r[p, q]) & (true_r[p, q] <= high)
        for name, (low, high) in limits.items()
    }


simulated = {}
for n, (p, q) in product(SIZES, MODELS):
    study = srlib.simulate(partial(covered, n, p, q), replicates=replicates, rng=rng)
    simulated |= {(n, name, p, q): study[name].mean for name in ASSUMED}

# %% [markdown]
# ### Coverage without simulation
#
# A second simulation can only agree roughly with the first. We can do better. Each
# parametric interval depends on the data through $u = \bar X/\bar Y$ alone, so it
# covers exactly when $u$ lies in some fixed set. Under the *true* shapes, (B3) says
# that $u$ is $(q/b)/(p/a)$ times an $F(2nq, 2np)$ variable. So we find where covering
# starts and stops as $u$ grows, and add up the $F$ probabilities of those stretches.
#
# To try a value of $u$, the code makes up a sample whose strengths all equal $u$ and
# whose stresses all equal 1. It scans a grid for the changes, and then pins each one
# down by halving.


# %%
def exact_coverage(limits, n, p, q):
    """`limits(strength, stress)` returns the ends of an interval."""

    def covers(u):
        low, high = limits(np.outer(u, np.ones(n)), np.ones(n))
        return (low <= true_r[p, q]) & (true_r[p, q] <= high)

    grid = np.geomspace(1e-3, 1e6, 2000)
    state = covers(grid)
    change = np.flatnonzero(state[1:] != state[:-1])
    left, right = grid[change], grid[change + 1]
    for _ in range(30):  # Bisect each change.
        middle = (left + right) / 2
        before = covers(middle) == state[change]
        left, right = np.where(before, middle, left), np.where(before, right, middle)

    law = stats.f(2 * n * q, 2 * n * p, scale=(q / b) / (p / a))
    chances = np.diff(law.cdf([0, *left, np.inf]))  # One for each stretch.
    covering = state[[0, *(change + 1)]]
    return chances[covering].sum()


# %% [markdown]
# The nonparametric row has an exact answer too. Govindarajulu's margin is so wide that,
# in this table, the lower limit is below the true $R$ even when $\hat R = 1$. So the
# interval misses only if too many of the $n^2$ pairs are *lost*, which means that the
# stress wins them. We need the distribution of that number.
#
# A gamma variable of shape 2 is the sum of two exponential stages, and one of shape 1
# has a single stage. Picture all $2n$ variables as clocks that start together and run
# through their stages. An exponential stage has no memory, so the next stage to end
# belongs to each running clock with probability proportional to its rate. When a
# strength ends its last stage, it loses to every stress that is still running.
#
# So all that matters at any moment is how many strengths, and how many stresses, have
# one or two stages to go. The folded code averages over which stage ends next, and
# repeats until one sample has run out.


# %% tags=["hide-input"]
def govindarajulu_coverage(n, p, q):
    assert 1 - z / (2 * np.sqrt(n)) < true_r[p, q]
    most = int(n * n * (1 - true_r[p, q] + z / (2 * np.sqrt(n))))

    @cache
    def lost(x1, x2, y1, y2):
        """P(0, ..., most pairs lost), from the numbers with 1 or 2 stages to go."""
        chances = np.zeros(most + 1)
        if x1 + x2 == 0 or y1 + y2 == 0:
            chances[0] = 1
            return chances
        if x1:
            chances[y1 + y2 :] += b * x1 * lost(x1 - 1, x2, y1, y2)[: -(y1 + y2)]
        if x2:
            chances += b * x2 * lost(x1 + 1, x2 - 1, y1, y2)
        if y1:
            chances += a * y1 * lost(x1, x2, y1 - 1, y2)
        if y2:
            chances += a * y2 * lost(x1, x2, y1 + 1, y2 - 1)
        return chances / (b * (x1 + x2) + a * (y1 + y2))

    coverage = lost(n * (q == 1), n * (q == 2), n * (p == 1), n * (p == 2)).sum()
    lost.cache_clear()
    return min(coverage, 1.0)


# %% [markdown]
# Now we have all 72 coverages exactly. Each of our simulated counts must be a plausible
# binomial draw from its exact value, which checks both calculations.


# %%
def limits_of(name, strength, stress):
    return apply(name, strength, stress)[1:]


coverage = {}
for n, name, (p, q) in product(SIZES, ASSUMED, MODELS):
    if name == "nonparametric":
        coverage[n, name, p, q] = govindarajulu_coverage(n, p, q)
    else:
        coverage[n, name, p, q] = exact_coverage(partial(limits_of, name), n, p, q)

for cell, chance in coverage.items():
    count = round(simulated[cell] * replicates)
    assert stats.binomtest(count, replicates, chance).pvalue > 1e-8, cell

# %% [markdown]
# ### The row that does not agree
#
# Set each printed count against its exact expectation. A sound table would lie close to
# the diagonal.

# %% tags=["hide-input"]
table1 = {
    (
        int(row["n"]),
        row["procedure"],
        int(row["true_stress_shape"]),
        int(row["true_strength_shape"]),
    ): row.printed("covered_of_1000")
    for row in read_table("basu_1980_table1")
}
fig, ax = figure()
ax.plot([0, 1000], [0, 1000], color=GREY, lw=0.8)
for odd, style, colour, label in [
    (False, "o", BLUE, "other rows"),
    (True, "X", RED, "G(2,1) rows"),
]:
    cells = [cell for cell in table1 if (cell[1] == "G(2,1)") == odd]
    ax.plot(
        [1000 * coverage[c] for c in cells],
        [int(table1[c].text) for c in cells],
        style,
        color=colour,
        label=label,
        ms=7 if odd else 4,
    )
ax.set(xlabel="Exact expected count", ylabel="Printed count")
ax.legend()
show(
    fig,
    "Printed against exact counts for the 72 cells. All lie near the diagonal except the G(2,1) rows, whose larger counts lie well below it.",
)

# %% [markdown]
# The G(2,1) counts are too low, as if the intervals were too short. Table 2 used the
# right width, so the formula was known. Try the constant 3 in place of 6 in
# $\sigma_{21}^2$, which shortens the interval by a factor $\sqrt2$. The last two
# columns below are the expected counts under each constant.


# %%
def half_variance(strength, stress):
    result = gamma_model(2, 1)(strength=strength, stress=stress)
    margin = z * result.standard_error / np.sqrt(2)
    return result.reliability - margin, result.reliability + margin


slipped = {
    (n, "G(2,1)", p, q): exact_coverage(half_variance, n, p, q)
    for n, (p, q) in product(SIZES, MODELS)
}

# %% tags=["hide-input"]
table(
    ["n", "True model", "Printed", "Constant 6", "Constant 3"],
    [
        [
            c[0],
            f"G({c[2]},{c[3]})",
            table1[c].text,
            f"{1000 * coverage[c]:.1f}",
            f"{1000 * chance:.1f}",
        ]
        for c, chance in slipped.items()
    ],
)

# %% [markdown]
# One change fits all twelve cells. In the two where neither version ever covers, the
# printed zero is right by accident.
#
# One more cell is out of line: 999 for the nonparametric interval at $n = 25$ under
# G(2,2). It is only one away from 1,000, but a miss there is all but impossible. We
# know of no cause, and mark it ‡. With those expectations stated, the ledger judges all
# 72 cells.

# %% tags=["hide-input"]
HERE = "The row that does not agree"
constant_3 = Finding(
    "explained",
    "The G(2,1) intervals were simulated with variance constant 3 in place of 6.",
    HERE,
)
one_miss = Finding("differs", "A miss by this interval is all but impossible.", HERE)
expected = {
    cell: constant_3 for cell in slipped if not (cell[0] == 25 and cell[3] == 2)
}
expected[25, "nonparametric", 2, 2] = one_miss

entries = {
    cell: ledger.count(
        value, coverage[cell], 1000, slip=slipped.get(cell), expect=expected.get(cell)
    )
    for cell, value in table1.items()
}

tails = {}
for cell, entry in entries.items():
    if entry.verdict == "consistent":
        law, count = stats.binom(1000, coverage[cell]), int(entry.printed)
        tails[cell] = min(law.cdf(count), law.sf(count - 1))
close = min(tails, key=tails.get)
assert close == (5, "G(1,1) normal", 1, 1)
count, chance = int(table1[close].text), coverage[close]
miss = 1000 * (1 - coverage[25, "nonparametric", 2, 2])
say(f"""
The chance of even one such miss in 1,000 samples is about 1 in
{1e-6 / miss:.0f} million.

The closest call among the cells that pass is the {count} for G(1,1) normal at
$n = 5$, where {1000 * chance:.1f} is expected. A count that low has probability
{stats.binom.cdf(count, 1000, chance):.5f}. The ledger objects only below
{stats.norm.sf(4):.5f}, a normal variable's tail beyond four standard errors.

Here is the whole table. Under each printed count are its exact expectation and the
count in our simulation, all per 1,000 samples.
""")
for n in SIZES:
    rows = []
    for name in ASSUMED:
        cells = [(n, name, p, q) for p, q in MODELS]
        rows += [
            [f"**{name}**", "printed", *(entries[c].marked for c in cells)],
            ["", "exact", *(f"{1000 * coverage[c]:.0f}" for c in cells)],
            ["", "simulated", *(f"{1000 * simulated[c]:.0f}" for c in cells)],
        ]
    table(
        ["Assumed", "Count", *(f"True G({p},{q})" for p, q in MODELS)],
        rows,
        fold=f"Table 1, n = {n}",
    )

# %% [markdown]
# ### The conclusions, on the corrected table
#
# The picture shows the exact coverage in per cent. Look at the blocks: the two left
# columns have an exponential strength, and so do the top three rows.

# %% tags=["hide-input"]
fig, axes = figure(1, 3, size=(7.4, 3.2), sharey=True)
for ax, n in zip(axes, SIZES, strict=True):
    grid = np.array(
        [[100 * coverage[n, name, p, q] for p, q in MODELS] for name in ASSUMED]
    )
    ax.imshow(grid, cmap="Blues", vmin=0, vmax=100, aspect="auto")
    for (i, j), value in np.ndenumerate(grid):
        ax.text(
            j,
            i,
            f"{value:.0f}",
            ha="center",
            va="center",
            color="white" if value > 60 else "black",
        )
    ax.set_xticks(range(4), [f"{p},{q}" for p, q in MODELS])
    ax.set_yticks(range(6), ASSUMED)
    ax.set(title=f"n = {n}", xlabel="True p, q")
axes[0].set_ylabel("Assumed")
show(
    fig,
    "Exact coverage for three sample sizes. It stays fairly high when the strength shape is right, and falls towards zero as n grows when that shape is wrong.",
)

# %% tags=["hide-input"]
HERE = "The conclusions, on the corrected table"
say("The paper draws four conclusions from its table. We test each on the exact one.")
shapes = {name: (int(name[2]), int(name[4])) for name in ASSUMED[:-1]}
worst = [min(coverage[25, name, p, q] for p, q in MODELS) for name in shapes]
ledger.conclusion(
    "No parametric method does well under every true model.",
    max(worst) < 0.5,
    expect="holds",
    evidence=f"At n = 25, each has a true model under which it covers {max(worst):.1%} of the time or less.",
    section=HERE,
)
loss = {
    (n, name): coverage[n, name, p, q] - coverage[n, name, 3 - p, q]
    for n, (name, (p, q)) in product(SIZES, shapes.items())
}
too_low = max(value for (_, name), value in loss.items() if shapes[name][0] == 1)
too_high = max(value for (_, name), value in loss.items() if shapes[name][0] == 2)
ledger.conclusion(
    "The procedures are robust to a small error in the stress shape p.",
    *(value < 0.1 for value in loss.values()),
    expect="holds in part",
    evidence="We allow a loss of ten points of coverage. Assuming p = 1 when it is 2 "
    f"loses {'nothing' if too_low <= 0 else f'{100 * too_low:.0f} points'}. "
    f"Assuming p = 2 when it is 1 loses up to {100 * too_high:.0f} points.",
    section=HERE,
)
wrong_q = [coverage[25, name, p, 3 - q] for name, (p, q) in shapes.items()]
ledger.conclusion(
    "The procedures are sensitive to the strength shape q.",
    *(value < 0.5 for value in wrong_q),
    expect="holds",
    evidence=f"With only q wrong, coverage at n = 25 is at most {max(wrong_q):.1%}.",
    section=HERE,
)
least = min(v for cell, v in coverage.items() if cell[1] == "nonparametric")
wider = 0.5 / (np.sqrt(2) * r * (1 - r))
ledger.conclusion(
    "The nonparametric interval always covers, but is much wider.",
    least >= 0.95,
    wider > 2,
    expect="holds",
    evidence=f"It covers at least {least:.1%} of the time. At R = 0.95 its margin is {wider:.1f} times the exponential model's.",
    section=HERE,
)
ledger.show_conclusions()

# %% [markdown]
# More data make a wrong $q$ *worse*: the interval closes in on the wrong number. The
# four dark cells in the upper right block for $n = 5$ are no comfort. Those Wald
# intervals cover only because they are wide enough to reach almost to 1, or past it.
#
# The paper prefers the parametric intervals, the more so when $q$ is fairly well known.
# We would make that a condition.
#
# ## When strength and stress are dependent
#
# Section 3 of the paper lets the stress $T_1$ and the strength $T_2$ share a cause.
# Take three independent exponential variables $U_1$, $U_2$ and $U_{12}$, with rates
# $\lambda_1$, $\lambda_2$ and $\lambda_{12}$, and put $T_1 = \min(U_1, U_{12})$ and
# $T_2 = \min(U_2, U_{12})$. Think of them as the times of three shocks, of which the
# third strikes both. For $T_1 > s$ and $T_2 > t$ we need $U_1 > s$, $U_2 > t$ and
# $U_{12} > \max(s, t)$, so
#
# $$
# P(T_1 > s,\, T_2 > t) = e^{-\lambda_1 s - \lambda_2 t - \lambda_{12}\max(s,t)}. \tag{3.1}
# $$
#
# This is Marshall and Olkin's bivariate exponential distribution; the
# [next chapter](02_cho_kim.ipynb) explores it further. Write
# $\lambda = \lambda_1 + \lambda_2 + \lambda_{12}$. Each lifetime alone is exponential,
# with rate $\nu_1 = \lambda_1 + \lambda_{12}$ or $\nu_2 = \lambda_2 + \lambda_{12}$
# (the paper's $\gamma_1$ and $\gamma_2$).
#
# The strength exceeds the stress exactly when $U_1$ is the first of the three shocks.
# The chance that it is, and that it comes after time $w$, is
#
# $$
# \int_w^\infty \lambda_1 e^{-\lambda_1 u}\, e^{-(\lambda_2 + \lambda_{12})u}\, du = \frac{\lambda_1}{\lambda}\, e^{-\lambda w}.
# $$
#
# This product shows that *which* shock comes first is independent of *when* it comes.
# At $w = 0$ it gives
#
# $$
# R = \frac{\lambda_1}{\lambda}, \qquad \hat R = \frac{\hat\lambda_1}{\hat\lambda_1 + \hat\lambda_2 + \hat\lambda_{12}}. \tag{3.2, 3.3}
# $$
#
# ### The INT estimators
#
# The MLEs of the rates have no closed form, so the paper uses Proschan and Sullo's
# "INT" estimators, which have one. Among $n$ pairs, let $n_1$ have $T_1 < T_2$, let
# $n_2$ have $T_2 < T_1$, and let $n_0$ be tied. Call these pairs of *kind* 1, 2 and 0.
# The kind says which shock came first, so the counts estimate $n\lambda_1/\lambda$,
# $n\lambda_2/\lambda$ and $n\lambda_{12}/\lambda$.
#
# So $n_1/(n_1 + n_0)$ estimates $\lambda_1/\nu_1$, while $1/\bar T_1$ estimates
# $\nu_1$. Their product estimates $\lambda_1$, and likewise for $\lambda_2$.
#
# For the common rate, use the later of the two times, $M = \max(T_1, T_2)$. It equals
# $T_1 + T_2 - \min(T_1, T_2)$, so its mean is $\mu = 1/\nu_1 + 1/\nu_2 - 1/\lambda$
# (the paper's $\theta_0$). As $\lambda/\nu_1 = 1 + \lambda_2/\nu_1$, and likewise for
# $\nu_2$, we can write $\lambda_{12}$ as a product of three factors:
#
# $$
# \lambda_{12} = \frac{\lambda_{12}}{\lambda} \cdot \lambda\mu \cdot \frac1\mu, \qquad \lambda\mu = 1 + \frac{\lambda_2}{\nu_1} + \frac{\lambda_1}{\nu_2}.
# $$
#
# The counts estimate the first two, and $1/\bar M$ estimates the third. In all,
#
# $$
# \begin{gathered}
# \hat\lambda_1 = \frac{n_1}{n_1 + n_0}\,\frac{1}{\bar T_1}, \qquad
# \hat\lambda_2 = \frac{n_2}{n_2 + n_0}\,\frac{1}{\bar T_2}, \cr
# \hat\lambda_{12} = \frac{n_0}{n}\left[1 + \frac{n_2}{n_1 + n_0} + \frac{n_1}{n_2 + n_0}\right]\frac{1}{\bar M}.
# \end{gathered} \tag{3.4}
# $$
#
# ### Their dispersion matrix
#
# A *dispersion matrix* is a covariance matrix. Its entry $\sigma_{ij}$ is the limit of
# $n$ times the covariance of two estimated rates, where index 3 stands for
# $\lambda_{12}$. (These are the paper's symbols, and are unrelated to the
# $\sigma_{pq}^2$ of the gamma models.) The paper quotes the matrix without proof. We
# derive it, because a slip in it will matter. On a first reading you can skip to (3.5).
#
# **The plan.** Each estimator is a smooth function of averages over the pairs. By the
# delta method its *relative error*, the error divided by the true value, is itself
# nearly an average, of one term for each pair. The pairs are independent, so we need
# only the covariances of those terms within one pair.
#
# Let $I_1$, $I_2$ and $I_0$ indicate the three kinds of pair. Let $T_0$ be the time of
# the first shock, which is exponential with rate $\lambda$. If a lifetime outlasts that
# shock, then by lack of memory it has a fresh exponential time left, $L_1$ of rate
# $\nu_1$ or $L_2$ of rate $\nu_2$. So
#
# $$
# T_1 = T_0 + I_2 L_1, \qquad T_2 = T_0 + I_1 L_2, \qquad M = T_0 + I_2 L_1 + I_1 L_2,
# $$
#
# where $T_0$, $L_1$, $L_2$ and the kind of pair are all independent.
#
# **The first rate.** Taking logarithms shows that the relative error of a product is
# nearly the sum of its factors' relative errors, with a minus sign for a divisor. Now
# $\hat\lambda_1$ is the average of $I_1$, divided by the averages of $I_1 + I_0$ and of
# $T_1$. Their means are $\lambda_1/\lambda$, $\nu_1/\lambda$ and $1/\nu_1$. One pair
# therefore contributes $D_1 - V_1$, where
#
# $$
# D_1 = \frac{\lambda}{\lambda_1} I_1 - \frac{\lambda}{\nu_1}(I_1 + I_0), \qquad V_1 = \nu_1 T_1 - 1.
# $$
#
# Both have mean zero. Squaring gives $E[D_1^2] = \lambda/\lambda_1 - \lambda/\nu_1$,
# and $E[V_1^2] = 1$ because $\nu_1 T_1$ is a standard exponential. They are
# uncorrelated, since $D_1$ is zero unless $T_1 = T_0$, and $T_0$ is independent of the
# kind. Multiply by $\lambda_1^2$ to turn the relative error back into an error:
#
# $$
# \sigma_{11} = \lambda_1^2\left(\frac{\lambda}{\lambda_1} - \frac{\lambda}{\nu_1} + 1\right) = \lambda_1\left(\lambda - \frac{\lambda_1\lambda_2}{\nu_1}\right).
# $$
#
# **The first two rates together.** Define $D_2$ and $V_2$ by swapping the indices. Then
# $\sigma_{12} = \lambda_1\lambda_2\,E[(D_1 - V_1)(D_2 - V_2)]$, which has four parts.
#
# - Only a tie makes both $D_1$ and $D_2$ nonzero, and it has probability
#   $\lambda_{12}/\lambda$. So $E[D_1 D_2] = \lambda_{12}\lambda/(\nu_1\nu_2)$.
# - Only the part $I_1L_2$ of $T_2$ is related to $D_1$, and $\nu_2L_2$ has mean 1. So
#   $E[D_1 V_2] = E[D_1 I_1] = \lambda_{12}/\nu_1$.
# - In the same way, $E[D_2 V_1] = \lambda_{12}/\nu_2$.
# - The lifetimes share $T_0$, and $I_1I_2 = 0$, so their covariance is
#   $1/\lambda^2 - E[I_2L_1]\,E[I_1L_2]$. Multiplying by $\nu_1\nu_2$ gives
#   $E[V_1V_2] = (\nu_1\nu_2 - \lambda_1\lambda_2)/\lambda^2 = \lambda_{12}/\lambda$.
#
# Together,
#
# $$
# \sigma_{12} = \lambda_1\lambda_2\lambda_{12}\left(\frac{\lambda}{\nu_1\nu_2} - \frac1{\nu_1} - \frac1{\nu_2} + \frac1\lambda\right) = \frac{\lambda_1^2\lambda_2^2\lambda_{12}}{\lambda\nu_1\nu_2}.
# $$
#
# **The common rate.** Each of the three factors of $\hat\lambda_{12}$ gives a part of
# its term $\psi$. The middle part comes from the two ratios of counts in (3.4), by the
# rule for differentiating a quotient:
#
# $$
# \psi = \frac{\lambda}{\lambda_{12}} I_0 + \frac1\mu\left[\frac{I_2}{\nu_1} - \frac{\lambda_2(I_1 + I_0)}{\nu_1^2} + \frac{I_1}{\nu_2} - \frac{\lambda_1(I_2 + I_0)}{\nu_2^2}\right] - \frac M\mu.
# $$
#
# It has mean zero. Within one kind of pair only $M$ is random, so the mean and variance
# of $\psi$ there are easy to read off. Write $k_1 = \lambda_2/\nu_1^2$ and
# $k_2 = \lambda_1/\nu_2^2$.
#
# | Kind | Probability | Mean of $\psi$ | Variance of $\psi$ |
# | :-- | :-- | :-- | :-- |
# | 1 | $\lambda_1/\lambda$ | $-(k_1 + 1/\lambda)/\mu$ | $(\lambda^{-2} + \nu_2^{-2})/\mu^2$ |
# | 2 | $\lambda_2/\lambda$ | $-(k_2 + 1/\lambda)/\mu$ | $(\lambda^{-2} + \nu_1^{-2})/\mu^2$ |
# | 0 | $\lambda_{12}/\lambda$ | $\lambda/\lambda_{12} - (k_1 + k_2 + 1/\lambda)/\mu$ | $\lambda^{-2}/\mu^2$ |
#
# To get $E[\psi^2]$, add each row's variance to its squared mean, and weight by the
# probabilities. Since $E[D_1 I_1] = -E[D_1 I_0] = \lambda_{12}/\nu_1$, the mean of
# $D_1\psi$ is $\lambda_{12}/\nu_1$ times the difference between the means in kinds 1
# and 0. The mean of $V_1\psi$ is $\nu_1$ times the sum of two covariances, one for each
# part of $T_1$:
#
# $$
# \operatorname{Cov}(T_0, \psi) = -\frac{1}{\mu\lambda^2}, \qquad \operatorname{Cov}(I_2L_1, \psi) = -\frac{\lambda_2}{\lambda\mu\nu_1}\left(k_2 + \frac1\lambda + \frac1{\nu_1}\right).
# $$
#
# After simplifying, the two means are
#
# $$
# E[D_1\psi] = \frac{\lambda_{12}}{\nu_1}\left(\frac{\lambda_1}{\mu\nu_2^2} - \frac{\lambda}{\lambda_{12}}\right), \qquad E[V_1\psi] = -\frac1\mu\left(\frac1{\nu_1} + \frac{\lambda_1\lambda_2}{\lambda\nu_2^2}\right).
# $$
#
# Then $\sigma_{13} = \lambda_1\lambda_{12}\,E[(D_1 - V_1)\psi]$ and
# $\sigma_{33} = \lambda_{12}^2\, E[\psi^2]$. Collecting terms,
#
# $$
# \begin{aligned}
# \sigma_{13} &= -\frac{\lambda_1\lambda_2\lambda_{12}}{\lambda\,\mu\,\nu_1}\left(\frac{\lambda_1\lambda_2}{\nu_2^2} + \frac{\lambda}{\nu_1}\right), \cr
# \sigma_{33} &= \lambda_{12}\left[\lambda - \frac{\lambda_{12}}{\mu^2}\left(\frac{\lambda_1}{\nu_2^3} + \frac{\lambda_2}{\nu_1^3} + \frac{2\lambda_1\lambda_2}{\nu_1^2\nu_2^2}\right)\right],
# \end{aligned} \tag{3.5}
# $$
#
# and $\sigma_{22}$ and $\sigma_{23}$ follow by swapping 1 and 2. The paper's (3.5) lists
# all six entries.
#
# **The reliability.** With several estimates, the delta method gives the variance
# $\sum_{i,j} h_i h_j \sigma_{ij}$, where $h_i$ is the derivative in the $i$-th rate.
# For $R = \lambda_1/\lambda$ these derivatives are
# $(\nu_2, -\lambda_1, -\lambda_1)/\lambda^2$, so $n \operatorname{Var}\hat R$ tends to
#
# $$
# \sigma^2 = \frac{\nu_2^2\sigma_{11} + \lambda_1^2(\sigma_{22} + \sigma_{33} + 2\sigma_{23}) - 2\lambda_1\nu_2(\sigma_{12} + \sigma_{13})}{\lambda^4}. \tag{3.6}
# $$
#
# That was a lot of algebra, so check it. The library has (3.5) as `int_dispersion`. We
# simulate samples of 1,000 pairs at rates $(1, 2, 0.5)$, and compare it with the
# average of $n$ times each product of two errors.


# %%
def int_fit(rates, n, rng, size):
    stress, strength = srlib.sample_marshall_olkin(rates, (size, n), rng=rng)
    # In a small sample the strength may win every pair. R is still identified then.
    with warnings.catch_warnings(
        action="ignore", category=srlib.UnidentifiedRateWarning
    ):
        return srlib.fit_marshall_olkin(stress, strength, method="int")


def error_products(rng, size, rates=(1, 2, 0.5), n=1000):
    errors = int_fit(rates, n, rng, size).rates - rates
    return n * errors[:, :, None] * errors[:, None, :]


study = srlib.simulate(error_products, replicates=8000, rng=rng)
formula = int_dispersion((1, 2, 0.5))
assert np.all(np.abs(study.mean - formula) < 5 * study.monte_carlo_error)

# %% tags=["hide-input"]
table(
    ["Entry", "Formula", "Simulated", "Monte Carlo error"],
    [
        [
            rf"$\sigma_{{{i + 1}{j + 1}}}$",
            *(f"{m[i, j]:.3f}" for m in (formula, study.mean, study.monte_carlo_error)),
        ]
        for i, j in zip(*np.triu_indices(3), strict=True)
    ],
)

# %% [markdown]
# ### Is the estimate nearly normal?
#
# The paper drew 500 samples at each of $n = 10$, 15 and 20, and found $\hat R$ close to
# normal. It gives no rates, and says only that $R \le 0.75$. We choose
# $(\lambda_1, \lambda_2, \lambda_{12}) = (1, 2, 0.5)$, $(2, 1, 0.5)$ and
# $(3, 0.5, 0.5)$, and add $(19, 0.5, 0.5)$ to see what happens at $R = 0.95$. Each
# curve below sets the sorted values of $\sqrt n(\hat R - R)/\sigma$ against normal
# quantiles, so a normal estimate would follow the diagonal.


# %%
def sigma_squared(rates, dispersion):
    """Equation (3.6), for one triple of rates or a batch."""
    rates = np.asarray(rates, dtype=float)
    one, two, both = rates.T
    h = np.array([two + both, -one, -one]) / (one + two + both) ** 2
    matrix = dispersion(rates)
    return sum(h[i] * h[j] * matrix[..., i, j] for i in range(3) for j in range(3))


def standardised(rates, n, rng, size):
    estimates = int_fit(rates, n, rng, size).stress_strength(strength="y").reliability
    standard_error = np.sqrt(sigma_squared(rates, int_dispersion) / n)
    return (estimates - rates[0] / sum(rates)) / standard_error


RATES = [(1, 2, 0.5), (2, 1, 0.5), (3, 0.5, 0.5), (19, 0.5, 0.5)]
draws = {
    (rates, n): standardised(rates, n, rng, max(replicates // 2, 2))
    for rates, n in product(RATES, [10, 15, 20])
}

# %% tags=["hide-input"]
fig, axes = figure(1, 4, size=(7.4, 2.7), sharex=True, sharey=True)
for ax, rates in zip(axes, RATES, strict=True):
    ax.plot([-3, 3], [-3, 3], color=GREY, lw=0.8)
    for n, dashes in zip([10, 15, 20], ["-", "--", ":"], strict=True):
        ax.plot(*stats.probplot(draws[rates, n], fit=False), dashes, label=f"n = {n}")
    ax.set(title=f"R = {rates[0] / sum(rates):.2f}", ylim=(-4, 4))
axes[0].set_ylabel("Standardised estimate")
fig.supxlabel("Normal quantile", fontsize=10.5)
fig.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
show(
    fig,
    "Normal quantile plots for four values of R. They are nearly straight at moderate R, bend at R = 0.75, and flatten against the ceiling of 1 at R = 0.95.",
)

# %% [markdown]
# The curves bend as $R$ grows, because $\hat R$ cannot pass 1.
#
# To give a verdict that does not hang on these draws, we use a reference simulation of
# 20,000 samples, whose seed never changes. The table gives the largest gap between the
# estimate's distribution function and the normal one. That gap is the statistic of
# Kolmogorov's test of fit. With 500 samples, the test rejects at the 5% level when it
# exceeds about $1.36/\sqrt{500}$, so the paper could hardly have seen a smaller one.

# %% tags=["hide-input"]
reference = np.random.default_rng(0)
gap = {
    cell: stats.kstest(standardised(*cell, reference, 20_000), "norm").statistic
    for cell in draws
}
table(
    ["Rates", "R", "n = 10", "n = 15", "n = 20"],
    [
        [str(v), f"{v[0] / sum(v):.2f}", *(f"{gap[v, n]:.3f}" for n in (10, 15, 20))]
        for v in RATES
    ],
)
noticeable = 1.36 / np.sqrt(500)
evidence = (
    f"At our three rates with R up to 0.75 and n = 10, the largest gap is {max(gap[v, 10] for v in RATES[:3]):.3f}; 500 samples "
    f"would notice about {noticeable:.3f}. At R = 0.95, which the paper does not claim, it is {gap[RATES[3], 10]:.3f}."
)
verdict = ledger.conclusion(
    "With R up to 0.75, the INT estimate is nearly normal from n = 10, and improves with n.",
    *(gap[v, 10] < noticeable for v in RATES[:3]),
    *(gap[v, 20] < gap[v, 10] for v in RATES[:3]),
    expect="holds",
    evidence=evidence,
    section="Is the estimate nearly normal?",
)
say(f"The paper's claim **{verdict}**. {evidence}")

# %% [markdown]
# ### The negative variances
#
# Section 4 reports that in every case tried with $R > 0.9$, the estimated variance came
# out negative or nearly zero. That led the paper to its two model-free methods. But a
# true covariance matrix, at any rates, gives every linear combination a variance of
# zero or more. So the matrix used cannot have been one.
#
# Units show the fault. A covariance of two rates must have the units of a rate squared.
# The printed $\sigma_{13}$ and $\sigma_{23}$ lack the $\lambda$ in the denominator of
# (3.5), and so have the units of a rate cubed. With them, the variance of a probability
# would change when hours became minutes. Let us put the slip in and see what it does.


# %%
def printed_dispersion(rates):
    matrix = int_dispersion(rates)
    total = np.sum(rates, axis=-1)[..., None]
    matrix[..., :2, 2] *= total
    matrix[..., 2, :2] *= total
    return matrix


hours = np.array(RATES[3])
minutes = hours / 60  # The same rates, per minute.
right = [sigma_squared(rates, int_dispersion) for rates in (hours, minutes)]
wrong = [sigma_squared(rates, printed_dispersion) for rates in (hours, minutes)]
assert np.isclose(right[0], right[1])
assert wrong[0] < 0 < wrong[1]

# %% tags=["hide-input"]
say(rf"""
At rates $(19, 0.5, 0.5)$ per hour, where $R = 0.95$, the printed formula gives
$\sigma^2 = {wrong[0]:.4f}$. With the same rates per minute it gives {wrong[1]:.4f}.
The corrected formula gives {right[0]:.4f} in both units.

The table shows $\sigma^2$ at each set of true rates. It also shows how often the
printed formula is negative at the rates fitted to 20 pairs. The corrected one never is.
""")
rows = []
for rates in RATES:
    fitted = int_fit(rates, 20, rng, replicates).rates
    assert sigma_squared(fitted, int_dispersion).min() > -1e-15
    negative = np.mean(sigma_squared(fitted, printed_dispersion) < -1e-15)
    at_truth = [sigma_squared(rates, d) for d in (int_dispersion, printed_dispersion)]
    rows.append([str(rates), *(f"{v:.5f}" for v in at_truth), f"{negative:.0%}"])
table(
    ["Rates", r"$\sigma^2$ corrected", r"$\sigma^2$ as printed", "Samples negative"],
    rows,
)

# %% [markdown]
# The printed formula fails at our $R = 0.75$ rates too. The extra factor is $\lambda$,
# so the damage depends on the size of the rates as well as on $R$. Many samples at
# $R = 0.95$ escape: the faulty entries vanish if $\hat\lambda_{12}$ or $\hat\lambda_2$
# is zero, as when no pair is of kind 0, or none is of kind 2.
#
# We cannot run the author's program, but the missing factor would account for his
# negative variances. Those that were nearly zero may be innocent: if the
# strength wins every pair, then $\hat R = 1$ and the estimated variance vanishes. For
# this reason `stress_strength` gives an exact binomial interval by default.
#
# ## Misprints in the formulas
#
# Three more formulas are wrong in our copy. None affects a table, so they may be faults
# of typing or scanning.
#
# - The denominator of the gamma variance $\sigma_{22}^2$ has a fourth power. It needs
#   the eighth that SymPy found above, and Table 2 uses that.
# - The entry $\sigma_{11}$ of (3.5) is garbled. (There we also read the $\lambda_0$ in
#   $\sigma_{33}$ as $\lambda_{12}$.)
# - By (2.3), $R_{13} = r + (b/a)r^2 + (b/a)^2r^3$. The last term is printed without the
#   square on $b/a$. In the folded cell, SymPy confirms that it is needed.

# %% tags=["hide-input"]
first_two = ratio + (Bs / A) * ratio**2
assert sp.cancel(symbolic_r(1, 3) - first_two - (Bs / A) ** 2 * ratio**3) == 0
assert sp.cancel(symbolic_r(1, 3) - first_two - (Bs / A) * ratio**3) != 0

ledger.misprint(
    r"(3.5), $\sigma_{13}$ and $\sigma_{23}$",
    printed=r"a denominator $\theta_0\gamma_i$",
    right=r"$\lambda\theta_0\gamma_i$",
    cause="The missing factor would account for the negative variances of section 4.",
    section="The negative variances",
)
for item, printed, right in [
    ("$R_{13}$, last term", r"$(\beta/\alpha)R_{11}^3$", r"$(\beta/\alpha)^2R_{11}^3$"),
    (r"$\sigma_{22}^2$", r"a denominator $(\alpha+\beta)^4$", r"$(\alpha+\beta)^8$"),
    (
        r"(3.5), $\sigma_{11}$",
        r"$\lambda_1^{-1}(\lambda_1^{-1}\lambda_2\gamma_1^{-1})$",
        r"$\lambda_1(\lambda - \lambda_1\lambda_2/\gamma_1)$",
    ),
]:
    ledger.misprint(
        item,
        printed=printed,
        right=right,
        cause="It is so in our copy, and affects no table.",
        section="Misprints in the formulas",
    )
ledger.close()

# %% [markdown]
# ## What to take away
#
# - With known gamma shapes, $R$ is an incomplete beta function of the ratio of the
#   rates, and has an exact interval. There is no reason to use Wald's.
# - The strength's lower tail decides a high reliability. A wrong stress shape costs
#   some coverage; at $n = 25$, a wrong strength shape costs nearly all of it.
# - Govindarajulu's interval is safe and wide. The
#   [chapter on intervals](06_intervals.ipynb) builds one that is safe and narrower.
# - A negative variance from the delta method means a wrong formula. Check the units
#   first.
#
# ## Exercises
#
# ### Exercise 1: a third shape
#
# With pencil and paper, find $R_{32}$ from (2.3), and show that
# $1 - R_{32} \approx 6\varepsilon^2$ when $r = 1 - \varepsilon$ is near 1.

# %% [markdown] tags=["solution"]
# The terms $k = 0$ and $k = 1$ give
# $R_{32} = r^3 + 3r^3(1-r) = (1-\varepsilon)^3(1 + 3\varepsilon)$. Multiplying out,
# this is $1 - 6\varepsilon^2 + 8\varepsilon^3 - 3\varepsilon^4$. The strength shape is
# again the exponent.

# %% tags=["solution"]
epsilon = 0.001
assert np.isclose(1 - finite_sum(3, 2, 1 - epsilon), 6 * epsilon**2, rtol=0.002)

# %% [markdown]
# ### Exercise 2: where to spend the next test
#
# You can afford 60 measurements in all, under G(4,1). How should you split them between
# stresses and strengths?

# %% [markdown] tags=["solution"]
# The variance is proportional to $1/(np) + 1/(mq)$. With $m + n$ fixed, the derivative
# vanishes when $n^2p = m^2q$, so $m/n = \sqrt{p/q} = 2$. Measure 40 strengths and 20
# stresses: the more variable quantity gets more tests.

# %% tags=["solution"]
candidates = np.arange(1, 60)
assert candidates[np.argmin(1 / (4 * (60 - candidates)) + 1 / candidates)] == 40

# %% [markdown]
# ### Exercise 3: an exact Table 2
#
# Give exact intervals for all four gamma models on the 15 pairs. Which contain the true
# 0.95? Does exactness protect against a wrong shape?

# %% [markdown] tags=["solution"]
# The exact interval is the default of `gamma_mle`, for any shapes.

# %% tags=["solution"]
rows = []
for p, q in MODELS:
    result = gamma_model(p, q)(strength=strength, stress=stress)
    low, high = result.confidence_interval()
    inside = low <= 0.95 <= high
    assert inside == (q == 1)
    answer = "yes" if inside else "no"
    rows.append([f"G({p},{q})", f"{low:.5f}", f"{high:.5f}", answer])
table(["Model", "Low", "High", "Contains 0.95"], rows)

# %% [markdown] tags=["solution"]
# Only the two models with $q = 1$ contain it. "Exact" means that no large-sample
# approximation was made. The model is still assumed.

# %% [markdown]
# ### Exercise 4: how large must n be for Wald?
#
# Use `exact_coverage` to find the coverage of the G(1,1) Wald interval, when that model
# is right, at $n = 5$, 10, 25 and 100. What must the exact interval give?

# %% [markdown] tags=["solution"]
# Pass it each procedure's limits, with true shapes $p = q = 1$.

# %% tags=["solution"]
rows = []
for size in [5, 10, 25, 100]:
    both = [
        exact_coverage(partial(limits_of, name), size, 1, 1)
        for name in ("G(1,1) normal", "G(1,1) exact")
    ]
    assert np.isclose(both[1], 0.95)
    rows.append([size, *both])
table(["n", "Wald", "Exact"], rows)

# %% [markdown] tags=["solution"]
# The exact interval gives 0.95 at every size, which also tests `exact_coverage`. Wald's
# creeps up to it from below.

# %% [markdown]
# ### Exercise 5: could the data have warned you?
#
# The paper takes $q$ as known. Estimate it from the 15 strengths, with an interval, and
# see what range of failure probabilities follows. What would you tell an engineer who
# wants one number?

# %% [markdown] tags=["solution"]
# One approach is the *profile likelihood*: for each $q$, maximise over the rate, which
# gives $q/\bar X$. A likelihood-ratio test at the 5% level keeps each $q$ whose
# log-likelihood is then within $z^2/2$ of the maximum. We leave $p$ at 1.

# %% tags=["solution"]
grid = np.geomspace(0.2, 10, 500)
profile = np.array(
    [stats.gamma.logpdf(strength, q, scale=strength.mean() / q).sum() for q in grid]
)
least_q, most_q = grid[profile > profile.max() - z**2 / 2][[0, -1]]
risks = [
    gamma_model(1, q)(strength=strength, stress=stress).failure_probability
    for q in (least_q, most_q)
]
say(f"""
The data allow $q$ from {least_q:.2f} to {most_q:.2f}, and so failure
probabilities from {risks[1]:.4f} to {risks[0]:.3f}. That is a wider range than
any one gamma model gives in Table 2. Unless physics or earlier tests fix $q$,
give the engineer a model-free lower bound.
""")

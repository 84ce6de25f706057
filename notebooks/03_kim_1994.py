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
# # Kim et al. 1994: when strengths are censored
#
# A test rig cannot always break the part. It reaches its limit, or a grip slips, and
# all we learn is that the strength exceeds the load reached so far. Throwing those
# parts away biases the answer, and so does pretending that they broke. How should they
# be counted?
#
# Kim, Na, Kim, Jeong and Lee put the Kaplan–Meier curve into the formula for $R$, prove
# that the result behaves well in large samples, and simulate it in six tables. We
# derive the estimator and its theory, and run the simulations again. Then we go one
# step further, and compute every cell of the tables *exactly*. All 540 printed values
# hold.
#
# **Objectives.** After this chapter you can
#
# - work a product-limit curve, and $R$ from it, by hand;
# - explain where each part of the estimator's variance comes from;
# - compute a rank estimator's exact moments by recursion;
# - judge a simulated table by its Monte Carlo error.
#
# **Prerequisites.** The [introduction](00_introduction.ipynb); conditional probability;
# the central limit theorem. The delta method is explained in the
# [Basu chapter](01_basu_1980.ipynb).
#
# **The paper.** J. J. Kim, M. H. Na, J. H. Kim, H. S. Jeong and S. Lee, *Nonparametric
# Estimation of Reliability in Strength-Stress Model for the Censored Data*, Journal of
# the Korean Society for Quality Management 22(3), 99–110, 1994. Equations with a K are
# ours.

# %% tags=["parameters"]
seed = 1994
replicates = 1000

# %% tags=["hide-input"]
import warnings
from fractions import Fraction
from functools import cache, partial
from itertools import pairwise, product

import numpy as np
from scipy import stats

import srlib
from srlib.book.designs import SHARES, weibull_samples
from srlib.book.display import say, table
from srlib.book.figures import BLUE, RED, figure, show
from srlib.book.ledger import Ledger
from srlib.papers import read_table

rng = np.random.default_rng(seed)
ledger = Ledger("kim_1994")

# %% [markdown]
# ## Notation
#
# | | Here | In the paper |
# | :-- | :-- | :-- |
# | True strength, its distribution and survival function | $X$, $F$, $S$ | $X^0$, $F^0$, $S$ |
# | Censoring value and its distribution | $C$, $H$ | $C$, $H$ |
# | Recorded value $\min(X, C)$, and 1 if it is a failure | $Z$, $\delta$ | $X$, $\delta$ |
# | Stress and its distribution | $Y$, $G$ | $Y$, $G$ |
# | The strengths' share $m/N$ of all $N = m + n$ values, in the limit | $\rho$ | $\lambda$ |
# | Weibull shape, and the scales of strength and stress | $k$, $\eta_1$, $\eta_2$ | $\beta$, $\alpha_1$, $\alpha_2$ |
#
# There are $m$ strengths and $n$ stresses. Strengths, censoring values and stresses are
# all independent, with continuous distributions. The stresses are never censored.
# Against a stress of $t$, a part survives with probability $S(t)$. Averaging over the
# stress gives our target,
#
# $$
# R = P(X > Y) = \int_0^\infty S(t)\,dG(t). \tag{1.1}
# $$
#
# With complete data we would replace $S$ by $S_m(t)$, the share of strengths above $t$,
# and $G$ by $G_n(t)$, the share of stresses at or below $t$. The result is the
# Mann–Whitney estimate, the share of all pairs in which the strength wins:
#
# $$
# \hat R = \int_0^\infty S_m\,dG_n = \frac{1}{mn}\sum_{i,j} 1(X_i > Y_j). \tag{1.2}
# $$
#
# Censoring spoils only $S_m$. So we need another estimate of $S$.
#
# ## The product-limit curve
#
# ### A table by hand
#
# Six parts are tested. A plus marks one that was still whole when its test stopped:
#
# $$
# 2, \quad 3{+}, \quad 5, \quad 6, \quad 8{+}, \quad 9.
# $$
#
# Raise the load in your mind, and at each failure ask: of the parts that we were still
# watching, what share got through?
#
# | Load | At risk | What happens | Share getting through | $\hat S$ after it |
# | --: | --: | :-- | --: | --: |
# | 2 | 6 | one fails | 5/6 | 5/6 |
# | 3 | 5 | one is censored | 1 | 5/6 |
# | 5 | 4 | one fails | 3/4 | 5/8 |
# | 6 | 3 | one fails | 2/3 | 5/12 |
# | 8 | 2 | one is censored | 1 | 5/12 |
# | 9 | 1 | one fails | 0 | 0 |
#
# To survive a load of 6, a part must get through 2, then 5, then 6, so the shares
# multiply. The part censored at 3 counts while we could see it, and then leaves without
# being called a failure.
#
# ### The formula
#
# In general, cut the axis at points $0 = t_0 < t_1 < \dots < t_K = t$. By the rule for
# conditional probabilities,
#
# $$
# S(t) = \prod_{l=1}^{K} P(X > t_l \mid X > t_{l-1}).
# $$
#
# Because censoring is independent of strength, the parts still under watch at $t_{l-1}$
# are a fair sample of all parts that strong. Call them *at risk*. If $d$ of the $r$ at
# risk fail in a short step, $1 - d/r$ estimates that step's factor.
#
# As the steps shrink, only those that hold a failure differ from 1. Sort the recorded
# values as $Z_{(1)} < \dots < Z_{(m)}$, and let $\delta_{(i)}$ be the flag of
# $Z_{(i)}$. At that load, $m - i + 1$ parts are at risk. A censored value has
# $\delta_{(i)} = 0$ and gives the factor 1, so
#
# $$
# \hat S_{PL}(t) = \prod_{i:\, Z_{(i)} \le t}\left(\frac{m-i}{m-i+1}\right)^{\delta_{(i)}}. \tag{K1}
# $$
#
# This is the *product-limit*, or Kaplan–Meier, estimator. If the largest value is
# censored, the curve never reaches zero, and the data do not say where the rest of the
# probability lies. The paper's *tail rule* treats the largest value as a failure in any
# case.
#
# ### From the curve to R
#
# Put (K1) into (1.1). As $G_n$ gives weight $1/n$ to each stress, the integral is an
# average:
#
# $$
# \hat R_{PL} = \int_0^\infty \hat S_{PL}\,dG_n = \frac1n\sum_{j=1}^n \hat S_{PL}(Y_j). \tag{2.1}
# $$
#
# With stresses 1, 4, 5.5 and 7, our table gives $(1 + 5/6 + 5/8 + 5/12)/4 = 23/32$.
# Here is the definition as code, beside the library.


# %%
def product_limit(values, censored, t):
    """Equation (K1), in exact fractions."""
    survival = Fraction(1)
    at_risk = len(values)
    for value, is_censored in sorted(zip(values, censored, strict=True)):
        if value <= t and not is_censored:
            survival *= 1 - Fraction(1, at_risk)
        at_risk -= 1
    return survival


values, censored, stresses = [2, 3, 5, 6, 8, 9], [0, 1, 0, 0, 1, 0], [1, 4, 5.5, 7]
by_hand = sum(product_limit(values, censored, y) for y in stresses) / len(stresses)
result = srlib.kaplan_meier(
    strength=values, strength_censored=censored, stress=stresses
)
assert by_hand == Fraction(23, 32) and np.isclose(result.reliability, 23 / 32)
result

# %% [markdown]
# The interval is wide, as it should be with ten values; the [chapter on
# intervals](06_intervals.ipynb) derives it. In a picture, the estimate is the average
# height of the four dots.

# %% tags=["hide-input"]
fig, ax = figure(size=(7, 3))
height = partial(product_limit, values, censored)
grid = [0, *values, 10]
ax.step(
    grid,
    [float(height(t)) for t in grid],
    where="post",
    color=BLUE,
    label="product-limit curve",
)
ax.plot(
    [3, 8],
    [float(height(3)), float(height(8))],
    "+",
    color=BLUE,
    ms=13,
    label="censored",
)
heights = [float(height(y)) for y in stresses]
ax.vlines(stresses, 0, heights, color=RED, ls=":")
ax.plot(stresses, heights, "o", color=RED, label="read off at each stress")
ax.set(xlabel="Load", ylabel="Share of parts stronger", ylim=(0, 1.05))
ax.legend()
show(
    fig,
    "A step curve falling from 1 to 0. Its heights at the four stresses are marked, and their average is the estimate.",
)

# %% [markdown]
# With no censoring, every $\delta$ is 1 and the product telescopes. If $l$ strengths
# are at most $t$,
#
# $$
# \hat S_{PL}(t) = \frac{m-1}{m}\cdot\frac{m-2}{m-1}\cdots\frac{m-l}{m-l+1} = \frac{m-l}{m} = S_m(t).
# $$
#
# So (2.1) reduces to the Mann–Whitney estimate (1.2).
#
# ## Large samples
#
# ### Consistency
#
# An estimator is *consistent* if its error vanishes as both samples grow. Add and
# subtract $\int S\,dG_n = \frac1n\sum_j S(Y_j)$. An average of the curve's errors is no
# larger than the worst of them, so the triangle inequality gives
#
# $$
# |\hat R_{PL} - R| \le \sup_t\big|\hat S_{PL}(t) - S(t)\big| + \left|\frac1n\sum_j S(Y_j) - R\right|.
# $$
#
# The second term is the error of an average of independent, bounded variables with mean
# $R$, so it vanishes by the law of large numbers. The first vanishes because the
# product-limit curve converges uniformly, as long as censoring leaves the whole range
# of strengths in view. This is the paper's **Theorem 2.1**. To be sure of that
# convergence, and of its rate $1/\sqrt m$, the paper assumes
#
# $$
# \int \frac{dF(t)}{1 - H(t)} < \infty, \tag{2.2}
# $$
#
# $$
# \int \sqrt{v(t)}\,dt < \infty, \qquad\text{where}\quad v(t) = S(t)^2\int_0^t\frac{dF}{S^2(1-H)}. \tag{2.3}
# $$
#
# We will see that $v(t)/m$ is the variance of the curve at $t$. Condition (2.2) says
# that the chance $1 - H$ of still being watched does not die out too fast. It fails for
# a rig with a hard limit below the strongest parts. If stresses also go beyond that
# limit, no estimator can be consistent without a model, and the best we can do is to
# [bound $R$](06_intervals.ipynb).
#
# ### Splitting the error
#
# Let $\Delta = \hat S_{PL} - S$ be the error of the curve. Write
# $\hat S_{PL} = S + \Delta$ and $G_n = G + (G_n - G)$ in (2.1), and multiply out. One
# of the four products is $R$ itself, which leaves
#
# $$
# \hat R_{PL} - R = \underbrace{\int\Delta\,dG}_{\text{strengths}} + \underbrace{\int S\,d(G_n - G)}_{\text{stresses}} + \underbrace{\int\Delta\,d(G_n - G)}_{\text{remainder}}. \tag{2.4}
# $$
#
# Up to scale and sign, these are the paper's $A_N$, $B_N$ and $R_N$.
#
# **The remainder is negligible.** Given the strengths, it is the error of an average of
# the $n$ independent terms $\Delta(Y_j)$, each of size about $1/\sqrt m$. So it is of
# order $1/\sqrt{mn}$, while the other two are of order $1/\sqrt m$ and $1/\sqrt n$.
#
# **The stresses' term** is $\frac1n\sum_j S(Y_j) - R$. By the central limit theorem it
# is nearly normal with variance $\sigma_2^2/n$, where
# $\sigma_2^2 = \operatorname{Var}S(Y) = \operatorname{Var}F(Y)$, as $S = 1 - F$.
#
# **The strengths' term** takes three steps.
#
# *Step 1: the error in one short stretch.* At load $t$, about $r = mS(t)(1 - H(t))$
# parts are at risk, since a part must be both unbroken and uncensored. Each fails
# within the next $dt$ with the small probability $d\Lambda = dF/S$, called the hazard.
# So the share that fails estimates $d\Lambda$ with an error $\epsilon_t$ of mean zero
# and binomial variance
#
# $$
# \operatorname{Var}\epsilon_t \approx \frac{d\Lambda}{r} = \frac{dF(t)}{mS(t)^2(1 - H(t))}.
# $$
#
# Whatever happened at lower loads, this error still has mean zero. So the errors of
# different stretches are uncorrelated.
#
# *Step 2: its effect on the estimate.* This stretch's factor is
# $1 - d\Lambda - \epsilon_t$ in place of $1 - d\Lambda$, which is nearly 1. So the
# error multiplies the whole curve beyond $t$ by about $1 - \epsilon_t$, and leaves the
# curve below $t$ alone. It therefore changes $\int S\,dG$ by $-\epsilon_tA(t)$, where
#
# $$
# A(t) = \int_t^\infty S\,dG
# $$
#
# is the part of $R$ that is earned against stresses above $t$.
#
# *Step 3: add up.* The strengths' term is nearly $-\sum_t\epsilon_tA(t)$. Variances of
# uncorrelated terms add, so its variance is $\sum_tA(t)^2\operatorname{Var}\epsilon_t$.
# As the stretches shrink, the sum becomes an integral, which we call $\sigma_1^2/m$. In
# the same way, the curve's own error is
# $\Delta(t) \approx -S(t)\sum_{u \le t}\epsilon_u$, whose variance is $v(t)/m$.
#
# The strengths' and the stresses' terms come from independent samples, so the variance
# of $\hat R_{PL}$ is about $\sigma_1^2/m + \sigma_2^2/n$. Multiply by $N$, and we reach
# **Theorem 2.2**: if $m/N \to \rho$ with $0 < \rho < 1$, then in distribution
#
# $$
# \sqrt N(\hat R_{PL} - R) \to \text{Normal}\left(0,\ \frac{\sigma_1^2}{\rho} + \frac{\sigma_2^2}{1 - \rho}\right),
# $$
#
# $$
# \sigma_1^2 = \int_0^\infty\frac{A(t)^2}{S(t)^2(1 - H(t))}\,dF(t),
# $$
#
# $$
# \sigma_2^2 = \int_0^\infty F^2\,dG - \left(\int_0^\infty F\,dG\right)^2. \tag{2.7}
# $$
#
# Our argument finds the variance. That the sum in step 3 is normal, far tail included,
# follows from a theorem of Gill's, which the paper cites. The paper also adds two
# conditions, which make the limits of the two terms finite:
#
# $$
# \int\sqrt{v}\,dG < \infty, \qquad \int\sqrt{G(1-G)}\,dF < \infty. \tag{2.5, 2.6}
# $$
#
# Censoring enters (2.7) in one place, as $1 - H$. It costs most where $A$ is large and
# few parts are still watched. The standard error that `srlib` reports is the same
# calculation with the estimated curves in place of the true ones.
#
# ## The simulation design
#
# The paper takes Weibull strength and stress with one shape $k$, so that
# $S(t) = e^{-(t/\eta_1)^k}$ and $1 - G(t) = e^{-(t/\eta_2)^k}$. It censors with
# $1 - H = S^\gamma$. All three survival functions are then powers of $S$, which is
# called *proportional hazards*. In particular $1 - G = S^\omega$, with
# $\omega = (\eta_1/\eta_2)^k$.
#
# Substitute $u = S(t)$, which runs from 1 down to 0 with $dF = -du$. Every integral
# becomes elementary:
#
# $$
# R = \int G\,dF = \int_0^1(1 - u^\omega)\,du = \frac{\omega}{1+\omega} = \frac{\eta_1^k}{\eta_1^k + \eta_2^k},
# $$
#
# $$
# P(\text{censored}) = \int H\,dF = \int_0^1(1 - u^\gamma)\,du = \frac{\gamma}{1+\gamma}.
# $$
#
# So $\omega = R/(1-R)$ is the odds of survival, and $\gamma = 1/9$ and $1/2$ censor a
# tenth and a third of the strengths.
#
# For the variances we need two more integrals. The stress exceeds $t$ just when
# $S(Y) < u$, which has probability $u^\omega$. So $S(Y)$ has density
# $\omega s^{\omega-1}$ between 0 and 1, and
#
# $$
# A(t) = \int_0^u s\cdot\omega s^{\omega-1}\,ds = Ru^{1+\omega}, \qquad E[S(Y)^2] = \frac{\omega}{\omega+2} = \frac{R}{2-R}.
# $$
#
# Divide $A^2$ by $S^2(1-H) = u^{2+\gamma}$ for the first variance, and subtract $R^2$
# from $E[S(Y)^2]$ for the second:
#
# $$
# \sigma_1^2 = R^2\int_0^1u^{2\omega-\gamma}\,du = \frac{R^2}{1 + 2\omega - \gamma}, \qquad \sigma_2^2 = \frac{R(1-R)^2}{2-R}. \tag{K2}
# $$
#
# The library integrates (2.7) numerically for any distributions. We compare the two at
# $k = 2$ and $R = 0.7$, with a third censored.


# %%
def limit_variances(reliability, share):
    """Equation (K2), when the given share of the strengths is censored."""
    odds, gamma = reliability / (1 - reliability), share / (1 - share)
    strengths = reliability**2 / (1 + 2 * odds - gamma)
    stresses = reliability * (1 - reliability) ** 2 / (2 - reliability)
    return strengths, stresses


numerical = srlib.asymptotic_variances(
    strength=stats.weibull_min(2),
    stress=stats.weibull_min(2, scale=np.sqrt(3 / 7)),
    censoring=stats.weibull_min(2, scale=np.sqrt(2)),
)
formula = limit_variances(0.7, 1 / 3)
assert np.allclose(numerical, formula, rtol=1e-5)
table(
    ["", "Strengths' part", "Stresses' part"],
    [["Formula (K2)", *formula], ["Numerical integral", *numerical]],
)

# %% [markdown]
# ### Why the shape cannot matter
#
# The estimator looks only at the *order* of the values. Raising every value to the
# power $k$ keeps their order, and turns each of the three Weibull variables into an
# exponential one. So for given $R$ and $\gamma$, the estimator has the same
# distribution at every shape. Tables 3.4 to 3.6, with $k = 2$, are a second run of
# Tables 3.1 to 3.3, with $k = 1$. From the same random numbers, the two shapes give
# identical estimates. Here `weibull_samples` draws 500 data sets from the design, and
# returns them under the keys 0, 10 and 33, for the percentage censored.

# %%
# The paper's tail rule settles undecided pairs, so we need no warning about them.
warnings.simplefilter("ignore", srlib.UndecidedPairsWarning)

by_shape = {}
for k in (1, 2):
    same_stream = np.random.default_rng(seed)
    samples = weibull_samples(same_stream, 500, m=10, n=30, reliability=0.7, shape=k)
    by_shape[k] = srlib.kaplan_meier(**samples[33]).reliability
assert np.array_equal(by_shape[1], by_shape[2])

# %% [markdown]
# ## Exact moments by recursion
#
# As the shape does not matter, take all three variables to be exponential, with rates 1
# for a strength, $\gamma$ for a censoring value and $\omega$ for a stress. Raise the
# load from zero, and suppose that $i$ strengths and $j$ stresses are still ahead.
# Exponential variables have no memory, so the past does not matter. Of several
# independent exponential variables, each is the smallest with a chance proportional to
# its rate. So the next thing that we meet is a failure, a censoring or a stress with
# odds
#
# $$
# i \;:\; i\gamma \;:\; j\omega.
# $$
#
# Divide these by their sum to get the probabilities $p_f$, $p_c$ and $p_s$. Let
# $V_{ij}$ be the sum of the curve's heights at the $j$ stresses to come, each divided
# by the present height. At the start the height is 1, so $\hat R_{PL} = V_{mn}/n$. Each
# event has a simple effect:
#
# - A **stress** reads the present height, which adds 1. What follows is $V_{i,j-1}$.
# - A **failure** multiplies all later heights by $\varphi_i = 1 - 1/i$. What follows
#   is $\varphi_iV_{i-1,j}$.
# - A **censoring** changes no height. What follows is $V_{i-1,j}$. By the tail rule, at
#   $i = 1$ it acts as a failure.
#
# Raise each case to the power $l$, and average. With $M^{(l)}_{ij} = E[V_{ij}^l]$ and
# the binomial theorem for $(1 + V)^l$,
#
# $$
# M^{(l)}_{ij} = p_s\sum_{h=0}^{l}\binom lh M^{(h)}_{i,j-1} + \big(p_f\,\varphi_i^l + p_c\big)M^{(l)}_{i-1,j}. \tag{K3}
# $$
#
# At $i = 1$, the tail rule makes the last bracket $(p_f + p_c)\,\varphi_1^l$. The
# recursion stops at $V_{i0} = 0$, when no stress is left, and at $V_{0j} = j$, when the
# height can change no more. So it visits only $mn$ states, and
# $E[\hat R_{PL}^l] = M^{(l)}_{mn}/n^l$. Here it is for the mean, $l = 1$, in exact
# fractions.


# %%
def exact_mean(m, n, reliability, gamma):
    odds = reliability / (1 - reliability)

    @cache
    def mean(i, j):
        if i == 0 or j == 0:
            return j
        factor = 1 - Fraction(1, i)
        after_censoring = factor if i == 1 else 1
        strengths = i * (factor + gamma * after_censoring) * mean(i - 1, j)
        stresses = j * odds * (1 + mean(i, j - 1))
        return (strengths + stresses) / (i + i * gamma + j * odds)

    return mean(m, n) / n


# %% [markdown]
# The library's `exact_moments` runs (K3) up to the fourth moment. Its mean should equal
# ours.

# %%
half = Fraction(1, 2)
moments = srlib.exact_moments(m=5, n=15, reliability=0.5, censoring=1 / 3)
assert np.isclose(moments.mean, float(exact_mean(5, 15, half, half)), rtol=1e-12)
assert exact_mean(5, 15, half, 0) == half
say(f"""
With no censoring the mean is exactly $R$. With a third censored, at $R = 1/2$, it is
{exact_mean(1, 1, half, half)} for one strength and one stress, and {moments.mean:.4f}
for 5 strengths and 15 stresses. The tail rule puts the unseen probability as low as it
can go, so the estimator leans downwards.
""")

# %% [markdown]
# ## Tables 3.1 to 3.6
#
# Each table has 15 pairs of sample sizes and three levels of censoring. Each cell gives
# the mean of $B = 1000$ estimates and an "S.E.", which the paper does not define. It is
# far too small to be the standard deviation $s$ of the estimates, and we will see that
# it matches $s/\sqrt B$. So it is the *Monte Carlo error* of the mean beside it: the
# typical amount by which that mean would be off, through using only $B$ replicates.
#
# First we run the whole study again, and compute the exact moments of each cell.
# `srlib.simulate` calls a function like `estimates` on batches of replicates, and keeps
# the mean and the standard deviation of each result.


# %%
def estimates(rng, size, **design):
    samples = weibull_samples(rng, size, **design)
    return {
        percent: srlib.kaplan_meier(**data).reliability
        for percent, data in samples.items()
    }


printed = read_table("kim_1994_tables")
runs, exact = {}, {}
for row in printed:
    m, n, percent = int(row["m"]), int(row["n"]), int(row["censoring_percent"])
    r = float(row["reliability"])
    if percent == 0:  # One run serves the three levels of censoring.
        design = partial(estimates, m=m, n=n, reliability=r, shape=float(row["shape"]))
        study = srlib.simulate(design, replicates=replicates, rng=rng)
    runs[row["table"], r, m, n, percent] = study[percent]
    if (r, m, n, percent) not in exact:
        exact[r, m, n, percent] = srlib.exact_moments(
            m=m, n=n, reliability=r, censoring=SHARES[percent]
        )

# %% [markdown]
# To judge a printed number we need its own Monte Carlo error. Let $\sigma^2$ and
# $\mu_4$ be the estimator's exact variance and fourth central moment. A mean of $B$
# estimates has standard error $\sigma/\sqrt B$. The sample variance $s^2$ is nearly an
# average of $B$ squared deviations, so its variance is $(\mu_4 - \sigma^4)/B$. The
# delta method for the square root divides that by $4\sigma^2$. Hence
#
# $$
# \text{the standard error of } \frac{s}{\sqrt B} \text{ is } \frac{\sqrt{\mu_4 - \sigma^4}}{2\sigma B}.
# $$
#
# The *ledger*, our record of every printed value, calls one consistent if it lies
# within four of its errors, plus rounding, of the exact one. (This everyday sense of
# the word is not that of Theorem 2.1.)

# %%
entries, printed_z, our_z = {}, [], []
for row, (cell, run) in zip(printed, runs.items(), strict=True):
    truth = exact[cell[1:]]
    sd = np.sqrt(truth.variance)
    se = sd / np.sqrt(1000)
    error_of_se = np.sqrt(truth.central_fourth - sd**4) / (2 * sd * 1000)
    entries[cell] = (
        ledger.simulated(row.printed("mean"), truth.mean, se),
        ledger.simulated(row.printed("standard_error"), se, error_of_se),
    )
    printed_z.append((float(row["mean"]) - truth.mean) / se)
    our_z.append((run.mean - truth.mean) / (sd / np.sqrt(replicates)))
assert replicates < 100 or np.max(np.abs(our_z)) < 6

# %% [markdown]
# If the tables are sound, their errors, in units of the Monte Carlo error, should look
# like a standard normal sample. So should ours.

# %% tags=["hide-input"]
fig, axes = figure(1, 2, size=(7, 2.8), sharey=True)
line = np.linspace(-4, 4, 100)
for ax, scores, title in zip(
    axes, [printed_z, our_z], ["The paper's 270 means", "Our 270 means"], strict=True
):
    ax.hist(scores, np.arange(-4, 4.1, 0.5), density=True, color=BLUE, alpha=0.6)
    ax.plot(line, stats.norm.pdf(line), color="black")
    ax.set(title=title, xlabel="Monte Carlo errors from the exact mean")
axes[0].set_ylabel("Density")
show(
    fig,
    "Two histograms of standardised errors, the paper's and ours. Both roughly follow the standard normal curve.",
)
say(f"""
The paper's worst mean is {np.max(np.abs(printed_z)):.1f} errors out, and ours is {np.max(np.abs(our_z)):.1f}. The histograms are
lumpy because the three cells of a row move together: we censor the same samples at each level, and the
paper appears to as well. In the full tables, each cell reads printed / exact / our simulation.
""")

# %% tags=["hide-input"]
SIZES = list(dict.fromkeys((m, n) for _, m, n, _ in exact))
shapes = {row["table"]: row["shape"] for row in printed}
for name, r in dict.fromkeys(cell[:2] for cell in runs):
    rows = []
    for m, n in SIZES:
        cells = [(name, r, m, n, percent) for percent in SHARES]
        ours = [
            (runs[c].mean, runs[c].standard_deviation / np.sqrt(1000)) for c in cells
        ]
        for index, label in enumerate(["mean", "S.E."]):
            triples = [
                f"{entries[c][index].marked} / {entries[c][index].recomputed:.4f} / {own[index]:.4f}"
                for c, own in zip(cells, ours, strict=True)
            ]
            rows.append([f"({m}, {n})" if index == 0 else "", label, *triples])
    table(
        ["(m, n)", "", "No censoring", "10%", "33%"],
        rows,
        fold=f"Table {name}: R = {r}, shape {shapes[name]}",
    )

# %% [markdown]
# ### Simulated, exact and asymptotic
#
# How soon does Theorem 2.2 become accurate? We plot the standard deviation of one
# estimate, times $\sqrt N$, with a third of the strengths censored. On this scale the
# theorem predicts a horizontal line.


# %% tags=["hide-input"]
def exact_sd(r, m, n, percent):
    return np.sqrt(exact[r, m, n, percent].variance)


def limit_sd(r, m, n, percent):
    one, two = limit_variances(r, SHARES[percent])
    return np.sqrt(one / m + two / n)


LEVELS, TOTALS, SPLITS = [0.5, 0.7, 0.9], np.arange(20, 101, 20), [0.25, 0.5, 0.75]


def sizes(total, split):
    return int(total * split), int(total * (1 - split))


fig, axes = figure(1, 3, size=(7.4, 3.5), sharey=True)
for ax, split in zip(axes, SPLITS, strict=True):
    for index, r in enumerate(LEVELS):
        cells = [(r, *sizes(total, split), 33) for total in TOTALS]
        simulated = [runs[f"3.{index + 1}", *cell].standard_deviation for cell in cells]
        first, colour = index == 0, f"C{index}"
        ax.plot(
            TOTALS,
            np.sqrt(TOTALS) * simulated,
            "o",
            color=colour,
            label="simulated" * first,
        )
        ax.plot(
            TOTALS,
            np.sqrt(TOTALS) * [exact_sd(*c) for c in cells],
            color=colour,
            label="exact" * first,
        )
        limit = np.sqrt(20) * limit_sd(*cells[0])
        ax.plot(
            [20, 100],
            [limit, limit],
            "--",
            color=colour,
            lw=1,
            label="asymptotic" * first,
        )
        ax.text(106, limit, f"R = {r}", va="center", fontsize=9)
    ax.set(title=f"m/N = {split}", xlabel="N", xlim=(15, 140), xticks=TOTALS[::2])
axes[0].set_ylabel(r"$\sqrt{N}\,\times$ standard deviation")
fig.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
show(
    fig,
    "Simulated points scatter about the exact curves, which lie a little above the asymptotic lines and approach them as N grows.",
)
assert all(exact_sd(*c) > limit_sd(*c) for c in exact if c[3] == 33)
gaps = {
    total: max(
        abs(exact_sd(*c) / limit_sd(*c) - 1) for c in exact if c[1] + c[2] == total
    )
    for total in (20, 100)
}
say(
    f"Over all designs, the theorem's standard error is within {gaps[20]:.1%} of the exact one at $N = 20$, and within {gaps[100]:.1%} at $N = 100$."
)

# %% [markdown]
# ## The five conclusions
#
# The paper draws five conclusions from its tables. We test each on the exact standard
# deviations, at every design in those tables.

# %% tags=["hide-input"]
HERE = "The five conclusions"


def judge(claim, checks, what, expect):
    evidence = f"True in {sum(checks)} of {len(checks)} {what}."
    ledger.conclusion(claim, *checks, expect=expect, evidence=evidence, section=HERE)


def rising(numbers):
    return all(a < b for a, b in pairwise(numbers))


def best_split(r, total, percent):
    return min(SPLITS, key=lambda split: exact_sd(r, *sizes(total, split), percent))


judge(
    "The S.E. rises with the share censored.",
    [
        rising(exact_sd(r, m, n, c) for c in SHARES)
        for r, (m, n) in product(LEVELS, SIZES)
    ],
    "designs",
    "holds",
)
judge(
    "The S.E. falls as R rises.",
    [
        rising(exact_sd(r, m, n, c) for r in LEVELS[::-1])
        for (m, n), c in product(SIZES, SHARES)
    ],
    "designs, for R from 0.5 to 0.9",
    "holds",
)
judge(
    "Equal sample sizes give the smallest S.E., except at R = 0.9.",
    [best_split(*case) == 0.5 for case in product(LEVELS[:2], TOTALS, SHARES)],
    "comparisons",
    "holds",
)
judge(
    "At R = 0.9, m/N = 3/4 gives the smallest S.E.",
    [best_split(*case) == 0.75 for case in product([0.9], TOTALS, SHARES)],
    "comparisons",
    "holds",
)

shrinks = [
    rising(
        exact_sd(r, *sizes(t, split), 33) - exact_sd(r, *sizes(t, split), 0)
        for t in TOTALS[::-1]
    )
    for r, split in product(LEVELS, SPLITS)
]
ratios = [
    limit_sd(r, split, 1 - split, 33) / limit_sd(r, split, 1 - split, 0)
    for r, split in product(LEVELS, SPLITS)
]
ledger.conclusion(
    "As N grows, the S.E. becomes nearly the same at every level of censoring.",
    all(shrinks),
    max(ratios) < 1.05,
    expect="holds in part",
    evidence="The differences shrink, but only because every S.E. does. The ratio does not tend to 1: "
    f"in the limit, censoring a third still raises the S.E. by {min(ratios) - 1:.0%} to {max(ratios) - 1:.0%}. "
    "We take nearly the same to mean within 5%.",
    section=HERE,
)
ledger.show_conclusions()

# %% [markdown]
# Formula (K2) explains the third and fourth. At high $R$, failures come from the few
# weakest parts, so $\sigma_1^2$ is much larger than $\sigma_2^2$ and extra strengths
# are worth more than extra stresses (Exercise 2). That is a property of this design,
# though. If failures came from a few very large stresses, the stresses would matter
# more.
#
# ## Misprints
#
# Three misprints in our copy could mislead a reader, though none affects a number.
# Theorem 2.2 has $\sigma_2^2$ in both terms of the variance. The product-limit formula
# has $n$ where the number of strengths, $m$, is meant. And Table 3.6 is labelled
# $R = 0.5$, although its scales give $1/(1 + 1/9) = 0.9$, as do its entries. Several
# limits of integration are garbled too, those of (2.2) and (2.3) among them. We have
# read them as the whole range of the strength.

# %% tags=["hide-input"]
for item, wrong, right in [
    (
        "Theorem 2.2",
        r"$\sigma_2^2/\lambda + \sigma_2^2/(1-\lambda)$",
        r"$\sigma_1^2/\lambda + \sigma_2^2/(1-\lambda)$",
    ),
    ("The product-limit formula", "$(n-i)/(n-i+1)$", "$(m-i)/(m-i+1)$"),
    ("Table 3.6, exact R", "0.5", "0.9"),
]:
    ledger.misprint(
        item,
        printed=wrong,
        right=right,
        cause="It is so in our copy, and affects no result.",
        section="Misprints",
    )
ledger.close()

# %% [markdown]
# ## What to take away
#
# - A censored part counts for as long as it was watched. Average the resulting curve
#   over the stresses to estimate $R$.
# - The variance has one part from each sample, and censoring inflates only the
#   strengths' part. At high $R$ that costs little, because the stresses seldom reach
#   the loads where parts have been lost from view.
# - The tail rule biases the estimate downwards in small samples. The
#   [next chapter](04_jeong_kim.ipynb) tries a curve that leans the other way.
# - The paper leaves censored stresses open. The
#   [chapter on intervals](06_intervals.ipynb) takes them up.
#
# ## Exercises
#
# ### Exercise 1: by hand
#
# The strengths are 1, 2+, 3 and 4+, and the stresses are 2.5, 3.5 and 5. Find
# $\hat R_{PL}$ under the tail rule. What is the largest estimate that another tail rule
# could give?

# %% [markdown] tags=["solution"]
# The curve is 3/4 after the load 1, and $3/4 \cdot 1/2 = 3/8$ after 3. The tail rule
# takes it to 0 after 4. So $\hat R_{PL} = (3/4 + 3/8 + 0)/3 = 3/8$. If the curve stayed
# at 3/8, the estimate would be 1/2.

# %% tags=["solution"]
answer = srlib.kaplan_meier(
    strength=[1, 2, 3, 4], strength_censored=[0, 1, 0, 1], stress=[2.5, 3.5, 5]
)
assert np.allclose([answer.reliability, *answer.bounds], [3 / 8, 3 / 8, 1 / 2])

# %% [markdown]
# ### Exercise 2: the best split
#
# Minimise $\sigma_1^2/\rho + \sigma_2^2/(1-\rho)$ over $\rho$. Evaluate the answer for
# the paper's three values of $R$, without censoring.

# %% [markdown] tags=["solution"]
# The derivative vanishes when $\sigma_1^2/\rho^2 = \sigma_2^2/(1-\rho)^2$, so
# $\rho = \sigma_1/(\sigma_1 + \sigma_2)$.

# %% tags=["solution"]
spreads = {r: np.sqrt(limit_variances(r, 0)) for r in (0.5, 0.7, 0.9)}
table(
    ["R", "Best m/N"], [[str(r), f"{s[0] / s.sum():.2f}"] for r, s in spreads.items()]
)

# %% [markdown]
# ### Exercise 3: redistribute to the right
#
# Give each strength the weight $1/m$. Going from left to right, share each censored
# part's weight equally among the parts to its right. Program this, and show that it
# gives the product-limit curve of our six parts. Why does it?

# %% [markdown] tags=["solution"]
# The curve at $t$ is the weight that ends up above $t$.

# %% tags=["solution"]
weights = [Fraction(1, len(values))] * len(values)
for index, hidden in enumerate(censored[:-1]):
    if hidden:
        gift = weights[index] / (len(values) - index - 1)
        weights[index:] = [0] + [w + gift for w in weights[index + 1 :]]
for t in range(11):
    above = sum(w for w, value in zip(weights, values, strict=True) if value > t)
    assert above == product_limit(values, censored, t)

# %% [markdown] tags=["solution"]
# At every stage the $r$ parts at risk share the remaining probability equally. A
# censoring leaves that total alone, and a failure removes the share $1/r$ of it. Those
# are the factors of (K1).

# %% [markdown]
# ### Exercise 4: two tempting shortcuts
#
# At $R = 0.7$, $m = n = 200$ and a third censored, simulate the bias from dropping the
# censored parts, and from counting them as failures. Predict both first.

# %% [markdown] tags=["solution"]
# A recorded value is exponential with rate $1 + \gamma$, whether or not it is a
# failure. So both shortcuts estimate $\omega/(\omega + 1 + \gamma)$, which is $14/23$
# here, however large the sample.


# %% tags=["solution"]
def shortcuts(rng, size):
    data = weibull_samples(rng, size, m=200, n=200, reliability=0.7, shape=1)[33]
    rows = zip(data["strength"], data["strength_censored"], data["stress"], strict=True)
    return {
        "Product-limit": srlib.kaplan_meier(**data).reliability,
        "Count as failures": srlib.mann_whitney(
            strength=data["strength"], stress=data["stress"]
        ).reliability,
        "Drop": [
            srlib.mann_whitney(strength=x[~c], stress=y).reliability for x, c, y in rows
        ],
    }


study = srlib.simulate(shortcuts, replicates=500, rng=rng)
for name in ("Count as failures", "Drop"):
    assert abs(study[name].mean - 14 / 23) < 5 * study[name].monte_carlo_error
table(["Method", "Bias"], [[name, f"{s.mean - 0.7:z.3f}"] for name, s in study.items()])

# %% [markdown]
# ### Exercise 5: when censoring knows something
#
# Suppose that an operator stops a test when the part begins to creak, just before it
# would break. Design a simulation of this. What happens to $\hat R_{PL}$, and could the
# data alone reveal the problem?

# %% [markdown] tags=["solution"]
# Stop a random third of the tests at 95% of the true strength. A very large sample
# leaves only the bias.

# %% tags=["solution"]
true_strength, load = rng.exponential(1, 50_000), rng.exponential(3 / 7, 50_000)
stopped = rng.random(50_000) < 1 / 3
creak = srlib.kaplan_meier(
    strength=np.where(stopped, 0.95, 1) * true_strength,
    strength_censored=stopped,
    stress=load,
)
assert creak.reliability > 0.7
say(f"""
The true $R$ is 0.7. With a third stopped at 95% of their strength, we get
{creak.reliability:.3f}.
""")

# %% [markdown] tags=["solution"]
# The estimator treats a censored part as typical of all survivors, when it was about to
# fail, so the answer is too high. The data cannot reveal this, because any set of
# recorded values and flags could also have come from independent censoring. You have to
# know why each test stopped.

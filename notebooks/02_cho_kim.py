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
# # Cho and Kim: two components and a common shock
#
# A pump has a backup. Each can wear out by itself, and one power surge can destroy
# both. Thirty such pairs go on test, and the test ends before they have all failed.
# What is the chance that at least one pump of a new pair lasts half a unit of time?
#
# The pumps are our story, but the thirty pairs are Cho and Kim's, who simulated them.
# Their answer is 0.90344, with a 95% interval from 0.90077 to 0.90611. That is
# remarkably precise for so few data. We will derive their method, reproduce their
# fitted rates to the last digit, and then find that both the answer and its precision
# come from slips. The paper is in Korean, and this chapter assumes that you have not
# read it.
#
# **Objectives.** After this chapter you can
#
# - build the Marshall–Olkin distribution from shocks, and handle its ties;
# - write the likelihood of censored pairs, and maximise it;
# - compute observed and expected information, and an interval for a system's
#   reliability;
# - recognise a fit that lies on the boundary, or that the data do not identify.
#
# **Prerequisites.** Censoring, from the [introduction](00_introduction.ipynb); the
# delta method, from the [Basu chapter](01_basu_1980.ipynb); maximum likelihood with
# several parameters.
#
# **The paper.** J. S. Cho and H. J. Kim, *The Reliability Estimation of Parallel System
# in Bivariate Exponential Model: Using Bivariate Type 1 Censored Data*. Our copy gives
# no year or journal. Numbered equations are the paper's, and those with a C are ours.

# %% tags=["parameters"]
seed = 30
replicates = 2000  # For the coverage study, which the paper does not have.

# %% tags=["hide-input"]
import warnings

import numpy as np
import sympy as sp
from scipy import integrate, stats

import srlib
from srlib.book.display import say, table
from srlib.book.figures import BLUE, GREEN, GREY, RED, figure, show
from srlib.book.ledger import Finding, Ledger
from srlib.marshall_olkin import expected_counts
from srlib.papers import read_table

rng = np.random.default_rng(seed)
ledger = Ledger("cho_kim")
z = stats.norm.ppf(0.975)

# %% [markdown]
# ## Notation
#
# Neither lifetime is a stress here. They belong to two components.
#
# | | Here | In the paper | In `srlib` |
# | :-- | :-- | :-- | :-- |
# | The two lifetimes | $T_1$, $T_2$ | $X$, $Y$ | |
# | Their recorded values | $x$, $y$ | $x_i$, $y_i$ | `x`, `y` |
# | Their censoring times | $t_1$, $t_2$ | $t_x$, $t_y$ | `censoring_times` |
# | Shock rates | $\lambda_1$, $\lambda_2$, $\lambda_{12}$ | $\lambda_1$, $\lambda_2$, $\lambda_3$ | `rates` |
#
# We also write $\lambda = \lambda_1 + \lambda_2 + \lambda_{12}$,
# $\nu_1 = \lambda_1 + \lambda_{12}$ and $\nu_2 = \lambda_2 + \lambda_{12}$. There are
# $n$ pairs, and $z = 1.96$ is the normal quantile for a 95% interval.
#
# ## The shock model
#
# Three shocks arrive at independent exponential times $U_1$, $U_2$ and $U_{12}$, with
# rates $\lambda_1$, $\lambda_2$ and $\lambda_{12}$. The first destroys component 1, the
# second destroys component 2, and the third destroys both. So $T_1 = \min(U_1, U_{12})$
# and $T_2 = \min(U_2, U_{12})$.
#
# Component 1 outlasts $x$ and component 2 outlasts $y$ if $U_1 > x$, $U_2 > y$, and
# $U_{12}$ exceeds both. The three events are independent, so their probabilities
# multiply:
#
# $$
# \bar F(x, y) = P(T_1 > x,\, T_2 > y) = e^{-\lambda_1 x - \lambda_2 y - \lambda_{12}\max(x, y)}. \tag{1}
# $$
#
# Putting $y = 0$ shows that $T_1$ is exponential with rate $\nu_1$, and likewise $T_2$
# with rate $\nu_2$. Putting $x = y$ shows that the first failure is exponential with
# rate $\lambda$. This is *Marshall and Olkin's bivariate exponential distribution*.
#
# ### The density and its singular part
#
# Where $x < y$, (1) reads $e^{-\lambda_1 x - \nu_2 y}$. The density is the mixed
# derivative $\partial^2 \bar F/\partial x\,\partial y$, which brings down the factor
# $\lambda_1\nu_2$. Its total over that half of the plane is
#
# $$
# \int_0^\infty \lambda_1 e^{-\lambda_1 x}\int_x^\infty \nu_2 e^{-\nu_2 y}\,dy\,dx = \int_0^\infty \lambda_1 e^{-\lambda x}\,dx = \frac{\lambda_1}{\lambda}.
# $$
#
# The other half holds $\lambda_2/\lambda$, so $\lambda_{12}/\lambda$ is missing. It
# lies *on the diagonal*, a line with no area, and is called the singular part. Both
# components fail at $x$ if the common shock comes then, with density
# $\lambda_{12}e^{-\lambda_{12}x}$, and neither other shock has come, with probability
# $e^{-(\lambda_1 + \lambda_2)x}$. In all,
#
# $$
# f(x, y) = \begin{cases}
# \lambda_1\nu_2\, e^{-\lambda_1 x - \nu_2 y}, & x < y, \cr
# \lambda_2\nu_1\, e^{-\nu_1 x - \lambda_2 y}, & x > y, \cr
# \lambda_{12}\, e^{-\lambda x}, & x = y.
# \end{cases} \tag{2}
# $$
#
# The first two lines are densities per unit of area, and the third is per unit of $x$
# along the diagonal. An exact tie in the data is thus evidence of a common shock.
#
# ### One lifetime, given the other
#
# Suppose that component 2 failed at $y$, and we know only that component 1 outlasted
# $x$. The density of this event is $-\partial\bar F/\partial y$, which by (1) is
# $\nu_2\bar F$ where $x < y$, and $\lambda_2\bar F$ where $x > y$. Dividing it by the
# density $\nu_2e^{-\nu_2y}$ of $T_2$ gives the conditional survival function:
#
# $$
# P(T_1 > x \mid T_2 = y) = \begin{cases}
# e^{-\lambda_1 x}, & x < y, \cr
# \dfrac{\lambda_2}{\nu_2}\, e^{-\nu_1 x + \lambda_{12} y}, & x \ge y.
# \end{cases} \tag{3}
# $$
#
# Read it as a story. Before $y$ there was no common shock, or component 2 would have
# failed sooner, so component 1 faced only its own. At $y$ the curve drops by the factor
# $\lambda_2/\nu_2$, the chance that the fatal shock was not the common one. After that,
# both shocks threaten component 1. By symmetry,
#
# $$
# P(T_2 > y \mid T_1 = x) = \begin{cases}
# e^{-\lambda_2 y}, & y < x, \cr
# \dfrac{\lambda_1}{\nu_1}\, e^{-\nu_2 y + \lambda_{12} x}, & y \ge x.
# \end{cases} \tag{4}
# $$
#
# ### The parallel system
#
# A parallel system works while either component does. The chance of "one or the other"
# is the sum of their chances, less the chance of both:
#
# $$
# R(t) = P\big(\max(T_1, T_2) > t\big) = e^{-\nu_1 t} + e^{-\nu_2 t} - e^{-\lambda t}. \tag{5}
# $$
#
# Check (5) and the share of ties on simulated pairs, at the rates of the paper's
# example.


# %%
def parallel(rates, t):
    """Equation (5)."""
    one, two, both = np.transpose(rates)
    nu1, nu2, total = one + both, two + both, one + two + both
    return np.exp(-nu1 * t) + np.exp(-nu2 * t) - np.exp(-total * t)


TRUE = np.array([0.08, 0.2, 0.03])


def outcomes(rng, size):
    first, second = srlib.sample_marshall_olkin(TRUE, size, rng=rng)
    return np.column_stack([np.maximum(first, second) > 0.5, first == second])


study = srlib.simulate(outcomes, replicates=500_000, rng=rng, chunk_size=50_000)
formulas = [parallel(TRUE, 0.5), TRUE[2] / TRUE.sum()]
assert np.all(np.abs(study.mean - formulas) < 5 * study.monte_carlo_error)

# %% tags=["hide-input"]
table(
    ["", "Formula", "Simulated"],
    zip(["R(0.5)", "Share of ties"], formulas, study.mean, strict=True),
)

# %% [markdown]
# The paper gives 0.90431 as the true $R(0.5)$ at these rates. We will come back to
# that.
#
# ## The likelihood of censored pairs
#
# In *bivariate type I censoring*, component 1 is watched until a fixed time $t_1$, and
# component 2 until a fixed time $t_2$. These may differ from pair to pair. We record
#
# $$
# x = \min(T_1, t_1), \qquad y = \min(T_2, t_2), \tag{6}
# $$
#
# and whether each was a failure. A pair's likelihood is the density of what was seen.
# If both failed, it is (2). If both were censored, it is (1). If one failed, it is that
# one's density times (3) or (4). Multiply these out, and every case turns out to be
# $\bar F(x, y)$ times a simple factor:
#
# | What was seen | Order | Factor |
# | :-- | :-- | :-- |
# | Both failed | $x < y$ | $\lambda_1\nu_2$ |
# | | $x > y$ | $\lambda_2\nu_1$ |
# | | $x = y$ | $\lambda_{12}$ |
# | Only 1 failed | $x \le y$ | $\lambda_1$ |
# | | $x > y$ | $\nu_1$ |
# | Only 2 failed | $y \le x$ | $\lambda_2$ |
# | | $y > x$ | $\nu_2$ |
# | Neither failed | | 1 |
#
# For example, let component 1 fail at $x$, and component 2 be censored at a later $y$.
# The density of $T_1$ times the second line of (4) is
#
# $$
# \nu_1e^{-\nu_1x} \cdot \frac{\lambda_1}{\nu_1}\, e^{-\nu_2y + \lambda_{12}x} = \lambda_1 e^{-\lambda_1x - \nu_2y} = \lambda_1\bar F(x, y).
# $$
#
# The rule is that *each failure contributes the total rate of the shocks that could
# have caused it*. If the partner was seen to survive it, the shock was the component's
# own. If the partner had already failed or been censored, it could have been either. So
# five counts matter:
#
# - $n_1$ and $n_2$: failures of component 1, or of 2, that the partner was seen to
#   survive;
# - $n_3$: ties;
# - $n_4$ and $n_5$: failures of component 1, or of 2, after the partner had failed or
#   been censored.
#
# Write $s_1 = \sum x$, $s_2 = \sum y$ and $s_{12} = \sum\max(x, y)$ for how long each
# shock was watched for. The paper writes the last as $\sum x + \sum y - \sum\min(x,y)$,
# which is the same. Multiplying over the pairs,
#
# $$
# L = \lambda_1^{n_1}\lambda_2^{n_2}\lambda_{12}^{n_3}\nu_1^{n_4}\nu_2^{n_5}\, e^{-\lambda_1s_1 - \lambda_2s_2 - \lambda_{12}s_{12}}, \tag{7}
# $$
#
# $$
# \begin{aligned}
# \ln L = {} & n_1\ln\lambda_1 + n_2\ln\lambda_2 + n_3\ln\lambda_{12} + n_4\ln\nu_1 + n_5\ln\nu_2 \cr
# & - \lambda_1s_1 - \lambda_2s_2 - \lambda_{12}s_{12}.
# \end{aligned} \tag{8}
# $$
#
# ### The score
#
# Differentiate (8) in each rate, remembering that $\nu_1$ and $\nu_2$ both contain
# $\lambda_{12}$. At a maximum inside the parameter space, the three derivatives, called
# the *score*, vanish:
#
# $$
# \frac{n_1}{\lambda_1} + \frac{n_4}{\nu_1} = s_1, \qquad \frac{n_2}{\lambda_2} + \frac{n_5}{\nu_2} = s_2, \tag{9, 10}
# $$
#
# $$
# \frac{n_3}{\lambda_{12}} + \frac{n_4}{\nu_1} + \frac{n_5}{\nu_2} = s_{12}. \tag{11}
# $$
#
# There is no closed form, but the equations suggest a way to solve them. Multiply each
# by its own rate, and rearrange:
#
# $$
# \lambda_1 = \frac{n_1 + n_4\lambda_1/\nu_1}{s_1}, \qquad \lambda_{12} = \frac{n_3 + n_4\lambda_{12}/\nu_1 + n_5\lambda_{12}/\nu_2}{s_{12}},
# $$
#
# and likewise for $\lambda_2$. So a rate is a number of shocks over the time watched.
# The $n_4$ and $n_5$ failures are of doubtful cause, and are shared out between the two
# possible shocks in proportion to their rates. We can guess the rates, share out,
# update the rates, and repeat.
#
# Each term of (8) is linear in the rates, or the logarithm of something linear. So (8)
# is concave, and any solution is a global maximum. It is the *maximum likelihood
# estimate* (MLE).
#
# ### The information
#
# The *observed information* is minus the matrix of second derivatives of (8). A term
# such as $n_4\ln(\lambda_1 + \lambda_{12})$ puts $n_4/\nu_1^2$ in each place that
# involves only those two rates, so
#
# $$
# I = \begin{pmatrix}
# \dfrac{n_1}{\lambda_1^2} + \dfrac{n_4}{\nu_1^2} & 0 & \dfrac{n_4}{\nu_1^2} \cr
# 0 & \dfrac{n_2}{\lambda_2^2} + \dfrac{n_5}{\nu_2^2} & \dfrac{n_5}{\nu_2^2} \cr
# \dfrac{n_4}{\nu_1^2} & \dfrac{n_5}{\nu_2^2} & \dfrac{n_3}{\lambda_{12}^2} + \dfrac{n_4}{\nu_1^2} + \dfrac{n_5}{\nu_2^2}
# \end{pmatrix}. \tag{C1}
# $$
#
# The *expected*, or Fisher, information is the same matrix with each count replaced by
# its expectation. The paper uses that one, so we need the five expected counts.
#
# A pair adds to $n_1$ if shock 1 is the first shock and comes while both components are
# watched, that is, before $\min(t_1, t_2)$. The density of a first shock of that kind
# at $u$ is $\lambda_1e^{-\lambda u}$. The same holds for $n_2$ and $n_3$, so with
#
# $$
# w = \int_0^{\min(t_1, t_2)} e^{-\lambda u}\,du = \frac{1 - e^{-\lambda\min(t_1, t_2)}}{\lambda},
# $$
#
# one pair adds $\lambda_1w$, $\lambda_2w$ and $\lambda_{12}w$ to the first three counts
# on average. For the other two, note that every observed failure of component 1 is in
# exactly one of $n_1$, $n_3$ and $n_4$, and that the chance of such a failure is
# $1 - e^{-\nu_1t_1}$. Subtracting, for $n$ pairs with the same censoring times,
#
# $$
# \begin{gathered}
# E n_1 = n\lambda_1w, \qquad E n_2 = n\lambda_2w, \qquad E n_3 = n\lambda_{12}w, \cr
# E n_4 = n(1 - e^{-\nu_1t_1} - \nu_1w), \qquad E n_5 = n(1 - e^{-\nu_2t_2} - \nu_2w).
# \end{gathered} \tag{C2}
# $$
#
# If the times differ between pairs, add up each pair's term.
#
# ### The interval
#
# In large samples the MLE is nearly normal, with the inverse of the information as its
# covariance:
#
# $$
# (\hat\lambda_1, \hat\lambda_2, \hat\lambda_{12}) \approx \text{Normal}\big((\lambda_1, \lambda_2, \lambda_{12}),\, I^{-1}\big). \tag{12}
# $$
#
# Here $I$ is the information in the *whole sample*. It is built from counts, so it
# already grows like $n$. The MLE of the reliability is (5) at the fitted rates,
#
# $$
# \hat R(t) = e^{-\hat\nu_1t} + e^{-\hat\nu_2t} - e^{-\hat\lambda t}. \tag{13}
# $$
#
# With several parameters, the delta method uses the gradient $\nabla R$, the column of
# the derivatives of (5) in the three rates. Differentiating term by term,
#
# $$
# \nabla R = t\begin{pmatrix} e^{-\lambda t} - e^{-\nu_1t} \\ e^{-\lambda t} - e^{-\nu_2t} \\ e^{-\lambda t} - e^{-\nu_1t} - e^{-\nu_2t} \end{pmatrix}.
# $$
#
# The error $\hat R(t) - R(t)$ is nearly $\nabla R^\top$ times the error in the rates.
# A linear function of a normal vector is normal, so by (12),
#
# $$
# \hat R(t) \approx \text{Normal}\big(R(t), \Sigma\big), \qquad \Sigma = \nabla R^\top I^{-1}\, \nabla R. \tag{14}
# $$
#
# Putting the fitted rates into $\Sigma$ gives $\hat\Sigma$, and the Wald interval is
#
# $$
# \hat R(t) \pm z\sqrt{\hat\Sigma}. \tag{15}
# $$
#
# We have written (12), (14) and (15) as they should be. The paper's versions have an
# extra $n$, which we examine below. In the folded cell, SymPy confirms the score, the
# information and the gradient.

# %% tags=["hide-input"]
l1, l2, l12, t_ = sp.symbols("l1 l2 l12 t", positive=True)
n1, n2, n3, n4, n5, s1, s2, s12 = sp.symbols("n1:6 s1 s2 s12", positive=True)
v1, v2, variables = l1 + l12, l2 + l12, [l1, l2, l12]
log_l = (
    n1 * sp.log(l1)
    + n2 * sp.log(l2)
    + n3 * sp.log(l12)
    + n4 * sp.log(v1)
    + n5 * sp.log(v2)
    - l1 * s1
    - l2 * s2
    - l12 * s12
)
score = [
    n1 / l1 + n4 / v1 - s1,
    n2 / l2 + n5 / v2 - s2,
    n3 / l12 + n4 / v1 + n5 / v2 - s12,
]
assert [log_l.diff(v) for v in variables] == score

p, q = n4 / v1**2, n5 / v2**2
c1 = sp.Matrix(
    [[n1 / l1**2 + p, 0, p], [0, n2 / l2**2 + q, q], [p, q, n3 / l12**2 + p + q]]
)
assert (c1 + sp.hessian(log_l, variables)).expand().is_zero_matrix

e1, e2, e = sp.exp(-v1 * t_), sp.exp(-v2 * t_), sp.exp(-(l1 + v2) * t_)
g = t_ * sp.Matrix([e - e1, e - e2, e - e1 - e2])
assert (g.T - sp.Matrix([e1 + e2 - e]).jacobian(variables)).expand().is_zero_matrix

# %% [markdown]
# ## The example
#
# The paper draws 30 pairs at rates $(0.08, 0.2, 0.03)$, and censors them at
# $t_1 = 16.5$ and $t_2 = 9.5$. In the plot, look for the two ties on the diagonal and
# the censored pairs on the right edge.

# %%
pairs = read_table("cho_kim_pairs")
x = np.array([float(row["x"]) for row in pairs])
y = np.array([float(row["y"]) for row in pairs])
x_censored = np.array([row["x_censored"] == "1" for row in pairs])
y_censored = np.array([row["y_censored"] == "1" for row in pairs])
cut = x_censored | y_censored

n = len(pairs)
TIMES = (16.5, 9.5)  # The censoring times.
T = 0.5  # The time at which we want the reliability.

# %% tags=["hide-input"]
fig, ax = figure(size=(6.4, 3.8))
ax.plot([0, 9.5], [0, 9.5], color=GREY, lw=0.8)
ax.plot(
    [0, 16.5, 16.5], [9.5, 9.5, 0], "--", color=GREY, lw=0.8, label="censoring times"
)
ax.plot(x[~cut & (x != y)], y[~cut & (x != y)], "o", color=BLUE, label="both failed")
ax.plot(x[x == y], y[x == y], "D", color=RED, ms=7, label="tie")
ax.plot(x[cut], y[cut], ">", color=GREEN, ms=8, label="censored")
ax.annotate(
    f"{np.sum(x_censored & y_censored)} pairs",
    TIMES,
    (-42, -14),
    textcoords="offset points",
)
ax.set(xlabel="Component 1", ylabel="Component 2", aspect="equal")
fig.legend(loc="outside upper center", ncols=4)
show(
    fig,
    "The 30 pairs of lifetimes. Two are tied, five are censored, and most lie below the diagonal because component 2 fails sooner.",
)

# %% [markdown]
# ### By hand
#
# First count the five kinds of failure, and add up the three times watched.

# %%
n1 = np.sum(~x_censored & (x < y))
n2 = np.sum(~y_censored & (y < x))
n3 = np.sum(~cut & (x == y))
n4 = np.sum(~x_censored & (x > y))
n5 = np.sum(~y_censored & (y > x))
counts = np.array([n1, n2, n3, n4, n5])
watched = np.array([x.sum(), y.sum(), np.maximum(x, y).sum()])

# %% tags=["hide-input"]
table(
    [*(f"$n_{i}$" for i in range(1, 6)), "$s_1$", "$s_2$", "$s_{12}$"],
    [[*counts, *(f"{total:.3f}" for total in watched)]],
)

# %% [markdown]
# Then solve (9) to (11) by sharing out the doubtful failures again and again. We start
# with every rate at 0.1, and watch them settle.

# %%
rates, history = np.full(3, 0.1), {}
for step in range(1, 101):
    one, two, both = rates
    own1 = n4 * one / (one + both)  # The doubtful failures put down to shock 1,
    own2 = n5 * two / (two + both)  # and to shock 2. The rest were common.
    shocks = np.array([n1 + own1, n2 + own2, n3 + (n4 - own1) + (n5 - own2)])
    history[step] = rates = shocks / watched

# %% tags=["hide-input"]
table(
    ["Step", r"$\lambda_1$", r"$\lambda_2$", r"$\lambda_{12}$"],
    [[k, *(f"{rate:.6f}" for rate in history[k])] for k in (1, 2, 5, 10, 100)],
)

# %% [markdown]
# Now put (C1) and the gradient into (14). The counts that we saw give the observed
# information, and their expectations (C2) at the fitted rates give the expected one.


# %%
def variance_of_r(rates, counts, t):
    """Equations (C1) and (14)."""
    one, two, both = rates
    nu1, nu2 = one + both, two + both
    u, v = counts[3] / nu1**2, counts[4] / nu2**2
    information = np.diag(counts[:3] / rates**2) + [[u, 0, u], [0, v, v], [u, v, u + v]]
    e1, e2, e = np.exp(-t * np.array([nu1, nu2, one + two + both]))
    gradient = t * np.array([e - e1, e - e2, e - e1 - e2])
    return gradient @ np.linalg.solve(information, gradient)


sigma = variance_of_r(rates, n * expected_counts(rates, *TIMES), T)
sigma_observed = variance_of_r(rates, counts, T)
estimate = parallel(rates, T)
low, high = estimate - z * np.sqrt(sigma), estimate + z * np.sqrt(sigma)

# %% tags=["hide-input"]
say(rf"""
So $\hat R(0.5) = {estimate:.5f}$. Its variance is {sigma:.8f} from the expected
information, and {sigma_observed:.8f} from the observed. With the first, the Wald
interval is ({low:.5f}, {high:.5f}).
""")

# %% [markdown]
# ### With the library
#
# `fit_marshall_olkin` uses the observed information unless told otherwise, as that
# needs no censoring times. Here we ask for the expected one, as in the paper. The
# library solves the score equations by another route, and must agree.


# %%
def fit_pairs(x, y, x_censored, y_censored, information="expected"):
    return srlib.fit_marshall_olkin(
        x,
        y,
        x_censored=x_censored,
        y_censored=y_censored,
        information=information,
        censoring_times=TIMES,
    )


fit = fit_pairs(x, y, x_censored, y_censored)
assert np.allclose(fit.rates, rates, rtol=1e-9)
assert np.allclose(fit.parallel(T).confidence_interval(method="wald"), [low, high])
fit.parallel(T)

# %% [markdown]
# The default interval, named "gamma", reaches lower than Wald's. The coverage study
# below shows why it should.
#
# ## What differs and why
#
# ### A wrong subscript
#
# The printed reliabilities are near 0.90, and ours are near 0.98. A rough check sides
# with us. Over a short time the system fails by a common shock, with chance about
# $\lambda_{12}t = 0.015$, or by both own shocks, with chance about
# $\lambda_1\lambda_2t^2 = 0.004$. Indeed component 1 *alone* survives with probability
# $e^{-0.055} = 0.946$, and a backup cannot make that worse.
#
# The paper prints (5) correctly. But put $\lambda_1 + \lambda_2$ in place of
# $\lambda_1 + \lambda_{12}$ in its first term, and both printed values appear, to
# within one unit of the fifth digit.


# %%
def slipped_parallel(rates, t):
    one, two, both = np.transpose(rates)
    wrong, nu2, total = one + two, two + both, one + two + both
    return np.exp(-wrong * t) + np.exp(-nu2 * t) - np.exp(-total * t)


say(f"""
With the slip, the true rates give {slipped_parallel(TRUE, T):.5f} and the fitted
rates give {slipped_parallel(rates, T):.5f}. The paper has 0.90431 and 0.90344.
""")

# %% [markdown]
# ### Dividing by n twice
#
# Textbooks state (12) as "$\sqrt n$ times the error has covariance $I^{-1}$", where $I$
# is the information in *one* observation. The paper uses that form, and so has
# $\sqrt{\hat\Sigma/n}$ in (15). But its $I$ is built from the expected counts of all
# $n$ pairs. The sample size has been counted twice, and the interval is
# $\sqrt{30} \approx 5.5$ times too narrow. The printed estimate, with the printed
# $\hat\Sigma$ divided by 30, gives both printed limits.
#
# The printed $\hat\Sigma$ itself is a few per cent below ours, and we cannot say why.
# Here is every figure of the example. A † marks a value that we can rebuild from a
# slip, and a ‡ one that we cannot.

# %% tags=["hide-input"]
printed = {
    row["quantity"]: row.printed("printed") for row in read_table("cho_kim_example")
}
subscript = Finding(
    "explained",
    "The first term of (5) was computed with λ1 + λ2 in place of λ1 + λ3.",
    "A wrong subscript",
)
twice = Finding(
    "explained",
    "The interval is centred on the slipped estimate, and divides the printed variance by n, although the information already sums over the pairs.",
    "Dividing by n twice",
)
unknown = Finding(
    "differs",
    "The variance is near the right one; the cause of the gap is not pinned down.",
    "Dividing by n twice",
)
centre = float(printed["estimate"].text)
margin = z * np.sqrt(float(printed["sigma"].text) / n)

entries = [ledger.calculated(printed[f"n{i + 1}"], counts[i]) for i in range(5)]
entries += [ledger.calculated(printed[f"rate{i + 1}"], rates[i]) for i in range(3)]
slips = {
    "true_reliability": (parallel(TRUE, T), slipped_parallel(TRUE, T), subscript),
    "estimate": (estimate, slipped_parallel(rates, T), subscript),
    "sigma": (sigma, None, unknown),
    "low": (low, centre - margin, twice),
    "high": (high, centre + margin, twice),
}
entries += [
    ledger.calculated(printed[name], right, slip=slip, expect=finding)
    for name, (right, slip, finding) in slips.items()
]

names = [f"$n_{i}$" for i in range(1, 6)] + [
    r"$\hat\lambda_1$",
    r"$\hat\lambda_2$",
    r"$\hat\lambda_{12}$",
    "True $R(0.5)$",
    r"$\hat R(0.5)$",
    r"$\hat\Sigma$",
    "Lower limit",
    "Upper limit",
]
rows = []
for name, entry in zip(names, entries, strict=True):
    digits = len(entry.printed.partition(".")[2])
    slip = slips.get(entry.cell, (None, None))[1]
    rows.append(
        [
            name,
            entry.marked,
            f"{entry.recomputed:.{digits}f}",
            "" if slip is None else f"{slip:.{digits}f}",
        ]
    )
table(["Quantity", "Printed", "Right", "From the slip"], rows)

# %% [markdown]
# Here is the whole curve $R(t)$. The band is the default 95% interval at each time, and
# the right panel enlarges the start of the left one. Compare the printed interval with
# the band, both in place and in width.

# %% tags=["hide-input"]
fig, axes = figure(1, 2, size=(7.4, 3.4))
for ax, end in zip(axes, [30, 1.5], strict=True):
    times = np.linspace(0, end, 150)
    curve = fit.parallel(times)
    ax.fill_between(
        times,
        *curve.confidence_interval(),
        color=BLUE,
        alpha=0.2,
        lw=0,
        label="95% band (default)",
    )
    ax.plot(times, curve.reliability, color=BLUE, label="fitted")
    ax.plot(times, parallel(TRUE, times), "--", color="black", label="true")
    ax.set(xlabel="Time t", ylabel="R(t)")
axes[1].errorbar(
    T,
    float(printed["estimate"].text),
    margin,
    color=RED,
    capsize=5,
    ls="",
    label="printed interval",
)
fig.legend(*axes[1].get_legend_handles_labels(), loc="outside upper center", ncols=4)
show(
    fig,
    "The fitted reliability curve lies close to the true one, inside a pointwise band. The printed interval at t = 0.5 is tiny and lies far below the band.",
)

# %% [markdown]
# ### The expected counts
#
# The paper's formulas for the expected counts are much longer than (C2), because they
# split each count by what happened to the partner. In our copy, some of the pieces
# cover the wrong region. For example, component 1 may fail early while its partner
# survives to be censored. That adds to $n_1$ whatever the censoring times are, but the
# printed $E n_1$ includes it only when $t_1 < t_2$.
#
# The folded cell has the formulas as they stand in our copy. To judge between them and
# (C2), we repeat the paper's experiment 10,000 times and average the counts.


# %% tags=["hide-input"]
def printed_counts(rates, tx, ty):
    one, two, both = rates
    total, v1, v2 = rates.sum(), one + both, two + both
    ex, ey = np.exp(-total * tx), np.exp(-total * ty)
    first = one / total * (1 - ex) + ey - np.exp(-v2 * ty)
    second = two / total * (1 - ey) + np.exp(-v1 * tx - two * ty) - np.exp(-v1 * tx)
    return np.array(
        [
            first
            + (1 - np.exp(-one * tx)) * np.exp(-v2 * ty) * (tx < ty)
            + both / total * (ey - ex) * (ty < tx),
            second
            + (1 - np.exp(-two * ty)) * np.exp(-v1 * tx) * (ty < tx)
            + both / total * (ex - ey) * (tx < ty),
            both / total * (1 - max(ex, ey)),
            second
            + np.exp(-two * ty) * (1 - np.exp(-v1 * tx))
            + v1 * (ex - 1) / total * (tx > ty),
            first + one * ex / total - np.exp(-v2 * ty - one * tx),
        ]
    )


# %%
def censored_pairs(rng, size):
    first, second = srlib.sample_marshall_olkin(TRUE, (size, n), rng=rng)
    return (
        np.minimum(first, TIMES[0]),
        np.minimum(second, TIMES[1]),
        first > TIMES[0],
        second > TIMES[1],
    )


warnings.simplefilter("ignore", srlib.UnidentifiedRateWarning)  # Rare; see below.
study = srlib.simulate(
    lambda rng, size: fit_pairs(*censored_pairs(rng, size)).counts,
    replicates=10_000,
    rng=rng,
)

# %% tags=["hide-input"]
ours, theirs = n * expected_counts(TRUE, *TIMES), n * printed_counts(TRUE, *TIMES)
assert np.all(np.abs(study.mean - ours) < 5 * study.monte_carlo_error)
assert np.isclose(ours, theirs).tolist() == [False, True, True, False, False]
swapped = expected_counts(TRUE, *TIMES[::-1]), printed_counts(TRUE, *TIMES[::-1])
assert not np.isclose(swapped[0][1], swapped[1][1])
table(
    ["Count", "Printed formula", "(C2)", "Simulated"],
    [
        [name, *(f"{value:.2f}" for value in values)]
        for name, *values in zip(names[:5], theirs, ours, study.mean, strict=True)
    ],
)
say(f"""
The simulation follows (C2). The printed formulas for $n_1$, $n_4$ and $n_5$ do not, and the
one for $n_2$ is right only because $t_2 < t_1$ here. They do not explain the printed
variance either: they would give {variance_of_r(rates, n * printed_counts(rates, *TIMES), T):.8f}.
""")
ledger.misprint(
    "The expected counts $E(n_1)$, $E(n_4)$ and $E(n_5)$",
    printed="formulas that give "
    + ", ".join(f"{v:.2f}" for v in theirs[[0, 3, 4]])
    + " at the true rates, in our copy",
    right=", ".join(f"{v:.2f}" for v in ours[[0, 3, 4]]),
    cause="Some pieces cover the wrong region: for one, a failure seen after its partner was censored belongs to $n_4$ or $n_5$. The formula for $E(n_2)$ fails too when $t_x < t_y$.",
    section="The expected counts",
)
ledger.misprint(
    "(12), (14) and (15)",
    printed=r"$\sqrt{\hat\Sigma/n}$",
    right=r"$\sqrt{\hat\Sigma}$",
    cause="The information already sums over the pairs.",
    section="Dividing by n twice",
)

# %% [markdown]
# ## How often does each interval cover?
#
# A 95% interval should contain the true $R(0.5)$ in 95% of repeated experiments. We
# repeat the paper's experiment and count, adding the corrections one at a time.


# %%
def covered(rng, size):
    data = censored_pairs(rng, size)
    fitted = fit_pairs(*data, information="expected")
    expected = fitted.parallel(T)
    observed = fit_pairs(*data, information="observed").parallel(T)
    right, wrong = expected.reliability, slipped_parallel(fitted.rates, T)
    narrow = z * expected.standard_error / np.sqrt(n)
    intervals = {
        "As in the example, with both slips": (wrong - narrow, wrong + narrow),
        "Formula (15) as printed": (right - narrow, right + narrow),
        "Wald, expected information": expected.confidence_interval(method="wald"),
        "Wald, observed information": observed.confidence_interval(method="wald"),
        "The default of srlib": observed.confidence_interval(),
    }
    truth = parallel(TRUE, T)
    return {name: (a <= truth) & (truth <= b) for name, (a, b) in intervals.items()}


study = srlib.simulate(covered, replicates=replicates, rng=rng)

# %% tags=["hide-input"]
table(
    ["Interval", "Coverage", "Monte Carlo error"],
    [
        [name, f"{s.mean:.1%}", f"{s.monte_carlo_error:.1%}"]
        for name, s in study.items()
    ],
)
narrow_coverage = 2 * stats.norm.cdf(z / np.sqrt(n)) - 1
no_tie = (1 - expected_counts(TRUE, *TIMES)[2]) ** n
ledger.conclusion(
    "Formula (15) gives an approximate 95% interval for R(t).",
    abs(narrow_coverage - 0.95) < 0.05,
    expect="fails",
    evidence=f"It is √n times too narrow. Even for an exactly normal estimate, it would cover {narrow_coverage:.0%} of the time at n = 30.",
    section="How often does each interval cover?",
)
say(f"""
Theory predicts the second line: a normal estimate lies within $z/\\sqrt{{30}}$ standard
errors of the truth {narrow_coverage:.0%} of the time. But the corrected Wald interval falls short too.
The system's risk at $t = 0.5$ is mostly the common shock, and we expect only {ours[2]:.2f}
ties. In {no_tie:.1%} of experiments there is none at all.
""")

# %% [markdown]
# A count so small is far from normal, and seeing few ties makes both the risk and its
# standard error look small. The default interval allows for this in three steps.
#
# 1. It works with $-\ln R(t)$, which behaves like a weighted sum of small counts. It
#    treats that as a gamma variable, which is positive and skewed, not a normal one.
# 2. It takes the variance from the delta method, or from the effect of leaving out a
#    tie if that gives more.
# 3. For the lower limit of $R(t)$, it first adds the effect of *one more failure* of
#    the most harmful kind.
#
# The [chapter on intervals](06_intervals.ipynb) develops the idea of one more failure,
# and measures this interval at other rates.
#
# ## When the fit is on the edge
#
# With no ties, the left side of (11) may be below $s_{12}$ even at $\lambda_{12} = 0$.
# Then the likelihood falls as that rate rises from zero, and the equations have no
# solution with a positive one. Newton's method, which the paper suggests, can step to a
# negative rate.
#
# The maximum is on the boundary $\lambda_{12} = 0$. There the components are
# independent, and each rate is just that component's failures over its time watched.
# Drop the two tied pairs to see it.

# %%
keep = x != y
edge = fit_pairs(x[keep], y[keep], x_censored[keep], y_censored[keep])
failures = [np.sum(~x_censored[keep]), np.sum(~y_censored[keep])]
assert np.allclose(
    edge.rates, [failures[0] / x[keep].sum(), failures[1] / y[keep].sum(), 0]
)
edge

# %% [markdown]
# Worse can happen. If $x > y$ in every pair, then $n_1 = n_3 = n_5 = 0$ and
# $s_{12} = s_1$. Now (7) contains $\lambda_1$ and $\lambda_{12}$ only through their sum
# $\nu_1$, and no amount of computing can separate them. We say that the data do not
# *identify* these rates. The library warns of it, and `bounds` spans all the fits that
# are equally good. Keep only such pairs to see it.

# %%
keep = x > y
with warnings.catch_warnings(record=True, action="always") as caught:
    ridge = fit_pairs(x[keep], y[keep], x_censored[keep], y_censored[keep])
assert not ridge.identified
say(f"> {caught[0].message}")
ridge.parallel(T)

# %% [markdown]
# ## What to take away
#
# - In the shock model, each failure contributes the total rate of the shocks that could
#   have caused it. Five counts and three totals carry all the information.
# - The paper's likelihood and its fitted rates are right. Its reliability and its
#   interval are not.
# - Check a system's reliability against its best component, and ask whether an
#   information matrix is for one observation or for all.
# - A backup is only as good as the common shock is rare, and that rate is learnt from
#   very few ties.

# %% tags=["hide-input"]
ledger.close()

# %% [markdown]
# ## Exercises
#
# ### Exercise 1: the mean life
#
# Find the mean life of the parallel system from (5). Evaluate it at the true rates.

# %% [markdown] tags=["solution"]
# The mean of a positive variable is the integral of its survival function. Each
# exponential term integrates to one over its rate, so the mean is
# $1/\nu_1 + 1/\nu_2 - 1/\lambda$.

# %% tags=["solution"]
mean_life = 1 / 0.11 + 1 / 0.23 - 1 / 0.31
area, _ = integrate.quad(lambda t: parallel(TRUE, t), 0, np.inf)
assert np.isclose(area, mean_life)
say(f"It is {mean_life:.2f}.")

# %% [markdown]
# ### Exercise 2: the price of ignoring dependence
#
# An engineer knows each component's failure rate, $\nu_1$ and $\nu_2$, and treats them
# as independent. Show that for small $t$ the true failure probability is of order $t$,
# and the engineer's is of order $t^2$.

# %% [markdown] tags=["solution"]
# Expand (5) to first order:
# $1 - R(t) \approx (\nu_1 + \nu_2 - \lambda)t = \lambda_{12}t$. The engineer computes
# $(1 - e^{-\nu_1t})(1 - e^{-\nu_2t}) \approx \nu_1\nu_2t^2$. The ratio grows without
# limit as $t$ shrinks.

# %% tags=["solution"]
rows = []
for t in (5, 0.5, 0.05):
    independent = (1 - np.exp(-0.11 * t)) * (1 - np.exp(-0.23 * t))
    rows.append([str(t), (1 - parallel(TRUE, t)) / independent])
table(["t", "True risk over the engineer's"], rows)

# %% [markdown]
# ### Exercise 3: change the clock
#
# Multiply every time by 60 and fit again. Predict first what happens to the rates, to
# their covariance, and to the interval for the reliability at the same moment.

# %% [markdown] tags=["solution"]
# The rates are divided by 60 and their covariance by 3,600. A probability has no units,
# so the interval must not move.

# %% tags=["solution"]
flags = dict(x_censored=x_censored, y_censored=y_censored)
hours, minutes = (srlib.fit_marshall_olkin(k * x, k * y, **flags) for k in (1, 60))
assert np.allclose(minutes.rates * 60, hours.rates)
assert np.allclose(minutes.covariance * 3600, hours.covariance)
assert np.allclose(
    minutes.parallel(60 * T).confidence_interval(),
    hours.parallel(T).confidence_interval(),
)

# %% [markdown]
# ### Exercise 4: series and stress-strength
#
# From the same fit, estimate the reliability at $t = 0.5$ of a system that needs both
# components, and the chance that component 1 outlives component 2. Compare each with
# its true value.

# %% [markdown] tags=["solution"]
# A series system fails at the first shock of any kind, so its reliability is
# $e^{-\lambda t}$. Component 1 outlives component 2 exactly when shock 2 comes first,
# which has probability $\lambda_2/\lambda$. That is a stress-strength reliability, as
# in Basu's (3.2).

# %% tags=["solution"]
rows = []
for name, result, truth in [
    ("Series", fit.series(T), np.exp(-TRUE.sum() * T)),
    ("1 outlives 2", fit.stress_strength(strength="x"), TRUE[1] / TRUE.sum()),
]:
    rows.append([name, truth, result.reliability, *result.confidence_interval()])
table(["", "True", "Estimate", "Low", "High"], rows)

# %% [markdown]
# ### Exercise 5: what does a coarse clock do?
#
# Real failure times are rounded. Simulate complete pairs of *independent* components,
# round their times up to a multiple of 0.01, 0.5 or 2, and fit the model. What goes
# wrong, and how would you plan a test to avoid it?

# %% [markdown] tags=["solution"]
# Take 20,000 pairs, so that what we see is bias and not noise.

# %% tags=["solution"]
first, second = srlib.sample_marshall_olkin((0.11, 0.23, 0), 20_000, rng=rng)
rows = []
for tick in [0.01, 0.5, 2]:
    rounded = srlib.fit_marshall_olkin(
        np.ceil(first / tick) * tick, np.ceil(second / tick) * tick
    )
    risk = rounded.parallel(T).failure_probability
    rows.append([str(tick), f"{rounded.rates[2]:.4f}", f"{risk:.4f}"])
true_risk = 1 - parallel([0.11, 0.23, 0], T)
say(f"The true common rate is 0, and the true risk is {true_risk:.4f}.")
table(["Tick", r"$\hat\lambda_{12}$", "Estimated risk"], rows)

# %% [markdown] tags=["solution"]
# Rounding makes ties, and the model takes each for a common shock. Use a clock fine
# enough that accidental ties are much rarer than real ones, or record the cause of each
# double failure. Failing that, the likelihood must be rewritten for intervals of time,
# with probabilities from (1).

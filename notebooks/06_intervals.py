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
# # Intervals that hold at high reliability
#
# Twenty parts are broken and twenty loads are measured. Every part turns out stronger
# than every load. What may we claim?
#
# The Wald interval says that $R$ is exactly 1. Govindarajulu's 95% lower bound is about
# 0.82, and would lie the same distance below the estimate whatever the data. The
# papers' intervals are at their worst above $R = 0.9$, which is where engineers work.
# In this chapter we leave the papers. We build the default interval of `srlib`, extend
# the estimator to censored stresses, and measure how every interval behaves.
#
# **The interval is this book's own. For separated samples like these it gives the exact
# binomial limit. Otherwise its support is simulation, not proof.**
#
# **Objectives.** After this chapter you can
#
# - explain why the usual intervals fail near $R = 1$, and what any cure must cost;
# - estimate and bound $R$ when both samples are censored;
# - read a map of coverage and width;
# - work out how many units a demonstration test needs.
#
# **Prerequisites.** The [introduction](00_introduction.ipynb); the exact binomial
# interval and the bound (B4) from the [Basu chapter](01_basu_1980.ipynb); the
# product-limit curve and its variance from [Kim et al.](03_kim_1994.ipynb) Equations
# with an N are ours.

# %% tags=["parameters"]
seed = 95
replicates = 2000

# %% tags=["hide-input"]
import warnings
from functools import partial
from itertools import product

import numpy as np
from lifelines.datasets import load_leukemia
from scipy import special, stats
from statsmodels.stats.nonparametric import rank_compare_2indep

import srlib
from srlib.book.designs import CENSORING, FAMILIES, draw_samples
from srlib.book.display import say, table
from srlib.book.figures import BLUE, GREY, MARKERS, RED, figure, show

rng = np.random.default_rng(seed)
z = stats.norm.ppf(0.975)

# %% [markdown]
# ## Why Wald's interval fails
#
# In the Basu chapter we found that the Mann–Whitney estimate has variance close to
# $\sigma_1^2/m + \sigma_2^2/n$. Here $\sigma_1^2$ is the variance of $G(X)$, the chance
# that a given strength beats a random stress, and $\sigma_2^2$ is that of $S(Y)$.
#
# We can estimate both. For each strength, find the share of the stresses that it beats.
# For each stress, find the share of the strengths that beat it. These shares are called
# *placements*, and they estimate $G(X_i)$ and $S(Y_j)$. With $\hat\sigma_1^2$ and
# $\hat\sigma_2^2$ their sample variances, *DeLong's variance* is
#
# $$
# \hat V = \frac{\hat\sigma_1^2}{m} + \frac{\hat\sigma_2^2}{n}, \tag{N1}
# $$
#
# and Wald's interval is $\hat R \pm z\sqrt{\hat V}$.
#
# Take the strengths 3, 5, 6 and 7, and the stresses 1, 2 and 4. Only one of the 12
# pairs loses. The strengths' placements are 2/3, 1, 1 and 1, with variance 1/36. The
# stresses' are 1, 1 and 3/4, with variance 1/48. So $\hat V = 1/144 + 1/144 = 1/72$. In
# the code, the dots in an index let the same function serve a whole batch of samples
# later.


# %%
def placement_terms(strength, stress):
    """The two terms of (N1), by brute force."""
    m, n = strength.shape[-1], stress.shape[-1]
    wins = strength[..., :, None] > stress[..., None, :]  # An m by n table.
    of_strengths, of_stresses = wins.mean(axis=-1), wins.mean(axis=-2)
    return of_strengths.var(axis=-1, ddof=1) / m, of_stresses.var(axis=-1, ddof=1) / n


x, y = np.array([3, 5, 6, 7]), np.array([1, 2, 4])
small = srlib.mann_whitney(strength=x, stress=y)
assert np.allclose(placement_terms(x, y), 1 / 144)
assert np.isclose(small.standard_error**2, 1 / 72)

# %% [markdown]
# Near $R = 1$, the estimate and $\hat V$ both rest on the same few losing pairs. A
# sample that happens to miss the weak parts gives an estimate that is too high *and* a
# variance that is too small. If the samples are *separated*, with no losing pair, every
# placement is 1 and $\hat V = 0$.
#
# The usual remedies change the shape of the interval and keep this flaw. The *logit*
# interval applies Wald's recipe to $\ln[R/(1-R)]$, and transforms the limits back. The
# Brunner–Munzel interval, which the statsmodels package gives, replaces $z$ by a
# quantile of Student's distribution. Neither can do anything with a variance of zero.
#
# ## What any honest interval must allow for
#
# The *coverage* of an interval is the chance that it contains the true $R$. A 95% lower
# bound should have a coverage of at least 95%, so it may lie above $R$ in at most 5% of
# experiments.
#
# Imagine a batch in which a share $1 - R$ of the parts are duds, too weak for any load,
# and the rest are stronger than every load. A sample of $m$ has no dud with probability
# $R^m$, and then it looks perfect. If $R^m > 0.05$, a bound that lies above $R$ for
# perfect samples is wrong too often. So separated samples cannot rule out any $R$ above
# $0.05^{1/m}$. The same argument applies to rare overloads among the $n$ stresses. A
# 95% lower bound that holds for all distributions can therefore be no higher than
#
# $$
# 0.05^{1/k}, \qquad k = \min(m, n). \tag{N2}
# $$
#
# Twenty parts and twenty loads make 400 pairs, but they are worth only twenty trials.
# An interval that claims more has made an assumption about the tails.
#
# ## The beta interval
#
# We want a limit that equals (N2) for separated samples, and approaches Wald's when
# there are plenty of wins and losses. The exact binomial limit shows the way. After $w$
# wins in $k$ trials, its lower limit is the 5% quantile of a Beta($w$, $k - w + 1$)
# distribution. That distribution is the share of wins in the data *with one extra
# loss*. It is also the distribution of a product of two independent variables,
#
# $$
# \text{Beta}(w,\, k - w) \times \text{Beta}(k,\, 1).
# $$
#
# To see this, give each of the $k + 1$ trials an independent exponential weight. Let
# $W$ be the total weight of the wins, $L$ that of the seen losses, and $U$ that of the
# extra, unseen loss. They are gamma variables with shapes $w$, $k - w$ and 1, and
#
# $$
# \frac{W}{W + L + U} = \frac{W}{W + L} \times \frac{W + L}{W + L + U}.
# $$
#
# As in the derivation of (B1), one gamma variable's share of a total has a beta
# distribution, and is independent of that total. So these three ratios have the three
# beta distributions above. The first factor is independent of $W + L$ and of $U$, and
# so of the second factor.
#
# The first factor is the estimate with its ordinary sampling error. The second allows
# for an unseen dud. Both make sense for two samples, so we copy them.
#
# **Step 1: the sampling error.** In place of the first factor, let $Q$ be a random
# variable with mean $\hat R$ and variance $\hat V$. We need nothing else about it.
#
# **Step 2: the unseen dud.** Let $K$ be Beta($k$, $s$), where $s$ is the weight of the
# unseen unit. It has mean $\mu_K = k/(k+s)$ and variance
# $v_K = \mu_K(1 - \mu_K)/(k+s+1)$. We take $s = \hat R^2$. That is a whole unit at
# $\hat R = 1$, where (N2) demands it, and a quarter at $\hat R = 1/2$, where the data
# have already shown their losses. The square is a design choice, which we made by
# simulation to balance coverage against width.
#
# **Step 3: multiply.** For independent variables, $E[QK] = E[Q]E[K]$ and
# $E[Q^2K^2] = E[Q^2]E[K^2]$. The second of these is
# $(\hat V + \hat R^2)(v_K + \mu_K^2)$. Subtracting the square of the first, we find
# that $QK$ has mean and variance
#
# $$
# \mu = \hat R\,\mu_K, \qquad v = \hat V(\mu_K^2 + v_K) + \hat R^2v_K. \tag{N3}
# $$
#
# **Step 4: take a quantile.** A Beta($\mu\phi$, $(1-\mu)\phi$) distribution has mean
# $\mu$ and variance $\mu(1-\mu)/(\phi+1)$. So it matches the product if
#
# $$
# \phi = \frac{\mu(1-\mu)}{v} - 1. \tag{N4}
# $$
#
# Its 5% quantile is our lower bound, and its 2.5% quantile is the lower limit of a
# two-sided interval. For the upper limit, exchange wins and losses: find the lower
# limit of $1 - R$, and subtract it from 1.
#
# For separated samples $\hat V = 0$ and $s = 1$, so the product is exactly Beta($k$,
# 1), and the bound is (N2). In large samples the dud shifts the limit by about $1/k$,
# which is small beside a sampling error of about $1/\sqrt k$.
#
# `srlib` adds three safeguards. It caps $\hat V$ at $\hat R(1 - \hat R)/2$, which keeps
# $\phi$ positive in tiny samples. It never lets a limit cross the estimate. And it
# raises $s$ to the share of tied pairs, if that is larger, because heavy ties also hide
# the spread (Exercise 5). None of them acts in our small example, so the four steps
# should give its interval exactly.


# %%
def beta_limit(estimate, variance, k, tail):
    """Equations (N3) and (N4)."""
    s = estimate**2
    mean_k = k / (k + s)
    variance_k = mean_k * (1 - mean_k) / (k + s + 1)
    mean = estimate * mean_k
    spread = variance * (mean_k**2 + variance_k) + estimate**2 * variance_k
    phi = mean * (1 - mean) / spread - 1
    return stats.beta.ppf(tail, mean * phi, (1 - mean) * phi)


low = beta_limit(11 / 12, 1 / 72, k=3, tail=0.025)
high = 1 - beta_limit(1 / 12, 1 / 72, k=3, tail=0.025)
assert np.allclose(small.confidence_interval(), [low, high])
say(f"The estimate is {11 / 12:.3f}, and the interval is {low:.3f} to {high:.3f}.")

# %% [markdown]
# Now return to the twenty parts and twenty loads, and ask for three lower bounds.

# %%
separated = srlib.mann_whitney(strength=np.arange(21, 41), stress=np.arange(20))
wald, govindarajulu, beta = (
    separated.confidence_interval(method=method, alternative="greater").low
    for method in ("wald", "govindarajulu", "beta")
)
assert wald == 1 and round(govindarajulu, 2) == 0.82
assert np.isclose(beta, 0.05 ** (1 / 20))
say(f"""
Wald's bound is {wald:.0f}, and Govindarajulu's is {govindarajulu:.3f}. The beta bound
answers our opening question: $R$ is at least {beta:.3f}, with 95% confidence.
""")

# %% [markdown]
# ## The map of coverage and width
#
# We compare six intervals. Four are in `srlib`: Wald's, the logit, Govindarajulu's and
# the beta interval. The fifth is Brunner and Munzel's, from statsmodels. It gives no
# interval for separated samples, and we count that as a miss.
#
# The sixth is a *score* interval. It keeps every $R$ with $(\hat R - R)^2 \le z^2V(R)$,
# where the variance $V(R)$ is computed *at that candidate* $R$, and not from the data.
# So it does not collapse for separated samples. But $R$ alone does not fix the
# variance, and we must borrow a model. Hanley and McNeil took both samples to be
# exponential, which gives
#
# $$
# \sigma_1^2 = \frac{R^2(1-R)}{1+R}, \qquad \sigma_2^2 = \frac{R(1-R)^2}{2-R}.
# $$
#
# Over a common denominator, the exact variance in (B4) is
# $[R(1-R) + (n-1)\sigma_1^2 + (m-1)\sigma_2^2]/(mn)$. Newcombe replaced both sizes in
# the numerator by their mean $N/2$, where $N = m + n$, so that the two samples are
# treated alike:
#
# $$
# V(R) = \frac{R(1-R)}{mn}\left[1 + \left(\frac N2 - 1\right)\left(\frac{R}{1+R} + \frac{1-R}{2-R}\right)\right]. \tag{N5}
# $$
#
# The folded code finds the score limits by bisection, and computes the Brunner–Munzel
# limits for many samples at once.


# %% tags=["hide-input"]
def score_interval(estimate, m, n, z):
    """The ends of the range of R that (N5) puts within z standard errors."""

    def too_far(r):
        shape = (1 - r) / (2 - r) + r / (1 + r)
        variance = r * (1 - r) * (1 + ((m + n) / 2 - 1) * shape) / (m * n)
        return (estimate - r) ** 2 > z**2 * variance

    inside = np.array([estimate, estimate])
    outside = np.zeros_like(inside) + [[0], [1]]
    for _ in range(20):  # Bisect towards both ends at once.
        middle = (inside + outside) / 2
        inside, outside = np.where(too_far(middle), (inside, middle), (middle, outside))
    return inside


def brunner_munzel(result, strength, stress, tails):
    """The limits of statsmodels for a whole batch, checked against it on one sample."""
    one, two = placement_terms(strength, stress)
    m, n, spread = strength.shape[-1], stress.shape[-1], one + two > 0
    freedom = (one + two) ** 2 / np.where(
        spread, one**2 / (m - 1) + two**2 / (n - 1), 1
    )
    margins = [
        -special.stdtrit(np.where(spread, freedom, 1), tail) * result.standard_error
        for tail in tails
    ]
    for i in np.flatnonzero(spread)[:1]:
        theirs = rank_compare_2indep(strength[i], stress[i]).conf_int(
            alpha=2 * tails[0]
        )
        assert np.allclose(
            theirs, result.reliability[i] + margins[0][i] * np.array([-1, 1])
        )
    return [
        np.clip([result.reliability - d, result.reliability + d], 0, 1) for d in margins
    ]


# %% [markdown]
# A *design* is one true $R$, one pair of sample sizes and one family of distributions.
# We cross five values of $R$ and five pairs of sizes with six families:
#
# - both samples exponential;
# - the same reflected, so that the long tails point down;
# - both normal, with equal spread;
# - normal, with the strength's standard deviation three times the stress's;
# - normal, with the stress nearly constant, which acts like the batch with duds;
# - both Cauchy, for heavy tails.
#
# In each replicate we record three things: whether the two-sided interval covers,
# whether the lower bound does, and the width. Their means over the replicates are the
# two coverages and the mean width.


# %%
def limits(result, method):
    """The two-sided 95% limits, and the 95% lower bound."""
    bound = result.confidence_interval(method=method, alternative="greater").low
    return *result.confidence_interval(method=method), bound


def judged(low, high, bound, r):
    """Whether the interval covers, whether the bound does, and the width."""
    return np.column_stack([(low <= r) & (r <= high), bound <= r, high - low])


# %% tags=["hide-input"]
LEVELS = [0.5, 0.7, 0.9, 0.95, 0.99]
SIZES = [(10, 10), (15, 45), (45, 15), (25, 25), (60, 60)]


def complete_design(family, r, m, n, rng, size):
    data = draw_samples(rng, size, family=family, reliability=r, m=m, n=n)
    result = srlib.mann_whitney(**data)
    found = {method: limits(result, method) for method in result.methods}
    two_sided, one_sided = brunner_munzel(result, **data, tails=[0.025, 0.05])
    found["statsmodels"] = *two_sided, one_sided[0]
    two_sided, one_sided = (
        score_interval(result.reliability, m, n, q) for q in (z, stats.norm.ppf(0.95))
    )
    found["score"] = *two_sided, one_sided[0]
    return {method: judged(*ends, r) for method, ends in found.items()}


complete = {
    (family, r, m, n): srlib.simulate(
        partial(complete_design, family, r, m, n),
        replicates=replicates,
        rng=rng,
        chunk_size=2000,
    )
    for family, r, (m, n) in product(FAMILIES, LEVELS, SIZES)
}

# %% [markdown]
# Each design gives two marks below, one for each coverage. A good method keeps all its
# marks near the dashed line at 95%, or above it.

# %% tags=["hide-input"]
METHODS = {
    "wald": "Wald",
    "logit": "Logit",
    "statsmodels": "statsmodels",
    "score": "Score",
    "govindarajulu": "Govindarajulu",
    "beta": "Beta (default)",
}
fig, axes = figure(2, 3, size=(7.4, 4.8), sharex=True, sharey=True)
place = np.array([LEVELS.index(design[1]) for design in complete])
place = place + np.array([SIZES.index(design[2:]) - 2 for design in complete]) * 0.06
for ax, (method, title) in zip(axes.flat, METHODS.items(), strict=True):
    values = np.array([study[method].mean for study in complete.values()])
    ax.plot(
        place - 0.19, 100 * values[:, 0], "o", color=BLUE, ms=2.5, label="two-sided"
    )
    ax.plot(
        place + 0.19, 100 * values[:, 1], "^", color=RED, ms=2.5, label="lower bound"
    )
    ax.axhline(95, color=GREY, ls="--", lw=0.8)
    ax.set_title(title)
    ax.set_xticks(range(5), LEVELS)
fig.supxlabel("True R", fontsize=10.5)
fig.supylabel("Coverage (%)", fontsize=10.5)
fig.legend(
    *ax.get_legend_handles_labels(), loc="outside upper center", ncols=2, markerscale=2
)
show(
    fig,
    "Coverage of six intervals. Wald, logit and statsmodels collapse as R rises. The score interval sags in some designs. Govindarajulu's and the beta interval stay near or above 95 per cent.",
)

# %% [markdown]
# Coverage alone is cheap, as the interval from 0 to 1 shows. So here is the mean width
# too, in the normal family.

# %% tags=["hide-input"]
fig, axes = figure(1, 2, size=(7.4, 3.4), sharey=True)
for ax, size in zip(axes, [(10, 10), (60, 60)], strict=True):
    for (method, title), marker in zip(METHODS.items(), MARKERS, strict=True):
        widths = [complete["normal", r, *size][method].mean[2] for r in LEVELS]
        ax.plot(
            range(5),
            widths,
            marker + "-",
            label=title,
            lw=2 if method == "beta" else 0.9,
            color="black" if method == "beta" else None,
        )
    ax.set(title=f"m = n = {size[0]}", xlabel="True R")
    ax.set_xticks(range(5), LEVELS)
axes[0].set_ylabel("Mean width")
fig.legend(*ax.get_legend_handles_labels(), loc="outside upper center", ncols=3)
show(
    fig,
    "Mean widths. At moderate R the beta interval is close to Wald's and below Govindarajulu's. At high R it stays wide, while Wald's shrinks to nothing.",
)


# %% [markdown]
# The table sums up the map. For the two-sided interval and then for the lower bound, it
# gives the worst and the median coverage over all the designs.


# %% tags=["hide-input"]
def summary(studies, method):
    """The worst and the median coverage of each kind, and the worst width against Wald's."""
    values = np.array([study[method].mean for study in studies.values()])
    large = [s for d, s in studies.items() if d[1] <= 0.7 and min(d[2:4]) >= 50]
    ratio = max(s[method].mean[2] / s["wald"].mean[2] for s in large)
    return [
        f"{f(values[:, kind]):.1%}" for kind in (0, 1) for f in (np.min, np.median)
    ] + [f"{ratio:.2f}"]


def check_coverage(studies):
    """Fail if the default is below 92% in some design, beyond Monte Carlo error."""
    for design, study in studies.items():
        misses = round((1 - study["beta"].mean[:2].min()) * replicates)
        assert stats.binom.sf(misses - 1, replicates, 0.08) > 1e-5, design


check_coverage(complete)
HEADINGS = [
    "Two-sided, worst",
    "Median",
    "Lower bound, worst",
    "Median",
    "Width over Wald's",
]
table(
    ["Interval", *HEADINGS],
    [[title, *summary(complete, method)] for method, title in METHODS.items()],
)
say(f"""
These are {len(complete)} designs of {replicates:,} replicates, so a coverage near 95% has a Monte Carlo error of
{np.sqrt(0.95 * 0.05 / replicates):.1%}. The worst of so many tends to be two or three such errors too low.
The last column is the largest ratio of mean widths among designs with $R \\le 0.7$ and samples of 60.
""")
family, r, m, n = min(complete, key=lambda design: complete[design]["score"].mean[0])
say(f"""
The score interval is the serious rival, and is narrower than the beta interval at high $R$. It pays for that when
(N5) understates the variance. Its worst design here is the "{family}" family, with $R = {r}$, $m = {m}$ and $n = {n}$.
""")

# %% [markdown]
# The beta interval keeps its coverage in all these designs. Its price is caution: in a
# well-behaved family at high $R$ it nearly always covers. Some of that cannot be
# avoided. With 25 units in each sample, (N2) is below 0.9, so a lower bound that holds
# for the batch with duds covers $R = 0.9$ every time.
#
# ## When the stresses are censored too
#
# A load gauge can saturate, just as a test rig can. Kim et al. leave this case open.
# The natural estimator uses a product-limit curve for both samples:
# $\hat S = 1 - \hat F$ for the strengths, and $1 - \hat G$ for the stresses. If
# $\hat G$ jumps by $\hat g_j$ at the uncensored stress $y_j$, then
#
# $$
# \hat R = \int\hat S\,d\hat G = \sum_j\hat g_j\,\hat S(y_j). \tag{N6}
# $$
#
# If no stress is censored, each $\hat g_j$ is $1/n$, and this is their estimator. For
# now, suppose that both curves reach zero and that no strength ties with a stress.
#
# ### The standard error
#
# We follow the three steps of their Theorem 2.2, with the estimated curves.
#
# *Step 1: the error in one factor.* Where $d_t$ of the $r_t$ strengths at risk fail,
# the curve is multiplied by $1 - d_t/r_t$. This is a binomial share, with estimated
# variance $d_t(r_t - d_t)/r_t^3$. Dividing by its square gives the variance of its
# *relative* error, $d_t/[r_t(r_t - d_t)]$. This is the term in Greenwood's formula for
# the variance of a survival curve.
#
# *Step 2: its effect on the estimate.* A relative error in that factor scales the whole
# curve beyond $t$. So it scales the part of $\hat R$ that is won against stresses above
# $t$, which we call $\hat A_1(t)$. The stresses enter in the same way, since
# $1 - \hat R = \int(1 - \hat G)\,d\hat F$ is (N6) with the roles exchanged. An error in
# one of their factors scales the part of $1 - \hat R$ that is lost by strengths above
# $t$. The two parts are
#
# $$
# \hat A_1(t) = \int_t^\infty\hat S\,d\hat G, \qquad \hat A_2(t) = \int_t^\infty(1 - \hat G)\,d\hat F.
# $$
#
# *Step 3: add up.* The errors of different factors are uncorrelated, and the samples
# are independent, so the variances add:
#
# $$
# \hat V = \frac{m}{m-1}\sum_{\text{strengths}}\frac{\hat A_1(t)^2\,d_t}{r_t(r_t - d_t)} + \frac{n}{n-1}\sum_{\text{stresses}}\frac{\hat A_2(t)^2\,d_t}{r_t(r_t - d_t)}. \tag{N7}
# $$
#
# Each sum runs over the uncensored values of one sample, with that sample's $d_t$ and
# $r_t$. A term with $d_t = r_t$ counts as zero, because no curve is left beyond it. We
# put in the two leading factors to make this exactly (N1) when nothing is censored.
#
# Is (N7) the real variance? We compare it with the spread of many simulated estimates,
# with a third of each sample censored.

# %%
warnings.simplefilter("ignore", srlib.UndecidedPairsWarning)  # Expected from here on.


def estimate_and_variance(rng, size):
    design = dict(family="exponential", reliability=0.7, m=200, n=200)
    data = draw_samples(rng, size, **design, censoring="both samples")
    result = srlib.kaplan_meier(**data)
    return np.column_stack([result.reliability, result.standard_error**2])


study = srlib.simulate(estimate_and_variance, replicates=4000, rng=rng)
spread, claimed = study.standard_deviation[0], np.sqrt(study.mean[1])
assert abs(claimed / spread - 1) < 6 / np.sqrt(2 * 4000)
say(f"The estimates have standard deviation {spread:.4f}; (N7) gives {claimed:.4f}.")

# %% [markdown]
# ### Undecided pairs
#
# If a sample's largest value is censored, its curve stops short of zero. The
# probability left over lies somewhere above that value, and the data do not say where.
#
# $R$ grows as strengths move up and as stresses move down. So its least value puts the
# strengths' leftover just above the largest strength, and the stresses' leftover beyond
# everything. Its greatest value does the opposite. These two values are the
# `bounds` of a result. They are not confidence limits: they leave out sampling error.
#
# Take strengths 2 and 6+, and stresses 1 and 4+. Each value has weight one half. The
# stress 1 loses to both strengths, and the stress 4+ beats the strength 2. The last
# pair, 6+ against 4+, could go either way, so $R$ lies between 2/4 and 3/4.

# %%
two_by_two = srlib.kaplan_meier(
    strength=[2, 6], strength_censored=[0, 1], stress=[1, 4], stress_censored=[0, 1]
)
assert np.allclose(two_by_two.bounds, [2 / 4, 3 / 4])

# %% [markdown]
# The beta interval needs two changes for censored data.
#
# 1. It builds its lower limit from the least value of $\hat R$, and its upper limit
#    from the greatest, each with its own variance (N7). So it does not depend on any
#    guess about the leftovers.
# 2. It counts fewer units, because censoring hides some of the duds that we might have
#    seen. Where $r_t$ strengths at risk share the probability $\hat S$, each carries
#    the weight $\hat S/r_t$. That is $1/m$ without censoring, and more with it. Beyond
#    the largest strength we keep the weight that a unit had there. We average this
#    weight over the stress distribution $\hat G$, and call one over the result the
#    strengths' *effective size*. The stresses' is found in the same way, and $k$ is the
#    smaller of the two.
#
# `nelson_aalen` uses this same interval, stretched if need be to contain its own
# estimate. That estimate leans upwards, so it would be a poor base for a lower bound.
#
# ### Coverage under censoring
#
# We try four patterns, each of which censors a third of the strengths:
#
# - *random*, as in the papers;
# - *early*, before any stress, so that those units tell us nothing;
# - at a *fixed limit*, as on a rig that can pull no harder;
# - at random in *both samples*, with a third of the stresses censored too.
#
# Each is run in the exponential, normal and constant-stress families, at four values of
# $R$ and three pairs of sizes from 10 to 50. The table is for the beta interval, and
# its columns are as before, with widths compared at samples of 50.


# %% tags=["hide-input"]
def censored_design(family, r, m, n, censoring, rng, size):
    data = draw_samples(
        rng, size, family=family, reliability=r, m=m, n=n, censoring=censoring
    )
    result = srlib.kaplan_meier(**data)
    return {
        method: judged(*limits(result, method), r)
        for method in ("beta", "wald", "logit")
    }


rows, rivals = [], []
for censoring in CENSORING[1:]:
    studies = {
        (family, r, m, n): srlib.simulate(
            partial(censored_design, family, r, m, n, censoring),
            replicates=replicates,
            rng=rng,
            chunk_size=2000,
        )
        for family, r, (m, n) in product(
            ["exponential", "normal", "constant stress"],
            [0.5, 0.7, 0.9, 0.99],
            [(10, 10), (15, 45), (50, 50)],
        )
    }
    check_coverage(studies)
    name = censoring.capitalize()
    rows.append([name, *summary(studies, "beta")])
    rivals += [
        [name, METHODS[key], *summary(studies, key)] for key in ("wald", "logit")
    ]
table(["Censoring", *HEADINGS], rows)
table(
    ["Censoring", "Interval", *HEADINGS],
    rivals,
    fold="The Wald and logit intervals, which fail as before",
)

# %% [markdown]
# With a fixed limit, the beta interval is much wider than Wald's, and it has to be.
# Suppose that strength and stress have the same distribution, so that $R = 0.5$. A
# third of each then lie above the limit, and a ninth of all pairs stay undecided
# however large the samples are. Here is that case with 3,000 units in each sample.

# %%
values = np.arange(3000)
capped = srlib.kaplan_meier(
    strength=np.minimum(values, 1999.5), strength_censored=values >= 2000, stress=values
)
assert np.allclose(capped.bounds, [4 / 9, 5 / 9])
ranges = {
    "Bounds": capped.bounds,
    "Wald interval": capped.confidence_interval(method="wald"),
    "Beta interval": capped.confidence_interval(),
}
table(["Range", "From", "To"], [[name, *ends] for name, ends in ranges.items()])

# %% [markdown]
# Wald's interval closes in on one end of the bounds, and misses the true 0.5. The beta
# interval contains both ends. More data would shrink it towards the bounds, but no
# further.
#
# ## A real example: remission in leukaemia
#
# In a trial reported by Freireich and colleagues in 1963, 21 children in remission from
# leukaemia were given the drug 6-mercaptopurine (6-MP), and 21 a placebo. The data are
# the weeks until relapse, and are read here from the copy in the lifelines package.
# Some children on the drug were still in remission when observation ended.
#
# Let the time on the drug play the strength, and the time on the placebo the stress.
# Then $R$ is the chance that a child on the drug stays in remission longer than one on
# the placebo. The trial matched its patients in pairs; this copy does not record the
# pairs, so we treat the groups as independent. Note that its `status` is 1 for a
# relapse, the opposite of our flag.

# %%
trial = load_leukemia()
drug, placebo = trial[trial["Rx"] == 0], trial[trial["Rx"] == 1]
remission = dict(
    strength=drug["t"],
    strength_censored=drug["status"] == 0,
    stress=placebo["t"],
    stress_censored=placebo["status"] == 0,
)
effect = srlib.kaplan_meier(**remission)
effect

# %% [markdown]
# The two product-limit curves show where that estimate comes from.

# %% tags=["hide-input"]
fig, ax = figure(size=(7, 3.1))
for group, label, colour, dashes in [
    (drug, "6-MP", BLUE, "-"),
    (placebo, "placebo", RED, "--"),
]:
    curve = stats.ecdf(
        stats.CensoredData.right_censored(group["t"], group["status"] == 0)
    ).sf
    ax.step(
        [0, *curve.quantiles],
        [1, *curve.probabilities],
        dashes,
        where="post",
        color=colour,
        label=label,
    )
    hidden = group["t"][group["status"] == 0]
    ax.plot(hidden, curve.evaluate(hidden), "+", color=colour, ms=9)
ax.set(xlabel="Weeks (+ marks a censored time)", ylabel="Share still in remission")
ax.legend()
show(
    fig,
    "Kaplan–Meier curves. The placebo curve reaches zero at 23 weeks, when the 6-MP curve is still near one half.",
)

# %% tags=["hide-input"]
assert effect.bounds.low == effect.bounds.high
by_ties = [
    srlib.kaplan_meier(**remission, ties=rule).reliability
    for rule in ("fail", "survive")
]
say(f"""
The drug's curve never reaches zero, and yet no pair is undecided: the placebo's curve ends first. The estimate
is {effect.reliability:.2f}, and $R$ is at least {effect.confidence_interval(alternative="greater").low:.2f} with 95% confidence, well above the one half that would mean no effect.
Whole weeks produce ties, which we count as half. Counting them all one way or the other gives {by_ties[0]:.3f} or {by_ties[1]:.3f}.
""")

# %% [markdown]
# ## The other models' intervals
#
# The remaining estimators have defaults of their own, which their chapters derive.
# Those of the [shock model](02_cho_kim.ipynb) borrow this chapter's ideas.
#
# Its `stress_strength` counts the pairs in which we saw which shock came first, and
# gives the exact binomial interval. Its `parallel` and `series` work with the system's
# cumulative hazard $-\ln R(t)$, which behaves like a weighted count of failures. They
# match a gamma distribution to the hazard's estimate and variance, as we matched a beta
# distribution in (N4). For the lower limit of $R(t)$ they first allow for one unseen
# failure: the most that one more shock could add to the hazard is added to the mean,
# and its square to the variance. The variance itself is the delta method's or, if
# larger, the number of ties times the squared effect of leaving one out.
#
# We measure each default under its own model, at 10, 30 and 100 units. The models for
# independent samples are tried at $R$ = 0.5, 0.9 and 0.99, except that `power_grouped`
# needs many failures, and gets only 100 units and the first two values. The shock model
# is tried at four sets of rates, with a sixth or less of each component censored. Its
# systems are judged at an early and a late time, 0.1 and 1.5 times the mean wait for
# the first shock.

# %% tags=["hide-input"]
warnings.simplefilter("ignore", srlib.UnidentifiedRateWarning)
warnings.simplefilter("ignore", srlib.UnequalLimitsWarning)


def independent_models(r, n, rng, size):
    odds = r / (1 - r)
    x, y = rng.exponential(odds, (size, n)), rng.exponential(1, (size, n))
    powers = dict(strength=np.exp(-y / odds), stress=np.exp(-x / odds))
    results = {
        "`gamma_mle`": srlib.gamma_mle(strength=x, stress=y),
        "`paired_binomial`": srlib.paired_binomial(strength=x, stress=y),
        "`power_mle`": srlib.power_mle(**powers),
        "`power_least_squares`": srlib.power_least_squares(**powers),
    }
    if n == 100 and r <= 0.9:  # It needs failures at several inspections.
        results["`power_grouped`, n = 100"] = srlib.power_grouped(
            **powers, censoring_time=0.9, inspection_interval=0.03
        )
    return {name: judged(*limits(result, None), r) for name, result in results.items()}


def shock_models(rates, n, rng, size):
    one, two, both = rates
    x, y = srlib.sample_marshall_olkin(rates, (size, n), rng=rng)
    tx, ty, total = 1.8 / (one + both), 2.2 / (two + both), sum(rates)
    fit = srlib.fit_marshall_olkin(
        np.minimum(x, tx), np.minimum(y, ty), x_censored=x > tx, y_censored=y > ty
    )
    found = {"`stress_strength`": (fit.stress_strength(), one / total)}
    for when, t in [("early", 0.1 / total), ("late", 1.5 / total)]:
        either = (
            np.exp(-(one + both) * t) + np.exp(-(two + both) * t) - np.exp(-total * t)
        )
        found[f"`parallel`, {when}"] = fit.parallel(t), either
        found[f"`series`, {when}"] = fit.series(t), np.exp(-total * t)
    return {
        name: judged(*limits(result, None), r) for name, (result, r) in found.items()
    }


designs = [
    partial(independent_models, r, n)
    for r, n in product([0.5, 0.9, 0.99], [10, 30, 100])
]
designs += [
    partial(shock_models, rates, n)
    for rates, n in product(
        [(0.08, 0.2, 0.03), (1, 1, 1), (1, 1, 0), (19, 0.5, 0.5)], [10, 30, 100]
    )
]
others = {}
for design in designs:
    for name, study in srlib.simulate(
        design, replicates=replicates, rng=rng, chunk_size=2000
    ).items():
        others.setdefault(name, []).append(study.mean)
table(
    ["Estimator", *HEADINGS[:4]],
    [
        [
            name,
            *(
                f"{f(np.array(values)[:, kind]):.1%}"
                for kind in (0, 1)
                for f in (np.min, np.median)
            ),
        ]
        for name, values in others.items()
    ],
)

# %% [markdown]
# Dips of a point or so are Monte Carlo error, but one interval does fall short. The
# two-sided interval of `parallel` can cover only about 90% at an early time, when one
# component is far shorter-lived than the other. A common shock can then be seen only
# during that short life, so a tie or two sway the whole fit. The misses are on the
# cautious side, with the upper limit too low, and the lower bound holds.
#
# All these figures assume that the model is right. [Basu's Table 1](01_basu_1980.ipynb)
# shows what happens when it is not.
#
# ## How many units does a demonstration take?
#
# A customer asks you to show, with 95% confidence, that $R$ is at least $R_0$. The best
# that can happen is separated samples. Solving (N2) for $k$, you need
#
# $$
# k \ge \frac{\ln 0.05}{\ln R_0} \approx \frac{3}{1 - R_0} \tag{N8}
# $$
#
# strengths, and as many stresses. We check that this many separated values reach the
# target, and that one fewer does not.


# %%
def best_bound(k):
    result = srlib.mann_whitney(strength=np.ones(k), stress=np.zeros(k))
    return result.confidence_interval(alternative="greater").low


rows = []
for target in [0.9, 0.95, 0.99, 0.999]:
    k = int(np.ceil(np.log(0.05) / np.log(target)))
    assert best_bound(k - 1) < target <= best_bound(k)
    rows.append([str(target), f"{k:,}"])
table(["To show R of at least", "Units in each sample"], rows)

# %% [markdown]
# That is the least number with which you *can* pass. To be likely to pass, the part
# must be better than the target, and the closer it is, the more units you need. Here is
# the chance of demonstrating $R \ge 0.9$, in the normal family.


# %%
def passes(r, n, rng, size):
    data = draw_samples(rng, size, family="normal", reliability=r, m=n, n=n)
    result = srlib.mann_whitney(**data)
    return result.confidence_interval(alternative="greater").low >= 0.9


# %% tags=["hide-input"]
COUNTS = [28, 29, 40, 55, 75, 100, 150]
chance = {
    r: [
        srlib.simulate(
            partial(passes, r, n), replicates=max(replicates // 2, 2), rng=rng
        ).mean
        for n in COUNTS
    ]
    for r in (0.99, 0.97, 0.95, 0.9)
}
fig, ax = figure(size=(7, 3.2))
for (r, values), marker in zip(chance.items(), MARKERS, strict=False):
    ax.plot(COUNTS, 100 * np.array(values), marker + "-", label=f"true R = {r}")
ax.set(xlabel="Units in each sample", ylabel="Chance of passing (%)")
fig.legend(loc="outside upper center", ncols=4)
show(
    fig,
    "The chance of passing is zero below 29 units. It then rises quickly for a true R of 0.99, slowly for 0.95, and stays under five per cent for 0.9.",
)

# %% [markdown]
# ## What to take away
#
# - Near $R = 1$, the data's own variance cannot be trusted. Allow for the failure that
#   you have not yet seen.
# - Without a model, showing a failure probability below $\varepsilon$ with 95%
#   confidence takes at least about $3/\varepsilon$ units in *each* sample. Anything
#   better comes from assumptions.
# - Censored tails can leave $R$ undecided however large the samples are. Look at
#   `bounds` before the estimate.
# - The beta interval's record rests on simulation, with samples of ten or more and up
#   to a third censored. It assumes independent units, and censoring that is unrelated
#   to the values.
#
# ## Exercises
#
# ### Exercise 1: the rule of three
#
# Derive the approximation in (N8). What replaces the 3 at 99% confidence?

# %% [markdown] tags=["solution"]
# For $R_0$ near 1, $\ln R_0 \approx -(1 - R_0)$, and $-\ln 0.05 = 2.996$. At 99%, the
# constant is $-\ln 0.01 = 4.6$.

# %% tags=["solution"]
assert np.isclose(np.log(0.01) / np.log(0.999), 4.6 / 0.001, rtol=0.001)

# %% [markdown]
# ### Exercise 2: a ceiling on Wald's coverage
#
# In the batch with duds, with $m = 20$ and $R = 0.95$, show without simulation that
# Wald's interval covers less than two times in three.

# %% [markdown] tags=["solution"]
# With probability $0.95^{20}$ there is no dud. The interval is then the single point 1,
# and misses.

# %% tags=["solution"]
say(f"So its coverage is at most {1 - 0.95**20:.1%}.")

# %% [markdown]
# ### Exercise 3: exact coverage
#
# If the stress is constant, the data reduce to the number of strengths above it, which
# is binomial. Use this to compute the coverage of the beta lower bound *exactly*, at
# $m = 10$ and 30, for $R$ from 0.5 to 0.99.

# %% [markdown] tags=["solution"]
# There are only $m + 1$ outcomes. Find the bound for each, and add up the binomial
# probabilities of those whose bound is at most $R$. We do this on a fine grid of $R$,
# with $n = m$, and keep the worst.

# %% tags=["solution"]
rows, grid = [], np.linspace(0.5, 0.99, 2000)[:, None]
for m in (10, 30):
    wins = np.arange(m + 1)
    strength = np.where(np.arange(m) < wins[:, None], 2, 0)  # One outcome to a row.
    outcomes = srlib.mann_whitney(strength=strength, stress=np.ones(m))
    bounds = outcomes.confidence_interval(alternative="greater").low
    worst = (stats.binom.pmf(wins, m, grid) * (bounds <= grid)).sum(axis=1).min()
    assert worst > 0.92
    rows.append([m, f"{worst:.1%}"])
table(["m", "Worst coverage"], rows)

# %% [markdown]
# ### Exercise 4: end the trial early
#
# Suppose that the leukaemia trial had stopped after 12 weeks. Censor both groups there,
# and compare the bounds and the interval with the full data's.

# %% tags=["solution"]
early = {}
for role, group in [("strength", drug), ("stress", placebo)]:
    early[role] = np.minimum(group["t"], 12)
    early[f"{role}_censored"] = (group["status"] == 0) | (group["t"] > 12)
stopped = srlib.kaplan_meier(**early)
assert stopped.bounds.low < effect.reliability < stopped.bounds.high
drug_curve = srlib.kaplan_meier(
    strength=drug["t"], strength_censored=drug["status"] == 0, stress=[12.5]
).reliability
placebo_curve = np.mean(placebo["t"] > 12)
assert np.isclose(np.ptp(stopped.bounds), drug_curve * placebo_curve)
stopped

# %% [markdown] tags=["solution"]
# Pairs in which both children were still in remission are now undecided. The bounds
# open by the product of the two curves at 12 weeks, and the full data's estimate lies
# between them.

# %% [markdown]
# ### Exercise 5: try to break it
#
# Simulation can only support an interval in the designs that were tried. Invent one
# that we did not try, such as mixtures, coarse rounding or very unequal sizes, and
# measure the default's coverage. Which assumption *can* you break?

# %% [markdown] tags=["solution"]
# Independence is the easiest to break. Here the parts come in five batches of ten, and
# nine tenths of the variance of strength is shared within a batch.


# %% tags=["solution"]
def batches(rng, size):
    shared = np.repeat(rng.normal(0, np.sqrt(0.9), (size, 5)), 10, axis=1)
    strength = 1 + shared + rng.normal(0, np.sqrt(0.1), (size, 50))
    result = srlib.mann_whitney(strength=strength, stress=rng.normal(size=(size, 50)))
    return judged(*limits(result, None), stats.norm.cdf(1 / np.sqrt(2)))


coverage = srlib.simulate(batches, replicates=replicates, rng=rng).mean[0]
say(f"Coverage falls to {coverage:.0%}. Five batches are not fifty trials.")

# %% [markdown] tags=["solution"]
# Very coarse rounding shows the need for the third safeguard. Suppose that every stress
# reads 4, and that a strength reads 5 with probability 0.12 and otherwise 4. With ties
# counted as half, $R = 0.56$. Twelve strengths often all read 4. Then $\hat V = 0$ at
# $\hat R = 1/2$, where $s = \hat R^2$ would allow for only a quarter of an unseen unit.
# As in Exercise 3, the coverage is a binomial sum.

# %% tags=["solution"]
fives = np.arange(13)
strength = np.where(np.arange(12) < fives[:, None], 5, 4)
rounded = srlib.mann_whitney(strength=strength, stress=np.full(12, 4))
share, variance = rounded.reliability[:-1], rounded.standard_error[:-1] ** 2
bare = [beta_limit(r, variance, k=12, tail=0.025) for r in (share, 1 - share)]
low, high = rounded.confidence_interval()

chances = stats.binom.pmf(fives, 12, 0.12)  # Twelve fives is too rare to matter.
without = chances[:-1] @ ((bare[0] <= 0.56) & (1 - bare[1] >= 0.56))
guarded = chances @ ((low <= 0.56) & (high >= 0.56))
assert without < 0.92 < guarded
say(f"The coverage is {without:.1%} without the safeguard, and {guarded:.1%} with it.")

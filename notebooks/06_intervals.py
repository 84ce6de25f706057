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
# The Wald interval says that $R$ is exactly 1. Govindarajulu's says only that it is
# above 0.78, and would subtract the same margin whatever the data. The papers'
# intervals are at their worst above $R = 0.9$, which is where engineers work. In this
# chapter we leave the papers. We build the default interval of `srlib`, extend the
# estimator to censored stresses, and measure how every interval behaves.
#
# **The interval is this book's own. It is exact in one limiting case, and otherwise its
# support is simulation.**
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
# *placements*. With $s_1^2$ and $s_2^2$ their sample variances, *DeLong's variance* is
#
# $$
# \hat V = \frac{s_1^2}{m} + \frac{s_2^2}{n}. \tag{N1}
# $$


# %%
def placement_terms(strength, stress):
    """The two terms of (N1), by brute force."""
    wins = strength[..., :, None] > stress[..., None, :]
    return [
        wins.mean(axis=axis).var(axis=-1, ddof=1) / size
        for axis, size in [(-1, strength.shape[-1]), (-2, stress.shape[-1])]
    ]


x, y = np.array([3, 5, 6, 7]), np.array([1, 2, 4])
small = srlib.mann_whitney(strength=x, stress=y)
assert np.isclose(small.standard_error**2, sum(placement_terms(x, y)))

# %% [markdown]
# Near $R = 1$, the estimate and $\hat V$ both rest on the same few losing pairs. A
# sample that happens to miss the weak parts gives an estimate that is too high *and* a
# variance that is too small. If the samples are *separated*, with no losing pair, every
# placement is 1 and $\hat V = 0$.
#
# The usual remedies change the shape of the interval and keep this flaw. The *logit*
# interval applies Wald's recipe to $\ln[R/(1-R)]$. The Brunner–Munzel interval, which
# statsmodels gives, replaces $z$ by a $t$ quantile. Neither can do anything with a
# variance of zero.
#
# ## What any honest interval must allow for
#
# Imagine a batch in which a share $1 - R$ of the parts are duds, too weak for any load,
# and the rest are stronger than every load. A sample of $m$ has no dud with probability
# $R^m$, and then it looks perfect. So after seeing separated samples, we cannot rule
# out any $R$ with $R^m > 0.05$. The same argument applies to rare overloads among the
# $n$ stresses. A 95% lower bound that holds for all distributions can therefore be no
# higher than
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
# To see this, give each trial an exponential weight, the extra one too. The first
# factor is the wins' share of the weight that was seen, and the second is the seen
# share of all the weight. As in the derivation of (B1), a ratio of gamma variables is
# independent of their total.
#
# The first factor is the estimate with its ordinary sampling error. The second allows
# for an unseen dud. Both make sense for two samples, so we copy them.
#
# **Step 1: the sampling error.** Let $Q$ have mean $\hat R$ and variance $\hat V$.
#
# **Step 2: the unseen dud.** Let $K$ be Beta($k$, $s$), where $s$ is the weight of the
# unseen unit. It has mean $\mu_K = k/(k+s)$ and variance
# $v_K = \mu_K(1 - \mu_K)/(k+s+1)$. We take $s = \hat R^2$. That is a whole unit at
# $\hat R = 1$, where (N2) demands it, and a quarter at $\hat R = 1/2$, where the data
# have already shown their losses. The square is a design choice, which we made by
# simulation to balance coverage against width.
#
# **Step 3: multiply.** For independent variables, $E[QK] = E[Q]E[K]$ and
# $E[Q^2K^2] = E[Q^2]E[K^2]$. So the product has mean and variance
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
# two-sided interval. For the upper limit, do the same for $1 - R$.
#
# For separated samples $\hat V = 0$ and $s = 1$, so the product is exactly Beta($k$,
# 1), and the bound is (N2). In large samples the dud shifts the limit by about $1/k$,
# which is small beside a sampling error of about $1/\sqrt k$.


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


low, high = (
    beta_limit(share, small.standard_error**2, 3, 0.025) for share in (11 / 12, 1 / 12)
)
assert np.allclose(small.confidence_interval(), [low, 1 - high])

separated = srlib.mann_whitney(strength=np.arange(21, 41), stress=np.arange(20))
bound = separated.confidence_interval(alternative="greater").low
assert np.isclose(bound, 0.05 ** (1 / 20))
say(
    f"So the answer to our opening question is that $R$ is at least {bound:.3f}, with 95% confidence."
)

# %% [markdown]
# ## The map of coverage and width
#
# We compare six intervals. Four are in `srlib`. The fifth is the one from statsmodels.
# The sixth is a *score* interval, which keeps every $R$ within $z$ standard errors of
# the estimate, where the standard error is computed *at that $R$*. That needs a formula
# for the variance. We use Newcombe's version of Hanley and McNeil's formula, which
# comes from the exponential model.


# %%
def score_interval(estimate, m, n, z):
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
# For separated samples statsmodels has no interval, and we count that as a miss.
#
# The designs cross five values of $R$ and five pairs of sample sizes with six families.
# The families are exponential; exponential reflected, so that the long tail points
# down; normal; normal with the strength three times as variable; the same with the
# stress nearly constant, which is the batch with duds; and Cauchy, for heavy tails.

# %%
LEVELS = [0.5, 0.7, 0.9, 0.95, 0.99]
SIZES = [(10, 10), (15, 45), (45, 15), (25, 25), (60, 60)]


def limits(result, method):
    """The two-sided 95% limits, and the 95% lower bound."""
    bound = result.confidence_interval(method=method, alternative="greater").low
    return *result.confidence_interval(method=method), bound


def judged(low, high, bound, r):
    """Whether the interval covers, whether the bound does, and the width."""
    return np.column_stack([(low <= r) & (r <= high), bound <= r, high - low])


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
# Each dot below is one design. A good method keeps all its dots near the dashed line at
# 95%, or above it.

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
    "Mean widths. At moderate R the beta interval is close to Wald's and well below Govindarajulu's. At high R it stays wide, while Wald's shrinks to nothing.",
)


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
{np.sqrt(0.95 * 0.05 / replicates):.1%}. The last column is the largest ratio of mean widths among designs with $R \\le 0.7$ and samples of 60.
""")

# %% [markdown]
# The score interval is the serious rival, and is narrower at high $R$. It pays for that
# when the strength is much more variable than the stress, because its variance formula
# assumes otherwise. The beta interval keeps its coverage in all these designs. Its
# price is caution: in a well-behaved family at high $R$ it nearly always covers. By
# (N2), no interval can avoid that and still hold for the batch with duds.
#
# ## When the stresses are censored too
#
# A load gauge can saturate, just as a test rig can. Kim et al. leave this case open.
# The natural estimator uses a product-limit curve for both samples. Let $\hat G$ be the
# stress distribution that its curve gives, with a jump $w_j$ at each uncensored stress
# $y_j$. Then
#
# $$
# \hat R = \int\hat S\,d\hat G = \sum_jw_j\,\hat S(y_j). \tag{N5}
# $$
#
# Without censoring, each $w_j$ is $1/n$, and this is their estimator.
#
# ### The standard error
#
# Follow the three steps of their Theorem 2.2 with the estimated curves. Where $d$ of
# $r$ strengths at risk fail, the factor $1 - d/r$ is a binomial share. By the delta
# method, its logarithm has variance $d/[r(r-d)]$, which is Greenwood's formula. A
# relative error in that factor at $t$ scales the curve beyond $t$, and so the part
# $\hat A(t) = \sum_{y_j > t}w_j\hat S(y_j)$ of the estimate.
#
# The stresses enter in the same way, with the roles exchanged. A relative error in
# their factor at $t$ scales the part of $1 - \hat R$ that is lost to stresses by
# strengths above $t$, which is $\hat A'(t) = \int_t^\infty(1 - \hat G)\,d\hat F$. The
# samples are independent, so
#
# $$
# \hat V = \frac{m}{m-1}\sum_{\text{strengths}}\frac{\hat A(t)^2\,d_t}{r_t(r_t - d_t)} + \frac{n}{n-1}\sum_{\text{stresses}}\frac{\hat A'(t)^2\,d_t}{r_t(r_t - d_t)}. \tag{N6}
# $$
#
# The two leading factors make this exactly (N1) when nothing is censored. Check it
# against the real spread of the estimates, with a third of each sample censored.

# %%
warnings.simplefilter("ignore", srlib.UndecidedPairsWarning)  # Expected from here on.


def estimate_and_variance(rng, size):
    data = draw_samples(
        rng,
        size,
        family="exponential",
        reliability=0.7,
        m=200,
        n=200,
        censoring="both samples",
    )
    result = srlib.kaplan_meier(**data)
    return np.column_stack([result.reliability, result.standard_error**2])


study = srlib.simulate(estimate_and_variance, replicates=4000, rng=rng)
spread, claimed = study.standard_deviation[0], np.sqrt(study.mean[1])
assert abs(claimed / spread - 1) < 6 / np.sqrt(2 * 4000)
say(
    f"The estimates have standard deviation {spread:.4f}, and (N6) gives {claimed:.4f}."
)

# %% [markdown]
# ### Undecided pairs
#
# If a sample's largest value is censored, its curve stops short of zero. The
# probability left over lies somewhere above that value, and the data do not say where.
#
# $R$ grows as strengths move up and as stresses move down. So its least value puts the
# strengths' leftover just above the largest strength, and the stresses' leftover beyond
# everything. Its greatest value does the opposite. These two are the `bounds`.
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
# 1. It builds the lower limit from the lower bound, and the upper limit from the upper
#    bound, each with its own variance (N6). So it does not depend on any tail rule.
# 2. It counts fewer units. Where $r$ units at risk share the probability $\hat S$, each
#    carries the weight $\hat S/r$, which is $1/m$ without censoring and more with it.
#    We average that weight over the places where the other sample lies, and call one
#    over the result the sample's effective size. Then $k$ is the smaller of the two
#    effective sizes.
#
# `nelson_aalen` uses this same interval. Its own estimate leans upwards, which is the
# wrong way for a lower bound.
#
# ### Coverage under censoring
#
# We try four patterns, each of which censors a third of the strengths. They are
# censored at random, as in the papers; early, before any stress; at a fixed limit; or
# at random, with a third of the stresses censored too.


# %%
def censored_design(family, r, m, n, censoring, rng, size):
    data = draw_samples(
        rng, size, family=family, reliability=r, m=m, n=n, censoring=censoring
    )
    result = srlib.kaplan_meier(**data)
    return {
        method: judged(*limits(result, method), r)
        for method in ("beta", "wald", "logit")
    }


rows = []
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
    rows += [
        [censoring.capitalize(), METHODS[method], *summary(studies, method)]
        for method in ("beta", "wald", "logit")
    ]
table(["Censoring", "Interval", *HEADINGS], rows)

# %% [markdown]
# With a fixed limit, the beta interval is much wider than Wald's. That is as it should
# be. At $R = 0.5$ a third of the stresses lie above the limit, so a ninth of all pairs
# stay undecided however large the samples are. Wald's interval closes in on one end of
# that range.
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
assert effect.bounds.low == effect.bounds.high
by_ties = [
    srlib.kaplan_meier(**remission, ties=rule).reliability
    for rule in ("fail", "survive")
]
say(f"""
The drug's curve never reaches zero, and yet no pair is undecided: the placebo's curve ends first. The estimate
is {effect.reliability:.2f}, and $R$ is at least {effect.confidence_interval(alternative="greater").low:.2f} with 95% confidence, well above the one half that would mean no effect.
Whole weeks produce ties, which we count as half. Counting them all one way or the other gives {by_ties[0]:.2f} or {by_ties[1]:.2f}.
""")

# %% [markdown]
# ## The other models' intervals
#
# The remaining estimators have defaults of their own. We measure them in the same way,
# each under its own model, at 10, 30 and 100 units. The shock model is tried at four
# sets of rates, with a sixth or less of each component censored, and its systems at an
# early and a late time.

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
# One falls short. The two-sided interval of `parallel` can cover only about 90% at an
# early time, when one component is far shorter-lived than the other. A common shock can
# then be seen only during that short life, so a tie or two sway the whole fit. The
# misses are on the cautious side, with the upper limit too low, and the lower bound
# holds.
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
# k \ge \frac{\ln 0.05}{\ln R_0} \approx \frac{3}{1 - R_0} \tag{N7}
# $$
#
# strengths, and as many stresses.

# %%
rows = []
for target in [0.9, 0.95, 0.99, 0.999]:
    k = int(np.ceil(np.log(0.05) / np.log(target)))
    for count in (k - 1, k):
        best = srlib.mann_whitney(strength=np.ones(count), stress=np.zeros(count))
        assert (best.confidence_interval(alternative="greater").low >= target) == (
            count == k
        )
    rows.append([str(target), f"{k:,}"])
table(["To show R of at least", "Units in each sample"], rows)

# %% [markdown]
# That is the least number with which you *can* pass. To be likely to pass, the part
# must be better than the target, and the closer it is, the more units you need. Here is
# the chance of demonstrating $R \ge 0.9$, in the normal family.


# %%
def passes(r, n, rng, size):
    result = srlib.mann_whitney(
        **draw_samples(rng, size, family="normal", reliability=r, m=n, n=n)
    )
    return result.confidence_interval(alternative="greater").low >= 0.9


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

# %% tags=["hide-input"]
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
# - Without a model, showing a failure probability below $\varepsilon$ takes about
#   $3/\varepsilon$ units in *each* sample. Anything better comes from assumptions.
# - Censored tails can leave $R$ undecided by any amount of data. Look at `bounds`
#   before the estimate.
# - The beta interval's record rests on simulation, with samples of ten or more and up
#   to a third censored. It assumes independent units, and censoring that is unrelated
#   to the values.
#
# ## Exercises
#
# ### Exercise 1: the rule of three
#
# Derive the approximation in (N7). What replaces the 3 at 99% confidence?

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

# %% tags=["solution"]
rows, grid = [], np.linspace(0.5, 0.99, 2000)[:, None]
for m in (10, 30):
    wins = np.arange(m + 1)
    outcomes = srlib.mann_whitney(
        strength=2.0 * (np.arange(m) < wins[:, None]), stress=np.ones(m)
    )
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
# Shapes are hard to break it with. Independence is easy. Here the parts come in five
# batches of ten, and each batch shares most of its strength.


# %% tags=["solution"]
def batches(rng, size):
    shared = np.repeat(rng.normal(0, np.sqrt(0.9), (size, 5)), 10, axis=1)
    strength = 1 + shared + rng.normal(0, np.sqrt(0.1), (size, 50))
    result = srlib.mann_whitney(strength=strength, stress=rng.normal(size=(size, 50)))
    return judged(*limits(result, None), stats.norm.cdf(1 / np.sqrt(2)))


say(
    f"Coverage falls to {srlib.simulate(batches, replicates=replicates, rng=rng).mean[0]:.0%}. Fifty parts from five batches are not fifty trials."
)

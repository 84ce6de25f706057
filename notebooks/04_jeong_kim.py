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
# # Jeong and Kim: a rival estimator
#
# The [last chapter](03_kim_1994.ipynb) estimated $R$ from censored strengths with the
# product-limit curve. Jeong and Kim try the other classical survival curve, Nelson and
# Aalen's, and report that it never has the larger mean squared error. Should we all
# switch?
#
# The paper is in Korean, and this chapter is an English account of it. We derive the
# new estimator, and rebuild all nine tables, by simulation and exactly. The exact
# values let us play detective. They reveal a rule that the text does not mention, pick
# out the misprints, and stand in for the cells lost from our copy. They also show where
# the new estimator loses.
#
# **Objectives.** After this chapter you can
#
# - derive the Nelson–Aalen curve, and compare it with the product-limit curve;
# - explain how a biased estimator can have the smaller mean squared error;
# - use paired simulation results as a sharp check;
# - say for which $R$ each estimator is the better one.
#
# **Prerequisites.** The [chapter on Kim et al.](03_kim_1994.ipynb), especially its
# Theorem 2.2 and its recursion.
#
# **The paper.** H.-S. Jeong and J.-J. Kim, *Nonparametric Estimation of Pr[X > Y] from
# Random Censored Data*. Our copy gives no year or journal. Equations with a J are ours.

# %% tags=["parameters"]
seed = 2000
replicates = 2000

# %% tags=["hide-input"]
import warnings
from functools import cache, partial
from itertools import pairwise, product

import numpy as np
from matplotlib.colors import LogNorm

import srlib
from srlib.book.designs import SHARES, weibull_samples
from srlib.book.display import say, table
from srlib.book.figures import BLUE, GREY, RED, figure, show
from srlib.book.ledger import Finding, Ledger
from srlib.papers import read_table

rng = np.random.default_rng(seed)
ledger = Ledger("jeong_kim")
# A tail rule settles undecided pairs throughout, so we need no warning about them.
warnings.simplefilter("ignore", srlib.UndecidedPairsWarning)

# %% [markdown]
# ## Notation
#
# The model is that of the last chapter. There are $m$ strengths $X$ with survival
# function $S$, censored at independent values with distribution $H$. There are $n$
# uncensored stresses $Y$ with distribution $G$.
#
# | | Here | In the paper |
# | :-- | :-- | :-- |
# | Recorded strength, and 1 if it is a failure | $Z$, $\delta$ | $T$, $\delta$ |
# | Number at risk at the $i$-th smallest value $Z_{(i)}$ | $r_i$ | $m - i + 1$ |
# | Hazard and cumulative hazard | $h$, $\Lambda$ | $\lambda$, $\Lambda$ |
# | The limit of $m/N$, where $N = m + n$ | $\rho$ | $\lambda$ |
# | Weibull shape | $k$ | $\beta$ |
#
# PL and NE stand for the product-limit and Nelson–Aalen estimators. The estimator to
# beat is
#
# $$
# \hat R_{PL} = \frac1n\sum_{j=1}^n\hat S_{PL}(Y_j), \qquad \hat S_{PL}(t) = \prod_{i:\,Z_{(i)} \le t}\left(1 - \frac{\delta_{(i)}}{r_i}\right). \tag{1.1}
# $$
#
# In its formula for complete samples, the paper counts a tie between a strength and a
# stress as a survival, which is `ties="survive"` in `srlib`. Its continuous models have
# no ties, so the choice affects no table.
#
# ## The Nelson–Aalen estimator
#
# The *hazard* $h(t) = f(t)/S(t)$ is the rate of failure among parts that have survived
# to load $t$. Since $f = -S'$, it is the derivative of $-\ln S$. Integrate from 0,
# where $S = 1$, to get the *cumulative hazard* $\Lambda$:
#
# $$
# S(t) = e^{-\Lambda(t)}, \qquad \Lambda(t) = \int_0^t h(u)\,du.
# $$
#
# So we can estimate $S$ by estimating $\Lambda$. If $r$ parts are at risk over a short
# stretch $du$, we expect $rh(u)\,du$ of them to fail. The number that do fail, divided
# by $r$, therefore estimates $h(u)\,du$. That is $1/r$ in a stretch with a failure, and
# 0 in the others. Adding up the stretches,
#
# $$
# \hat\Lambda(t) = \sum_{i:\,Z_{(i)} \le t}\frac{\delta_{(i)}}{r_i}, \qquad \hat S_{NE}(t) = e^{-\hat\Lambda(t)}. \tag{J1}
# $$
#
# As before, average the curve over the stresses:
#
# $$
# \hat R_{NE} = \frac1n\sum_{j=1}^n\hat S_{NE}(Y_j). \tag{J2}
# $$
#
# ### By hand
#
# Take the last chapter's strengths 2, 3+, 5, 6, 8+ and 9, and its stresses 1, 4, 5.5
# and 7. The failures at 2, 5 and 6 have 6, 4 and 3 at risk. So $\hat\Lambda$ at the
# four stresses is $0$, $1/6$, $1/6 + 1/4$ and $1/6 + 1/4 + 1/3$.

# %%
six_parts = dict(
    strength=[2, 3, 5, 6, 8, 9],
    strength_censored=[0, 1, 0, 0, 1, 0],
    stress=[1, 4, 5.5, 7],
)
steps = np.array([0, 1 / 6, 1 / 4, 1 / 3])
pl_curve, ne_curve = np.cumprod(1 - steps), np.exp(-np.cumsum(steps))
assert np.isclose(srlib.nelson_aalen(**six_parts).reliability, ne_curve.mean())
assert np.isclose(srlib.kaplan_meier(**six_parts).reliability, pl_curve.mean())
rows = [["PL", *pl_curve, pl_curve.mean()], ["NE", *ne_curve, ne_curve.mean()]]
table(["Curve at the stress", "1", "4", "5.5", "7", "Average"], rows)

# %% [markdown]
# ### Why NE is never below PL
#
# At a failure, PL multiplies its curve by $1 - 1/r$ and NE multiplies its curve by
# $e^{-1/r}$. The exponential lies above its tangent at zero, so $e^{-x} \ge 1 - x$.
# Each factor of NE is therefore at least that of PL, and none is negative. So the
# products are in the same order at every $t$, and so are their averages:
#
# $$
# \hat R_{NE} \ge \hat R_{PL} \quad\text{in every sample.}
# $$
#
# Without censoring PL is unbiased, so NE must be biased upwards. Its curve does not
# even reach zero, as the last failure only multiplies it by $e^{-1}$.
#
# ### The same limit: Theorem 2.3
#
# The factors differ very little. By Taylor's theorem,
# $0 \le e^{-1/r} - (1 - 1/r) \le 1/(2r^2)$. Now turn one product into the other by
# swapping one factor at a time. The other factors lie between 0 and 1, so each swap
# changes the product by at most $1/(2r^2)$. Up to $t$ there are at most $m$ swaps, and
# in each $r$ is at least $r_t$, the number still at risk at $t$. So
#
# $$
# 0 \le \hat S_{NE}(t) - \hat S_{PL}(t) \le \frac{m}{2r_t^2}.
# $$
#
# As $r_t \approx mS(t)(1 - H(t))$, the gap is of order $1/m$. Sampling error is of
# order $1/\sqrt m$, which is far larger. So the two curves have the same limit and the
# same limiting error.
#
# The paper's **Theorem 2.1**, which it takes from Breslow and Crowley, describes that
# error. Short of the far tail, $\sqrt m(\hat S_{NE} - S)$ tends to a *Gaussian
# process*: a random curve whose values at any few loads are jointly normal. Its mean is
# zero, and the covariance of its values at $s$ and $t$ is
#
# $$
# S(s)S(t)\int_0^{\min(s,t)}\frac{dF}{S^2(1-H)}.
# $$
#
# We met the reason in the last chapter. The error of the curve at $t$ is about $-S(t)$
# times the sum of the uncorrelated errors of all stretches below $t$, and two points
# share just the stretches below both. The paper's **Theorem 2.2** is the same statement
# for the stresses, with $G$ in place of $F$ and no censoring.
#
# Now split $\hat R_{NE} - R$ as in (2.4) of the last chapter. The stresses' term is
# identical. The strengths' term has the same limit, and the remainder is again
# negligible. Under that chapter's conditions (2.2), (2.5) and (2.6), which keep the far
# tail from mattering, we get **Theorem 2.3**:
#
# $$
# \sqrt N(\hat R_{NE} - R) \to \text{Normal}\left(0,\ \frac{\sigma_1^2}{\rho} + \frac{\sigma_2^2}{1-\rho}\right),
# $$
#
# $$
# \sigma_1^2 = \int_0^\infty\frac{\left[\int_t^\infty S\,dG\right]^2}{S(t)^2(1 - H(t))}\,dF(t), \qquad \sigma_2^2 = \operatorname{Var}F(Y). \tag{J3}
# $$
#
# These are the variances of PL. In particular, $\hat R_{NE}$ is consistent.
#
# In our copy the inner integral of $\sigma_1^2$ starts at 0. It must start at $t$,
# because an error at $t$ changes the curve only beyond $t$. Starting at 0 would give
# $R^2\int dF/S^2 = R^2\int_0^1du/u^2$ even without censoring, and that is infinite. In
# $\sigma_2^2$, our copy also has a square inside the second integral that belongs
# outside it.
#
# So the estimators can differ only in small samples. That is what the tables are about.
#
# ## Exact values for both estimators
#
# The design is again Weibull with proportional hazards, now with shapes 0.5, 1 and 2.
# The paper says only that the censoring values are Weibull too. We assume the last
# chapter's $1 - H = S^\gamma$, and the tables will bear that out. Both estimators use
# only the order of the data, so the nine tables are three runs each of $R = 0.5$, 0.7
# and 0.9. Each cell gives the bias, $E[\hat R] - R$, and the mean squared error (MSE),
# $E[(\hat R - R)^2]$, as estimated from $B = 2000$ replicates.
#
# The recursion (K3) of the last chapter needs one change for NE: a failure multiplies
# by $\varphi_i = e^{-1/i}$. In the code, a *design* is the tuple `(r, m, n, percent)`:
# the true $R$, the two sizes and the percentage censored.

# %%
ESTIMATORS = {"PL": srlib.kaplan_meier, "NE": srlib.nelson_aalen}


@cache
def exact(name, r, m, n, percent, tail_rule=True):
    return srlib.exact_moments(
        m=m,
        n=n,
        reliability=r,
        censoring=SHARES[percent],
        estimator=ESTIMATORS[name].__name__,
        largest_is_failure=tail_rule,
    )


# %% [markdown]
# We also load the printed tables, keyed by table, estimator and design.

# %% tags=["hide-input"]
printed = {
    (
        row["table"],
        row["estimator"],
        float(row["reliability"]),
        int(row["m"]),
        int(row["n"]),
        int(row["censoring_percent"]),
    ): row
    for row in read_table("jeong_kim_tables")
}
TABLES = {key[0]: (key[2], float(row["shape"])) for key, row in printed.items()}
SIZES = list(dict.fromkeys(key[3:5] for key in printed))
LEVELS = [0.5, 0.7, 0.9]

# %% [markdown]
# ### The rule that the text leaves out
#
# Formula (J1) adds nothing at a censored value, even the largest. Kim et al., on the
# other hand, count the largest value as a failure. Which did the program do for NE?
#
# A single printed bias is too noisy to say. But PL and NE were evidently computed on
# the same samples, since their biases rise and fall together. So most of the noise
# cancels in the *gap* between the two biases. The rule matters most with heavy
# censoring, few strengths and $R = 0.5$, so we look there.


# %%
def printed_gap(name, *design):
    """The printed bias of NE less that of PL, or None if either is lost."""
    texts = [printed[name, estimator, *design]["bias"] for estimator in ("NE", "PL")]
    return float(texts[0]) - float(texts[1]) if all(texts) else None


def exact_gap(*design, tail_rule=True):
    return exact("NE", *design, tail_rule).bias - exact("PL", *design).bias


telling = [(name, 0.5, m, n, 33) for name in ("3.1", "3.4", "3.7") for m, n in SIZES]
misses = {
    rule: [printed_gap(*c) - exact_gap(*c[1:], tail_rule=rule) for c in telling]
    for rule in (True, False)
}
assert np.max(np.abs(misses[True])) < 0.1 * np.max(np.abs(misses[False]))

# %% [markdown]
# If a reading of NE is the right one, its points in the plot will lie on the zero line.

# %% tags=["hide-input"]
fig, ax = figure(size=(7, 3.2))
assert max(misses[False]) < 0
place = np.array([cell[2] for cell in telling]) * np.exp(
    np.tile(np.repeat([-0.06, 0, 0.06], 4), 3)
)
ax.axhline(0, color=GREY, lw=0.8)
ax.plot(
    place, misses[True], "o", color=BLUE, label="largest value counted as a failure"
)
ax.plot(place, misses[False], "X", color=RED, ms=7, label="as the text defines NE")
ax.set(
    xscale="log", xlabel="Number of strengths, m", ylabel="Printed gap less exact gap"
)
ax.set_xticks([15, 30, 60, 120], ["15", "30", "60", "120"])
ax.minorticks_off()
ax.legend(loc="lower right")
show(
    fig,
    "With the largest value counted as a failure, all 36 printed gaps match the exact ones. Without that rule they all fall short, most at m = 15.",
)
say(f"""
With the rule, all {len(telling)} gaps match to within {np.max(np.abs(misses[True])):.4f}. Without it, they are off by up to
{np.max(np.abs(misses[False])):.4f}. So the tables count the largest strength as a failure for NE too. We do the same from
here on, and it is the default in `srlib`.
""")

# %% [markdown]
# ## Tables 3.1 to 3.9
#
# We run the whole study again, with both estimators on the same samples. Each replicate
# also checks that NE is not below PL.


# %%
def errors(rng, size, **design):
    found = {}
    for percent, data in weibull_samples(rng, size, **design).items():
        for name, estimator in ESTIMATORS.items():
            error = estimator(**data).reliability - design["reliability"]
            found[name, percent] = np.column_stack([error, error**2])
        assert np.all(found["NE", percent][:, 0] >= found["PL", percent][:, 0] - 1e-12)
    return found


ours = {}
for (name, (r, shape)), (m, n) in product(TABLES.items(), SIZES):
    design = partial(errors, m=m, n=n, reliability=r, shape=shape)
    study = srlib.simulate(design, replicates=replicates, rng=rng, chunk_size=250)
    for (estimator, percent), run in study.items():
        ours[name, estimator, r, m, n, percent] = run.mean  # The bias and the MSE.

# %% [markdown]
# A simulated bias is an average of $B$ errors $\hat R - R$, and a simulated MSE is an
# average of their squares. An average has the variance of one term, divided by $B$. So
# their Monte Carlo errors are
#
# $$
# \sqrt{\frac{\operatorname{Var}\hat R}{B}} \qquad\text{and}\qquad \sqrt{\frac{E[(\hat R - R)^4] - \text{MSE}^2}{B}}.
# $$
#
# The recursion supplies both. We try them first on our own simulation.


# %%
def expected(key, count):
    """The exact bias and MSE, and their Monte Carlo errors in `count` replicates."""
    truth = exact(*key[1:])
    variances = np.array([truth.variance, truth.error_fourth - truth.mse**2])
    return np.array([truth.bias, truth.mse]), np.sqrt(variances / count)


our_z = []
for key, simulated in ours.items():
    values, mc_errors = expected(key, replicates)
    our_z.extend(abs(simulated - values) / mc_errors)
assert replicates < 500 or max(our_z) < 6
say(f"""
Of our {len(our_z):,} simulated values, the worst is {max(our_z):.1f} Monte Carlo errors
from the exact one.
""")

# %% [markdown]
# ### Four misprints
#
# Now the printed values. A value is consistent if it lies within four Monte Carlo
# errors, plus rounding, of the exact one. All but four are. In the plot the biases
# scatter widely, because they are small beside their Monte Carlo errors. The MSEs keep
# close to the diagonal, so the four stand out.

# %% tags=["hide-input"]
stray = Finding(
    "differs",
    "These MSEs are out of line with the exact value and with their neighbours in the table; they look like faults of typing or scanning.",
    "Four misprints",
)
misprinted = {
    ("3.1", "NE", 0.5, 60, 60, 0),
    ("3.2", "NE", 0.7, 60, 180, 33),
    ("3.2", "NE", 0.7, 15, 15, 0),
    ("3.3", "PL", 0.9, 60, 60, 0),
}
entries = {}
for key, row in printed.items():
    (bias, mse), (bias_error, mse_error) = expected(key, 2000)
    note = (
        "Its row was inferred from a misaligned scan."
        if row["row_placement"] == "inferred"
        else ""
    )
    finding = stray if key in misprinted else None
    entries[key, "bias"] = ledger.simulated(
        row.printed("bias"), bias, bias_error, note=note
    )
    entries[key, "MSE"] = ledger.simulated(
        row.printed("mse"), mse, mse_error, expect=finding, note=note
    )

fig, axes = figure(1, 2, size=(7.4, 3.3))
for ax, kind in zip(axes, ["bias", "MSE"], strict=True):
    for verdict, style in [
        ("consistent", dict(marker=".", color=BLUE, alpha=0.5)),
        ("differs", dict(marker="X", color=RED, ms=8)),
    ]:
        chosen = [
            e for (_, k), e in entries.items() if k == kind and e.verdict == verdict
        ]
        ax.plot(
            [e.recomputed for e in chosen],
            [float(e.printed) for e in chosen],
            ls="",
            label=verdict,
            **style,
        )
    ax.set(xlabel=f"Exact {kind}", ylabel=f"Printed {kind}")
axes[0].axline((0, 0), slope=1, color=GREY, lw=0.8)
axes[1].loglog([3e-4, 0.03], [3e-4, 0.03], color=GREY, lw=0.8)
axes[1].legend()
show(
    fig,
    "Printed against exact biases and mean squared errors. All follow the diagonal, except four mean squared errors marked with crosses.",
)
table(
    ["Table", "Cell", "Printed", "Exact"],
    [
        [e.item, e.cell, e.marked, f"{e.recomputed:z.4f}"]
        for e in entries.values()
        if e.verdict == "differs"
    ],
)

# %% [markdown]
# A ‡ marks a value that differs for no cause that we can rebuild. The 0.0018 is
# probably 0.0081 with two digits swapped, as that is the MSE printed for NE at 10%
# censoring in the same row. The last three come from the two tables that are misaligned
# in our copy, so the fault may well be the scan's.
#
# ### A sharper check
#
# The gap between the two biases found the tail rule, and it can find more misprints.
# For that we need its Monte Carlo error, which is the square root of
#
# $$
# \frac{\operatorname{Var}\hat R_{NE} + \operatorname{Var}\hat R_{PL} - 2\operatorname{Cov}(\hat R_{NE}, \hat R_{PL})}{B}.
# $$
#
# The recursion extends to the covariance. Let $V$ and $V'$ be the sums of heights for
# PL and NE, and let $P_{ij} = E[V_{ij}V'_{ij}]$. A stress turns the product into
# $(1 + V)(1 + V')$, a failure multiplies it by both factors, and a censoring leaves it
# alone. So
#
# $$
# P_{ij} = p_s\big(1 + E[V_{i,j-1}] + E[V'_{i,j-1}] + P_{i,j-1}\big) + \big(p_f\,(1 - 1/i)\,e^{-1/i} + p_c\big)P_{i-1,j},
# $$
#
# with the tail rule at $i = 1$ as before. It starts from $P_{i0} = 0$ and
# $P_{0j} = j^2$, and ends with $E[\hat R_{PL}\hat R_{NE}] = P_{mn}/n^2$.


# %% tags=["hide-input"]
def product_moments(r, share, m_most=120, n_most=360):
    """E[V], E[V'] and E[V V'] for every state (i, j), one diagonal i + j at a time."""
    moments = np.zeros((3, m_most + 1, n_most + 1))
    moments[:, 0] = np.arange(n_most + 1) ** np.array([[1], [1], [2]])
    for total in range(2, m_most + n_most + 1):
        i = np.arange(max(1, total - n_most), min(m_most, total - 1) + 1)
        j = total - i
        pl, ne = 1 - 1 / i, np.exp(-1 / i)
        fails = np.where(i == 1, 1, 1 - share)
        after_strength = (fails * [pl, ne, pl * ne] + 1 - fails) * moments[:, i - 1, j]
        v, v_ne, both = moments[:, i, j - 1]
        after_stress = np.array([1 + v, 1 + v_ne, 1 + v + v_ne + both])
        p_stress = 1 / (1 + i * (1 - r) / (j * r * (1 - share)))
        moments[:, i, j] = p_stress * after_stress + (1 - p_stress) * after_strength
    return moments


gap_error = {}
for r, percent in product(LEVELS, SHARES):
    moments = product_moments(r, SHARES[percent])
    for m, n in SIZES:
        pl, ne = (exact(name, r, m, n, percent) for name in ESTIMATORS)
        assert np.allclose(moments[:2, m, n] / n, [pl.mean, ne.mean])
        covariance = moments[2, m, n] / n**2 - pl.mean * ne.mean
        gap_error[r, m, n, percent] = np.sqrt(
            (pl.variance + ne.variance - 2 * covariance) / 2000
        )
sharper = [
    np.sqrt(exact("PL", *design).variance / 2000) / error
    for design, error in gap_error.items()
]
say(f"""
Over the printed designs, the Monte Carlo error of a gap is {min(sharper):.0f} to
{max(sharper):.0f} times smaller than that of one bias.
""")

# %% [markdown]
# We flag a pair whose printed gap is more than four of these errors, plus the rounding
# of two values, from the exact gap. Then we ask whether changing the sign of PL's bias
# would mend it, or else whether NE's cell is a copy of PL's.


# %% tags=["hide-input"]
def fits(gap, design):
    return abs(gap - exact_gap(*design)) <= 4 * gap_error[design] + 0.0001


rows, distances = [], []
for (name, (r, _)), (m, n), percent in product(TABLES.items(), SIZES, SHARES):
    design = r, m, n, percent
    gap = printed_gap(name, *design)
    if gap is None or fits(gap, design):
        continue
    pl, ne = (printed[name, estimator, *design] for estimator in ESTIMATORS)
    reading = "unclear"
    if fits(float(ne["bias"]) + float(pl["bias"]), design):
        reading = "the sign of PL"
    elif (pl["bias"], pl["mse"]) == (ne["bias"], ne["mse"]):
        reading = "NE repeats PL"
    distances.append(abs(gap - exact_gap(*design)))
    rows.append(
        [
            name,
            f"({m}, {n}), {percent}%",
            pl["bias"],
            ne["bias"],
            f"{gap:z.4f}",
            f"{exact_gap(*design):.4f}",
            reading,
        ]
    )
    for estimator in ESTIMATORS:  # Each value passes alone, so it gets only a note.
        key = name, estimator, *design
        values, mc_errors = expected(key, 2000)
        note = f"{entries[key, 'bias'].note} The gap between this cell's two biases does not hold ({reading})."
        ledger.simulated(
            printed[key].printed("bias"), values[0], mc_errors[0], note=note.strip()
        )
table(
    ["Table", "Design", "PL bias", "NE bias", "Gap", "Exact", "Likely fault"],
    rows,
)
say(f"""
That exposes {len(rows)} faulty pairs in our copy. Of these, {sum(d > 0.0003 for d in distances)} miss by more than 0.0003.
The others miss by about two units in the last digit, where rounding can explain only one.
Each bias passes when taken alone, and the gap cannot prove which of the two is wrong. So they keep
their verdicts, with a note in the ledger.
""")
ledger.misprint(
    f"{len(rows)} pairs of biases",
    printed="NE − PL gaps that shared samples could not give, in our copy",
    right="the exact gaps in the chapter",
    cause="Most look like lost minus signs or repeated cells. Each value alone is within its Monte Carlo error.",
    section="A sharper check",
)

# %% [markdown]
# ### The lost cells, and the full tables
#
# The scan of Table 3.2 lost some lines, and the rows of Tables 3.2 and 3.3 had to be
# realigned by inference. We cannot recover the digits that the authors' random numbers
# gave. We can give the exact values that those digits estimated.

# %% tags=["hide-input"]
lost = {}
for (key, kind), entry in entries.items():
    if entry.verdict == "illegible":
        lost.setdefault((key[0], key[3:5], kind), []).append(f"{entry.recomputed:z.4f}")
COLUMNS = [f"{estimator}, {percent}%" for percent in SHARES for estimator in ESTIMATORS]
table(
    ["Table", "(m, n)", "", *COLUMNS],
    [[name, str(size), kind, *cells] for (name, size, kind), cells in lost.items()],
)

# %% [markdown]
# In the full tables, each cell reads printed, exact, and our simulation, from top to
# bottom.

# %% tags=["hide-input"]
for name, (r, shape) in TABLES.items():
    rows = []
    for (m, n), (index, kind) in product(SIZES, [(1, "MSE"), (0, "bias")]):
        keys = [
            (name, estimator, r, m, n, percent)
            for percent in SHARES
            for estimator in ESTIMATORS
        ]
        cells = [
            f"{entries[k, kind].marked}<br>{entries[k, kind].recomputed:z.4f}<br>{ours[k][index]:z.4f}"
            for k in keys
        ]
        rows.append([f"({m}, {n})", kind, *cells])
    table(
        ["(m, n)", "", *COLUMNS], rows, fold=f"Table {name}: R = {r}, shape {shape:g}"
    )

# %% [markdown]
# ## Where NE wins and where it loses
#
# How can a biased estimator win? The MSE is the variance plus the squared bias. NE
# lifts a low curve more than a high one: without censoring, it moves the estimate about
# $1/(2m)$ of the way towards 1 (Exercise 2). That draws the estimates closer together,
# and so cuts the variance by a share of about $1/m$. The price is a bias of about
# $(1-R)/(2m)$, which is tiny when $R$ is near 1. When $R$ is low, the bias is at its
# largest and there is little variance to save, so NE loses.
#
# The paper looked only at $R \ge 0.5$. The map shows the exact ratio of the two MSEs
# over the whole range, with $m = n$.

# %% tags=["hide-input"]
grid_r, grid_m = np.linspace(0.05, 0.95, 19), [5, 8, 15, 30, 60]
fig, axes = figure(1, 2, size=(7.4, 3.3), sharey=True)
crossings, extremes = [], []
for ax, percent in zip(axes, [0, 33], strict=True):
    ratio = np.array(
        [
            [
                exact("NE", r, m, m, percent).mse / exact("PL", r, m, m, percent).mse
                for r in grid_r
            ]
            for m in grid_m
        ]
    )
    mesh = ax.pcolormesh(
        grid_r, range(5), ratio, cmap="RdBu_r", norm=LogNorm(1 / 1.6, 1.6)
    )
    even = [
        np.interp(0, 1 - row[: row.argmin() + 1], grid_r[: row.argmin() + 1])
        for row in ratio
    ]
    crossings += even
    extremes += [ratio.min(), ratio.max()]
    ax.plot(even, range(5), "k.-")
    ax.text(0.72, 3, "NE wins", ha="center")
    ax.text(0.04, 1, "PL wins", bbox=dict(fc="white", lw=0, pad=1.5))
    ax.set(xlabel="True R", title=f"{percent}% censored")
axes[0].set_yticks(range(5), grid_m)
axes[0].set_ylabel("m = n")
bar = fig.colorbar(
    mesh,
    ax=axes,
    label="MSE of NE / MSE of PL",
    extend="max",
    ticks=[0.7, 1, 1.5],
    format="%g",
)
bar.minorticks_off()
show(
    fig,
    "A map of the ratio of mean squared errors. NE is somewhat better to the right of a line near R = 0.3, and much worse to the left of it.",
)
say(f"""
The two break even on the black line, between $R = {min(crossings):.2f}$ and
${max(crossings):.2f}$. On its right, NE saves at most {1 - min(extremes):.0%} of the MSE.
On its left, NE's MSE is up to {max(extremes):.0f} times PL's, far beyond the end of the
colour scale.
""")

# %% [markdown]
# ## The four conclusions
#
# We test the paper's conclusions on exact values. Where one reads as general advice, we
# also try it outside the printed designs.

# %% tags=["hide-input"]
HERE = "The four conclusions"
designs = [(r, m, n, percent) for r, (m, n), percent in product(LEVELS, SIZES, SHARES)]


def mse_ratio(*design):
    return exact("NE", *design).mse / exact("PL", *design).mse


def falling(numbers):
    return all(a > b for a, b in pairwise(numbers))


wins = [mse_ratio(*design) <= 1 for design in designs]
ledger.conclusion(
    "NE never has a larger MSE than PL.",
    all(wins),
    mse_ratio(0.1, 15, 15, 33) <= 1,
    expect="holds in part",
    evidence=f"True in {sum(wins)} of the {len(wins)} printed designs, but not at low R: with m = n = 15, R = 0.1 and a third censored, NE's MSE is {mse_ratio(0.1, 15, 15, 33):.2f} times PL's.",
    section=HERE,
)
cases = list(product(ESTIMATORS, LEVELS, SHARES, [15, 30, 60, 120]))
even, uneven = (exact("PL", 0.5, m, 60 - m, 0).mse for m in (30, 15))
ledger.conclusion(
    "The smaller m/n is, the smaller both MSEs are.",
    all(
        falling(exact(e, r, m, n, c).mse for n in (m // 3, m, 3 * m))
        for e, r, c, m in cases
    ),
    uneven < even,
    expect="holds in part",
    evidence=f"True at fixed m, where it only means more stresses. With 60 values in all and R = 0.5, uncensored, PL's MSE is {even:.5f} for (30, 30) and {uneven:.5f} for (15, 45).",
    section=HERE,
)
checks = [
    falling(exact(e, r, m, n, c).mse for r in LEVELS)
    for e, (m, n), c in product(ESTIMATORS, SIZES, SHARES)
]
ledger.conclusion(
    "Both MSEs fall as R rises.",
    *checks,
    expect="holds",
    evidence=f"True in {sum(checks)} of {len(checks)} comparisons, over the printed range of R from 0.5 to 0.9.",
    section=HERE,
)
apart = [
    max(abs(mse_ratio(*d) - 1) for d in designs if d[1] == m) for m in (15, 30, 60, 120)
]
ledger.conclusion(
    "As m + n grows, the two MSEs become equal, whatever the censoring.",
    falling(apart),
    apart[-1] < 0.05,
    expect="holds",
    evidence=f"They differ by up to {apart[0]:.1%} at m = 15 and {apart[-1]:.1%} at m = 120, as Theorem 2.3 leads us to expect.",
    section=HERE,
)
ledger.show_conclusions()

ledger.misprint(
    r"Theorem 2.3, $\sigma_1^2$",
    printed=r"an inner integral $\int_0^\infty$, in our copy",
    right=r"$\int_t^\infty$",
    cause="As printed, the variance is infinite.",
    section="The same limit: Theorem 2.3",
)
ledger.misprint(
    r"Theorem 2.3, $\sigma_2^2$",
    printed=r"a second term $\int[F\,dG]^2$, in our copy",
    right=r"$[\int F\,dG]^2$",
    cause="The term is the square of a mean.",
    section="The same limit: Theorem 2.3",
)
ledger.misprint(
    "The definition of the new estimator",
    printed="no rule for a censored largest value",
    right="the tables count it as a failure",
    cause="The gaps between the printed biases show the rule.",
    section="The rule that the text leaves out",
)
ledger.close()

# %% [markdown]
# ## What to take away
#
# - NE and PL agree in large samples. In small ones NE tends to be higher, and is
#   never lower.
# - At the values of $R$ that engineers meet, NE has a slightly smaller MSE. It gets
#   there by being optimistic, which is the unsafe direction, so we would still report
#   PL.
# - A simulation supports a claim only inside the designs that it tried.
# - When two methods share their samples, check their difference. It is far more precise
#   than either.
#
# ## Exercises
#
# ### Exercise 1: one strength
#
# With one uncensored strength, find the bias of $\hat R_{NE}$ by hand.

# %% [markdown] tags=["solution"]
# The curve is 1 below the strength and $e^{-1}$ above it. A stress falls below with
# probability $R$, so the mean is $R + (1-R)/e$, and the bias is $(1-R)/e$. It is
# largest when $R$ is small.

# %% tags=["solution"]
one = srlib.exact_moments(m=1, n=7, reliability=0.3, estimator="nelson_aalen")
assert np.isclose(one.bias, 0.7 / np.e)

# %% [markdown]
# ### Exercise 2: the bias in large samples
#
# Without censoring, show that $\hat S_{NE}(t) - \hat S_{PL}(t) \approx F(t)/(2m)$.
# Deduce that the bias of $\hat R_{NE}$ is about $(1-R)/(2m)$.

# %% [markdown] tags=["solution"]
# As $\ln(1 - 1/r) \approx -1/r - 1/(2r^2)$, each failure adds about $1/(2r^2)$ to
# $\ln\hat S_{NE} - \ln\hat S_{PL}$. Up to $t$, $r$ runs from $m$ down to about $mS(t)$,
# and the sum is close to the integral $\frac12\left[1/(mS) - 1/m\right]$. A small
# difference of logarithms is a relative difference, so multiply by $S$ to get $F/(2m)$.
# The average of $F$ over the stresses is $1 - R$, and PL is unbiased.

# %% tags=["solution"]
for level in LEVELS:
    assert np.isclose(exact("NE", level, 120, 40, 0).bias, (1 - level) / 240, rtol=0.02)

# %% [markdown]
# ### Exercise 3: tied failures
#
# For strengths 1, 1, 2, 3 and a stress of 1.5, `srlib` adds $d/r = 2/4$ to the hazard.
# What would you get if the tie were broken by a hair? Does PL care?

# %% [markdown] tags=["solution"]
# A broken tie gives $1/4 + 1/3$, which is more than $2/4$, so NE falls. For PL,
# $(3/4)(2/3) = 2/4$ either way. Rounding the data thus moves NE and leaves PL alone.

# %% tags=["solution"]
rows = []
for name, estimator in ESTIMATORS.items():
    tied = estimator(strength=[1, 1, 2, 3], stress=[1.5])
    broken = estimator(strength=[1, 1.001, 2, 3], stress=[1.5])
    rows.append([name, tied.reliability, broken.reliability])
assert np.allclose(rows[1][1:], np.exp([-1 / 2, -7 / 12]))
table(["", "Tied", "Broken"], rows)

# %% [markdown]
# ### Exercise 4: what sharing samples buys
#
# At $R = 0.7$, $m = n = 30$ and a third censored, how many replicates on separate
# samples would measure the gap between the biases as well as 2,000 shared ones do?

# %% [markdown] tags=["solution"]
# On separate samples the covariance is zero, so the gap has the sum of the two
# variances, divided by $B$. Set that equal to the squared error of the shared gap, and
# solve for $B$.

# %% tags=["solution"]
separate = sum(exact(name, 0.7, 30, 30, 33).variance for name in ESTIMATORS)
needed = separate / gap_error[0.7, 30, 30, 33] ** 2
say(f"About {needed / 1e6:.0f} million for each estimator.")

# %% [markdown]
# ### Exercise 5: can you beat both?
#
# If NE wins by pulling the estimate towards 1, a cruder pull might win too. Try
# $(1 - w)\hat R_{PL} + w$ for small $w$. What does this tell you about choosing
# estimators by their MSE on a few designs?

# %% [markdown] tags=["solution"]
# Its bias is $(1-w)\,\text{bias} + w(1-R)$, and its variance is $(1-w)^2$ times that of
# PL. So the exact moments are enough. The table gives each MSE as a multiple of PL's,
# for $m = n = 15$ with no censoring, where PL has no bias.

# %% tags=["solution"]
rows = []
for level in (0.1, 0.5, 0.7, 0.9):
    pl = exact("PL", level, 15, 15, 0)
    pulled = [
        ((1 - w) ** 2 * pl.variance + (w * (1 - level)) ** 2) / pl.mse
        for w in (1 / 30, 0.1)
    ]
    rows.append([str(level), mse_ratio(level, 15, 15, 0), *pulled])
assert rows[-1][3] < rows[-1][2] < 1 < rows[0][2] < rows[0][3]
table(["R", "NE", "w = 1/(2m)", "w = 0.1"], rows)

# %% [markdown] tags=["solution"]
# With $w = 1/(2m)$, this trick behaves almost like NE, as Exercise 2 suggests. A
# stronger pull does better still at high $R$, and far worse at low $R$. Any estimator
# can be improved near one value by leaning towards it, so a fair comparison must cover
# the whole range that might occur.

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
# # Fitted models
#
# Normal, lognormal, Weibull and Gumbel fits.

# %% tags=["parameters"]
seed = 8
replicates = 2000

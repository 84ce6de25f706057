"""Power-function samples, F(x) = (x / β)^α, with one upper limit β for both.

Then R = α1 / (α1 + α2), so the log-odds of R is ln α1 - ln α2. The paper's equations
are mostly lost from our copy: these estimators are the book's reconstruction.
"""

from .complete import power_least_squares, power_mle
from .grouped import power_grouped
from .shared import UnequalLimitsWarning

__all__ = ["UnequalLimitsWarning", "power_grouped", "power_least_squares", "power_mle"]

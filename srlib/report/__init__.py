"""Samples in; an analysis, its words and its page out. No notebook, no kernel.

``analysis`` joins three layers. The numbers are in ``data``, ``results``,
``goodness``, ``families``, ``papers``, ``findings`` and ``target``. The words are in
``conclusion``, ``advice``, ``evidence``, ``provenance`` and ``numbers``. The page is
in ``blocks``, ``plots`` and ``page``. Only the plots need Matplotlib.
"""

from .analysis import Analysis, analyse
from .goodness import exponential_p_value, family_p_value
from .results import Result
from .target import Target

__all__ = [
    "Analysis",
    "Result",
    "Target",
    "analyse",
    "exponential_p_value",
    "family_p_value",
]

"""What the chapters, the build and the command line share. Needs ``srlib[book]``.

``ledger``, ``display``, ``figures`` and ``designs`` serve the chapters. ``build`` turns
the notebooks into the book, and ``cli`` is the `srlib` command. ``analysis`` serves
only readers' copies of the chapters of release 0.1.0.
"""

import gc
import sys


class BookError(Exception):
    """A command cannot go on. The message says why, and needs no traceback."""


def load_quickly() -> None:
    """Shorten the imports of Jupyter and Sphinx. This affects the whole process."""
    gc.set_threshold(50_000)  # They keep most of what they make, so collect less often.
    # nbformat's validator would spend seconds on this grammar, which it never uses.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]

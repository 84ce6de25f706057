"""What the chapters, the build and the command line share. Needs ``srlib[book]``.

``ledger``, ``display``, ``figures`` and ``designs`` serve the chapters. ``build`` turns
the notebooks into the book, and ``cli`` is the `srlib` command. ``analysis`` serves
only readers' copies of the chapters of release 0.1.0.
"""

import sys


class BookError(Exception):
    """A command cannot go on. The message says why, and needs no traceback."""


def skip_unused_grammar() -> None:
    """Spare nbformat's import the seconds that it spends on a grammar for IRIs.

    This holds for the whole process, so it is for a program to call, not a library.
    """
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]

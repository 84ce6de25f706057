"""What the chapters, the build and the command line share. Needs ``srlib[book]``.

``ledger``, ``display``, ``figures``, ``designs`` and ``analysis`` serve the chapters.
The other modules serve the commands, starting from ``cli``.
"""


class BookError(Exception):
    """A command cannot go on. The message says why, and needs no traceback."""

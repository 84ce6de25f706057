"""What the chapters, the build and the command line share. Needs ``srlib[book]``.

``ledger``, ``display``, ``figures``, ``designs`` and ``analysis`` serve the chapters.
``build`` turns the notebooks into the book, and ``cli`` is the `srlib` command.
"""


class BookError(Exception):
    """A command cannot go on. The message says why, and needs no traceback."""

"""`python -m srlib`, the same as the `srlib` command."""

import sys

from .book.cli import main

if __name__ == "__main__":
    sys.exit(main())

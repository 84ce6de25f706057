"""What the chapters, the build and the command line share. Needs ``srlib[book]``.

Import from the modules: ``ledger``, ``display`` and ``figures`` serve the chapters.
"""

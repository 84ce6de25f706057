import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import settings

ROOT = Path(__file__).resolve().parents[1]

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def srlib_command(*arguments, cwd=ROOT, **options):
    command = [sys.executable, "-m", "srlib", *map(str, arguments)]
    return subprocess.run(command, cwd=cwd, capture_output=True, text=True, **options)


@pytest.fixture
def small(tmp_path, monkeypatch):
    """An empty book, for tests of the build."""
    from small_book import SmallBook  # The library's tests need none of its imports.

    return SmallBook(tmp_path / "a {bóok}", monkeypatch)


@pytest.fixture
def rng():
    return np.random.default_rng(0)


@pytest.fixture(scope="session")
def book(tmp_path_factory):
    """The whole book at full replicates. SRLIB_BOOK names an --output to reuse."""
    output = Path(os.environ.get("SRLIB_BOOK") or tmp_path_factory.mktemp("book"))
    result = srlib_command("book", "--output", output.resolve())
    assert result.returncode == 0, result.stderr
    return output.resolve() / "html"

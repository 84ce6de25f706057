"""What an earlier release offered and stored still works: see docs/stability.md.

Each file in releases/ is `git archive COMMIT srlib notebooks docs`, compressed.
"""

import csv
import json
import os
import re
import shutil
import subprocess
import sys

import pytest
from conftest import ROOT, srlib_command

# The one assert that repeats a result since corrected: the default interval's formula.
CORRECTED = "assert np.allclose(small.confidence_interval(), [low, high])\n"
DESCRIBE = """
import contextlib, inspect, io, json, pkgutil, sys
sys.modules["rfc3987_syntax"] = None  # Slow to load, and no part of either release.
from srlib.book.cli import main
helps, found = {}, {}
for command in "book", "report":
    with contextlib.redirect_stdout(io.StringIO()) as said:
        try:
            status = main([command, "-h"])
        except SystemExit as stop:
            status = stop.code
    assert not status, command
    helps[command] = said.getvalue()
for name in sys.argv[1:]:
    thing = pkgutil.resolve_name(name)
    if inspect.isfunction(thing):
        parameters = inspect.signature(thing).parameters.values()
        found[name] = [(p.name, p.kind.name, repr(p.default)) for p in parameters]
    else:
        members = [*dir(thing), *getattr(thing, "__dataclass_fields__", ())]
        found[name] = [member for member in members if member[0] != "_"]
print(json.dumps({"names": found, "helps": helps}))
"""


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    folder = tmp_path_factory.mktemp("release")
    shutil.unpack_archive(ROOT / "tests/releases/4843888.tar.xz", folder, filter="data")
    return folder


def python_in(folder, *arguments):
    """Run Python with the srlib in that folder."""
    settings = os.environ | {"PYTHONPATH": str(folder)}
    command = [sys.executable, *map(str, arguments)]
    return subprocess.check_output(command, cwd=folder, env=settings, text=True)


@pytest.fixture(scope="module")
def offers(release):
    """What that release offers, and what this one does."""
    names = re.findall(
        r"auto\w+:: ([\w.]+)", (release / "docs/api.md").read_text("utf-8")
    )
    names += ["srlib.book.build.build_book", "srlib.book.report.write_report"]
    names += ["srlib.book.cli.main"]
    return [json.loads(python_in(f, "-c", DESCRIBE, *names)) for f in (release, ROOT)]


def test_every_documented_name_and_argument_is_kept(offers):
    old, new = (offer["names"] for offer in offers)
    assert len(old) == 28 and old != new
    for name, parts in old.items():
        assert [part for part in parts if part not in new[name]] == [], name
        by_place = [part for part in parts if "POSITIONAL_OR_KEYWORD" in part]
        assert new[name][: len(by_place)] == by_place, name


@pytest.mark.parametrize("command", ["book", "report"])
def test_every_flag_is_kept(offers, command):
    old, new = (
        set(re.findall(r"(?<=[ \[])--?[a-z][a-z-]*", offer["helps"][command]))
        for offer in offers
    )
    assert len(old) > 5 and old <= new


@pytest.mark.release
def test_its_notebooks_build_in_a_folder_that_it_made(release, tmp_path):
    output, copies = tmp_path / "build", tmp_path / "copies"
    python_in(release, "-m", "srlib", "book", "--chapter", "02", "--output", output)
    python_in(release, "-m", "srlib", "notebooks", copies)
    html = output / "html"
    (html / "mine.txt").write_text("mine")
    old_ledger = (html / "reproduction.csv").read_text("utf-8").splitlines()

    intervals = copies / "06_intervals.py"
    intervals.write_text(intervals.read_text("utf-8").replace(CORRECTED, ""), "utf-8")
    result = srlib_command("book", "--notebooks", copies, "--output", output)
    assert result.returncode == 0, result.stderr

    assert result.stdout.count("/8] ") == 8
    present = {p.relative_to(html).as_posix() for p in html.rglob("*") if p.is_file()}
    listed = json.loads((html / ".srlib-files.json").read_text("utf-8"))
    assert present == {*listed, ".srlib-files.json", "mine.txt"}
    ledger = (html / "reproduction.csv").read_text("utf-8").splitlines()
    assert ledger[0] == old_ledger[0]
    verdicts = [
        {(row["item"], row["cell"], row["verdict"]) for row in csv.DictReader(lines)}
        for lines in (old_ledger, ledger)
    ]
    assert set() < verdicts[0] < verdicts[1]

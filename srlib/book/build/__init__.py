"""Build the book: run what has changed, typeset it all, and put it in place."""

import os
import shutil
import subprocess
import sys
from collections.abc import Mapping, Sequence
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
from nbformat import NotebookNode

from ...samples import as_count
from .. import BookError
from . import pages, reproduction, site
from .chapters import (
    SOURCES,
    Chapter,
    chapter_paths,
    override,
    read_chapters,
    select,
    shared_fingerprint,
)
from .execute import environment, execute

_MOST_WORKERS = 4  # By default. More would cost memory, and wait on the longest.


def build_book(
    output: Path,
    *,
    notebooks: Path | None = None,
    only: Sequence[str] = (),
    overrides: Mapping[str, str] | None = None,
    workers: int | None = None,
    force: bool = False,
) -> Path:
    """Write ``output/html`` and return it. On any failure the last book stays."""
    if workers is None:
        workers = min(os.cpu_count() or 1, _MOST_WORKERS)
    as_count("workers", workers)
    chapters = read_chapters(notebooks)
    chosen = select(chapters, only)
    override(chosen, overrides or {})
    html, cache = output / "html", output / ".srlib-cache"
    site.refuse_foreign(html, {"index.html"})
    cache.mkdir(parents=True, exist_ok=True)

    shared = shared_fingerprint(chapters[0].path.parent, output)
    keys = {chapter.name: chapter.fingerprint(shared) for chapter in chapters}
    executed = {name: _cached(cache, name, key) for name, key in keys.items()}
    stale = [c for c in chosen if force or executed[c.name] is None]
    if unchanged := [c.name for c in chosen if c not in stale]:
        print("Unchanged:", ", ".join(unchanged))
    with closing(execute(stale[::-1], workers)) as results:  # Later ones take longer.
        for chapter, notebook in results:
            notebook.metadata["fingerprint"] = keys[chapter.name]
            site.write_whole(cache / f"{chapter.name}.ipynb", nbformat.writes(notebook))
            executed[chapter.name] = notebook

    print("Typesetting")
    with TemporaryDirectory(prefix="srlib-") as folder:
        runs = [(chapter, executed[chapter.name]) for chapter in chapters]
        site.publish(_typeset(Path(folder), runs), html)
    return html


def _cached(cache: Path, name: str, key: str) -> NotebookNode | None:
    try:
        notebook = nbformat.read(cache / f"{name}.ipynb", as_version=4)
    except (OSError, ValueError):
        return None
    return notebook if notebook.metadata.get("fingerprint") == key else None


def _typeset(folder: Path, runs: list[tuple[Chapter, NotebookNode | None]]) -> Path:
    source, built = folder / "source", folder / "html"
    shutil.copytree(SOURCES / "docs", source, copy_function=shutil.copyfile)
    done = [(chapter, notebook) for chapter, notebook in runs if notebook]
    for chapter, notebook in runs:
        if notebook:
            pages.write_page(source, chapter, notebook)
        else:
            pages.write_placeholder(source, chapter)
    reproduction.write_report(source, reproduction.collect(done), [c for c, _ in done])

    command = [
        sys.executable,
        "-m",
        "sphinx",
        "--quiet",
        "--no-color",
        "--fail-on-warning",
    ]
    whole = {chapter.name for chapter, _ in done}
    if not whole >= {path.stem for path in chapter_paths()}:
        command += ["-D", "suppress_warnings=myst.xref_missing"]  # Links to the rest.
    command += ["--doctree-dir", "doctrees", source.name, built.name]
    result = subprocess.run(command, cwd=folder, env=environment(), capture_output=True)
    if result.returncode:
        message = result.stderr.decode(errors="replace").replace(
            f"{source}{os.sep}", ""
        )
        raise BookError(f"Sphinx could not typeset the book:\n{message}")
    return built

"""The executed notebooks of a build folder, and the digests that keep them current."""

import json
import re
import sqlite3
import sys
from importlib.metadata import Distribution, distributions
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from ...report.page import write_whole
from .. import BookError
from .chapters import PACKAGE, PATTERN, SOURCES, Chapter, digest, file_digest
from .site import files_under


class Cache:
    """The hidden folder beside ``output/html``. One build holds it at a time."""

    def __init__(self, output: Path, chapters: list[Chapter]) -> None:
        self.folder = output / ".srlib-cache"
        self.folder.mkdir(parents=True, exist_ok=True)
        self.shared = shared_fingerprint(chapters[0].path.parent, output)
        self._chapters = chapters
        self._keys = {c.name: c.fingerprint(self.shared) for c in chapters}
        # SQLite's lock works on every system, and ends with a process that is killed.
        self._lock = sqlite3.connect(self.folder / "lock", timeout=0)
        try:
            self._lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError as error:
            self._lock.close()
            raise BookError(
                f"{output} cannot be written ({error}): if another build is using "
                "it, wait for that one, or choose another --output"
            ) from None

    def close(self) -> None:
        self._lock.close()

    def has(self, chapter: Chapter) -> bool:
        return self.load(chapter) is not None

    def load(self, chapter: Chapter) -> NotebookNode | None:
        """The chapter as executed, unless anything that it reads has changed since."""
        try:
            stored = json.loads(self._path(chapter).read_bytes())
            current = stored["metadata"]["fingerprint"] == self._keys[chapter.name]
        except (OSError, ValueError, LookupError, TypeError):
            return None
        return nbformat.v4.to_notebook_json(stored) if current else None

    def store(self, chapter: Chapter, notebook: NotebookNode) -> None:
        notebook.metadata["fingerprint"] = self._keys[chapter.name]
        write_whole(self._path(chapter), nbformat.writes(notebook))

    def stamp(self) -> str:
        """A digest of everything that the finished book is made from."""
        runs = [
            (c.name, self._keys[c.name], self.has(c) and file_digest(self._path(c)))
            for c in self._chapters
        ]
        docs = _digests(SOURCES / "docs") | _digests(PACKAGE / "papers" / "equations")
        return digest(runs, docs, self._chapters[0].is_own)

    def _path(self, chapter: Chapter) -> Path:
        return self.folder / f"{chapter.name}.ipynb"


def shared_fingerprint(directory: Path, output: Path) -> str:
    """A digest of what any chapter may read: srlib, its data and the environment."""
    library = {
        name: file_digest(path)
        for name, path in files_under(PACKAGE).items()
        if not name.startswith(("_sources/", "papers/equations/"))
    }
    beside = {
        name: file_digest(path)
        for name, path in files_under(directory).items()
        if not (path.match(PATTERN) or path.suffix == ".ipynb")
        and not path.is_relative_to(output.resolve() / "html")
    }
    return digest(sys.version, sorted(map(_release, distributions())), library, beside)


def _release(package: Distribution) -> list[str]:
    """Its name and version. ``package.metadata`` would parse its whole README too."""
    text = package.read_text("METADATA") or package.read_text("PKG-INFO") or ""
    return re.findall(r"(?m)^(?:Name|Version): .*", text.partition("\n\n")[0])


def _digests(folder: Path) -> dict[str, str]:
    return {name: file_digest(path) for name, path in files_under(folder).items()}

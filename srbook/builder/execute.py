"""Run notebooks side by side, each in a kernel of its own (see ``runner``)."""

import copy
import json
import os
import re
import subprocess
import sys
import time
from collections.abc import Generator, Sequence
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp

import nbformat
from nbformat import NotebookNode

from .. import BookError
from .chapters import PACKAGE, Chapter, for_kernel
from .checks import OWN_COPY

_REMINDER_SECONDS = 15
_CLAIMS = "claims"  # The id of a last cell, which the reader never sees.


def execute(
    chapters: Sequence[Chapter], workers: int = 1
) -> Generator[tuple[Chapter, NotebookNode], None, None]:
    """Yield each executed notebook as it finishes. A failure stops all the others."""
    waiting, running = list(chapters), list[_Run]()
    finished, reminded = 0, time.monotonic()
    # Forking pays only over several notebooks, and is not safe on macOS.
    fork = sys.platform == "linux" and len(waiting) > workers
    with ExitStack() as stack:
        root = Path(stack.enter_context(TemporaryDirectory(prefix="srlib-")))

        def start_next(runner: _Runner) -> None:
            if waiting:
                running.append(_Run(waiting.pop(0), runner))
                print(f"      running {running[-1].chapter.name}")
            else:
                runner.close()

        for _ in range(min(workers, len(waiting))):
            start_next(stack.enter_context(closing(_Runner(root, fork=fork))))
        while running:
            time.sleep(0.05)
            for run in [run for run in running if run.has_ended()]:
                running.remove(run)
                notebook, finished = run.result(), finished + 1
                seconds, reminded = time.monotonic() - run.began, time.monotonic()
                print(
                    f"[{finished}/{len(chapters)}] {run.chapter.name}: {seconds:.0f} s"
                )
                start_next(run.runner)
                yield run.chapter, notebook
            if running and time.monotonic() - reminded > _REMINDER_SECONDS:
                names = ", ".join(run.chapter.name for run in running)
                print(f"      still running {names}")
                reminded = time.monotonic()


def python(program: str | Path) -> list[str]:
    """The command that runs a module, or a script, in a process of the build's own."""
    launcher = Path(__file__).with_name("launch.py")
    return [sys.executable, "-P", str(launcher), str(program)]


def environment() -> dict[str, str]:
    """The environment of a child process: this srlib, UTF-8, and one thread each.

    Its figures are drawn for phones too.
    """
    settings = dict(os.environ, PYTHONUTF8="1", SRLIB_NARROW_FIGURES="1")
    # Or glibc gives each freed array back to the system, and faults the next one in.
    settings.setdefault("MALLOC_TOP_PAD_", str(2**26))
    settings.setdefault("MALLOC_MMAP_THRESHOLD_", str(2**25))
    for library in "OMP", "OPENBLAS", "MKL":
        settings[f"{library}_NUM_THREADS"] = "1"
    if not (PACKAGE / "_sources").is_dir():  # A checkout need not be installed.
        paths = [str(PACKAGE.parent), settings.get("PYTHONPATH", "")]
        settings["PYTHONPATH"] = os.pathsep.join(filter(None, paths))
    return settings


class _Runner:
    """A process that runs one notebook at a time, so papermill is loaded only once."""

    def __init__(self, root: Path, *, fork: bool) -> None:
        self.folder = Path(mkdtemp(dir=root))
        self.log = self.folder / "log.txt"
        with self.log.open("wb") as log:
            self.process = subprocess.Popen(
                python(Path(__file__).with_name("runner.py")) + ["--fork"] * fork,
                cwd=self.folder,
                env=environment(),
                stdin=subprocess.PIPE,
                stdout=log,
                stderr=log,
                bufsize=0,
                start_new_session=True,  # Ctrl-C goes to us, and we stop it in order.
            )

    def run(self, folder: Path) -> None:
        assert self.process.stdin
        with suppress(OSError):  # If it has died, the run reports that with its log.
            self.process.stdin.write(f"{folder.name}\n".encode())

    def close(self) -> None:
        """Close its input, which makes it kill its kernel and exit."""
        assert self.process.stdin
        self.process.stdin.close()
        self.process.wait()


class _Run:
    def __init__(self, chapter: Chapter, runner: _Runner) -> None:
        self.chapter, self.runner, self.began = chapter, runner, time.monotonic()
        self.folder = Path(mkdtemp(dir=runner.folder))
        self._logged = runner.log.stat().st_size  # By the notebooks before this one.
        notebook = copy.deepcopy(chapter.notebook)
        if chapter.claims:
            path = for_kernel(chapter.claims)
            code = f"from srbook.claims import verify\nverify({path!r}, globals())"
            notebook.cells.append(nbformat.v4.new_code_cell(code, id=_CLAIMS))
        nbformat.write(notebook, self.folder / "in.ipynb")
        job = {"parameters": chapter.overrides, "cwd": for_kernel(chapter.path.parent)}
        (self.folder / "job.json").write_text(json.dumps(job), encoding="utf-8")
        runner.run(self.folder)

    def has_ended(self) -> bool:
        return self._is_done() or self.runner.process.poll() is not None

    def _is_done(self) -> bool:
        return (self.folder / "done").exists()

    def result(self) -> NotebookNode:
        """The executed notebook, if every one of its cells ran."""
        path = self.folder / "out.ipynb"
        written = path.exists() and path.stat().st_size
        notebook = nbformat.read(path, as_version=4) if written else None
        for cell in notebook.cells if notebook else ():
            # papermill counts sys.exit() as success, and skips the cells after it.
            for error in (o for o in cell.get("outputs", ()) if "ename" in o):
                if error.ename == "ClaimError":
                    raise BookError(
                        f"in {self.chapter.name}, these words are not borne out:\n"
                        f"{error.evalue}\n{OWN_COPY}"
                    )
                trace = re.sub(r"\x1b\[[\d;]*m", "", "\n".join(error.traceback))
                cause = f"{error.ename}: {error.evalue}"
                raise self._failure("failed", cell.id, cause, trace)
        if notebook is None or not self._is_done():
            note = self.folder / "cell.txt"
            log = self.runner.log.read_bytes()[self._logged :].decode(errors="replace")
            cause = log.strip().rpartition("\n")[2] or "its process was killed"
            if note.exists():
                raise self._failure("stopped", note.read_text("utf-8"), cause)
            # No cell has run, and the log says why the kernel did not start.
            raise self._failure("stopped", None, cause, log)
        for cell in notebook.cells:
            code = cell.cell_type == "code" and cell.source.strip()
            if code and cell.execution_count is None:
                raise self._failure("stopped", cell.id, "the cell was never run")
        notebook.cells = [cell for cell in notebook.cells if cell.id != _CLAIMS]
        logs = [*self.runner.folder.glob("imports.txt"), self.folder / "imports.txt"]
        names = [name for path in logs for name in path.read_text("utf-8").split()]
        notebook.metadata["imports"] = sorted({n.partition(".")[0] for n in names})
        return notebook

    def _failure(
        self, verb: str, cell_id: str | None, cause: str, trace: str = ""
    ) -> BookError:
        for number, cell in enumerate(self.chapter.notebook.cells, start=1):
            if cell.id == cell_id:
                heading = f"{self.chapter.name} {verb} in cell {number}: {cause}"
                return BookError(f"{heading}\n\n{cell.source}\n\n{trace}".rstrip())
        return BookError(f"{self.chapter.name} {verb}: {cause}\n\n{trace}".rstrip())

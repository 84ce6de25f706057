"""`srlib report`: the own-data notebook, run on a user's table, as one HTML file."""

import os
import re
import shutil
from html import escape
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from markdown_it import MarkdownIt
from nbformat import NotebookNode

from ..files import read_samples
from ..samples import as_number
from . import BookError
from .build.chapters import for_kernel, for_student, has_tag, read_chapters, select
from .build.execute import execute
from .build.site import write_whole

_HEAD = """<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="generator" content="srlib">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
:root { color-scheme: light dark }
body { font: 16px/1.55 system-ui, sans-serif; max-width: 50rem; margin: 2rem auto;
  padding: 0 1rem; overflow-wrap: break-word }
table { border-collapse: collapse; display: block; overflow-x: auto }
th, td { padding: .3rem .5rem; font-size: .85rem; white-space: nowrap;
  border-bottom: 1px solid #8886 }
img { max-width: 100% }
</style>
"""


def write_report(
    path: Path,
    output: Path | None = None,
    *,
    title: str | None = None,
    paired: bool = False,
    confidence_level: float = 0.95,
    options: dict[str, Any] | None = None,
) -> Path:
    """Analyse a table, and return the report's path. ``options`` go to the reader."""
    as_number("confidence_level", confidence_level, 0.5, 1)
    if not path.exists():
        raise BookError(f"there is no file {path}")
    target = _target(path, output)
    name, title = _text(path.name), _text(title)
    options = {option: _text(value) for option, value in (options or {}).items()}
    try:  # Fail now, in plain words, and with each argument spelled as its flag.
        read_samples(path, paired=paired, **options)
    except ValueError as error:
        cause = re.sub(r"`(\w+)`", lambda m: "--" + m[1].replace("_", "-"), str(error))
        raise BookError(cause) from None

    [chapter] = select(read_chapters(), ["your_data"])
    chapter.notebook = for_student(chapter.notebook)
    cells = chapter.notebook.cells
    del cells[max(i for i, cell in enumerate(cells) if has_tag(cell, "report")) + 1 :]
    with TemporaryDirectory(prefix="srlib-") as folder:
        # The notebook gets a copy, under a name that its UTF-8 kernel can spell.
        copy = Path(folder, os.fsdecode(name.encode()))
        shutil.copyfile(path, copy)
        chapter.overrides = {
            "path": for_kernel(copy),
            "options": options,
            "paired": paired,
            "confidence_level": confidence_level,
        }
        [(_, notebook)] = execute([chapter])
    heading = escape(title or f"Stress-strength reliability: {name}")
    body = "\n".join(
        _html(output)
        for cell in notebook.cells
        if has_tag(cell, "report")
        for output in cell.outputs
    )
    page = f"<title>{heading}</title></head>\n<body><h1>{heading}</h1>\n{body}"
    write_whole(target, f"{_HEAD}{page}\n</body></html>\n")
    return target


def _text(value: Any) -> Any:
    """Decode the bytes that a locale other than UTF-8 left in a command's argument."""
    if isinstance(value, list):
        return [_text(item) for item in value]
    if isinstance(value, str):
        return value.encode(errors="surrogateescape").decode(errors="replace")
    return value


def _target(path: Path, output: Path | None) -> Path:
    target = output or Path(f"{path.stem}-report.html")
    if target.is_dir() or not target.parent.is_dir():
        raise BookError(f"--output must name a file in a folder that exists: {target}")
    if target.exists():
        if target.samefile(path):
            raise BookError(f"{target} is the input file: choose another --output")
        with target.open("rb") as file:
            ours = b'name="generator" content="srlib"' in file.read(200)
        if not ours and (
            output is None or target.suffix.lower() not in (".html", ".htm")
        ):
            raise BookError(f"{target} exists and is not a report: choose an --output")
    return target


def _html(output: NotebookNode) -> str:
    data = output.get("data", {})
    if "image/png" in data:
        image = output.metadata["image/png"]
        return (
            f'<p><img width="{image["width"]}" alt="{escape(image["alt"])}" '
            f'src="data:image/png;base64,{data["image/png"].strip()}"></p>'
        )
    if "text/markdown" in data:
        return MarkdownIt().enable("table").render(data["text/markdown"])
    return f"<pre>{escape(data.get('text/plain') or output.get('text', ''))}</pre>"

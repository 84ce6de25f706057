"""`srlib report`: a user's table in, one HTML file out."""

import os
from pathlib import Path
from typing import Any

from ..files import read_samples, spell_as_flags
from ..report import Analysis, analyse
from ..report.analysis import check_settings
from ..report.blocks import decoded
from ..report.page import is_report, refuse_to_overwrite
from ..report.provenance import command_line
from . import BookError


def write_report(
    path: Path,
    output: Path | None = None,
    *,
    title: str | None = None,
    paired: bool = False,
    confidence_level: float = 0.95,
    target: float | None = None,
    options: dict[str, Any] | None = None,
) -> Path:
    """Analyse a table, and return the report's path. ``options`` go to the reader."""
    options = {"paired": paired, **(options or {})}
    return report_on(path, output, title, confidence_level, target, options)[0]


def report_on(
    path: Path,
    output: Path | None,
    title: str | None,
    confidence_level: float,
    target: float | None,
    options: dict[str, Any],
) -> tuple[Path, Analysis]:
    """Read, analyse and save. Errors spell each of the reader's options as its flag."""
    check_settings(confidence_level, target)
    inputs = [Path(file) for file in (path, options.get("stress_file")) if file]
    page = _destination(inputs, output)
    try:
        samples = read_samples(path, **{k: _text(k, v) for k, v in options.items()})
        analysis = analyse(
            samples,
            paired=options.get("paired", False),
            confidence_level=confidence_level,
            target=target,
        )
        settings = {"confidence_level": confidence_level, "target": target}
        command = command_line(os.fspath(path), options | settings | {"title": title})
        return analysis.save(page, title=title, command=command), analysis
    except (ValueError, ImportError) as error:
        raise BookError(spell_as_flags(str(error))) from None


def _text(option: str, value: Any) -> Any:
    """Decode an argument that is compared with a file's text, but not a file's name."""
    if isinstance(value, list):
        return [_text(option, item) for item in value]
    is_text = isinstance(value, str) and option != "stress_file"
    return decoded(value) if is_text else value


def _destination(inputs: list[Path], output: Path | None) -> Path:
    page = Path(output or f"{inputs[0].stem}-report.html")
    for file in inputs:
        if not file.exists():
            raise BookError(f"there is no file {file}")
        if page.exists() and page.samefile(file):
            raise BookError(f"{page} is the input file: choose another --output")
    try:
        refuse_to_overwrite(page)
    except ValueError as error:
        raise BookError(f"--output: {error}") from None
    if output is None and page.exists() and not is_report(page):
        raise BookError(f"{page} exists and is not a report: choose an --output")
    return page

"""The flags of `srlib report`."""

import argparse
import sys
import warnings
from pathlib import Path
from typing import Any

from ..files import OPTIONS, ReadingWarning

_KINDS: dict[str, dict[str, Any]] = {
    "text": {},
    "list": {"action": "append"},
    "path": {"type": Path},
    "number": {"type": float},
}


def add_parser(commands: Any) -> None:
    """Add the subcommand to argparse's ``commands``."""
    report = commands.add_parser("report", help="analyse a table; write one HTML file")
    report.set_defaults(run=_report)
    add = report.add_argument
    add("file", type=Path, metavar="FILE", help="a text table or an Excel workbook")
    add("-o", "--output", type=Path, help="default: FILE's name, ending -report.html")
    add("--title", help="the report's title")
    add("--target", type=float, metavar="R", help="a reliability to be demonstrated")
    add(
        "--confidence-level",
        type=float,
        default=0.95,
        metavar="SHARE",
        help="default: 0.95",
    )
    add = report.add_argument_group("reading the table").add_argument
    for option in OPTIONS:
        if option.kind == "switch":
            add(option.flag, action="store_true", default=None, help=option.help)
        else:
            kind = _KINDS[option.kind]
            add(option.flag, metavar=option.metavar, help=option.help, **kind)


def _report(arguments: argparse.Namespace) -> None:
    from ..report.blocks import visible
    from .report import report_on

    given = {option.name: getattr(arguments, option.name) for option in OPTIONS}
    with warnings.catch_warnings(action="ignore", category=ReadingWarning):
        page, analysis = report_on(
            arguments.file,
            arguments.output,
            arguments.title,
            arguments.confidence_level,
            arguments.target,
            {name: value for name, value in given.items() if value is not None},
        )
    print(analysis.conclusion)
    for warning in analysis.warnings:
        print(f"srlib: warning: {visible(warning)}", file=sys.stderr)
    print(f"The report is at {page}")

"""The flags of `srlib report`."""

import argparse
from pathlib import Path
from typing import Any

_FILE_OPTIONS = {
    "strength": "the strength column, or its label in the group column",
    "stress": "the stress column, or its label in the group column",
    "strength_censored": "the column that flags censored strengths with 1",
    "stress_censored": "the column that flags censored stresses with 1",
    "group": "long layout: the column that says which sample a row is in",
    "value": "long layout: the column of values",
    "status": "long layout: the column that says whether a unit failed",
    "count": "the column that says how many units a row stands for",
    "censored": "the status that means censored (repeat for several)",
    "failed": "the statuses that mean failed, if there are several",
    "ignore": "a column or group to leave out (repeat for several)",
    "sheet": "the worksheet of an xlsx file",
    "decimal": "the decimal mark, . or ,",
    "encoding": "the text encoding, such as cp1251",
}


def add_parser(commands: Any) -> None:
    """Add the subcommand to argparse's ``commands``."""
    report = commands.add_parser("report", help="analyse a table; write one HTML file")
    report.set_defaults(run=_report)
    add = report.add_argument
    add("file", type=Path, metavar="FILE", help="a CSV, TSV or xlsx file")
    add("-o", "--output", type=Path, help="default: FILE's name, ending -report.html")
    add("--title", help="the report's title")
    add("--paired", action="store_true", help="each row is one unit and its own stress")
    add(
        "--confidence-level",
        type=float,
        default=0.95,
        metavar="SHARE",
        help="default: 0.95",
    )
    for name, text in _FILE_OPTIONS.items():
        action = "append" if name in ("censored", "failed", "ignore") else "store"
        add("--" + name.replace("_", "-"), action=action, metavar="TEXT", help=text)


def _report(arguments: argparse.Namespace) -> None:
    from .report import write_report

    given = {name: getattr(arguments, name) for name in _FILE_OPTIONS}
    written = write_report(
        arguments.file,
        arguments.output,
        title=arguments.title,
        paired=arguments.paired,
        confidence_level=arguments.confidence_level,
        options={name: text for name, text in given.items() if text is not None},
    )
    print(f"The report is at {written}")

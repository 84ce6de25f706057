"""The reproduction report and its CSV, from the rows that the chapters published."""

import csv
import io
import platform
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeAlias

from nbformat import NotebookNode

from ...papers import PAPERS
from .. import BookError, figures
from ..display import markdown_table
from ..ledger import METADATA_KEY, VERDICTS
from .chapters import Chapter
from .pages import download_link, write_download

Ledgers: TypeAlias = dict[str, dict[str, Any]]

COLUMNS = [
    "paper",
    "item",
    "cell",
    "printed",
    "recomputed",
    "tolerance",
    "verdict",
    "note",
]
_VERSIONS = [
    "srlib",
    "numpy",
    "scipy",
    "matplotlib",
    "sympy",
    "statsmodels",
    "lifelines",
    "papermill",
]


def collect(runs: Iterable[tuple[Chapter, NotebookNode]]) -> Ledgers:
    """Gather each paper's ledger from the outputs of the executed notebooks."""
    ledgers: Ledgers = {}
    for chapter, notebook in runs:
        outputs = [o for cell in notebook.cells for o in cell.get("outputs", ())]
        found = [
            o.metadata[METADATA_KEY]
            for o in outputs
            if METADATA_KEY in o.get("metadata", ())
        ]
        for paper in PAPERS:
            if chapter.name[3:] == paper and paper not in [f["paper"] for f in found]:
                raise BookError(f"{chapter.name} never closed its ledger")
        for ledger in found:
            if ledger["paper"] in ledgers:
                raise BookError(
                    f"{chapter.name} repeats the ledger of {ledger['paper']}"
                )
            ledgers[ledger["paper"]] = {**ledger, "chapter": chapter.name}
    return {paper: ledgers[paper] for paper in PAPERS if paper in ledgers}


def as_csv(ledgers: Ledgers) -> str:
    """The ledger, with eight digits: few enough to be the same on any processor."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(COLUMNS)
    for ledger in ledgers.values():
        for entry in ledger["entries"]:
            writer.writerow(
                f"{round(v, 13) + 0:.8g}" if isinstance(v, float) else v
                for v in map(entry.get, COLUMNS)
            )
    return text.getvalue()


def write_report(source: Path, ledgers: Ledgers, chapters: Sequence[Chapter]) -> None:
    """Write the CSV and the figure, and fill in the pages that quote the ledger."""
    content = as_csv(ledgers)
    write_download(source, "reproduction.csv", content)
    counts = {
        PAPERS[paper]: Counter(entry["verdict"] for entry in ledger["entries"])
        for paper, ledger in ledgers.items()
    }
    (source / "verdicts.png").write_bytes(_figure(counts))
    link = download_link("Download the ledger as CSV", "reproduction.csv", content)
    parts = {
        "totals": _totals(counts),
        "counts": markdown_table(
            ["Paper", *VERDICTS],
            [[name, *(f"{c[v]:,}" for v in VERDICTS)] for name, c in counts.items()],
        ),
        "download": f'<p class="downloads">{link}</p>',
        "papers": "\n\n".join(map(_paper, ledgers.values())),
        "settings": _settings(chapters),
    }
    for path in source / "index.md", source / "reproduction.md":
        text = path.read_text(encoding="utf-8")
        text = re.sub(r"<!-- ledger: (\w+) -->", lambda match: parts[match[1]], text)
        path.write_text(text, encoding="utf-8")


def _totals(counts: dict[str, Counter[str]]) -> str:
    total = sum(counts.values(), Counter())
    papers = (
        "The papers"
        if len(counts) == len(PAPERS)
        else "The papers in this partial build"
    )
    return (
        f"{papers} print **{total.total():,} values**. "
        f"{total['reproduced'] + total['consistent']:,} hold, "
        f"{total['explained']} follow from a slip that we can rebuild, "
        f"{total['differs']} differ for no cause that we can show, and "
        f"{total['illegible']} are lost from our copies."
    )


def _figure(counts: dict[str, Counter[str]]) -> bytes:
    fig, ax = figures.figure(size=(7, 2.9))
    colours = (
        figures.BLUE,
        figures.SKY,
        figures.PURPLE,
        figures.ORANGE,
        figures.RED,
        "#BBBBBB",
    )
    names = [f"{name} ({count.total():,})" for name, count in counts.items()]
    left = [0.0] * len(counts)
    for verdict, colour, hatch in zip(
        VERDICTS, colours, ["", "", "||", "//", "xx", ".."], strict=True
    ):
        shares = [100 * count[verdict] / count.total() for count in counts.values()]
        ax.barh(
            names,
            shares,
            left=left,
            color=colour,
            hatch=hatch,
            edgecolor="white",
            label=verdict,
        )
        left = [a + b for a, b in zip(left, shares, strict=True)]
    ax.set(xlabel="Share of the printed values (%)", xlim=(0, 100))
    ax.invert_yaxis()
    fig.legend(loc="outside upper center", ncols=5)
    return figures.png(fig)


def _paper(ledger: dict[str, Any]) -> str:
    def working(section: str) -> str:
        slug = re.sub(r"[^\w\- ]", "", section.lower()).replace(" ", "-")
        return f"[See the working]({ledger['chapter']}.ipynb#{slug})."

    lines = [f"## {PAPERS[ledger['paper']]}"]
    findings = defaultdict(list)
    for entry in ledger["entries"]:
        if entry["section"]:
            findings[entry["verdict"], entry["cause"], entry["section"]].append(entry)
    lines.append("### Values that do not hold" if findings else "Every value holds.")
    for (verdict, cause, section), entries in findings.items():
        rows = [
            [e["item"], e["cell"], e["printed"], f"{e['recomputed']:.5g}"]
            for e in entries
        ]
        fold = f"The {len(rows)} values" if len(rows) > 4 else None
        lines.append(f"**{verdict.capitalize()}.** {cause} {working(section)}")
        lines.append(
            markdown_table(["Item", "Cell", "Printed", "Right"], rows, fold=fold)
        )
    if ledger["misprints"]:
        lines.append("### Formulas and labels")
    lines += [
        "- **{item}.** Printed: {printed}. Right: {right}. {cause} ".format(**m)
        + working(m["section"])
        for m in ledger["misprints"]
    ]
    if ledger["conclusions"]:
        lines.append("### Conclusions")
    lines += [
        f"- *{c['claim']}* **{c['verdict'].capitalize()}.** {c['evidence']} "
        + working(c["section"])
        for c in ledger["conclusions"]
    ]
    return "\n\n".join(lines)


def _settings(chapters: Sequence[Chapter]) -> str:
    rows = [
        [chapter.name]
        + [chapter.parameters.get(n, "–") for n in ("seed", "replicates")]
        for chapter in chapters
    ]
    versions = ", ".join(f"{name} {version(name)}" for name in _VERSIONS)
    table = markdown_table(["Notebook", "Seed", "Replicates"], rows)
    return f"{table}\n\nBuilt with Python {platform.python_version()}, {versions}."

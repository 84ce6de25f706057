"""The whole book, built at full replicates."""

import csv
import os
import re
import shutil
from collections import Counter
from html import unescape
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from conftest import ROOT

import srlib
from srlib.book.build.chapters import has_tag, read_chapters
from srlib.papers import PAPERS, printed_values

CHAPTERS = read_chapters()
every = pytest.mark.parametrize("chapter", CHAPTERS, ids=lambda chapter: chapter.name)
RESULT_COLUMNS = (
    "covered_of_1000 estimate low high printed mean standard_error mse bias".split()
)


def rows_of(path):
    return list(csv.DictReader(path.read_text("utf-8").splitlines()))


@pytest.mark.parametrize("paper", PAPERS)
def test_every_printed_value_has_exactly_one_row(book, paper):
    ledger = rows_of(book / "reproduction.csv")
    assert (
        " ".join(ledger[0])
        == "paper item cell printed recomputed tolerance verdict note"
    )
    rows = [row for row in ledger if row["paper"] == paper]
    assert len({(row["item"], row["cell"]) for row in rows}) == len(rows)
    assert [tuple(row.values())[:4] for row in rows] == printed_values(paper)
    # And again, straight from the files, in case the list above forgot a column.
    lines = [
        line
        for path in (ROOT / "srlib" / "papers").glob(f"{paper}*.csv")
        for line in rows_of(path)
    ]
    texts = [
        line[column] for line in lines for column in RESULT_COLUMNS if column in line
    ]
    texts += {line["printed_true_r"] for line in lines if "printed_true_r" in line}
    assert Counter(row["printed"] for row in rows) == Counter(texts)


def test_each_verdict_follows_from_its_own_row(book):
    for row in rows_of(book / "reproduction.csv"):
        if row["printed"]:
            gap = abs(float(row["printed"]) - float(row["recomputed"]))
            agrees = gap <= float(row["tolerance"]) * (1 + 1e-6)
            assert agrees == (row["verdict"] in ("reproduced", "consistent")), row
            assert agrees or row["note"]


def test_the_readme_quotes_the_ledger(book):
    counts = Counter(row["verdict"] for row in rows_of(book / "reproduction.csv"))
    holding = counts.pop("reproduced") + counts.pop("consistent")
    readme = (ROOT / "README.md").read_text("utf-8")
    for number in holding + counts.total(), holding, *counts.values():
        assert f" {number:,} " in readme


@every
def test_a_chapter_has_its_parts(chapter):
    cells = chapter.notebook.cells
    assert {"seed", "replicates"} <= chapter.defaults.keys()
    assert (
        "**Objectives.**" in cells[0].source and "**Prerequisites.**" in cells[0].source
    )
    exercises = [i for i, cell in enumerate(cells) if "### Exercise " in cell.source]
    assert len(exercises) >= 5 and all(
        has_tag(cells[i + 1], "solution") for i in exercises
    )
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    assert not re.search(r"\\eqref|\\label|\{\w+\}`|```\{", prose)  # Raw in JupyterLab.


@every
def test_downloads_are_clean(book, chapter):
    executed, student = (
        nbformat.read(book / folder / f"{chapter.name}.ipynb", 4)
        for folder in ("notebooks", "student")
    )
    code = [cell for cell in executed.cells if cell.cell_type == "code"]
    assert all(cell.execution_count for cell in code)
    assert not [o for cell in code for o in cell.outputs if o.get("name") == "stderr"]
    assert str(ROOT) not in nbformat.writes(executed)
    solutions = {cell.source for cell in executed.cells if has_tag(cell, "solution")}
    assert not any(
        cell.source in solutions or cell.get("outputs") for cell in student.cells
    )


def test_the_api_page_has_every_public_name(book):
    page = (book / "api.html").read_text("utf-8")
    assert [name for name in srlib.__all__ if f'id="srlib.{name}"' not in page] == []


def test_no_link_is_broken(book):
    pages = {path.name: path.read_text("utf-8") for path in book.glob("*.html")}
    for name, page in pages.items():
        for link in re.findall(r'(?:href|src)="(?!data:|https?:)([^"]*)"', page):
            address = urlsplit(unescape(link))
            target = unquote(address.path) or name
            assert (book / target).exists(), (name, link)
            if address.fragment:
                assert f'id="{unquote(address.fragment)}"' in pages[target], (
                    name,
                    link,
                )


def test_in_a_browser(book):
    names = ["chromium", "chromium-browser", "google-chrome"]
    executable = os.environ.get("SRLIB_BROWSER") or next(
        filter(None, map(shutil.which, names)), None
    )
    if not executable:
        pytest.skip("no Chromium was found, so the pages were not checked in a browser")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=executable)
        page = browser.new_page(offline=True, viewport={"width": 390, "height": 800})
        problems = []
        page.on(
            "request",
            lambda r: r.url.startswith(("file:", "data:")) or problems.append(r.url),
        )
        page.on("requestfailed", lambda request: problems.append(request.url))
        page.on("pageerror", lambda error: problems.append(str(error)))
        for path in sorted(book.glob("*.html")):
            page.goto(path.as_uri())
            page.evaluate("MathJax.startup.promise")
            faults = "mjx-merror, .math:not(:has(mjx-container)), .stderr"
            faults += ", article img:not([alt*=' '])"
            assert (
                page.locator(faults).evaluate_all("all => all.map(e => e.textContent)")
                == []
            ), path.name
            assert page.evaluate("document.documentElement.scrollWidth") <= 390, (
                path.name
            )
            prose = page.evaluate(
                """() => {
                    const copy = document.querySelector("article")?.cloneNode(true);
                    copy?.querySelectorAll("pre, code, .math").forEach(e => e.remove());
                    return copy?.textContent ?? "";
                }"""
            )
            assert not re.search(r"\$|\*\*|\| :?--", prose), path.name  # Raw Markdown.
            assert problems == [], path.name

        page.goto((book / "search.html").as_uri() + "?q=Govindarajulu")
        page.wait_for_selector("ul.search a[href*='01_basu_1980']")
        page.goto((book / "04_jeong_kim.html").as_uri())
        assert not page.locator("details.solution p").first.is_visible()
        with page.expect_download() as download:
            page.locator("a.download").first.click()
        assert (
            download.value.path().read_bytes()
            == (book / "notebooks" / "04_jeong_kim.ipynb").read_bytes()
        )
        colours = set()
        for scheme in "light", "dark":
            page.emulate_media(color_scheme=scheme)
            page.reload()
            colours.add(
                page.evaluate("getComputedStyle(document.body).backgroundColor")
            )
        assert len(colours) == 2

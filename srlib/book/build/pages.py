"""From an executed notebook to the files that Sphinx turns into its page."""

from base64 import b64encode
from itertools import groupby
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

from ...simulation import PROGRESS_PREFIX
from .chapters import Chapter, for_reader, for_student, has_tag

DOWNLOADS = "_downloads"


def download_link(text: str, name: str, content: str) -> str:
    """A link that saves a file even when the book is opened from disk."""
    data = b64encode(content.encode()).decode()
    address = f"data:application/octet-stream;base64,{data}"
    return f'<a class="download" download="{name}" href="{address}">{text}</a>'


def write_download(source: Path, name: str, content: str) -> None:
    """Put a file in the book as it is."""
    path = source / DOWNLOADS / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode())


def write_page(source: Path, chapter: Chapter, executed: NotebookNode) -> None:
    """Write a chapter's page, its executed notebook and its student notebook."""
    page, name = for_reader(executed), f"{chapter.name}.ipynb"
    for cell in page.cells:
        if "outputs" in cell:
            cell.outputs = [o for o in cell.outputs if not _is_progress(o)]
    links = []
    for text, folder, notebook in [
        ("Download the executed notebook", "notebooks", page),
        ("Student version, without solutions", "student", for_student(page)),
    ]:
        content = nbformat.writes(notebook)
        write_download(source, f"{folder}/{name}", content)
        links.append(download_link(text, name, content))

    cells = []
    for solution, run in groupby(page.cells, lambda cell: has_tag(cell, "solution")):
        shown = [_for_sphinx(cell) for cell in run]
        if solution:
            opening = '<details class="solution"><summary>Solution</summary>'
            shown = [
                new_markdown_cell(opening),
                *shown,
                new_markdown_cell("</details>"),
            ]
        cells += shown
    title, _, rest = cells[0].source.partition("\n")
    cells[0].source = f'{title}\n\n<p class="downloads">{" ".join(links)}</p>\n\n{rest}'
    page.cells = cells
    nbformat.write(page, source / name)


def write_placeholder(source: Path, chapter: Chapter) -> None:
    """Stand in for a chapter that was not run, so that no page is ever stale."""
    title = chapter.notebook.cells[0].source.partition("\n")[0]
    text = f"{title}\n\nThis chapter was not run. Build without `--chapter` to get it."
    page = nbformat.v4.new_notebook(cells=[new_markdown_cell(text)])
    nbformat.write(page, source / f"{chapter.name}.ipynb")


def _is_progress(output: NotebookNode) -> bool:
    return output.get("text", "").startswith(PROGRESS_PREFIX)


def _for_sphinx(cell: NotebookNode) -> NotebookNode:
    if has_tag(cell, "injected-parameters"):
        cell.source = cell.source.replace("# Parameters", "# This build overrides:", 1)
    for output in cell.get("outputs", ()):
        if alt := output.get("metadata", {}).get("image/png", {}).get("alt"):
            cell.metadata["mystnb"] = {"image": {"alt": alt}}
    return cell

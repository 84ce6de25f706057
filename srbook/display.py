"""Computed prose and tables, as Markdown that suits both Jupyter and the book."""

import re
from collections.abc import Iterable, Sequence
from textwrap import dedent
from typing import Any

from IPython.display import Markdown, display

_NUMBER = re.compile(
    r"(<mark[^>]*>|\*\*)?[-+−(\[]?\.?\d[^a-df-zA-Z]*(</mark>)?|lost|–|"
)


def say(text: str) -> None:
    """Display Markdown prose, so that its numbers can come from the code."""
    display(Markdown(dedent(text).strip()))


def rounded(probability: float, form: str = ".6f") -> str:
    """Format a probability, and never round it to a certainty.

    Examples
    --------
    >>> rounded(0.25), rounded(1 - 1e-9), rounded(1e-9, ".3f"), rounded(0.996, ".0%")
    ('0.250000', 'above 0.999999', 'below 0.001', 'above 99%')
    """
    text, zero = format(probability, form), format(0, form)
    step = 10.0 ** -(sum(map(str.isdigit, zero.partition(".")[2])) + 2 * ("%" in zero))
    if text == zero:
        return f"below {step:{form}}"
    return f"above {1 - step:{form}}" if text == format(1, form) else text


def literal(text: object) -> str:
    """Return Markdown that shows a user's text as it is, whatever it contains.

    Examples
    --------
    >>> literal("<b>$x")
    '<code>&#60;b&#62;&#36;x</code>'
    """
    shown = (c if c.isprintable() else "?" for c in str(text))
    coded = (c if c.isalnum() or c == " " else f"&#{ord(c)};" for c in shown)
    return f"<code>{''.join(coded)}</code>"


def table(
    header: Sequence[str],
    rows: Iterable[Sequence[Any]],
    *,
    fold: str | None = None,
    key: str = "",
) -> None:
    """Display a table of Markdown cells, folded under the title ``fold`` if given.

    ``key`` says how to read the cells. It goes beneath, on each page that they fill.
    """
    display(Markdown(markdown_table(header, rows, fold=fold, key=key)))


def markdown_table(
    header: Sequence[str],
    rows: Iterable[Sequence[Any]],
    *,
    fold: str | None = None,
    key: str = "",
) -> str:
    """Return a Markdown table, with floats to four digits and numbers to the right.

    Examples
    --------
    >>> print(markdown_table(["model", "R"], [["gamma", 2 / 3]]))
    | model | R |
    | :-- | --: |
    | gamma | 0.6667 |
    """
    body = [[_cell(value) for value in row] for row in rows]
    if any(len(row) != len(header) for row in body):
        raise ValueError(f"every row needs {len(header)} cells, as the header has")
    rule = [
        "--:" if all(_NUMBER.fullmatch(row[column]) for row in body) else ":--"
        for column in range(len(header))
    ]
    lines = [[_cell(name) for name in header], rule, *body]
    text = "\n".join(f"| {' | '.join(line)} |" for line in lines)
    if key:
        text += f'\n\n<small class="key">{key}</small>'
    if fold is None:
        return text
    return f'<details class="fold"><summary>{fold}</summary>\n\n{text}\n\n</details>'


def _cell(value: Any) -> str:
    text = f"{value:#.4g}".rstrip(".") if isinstance(value, float) else str(value)
    return re.sub(r"(?<!\\)\|", r"\\|", text).replace("\n", " ")

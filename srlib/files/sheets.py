"""From a file's bytes to the rows under its header: CSV, TSV and xlsx."""

import codecs
import csv
import io
import re
import unicodedata
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any, TypeAlias

Cell: TypeAlias = str | float  # Only a spreadsheet's own numbers are floats.
Rows: TypeAlias = Iterator[tuple[int, list[Cell]]]

MOST_ROWS = 2_000_000
MOST_BYTES = 250_000_000
_HEADER_WITHIN = 100
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = [
    "cp1252",
    "cp1250",
    "cp1251",
    "cp1253",
    "cp949",
    "cp932",
    "gbk",
    "mac-roman",
    "cp850",
]
_UNIT = re.compile(r"(.+?) ?[(\[]([^()\[\]]*)[)\]]")


@dataclass
class Sheet:
    """A header, and the rows beneath it that are not empty, with their numbers."""

    header: list[str]
    numbers: list[int]
    rows: list[list[Cell]]
    delimiter: str | None

    def column(self, name: str) -> int | None:
        found = _columns(self.header, name)
        if len(found) > 1:
            places = " and ".join(str(index + 1) for index in found)
            raise ValueError(f"columns {places} are both named {name!r}: rename one")
        return found[0] if found else None

    def cells(self, column: int) -> list[Cell]:
        return [row[column] if column < len(row) else "" for row in self.rows]

    def unit(self, column: int) -> str | None:
        match = _UNIT.fullmatch(self.header[column])
        return match[2].strip() if match else None

    def error(self, index: int, column: int, cause: str) -> ValueError:
        name = self.header[column] if column < len(self.header) else ""
        place = f"row {self.numbers[index]}, column {name or column + 1!r}"
        return ValueError(f"{place}: {cause}")


def key(label: object) -> str:
    """A name or label without its case, spacing or way of writing a number."""
    text = unicodedata.normalize("NFKC", str(label)).casefold().strip()
    if re.fullmatch(r"[-+]?\d+[.,]\d+", text):
        return text.replace(",", ".").rstrip("0").rstrip(".")
    return re.sub(r"(?<=.)[\s_-]+(?=.)", " ", text)


def read_sheet(
    path: Path,
    names: Sequence[str],
    labels: Sequence[str],
    *,
    sheet: str | None,
    encoding: str | None,
) -> Sheet:
    """Read the table whose header has ``names``. ``labels`` help find a code page."""
    if path.exists() and not path.is_file():
        raise ValueError("this is not a file")
    _check_size(path.stat().st_size)
    data = path.read_bytes()
    if data.startswith(b"PK\x03\x04"):
        return _read_workbook(data, names, sheet)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("this is an old or locked Excel file: save it as xlsx or CSV")
    if sheet is not None:
        raise ValueError("`sheet` applies only to an xlsx workbook")
    if max(data.count(b"\n"), data.count(b"\r")) > MOST_ROWS + _HEADER_WITHIN:
        raise ValueError(f"the file is over the limit of {MOST_ROWS:,} rows")
    text = _decode(data, encoding, [*names, *labels]).lstrip("\ufeff").rstrip("\x1a")
    if "\0" in text:
        raise ValueError("this is not a CSV, TSV or xlsx file: it holds a NUL byte")
    if not text.strip():
        raise ValueError("the file is empty")
    start = "".join(islice(io.StringIO(text, newline=None), _HEADER_WITHIN))
    tops = {mark: list(_split(start, mark, strict=False)) for mark in ",;\t|"}
    for mark, top in tops.items():
        if _has_header(top, names):
            return _collect(_split(text, mark, strict=True), names, mark)
    raise _no_header(tops.values(), names)


def _check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise ValueError(
            f"the file holds {size / 1e6:,.0f} MB, over the limit of "
            f"{MOST_BYTES / 1e6:.0f} MB"
        )


def _decode(data: bytes, encoding: str | None, words: Sequence[str]) -> str:
    stated = encoding or next(
        (v for k, v in _MARKS.items() if data.startswith(k)), None
    )
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if stated is None and max(even, odd) > len(data[:400]) / 10:
        stated = "utf-16-le" if odd > even else "utf-16-be"
    try:
        return data.decode(stated or "utf-8")
    except LookupError:
        raise ValueError(f"encoding {encoding!r} is not known") from None
    except UnicodeError:
        if stated:
            raise ValueError(f"this is not {stated} text, nor an xlsx file") from None
    # Digits are the same in every code page, so the choice can only affect whether
    # a name is found. Take the one in which the names asked for appear.
    for page in _CODE_PAGES:
        text = data.decode(page, errors="replace")
        if all(word.isascii() or word.casefold() in text.casefold() for word in words):
            return text
    return data.decode("latin-1")


def _split(text: str, delimiter: str, *, strict: bool) -> Rows:
    tidy = re.sub(rf'" +(?=[{delimiter}\r\n]|$)', '"', text)
    lines = io.StringIO(tidy, newline=None)
    reader = csv.reader(
        lines, delimiter=delimiter, skipinitialspace=True, strict=strict
    )
    number = 0
    try:
        for number, row in enumerate(reader, start=1):
            yield number, [cell.strip() for cell in row]
    except csv.Error as error:
        if strict:
            cause = f"a quotation mark is not closed, or a cell is too long ({error})"
            raise ValueError(f"row {number + 1}: {cause}") from None


def _read_workbook(data: bytes, names: Sequence[str], wanted: str | None) -> Sheet:
    try:
        from openpyxl import load_workbook
    except ImportError:
        raise ImportError("reading xlsx needs openpyxl: install srlib[book]") from None
    try:
        _check_size(
            sum(i.file_size for i in zipfile.ZipFile(io.BytesIO(data)).filelist)
        )
        typed, saved = (
            load_workbook(io.BytesIO(data), read_only=True, data_only=results)
            for results in (False, True)
        )
        with closing(typed), closing(saved):
            titles = [page.title for page in typed.worksheets]
            chosen = [t for t in titles if wanted is None or key(t) == key(wanted)]
            if not chosen:
                raise ValueError(f"there is no sheet {wanted!r}, only {titles}")
            tops = {
                title: list(islice(_cells(typed[title], saved[title]), _HEADER_WITHIN))
                for title in chosen
            }
            found = [title for title, top in tops.items() if _has_header(top, names)]
            if not found:
                raise _no_header(tops.values(), names)
            if len(found) > 1:
                raise ValueError(f"the sheets {found} all fit: choose one with `sheet`")
            return _collect(_cells(typed[found[0]], saved[found[0]]), names, None)
    except ValueError:
        raise
    except Exception as error:  # A damaged workbook can fail anywhere in its reader.
        raise ValueError(f"this is not a readable xlsx workbook ({error})") from None


def _cells(typed: Any, saved: Any) -> Rows:
    """Yield a worksheet's rows. A formula with no saved result stays as its text."""
    for page in typed, saved:
        page.reset_dimensions()  # Some programs record a size that is too small.
    results = enumerate(saved.iter_rows(values_only=True), start=1)
    for number, cells in enumerate(typed.iter_rows(), start=1):
        row = [cell.value for cell in cells]
        if any(cell.data_type == "f" for cell in cells):
            result = next(values for at, values in results if at == number)
            row = [a if b is None else b for a, b in zip(row, result, strict=True)]
        yield number, [_cell(value) for value in row]


def _cell(value: Any) -> Cell:
    if type(value) is float:
        return value
    return "" if value is None else str(value).strip()


def _columns(header: Sequence[Cell], name: str) -> list[int]:
    keys = [key(cell) for cell in header]
    if key(name) not in keys:  # Let "Strength (MPa)" answer to "strength".
        keys = [match[1] if (match := _UNIT.fullmatch(k)) else k for k in keys]
    return [index for index, each in enumerate(keys) if each == key(name)]


def _has_header(rows: Iterable[tuple[int, list[Cell]]], names: Sequence[str]) -> bool:
    return any(all(_columns(row, name) for name in names) for _, row in rows)


def _no_header(
    tops: Iterable[list[tuple[int, list[Cell]]]], names: Sequence[str]
) -> ValueError:
    def likeness(line: tuple[int, list[Cell]]) -> tuple[int, int]:
        words = sum(bool(re.search(r"[^\W\d]", str(cell))) for cell in line[1])
        return sum(bool(_columns(line[1], name)) for name in names), words

    number, row = max(
        (line for top in tops for line in top), key=likeness, default=(1, [])
    )
    seen = [str(cell)[:40] for cell in row if cell != ""][:12]
    return ValueError(
        f"no header has the columns {list(names)}; row {number} has {seen}. Name the "
        "columns with `strength` and `stress` or, for a table with one value to a "
        "row, with `group` and `value`"
    )


def _collect(rows: Rows, names: Sequence[str], delimiter: str | None) -> Sheet:
    sheet = Sheet([], [], [], delimiter)
    for number, row in rows:
        if row.count("") == len(row):
            continue
        if not sheet.rows and _has_header([(number, row)], names):
            sheet.header = [str(cell) for cell in row]
        elif sheet.header:
            sheet.numbers.append(number)
            sheet.rows.append(row)
        elif len(row) > 1 and all(re.fullmatch(r"[-+.,\d]+[+*]?", str(c)) for c in row):
            raise ValueError(f"row {number}: there are numbers above the header")
    if not sheet.rows:
        raise ValueError("there are no rows under the header")
    return sheet

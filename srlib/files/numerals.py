"""Numbers as people write them: decimal commas, grouped digits, censoring marks."""

import math
import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from ..samples import Array, Flags
from .sheets import Cell, Sheet

# A number in each convention. The other mark, a space or an apostrophe groups digits.
_FORMS = {
    point: re.compile(
        rf"[-+]?(?:(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{group} '][0-9]{{3}})+)"
        rf"(?:[{point}][0-9]*)?|[{point}][0-9]+)(?:[eE][-+]?[0-9]+)?"
    )
    for point, group in (".,", ",.")
}
_OTHER = {".": ",", ",": "."}


def read_numbers(
    sheet: Sheet, columns: Sequence[int], decimal: str | None
) -> list[tuple[Array, Flags]]:
    """Return each column's numbers (NaN where empty), and which end in + or *."""
    cleaned = {column: [_clean(c) for c in sheet.cells(column)] for column in columns}
    point, grouped = (decimal, True) if decimal else _convention(sheet, cleaned)
    form, group, result = _FORMS[point], _OTHER[point], []
    plain = str.maketrans(point, ".", group + " '")
    for column in columns:
        values = np.full(len(sheet.rows), np.nan)
        for index, (cell, marked) in enumerate(cleaned[column]):
            if cell == "" and not marked:
                continue
            if isinstance(cell, str):
                if not form.fullmatch(cell):
                    shown = str(sheet.rows[index][column])[:40]
                    cause = f"{shown!r} is not a number"
                    if _FORMS[group].fullmatch(cell):
                        cause += f" if the decimal mark is {point!r}, as elsewhere"
                    raise sheet.error(index, column, cause)
                if group in cell and not grouped:
                    raise _ambiguous(sheet, index, column)
                if cell.lstrip("-+").isdigit() and abs(float(cell)) >= 2**53:
                    raise sheet.error(
                        index, column, "too many digits to compare exactly"
                    )
                cell = float(cell.translate(plain))
            if not math.isfinite(cell):
                raise sheet.error(index, column, "the number is too large")
            values[index] = cell
        result.append((values, np.array([marked for _, marked in cleaned[column]])))
    return result


def _clean(cell: Cell) -> tuple[Cell, bool]:
    if not isinstance(cell, str):
        return cell, False
    if not cell.isascii():  # Wide digits and odd spaces, but never a superscript.
        cell = "".join(
            c
            if "super" in unicodedata.decomposition(c)
            or unicodedata.category(c) == "No"
            else unicodedata.normalize("NFKC", c)
            for c in cell
        )
        cell = cell.translate(str.maketrans("−’", "-'", "\u200b\ufeff"))
    cell = cell.removeprefix("'")
    if cell.endswith(("+", "*")):
        return cell[:-1].rstrip(), True
    return cell, False


def _convention(
    sheet: Sheet, cleaned: dict[int, list[tuple[Cell, bool]]]
) -> tuple[str, bool]:
    """Return the decimal mark, and whether some number proves that digits are grouped.

    "1,234" alone could mean either, so it takes evidence from another cell.
    """
    point, doubtful, whole = None, None, False
    for column, cells in cleaned.items():
        for index, (cell, _) in enumerate(cells):
            if not isinstance(cell, str) or not cell:
                continue
            if point and _OTHER[point] not in cell:
                continue
            fits = [mark for mark, form in _FORMS.items() if form.fullmatch(cell)]
            if len(fits) == 1:
                point = point or fits[0]
                if fits == [point] and _OTHER[point] in cell:
                    return point, True
            elif fits and ("." in cell or "," in cell):
                doubtful = doubtful or (index, column, "." if "." in cell else ",")
            else:
                whole = True
    if point or not doubtful:
        return point or ".", False
    index, column, mark = doubtful
    usual = {",": ".", ";": ","}.get(sheet.delimiter or "", "" if whole else ".")
    if mark != usual:
        raise _ambiguous(sheet, index, column)
    return mark, False


def _ambiguous(sheet: Sheet, index: int, column: int) -> ValueError:
    return sheet.error(
        index,
        column,
        f"{sheet.rows[index][column]!r} is ambiguous, as the mark could be a decimal "
        "mark or group thousands: set `decimal` to '.' or ','",
    )

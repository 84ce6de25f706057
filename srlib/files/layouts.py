"""The wide and the long layout of a user's table."""

import os
import re
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..samples import Array, Flags, as_choice, as_switch
from .numerals import read_numbers
from .sheets import MOST_ROWS, Sheet, key, read_sheet

Labels: TypeAlias = str | int | Sequence[str | int] | None

_YES, _NO = {"1", "true", "yes", "y", "censored"}, {"0", "false", "no", "n"}
# Leaving out a column with such a name would probably change the answer.
_TELLING = re.compile(
    r"cens|suspen|run ?out|\b(status|state|events?|failed|failure|observed|counts?|"
    r"freq|frequency|qty|quantity)\b"
)
_SUMMARY = re.compile(r"(totals?|sum|mean|average|median|sd|min|max):?", re.IGNORECASE)


def read_samples(
    path: str | os.PathLike[str],
    *,
    strength: str = "strength",
    stress: str = "stress",
    strength_censored: str | None = None,
    stress_censored: str | None = None,
    group: str | None = None,
    value: str | None = None,
    status: str | None = None,
    count: str | None = None,
    censored: Labels = None,
    failed: Labels = None,
    ignore: Labels = None,
    paired: bool = False,
    sheet: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> dict[str, NDArray[Any]]:
    """Read a strength and a stress sample from a CSV, TSV or xlsx file.

    A value that ends in ``+`` or ``*`` is censored. Names and labels match in any
    letter case. Anything ambiguous raises a ValueError that names the row and the
    column. The limits are 250 MB, 2,000,000 rows, and as many units in a sample.

    Parameters
    ----------
    path
        The file, which is only read.
    strength, stress
        The two columns or, in the long layout, the two labels in ``group``.
    strength_censored, stress_censored
        Columns of flags: 1, true or yes for censored. By default, the value column's
        name followed by ``_censored``, if there is one.
    group, value, status
        The columns of the long layout, which has one value to a row.
    count
        A column that says how many units each row stands for.
    censored, failed
        The status or statuses that mean censored, which is never guessed. ``failed``
        is needed only if more than one other status occurs.
    ignore
        Columns and groups to leave out. Without this, a third group or an unused
        column that seems to hold censoring or counts is an error.
    paired
        Require both values in every row of the wide layout.
    sheet, decimal, encoding
        The worksheet, the decimal mark and the text encoding, where the file leaves
        them in doubt.

    Returns
    -------
    A dict with the arrays ``strength`` and ``stress``, and with ``strength_censored``
    or ``stress_censored`` for a sample that has a censored value. It can be passed
    as ``kaplan_meier(**samples)``.

    References
    ----------
    The book's page on file formats gives every rule.

    Examples
    --------
    >>> from importlib.resources import files
    >>> samples = read_samples(files("srlib.book") / "shackles.csv")
    >>> sorted(samples)
    ['strength', 'strength_censored', 'stress']
    """
    names = {"strength": str(strength), "stress": str(stress)}
    flags = {"strength": strength_censored, "stress": stress_censored}
    paired, long = as_switch("paired", paired), group is not None
    if decimal is not None:
        as_choice("decimal", decimal, (".", ","))
    if key(strength) == key(stress):
        raise ValueError(f"`strength` and `stress` are both {strength!r}")
    if long != (value is not None) or (status is not None and not long):
        raise ValueError("the long layout needs both `group` and `value`")
    if long and (paired or any(flags.values())):
        raise ValueError(
            "`paired`, `strength_censored` and `stress_censored` need the wide layout, "
            "with a column for each sample"
        )
    if long and status is None and (censored is not None or failed is not None):
        raise ValueError("`censored` and `failed` need a `status` column")

    required = [group, value, status] if long else [*names.values(), *flags.values()]
    columns = [str(name) for name in (*required, count) if name is not None]
    labels = [*names.values(), *_list(censored), *_list(failed)]
    try:
        table = read_sheet(Path(path), columns, labels, sheet=sheet, encoding=encoding)
        reader = _Reader(table, censored, failed, ignore, decimal)
        if long:
            found = reader.long(names, str(group), str(value), status, count)
        else:
            found = reader.wide(names, flags, count, paired)
    except ValueError as error:
        raise ValueError(f"{Path(path).name}: {error}") from None
    samples: dict[str, NDArray[Any]] = {}
    for role, (values, marks) in found.items():
        samples[role] = values
        if marks.any():
            samples[f"{role}_censored"] = marks
    return samples


class _Reader:
    """Turns a sheet's columns into samples, and accounts for every column."""

    def __init__(
        self,
        sheet: Sheet,
        censored: Labels,
        failed: Labels,
        ignore: Labels,
        decimal: str | None,
    ) -> None:
        self.sheet, self.decimal = sheet, decimal
        self.censored, self.failed, self.ignore = (
            {key(label) for label in _list(labels)}
            for labels in (censored, failed, ignore)
        )
        self.used: set[int] = set()

    def wide(
        self,
        names: dict[str, str],
        flags: dict[str, str | None],
        count: str | None,
        paired: bool,
    ) -> dict[str, tuple[Array, Flags]]:
        columns = [self._use(name) for name in names.values()]
        units = [self.sheet.unit(column) for column in columns]
        spelled_out = all("(" in name or "[" in name for name in names.values())
        if all(units) and units[0] != units[1] and not spelled_out:
            raise ValueError(
                f"the columns seem to be in different units, {units}: convert one or, "
                "if those are not units, give both headings in full"
            )
        flag_columns = []
        for role, name in names.items():
            usual = [flags[role] or f"{name}_censored", f"{role}_censored"]
            present = [n for n in usual if self.sheet.column(n) is not None]
            present = [n for n in present if key(n) not in self.ignore]
            flag_columns.append(self._use(present[0]) if present else None)
        if self.censored and flag_columns == [None, None]:
            raise ValueError(
                "`censored` needs `strength_censored` or `stress_censored`"
            )
        self._check_labels([column for column in flag_columns if column is not None])
        numbers, counts = self._numbers(columns, count)
        filled = [~np.isnan(values) for values, _ in numbers]
        either, found = filled[0] | filled[1], {}
        stacked = not (filled[0] & filled[1]).any()  # One sample below the other.
        for role, column, flag_column, (values, marks), has in zip(
            names, columns, flag_columns, numbers, filled, strict=True
        ):
            due = np.cumsum(has[::-1])[::-1] > 0  # Down to the column's last value.
            if stacked:
                due &= np.cumsum(has) > 0
            self._refuse(either & ~has & (due | paired), column, "a value is missing")
            if flag_column is not None:
                marks = self._flags(flag_column, has, marks, named_for_it=True)
            found[role] = self._sample(role, values, marks, counts, has)
        return found

    def long(
        self,
        names: dict[str, str],
        group: str,
        value: str,
        status: str | None,
        count: str | None,
    ) -> dict[str, tuple[Array, Flags]]:
        group_column, value_column = self._use(group), self._use(value)
        status_column = None if status is None else self._use(status)
        groups = self._keys(group_column)
        for role, name in names.items():
            if key(name) not in groups:
                raise ValueError(
                    f"column {group!r} has no label {name!r}, only "
                    f"{self._labels([group_column])}: choose one with `{role}`"
                )
        wanted = np.isin(groups, [key(name) for name in names.values()])
        other = ~wanted & ~np.isin(groups, list(self.ignore))
        cause = "{!r} is neither group: correct it, or leave it out with `ignore`"
        self._refuse(other, group_column, cause)
        self.sheet.rows = [r for r, w in zip(self.sheet.rows, wanted, strict=True) if w]
        self.sheet.numbers = np.array(self.sheet.numbers)[wanted].tolist()
        [(values, marks)], counts = self._numbers([value_column], count)
        self._refuse(np.isnan(values), value_column, "a value is missing")
        if status_column is not None:
            if not self.censored:
                raise ValueError(
                    f"column {status!r} holds {self._labels([status_column])}: say "
                    "which of them means censored, with `censored`"
                )
            self._check_labels([status_column])
            marks = self._flags(status_column, ~np.isnan(values), marks)
        return {
            role: self._sample(role, values, marks, counts, groups[wanted] == key(name))
            for role, name in names.items()
        }

    def _use(self, name: str) -> int:
        column = self.sheet.column(name)
        if column is None or column in self.used:
            raise ValueError(f"column {name!r} cannot serve for two things")
        self.used.add(column)
        return column

    def _numbers(
        self, columns: list[int], count: str | None
    ) -> tuple[list[tuple[Array, Flags]], Array]:
        count_columns = [] if count is None else [self._use(count)]
        self._check_unused()
        numbers = read_numbers(self.sheet, columns + count_columns, self.decimal)
        if not count_columns:
            return numbers, np.ones(len(self.sheet.rows))
        counts, marked = numbers.pop()
        whole = (counts >= 0) & (counts == np.floor(counts)) & ~marked
        self._refuse(~whole, count_columns[0], "{!r} is not a whole number of units")
        too_many = f"{{!r}} is over the limit of {MOST_ROWS:,} units"
        self._refuse(counts > MOST_ROWS, count_columns[0], too_many)
        return numbers, counts

    def _check_unused(self) -> None:
        header = self.sheet.header
        for column in set(range(max(map(len, self.sheet.rows)))) - self.used:
            name = header[column] if column < len(header) else ""
            cells = [str(cell) for cell in self.sheet.cells(column)]
            if key(name) in self.ignore or not any(cells):
                continue
            if _TELLING.search(key(name)):
                raise ValueError(
                    f"column {name!r} seems to hold censoring or counts, but no option "
                    "names it. Name it with `status`, `count`, `strength_censored` or "
                    "`stress_censored`, or leave it out with `ignore`"
                )
            if not name and column > min(self.used):  # Further left, it is a row label.
                cause = "{!r} has no heading. Has a decimal comma split a number?"
                self._refuse(map(bool, cells), column, cause)
            cause = "{!r} marks a summary, not a unit: remove the row"
            self._refuse((bool(_SUMMARY.fullmatch(c)) for c in cells), column, cause)

    def _check_labels(self, columns: list[int]) -> None:
        """Make sure that a mistyped status cannot turn censored units into failures."""
        if not self.censored:
            return
        seen = {label for column in columns for label in self._keys(column)} - {""}
        if self.censored & self.failed:
            raise ValueError("`censored` and `failed` name the same status")
        if not self.failed and (
            not seen & self.censored or len(seen - self.censored) > 1
        ):
            raise ValueError(
                f"the statuses are {self._labels(columns)}, and `censored` is "
                f"{sorted(self.censored)}: correct that, or name the rest with `failed`"
            )
        self.failed = self.failed or seen - self.censored

    def _flags(
        self, column: int, filled: Flags, marks: Flags, *, named_for_it: bool = False
    ) -> Flags:
        labels = self._keys(column)
        if named_for_it and (labels == "").all():
            return marks
        yes, no = (self.censored, self.failed) if self.censored else (_YES, _NO)
        flags, clear = np.isin(labels, list(yes)), np.isin(labels, [*yes, *no])
        coding = "a status named by `censored` or `failed`"
        if not self.censored:
            coding = (
                "a clear flag: use 1 for censored and 0 for failed, or set `censored`"
            )
        self._refuse(filled & ~clear, column, "{!r} is not " + coding)
        self._refuse(~filled & flags, column, "{!r} has no value beside it")
        self._refuse(marks & ~flags, column, "{!r} contradicts the + or * on the value")
        return flags

    def _sample(
        self, role: str, values: Array, marks: Flags, counts: Array, rows: Flags
    ) -> tuple[Array, Flags]:
        total = counts[rows].sum()
        if total == 0:
            raise ValueError(f"there are no {role} values")
        if total > MOST_ROWS:
            raise ValueError(f"{total:,.0f} {role} values: the limit is {MOST_ROWS:,}")
        repeats = counts[rows].astype(int)
        return values[rows].repeat(repeats), marks[rows].repeat(repeats)

    def _keys(self, column: int) -> NDArray[np.object_]:
        return np.array(list(map(cache(key), self.sheet.cells(column))), dtype=object)

    def _labels(self, columns: list[int]) -> list[str]:
        cells = (str(c)[:40] for column in columns for c in self.sheet.cells(column))
        return list(dict.fromkeys(filter(None, cells)))[:12]

    def _refuse(self, bad: Iterable[Any], column: int, cause: str) -> None:
        rows = np.flatnonzero(bad if isinstance(bad, np.ndarray) else list(bad))
        if rows.size:
            cell = str(self.sheet.cells(column)[rows[0]])[:40]
            raise self.sheet.error(rows[0], column, cause.format(cell))


def _list(labels: Labels) -> list[str]:
    if labels is None:
        return []
    if isinstance(labels, str) or not isinstance(labels, Iterable):
        return [str(labels)]
    return [str(label) for label in labels]

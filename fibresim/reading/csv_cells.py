"""The cells of a table: which are numbers, dates or gaps, and the numbers that they hold."""

import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..errors import InputError
from .csv_units import is_unit, normalise

_MISSING = {"", "-", "--", "---", ".", "na", "n/a", "n.a.", "#n/a", "#nv", "nan", "null", "none", "н/д", "#н/д"}
_PLAIN = str.maketrans(
    dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014\uff0d", "-")
    | dict.fromkeys("\xa0\u2007\u2009\u202f\u3000", " ")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff", "")
    | {"\u2019": "'", "\uff0e": "."}
)
_NUMBER = {
    mark: re.compile(
        rf"[-+]?(?:(?:\d+|[1-9]\d{{0,2}}(?P<group>[{other} '])\d{{3}}(?:(?P=group)\d{{3}})*)"
        rf"(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?"
    )
    for mark, other in (".,", ",.")
}
_DATE = re.compile(
    r"(\d{1,4}([-/.])(\d{1,2}|[^\W\d]{3,9})\2\d{1,4}|\d\d?\.? [^\W\d]{3,9}\.?,? \d{4}|[^\W\d]{3,9}\.? \d\d?,? \d{4})"
    r"(,?[ T].*)?|\d{1,4}:\d\d(:\d\d)?( ?[AaPp][Mm])?"
)
_SUMMARY = re.compile(
    r"(grand |sub)?(total|sum|summe|mean|average|mittelwert|max|min|итого|всего|среднее|разом)\W*$", re.IGNORECASE
)
_UNIT_AFTER = re.compile(r"([-+]?[\d.,]*\d(?:[eE][-+]?\d+)?) ?([^\d\s.,+-]\S{0,15})")
_FURTHER_UNITS = ("°c", "°f", "%rh", "n", "kn", "kip", "kips")

Place = Path | str  # A file, or a sheet of one, as messages name it.


class StoredNumber(str):
    """A number of a workbook, whose decimal mark is a point in every language."""


class Cell(NamedTuple):
    line: int
    text: str

    def __str__(self) -> str:
        return f'line {self.line}: "{shorten(self.text)}"'


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> Cell:
        return Cell(self.line, self.cells[column] if column < len(self.cells) else "")


class Table(NamedTuple):
    """`header` joins each column's name and unit, and is empty where the file has none.

    `cell_units` are the units that were moved from the cells into the header, by the index of their column.
    """

    header: Row
    rows: list[Row]
    delimiter: str
    cell_units: tuple[tuple[int, str], ...] = ()


def shorten(text: str, length: int = 60) -> str:
    return text if len(text) <= length else text[: length - 3] + "..."


def plain(text: str) -> str:
    """With ordinary spaces and minus signs."""
    return text if text.isascii() else text.translate(_PLAIN)


def is_summary(text: str) -> bool:
    return _SUMMARY.match(text) is not None


def is_missing(text: str) -> bool:
    return text.lower() in _MISSING


def is_date(text: str) -> bool:
    return _DATE.fullmatch(text) is not None and _parse(text, ",") is None


def is_figure(text: str) -> bool:
    """A number in either convention, or a date."""
    return len(text) <= 40 and any(pattern.fullmatch(text) for pattern in (*_NUMBER.values(), _DATE))


def figure_and_unit(text: str) -> tuple[str, str]:
    """A spreadsheet saves a cell as it shows it, such as "80.5%". Any other text has no unit."""
    found = _UNIT_AFTER.fullmatch(text)
    is_known = found and (is_unit(found[2]) or normalise(found[2]) in _FURTHER_UNITS)
    return (found[1], found[2]) if found and is_known else (text, "")


def without_unit(text: str, unit: str) -> str:
    figure, own = figure_and_unit(plain(text).strip())
    return figure if own == unit else text


def _parse(text: str, mark: str) -> float | None:
    if isinstance(text, StoredNumber):
        mark = "."
    if not (match := _NUMBER[mark].fullmatch(text)):
        return None
    value = float((text.replace(match["group"], "") if match["group"] else text).replace(mark, "."))
    return value if math.isfinite(value) else None


def parse_numbers(
    path: Place, cells: Sequence[Cell], decimal: str | None, delimiter: str, notes: list[str]
) -> list[float]:
    """The numbers in `cells`, all with one decimal mark."""
    if decimal is None and delimiter == "," and not any("," in cell.text for cell in cells):
        decimal = "."
    parsed = {mark: [_parse(cell.text, mark) for cell in cells] for mark in decimal or ".,"}
    fitting = [mark for mark, values in parsed.items() if None not in values]
    if not fitting:
        closest = min(parsed, key=lambda mark: parsed[mark].count(None))
        raise InputError(
            f'{path}, {cells[parsed[closest].index(None)]} is not a number with the decimal mark "{closest}". '
            "Correct it or leave the cell empty, keep units in the header, or set decimal to the file's mark."
        )
    for cell, first, second in zip(cells, parsed[fitting[0]], parsed[fitting[-1]], strict=True):
        if first != second:
            raise InputError(f'{path}, {cell} is {first:g} with decimal="." and {second:g} with decimal=",". Set one.')
    other = "," if fitting[0] == "." else "."
    if decimal is None and (
        grouped := next(
            (cell for cell in cells if other in cell.text and not isinstance(cell.text, StoredNumber)), None
        )
    ):
        notes.append(f'{path}, {grouped} was read with "{other}" as a thousands separator.')
    return [value for value in parsed[fitting[0]] if value is not None]

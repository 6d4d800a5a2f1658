"""Any table of readings, from CSV or a workbook, as named columns with units.

table = read_columns("beam.xlsx", sheet="History", casting_date="2025-03-03")
ages, means = table.times()                      # days; "age", "duration" or None
deflection = table.numbers("Deflection", LENGTH)  # mm, with NaN where a reading is missing
table.names, table.texts("Specimen"), table.unit_of(2), table.lines, table.notes
"""

import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress, islice, zip_longest
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from .column_choice import Choice, rows_of_specimen
from .csv_cells import (
    Cell,
    Place,
    Row,
    StoredNumber,
    Table,
    is_date,
    is_figure,
    is_missing,
    is_summary,
    parse_numbers,
    plain,
    shorten,
    without_unit,
)
from .csv_table import MAX_LINE_LENGTH, check_widths, split_rows, split_table, table_of, with_unit_row
from .csv_units import is_unit, names_date, names_time, normalise, time_meaning, time_scale, value_unit
from .dates import CastingDate, ages_at, is_clock
from .sources import open_source
from .time_column import days_per_unit
from .units import Kind, quantity

MAX_BYTES = 100_000_000
MAX_ROWS = 1_100_000
MAX_CELLS = 12_000_000
_HEAD_LINES = 1000
_UNIT = re.compile(r"(.*?)\s*(?:\[([^]]*)\]|\(([^()]*)\)|,\s*(\S+))")
_WIDE_BRACKETS = str.maketrans("\uff08\uff09\uff3b\uff3d", "()[]")
_OF_SPECIMENS = re.compile(r"[(\[]?(kn|kips?|[mg]pa|[pk]si)\b.{0,4}", re.IGNORECASE)  # units that no gauge has
_DIMENSIONS = {"": "none", "mm": "length", "1/mm": "1/length", "1/MPa": "1/stress"}

Numbers = NDArray[np.float64]


def name_and_unit(header: str) -> tuple[str, str | None]:
    """The unit stands in brackets, or after a comma."""
    found = _UNIT.fullmatch(header.translate(_WIDE_BRACKETS))
    return (found[1], (found[2] or found[3] or found[4] or "").strip() or None) if found else (header, None)


@dataclass(frozen=True)
class Columns:
    """A column is chosen by its header, with or without the unit, or by its number from 1.

    Cells are converted only when asked for, so a column of remarks does no harm. `lines` has each row's line in the
    file, and `notes` gathers what was assumed, for the user's warnings.
    """

    place: Place
    header: Row
    lines: Sequence[int]
    cells: list[list[str]]
    notes: list[str]
    delimiter: str
    decimal: str | None
    casting_date: CastingDate | None
    date_order: str | None

    @property
    def headers(self) -> list[str]:
        return [self.header.cell(index).text for index in range(len(self.cells))]

    @property
    def names(self) -> list[str]:
        """The headers without their units."""
        return [name_and_unit(header)[0] for header in self.headers]

    @property
    def listing(self) -> str:
        return shorten(", ".join(f'{n} "{h}"' if h else f"{n}" for n, h in enumerate(self.headers, 1)), 400)

    def index(self, column: Choice) -> int:
        """The position of a column, from 0."""
        numbers = [str(number) for number in range(1, len(self.cells) + 1)]
        for labels in (self.headers, self.names, numbers) if isinstance(column, str) else (numbers,):
            found = [i for i, label in enumerate(labels) if normalise(label) == normalise(str(column))]
            if len(found) == 1:
                return found[0]
        raise InputError(f'{self.place}: "{shorten(str(column))}" is not one column. Choose from {self.listing}.')

    def unit_of(self, column: Choice) -> str | None:
        """The unit as the header writes it: in brackets, or after a comma."""
        return name_and_unit(self.headers[self.index(column)])[1]

    def texts(self, column: Choice) -> list[str]:
        return [text.strip() for text in self.cells[self.index(column)]]

    def numbers(self, column: Choice, kind: Kind | None = None, unit: str | None = None) -> Numbers:
        """As written, or with a `kind` in its bare unit. `unit` overrules the header. A missing reading is NaN."""
        texts = self.cells[self.index(column)]
        lines = dict(zip(texts[::-1], self.lines[::-1], strict=True))  # A logger repeats few values many times.
        tidy = {text: text if isinstance(text, StoredNumber) else plain(text).strip() for text in lines}
        filled = sorted((text for text in lines if not is_missing(tidy[text])), key=lines.__getitem__)
        found = [Cell(lines[text], tidy[text]) for text in filled]
        parsed = parse_numbers(self.place, found, self.decimal, self.delimiter, self.notes)
        values = dict.fromkeys(lines, np.nan) | dict(zip(filled, parsed, strict=True))
        scale = 1.0 if kind is None else self._scale(column, kind, unit)
        return scale * np.fromiter(map(values.__getitem__, texts), float, len(texts))

    def _scale(self, column: Choice, kind: Kind, unit: str | None) -> float:
        header = self.header.cell(self.index(column))
        try:
            known = value_unit(header.text if unit is None else f"[{unit}]")
        except ValueError:
            known = None
        if known and known.dimension == _DIMENSIONS.get(kind.unit):
            return known.scale
        written = unit or self.unit_of(column) or re.split(r"[ _]", header.text)[-1]
        try:
            if written and not written[0].isdigit() or written.startswith("1/"):
                return quantity(f"1 {written}", kind)
        except ValueError:
            pass
        given = f", {header}" if unit is None else f': unit "{shorten(unit)}"'
        raise InputError(
            f"{self.place}{given} has no clear unit of {kind.name}. "
            f"Put one in the header, as in ({kind.example.partition(' ')[2]}), or set the unit."
        )

    def _first(self, index: int) -> str:
        return next((text for cell in self.cells[index] if not is_missing(text := plain(cell).strip())), "")

    def _holds_serial_dates(self, index: int) -> bool:
        """A spreadsheet stores a date as the days since 1900. No readings begin at such an age."""
        if not re.fullmatch(r"[2-6]\d{4}([.,]\d+)?", self._first(index)):
            return False
        try:
            return time_scale(self.headers[index]) is None
        except ValueError:
            return False

    def time_columns(self) -> list[int]:
        """The numbers, from 1, of all columns that hold times, dates or clock times."""
        return [
            index + 1
            for index, header in enumerate(self.headers)
            if names_time(header) or names_date(header) or is_date(self._first(index))
        ]

    def times(self, column: Choice | None = None, unit: str | None = None) -> tuple[Numbers, str | None]:
        """Days in the file's order, and "age" or "duration" if the file says which. Dates become ages."""
        timed = [number - 1 for number in self.time_columns()]
        clocks = [i for i in timed if is_clock(self._first(i))]
        dated = [i for i in timed if i not in clocks and (is_date(self._first(i)) or names_date(self.headers[i]))]
        counted = [i for i in timed if i not in clocks + dated]
        found = (dated if self.casting_date else counted) or counted or dated
        if column is None and len(found) != 1:
            raise InputError(
                f"{self.place}: it is unclear which column holds the times. Set time_column to one of {self.listing}."
            )
        index = found[0] if column is None else self.index(column)
        if index in dated or (unit is None and self._holds_serial_dates(index)):
            texts = self.cells[index]
            if len(clocks) == 1 and ":" not in self._first(index):
                texts = [f"{day} {clock.strip()}" for day, clock in zip(texts, self.cells[clocks[0]], strict=True)]
            return ages_at(self.place, self.lines, texts, self.casting_date, self.date_order, self.notes), "age"
        header = self.header.cell(index)
        days = self.numbers(index + 1) * days_per_unit(self.place, header, unit, self.notes)
        if (gaps := np.flatnonzero(np.isnan(days))).size:
            raise InputError(f"{self.place}, line {self.lines[gaps[0]]} has no time. Give its time or delete the line.")
        return days, time_meaning(header.text)


def read_columns(
    path: Path | str,
    *,
    sheet: Choice | None = None,
    specimen: Choice | None = None,
    specimen_column: Choice | None = None,
    casting_date: CastingDate | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    labelled: bool = False,
) -> Columns:
    """Read a CSV file of up to 100 MB and 1,100,000 lines, or a sheet of a workbook of up to 5 MB.

    Titles, blank rows and a summary below the readings are skipped. In a `labelled` table, such as one of specimens,
    rows need hold no numbers: the header is the first row that is about as full as any.
    """
    if decimal not in (None, ".", ","):
        raise InputError(f'{path}: decimal is "{decimal}". Choose "." or ",".')
    notes: list[str] = []
    place, content = open_source(Path(path), MAX_BYTES, sheet, encoding, notes)
    rest: list[str] = []
    if not isinstance(content, str):
        table = _labelled(place, content, "") if labelled else table_of(place, content)
    else:
        if content.count("\n") > MAX_ROWS:
            raise InputError(f"{place} has more than the limit of {MAX_ROWS:,} lines. Keep fewer readings.")
        if labelled:
            table = _labelled(place, *split_rows(place, content, labelled=True)[:2])
        else:
            all_lines = content.split("\n")
            table, rest = split_table(place, "\n".join(all_lines[:_HEAD_LINES])), all_lines[_HEAD_LINES:]
    width = max(len(row.cells) for row in [table.header, *table.rows])
    if width * (len(table.rows) + len(rest)) > MAX_CELLS:
        raise InputError(f"{place} has more than the limit of {MAX_CELLS:,} cells. Keep fewer rows or columns.")
    lines = [row.line for row in table.rows]
    columns = [[row.cell(index).text for row in table.rows] for index in range(width)]
    _append_rest(place, table.delimiter, rest, lines, columns)
    for index, unit in table.cell_units if rest else ():
        bare = {text: without_unit(text, unit) for text in set(columns[index])}
        columns[index] = [bare[text] for text in columns[index]]
    if not labelled:
        _drop_footer(place, lines, columns, notes)
    if not lines:
        raise InputError(f"{place} has no rows below its header. Add them.")
    if specimen is not None or specimen_column is not None:
        rows = [Row(line, texts) for line, *texts in zip(lines, *columns, strict=True)]
        own = rows_of_specimen(place, table._replace(rows=rows), specimen, specimen_column).rows
        lines, columns = [row.line for row in own], [[row.cells[index] for row in own] for index in range(width)]
    return Columns(place, table.header, lines, columns, notes, table.delimiter, decimal, casting_date, date_order)


def _is_unit(text: str) -> bool:
    return text != "-" and (is_unit(text) or _OF_SPECIMENS.fullmatch(text) is not None)


def _labelled(place: Place, rows: list[Row], delimiter: str) -> Table:
    rows = [row for row in rows if not row.cells[0].startswith("# ")]
    counts = [sum(map(bool, row.cells)) for row in rows]
    if not rows:
        raise InputError(f"{place} is empty. Give a header, and rows below it.")
    enough = 0.75 * max(counts)
    header, *below = rows[next(i for i, count in enumerate(counts) if count >= enough) :]
    if below and not any(map(is_figure, below[0].cells)) and any(map(_is_unit, below[0].cells)):
        units = [unit.strip("()") for unit in below.pop(0).cells]
        header = Row(header.line, with_unit_row(header.cells, units))
    table = Table(Row(header.line, [" ".join(cell.split()) for cell in header.cells]), below, delimiter)
    check_widths(place, table)
    return table


def _append_rest(place: Place, delimiter: str, rest: list[str], lines: list[int], columns: list[list[str]]) -> None:
    """The bulk of a long file, whose layout is known from its head, one row to a line."""
    if max(map(len, rest), default=0) > MAX_LINE_LENGTH:
        raise InputError(f"{place} has a line over {MAX_LINE_LENGTH:,} characters long. Put one reading on each.")
    blank = f' \t"{delimiter}'
    kept = [bool(line.strip(blank)) and not line.startswith(("#", "//")) for line in rest]
    count = len(lines)
    lines.extend(compress(range(_HEAD_LINES + 1, _HEAD_LINES + 1 + len(rest)), kept))
    filled = compress(rest, kept)
    rows = map(str.split, filled) if delimiter == " " else csv.reader(filled, delimiter=delimiter or ",")
    try:
        while block := list(islice(rows, 500)):
            found = list(zip_longest(*block, fillvalue=""))
            if any(map(any, found[len(columns) :])):
                wide = next(i for i, row in enumerate(block) if any(row[len(columns) :]))
                raise InputError(f"{place}, line {lines[count + wide]} has more cells than the header. Remove them.")
            for index, column in enumerate(columns):
                column.extend(found[index] if index < len(found) else [""] * len(block))
            count += len(block)
    except csv.Error:
        count = -1
    if count != len(lines):
        raise InputError(f"{place} has a quotation mark that is not closed on its line. Remove it.")


def _drop_footer(place: Place, lines: list[int], columns: list[list[str]], notes: list[str]) -> None:
    footer: list[int] = []
    while lines:
        last = [plain(column[-1]).strip() for column in columns]
        if any(map(is_figure, last)) and not any(map(is_summary, last)):
            break
        footer.insert(0, lines.pop())
        for column in columns:
            column.pop()
    if footer:
        notes.append(f"{place}: skipped as a summary or a remark: line {shorten(', '.join(map(str, footer)))}.")

"""Finding the delimiter, the header and the readings in a table that a laboratory or a spreadsheet saved."""

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import islice, zip_longest

from ..errors import InputError
from .csv_cells import Cell, Place, Row, Table, figure_and_unit, is_figure, is_missing, plain, without_unit
from .csv_units import is_unit, names_time, normalise

MAX_LINES = 100_000
MAX_LINE_LENGTH = 10_000
_SAMPLE_ROWS = 300
# The comma stands last, because it splits the decimal commas of every other kind of file.
_DELIMITERS = ("\t", ";", "|", " ", ",")


def split_table(path: Place, text: str) -> Table:
    """Find the delimiter, the header and the rows below it. Titles, comments and blank rows are left out."""
    return table_of(path, *split_rows(path, text))


def split_rows(path: Place, text: str, *, labelled: bool = False) -> tuple[list[Row], str, list[str]]:
    """The filled rows, their delimiter, and all lines. The rows of a `labelled` table need hold no numbers."""
    if text.count("\n") > MAX_LINES:
        raise InputError(f"{path} has more than the limit of {MAX_LINES:,} lines. Keep fewer readings.")
    lines = plain(text).split("\n")
    if long := next((n for n, line in enumerate(lines, 1) if len(line) > MAX_LINE_LENGTH), None):
        raise InputError(f"{path}, line {long} is over {MAX_LINE_LENGTH:,} characters long. Put one reading on a line.")
    stated = re.fullmatch(r'"?sep=([^"\w])"?[,; \t]*', lines[0], re.IGNORECASE)
    delimiter = stated[1] if stated else _commonest_delimiter(lines) if labelled else _find_delimiter(lines)
    try:
        rows = [row for row in _rows(["", *lines[1:]] if stated else lines, delimiter) if row.cells]
    except csv.Error:
        raise InputError(f"{path} has a quotation mark that is never closed. Remove it.") from None
    for row in rows:
        if any(re.search(r"\n\s*[-+]?\d.*[\t;, ]\s*[-+]?\d", cell) for cell in row.cells):
            raise InputError(f"{path}, line {row.line}: a quoted cell runs on over readings. Close its quotation mark.")
    return rows, delimiter, lines


def table_of(path: Place, rows: list[Row], delimiter: str = "", lines: Sequence[str] = ()) -> Table:
    """The header and the readings among `rows`. Those of a workbook have no delimiter and no lines."""
    start = _first_data_row(path, _without_units(rows))
    header = _header(path, rows[:start], delimiter, lines)
    data = [row for row in rows[start:] if not row.cells[0].startswith(("# ", "//")) and row.cells != ["#"]]
    table = Table(header, data, delimiter)
    check_widths(path, table)
    return _units_moved_up(table)


def has_readings(rows: list[Row]) -> bool:
    return sum(map(_is_data, _without_units(rows))) >= 2


def _rows(lines: list[str], delimiter: str) -> Iterator[Row]:
    if delimiter == " ":
        yield from (Row(n, line.split()) for n, line in enumerate(lines, 1))
        return
    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    line = 1
    for record in reader:
        cells = [cell.strip() for cell in record]
        while cells and not cells[-1]:
            cells.pop()
        yield Row(line, cells)
        line = reader.line_num + 1


def _find_delimiter(lines: list[str]) -> str:
    sample = list(islice(filter(str.strip, lines), _SAMPLE_ROWS))
    counts = dict.fromkeys(_DELIMITERS, 0)
    for delimiter in _DELIMITERS:
        for line in sample:
            cells = next(_rows([line], delimiter)).cells
            figures = sum(is_figure(figure_and_unit(cell)[0]) and not cell.endswith(",") for cell in cells)
            counts[delimiter] += figures >= 2 and (
                delimiter != " " or figures + sum(map(is_missing, cells)) == len(cells)
            )
    return next(
        delimiter for delimiter, count in counts.items() if 2 * count > max(counts.values()) or delimiter == ","
    )


def _commonest_delimiter(lines: list[str]) -> str:
    sample = list(islice(filter(str.strip, lines), _SAMPLE_ROWS))
    counts = {mark: sum(len(next(_rows([line], mark)).cells) > 1 for line in sample) for mark in "\t;|,"}
    return next((mark for mark, count in counts.items() if count > 0.75 * max(counts.values())), ",")


def _is_data(row: Row) -> bool:
    filled = [cell for cell in row.cells if not is_missing(cell)]
    if not filled or filled[0].startswith("#") or (not is_figure(filled[0]) and names_time(filled[0])):
        return False
    return sum(map(is_figure, filled)) >= 2


def _without_units(rows: list[Row]) -> list[Row]:
    """To tell readings from titles. A title may hold sizes too, so units are overlooked only where they must be."""
    if any(map(_is_data, rows[:_SAMPLE_ROWS])):
        return rows
    return [Row(row.line, [figure_and_unit(cell)[0] for cell in row.cells]) for row in rows]


def _first_data_row(path: Place, rows: list[Row]) -> int:
    data = [i for i, row in enumerate(rows[:_SAMPLE_ROWS]) if _is_data(row)]
    if not data:
        near = next((Cell(r.line, " ".join(r.cells)) for r in rows if r.cells[0][:1].isdigit()), None)
        raise InputError(
            f"{path} has no row with a time and a value among its first {_SAMPLE_ROWS}{f' ({near})' if near else ''}. "
            "Put bare numbers in two columns, separated by commas, semicolons or tabs, and their units in the header."
        )
    start = data[0]
    # Notes above a header, such as "fck; 30; RH; 50", hold two numbers but begin with a word.
    for i, row in enumerate(rows[: data[-1]]):
        if i in data and is_figure(next(filter(None, row.cells))):
            break
        if i > start and _is_header(row):
            start = next(j for j in data if j > i)
    # A first reading with a missing or mistyped cell must not pass for a header.
    columns = [i for i, cell in enumerate(rows[start].cells) if is_figure(cell)]
    while start and _is_damaged_data(rows[start - 1], columns, rows[: start - 1]):
        start -= 1
    return start


def _is_damaged_data(row: Row, columns: list[int], above: list[Row]) -> bool:
    texts = [row.cell(column).text for column in columns]
    if any(map(names_time, row.cells)) and not is_figure(texts[0]):
        return False
    # Above the header, a row that starts with a word is a note; below it, it is a reading such as "n/a; 29.5".
    headed = any(_is_header(row) or (len(row.cells) > 1 and all(map(_has_unit, row.cells))) for row in above)
    is_note = not headed and (texts[0][:1].isalpha() or texts[0].startswith("#"))
    has_number = any(is_figure(text) and not is_unit(text) for text in (row.cells if headed else texts))
    return is_figure(texts[0]) or (has_number and not is_note)


def _header(path: Place, rows: list[Row], delimiter: str, lines: Sequence[str]) -> Row:
    rows = [row for row in rows if not re.fullmatch(r"[-=_+|:# ]{3,}", "".join(row.cells))]
    if delimiter == " ":
        rows = [Row(row.line, _split_aligned(lines[row.line - 1])) for row in rows]
    # A lone cell between the header and the readings is a remark, unless it gives a unit.
    rows = [row for row in rows if sum(map(bool, row.cells)) > 1 or (len(row.cells) > 1 and _has_unit(row.cells[-1]))]
    if not rows:
        return Row(0, [])
    last = rows[-1]
    is_unit_row = all(is_missing(cell) or is_unit(cell) or cell[0] in "([" for cell in last.cells)
    if is_unit_row and len(rows) > 1 and not is_figure(rows[-2].cells[-1]):
        last = Row(rows[-2].line, with_unit_row(rows[-2].cells, last.cells))
    elif not _is_header(last):
        for row in filter(_is_header, rows):
            if len(row.cells) == len(last.cells) and any(names_time(cell) and _has_unit(cell) for cell in row.cells):
                raise InputError(
                    f"{path}, line {last.line} stands between the header of line {row.line} and the readings. "
                    "Delete one of the two, or join them."
                )
    return Row(last.line, [" ".join(cell.lstrip("#").split()) for cell in last.cells])


def with_unit_row(names: list[str], units: list[str]) -> list[str]:
    """A header, joined with the row of units below it. A dash there leaves a unit in the header as it is."""
    pairs = ((name, unit.strip("[]")) for name, unit in zip_longest(names, units, fillvalue=""))
    return [f"{name} [{unit}]" if unit and not (unit == "-" and _has_unit(name)) else name for name, unit in pairs]


def _is_header(row: Row) -> bool:
    return len(row.cells) > 1 and any(map(names_time, row.cells)) and not any(map(is_figure, row.cells))


def _has_unit(text: str) -> bool:
    return any(map(is_unit, text.split()[-1:])) or text.endswith((")", "]"))


def _split_aligned(line: str) -> list[str]:
    line = line.strip().lstrip("# ")
    return re.split(r"\s{2,}" if "  " in line else r"(?<=[])])\s|\s(?![(\[])", line)


def _units_moved_up(table: Table) -> Table:
    """Where the cells of a column all have one unit, it goes into the header. Mixed units stay, and are refused."""
    sample, names, moved = table.rows[:_SAMPLE_ROWS], list(table.header.cells), []
    for index in range(max((len(row.cells) for row in sample), default=0)):
        split = [figure_and_unit(row.cell(index).text) for row in sample]
        units = {unit for figure, unit in split if is_figure(figure)}
        if len(units - {""}) != 1:
            continue
        names += [""] * (index + 1 - len(names))
        unit = max(units)
        if not re.search(rf"(?<![^\W_])(?<!/){re.escape(normalise(unit))}(?![\w/])", normalise(names[index])):
            if "" in units:
                continue
            names[index] = f"{names[index]} [{unit}]".strip()
        moved.append((index, unit))
    if not moved:
        return table
    unit_of = dict(moved)
    rows = [
        Row(row.line, [without_unit(text, unit_of[i]) if i in unit_of else text for i, text in enumerate(row.cells)])
        for row in table.rows
    ]
    return Table(Row(table.header.line, names), rows, table.delimiter, tuple(moved))


def check_widths(path: Place, table: Table) -> None:
    header = table.header.cells
    for row in table.rows:
        if table.delimiter == " " and _is_data(row) and len(row.cells) != len(header or table.rows[0].cells):
            raise InputError(
                f"{path}, line {row.line} has {len(row.cells)} cells separated by spaces, unlike the first row. "
                "Separate the columns by semicolons or tabs."
            )
        if table.delimiter == "," and header and len(row.cells) > len(header) and _is_data(row):
            raise InputError(
                f"{path}, line {row.line} has {len(row.cells)} cells, but the header has {len(header)}. "
                "If commas are also decimal marks, separate the columns by semicolons; otherwise name every column."
            )

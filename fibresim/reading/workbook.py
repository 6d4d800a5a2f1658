"""The cells of an Excel workbook, as text. No formula is evaluated: each has the value that was saved with it."""

import datetime
import io
import warnings
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from ..errors import InputError
from .csv_cells import Row, StoredNumber, is_figure, plain, shorten
from .csv_table import MAX_LINES, has_readings

MAX_BYTES = 5_000_000
MAX_UNPACKED_BYTES = 40_000_000
MAX_CELLS = 1_000_000
_MAX_PARTS = 2000
_PREVIEW_ROWS = 300


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def read_sheet(
    path: Path, data: bytes, sheet: str | int | None, is_wanted: Callable[[str], bool] | None = None
) -> tuple[str, list[Row]]:
    """The name and the filled rows of `sheet`: by default the only one with readings, or whose name `is_wanted`."""
    import openpyxl

    try:
        _check_size(path, data)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About styles and extensions, which hold no readings.
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=saved, keep_links=False)
                for saved in (True, False)
            )
            name = _choose(path, values.worksheets, sheet, is_wanted)
            place = f'{path}, sheet "{name}"'
            cells = dict(_filled_rows(place, values[name]))
            _check_formulas(place, cells, formulas[name])
            return name, _as_text(cells)
    except InputError:
        raise
    except Exception:  # zipfile, the XML parser and openpyxl raise many unrelated types.
        raise InputError(
            f"{path} is a zip archive, but no Excel workbook that can be read. Save it again as .xlsx or as CSV."
        ) from None


def _check_size(path: Path, data: bytes) -> None:
    if len(data) > MAX_BYTES:
        raise InputError(f"{path} is larger than the limit of {MAX_BYTES:,} bytes for a workbook. Save it as CSV.")
    # zipfile never unpacks more than the size that a part declares.
    parts = zipfile.ZipFile(io.BytesIO(data)).infolist()
    besides = sum(p.file_size for p in parts if "worksheets/" not in p.filename and "media/" not in p.filename)
    total = sum(part.file_size for part in parts)
    for size, limit, what in (
        (total, MAX_UNPACKED_BYTES, "bytes"),
        (besides, MAX_BYTES, "bytes of text and styles"),
        (len(parts), _MAX_PARTS, "parts"),
    ):
        if size > limit:
            raise InputError(
                f"{path} unpacks to {size:,} {what}, over the limit of {limit:,}. "
                "Copy the readings into a new workbook, or save their sheet as CSV."
            )


def _choose(path: Path, sheets: list[Any], choice: str | int | None, is_wanted: Callable[[str], bool] | None) -> str:
    names = [sheet.title for sheet in sheets]
    listing = shorten(", ".join(f'{number} "{name}"' for number, name in enumerate(names, 1)), 400)
    if choice is not None:
        wanted = str(choice).strip().casefold()
        by_name = [name for name in names if name.strip().casefold() == wanted]
        by_number = [name for number, name in enumerate(names, 1) if str(number) == wanted]
        if not (found := by_name or by_number):
            raise InputError(f'{path} has no sheet "{shorten(str(choice))}". Choose from {listing}.')
        return str(found[0])
    shown = [sheet for sheet in sheets if sheet.sheet_state == "visible"]
    if len(shown) > 1:
        shown = [s for s in shown if has_readings(_as_text(dict(_filled_rows(str(path), s, _PREVIEW_ROWS))))]
    if len(shown) > 1 and is_wanted:
        shown = [sheet for sheet in shown if is_wanted(sheet.title)]
    if len(shown) != 1:
        raise InputError(f"{path}: it is unclear which sheet holds the readings. Set sheet to one of {listing}.")
    return str(shown[0].title)


def _filled_rows(place: str, sheet: Any, last: int | None = None) -> Iterator[tuple[int, tuple[Any, ...]]]:
    sheet.reset_dimensions()  # Some programs state them wrongly.
    count = 0
    for line, row in enumerate(sheet.iter_rows(max_row=last), 1):
        count += len(row) or 1
        is_filled = row and any(cell.value is not None or cell.data_type == "str" for cell in row)
        if count > 2 * MAX_CELLS or (is_filled and (line > MAX_LINES or count > MAX_CELLS)):
            raise InputError(
                f"{place} has more than the limit of {MAX_LINES:,} rows or {MAX_CELLS:,} cells. Keep fewer readings."
            )
        if is_filled:
            yield line, row


def _check_formulas(place: str, saved: dict[int, tuple[Any, ...]], sheet: Any) -> None:
    remedy = "Formulas are not evaluated: recalculate and save the workbook in Excel or LibreOffice."
    results = []
    for line, row in _filled_rows(place, sheet):
        for column, cell in enumerate(row):
            if cell.data_type == "f":
                result = saved[line][column] if line in saved else None
                # A formula that gives empty text has no value either, but says that it is text.
                if result is None or (result.value is None and result.data_type != "str"):
                    raise InputError(f"{place}: the formula in {cell.coordinate} has no saved value. {remedy}")
                results.append(result.value)
    # Programs that cannot calculate save zero in place of each result.
    if len(results) > 2 and all(result == 0 for result in results):
        raise InputError(f"{place}: every formula has the saved value 0. {remedy}")


def _is_percentage(cell: Any) -> bool:
    """Shown as 50 %, and stored as 0.5."""
    if cell.data_type != "n" or cell.value is None:
        return False
    return "%" in "".join(cell.number_format.replace("\\%", "").split('"')[::2])


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    if isinstance(value, datetime.time):
        return value.isoformat("seconds")
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, int | float) and not isinstance(value, bool):
        return StoredNumber(f"{value * (100 if _is_percentage(cell) else 1):.15g}")
    return "" if value is None else plain(str(value)).strip()


def _as_text(cells: dict[int, tuple[Any, ...]]) -> list[Row]:
    rows: list[Row] = []
    in_percent: set[int] = set()
    for line, stored in cells.items():
        texts = [_text(cell) for cell in stored]
        # A percentage is read as it is shown, so the heading above it must say so.
        for column in {i for i, cell in enumerate(stored) if _is_percentage(cell)} - in_percent:
            in_percent.add(column)
            above = next((r for r in rows[::-1] if (text := r.cell(column).text) and not is_figure(text)), None)
            if above and "%" not in above.cells[column]:
                above.cells[column] = above.cells[column].replace("(-)", "").replace("[-]", "") + " [%]"
        while texts and not texts[-1]:
            texts.pop()
        if texts:
            rows.append(Row(line, texts))
    return rows

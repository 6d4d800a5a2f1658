"""Measured curves from CSV files and workbooks, as laboratories keep them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ..errors import InputError
from .column_choice import Choice, Choices, choose_columns, companion_columns, is_named_for, rows_of_specimen, subjects
from .csv_cells import Place, Table
from .csv_table import split_table, table_of
from .curves import QUANTITIES, Conventions, Readings, curve_of, sign_of
from .dates import CastingDate
from .sources import open_source
from .specimens import less_companions, mean_of, per_stress

MAX_BYTES = 5_000_000
_MOST_NOTES = 16


@dataclass(frozen=True)
class _Source:
    """A table, how it is written, and the notes for the user."""

    place: Place
    table: Table
    conventions: Conventions
    notes: list[str]

    def columns(
        self, quantity: str, time: Choice | None, values: Choices | None, besides: Sequence[int] = ()
    ) -> tuple[int, list[int]]:
        by_date = self.conventions.casting_date is not None
        return choose_columns(self.place, self.table, quantity, time, values, self.notes, by_date, besides)

    def mean(self, quantity: str, time: int, columns: list[int]) -> Readings:
        curves = {
            f'{column + 1} "{self.table.header.cell(column).text}"'.removesuffix(' ""'): curve_of(
                self.place, self.table, quantity, time, column, self.conventions, self.notes
            )
            for column in columns
        }
        return mean_of(self.place, curves, self.notes)


def _open(path: Path, sheet: Choice | None, quantity: str, conventions: Conventions, notes: list[str]) -> _Source:
    place, content = open_source(
        path, MAX_BYTES, sheet, conventions.encoding, notes, lambda name: is_named_for(name, quantity)
    )
    table = split_table(place, content) if isinstance(content, str) else table_of(place, content)
    return _Source(place, table, conventions, notes)


def read_readings(
    path: Path | str,
    quantity: str,
    *,
    sheet: Choice | None = None,
    specimen: Choice | None = None,
    specimen_column: Choice | None = None,
    time_column: Choice | None = None,
    value_column: Choices | None = None,
    time_unit: str | None = None,
    unit: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    casting_date: CastingDate | None = None,
    date_order: str | None = None,
    stress: float | None = None,
    loading_age: float | None = None,
    companion_file: Path | str | None = None,
    companion_sheet: Choice | None = None,
    companion_column: Choices | None = None,
) -> Readings:
    """Read "creep", "shrinkage", "strain", "deflection" or "curvature" against time.

    Creep is returned positive and shrinkage negative, whichever sign the file uses. A column is chosen by its header
    or by its number, counted from 1, and several give their mean. `time_unit` and `unit` overrule the header;
    `decimal` is "." or ",". With a `stress` in MPa, the readings are the raw strains of a creep test.
    What the file leaves ambiguous raises an InputError that names the option to set.
    A file may have up to 5 MB and 100,000 lines.
    """
    path = Path(path)
    if quantity not in QUANTITIES:
        raise InputError(f'{path}: the quantity is "{quantity}". Choose one of {", ".join(QUANTITIES)}.')
    if decimal not in (None, ".", ","):
        raise InputError(f'{path}: decimal is "{decimal}". Choose "." or ",".')
    notes: list[str] = []
    conventions = Conventions(time_unit, unit, decimal, encoding, casting_date, date_order, stress is not None)
    source = _open(path, sheet, quantity, conventions, notes)
    source = replace(source, table=rows_of_specimen(source.place, source.table, specimen, specimen_column))
    is_apart = companion_file is not None or companion_sheet is not None
    if stress is None:
        if is_apart or companion_column is not None:
            raise InputError(f"{path}: companions are taken off raw strains only. Set stress, or leave them out.")
        readings = source.mean(quantity, *source.columns(quantity, time_column, value_column))
    else:
        apart = None
        if is_apart:
            # Another file has its own header and its own way of writing.
            own = (
                conventions if companion_file is None else Conventions(None, None, None, None, casting_date, date_order)
            )
            apart = _open(Path(companion_file or path), companion_sheet, "shrinkage", own, notes)
        readings = _raw_creep(source, apart, time_column, value_column, companion_column, stress, loading_age)
    return replace(readings, notes=tuple(dict.fromkeys(notes))[-_MOST_NOTES:])


def _raw_creep(
    source: _Source,
    apart: _Source | None,
    time_column: Choice | None,
    value_column: Choices | None,
    companion_column: Choices | None,
    stress: float,
    loading_age: float | None,
) -> Readings:
    """The companions are in a table `apart`, or else in columns beside the loaded specimens."""
    place, notes = source.place, source.notes
    apart = None if apart and apart.place == place else apart
    beside = companion_columns(place, source.table, None if apart else companion_column)
    time, columns = source.columns("creep", time_column, value_column, beside)
    if set(columns) & set(beside) and companion_column is not None and not apart:
        raise InputError(f"{place}: value_column and companion_column share a column. Change one.")
    beside = [column for column in beside if column not in columns]
    header = " ".join(source.table.header.cell(column).text for column in columns).lower()
    # A "creep strain" may have lost its shrinkage and its elastic part already.
    is_total = "total" in header or not ("creep" in subjects(header) or re.search(r"\bnet\b|correct", header))

    written = source.mean("strain", time, columns)
    shortening = sign_of(place, "creep", list(written.values), notes)
    loaded = _scaled(written, shortening)
    if loaded.time_means == "age" and loaded.times[0] < (loading_age or 0) and not loaded.values[0]:
        loaded = replace(loaded, times=loaded.times[1:], values=loaded.values[1:])  # The zero before loading.
    if apart:
        companions = _scaled(apart.mean("shrinkage", *apart.columns("shrinkage", None, companion_column)), -1)
        if not loaded.time_means == companions.time_means == "age" and loaded.times != companions.times:
            raise InputError(
                f"{apart.place}: the companions' times may not count from the same day as those under load. "
                'Give both as dates or under the header "Age", or at the same times.'
            )
        loaded = less_companions(place, loaded, companions, loading_age, notes)
    elif beside and (is_total or companion_column is not None):
        companions = _scaled(source.mean("strain", time, beside), shortening)
        loaded = less_companions(place, loaded, companions, loading_age, notes)
    else:
        notes.append(
            f"{place}: no shrinkage was taken off the strains, so any that they hold counts as creep. Name the "
            "unloaded specimens with companion_column, companion_sheet or companion_file."
        )
    return per_stress(place, loaded, stress, is_total, notes)


def _scaled(readings: Readings, factor: float) -> Readings:
    return replace(readings, values=tuple(factor * value + 0.0 for value in readings.values))

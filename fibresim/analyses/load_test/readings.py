"""The measured curve of a load test, and what the simulated one gives at its loads."""

import os
import warnings
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ...errors import FibresimWarning, InputError
from ...materials.arrays import Array
from ...output.display_units import SI, US, Unit
from ...reading.columns import Columns, read_columns
from ...reading.units import FORCE, LENGTH, LINE_LOAD, MOMENT
from ...tables.table import brief

_OF_FILE = ("sheet", "specimen", "specimen_column", "decimal", "encoding")
_OPTIONS = ("file", "load_column", "value_column", "load_unit", "unit", *_OF_FILE)
LOAD_KINDS = {
    unit: kind
    for units in (SI, US)
    for unit, kind in ((units.force, FORCE), (units.line_load, LINE_LOAD), (units.moment, MOMENT))
}
_HEADERS = {"load_column": ("load", "force", "moment"), "value_column": ("deflect", "displace", "elong", "shorten")}


class Curve(NamedTuple):
    """In the order of reading, in N and mm."""

    movement: Array
    load: Array


def _column(table: Columns, options: Mapping[str, Any], key: str) -> str | int:
    if key in options:
        return options[key]
    found = [n for n, name in enumerate(table.names, 1) if any(word in name.lower() for word in _HEADERS[key])]
    if len(found) != 1:
        raise InputError(f"{table.place}: it is unclear which column to use. Set {key} to one of {table.listing}.")
    return found[0]


def _curve(entry: Any, load_unit: Unit) -> Curve:
    options = entry if isinstance(entry, Mapping) else {"file": entry}
    if not isinstance(options.get("file"), str | os.PathLike) or not set(options) <= set(_OPTIONS):
        raise InputError(f"readings is {brief(entry)}. Give a file's name, or a table of {', '.join(_OPTIONS)}.")
    of_file: dict[str, Any] = {key: options.get(key) for key in _OF_FILE}
    table = read_columns(options["file"], **of_file)
    load = table.numbers(_column(table, options, "load_column"), LOAD_KINDS.get(load_unit), options.get("load_unit"))
    moved = table.numbers(_column(table, options, "value_column"), LENGTH, options.get("unit"))
    if not (kept := np.isfinite(load) & np.isfinite(moved)).any():
        raise InputError(f"{table.place}: no row has both a load and a deflection. Check the columns.")
    for note in table.notes:
        warnings.warn(note, FibresimWarning, stacklevel=2)
    return Curve(moved[kept], load[kept])


def measured_curves(readings: Any, load_unit: Unit) -> list[Curve]:
    """`load_unit` is that of the figure's axis, and tells what kind of load to expect."""
    if isinstance(readings, list | tuple) and readings:
        return [_curve(entry, load_unit) for entry in readings]
    return [_curve(readings, load_unit)]


def _first_loading(movement: Array, load: Array) -> Curve:
    """The points at which the load is higher than ever before."""
    highest = np.diff(np.maximum.accumulate(np.abs(load)), prepend=-1) > 0
    return Curve(movement[highest], np.abs(load[highest]))


def at_loads(curves: list[Curve], movement: Array, load: Array) -> tuple[Array, Array]:
    """The simulated and the measured movement on first loading; NaN where a load is above the simulated peak."""
    moved, loads = np.concatenate([_first_loading(*curve) for curve in curves], axis=1)
    simulated = _first_loading(movement, load)
    return np.asarray(np.interp(loads, simulated.load, simulated.movement, right=np.nan)), moved

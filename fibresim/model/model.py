"""The whole model."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

from pydantic import model_validator

from ..errors import InputError
from ..layout.resolving import layout_of
from ..tables.analysis import CHOSEN_FOR_A_TOLERANCE
from ..tables.model_tables import ModelTables
from ..tables.showing import given_keys, shown
from ..tables.steel import make_way
from ..tables.table import Table, brief, keys_of, refuse

_KEY = re.compile(r"[\w-]+(?:\.[\w-]+|\[\d{1,6}\])*")
_STEPS = re.compile(r"[.\[]")
_OF_STEEL = re.compile(r"(^|\.)steel\.\w+$", re.IGNORECASE)
_MOST_LINES = 50


class Model(ModelTables):
    """A section or member with its history. It is frozen, and checked as a whole when it is made."""

    __slots__ = ("_folder",)  # of the file that it came from

    @model_validator(mode="after")
    def _check(self) -> Self:
        layout_of(self)
        return self

    def __repr__(self) -> str:
        """The keys that differ from their defaults, in N, mm, MPa and days, with a line for each table."""
        lines = []
        for name, value in given_keys(self):
            if isinstance(value, tuple) and 1 < len(value) <= _MOST_LINES:
                lines += [f"{name}=[", *(f"    {shown(entry)}," for entry in value), "],"]
            else:
                lines.append(f"{name}={shown(value)},")
        return "\n".join(["Model(", *(f"    {line}" for line in lines), ")"])

    __str__ = __repr__

    def updated(self, values: Mapping[str, Any]) -> "Model":
        """A checked copy with `values` set by key, such as {"concrete.modulus": "30 GPa", "events[0].at": 14}.

        An entry of a list may go by its name, as in "section.bars.bottom.area". None takes a key out.
        """
        # The tables that no key leads into are checked already, and frozen, so the copy shares them.
        changed = {_STEPS.split(str(key))[0].lower() for key in values}
        tables = {name: _plain(table) if name in changed else table for name, table in self if table is not None}
        if "analysis" in changed:
            leave_resolution_open(self, tables)
        for key, value in values.items():
            if _OF_STEEL.search(str(key)) and value is not None and value is not False:
                with suppress(InputError):  # Its table may come with another of the values.
                    make_way(*find(tables, key))
        for key, value in values.items():
            holder, last = find(tables, key)
            if value is not None:
                holder[last] = _plain(value)
            elif isinstance(holder, list) or last in holder:
                del holder[last]
        _leave_defaults_out(self, tables, values)
        return placed_in(folder_of(self), Model(**tables))


def placed_in(folder: Path, model: Model) -> Model:
    object.__setattr__(model, "_folder", folder)
    return model


def folder_of(model: Model) -> Path:
    """Where a study seeks the files that it varies: beside the model's file, or else in the working folder."""
    return getattr(model, "_folder", Path())


def leave_resolution_open(model: ModelTables, tables: dict[str, Any]) -> None:
    """Beside a tolerance, a resolution that is given is a lower limit, so a default must not look given."""
    for name in CHOSEN_FOR_A_TOLERANCE:
        if model.analysis.given(name) is None:
            tables["analysis"].pop(name, None)


def _leave_defaults_out(model: ModelTables, tables: dict[str, Any], keys: Iterable[str]) -> None:
    """A part is warned of a creep or shrinkage model that it takes by default, so that must not look chosen."""
    parts = tables.get("section", {}).get("parts", []) if isinstance(tables.get("section"), dict) else []
    if not isinstance(parts, list) or len(parts) != len(model.section.parts):
        return
    for part, table in zip(model.section.parts, parts, strict=True):
        concrete = table.get("concrete") if isinstance(table, dict) else None
        for name in ("creep", "shrinkage"):
            is_set = any("parts" in key and f"concrete.{name}" in key for key in keys)
            if not part.concrete or name in part.concrete.model_fields_set or is_set:
                continue
            if isinstance(concrete, dict) and concrete.get(name) == _plain(getattr(part.concrete, name)):
                del concrete[name]


def require_model(model: object) -> Model:
    if not isinstance(model, Model):
        raise InputError(
            f"model is a {type(model).__name__}, but must be a fibresim.Model. fibresim.load reads one from a file."
        )
    return model


def _plain(value: Any) -> Any:
    if type(value) in (float, int, bool, str):
        return value
    if isinstance(value, tuple | list):
        return [_plain(item) for item in value]
    if isinstance(value, Table):
        keys = keys_of(type(value))
        return {keys[name]: _plain(item) for name, item in vars(value).items() if item is not None and name in keys}
    return {key: _plain(item) for key, item in value.items()} if isinstance(value, Mapping) else value


def tables_of(model: ModelTables) -> dict[str, Any]:
    """The model as dictionaries and lists with the keys of its file, defaults included."""
    return _plain(model)


def find(tables: dict[str, Any], key: str) -> tuple[Any, Any]:
    """The dictionary or list in `tables` that holds `key`, and its name or index there."""
    if not isinstance(key, str) or len(key) > 300 or not _KEY.fullmatch(key):
        refuse(brief(key), 'is not a key. Write it like "concrete.modulus" or "events[0].value".')
    steps = re.findall(r"[\w-]+", key)
    holder: Any = tables
    for depth, step in enumerate(steps):
        here = ".".join(steps[:depth])
        if isinstance(holder, list):
            names = [item.get("name") if isinstance(item, dict) else None for item in holder]
            place: Any = names.index(step) if step in names else int(step) if step.isdecimal() else len(holder)
            if place >= len(holder):
                refuse(key, f"names no entry of {here}, which has {len(holder)}, counted from 0.")
        elif isinstance(holder, dict):
            place = step.lower()
        else:
            refuse(key, f"goes on past {here}, which is a single value.")
        if depth == len(steps) - 1:
            break
        if isinstance(holder, dict) and isinstance(holder.setdefault(place, {}), str):
            holder[place] = {"type": holder[place]}  # a choice just set by its name, and now given an option
        holder = holder[place]
    return holder, place

"""Tables of keys in which "{column}" stands for a specimen's cell."""

import re
from collections.abc import Callable, Iterator, Mapping
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from ...model.files import LARGEST_FILE, tables_in
from ...model.model import Model
from ...reading.text import read_text
from ...tables.data_files import files_from
from ...tables.table import brief, refuse
from .specimens import Specimen

_PLACEHOLDER = re.compile(r"\{([^{}]+)\}")


def columns_in(template: Any, specimen: Specimen, key: str = "") -> Iterator[str]:
    """The columns that a template uses. One that the table lacks is refused."""
    if isinstance(template, Mapping):
        for name, value in template.items():
            yield from columns_in(value, specimen, f"{key}.{name}".lstrip("."))
    elif isinstance(template, list | tuple):
        for index, value in enumerate(template):
            yield from columns_in(value, specimen, f"{key}[{index}]")
    elif isinstance(template, str | PathLike):
        yield from (specimen.column(name, key) for name in _PLACEHOLDER.findall(fspath(template)))


def _is_empty(template: Any, specimen: Specimen) -> bool:
    gaps = [specimen.cells[column] is None for column in columns_in(template, specimen)]
    return any(gaps) if isinstance(template, str | PathLike) else bool(gaps) and all(gaps)


def filled(template: Any, specimen: Specimen, notes: list[str], key: str = "") -> Any:
    """With the specimen's cells. A key or an entry of a list whose cells are empty is left out, with a note."""

    def is_kept(value: Any, place: str, is_entry: bool = False) -> bool:
        if (isinstance(value, Mapping | list | tuple) and not is_entry) or not _is_empty(value, specimen):
            return True
        empty = dict.fromkeys(column for column in columns_in(value, specimen) if specimen.cells[column] is None)
        notes.append(f"{place} is left out, as the table has no {', '.join(empty)}.")
        return False

    if isinstance(template, Mapping):
        places = {name: f"{key}.{name}".lstrip(".") for name in template}
        return {n: filled(v, specimen, notes, places[n]) for n, v in template.items() if is_kept(v, places[n])}
    if isinstance(template, list | tuple):
        entries = [(f"{key}[{index}]", value) for index, value in enumerate(template)]
        return [filled(value, specimen, notes, place) for place, value in entries if is_kept(value, place, True)]
    if not isinstance(template, str | PathLike):
        return template
    if whole := _PLACEHOLDER.fullmatch(fspath(template).strip()):
        return specimen.with_unit(specimen.column(whole[1], key))
    return _PLACEHOLDER.sub(lambda found: str(specimen.with_unit(specimen.column(found[1], key))), fspath(template))


def model_maker(given: Any, first: Specimen, notes: list[str]) -> Callable[[Specimen, list[str]], Model]:
    """What makes the model of a specimen, and adds to that specimen's notes."""
    if isinstance(given, Model):
        return lambda specimen, own: given
    if callable(given):
        return lambda specimen, own: _checked(given(dict(specimen.cells)))
    folder, tables = Path(), given
    if isinstance(given, str | PathLike):
        text, note = read_text(Path(given), LARGEST_FILE)
        notes.extend([note] if note else [])
        folder, tables = Path(given).parent, tables_in(text, f"{given}: ")
    if not isinstance(tables, Mapping):
        refuse("model", f"is {brief(given)}. Give a template's file, its tables, a Model, or a function of a row.")
    list(columns_in(tables, first))

    def make(specimen: Specimen, own: list[str]) -> Model:
        with files_from(folder):
            return Model(**filled(tables, specimen, own))

    return make


def _checked(model: object) -> Model:
    if not isinstance(model, Model):
        refuse("model", f"returned a {type(model).__name__}, but must return a fibresim.Model.")
    return model

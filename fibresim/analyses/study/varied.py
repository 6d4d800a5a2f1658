"""The keys that a study varies: whether the model has them, their units, and labels for their values."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import product
from numbers import Real
from typing import Any

import numpy as np

from ...errors import InputError
from ...model.model import Model, find, tables_of
from ...reading import units
from ...tables.data_files import DataFiles, reading_once
from ...tables.file_options import CreepFile
from ...tables.table import Problems, Table, brief, refuse
from .bar_ratio import AREA_KEYS, bars_of, with_ratio

_MISSPELT = r"which is not known|Give a number|must be (a whole number|true or false)\."
MOST_KEYS = 25  # with a result's own dimensions, this stays below the 32 that HDF5 allows
_PROBE = "?probe?"
_STRENGTHS = ("grade", "fck", "mean_strength", "cube_strength")
_RESERVED = {
    ("analysis",): 'Vary one of its keys, such as "analysis.layers".',
    ("analysis", "report"): "All cases share their ages; give those as ages.",
    ("analysis", "positions"): "All cases share their positions; give those as positions.",
    ("steel",): 'Vary one of its keys, such as "steel.modulus".',
    ("member",): 'Vary one of its keys, such as "member.spans".',
}


def path_of(key: str) -> tuple[str, ...]:
    return tuple(re.findall(r"[\w-]+", key.lower()))


def check_vary(model: Model, vary: object, example: str) -> None:
    if not isinstance(vary, Mapping) or not vary:
        refuse("vary", f"is {brief(vary)}, but must map at least one key of the model, as in {example}.")
    if len(vary) > MOST_KEYS:
        refuse("vary", f"has {len(vary)} keys, above the limit of {MOST_KEYS}. Vary fewer at once.")
    tables = tables_of(model)
    seen: dict[tuple[int, Any], str] = {}
    for key in vary:
        try:
            holder, place = find(tables, key)
        except Problems:
            if any(isinstance(key, str) and key != other and key.startswith(str(other)) for other in vary):
                continue  # It may exist only within the values of that other key.
            raise
        path = path_of(key)
        if advice := _RESERVED.get(path[:2]):
            refuse(key, f"cannot be varied. {advice}")
        if path[0] == "load_test":
            advice = "To compare load tests, call fibresim.load_test on each updated model."
            refuse(key, f"cannot be varied, as only the history is run, and the load test is no part of it. {advice}")
        if bars_of(key):
            for name in AREA_KEYS:
                if (first := seen.setdefault((id(holder), name), key)) != key:
                    refuse(key, f"sets the area of the bars, as {first} does. Keep one of them.")
        if (first := seen.setdefault((id(holder), place), key)) != key:
            refuse(key, f"is the same value as {first}. Keep one of them.")


def with_values(model: Model, values: Mapping[str, Any]) -> Model:
    """Whole tables are set first, so that they do not overwrite a key within them. Ratios of bars are set last."""
    ratios = {key: value for key, value in values.items() if bars_of(key)}
    values = {key: value for key, value in values.items() if key not in ratios}
    paths = {path_of(key) for key in values}
    # The strength that is varied replaces the others. Beside a tested one, a varied grade would have no effect.
    owners = [key.rpartition(".")[0] for key in values if path_of(key)[-1] in _STRENGTHS]
    rivals = [f"{owner}.{name}" for owner in owners for name in _STRENGTHS]
    dropped = {key: None for key in rivals if path_of(key) not in paths}
    model = model.updated(dict(sorted((dropped | values).items(), key=lambda item: len(path_of(item[0])))))
    for key, ratio in ratios.items():
        model = with_ratio(model, key, ratio)
    return model


def _faults(model: Model, key: str, value: Any, options: Mapping[str, Sequence]) -> Iterator[InputError | None]:
    """What the model says to `value`: as it stands, and with each choice of the other keys, which may bring `key`."""
    others = [{k: v} for k, values in options.items() if k != key for v in values[:30] if not isinstance(v, Real)]
    for other in [{}, *others]:
        try:
            with_values(model, other | {key: value})
            yield None
        except InputError as error:
            yield error


def kind_of(model: Model, key: str, options: Mapping[str, Sequence]) -> units.Kind | None:
    """The kind of quantity at `key`; None for a name, a count or a table. A key that the model lacks is refused.

    Only a field's validator knows its kind, and it tells when it is given something unreadable.
    """
    unknown = []
    for fault in _faults(model, key, _PROBE, options):
        lines = [line for line in str(fault).splitlines() if _PROBE in line]
        if fault is None or lines:
            kinds = (kind for kind in vars(units).values() if isinstance(kind, units.Kind))
            return next((kind for kind in kinds if any(f'such as "{kind.example}"' in line for line in lines)), None)
        unknown.append(fault)
    raise unknown[0]


def _label(value: Any) -> str:
    if isinstance(value, Table):
        value = value.model_dump(exclude_defaults=True, by_alias=True)
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key} = {_label(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple | np.ndarray):
        return f"[{', '.join(_label(item) for item in value)}]"
    if callable(value):
        return getattr(value, "__name__", type(value).__name__)
    if isinstance(value, bool | np.bool_):
        return str(value).lower()
    return "default" if value is None else str(value).replace("\0", "").encode(errors="replace").decode()


def functions_in(value: Any) -> list[Any]:
    if isinstance(value, Table):
        value = dict(value)
    if isinstance(value, Mapping | list | tuple):
        return [f for item in (value.values() if isinstance(value, Mapping) else value) for f in functions_in(item)]
    return [value] if callable(value) else []


def _names_file(value: Any) -> bool:
    if isinstance(value, Mapping):
        return "file" in value or "drawing" in value or any(map(_names_file, value.values()))
    return isinstance(value, list | tuple) and any(map(_names_file, value))


def data_files_of(model: Model, options: Mapping[str, Sequence]) -> DataFiles:
    """The readings of every file that the values name, with every option of reading that other keys give it."""
    paths = {key: path_of(key) for key in options}
    naming = [key for key, values in options.items() if any(_names_file({paths[key][-1]: value}) for value in values)]
    with reading_once() as files:
        for key in naming:
            table = paths[key][:-1] if paths[key][-1] == "file" else paths[key]
            related = [
                other
                for other, path in paths.items()
                if path == table[: len(path)]
                or (path[: len(table)] == table and path[-1] in ("type", "layer", *CreepFile.model_fields))
            ]
            for values in product(*(options[other] for other in related)):
                with suppress(InputError):  # It will be the outcome of the cases that have these values.
                    with_values(model, dict(zip(related, values, strict=True)))
    return DataFiles(None, dict(files.contents))


def _check_name(model: Model, key: str, name: str, options: Mapping[str, Sequence]) -> None:
    """Refuse a misspelt choice or unit. A value that is merely out of range makes an invalid case instead."""
    faults = []
    for fault in _faults(model, key, name, options):
        if fault is None or not re.search(_MISSPELT, str(fault)):
            return
        faults.append(fault)
    raise faults[0]


def labels_of(model: Model, key: str, options: Mapping[str, Sequence]) -> tuple[np.ndarray, dict[str, str]]:
    """A coordinate for the values of `key`, with its attributes: numbers in bare units where all are, else text."""
    kind, values = kind_of(model, key, options), options[key]
    labels: list[Any] = []
    for value in values:
        number: Any = None
        if kind:
            with suppress(ValueError):
                number = units.quantity(value, kind)
        elif isinstance(value, Real) and not isinstance(value, bool) and abs(float(value)) < 2**53:
            number = value
        if number is None and isinstance(value, str):
            _check_name(model, key, value, options)
        labels.append(value if number is None else number)
    numeric = all(isinstance(label, Real) and not isinstance(label, bool) for label in labels)
    if not numeric:
        texts = [_label(label) for label in labels]
        labels = [
            f"{text} #{index}" if functions_in(value) and texts.count(text) > 1 else text
            for index, (text, value) in enumerate(zip(texts, values, strict=True))
        ]
    seen = set()
    for label in labels:
        if label in seen:
            refuse(key, f"is given the value {brief(label)} twice. Give each once.")
        seen.add(label)
    return np.array(labels, dtype=None if numeric else object), attributes_of(key, kind)


def attributes_of(key: str, kind: units.Kind | None) -> dict[str, str]:
    return {"units": kind.unit if kind and kind.unit else "1", "long_name": key}

"""Creep, shrinkage and relaxation of one concrete by several models, side by side."""

import json
import warnings
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, get_args

import numpy as np
import xarray as xr

from ..._version import __version__
from ...errors import FibresimWarning, InputError
from ...layout.behaviour import Behaviour
from ...layout.layout import FIFTY_YEARS
from ...layout.resolving import layout_of
from ...materials import stress_strain
from ...materials.arrays import Array
from ...model.model import Model, require_model
from ...reading import units
from ...results.variables import RESULT_FORMAT, VARIABLES, described
from ...solver.time.history import simulate
from ...tables.lists import listed, quantities
from ...tables.published import UNVERIFIED, Published
from ...tables.table import brief, refuse, suggest
from ..history.dataset import dataset_of
from ..loading_age import first_loading
from .specimen import specimen_of

OWN = "own"
NAMES = (OWN, "ec2-2004", *get_args(Published))
MOST_AGES = 10_000
_MOST_TURNS = 1000  # of a changing humidity, among the usual ages
_LEAST_CREEP = 0.01  # below this creep ratio the ageing coefficient is a difference of large numbers
_MEANINGS = {
    "time": VARIABLES["time"],
    "model": ("1", "model of creep and shrinkage"),
    "modulus": ("MPa", "elastic modulus E(t)"),
    "compliance": ("1/MPa", "compliance J(t, t0)"),
    "creep_coefficient": ("1", "creep coefficient as the model defines it"),
    "creep_ratio": ("1", "creep over the elastic strain at loading, E(t0) J - 1"),
    "shrinkage": ("1", "free shrinkage since casting"),
    "relaxation": ("MPa", "relaxation function R(t, t0)"),
    "ageing_coefficient": ("1", "ageing coefficient chi(t, t0)"),
}


def _prism(own: Behaviour, event: dict[str, Any], ages: Array) -> xr.Dataset:
    """A linear prism of one square metre that ages and creeps like `own`, at `ages` from `event` on."""
    plain = {"modulus": own.law.modulus, "law": "linear", "creep": "none", "shrinkage": "none", "cracking": "none"}
    tables: dict[str, Any] = {
        "concrete": plain,
        "section": {"shape": "rectangle", "width": 1000, "height": 1000},
        "events": [event],
        "analysis": {"until": ages[-1], "report": ages, "layers": 2, "steps_per_decade": 24},
    }
    layout = layout_of(Model(**tables))
    law = stress_strain.linear(own.law.modulus)
    alike = replace(own, concrete=layout.model.concrete, law=law, shrinkage=layout.main.behaviour.shrinkage)
    # It matures as `own` does, but takes no thermal strain.
    alike = replace(alike, climate=layout.climate, drying=None)
    history = simulate(replace(layout, parts=(replace(layout.main, behaviour=alike),)))
    if history.failure:
        refuse("concrete.creep", "gives a relaxation that cannot be followed. Check that its curve rises steadily.")
    return dataset_of(history).sel(time=ages, method="nearest")


def _curves(own: Behaviour, loaded: float, ages: Array) -> dict[str, Array]:
    after, modulus = ages[ages >= loaded], float(own.modulus(loaded))
    held = -1e4 * _prism(own, {"type": "axial-strain", "at": loaded, "value": -1e-4}, after)["stress_top"].values
    # The solver's own creep stands beside its relaxation, so that the small error of its chain cancels.
    crept = (
        -modulus * _prism(own, {"type": "axial-load", "at": loaded, "value": -1e6}, after)["axial_strain"].values - 1
    )
    with np.errstate(all="ignore"):
        chi = np.where(crept > _LEAST_CREEP, modulus / (modulus - held) - 1 / crept, np.nan)
    loaded_only = {
        "compliance": own.compliance(after, loaded),
        "creep_coefficient": own.creep_coefficient(after, loaded),
        "creep_ratio": modulus * own.creep(after - loaded, loaded),
        "relaxation": held,
        "ageing_coefficient": chi,
    }
    before = np.full(len(ages) - len(after), np.nan)
    padded = {name: np.append(before, values) for name, values in loaded_only.items()}
    return padded | {"modulus": own.modulus(ages), "shrinkage": own.shrinkage(ages)}


def _names(model: Model, given: Any) -> list[str]:
    if given is None:
        creep, shrinkage = model.concrete.creep, model.concrete.shrinkage
        is_named = all(
            choice.model_dump(exclude_defaults=True) == {"type": creep.type} for choice in (creep, shrinkage)
        )
        return list(NAMES[1:] if is_named and creep.type in NAMES else NAMES)
    names = [str(name).strip().lower() for name in listed(given, "models", 100)]
    names = ["aci209r-92" if name == "aci209" else name for name in names]
    for name in names:
        if name not in NAMES:
            refuse("models", f"has {brief(name)}, which is not known. {suggest(name, NAMES)}")
    return list(dict.fromkeys(names))


def key_ages(model: Model, loaded: float) -> list[float]:
    """The ages that the model reports and its end, as far as they come after loading."""
    until = layout_of(model).until
    end = until if until > loaded else loaded + FIFTY_YEARS
    return sorted({*(age for age in model.analysis.report if age > loaded), end})


def _usual_ages(model: Model, loaded: float) -> Array:
    wanted, drying = key_ages(model, loaded), model.environment.drying_starts
    durations = np.append(0, np.logspace(-2, 7, 9 * 8 + 1))
    early = (loaded if drying is None else drying) + durations[::2]
    humidity = layout_of(model).climate.humidity
    turns = humidity.bends(drying or 0.0, wanted[-1], per_wave=12) if humidity else np.zeros(0)
    turns = turns[:: 1 + len(turns) // _MOST_TURNS]
    ages = np.concatenate([early[early < loaded], loaded + durations, turns, wanted])
    return np.unique(ages[ages <= wanted[-1]])


def material_curves(
    model: Model,
    *,
    models: Iterable[str] | None = None,
    loading_age: float | str | None = None,
    ages: Iterable[float | str] | None = None,
) -> xr.Dataset:
    """The main concrete of `model` under each of `models`, against its age.

    A name such as "mc2010" replaces the creep and the shrinkage and keeps all else; "own" is the model as it stands.
    By default all are taken for which the model has the inputs. The concrete is loaded at `loading_age`, by default
    the model's first load. Values that depend on the load are NaN before it.
    """
    loaded = first_loading(require_model(model))
    if loading_age is not None:
        (loaded,) = quantities([loading_age], "loading_age", 1, units.TIME, 1e5)
    asked = _usual_ages(model, loaded) if ages is None else quantities(ages, "ages", MOST_AGES, units.TIME, 1e7)
    times = np.unique([loaded, *asked])
    can_shrink = model.environment.sealed or model.environment.drying_starts is not None
    found: list[str] = []
    notes, rows = [], {}
    for name in _names(model, models):
        choices = {} if name == OWN else {"creep": name, "shrinkage": name if can_shrink else "none"}
        try:
            own = specimen_of(model, loaded, choices, {})
        except InputError as error:
            if models is not None or name == OWN:
                raise
            lacking = ", ".join(dict.fromkeys(line.split()[0] for line in str(error).splitlines()))
            notes.append(
                f"{name} is left out" + (f"; it needs {lacking}." if "is missing" in str(error) else f": {error}")
            )
            continue
        rows[name] = _curves(own, loaded, times)
        if choices and not can_shrink:
            rows[name]["shrinkage"] = np.full(len(times), np.nan)
            notes.append("The published models show no shrinkage, as they need environment.drying_starts.")
        found += own.warnings
        if (rows[name]["relaxation"] < -1e-3 * own.law.modulus).any():
            found.append(f"{name} relaxes past zero from {loaded:g} days, which concrete does not. Distrust it here.")
        if name in UNVERIFIED:
            notes.append(f"{name}: no published example was at hand to check {UNVERIFIED[name]}.")
    found = list(dict.fromkeys(found))
    for warning in found:
        warnings.warn(warning, FibresimWarning, stacklevel=2)
    values = {
        variable: (("model", "time"), np.array([row[variable] for row in rows.values()]))
        for variable in list(_MEANINGS)[2:]
    }
    labels = {"model": (("model",), list(rows)), "time": (("time",), times)}
    attributes = {
        "kind": "material",
        "title": model.title,
        "loading_age": loaded,
        "notional_size": own.notional_size,
        "warnings": json.dumps(found, ensure_ascii=False),
        "notes": json.dumps(list(dict.fromkeys(notes)), ensure_ascii=False),
        "fibresim_format": RESULT_FORMAT,
        "fibresim_version": __version__,
    }
    return xr.Dataset(described(values, _MEANINGS), described(labels, _MEANINGS), attributes)

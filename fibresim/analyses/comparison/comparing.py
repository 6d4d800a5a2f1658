"""The hand methods beside a simulation, with their inputs taken from the model."""

import json
import warnings
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

import numpy as np
import xarray as xr

from ...errors import FibresimWarning, InputError
from ...layout.history_checks import SAME_AGE
from ...layout.layout import Layout
from ...layout.resolving import layout_of
from ...layout.two_axes import require_one_axis
from ...materials.arrays import Array
from ...model.model import Model, require_model
from ...output.wording import age_text
from ...results.variables import VARIABLES, described
from ...tables.table import brief, refuse, suggest
from ..history.running import run_quietly
from . import scope
from .case import Case
from .catalogue import CATALOGUE, UNITS
from .hand_inputs import layout_behind
from .loads import Loads
from .member import Member
from .reduction import reduction_text
from .scope import NotApplicable, require
from .simulated import ages_of, deflection_place, rows_of, section_place, values_of
from .summary import table_ages

__all__ = ["METHODS", "QUANTITIES", "compare"]

METHODS = tuple(CATALOGUE)
QUANTITIES = tuple(UNITS)
_STRESSES = ("stress_top", "stress_bottom", "steel_stress")
_NOTHING = "the result holds nothing after the loading age to compare it with"
_OWN_UNITS = ""  # each quantity has its own, which the coordinate `unit` gives
_MEANINGS = VARIABLES | {
    "hand_method": ("1", "hand method"),  # not "method", which xarray's `sel` takes for an option of its own
    "quantity": ("1", "quantity compared"),
    "unit": ("1", "unit of the quantity"),
    "description": ("1", "what the method is"),
    "reason": ("1", "why the method gives no value, at some or all ages"),
    "hand": (_OWN_UNITS, "value by the hand method"),
    "simulated": (_OWN_UNITS, "simulated value"),
    "error": ("1", "hand value over simulated value, less 1"),
}


def compare(model: Model, *, result: xr.Dataset | None = None, methods: Iterable[str] | None = None) -> xr.Dataset:
    """Run the hand `methods`, by default all, beside the simulation of `model`, or beside its `result` if given.

    `hand`, `simulated` and `error` (hand / simulated - 1) go by `hand_method`, `quantity` and `time`. They are NaN
    where a method gives no value, and `reason` says why. The attribute `reduction` says how the load history was
    reduced. A member that fails is compared up to its failure, with a warning.
    """
    layout, names = layout_of(require_model(model)), method_names(methods)
    require_one_axis(layout, "the hand methods")
    if result is None:
        result = run_quietly(model)
        for warning in [*json.loads(result.attrs["warnings"]), *filter(None, [result.attrs.get("failure")])]:
            warnings.warn(warning, FibresimWarning, stacklevel=2)
    else:
        layout_behind(result, model)
    first, deflection_x = scope.loading_age(layout), deflection_place(layout, result)
    rows = rows_of(layout, result, first)
    times, loads, case, obstacle = result["time"].values[rows], None, None, ""
    try:
        loads = Loads(layout, scope.beam_of(layout))
    except NotApplicable as error:
        obstacle = str(error)
    section_x = section_place(loads, result, deflection_x)
    found, steel = values_of(layout, result, first, deflection_x, section_x)
    try:
        case = loads and Case(Member(layout, loads, deflection_x, section_x, steel))
    except (NotApplicable, InputError) as error:
        obstacle = str(error)

    hand, ages = np.full((len(names), len(QUANTITIES), len(rows)), np.nan), ages_of(layout, times)
    reasons, yielding = [obstacle] * len(names), scope.yielding_age(layout, result)
    if case:
        reasons = [_fill(table, name, case, ages, yielding) for table, name in zip(hand, names, strict=True)]
    simulated = np.array([found[name][rows] if name in found else np.full(len(rows), np.nan) for name in QUANTITIES])
    is_sizeable = np.abs(simulated) > np.array([least for _, least in UNITS.values()])[:, None]
    cube, given = ("hand_method", "quantity", "time"), ages[np.isfinite(hand).any(axis=(0, 1))]
    values: dict[str, Any] = {
        "hand": (cube, hand),
        "simulated": (cube, np.broadcast_to(simulated, hand.shape).copy()),
        "error": (cube, hand / np.where(is_sizeable, simulated, np.nan) - 1),
        "reason": (("hand_method",), np.array(reasons, dtype=object)),
    }
    labels = {"hand_method": names, "description": [CATALOGUE[name].description for name in names]}
    coordinates: dict[str, Any] = {
        name: (("hand_method",), np.array(texts, dtype=object)) for name, texts in labels.items()
    }
    labels = {"quantity": list(QUANTITIES), "unit": [unit for unit, _ in UNITS.values()]}
    coordinates |= {name: (("quantity",), np.array(texts, dtype=object)) for name, texts in labels.items()}
    attributes = {
        name: result.attrs[name] for name in ("title", "fibresim_format", "fibresim_version", "status", "model")
    }
    attributes |= {"kind": "comparison", "loading_age": first, "steel": steel}
    attributes["reduction"] = reduction_text(case, case.loads.at(float(given[-1]))) if case and len(given) else ""
    if "failure_age" in result.attrs:
        attributes["failure_age"] = result.attrs["failure_age"]
    if layout.axis.is_member:
        attributes |= {"deflection_x": deflection_x, "section_x": section_x}
    if layout.cables:
        here = result.sel(x=section_x, method="nearest") if layout.axis.is_member else result
        acting = np.flatnonzero(here["tendon_force"].values.any(axis=0))
        attributes["tendon_area"] = sum((layout.cables[index].tendon.area for index in acting), 0.0)
    attributes["table_ages"] = table_ages(model, first, float(times[np.isin(ages, given)].max(initial=first)))
    coordinates["time"] = ("time",), times
    return xr.Dataset(described(values, _MEANINGS), described(coordinates, _MEANINGS), attributes)


def method_names(methods: Iterable[str] | None) -> list[str]:
    if methods is None:
        return list(METHODS)
    given = [methods] if isinstance(methods, str) or not isinstance(methods, Iterable) else methods
    names = list(dict.fromkeys(str(name).strip().lower() for name in given))
    for name in names:
        if name not in METHODS:
            refuse("methods", f"has {brief(name)}, which is not known. {suggest(name, METHODS)}")
    if not names:
        refuse("methods", "is empty. Name at least one, or leave it out for all.")
    return names


def _check_scope(layout: Layout, name: str, age: float, yielding: float, case: Case) -> None:
    for start, reason in scope.endings(layout):
        require(age < start - SAME_AGE, reason)
    if age >= yielding - SAME_AGE:
        is_unloaded = (case.loads.ends <= age + SAME_AGE).any()
        require(name.startswith("babych") and not is_unloaded, "the simulated bars have yielded")


def _fill(table: Array, name: str, case: Case, ages: Array, yielding: float) -> str:
    """Put a method's values into `table` (quantity, age), and say why any are missing."""
    missed: dict[str, list[float]] = defaultdict(list)
    for column, age in enumerate(ages.tolist()):
        if age < case.loads.first - SAME_AGE:
            continue
        try:
            _check_scope(case.member.layout, name, age, yielding, case)
            now, member = case.loads.at(age), case.member
            is_smeared = member.cracking == "smeared" and case.tension(member.section, now) > 1
            for quantity, value in CATALOGUE[name].run(case, now).items():
                table[QUANTITIES.index(quantity), column] = np.nan if is_smeared and quantity in _STRESSES else value
        except NotApplicable as error:
            missed[str(error)].append(age)
        except InputError as error:
            known = next((reason for reason in missed if reason.startswith("it is outside")), None)
            missed[known or f"it is outside its range: {str(error).rstrip('.')}"].append(age)
    if np.isnan(table).all():
        return next(iter(missed), _NOTHING)
    return "; ".join(f"{_when(when, ages[-1])}, {reason}" for reason, when in missed.items())


def _when(ages: list[float], last: float) -> str:
    return f"from {age_text(ages[0])} on" if ages[-1] == last else "at some ages"

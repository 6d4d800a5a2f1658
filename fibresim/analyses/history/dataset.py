"""A solved history as an xarray Dataset."""

import json
from collections.abc import Collection
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from ..._version import __version__
from ...materials.arrays import Array
from ...model.files import holds_function, to_toml
from ...results.forms import filled_form
from ...results.variables import RESULT_FORMAT, described
from ...solver.accuracy.control import Accuracy
from ...solver.member.statics import AXIAL, BENDING, LATERAL, LATERAL_SHEAR, SHEAR
from ...solver.time.history import History
from .accuracy import accuracy_attributes, accuracy_warnings
from .drying import drying_values
from .findings import events_of, warnings_of
from .plasticity import elastic_moment, plastic_rotation, redistribution
from .prestress import TENDON_VARIABLES, causes_of, tendon_values

Values = dict[str, tuple[tuple[str, ...], Any]]


class Contents(NamedTuple):
    """What a history's Dataset holds, but for the model and the version."""

    values: Values
    coordinates: Values
    attributes: dict[str, Any]


def _one_for_each_place(history: History) -> Array:
    """Of two stations at one position: that with a wide crack, a hinge or more steel, else the one to the right."""
    x, sections = history.state.mesh.x, history.state.sections
    twins, is_kept = np.flatnonzero(x[1:] == x[:-1]), np.ones(len(x), dtype=bool)
    has_hinge = sections.arrays.stations["plastic_strain"].any(axis=1)
    ranks = np.column_stack(
        [sections.has_wide_crack, has_hinge, history.state.geometry.label_share.sum(axis=1).round(9)]
    )
    for left in twins:
        is_kept[left + (ranks[left].tolist() > ranks[left + 1].tolist())] = False
    return np.flatnonzero(is_kept)


def _at_places(values: Values, places: Array) -> Values:
    """Copies of the arrays along x, with these stations only. Whole stretches of them are the quickest to copy."""
    gaps = np.flatnonzero(places[1:] > places[:-1] + 1).tolist()
    stretches = [
        slice(places[first + 1], places[last] + 1) for first, last in zip([-1, *gaps], [*gaps, -1], strict=True)
    ]
    found = dict(values)
    for name, (dims, array) in values.items():
        if dims[0] == "x":
            found[name] = dims, array[places]
        elif "x" in dims:
            joined = np.empty((len(array), len(places), *array.shape[2:]))
            found[name] = dims, np.concatenate([array[:, stretch] for stretch in stretches], axis=1, out=joined)
    return found


def _of_single_section(values: Values) -> Values:
    return {
        name: (tuple(dim for dim in dims if dim != "x"), array.squeeze(dims.index("x")) if "x" in dims else array)
        for name, (dims, array) in values.items()
    }


def _section_values(history: History) -> Values:
    arrays, state, along = history.arrays, history.state, ("time", "x")
    stations, parts, steel = arrays["stations"], arrays["parts"], arrays["steel"]
    values: Values = {
        "curvature": (along, stations["strain"][..., BENDING]),
        "axial_strain": (along, stations["strain"][..., AXIAL]),
        "zeta": (along, stations["zeta"]),
        "moment": (along, arrays["forces"][:, BENDING]),
        "axial_force": (along, arrays["forces"][:, AXIAL]),
        "stress_top": (along, parts["stress_top"][:, :, 0]),
        "stress_bottom": (along, parts["stress_bottom"][:, :, 0]),
        "neutral_axis_depth": (along, stations["neutral_axis_depth"]),
        "steel_stress": ((*along, "steel"), steel["stress"] * state.geometry.label_share),
        "centroid": (("x",), state.geometry.centroid),
        "residual": (("time",), arrays["residual"]),
    }
    if state.layout.biaxial:
        del values["neutral_axis_depth"]  # An inclined axis has no one depth.
        values |= {
            "lateral_curvature": (along, stations["strain"][..., 2]),
            "lateral_moment": (along, arrays["forces"][:, LATERAL]),
            "stress_min": (along, -parts["compression"][:, :, 0]),
            "uncracked_stress_max": (along, np.maximum(parts["tension_bottom"], parts["tension_top"])[:, :, 0]),
            "steel_stress_min": ((*along, "steel"), arrays["steel_range"][..., 0] * state.geometry.label_share),
            "steel_stress_max": ((*along, "steel"), arrays["steel_range"][..., 1] * state.geometry.label_share),
            "centroid_z": (("x",), state.geometry.centroid_z),
        }
    if len(state.layout.parts) > 1:
        values["part_stress_top"] = (*along, "part"), parts["stress_top"][:, :, 1:]
        values["part_stress_bottom"] = (*along, "part"), parts["stress_bottom"][:, :, 1:]
    if state.sections.is_smeared:
        values["mean_steel_stress"] = (*along, "steel"), steel["mean_stress"] * state.geometry.label_share
    return values


def _support_reactions(history: History, wanted: int) -> Array:
    """(T, supports), of one kind."""
    frame, reactions = history.state.frame, history.arrays["reactions"]
    supports = frame.axis.supports.tolist()
    found = np.zeros((len(reactions), len(supports)))
    for index, (kind, x, _) in enumerate(frame.restraints[: len(frame.restraints) - len(frame.props)]):
        if kind == wanted:
            found[:, supports.index(x)] = reactions[:, index]
    return found


def _member_values(history: History) -> Values:
    arrays, frame, along = history.arrays, history.state.frame, ("time", "x")
    values: Values = {
        "deflection": (along, arrays["displacements"][:, 2]),
        "rotation": (along, arrays["displacements"][:, 1]),
        "axial_displacement": (along, arrays["displacements"][:, 0]),
        "shear": (along, arrays["forces"][:, SHEAR]),
        "reaction": (("time", "support"), _support_reactions(history, SHEAR)),
        "plastic_rotation": (along, plastic_rotation(history)),
    }
    if frame.is_redundant:
        values["elastic_moment"] = along, elastic_moment(history)
        values["redistribution"] = ("time", "support"), redistribution(history)
    if frame.props:
        values["prop_reaction"] = ("time", "prop"), arrays["reactions"][:, -len(frame.props) :]
    if history.state.layout.biaxial:
        values |= {
            "lateral_deflection": (along, arrays["displacements"][:, LATERAL_SHEAR]),
            "lateral_rotation": (along, arrays["displacements"][:, LATERAL]),
            "lateral_shear": (along, arrays["forces"][:, LATERAL_SHEAR]),
            "lateral_reaction": (("time", "support"), _support_reactions(history, LATERAL_SHEAR)),
            "lateral_plastic_rotation": (along, plastic_rotation(history, lateral=True)),
        }
    return values


def _climate_values(history: History) -> Values:
    climate, ages = history.state.layout.climate, history.arrays["time"]
    courses = {"air_humidity": climate.humidity, "air_temperature": climate.temperature}
    return {name: (("time",), course.at(ages)) for name, course in courses.items() if course and climate.changing}


def _fibre_values(history: History) -> Values:
    """Faces and Gauss points; the fibres that only stand for displaced concrete are left out."""
    geometry = history.state.geometry
    own = np.concatenate([np.arange(first, top + 1) for first, top, _ in geometry.slices])
    values: Values = {
        name: (("time", "x", "fibre"), array[:, :, own])
        for name, array in history.arrays.items()
        if name.startswith("fibre_")
    }
    part = np.searchsorted(geometry.slices[:, 2], own, side="right")
    along = ("x", "fibre")
    if history.state.layout.biaxial:
        values["fibre_z"] = along, geometry.z[:, own]
    return values | {
        "fibre_y": (along, geometry.y[:, own]),
        "fibre_area": (along, geometry.area[:, own]),
        "fibre_part": (("fibre",), part),
    }


def _coordinates(history: History, places: Array) -> Values:
    layout, frame = history.state.layout, history.state.frame
    coordinates: Values = {
        "time": (("time",), history.arrays["time"]),
        "steel": (("steel",), np.array(layout.steel_names, dtype=object)),
    }
    if layout.axis.is_member:
        coordinates |= {
            "x": (("x",), history.state.mesh.x[places]),
            "support": (("support",), np.arange(len(layout.axis.holds))),
        }
        coordinates["support_x"] = ("support",), layout.axis.supports
    optional = {
        "prop": frame.props,
        "part": [part.name for part in layout.parts[1:]],
        "tendon": [c.name for c in layout.cables],
    }
    optional["cause"] = list(causes_of(layout)) if layout.cables else []
    for name, labels in optional.items():
        if labels:
            coordinates[name] = (name,), np.array(labels, dtype=float if name == "prop" else object)
    return coordinates


def _attributes(history: History, accuracy: Accuracy | None) -> dict[str, Any]:
    failure = history.failure
    warnings = [*(accuracy_warnings(history, accuracy) if accuracy else ()), *warnings_of(history)]
    attributes: dict[str, Any] = {
        "status": "incomplete" if failure else "complete",
        "warnings": json.dumps(warnings, ensure_ascii=False),
        "steps": history.steps,
        "creep_fit_error": history.fit_error,
    }
    if failure:
        attributes |= {"failure": failure.message} | {
            f"failure_{name}": getattr(failure, name)
            for name in ("cause", "age", "x", "axial_force", "moment", "share", "lateral_moment")
            if getattr(failure, name) is not None
        }
    return attributes | (accuracy_attributes(accuracy) if accuracy else {}) | events_of(history)


def contents_of(history: History, accuracy: Accuracy | None, wanted: Collection[str] | None = None) -> Contents:
    """With those of the `wanted` variables that it has; by default all."""

    def kept(values: Values) -> Values:
        return values if wanted is None else {name: value for name, value in values.items() if name in wanted}

    layout, places = history.state.layout, _one_for_each_place(history)
    values = _member_values(history) if layout.axis.is_member else {}
    values = _at_places(kept(values | _section_values(history) | _climate_values(history)), places)
    if layout.cables and (wanted is None or not TENDON_VARIABLES.isdisjoint(wanted)):
        values |= kept(tendon_values(history, places))
    if layout.model.analysis.fibres:
        values |= _at_places(kept(_fibre_values(history) | drying_values(history)), places)
    if not layout.axis.is_member:
        values = _of_single_section(values)
    return Contents(values, _coordinates(history, places), _attributes(history, accuracy))


def dataset_of(history: History, accuracy: Accuracy | None = None) -> xr.Dataset:
    model, (values, coordinates, attributes) = history.state.layout.model, contents_of(history, accuracy)
    origin = {
        "title": model.title,
        "fibresim_format": RESULT_FORMAT,
        "fibresim_version": __version__,
        "kind": "history",
        "model": to_toml(model),
        "rerunnable": int(not holds_function(model)),
    }
    return filled_form(values, coordinates, origin | attributes, described)

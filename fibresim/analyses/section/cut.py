"""Where and when a section is taken, from the arguments that all section analyses share."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

import numpy as np
import xarray as xr

from ...layout.layout import Layout, key_ages
from ...layout.resolving import layout_of
from ...model.model import Model, require_model
from ...reading import units
from ...results.forms import filled_form
from ...results.variables import VARIABLES, described
from ...solver.section.fresh import FreshSection
from ...tables.table import brief, refuse, suggest

Quantity = float | str
Stresses = Mapping[str, Quantity] | None
Values = Mapping[str, tuple[tuple[str, ...], Any]]
MOST_POINTS = 2000
_ANGLE = units.Kind("an angle", "deg", "30 deg")
_MEANINGS = VARIABLES | {
    "state": ("1", "state of the section"),
    "area": ("mm^2", "area, in the main concrete"),
    "centroid": ("mm", "height of the centroid"),
    "inertia": ("mm^4", "second moment of area about the centroid, in the main concrete"),
    "centroid_z": ("mm", "place of the centroid across the section"),
    "lateral_inertia": ("mm^4", "second moment of area for lateral bending, about the centroid"),
    "product_inertia": ("mm^4", "integral of y z over the area, about the centroid"),
    "major_inertia": ("mm^4", "larger principal second moment of area"),
    "minor_inertia": ("mm^4", "smaller principal second moment of area"),
    "principal_angle": ("degree", "direction of a moment that bends about the major axis; 0 is sagging, 90 lateral"),
    "angle": ("degree", "direction of the moment; 0 is sagging, 90 lateral"),
    "resultant_moment": ("N mm", "moment in the direction of the angle"),
    "neutral_axis_angle": ("degree", "direction of the curvature at a crack; the neutral axis is turned as far"),
    "crack_lateral_curvature": ("1/mm", "lateral curvature at a crack"),
    "mark_lateral_curvature": ("1/mm", "mean lateral curvature at the notable point"),
    "mark_lateral_moment": ("N mm", "lateral moment at the notable point"),
    "centre_moment": ("N mm", "moment from which the directions of the contour start"),
    "centre_lateral_moment": ("N mm", "lateral moment from which the directions of the contour start"),
    "crack_curvature": ("1/mm", "curvature at a crack"),
    "mark": ("1", "notable point of the curve"),
    "mark_curvature": ("1/mm", "mean curvature at the notable point"),
    "mark_moment": ("N mm", "moment at the notable point"),
    "sagging_moment": ("N mm", "highest moment that the section carries"),
    "hogging_moment": ("N mm", "lowest moment that the section carries"),
}


def read(name: str, value: Quantity, kind: units.Kind, low: float = -np.inf, high: float = np.inf) -> float:
    try:
        return units.bounded(value, kind, low, high)
    except ValueError as error:
        refuse(name, str(error))


def read_angle(angle: Quantity, name: str = "angle") -> float:
    return read(name, angle, _ANGLE, -360, 360)


def read_points(points: int) -> int:
    if not isinstance(points, int | np.integer) or not 10 <= points <= MOST_POINTS:
        refuse("points", f"is {brief(points)}, but must be a whole number from 10 to {MOST_POINTS}.")
    return int(points)


def _place(layout: Layout, x: Quantity | None) -> float:
    axis = layout.axis
    if x is not None:
        return axis.place(read("x", x, units.LENGTH), "x")
    if not axis.is_member:
        return 0.0
    span = int(np.argmax(np.diff(axis.supports)))
    return float(axis.supports[span : span + 2].mean())


def _age(layout: Layout, age: Quantity | None) -> float:
    if age is not None:
        return read("age", age, units.TIME, 0, 1e7)
    built = [age for key, age in key_ages(layout.model).items() if not key.startswith("events")]
    return max([*built, *(part.cast + 28.0 for part in layout.parts)])


def _stresses(layout: Layout, given: Stresses) -> dict[str, float]:
    tendons, stresses = {cable.name: cable.tendon for cable in layout.cables}, {}
    if not isinstance(given, Mapping | None):
        refuse("tendon_stress", f"is {brief(given)}, but must map the names of tendons to their stresses.")
    for name, stress in (given or {}).items():
        if name not in tendons:
            advice = suggest(str(name), tendons) if tendons else "The model has none."
            refuse("tendon_stress", f"names {brief(name)}, which is no tendon. {advice}")
        stresses[name] = read(f"tendon_stress[{name!r}]", stress, units.STRESS, 0, tendons[name].strength)
    return stresses


@lru_cache(maxsize=4)
def _unloaded(
    layout: Layout, biaxial: bool, x: float, age: float, stresses: tuple[tuple[str, float], ...]
) -> FreshSection:
    """Kept, and only ever copied: curves come in families, by force or by angle, and the fibres cost more than one."""
    return FreshSection(replace(layout, biaxial=True) if biaxial else layout, x, age, dict(stresses))


def cut(
    model: Model, x: Quantity | None, age: Quantity | None, tendon_stress: Stresses = None, *, biaxial: bool = False
) -> FreshSection:
    """With two axes if asked for, or if the model has them."""
    layout = layout_of(require_model(model))
    stresses = tuple(_stresses(layout, tendon_stress).items())
    return _unloaded(layout, biaxial or layout.biaxial, _place(layout, x), _age(layout, age), stresses).copy()


def cut_at_edges(model: Model, x: Quantity | None, age: Quantity | None, stresses: Stresses = None) -> FreshSection:
    """With two axes, for integration along its edges. Fibres then serve only to find the strains of prestressing."""
    layout = replace(layout_of(require_model(model)), biaxial=True)
    layers = 32 if layout.cables else 2
    return FreshSection(layout, _place(layout, x), _age(layout, age), _stresses(layout, stresses), layers)


_described = partial(described, meanings=_MEANINGS)


def dataset_of(kind: str, section: FreshSection, values: Values, labels: Mapping[str, Any], **more: Any) -> xr.Dataset:
    arrays = {name: (dims, np.asarray(given)) for name, (dims, given) in values.items()}
    coordinates = {dim: ((dim,), np.array(given)) for dim, given in labels.items()}
    attributes = {"kind": kind, "title": section.layout.model.title, "x": section.x, "age": section.age}
    attributes |= {"is_member": int(section.layout.axis.is_member)} | more
    return filled_form(arrays, coordinates, attributes, _described)

"""The cracking moment, and the moment-curvature curve."""

from typing import Any

import numpy as np
import xarray as xr

from ...errors import InputError
from ...materials.arrays import Array
from ...model.model import Model
from ...reading import units
from ...solver.section.curves import CRACKING, YIELDING
from ...solver.section.fresh import FreshSection, Planes, turned
from ...tables.table import refuse
from .cut import Quantity, Stresses, cut, dataset_of, read, read_angle, read_points
from .summary import lateral_partner


def _directed(
    model: Model, angle: Quantity | None, hogging: bool, x: Quantity | None, age: Quantity | None, stresses: Stresses
) -> tuple[FreshSection, float]:
    """The section in the axes of its moment, and that moment's angle."""
    if angle is not None and hogging:
        refuse("angle", "is given beside hogging, which is an angle of 180. Leave one of the two out.")
    degrees = 0.0 if angle is None else read_angle(angle)
    section = cut(model, x, age, stresses, biaxial=angle is not None)
    if degrees:
        section.turn(degrees)
    return section, degrees


def _unbent(section: FreshSection, force: float, sign: int) -> Planes:
    """Where the curve starts: straight, or at no moment if prestress or unequal bars then bend it the other way."""
    straight = section.solve(axial_force=force, curvature=0.0)
    if straight.exhaustion[0] > 1:
        advice = f"Its {'N-M-M surface' if section.layout.biaxial else 'N-M diagram'} shows the range."
        refuse("axial_force", f"is {force / 1e3:.6g} kN, more than the section carries. {advice}")
    if sign * straight.moment[0] <= 1e-9 * section.rigidity / section.depth:
        return straight
    free = section.solve(axial_force=force, moment=0.0)
    return free if free.exhaustion[0] < 1 else straight


def _first_crack(section: FreshSection, force: float, sign: int) -> Planes | None:
    """None where the straight section is cracked already, or crushes first."""
    planes = section.first(CRACKING, force, section.far_curvatures(sign), uncracked=True)
    return planes if planes and planes.curvature[0] and planes.exhaustion[0] <= 1 else None


def cracking_moment(
    model: Model,
    axial_force: Quantity = 0.0,
    *,
    hogging: bool = False,
    angle: Quantity | None = None,
    x: Quantity | None = None,
    age: Quantity | None = None,
    tendon_stress: Stresses = None,
) -> float:
    """The moment in N mm at which a face reaches fctm(t), under `axial_force` and prestress, without shrinkage.

    With an `angle` in degrees, it is the moment in that direction: 0 is sagging and 90 lateral.
    """
    section, force = (
        _directed(model, angle, hogging, x, age, tendon_stress)[0],
        read("axial_force", axial_force, units.FORCE),
    )
    if section.layout.main.behaviour.tensile_strength is None:
        refuse("concrete.tensile_strength", "is missing, and the cracking moment needs it. Give it, or a grade.")
    planes = _first_crack(section, force, -1 if hogging else 1)
    if planes is None:
        cracked = section.solve(axial_force=force, curvature=0.0, uncracked=True).cracking[0] >= 1
        why = "is cracked before it bends" if cracked else "crushes before it cracks"
        refuse("axial_force", f"is {force / 1e3:.6g} kN, under which the section {why}. It has no cracking moment.")
    return float(planes.moment[0])


def _at_crack(section: FreshSection, force: float, sign: int, count: int) -> tuple[Planes, dict[str, int]]:
    """The curve at a crack, and the points of it that are marked."""
    can_crush = any(not section.layout.parts[p].behaviour.law.is_linear for p in section.acting)
    if not can_crush and not section.bonded_area.any():
        advice = "Choose another law, or add bars."
        refuse("concrete.law", f"is linear and the section has no bonded steel, so nothing ever fails. {advice}")
    start, last = _unbent(section, force, sign), section.ultimate(force, sign)
    # Points are closer at the start, where a ductile section does all its turning.
    even = np.arange(count - 1) / (count - 1)
    curvatures = start.curvature + (last.curvature - start.curvature) * even * (0.1 + 0.9 * even)
    planes = section.solve(axial_force=force, curvature=curvatures)
    if not section.bonded_area.any() and np.ptp(planes.moment) <= 1e-6 * section.rigidity * abs(last.curvature[0]):
        raise InputError("The cracked section carries no moment, as it has no bars and no compression. Add bars.")
    table = np.concatenate([planes, last], axis=1)
    planes = Planes(*table.copy())
    found = {"yield": section.first_among(YIELDING, force, planes), "peak": section.peak(force, planes, sign)}
    marks, curvatures = {}, Planes(*table).curvature  # a view, which follows the table
    for name, plane in found.items():
        if plane is None:
            continue
        distances = np.abs(curvatures - plane.curvature)
        marks[name] = int(distances.argmin())
        if distances[marks[name]] > 1e-6 * abs(last.curvature[0]):  # It takes the place of the nearest free point.
            distances[[0, -1, *(index for other, index in marks.items() if other != name)]] = np.inf
            marks[name] = int(distances.argmin())
            table[:, marks[name]] = np.concatenate(plane)
    order = (sign * curvatures).argsort(kind="stable")
    places = order.argsort()
    return Planes(*table[:, order]), {name: int(places[index]) for name, index in marks.items()} | {"ultimate": -1}


def _is_below_cracking(section: FreshSection, at_crack: Planes, cracking: float, sign: int) -> bool:
    """Whether the cracked section never regains the moment that cracked it. Its one crack then has no stiffening."""
    beta = getattr(section.layout.main.behaviour.concrete.cracking, "beta", 1.0)
    return bool((sign * at_crack.moment).max() < sign * cracking * np.sqrt(beta))


def _stiffened(section: FreshSection, crack: Planes, force: float, sign: int) -> tuple[Array, Array]:
    """The three mean strains and zeta, as a history has them. Past the peak, what is between cracks stays put."""
    moments = sign * np.maximum.accumulate(sign * crack.moment)
    section.crack({"two-state": "none"})
    between = section.solve(axial_force=force, moment=moments)
    zeta = np.zeros(len(moments))
    if "two-state" in section.cracking:
        beta = getattr(section.layout.main.behaviour.concrete.cracking, "beta", 1.0)
        zeta = np.maximum(1 - beta / np.maximum(between.cracking, 1e-9) ** 2, 0)
    # Where the uncracked section cannot keep up, as near the squash load, the curve is the one at the crack.
    share = np.where(between.exhaustion > 1, 1.0, zeta)
    at_crack, mean = np.array(crack[:3]), np.array(between[:3])
    mean += share * (at_crack - mean)
    if "smeared" in section.cracking and (yielded := crack.yielding >= 1 - 1e-6).any():
        # The bars stretch between the cracks as they do at a crack, so the lead of the one over the other stays.
        first = int(np.argmax(yielded))
        mean[:, first:] = at_crack[:, first:] + mean[:, [first]] - at_crack[:, [first]]
    return mean, zeta


def _about_both_axes(values: dict[str, Array], across: dict[str, Array], angle: float) -> dict[str, Array]:
    """`values` along the moment and the curvatures `across` it, in the axes of the section."""
    along, lateral = values["crack_curvature"], across["crack_curvature"]
    tilt = np.where((along != 0) | (lateral != 0), np.degrees(np.arctan2(lateral, along)), np.nan)
    found = values | {"resultant_moment": values["moment"], "neutral_axis_angle": angle + tilt}
    for name in ("curvature", "moment", "crack_curvature", "mark_curvature", "mark_moment"):
        found[name], found[lateral_partner(name)] = turned(values[name], across.get(name, 0 * values[name]), -angle)
    return found


def moment_curvature(
    model: Model,
    axial_force: Quantity = 0.0,
    *,
    points: int = 100,
    hogging: bool = False,
    angle: Quantity | None = None,
    x: Quantity | None = None,
    age: Quantity | None = None,
    tendon_stress: Stresses = None,
) -> xr.Dataset:
    """The curve from no moment, through its peak, to the ultimate strain of the concrete or the steel.

    `curvature` is the mean that a history would use, and `crack_curvature` the one at a crack, which drives the curve.
    `mark_curvature` and `mark_moment` give those of cracking, yield, peak and ultimate that the section reaches.

    With an `angle` in degrees the section bends about both axes, and the moment keeps that direction: 0 is sagging and
    90 lateral. Each moment and curvature then has a lateral partner, and `resultant_moment` is the whole moment.
    """
    section, degrees = _directed(model, angle, hogging, x, age, tendon_stress)
    force, sign, count = read("axial_force", axial_force, units.FORCE), -1 if hogging else 1, read_points(points)
    planes, marks = _at_crack(section, force, sign, count)
    mean, zeta = np.array(planes[:3]), np.zeros(count)
    crack = None if set(section.cracking) == {"none"} else _first_crack(section, force, sign)
    if {"two-state", "smeared"} & set(section.cracking):
        if crack and _is_below_cracking(section, planes, float(crack.moment[0]), sign):
            zeta = np.ones(count)
        else:
            mean, zeta = _stiffened(section, planes, force, sign)
    found = {name: (mean[1, index], mean[2, index], planes.moment[index]) for name, index in marks.items()}
    if crack:
        found = {"cracking": (crack.curvature[0], crack.lateral_curvature[0], crack.moment[0])} | found
    mark_curvature, mark_across, mark_moment = np.array(list(found.values())).T
    values = {"curvature": mean[1], "moment": planes.moment, "crack_curvature": planes.curvature}
    values |= {"axial_strain": mean[0], "zeta": zeta, "mark_curvature": mark_curvature, "mark_moment": mark_moment}
    limit = "concrete" if planes.crushing[-1] >= planes.exhaustion[-1] else "steel"
    attributes: dict[str, Any] = {"axial_force": force, "limited_by": limit}
    if section.layout.biaxial:
        across = {"curvature": mean[2], "crack_curvature": planes.lateral_curvature, "mark_curvature": mark_across}
        values, attributes = _about_both_axes(values, across, degrees), attributes | {"angle": degrees}
    variables = {name: (("mark" if name.startswith("mark_") else "point",), array) for name, array in values.items()}
    return dataset_of("moment-curvature", section, variables, {"mark": tuple(found)}, **attributes)

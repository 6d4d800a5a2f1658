"""The section analyses as text."""

import numpy as np
import xarray as xr

from ...errors import InputError
from ...materials.arrays import Array
from ...output.display_units import SI, Units
from ...output.wording import age_text, figure, one_line, table

_MOST_CONTOURS = 8


def along_moment(curve: xr.Dataset, name: str) -> Array:
    """A moment or curvature of a curve, in the direction of its angle if it has one."""
    if "angle" not in curve.attrs:
        return curve[name].values
    angle = np.radians(curve.attrs["angle"])
    return np.cos(angle) * curve[name].values + np.sin(angle) * curve[lateral_partner(name)].values


def lateral_partner(name: str) -> str:
    """Such as "mark_lateral_moment" for "mark_moment"."""
    where, _, what = name.rpartition("_")
    return f"{where}_lateral_{what}".lstrip("_")


def some_contours(surface: xr.Dataset) -> xr.Dataset:
    """All of a few contours, or else those nearest to evenly spaced forces."""
    if "axial_force" not in surface.coords:
        raise InputError("The result lacks axial_force. Pass it whole, or select contours with sel.")
    forces = np.atleast_1d(surface["axial_force"].values)
    surface = surface if "axial_force" in surface.dims else surface.expand_dims("axial_force")
    if len(forces) <= _MOST_CONTOURS:
        return surface
    wanted = np.linspace(forces.min(), forces.max(), _MOST_CONTOURS + 1)[1:-1]
    return surface.isel(axial_force=np.unique(np.abs(forces - wanted[:, None]).argmin(axis=1)))


def place_of(analysis: xr.Dataset, units: Units = SI) -> str:
    x = analysis.attrs["x"]
    where = f" at x = {units.position.exact(x)}" if analysis.attrs.get("is_member", x) else ""
    return f"Section{where}, short-term at {age_text(analysis.attrs['age'])}"


def _heading(analysis: xr.Dataset, units: Units) -> str:
    title, place = one_line(analysis.attrs["title"]), place_of(analysis, units)
    return f"{title}\n" * bool(title) + f"{place}. Strengths are the model's own, with no partial factors."


def _properties_text(properties: xr.Dataset, units: Units) -> str:
    columns = {"area": units.area, "centroid": units.size, "inertia": units.inertia}
    rows = [["", *(unit.heading(name) for name, unit in columns.items())]]
    for state in properties.state.values:
        one = properties.sel(state=state)
        if one.area:
            rows.append([state, *(figure(unit.of(float(one[name])), 5) for name, unit in columns.items())])
    modulus = f"{units.stress.of(properties.modulus):.0f} {units.stress.label}"
    return f"Properties, with a modulus of {modulus}\n{table(rows, indent='  ')}" + _axes_text(properties, units)


def _axes_text(properties: xr.Dataset, units: Units) -> str:
    if "principal_angle" not in properties:  # An earlier release saved it.
        return ""
    inertias = ["lateral", *(("product", "major", "minor") if properties.product_inertia.any() else ())]
    rows = [["", units.size.heading("centroid z"), *inertias, "major axis (deg)"]]
    for state in properties.state.values[properties.area.values > 0]:
        one = properties.sel(state=state)
        values = [units.size.of(one.centroid_z), *(units.inertia.of(one[f"{name}_inertia"]) for name in inertias)]
        rows.append([state, *(figure(float(value), 5) for value in values), f"{float(one.principal_angle):.2f}"])
    return f"\n\nAcross the section, with inertias in {units.inertia.label}\n{table(rows, indent='  ')}"


def _curve_text(curve: xr.Dataset, units: Units) -> str:
    rows = [["", units.moment.heading("moment"), units.curvature.heading("curvature")]]
    moments, curvatures = along_moment(curve, "mark_moment"), along_moment(curve, "mark_curvature")
    for mark, moment, curvature in zip(curve.mark.values, moments, curvatures, strict=True):
        rows.append([mark, figure(units.moment.of(moment), 4), figure(units.curvature.of(curvature), 4)])
    heading = f"Moment-curvature under an axial force of {units.force.exact(curve.attrs['axial_force'])}"
    if "angle" in curve.attrs:
        heading += f", in the direction {curve.attrs['angle']:g} deg"
        tilts = np.degrees(np.arctan2(curve.mark_lateral_curvature.values, curve.mark_curvature.values))
        for row, cell in zip(rows, ["neutral axis (deg)", *(f"{round(t, 1) + 0.0:.1f}" for t in tilts)], strict=True):
            row.append(cell)
    limit = "reinforcement" if curve.limited_by == "steel" else curve.limited_by  # It may be FRP.
    return f"{heading}, ended by the {limit}\n{table(rows, indent='  ')}{_brittleness(curve, moments)}"


def _brittleness(curve: xr.Dataset, moments: Array) -> str:
    sense = np.sign(along_moment(curve, "crack_curvature")[-1] - along_moment(curve, "crack_curvature")[0])
    marks = dict(zip(curve.mark.values, sense * moments, strict=True))
    cracking = marks.get("cracking", -np.inf)
    if marks.get("peak", np.inf) < cracking:
        where = " The other marks are at that crack." * curve["curvature"].equals(curve["crack_curvature"])
        return f"\n  Once cracked, the section carries less than its cracking moment.{where}"
    return "\n  The steel yields as soon as the section cracks." * bool(marks.get("yield", np.inf) < cracking)


def _diagram_text(diagram: xr.Dataset, units: Units) -> str:
    force = units.force.of(diagram.axial_force.values)
    sagging, hogging = units.moment.of(diagram.sagging_moment.values), units.moment.of(diagram.hogging_moment.values)
    rows = [["", units.force.heading("axial force"), units.moment.heading("moment")]]
    for name, index, moments in (
        ("most compression", 0, (sagging + hogging) / 2),
        ("most sagging", int(np.argmax(sagging)), sagging),
        ("most hogging", int(np.argmin(hogging)), hogging),
        ("most tension", -1, (sagging + hogging) / 2),
    ):
        rows.append([name, f"{force[index]:.0f}", f"{round(moments[index], 1) + 0.0:.1f}"])
    return f"N-M diagram, at the best of its {len(force)} points\n{table(rows, indent='  ')}"


def _surface_text(surface: xr.Dataset, units: Units) -> str:
    contours = some_contours(surface)
    angles = contours.angle.values
    shown = np.unique(np.abs((angles - np.arange(0, 360, 45)[:, None] + 180) % 360 - 180).argmin(axis=1))
    rows, is_any_off = [[units.force.heading("axial force"), *(f"{angle:g} deg" for angle in angles[shown])]], False
    for index, force in enumerate(contours.axial_force.values):
        one = contours.isel(axial_force=index, angle=shown)
        sizes = np.hypot(one.moment - one.centre_moment, one.lateral_moment - one.centre_lateral_moment)
        is_off = bool(one.centre_moment or one.centre_lateral_moment)
        centre = ", ".join(f"{units.moment.of(float(m)):.1f}" for m in (one.centre_moment, one.centre_lateral_moment))
        label = f"{units.force.of(force):.0f}" + f", from ({centre})" * is_off
        rows.append([label, *(f"{units.moment.of(size):.1f}" for size in sizes.values)])
        is_any_off |= is_off
    heading = f"N-M-M surface: the highest moment in each direction ({units.moment.label}); 0 is sagging, 90 lateral"
    note = "\n  A force that needs a moment has its directions from the (moment, lateral moment) that is shown."
    return f"{heading}\n{table(rows, indent='  ')}" + note * is_any_off


def section_summary(
    properties: xr.Dataset,
    curve: xr.Dataset | None,
    diagram: xr.Dataset | None,
    units: Units = SI,
    surface: xr.Dataset | None = None,
) -> str:
    """All the analyses of one section that apply."""
    blocks = [_heading(properties, units), _properties_text(properties, units)]
    blocks += [_curve_text(curve, units)] if curve else []
    blocks += [_diagram_text(diagram, units)] if diagram else []
    blocks += [_surface_text(surface, units)] if surface else []
    return "\n\n".join(blocks)


def properties_summary(properties: xr.Dataset, units: Units = SI) -> str:
    return section_summary(properties, None, None, units)


def curve_summary(curve: xr.Dataset, units: Units = SI) -> str:
    return f"{_heading(curve, units)}\n\n{_curve_text(curve, units)}"


def surface_summary(surface: xr.Dataset, units: Units = SI) -> str:
    return f"{_heading(surface, units)}\n\n{_surface_text(surface, units)}"


def diagram_summary(diagram: xr.Dataset, units: Units = SI) -> str:
    return f"{_heading(diagram, units)}\n\n{_diagram_text(diagram, units)}"

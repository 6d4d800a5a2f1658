"""The curve of a load test as an xarray Dataset."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np
import xarray as xr

from ..._version import __version__
from ...materials.arrays import Array
from ...model.files import holds_function, to_toml
from ...model.model import Model
from ...output.wording import figure
from ...results.variables import RESULT_FORMAT, VARIABLES, described
from ...solver.member.statics import AXIAL, BENDING, DEFLECTIONS, LATERAL, LATERAL_SHEAR, MOMENTS
from ...solver.time.load_test import Curve
from ...solver.time.load_test_rig import Rig
from ...tables.load_test import LoadTest

MARKS = ("cracking", "yield", "peak", "ultimate")
_MEANINGS = VARIABLES | {
    "point": ("1", "point of the curve, counted from 0"),
    "mark": ("", "stage of the test"),
    "load_factor": ("1", "factor on the loads of the test"),
    "deflection": ("mm", "deflection at the gauge since the test began, positive downward"),
    "elongation": ("mm", "change of the member's length since the test began"),
    "deflected_shape": ("mm", "deflection since the test began, positive downward"),
    "mark_point": ("1", "point of the curve at the mark"),
    "mark_load_factor": ("1", "load factor at the mark"),
    "mark_deflection": ("mm", "deflection at the gauge at the mark"),
    "lateral_deflection": ("mm", "lateral deflection at the gauge since the test began, positive to the left"),
    "lateral_deflected_shape": ("mm", "lateral deflection since the test began, positive to the left"),
    "mark_lateral_deflection": ("mm", "lateral deflection at the gauge at the mark"),
}
_NOTABLE_ARCHING = 0.03  # the thrust times half the depth, over the largest moment


def _arching_warnings(test: LoadTest, rig: Rig, curve: Curve) -> Iterator[str]:
    """A cracked member lengthens as it bends. Supports that prevent this compress it, and it carries more."""
    member, start, peak = rig.member, curve.points[0], curve.points[curve.marks["peak"]]
    if any(load.type == "axial-load" for load in test.loads):
        return
    thrust = start.forces[AXIAL] - peak.forces[AXIAL]
    if (thrust * member.sections.depth / 2).max() > _NOTABLE_ARCHING * np.abs(peak.forces[MOMENTS]).max() + 1:
        first_order = " Without member.second_order that gain is overrated, as deflection flattens the arch."
        yield (
            f"The supports hold the member lengthwise, so it gains strength by arching: the test adds "
            f"{figure(thrust.max() / 1e3)} kN of compression at the peak.{first_order * (not member.sway)} The gain "
            'depends on how stiff the real supports are. To leave it out, make all but one "roller" or "fixed-sliding".'
        )


def _warnings(rig: Rig, curve: Curve, has_still_gauge: bool, had_wide_crack: Array) -> Iterator[str]:
    layout, is_at_peak = rig.member.layout, curve.marks["peak"] == curve.marks["ultimate"]
    if curve.limited_by == "no-equilibrium":
        rising = " The load was still rising, so the member may carry more." * is_at_peak
        yield f"The load test found no equilibrium beyond its last point, before any material was exhausted.{rising}"
    if curve.limited_by == "deflection":
        yield "The load test stops before failure, as the member has deformed beyond the theory of small rotations."
    parts = [part.behaviour for part, acts in zip(layout.parts, rig.member.acting, strict=True) if acts]
    if any(part.law.is_linear for part in parts):
        yield "The linear law never crushes, so the load test overrates the strength and ductility. Use the polynomial."
    if any(part.concrete.cracking.type == "none" for part in parts):
        yield 'With cracking = "none" the concrete carries any tension, so the load test overrates the strength.'
    if rig.member.shear and rig.member.shear.cracked_without_links:
        yield "The web cracks diagonally, but without section.links its shear strain stays that of uncracked concrete."
    if len(wide := np.flatnonzero(rig.member.sections.has_wide_crack & ~had_wide_crack)):
        yield (
            f"A wide crack opens in the test at x = {rig.member.mesh.x[wide[0]]:.0f} mm, as the steel there cannot "
            "carry the force that cracks the section. The deflection after that rests on member.plastic_length."
        )
    if has_still_gauge:
        yield "The gauge at load_test.x does not move, as on a support. Leave x out, or move it into a span."


def _one_for_each_place(x: Array, forces: Array) -> Array:
    """Of two stations at one position, the left one, unless the other reaches a larger moment."""
    largest, places = np.linalg.norm(forces[:, MOMENTS], axis=1).max(axis=0), np.unique(x, return_index=True)[1]
    twins = np.searchsorted(x, x[places], side="right") - 1
    return np.where(largest[twins] > largest[places] + 1e-3 * largest.max() + 1, twins, places)


def curve_dataset(
    model: Model, test: LoadTest, rig: Rig, curve: Curve, noticed: list[str], had_wide_crack: Array
) -> xr.Dataset:
    """`noticed` are the warnings of the history before it, and `had_wide_crack` is by station at its end."""
    member, points = rig.member, curve.points
    places = _one_for_each_place(member.mesh.x, np.array([point.forces for point in points]))
    x = member.mesh.x[places]
    moved = np.array([point.displacements for point in points])[..., places]
    factor, shape = np.array([point.factor for point in points]), moved[:, 2]
    reach = np.linalg.norm(moved[-1, DEFLECTIONS], axis=0)
    gauge = int(np.argmax(reach >= (1 - 1e-6) * reach.max()) if test.x is None else np.argmin(np.abs(x - test.x)))
    marks = {name: curve.marks[name] for name in MARKS if name in curve.marks}
    marked, along = np.array(list(marks.values())), ("point", "x")
    values: dict[str, tuple[tuple[str, ...], Any]] = {
        "load_factor": (("point",), factor),
        "deflection": (("point",), shape[:, gauge]),
        "elongation": (("point",), moved[:, AXIAL, -1] - moved[:, AXIAL, 0]),
        "deflected_shape": (along, shape),
        "moment": (along, np.array([point.forces[BENDING, places] for point in points])),
        "curvature": (along, np.array([point.strains[BENDING, places] for point in points])),
        "mark_point": (("mark",), marked),
        "mark_load_factor": (("mark",), factor[marked]),
        "mark_deflection": (("mark",), shape[marked, gauge]),
    }
    if member.layout.biaxial:
        values |= {
            "lateral_deflection": (("point",), moved[:, LATERAL_SHEAR, gauge]),
            "lateral_deflected_shape": (along, moved[:, LATERAL_SHEAR]),
            "lateral_moment": (along, np.array([point.forces[LATERAL, places] for point in points])),
            "lateral_curvature": (along, np.array([point.strains[LATERAL, places] for point in points])),
            "mark_lateral_deflection": (("mark",), moved[marked, LATERAL_SHEAR, gauge]),
        }
    coordinates: dict[str, tuple[tuple[str, ...], Any]] = {
        "point": (("point",), np.arange(len(points))),
        "x": (("x",), x),
        "mark": (("mark",), np.array(list(marks), dtype=object)),
    }
    has_still_gauge = bool(reach[gauge] < 1e-6 * reach.max() > 1e-12)
    warnings = [*noticed, *_warnings(rig, curve, has_still_gauge, had_wide_crack), *_arching_warnings(test, rig, curve)]
    attributes = {
        "title": model.title,
        "fibresim_format": RESULT_FORMAT,
        "fibresim_version": __version__,
        "kind": "load-test",
        "status": "complete",
        "warnings": json.dumps(list(dict.fromkeys(warnings)), ensure_ascii=False),
        "model": to_toml(model),
        "rerunnable": int(not holds_function(model)),
        "age": member.layout.until,
        "gauge_x": float(x[gauge]),
        "deflection_before": float(member.stage.displacements[2, places[gauge]]),
        "marks_before": json.dumps(curve.passed),
        "limited_by": curve.limited_by,
        "failure_x": float(member.mesh.x[curve.station]),
    }
    if member.layout.biaxial:
        attributes["lateral_deflection_before"] = float(member.stage.displacements[LATERAL_SHEAR, places[gauge]])
    return xr.Dataset(described(values, _MEANINGS), described(coordinates, _MEANINGS), attributes)

"""The stress in the concrete through the depth of one section."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from ....errors import InputError
from ....output.figures import INK, dress, lettering, trace
from ....output.quantities import name_axis
from ....solver.section.geometry import fibres_across
from ..running import run_quietly
from .sheet import Sheet

# A figure is not worth a long run or much memory: fibres times steps, and fibres times stored ages.
_MOST_SOLVED, _MOST_STORED = 50_000_000, 2_000_000
_FOR_TWO_AXES = ("z", "area", "elastic_strain", "creep_strain", "crack_strain")


def states_with_fibres(sheet: Sheet) -> xr.Dataset | None:
    """The states shown with their fibres: as stored, or from a second run if that gives the same stresses."""
    result, model, cut = sheet.result, sheet.model, {"x": sheet.cut} if sheet.is_member else {}
    shown = result.isel({"time": list(sheet.ages), **cut})
    if all(f"fibre_{name}" in result for name in ("stress", "y", "part", *_FOR_TWO_AXES * sheet.layout.biaxial)):
        return shown
    fibres = len(sheet.x) * model.analysis.layers * len(sheet.layout.parts)
    fibres *= fibres_across(model.analysis.layers) if sheet.layout.biaxial else 1
    stored = 2 * len(sheet.changes) + len(model.analysis.report) + len(sheet.ages)
    if not sheet.is_rerunnable or fibres * result.attrs["steps"] > _MOST_SOLVED or fibres * stored > _MOST_STORED:
        return None
    settings: dict[str, Any] = {"analysis.fibres": True}
    # The state at a failure ends no step that could be asked for, so such a history is stored whole if it is small.
    # So is one with a tolerance, which would choose other stations for other ages.
    if not (sheet.fails_at(-1) or model.analysis.tolerance) or fibres * result.attrs["steps"] > _MOST_STORED:
        extra = [sheet.time[age] for age in sheet.ages if not sheet.is_before_change(age) and not sheet.fails_at(age)]
        settings |= {"analysis.store": "report", "analysis.report": [*model.analysis.report, *extra]}
    try:
        again = run_quietly(model.updated(settings))
    except InputError:
        return None
    again = again.sel({dim: shown[dim].values for dim in ("time", *cut)}, method="nearest")
    old, new = (np.array([states["stress_top"], states["stress_bottom"]]) for states in (shown, again))
    return again if np.abs(new - old).max() <= 5e-3 * np.abs(old).max() + 1e-6 else None


def _faces(axes: Axes, sheet: Sheet) -> None:
    """Points alone: cracks, creep and the law all bend the line between them."""
    for index, part in enumerate(sheet.layout.parts):
        levels = sheet.layout.axis.moved([part.outline.bottom, part.outline.top], sheet.x[sheet.cut])
        faces = [
            sheet.values(f"part_stress_{face}")[..., index - 1] if index else sheet.values(f"stress_{face}")
            for face in ("bottom", "top")
        ]
        for age, colour in sheet.ages.items():
            stress, y = sheet.units.stress.of(np.array(faces)[:, age, sheet.cut]), sheet.units.size.of(levels)
            style: dict[str, Any] = {"color": colour, "linestyle": "", "marker": "o", "markersize": 5}
            trace(axes, stress, y, sheet.age_label(age), shared=True, **style)
    note = "Faces only. For the whole depth,\nrun with analysis.fibres = true."
    axes.text(0.5, 0.5, note, transform=axes.transAxes, ha="center", va="center", color=INK, **lettering(axes, "note"))


def stresses(axes: Axes, sheet: Sheet) -> None:
    cracked = "zeta" in sheet.result and sheet.values("zeta")[list(sheet.ages), sheet.cut].any()
    state = ", between cracks" if sheet.layout.main.behaviour.concrete.cracking.type == "smeared" else ", in a crack"
    dress(axes, sheet.titled("Concrete stress", sheet.cut) + state * bool(cracked))
    across, up = name_axis(axes, "x", "stress", sheet.units), name_axis(axes, "y", "y", sheet.units)
    axes.locator_params(axis="x", nbins=6)
    axes.axvline(0, color=INK, linewidth=0.6)
    states = states_with_fibres(sheet)
    if states is None:
        return _faces(axes, sheet)
    y, owner = up.of(states["fibre_y"].values), states["fibre_part"].values
    for stress, (age, colour) in zip(states["fibre_stress"].values.round(6), sheet.ages.items(), strict=True):
        for index, part in enumerate(sheet.layout.parts):
            own = owner == index
            if sheet.time[age] >= part.active:
                block, levels = [0, *across.of(stress[own]), 0], [y[own][0], *y[own], y[own][-1]]
                trace(axes, block, levels, sheet.age_label(age), shared=True, color=colour)

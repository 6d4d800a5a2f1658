"""Panels against log time."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ....materials.arrays import Array
from ....output.figures import ALARM, COLOURS, INK, SIMULATED, TENDON, Trace, dress, legend, log_time_axis, plain, trace
from ....output.quantities import name_axis
from ....output.wording import cause_text
from ....solver.time.clock import JUST_BEFORE
from .sheet import Sheet, some

_BAR_COLOURS = tuple(colour for colour in COLOURS if colour != TENDON)
_DASHES = ("-", "--", "-.")
Line = tuple[str, Array, dict[str, Any]]  # the label, a value for each age, and the style


def _is_sparse(sheet: Sheet) -> bool:
    return sheet.layout.model.analysis.store == "report" or len(sheet.time) < 4


def over_time(
    axes: Axes, sheet: Sheet, title: str, quantity: str, lines: Sequence[Line], ages: Array | None = None
) -> list[Trace]:
    """At the `ages`, by default the stored ones. Where only chosen ones are stored, the lines between are dotted."""
    dress(axes, title)
    unit, traces = name_axis(axes, "y", quantity, sheet.units), []
    log_time_axis(axes, sheet.time)
    dots: dict[str, Any] = {"linestyle": ":", "marker": "o", "markersize": 3.5} if _is_sparse(sheet) else {}
    for label, values, style in lines:
        traces.append(trace(axes, sheet.time if ages is None else ages, unit.of(values), label, **(style | dots)))
        if "failure" in sheet.result.attrs:
            axes.plot(sheet.time[-1], unit.of(values[-1]), "x", color=ALARM, markersize=8, markeredgewidth=2)
    if sheet.time[-1] < 1.01 * sheet.time[0] and sheet.view.runs == 1:
        axes.set_xlim(sheet.time[0] / 1.5, sheet.time[-1] * 1.5)
    axes.axhline(0, color=INK, linewidth=0.6)
    axes.ticklabel_format(axis="y", useOffset=False)
    legend(axes)
    return traces


def _at_places(axes: Axes, sheet: Sheet, title: str, variable: str, places: list[int]) -> None:
    values = sheet.values(variable)
    if len(places) == 1:
        over_time(axes, sheet, sheet.titled(title, places[0]), variable, [("", values[:, places[0]], {})])
    else:
        colours = zip(places, _BAR_COLOURS, strict=False)
        over_time(axes, sheet, title, variable, [(sheet.where(p), values[:, p], {"color": c}) for p, c in colours])


def _is_pinned(sheet: Sheet) -> bool:
    """Whether a position was given for the very panels that were asked for, and not just for the section."""
    return sheet.view.x is not None and bool(sheet.view.panels)


def deflection(axes: Axes, sheet: Sheet) -> None:
    values, places = sheet.values("deflection"), set()
    for bay in sheet.bays:
        sag = np.abs(sheet.sag(bay)).max(axis=0)
        places.add(bay.first + int(np.argmax(sag)) if sag.any() else sheet.middle())
    # Mirrored spans would hide each other's lines.
    distinct = {tuple(values[:, place].round(3)): place for place in sorted(places, reverse=True)}
    shown = [sheet.cut] if _is_pinned(sheet) else some(sorted(distinct.values()))
    _at_places(axes, sheet, "Camber and deflection" if sheet.stressed else "Deflection", "deflection", shown)


def curvature(axes: Axes, sheet: Sheet) -> None:
    """At the section shown, and where the moment of the other sign is largest, if that matters."""
    moment, places = sheet.values("moment"), {sheet.cut}
    sense = np.sign(moment[np.argmax(np.abs(moment[:, sheet.cut])), sheet.cut])
    if (-sense * moment).max() > 0.1 * np.abs(moment).max() and not _is_pinned(sheet):
        places.add(sheet.peak(-sense * moment)[1])
    _at_places(axes, sheet, "Curvature", "curvature", sorted(places))


def lateral_curvature(axes: Axes, sheet: Sheet) -> None:
    _at_places(axes, sheet, "Lateral curvature", "lateral_curvature", [sheet.cut])


def axial_strain(axes: Axes, sheet: Sheet) -> None:
    _at_places(axes, sheet, "Axial strain", "axial_strain", [sheet.cut])


def axial_force(axes: Axes, sheet: Sheet) -> None:
    _at_places(axes, sheet, "Axial force", "axial_force", [sheet.cut])


def moment(axes: Axes, sheet: Sheet) -> None:
    _at_places(axes, sheet, "Moment", "moment", [sheet.cut])


def air(axes: Axes, sheet: Sheet, quantity: str) -> None:
    """The "humidity" or the "temperature". No state precedes a step in humidity, so its corners are added."""
    ages, values = sheet.time, sheet.result[f"air_{quantity}"].values
    if quantity == "humidity" and (course := sheet.layout.climate.humidity) and not _is_sparse(sheet):
        steps = course.jumps(ages[0], ages[-1] + JUST_BEFORE / 2)
        corners = np.column_stack([course.at(steps, before=True), course.at(steps)]).ravel()
        rows = np.searchsorted(ages, steps - JUST_BEFORE / 2).repeat(2)
        ages, values = np.insert(ages, rows, steps.repeat(2)), np.insert(values, rows, corners)
    over_time(axes, sheet, f"{quantity.capitalize()} of the air", quantity, [("", values, {})], ages)


def concrete_stress(axes: Axes, sheet: Sheet) -> None:
    title, faces = "Top and soffit stress", [("top", "stress_top", "-"), ("soffit", "stress_bottom", "--")]
    if sheet.layout.biaxial:
        title, faces = (
            "Concrete stress",
            [
                ("worst corner", "stress_min", "-"),
                ("middle of top", "stress_top", ":"),
                ("middle of soffit", "stress_bottom", "--"),
            ],
        )
    lines = [(label, sheet.values(name)[:, sheet.cut], {"linestyle": dash}) for label, name, dash in faces]
    over_time(axes, sheet, sheet.titled(title, sheet.cut), "stress", lines)


def steel_style(sheet: Sheet, layer: int) -> dict[str, Any]:
    """Bars differ in colour; tendons all have theirs, and differ in their dashes."""
    tendon = layer - len(sheet.layout.bars)
    if tendon >= 0:
        return {"color": TENDON, "linestyle": _DASHES[tendon % len(_DASHES)]}
    return {"color": _BAR_COLOURS[layer % len(_BAR_COLOURS)]}


def steel_stress(axes: Axes, sheet: Sheet) -> None:
    """Of many layers, a spread from the most compressed to the most stretched."""
    stress, names = sheet.values("steel_stress")[:, sheet.cut], sheet.layout.steel_names
    distinct = np.unique(stress[-1].round(3), return_index=True)[1].tolist()
    layers = sorted(some([layer for layer in distinct if stress[:, layer].any()] or distinct))
    lines = [(plain(names[layer], 24), stress[:, layer], steel_style(sheet, layer)) for layer in layers]
    if sheet.layout.biaxial:  # Both extreme bars of each layer, as the governing one may change.
        low, high = (sheet.values(f"steel_stress_{end}")[:, sheet.cut] for end in ("min", "max"))
        lines = [(label, high[:, layer], style) for layer, (label, _, style) in zip(layers, lines, strict=True)]
        apart = [layer for layer in layers if not np.allclose(low[:, layer], high[:, layer])]
        lines += [
            (f"{plain(names[b], 17)}, least", low[:, b], steel_style(sheet, b) | {"linestyle": "--"}) for b in apart
        ]
    over_time(axes, sheet, sheet.titled("Stress in the steel", sheet.cut), "stress", lines)


def tendon_force(axes: Axes, sheet: Sheet) -> None:
    force, cables, bars = sheet.values("tendon_force")[:, sheet.cut], sheet.layout.cables, len(sheet.layout.bars)
    lines = [(plain(cables[i].name, 24), force[:, i], steel_style(sheet, bars + i)) for i in some(sheet.stressed)]
    over_time(axes, sheet, sheet.titled("Tendon force", sheet.cut), "tendon_force", lines)


def losses(axes: Axes, sheet: Sheet) -> None:
    """Of all the tendons that act in the middle of the member. Several runs show only their totals."""
    acting = sheet.tendons_acting()
    place = sheet.cut if _is_pinned(sheet) else sheet.middle(np.flatnonzero(acting.any(axis=1)))
    lost = sheet.values("prestress_loss")[:, place, acting[place]].sum(axis=1)
    lines: list[Line] = [("total", lost.sum(axis=1), {"color": SIMULATED})]
    for index, cause in enumerate(sheet.result["cause"].values.tolist()):
        if np.abs(lost[:, index]).max() > 1 and sheet.view.runs == 1:
            lines.append((cause_text(cause), lost[:, index], {"color": COLOURS[2 + index % (len(COLOURS) - 2)]}))
    over_time(axes, sheet, sheet.titled("Losses of prestress", place), "loss", lines)
    if sheet.view.runs == 1:
        low, high = axes.get_ylim()
        axes.set_ylim(low, high + 0.35 * (high - low))
        legend(axes, loc="upper left", ncols=2, columnspacing=0.8, handlelength=1.2, labelspacing=0.2)

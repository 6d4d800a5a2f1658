"""A history in the few lines that an engineer looks for first."""

import json
from collections.abc import Iterator

import numpy as np
import xarray as xr

from ...errors import InputError
from ...layout.history_checks import SAME_AGE
from ...materials.arrays import Array
from ...output.display_units import SI, Unit, Units
from ...output.message_units import in_units
from ...output.wording import age_text, counted, figure, one_line, table
from ...results.interpolation import locate
from .accuracy import accuracy_line
from .deflection_summary import deflection_blocks, deflections_since, lateral_deflection_blocks
from .hinge_summary import hinge_blocks
from .overview import NOISE, Overview
from .prestress_summary import prestress_blocks
from .reaction_summary import lateral_reaction_blocks, reaction_blocks

_MOST_AGES = 14
_INDENT = "  "
_Rows = Iterator[tuple[str, str, str]]


def history_summary(result: xr.Dataset, units: Units = SI, since: float | str | None = None) -> str:
    """Deflections at key ages, cracking, peaks, reactions, prestress losses and warnings, as text."""
    view = Overview(result, units)
    if since is not None and not view.is_member:
        raise InputError("since is about deflections, but the model has no [member]. Leave it out.")
    blocks = [_heading(view), *(deflection_blocks(view) if view.is_member else [_section_states(view)])]
    blocks += lateral_deflection_blocks(view)
    if since is not None:
        for bays in (view.bays, view.lateral_bays):
            blocks += deflections_since(view, bays, locate(result, [since])[0])
    blocks.append(_peaks(view))
    blocks += [*hinge_blocks(view), *reaction_blocks(view), *lateral_reaction_blocks(view)] if view.is_member else []
    blocks += prestress_blocks(view) if view.layout.cables else []
    return "\n\n".join([*blocks, *_notes(view)])


def _heading(view: Overview) -> str:
    attributes = view.result.attrs
    what = (
        f"A member {view.units.position.exact(view.layout.axis.length)} long" if view.is_member else "A single section"
    )
    lines = [one_line(attributes["title"])] if attributes["title"] else []
    last = view.age_label(-1).replace("before", "just before").removesuffix(", at failure")
    if attributes.get("failure_share") == 1 and attributes["failure_age"] > view.time[-1] + SAME_AGE:
        last = f"{age_text(attributes['failure_age'])}, but stored only up to {last},"
    lines.append(f"{what}, followed to {last} in {counted(int(attributes['steps']), 'step')}.")
    if "error_estimate" in attributes and (tolerance := view.layout.model.analysis.tolerance):
        lines.append(accuracy_line(attributes, tolerance))
    if attributes["status"] != "complete":
        lines.append(f"INCOMPLETE: {in_units(attributes['failure'], view.units)}")
    return "\n".join(lines)


def _at(view: Overview, x: float) -> str:
    return f"at {view.units.at_x(x)}, " if view.is_member else ""


def _section_states(view: Overview) -> str:
    units = view.units
    columns = (
        ("axial_force", "N", units.force),
        ("moment", "M", units.moment),
        ("axial_strain", "Strain", Unit("1e-6", 1e-6)),
        ("curvature", "Curvature", units.curvature),
        ("stress_top", "Top", units.stress),
        ("stress_bottom", "Soffit", units.stress),
    )
    tables = [f"State of the section\n{_state_table(view, columns)}"]
    if view.layout.biaxial:
        lateral = (
            ("lateral_moment", "Lateral M", units.moment),
            ("lateral_curvature", "Lateral curvature", units.curvature),
            ("stress_min", "Worst corner", units.stress),
        )
        tables.append(
            f"About the vertical axis, positive with the right side compressed\n{_state_table(view, lateral)}"
        )
    return "\n\n".join(tables)


def _state_table(view: Overview, columns: tuple[tuple[str, str, Unit], ...]) -> str:
    ages = view.key_states(_MOST_AGES, before=True)
    cells = [["Age", *map(view.age_label, ages)]]
    for name, label, unit in columns:
        values = unit.of(view.values(name)[:, 0])
        cells.append(
            [unit.heading(label), *(figure(v if abs(v) > 1e-6 * np.abs(values).max() else 0) for v in values[ages])]
        )
    return table(list(zip(*cells, strict=True)), indent=_INDENT)


def _cracking(view: Overview) -> tuple[str, str]:
    attributes, kinds = view.result.attrs, {part.behaviour.concrete.cracking.type for part in view.layout.parts}
    if "first_cracking_age" in attributes:
        place = _at(view, attributes["first_cracking_x"]).removesuffix(", ")
        return view.age_words(attributes["first_cracking_age"]), place
    if "full" in kinds:
        return "not followed", 'cracking is "full", so the concrete takes no tension'
    if kinds == {"none"}:
        return "not followed", 'cracking is "none"'
    return "none", "" if attributes["status"] == "complete" else "in the history so far"


def _largest(view: Overview, label: str, values: Array, unit: Unit) -> _Rows:
    age, place = view.peak(values)
    if values[age, place] > 1e-4 * np.abs(values).max():
        yield label, unit.text(values[age, place]), _at(view, view.x[place]) + view.age_label(age)


def _state_of_peak(view: Overview, name: str) -> int | None:
    """A run notes its peak stresses over all steps, so the state may not be a stored one."""
    gaps = np.abs(view.time - view.result.attrs[f"peak_{name}_age"])
    return int(np.argmin(gaps)) if gaps.min() == 0 else None


def _noted(view: Overview, label: str, name: str) -> _Rows:
    attributes = view.result.attrs
    if attributes.get(f"peak_{name}", 0) > NOISE["MPa"]:
        state = _state_of_peak(view, name)
        when = view.age_words(attributes[f"peak_{name}_age"]) if state is None else view.age_label(state)
        yield label, view.units.stress.text(attributes[f"peak_{name}"]), _at(view, attributes[f"peak_{name}_x"]) + when


def _bar_stresses(view: Overview) -> _Rows:
    """The noted peak has no sign. It may lie in a step that is not stored, or on the weak side of a bar's end."""
    if "peak_bar_stress" not in view.result.attrs:
        return
    stress, state = view.bar_stresses(), _state_of_peak(view, "bar_stress")
    there = np.zeros(1) if state is None else stress[state, view.place(view.result.attrs["peak_bar_stress_x"])]
    stored = there[np.argmax(np.abs(there))]
    sense = np.sign(stored) * np.isclose(abs(stored), view.result.attrs["peak_bar_stress"], rtol=1e-6)
    for label, sign in (("Bar tension", 1), ("Bar compression", -1)):
        if sign == sense:
            yield from _noted(view, label, "bar_stress")
        elif (sign * stress).max() > 1e-4 * np.abs(stress).max():
            yield from _largest(view, label, np.maximum(sign * stress, 0).max(axis=2), view.units.stress)
    if not sense:
        yield from _noted(view, "Largest bar stress", "bar_stress")


def _lateral_peaks(view: Overview) -> _Rows:
    units, sideways, moment = view.units, view.values("lateral_deflection"), view.values("lateral_moment")
    yield from _largest(view, "Deflection to the left", sideways, units.deflection)
    yield from _largest(view, "Deflection to the right", -sideways, units.deflection)
    if sideways.any() and view.values("deflection").any():
        yield from _largest(
            view, "Resultant deflection", np.hypot(sideways, view.values("deflection")), units.deflection
        )
    yield from _largest(view, "Lateral moment, positive", moment, units.moment)
    yield from _largest(view, "Lateral moment, negative", -moment, units.moment)


def _peaks(view: Overview) -> str:
    rows, units = [("First cracking", *_cracking(view))], view.units
    if view.is_member:
        deflection, moment = view.values("deflection"), view.values("moment")
        rows += _largest(view, "Deflection", deflection, units.deflection)
        rows += _largest(view, "Camber" if view.layout.cables else "Upward deflection", -deflection, units.deflection)
        rows += [
            *_largest(view, "Sagging moment", moment, units.moment),
            *_largest(view, "Hogging moment", -moment, units.moment),
        ]
        if view.layout.biaxial:
            rows += _lateral_peaks(view)
        axial = view.values("axial_force")
        rows += [
            *_largest(view, "Axial tension", axial, units.force),
            *_largest(view, "Axial compression", -axial, units.force),
        ]
    rows += [*_noted(view, "Concrete compression", "compression"), *_bar_stresses(view)]
    rows += _noted(view, "Tendon stress", "tendon_stress")
    sparse = " (only chosen ages are stored; a peak between them may be missed)"
    return f"Cracking and peaks{sparse * (view.layout.model.analysis.store == 'report')}\n{table(rows, 3, _INDENT)}"


def _notes(view: Overview) -> Iterator[str]:
    lines = [
        f"Warning: {one_line(in_units(warning, view.units))}" for warning in json.loads(view.result.attrs["warnings"])
    ]
    if view.is_member and all(event.type != "self-weight" for event in view.layout.model.events):
        lines.insert(0, 'Self-weight is not included. An event of type "self-weight" adds it.')
    if view.layout.model.load_test and view.result.attrs["status"] == "complete":
        lines.insert(0, 'The load test is no part of this history. "fibresim load-test" runs it.')
    if lines:
        yield "\n".join(lines)

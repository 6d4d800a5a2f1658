"""From the tables of a model to its layout, with the checks and warnings that take several tables."""

from collections import Counter
from dataclasses import replace

from ..tables.inputs import YOUNGEST
from ..tables.model_tables import ModelTables
from ..tables.shapes import outline_of
from ..tables.table import refuse
from .across import check_places
from .axis import Axis, axis_of
from .bar_layers import layers_of
from .cables import cable_warnings, cables_of
from .climate_checks import climate_warnings, first_temperature_age
from .concrete_parts import ConcretePart, flexural_warnings, parts_of
from .drying_checks import drying_warnings
from .first_load import load_ages
from .history_checks import SAME_AGE, check_events, check_stability
from .lateral_plane import check_lateral_plane
from .layout import FIFTY_YEARS, Layout, key_ages
from .load_test import age_of_test, check_load_test
from .slips import slip_warnings
from .temperature_profiles import profile_warnings
from .two_axes import is_biaxial, symmetry_warnings


def _until(model: ModelTables, start: float | None, ages: dict[str, float]) -> float:
    analysis = model.analysis
    if analysis.until is None:
        return max(FIFTY_YEARS, *ages.values(), *analysis.report, start or 0)
    if start is not None and analysis.until < start - SAME_AGE:
        advice = 'A bare number is in days; or write "50 years".'
        refuse("analysis.until", f"is {analysis.until:g} days, before anything happens ({start:g} days). {advice}")
    for index, age in enumerate(analysis.report):
        if age > analysis.until + SAME_AGE:
            refuse(f"analysis.report[{index}]", f"is {age:g} days, after analysis.until ({analysis.until:g} days).")
    return analysis.until


def _age_warnings(
    model: ModelTables, parts: tuple[ConcretePart, ...], ages: dict[str, float], until: float
) -> list[str]:
    late = [key for key, age in ages.items() if age > until + SAME_AGE and not key.endswith(("until", "over"))]
    warnings = [f"{key} is {ages[key]:g} days, after the end of the analysis, so it has no effect." for key in late]
    for part in parts:
        concrete = part.behaviour.concrete
        cured = part.cast + sum(days for days, _ in concrete.curing)
        for key, age in ages.items():
            if not key.endswith(".at") or age < part.active:
                continue
            if age < cured - SAME_AGE:
                refuse(key, f"is {age:g} days, before the curing of {part.key} ends ({cured:g} days).")
            warnings += _youth_warnings(part, key, age)
    return warnings


def _youth_warnings(part: ConcretePart, key: str, age: float) -> list[str]:
    maturity = part.behaviour.equivalent_age(age - part.cast) + part.behaviour.maturity_gain
    if maturity < YOUNGEST and part.behaviour.concrete.ageing != "none":
        return [f"{key} loads concrete under {YOUNGEST} day old, which is taken to be that old."]
    return []


def _test_age_warnings(layout: Layout) -> list[str]:
    if layout.model.load_test is None:
        return []
    age = age_of_test(layout, layout.model.load_test)
    return [text for part in layout.parts if age >= part.active for text in _youth_warnings(part, "load_test", age)]


def _member_warnings(model: ModelTables, axis: Axis) -> list[str]:
    member, warnings = model.member, []
    if member and member.second_order:
        if sum(hold.axial > 0 for hold in axis.holds) > 1:
            warnings.append("The member is restrained axially, and the shortening of its chord by bowing is left out.")
        centric = all(event.type == "axial-load" and event.y is None and event.z is None for event in model.events)
        tested = model.load_test.loads if model.load_test else ()
        centric &= all(load.type == "axial-load" and load.y is None and load.z is None for load in tested)
        if centric and not (member.is_bowed or member.is_bowed_laterally):
            warnings.append("The member has no bow and no eccentric load, so it may not sway. Give member.bow.")
    return warnings


def _closing_ages(model: ModelTables, axis: Axis) -> dict[float, float]:
    """For the position of each hinge; infinite if it stays open."""
    closed = {event.support: event.at for event in model.events if event.type == "connect"}
    hinges = model.member.hinges if model.member else ()
    return {float(axis.supports[index]): closed.get(index, float("inf")) for index in hinges}


def layout_of(model: ModelTables) -> Layout:
    """Worked out once for each model, which is frozen."""
    if not hasattr(model, "_layout"):
        object.__setattr__(model, "_layout", _resolved(model))
    return model._layout  # type: ignore[attr-defined]


def _resolved(model: ModelTables) -> Layout:
    outline = outline_of(model.section)
    axis = axis_of(model.member, outline)
    ages = key_ages(model)
    loadings = [age for key, age in ages.items() if key.endswith(".at")]
    drying = model.environment.drying_starts
    start = min([*loadings, *([] if drying is None else [drying])], default=first_temperature_age(model.environment))
    loads = None if start is None else load_ages(model, axis)
    until = _until(model, start, ages)
    parts = parts_of(model.section, outline, model.concrete, model.environment, loads, loadings, until)
    bars = layers_of(model.section, model.steel, parts, axis)
    cables = cables_of(model.tendons, parts, axis, _closing_ages(model, axis))
    check_places(bars, cables, parts, axis)
    warnings = [warning for part in parts for warning in part.behaviour.warnings]
    warnings += check_events(model.events, model.member, axis) + _age_warnings(model, parts, ages, until)
    warnings += [warning for cable in cables for warning in cable_warnings(cable)]
    warnings += flexural_warnings(parts, model.events, axis)
    warnings += _member_warnings(model, axis) + profile_warnings(model.events, parts)
    warnings += [] if start is None else climate_warnings(model, parts, start, until)
    for index, x in enumerate(model.analysis.positions):
        axis.place(x, f"analysis.positions[{index}]")
    if model.member:
        check_stability(model.events, model.member, axis, start or 0.0)
    layout = Layout(model, axis, parts, bars, cables, start, until, tuple(dict.fromkeys(warnings)), is_biaxial(model))
    check_load_test(layout)
    young = _test_age_warnings(layout)
    lateral = check_lateral_plane(layout) + symmetry_warnings(layout)
    for key, names in (("section.bars", layout.steel_names), ("section.parts", [part.name for part in parts])):
        for name, count in Counter(names).items():
            if count > 1:
                refuse(key, f"share the name {name!r} with each other or with something else. Give each its own.")
    found = [*slip_warnings(layout), *layout.warnings, *young, *drying_warnings(layout), *lateral]
    return replace(layout, warnings=tuple(dict.fromkeys(found)))

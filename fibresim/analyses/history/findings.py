"""What a run noticed on its way: warnings, first cracking and peak stresses, over every step, stored or not."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...layout.layout import key_ages
from ...materials.arrays import Array
from ...solver.section.chain import POOR_FIT
from ...solver.time.clock import JUST_BEFORE
from ...solver.time.history import History
from ...solver.time.peaks import Peaks
from .brittle_bars import creep_rupture_warnings
from .near_cracking import near_cracking_warnings
from .plasticity import wide_crack_warnings
from .restraint import restraint_warnings
from .weak_axis import weak_axis_warnings

LINEAR_CREEP_LIMIT = 0.45
# Of the mean strength. By fib Model Code 2020 (14.6-51), a load from 28 days leaves 0.85 after a day, 0.75 in 20 years.
SUSTAINED_STRENGTH = 0.75
_LASTING = 1 / 24  # days


def _place(history: History, station: int, age: float, when: str = "at") -> str:
    place = f" at x = {history.state.mesh.x[station]:.0f} mm" if history.state.layout.axis.is_member else ""
    return f"{place} {when} {age:.5g} days"


def _where(history: History, peaks: Peaks, index: int) -> str:
    return _place(history, peaks.station[index], peaks.age[index])


def _lasting(history: History, ages: Array, stresses: Array) -> tuple[Array, Array]:
    """The ages and stresses, which begin with those of the stored states, cut down to what lasts an hour or more."""
    model, time = history.state.layout.model, history.arrays["time"]
    changes = sorted(age for age in key_ages(model).values() if age < time[-1] + JUST_BEFORE / 2)
    period = np.searchsorted([0.0, *changes], ages + JUST_BEFORE / 2) - 1
    starts, ends = np.array([[0.0, *changes], [*changes, time[-1]]])[:, period]
    is_rising = np.zeros(len(ages), bool)
    for event in model.events:
        if event.over:
            is_rising |= (event.at <= starts) & (starts < min(event.at + event.over, event.until or np.inf))
    # What a rising load reaches in its last hour has not lasted, unless the next period holds it.
    is_late = is_rising & (ages > ends - _LASTING)
    stresses = np.where(is_late, np.interp(ends - _LASTING, time, stresses[: len(time)]), stresses)
    return np.where(is_late, ends - _LASTING, ages), stresses * (ends - starts >= _LASTING)


def _sustained_warnings(history: History, p: int, whose: str) -> Iterator[str]:
    """Of the stored states and the noted peaks, those under actions that stay for an hour or more."""
    layout, extremes, time = history.state.layout, history.recorder.extremes, history.arrays["time"]
    part, peaks = layout.parts[p], extremes.compression
    behaviour = part.behaviour
    if behaviour.concrete.sustained_strength and behaviour.concrete.sustained_from is None:
        return
    strength = (behaviour.fck or np.inf) + 8 if behaviour.law.is_linear else behaviour.law.strength
    # The first test is the quick one: concrete is weakest when it begins to act.
    youngest = max(part.active, layout.start or 0.0) - part.cast
    if peaks.value[p] <= SUSTAINED_STRENGTH * strength * behaviour.strength_ratio(youngest):
        return
    stress = history.arrays["parts"]["compression"][:, :, p]
    ages, stations = np.append(time, peaks.age[p]), np.append(stress.argmax(axis=1), peaks.station[p])
    ages, stresses = _lasting(history, ages, np.append(stress.max(axis=1), peaks.value[p]))
    strengths = strength * behaviour.strength_ratio(np.maximum(ages - part.cast, youngest))
    ratios, unless = stresses / np.maximum(strengths, 1e-9), "unless concrete.sustained_strength = true"
    if behaviour.sustained_from is not None:
        ratios = ratios * (ages < part.cast + behaviour.sustained_from - _LASTING)
        unless = "before concrete.sustained_from"
    if ratios[worst := int(np.argmax(ratios))] > SUSTAINED_STRENGTH:
        where = _place(history, stations[worst], ages[worst])
        yield (
            f"{whose} is held at {ratios[worst]:.2f} of its mean strength{where}. Above about "
            f"{SUSTAINED_STRENGTH} a lasting stress can crush concrete in time. That failure is not "
            f"simulated {unless}, so the member may not last as this history shows."
        )


def _concrete_warnings(history: History) -> Iterator[str]:
    extremes = history.recorder.extremes
    for p, part in enumerate(history.state.layout.parts):
        concrete, whose = part.behaviour.concrete, f"The concrete of {part.name!r}" if p else "The concrete"
        ratio, where = extremes.stress_ratio.value[p], _where(history, extremes.stress_ratio, p)
        if ratio > LINEAR_CREEP_LIMIT and concrete.creep.type != "none" and not concrete.nonlinear_creep:
            yield (
                f"{whose} reaches {ratio:.2f} fck(t){where}. Above 0.45 fck(t) a lasting stress creeps more than in "
                "proportion; set nonlinear_creep = true to include that."
            )
        yield from _sustained_warnings(history, p, whose)
        if ratio > 1 and part.behaviour.law.is_linear:
            yield f"{whose} reaches {ratio:.2f} fck(t){where}, but the linear law never crushes. Use the polynomial."
        for side, face in enumerate(("underside", "top")):
            ratio = extremes.tension_ratio.value[2 * p + side]
            if ratio > 1 and concrete.cracking.type == "none":
                where = _where(history, extremes.tension_ratio, 2 * p + side)
                why = 'cracking is "none"'
                yield f"{whose} reaches {ratio:.2f} fctm(t) at its {face}{where}, but stays whole because {why}."


def _yield_warnings(history: History) -> Iterator[str]:
    """At the first stored state that shows the yield, or at the peak stress if that comes sooner."""
    state, peaks, time = history.state, history.recorder.extremes.steel_stress, history.arrays["time"]
    limits = state.sections.steel_laws["yield_stress"][: len(peaks.value)] * (1 - 1e-9)
    for b in np.flatnonzero(peaks.value >= limits)[:3]:
        stress = np.abs(history.arrays["steel"]["stress"][..., b]) * state.geometry.label_share[:, b]
        first = np.flatnonzero((stress.max(axis=1) >= limits[b]) & (time <= peaks.age[b]))[:1]
        station, age = (stress[first[0]].argmax(), time[first[0]]) if len(first) else (peaks.station[b], peaks.age[b])
        name, where = state.layout.steel_names[b], _place(history, station, age, "by")
        yield f"The steel {name!r} yields{where}. Its highest stress is {peaks.value[b]:.0f} MPa."


def _member_warnings(history: History) -> Iterator[str]:
    state = history.state
    both = history.recorder.extremes.tension_ratio.value.reshape(-1, 2).max(axis=0).min() > 1
    if (
        both
        and state.layout.axis.is_member
        and (through := state.sections.cracked_from_both_faces & ~state.sections.has_wide_crack).any()
    ):
        yield (
            f"The section at x = {state.mesh.x[np.argmax(through)]:.0f} mm cracks from both faces. The second crack "
            "opens suddenly, so the result converges more slowly than usual; check its convergence."
        )
    if state.sections.is_smeared and state.layout.axis.is_member and state.response.snapped is not None:
        yield (
            f"The section at x = {state.mesh.x[state.response.snapped]:.0f} mm snaps open, as its smeared tension "
            "falls faster than its bars take over. More than one equilibrium then exists; check the convergence."
        )
    if state.shear and state.shear.cracked_without_links:
        yield "The web cracks diagonally, but without section.links its shear strain stays that of uncracked concrete."
    if history.fit_error > POOR_FIT:
        yield f"The Kelvin chain follows the creep model only within {100 * history.fit_error:.2g} %. Smooth its curve."


def warnings_of(history: History) -> list[str]:
    finders = (
        _concrete_warnings,
        _yield_warnings,
        _member_warnings,
        creep_rupture_warnings,
        wide_crack_warnings,
        restraint_warnings,
        weak_axis_warnings,
        near_cracking_warnings,
    )
    return [*history.state.layout.warnings, *(warning for find in finders for warning in find(history))]


def events_of(history: History) -> dict[str, Any]:
    """Attributes for first cracking and the peak stresses. A single section's position is 0."""
    extremes, x = history.recorder.extremes, history.state.mesh.x
    found: dict[str, float] = {}
    if extremes.first_crack:
        found |= {"first_cracking_age": extremes.first_crack[0], "first_cracking_x": float(x[extremes.first_crack[1]])}
    bars = len(history.state.layout.bars)
    groups = ("compression", extremes.compression, slice(None)), ("bar_stress", extremes.steel_stress, slice(bars))
    for name, peaks, among in (*groups, ("tendon_stress", extremes.steel_stress, slice(bars, None))):
        if len(peaks.value[among]):
            i = int(np.argmax(peaks.value[among]))
            values = peaks.value[among][i], peaks.age[among][i], x[peaks.station[among][i]]
            found |= {f"peak_{name}{suffix}": float(v) for suffix, v in zip(("", "_age", "_x"), values, strict=True)}
    return found

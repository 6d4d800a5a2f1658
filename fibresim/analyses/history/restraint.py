"""Warnings of what supports do to a member: uplift, axial restraint, and restraint that relaxes past zero."""

from collections.abc import Iterator

import numpy as np

from ...layout.behaviour import Behaviour
from ...layout.history_checks import SAME_AGE
from ...layout.layout import Layout
from ...output.wording import age_text, figure
from ...solver.member.statics import AXIAL, SHEAR
from ...solver.time.clock import JUST_BEFORE
from ...solver.time.history import History
from ...tables.events import Event
from .overview import leaves_formwork_at

_TRANSVERSE_LOADS = ("self-weight", "uniform-load", "linear-load", "point-load")
_MOST_NAMED = 3
_NOTABLE_STRESS = 0.05  # MPa, of the axial restraint over the main section
_REVERSED = -0.01  # of the first stress; about the error of `_least_relaxation`


def _has(layout: Layout, *types: str) -> bool:
    return any(event.type in types for event in layout.model.events)


def may_lift_off(layout: Layout, support: int) -> bool:
    """A clamped support is built in. Without a transverse load the member is a column, or its weight is left out."""
    is_loaded = any(event.type in _TRANSVERSE_LOADS and not event.is_lateral for event in layout.model.events)
    return is_loaded and not layout.axis.holds[support].rotational


def _uplift(history: History) -> Iterator[str]:
    layout, frame, arrays = history.state.layout, history.state.frame, history.arrays
    axis, first_prop = layout.axis, len(frame.restraints) - len(frame.props)
    loaded = arrays["time"] > leaves_formwork_at(layout.model) - JUST_BEFORE / 2
    if not loaded.any():
        return
    reactions, ages = arrays["reactions"][loaded], arrays["time"][loaded]
    pulls, least = -reactions.min(axis=0), 1e-3 * np.abs(arrays["forces"][:, SHEAR]).max() + 1
    found = []
    for index in sorted(np.flatnonzero(pulls > least), key=lambda index: -round(pulls[index])):
        kind, x = frame.restraints[index][:2]
        support = int(np.argmin(np.abs(axis.supports - x)))
        pull = f"at x = {x:g} mm pulls the member down with up to {figure(pulls[index] / 1e3)} kN"
        if index >= first_prop:
            yield f"The prop {pull}; a real one would lift off."
        elif kind == SHEAR and may_lift_off(layout, support):
            age = age_text(ages[np.argmin(reactions[:, index])])
            found.append(f"Support {support} {pull} (uplift, at {age}). Unless tied down, it would lift off.")
    yield from found[:_MOST_NAMED]
    if len(found) > _MOST_NAMED:
        yield f"There is uplift at {len(found)} supports in all. The variable reaction has each."


def _axial_restraint(history: History) -> Iterator[str]:
    """An axial spring is restraint that the user asked for, and so is that of a member that carries nothing."""
    layout, frame = history.state.layout, history.state.frame
    supports = (layout.model.member.supports if layout.model.member else None) or ()
    holding = [str(index) for index, support in enumerate(supports) if support.type in ("pin", "fixed")]
    if len(holding) < 2 or not (layout.cables or _has(layout, *_TRANSVERSE_LOADS, "axial-load", "moment")):
        return
    if any(event.type == "axial-load" and event.x is not None for event in layout.model.events):
        return  # The reactions hold that load too, and the model itself warns that the supports share it.
    axial = [index for index, restraint in enumerate(frame.restraints) if restraint[0] == AXIAL]
    # Summed from the left, the reactions are the axial force that they cause between the supports.
    forces = np.cumsum(history.arrays["reactions"][:, axial], axis=1)[:, :-1]
    least = _NOTABLE_STRESS * layout.main.outline.area
    found = [
        f"{figure(force / 1e3)} kN of {sense}"
        for sense, force in (("compression", -forces.min()), ("tension", forces.max()))
        if force > least
    ]
    if found:
        arching = " The compression can also raise its strength, by arching." * bool(-forces.min() > least)
        yield (
            f"Supports {', '.join(holding[:-1])} and {holding[-1]} hold the member lengthwise, which adds an axial "
            f"force of up to {' and '.join(found)} and changes its stresses and deflection.{arching} Few real supports "
            'are so rigid. To let it slide, make all but one "roller" or "fixed-sliding", or use an axial spring.'
        )


def _least_relaxation(concrete: Behaviour, start: float, end: float) -> float:
    """The least share of its first stress that a strain keeps if held between these ages, by the trapezoidal rule."""
    ages = start + np.append(0, np.geomspace(min(0.01, (end - start) / 100), end - start, 40))
    later, earlier = np.tril_indices(len(ages))
    compliance = np.zeros((len(ages), len(ages)))
    compliance[later, earlier] = concrete.compliance(ages[later], ages[earlier])
    compliance[:, 1:] = (compliance[:, 1:] + compliance[:, :-1]) / 2
    stress = np.cumsum(np.linalg.solve(np.tril(compliance), np.ones(len(ages))))
    return float(stress.min() / stress[0])


def _imposed(history: History) -> list[Event]:
    """The events that force a deformation on the member, or hold one that it has."""
    layout = history.state.layout
    events, types = layout.model.events, ["axial-strain", "curvature"]
    if not history.state.frame.is_redundant:
        return [event for event in events if event.type in types]
    first = leaves_formwork_at(layout.model)
    return [
        event
        for event in events
        if event.type in ("settlement", "temperature")
        or (event.type in ("prop", "connect") and (event.value or event.at > first + SAME_AGE))
    ]


def _reversal(history: History) -> Iterator[str]:
    """The youngest concrete relaxes most, so the first event stands for all; so does the one held longest."""
    part, last = history.state.layout.main, float(history.arrays["time"][-1])
    held = sorted((event.at, min(event.until or last, last), event.type) for event in _imposed(history))
    if not held or part.behaviour.concrete.creep.type == "none":
        return
    for start, end, name in dict.fromkeys([held[0], max(held, key=lambda ages: ages[1] - ages[0])]):
        if end > start + 1 and (share := _least_relaxation(part.behaviour, start, end)) < _REVERSED:
            yield (
                f"The creep model relaxes past zero: a deformation held from {age_text(start)}, as by the event "
                f'"{name}", ends with about {-100 * share:.0f} % of its first stress in the opposite sign. Concrete '
                "does not reverse so. Distrust the late forces from that restraint, and compare another concrete.creep."
            )
            return


def restraint_warnings(history: History) -> Iterator[str]:
    if history.state.layout.axis.is_member:
        yield from _uplift(history)
        yield from _axial_restraint(history)
    yield from _reversal(history)

"""Checks on the events: that each fits the member, and that no stage leaves a mechanism."""

import numpy as np

from ..tables.events import NOT_ON_MEMBERS, ON_SECTIONS, Event
from ..tables.member import Member
from ..tables.table import refuse
from .axis import SAME_PLACE, Axis

SAME_AGE = 1e-5  # days


def is_on(event: Event, age: float) -> bool:
    """Whether `event` acts just after `age`."""
    return event.at <= age + SAME_AGE and (event.until is None or event.until > age + SAME_AGE)


def share_of(event: Event, age: float) -> float:
    """How far an event that is on has risen by `age`, from 0 to 1."""
    if event.over is None or age >= event.at + event.over - SAME_AGE:
        return 1.0
    return max(age - event.at, 0.0) / event.over


def lengthwise_supports(axis: Axis) -> list[float]:
    """The positions of the supports that hold the member lengthwise."""
    return [float(x) for x, hold in zip(axis.supports, axis.holds, strict=True) if hold.axial]


def _check_axial_load(x: float, key: str, axis: Axis) -> list[str]:
    holding = lengthwise_supports(axis)
    if not holding:
        refuse(key, 'needs a support that holds the member lengthwise. Make one a "pin" or "fixed".')
    if abs(x - holding[0]) < 1:
        advice = "Move it, or leave out x for a load at both ends."
        refuse(key, f"is {x:g} mm, at the support that holds the member lengthwise, so it would load nothing. {advice}")
    if len(holding) == 1:
        return []
    return [
        f"{key} puts an axial load on a member that {len(holding)} supports hold lengthwise. They share it; a negative "
        f"one points towards the first, at x = {holding[0]:g} mm."
    ]


def _check_support(event: Event, key: str, member: Member, axis: Axis) -> None:
    index = event.support or 0
    if not 0 <= index < len(axis.holds):
        refuse(f"{key}.support", f"is {index}, but the supports count from 0 to {len(axis.holds) - 1}.")
    if event.type == "settlement" and not axis.holds[index].vertical:
        refuse(f"{key}.support", f"is {index}, which holds nothing up and so cannot settle.")
    if event.type == "connect" and index not in member.hinges:
        refuse(f"{key}.support", f"is {index}, which has no hinge to close. List it in member.hinges.")


def _check_prop(index: int, events: tuple[Event, ...], axis: Axis) -> None:
    prop, key = events[index], f"events[{index}].x"
    x = prop.x or 0.0
    if any(abs(x - place) < 1 and hold.vertical for place, hold in zip(axis.supports, axis.holds, strict=True)):
        refuse(key, f"is {x:g} mm, where there is a support already.")
    for other, event in enumerate(events[:index]):
        if event.type == "prop" and abs((event.x or 0) - x) < 1 and (is_on(event, prop.at) or is_on(prop, event.at)):
            refuse(key, f"is {x:g} mm, where events[{other}] has a prop at the same time.")


def _other_self_weight(index: int, events: tuple[Event, ...]) -> int | None:
    """The index of an earlier entry that has the self-weight on at the same time."""
    weight = events[index]
    for other, event in enumerate(events[:index]):
        if event.type == "self-weight" and (is_on(event, weight.at) or is_on(weight, event.at)):
            return other
    return None


def check_events(events: tuple[Event, ...], member: Member | None, axis: Axis) -> list[str]:
    """Refuse what cannot be, and return warnings about what is unlikely."""
    warnings, hinges = [], [axis.supports[index] for index in member.hinges] if member else []
    for index, event in enumerate(events):
        key = f"events[{index}]"
        if member is None and event.type not in ON_SECTIONS:
            refuse(
                f"{key}.type", f'is "{event.type}", which needs a [member]. A section takes: {", ".join(ON_SECTIONS)}.'
            )
        if member and event.type in NOT_ON_MEMBERS:
            refuse(f"{key}.type", f'is "{event.type}", which is for a single section. Leave out [member].')
        if member and event.type == "moment" and event.x is None:
            refuse(f"{key}.x", "is missing; a moment on a member needs its position.")
        if event.x is not None:
            axis.place(event.x, f"{key}.x")
        if member is None and event.type != "moment":
            for name, place in (("x", event.x), ("from", event.from_), ("to", event.to)):
                if place is not None:
                    refuse(f"{key}.{name}", "is a place along a member, but there is no [member]. Leave it out.")
        if event.type in ("uniform-load", "linear-load", "temperature"):
            axis.stretch(event.from_, event.to, key)
        if event.type == "axial-load" and event.x is not None:
            warnings += _check_axial_load(event.x, f"{key}.x", axis)
        if event.over and event.until is not None and event.until < event.at + event.over - SAME_AGE:
            share = 100 * (event.until - event.at) / event.over
            warnings.append(f"{key} is taken off at {event.until:g} days, when it has risen to only {share:.3g} %.")
        if member and event.support is not None:
            _check_support(event, key, member, axis)
        if event.type == "prop":
            _check_prop(index, events, axis)
        if event.type == "moment" and any(abs(x - (event.x or 0)) <= SAME_PLACE for x in hinges):
            refuse(f"{key}.x", f"is {event.x:g} mm, on a hinge. Move it a little into the span that it loads.")
        if event.type == "self-weight" and (twin := _other_self_weight(index, events)) is not None:
            warnings.append(f"{key} lists the self-weight while events[{twin}] does too. It acts only once.")
    return warnings


def is_stable(axis: Axis, props: list[float], hinges: list[float], *, lateral: bool = False) -> bool:
    """Whether the restraints stop every rigid motion of the pieces between open hinges."""
    places = list(zip(axis.supports / axis.length, axis.lateral_holds if lateral else axis.holds, strict=True))
    held = [x for x, hold in places if hold.vertical] + [x / axis.length for x in props]
    clamped = [x for x, hold in places if hold.rotational]
    if not hinges:
        return bool(held) and (bool(clamped) or max(held) - min(held) > 1e-9)
    pivots = np.array([0.0, *hinges]) / axis.length
    motions = [[1, *np.maximum(x - pivots, 0)] for x in held] + [[0, *(x >= pivots)] for x in clamped]
    return len(motions) > len(pivots) and np.linalg.matrix_rank(np.array(motions), tol=1e-9) == len(pivots) + 1


def check_stability(events: tuple[Event, ...], member: Member, axis: Axis, start: float) -> None:
    staged = [event for event in events if event.type in ("prop", "connect")]
    stages = [(start, "")] + [(e.until, f"events[{events.index(e)}].until") for e in staged if e.until is not None]
    for age, key in stages:
        on = [event for event in staged if is_on(event, age)]
        closed = {event.support for event in on}
        hinges = [float(axis.supports[index]) for index in member.hinges if index not in closed]
        if is_stable(axis, [event.x for event in on if event.x is not None], hinges):
            continue
        if key:
            refuse(key, f"takes a prop out at {age:g} days and leaves a mechanism. Connect the spans or add a support.")
        refuse(
            "member.supports",
            f"{'and member.hinges ' if hinges else ''}leave a mechanism{f' at {age:g} days' if staged else ''}: "
            'the member can move without bending. It needs two supports, or one that is "fixed", and one more for '
            "each hinge.",
        )

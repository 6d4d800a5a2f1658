"""Plastic analysis of continuous beams, by the static theorem. It shares no code with the solver.

The mechanism load is the largest for which reactions exist that keep every moment between the two plastic moments.
Imposed deformations, creep and shrinkage do not change it.
"""

from typing import NamedTuple

import numpy as np
from scipy.optimize import linprog

from fibresim.layout.layout import Layout, key_ages
from fibresim.materials.arrays import Array
from fibresim.tables.events import Event

from .capacity import strain_scale

_STRIPS, _PLACES = 200, 41
_INSTANT = 1e-6  # days


class Plastic(NamedTuple):
    moment: float
    depth_ratio: float  # x / d


def is_redundant(layout: Layout) -> bool:
    return sum(bool(hold.vertical) + bool(hold.rotational) for hold in layout.axis.holds) > 2


def applies_to(layout: Layout) -> bool:
    """A reinforced beam of one concrete that can crack and crush, with no axial force."""
    holds, behaviour = layout.axis.holds, layout.main.behaviour
    return (
        layout.axis.is_member
        and sum(bool(hold.axial) for hold in holds) == 1
        and not (layout.cables or layout.biaxial or layout.parts[1:] or behaviour.law.is_linear)
        and behaviour.concrete.cracking.type != "none"
        and not any(event.type == "axial-load" for event in layout.model.events)
    )


def _strengths(layout: Layout, age: float) -> tuple[float, float]:
    """The mean strengths in compression and tension."""
    behaviour = layout.main.behaviour
    return ((behaviour.fck or 0) + 8) * float(behaviour.strength_ratio(age)), float(behaviour.tensile_strength_at(age))


def _plastic(layout: Layout, sign: int, compression: float, tension: float, hardened: bool) -> Plastic:
    """With rigid-plastic materials. Of all neutral axes, the true one dissipates least."""
    outline = layout.main.outline
    y = outline.bottom + outline.height * (np.arange(_STRIPS) + 0.5) / _STRIPS
    areas, levels = outline.width(y) * outline.height / _STRIPS, np.array([layer.y for layer in layout.bars])
    forces = np.array(
        [bar.area * (bar.steel.tensile_strength if hardened else bar.steel.yield_strength) for bar in layout.bars]
    )
    axes = np.concatenate([y, levels])[:, None]
    above = sign * (y - axes)
    work = np.maximum(compression * above, -tension * above) @ areas + np.abs(levels - axes) @ forces
    face = outline.top if sign > 0 else outline.bottom
    block = abs(face - axes[np.argmin(work), 0])
    return Plastic(float(work.min()), block / 0.8 / np.abs(face - levels).max())


def _highest_moments(layout: Layout, age: float) -> list[float]:
    """Sagging and hogging. No section holds more: its bars have hardened, or its concrete still carries tension."""
    compression, tension = _strengths(layout, age)
    kept = tension * (layout.main.behaviour.concrete.cracking.type == "smeared")
    outline = layout.main.outline
    levers = {1: outline.centroid - outline.bottom, -1: outline.top - outline.centroid}
    # The bars stiffen an uncracked section, and shrinkage may compress one of its faces.
    return [
        max(_plastic(layout, sign, compression, kept, True).moment, 1.5 * tension * outline.inertia / lever)
        for sign, lever in levers.items()
    ]


def _size(event: Event, age: float) -> float:
    if not event.at <= age < (event.until or np.inf):
        return 0.0
    return min((age - event.at) / event.over, 1.0) if event.over else 1.0


def _moments_of(layout: Layout, event: Event, x: Array) -> Array:
    """Of the part of the load to the left of `x`."""
    length, value = layout.axis.length, event.value or 0.0
    if event.type == "self-weight":
        value = layout.main.behaviour.concrete.unit_weight * layout.main.outline.area
    if event.type in ("self-weight", "uniform-load", "linear-load"):
        start, end = event.from_ or 0, event.to or length
        last = value if event.end_value is None else event.end_value
        near, far, slope = np.maximum(x - start, 0), np.maximum(x - end, 0), (last - value) / (end - start)
        return -(value * near**2 - last * far**2) / 2 - slope * (near**3 - far**3) / 6
    if event.type == "point-load":
        return -value * np.maximum(x - (event.x or 0), 0)
    if event.type == "moment":
        return (-value if (event.x or 0) > length - 1e-3 else value) * (x > (event.x or 0))
    return 0 * x


def _load_share(layout: Layout, before: float, after: float, share: float, limits: list[float]) -> float:
    """The loads over their mechanism load, `share` of the way between two ages. Props count if there at either."""
    axis, events, length = layout.axis, layout.model.events, layout.axis.length
    props = [event.x or 0 for event in events if event.type == "prop" and _size(event, before) + _size(event, after)]
    corners = np.array([*axis.supports, *(event.x for event in events if event.x is not None)])
    spans = [np.linspace(*ends, _PLACES)[1:-1] for ends in zip(axis.supports, axis.supports[1:], strict=False)]
    inside = np.concatenate([*spans, corners - 1e-3, corners + 1e-3])
    inside = inside[(inside > 0) & (inside < length)]
    joined = [event.support for event in events if event.type == "connect" and event.at <= after]
    hinges = [axis.supports[i] for i in (layout.model.member.hinges if layout.model.member else ()) if i not in joined]
    # There is no moment at a hinge, nor anywhere beyond the end, which is the equilibrium of the whole.
    x = np.concatenate([inside, hinges, [1.5 * length, 2 * length]])
    loads = sum(
        ((1 - share) * _size(event, before) + share * _size(event, after)) * _moments_of(layout, event, x)
        for event in events
    ) / max(limits)
    held = list(zip(axis.supports, axis.holds, strict=True))
    reactions = [np.maximum(x - at, 0) / length for at in [*props, *(at for at, hold in held if hold.vertical)]]
    reactions += [1.0 * (x > at) for at, hold in held if hold.rotational]
    moments, count = np.column_stack([loads, *reactions]), len(inside)
    best = linprog(
        [-1] + [0] * len(reactions),
        np.vstack([moments[:count], -moments[:count]]),
        np.repeat(limits, count) / max(limits),
        moments[count:],
        np.zeros(len(x) - count),
        bounds=[(0, 1e6)] + [(None, None)] * len(reactions),
    )
    return 1 / max(best.x[0], 1e-9)


def most_carried(layout: Layout, end: float, share: float) -> float:
    """The highest share of an upper bound on the mechanism load, up to `share` of the load increment at `end`."""
    states = [(age, 1.0) for age in set(key_ages(layout.model).values()) if age < end - _INSTANT] + [(end, share)]
    return max(
        _load_share(layout, age - _INSTANT, age + _INSTANT, part, _highest_moments(layout, age)) for age, part in states
    )


def reached_at_failure(layout: Layout, age: float, share: float) -> float:
    """The share of the mechanism load, with the bars at yield and the concrete at 0.85 of its strength."""
    limits = [_plastic(layout, sign, 0.85 * _strengths(layout, age)[0], 0, False).moment for sign in (1, -1)]
    return _load_share(layout, age - _INSTANT, age + _INSTANT, share, limits)


def why_not_ductile(layout: Layout, age: float) -> str:
    """Why the mechanism load need not be reached, after EN 1992-1-1 5.6.2(2); empty if it must be."""
    compression, events = 0.85 * _strengths(layout, age)[0], layout.model.events
    sagging, hogging = (_plastic(layout, sign, compression, 0, False) for sign in (1, -1))
    # The code's limits on x / d are for hardened concrete. The bars stretch in proportion to its ultimate strain.
    deepest = (0.25 if (layout.main.behaviour.fck or 0) <= 50 else 0.15) * min(strain_scale(layout.main, age), 1)
    reasons = {
        "brittle or class A bars": any(bar.steel.brittle or bar.steel.ultimate_strain < 0.05 for bar in layout.bars),
        "a deep compression zone": max(sagging.depth_ratio, hogging.depth_ratio) > deepest,
        "unequal plastic moments": not 0.5 <= hogging.moment / sagging.moment <= 2,
        "a prop being removed": any(event.type == "prop" and event.until == age for event in events),
    }
    return " and ".join(reason for reason, holds in reasons.items() if holds)

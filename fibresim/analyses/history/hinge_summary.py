"""The part of a history's summary that is about yield: plastic hinges, and the moments that supports have shed."""

from collections.abc import Iterator

import numpy as np

from ...materials.arrays import Array
from ...output.wording import figure, table
from .overview import Overview

_MOST_ROWS = 12
_NO_TURN = 1e-10  # radians
_INDENT = "  "
_LOADS_ALONE = "The elastic moment leaves out settlement, jacking and temperature; what they add counts as a gain."
_FIRST_ORDER = "The elastic moment is of first order; what second order adds counts as a gain."


def hinge_blocks(view: Overview) -> Iterator[str]:
    """Nothing unless a member has yielded."""
    if _has_turned(view, ""):
        yield _hinges(view, "", ("sagging", "hogging"))
        yield from _redistribution(view)
    if _has_turned(view, "lateral_"):
        yield _hinges(view, "lateral_", ("positive", "negative"))


def _has_turned(view: Overview, plane: str) -> bool:
    """By more than the rounding that a hinge in the other plane, or a crack in pure tension, leaves."""
    names = [name for name in ("plastic_rotation", "lateral_plastic_rotation") if name in view.result]
    largest = {name: np.abs(view.result[name].values).max() for name in names}
    return bool(largest.get(f"{plane}plastic_rotation", 0) > max(1e-3 * max(largest.values(), default=0), _NO_TURN))


def _zones(yielded: Array) -> list[Array]:
    """The stations of each unbroken run."""
    stations = np.flatnonzero(yielded)
    return np.split(stations, np.flatnonzero(np.diff(stations) > 1) + 1) if len(stations) else []


def _first_largest(values: Array) -> int:
    return int(np.argmax(values >= values.max() * (1 - 1e-6)))


def _hinges(view: Overview, plane: str, senses: tuple[str, str]) -> str:
    rotation, units, hinges = view.result[f"{plane}plastic_rotation"].values, view.units, []
    for sense, sign in zip(senses, (1, -1), strict=True):
        for zone in _zones((sign * rotation > 0).any(axis=0)):
            history = (sign * rotation[:, zone]).max(axis=1)
            state = _first_largest(history)
            place = zone[_first_largest(sign * view.values(f"{plane}curvature")[state, zone])]
            hinges.append((history[state], view.x[place], sense, state))
    shown = sorted(sorted(hinges)[-_MOST_ROWS:], key=lambda hinge: hinge[1])
    rows = [["", units.position.heading("at x"), "Rotation (mrad)", "Reached"]]
    rows += [[sense, units.place(x), figure(1e3 * angle), view.age_label(state)] for angle, x, sense, state in shown]
    some = f", the {len(shown)} largest of {len(hinges)}" * (len(hinges) > len(shown))
    return f"Plastic hinges, each at its largest {plane.replace('_', ' ')}rotation{some}\n{table(rows, indent=_INDENT)}"


def _redistribution(view: Overview) -> Iterator[str]:
    """When the hinges have turned most. Once a load is gone, the share of what moment remains says little."""
    if "redistribution" not in view.result:
        return
    state = _first_largest(np.abs(view.result["plastic_rotation"].values).max(axis=1))
    shares = view.result["redistribution"].values[state]
    rows = [
        [f"Support {index}", view.units.place(view.layout.axis.supports[index]), f"{100 * shares[index]:.1f}"]
        for index in sorted(np.argsort(-np.abs(shares))[:_MOST_ROWS])
        if shares[index]
    ]
    if rows:
        title = f"Redistribution by cracking, creep and yield, {view.age_label(state)}; a negative share is a gain"
        heads = ["", view.units.position.heading("at x"), "Elastic moment shed (%)"]
        events = (event for event in view.layout.model.events if event.at <= view.time[state])
        is_imposed = any(event.type in ("settlement", "temperature", "prop") and event.has_size for event in events)
        sways = bool(view.model.member and view.model.member.second_order and view.values("axial_force").any())
        notes = [_INDENT + note for note in [_LOADS_ALONE] * is_imposed + [_FIRST_ORDER] * sways]
        yield "\n".join([title, table([heads, *rows], indent=_INDENT), *notes])

"""Warnings about numbers that are plausible only in another unit.

The ranges are engineering judgement. They are narrow on purpose: a huge strength that stands for "never yields" lies
outside them, and sizes and loads are judged against the section, so that a small specimen is not taken for a slip.
A result file stores bare numbers only, so it plays no part whether the value was written with a unit.
"""

from collections.abc import Iterator

import numpy as np

from ..tables.concrete import Concrete, Environment
from ..tables.events import VALUE_KINDS, Event
from ..tables.load_test import ScaledLoad
from ..tables.outline import Outline
from ..tables.section import Bars
from ..tables.steel import Steel
from ..tables.tendon import Tendon
from .cables import Cable
from .layout import Layout

# The bare unit, and the size in it of each other unit.
_UNITS = {
    "ksi": ("MPa", 6.894757), "psi": ("MPa", 6.894757e-3), "GPa": ("MPa", 1e3), "kgf/cm^2": ("MPa", 0.0980665),
    "m": ("mm", 1e3), "cm": ("mm", 10.0), "in": ("mm", 25.4), "ft": ("mm", 304.8),
    "m^2": ("mm^2", 1e6), "cm^2": ("mm^2", 100.0), "in^2": ("mm^2", 645.16),
    "kN": ("N", 1e3), "kN m": ("N mm", 1e6), "1/m": ("1/mm", 1e-3), "%": ("", 0.01), "h": ("days", 1 / 24),
    "deg": ("rad", np.pi / 180),
}  # fmt: skip
_SMALL_LOADS = {"point-load": (1e3, "kN"), "axial-load": (1e4, "kN"), "moment": (1e5, "kN m")}
_LARGEST_LIKELY_STRESS = 100.0  # MPa, in the uncracked section
_ABSURD_STRAIN = 0.007  # twice that at crushing
_STIFFEST_FRP = 170e3  # MPa, of usual carbon bars
_SMALLEST_BAR = 28.0  # mm^2, of 6 mm
_TRACE_OF_STEEL = 3e-4  # of the concrete's area, far below any code's minimum


def _ask(key: str, value: float | None, units: str, low: float, high: float) -> Iterator[str]:
    """Ask about `value` if one of the comma-separated `units` brings its size from outside into `low` to `high`."""
    if not value or low <= abs(value) <= high:
        return
    if fitting := [unit for unit in units.split(", ") if low <= abs(value) * _UNITS[unit][1] <= high]:
        given = f"{value:g} {_UNITS[fitting[0]][0]}".strip()
        meant = " or ".join(f'"{value:g} {unit}"' for unit in fitting)
        yield f"{key} is {'only ' if abs(value) < low else ''}{given}. Did you mean {meant}?"


def _concrete(key: str, concrete: Concrete, fck: float | None, is_prestressed: bool) -> Iterator[str]:
    if concrete.fck and concrete.fck < (12 if is_prestressed else 8):
        yield from _ask(f"{key}.fck", concrete.fck, "ksi", 20, 100)
    yield from _ask(f"{key}.modulus", concrete.modulus, "ksi", 15e3, 45e3)
    if fck:
        yield from _ask(f"{key}.modulus", concrete.modulus, "kgf/cm^2", 15e3, 50e3)
    yield from _ask(f"{key}.tensile_strength", concrete.tensile_strength, "psi", 1, 6.8)
    if fck and fck >= 20:
        yield from _ask(f"{key}.tensile_strength", concrete.tensile_strength, "ksi", 2, 5.5)
    yield from _ask(f"{key}.law.strength", getattr(concrete.law, "strength", None), "psi", 15, 130)
    for name in ("peak_strain", "ultimate_strain"):
        yield from _ask(f"{key}.law.{name}", getattr(concrete.law, name, None), "%", 0.0012, 0.005)
    for index, (days, celsius) in enumerate(concrete.curing):
        if celsius >= 50 and days >= 4:
            yield from _ask(f"{key}.curing[{index}][0]", days, "h", 0.1, 2)
    if 0 < concrete.unit_weight < 3e-6:
        yield (
            f"{key}.unit_weight is only {concrete.unit_weight * 1e6:g} kN/m^3. It is a weight, not a mass: "
            'write it like "25 kN/m^3".'
        )
    if concrete.mix:
        yield from _ask(f"{key}.mix.slump", concrete.mix.slump, "in, cm", 10, 250)
        if (air := concrete.mix.air) and air < 0.2:
            yield f'{key}.mix.air is only {air:g} %. Did you mean "{100 * air:g} %"?'


def _environment(key: str, environment: Environment, outline: Outline) -> Iterator[str]:
    least = 2 * outline.area / outline.perimeter  # where every face dries
    if (environment.notional_size or least) < least / 5:
        yield from _ask(f"{key}.notional_size", environment.notional_size, "cm, in", 0.8 * least, 5 * least)
    whole = outline.perimeter
    if (environment.drying_perimeter or whole) < whole / 20:
        yield from _ask(f"{key}.drying_perimeter", environment.drying_perimeter, "m, cm, in", whole / 5, 1.01 * whole)


def _steel(key: str, steel: Steel) -> Iterator[str]:
    yield from _ask(f"{key}.modulus", steel.modulus, "ksi", 185e3, 206e3)
    yield from _ask(f"{key}.yield_strength", steel.yield_strength, "ksi", 220, 830)
    yield from _ask(f"{key}.yield_strength", steel.yield_strength, "psi", 220, 600)
    yield from _ask(f"{key}.tensile_strength", steel.tensile_strength, "ksi", 400, 1900)
    yield from _ask(f"{key}.hardening", steel.hardening, "GPa", 500, 9e3)
    yields_by_default = steel.yield_strength == Steel().yield_strength and not steel.grade
    if yields_by_default and steel.tensile_strength and steel.modulus < _STIFFEST_FRP:
        yield (
            f"{key} has the modulus of FRP, {steel.modulus:g} MPa, but yields at {steel.yield_strength:g} MPa, as "
            "steel does by default. For bars that stay linear up to tensile_strength, set brittle = true."
        )


def _area(key: str, area: float, all_steel: float, outline: Outline) -> Iterator[str]:
    trace = _TRACE_OF_STEEL * outline.area
    if area < min(_SMALLEST_BAR, trace) or (area < 90 and all_steel < trace):
        yield from _ask(key, area, "cm^2, in^2, m^2", trace, 0.06 * outline.area)


def _position(key: str, x: float | None, length: float) -> Iterator[str]:
    if x and x < min(length / 300, 200):
        yield from _ask(key, x, "m, ft", 200, 1.001 * length)


def _level(key: str, y: float | None, outline: Outline) -> Iterator[str]:
    # Up to 2 mm from the soffit is where one puts a bonded plate.
    if y and 2 < y < 8 and outline.height >= 150:
        yield from _ask(key, y, "cm, in", 20, outline.height)


def _bars(key: str, bars: Bars, all_steel: float, outline: Outline, length: float) -> Iterator[str]:
    if bars.area:
        yield from _area(f"{key}.area", bars.area, all_steel, outline)
    elif all_steel < _TRACE_OF_STEEL * outline.area:
        yield from _ask(f"{key}.diameter", bars.diameter, "cm", 20, 40)
    if not (bars.steel and bars.steel.brittle):  # FRP strips are set into grooves in the cover.
        yield from _level(f"{key}.y", bars.y, outline)
    if bars.cover and bars.cover <= 4 and outline.height >= 100:
        yield from _ask(f"{key}.cover", bars.cover, "cm, in", 10, 102)
    yield from _position(f"{key}.from", bars.from_, length)
    yield from _position(f"{key}.to", bars.to, length)
    if bars.steel:
        yield from _steel(f"{key}.steel", bars.steel)


def _tendon_steel(key: str, tendon: Tendon) -> Iterator[str]:
    yield from _ask(f"{key}.modulus", tendon.modulus, "ksi", 185e3, 206e3)
    yield from _ask(f"{key}.strength", tendon.strength, "ksi", 1000, 2100)
    for name in ("stress", "proof_stress"):
        yield from _ask(f"{key}.{name}", getattr(tendon, name), "ksi", 0.4 * tendon.strength, tendon.strength)


def _tendon(key: str, cable: Cable, layout: Layout) -> Iterator[str]:
    tendon, outline, length = cable.tendon, layout.main.outline, layout.axis.length
    yield from _tendon_steel(key, tendon)
    if tendon.area_each:
        yield from _ask(f"{key}.area_each", tendon.area_each, "cm^2, in^2", 5, 200) if tendon.area_each < 3 else ()
    else:
        yield from _area(f"{key}.area", tendon.area, sum(other.tendon.area for other in layout.cables), outline)
    yield from _level(f"{key}.y", tendon.y, outline)
    if tendon.profile and not np.any(layout.axis.growths):
        lowest = float(cable.path.at(*cable.path.grid(20))[0].min())
        yield from _level(f"The lowest level of {key}.profile", round(lowest, 1), outline)
    if tendon.draw_in < 0.8:
        yield from _ask(f"{key}.draw_in", tendon.draw_in, "m, in", 2, 20)
    if (tendon.transmission_length or 0) < 50:
        yield from _ask(f"{key}.transmission_length", tendon.transmission_length, "m, in", 300, 2000)
    places = {"from": tendon.from_, "to": tendon.to, "profile.hold_down": getattr(tendon.profile, "hold_down", None)}
    for name, x in [*places.items(), *(("debonded", sleeve) for sleeve in tendon.debonded or ())]:
        yield from _position(f"{key}.{name}", x, length)
    if tendon.bed and tendon.bed.angle >= 1:
        yield from _ask(f"{key}.bed.angle", tendon.bed.angle, "deg", 0, 0.1)


def _stress_per_load(event: Event, layout: Layout) -> float:
    """Roughly the largest stress in the uncracked section for a `value` of 1; zero if the event is no load."""
    outlines, axis = [part.outline for part in layout.parts], layout.axis
    area = sum(outline.area for outline in outlines)
    centroid = sum(outline.area * outline.centroid for outline in outlines) / area
    inertia = sum(outline.inertia + outline.area * (outline.centroid - centroid) ** 2 for outline in outlines)
    per_moment = max(max(outline.top - centroid, centroid - outline.bottom) for outline in outlines) / inertia
    if event.type == "point-load":
        held = [x for x, hold in zip(axis.supports, axis.holds, strict=True) if hold.vertical]
        return per_moment * min((abs(x - (event.x or 0)) for x in held), default=0) / 2
    if event.type in ("uniform-load", "linear-load"):
        loaded = min((event.to or axis.length) - (event.from_ or 0), np.diff(axis.supports).max())
        return per_moment * loaded**2 / 8
    return {"axial-load": 1 / area, "moment": per_moment}.get(event.type, 0.0)


def _size(outline: Outline) -> str:
    return f"{np.ptp(outline.rings[0][:, 0]):g} by {outline.height:g} mm"


def _absurd_load(key: str, value: float, event: Event, layout: Layout) -> Iterator[str]:
    stress, outline = abs(value) * _stress_per_load(event, layout), layout.main.outline
    if stress > _ABSURD_STRAIN * max(part.behaviour.law.modulus for part in layout.parts):
        yield (
            f"{key} causes a stress of about {float(f'{stress:.2g}'):.0f} MPa in the section of {_size(outline)}. "
            f"Check the units: a bare size is in mm, and a bare load of this type in {VALUE_KINDS[event.type].unit}."
        )


def _places(key: str, load: Event | ScaledLoad, layout: Layout) -> Iterator[str]:
    for name, x in (("x", load.x), ("from", load.from_), ("to", load.to)):
        yield from _position(f"{key}.{name}", x, layout.axis.length)


def _event(key: str, event: Event, layout: Layout) -> Iterator[str]:
    yield from _places(key, event, layout)
    if event.end_value and abs(event.end_value) > abs(event.value or 0):
        yield from _absurd_load(f"{key}.end_value", event.end_value, event, layout)
    if not event.value:
        return
    key, outline = f"{key}.value", layout.main.outline
    stress = abs(event.value) * _stress_per_load(event, layout)
    least, unit = _SMALL_LOADS.get(event.type, (0.0, ""))
    if abs(event.value) < least and stress * _UNITS[unit][1] < _LARGEST_LIKELY_STRESS:
        yield f'{key} is only {event.value:g} {_UNITS[unit][0]}. Did you mean "{event.value:g} {unit}"?'
    yield from _absurd_load(key, event.value, event, layout)
    if event.type in ("settlement", "prop") and outline.height >= 100:
        yield from _ask(key, event.value, "m", 1, 90)
    if event.type == "axial-strain":
        yield from _ask(key, event.value, "%", 0.001, 0.005)
    if event.type == "curvature" and abs(event.value) * outline.height > 0.5:
        yield from _ask(key, event.value, "1/m", 0, 0.5 / outline.height)


def _member(layout: Layout) -> Iterator[str]:
    member, outline = layout.model.member, layout.main.outline
    if member is None:
        return
    span = max(member.spans)
    depth = max(part.outline.top for part in layout.parts) - min(part.outline.bottom for part in layout.parts)
    if depth <= 120 and span > 75 * depth:
        yield (
            f"The section is only {_size(outline)}, on a span of {span:g} mm. Check the units: a bare size is in mm; "
            'or write "60 cm" or "24 in".'
        )
    if depth >= 250 and span < min(1.9 * depth, 1500):
        yield from _ask(f"member.spans[{member.spans.index(span)}]", span, "cm, in", 8 * depth, 40 * depth)
    for key in ("bow", "lateral_bow"):
        for bow in np.atleast_1d(getattr(member, key)).tolist():
            if abs(bow) < 0.1:
                yield from _ask(f"member.{key}", bow, "m", span / 1500, span / 50)
    stiffness = layout.main.behaviour.law.modulus * outline.inertia / span
    for index, hold in enumerate(layout.axis.holds):
        if hold.rotational < 1e-4 * stiffness:
            yield from _ask(f"member.supports[{index}].rotational", hold.rotational, "kN m", 0.01 * stiffness, np.inf)
    if (links := layout.model.section.links) and depth >= 200:
        yield from _ask("section.links.spacing", links.spacing, "cm, in", 40, 600)
        yield from _ask("section.links.area", links.area, "cm^2, in^2", 10, 1000)


def unit_warnings(layout: Layout) -> Iterator[str]:
    model = layout.model
    for number, (part, owner) in enumerate(zip(layout.parts, (model, *model.section.parts), strict=True)):
        prefix = f"{part.key}." if number else ""
        concrete, environment = owner.concrete, owner.environment  # type: ignore[attr-defined]
        if concrete:
            yield from _concrete(f"{prefix}concrete", concrete, part.behaviour.fck, bool(model.tendons))
        if environment:
            yield from _environment(f"{prefix}environment", environment, part.outline)
        all_steel = sum(layer.area for layer in layout.bars) + sum(cable.tendon.area for cable in layout.cables)
        for index, bars in enumerate(model.section.parts[number - 1].bars if number else model.section.bars):
            yield from _bars(f"{part.key}.bars[{index}]", bars, all_steel, part.outline, layout.axis.length)
    yield from _steel("steel", model.steel)
    for index, cable in enumerate(layout.cables):
        yield from _tendon(f"tendons[{index}]", cable, layout)
    for index, event in enumerate(model.events):
        yield from _event(f"events[{index}]", event, layout)
    if test := model.load_test:  # Its loads are scaled, so any size of theirs is sound.
        yield from _position("load_test.x", test.x, layout.axis.length)
        for index, load in enumerate(test.loads):
            yield from _places(f"load_test.loads[{index}]", load, layout)
    for index, x in enumerate(model.analysis.positions):
        if x * 1e3 <= layout.axis.length:
            yield from _position(f"analysis.positions[{index}]", x, layout.axis.length)
    yield from _member(layout)

"""The main concrete and the later parts, placed in the section and resolved."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations

import numpy as np

from ..materials import sustained
from ..tables.concrete import Concrete, Environment
from ..tables.creep import MeasuredCreep, Stated, StatedCreep
from ..tables.events import Event
from ..tables.outline import Outline
from ..tables.section import Part, Section
from ..tables.shapes import outline_of
from ..tables.table import refuse
from .axis import Axis
from .behaviour import Behaviour
from .drying.faces import Cover
from .first_load import STANDARD_AGE, first_load_of_part
from .resolving_concrete import behaviour_of

_WARMEST_AIR = 35.0  # deg C; curing above it is heat treatment


@dataclass(frozen=True)
class ConcretePart:
    """`cast` and `active` are ages of the main concrete, for which both are 0."""

    name: str
    key: str
    outline: Outline
    behaviour: Behaviour
    cast: float
    active: float


def active_age(part: Part) -> float:
    return part.cast + 1 if part.active is None else part.active


def _environment(part: Part, main: Environment, key: str) -> Environment:
    """The part's own, with its drying counted from its own casting."""
    own = part.environment or Environment()
    if own.drying_starts is not None and own.drying_starts < part.cast:
        advice = "Ages count from the casting of the main concrete."
        refuse(f"{key}.environment.drying_starts", f"is {own.drying_starts:g} days, before its casting. {advice}")
    if own.temperature is not None:
        advice = "The whole member has one. Give it as environment.temperature, and differences as temperature events."
        refuse(f"{key}.environment.temperature", f"is given, but a part has no temperature of its own. {advice}")
    starts = main.drying_starts if own.drying_starts is None else own.drying_starts - part.cast
    sealed = bool(main.sealed and not own.humidity) if own.sealed is None else own.sealed
    air = {"humidity": own.humidity or main.humidity, "climate_zone": own.climate_zone or main.climate_zone}
    faces = {"sealed_faces": main.sealed_faces if own.sealed_faces is None else own.sealed_faces}
    return own.model_copy(
        update=faces | air | {"drying_starts": starts, "sealed": sealed, "temperature": main.temperature}
    )


def _placed(part: Part, main_centroid_z: float) -> Outline:
    if part.z is None:
        return outline_of(part, part.y, main_centroid_z)
    outline = outline_of(part, part.y, part.z)
    return replace(outline, rings=tuple(ring + (part.z, 0) for ring in outline.rings)) if part.points else outline


def _covers(outlines: list[Outline], casts: list[float], index: int) -> list[Cover]:
    """All other concretes, each with the age of this one when both have been cast."""
    others = [other for other in range(len(outlines)) if other != index]
    return [Cover(outlines[other], max(casts[other] - casts[index], 0.0)) for other in others]


def _check_fit(parts: list[ConcretePart]) -> None:
    shapes = [part.outline.polygon() for part in parts]
    for first, second in combinations(range(len(parts)), 2):
        shared = shapes[first].intersection(shapes[second]).area
        if shared > 1e-4 * min(shapes[first].area, shapes[second].area):
            other = f"{parts[first].name!r}" if first else "the main section"
            advice = f"Its underside is at y = {parts[second].outline.bottom:g} mm; move it or change its sizes."
            refuse(parts[second].key, f"({parts[second].name!r}) overlaps {other} by {shared:.0f} mm^2. {advice}")
    joined, apart = [0], list(range(1, len(parts)))
    while apart:
        gap, nearest = min((shapes[index].distance(shapes[other]), index) for index in apart for other in joined)
        if gap > 1:
            refuse(
                f"{parts[nearest].key}.y",
                f"is {parts[nearest].outline.bottom:g} mm, which leaves it {gap:.4g} mm clear of all concrete that is "
                "joined to the main section.",
            )
        joined.append(nearest)
        apart.remove(nearest)


def _from_own_casting(part: Part, own: Concrete, loaded: float, drying: float, key: str) -> tuple[Concrete, list[str]]:
    """The part's own concrete, with the ages of each `final` counted like `loaded` and `drying`, from its casting."""
    warnings = []
    for name, start in (("creep", loaded), ("shrinkage", drying)):
        choice = getattr(own, name)
        if not isinstance(choice, Stated):
            continue
        ages = {"final_age": choice.final_age - part.cast} if choice.final_age else {}
        is_possible = True
        if isinstance(choice, MeasuredCreep):
            start = choice.loading_age  # of the test specimen
        elif isinstance(choice, StatedCreep) and choice.loading_age:
            start = ages["loading_age"] = choice.loading_age - part.cast
            is_possible = start > 0 and choice.loading_age >= active_age(part)
        if is_possible and ages.get("final_age", np.inf) >= start + 0.01:
            own = own.model_copy(update={name: choice.model_copy(update=ages)})
        else:
            given = " and ".join(f"{age} = {getattr(choice, age):g}" for age in ages)
            warnings.append(
                f"{key}.concrete.{name} has {given} days, too early for a part cast at {part.cast:g} days, and is "
                f"read from the part's own casting. Ages count from that of the main concrete: add {part.cast:g}."
            )
    return own, warnings


def _default_warnings(part: Part, main: Concrete, key: str) -> list[str]:
    """What a part takes, or does not take, from the main concrete against what its user may expect."""
    if part.concrete is None:
        is_heated = any(heat > _WARMEST_AIR for _, heat in main.curing) or (main.mix and main.mix.curing == "steam")
        heated = f"{key} takes the main concrete with its heat curing. If it is cast in place, give it its own."
        return [heated] if is_heated else []
    return [
        f'{key}.concrete.{name} is not given, so it is the default "{own}", while the main concrete has "{other}". '
        f"The gap between the models then acts as one between the concretes. Give {name} to choose."
        for name in ("creep", "shrinkage")
        if name not in part.concrete.model_fields_set
        and (own := getattr(part.concrete, name).type) != (other := getattr(main, name).type)
    ]


def _with_warnings(behaviour: Behaviour, warnings: list[str]) -> Behaviour:
    return replace(behaviour, warnings=(*behaviour.warnings, *warnings))


def _under_lasting_load(part: ConcretePart, loads: list[float]) -> ConcretePart:
    """The part with the age from which its strength falls, if its concrete asks for that."""
    own, concrete = part.behaviour, part.behaviour.concrete
    if not concrete.sustained_strength:
        return part
    key = "concrete" if part.key == "section" else f"{part.key}.concrete"
    if own.law.is_linear:
        refuse(f"{key}.sustained_strength", "is true, but the linear law never crushes. Choose another law.")
    given = concrete.sustained_from
    start = given - part.cast if given and given >= part.active else own.first_loading
    warnings = []
    if loads and own.matured(start) < sustained.EARLIEST:
        warnings.append(
            f"{key}.sustained_strength is taken for a load from an age of {start:g} days, but its formula holds from "
            f"{sustained.EARLIEST:g} days. If the main load comes later, give that age as sustained_from."
        )
    return replace(part, behaviour=replace(_with_warnings(own, warnings), sustained_from=start))


def _before_final_age(concrete: Concrete, loaded: float, earliest: float, key: str) -> tuple[float, list[str]]:
    """`loaded`, or the `earliest` event of any kind where only that leaves time to creep up to `final_age`."""
    creep = concrete.creep
    if not isinstance(creep, StatedCreep) or creep.loading_age or not creep.final_age:
        return loaded, []
    if not earliest + 0.01 <= creep.final_age < loaded + 0.01:
        return loaded, []
    return earliest, [
        f"{key}concrete.creep.final_age is not after the first load, so final is taken for loading at an age of "
        f"{earliest:g} days. Give loading_age."
    ]


def flexural_warnings(parts: tuple[ConcretePart, ...], events: Sequence[Event], axis: Axis) -> list[str]:
    """The flexural tensile strength rests on a steep gradient of stress, which axial tension takes away."""
    is_pulled = any(event.type in ("axial-load", "axial-strain") and (event.value or 0) > 0 for event in events)
    is_restrained = axis.is_member and sum(hold.axial > 0 for hold in axis.holds) > 1
    factor = max(part.behaviour.flexural_factor for part in parts)
    if factor == 1 or not (is_pulled or is_restrained):
        return []
    return [
        f"concrete.flexural_tension raises the tensile strength by {factor - 1:.0%}, which holds for bending only. "
        "Under this model's axial tension or restraint the concrete cracks earlier. Leave it out."
    ]


def is_symmetric(parts: tuple[ConcretePart, ...]) -> bool:
    import shapely

    whole = shapely.union_all([part.outline.polygon() for part in parts])
    mirrored = shapely.transform(whole, lambda points: points * (-1, 1) + (2 * whole.centroid.x, 0))
    return bool(whole.symmetric_difference(mirrored).area < 1e-3 * whole.area)


def parts_of(
    section: Section,
    outline: Outline,
    concrete: Concrete,
    environment: Environment,
    loads: list[float] | None,
    events: list[float],
    until: float,
) -> tuple[ConcretePart, ...]:
    """`loads` are the ages of loading, or None where the model has no history; `events` are those of all events."""
    loaded = min(loads or [STANDARD_AGE])
    loaded, warnings = _before_final_age(concrete, loaded, min(events, default=loaded), "")
    across = outline.polygon().centroid.x if section.points and section.parts else 0.0
    shapes = [_placed(part, float(np.round(across, 7))) for part in section.parts]
    depth = max(shape.top for shape in (outline, *shapes)) - min(shape.bottom for shape in (outline, *shapes))
    covers = partial(_covers, [outline, *shapes], [0.0, *(part.cast for part in section.parts)])
    behaviour = behaviour_of(
        concrete, environment, outline, None if loads is None else loaded, depth=depth, until=until, covers=covers(0)
    )
    parts = [ConcretePart("main", "section", outline, _with_warnings(behaviour, warnings), 0, 0)]
    for index, (part, shape) in enumerate(zip(section.parts, shapes, strict=True)):
        key, active = f"section.parts[{index}]", active_age(part)
        air = _environment(part, environment, key)
        loaded = first_load_of_part(loads or [], part.cast, active) - part.cast
        own, misread = concrete, list[str]()
        if part.concrete:
            own, misread = _from_own_casting(part, part.concrete, loaded, air.drying_starts or 0, key)
        earliest = min((age - part.cast for age in events if age >= active), default=loaded)
        loaded, warnings = _before_final_age(own, loaded, earliest, f"{key}.")
        behaviour = behaviour_of(
            own, air, shape, None if loads is None else loaded, f"{key}.", depth, part.cast, until, covers(index + 1)
        )
        if loads is not None:
            behaviour = _with_warnings(behaviour, misread + warnings + _default_warnings(part, concrete, key))
        parts.append(ConcretePart(part.name or f"parts[{index}]", key, shape, behaviour, part.cast, active))
    if section.parts:
        _check_fit(parts)
    return tuple(_under_lasting_load(part, loads or []) for part in parts)

"""Warnings about keys that have no effect beside the others.

A result file stores every default, so a key counts as given only where its value differs from the default.
"""

from collections.abc import Iterator

from ..tables.concrete import Concrete, Environment
from ..tables.creep import GIVEN_CURVES
from ..tables.mix import Mix
from ..tables.table import Table
from .cables import Cable
from .layout import Layout

_PROPORTIONS = {"cement_content", "water_cement", "aggregate_cement"}
_MIX_READ_BY = {
    "mc2010": {"aggregate"},
    "aci209r-92": {"curing", "slump", "fines", "air", "cement_content", "density"},
    "aashto-lrfd": {"curing", "density"},
    "as3600": {"density"},
    "b3": _PROPORTIONS | {"curing"},
    "b4": _PROPORTIONS | {"aggregate", "density"},
}


def _given(table: Table | None, *names: str) -> list[str]:
    if table is None:
        return []
    return [name for name in names if getattr(table, name) not in (type(table).model_fields[name].default, ())]


def _no_effect(key: str, table: Table | None, names: str, reason: str) -> Iterator[str]:
    """One warning for those of the blank-separated `names` that are given."""
    if given := _given(table, *names.split()):
        listed = " and ".join(filter(None, [", ".join(given[:-1]), given[-1]]))
        yield f"{key}.{listed} {'has' if len(given) == 1 else 'have'} no effect {reason}"


def _friction(key: str, cable: Cable) -> Iterator[str]:
    tendon, end = cable.tendon, cable.path.knots[-1:]
    if not tendon.friction:
        advice = "Give friction. The wobble coefficient K of ACI 318 is friction times wobble, or wobble_coefficient."
        yield from _no_effect(key, tendon, "wobble", f"without friction, by which it is multiplied. {advice}")
        yield from _no_effect(f"{key}.bed", tendon.bed, "angle", "without friction.")
        if not (tendon.draw_in or tendon.wobble_coefficient):
            yield from _no_effect(key, tendon, "jack", "without friction or draw_in.")
    elif not (tendon.loss_per_length or _given(tendon.bed, "angle") or cable.path.at(end, end)[2][0] > 1e-9):
        yield from _no_effect(key, tendon, "friction", "on a straight tendon without wobble.")


def _tendon(key: str, cable: Cable, is_member: bool) -> Iterator[str]:
    tendon = cable.tendon
    yield from _friction(key, cable)
    if tendon.relaxation == "none":
        yield from _no_effect(key, tendon, "relaxation_1000", 'with relaxation = "none".')
        yield from _no_effect(f"{key}.bed", tendon.bed, "duration", 'with relaxation = "none".')
    elif _given(tendon.bed, "relaxation_loss"):
        yield from _no_effect(f"{key}.bed", tendon.bed, "duration", "beside relaxation_loss.")
    if not is_member and tendon.transmission_length:
        yield from _no_effect(key, tendon, "transmission_length", "without a [member].")
    if tendon.transmission_length is not None or not is_member:
        reason = "here: it only sets the default transmission_length in a member."
        yield from _no_effect(key, tendon, "diameter", reason)


def _concrete(key: str, concrete: Concrete) -> Iterator[str]:
    models = (concrete.creep.type, concrete.shrinkage_model, concrete.ageing or "")
    unread = [name for name in Mix.model_fields if not any(name in _MIX_READ_BY.get(model, ()) for model in models)]
    if len(_given(concrete.mix, *_PROPORTIONS)) == len(_PROPORTIONS):
        # The whole recipe is given once, so that the models can be exchanged and compared.
        unread = [name for name in unread if name not in _PROPORTIONS]
    if concrete.mix and concrete.mix.curing == "steam":  # behaviour.py warns of it, with the remedy
        unread = [name for name in unread if name != "curing"]
    reason = f'with creep "{models[0]}" and shrinkage "{models[1]}".'
    yield from _no_effect(f"{key}.mix", concrete.mix, " ".join(unread), reason)
    if not concrete.sustained_strength:
        yield from _no_effect(key, concrete, "sustained_from", "without sustained_strength = true.")
    if not concrete.has_cubes:
        yield from _no_effect(key, concrete, "cylinder_ratio", "without a cube_strength.")
    if concrete.cracking.type in ("none", "full"):
        yield from _no_effect(
            key, concrete, "flexural_tension", f'on a history with cracking = "{concrete.cracking.type}".'
        )
    if concrete.creep.type == "none":
        yield from _no_effect(key, concrete, "nonlinear_creep", 'with creep = "none".')


def _environment(key: str, environment: Environment | None, concretes: list[Concrete]) -> Iterator[str]:
    models: set[str] = {choice.type for concrete in concretes for choice in (concrete.creep, concrete.shrinkage)}
    models |= {concrete.shrinkage_model for concrete in concretes}
    if models == {"none"}:
        return  # Switching both off to see the elastic answer is no slip.
    if environment and environment.sealed:
        yield from _no_effect(
            key, environment, "humidity climate_zone drying_shape sealed_faces", "on sealed concrete."
        )
        if models & GIVEN_CURVES:
            yield f"{key}.sealed does not change creep and shrinkage curves that are given directly."
        return
    if "as3600" not in models:
        yield from _no_effect(key, environment, "climate_zone", "except in the model as3600.")
    elif models <= {"none", "as3600", *GIVEN_CURVES}:
        yield from _no_effect(key, environment, "humidity", "in the model as3600, which takes climate_zone.")
    if not models & {"b3", "b4"}:
        yield from _no_effect(key, environment, "drying_shape", "except in the models b3 and b4.")
    if models <= {"none", *GIVEN_CURVES}:
        reason = "on creep and shrinkage curves that are given directly."
        yield from _no_effect(key, environment, "humidity notional_size drying_perimeter sealed_faces", reason)
    elif environment and environment.notional_size and "diffusion" not in models:
        yield from _no_effect(key, environment, "sealed_faces", "beside notional_size, except on diffusion.")


def _member(layout: Layout) -> Iterator[str]:
    model, member = layout.model, layout.model.member
    if not (member and member.shear_deformation):
        yield from _no_effect("section", model.section, "links", "without member.shear_deformation = true.")
        yield from _no_effect("concrete", model.concrete, "poisson_ratio", "without member.shear_deformation = true.")
    if member is None:
        yield from _no_effect("analysis", model.analysis, "stations", "without a [member].")
        return
    if not member.heights:
        yield from _no_effect("member", member, "straight", "without heights.")
    is_weighed = any(event.type == "self-weight" for event in model.events)
    if model.concrete.unit_weight and layout.start is not None and not is_weighed:
        yield from _no_effect("concrete", model.concrete, "unit_weight", 'without an event of type "self-weight".')


def unused_key_warnings(layout: Layout) -> Iterator[str]:
    model = layout.model
    yield from _concrete("concrete", model.concrete)
    yield from _environment("environment", model.environment, [part.behaviour.concrete for part in layout.parts])
    for index, part in enumerate(model.section.parts):
        key = f"section.parts[{index}]"
        yield from _concrete(f"{key}.concrete", part.concrete) if part.concrete else ()
        yield from _environment(f"{key}.environment", part.environment, [part.concrete or model.concrete])
    if not any(layer.steel.given == model.steel for layer in layout.bars):
        reason = "here: it is for bars without a steel table of their own, and there are none."
        names = ["grade", "modulus", "yield_strength", "hardening", "tensile_strength", "ultimate_strain", "brittle"]
        given = " ".join(name for name in names if getattr(model.steel, name) is not None)
        yield from _no_effect("steel", model.steel, given, reason)
    for index, cable in enumerate(layout.cables):
        yield from _tendon(f"tendons[{index}]", cable, layout.axis.is_member)
    yield from _member(layout)

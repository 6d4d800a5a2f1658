"""From a concrete's table to its `Behaviour`, with the warnings that arise on the way."""

from collections.abc import Sequence

import numpy as np

from ..materials import dbn, ec2_2004
from ..materials.stress_strain import Curve
from ..tables.ageing import NO_AGEING, Ageing, OwnStiffness, code_ageing
from ..tables.concrete import LEAST_MEAN_STRENGTH, Concrete, Environment, fck_of_grade
from ..tables.creep import NoCreep, creep_of, stiffness_of
from ..tables.inputs import Elasticity, Inputs, OfAge
from ..tables.laws import TANGENT_OVER_SECANT, curve_of
from ..tables.mix import Mix
from ..tables.outline import Outline
from ..tables.published import STEAM_CURED, own_stiffness
from ..tables.shrinkage import DiffusionShrinkage, NoShrinkage, shrinkage_of
from ..tables.table import Problems, refuse
from .behaviour import Behaviour
from .climate import climate_of
from .drying.drying import drying_of
from .drying.faces import Cover
from .drying.sealing import with_faces_sealed
from .tested_growth import Tested, as_tested, check_readings, check_standard_strength, doubts_about


def _ageing(concrete: Concrete, inputs: Inputs, own: OwnStiffness | None) -> Ageing:
    match concrete.ageing:
        case None if own:
            return own.ageing
        case None | "ec2-2004":
            return code_ageing(concrete.cement)
        case "none":
            return NO_AGEING
        case name:
            return own_stiffness(name, inputs).ageing


def _maturity_gains(concrete: Concrete) -> tuple[float, float]:
    """The days that heat curing adds for creep and for ageing. ACI 209's constants for steam hold the heat already."""
    if not concrete.curing:
        return 0.0, 0.0
    durations, temperatures = np.array(concrete.curing).reshape(-1, 2).T
    gain = ec2_2004.maturity(durations, temperatures) - float(durations.sum())
    is_steamed = concrete.mix is not None and concrete.mix.curing == "steam"
    models = concrete.creep.type, concrete.ageing or concrete.creep.type
    for_creep, for_ageing = (0.0 if is_steamed and name in STEAM_CURED else gain for name in models)
    # AASHTO's creep was fitted to heat-cured girders by their true age.
    return 0.0 if models[0] == "aashto-lrfd" else for_creep, for_ageing


def _values(concrete: Concrete, environment: Environment, outline: Outline) -> dict:
    fcm = concrete.given_mean_strength
    fck = fcm - 8 if fcm else concrete.given_fck
    modulus, tensile = (ec2_2004.secant_modulus(fck), ec2_2004.tensile_strength(fck)) if fck else (None, None)
    if name := getattr(concrete.law, "dbn", None):
        fck, modulus, tensile = fck or fck_of_grade(name), dbn.CLASSES[name].modulus, dbn.CLASSES[name].tensile_strength
    perimeter = environment.drying_perimeter or outline.perimeter
    return dict(concrete.mix or Mix()) | {
        "fck": fck,
        "tested_strength": fcm,
        "given_modulus": concrete.modulus,
        "modulus": concrete.modulus or modulus,
        "tensile_strength": concrete.tensile_strength or tensile,
        "cement": concrete.cement,
        "sealed": bool(environment.sealed),
        "humidity": None if environment.sealed else environment.humidity,
        "temperature": environment.temperature,
        "climate_zone": environment.climate_zone,
        "drying_starts": environment.drying_starts,
        "drying_shape": environment.drying_shape,
        "notional_size": environment.notional_size or 2 * outline.area / perimeter,
    }


def _law(concrete: Concrete, inputs: Inputs, slope: float | None, binds_linear: bool) -> Curve:
    """`slope` is the initial one that the creep model sets, for a law that has none of its own.

    The linear law takes it only if `binds_linear`, and else the given modulus.
    """

    def ask(name: str) -> float:
        if slope and (name == "tangent_modulus" or name == "linear_modulus" and binds_linear):
            return slope
        value = inputs.need("fck" if name == "fck" else "modulus", f"the {concrete.law.type} law")
        return value * TANGENT_OVER_SECANT if name == "tangent_modulus" else value

    try:
        law = curve_of(concrete.law, ask)
    except Problems as problems:
        where = f"{inputs.prefix}concrete."
        raise Problems(
            [(where + key if key.startswith("law") else key, text) for key, text in problems.found]
        ) from None
    key, first = f"{inputs.prefix}concrete.law", law.samples[2][0]
    if getattr(concrete.law, "dbn", None):
        inputs.warnings.append(
            f"{key} is a DBN class. Its curve holds design values, read second-hand, so it is weaker and softer than "
            "the mean concrete."
        )
    if law.modulus > 1.02 * first:
        inputs.warnings.append(
            f"{key} stiffens after its start ({first:.0f} MPa). Unloading, tension and the elastic part of creep use "
            f"its steepest slope, {law.modulus:.0f} MPa."
        )
    elif concrete.modulus and not any(0.9 < law.modulus / e < 1.12 for e in (concrete.modulus, slope) if e):
        inputs.warnings.append(
            f"{key} starts with a slope of {law.modulus:.0f} MPa, and that is the elastic modulus used, not the "
            f"{concrete.modulus:.0f} MPa given as modulus."
        )
    return law


def _check_elastic_part(concrete: Concrete, inputs: Inputs, own: OwnStiffness, elastic: Elasticity) -> None:
    """Warn where J is not the creep model's although the user may think so."""
    if own.holds_given_modulus and concrete.modulus and abs(own.modulus / concrete.modulus - 1) > 0.1:
        inputs.warnings.append(
            f"{inputs.prefix}concrete.modulus is {concrete.modulus:.0f} MPa, but {concrete.creep.type} takes it into "
            f"q1 alone and has a static modulus of {own.modulus:.0f} MPa at 28 days. Short-term strains follow that."
        )
    if not own.is_users and (concrete.modulus or concrete.ageing or concrete.tests):
        return
    is_one_test = concrete.creep.type == "measured"
    for age in [own.age] if is_one_test else [float(inputs.matured(inputs.first_loading)), own.age]:
        used = float(elastic.at(age))
        wanted = float(own.modulus * own.ageing.modulus(age) / own.ageing.modulus(own.age))
        if abs(used / wanted - 1) > 0.005:
            inputs.warnings.append(
                f"{inputs.prefix}concrete.creep has an elastic modulus of {wanted:.0f} MPa at {age:g} days, but "
                f"{used:.0f} MPa is used, so only its delayed part applies. For its whole compliance leave out modulus "
                "and ageing, and take a law without a slope of its own."
            )
            return


def _check_steam(concrete: Concrete, inputs: Inputs) -> None:
    models = {concrete.creep.type, concrete.shrinkage.type, concrete.ageing}
    if inputs.values["curing"] == "steam" and not concrete.curing and not models & {*STEAM_CURED, "b3"}:
        inputs.warnings.append(
            f'{inputs.prefix}concrete.mix.curing is "steam", which only aci209r-92, aashto-lrfd and b3 know, '
            'so it has no effect. For other models give concrete.curing, such as [["16 h", "60 C"]].'
        )


def _tested(concrete: Concrete, environment: Environment, outline: Outline, prefix: str) -> Tested:
    """A model's growth depends a little on the values at 28 days, which follow from it, so the two are iterated."""
    gain, ageing_gain = _maturity_gains(concrete)
    tested = as_tested(concrete, code_ageing(concrete.cement), gain)
    for _ in range(3 if concrete.tests else 0):
        inputs = Inputs(_values(_within_range(tested.concrete), environment, outline), 28.0, prefix, gain)
        own = stiffness_of(concrete.creep, inputs)
        usual = _ageing(concrete, inputs, own).advanced(ageing_gain - gain)
        tested = as_tested(concrete, usual, gain, keeps_modulus=bool(own and own.is_users))
    check_standard_strength(tested.concrete, f"{prefix}concrete")
    return tested


def _with_equivalent_ages(concrete: Concrete, equivalent_age: OfAge) -> Concrete:
    """The specimens of its tests are taken to stand beside the member."""
    if not concrete.tests:
        return concrete
    tests = tuple(test.model_copy(update={"age": float(equivalent_age(test.age))}) for test in concrete.tests)
    return concrete.model_copy(update={"tests": tests})


def _within_range(concrete: Concrete) -> Concrete:
    """A first estimate of the strength may be one to which the formulas do not apply."""
    fcm = concrete.given_mean_strength
    return concrete.model_copy(update={"mean_strength": max(fcm, LEAST_MEAN_STRENGTH)}) if fcm else concrete


def behaviour_of(
    given: Concrete,
    environment: Environment,
    outline: Outline,
    first_loading: float | None,
    prefix: str = "",
    depth: float | None = None,
    cast: float = 0.0,
    until: float = 50 * 365.25,
    covers: Sequence[Cover] = (),
) -> Behaviour:
    """Resolve a concrete. Without a `first_loading` there is no history, so creep and shrinkage ask for nothing.

    `depth` is that of the whole section, where `outline` is only a part of it. `cast` and `until` are the ages of the
    main concrete at which this one is cast and at which the history ends. `covers` are the other concretes.
    """
    environment, sealed_faces = with_faces_sealed(environment, outline, prefix), environment.sealed_faces or ()
    climate = climate_of(environment).since(cast)
    loaded_time = min(first_loading or 0.0, until - cast), until - cast
    means = {name: course.mean(*loaded_time) for name, course in vars(climate).items() if course}
    environment = environment.model_copy(update=means)
    equivalent_age = climate.equivalent_age(sum(days for days, _ in given.curing))
    gain, ageing_gain = _maturity_gains(given)
    warnings = list(check_readings(given, gain, f"{prefix}concrete"))
    as_matured = _with_equivalent_ages(given, equivalent_age)
    tested = _tested(as_matured, environment, outline, prefix)
    warnings += doubts_about(as_matured, tested, gain, f"{prefix}concrete")
    concrete, values = tested.concrete, _values(tested.concrete, environment, outline)
    flexural = ec2_2004.flexural_factor(depth or outline.top - outline.bottom) if concrete.flexural_tension else 1.0
    loaded, humidity = 28.0 if first_loading is None else first_loading, climate.humidity
    inputs = Inputs(
        values, loaded, prefix, gain, warnings, equivalent_age, humidity if humidity in climate.changing else None
    )
    if (environment.drying_perimeter or 0) > outline.perimeter * 1.001:
        whole = f"the whole perimeter ({outline.perimeter:.0f} mm)"
        refuse(f"{prefix}environment.drying_perimeter", f"is {environment.drying_perimeter:g} mm, more than {whole}.")
    own = stiffness_of(concrete.creep, inputs)
    ageing, slope = _ageing(concrete, inputs, own), None
    if own and not concrete.modulus:
        slope = own.modulus / float(ageing.modulus(own.age))
        values["modulus"] = own.secant or slope
    elif own and own.holds_given_modulus:
        slope = own.modulus
    elif own and own.secant and concrete.modulus:
        slope = concrete.modulus * own.modulus / own.secant
    law = _law(concrete, inputs, slope, not concrete.modulus or bool(own and own.holds_given_modulus))
    ageing = tested.ageing if concrete.tests else ageing.advanced(ageing_gain - gain)
    values["initial_share"] = min(float(ageing.strength(inputs.matured(inputs.first_loading))), 1.0)
    elastic = Elasticity(law.modulus, ageing.modulus)
    if own:
        _check_elastic_part(concrete, inputs, own, elastic)
    if concrete.cracking.type in ("two-state", "smeared"):
        inputs.need("tensile_strength", f"{concrete.cracking.type} cracking")
    if concrete.nonlinear_creep:
        inputs.need("fck", "nonlinear creep")
    timeless = first_loading is None
    if not timeless:
        _check_steam(concrete, inputs)
    creeping = creep_of(NoCreep(type="none") if timeless else concrete.creep, inputs, elastic)
    shrinking = NoShrinkage(type="none") if timeless else concrete.shrinkage
    if isinstance(shrinking, DiffusionShrinkage):
        shrinkage, drying = drying_of(shrinking, inputs, outline, climate.humidity, sealed_faces, covers)
    else:
        shrinkage, drying = shrinkage_of(shrinking, inputs), None
    return Behaviour(
        given,
        values["fck"],
        values["modulus"],
        values["tensile_strength"] and flexural * values["tensile_strength"],
        values["humidity"],
        values["drying_starts"],
        values["notional_size"],
        law,
        ageing,
        creeping,
        shrinkage,
        gain,
        inputs.first_loading,
        tuple(dict.fromkeys(inputs.warnings)),
        values["tested_strength"],
        values["sealed"],
        flexural,
        climate=climate,
        mean_temperature=values["temperature"],
        equivalent_age=equivalent_age,
        sealed_faces=sealed_faces,
        drying=drying,
    )

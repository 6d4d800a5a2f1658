"""The choices of a creep model. Each gives the delayed part of the compliance J(t, t0), in 1/MPa."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Annotated, Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import BeforeValidator, model_validator

from ..materials import ec2_2004
from ..materials.arrays import Array, elapsed
from ..output.wording import age_text
from ..reading.units import RATIO, TIME, Duration, Factor, Quantity, reads
from .ageing import OwnStiffness, code_ageing
from .functions import UserFunction, checked
from .inputs import Elasticity, Inputs, OfTwoAges
from .laws import TANGENT_OVER_SECANT
from .measured import CreepSeries, Measured
from .published import Published, exposed, own_stiffness, published
from .table import Table, choice, named, refuse

# Of creep or shrinkage. They take nothing from the air.
GIVEN_CURVES = {"exponential", "aci209", "measured", "function"}

Coefficient = Annotated[Quantity, reads(RATIO, 0, 50)]
LoadingAge = Annotated[Quantity, reads(TIME, 0, 1e5, above=True)]
OtherAges = Literal["ec2-2004", "none"]

FOR_EVER = 1e18  # days
SERVICE_LIFE = 50 * 365.25
_LEVELS_OFF = ("ec2-2004", "aci209r-92", "aashto-lrfd", "as3600")
_YOUNG = 0.6  # of the strength at 28 days; ordinary cement reaches it just after 3 days
_MODULI = (500.0, 2e6)
_SOFTEST = 0.2  # 1/MPa; leaves room for concrete that has barely set
_NEEDS_FINAL = "says where final applies, and has no effect without it. Give final, or leave it out."


@dataclass(frozen=True)
class Creeping:
    """`retardation_times` are given where the model is a Kelvin chain already."""

    compliance: OfTwoAges
    coefficient: OfTwoAges
    retardation_times: tuple[float, ...] | None = None

    def times(self, factor: float) -> "Creeping":
        return replace(
            self,
            compliance=lambda age, loading_age: factor * self.compliance(age, loading_age),
            coefficient=lambda age, loading_age: factor * self.coefficient(age, loading_age),
        )


def _over(coefficient: OfTwoAges, modulus: float, times: tuple[float, ...] | None = None) -> Creeping:
    return Creeping(lambda age, loading_age: coefficient(age, loading_age) / modulus, coefficient, times)


def _over_modulus_at_loading(coefficient: OfTwoAges, elastic: Elasticity) -> Creeping:
    return Creeping(lambda age, t0: coefficient(age, t0) / elastic.at(t0), coefficient)


def _from_compliance(compliance: OfTwoAges, elastic: Elasticity) -> Creeping:
    return Creeping(compliance, lambda age, t0: compliance(age, t0) * elastic.at(t0))


class NoCreep(Table):
    type: Literal["none"]
    """The concrete does not creep."""

    def build(self, inputs: Inputs, elastic: Elasticity) -> Creeping:
        return _over(lambda age, loading_age: 0 * elapsed(age, loading_age), 1.0, ())


class Scaled(Table):
    scale: Factor = 1.0
    """A factor on the whole curve."""


class ExponentialCreep(Scaled):
    type: Literal["exponential"]
    """A creep coefficient of final (1 - exp(-d / time_constant)) after d days under load, whatever the age at
    loading."""
    final: Coefficient
    """The final creep coefficient."""
    time_constant: Duration
    """The time under load in which 63 % of the creep takes place, in days."""

    def build(self, inputs: Inputs, elastic: Elasticity) -> Creeping:
        def coefficient(age: ArrayLike, loading_age: ArrayLike) -> Array:
            return -self.final * np.expm1(-elapsed(age, loading_age) / self.time_constant)

        return _over(coefficient, elastic.modulus, (self.time_constant,))


class HyperbolicCreep(Scaled):
    type: Literal["aci209"]
    """The closed form of ACI 209: final d^exponent / (half_time + d^exponent) after d days under load."""
    final: Coefficient
    """The final creep coefficient for loading at reference_age."""
    exponent: Annotated[Quantity, reads(RATIO, 0.1, 1.5)] = 0.6
    """The power of the time under load."""
    half_time: Duration = 10.0
    """The constant in the denominator, in days. Half of the creep is reached when d^exponent equals it."""
    reference_age: Duration = 28.0
    """The age at loading for which final holds, in days. For another age t0 it is multiplied by (t0 /
    reference_age)^-0.118."""

    def build(self, inputs: Inputs, elastic: Elasticity) -> Creeping:
        reference = inputs.matured(self.reference_age)  # as the age at loading is

        def coefficient(age: ArrayLike, loading_age: ArrayLike) -> Array:
            power = elapsed(age, loading_age) ** self.exponent
            return self.final * np.divide(loading_age, reference) ** -0.118 * power / (self.half_time + power)

        return _over_modulus_at_loading(coefficient, elastic)


class Stated(Scaled):
    """A curve that is scaled, if `final` is given, to pass through that value at `final_age`."""

    final: Quantity | None = None
    """The value at final_age to which the curve is scaled. By default it is not scaled."""
    final_age: Duration | None = None
    """The age at which final is reached, in days. By default infinity for published shrinkage and for creep by
    ec2-2004, aci209r-92, aashto-lrfd or as3600, else 50 years."""

    @model_validator(mode="after")
    def _check_final_age(self) -> Self:
        if self.final is None and self.final_age is not None:
            refuse("final_age", _NEEDS_FINAL)
        return self


class StatedCreep(Stated):
    """`final` is phi(`final_age`, `loading_age`)."""

    final: Coefficient | None = None
    """The creep coefficient at final_age, for loading at loading_age, to which the curve is scaled. By default it is
    not scaled."""
    loading_age: LoadingAge | None = None
    """The age at loading for which final holds, in days. By default that of the first loading."""

    @model_validator(mode="after")
    def _check_loading_age(self) -> Self:
        if self.final is None and self.loading_age is not None and not isinstance(self, Measured):
            refuse("loading_age", _NEEDS_FINAL)
        return self

    def _to_final(self, creeping: Creeping, inputs: Inputs, usual_end: float = SERVICE_LIFE) -> Creeping:
        if self.final is None:
            return creeping
        key = f"{inputs.prefix}concrete.creep"
        loaded, end = self.loading_age or inputs.first_loading, self.final_age or usual_end
        if end < loaded + 0.01:
            advice = "It is an age, not a duration."
            refuse(f"{key}.final_age", f"is {end:g} days, but must be after loading ({loaded:g} days). {advice}")
        start = inputs.matured(loaded)
        own = float(creeping.coefficient(start + end - loaded, start))
        if own < 1e-6:
            refuse(f"{key}.final", f"cannot be met by scaling, as the curve gives only {own:.2g} there. Leave it out.")
        return creeping.times(self.final / own)


class CodeCreep(StatedCreep):
    type: Literal["ec2-2004", Published]
    """The name of a published creep model."""

    def stiffness(self, inputs: Inputs) -> OwnStiffness | None:
        return None if self.type == "ec2-2004" else own_stiffness(self.type, inputs)

    def _early_loading(self, inputs: Inputs) -> list[str]:
        """The evidence is in validation/measured.md. It says nothing of heat curing, or of a curve that was scaled."""
        is_young = ec2_2004.strength_ratio(inputs.first_loading, inputs.values["cement"]) < _YOUNG
        if not is_young or inputs.maturity_gain > 0 or self.final is not None or self.scale != 1:
            return []
        return [
            f"{inputs.prefix}concrete is loaded at only {age_text(round(inputs.first_loading, 3))}, where the creep "
            '"ec2-2004" may give far too little strain: 0.3 to 0.6 of that measured on three sealed cylinders loaded '
            'at 1 day, and 0.5 to 0.8 on three loaded at 3 days. Compare "mc2010" and "b4", or fit it to a test.'
        ]

    def _as_published(self, inputs: Inputs, elastic: Elasticity) -> Creeping:
        if self.type == "ec2-2004":
            user = f"{self.type} creep"
            given = exposed(self.type, inputs, user, "fck", "humidity", "notional_size", "cement")
            modulus = TANGENT_OVER_SECANT * inputs.need("modulus", user)
            inputs.warnings.extend(self._early_loading(inputs))
            return _over(partial(ec2_2004.creep_coefficient, **given), modulus)
        model = published(self.type, inputs, "creep", inputs.values["given_modulus"])
        if self.type in ("aci209r-92", "aashto-lrfd"):
            return _over_modulus_at_loading(model.creep_coefficient, elastic)
        if self.type in ("b3", "b4"):
            return _from_compliance(model.creep_compliance, elastic)
        return Creeping(model.creep_compliance, model.creep_coefficient)

    def build(self, inputs: Inputs, elastic: Elasticity) -> Creeping:
        end = FOR_EVER if self.type in _LEVELS_OFF else SERVICE_LIFE
        return self._to_final(self._as_published(inputs, elastic), inputs, end)


class FunctionCreep(StatedCreep, UserFunction):
    """function(age, loading_age) is the whole compliance J in 1/MPa, its elastic part included."""

    def _compliance(self, inputs: Inputs) -> OfTwoAges:
        return checked(self.function, f"{inputs.prefix}concrete.creep")

    def stiffness(self, inputs: Inputs) -> OwnStiffness:
        compliance = self._compliance(inputs)

        def modulus(age: ArrayLike) -> Array:
            values = compliance(age, age)
            if (wrong := (values < 1 / _MODULI[1]) | (values > _SOFTEST)).any():
                at = np.asarray(age)[wrong].flat[0]
                refuse(
                    f"{inputs.prefix}concrete.creep",
                    f"is a function that gives {values[wrong].flat[0]:g} at ({at:g}, {at:g}). It must be the whole "
                    "compliance in 1/MPa, about 3e-5 at loading, and not the creep coefficient or the creep alone.",
                )
            return 1 / values

        standard = float(modulus(28.0))
        ageing = replace(code_ageing(inputs.values["cement"]), modulus=lambda age: modulus(age) / standard)
        return OwnStiffness(standard, ageing, is_users=True)

    def build(self, inputs: Inputs, elastic: Elasticity) -> Creeping:
        compliance = self._compliance(inputs)

        def delayed(age: ArrayLike, t0: ArrayLike) -> Array:
            return compliance(np.maximum(age, t0), t0) - compliance(t0, t0)

        start = inputs.matured(inputs.first_loading)
        ages = start + np.append(0, np.logspace(-2, 4, 25))
        creep = delayed(ages, start)
        if np.abs(creep).max() * elastic.modulus > 200:
            refuse(
                f"{inputs.prefix}concrete.creep",
                f"is a function that creeps by {np.abs(creep).max():g} per MPa, over 200 times its elastic part. "
                "Divide a creep coefficient by the modulus.",
            )
        if (falls := np.diff(creep) < -1e-4 / elastic.modulus).any():
            inputs.warnings.append(
                f"{inputs.prefix}concrete.creep is a function that falls under load after {ages[:-1][falls][0]:.4g} "
                "days. Its arguments are (age, loading age), in that order."
            )
        return self._to_final(_from_compliance(delayed, elastic), inputs)


class MeasuredCreep(StatedCreep, Measured, CreepSeries):
    """A creep test loaded at `loading_age`."""

    loading_age: LoadingAge
    """The age at which the test specimen was loaded, in days."""
    other_ages: Annotated[OtherAges, named(OtherAges)] | None = None
    """How creep changes for other ages at loading: by EN 1992-1-1:2004 (B.5), or not at all. By default the first, with
    a warning."""

    def _elastic_reading(self, inputs: Inputs) -> float | None:
        durations, values = self.since(self.loading_age, "loading", self._key(inputs))
        if self.kind != "compliance" or durations[0] > 0:
            return None
        first = float(values[durations == 0].max())
        if not 1 / _MODULI[1] <= first <= 1 / _MODULI[0]:
            refuse(
                f"{self._key(inputs)}.kind",
                f'is "compliance", but the reading at loading is {first:g} per MPa, where 1 / E is about 3e-5. If the '
                'elastic strain is left out, set "specific-creep". If it was read before loading, delete it.',
            )
        return first

    def stiffness(self, inputs: Inputs) -> OwnStiffness | None:
        first, age = self._elastic_reading(inputs), float(inputs.matured(self.loading_age))
        return OwnStiffness(1 / first, code_ageing(inputs.values["cement"]), age, is_users=True) if first else None

    def build(self, inputs: Inputs, elastic: Elasticity) -> Creeping:
        durations, values = self.since(self.loading_age, "loading", self._key(inputs))
        tested, key = inputs.matured(self.loading_age), self._key(inputs)
        if self.kind == "coefficient":
            values = values / elastic.at(tested)
        elif self.kind == "compliance":
            values = values - (self._elastic_reading(inputs) or 1 / elastic.at(tested))
        if self.kind != "compliance" and durations[0] == 0 and values[0] > 0.1 * values.max():
            refuse(
                f"{key}.kind",
                f'is "{self.kind}", which is zero at loading, but the first reading is {values[0] / values.max():.0%} '
                'of the largest. Take off the elastic part, or give values per stress as "compliance".',
            )
        curve = self._curve(inputs, durations, values, "logarithmic")

        def factor(loading_age: ArrayLike) -> Array:
            if self.other_ages == "none":
                return np.ones(np.shape(loading_age))
            # Only the age differs, so strength, humidity and size cancel.
            any_concrete = 30, 50, 100, inputs.values["cement"]
            return ec2_2004.final_creep(loading_age, *any_concrete) / ec2_2004.final_creep(tested, *any_concrete)

        if self.other_ages is None and abs((first := float(factor(inputs.matured(inputs.first_loading)))) - 1) > 0.01:
            inputs.warnings.append(
                f"{key} was measured from an age of {self.loading_age:g} days. For loading at {inputs.first_loading:g} "
                f"days it is multiplied by {first:.2f}, as in EN 1992-1-1:2004 (B.5). Set other_ages to choose."
            )
        creeping = _from_compliance(lambda age, t0: factor(t0) * curve(elapsed(age, t0)), elastic)
        return self._to_final(creeping, inputs)


def _whole_aci209(value: Any) -> Any:
    """The name "aci209" without any value of its closed form stands for the whole model."""
    options = {"type": value} if isinstance(value, str) else value
    if not isinstance(options, Mapping):
        return value
    options = {str(key).lower(): option for key, option in options.items()}
    is_bare = str(options.get("type")).strip().lower() == "aci209" and set(options) <= {"type", "scale"}
    return options | {"type": "aci209r-92"} if is_bare else value


WHOLE_ACI209 = BeforeValidator(_whole_aci209)
Creep = Annotated[
    CodeCreep | NoCreep | ExponentialCreep | HyperbolicCreep | MeasuredCreep | FunctionCreep,
    choice(CodeCreep, NoCreep, ExponentialCreep, HyperbolicCreep, MeasuredCreep, FunctionCreep, function=FunctionCreep),
    WHOLE_ACI209,
]


def stiffness_of(model: Creep, inputs: Inputs) -> OwnStiffness | None:
    """The elastic part that the model brings with it, if any."""
    return model.stiffness(inputs) if isinstance(model, CodeCreep | MeasuredCreep | FunctionCreep) else None


def creep_of(model: Creep, inputs: Inputs, elastic: Elasticity) -> Creeping:
    return model.build(inputs, elastic).times(getattr(model, "scale", 1.0))

"""A concrete and its surroundings, as the user describes them."""

import re
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from ..reading.units import (
    LENGTH,
    RATIO,
    STRESS,
    TIME,
    UNIT_WEIGHT,
    Age,
    Duration,
    Expansion,
    Modulus,
    Quantity,
    Size,
    Strength,
    celsius,
    reads,
)
from .climate import AirHumidity, Temperature, steady_humidity
from .creep import CodeCreep, Creep
from .laws import Law, Polynomial
from .mix import Mix
from .published import Published
from .shrinkage import CodeShrinkage, DiffusionShrinkage, Shrinkage
from .table import ONE_OR_MANY, Table, brief, choice, named, refuse

Cement = Literal["N", "S", "R"]
Ageing = Literal["ec2-2004", "none", Published]
DryingShape = Literal["slab", "cylinder", "prism", "sphere", "cube"]
SealedFace = Literal["top", "bottom", "left", "right", "holes"]
ClimateZone = Literal["arid", "interior", "temperate", "tropical"]

LEAST_MEAN_STRENGTH, MOST_MEAN_STRENGTH = 10.0, 210.0  # MPa at 28 days
CYLINDER_OVER_CUBE = 0.8  # as in the strength classes of EN 206, which have 0.78 to 0.87
_ASTM_CEMENTS = {"I": "N", "III": "R"}


class TwoState(Table):
    type: Literal["two-state"]
    """Interpolation between the uncracked and the fully cracked section, as in EN 1992-1-1 (7.18)."""
    beta: Annotated[Quantity, reads(RATIO, 0.01, 1)] = 1.0
    """The factor for tension stiffening in (7.19). It is 1 by default under sustained load too, as creep and restrained
    shrinkage are simulated; the code's 0.5 then counts them twice, and suits repeated load."""


class Smeared(Table):
    type: Literal["smeared"]
    """Each fibre's tensile stress softens after it cracks."""
    exponent: Annotated[Quantity, reads(RATIO, 0, 2)] = 0.4
    """The power of (cracking strain / strain) by which the tensile stress falls."""


class Uniform(Table):
    type: Literal["none", "full"]
    """With "none", the concrete stays elastic in tension. With "full", it carries no tension at all."""


Cracking = Annotated[TwoState | Uniform | Smeared, choice(TwoState, Uniform, Smeared)]


def _grade(value: object) -> str:
    # The second letter is the Cyrillic Es, which looks the same.
    found = (
        re.fullmatch(r"[CС]?\s*(\d{1,3})\s*(?:/\s*(\d{1,3}))?", value.strip().upper())
        if isinstance(value, str)
        else None
    )
    if not found or not 8 <= int(found[1]) <= 120 or (found[2] and not 1 < int(found[2]) / int(found[1]) < 1.4):
        raise ValueError(
            f'is {brief(value)}, but must be a class from C8/10 to C120/140, such as "C30/37". Or give fck.'
        )
    return f"C{found[1]}/{found[2]}" if found[2] else f"C{found[1]}"


def _cement_class(value: object) -> object:
    """The class for a cement type of ASTM C150. "CEM III" is a slow cement, and is not taken for type III."""
    if not isinstance(value, str):
        return value
    plain = re.sub(r"^TYPE[\s_-]*", "", value.strip().upper())
    if plain in ("II", "IV", "V") or plain.startswith("CEM"):
        raise ValueError(
            f'is {brief(value)}, which does not say how fast it hardens. Give "S" (slow, 32.5 N), "N" (32.5 R, 42.5 N) '
            'or "R" (rapid, 42.5 R, 52.5), or the ASTM type "I" or "III".'
        )
    return _ASTM_CEMENTS.get(plain, value)


def _celsius(value: object) -> float:
    number = celsius(value)
    if not 0 <= number <= 90:
        raise ValueError(f"is {number:g}, but must be from 0 to 90 degrees Celsius.")
    return number


Celsius = Annotated[Quantity, BeforeValidator(_celsius)]
Humidity = Annotated[Quantity, BeforeValidator(steady_humidity)]
NotionalSize = Annotated[Quantity, reads(LENGTH, 5, 1e5)]
MeanStrength = Annotated[Quantity, reads(STRESS, LEAST_MEAN_STRENGTH, MOST_MEAN_STRENGTH)]
TestedStrength = Annotated[Quantity, reads(STRESS, 0.5, 250)]
_CUBE_BESIDE_CYLINDER = "is given beside mean_strength. Give only one of them; cylinders need no conversion."


class ConcreteTest(Table):
    """The means of the specimens tested at one age. They are taken to be cured like the member."""

    age: Annotated[Quantity, reads(TIME, 0, 1e5, above=True)]
    """The age of the specimens, in days since their own casting."""
    mean_strength: TestedStrength | None = None
    """The mean cylinder strength at that age, in MPa."""
    cube_strength: TestedStrength | None = None
    """The mean cube strength at that age, in MPa, in place of mean_strength."""
    modulus: Modulus | None = None
    """The secant modulus at that age, in MPa."""
    tensile_strength: Annotated[Quantity, reads(STRESS, 0.01, 30)] | None = None
    """The mean axial tensile strength at that age, in MPa. Take 0.9 of a splitting strength."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        strength = self.mean_strength or self.cube_strength
        if self.mean_strength and self.cube_strength:
            refuse("cube_strength", _CUBE_BESIDE_CYLINDER)
        if not (strength or self.modulus or self.tensile_strength):
            raise ValueError("has only an age. Give mean_strength, cube_strength, modulus or tensile_strength.")
        if strength and self.tensile_strength and self.tensile_strength > strength / 2:
            limit = f"over half the compressive strength ({strength:g} MPa)"
            refuse("tensile_strength", f"is {self.tensile_strength:g} MPa, {limit}. Check both, and their units.")
        return self


class Concrete(Table):
    """A concrete: its strength and stiffness, and the models of its law, ageing, creep, shrinkage and cracking."""

    grade: Annotated[str, BeforeValidator(_grade)] | None = None
    """The strength class, such as "C30/37". Its first number is fck."""
    fck: Annotated[Quantity, reads(STRESS, 5, 200)] | None = None
    """The characteristic cylinder strength at 28 days, in MPa, in place of a grade."""
    mean_strength: MeanStrength | None = None
    """The measured mean cylinder strength fcm at 28 days, in MPa, in place of a grade."""
    cube_strength: MeanStrength | None = None
    """The measured mean cube strength at 28 days, in MPa, in place of mean_strength."""
    cylinder_ratio: Annotated[Quantity, reads(RATIO, 0.6, 1.1)] = CYLINDER_OVER_CUBE
    """The cylinder strength over the cube strength, by which every cube_strength is converted."""
    tests: Annotated[tuple[ConcreteTest, ...], ONE_OR_MANY, Field(max_length=100)] = ()
    """Strengths and moduli measured at any ages. The growth curves pass through them."""
    modulus: Modulus | None = None
    """The secant modulus Ecm at 28 days, in MPa. By default from the grade."""
    tensile_strength: Strength | None = None
    """The mean tensile strength fctm at 28 days, in MPa. By default from the grade."""
    flexural_tension: bool = False
    """Whether it cracks at the flexural strength fctm,fl = max(1.6 - h / 1000, 1) fctm of EN 1992-1-1 (3.23)."""
    unit_weight: Annotated[Quantity, reads(UNIT_WEIGHT, 0, 1e-4)] = 25e-6
    """The weight per volume for the self-weight, in N/mm³, or with a unit: "25 kN/m^3"."""
    cement: Annotated[Cement, named(Cement), BeforeValidator(_cement_class)] = "N"
    """The cement class of EN 1992-1-1: S (slow), N (normal) or R (rapid hardening). ASTM type I is N, and III is R."""
    mix: Mix | None = None
    """The composition of the concrete, for the creep and shrinkage models that use it."""
    ageing: Annotated[Ageing, named(Ageing)] | None = None
    """The model for the growth of strength and modulus with age. By default the creep model's own, else ec2-2004."""
    law: Law = Polynomial(type="polynomial")
    """The stress-strain law in compression: a name, or a table with type and options."""
    creep: Creep = CodeCreep(type="ec2-2004")
    """The creep model: a name, or a table with type and options."""
    shrinkage: Shrinkage = CodeShrinkage(type="ec2-2004")
    """The shrinkage model: a name, or a table with type and options."""
    nonlinear_creep: bool = False
    """Whether creep is magnified above a stress of 0.45 fck(t), by EN 1992-1-1 (3.7)."""
    sustained_strength: bool = False
    """Whether the compressive strength falls under lasting load, by fib Model Code 2020."""
    sustained_from: Annotated[Quantity, reads(TIME, 0, 1e5, above=True)] | None = None
    """The age in days from which the load counts as lasting, for sustained_strength. By default the first load."""
    cracking: Cracking = TwoState(type="two-state")
    """The model of concrete in tension: a name, or a table with type and options."""
    curing: tuple[tuple[Duration, Celsius], ...] = ()
    """Heat curing from casting, as [duration in days, temperature in °C] pairs, which mature the concrete by EN
    1992-1-1 (B.10)."""
    thermal_expansion: Expansion = 1e-5
    """The coefficient of thermal expansion, per K."""
    poisson_ratio: Annotated[Quantity, reads(RATIO, 0, 0.5)] = 0.2
    """Poisson's ratio, for shear deformation."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.grade and self.fck and self.fck != fck_of_grade(self.grade):
            refuse("fck", f"is {self.fck:g} MPa, which contradicts the grade {self.grade}. Give only one of them.")
        if self.mean_strength and self.cube_strength:
            refuse("cube_strength", _CUBE_BESIDE_CYLINDER)
        return self

    def cylinder_of(self, cube_strength: float) -> float:
        return self.cylinder_ratio * cube_strength

    @property
    def given_fck(self) -> float | None:
        return self.fck or (fck_of_grade(self.grade) if self.grade else None)

    @property
    def given_mean_strength(self) -> float | None:
        """The mean cylinder strength at 28 days, where it is given or converted from cubes."""
        return self.mean_strength or (self.cylinder_of(self.cube_strength) if self.cube_strength else None)

    @property
    def shrinkage_model(self) -> str:
        """The type of shrinkage, or for diffusion the published model that it draws on."""
        like = self.shrinkage.published_model if isinstance(self.shrinkage, DiffusionShrinkage) else None
        return like or self.shrinkage.type

    @property
    def has_cubes(self) -> bool:
        return bool(self.cube_strength or any(test.cube_strength for test in self.tests))


class Environment(Table):
    """The air around a concrete, and how much of it is exposed."""

    humidity: AirHumidity | None = None
    """The relative humidity of the air, in percent: a number, or a table with steps, points, a wave or a file."""
    temperature: Temperature | None = None
    """The temperature of the air and of the member, in °C: a number, or a table like that of humidity. It strains the
    member and matures the concrete. By default 20 °C."""
    sealed: bool | None = None
    """Whether it is sealed, so that only basic creep and autogenous shrinkage act. It then needs no humidity."""
    sealed_faces: Annotated[tuple[Annotated[SealedFace, named(SealedFace)], ...], ONE_OR_MANY] | None = None
    """The faces that do not dry, of top, bottom, left, right and holes. They leave the drying perimeter, and with
    shrinkage by diffusion the section warps. A part has by default those of the main concrete."""
    climate_zone: Annotated[ClimateZone, named(ClimateZone)] | None = None
    """The environment in the model as3600, which takes no humidity. A coastal one is "tropical"."""
    drying_starts: Age | None = None
    """The age at which curing ends and drying starts, in days."""
    notional_size: NotionalSize | None = None
    """The notional size h0, in mm. By default 2 A / u, with the area A and the drying perimeter u."""
    drying_perimeter: Size | None = None
    """The perimeter u that is exposed to the air, in mm. By default all of it, holes included."""
    drying_shape: Annotated[DryingShape, named(DryingShape)] | None = None
    """The body that the member dries like, in the models b3 and b4. By default a slab."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.notional_size and self.drying_perimeter:
            refuse("drying_perimeter", "has no effect beside notional_size. Give only one of them.")
        if self.sealed_faces and self.drying_perimeter:
            refuse("drying_perimeter", "is given beside sealed_faces, which fix it too. Give only one of them.")
        return self


def fck_of_grade(grade: str) -> float:
    return float(grade[1:].split("/")[0])

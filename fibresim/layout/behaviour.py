"""A concrete as numbers and functions of its age."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..materials import sustained
from ..materials.arrays import Array
from ..materials.stress_strain import Curve
from ..tables.ageing import Ageing
from ..tables.concrete import Concrete
from ..tables.creep import Creeping
from ..tables.inputs import OfAge, matured, true_age
from .climate import Climate
from .drying.drying import Drying


@dataclass(frozen=True)
class Behaviour:
    """One concrete. Ages count from its own casting; values that nothing needs may be None."""

    concrete: Concrete
    fck: float | None
    secant_modulus: float | None
    tensile_strength: float | None
    humidity: float | None
    drying_starts: float | None
    notional_size: float
    law: Curve
    ageing: Ageing
    creeping: Creeping
    shrinkage: OfAge
    maturity_gain: float  # days, as the creep model counts them; `ageing` allows for any difference
    first_loading: float  # the age at loading that a final creep refers to by default
    warnings: tuple[str, ...]
    tested_strength: float | None = None  # fcm at 28 days, where it was measured
    sealed: bool = False
    flexural_factor: float = 1.0  # `tensile_strength` over the axial tensile strength
    sustained_from: float | None = None  # the age from which its strength falls under load, if it does
    climate: Climate = Climate()  # against its own age; `humidity` is the mean that the creep model sees
    mean_temperature: float | None = None  # for the models of creep and shrinkage that take one
    equivalent_age: OfAge = true_age  # at 20 deg C, without `maturity_gain`
    sealed_faces: tuple[str, ...] = ()
    drying: Drying | None = None  # where it dries by diffusion; `shrinkage` is then the mean over its outline

    def matured(self, age: ArrayLike) -> Array:
        """The age that heat curing and the temperature of the air make of `age`."""
        return matured(self.equivalent_age(age), self.maturity_gain)

    def modulus(self, age: ArrayLike) -> Array:
        """The elastic modulus, which is the law's initial slope."""
        return self.law.modulus * self.ageing.modulus(self.matured(age))

    def strength_ratio(self, age: ArrayLike) -> Array:
        return self.ageing.strength(self.matured(age))

    def sustained_ratio(self, age: ArrayLike) -> Array:
        """The strength under the lasting load over the short-term strength at the same age."""
        if self.sustained_from is None:
            return np.ones(np.shape(age))
        start = float(self.matured(self.sustained_from))
        return sustained.strength_factor(start + np.subtract(age, self.sustained_from), start)

    def tensile_strength_at(self, age: ArrayLike) -> Array:
        """The stress that cracks it, fctm(t) or fctm,fl(t); infinite where the model gives no tensile strength."""
        return (self.tensile_strength or np.inf) * self.ageing.tensile(self.matured(age))

    def axial_tensile_strength_at(self, age: ArrayLike) -> Array:
        """fctm(t), on which bond depends."""
        return self.tensile_strength_at(age) / self.flexural_factor

    def fck_at(self, age: ArrayLike) -> Array:
        """fck(t) by EN 1992-1-1 3.1.2(5), and at least half its share of fck; infinite where there is no grade."""
        ratio = np.minimum(self.strength_ratio(age), 1.0)
        return np.maximum(ratio * (self.fck + 8) - 8, ratio * self.fck / 2) if self.fck else np.full_like(ratio, np.inf)

    def creep(self, duration: ArrayLike, loading_age: ArrayLike) -> Array:
        """The delayed strain per MPa held for `duration` days from `loading_age`."""
        start = self.matured(loading_age)
        return self.creeping.compliance(start + duration, start)

    def creep_coefficient(self, age: ArrayLike, loading_age: ArrayLike) -> Array:
        """phi(t, t0) as the creep model defines it, with its own reference modulus."""
        start = self.matured(loading_age)
        return self.creeping.coefficient(start + np.maximum(np.subtract(age, loading_age), 0), start)

    def compliance(self, age: ArrayLike, loading_age: ArrayLike) -> Array:
        """J(t, t0) in 1/MPa."""
        return 1 / self.modulus(loading_age) + self.creep(np.maximum(np.subtract(age, loading_age), 0), loading_age)

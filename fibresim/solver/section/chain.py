"""Creep as a Kelvin chain: J(t' + d, t') = 1 / E(t') + sum A_k(t') (1 - exp(-d / tau_k))."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from ...layout.behaviour import Behaviour
from ...materials.arrays import Array
from .records import Steps

GOOD_FIT = 3e-4
POOR_FIT = 5e-3
_SHORTEST, _LONGEST = -4.0, 5.5  # decades of days
_JUDGED_FROM = 1e-2  # days


@cache
def _basis(per_decade: int, longest: float) -> tuple[Array, Array, Array, Array]:
    """Retardation times, sample durations, the terms at those, and their pseudo-inverse, which serves every age."""
    times = np.logspace(_SHORTEST, longest, round((longest - _SHORTEST) * per_decade) + 1)
    durations = np.logspace(_SHORTEST, longest, 2 * len(times) + 1)
    terms = -np.expm1(-durations / times[:, None])
    arrays = times, durations, terms, np.linalg.pinv(terms, rcond=1e-9)
    for array in arrays:
        array.flags.writeable = False
    return arrays


@dataclass(frozen=True)
class Chain:
    behaviour: Behaviour
    times: Array
    durations: Array
    terms: Array
    inverse: Array
    span: float  # the longest duration that the run needs

    def fit(self, ages: Array) -> tuple[Array, float]:
        """The compliances A (ages, terms) for loading at `ages`, and the largest error relative to J."""
        if not len(self.times):
            return np.zeros((len(ages), 0)), 0.0
        creep = self.behaviour.creep(self.durations, ages[:, None])
        compliances = creep @ self.inverse
        judged = slice(self.durations.searchsorted(_JUDGED_FROM), self.durations.searchsorted(2 * self.span, "right"))
        whole = np.abs(creep[:, judged]) + 1 / self.behaviour.modulus(ages)[:, None]
        error = np.abs(compliances @ self.terms[:, judged] - creep[:, judged]) / whole
        return compliances, float(error.max(initial=0))


def chain_of(behaviour: Behaviour, first_age: float, span: float, good_fit: float = GOOD_FIT) -> Chain:
    """The shortest chain that fits well, or else the one that fits best."""
    if (own := behaviour.creeping.retardation_times) is not None:
        times = np.array(own)
        terms = -np.expm1(-times / times[:, None])
        return Chain(behaviour, times, times, terms, np.linalg.inv(terms), span)
    longest = max(_LONGEST, math.ceil(2 * math.log10(3 * span + 1)) / 2)
    tried = []
    for per_decade in (2, 3, 5):
        chain = Chain(behaviour, *_basis(per_decade, longest), span)
        tried.append((chain.fit(first_age + np.array([0.0, 30.0, 3000.0]))[1], chain))
        if tried[-1][0] <= good_fit:
            break
    return min(tried, key=lambda pair: pair[0])[1]


class CreepingQuantity:
    """Any quantity in place of a stress, on the main concrete's chain: strain = unloaded strain + compliance stress."""

    def __init__(self, shape: tuple[int, ...], terms: int) -> None:
        self.stress, self.strain, self.kelvin = np.zeros(shape), np.zeros(shape), np.zeros((*shape, terms))

    def unloaded_strain(self, step: Steps) -> Array:
        return self.strain + self.kelvin @ (1 - step.decay[0, 0]) - step.main_compliance * self.stress

    def commit(self, stress: Array, step: Steps) -> None:
        self.strain = self.unloaded_strain(step) + step.main_compliance * stress
        self.kelvin = self.kelvin * step.decay[0, 0] + (stress - self.stress)[..., None] * step.gain[0, 0]
        self.stress = stress

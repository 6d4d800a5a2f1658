"""The stress in four concrete fibres at a trial strain: elastic, on the law, softened, or open."""

import math
from typing import Any, NamedTuple

import numpy as np

from ..compiling import compiled
from ..lanes import Four, Lanes, all_four, any_of, largest_of, split, where
from .records import Fibres, Grid, Record

# An open crack keeps this share of its stiffness, which makes the plane of a slack section unique.
OPEN_STIFFNESS = 1e-7
_ON_THE_LAW = 1 - 1e-13
_MOST_ITERATIONS = 50
_FIRST: Any = np.int64(0)  # for a plain 0, numba would compile a function again
_LOG_SERIES = tuple((2 / (n + 2), 2 / n) for n in range(17, 0, -4))
_EXP_SERIES = tuple((1 / math.factorial(n + 1), 1 / math.factorial(n)) for n in range(10, -1, -2))


class Law(NamedTuple):
    """A part's law during one step. `pieces` are those of SectionArrays.laws, of which it has `piece_count`."""

    pieces: Grid
    piece_count: int
    stress_scale: float
    per_strain_scale: float
    elastic: float  # the strain for 1 MPa,
    compliance: float  # and the same with this step's creep
    cracking_strain: float
    exponent: float
    reach: float  # a step of strain that need not be tried again


@compiled
def law_of(pieces: Grid, part: Record, concrete: Record, reach: float) -> Law:
    elastic = 1 / concrete.modulus
    return Law(
        pieces,
        part.pieces,
        concrete.stress_scale,
        1 / concrete.strain_scale,
        elastic,
        concrete.compliance,
        concrete.tensile_strength * elastic,
        part.exponent,
        reach,
    )


@compiled
def cracking_stress(part: Record, concrete: Record) -> float:
    return math.sqrt(part.beta) * concrete.tensile_strength


@compiled
def _polynomial(pieces: Grid, i: int, strain: Lanes) -> tuple[Lanes, Lanes]:
    """The stress and its slope by one piece of a law."""
    u, stress, slope = strain - pieces[i, 0], all_four(pieces[i, 6]), all_four(0.0)
    for power in range(5, 0, -1):
        stress, slope = stress * u + pieces[i, power], slope * u + stress
    return stress, slope


@compiled
def _piece_at(law: Law, strain: float) -> int:
    low, high = _FIRST, law.piece_count
    while high - low > 1:
        middle = (low + high) >> 1
        low, high = (low, middle) if strain < law.pieces[middle, 0] else (middle, high)
    return low


@compiled
def _on_law(law: Law, shortening: Lanes) -> tuple[Lanes, Lanes]:
    """The compressive stress and its slope. Fibres beyond the first piece are taken from the highest down."""
    strain = shortening * law.per_strain_scale
    stress, slope = _polynomial(law.pieces, _FIRST, strain)
    waiting = strain >= law.pieces[1, 0]
    while any_of(waiting):
        i = _piece_at(law, largest_of(where(waiting, strain, 0.0)))
        within, (own, own_slope) = waiting & (strain >= law.pieces[i, 0]), _polynomial(law.pieces, i, strain)
        stress, slope, waiting = where(within, own, stress), where(within, own_slope, slope), waiting & ~within
    return stress * law.stress_scale, slope * (law.stress_scale * law.per_strain_scale)


@compiled
def may_pass_law(fibres: Fibres, f: Four, law: Law) -> bool:
    """A quick look by the first piece alone. Under lasting load most fibres stay below the law."""
    trial = -fibres.trial_stress[f]
    strain = (trial * law.elastic - fibres.plastic[f]) * law.per_strain_scale
    carried = _polynomial(law.pieces, _FIRST, strain)[0] * law.stress_scale
    return any_of((trial > 0) & ((carried < trial) | (strain >= law.pieces[1, 0])))


@compiled
def return_to_law(fibres: Fibres, f: Four, law: Law) -> None:
    """Bring fibres whose elastic trial lies beyond the law back onto it. Compression is positive in here."""
    trial, creep = -fibres.trial_stress[f], 1 / fibres.stiffness[f] - law.elastic
    # The law's own strain u and this step's creep share the strain that the fibre has.
    u = trial * law.elastic - fibres.plastic[f]
    total, (carried, slope) = u + creep * trial, _on_law(law, u)
    yields = (trial > 0) & (carried < trial * _ON_THE_LAW)
    for iteration in range(_MOST_ITERATIONS):
        share = 1 / max(1 + creep * slope, 0.2)
        step = where(yields, (total - u - creep * carried) * share, 0.0)
        u += step
        if not any_of(abs(step) > 1e-6 * abs(u) + law.reach) or iteration == _MOST_ITERATIONS - 1:
            break
        carried, slope = _on_law(law, u)
    carried += slope * step
    fibres.trial_plastic[f] = where(yields, carried * law.elastic - u, fibres.plastic[f])
    fibres.trial_stress[f] = -where(yields, carried, trial)
    fibres.trial_tangent[f] = where(yields, slope * share, fibres.trial_tangent[f])


@compiled
def _series(pairs: tuple[tuple[float, float], ...], x: Lanes) -> Lanes:
    """Two terms at a time, from the highest, which halves the operations that must wait for each other."""
    total, square = all_four(0.0), x * x
    for odd, even in pairs:
        total = total * square + (odd * x + even)
    return total


@compiled
def power_of(base: Lanes, exponent: float) -> Lanes:
    """By the series of log and exp, as the C library has no power of four at once. Good to 1e-13 down to 1e-6."""
    rest, twos = split(base)
    ratio = (rest - 1) / (rest + 1)
    logarithm = twos * math.log(2) + ratio * _series(_LOG_SERIES, ratio * ratio)
    power = _series(_EXP_SERIES, max(logarithm * (exponent / 64), -1.0))
    for _ in range(6):
        power *= power
    return power


@compiled
def may_soften(fibres: Fibres, f: Four, law: Law) -> bool:
    """Whether any is in tension, and either cracked or at its strength."""
    stress = fibres.trial_stress[f]
    return any_of((stress > 0) & ((fibres.trial_damage[f] > 0) | (stress * law.elastic > law.cracking_strain)))


@compiled
def soften(fibres: Fibres, f: Four, law: Law) -> None:
    """Smeared cracking: tension along the fibre's secant, or along the falling branch where that is lower."""
    stress, tangent = fibres.trial_stress[f], fibres.trial_tangent[f]
    damage, pulled = max(fibres.damage[f], fibres.kept_damage[f]), stress > 0
    creep, strength = law.compliance - law.elastic, law.cracking_strain / law.elastic
    total, secant = stress / fibres.stiffness[f], 1 / (law.compliance + damage * law.elastic)
    stress, tangent = where(pulled, total * secant, stress), where(pulled, secant, tangent)
    u = total - creep * stress
    falls = pulled & (u > law.cracking_strain)
    for iteration in range(_MOST_ITERATIONS if any_of(falls) else 0):
        u = max(u, law.cracking_strain)
        falling = strength * power_of(u * (1 / law.cracking_strain), -law.exponent)
        if iteration == 0:
            falls = falls & (stress > falling)
        slope = -law.exponent * falling / u
        share = 1 / max(1 + creep * slope, 0.2)
        step = where(falls, (total - u - creep * falling) * share, 0.0)
        u += step
        stress, tangent = where(falls, falling + slope * step, stress), where(falls, slope * share, tangent)
        if not any_of(abs(step) > 1e-6 * u + law.reach):
            break
    fibres.trial_damage[f] = where(falls, max(u, law.cracking_strain) / (law.elastic * stress) - 1, damage)
    fibres.trial_stress[f], fibres.trial_tangent[f] = stress, tangent

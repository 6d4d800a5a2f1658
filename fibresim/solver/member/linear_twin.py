"""The compiled steps of the uncracked, linear member on which secondary.py finds its moments.

In each concrete the stress is a plane, so it is followed as three numbers like the strain, and not fibre by fibre.
"""

from collections.abc import Callable
from typing import NamedTuple

from ..compiling import compiled, entry_point, source_digest
from ..section.records import Grid, Steps
from ..section.vectors import (
    Symmetric,
    Vector,
    added,
    dot,
    flexibility_of,
    matrix,
    plus,
    store,
    store_matrix,
    times,
    vector,
)
from .elimination import correct


class Twin(NamedTuple):
    stations: Grid  # (S,) STATION, for their sizes
    weights: Grid  # (S,)
    concrete: Grid  # (S, P, 3, 3) the stiffness of each part at a modulus of one
    bars: Grid  # (S, 3, 3)
    tendons: Grid  # (S, tendons, 3) their shares of the section's forces at 1 MPa
    stresses: Grid  # (S, tendons) after the last step
    creep: Grid  # (P, K, 2 or 3, S) still to come in each Kelvin term
    # Room for one step:
    released: Grid  # (P, 3, S) the creep that comes in it
    changes: Grid  # (P, 3, S) of the stresses
    strains: Grid  # (S, 3) their change, were the redundants to stay
    flexibility: Grid  # (S, 3, 3)


class System(NamedTuple):
    """The n redundants of a stage, and what the first step sheds of the reactions that it finds."""

    redundants: Grid  # (S, n, 3)
    springs: Grid  # (n, n)
    shed_forces: Grid  # (S, 1, 3)
    shed_misfit: Grid  # (n,) at the springs


@compiled
def _modulus(steps: Steps, t: int, p: int) -> float:
    """With the step's creep; zero for a part that does not act."""
    return 1 / steps.concrete[t, p].compliance if steps.concrete[t, p].compliance > 0 else 0.0


@compiled
def _release_creep(twin: Twin, steps: Steps, t: int) -> None:
    for p in range(len(twin.creep)):
        for i in range(twin.creep.shape[2]):
            released = twin.released[p, i]
            for s in range(len(released)):
                released[s] = 0.0
            for k in range(twin.creep.shape[1]):
                share, creep = 1 - steps.decay[t, p, k], twin.creep[p, k, i]
                for s in range(len(released)):
                    released[s] += share * creep[s]


@compiled
def _gain_creep(twin: Twin, steps: Steps, t: int) -> None:
    for p in range(len(twin.creep)):
        for k in range(twin.creep.shape[1]):
            decay, gain = steps.decay[t, p, k], steps.gain[t, p, k]
            for i in range(twin.creep.shape[2]):
                creep, changes = twin.creep[p, k, i], twin.changes[p, i]
                for s in range(len(creep)):
                    creep[s] = decay * creep[s] + gain * changes[s]


@compiled
def _strain_station(twin: Twin, steps: Steps, t: int, s: int, forces: Vector) -> Symmetric:
    """Set its `strains` under a change of `forces` and the creep of the step, and return its flexibility."""
    k, station = matrix(twin.bars[s]), twin.stations[s]
    for p in range(len(twin.creep)):
        modulus, own, released = _modulus(steps, t, p), matrix(twin.concrete[s, p]), vector(twin.released[p, :, s])
        k, forces = added(k, modulus, own), plus(forces, modulus, times(own, released))
    never = station.depth < 0  # For a plain False, numba would compile a function again.
    flexibility = flexibility_of(k, (never, never, twin.creep.shape[2] < 3), station.depth, station.width, k.aa)
    store(twin.strains[s], times(flexibility, forces))
    store_matrix(twin.flexibility[s], flexibility)
    return flexibility


def _entry_point(digest: int) -> Callable:
    @entry_point
    def follow_twin(twin: Twin, system: System, steps: Steps, stresses: Grid, amounts: Grid, jacobian: Grid) -> None:
        """Fill in the `amounts` (T, n) by which the redundants change, for the tendons' `stresses` (T, S, tendons)."""
        _, count, misfit = digest, len(jacobian), system.shed_misfit
        for t in range(len(amounts)):
            _release_creep(twin, steps, t)
            for j in range(count):
                misfit[j] *= t == 0
                for other in range(count):
                    jacobian[j, other] = system.springs[j, other]
            for s in range(len(twin.weights)):
                forces = plus(Vector(0.0, 0.0, 0.0), 1.0 * (t == 0), vector(system.shed_forces[s, 0]))
                for b in range(stresses.shape[2]):
                    forces = plus(forces, twin.stresses[s, b] - stresses[t, s, b], vector(twin.tendons[s, b]))
                    twin.stresses[s, b] = stresses[t, s, b]
                flexibility = _strain_station(twin, steps, t, s, forces)
                for j in range(count):
                    unit = vector(system.redundants[s, j])
                    misfit[j] += twin.weights[s] * dot(unit, vector(twin.strains[s]))
                    for other in range(count):
                        work = dot(times(flexibility, unit), vector(system.redundants[s, other]))
                        jacobian[j, other] += twin.weights[s] * work
            correct(amounts[t], jacobian, misfit)
            for s in range(len(twin.weights)):
                strain, flexibility = vector(twin.strains[s]), matrix(twin.flexibility[s])
                for j in range(count):
                    strain = plus(strain, amounts[t, j], times(flexibility, vector(system.redundants[s, j])))
                for p in range(len(twin.creep)):
                    for i in range(3):
                        twin.changes[p, i, s] = _modulus(steps, t, p) * (strain[i] - twin.released[p, i, s])
            _gain_creep(twin, steps, t)

    return follow_twin


follow_twin = _entry_point(source_digest())

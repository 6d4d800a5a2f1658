"""The last, short step of Newton's method, which the commit takes along the tangent without another trial.

Most time steps are predicted so well that one such step is all they need. It must be within a `reach` of strain, which
bounds the error of a fibre that meets a corner of its law on the way. That of the others goes with its square.
"""

from ..compiling import compiled
from .records import Record, SectionArrays
from .vectors import Vector, dot, face_strain, matrix, plus, store, times, vector

_SHARE = 3e-4  # of the section's strain


@compiled
def last_step(plane: Record, forces: Vector) -> Vector:
    """From the trial plane to the one that carries the `forces`."""
    return times(matrix(plane.flexibility), plus(forces, -1.0, vector(plane.carried)))


@compiled
def is_within_reach(station: Record, plane: Record, step: Vector, reach: float) -> bool:
    """Open cracks close at any scale, so with those the step must also be a small share of the strain."""
    share = _SHARE * face_strain(station, vector(plane.trial_strain)) if plane.may_open else reach
    return face_strain(station, step) <= min(reach, share)


@compiled
def follow_tangent(sections: SectionArrays, s: int, forces: Vector, reach: float) -> bool:
    """Let the last trial answer for other `forces`, and say whether they are within its reach."""
    station = sections.stations[s]
    change = plus(forces, -1.0, vector(station.forces))
    zeta = station.trial_zeta + dot(vector(station.zeta_rate), change)
    follows = zeta >= station.zeta
    for history in range(2 if station.trial_is_cracked else 1):
        plane = sections.planes[s, history]
        follows &= is_within_reach(station, plane, last_step(plane, forces), reach)
    store(station.forces, forces)
    station.trial_zeta = zeta
    for i in range(3):
        station.strain[i] += dot(vector(station.flexibility[i]), change)
    return follows

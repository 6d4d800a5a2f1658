"""The last, short step of Newton's method, which the commit takes along the tangent without another trial.

Most time steps are predicted so well that one such step is all they need. It must be within a `reach` of strain, which
bounds the error of a fibre that meets a corner of its law on the way. That of the others goes with its square.
"""

from ..compiling import compiled
from .concrete import cracking_stress
from .records import AT_CRACK, FULLY, Grid, Record, SectionArrays, fibres_of
from .vectors import Vector, dot, face_strain, lever_of, matrix, plus, store, times, vector

_BESIDE_CRACKS = 2e-3  # of a face's strain, for the open cracks that close on the way however small the load is


@compiled
def last_step(plane: Record, forces: Vector) -> Vector:
    """From the trial plane to the one that carries the `forces`."""
    return times(matrix(plane.flexibility), plus(forces, -1.0, vector(plane.carried)))


@compiled
def reach_of(sections: SectionArrays, now: Grid, s: int, history: int, strain: Vector, most: float) -> float:
    """From the trial at `strain`. It stops short of any face cracking, opening or closing."""
    fibres, reach = fibres_of(sections, s, history), most
    for i in range(len(sections.faces) if most > 0 else 0):
        f, p = sections.faces[i].fibre, sections.faces[i].part
        part, stretch = sections.parts[p], dot(strain, lever_of(sections, s, f)) - fibres.stress_free[f]
        if sections.crackable[f]:
            reach = min(reach, abs(stretch - cracking_stress(part, now[p]) * now[p].compliance))
        if part.acts and (history == AT_CRACK or part.cracking == FULLY):
            reach = min(reach, _BESIDE_CRACKS * abs(stretch))
    return reach


@compiled
def follow_tangent(sections: SectionArrays, s: int, forces: Vector) -> bool:
    """Let the last trial answer for other `forces`, and say whether they are within its reach."""
    station = sections.stations[s]
    change = plus(forces, -1.0, vector(station.forces))
    zeta = station.trial_zeta + dot(vector(station.zeta_rate), change)
    follows = zeta >= station.zeta
    for history in range(2 if station.trial_is_cracked else 1):
        plane = sections.planes[s, history]
        follows &= face_strain(station, last_step(plane, forces)) <= plane.reach
    store(station.forces, forces)
    station.trial_zeta = zeta
    for i in range(3):
        station.strain[i] += dot(vector(station.flexibility[i]), change)
    return follows

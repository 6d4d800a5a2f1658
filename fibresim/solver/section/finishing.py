"""The last, short step of Newton's method, which is taken along the tangent and not tried again.

Most time steps are predicted so well that one such step is all they need. What it leaves of the law is of the order of
its square. So it must be within a `reach`: a small share of both the section's strains and its forces.
"""

from ..compiling import compiled
from ..lanes import in_fours, where
from .records import BETWEEN_CRACKS, SMEARED, Fibres, Grid, Record, SectionArrays, fibres_of
from .steel import strain_steel
from .vectors import Vector, dot, face_strain, matrix, plus, store, times, vector

_SHARE = 3e-4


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


@compiled
def _finish_concrete(sections: SectionArrays, s: int, fibres: Fibres, part: Record, step: Vector) -> None:
    levels, offsets = sections.y[s], sections.z[s]
    for f in in_fours(part.first, part.end):
        strain = step.axial - step.bending * levels[f]
        if sections.biaxial:
            strain -= step.lateral * offsets[f]
        change, plastic = fibres.trial_tangent[f] * strain, fibres.trial_plastic[f]
        fibres.trial_stress[f] += change
        fibres.trial_plastic[f] = where(
            plastic < fibres.plastic[f], plastic + strain - change / fibres.stiffness[f], plastic
        )


@compiled
def _finish_damage(sections: SectionArrays, s: int, part: Record, concrete: Record, strain: Vector) -> None:
    """On the falling branch, the secant must pass through the finished stress."""
    fibres, levels, offsets = fibres_of(sections, s, BETWEEN_CRACKS), sections.y[s], sections.z[s]
    for f in in_fours(part.first, part.end):
        total, stress = strain.axial - strain.bending * levels[f] - fibres.stress_free[f], fibres.trial_stress[f]
        if sections.biaxial:
            total -= strain.lateral * offsets[f]
        damage = max((total / stress - concrete.compliance) * concrete.modulus, fibres.damage[f])
        fibres.trial_damage[f] = where((stress > 0) & (fibres.trial_tangent[f] < 0), damage, fibres.trial_damage[f])


@compiled
def finish_trial(sections: SectionArrays, now: Grid, s: int) -> None:
    """Take the last step with all fibres and steel."""
    station = sections.stations[s]
    for history in range(2 if station.trial_is_cracked else 1):
        plane = sections.planes[s, history]
        step = last_step(plane, vector(station.forces))
        strain = plus(vector(plane.trial_strain), 1.0, step)
        for p in range(len(sections.parts)):
            part = sections.parts[p]
            if part.acts:
                _finish_concrete(sections, s, fibres_of(sections, s, history), part, step)
                if part.cracking == SMEARED and history == BETWEEN_CRACKS:
                    _finish_damage(sections, s, part, now[p], strain)
        for b in range(len(sections.steel_laws)):
            if sections.layers[s, b].area > 0:
                strain_steel(sections.steel[s, history, b], sections.steel_laws[b], sections.layers[s, b], strain)
        store(plane.trial_strain, strain)
        store(plane.carried, vector(station.forces))

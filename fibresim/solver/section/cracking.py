"""When a section cracks, and how far the crack runs.

Cracks start at the faces of any part, when the history between cracks reaches the tensile strength there. In the
history at the crack, a cracked fibre carries no tension.
"""

from typing import NamedTuple

from ..compiling import compiled
from ..lanes import any_of, in_fours
from .concrete import cracking_stress
from .finishing import last_step
from .records import AT_CRACK, BETWEEN_CRACKS, SMEARED, TWO_STATE, Fibres, Grid, Record, SectionArrays, fibres_of
from .vectors import (
    Symmetric,
    Vector,
    dot,
    flexibility_of,
    lever_of,
    matrix,
    plus,
    scaled,
    times,
    unheld,
    vector,
    with_spring,
)


class Onset(NamedTuple):
    """What the faces between cracks say of cracking."""

    reached: bool
    zeta: float
    zeta_rate: Vector  # its derivative by the forces


@compiled
def _face_cracks(between: Fibres, face: Record, part: Record, concrete: Record) -> bool:
    if part.cracking == SMEARED:
        return part.acts and between.trial_damage[face.fibre] > 0
    return (
        part.acts and part.cracking == TWO_STATE and between.trial_stress[face.fibre] > cracking_stress(part, concrete)
    )


@compiled
def _is_only_in_skin(sections: SectionArrays, s: int, face: Record, strength: float) -> bool:
    """Whether a smeared crack comes of the section's own stresses, as in a drying skin, and leaves its core whole.

    That is so while some whole concrete is compressed and the plane part of the stress is under half the strength.
    """
    fibres, part = fibres_of(sections, s, BETWEEN_CRACKS), sections.parts[face.part]
    plane, forces, has_core = Symmetric(0.0, 0.0, 0.0, 0.0, 0.0, 0.0), Vector(0.0, 0.0, 0.0), False
    for f in range(part.first, part.end):
        lever, area = lever_of(sections, s, f), max(sections.area[s, f], 0.0)
        plane = with_spring(plane, area, -lever.bending, -lever.lateral)
        forces = plus(forces, area * fibres.trial_stress[f], lever)
        has_core |= fibres.trial_stress[f] < 0 and fibres.trial_damage[f] == 0
    station = sections.stations[s]
    inverse = flexibility_of(plane, unheld(sections), station.depth, station.width, station.area)
    return has_core and dot(times(inverse, forces), lever_of(sections, s, face.fibre)) < strength / 2


@compiled
def onset_of_cracking(sections: SectionArrays, now: Grid, s: int) -> Onset:
    """Zeta is that of EN 1992-1-1 (7.19) at the worst two-state face, and never falls."""
    between = fibres_of(sections, s, BETWEEN_CRACKS)
    reached, zeta, rate = False, sections.stations[s].zeta, Vector(0.0, 0.0, 0.0)
    for i in range(len(sections.faces)):
        face = sections.faces[i]
        part, concrete, f = sections.parts[face.part], now[face.part], face.fibre
        if not _face_cracks(between, face, part, concrete):
            continue
        if part.cracking == SMEARED:
            is_open = reached or sections.stations[s].is_cracked
            reached = is_open or not _is_only_in_skin(sections, s, face, concrete.tensile_strength)
            continue
        plane, lever = sections.planes[s, BETWEEN_CRACKS], lever_of(sections, s, f)
        still_to_come = dot(last_step(plane, vector(sections.stations[s].forces)), lever)
        reached, stress = True, between.trial_stress[f] + between.trial_tangent[f] * still_to_come
        uncracked_share = (cracking_stress(part, concrete) / stress) ** 2
        if 1 - uncracked_share > zeta:
            stress_rate = scaled(between.trial_tangent[f], times(matrix(plane.flexibility), lever))
            zeta, rate = 1 - uncracked_share, scaled(2 * uncracked_share / stress, stress_rate)
    return Onset(reached, zeta, rate)


@compiled
def crack_faces(sections: SectionArrays, now: Grid, s: int) -> bool:
    """Start a crack at each face that has reached its strength between cracks, and say whether one is new."""
    between, at_crack, fresh = fibres_of(sections, s, BETWEEN_CRACKS), fibres_of(sections, s, AT_CRACK), False
    for i in range(len(sections.faces)):
        face = sections.faces[i]
        if at_crack.trial_damage[face.fibre] == 0 and _face_cracks(
            between, face, sections.parts[face.part], now[face.part]
        ):
            at_crack.trial_damage[face.fibre], fresh = 1, True
    return fresh


@compiled
def _is_at_tip(sections: SectionArrays, s: int, fibres: Fibres, f: int) -> bool:
    """Whether a fibre is whole, in tension, and next to a crack."""
    if fibres.trial_damage[f] > 0 or fibres.trial_stress[f] <= 0 or not sections.crackable[f]:
        return False
    next_to_crack = False
    for n in range(sections.neighbours.shape[2]):
        other = sections.neighbours[s, f, n]
        next_to_crack |= sections.crackable[other] & (fibres.trial_damage[other] > 0)
    return next_to_crack


@compiled
def run_crack(sections: SectionArrays, s: int) -> bool:
    """Crack all whole concrete in tension that a crack leads into, and say whether there was any."""
    fibres, count, sweeps, running = fibres_of(sections, s, AT_CRACK), len(sections.crackable), 0, True
    while running:
        running, sweeps = False, sweeps + 1
        for i in range(count):
            f = i if sweeps % 2 else count - 1 - i
            if _is_at_tip(sections, s, fibres, f):
                fibres.trial_damage[f], running = 1, True
    return sweeps > 1


@compiled
def _has_whole_tension(sections: SectionArrays, fibres: Fibres) -> bool:
    """In plain bending there is none, and nothing more need be asked."""
    found = False
    for p in range(len(sections.parts)):
        part = sections.parts[p]
        for f in in_fours(part.first, part.end if sections.crackable[part.first] else part.first):
            found |= any_of((fibres.trial_damage[f] <= 0) & (fibres.trial_stress[f] > 1e-8))
    return found


@compiled
def crack_grows(sections: SectionArrays, now: Grid, s: int) -> bool:
    """Whether the balanced section at the crack must crack further.

    A crack runs on while the concrete ahead of it is bent, with some of it compressed, or while its tip is at the
    cracking stress. So concrete that it never reached is still whole when the moment reverses. Such concrete starts a
    crack of its own where it passes the tensile strength, as it may when a load is taken off after creep.
    """
    fibres = fibres_of(sections, s, AT_CRACK)
    if not _has_whole_tension(sections, fibres):
        return False
    bent = has_tip = tip_at_strength = False
    worst, worst_ratio = -1, 1.0
    for p in range(len(sections.parts)):
        part, concrete = sections.parts[p], now[p]
        for f in range(part.first, part.end if part.acts else 0):
            stress = fibres.trial_stress[f]
            if sections.crackable[f] and fibres.trial_damage[f] > 0:
                continue
            bent |= stress < 0
            if stress > 1e-8 and _is_at_tip(sections, s, fibres, f):
                has_tip, tip_at_strength = True, tip_at_strength or stress >= cracking_stress(part, concrete)
            elif sections.crackable[f] and stress > worst_ratio * concrete.tensile_strength:
                worst, worst_ratio = f, stress / concrete.tensile_strength
    if tip_at_strength or (has_tip and bent):
        return True
    if worst >= 0:
        fibres.trial_damage[worst] = 1
    return worst >= 0

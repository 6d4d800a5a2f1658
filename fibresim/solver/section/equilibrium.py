"""Finding the strain plane at which one history of a section carries given forces."""

from typing import NamedTuple

from ..compiling import compiled
from ..lanes import all_four, any_of, in_fours, sum_of, where
from .concrete import OPEN_STIFFNESS, Law, law_of, may_pass_law, may_soften, return_to_law, soften
from .finishing import reach_of
from .records import BETWEEN_CRACKS, SMEARED, Fibres, Grid, Record, SectionArrays, Trial, fibres_of
from .steel import strain_steel
from .vectors import (
    Symmetric,
    Vector,
    added,
    dot,
    face_strain,
    flexibility_of,
    largest_force,
    plus,
    scaled,
    store,
    store_matrix,
    strain_of_fibres,
    times,
    vector,
    with_spring,
)

_TOLERANCE = 1e-10  # of the forces, as a share of all that the fibres and the steel carry
_MOST_EVALUATIONS = 400
_LONGEST_MOVE = 2e-3  # of strain in one iteration, so that Newton does not leap over the peak of the law


class Resultants(NamedTuple):
    forces: Vector
    tangent: Symmetric
    size: float  # the sum of all forces regardless of sign


class _Straining(NamedTuple):
    plane: Vector
    open_share: float  # of its stiffness, that a cracked fibre keeps in tension
    softens: bool


@compiled
def _strain_concrete(
    sections: SectionArrays, s: int, fibres: Fibres, part: Record, law: Law, asked: _Straining
) -> None:
    """Set the trial stresses of one part. Short loops are quicker than one long one, as each fits the registers."""
    for f in in_fours(part.first, part.end):
        strain = strain_of_fibres(sections, s, f, asked.plane) - fibres.stress_free[f]
        tangent = fibres.stiffness[f] * where((strain > 0) & (fibres.trial_damage[f] > 0), asked.open_share, 1.0)
        fibres.trial_stress[f], fibres.trial_tangent[f] = tangent * strain, tangent
        fibres.trial_plastic[f] = fibres.plastic[f]
    for f in in_fours(part.first, part.end if law.piece_count > 0 else part.first):
        if any_of(fibres.trial_stress[f] < 0) and may_pass_law(fibres, f, law):
            return_to_law(fibres, f, law)
    for f in in_fours(part.first, part.end if asked.softens else part.first):
        if may_soften(fibres, f, law):
            soften(fibres, f, law)


@compiled
def _with_concrete(sums: Resultants, sections: SectionArrays, s: int, fibres: Fibres, part: Record) -> Resultants:
    levels, offsets, areas = sections.y[s], sections.z[s], sections.area[s]
    n = m = aa = ab = bb = size = all_four(0.0)
    for f in in_fours(part.first, part.end):
        y, force, spring = levels[f], fibres.trial_stress[f] * areas[f], fibres.trial_tangent[f] * areas[f]
        n, m, size = n + force, m - force * y, size + abs(force)
        aa, ab, bb = aa + spring, ab - spring * y, bb + spring * y * y
    forces = Vector(sum_of(n), sum_of(m), 0.0)
    stiffness = Symmetric(sum_of(aa), sum_of(ab), 0.0, sum_of(bb), 0.0, 0.0)
    if sections.biaxial:
        lateral = al = bl = ll = all_four(0.0)
        for f in in_fours(part.first, part.end):
            z, force, spring = offsets[f], fibres.trial_stress[f] * areas[f], fibres.trial_tangent[f] * areas[f]
            lateral, al, bl, ll = lateral - force * z, al - spring * z, bl + spring * levels[f] * z, ll + spring * z * z
        forces = Vector(forces.axial, forces.bending, sum_of(lateral))
        stiffness = added(stiffness, 1.0, Symmetric(0.0, 0.0, sum_of(al), 0.0, sum_of(bl), sum_of(ll)))
    return Resultants(plus(sums.forces, 1.0, forces), added(sums.tangent, 1.0, stiffness), sums.size + sum_of(size))


@compiled
def _with_bracing(sums: Resultants, plane: Record, strain: Vector) -> Resultants:
    (n, m, lateral), (aa, ab, al, bb, bl, ll), size = sums
    m += plane.bracing[1] * (strain.bending - plane.braced_at[1])
    lateral += plane.bracing[2] * (strain.lateral - plane.braced_at[2])
    return Resultants(
        Vector(n, m, lateral), Symmetric(aa, ab, al, bb + plane.bracing[1], bl, ll + plane.bracing[2]), size
    )


@compiled
def resultants(sections: SectionArrays, now: Grid, s: int, history: int, plane: Vector, trial: Trial) -> Resultants:
    """Set the trial stresses of all concrete and steel under the strain `plane`, and sum them."""
    fibres, between = fibres_of(sections, s, history), history == BETWEEN_CRACKS
    may_crack = trial.may_crack
    sums = Resultants(Vector(0.0, 0.0, 0.0), Symmetric(0.0, 0.0, 0.0, 0.0, 0.0, 0.0), 0.0)
    for p in range(len(sections.parts)):
        part = sections.parts[p]
        if part.acts:
            smeared = between and part.cracking == SMEARED
            open_share = 1.0 if smeared or (between and not may_crack) else OPEN_STIFFNESS
            law = law_of(sections.laws[p], part, now[p], trial.reach)
            _strain_concrete(sections, s, fibres, part, law, _Straining(plane, open_share, smeared and may_crack))
            sums = _with_concrete(sums, sections, s, fibres, part)
    forces, tangent, size = _with_bracing(sums, sections.planes[s, history], plane)
    for b in range(len(sections.steel_laws)):
        layer, steel = sections.layers[s, b], sections.steel[s, history, b]
        if layer.area > 0:
            spring = strain_steel(steel, sections.steel_laws[b], layer, plane) * layer.area
            force = steel.trial_stress * layer.area
            forces, size = plus(forces, force, Vector(1.0, -layer.y, -layer.z)), size + abs(force)
            tangent = with_spring(tangent, spring, layer.y, layer.z)
    return Resultants(forces, tangent, size)


@compiled
def _unbalance(wanted: Vector, carried: Vector, held: tuple[bool, bool, bool]) -> Vector:
    left = plus(wanted, -1.0, carried)
    return Vector(0.0 if held[0] else left.axial, 0.0 if held[1] else left.bending, 0.0 if held[2] else left.lateral)


@compiled
def _steel_flows(sections: SectionArrays, s: int, history: int) -> bool:
    flows = False
    for b in range(len(sections.steel_laws)):
        steel = sections.steel[s, history, b]
        flows |= (sections.layers[s, b].area > 0) & (steel.trial_plastic != steel.plastic)
    return flows


@compiled
def balance(sections: SectionArrays, now: Grid, s: int, history: int, trial: Trial) -> bool:
    """Move the trial plane until it carries the station's forces, and say whether it does.

    This is Newton's method on the step's energy, with a line search along each `direction` from its `origin`.
    """
    station, plane = sections.stations[s], sections.planes[s, history]
    wanted, rigidity = vector(station.forces), station.area / now[0].compliance
    origin, direction = vector(plane.trial_strain), Vector(0.0, 0.0, 0.0)
    along = low = high = descent = 0.0
    for evaluation in range(_MOST_EVALUATIONS):
        strain = plus(origin, along, direction)
        carried, tangent, size = resultants(sections, now, s, history, strain, trial)
        left, extent = _unbalance(wanted, carried, trial.held), 2 * face_strain(station, strain) - abs(strain.axial)
        error, negligible = largest_force(station, left), _TOLERANCE * size + 1e-15 * rigidity * (extent + 1e-3)
        converged = error <= negligible
        slope, allowed = dot(left, direction), descent * (0.1 if evaluation < 30 else 1e-3)
        if not converged and (slope < -allowed or (high > 0 and slope > allowed)):
            low, high = (low, along) if slope < 0 else (along, high)
            if high - low > 1e-14 * high:
                along += slope / dot(direction, times(tangent, direction))
                if not low < along < high or evaluation % 4 == 3:
                    along = (low + high) / 2
                continue
        flexibility = flexibility_of(tangent, trial.held, station.depth, station.width, rigidity)
        origin, direction = strain, times(flexibility, left)
        store(plane.trial_strain, strain)
        store(plane.carried, carried)
        store_matrix(plane.flexibility, flexibility)
        plane.reach = reach_of(sections, now, s, history, strain, trial.reach)
        if not converged and face_strain(station, direction) <= plane.reach:
            # A hinge needs the true flow of its steel, and the flexibility of a slack section is not its tangent's.
            error = largest_force(station, plus(left, -1.0, times(tangent, direction)))
            converged = error <= negligible and not _steel_flows(sections, s, history)
        if converged or evaluation >= _MOST_EVALUATIONS - 60:
            plane.residual = error / (size + 1e-6 * rigidity)
            return converged
        direction = scaled(min(1.0, max(_LONGEST_MOVE, extent / 2) / face_strain(station, direction)), direction)
        along, low, high, descent = 1.0, 0.0, 0.0, dot(left, direction)
    return False

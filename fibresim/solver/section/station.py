"""One step of one station: prepare it, solve it for any number of trial forces, and commit the last of them."""

from ..compiling import compiled
from ..lanes import in_fours
from .cracking import Onset, crack_faces, crack_grows, onset_of_cracking, run_crack
from .creep import FreeStrain, commit_concrete, finish_softening, prepare_concrete
from .equilibrium import balance
from .finishing import last_step
from .kelvin import catch_up
from .limits import fault_of, utilisation
from .prediction import bend_of, predicted_change
from .records import (
    AT_CRACK,
    BETWEEN_CRACKS,
    SMEARED,
    SOUND,
    UNSOLVED,
    Grid,
    Record,
    SectionArrays,
    Steps,
    Trial,
    fibres_of,
)
from .steel import commit_steel, relax, strain_steel
from .vectors import Vector, face_strain, matrix, plus, store, times, unheld, vector
from .yielding import find_plastic_strain, open_wide_crack


@compiled
def prepare_station(sections: SectionArrays, steps: Steps, t: int, s: int) -> None:
    """Let creep, shrinkage and relaxation run to the end of step `t`."""
    sections.stations[s].warming = steps.warming[t]
    for history in range(2 if sections.stations[s].is_cracked else 1):
        fibres, rows = fibres_of(sections, s, history), sections.block_rows[s, history]
        for p in range(len(sections.parts)):
            part, concrete = sections.parts[p], steps.concrete[t, p]
            if part.acts:
                if sections.blocks[p].length == 0:
                    catch_up(sections.kelvin[s, history], rows, part, sections.terms[p], sections.blocks[p].fleeting)
                uniform = concrete.shrinkage + part.expansion * steps.warming[t]
                free = FreeStrain(uniform, sections.temperature[s], steps.fibre_shrinkage[t])
                prepare_concrete(fibres, rows, sections.blocks[p], part, concrete, free)
        for b in range(len(sections.steel_laws)):
            sections.layers[s, b].warming = steps.warming[t]
            relax(sections.steel[s, history, b], sections.steel_laws[b], steps.days[t], steps.extrapolation[t])


@compiled
def start_trial(sections: SectionArrays, s: int, history: int, trial: Trial, extrapolation: float) -> None:
    """Forget the cracks and the yield of earlier trials, and choose the plane to set out from."""
    plane, fibres = sections.planes[s, history], fibres_of(sections, s, history)
    for i in range(3):
        if trial.held[i]:
            plane.trial_strain[i] = sections.stations[s].strain[i]
        elif not trial.resumes:
            plane.trial_strain[i] = plane.strain[i] + predicted_change(plane.change[i], plane.bend[i], extrapolation)
    for f in in_fours(0, len(fibres.damage)):
        fibres.trial_damage[f] = max(fibres.damage[f], fibres.kept_damage[f])
    for b in range(len(sections.steel_laws)):
        sections.steel[s, history, b].start_plastic = sections.steel[s, history, b].plastic


@compiled
def _copy_to_crack(histories: Grid, rows: int) -> None:
    for row in range(rows):
        for f in in_fours(0, histories.shape[2]):
            histories[AT_CRACK, row][f] = histories[BETWEEN_CRACKS, row][f]


@compiled
def _begin_history_at_crack(sections: SectionArrays, s: int) -> None:
    """It starts as a copy of the one between cracks, but for the cracks that it was told to keep."""
    _copy_to_crack(sections.fibres[s], sections.fibres.shape[2] - 1)
    for b in range(len(sections.steel_laws)):
        sections.steel[s, AT_CRACK, b] = sections.steel[s, BETWEEN_CRACKS, b]
    plane = sections.planes[s, AT_CRACK]
    store(plane.strain, vector(sections.planes[s, BETWEEN_CRACKS].trial_strain))
    store(plane.change, Vector(0.0, 0.0, 0.0))
    store(plane.bend, Vector(0.0, 0.0, 0.0))


@compiled
def _solve_at_crack(sections: SectionArrays, now: Grid, s: int, trial: Trial, extrapolation: float) -> bool:
    """Balance the section at the crack, and again whenever the crack has grown."""
    is_first = not sections.stations[s].is_cracked
    if is_first:
        _begin_history_at_crack(sections, s)
    start_trial(sections, s, AT_CRACK, trial, extrapolation)
    fresh = trial.may_crack and crack_faces(sections, now, s)
    # A first crack runs by the stresses between cracks. A later one must first learn those that it meets.
    solved, must_balance = True, not is_first
    while True:
        if must_balance:
            solved &= balance(sections, now, s, AT_CRACK, trial)
            if not (fresh or (trial.may_crack and crack_grows(sections, now, s))):
                return solved
        run_crack(sections, s)
        fresh, must_balance = False, True


@compiled
def is_smeared(sections: SectionArrays) -> bool:
    smeared = False
    for p in range(len(sections.parts)):
        smeared |= sections.parts[p].acts & (sections.parts[p].cracking == SMEARED)
    return smeared


@compiled
def _has_steel(sections: SectionArrays, s: int) -> bool:
    area = 0.0
    for b in range(len(sections.steel_laws)):
        area += sections.layers[s, b].area
    return area > 0


@compiled
def _smear_yield(sections: SectionArrays, s: int) -> bool:
    """Give the bars between smeared cracks the plastic stretch that they have at a crack, and say if any is new."""
    flows = False
    for b in range(len(sections.steel_laws)):
        between, at_crack = sections.steel[s, BETWEEN_CRACKS, b], sections.steel[s, AT_CRACK, b]
        # Only the increment: the two may differ, and the strain must not jump as the flow sets in.
        stretch = max(at_crack.trial_plastic, 0.0) - max(at_crack.plastic, 0.0)
        if sections.layers[s, b].area > 0 and stretch != 0:
            between.start_plastic, flows = between.plastic + stretch, True
    return flows


@compiled
def _corrected_strain(plane: Record, forces: Vector) -> Vector:
    """One more step of Newton's method takes the section's noise out of what the member's iteration sees."""
    return plus(vector(plane.trial_strain), 1.0, last_step(plane, forces))


@compiled
def _follow_forces(station: Record, plane: Record) -> None:
    """Where the forces have hardly changed since the last trial, its tangent gives the next one."""
    last, following = vector(plane.trial_strain), _corrected_strain(plane, vector(station.forces))
    if face_strain(station, plus(following, -1.0, last)) < 0.02 * face_strain(station, last):
        store(plane.trial_strain, following)


@compiled
def _mix_histories(sections: SectionArrays, s: int, onset: Onset) -> None:
    """The mean strain of EN 1992-1-1 (7.18), and its derivative by the forces."""
    station, between = sections.stations[s], sections.planes[s, BETWEEN_CRACKS]
    at_crack, forces = sections.planes[s, AT_CRACK if onset.zeta > 0 else BETWEEN_CRACKS], vector(station.forces)
    uncracked = _corrected_strain(between, forces)
    opening = plus(_corrected_strain(at_crack, forces), -1.0, uncracked)
    store(station.strain, plus(uncracked, onset.zeta, opening))
    for i in range(3):
        for j in range(3):
            mixed = between.flexibility[i, j] + onset.zeta * (at_crack.flexibility[i, j] - between.flexibility[i, j])
            station.flexibility[i, j] = mixed + opening[i] * onset.zeta_rate[j]


@compiled
def _add_smeared_flow(sections: SectionArrays, s: int) -> None:
    """Add to the flexibility what comes of the bars that yield at the crack and stretch between cracks too."""
    station, between, at_crack = sections.stations[s], sections.planes[s, BETWEEN_CRACKS], sections.planes[s, AT_CRACK]
    for b in range(len(sections.steel_laws)):
        layer, law, steel = sections.layers[s, b], sections.steel_laws[b], sections.steel[s, BETWEEN_CRACKS, b]
        if layer.area > 0 and steel.start_plastic != steel.plastic:
            lever = Vector(1.0, -layer.y, -layer.z)
            flow, strain = times(matrix(at_crack.flexibility), lever), times(matrix(between.flexibility), lever)
            spring = (1 - station.trial_zeta) * layer.area * law.modulus**2 / (law.modulus + law.hardening)
            if steel.trial_plastic != steel.start_plastic:  # It yields back, as the concrete holds it.
                spring *= law.hardening / (law.modulus + law.hardening)
            for i in range(3):
                for j in range(3):
                    station.flexibility[i, j] += spring * strain[i] * flow[j]


@compiled
def solve_station(sections: SectionArrays, now: Grid, s: int, asked: Trial, extrapolation: float) -> None:
    """Find the station's mean strain under its forces, or the forces that go with the strains that are held.

    Both histories must carry the forces. Where strains are held, they are those between cracks.
    """
    station, between = sections.stations[s], sections.planes[s, BETWEEN_CRACKS]
    trial = Trial(asked.held, asked.resumes and station.fault == SOUND, asked.may_crack, asked.reach)
    for history in range((2 if station.trial_is_cracked else 1) if trial.resumes else 0):
        _follow_forces(station, sections.planes[s, history])
    start_trial(sections, s, BETWEEN_CRACKS, trial, extrapolation)
    solved = balance(sections, now, s, BETWEEN_CRACKS, trial)
    for i in range(3):
        if trial.held[i]:
            station.forces[i] = between.carried[i]
    onset = (
        onset_of_cracking(sections, now, s) if trial.may_crack else Onset(False, station.zeta, Vector(0.0, 0.0, 0.0))
    )
    if station.trial_has_wide_crack:
        onset = Onset(True, 1.0, Vector(0.0, 0.0, 0.0))
    was_cracked, station.trial_zeta = station.trial_is_cracked, onset.zeta
    store(station.zeta_rate, onset.zeta_rate)
    # Plain concrete under an imposed strain is a test of the softening law, with no bars for a crack to load.
    is_tension_test = (trial.held[0] or trial.held[1]) and onset.zeta == 0 and not _has_steel(sections, s)
    station.trial_is_cracked = station.is_cracked or (onset.reached and not is_tension_test)
    fault, flows = fault_of(utilisation(sections, now, s, BETWEEN_CRACKS)), False
    smeared = is_smeared(sections)
    if station.trial_is_cracked:
        free = Trial(unheld(sections), trial.resumes and was_cracked, trial.may_crack, trial.reach)
        solved &= _solve_at_crack(sections, now, s, free, extrapolation)
        at_crack = fault_of(utilisation(sections, now, s, AT_CRACK))
        fault = at_crack if smeared else max(fault, at_crack)
        flows = smeared and fault == SOUND and onset.zeta < 1 and _smear_yield(sections, s)
        if flows:
            solved &= balance(sections, now, s, BETWEEN_CRACKS, trial)
    station.hinge_share = onset.zeta if station.trial_is_cracked and not smeared else 1.0
    find_plastic_strain(sections, now, s)
    _mix_histories(sections, s, onset)
    if flows:
        _add_smeared_flow(sections, s)
    if station.trial_has_wide_crack:
        open_wide_crack(sections, s)
    station.fault = fault if solved or fault != SOUND else UNSOLVED


@compiled
def commit_station(sections: SectionArrays, now: Grid, s: int, extrapolation: float) -> None:
    """Make the last trial the state."""
    station = sections.stations[s]
    cracks_anew = station.trial_is_cracked and not station.is_cracked
    if cracks_anew:
        _copy_to_crack(sections.kelvin[s], sections.kelvin.shape[2])
        _copy_to_crack(sections.block_rows[s], sections.block_rows.shape[2])
    station.is_cracked, station.zeta = station.trial_is_cracked, station.trial_zeta
    station.has_wide_crack = station.trial_has_wide_crack
    store(station.plastic_strain, vector(station.trial_plastic_strain))
    for history in range(2 if station.is_cracked else 1):
        fibres, plane = fibres_of(sections, s, history), sections.planes[s, history]
        step = last_step(plane, vector(station.forces))
        strain = plus(vector(plane.trial_strain), 1.0, step)
        for p in range(len(sections.parts)):
            part = sections.parts[p]
            if part.acts:
                if part.cracking == SMEARED and history == BETWEEN_CRACKS:
                    finish_softening(sections, s, fibres, part, now[p], step)
                changes = sections.block_rows[s, history, sections.blocks[p].last]
                commit_concrete(sections, s, fibres, part, now[p], step, changes)
        for b in range(len(sections.steel_laws)):
            if sections.layers[s, b].area > 0:
                strain_steel(sections.steel[s, history, b], sections.steel_laws[b], sections.layers[s, b], strain)
                commit_steel(sections.steel[s, history, b])
        store(plane.trial_strain, strain)
        store(plane.carried, vector(station.forces))
        for i in range(3):
            # The opening of a crack is no change that will go on.
            change = 0.0 if cracks_anew and history == AT_CRACK else plane.trial_strain[i] - plane.strain[i]
            plane.bend[i] = bend_of(change, plane.change[i], extrapolation)
            plane.change[i], plane.strain[i] = change, plane.trial_strain[i]

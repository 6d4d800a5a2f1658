"""The compiled loop over time steps, for as long as nothing out of the ordinary happens in them.

It is Newton's method on the unknowns that tie the stations together, of which a determinate member has none. It stops
before a step that needs more: a failure, the first crack, a plastic hinge that sheds moment, a crack that snaps open.
`MemberState.attempt` takes such a step, with line searches and in parts.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..compiling import compiled, entry_point, source_digest
from ..section.finishing import follow_tangent
from ..section.kelvin import note_step, plan_step
from ..section.output import write_output
from ..section.prediction import bend_of, predicted_change
from ..section.records import SOUND, Grid, Output, SectionArrays, Steps, Trial
from ..section.station import commit_station, is_smeared, prepare_station, solve_station
from ..section.steel import commit_steel
from ..section.vectors import Vector, store, unheld
from .elimination import add_to, correct

TOLERANCE = 1e-9  # of the misfit, as a share of the member's strains
_NEAR = 1e-3  # a misfit so small that a softening section stays on its branch when it is corrected
_WHEN_SOFTENING = 0.25  # of the reach, as the corner at the tensile strength is the sharpest
_MOST_TRIALS = 8


class Coupling(NamedTuple):
    """The n unknowns, as amounts since the march began. Forces and strains are the three of a section.

    forces = base + columns amounts, and misfit = weights strains + springs amounts + constant + the tendons' own creep.
    """

    base: Grid  # (S, 3)
    columns: Grid  # (S, 3, n)
    weights: Grid  # (S, 3, n)
    springs: Grid  # (n, n) a row for each amount
    constant: Grid  # (n,)
    lowest: Grid  # (n,) Beyond these amounts the equations above no longer hold,
    highest: Grid
    fastest: Grid  # and a step that changes one by more is too long.
    energy: Grid  # (S, 3) the square of the strains is weighed by this, for a size to measure the misfit by
    least_size: float
    # For each anchored tendon that is not bonded:
    tendon_layers: Grid
    tendon_unknowns: Grid
    tendon_scales: Grid  # its stress for a unit amount
    tendon_stresses: Grid  # (tendons, S) when the march began
    tendon_volumes: Grid  # (tendons, S)


class Solution(NamedTuple):
    """Room for the unknowns of T steps, and for the iteration."""

    amounts: Grid  # (T + 2, n) The first two rows are given: a step before the march, and zero at its start.
    residuals: Grid  # (T,)
    bend: Grid  # (n,) see prediction.py
    misfit: Grid  # (n,)
    jacobian: Grid  # (n, n) a row for each amount


def solution_for(steps: int, last_change: Grid) -> Solution:
    """`last_change` is that of the unknowns in the step before."""
    count = len(last_change)
    amounts = np.zeros((steps + 2, count))
    amounts[0] = -last_change
    return Solution(amounts, np.zeros(steps), np.zeros(count), np.zeros(count), np.zeros((count, count)))


@compiled
def _forces_at(coupling: Coupling, amounts: Grid, s: int) -> Vector:
    axial, bending, lateral = coupling.base[s, 0], coupling.base[s, 1], coupling.base[s, 2]
    for j in range(len(amounts)):
        axial += coupling.columns[s, 0, j] * amounts[j]
        bending += coupling.columns[s, 1, j] * amounts[j]
        lateral += coupling.columns[s, 2, j] * amounts[j]
    return Vector(axial, bending, lateral)


@compiled
def _commit_tendons(sections: SectionArrays, coupling: Coupling, amounts: Grid, s: int) -> None:
    for k in range(len(coupling.tendon_layers)):
        stress = coupling.tendon_stresses[k, s] + coupling.tendon_scales[k] * amounts[coupling.tendon_unknowns[k]]
        for history in range(2):
            steel, whole = (
                sections.steel[s, history, coupling.tendon_layers[k]],
                sections.steel[s, 0, coupling.tendon_layers[k]],
            )
            steel.trial_stress, steel.trial_plastic, steel.trial_relaxed = stress, steel.plastic, whole.trial_relaxed
            commit_steel(steel)


@compiled
def _find_misfit(sections: SectionArrays, coupling: Coupling, amounts: Grid, misfit: Grid) -> float:
    """Return it as a share of the member's strains."""
    size = square = 0.0
    for j in range(len(misfit)):
        misfit[j] = coupling.constant[j]
    for j in range(len(misfit)):
        add_to(misfit, amounts[j], coupling.springs[j])
    for s in range(len(sections.stations)):
        strain = sections.stations[s].strain
        for i in range(3):
            size += coupling.energy[s, i] * strain[i] ** 2
            add_to(misfit, strain[i], coupling.weights[s, i])
        for k in range(len(coupling.tendon_layers)):
            b, volume = coupling.tendon_layers[k], coupling.tendon_scales[k] * coupling.tendon_volumes[k, s]
            law, relaxed = sections.steel_laws[b], sections.steel[s, 0, b].trial_relaxed
            own = relaxed / law.modulus + law.expansion * sections.layers[s, b].warming
            misfit[coupling.tendon_unknowns[k]] += volume * own
    for j in range(len(misfit)):
        square += misfit[j] ** 2
    return math.sqrt(square) / (math.sqrt(size) + coupling.least_size)


@compiled
def _find_jacobian(sections: SectionArrays, coupling: Coupling, jacobian: Grid) -> None:
    for j in range(len(jacobian)):
        for k in range(len(jacobian)):
            jacobian[j, k] = coupling.springs[j, k]
    for s in range(len(sections.stations)):
        flexibility, columns = sections.stations[s].flexibility, coupling.columns[s]
        for j in range(len(jacobian)):
            axial, bending, lateral = columns[0, j], columns[1, j], columns[2, j]
            for i in range(3 if axial != 0 or bending != 0 or lateral != 0 else 0):
                strain = flexibility[i, 0] * axial + flexibility[i, 1] * bending + flexibility[i, 2] * lateral
                add_to(jacobian[j], strain, coupling.weights[s, i])


@compiled
def _is_ordinary(sections: SectionArrays, coupling: Coupling, amounts: Grid, before: Grid, uncracked: bool) -> bool:
    """Whether a step that has converged may be committed."""
    ordinary = True
    for j in range(len(amounts)):
        ordinary &= coupling.lowest[j] <= amounts[j] <= coupling.highest[j]
        ordinary &= abs(amounts[j] - before[j]) <= coupling.fastest[j]
    for s in range(len(sections.stations)):
        station = sections.stations[s]
        ordinary &= not (uncracked and station.trial_zeta > 0)
        ordinary &= len(amounts) == 0 or (station.hinge_strain[0] == 0 and station.hinge_strain[1] == 0)
    return ordinary


def _entry_point(digest: int) -> Callable:
    @entry_point
    def march(
        sections: SectionArrays,
        steps: Steps,
        coupling: Coupling,
        uncracked: bool,
        reach: float,
        solution: Solution,
        output: Output,
    ) -> int:
        """Return how many of the `steps` were committed. If not all, the next one has been prepared.

        A station commits a step just before it prepares and tries the next, while its fibres are in the cache.
        """
        _ = digest
        count, is_coupled, softens = len(steps.days), len(solution.misfit) > 0, is_smeared(sections)
        reach *= _WHEN_SOFTENING if softens else 1.0
        for t in range(count + 1):
            older, last, amounts = solution.amounts[t], solution.amounts[t + 1], solution.amounts[min(t, count - 1) + 2]
            if t > 0:
                note_step(sections, steps, t - 1)
            if t < count:
                plan_step(sections, steps, t)
            for j in range(len(amounts) if t < count else 0):
                amounts[j] = last[j] + predicted_change(last[j] - older[j], solution.bend[j], steps.extrapolation[t])
            trials, residual = 0, math.inf
            while True:
                resumes = trials > 0 and (residual < _NEAR or not softens)
                trial, sound = Trial(unheld(sections), resumes, count > 0, reach), True
                for s in range(len(sections.stations)):
                    if trials == 0 and t > 0:
                        commit_station(sections, steps.concrete[t - 1], s, steps.extrapolation[t - 1])
                        _commit_tendons(sections, coupling, last, s)
                        write_output(sections, output, t - 1, s)
                    if t == count:
                        continue
                    forces = _forces_at(coupling, amounts, s)
                    if trials == 0:
                        prepare_station(sections, steps, t, s)
                    elif follow_tangent(sections, s, forces):
                        continue
                    store(sections.stations[s].forces, forces)
                    solve_station(sections, steps.concrete[t], s, trial, steps.extrapolation[t])
                    sound &= sections.stations[s].fault == SOUND
                if t == count or not sound:
                    return t
                before, trials = residual, trials + 1
                residual = _find_misfit(sections, coupling, amounts, solution.misfit) if is_coupled else 0.0
                if residual <= TOLERANCE:
                    break
                _find_jacobian(sections, coupling, solution.jacobian)
                stalls = trials == _MOST_TRIALS or (trials > 2 and not residual < before)
                if stalls or not correct(amounts, solution.jacobian, solution.misfit):
                    return t
            if not _is_ordinary(sections, coupling, amounts, last, uncracked):
                return t
            solution.residuals[t] = residual
            for j in range(len(amounts)):
                solution.bend[j] = bend_of(amounts[j] - last[j], last[j] - older[j], steps.extrapolation[t])
        return count

    return march


march = _entry_point(source_digest())

"""Finding the redundants, and the sliding of anchored tendons, that make all sections fit together."""

from dataclasses import dataclass

import numpy as np

from ...materials.arrays import Array
from ..section.records import AT_CRACK, SOUND
from ..section.shares import shares_of
from .crack_places import first_to_snap, place_of_wide_crack
from .marching import TOLERANCE
from .response import Response
from .statics import LATERAL_SHEAR, MOMENTS, SHEAR, Actions, Structure
from .tendons import Tendons

_AT_ROUNDING = 1e-6  # accepted once forces cannot be resolved any finer, as on a yield plateau
_BARELY_CRACKED = 1.01  # of the stress that cracks a section
_MOST_ITERATIONS = 60
_CIRCLING = 30  # iterations, after which a crack that keeps opening and closing is left open
_MOST_SEARCHES = 70


@dataclass(frozen=True)
class Stage:
    """The time since the last jump: its static system, the state it began with, and how far supports were moved."""

    structure: Structure
    strains: Array
    reactions: Array
    displacements: Array
    moves: Array

    def gaps(self, reactions: Array, share: float = 1.0) -> Array:
        return (reactions - self.reactions) * self.structure.frame.compliance + share * self.moves

    def displaced(self, strains: Array, reactions: Array, share: float = 1.0) -> Array:
        if not self.structure.frame.axis.is_member:
            return np.zeros(strains.shape)
        return self.displacements + self.structure.displacements(strains - self.strains, self.gaps(reactions, share))


class Compatibility:
    """The unknowns of one stage, scaled so that each has an elastic flexibility near one: redundants, then tendons."""

    near_failure = 1e8  # times the rounding of the forces; how closely the force at which a section fails is sought
    tolerance = TOLERANCE
    roughness = 0.0  # a larger misfit that will do for now, within an outer iteration

    def __init__(self, stage: Stage, tendons: Tendons, response: Response) -> None:
        self.stage, self.tendons, self.response = stage, tendons, response
        self.frame, redundants = stage.structure.frame, stage.structure.redundants
        self.count, self.sliding = len(redundants.forces), list(tendons.anchored)
        self.scales = np.array([tendons.stretch(b, 0.0)[1] ** -0.5 for b in self.sliding])
        pulls = [-scale * tendons.unit_forces[b][None] for b, scale in zip(self.sliding, self.scales, strict=True)]
        self.columns = np.concatenate([redundants.forces, *pulls])
        self.size = len(self.columns)
        # Most members have bending redundants alone, and need only that row of the work.
        reach = np.abs(self.columns).max(axis=(0, 2), initial=0)
        reach[MOMENTS] /= self.frame.axis.length or 1
        rigid = (LATERAL_SHEAR,) if response.shear else (SHEAR, LATERAL_SHEAR)
        self.rows = [i for i in range(len(reach)) if reach[i] > 1e-11 * reach.max() and i not in rigid]
        self.weighted = (self.columns * self.frame.mesh.weights)[:, self.rows].reshape(
            self.size, len(self.rows) * len(self.frame.mesh.x)
        )
        self.springs = np.zeros((self.size, self.size))
        self.springs[: self.count, : self.count] = redundants.reactions * self.frame.compliance @ redundants.reactions.T
        self.section_rows = self.frame.section_rows
        self.energy = (self.frame.mesh.weights * self.frame.rigidity[self.section_rows]).ravel()
        self.amounts, self.misfit, self.residual = np.zeros(self.size), np.zeros(self.size), 0.0

    def work(self, strains: Array, gaps: Array) -> Array:
        work = strains[..., self.rows, :].reshape(*strains.shape[:-2], -1) @ self.weighted.T
        work[..., : self.count] += gaps @ self.stage.structure.redundants.reactions.T
        return work

    def changes(self) -> dict[int, float]:
        """By how much the stress of each anchored tendon changes."""
        return dict(zip(self.sliding, self.scales * self.amounts[self.count :], strict=True))

    def jacobian(self) -> Array:
        strains = self.response.strained(self.columns)[:, self.rows].reshape(self.size, -1)
        jacobian = self.weighted @ strains.T + self.springs
        for i, (b, change) in enumerate(self.changes().items()):
            jacobian[self.count + i, self.count + i] += self.scales[i] ** 2 * self.tendons.stretch(b, change)[1]
        return jacobian

    def _misfit(self, amounts: Array, strains: Array) -> Array:
        self.amounts = amounts
        misfit = self.weighted @ strains[self.rows].ravel() + self.springs @ amounts + self.constant
        for i, (b, change) in enumerate(self.changes().items()):
            misfit[self.count + i] += self.scales[i] * (self.tendons.stretch(b, change)[0] + self.tendons.anchored[b])
        return misfit

    def _forces(self, amounts: Array) -> Array:
        return self.base + (amounts @ self.columns.reshape(self.size, -1)).reshape(self.base.shape)

    def _try(self, amounts: Array) -> None:
        self.response.to(self._forces(amounts))
        self.misfit = self._misfit(amounts, self.response.strains)
        # A section that has failed strains without bound, and must not make the misfit look small.
        strains = self.response.strains[self.section_rows]
        size = np.sqrt(self.energy @ np.minimum(strains**2, self.most_strain**2).ravel())
        self.residual = float(np.sqrt(self.misfit @ self.misfit) / (size + self.least_size))

    @property
    def _fits(self) -> bool:
        return self.residual <= max(self.tolerance, self.roughness)

    def refresh(self) -> None:
        """After the response has changed its strains under the same forces."""
        self.misfit = self._misfit(self.amounts, self.response.strains)

    def least_size_for(self, misfit: Array) -> float:
        """What the misfit is measured by where the member has next to no strain."""
        return float(1e-5 * np.sqrt(self.energy[: len(self.frame.mesh.x)].sum()) + 1e-3 * np.abs(misfit).max(initial=0))

    def settle(self, actions: Actions, share: float, guess: Array | None) -> Actions | None:
        """Actions near the given ones at which everything fits, or None. Without a `guess` the tangent predicts."""
        self.base = self.tendons.on_sections(actions.forces)
        if not self.size:
            self.response.to(self.base)
            return actions
        stage, response = self.stage, self.response
        self.constant = self.work(-stage.strains, stage.gaps(actions.reactions, share))
        self.constant[self.count :] = 0
        self.most_strain = 0.01 * np.sqrt(self.frame.rigidity[0] / self.frame.rigidity[self.section_rows])
        self.least_size = self.least_size_for(self.constant)
        if guess is None:
            guess = np.zeros(self.size)
            if response.flexibility.any() and not response.failed:
                misfit = self._misfit(guess, response.strains + response.strained(self.base - response.forces))
                guess = self._direction(misfit)
        self._try(guess)
        for iteration in range(_MOST_ITERATIONS):
            if self.residual <= _AT_ROUNDING and (overloaded := self._overloaded_at_cracking()).any():
                self._open_wide_crack(overloaded, self.amounts)
                continue
            if self._fits:
                break
            residual, strains = self.residual, response.strains.copy()
            if not self._search(self._direction(self.misfit)) and not self._overloaded_at_cracking().any():
                break
            if iteration > _CIRCLING and self.residual > 1.5 * residual and not response.failed:
                response.keep_cracks(self._snapping(strains))
        settled = self._fits or self.residual <= _AT_ROUNDING
        return stage.structure.plus(actions, self.amounts[: self.count]) if settled else None

    def _direction(self, misfit: Array) -> Array:
        jacobian = self.jacobian()
        step = -misfit / jacobian[0] if self.size == 1 else -np.linalg.solve(jacobian, misfit)
        if step @ misfit < 0:
            return step
        values, vectors = np.linalg.eigh(jacobian + jacobian.T)
        return -2 * vectors @ (misfit @ vectors / np.maximum(np.abs(values), 1e-3))

    def _search(self, step: Array) -> bool:
        """Go along `step` until the misfit does little more work on it. False where there is no way on."""
        origin, descent = self.amounts, -step @ self.misfit
        finest = 1e-15 * np.sqrt(
            np.sum(self.response.forces**2 * self.frame.mesh.weights / self.frame.rigidity) / (step @ step)
        )
        t, low, high, ends_in_failure = 1.0, 0.0, np.inf, False
        for search in range(_MOST_SEARCHES):
            self._try(origin + t * step)
            slope = step @ self.misfit
            if self._fits or (slope <= 0.2 * descent and (high == np.inf or slope >= -0.2 * descent)):
                return finest < 1
            low, high = (t, high) if slope < 0 else (low, t)
            ends_in_failure = self.response.failed if slope >= 0 else ends_in_failure
            if high - low <= max(finest * (self.near_failure if ends_in_failure else 1), 1e-13 * high):
                break
            t -= slope / (step @ self.jacobian() @ step)
            if not low < t < high or search % 4 == 3:
                t = (low + high) / 2
        # The margin lets sections that snap together but for rounding, as on both sides of a support, do so.
        margin = 1e8 * finest
        return self.residual > _AT_ROUNDING and self._snap(
            origin + (low - margin) * step, origin + (high + margin) * step
        )

    def _snap(self, before: Array, after: Array) -> bool:
        """The strain jumps between these: a section fails, or snaps open and stays cracked as the forces fall back."""
        response = self.response
        self._try(before)
        near, overloaded = response.strains.copy(), response.sections.overloads_new_crack
        self._try(after)
        if (overloaded := overloaded ^ response.sections.overloads_new_crack).any():
            return self._open_wide_crack(overloaded, before)
        if response.failed:
            return False
        snapping = self._snapping(near)
        kept = response.sections.fibres.kept_damage.copy()
        # It may be open on either side, as the search may come from forces above the snap.
        response.keep_cracks(snapping)
        self._try(before)
        response.keep_cracks(snapping)
        if (response.sections.fibres.kept_damage != kept).any():
            return True
        # Without a new crack it is concrete that crushes suddenly, and another search would end here again.
        self._try(after)
        response.failed |= response.sections.fail_past_peak(snapping)
        return False

    def _snapping(self, earlier: Array) -> Array:
        """(S,): where the strains have jumped from `earlier` ones."""
        change = (self.response.strains - earlier)[self.section_rows]
        jumps = (self.energy.reshape(change.shape) * change**2).sum(axis=0)
        return first_to_snap(self.response.sections, self.frame.mesh.x, jumps >= 0.01 * jumps.max())

    def _overloaded_at_cracking(self) -> Array:
        """New cracks that cannot carry their force, though their mean strain does not jump and so seems to fit.

        Only a hinge makes it jump. There is none in a single section, nor where the concrete fails before bars yield.
        """
        sections = self.response.sections
        hidden = sections.faults != SOUND
        if not self.frame.axis.is_member:
            hidden |= sections.trial_zeta > 0
        # Where any other section fails, so does the step.
        if not hidden.any() or not sections.overloads_new_crack[hidden].all():
            return np.zeros_like(hidden)
        # Steel that has hardened carries more than the cracking force, and yet yielded under that.
        stresses = np.abs(sections.arrays.steel["trial_stress"][:, AT_CRACK]) / sections.steel_laws["yield_stress"]
        hardened = np.where(sections.faults == SOUND, stresses.max(axis=1, initial=1), 1)
        return hidden & (shares_of(sections).cracking < _BARELY_CRACKED * hardened)

    def _open_wide_crack(self, overloaded: Array, other_side: Array) -> bool:
        """The steel cannot carry the force that cracks these stations, so one of them opens and the force falls."""
        sections = self.response.sections
        if not (overloaded & sections.overloads_new_crack).any():
            self._try(other_side)
        if not (overloaded := overloaded & sections.overloads_new_crack).any():
            return False
        sections.open_wide_crack(place_of_wide_crack(sections, self.frame.mesh.x, overloaded))
        self._try(self.amounts)
        return True

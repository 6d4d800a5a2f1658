"""The secondary moments of prestress: what the supports add to the tendons' own moments.

Cracking and yield mix all actions beyond parting, so these are found on a twin of the member that stays uncracked
and linear and carries the tendons' true forces alone. It creeps, and goes through the same stages.
"""

import numpy as np

from ...layout.layout import Layout
from ...materials.arrays import Array
from ..compiling import entry_point
from ..section.geometry import Geometry
from ..section.records import Grid, Steps
from .statics import MOMENTS, Actions, Frame, Structure, combined


@entry_point
def _restore_fit(
    decay: Grid, gain: Grid, releases: Grid, by_reactions: Grid, misfits: Grid, pulls: Grid, creep: Grid, changes: Grid
) -> None:
    """Step by step, add the `creep` to the `misfits`, and to the `changes` of the reactions what makes those vanish."""
    for t in range(len(changes)):
        for r in range(len(by_reactions)):
            for k in range(len(creep)):
                misfits[t, r] += (1 - decay[t, 0, k]) * creep[k, r]
            for other in range(len(by_reactions)):
                changes[t, other] -= releases[t, other, r] * misfits[t, r]
        for r in range(len(by_reactions)):
            work = -pulls[t, r]
            for other in range(len(by_reactions)):
                work += changes[t, other] * by_reactions[other, r]
            for k in range(len(creep)):
                creep[k, r] = creep[k, r] * decay[t, 0, k] + gain[t, 0, k] * work


class SecondaryMoments:
    def __init__(self, layout: Layout, frame: Frame, geometry: Geometry, terms: int, unit_forces: Array) -> None:
        """`unit_forces` (tendons, C, S) are the tendons' shares of the section's forces at 1 MPa."""
        self.layout, self.frame, self.geometry = layout, frame, geometry
        # All is linear, so it is enough to follow the work of a unit of each restraint on the twin's strains.
        self.creep_to_come = np.zeros((terms, len(frame.restraints)))  # in each Kelvin term
        self.acting: list[bool] = []
        self.reactions = np.zeros(len(frame.restraints))
        self.unit_forces, self.stresses = unit_forces, np.zeros((len(frame.mesh.x), len(unit_forces)))

    def _assemble(self, acting: list[bool]) -> None:
        """Take the section as it now is, without its tendons, with its flexibility over the main concrete's."""
        geometry, layout, bars = self.geometry, self.layout, self.geometry.is_bar
        moduli = np.array([part.behaviour.law.modulus for part in layout.parts]) * acting
        steel = np.array([layer.steel.modulus * acting[layer.part] for layer in layout.bars])[
            geometry.steel_label[bars]
        ]
        y = np.hstack([geometry.levers, geometry.steel_levers[:, bars]])
        levers = [np.ones(y.shape), -y]
        if layout.biaxial:
            levers.append(-np.hstack([geometry.lateral_levers, geometry.steel_lateral_levers[:, bars]]))
        areas = np.hstack([geometry.area * geometry.by_fibre(moduli), geometry.steel_area[:, bars] * steel])
        stiffness = np.einsum("isf,jsf->sij", levers * areas, np.array(levers)) / layout.main.behaviour.law.modulus
        rows = np.arange(self.frame.components)[self.frame.section_rows]
        units = self.frame.units[:, :, :-1]
        weighted = np.zeros(units.shape)
        weighted[:, rows] = np.einsum(
            "sij,rjs->ris", np.linalg.inv(stiffness), units[:, rows] * self.frame.mesh.weights
        )
        self.by_stresses = np.einsum("ris,bis->sbr", weighted, self.unit_forces).reshape(-1, len(units))
        self.by_reactions = units.reshape(len(units), -1) @ weighted.reshape(len(units), -1).T

    def restage(self, structure: Structure, acting: list[bool]) -> None:
        if acting != self.acting:
            self._assemble(acting)
        self.acting, self.structure, redundants = acting.copy(), structure, structure.redundants.reactions
        self.stiffness = redundants @ self.by_reactions @ redundants.T
        self.springs = redundants * self.frame.compliance @ redundants.T

    def follow(self, steps: Steps, stresses: Array, is_jump: bool) -> Array:
        """Follow T committed steps, after which the tendons have these `stresses` (T, S, tendons).

        Return the secondary moments (T, P, S).
        """
        frame, redundants, count = self.frame, self.structure.redundants.reactions, len(stresses)
        units, changes = frame.units[:, :, :-1], np.zeros((count, len(self.reactions)))
        if is_jump:
            before = Actions(combined(self.reactions, units), self.reactions)
            changes[0] = self.structure.nearest(frame.no_loads(), before).reactions - self.reactions
        stresses = np.concatenate([self.stresses[None], stresses])
        totals = stresses.reshape(count + 1, -1) @ self.by_stresses
        pulls = totals[1:] - totals[:-1]
        compliances = steps.concrete["compliance"][:count, :1]
        releases = redundants.T @ np.linalg.inv(compliances[:, None] * self.stiffness + self.springs) @ redundants
        misfits = compliances * (changes @ self.by_reactions - pulls) + changes * frame.compliance
        _restore_fit(steps.decay, steps.gain, releases, self.by_reactions, misfits, pulls, self.creep_to_come, changes)
        reactions = self.reactions + changes.cumsum(axis=0)
        self.reactions, self.stresses = reactions[-1], stresses[-1]
        return combined(reactions, units[:, MOMENTS])

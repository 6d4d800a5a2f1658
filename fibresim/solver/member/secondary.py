"""The secondary moments of prestress: what the supports add to the tendons' own moments.

Cracking and yield mix all actions beyond parting, so these are found on a twin of the member that stays uncracked
and linear and carries the tendons' true forces alone. It creeps, and goes through the same stages.
"""

import numpy as np

from ...layout.layout import Layout
from ...materials.arrays import Array
from ..section.geometry import Geometry
from ..section.records import Steps
from .statics import MOMENTS, Actions, Frame, Structure


class SecondaryMoments:
    def __init__(self, layout: Layout, frame: Frame, geometry: Geometry, terms: int) -> None:
        self.layout, self.frame, self.geometry = layout, frame, geometry
        # All is linear, so it is enough to follow the work of a unit of each restraint on the twin's strains.
        self.creep_to_come = np.zeros((terms, len(frame.restraints)))  # in each Kelvin term
        self.acting: list[bool] = []
        self.reactions = np.zeros(len(frame.restraints))
        self.tendon_forces = np.zeros((frame.components, len(frame.mesh.x)))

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
        self.by_forces = weighted.reshape(len(units), -1).T
        self.by_reactions = units.reshape(len(units), -1) @ self.by_forces

    def restage(self, structure: Structure, acting: list[bool]) -> None:
        if acting != self.acting:
            self._assemble(acting)
        self.acting, self.structure, redundants = acting.copy(), structure, structure.redundants.reactions
        self.stiffness = redundants @ self.by_reactions @ redundants.T
        self.springs = redundants * self.frame.compliance @ redundants.T

    def follow(self, steps: Steps, tendon_forces: Array, is_jump: bool) -> Array:
        """Follow T committed steps, and return the secondary moments (T, P, S).

        After each, the tendons have the share `tendon_forces` (T, C, S) of the section's forces.
        """
        frame, redundants, count = self.frame, self.structure.redundants.reactions, len(tendon_forces)
        units, changes = frame.units[:, :, :-1], np.zeros((count, len(self.reactions)))
        if is_jump:
            before = Actions(np.tensordot(self.reactions, units, axes=1), self.reactions)
            changes[0] = self.structure.nearest(frame.no_loads(), before).reactions - self.reactions
        pulls = np.diff(
            np.vstack([self.tendon_forces.ravel(), tendon_forces.reshape(count, -1)]) @ self.by_forces, 1, 0
        )
        compliances, decay, gain = steps.concrete["compliance"][:count, :1], steps.decay[:, 0], steps.gain[:, 0]
        releases = redundants.T @ np.linalg.inv(compliances[:, None] * self.stiffness + self.springs) @ redundants
        misfits = compliances * (changes @ self.by_reactions - pulls) + changes * frame.compliance
        for t in range(count):
            changes[t] -= releases[t] @ (misfits[t] + (1 - decay[t]) @ self.creep_to_come)
            self.creep_to_come *= decay[t, :, None]
            self.creep_to_come += gain[t, :, None] * (changes[t] @ self.by_reactions - pulls[t])
        reactions = self.reactions + changes.cumsum(axis=0)
        self.reactions, self.tendon_forces = reactions[-1], tendon_forces[-1]
        return np.tensordot(reactions, units[:, MOMENTS], axes=1)

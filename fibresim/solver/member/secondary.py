"""The secondary moments of prestress: what the supports add to the tendons' own moments.

Cracking and yield mix all actions beyond parting, so these are found on a twin of the member that stays uncracked
and linear and carries the tendons' true forces alone. It goes through the same stages, and each of its concretes creeps
by its own chain, restrained by the others and by the bars.
"""

import numpy as np

from ...materials.arrays import Array
from ..section.records import Steps
from ..section.sections import Sections
from .linear_twin import System, Twin, follow_twin
from .response import of_sections
from .statics import MOMENTS, Actions, Frame, Structure, combined
from .tendons import Tendons


def _stiffness(springs: Array, y: Array, z: Array) -> Array:
    """(S, 3, 3), of axial `springs` (S, n) at these levers."""
    levers = np.stack([np.ones(y.shape), -y, -z], axis=1)
    return (levers * springs[:, None]) @ levers.swapaxes(1, 2)


def _by_station(forces: Array) -> Array:
    """The member's (n, C, S) as the sections' (S, n, 3)."""
    return np.ascontiguousarray(of_sections(forces).transpose(2, 0, 1))


class SecondaryMoments:
    def __init__(self, frame: Frame, sections: Sections, tendons: Tendons, terms: int) -> None:
        self.frame, self.layout, geometry = frame, sections.layout, sections.geometry
        count, parts = len(frame.mesh.x), len(self.layout.parts)
        y, z = geometry.levers, geometry.lateral_levers
        own = [slice(first, end) for first, _, end in geometry.slices]
        self.twin = Twin(
            stations=sections.arrays.stations,
            weights=frame.mesh.weights,
            concrete=np.stack([_stiffness(geometry.area[:, f], y[:, f], z[:, f]) for f in own], axis=1),
            bars=np.zeros((count, 3, 3)),
            tendons=_by_station(np.array([*tendons.unit_forces.values()])),
            stresses=np.zeros((count, len(tendons.cables))),
            creep=np.zeros((parts, terms, 1 + frame.planes, count)),
            released=np.zeros((parts, 3, count)),
            changes=np.zeros((parts, 3, count)),
            strains=np.zeros((count, 3)),
            flexibility=np.zeros((count, 3, 3)),
        )
        self.geometry, self.reactions = geometry, np.zeros(len(frame.restraints))

    def join(self, acting: list[bool]) -> None:
        """A concrete acts from the first step in which it has a compliance, and its bars from now on."""
        geometry, bars = self.geometry, self.geometry.is_bar
        moduli = np.array([layer.steel.modulus * acting[layer.part] for layer in self.layout.bars])
        springs = geometry.steel_area[:, bars] * moduli[geometry.steel_label[bars]]
        self.twin.bars[:] = _stiffness(springs, geometry.steel_levers[:, bars], geometry.steel_lateral_levers[:, bars])

    def restage(self, structure: Structure) -> None:
        self.structure, self._redundants = structure, _by_station(structure.redundants.forces)

    def follow(self, steps: Steps, stresses: Array, is_jump: bool) -> Array:
        """Follow T committed steps, after which the tendons have these `stresses` (T, S, tendons).

        Return the secondary moments (T, P, S).
        """
        frame, redundants = self.frame, self.structure.redundants.reactions
        units, shed = frame.units[:, :, :-1], np.zeros(len(self.reactions))
        if is_jump:  # A prop may have gone, with its reaction.
            before = Actions(combined(self.reactions, units), self.reactions)
            shed = self.structure.nearest(frame.no_loads(), before).reactions - self.reactions
        springs = redundants * frame.compliance
        system = System(
            self._redundants, springs @ redundants.T, _by_station(combined(shed[None], units)), springs @ shed
        )
        amounts = np.zeros((len(stresses), len(redundants)))
        follow_twin(self.twin, system, steps, np.ascontiguousarray(stresses), amounts, np.empty(system.springs.shape))
        reactions = self.reactions + shed + amounts.cumsum(axis=0) @ redundants
        self.reactions = reactions[-1]
        return combined(reactions, units[:, MOMENTS])

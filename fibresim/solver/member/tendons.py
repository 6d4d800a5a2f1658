"""Tendons over time: stressing, sliding in their ducts, bonding, relaxing and being cut.

A bonded tendon is a layer of steel in the sections. Until then the sections carry its force as a load, and once it is
anchored its stress changes by one amount along its whole length.
"""

import numpy as np

from ...layout.history_checks import SAME_AGE
from ...layout.layout import Layout
from ...materials.arrays import Array
from ...materials.relaxation import relaxation_terms
from ...tables.tendon import jacking_stress
from ..section.geometry import Geometry
from ..section.records import BETWEEN_CRACKS
from ..section.sections import Sections
from .mesh import Mesh


class Tendons:
    """Tendons go by their index among all layers of steel."""

    def __init__(self, layout: Layout, mesh: Mesh, geometry: Geometry, sections: Sections) -> None:
        self.cables = dict(enumerate(layout.cables, len(layout.bars)))
        self.geometry, self.sections, self.weights = geometry, sections, mesh.weights
        self.biaxial, self.layers = layout.biaxial, slice(len(layout.bars), len(layout.steel_names))
        self.early_losses = {b: cable.early_losses(mesh.x, mesh.inside) for b, cable in self.cables.items()}
        self.initial = {
            b: jacking_stress(c.tendon) - np.sum([*self.early_losses[b].values()], axis=0)
            for b, c in self.cables.items()
        }
        self.stressed: list[int] = []
        self.unbonded: dict[int, Array] = {}  # the stress along each, before this step's sliding
        self.anchored: dict[int, float] = {}  # the duct's elongation less the tendon's, which then stays the same
        self.released: dict[int, Array] = {}  # the prestrain at no stress of those being released
        self.jacked: dict[int, Array] = {}  # the final stress of those being stressed
        self.being_cut: dict[int, Array] = {}  # the stress that each had
        self.unit_forces = {b: self._unit_forces(b) for b in self.cables}

    def _unit_forces(self, b: int) -> Array:
        """The tendon's share (C, S) of the section's forces at a stress of 1 MPa."""
        geometry = self.geometry
        levers = [np.ones(len(self.weights)), -geometry.steel_levers[:, b], -geometry.steel_slope[:, b]]
        if self.biaxial:  # It is straight in plan.
            levers += [-geometry.steel_lateral_levers[:, b], np.zeros(len(self.weights))]
        return geometry.steel_area[:, b] * np.array(levers)

    @property
    def are_being_stressed(self) -> bool:
        """Or cut: either way the tendons' forces are part of the jump."""
        return bool(self.jacked or self.released or self.being_cut)

    def begin(self, age: float) -> None:
        """Grout what is due, and make ready to stress and to cut the tendons of this age."""
        self._grout(age)
        for b, cable in self.cables.items():
            if abs(cable.cut_at - age) <= SAME_AGE and b in self.stressed:
                self._loosen(b)
            if abs(cable.tendon.at - age) > SAME_AGE or b in self.stressed:
                continue
            self.stressed.append(b)
            tendon, (law, _, steel) = cable.tendon, self.sections.steel_layer(b)
            steel["plastic"] = np.maximum(self.initial[b] - law["yield_stress"], 0)[:, None] / law["hardening"]
            steel["relaxed"] = steel["trial_relaxed"] = self.early_losses[b]["relaxation"][:, None]
            if cable.relaxation_class:
                terms = relaxation_terms(tendon.strength, cable.relaxation_class, tendon.relaxation_1000)
                law["strength"], (law["relaxation"], law["relaxation_exponent"]) = tendon.strength, terms
            if tendon.kind == "pretensioned":
                self.sections.bond([b])
                self.released[b] = steel["prestrain"].copy()
            else:
                self.jacked[b] = self.initial[b]

    def _loosen(self, b: int) -> None:
        """Free a tendon from its bond and anchors, so that its force is a load that can be taken off."""
        self.being_cut[b] = self.unbonded[b] = self.sections.at_crack(self.sections.steel_layer(b)[2]["stress"])
        self.anchored.pop(b, None)
        self.sections.bonded_area[:, b] = 0
        self.sections.steel_layer(b)[0]["relaxation"] = 0

    def apply(self, share: float) -> None:
        """Put on `share` of the prestress of this age."""
        for b, prestrain in self.released.items():
            law, _, steel = self.sections.steel_layer(b)
            steel["prestrain"] = prestrain + share * self.initial[b][:, None] / law["modulus"]
        self.unbonded |= {b: share * stress for b, stress in self.jacked.items()}
        self.unbonded |= {b: (1 - share) * stress for b, stress in self.being_cut.items()}

    def finish(self, age: float, strains: Array) -> None:
        for b in self.jacked:
            self.anchor(b, strains)
        for b in self.being_cut:
            del self.unbonded[b]
        self.released, self.jacked, self.being_cut = {}, {}, {}
        self._grout(age)

    def take_back(self, final_stresses: dict[int, Array]) -> None:
        """Undo a trial stressing of these tendons, and make ready to stress them to these stresses."""
        self.jacked = final_stresses
        self.unbonded = {b: stress for b, stress in self.unbonded.items() if b not in final_stresses}
        self.anchored = {b: misfit for b, misfit in self.anchored.items() if b not in final_stresses}

    def _grout(self, age: float) -> None:
        for b in [b for b in self.anchored if self.cables[b].bonded_at <= age + SAME_AGE]:
            self.sections.bond([b])
            del self.anchored[b], self.unbonded[b]

    def anchor(self, b: int, strains: Array) -> None:
        self.anchored[b] = float(np.sum(self.unit_forces[b] * self.weights * strains)) - self.stretch(b, 0.0)[0]

    def _plastic(self, b: int, stress: Array) -> Array:
        law, _, steel = self.sections.steel_layer(b)
        return np.maximum(steel["plastic"][:, BETWEEN_CRACKS], (stress - law["yield_stress"]) / law["hardening"])

    def volume(self, b: int) -> Array:
        """(S,): the steel that each station stands for."""
        return self.weights * self.geometry.steel_area[:, b]

    def on_sections(self, forces: Array) -> Array:
        """What is left of the member's `forces` for its sections, once the unbonded tendons have taken theirs."""
        for b, stress in self.unbonded.items():
            forces = forces - stress * self.unit_forces[b]
        return forces

    def elastic_stretch(self, b: int) -> tuple[float, float, float]:
        """As `stretch` without relaxation and the climate's warming, and the stress left to yield or rupture."""
        law, places, histories = self.sections.steel_layer(b)
        plastic, volume, stress = histories["plastic"][:, BETWEEN_CRACKS], self.volume(b), self.unbonded[b]
        strain = stress / law["modulus"] + plastic + law["expansion"] * places["temperature"]
        reserve = np.minimum(law["yield_stress"] + law["hardening"] * plastic, self.cables[b].tendon.strength) - stress
        return volume @ strain, volume.sum() / law["modulus"], reserve.min()

    def stretch(self, b: int, change: float) -> tuple[float, float]:
        """An unbonded tendon's own elongation times its area after a `change` of stress, and the derivative by that."""
        law, places, histories = self.sections.steel_layer(b)
        steel, volume = histories[:, BETWEEN_CRACKS], self.volume(b)
        stress = self.unbonded[b] + change
        plastic = self._plastic(b, stress)
        thermal = law["expansion"] * (places["temperature"] + places["warming"])
        strain = (stress + steel["trial_relaxed"]) / law["modulus"] + plastic + thermal
        return volume @ strain, volume @ (1 / law["modulus"] + (plastic > steel["plastic"]) / law["hardening"])

    def ruptured(self, changes: dict[int, float]) -> int | None:
        """A station at which an unbonded tendon breaks."""
        for b, change in changes.items():
            stress = (self.unbonded[b] + change) * self.geometry.steel_share[:, b]
            if stress.max() > self.cables[b].tendon.strength:
                return int(np.argmax(stress))
        return None

    def commit(self, changes: dict[int, float]) -> None:
        for b in self.unbonded:
            steel, stress = self.sections.steel_layer(b)[2], self.unbonded[b] + changes.get(b, 0.0)
            steel["stress_change"] = stress[:, None] + steel["trial_relaxed"] - steel["stress"] - steel["relaxed"]
            steel["plastic"], steel["stress"] = self._plastic(b, stress)[:, None], stress[:, None]
            steel["relaxed"], self.unbonded[b] = steel["trial_relaxed"], stress

    def catch_up(self) -> None:
        """With steps that the compiled loop has committed."""
        self.unbonded = {b: self.sections.steel_layer(b)[2]["stress"][:, BETWEEN_CRACKS].copy() for b in self.unbonded}

    def unrelaxed_stress(self, *, stressed_in_full: bool) -> Array:
        """(S, tendons): had they not relaxed. Those about to be stressed may be counted as `stressed_in_full`."""
        steel = self.sections.arrays.steel[:, :, self.layers]
        stress = self.sections.at_crack(steel["stress"] + steel["relaxed"])
        for column, b in enumerate(self.cables):
            if stressed_in_full and (b in self.jacked or b in self.released):
                stress[:, column] += self.initial[b]
        return stress

"""All sections of a member as one object that is built up, loaded, tried and committed."""

from collections.abc import Callable
from copy import copy
from typing import Any

import numpy as np

from ...layout.layout import Layout
from ...materials.arrays import Array
from . import kernels
from .assembly import section_arrays
from .geometry import Geometry
from .records import (
    AT_CRACK,
    BETWEEN_CRACKS,
    CRUSHED,
    FULLY,
    SMEARED,
    SOUND,
    TWO_STATE,
    Fibres,
    Output,
    SectionArrays,
    Steps,
    Trial,
    without_fields,
)

Held = tuple[bool, bool, bool]


def _copied(field: Any) -> Any:
    return without_fields(field).copy().view(field.dtype) if isinstance(field, np.ndarray) else field


class Sections:
    """A step is `prepare`, any number of `solve`, and `commit`. Forces and strains are (3, S): see vectors.py."""

    def __init__(self, layout: Layout, geometry: Geometry, terms: int, *, cracks_run: bool = True) -> None:
        self.layout, self.geometry = layout, geometry
        self.arrays = section_arrays(layout, geometry, terms, cracks_run)
        self.fibres = Fibres(*self.arrays.fibres.transpose(2, 0, 1, 3))  # each field is (S, 2, F)
        self.free: Held = (False, False, not self.arrays.biaxial)
        self._keeps_cracks = False

    def copy(self) -> "Sections":
        """With arrays of its own, so that it can be loaded without a trace in this one."""
        twin = copy(self)
        twin.arrays = SectionArrays(*map(_copied, self.arrays))
        twin.fibres = Fibres(*twin.arrays.fibres.transpose(2, 0, 1, 3))
        return twin

    # What they are.

    @property
    def depth(self) -> Array:
        return self.arrays.stations["depth"]

    @property
    def width(self) -> Array:
        return self.arrays.stations["width"]

    @property
    def steel_laws(self) -> Array:
        return self.arrays.steel_laws

    @property
    def bonded_area(self) -> Array:
        """(S, B)"""
        return self.arrays.layers["area"]

    @property
    def is_smeared(self) -> bool:
        parts = self.arrays.parts
        return bool((parts["acts"] & (parts["cracking"] == SMEARED)).any())

    @property
    def temperature(self) -> Array:
        """(S, F + B), of the fibres and then the steel."""
        return np.hstack([self.arrays.temperature, self.arrays.layers["temperature"]])

    @temperature.setter
    def temperature(self, values: Array) -> None:
        self.arrays.temperature[:], self.arrays.layers["temperature"] = np.hsplit(values, [len(self.arrays.crackable)])

    @property
    def concrete_temperature(self) -> Array:
        """(S, F), with the climate's."""
        return self.arrays.temperature + self.arrays.stations["warming"][:, None]

    # Building them up.

    def strain_at(self, y: Array, z: Array | float) -> Array:
        """The committed strain of both histories (S, 2, n) at the points (S, n)."""
        axial, bending, lateral = self.arrays.planes["strain"].transpose(2, 0, 1)[..., None]
        return axial - bending * y[:, None] - lateral * (z[:, None] if isinstance(z, np.ndarray) else z)

    def join(self, index: int) -> None:
        """Let a part and its bars act from now on, free of stress at the strain that the section has."""
        arrays, part = self.arrays, self.arrays.parts[index]
        own = slice(part["first"], part["end"])
        own_bars = [label for label, layer in enumerate(self.layout.bars) if layer.part == index]
        layers = [b for b, label in enumerate(self.geometry.steel_label.tolist()) if label in own_bars]
        if any(arrays.parts["acts"]):
            strain = self.strain_at(arrays.y[:, own], arrays.z[:, own] if arrays.biaxial else 0.0)
            strain -= part["expansion"] * self.concrete_temperature[:, None, own]
            self.fibres.viscoelastic[..., own] = self.fibres.joining_strain[..., own] = strain
            self.bond(layers)
        else:  # The first part meets no strain.
            self.bonded_area[:, layers] = self.geometry.steel_area[:, layers]
        if part["cracking"] == FULLY:
            self.fibres.damage[..., own] = 1
        part["acts"], arrays.crackable[own] = True, part["cracking"] in (TWO_STATE, SMEARED)

    def bond(self, layers: list[int]) -> None:
        """Bond steel to the concrete as both are now."""
        steel, laws, places = self.arrays.steel[:, :, layers], self.steel_laws[layers], self.arrays.layers[:, layers]
        own = steel["plastic"] + (steel["stress"] + steel["relaxed"]) / laws["modulus"]
        thermal = laws["expansion"] * (places["temperature"] + places["warming"])
        self.arrays.steel["prestrain"][..., layers] = own + thermal[:, None] - self.strain_at(places["y"], places["z"])
        self.arrays.steel["trial_relaxed"][..., layers] = steel["relaxed"]
        self.bonded_area[:, layers] = self.geometry.steel_area[:, layers]

    def steel_layer(self, b: int) -> tuple[Array, Array, Array]:
        """For the tendon that drives it, the records of one layer: its law, places (S,) and histories (S, 2)."""
        return self.steel_laws[b], self.arrays.layers[:, b], self.arrays.steel[:, :, b]

    # One step.

    def prepare(self, step: Steps, *, may_crack: bool = True) -> None:
        self._forget_kept_cracks()
        self.step, self._may_crack, self._resumes = step, may_crack, False
        kernels.prepare(self.arrays, step)

    def solve(self, forces: Array, held: Held | None = None, strains: Array | None = None) -> bool:
        """Say whether all sections carry the `forces`, or take the `strains` that are `held`."""
        stations = self.arrays.stations
        stations["forces"] = forces.T
        if strains is not None:
            stations["strain"] = strains.T
        sound = kernels.solve(self.arrays, self.step, Trial(held or self.free, self._resumes, self._may_crack))
        # A softening section has several planes for one force, so it always sets out from the committed one.
        self._resumes = self._resumes or not self.is_smeared
        return sound

    @property
    def forces(self) -> Array:
        return self.arrays.stations["forces"].T

    @property
    def strains(self) -> Array:
        """The mean ones of the last trial."""
        return self.arrays.stations["strain"].T

    @property
    def flexibility(self) -> Array:
        """(3, 3, S)"""
        return self.arrays.stations["flexibility"].transpose(1, 2, 0)

    @property
    def hinge_strains(self) -> tuple[Array, Array]:
        """Those of the last trial (3, S), and the share of them that the mean strains hold."""
        return self.arrays.stations["hinge_strain"].T, self.arrays.stations["hinge_share"]

    @property
    def hinge_flexibility(self) -> Array:
        return self.arrays.stations["hinge_flexibility"].transpose(1, 2, 0)

    def keep_cracks(self, stations: Array) -> None:
        """Let the cracks of this trial stand at the chosen `stations` for the rest of the step."""
        cracked, fibres = stations & self.arrays.stations["trial_is_cracked"], self.fibres
        fibres.kept_damage[stations, BETWEEN_CRACKS] = fibres.trial_damage[stations, BETWEEN_CRACKS]
        fibres.kept_damage[cracked, AT_CRACK], self._keeps_cracks = fibres.trial_damage[cracked, AT_CRACK], True

    def _forget_kept_cracks(self) -> None:
        if self._keeps_cracks:
            self.fibres.kept_damage[:], self._keeps_cracks = 0, False
            self.arrays.stations["trial_has_wide_crack"] = self.has_wide_crack

    def open_wide_crack(self, stations: Array) -> None:
        """Let the new crack of this trial stand at the `stations`, as a single one that takes all its opening."""
        self.keep_cracks(stations)
        self.fibres.kept_damage[stations, BETWEEN_CRACKS] = 0  # The concrete beside it unloads, and does not soften.
        self.arrays.stations["trial_has_wide_crack"][stations] = True

    def fail_past_peak(self, stations: Array) -> bool:
        """Count those of the `stations` as crushed whose concrete is past its peak in this trial. Say if any is."""
        either = ((self.fibres.trial_stress < 0) & (self.fibres.trial_tangent < 0)).any(axis=2)
        falls = either[:, BETWEEN_CRACKS] | (either[:, AT_CRACK] & self.arrays.stations["trial_is_cracked"])
        self.faults[stations & falls] = CRUSHED
        return bool((stations & falls).any())

    def commit(self, output: Output) -> None:
        kernels.commit(self.arrays, self.step, output)

    def march(self, take: Callable[[SectionArrays], int], steps: Steps, output: Output, mirrored: bool) -> int:
        """Let the compiled loop `take` as many of the `steps` as it can, and return their number.

        Of a `mirrored` member, only the left half is solved, and copied to the right along with its `output`.
        """
        self._forget_kept_cracks()
        arrays, copied = self.arrays, len(self.depth) // 2 if mirrored else 0
        count = take(arrays._replace(stations=arrays.stations[: len(self.depth) - copied]))
        if copied:
            states = arrays.kelvin, arrays.block_rows, arrays.fibres, arrays.steel, arrays.planes, arrays.layers
            for array in map(without_fields, (*states, arrays.stations)):
                array[-copied:] = array[:copied][::-1]
            for rows in map(without_fields, output.between(0, count)):
                rows[:, -copied:] = rows[:, :copied][:, ::-1]
        if count:
            self.step = steps.between(count - 1, count)
        return count

    # What has become of them.

    @property
    def zeta(self) -> Array:
        return self.arrays.stations["zeta"]

    @property
    def trial_zeta(self) -> Array:
        return self.arrays.stations["trial_zeta"]

    @property
    def has_wide_crack(self) -> Array:
        return self.arrays.stations["has_wide_crack"]

    @property
    def opens_wide_crack(self) -> Array:
        """(S,): in the last trial."""
        return self.arrays.stations["trial_has_wide_crack"] & ~self.has_wide_crack

    @property
    def has_hinges(self) -> bool:
        return bool(self.arrays.stations["plastic_strain"].any() or self.has_wide_crack.any())

    @property
    def overloads_new_crack(self) -> Array:
        """(S,): whether the last trial opens a first crack with a force that the section cannot then carry."""
        stations = self.arrays.stations
        is_new = stations["trial_is_cracked"] & ~stations["is_cracked"] & ~stations["trial_has_wide_crack"]
        return is_new & (self.yields_at_crack | (self.faults != SOUND))

    @property
    def faults(self) -> Array:
        return self.arrays.stations["fault"]

    @property
    def trial_curvature_between_cracks(self) -> Array:
        return self.arrays.planes["trial_strain"][:, BETWEEN_CRACKS, 1]

    def in_history(self, values: Array, at_crack: Array) -> Array:
        """Of the `values` (S, 2, ...) of both histories, those of one for each station."""
        return values[np.arange(len(values)), at_crack.astype(int)]

    def trial_stress(self, *, at_crack: bool = False) -> Array:
        """(S, F), between cracks or else at a crack where there is one."""
        return self.in_history(self.fibres.trial_stress, at_crack & self.arrays.stations["trial_is_cracked"])

    def at_crack(self, values: Array) -> Array:
        """As `in_history`, at a crack where one is committed."""
        return self.in_history(values, self.arrays.stations["is_cracked"])

    @property
    def has_open_cracks(self) -> Array:
        """(S,): whether the last trial has concrete that carries no tension."""
        return self.arrays.stations["trial_is_cracked"] | self.fibres.damage[:, BETWEEN_CRACKS].any(axis=1)

    def cracks_anew(self, s: int) -> bool:
        """Whether the last trial opens the first crack at `s`."""
        station, fibres = self.arrays.stations[s], self.fibres
        was_cracked = station["is_cracked"] or fibres.damage[s, BETWEEN_CRACKS].any()
        return not was_cracked and bool(station["trial_is_cracked"] or fibres.trial_damage[s, BETWEEN_CRACKS].any())

    @property
    def yields_at_crack(self) -> Array:
        """(S,): whether steel flows at a crack in the last trial."""
        steel = self.arrays.steel[:, AT_CRACK]
        flows = (steel["trial_plastic"] != steel["plastic"]) & (self.bonded_area > 0)
        return self.arrays.stations["trial_is_cracked"] & flows.any(axis=1)

    @property
    def cracked_from_both_faces(self) -> Array:
        """(S,)"""
        faces, cracked = self.arrays.faces, self.fibres.damage[:, AT_CRACK] * self.arrays.crackable > 0
        if self.arrays.biaxial:  # One crack may reach a corner at the top and at the bottom, but not all of them.
            return (self.zeta > 0) & cracked[:, faces["fibre"][faces["part"] == 0]].all(axis=1)
        upper, lower = (cracked[:, faces["fibre"][faces["is_upper"] == side]] for side in (True, False))
        return (self.zeta > 0) & upper.any(axis=1) & lower.any(axis=1)

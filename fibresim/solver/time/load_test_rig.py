"""A member in the testing machine: trial and commit of one increment of the travel, in no time."""

from dataclasses import dataclass

import numpy as np

from ...materials.arrays import Array
from ...tables.events import Event
from ...tables.table import refuse
from ..member.compatibility import Stage
from ..member.control import Control, ControlledSway
from ..member.statics import AXIAL, DEFLECTIONS, MOMENTS, SHEARS, Actions
from ..member.sway import LARGEST_SWAY
from ..section.shares import shares_of
from .stepper import Stepper

# What a point is measured against. The last is the deflection at which the theory of small rotations ends.
CRACKING, YIELDING, CRUSHING, RUPTURE, DEFLECTION = range(5)
_FIRST_STRAIN = 2e-5
_TOLERANCE = 1e-7  # of the misfit. Every increment aims at a total displacement, so it does not add up.
_NEAR_PEAK = 0.45  # of the crushing strain; a section's peak lies beyond that of its concrete
_FARTHEST_AHEAD = 4.0  # times the last increment, which says little of a much longer one


@dataclass(frozen=True)
class Point:
    """`shares` are of each limit, at the `stations` nearest to it. `displacements` count from the start of the test."""

    travel: float
    factor: float
    shares: Array
    stations: Array
    displacements: Array
    forces: Array
    strains: Array
    near_peak: Array  # the stations whose concrete is


class Rig:
    """The travel is the displacement that the loads work on, or the length of the strains' path for a slender column.

    Either is scaled by elastic energy, so that it is the factor times `size` for the gross, elastic member.
    """

    def __init__(self, stepper: Stepper, loads: tuple[Event, ...]) -> None:
        member, frame, age = stepper.member, stepper.member.frame, np.array([stepper.layout.until])
        self.member, self.output = member, stepper.recorder.room(1)
        self.step = stepper.coefficients.of(age, age, member.acting)
        structure, nothing = member.stage.structure, Actions(0 * member.strains, 0 * member.actions.reactions)
        each = np.array([frame.forces_of(load) for load in loads])
        pattern = structure.nearest(each.sum(axis=0), nothing)
        strains, self._energy = frame.elastic_strains(pattern.forces), frame.mesh.weights * frame.rigidity
        self._energy[~np.isfinite(frame.rigidity[:, 0])] = 0
        face_strain = np.max(np.abs(strains[AXIAL]) + (np.abs(strains[MOMENTS]) * member.sizes).sum(axis=0) / 2)
        sizes = np.abs(each).max(axis=(0, 2))
        sizes[MOMENTS] = (sizes[MOMENTS] + sizes[SHEARS] * frame.axis.length) * member.sizes.max()
        if face_strain <= 1e-10 * (sizes[:, None] / frame.rigidity).max():
            refuse("load_test.loads", "go straight into the supports, or cancel each other. Move them into a span.")
        energy = np.sum(frame.mesh.weights * pattern.forces * strains)
        self.size = float(np.sqrt(energy + pattern.reactions**2 @ frame.compliance))
        self.first_travel = self.size * _FIRST_STRAIN / face_strain
        self._limit = (
            LARGEST_SWAY * np.diff(frame.axis.supports)[np.searchsorted(frame.axis.supports, frame.mesh.inside) - 1]
        )
        before = member.stage.displaced(member.strains, member.actions.reactions)
        member.stage = Stage(structure, member.strains, member.actions.reactions, before, nothing.reactions)
        unit = Actions(pattern.forces / self.size, pattern.reactions / self.size)
        member.compatibility = self.control = Control(member.stage, member.tendons, member.response, unit)
        member.sway = self.sway = ControlledSway(member.sway) if member.sway else None
        if not self.sway:  # Its iteration needs a finer one within it.
            self.control.tolerance = _TOLERANCE
        member.secondary = None
        self.follows_strains = self.sway is not None and AXIAL in self.control.rows and unit.forces[AXIAL].any()
        # The changes in the last increment, for a unit of travel.
        self._strain_rate, self._target_rate, self._sway_rate = strains / self.size, 1.0, 0 * member.sizes
        self._target, self._last_travel, self._last_amounts = 0.0, np.inf, self.control.amounts
        self._soft = np.zeros(0, int)
        member.response.prepare(self.step)
        member.response.to(member.response.forces)
        member.trial = member.actions
        self.point = self._measured(0.0, 0.0)

    def _measured(self, travel: float, factor: float) -> Point:
        member, strains = self.member, self.member.response.strains.copy()
        moved = member.stage.displaced(strains, member.trial.reactions)
        change = moved - member.stage.displacements
        shares = np.array([*shares_of(member.sections), np.linalg.norm(change[DEFLECTIONS], axis=0) / self._limit])
        changes = self.control.changes()
        for b, stress in member.tendons.unbonded.items():
            stress = (stress + changes.get(b, 0.0)) * member.geometry.steel_share[:, b]
            shares[YIELDING] = np.maximum(shares[YIELDING], stress / member.sections.steel_laws["yield_stress"][b])
            shares[RUPTURE] = np.maximum(shares[RUPTURE], stress / member.tendons.cables[b].tendon.strength)
        nearest, near_peak = shares.argmax(axis=1), np.flatnonzero(shares[CRUSHING] > _NEAR_PEAK)
        return Point(travel, factor, shares.max(axis=1), nearest, change, member.trial.forces, strains, near_peak)

    @property
    def has_soft_hinge(self) -> bool:
        return bool(len(self._soft)) and self.member.sections.has_hinges

    def attempt(self, travel: float, *, braces_ahead: bool = True) -> Point | None:
        """The point this much further on, or None where the member finds no sound state there.

        Bracing soft sections before they fail spares the search for the force at which they do.
        """
        member, control, sway = self.member, self.control, self.sway
        control.target = self._target + travel * (self._target_rate if self.follows_strains else 1.0)
        if sway:
            sway.predicted = travel * self._sway_rate
        if sway and self.follows_strains:
            weights = self._energy * self._strain_rate
            sway.gauge = weights / np.sqrt(np.sum(weights * self._strain_rate))
            sway.reading = float(np.sum(sway.gauge * member.strains)) + travel
        guess = None
        if braces_ahead and len(self._soft):
            ahead = travel / self._last_travel * (travel <= _FARTHEST_AHEAD * self._last_travel)
            member.softening.bracing.add(self._soft, ahead=ahead)
            guess = ahead * self._last_amounts
        if not member.attempt(self.step, member.actions, 1.0, guess=guess):
            return None
        return self._measured(self.point.travel + travel, self.point.factor + control.amounts[control.load] / self.size)

    def commit(self, point: Point) -> None:
        """`point` is that of the last attempt."""
        travel = point.travel - self.point.travel
        self._last_travel, self._last_amounts = travel, self.control.amounts
        self._strain_rate = (point.strains - self.point.strains) / travel
        self._target_rate, self._target = (self.control.target - self._target) / travel, self.control.target
        if self.sway:
            self._sway_rate = (self.sway.trial_moments - self.sway.moments) / travel
        self.member.commit(self.output, is_jump=True)
        self._soft = point.near_peak[:0]
        if len(point.near_peak) and not (self.follows_strains or self.member.sways_much):
            self._soft = self.member.softening.bracing.soft_among(point.near_peak)
        self.point = point

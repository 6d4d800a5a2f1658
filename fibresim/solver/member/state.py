"""The whole member's state, and the trial and commit of one step."""

from functools import partial
from typing import NamedTuple

import numpy as np

from ...layout.layout import Layout
from ...layout.temperature_profiles import profile_corners
from ...materials.arrays import Array
from ...tables.table import refuse
from ..section.geometry import fibres_across, geometry_of
from ..section.records import Output, SectionArrays, Steps
from ..section.sections import Sections
from .bow import bows_of
from .compatibility import Compatibility, Stage
from .coupling import can_couple, coupling_of, sway_scales
from .hinges import Hinges
from .loading import Change
from .marching import march, solution_for
from .mesh import Mesh, mesh_of
from .response import Response
from .secondary import SecondaryMoments
from .shear import ShearDeformation
from .softening import Softening
from .statics import AXIAL, BENDING, MOMENTS, Actions, Frame, combined
from .sway import MOST_SHAPES, Sway, shape_count
from .tendons import Tendons

REACH = 2e-7  # of strain, or about 0.006 MPa; see finishing.py
MOST_FIBRES = 2_000_000  # over all stations; each takes about 700 bytes
_SLIGHT_SWAY = 0.02  # second-order moments, over the largest moment


class Taken(NamedTuple):
    """What T committed steps leave besides the sections' output."""

    strains: Array  # (T, C, S)
    actions: Actions  # with T as the first axis, or the same for all
    residuals: Array | float
    secondary_moments: Array | float  # (T, P, S)


def _is_mirrored(values: Array) -> bool:
    """Along the first axis, but for rounding."""
    return bool(np.abs(values - values[::-1]).max(initial=0) <= 1e-12 * np.abs(values).max(initial=0))


def _check_size(layout: Layout, mesh: Mesh) -> None:
    count, member = len(mesh.x), layout.model.member
    extra = 2 * (len(layout.main.outline.levels) + len(profile_corners(layout.model.events)) + len(layout.steel_names))
    layers = layout.resolution.layers * layout.resolution.slice_parts
    size = count * (layers * (fibres_across(layers) if layout.biaxial else 1) * len(layout.parts) + extra)
    if size > MOST_FIBRES:
        advice = "Lower stations or layers."
        refuse("analysis", f"asks for about {size:,} fibres in all, above the limit of {MOST_FIBRES:,}. {advice}")
    if member and member.second_order and (shapes := shape_count(layout, mesh)) > MOST_SHAPES:
        limit = f"above the limit of {MOST_SHAPES}. Lower it, or model fewer spans."
        refuse("analysis.stations", f"gives {shapes} unknowns of second order, {limit}")


class MemberState:
    """`actions` and `strains` are the committed ones. A single section is a member with one station."""

    def __init__(self, layout: Layout, terms: int) -> None:
        self.layout, self.mesh, member = layout, mesh_of(layout), layout.model.member
        _check_size(layout, self.mesh)
        self.geometry = geometry = geometry_of(layout, self.mesh.x, self.mesh.inside, layout.resolution.layers)
        self.sections = Sections(layout, geometry, terms)
        self.frame = Frame(layout, self.mesh, geometry)
        self.tendons = Tendons(layout, self.mesh, geometry, self.sections)
        self.shear, self.sway, self.secondary = None, None, None
        if member and member.shear_deformation:
            self.shear = ShearDeformation(layout, self.mesh.x, geometry, self.sections, terms)
        if member and member.second_order:
            self.sway = Sway(layout, self.mesh, bows_of(member, layout, self.frame, geometry))
        if layout.cables and self.frame.is_redundant:
            self.secondary = SecondaryMoments(self.frame, self.sections, self.tendons, terms)
        hinges = Hinges(self.mesh, self.sections.depth, self.sections.width, member.plastic_length) if member else None
        self.response = Response(self.sections, hinges, self.shear)
        self.softening = Softening(self.response, self.mesh.x)
        self.acting = [False] * len(layout.parts)
        self.held_strains: dict[int, float] = {}
        self.strains, self.displacements = np.zeros((2, self.frame.components, len(self.mesh.x)))
        self.actions = self.trial = Actions(np.zeros(self.strains.shape), np.zeros(len(self.frame.restraints)))
        self.of_loads_alone = self.actions  # in an elastic member that went through the same stages
        self.stage: Stage
        self._secondary_moments: Array | float = 0.0
        self.ruptured_tendon: int | None = None  # the station, in the last trial
        losses = [loss for early in self.tendons.early_losses.values() for loss in early.values()]
        # Whether the two halves are alike, and have always carried the same forces.
        places = [geometry.y, geometry.steel_y, *([geometry.z, geometry.steel_z] if layout.biaxial else [])]
        self._is_mirrored = all(map(_is_mirrored, [*places, geometry.area, geometry.steel_area, *losses]))

    @property
    def sizes(self) -> Array:
        """(P, S): the depth of the sections in each plane of bending."""
        return np.array([self.sections.depth, self.sections.width][: self.frame.planes])

    def join(self, index: int) -> None:
        self.sections.join(index)
        self.acting[index] = True
        if self.shear:
            self.shear.restage(self.acting)
        if self.secondary:
            self.secondary.join(self.acting)

    def restage(self, change: Change) -> Actions:
        """Enter the static system of `change`, and return the actions that an elastic member would then have."""
        if hasattr(self, "stage"):
            self.displacements = self.stage.displaced(self.strains, self.actions.reactions)
        moves, self.held_strains = change.moves.copy(), change.held
        for kind, strain in change.held.items():
            moves[kind] = self.strains[kind, 0] - strain
        self.stage = Stage(change.structure, self.strains, self.actions.reactions, self.displacements, moves)
        self.gather_unknowns()
        self._is_mirrored = self._is_mirrored and _is_mirrored(change.temperature)
        if self.secondary:
            self.secondary.restage(change.structure)
        second_order = self.sway.loads(self.sway.moments) if self.sway else 0
        return change.structure.nearest(change.loads + second_order, self.actions)

    def vary(self, change: Change) -> Actions:
        """As `restage`, for actions that change within the stage: a time step then ends under those of `change`."""
        self.sections.temperature = change.temperature
        self._is_mirrored = self._is_mirrored and _is_mirrored(change.temperature)
        if not change.held:
            self.stage.moves[:] = change.moves
        second_order = self.sway.loads(self.sway.moments) if self.sway else 0
        return self.stage.structure.nearest(change.loads + second_order, self.actions)

    def of_loads_alone_after(self, change: Change) -> Actions:
        if not self.frame.is_redundant:  # Results have no use for them.
            return self.of_loads_alone
        return change.structure.nearest(change.loads, self.of_loads_alone)

    def gather_unknowns(self) -> None:
        """At the start of a stage, and after a tendon was anchored or bonded."""
        self.compatibility = Compatibility(self.stage, self.tendons, self.response)
        self._last_amounts = np.zeros(self.compatibility.size)

    @property
    def is_determinate(self) -> bool:
        """Whether equilibrium alone gives the section forces."""
        return not (self.compatibility.size or self.sway or self.held_strains)

    @property
    def has_wide_crack(self) -> bool:
        """Along a member, where its place is not unique. That of a single section does not count."""
        return self.layout.axis.is_member and bool(self.sections.has_wide_crack.any())

    @property
    def sways_much(self) -> bool:
        """Whether the second-order moments are more than a small correction."""
        least = _SLIGHT_SWAY * np.abs(self.actions.forces[MOMENTS]).max() if self.sway else 0.0
        return self.sway is not None and bool(np.abs(self.sway.moments).max() > least)

    def attempt(
        self, step: Steps, actions: Actions, share: float, *, may_crack: bool = True, guess: Array | None = None
    ) -> bool:
        """Solve one step near `actions`, and say whether it found a sound state. Nothing committed changes."""
        self.response.prepare(step, may_crack=may_crack)
        self.ruptured_tendon, compatibility = None, self.compatibility
        if step.days[0] and compatibility.size:
            guess = step.extrapolation[0] * self._last_amounts
        trial = self._hold(actions, share) if self.held_strains else None
        while trial is None:
            trial = self.softening.settle(compatibility, partial(self._settle, actions, share), guess, self.sways_much)
            if trial is None:
                return False
            if self.shear and may_crack and self.shear.cracks(self.response.forces):
                trial = None
        self.trial = trial
        if compatibility.sliding:
            self.ruptured_tendon = self.tendons.ruptured(compatibility.changes())
        return self.ruptured_tendon is None and not self.response.failed

    def _settle(self, actions: Actions, share: float, guess: Array | None) -> Actions | None:
        if self.sway:
            settled = self.sway.settle(self.compatibility, actions, share, guess)
        else:
            settled = self.compatibility.settle(actions, share, guess)
        return None if self.response.failed else settled

    def _hold(self, actions: Actions, share: float) -> Actions | None:
        """Impose a section's strains directly, which can follow it past its peak.

        None where the mean strain is not the one between cracks, so that the forces must be found by iteration.
        """
        if self.tendons.unbonded or self.sections.zeta.any():
            return None
        strains, rows, held = self.stage.strains.copy(), self.frame.section_rows, self.held_strains
        strains[rows] -= share * self.stage.moves[:, None]
        self.response.to(actions.forces, (AXIAL in held, BENDING in held, not self.layout.biaxial), strains)
        self.response.forget_tangent()  # It has no flexibility where strains are held.
        sections = self.sections
        if sections.trial_zeta.any() or (sections.yields_at_crack | sections.overloads_new_crack).any():
            return None
        self.compatibility.residual, forces = 0.0, self.response.forces
        return Actions(forces, actions.reactions + (forces - actions.forces)[rows, 0])

    def commit(self, output: Output, *, is_jump: bool) -> None:
        if self.tendons.unbonded:
            self.tendons.commit(self.compatibility.changes())
        self.response.commit(output)
        if self.sway:
            self._last_sway = self.sway.trial_moments - self.sway.moments
            self.sway.moments = self.sway.trial_moments
        self._secondary_moments = self._follow_secondary(self.sections.step, output, is_jump)
        self.actions, self.strains = self.trial, self.response.strains.copy()
        self._last_amounts = self.compatibility.amounts
        self._is_mirrored &= not self.compatibility.count
        self._is_mirrored = self._is_mirrored and all(map(_is_mirrored, self.response.forces[self.frame.section_rows]))

    def _follow_secondary(self, steps: Steps, output: Output, is_jump: bool) -> Array | float:
        if not self.secondary:
            return 0.0
        return self.secondary.follow(steps, output.steel["stress"][:, :, self.tendons.layers], is_jump)

    @property
    def last_taken(self) -> Taken:
        """The step that `commit` has just made the state."""
        return Taken(self.strains[None], self.actions, self.compatibility.residual, self._secondary_moments)

    @property
    def can_march(self) -> bool:
        """Whether the compiled loop knows all that happens in this member."""
        if self.shear or self.held_strains or not can_couple(self.compatibility, self.sway):
            return False
        return self.is_determinate or not self.sections.has_hinges

    def march(self, steps: Steps, output: Output) -> Taken | None:
        """Commit the `steps` up to the first that needs closer attention. None if that is the very first."""
        sway = None if self.sway and self.sway.is_idle(self.actions) else self.sway
        coupling, unit = coupling_of(self.compatibility, self.actions, sway)
        last_sway = self._last_sway.ravel() / sway_scales(self.frame) if sway else ()
        solution = solution_for(len(steps.days), np.concatenate([self._last_amounts, last_sway]))
        uncracked = not self.sections.zeta.any()

        def take(arrays: SectionArrays) -> int:
            return march(arrays, steps, coupling, uncracked, REACH, solution, output)

        count = self.sections.march(take, steps, output, self._is_mirrored and self.is_determinate)
        self.response.catch_up()
        if not count:
            return None
        output, amounts = output.between(0, count), solution.amounts[1 : count + 2]
        actions = self._take_unknowns(amounts, unit, sway) if amounts.size else self.actions
        strains = self.response.strains_in(output.stations)
        self.strains = strains[-1].copy()
        return Taken(strains, actions, solution.residuals[:count], self._follow_secondary(steps, output, False))

    def _take_unknowns(self, amounts: Array, unit: Actions, sway: Sway | None) -> Actions:
        """From their `amounts` (1 + T, n) before and after each step of a march. Return the actions of those steps."""
        size, forces = self.compatibility.size, combined(amounts[1:], unit.forces)
        forces += self.actions.forces
        actions = Actions(forces, self.actions.reactions + amounts[1:] @ unit.reactions)
        self.actions = self.trial = Actions(actions.forces[-1], actions.reactions[-1])
        self._last_amounts, self._is_mirrored = (amounts[-1] - amounts[-2])[:size], False
        self.tendons.catch_up()
        if sway:
            before, after = (amounts[-2:, size:] * sway_scales(self.frame)).reshape(2, *sway.bow.shape)
            sway.moments = sway.trial_moments = sway.moments + after
            self._last_sway = after - before
        return actions

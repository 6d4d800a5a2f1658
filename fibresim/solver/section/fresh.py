"""A fresh section under short-term load: many strain planes at once, through the loops that a history uses."""

from collections.abc import Mapping
from copy import copy
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...layout.cables import Cable
from ...layout.layout import Layout
from ...materials.arrays import Array
from . import kernels
from .coefficients import instant_concrete
from .curves import EXHAUSTION, NO_LIMIT, POINT
from .geometry import geometry_of
from .records import BETWEEN_CRACKS, CONCRETE, CRACKING_MODELS, Trial
from .sections import Sections

LAYERS = 96  # a compressed zone near failure is shallow, so this takes more than a history does
_FAR_STRAINS = np.append(0, np.geomspace(2e-4, 1.5, 14))  # over the depth, from none to far past any failure
_AROUND_PEAK = np.linspace(0, 1, 17)
_FORCES = slice(3, 6)  # among the fields of Planes


class Planes(NamedTuple):
    """Solved planes. The last five are shares of a limit, and 1 at the limit."""

    axial: Array
    curvature: Array
    lateral_curvature: Array
    axial_force: Array
    moment: Array
    lateral_moment: Array
    cracking: Array
    yielding: Array
    crushing: Array
    rupture: Array
    exhaustion: Array

    def share_of(self, limit: int) -> Array:
        return self[self._fields.index("cracking") + limit]


def _points(axial: ArrayLike, curvature: ArrayLike, axial_force: ArrayLike, moment: ArrayLike) -> Array:
    """A row for each point, with the columns of Planes, which are also the numbers of a POINT."""
    points = np.zeros((np.broadcast(axial, curvature, axial_force, moment).size, len(Planes._fields)))
    points[:, 0], points[:, 1], points[:, 3], points[:, 4] = axial, curvature, axial_force, moment
    return points


def turned(bending: Array, lateral: Array, angle: float) -> tuple[Array, Array]:
    """The components of a moment, a curvature or a place in the direction `angle`, in degrees, and square to it."""
    cos, sin = np.round([np.cos(np.radians(angle)), np.sin(np.radians(angle))], 15)
    return cos * bending + sin * lateral, cos * lateral - sin * bending


class FreshSection:
    """The section at `x` and `age`, with the parts and tendons that act by then, and no creep or shrinkage.

    A later part joins free of stress, under the prestress that came before it and no load. Parts that crack start at a
    crack. `tendon_stress` overrides the stress after the immediate losses: before release if pretensioned, and
    otherwise with the concrete shortened by it.
    """

    def __init__(
        self, layout: Layout, x: float, age: float, tendon_stress: Mapping[str, float], layers: int | None = None
    ) -> None:
        self.layout, self.x, self.age = layout, x, age
        self._place = np.array([x]), np.array([max(min(x, layout.axis.length - 1e-4), min(layout.axis.length, 1e-4))])
        self.geometry = geometry_of(layout, *self._place, layers or max(layout.model.analysis.layers, LAYERS))
        self.sections = Sections(layout, self.geometry, 0, cracks_run=False)
        self.acting = [p for p, part in enumerate(layout.parts) if part.active <= age]
        self.cracking = [layout.parts[p].behaviour.concrete.cracking.type for p in self.acting]
        self.concrete = np.zeros(len(layout.parts), CONCRETE)
        self.joining_strains = np.zeros((len(layout.parts), 3))  # the plane at which each part is free of stress
        self.depth = float(self.sections.depth[0])
        self._pulls: dict[int, Array] = {}  # the forces of each tendon that is not bonded
        cables = {b: cable for b, cable in enumerate(layout.cables, len(layout.bars)) if cable.tendon.at <= age}
        cuts = {b: cable.cut_at for b, cable in cables.items() if cable.cut_at <= age}
        stages = {layout.parts[p].active for p in self.acting} | {cable.tendon.at for cable in cables.values()}
        for stage in sorted(stages | {*cuts.values()}):
            for p in self.acting:
                if layout.parts[p].active == stage:
                    self._join(p)
            for b in (b for b, cut_at in cuts.items() if cut_at == stage):
                self.bonded_area[b] = 0
                self._pulls.pop(b, None)
            stressed = {b: cable for b, cable in cables.items() if cable.tendon.at == stage}
            if stressed or stage in cuts.values():
                self._prestress(stressed, tendon_stress)
        self.rigidity = float(self.concrete["modulus"][0] * layout.main.outline.inertia)
        self.crack({"two-state": "full", "smeared": "full"})

    def copy(self) -> "FreshSection":
        twin = copy(self)
        twin.sections, twin._pulls = self.sections.copy(), {b: pull.copy() for b, pull in self._pulls.items()}
        return twin

    @property
    def bonded_area(self) -> Array:
        return self.sections.bonded_area[0]

    @property
    def steel(self) -> Array:
        """(B,) STEEL"""
        return self.sections.arrays.steel[0, BETWEEN_CRACKS]

    @property
    def unbonded_forces(self) -> Array:
        return sum(self._pulls.values(), np.zeros(3))

    def turn(self, angle: float) -> None:
        """From now on, curvatures and moments are those in the direction `angle`, in degrees, and across it.

        A curve then holds the direction of its moment by keeping the lateral one at zero.
        """
        arrays = self.sections.arrays
        for y, z in ((arrays.y, arrays.z), (arrays.layers["y"], arrays.layers["z"])):
            y[:], z[:] = turned(y, z, angle)
        for pull in self._pulls.values():
            pull[1:] = turned(pull[1], pull[2], angle)
        arrays.stations["depth"], arrays.stations["width"] = np.ptp(arrays.y), np.ptp(arrays.z)
        self.depth = float(self.sections.depth[0])

    def crack(self, instead: Mapping[str, str]) -> None:
        """From now on, take each cracking model that `instead` names as the one that it gives."""
        parts, damage = self.sections.arrays.parts, self.sections.fibres.damage[0, BETWEEN_CRACKS]
        for p, own in zip(self.acting, self.cracking, strict=True):
            parts["cracking"][p] = CRACKING_MODELS[instead.get(own, own)]
            damage[parts["first"][p] : parts["end"][p]] = instead.get(own, own) == "full"

    def _join(self, p: int) -> None:
        part, fibres, (first, _, end) = self.layout.parts[p], self.sections.fibres, self.geometry.slices[p]
        own_age = np.array([self.age - part.cast])
        self.concrete[p] = instant_concrete(part, own_age, own_age)[0]
        self.sections.join(p)
        self.joining_strains[p] = self.sections.arrays.planes["strain"][0, BETWEEN_CRACKS]
        fibres.stress_free[:], fibres.stiffness[..., first:end] = fibres.joining_strain, self.concrete["modulus"][p]

    def _prestress(self, cables: dict[int, Cable], given: Mapping[str, float]) -> None:
        """Stress tendons, and leave the section at the plane that they give it, for whatever is bonded to it next."""
        sections, pulls = self.sections, self._pulls
        for b, cable in cables.items():
            law, (place,), steel = sections.steel_layer(b)
            steel["stress"] = stress = given.get(cable.name, cable.initial_stress(*self._place)[0])
            steel["plastic"] = max(stress - law["yield_stress"], 0) / law["hardening"]
            if cable.tendon.kind == "pretensioned":
                sections.bond([b])
            else:
                pulls[b] = stress * self.geometry.steel_area[0, b] * np.array([1, -place["y"], -place["z"]])
        sections.arrays.planes["strain"][0, BETWEEN_CRACKS] = np.ravel(self.solve(uncracked=True)[:3])
        grouted = [b for b, cable in cables.items() if b in pulls and cable.bonded_at <= self.age]
        sections.bond(grouted)
        for b in grouted:
            del pulls[b]

    def _follow(self, points: Array, held: tuple[bool, bool], uncracked: bool, limit: int = NO_LIMIT) -> Planes | None:
        if self._pulls:
            points[:, _FORCES] -= self.unbonded_forces
        trial = Trial((*held, self.sections.free[2]), True, not uncracked)
        found = kernels.curve(self.sections.arrays, self.concrete, 0, 0, np.frombuffer(points, POINT), trial, limit)
        if self._pulls:
            points[:, _FORCES] += self.unbonded_forces
        if limit == NO_LIMIT:
            return Planes(*points.T)
        return Planes(*points[found, :, None]) if found >= 0 else None

    def solve(
        self,
        *,
        axial_force: ArrayLike = 0.0,
        moment: ArrayLike = 0.0,
        axial: ArrayLike | None = None,
        curvature: ArrayLike | None = None,
        uncracked: bool = False,
    ) -> Planes:
        """Planes under forces, or at the strains that are given instead."""
        points = _points(0.0 if axial is None else axial, 0.0 if curvature is None else curvature, axial_force, moment)
        planes = self._follow(points, (axial is not None, curvature is not None), uncracked)
        assert planes
        return planes

    def far_curvatures(self, sign: int) -> Array:
        return sign / self.depth * _FAR_STRAINS

    def first(
        self, limit: int, axial_force: float, curvatures: Array, *, axial: float = 0.0, uncracked: bool = False
    ) -> Planes | None:
        """The plane at which the share `limit` first reaches 1 along `curvatures`, starting near the strain `axial`."""
        return self._follow(_points(axial, curvatures, axial_force, 0.0), (False, True), uncracked, limit)

    def first_among(self, limit: int, axial_force: float, planes: Planes) -> Planes | None:
        """The same along a curve that is solved already."""
        reached = planes.share_of(limit) >= 1
        if not reached.any():
            return None
        after = int(reached.argmax())
        before = max(after - 1, 0)
        return self.first(limit, axial_force, planes.curvature[before : after + 1], axial=planes.axial[before])

    def ultimate(self, axial_force: float, sign: int) -> Planes:
        planes = self.first(EXHAUSTION, axial_force, self.far_curvatures(sign))
        assert planes, "every section is torn at the last of the curvatures"
        return planes

    def peak(self, axial_force: float, planes: Planes, sign: int) -> Planes:
        """The plane of the highest moment, looked for closely about the best of `planes`."""
        best = int((sign * planes.moment).argmax())
        last = len(planes.moment) - 1
        # Where the concrete crushes soon after the peak, that lies within the last interval.
        if best > 0:
            before, after = planes.curvature[best - 1], planes.curvature[min(best + 1, last)]
            curvatures = before * _AROUND_PEAK[::-1] + after * _AROUND_PEAK
            closer = self._follow(_points(planes.axial[best - 1], curvatures, axial_force, 0.0), (False, True), False)
            if closer and (sign * closer.moment).max() > sign * planes.moment[best]:
                planes, best = closer, int((sign * closer.moment).argmax())
        return Planes(*[column[best : best + 1] for column in planes])

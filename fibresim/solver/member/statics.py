"""Force-based statics: section forces from loads and reactions exactly, and displacements from strains.

Forces are (N, M, V) and strains (axial, curvature, shear), as arrays (..., C, S) with C = 3. With two axes the lateral
plane's M and V follow, and C = 5; P counts the planes. A member is summed from its left end, so it is in equilibrium
when nothing is left past its right end. Compatibility counts from the start of a stage, so a hinge closes and a prop
goes in at whatever displacement it finds.
"""

from dataclasses import dataclass

import numpy as np

from ...layout.history_checks import lengthwise_supports
from ...layout.layout import Layout
from ...materials.arrays import Array
from ...tables.events import Event
from ..section.geometry import Geometry
from .integrals import displace
from .mesh import Mesh

AXIAL, BENDING, SHEAR, LATERAL, LATERAL_SHEAR = range(5)
MOMENTS, SHEARS = slice(BENDING, None, 2), slice(SHEAR, None, 2)  # one row for each plane
ROTATIONS, DEFLECTIONS = MOMENTS, SHEARS  # the same among displacements


def section_rows(components: int) -> slice | list[int]:
    """The rows of a member's forces or strains that its sections know."""
    return slice(2) if components == 3 else [AXIAL, BENDING, LATERAL]


def combined(amounts: Array, forces: Array) -> Array:
    """(..., C, S): the sum of `amounts` (..., n) of each of the `forces` (n, C, S)."""
    components, stations = forces.shape[1:]
    return (amounts @ forces.reshape(-1, components * stations)).reshape(*amounts.shape[:-1], components, stations)


class Frame:
    """What no stage changes: every restraint that the member ever has, and the forces of a unit of each.

    Arrays of forces in here have one more station, past the right end. A restraint is a pull to the left (AXIAL), a
    clockwise couple (BENDING) or an upward force (SHEAR), or their like in the lateral plane, where right is up. On a
    single section it holds one of the strains. Props hold only vertically, and are the last restraints.
    """

    def __init__(self, layout: Layout, mesh: Mesh, geometry: Geometry) -> None:
        self.mesh, self.axis = mesh, layout.axis
        self.x, self.inside = np.concatenate([mesh.x, mesh.x[-1:]]), np.concatenate([mesh.inside, [np.inf]])
        self.planes = 2 if layout.biaxial else 1
        self.components = 1 + 2 * self.planes
        self.section_rows = section_rows(self.components)
        centroids = np.array([geometry.centroid, geometry.centroid_z] if layout.biaxial else [geometry.centroid])
        self.centroids = np.concatenate([centroids, centroids[:, -1:]], axis=1)  # (P, S + 1): y, and z
        self.props = sorted({mesh.snap(e.x or 0.0) for e in layout.model.events if e.type == "prop"})
        self.restraints = self._restraints()
        self.units = np.array([self.unit(kind, x) for kind, x, _ in self.restraints])
        self.compliance = np.array([1 / stiffness for _, _, stiffness in self.restraints])
        main = slice(geometry.slices[0, 1])
        area, y = geometry.area[:, main], geometry.levers[:, main]
        inertia = (area * y**2).sum(axis=1)
        properties = [geometry.gross[0], inertia, np.inf * inertia]
        self.coupling = None  # the product of inertia over the inertia
        if layout.biaxial:
            z = geometry.lateral_levers[:, main]
            self.coupling = (area * y * z).sum(axis=1) / inertia
            properties += [(area * z**2).sum(axis=1) - self.coupling**2 * inertia, np.inf * inertia]
        # Elastic energy is the measure of everything: it makes moments and forces comparable.
        self.rigidity = layout.main.behaviour.law.modulus * np.array(properties)

    @property
    def is_redundant(self) -> bool:
        """Whether it ever has more restraints than equilibrium needs."""
        return self.axis.is_member and len(self.restraints) > self.components

    def uncoupled(self, forces: Array) -> Array:
        """Forces whose squares over `rigidity` add up to the elastic energy, though the axes are not principal."""
        if self.coupling is None:
            return forces
        forces = forces.copy()
        forces[..., LATERAL, :] -= self.coupling * forces[..., BENDING, :]
        return forces

    def elastic_strains(self, forces: Array) -> Array:
        """Of the main concrete's gross section."""
        strains = self.uncoupled(forces) / self.rigidity
        if self.coupling is not None:
            strains[..., BENDING, :] -= self.coupling * strains[..., LATERAL, :]
        return strains

    def _restraints(self) -> list[tuple[int, float, float]]:
        if not self.axis.is_member:
            return [(kind, -1.0, np.inf) for kind in (AXIAL, BENDING, LATERAL)[: 1 + self.planes]]
        found = [
            (kind, float(x), stiffness)
            for x, hold in zip(self.axis.supports, self.axis.holds, strict=True)
            for kind, stiffness in ((AXIAL, hold.axial), (BENDING, hold.rotational), (SHEAR, hold.vertical))
            if stiffness
        ]
        if self.planes == 2:
            found += [
                (kind, float(x), stiffness)
                for x, hold in zip(self.axis.supports, self.axis.lateral_holds, strict=True)
                for kind, stiffness in ((LATERAL, hold.rotational), (LATERAL_SHEAR, hold.vertical))
                if stiffness
            ]
        if not any(hold.axial for hold in self.axis.holds):
            found.append((AXIAL, 0.0, np.inf))  # It carries nothing, and only says where displacements count from.
        return found + [(SHEAR, x, np.inf) for x in self.props]

    def index(self, kind: int, x: float) -> int:
        return [restraint[:2] for restraint in self.restraints].index((kind, x))

    def unit(self, kind: int, x: float, y: float | None = None, z: float | None = None) -> Array:
        """The forces of a unit action at `x`. An axial one acts at `y` and `z`, by default the centroid's."""
        forces, beyond = self.no_loads(), self.inside > x
        forces[kind] = beyond
        if kind == AXIAL:
            for moment, centroid, given in zip(forces[MOMENTS], self.centroids, (y, z), strict=False):
                moment[:] = beyond * (centroid - (np.interp(x, self.x, centroid) if given is None else given))
        elif kind in (SHEAR, LATERAL_SHEAR):
            forces[kind - 1] = beyond * (self.x - x)
        return forces

    def no_loads(self) -> Array:
        return np.zeros((self.components, len(self.x)))

    def distributed(self, load: Array, shear: int = SHEAR) -> Array:
        forces, (once, twice) = self.no_loads(), self.mesh.integrals(load)
        forces[shear - 1, :-1], forces[shear, :-1] = -twice, -once
        forces[:, -1] = forces[:, -2]
        return forces

    def _stretch(self, event: Event) -> tuple[float, float]:
        return self.mesh.snap(event.from_ or 0.0), self.mesh.snap(self.axis.length if event.to is None else event.to)

    def covered_by(self, event: Event) -> Array:
        """Which stations lie between its `from` and `to`."""
        start, end = self._stretch(event)
        return (self.mesh.inside >= start) & (self.mesh.inside <= end)

    def forces_of(self, event: Event) -> Array:
        """The forces of a load; none for other events."""
        value, snap, length = event.value or 0.0, self.mesh.snap, self.axis.length
        bending, shear = (LATERAL, LATERAL_SHEAR) if event.is_lateral else (BENDING, SHEAR)
        line = event.y, event.z
        if event.type == "axial-load":
            if not self.axis.is_member:
                return value * self.unit(AXIAL, -1.0, *line)
            if event.x is not None:  # A positive one pulls away from the support.
                away = 1 if event.x < lengthwise_supports(self.axis)[0] else -1
                return away * value * self.unit(AXIAL, snap(event.x), *line)
            return value * (self.unit(AXIAL, 0.0, *line) - self.unit(AXIAL, length, *line))
        if event.type == "moment":
            x = -1.0 if event.x is None else snap(event.x)
            return value * (-1 if x == length else 1) * self.unit(bending, x)
        if event.type == "point-load":
            return -value * self.unit(shear, snap(event.x or 0.0))
        if event.type in ("uniform-load", "linear-load"):
            values = value, value if event.end_value is None else event.end_value
            return self.distributed(
                np.interp(self.mesh.x, self._stretch(event), values) * self.covered_by(event), shear
            )
        return self.no_loads()


@dataclass(frozen=True)
class Actions:
    """Section forces (..., C, S) with the reactions (..., R) that belong to them."""

    forces: Array
    reactions: Array

    def shifted(self, old: "Actions", new: "Actions", share: float) -> "Actions":
        """These, with `share` of the change from `old` to `new`."""
        if share == 1 and self is old:
            return new
        return Actions(
            self.forces + share * (new.forces - old.forces), self.reactions + share * (new.reactions - old.reactions)
        )


class Structure:
    """One stage: the restraints that act and the hinges that are open, which turn in every plane.

    `redundants` are the self-equilibrated actions, scaled so that their elastic flexibility is the unit matrix.
    """

    def __init__(self, frame: Frame, acting: Array, hinges: list[float]) -> None:
        self.frame, self.acting, self.hinges = frame, acting, hinges
        self.hinge_stations = frame.x.searchsorted(hinges)
        self._units = frame.units[:, :, :-1].copy()
        conditions = self._conditions(frame.units[acting])
        # Moments are divided by the length, and couples multiplied, for the sake of the singular values.
        length = frame.axis.length or 1.0
        rows = np.array([1] + [1 / length, 1] * frame.planes + [1 / length] * len(hinges) * frame.planes)
        rows = rows[: conditions.shape[1]]
        columns = np.array([length if kind in (BENDING, LATERAL) else 1 for kind, _, _ in frame.restraints])[acting]
        left, values, right = np.linalg.svd(conditions * rows * columns[:, None])
        self.inverse = np.zeros((len(rows), len(acting)))
        self.inverse[:, acting] = rows[:, None] * ((right.T / values) @ left[:, : len(rows)].T) * columns
        free = np.zeros((len(columns) - len(rows), len(acting)))
        free[:, acting] = left[:, len(rows) :].T * columns
        if len(free):
            energy = frame.uncoupled(self._forces(free)) * np.sqrt(frame.mesh.weights / frame.rigidity)
            scaled = np.hstack([energy.reshape(len(free), -1), free * np.sqrt(frame.compliance)])
            free = np.linalg.solve(np.transpose(np.linalg.qr(scaled.T, mode="r")), free)
        self.redundants = Actions(self._forces(free), free)
        # The work (C S, ...) of each redundant, and of a unit of each restraint, on a unit of each strain.
        self._work_of_redundants, self._work_of_restraints = (
            (forces * frame.mesh.weights).reshape(len(forces), frame.rigidity.size).T
            for forces in (self.redundants.forces, self._units)
        )

    def _forces(self, reactions: Array) -> Array:
        return combined(reactions, self._units)

    def _conditions(self, forces: Array) -> Array:
        """What must vanish: the forces past the right end, and the moments at open hinges."""
        if not self.frame.axis.is_member:
            return np.zeros((*forces.shape[:-2], 0))
        at_hinges = [forces[..., MOMENTS, station] for station in self.hinge_stations]
        return np.concatenate([forces[..., -1], *at_hinges], axis=-1)

    def carrying(self, loads: Array) -> Actions:
        """Some actions in equilibrium with `loads` (..., C, S + 1)."""
        reactions = -self._conditions(loads) @ self.inverse
        return Actions(loads[..., :-1] + self._forces(reactions), reactions)

    def work(self, strains: Array, gaps: Array) -> Array:
        """The work of each redundant on `strains` and on `gaps` at the restraints: zero when they fit together."""
        flat = strains.reshape(*strains.shape[:-2], self.frame.rigidity.size)
        return flat @ self._work_of_redundants + gaps @ self.redundants.reactions.T

    def nearest(self, loads: Array, old: Actions) -> Actions:
        """The actions in equilibrium with `loads` that are nearest to `old`: those after an elastic change."""
        new = self.carrying(loads)
        if not len(self.redundants.forces):
            return new
        strains = self.frame.elastic_strains(old.forces - new.forces)
        gaps = (old.reactions - new.reactions) * self.frame.compliance
        return self.plus(new, self.work(strains, gaps))

    def plus(self, actions: Actions, amounts: Array) -> Actions:
        forces = combined(amounts, self.redundants.forces)
        return Actions(actions.forces + forces, actions.reactions + amounts @ self.redundants.reactions)

    def displacements(self, strains: Array, gaps: Array) -> Array:
        """Axial displacement, then rotation and deflection in each plane (..., C, S).

        `gaps` (..., R) are by how much each restraint gives way against its own force.
        """
        frame, mesh = self.frame, self.frame.mesh
        cases = np.array(strains, order="C").reshape(-1, *frame.rigidity.shape)
        misfit = cases.reshape(len(cases), -1) @ self._work_of_restraints + gaps.reshape(-1, len(self._units))
        # By virtual work the misfit is made up by the right end's displacements and by the open hinges.
        ends, moved = misfit @ self.inverse.T, np.empty(cases.shape)
        displace(
            mesh.x, mesh.first, frame.centroids, self.hinge_stations, cases, ends, moved, np.empty((2, len(mesh.x)))
        )
        return moved.reshape(strains.shape)

"""Second-order moments: the axial force acting on the deflected and initially bowed member."""

import numpy as np

from ...layout.layout import Layout
from ...materials.arrays import Array
from .compatibility import Compatibility
from .mesh import Mesh
from .statics import AXIAL, DEFLECTIONS, MOMENTS, Actions, Structure

MOST_SHAPES = 1500  # the iteration is dense in them
_SHAPES_IN_A_SPAN = 48
LARGEST_SWAY = 0.1  # of the span; beyond it the theory of small rotations fails, and so has the member
_LARGEST_GROWTH = 0.03  # of the moments, by sway within one step of time
_AT_STEPS_PER_DECADE = 8  # Under a tolerance that share follows the steps, or two runs would take the same ones.
_TOLERANCE = 1e-8
_MOST_ITERATIONS = 30


def _nodes(mesh: Mesh, supports: Array) -> Array:
    """All stations of a usual mesh. Of a finer one, some that are evenly spread over each span."""
    if len(mesh.x) <= 2 * _SHAPES_IN_A_SPAN * (len(supports) - 1):
        return np.arange(len(mesh.x))
    marks = np.arange(len(supports))
    places = np.interp(np.linspace(0, marks[-1], _SHAPES_IN_A_SPAN * marks[-1] + 1), marks, supports)
    return np.unique(np.minimum(np.searchsorted(mesh.x, places - 1e-6), len(mesh.x) - 1))


def shape_count(layout: Layout, mesh: Mesh) -> int:
    return len(_nodes(mesh, layout.axis.supports)) * (1 + layout.biaxial)


class Sway:
    """`moments` are those of the axial force about the displaced axis, summed from the left end.

    They, the `bow` and the `deflection` are (P, S), with a row for each plane. They are found at every station. But
    they are smooth, so Newton's tangent needs only a few `shapes`, each 1 at one of the `nodes` and 0 at the others.
    That keeps the work in proportion to the stations.
    """

    def __init__(self, layout: Layout, mesh: Mesh, bow: Array) -> None:
        self.bow, self.growth = bow, _LARGEST_GROWTH
        if chosen := layout.chosen_resolution:
            self.growth *= _AT_STEPS_PER_DECADE / (chosen.steps_per_decade * chosen.step_parts)
        self.limit = (
            LARGEST_SWAY * np.diff(layout.axis.supports)[np.searchsorted(layout.axis.supports, mesh.inside) - 1]
        )
        self.moments = self.trial_moments = np.zeros(bow.shape)
        self.deflection, self.unstable = self.bow, False
        nodes, count = _nodes(mesh, layout.axis.supports), len(mesh.x)
        hats = np.eye(len(nodes))
        if len(nodes) < count:
            hats = np.array([np.interp(mesh.x, mesh.x[nodes], hat) for hat in hats])
        self.shapes = np.kron(np.eye(len(bow)), hats)  # (n, P S)
        self.nodes = (nodes + count * np.arange(len(bow))[:, None]).ravel()  # (n,) among the P S moments
        self._carried: tuple[Structure, Actions] | None = None

    @staticmethod
    def loads(moments: Array) -> Array:
        *others, planes, count = moments.shape
        forces = np.zeros((*others, 1 + 2 * planes, count + 1))
        forces[..., MOMENTS, :-1], forces[..., MOMENTS, -1] = moments, moments[..., -1]
        return forces

    def units(self, structure: Structure, moments: Array) -> Actions:
        """The actions that go with each row (P S) of `moments`."""
        return structure.carrying(self.loads(moments.reshape(-1, *self.bow.shape)))

    def _shape_actions(self, structure: Structure, spare: int = 0) -> Actions:
        """Those of each shape, followed by `spare` rows of none."""
        if self._carried is None or self._carried[0] is not structure:
            self._carried = structure, self.units(structure, np.pad(self.shapes, ((0, spare), (0, 0))))
        return self._carried[1]

    def _advanced(self, structure: Structure, actions: Actions, change: Array) -> Actions:
        """Add the `change` (P S) to the trial moments, and return the `actions` with it."""
        self.trial_moments, added = self.trial_moments + change.reshape(self.bow.shape), self.units(structure, change)
        return Actions(actions.forces + added.forces[0], actions.reactions + added.reactions[0])

    def _moment_rates(self, axial: Array, deflections: Array, forces: Array) -> Array:
        """(n, P S): of the second-order moments, for n changes of the deflections and forces."""
        rates = self.moments_of(axial, deflections) + self.moments_of(forces[:, AXIAL, None], self.deflection)
        return rates.reshape(len(rates), -1)

    @staticmethod
    def moments_of(axial: Array, deflection: Array) -> Array:
        return -np.cumsum(axial * np.diff(deflection, prepend=deflection[..., :1]), axis=-1)

    def _feedback(self, compatibility: Compatibility, unit: Actions, axial: Array) -> Array:
        """The second-order moments (columns) that come of each shape (rows), with all else in balance."""
        structure, response, compliance = (
            compatibility.stage.structure,
            compatibility.response,
            compatibility.frame.compliance,
        )
        forces, total = unit.forces, unit
        if compatibility.size:
            amounts = -np.linalg.solve(
                compatibility.jacobian(), compatibility.work(response.strained(forces), unit.reactions * compliance).T
            ).T
            forces, total = (
                forces + np.tensordot(amounts, compatibility.columns, axes=1),
                structure.plus(unit, amounts[:, : compatibility.count]),
            )
        deflections = structure.displacements(response.strained(forces), total.reactions * compliance)[:, DEFLECTIONS]
        return self._moment_rates(axial, deflections, total.forces)

    def settle(
        self, compatibility: Compatibility, actions: Actions, share: float, guess: Array | None
    ) -> Actions | None:
        """As Compatibility.settle, in the displaced shape. An unstable balance is none."""
        structure, self.trial_moments, self.unstable = compatibility.stage.structure, self.moments, False
        eye = np.eye(len(self.nodes))
        for _ in range(_MOST_ITERATIONS):
            settled = compatibility.settle(actions, share, guess)
            if settled is None or compatibility.response.failed:
                return None
            moved = compatibility.stage.displaced(compatibility.response.strains, settled.reactions, share)
            self.deflection = self.bow + moved[DEFLECTIONS]
            axial = settled.forces[AXIAL]
            if self.is_idle(settled):
                return settled
            feedback = self._feedback(compatibility, self._shape_actions(structure), axial)
            at_nodes, left = (
                feedback[:, self.nodes],
                (self.moments_of(axial, self.deflection) - self.trial_moments).ravel(),
            )
            size = np.abs(settled.forces[MOMENTS]).max() + np.abs(axial).max() * (np.abs(self.deflection).max() + 1e-4)
            if np.abs(left).max() <= _TOLERANCE * size:
                bound = np.abs(at_nodes).sum(axis=0).max()
                self.unstable = bound >= 1 and np.linalg.eigvals(at_nodes).real.max() >= 1
                self.unstable |= bool(axial.min() < 0 and np.any(np.abs(self.deflection) > self.limit))
                return None if self.unstable else settled
            amounts = np.linalg.solve(eye - at_nodes.T, left[self.nodes])
            actions, guess = self._advanced(structure, actions, left + amounts @ feedback), None
        self.unstable = True
        return None

    def is_idle(self, actions: Actions) -> bool:
        """Whether there is nothing of second order, as while a column dries before it is loaded."""
        return not (actions.forces[AXIAL].any() or self.moments.any() or self.trial_moments.any())

    def modest_moment(self, axial: Array) -> float:
        """A second-order moment below which the sway is well short of its limit."""
        return float(np.abs(axial).max() * self.limit.min() / 4) if axial.min() < 0 else np.inf

    def largest_growth(self, actions: Actions) -> float:
        """Of the second-order moments within one step of time."""
        return self.growth * float(np.abs(actions.forces[MOMENTS]).max() + 0.1 * np.abs(actions.forces[AXIAL]).max())

    def too_fast(self, actions: Actions) -> bool:
        return bool(np.abs(self.trial_moments - self.moments).max() > self.largest_growth(actions))

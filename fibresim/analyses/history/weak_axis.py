"""Whether a slender member, analysed about one axis, would sooner buckle about the other."""

from collections.abc import Iterator

import numpy as np

from ...layout.layout import Layout
from ...materials.arrays import Array
from ...solver.member.statics import AXIAL, BENDING, SHEAR, Actions
from ...solver.time.history import History
from .overview import leaves_formwork_at

# Of the buckling load of the gross section. Cracking may well leave only this share of its stiffness.
NOTABLE_SHARE = 0.25
_ITERATIONS = 8  # of Vianello's method


def _gross_inertias(layout: Layout) -> Array:
    """Of all parts together about their centroid: for vertical, and for lateral bending."""
    area, first, second = 0.0, np.zeros(2), np.zeros(2)
    for part in layout.parts:
        for index, ring in enumerate(part.outline.rings):
            start, end = ring, np.roll(ring, -1, axis=0)
            cross = start[:, 0] * end[:, 1] - end[:, 0] * start[:, 1]
            cross *= np.sign(cross.sum()) * (-1 if index else 1)
            area += cross.sum() / 2
            first += cross @ (start + end) / 6
            second += cross @ (start**2 + start * end + end**2) / 12
    return (second - first**2 / area)[::-1]


def _share_of_buckling(history: History, axial: Array, rigidity: float) -> float:
    """The `axial` forces over those that buckle the member on its last supports, were its `rigidity` this."""
    structure, frame = history.state.stage.structure, history.state.frame
    at_rest = Actions(np.zeros(history.state.strains.shape), np.zeros(len(frame.restraints)))
    along = frame.mesh.x / frame.axis.length
    shape, share = along**2 * (1.3 - along), 0.0  # Lopsided, so that it holds some of every mode.
    for _ in range(_ITERATIONS):
        loads, moments = frame.no_loads(), -np.cumsum(axial * np.diff(shape, prepend=shape[0]))
        loads[BENDING] = np.append(moments, moments[-1])
        actions = structure.nearest(loads, at_rest)
        strains = at_rest.forces.copy()
        strains[BENDING] = actions.forces[BENDING] / rigidity
        moved = structure.displacements(strains, actions.reactions * frame.compliance)[SHEAR]
        share, shape = np.abs(moved).max() / np.abs(shape).max(), moved
    return float(share)


def weak_axis_warnings(history: History) -> Iterator[str]:
    layout, axial = history.state.layout, np.minimum(history.arrays["forces"][:, AXIAL], 0)
    if history.state.sway is None or layout.biaxial or axial.min() > -1:
        return
    vertical, lateral = _gross_inertias(layout)
    if lateral > 0.99 * vertical:
        return
    state = len(axial) - 1 - int(np.argmax(axial.min(axis=1)[::-1] <= 0.99 * axial.min()))
    age = history.arrays["time"][state]
    modulus = 1 / float(layout.main.behaviour.compliance(age, min(leaves_formwork_at(layout.model), age)))
    if (share := _share_of_buckling(history, axial[state], modulus * lateral)) > NOTABLE_SHARE:
        yield (
            f"The section is weaker sideways, where the axial force is about {100 * share:.0f} % of the buckling load "
            "of the gross section with creep. One axis holds only if the member is braced sideways. If it is not, "
            "give member.lateral_bow."
        )

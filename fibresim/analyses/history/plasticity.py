"""What yield has done to a member: the rotation of its hinges, redistribution, and wide cracks."""

from collections.abc import Iterator

import numpy as np

from ...materials.arrays import Array
from ...solver.member.statics import BENDING, LATERAL
from ...solver.time.history import History

_LEAST_MOMENT = 0.01  # of the largest; a smaller one has no meaningful redistribution


def plastic_rotation(history: History, *, lateral: bool = False) -> Array:
    """(T, S): at each yielded station, the rotation of the whole zone that has yielded the same way."""
    stations, (row, column) = history.arrays["stations"], (LATERAL, 2) if lateral else (BENDING, 1)
    own, rotation = stations["hinge_strain"][..., column], np.zeros(stations.shape)
    for t in np.flatnonzero(own.any(axis=1)):
        spread = history.arrays["strains"][t, row] - stations["strain"][t, :, column]
        turned = (own[t] * stations["hinge_share"][t] + spread) * history.state.mesh.weights
        zone = np.cumsum(np.diff(np.sign(own[t]), prepend=0) != 0)
        rotation[t] = np.bincount(zone, turned)[zone] * (own[t] != 0)
    return rotation


def elastic_moment(history: History) -> Array:
    arrays = history.arrays
    return arrays["elastic_moment"] + (arrays["secondary_moment"][:, 0] if "secondary_moment" in arrays else 0.0)


def redistribution(history: History) -> Array:
    """(T, supports): 1 - delta of EN 1992-1-1 5.5, on the side of the support with the larger elastic moment."""
    x, supports = history.state.mesh.x, history.state.layout.axis.supports
    elastic, actual = elastic_moment(history), history.arrays["forces"][:, BENDING]
    left, right = np.searchsorted(x, supports), np.searchsorted(x, supports, side="right") - 1
    sides = np.where(np.abs(elastic[:, left]) > np.abs(elastic[:, right]), left, right)
    wanted, found = np.take_along_axis(elastic, sides, 1), np.take_along_axis(actual, sides, 1)
    notable = np.abs(wanted) > _LEAST_MOMENT * np.abs(elastic).max(axis=1, keepdims=True) + 1
    return np.divide(wanted - found, wanted, out=np.zeros(wanted.shape), where=notable)


def wide_crack_warnings(history: History) -> Iterator[str]:
    state, hinges = history.state, history.state.response.hinges
    wide = np.flatnonzero(state.sections.has_wide_crack)
    if not len(wide):
        return
    axial, bending, lateral = np.moveaxis(history.arrays["stations"]["hinge_strain"][:, wide], -1, 0)
    opening = axial + (np.abs(bending) * state.sections.depth[wide] + np.abs(lateral) * state.sections.width[wide]) / 2
    what, doubt = "One wide crack opens", ""
    if hinges:
        widths = opening.max(axis=0) * hinges.length[wide]
        place, width = f"x = {state.mesh.x[wide[np.argmax(widths)]]:.0f} mm", f"about {widths.max():.2g} mm"
        count = len(np.unique(state.mesh.x[wide]))
        what = f"{count} wide cracks open, the widest" if count > 1 else what
        what += f" at {place}, to {width}"
        doubt = " The place of such a crack is not unique, and the deflections depend on it."
    if state.geometry.steel_area[wide].any():
        why = "The steel is below the minimum of EN 1992-1-1 7.3.2: it cannot carry the force that cracks the section."
        left = "the force there drops to what the steel holds"
    else:
        why, left = "The concrete cracks where it has no reinforcement.", "no tension crosses it"
    yield f"{why} {what}, and {left}.{doubt} crack_width does not cover such a crack."

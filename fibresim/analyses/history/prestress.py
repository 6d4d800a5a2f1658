"""The tendons' forces and losses in a solved history."""

from typing import Any

import numpy as np

from ...layout.history_checks import SAME_AGE
from ...layout.layout import Layout
from ...materials.arrays import Array
from ...solver.time.history import History
from ...tables.tendon import jacking_stress

CAUSES = ("friction", "draw-in", "thermal", "transmission", "elastic", "creep-and-shrinkage", "relaxation")
_SECONDARY = ("secondary_moment", "lateral_secondary_moment")
TENDON_VARIABLES = {
    *("jacking_force", "jack_elongation", "tendon_y", "tendon_force", "prestress_loss"),
    *("primary_moment", "lateral_primary_moment", *_SECONDARY),
}
Values = dict[str, tuple[tuple[str, ...], Any]]


def causes_of(layout: Layout) -> tuple[str, ...]:
    return CAUSES + ("cutting",) * any(cable.tendon.until is not None for cable in layout.cables)


def _with_cutting(losses: Array, force: Array, time: Array, cuts: list[float]) -> Array:
    """Once a tendon is cut its losses stay as they were, and the force that it had is lost by cutting."""
    losses = np.concatenate([losses, np.zeros((*force.shape, 1))], axis=-1)
    for column, cut_at in enumerate(cuts):
        after = np.flatnonzero(time > cut_at - SAME_AGE)
        if len(after) and after[0]:
            losses[after, :, column] = losses[after[0] - 1, :, column]
            losses[after, :, column, -1] = force[after[0] - 1, :, column]
    return losses


def _losses(history: History, places: Array, stress: Array, jack: Array, area: Array) -> Array:
    """(T, places, tendons, CAUSES), as forces. `stress` is that of the tendons, and `jack` the one before losses."""
    arrays, layout, tendons = history.arrays, history.state.layout, history.state.tendons
    own = slice(len(layout.bars), len(layout.steel_names))
    share = history.state.geometry.steel_share[places, own]
    lasting = np.zeros((*share.shape, len(CAUSES)))  # the losses that do not change with time
    for column, b in enumerate(tendons.cables):
        for index, cause in enumerate(CAUSES[:3]):
            lasting[:, column, index] = tendons.early_losses[b][cause][places] * share[:, column]
    rest = jack * share - lasting.sum(axis=-1) - stress
    is_pretensioned = [cable.tendon.kind == "pretensioned" for cable in layout.cables]
    lasting[..., CAUSES.index("transmission")] = jack * (1 - share) * is_pretensioned
    losses = np.empty((*stress.shape, len(CAUSES)))
    losses[:] = lasting * area[:, None]
    for cause, stresses in ("elastic", arrays["elastic_loss"]), ("relaxation", arrays["steel"]["relaxed"][:, :, own]):
        lost = stresses[:, places] * share
        rest -= lost
        np.multiply(lost, area, out=losses[..., CAUSES.index(cause)])
    np.multiply(rest, area, out=losses[..., CAUSES.index("creep-and-shrinkage")])
    is_stressed = arrays["time"][:, None] > np.array([cable.tendon.at for cable in layout.cables]) - SAME_AGE
    states, columns = np.nonzero(~(is_stressed & stress.any(axis=1)))
    losses[states, :, columns] = 0
    return losses


def tendon_values(history: History, places: Array) -> Values:
    """The TENDON_VARIABLES at the stations `places`."""
    arrays, layout, geometry = history.arrays, history.state.layout, history.state.geometry
    cables, own = layout.cables, slice(len(layout.bars), len(layout.steel_names))
    area, jack = np.array([cable.tendon.area for cable in cables]), np.array([jacking_stress(c.tendon) for c in cables])
    stress = arrays["steel"]["stress"][:, :, own].take(places, axis=1) * geometry.steel_share[places, own]
    force, losses, along = stress * area, _losses(history, places, stress, jack, area), ("time", "x", "tendon")
    if "cutting" in causes_of(layout):
        losses = _with_cutting(losses, force, arrays["time"], [cable.cut_at for cable in cables])

    def moment(levers: Array) -> Array:
        return np.einsum("txc,xc->tx", force, levers[places, own])

    values: Values = {
        "jacking_force": (("tendon",), jack * area),
        "tendon_y": (("x", "tendon"), geometry.steel_y[places, own]),
        "tendon_force": (along, force),
        "prestress_loss": ((*along, "cause"), losses),
        "primary_moment": (along[:2], moment(geometry.steel_levers)),
    }
    elongations = np.array([cable.jack_elongation for cable in cables], dtype=float)
    if np.isfinite(elongations).any():
        values["jack_elongation"] = ("tendon",), elongations
    if layout.biaxial:
        values["lateral_primary_moment"] = along[:2], moment(geometry.steel_lateral_levers)
    if layout.axis.is_member:
        for name, plane in zip(_SECONDARY, arrays["secondary_moment"].swapaxes(0, 1), strict=False):
            values[name] = along[:2], plane.take(places, axis=1)
    return values

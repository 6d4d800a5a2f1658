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
        # The state just before the cut has the same age, but still has its force.
        after = np.flatnonzero((time > cut_at - SAME_AGE) & ~force[:, :, column].any(axis=1))
        if len(after) and after[0]:
            losses[after, :, column] = losses[after[0] - 1, :, column]
            losses[after, :, column, -1] = force[after[0] - 1, :, column]
    return losses


def _by_tendon(values: Array, places: Array) -> Array:
    """(T, S, tendons) as (tendons, T, places), in which order numpy is several times as fast."""
    return values.transpose(2, 0, 1).take(places, axis=2)


def _losses(history: History, places: Array, force: Array, jack: Array, area: Array) -> Array:
    """(T, places, tendons, CAUSES), as forces. `force` is (tendons, T, places), and `jack` the stress before losses."""
    arrays, tendons = history.arrays, history.state.tendons
    shares = history.state.geometry.steel_share[places, tendons.layers].T
    elastic = _by_tendon(arrays["elastic_loss"], places)
    relaxed = _by_tendon(arrays["steel"]["relaxed"][:, :, tendons.layers], places)
    losses = np.empty((len(force), len(CAUSES), *force.shape[1:]))
    for column, (b, cable) in enumerate(tendons.cables.items()):
        own, acting = dict(zip(CAUSES, losses[column], strict=True)), shares[column] * area[column]
        early = {cause: tendons.early_losses[b][cause][places] * acting for cause in CAUSES[:3]}
        for cause, loss in early.items():
            own[cause][:] = loss
        own["transmission"][:] = jack[column] * (area[column] - acting) * (cable.tendon.kind == "pretensioned")
        own["elastic"][:], own["relaxation"][:] = elastic[column] * acting, relaxed[column] * acting
        left = jack[column] * acting - sum(early.values())
        own["creep-and-shrinkage"][:] = left - force[column] - own["elastic"] - own["relaxation"]
        is_stressed = (arrays["time"] > cable.tendon.at - SAME_AGE) & force[column].any(axis=1)
        losses[column][:, ~is_stressed] = 0
    return losses.transpose(2, 3, 0, 1)


def tendon_values(history: History, places: Array) -> Values:
    """The TENDON_VARIABLES at the stations `places`."""
    arrays, layout, geometry = history.arrays, history.state.layout, history.state.geometry
    cables, own, along = layout.cables, history.state.tendons.layers, ("time", "x", "tendon")
    area, jack = np.array([cable.tendon.area for cable in cables]), np.array([jacking_stress(c.tendon) for c in cables])
    force = _by_tendon(arrays["steel"]["stress"][:, :, own], places)
    force *= (geometry.steel_share[places, own] * area).T[:, None]
    force, losses = force.transpose(1, 2, 0), _losses(history, places, force, jack, area)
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

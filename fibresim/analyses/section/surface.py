"""The N-M-M interaction surface, as contours at axial forces."""

from collections.abc import Iterable

import numpy as np
import xarray as xr

from ...materials.arrays import Array
from ...model.model import Model
from ...reading import units
from ...solver.section import resistance
from ...solver.section.boundary import Boundary
from ...solver.section.edges import boundary_of
from ...tables.lists import listed
from ...tables.table import brief, refuse
from .cut import Quantity, Stresses, cut_at_edges, dataset_of, read, read_angle, read_points
from .interaction import PULLS, SQUEEZES, forces_between, require_crushing

MOST_ANGLES, MOST_FORCES, MOST_IN_ALL = 720, 2000, 100_000
_SIDES_OF_CIRCLE = 64  # with its area, they lie within 0.08 % of its radius


def _angles(given: int | Iterable[Quantity]) -> Array:
    if isinstance(given, Iterable) and not isinstance(given, str):
        return np.unique([read_angle(angle, "angles") for angle in listed(given, "angles", MOST_ANGLES)])
    if not isinstance(given, int | np.integer) or not 4 <= given <= MOST_ANGLES:
        refuse("angles", f"is {brief(given)}, but must be a count from 4 to {MOST_ANGLES}, or a list of degrees.")
    return 360 * np.arange(given) / given


def _straight_forces(boundary: Boundary, strains: Array) -> Array:
    found = np.empty((len(strains), 2))
    resistance.straight(boundary, strains, found)
    return found[np.maximum.accumulate(found[:, 1]) <= 1 + 1e-9, 0]


def _chosen_forces(given: Quantity | Iterable[Quantity], squash: float, pull: float) -> Array:
    forces = [read("axial_forces", force, units.FORCE) for force in listed(given, "axial_forces", MOST_FORCES)]
    for force in forces:
        if not squash < force < pull:
            limits = f"from {squash / 1e3:.6g} kN to {pull / 1e3:.6g} kN"
            refuse("axial_forces", f"has {force / 1e3:.6g} kN, but the section carries only {limits}. Tension is +.")
    return np.unique(forces)


def interaction_surface(
    model: Model,
    axial_forces: Quantity | Iterable[Quantity] | None = None,
    *,
    points: int = 41,
    angles: int | Iterable[Quantity] = 72,
    x: Quantity | None = None,
    age: Quantity | None = None,
    tendon_stress: Stresses = None,
) -> xr.Dataset:
    """The highest `moment` and `lateral_moment` by `axial_force` and `angle`, without concrete in tension.

    There is a contour at each of `axial_forces`, or else at `points` forces from the squash load to pure tension.
    `angles` is the number of directions of the moment, or a list of them in degrees: 0 is sagging and 90 lateral.
    Where an unsymmetric section cannot carry a force without a moment, its contour does not surround zero, and the
    directions start from `centre_moment` and `centre_lateral_moment` instead.
    """
    section, count, degrees = cut_at_edges(model, x, age, tendon_stress), read_points(points), _angles(angles)
    require_crushing(section, "N-M-M surface")
    boundary = boundary_of(section, _SIDES_OF_CIRCLE)
    squash = _straight_forces(boundary, boundary.regions["ultimate_strain"].max() * SQUEEZES).min()
    pull = _straight_forces(boundary, PULLS).max()
    forces = forces_between(squash, pull, count) if axial_forces is None else _chosen_forces(axial_forces, squash, pull)
    if len(forces) * len(degrees) > MOST_IN_ALL:
        refuse(
            "angles", f"times the axial forces is {len(forces) * len(degrees):,}, above {MOST_IN_ALL:,}. Take fewer."
        )
    softens = any(section.layout.parts[p].behaviour.law.softens for p in section.acting)
    centres, found = np.empty((len(forces), 3)), np.full((len(forces), len(degrees), 3), np.nan)
    resistance.contours(boundary, softens, forces, np.radians(degrees), centres, found)
    values = {
        "moment": (("axial_force", "angle"), found[..., 1]),
        "lateral_moment": (("axial_force", "angle"), found[..., 2]),
        "centre_moment": (("axial_force",), centres[:, 1]),
        "centre_lateral_moment": (("axial_force",), centres[:, 2]),
    }
    return dataset_of("interaction-surface", section, values, {"axial_force": forces, "angle": degrees})

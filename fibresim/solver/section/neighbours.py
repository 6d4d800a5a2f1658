"""The fibres from which a crack can run into each fibre: (S, F, n) indices, filled up with the fibre's own."""

import numpy as np

from ...materials.arrays import Array
from .geometry import Geometry

_NEAREST = 6  # neighbours of displaced concrete
_LONGEST_LINK = 2.8  # mean spacings; fibres in the middle of a section lie up to 2.1 apart, diagonally


def _groups(geometry: Geometry) -> list[list[slice]]:
    """A crack runs within each part, and with several parts also through all of them."""
    parts = [slice(first, end) for first, _, end in geometry.slices]
    return [parts, [slice(0, geometry.y.shape[1])]] if len(parts) > 1 else [parts]


def above_and_below(geometry: Geometry) -> Array:
    """Worked out once for each stretch of stations along which no fibre moves."""
    is_new, groups = np.ones(len(geometry.y), dtype=bool), _groups(geometry)
    is_new[1:] = (geometry.y[1:] != geometry.y[:-1]).any(axis=1)
    y = geometry.y[is_new]
    neighbours, rows = np.empty((2 * len(groups), y.size), dtype=np.int32), np.arange(0, y.size, y.shape[1])[:, None]
    for below, above, group in zip(neighbours[::2], neighbours[1::2], groups, strict=True):
        for own in group:
            order = own.start + y[:, own].argsort(axis=1, kind="stable")
            places = rows + order
            below[places] = np.concatenate([order[:, :1], order[:, :-1]], axis=1)
            above[places] = np.concatenate([order[:, 1:], order[:, -1:]], axis=1)
    return neighbours.T.reshape(*y.shape, -1).take(is_new.cumsum() - 1, axis=0)


def _links(points: Array, spacing: Array, fibres: Array) -> Array:
    """(links, 2): each of the `fibres` with those next to it among them, by Delaunay's triangles.

    Their long sides, over a void or along a face, would let a crack leap across compressed concrete.
    """
    from scipy.spatial import Delaunay

    mesh = Delaunay((points[fibres] - points[fibres].mean(axis=0)) / spacing[fibres[0]])
    starts, others = mesh.vertex_neighbor_vertices
    twins = mesh.coplanar[:, [0, 2]]  # points that coincide with a vertex
    sides = np.column_stack([np.repeat(np.arange(len(fibres)), np.diff(starts)), others])
    fibre, other = fibres[np.vstack([sides, twins, twins[:, ::-1]])].T
    lengths = np.hypot(*((points[fibre] - points[other]) / np.maximum(spacing[fibre], spacing[other])).T)
    shortest = np.full(len(points), np.inf)
    np.minimum.at(shortest, fibre, lengths)
    return np.column_stack([fibre, other])[lengths <= np.maximum(_LONGEST_LINK, 1.01 * shortest[fibre])]


def _around_steel(geometry: Geometry, own: Array, holes: slice) -> Array:
    """The fibres among `own` nearest to displaced concrete, which moves with its tendon from station to station."""
    from scipy.spatial import KDTree

    z, drawn, rising = geometry.z, geometry.drawn_y, own[np.argsort(geometry.drawn_y[own])]
    levels = np.array([np.interp(y[holes], y[rising], drawn[rising]) for y in geometry.y])
    tree = KDTree(np.column_stack([z[0, own], drawn[own]]))
    return own[tree.query(np.stack([z[:, holes], levels], axis=-1), _NEAREST)[1]]


def all_around(geometry: Geometry) -> Array:
    """For fibres in two dimensions."""
    points, (stations, count) = np.column_stack([geometry.z[0], geometry.drawn_y]), geometry.y.shape
    concrete = [np.arange(first, top + 1) for first, top, _ in geometry.slices]
    groups = [*concrete, np.concatenate(concrete)] if len(concrete) > 1 else concrete
    links = np.vstack([_links(points, geometry.by_fibre(geometry.spacing), group) for group in groups])
    fibre, other = np.divmod(np.unique(links @ (count, 1)), count)
    rank = np.arange(len(fibre)) - np.searchsorted(fibre, fibre)
    table = np.repeat(np.arange(count, dtype=np.int32)[:, None], max(rank.max() + 1, _NEAREST), axis=1)
    table[fibre, rank] = other
    neighbours = np.tile(table, (stations, 1, 1))
    for own, (_, top, end) in zip(concrete, geometry.slices, strict=True):
        if end > top + 1:
            neighbours[:, top + 1 : end, :_NEAREST] = _around_steel(geometry, own, slice(top + 1, end))
    return neighbours

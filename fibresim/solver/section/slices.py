"""Fibres in one dimension: slices through the depth of an outline, each with two fibres."""

import numpy as np
from numpy.typing import ArrayLike

from ...materials.arrays import Array
from ...tables.outline import Outline

_EVEN = np.linspace(0, 1, 65)
_GRADED = (_EVEN + (1 - np.cos(np.pi * _EVEN)) / 2) / 2  # halfway between even and cosine spacing
_SIDES = np.array([-1.0, 1.0])


def _with_corners(levels: Array, corners: ArrayLike) -> Array:
    inner = np.clip(corners, levels[0], levels[-1])
    breaks = np.union1d(levels, inner[np.abs(inner[:, None] - levels).min(axis=1) > 0.01])
    return breaks[np.isin(breaks, levels) | (np.diff(breaks, prepend=-np.inf) > 0.01)]


def slice_edges(levels: Array, count: int, corners: ArrayLike = (), parts: int = 1) -> Array:
    """The edges of slices for at least `count` fibres, from the first of the `levels` to the last.

    Slices break at `levels` and `corners`, and grow thinner towards the faces, where a compressed zone may be shallow.
    Each is then cut into `parts`.
    """
    graded = levels[0] + (levels[-1] - levels[0]) * _GRADED
    breaks = _with_corners(levels, corners) if np.size(corners) else levels
    marks = np.interp(breaks, graded, _EVEN)
    slices = parts * np.maximum(np.ceil((marks[1:] - marks[:-1]) * count / 2 - 1e-6), 1).astype(int)
    bounds = np.concatenate([[0], slices.cumsum()])
    edges = np.interp(np.interp(np.arange(bounds[-1] + 1), bounds, marks), _EVEN, graded)
    edges[bounds] = breaks
    return edges


def two_point_rule(variance: Array, third_moment: Array) -> tuple[Array, Array]:
    """Gauss' rule for areas with these central moments: the offsets (n, 2) from their centroids, and the shares."""
    skew = third_moment / variance / 2
    spread = np.sqrt(skew**2 + variance)
    return skew[:, None] + spread[:, None] * _SIDES, (1 - (skew / spread)[:, None] * _SIDES) / 2


def gauss_layers(outline: Outline, count: int, corners: ArrayLike = (), parts: int = 1) -> tuple[Array, Array]:
    """Levels and areas of at least `count` fibres, which give area, centroid and inertia exactly.

    Each slice has the two-point Gauss rule for its own width as the weight.
    """
    y, weight = outline.quadrature(slice_edges(outline.levels, count, corners, parts))
    area = weight.sum(axis=1)
    mean = (weight * y).sum(axis=1) / area
    offset = y - mean[:, None]
    second = weight * offset**2
    offsets, shares = two_point_rule(second.sum(axis=1) / area, (second * offset).sum(axis=1) / area)
    return (mean[:, None] + offsets).ravel(), (area[:, None] * shares).ravel()

"""Concrete outlines as stacks of horizontal bands, with exact widths and moments."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..materials.arrays import Array

Ring = Sequence[tuple[float, float]]
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(3)
_ARC_NODES, _ARC_WEIGHTS = np.polynomial.legendre.leggauss(16)


@dataclass(frozen=True, eq=False)
class Outline:
    """`rings` are the boundary and its holes as (across, up) points; `levels` are the heights of all corners."""

    rings: tuple[Array, ...]
    levels: Array
    perimeter: float

    @cached_property
    def bottom(self) -> float:
        return float(self.levels[0])

    @cached_property
    def top(self) -> float:
        return float(self.levels[-1])

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @cached_property
    def band_widths(self) -> Array:
        """The width at the bottom and at the top of every band."""
        widths = np.zeros((len(self.levels) - 1, 2))
        ends = np.column_stack([self.levels[:-1], self.levels[1:]])
        middle = ends.mean(axis=1)
        for index, ring in enumerate(self.rings):
            (x0, y0), (x1, y1) = ring.T, np.roll(ring, -1, axis=0).T
            sense = np.sign(np.sum(x0 * y1 - x1 * y0)) * (-1 if index else 1)
            crossing = sense * ((y1[:, None] > middle).astype(float) - (y0[:, None] > middle))
            lean = (x1 - x0) / np.where(y1 == y0, 1, y1 - y0)
            widths += ((x0 - lean * y0) @ crossing)[:, None] + (lean @ crossing)[:, None] * ends
        return widths

    def width(self, y: ArrayLike) -> Array:
        """The width of concrete at the level `y`; zero outside."""
        band = self.levels[1:-1].searchsorted(y)
        share = (y - self.levels[band]) / (self.levels[1:] - self.levels[:-1])[band]
        low, high = self.band_widths[:, 0][band], self.band_widths[:, 1][band]
        return np.where((share >= 0) & (share <= 1), low + share * (high - low), 0.0)

    def chords(self, y: float) -> Array:
        """(n, 2): the left and right ends of each stretch of concrete at the level `y`."""
        starts, ends = np.concatenate(self.rings), np.concatenate([np.roll(ring, -1, axis=0) for ring in self.rings])
        crossing = (starts[:, 1] > y) != (ends[:, 1] > y)
        (z0, y0), (z1, y1) = starts[crossing].T, ends[crossing].T
        return np.sort(z0 + (z1 - z0) * (y - y0) / (y1 - y0)).reshape(-1, 2)

    def quadrature(self, edges: Array) -> tuple[Array, Array]:
        """Levels and areas, one row a slice, that integrate a cubic exactly. No slice may hold a corner."""
        half = (edges[1:] - edges[:-1])[:, None] / 2
        y = edges[:-1, None] + half * (1 + _NODES)
        return y, half * _WEIGHTS * self.width(y)

    @cached_property
    def _moments(self) -> tuple[float, float, float]:
        y, area = self.quadrature(self.levels)
        centroid = float((area * y).sum() / area.sum())
        return float(area.sum()), centroid, float((area * (y - centroid) ** 2).sum())

    @property
    def area(self) -> float:
        return self._moments[0]

    @property
    def centroid(self) -> float:
        return self._moments[1]

    @cached_property
    def centroid_z(self) -> float:
        return float(self.polygon().centroid.x)

    @property
    def inertia(self) -> float:
        return self._moments[2]

    @cached_property
    def web(self) -> tuple[float, float]:
        """The bottom and top of the most slender band: the one that stretches where the height varies."""
        band = int(np.argmax(np.diff(self.levels) / np.maximum(self.band_widths.mean(axis=1), 1e-9)))
        return float(self.levels[band]), float(self.levels[band + 1])

    def polygon(self) -> Any:
        import shapely

        return shapely.Polygon(self.rings[0], self.rings[1:])


@dataclass(frozen=True, eq=False)
class Round(Outline):
    """A solid or hollow circle. Its rings serve drawings only; widths and moments are the true circle's."""

    radii: tuple[float, ...]

    def width(self, y: ArrayLike) -> Array:
        offset = np.asarray(y) - self.bottom - self.radii[0]
        chords = [2 * np.sqrt(np.maximum(radius**2 - offset**2, 0)) for radius in self.radii]
        return chords[0] - sum(chords[1:])

    def quadrature(self, edges: Array) -> tuple[Array, Array]:
        centre, levels, areas = self.bottom + self.radii[0], [], []
        for radius, sign in zip(self.radii, (1, -1), strict=False):
            # In the angle the width has no square-root ends, so Gauss' rule is exact to rounding.
            bounds = np.arcsin(((edges - centre) / radius).clip(-1, 1))
            half = (bounds[1:] - bounds[:-1])[:, None] / 2
            angle = bounds[:-1, None] + half * (1 + _ARC_NODES)
            levels.append(centre + radius * np.sin(angle))
            areas.append(sign * 2 * (radius * np.cos(angle)) ** 2 * half * _ARC_WEIGHTS)
        return np.concatenate(levels, axis=1), np.concatenate(areas, axis=1)


def from_rings(rings: Sequence[Ring], bottom: float) -> Outline:
    """A polygon with holes, moved up or down so that its underside is at `bottom`."""
    return _polygon(tuple(tuple(map(tuple, ring)) for ring in rings), bottom)


@lru_cache(maxsize=16)
def _polygon(rings: tuple[Ring, ...], bottom: float) -> Outline:
    """Equal outlines are one object, so that the cases of a study share its moments and its fibres."""
    lowest = min(y for _, y in rings[0])
    moved = tuple(np.round(np.array(ring, dtype=float) + (0, bottom - lowest), 7) for ring in rings)
    perimeter = sum(np.hypot(*(ring - np.roll(ring, 1, axis=0)).T).sum() for ring in moved)
    return Outline(moved, np.unique(np.concatenate(moved)[:, 1]), float(perimeter))


@lru_cache(maxsize=16)
def from_diameters(diameters: tuple[float, ...], bottom: float, across: float) -> Round:
    radii = tuple(diameter / 2 for diameter in diameters)
    centre = bottom + radii[0]
    angle = np.linspace(0, 2 * np.pi, 256, endpoint=False)
    rings = tuple(np.column_stack([across + r * np.sin(angle), centre - r * np.cos(angle)]) for r in radii)
    levels = np.array(sorted([bottom, bottom + diameters[0], *(centre + s * r for r in radii[1:] for s in (-1, 1))]))
    return Round(rings, levels, 2 * np.pi * sum(radii), radii)

"""Stations along the member, and integration over them with Simpson's order."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np
from numpy.typing import NDArray

from ...layout.axis import SAME_PLACE
from ...layout.layout import Layout
from ...materials.arrays import Array
from .integrals import integrate

_INTERVALS = 40
SHORTEST_CELL = 1e-5  # of the member


@dataclass(frozen=True)
class Mesh:
    """Pieces break wherever anything jumps, and each has its own end stations, so two may share an `x`.

    `inside` is the middle of a station's piece, which tells those two apart. A panel is three stations in a row,
    from `first`.
    """

    x: Array
    inside: Array
    first: NDArray[np.intp]
    weights: Array

    def at(self, f: Array, x: Array) -> Array:
        """`f` between the stations, along the last axis, by the parabola of each panel."""
        a = self.first[np.maximum(np.searchsorted(self.x[self.first], x, side="right") - 1, 0)]
        t = (x - self.x[a]) / (self.x[a + 1] - self.x[a])
        return f[..., a] * ((t - 1) * (t - 2) / 2) + f[..., a + 1] * (t * (2 - t)) + f[..., a + 2] * (t * (t - 1) / 2)

    def snap(self, x: float) -> float:
        return float(self.x[np.abs(self.x - x).argmin()])

    def integrals(self, f: Array) -> tuple[Array, Array]:
        """The first and second integral from the left end, along the last axis; exact for quadratics."""
        rows = np.array(f, dtype=float, order="C").reshape(-1, len(self.x))
        once, twice = np.zeros((2, *rows.shape))
        integrate(self.x, self.first, rows, once, twice)
        return once.reshape(f.shape), twice.reshape(f.shape)


def stations_per_span(layout: Layout) -> int:
    """By default more where redundants hang on short cracked zones, and fewer for second order, which is dense."""
    model = layout.model
    if model.analysis.stations or not model.member:
        return model.analysis.stations or 3
    planes = (layout.axis.holds, layout.axis.lateral_holds)[: 1 + layout.biaxial]
    restraints = max(sum(bool(hold.vertical) + bool(hold.rotational) for hold in holds) for holds in planes)
    staged = any(event.type in ("prop", "connect") for event in model.events)
    redundant = staged or restraints > 2 + len(model.member.hinges)
    return _INTERVALS * (2 if redundant else 1) * (1 if model.member.second_order else 2) + 1


def breaks_of(layout: Layout) -> list[float]:
    """Supports and midspans first: of places that all but coincide, the first listed is kept."""
    axis, model, supports, length = layout.axis, layout.model, layout.axis.supports, layout.axis.length
    places = [*supports.tolist(), *((supports[1:] + supports[:-1]) / 2).round(7).tolist()]
    places += [x for event in model.events for x in (event.x, event.from_, event.to) if x is not None]
    places += [*model.analysis.positions, *axis.corners.tolist()]
    places += [x for layer in layout.bars for x in (layer.start, layer.end)]
    places += [x for cable in layout.cables for x in cable.corners]
    given = [min(max(float(x), 0.0), length) for x in places]
    kept, last = [], -1.0
    for index in sorted(range(len(given)), key=given.__getitem__):
        if given[index] - last > SAME_PLACE:
            kept.append(index)
        kept[-1], last = min(kept[-1], index), given[index]
    return [given[index] for index in kept]


def _even_pieces(layout: Layout) -> Iterator[Array]:
    supports, panels = layout.axis.supports.tolist(), (stations_per_span(layout) - 1) / 2
    for start, end in pairwise(breaks_of(layout)):
        span = bisect_left(supports, (start + end) / 2)
        intervals = 2 * max(math.ceil(panels * (end - start) / (supports[span] - supports[span - 1]) - 1e-6), 1)
        piece = np.arange(intervals + 1) * ((end - start) / intervals) + start
        piece[-1] = end
        yield piece


def _pieces_of_cells(layout: Layout) -> Iterator[Array]:
    places = np.array(layout.resolution.cell_ends) * layout.axis.length
    least = max(SHORTEST_CELL * layout.axis.length, 4 * SAME_PLACE)
    for start, end in pairwise(breaks_of(layout)):
        ends = np.concatenate([[start], places[(places > start + least) & (places < end - least)], [end]])
        yield np.interp(np.arange(4 * len(ends) - 3) / 4, np.arange(len(ends)), ends)


def mesh_of(layout: Layout) -> Mesh:
    if not layout.axis.is_member:
        return Mesh(np.zeros(1), np.zeros(1), np.zeros(0, dtype=np.intp), np.ones(1))
    pieces = list(_pieces_of_cells(layout) if layout.resolution.cell_ends else _even_pieces(layout))
    x, sizes = np.concatenate(pieces), [len(piece) for piece in pieces]
    inside = np.array([(piece[0] + piece[-1]) / 2 for piece in pieces]).repeat(sizes)
    first = np.concatenate([np.arange(start, end - 1, 2) for start, end in pairwise([0, *accumulate(sizes)])])
    weights, lengths = np.zeros(len(x)), x[first + 2] - x[first]
    weights[first], weights[first + 1] = lengths / 6, 4 * lengths / 6
    weights[first + 2] += lengths / 6
    return Mesh(x, inside, first, weights)

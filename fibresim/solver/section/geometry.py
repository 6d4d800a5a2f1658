"""Cutting the sections of a member into fibres."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...layout.across import bar_places, tendon_place
from ...layout.axis import Axis
from ...layout.layout import Layout
from ...layout.temperature_profiles import profile_corners
from ...materials.arrays import Array
from ...tables.outline import Outline
from ..lanes import WIDTH
from .cells import Points, cell_fibres, extreme_points
from .slices import gauss_layers


@dataclass(frozen=True)
class Geometry:
    """Fibres and steel at every station. Levels `y` are from the drawn soffit. With one axis, every `z` is zero.

    The B points of steel are one for each layer of bars, then one for each tendon, as in `Layout.steel_names`. With two
    axes the further bars of each layer follow, and share its label.
    """

    centroid: Array  # (S,) of the main concrete
    centroid_z: Array
    y: Array  # (S, F)
    z: Array
    area: Array  # (S, F) negative where steel displaces concrete
    gross: Array  # (P, S) each part's area
    # (P, 3) the middle of the bottom face, that of the top face, the end. Corners lie between the first two.
    slices: Array
    drawn_y: Array  # (F,) where the height is the drawn one; NaN for displaced concrete
    spacing: Array  # (P, 2) the mean distance between each part's fibres there, in z and y
    steel_y: Array  # (S, B)
    steel_z: Array
    steel_share: Array  # (S, B) how much of a layer acts
    steel_area: Array  # (S, B) of that share
    steel_slope: Array  # (S, B)
    steel_label: Array  # (B,) the index in Layout.steel_names
    is_bar: Array  # (B,)

    @property
    def levers(self) -> Array:
        """(S, F): the height of each fibre above the centroid."""
        return self.y - self.centroid[:, None]

    @property
    def lateral_levers(self) -> Array:
        """(S, F): the distance of each fibre to the right of the centroid."""
        return self.z - self.centroid_z[:, None]

    @property
    def steel_levers(self) -> Array:
        return self.steel_y - self.centroid[:, None]

    @property
    def steel_lateral_levers(self) -> Array:
        return self.steel_z - self.centroid_z[:, None]

    @property
    def label_share(self) -> Array:
        """`steel_share` of each layer and tendon in Layout.steel_names."""
        return self.steel_share[:, : max(self.steel_label.tolist(), default=-1) + 1]

    def by_fibre(self, of_parts: Array) -> Array:
        """A value of each part, along the first axis, repeated for each of its fibres."""
        return np.repeat(of_parts, self.slices[:, 2] - self.slices[:, 0], axis=0)

    def range_by_label(self, values: Array) -> Array:
        """(..., labels, 2): the least and the largest of `values` (..., B) among the bars of each label."""
        own = [values[..., self.steel_label == label] for label in range(self.label_share.shape[1])]
        ranges = [np.stack([one.min(axis=-1), one.max(axis=-1)], axis=-1) for one in own]
        return np.stack(ranges, axis=-2) if own else np.zeros((*values.shape, 2))

    def governing(self, steel: Array) -> Array:
        """Of records (..., B) with a stress, for each label that of the bar whose stress is largest in size."""
        labels = self.steel_label.max(initial=-1) + 1
        found = steel[..., :labels]
        if labels < len(self.steel_label):
            found = found.copy()
            for b, label in enumerate(self.steel_label[labels:], labels):
                is_larger = np.abs(steel["stress"][..., b]) > np.abs(found["stress"][..., label]) * (1 + 1e-9)
                found[..., label][is_larger] = steel[..., b][is_larger]
        return found


class _Steel(NamedTuple):
    """The fields of Geometry from steel_y on."""

    y: Array
    z: Array
    share: Array
    area: Array
    slope: Array
    label: Array
    is_bar: Array


def _steel(layout: Layout, x: Array, inside: Array) -> _Steel:
    y, share, slope = np.zeros((3, len(x), len(layout.bars) + len(layout.cables)))
    if layout.bars:
        levels, starts, ends = np.array([(layer.y, layer.start, layer.end) for layer in layout.bars]).T
        y[:, : len(levels)] = layout.axis.moved(levels, x[:, None], rigid=True)
        share[:, : len(levels)] = (inside[:, None] >= starts) & (inside[:, None] <= ends)
    for b, cable in enumerate(layout.cables, len(layout.bars)):
        y[:, b], slope[:, b], _ = cable.path.at(x, inside)
        share[:, b] = cable.share(x, inside)
    area = share * ([layer.area for layer in layout.bars] + [cable.tendon.area for cable in layout.cables])
    label = np.arange(y.shape[1])
    if not layout.biaxial or not len(label):
        return _Steel(y, np.zeros(y.shape), share, area, slope, label, label < len(layout.bars))
    places = bar_places(layout.bars, layout.parts)
    places += [np.array([tendon_place(cable, layout.parts, layout.axis)]) for cable in layout.cables]
    counts = np.array([len(own) for own in places])
    label = np.append(label, np.repeat(label, counts - 1))
    z = np.tile(np.concatenate([own[:1] for own in places] + [own[1:] for own in places]), (len(x), 1))
    y, share, area, slope = (values.take(label, axis=1) for values in (y, share, area / counts, slope))
    return _Steel(y, z, share, area, slope, label, label < len(layout.bars))


def _displaced(layout: Layout, x: Array, inside: Array, steel: _Steel) -> list[Points]:
    """For each part, the places and areas of the steel within it. A tendon displaces its whole area from the start.

    A duct is a hole for good, as its grout is not prestressed.
    """
    displaces, y, z = layout.model.section.bars_displace_concrete, steel.y, steel.z
    if not (displaces or layout.cables):
        return [Points(y[:, :0], y[:, :0], y[:, :0])] * len(layout.parts)
    area, host = steel.area * displaces, np.zeros(y.shape, dtype=int)
    host[:] = np.array([layer.part for layer in layout.bars] + [0] * len(layout.cables))[steel.label]
    for b, cable in enumerate(layout.cables, len(layout.bars)):
        hole = cable.tendon.duct_area or cable.tendon.area * displaces
        area[:, b] = hole * ((inside >= cable.path.knots[0]) & (inside <= cable.path.knots[-1]))
        for p, part in reversed(list(enumerate(layout.parts))):
            bottom, top = layout.axis.moved(part.outline.bottom, x), layout.axis.moved(part.outline.top, x)
            sides = part.outline.rings[0][:, 0]
            if not layout.biaxial or sides.min() <= z[0, b] <= sides.max():
                host[(y[:, b] >= bottom) & (y[:, b] <= top), b] = p
    holes = []
    for p in range(len(layout.parts)):
        own = area * (host == p)
        inside_part = own.any(axis=0)
        holes.append(Points(*(values.compress(inside_part, axis=1) for values in (y, z, -own))))
    return holes


def fibres_across(layers: int) -> int:
    """The number of fibres over the width that goes with `layers` through the depth."""
    return max(layers // 2, 2)


def _rows(layout: Layout, outline: Outline, layers: int) -> int:
    return max(int(layers * min(outline.height / layout.main.outline.height, 1)), min(layers, 24))


@lru_cache(maxsize=16)
def _in_layers(outline: Outline, rows: int, corners: tuple[float, ...], parts: int) -> Array:
    y, area = gauss_layers(outline, rows, corners, parts)
    fibres = np.zeros((3, len(y) + 2))
    fibres[0, 0], fibres[0, 1:-1], fibres[0, -1], fibres[2, 1:-1] = outline.bottom, y, outline.top, area
    fibres.flags.writeable = False
    return fibres


@lru_cache(maxsize=4)
def _in_cells(
    outline: Outline, rows: int, columns: int, corners: tuple[float, ...], parts: int, web: tuple[float, float] | None
) -> Array:
    cells = cell_fibres(outline, rows, columns, np.append(corners, web or ()), parts)
    z, y = extreme_points(outline, web).T
    faces = np.array([y, z, np.zeros(len(y))])
    fibres = np.concatenate([faces[:, :-1], cells, faces[:, -1:]], axis=1)
    fibres.flags.writeable = False
    return fibres


def drawn_fibres(layout: Layout, outline: Outline, layers: int) -> Points:
    """The fibres of one part of the drawn section. The first and last, and with two axes the corners, have no area.

    Models with the same outline share them.
    """
    corners = tuple(profile_corners(layout.model.events).tolist())
    rows, parts = _rows(layout, outline, layers), layout.resolution.slice_parts
    if not layout.biaxial:
        return Points(*_in_layers(outline, rows, corners, parts))
    web = layout.axis.web if layout.axis.height_varies else None
    return Points(*_in_cells(outline, rows, fibres_across(layers), corners, parts, web))


def _placed(axis: Axis, x: Array, drawn: Points, holes: Points) -> Array:
    """(3, S, F): y, z and area of a part's fibres and then its holes.

    Twins of an inner fibre that have no area follow, as the compiled loops take four fibres at once.
    """
    own, used = len(drawn.y), len(drawn.y) + holes.y.shape[1]
    y, z, area = fibres = np.zeros((3, len(x), used + -used % WIDTH))
    y[:, :own], z[:, :own], area[:, :own] = drawn
    if axis.height_varies:
        y[:, :own], (low, high) = axis.moved(drawn.y, x[:, None]), axis.web
        area[:, :own] *= 1 + ((drawn.y > low) & (drawn.y < high)) * axis.growth(x)[:, None] / (high - low)
    y[:, own:used], z[:, own:used], area[:, own:used] = holes
    fibres[:2, :, used:] = fibres[:2, :, drawn.area.argmax(), None]
    return fibres


def geometry_of(layout: Layout, x: Array, inside: Array, layers: int) -> Geometry:
    steel, cuts = _steel(layout, x, inside), layout.resolution.slice_parts
    fibres, gross, slices, spacing, count = [], [], [], [], 0
    drawn = [drawn_fibres(layout, part.outline, layers) for part in layout.parts]
    for part, own, holes in zip(layout.parts, drawn, _displaced(layout, x, inside, steel), strict=True):
        fibres.append(placed := _placed(layout.axis, x, own, holes))
        gross.append(placed[2, :, : len(own.y)].sum(axis=1))
        slices.append((count, count + len(own.y) - 1, count := count + placed.shape[2]))
        across = np.ptp(own.z) / fibres_across(layers) if layout.biaxial else 0.0
        spacing.append((across / cuts, part.outline.height / _rows(layout, part.outline, layers) / cuts))
    drawn_y = np.full(count, np.nan)
    for own, (first, top, _) in zip(drawn, slices, strict=True):
        drawn_y[first : top + 1] = own.y
    main = fibres[0][:, :, : len(drawn[0].y)]
    centroid, centroid_z = (main[:2] * main[2]).sum(axis=2) / gross[0]
    y, z, area = np.concatenate(fibres, axis=2)
    return Geometry(
        centroid, centroid_z, y, z, area, np.array(gross), np.array(slices), drawn_y, np.array(spacing), *steel
    )

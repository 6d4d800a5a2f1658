"""An independent check that a reported failure is physical. It shares no code with the solver's sections.

The resistance is the convex hull of the forces of many admissible strain planes, integrated in small cells with the
curve of EN 1992-1-1 itself in place of the polynomial, and with no history.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial import ConvexHull

from fibresim.layout.across import bar_places
from fibresim.layout.concrete_parts import ConcretePart
from fibresim.layout.layout import Layout
from fibresim.materials import ec2_2004
from fibresim.materials.arrays import Array

_STRIPS, _CELLS = 200, 20  # through the depth with one axis, and each way with two
_ANGLES = 16  # of the neutral axis, in half a turn
_WIDEST = 0.4  # the largest strain of a face
_PRESTRESS_KEPT = (0.6, 1.0)  # Its losses are not known. Less of it weakens in sagging, and more in hogging.
_SHARES = np.array([0.5, 0.6, 0.7, 0.8, 0.9, 1])  # of the ultimate plane; the peak may come before it


class Demand(NamedTuple):
    """The forces on the section at `x`, with `share` of the load increment at `age`."""

    x: float
    age: float
    share: float
    axial_force: float
    moment: float
    lateral_moment: float = 0.0
    is_lasting: bool = False


class _Steel(NamedTuple):
    """Of one bar or tendon, or as arrays of them all."""

    y: Any
    z: Any
    area: Any
    modulus: Any  # none where it is not bonded
    strength: Any
    ultimate_strain: Any
    prestress: Any = 0.0


def strain_scale(part: ConcretePart, age: float, lasting: float = 1.0) -> float:
    """The strains of the law at `age` over those at 28 days: by docs/theory.md, its strength over its modulus."""
    behaviour, own = part.behaviour, max(age - part.cast, 0.5)
    return float(lasting * behaviour.strength_ratio(own) * behaviour.law.modulus / behaviour.modulus(own))


def _concrete(part: ConcretePart, age: float, shortening: Array, is_lasting: bool = False) -> tuple[Array, float]:
    """The compressive stress, and the ultimate strain."""
    behaviour, own = part.behaviour, max(age - part.cast, 0.5)
    fck, lasting = behaviour.fck or 0.0, float(behaviour.sustained_ratio(own)) if is_lasting else 1.0
    scale, fcm = strain_scale(part, age, lasting), (fck + 8) * lasting * behaviour.strength_ratio(own)
    strain = np.maximum(shortening, 0) / scale
    if behaviour.concrete.law.type == "parabola-rectangle":
        n, peak, ultimate = ec2_2004.parabola_rectangle(fck)
        return fcm * (1 - np.maximum(1 - strain / peak, 0) ** n), ultimate * scale
    # A linear concrete never crushes, so it resists at least as much as this one.
    peak, ultimate = ec2_2004.peak_strain(fck), ec2_2004.ultimate_strain(fck)
    k, eta = 1.05 * ec2_2004.secant_modulus(fck) * peak / (fck + 8), np.minimum(strain, ultimate) / peak
    return fcm * (k * eta - eta**2) / (1 + (k - 2) * eta), ultimate * scale


def _cells(part: ConcretePart, biaxial: bool) -> tuple[Array, Array, Array]:
    """Their y, z and area."""
    outline, count = part.outline, _CELLS if biaxial else _STRIPS
    middles, thickness = (np.arange(count) + 0.5) / count, outline.height / count
    levels = outline.bottom + outline.height * middles
    if not biaxial:
        return levels, 0 * levels, outline.width(levels) * thickness
    y, left, right = np.array([(y, *chord) for y in levels for chord in outline.chords(y)]).T
    z = left[:, None] + (right - left)[:, None] * middles
    return np.repeat(y, count), z.ravel(), np.repeat((right - left) * thickness / count, count)


def _steel(layout: Layout, demand: Demand, kept: float) -> Iterator[_Steel]:
    age, place = demand.age, np.array([demand.x])
    for layer, across in zip(layout.bars, bar_places(layout.bars, layout.parts), strict=True):
        steel = layer.steel
        for z in across if layout.parts[layer.part].active <= age else ():
            area = layer.area / len(across)
            yield _Steel(layer.y, z, area, steel.modulus, steel.yield_strength, steel.ultimate_strain)
    for cable in (cable for cable in layout.cables if cable.tendon.at <= age <= (cable.tendon.until or np.inf)):
        tendon = cable.tendon
        y, area = cable.path.at(place, place)[0][0], tendon.area * cable.share(place, place)[0]
        initial = cable.initial_stress(place, place)[0]
        prestress = initial * (demand.share if tendon.at == age else kept)
        bonded = tendon.kind == "pretensioned" or cable.bonded_at < age
        if tendon.until == age:  # It is being cut, and what is left of its force no longer follows the strain.
            prestress, bonded = (1 - demand.share) * prestress, False
        left = tendon.ultimate_strain - prestress / tendon.modulus if bonded else np.inf
        yield _Steel(y, tendon.z or 0.0, area, tendon.modulus * bonded, 0.9 * tendon.strength, left, prestress)


def _forces(layout: Layout, demand: Demand, angle: float, kept: float) -> Array:
    """(planes, 3): of the admissible planes whose neutral axis lies at this angle."""
    parts, centroid = [part for part in layout.parts if part.active <= demand.age], layout.main.outline.centroid
    steel = _Steel(*np.array(list(_steel(layout, demand, kept))).T)
    corners = np.vstack([ring for part in parts for ring in part.outline.rings]) @ (np.sin(angle), np.cos(angle))
    crushing = min(_concrete(part, demand.age, np.zeros(1), demand.is_lasting)[1] for part in parts)
    others = np.append(-crushing * np.linspace(1, 0, 15), np.geomspace(1e-4, _WIDEST, 40 if layout.biaxial else 120))
    faces = np.array([(limit, other) for limit in (-crushing, _WIDEST) for other in others])
    faces = np.vstack([faces, faces[:, ::-1]])

    def strain(y: Array, z: Array) -> Array:
        height = (z * np.sin(angle) + y * np.cos(angle) - corners.min()) / np.ptp(corners)
        return faces @ np.array([1 - height, height])

    def summed(force: Array, y: Array, z: Array) -> Array:
        return force @ np.column_stack([np.ones(len(y)), centroid - y, -z])

    faces /= np.maximum(np.abs(strain(steel.y, steel.z)) / steel.ultimate_strain, 1).max(axis=1, keepdims=True)
    faces = (_SHARES[:, None, None] * faces).reshape(-1, 2)
    stress = np.clip(steel.prestress + steel.modulus * strain(steel.y, steel.z), -steel.strength, steel.strength)
    forces = summed(stress * steel.area, steel.y, steel.z)
    for part in parts:
        y, z, area = _cells(part, layout.biaxial)
        forces -= summed(_concrete(part, demand.age, -strain(y, z), demand.is_lasting)[0] * area, y, z)
    return forces


def _utilisation(layout: Layout, demand: Demand, kept: float) -> float:
    angles, count = (np.arange(_ANGLES) * np.pi / _ANGLES, 3) if layout.biaxial else (np.zeros(1), 2)
    points = np.vstack([*(_forces(layout, demand, angle, kept) for angle in angles), np.zeros(3)])[:, :count]
    scale = np.abs(points).max(axis=0)
    if any(layer.steel.brittle for layer in layout.bars):
        # Bars that never yield make the resistance hollow towards tension, and the hull would bridge that.
        points = points[points[:, 0] <= 1.25 * max(demand.axial_force, 0) + 0.03 * scale[0]]
    facets = ConvexHull(points / scale).equations
    asked = (demand.axial_force, demand.moment, demand.lateral_moment)[:count] / scale
    return float(np.max((facets[:, :-1] @ asked + 1e-4) / np.maximum(-facets[:, -1], 1e-5)))


def utilisation(layout: Layout, demand: Demand) -> float:
    """By what factor the forces would have to be divided to lie on the section's resistance."""
    return max(_utilisation(layout, demand, kept) for kept in _PRESTRESS_KEPT[: 1 + bool(layout.cables)])


def could_buckle(layout: Layout, axial_force: float) -> bool:
    """Whether the force passes Euler's load for the bars alone, or for a tenth of the concrete if that is less.

    With two axes, that of the concrete is about the weaker.
    """
    outline, main = layout.main.outline, layout.main.behaviour
    levels, areas = np.array([(layer.y, layer.area) for layer in layout.bars]).T
    bars = layout.model.steel.modulus * areas @ (levels - areas @ levels / areas.sum()) ** 2
    _, z, area = _cells(layout.main, layout.biaxial)
    inertia = min(outline.inertia, area @ (z - area @ z / area.sum()) ** 2 if layout.biaxial else np.inf)
    return -axial_force >= np.pi**2 * min(bars, main.law.modulus * inertia / 10) / layout.axis.length**2


def is_strained_to_crushing(layout: Layout, age: float) -> bool:
    """Whether a single section's imposed strains take a face to the ultimate strain, which lies past its peak."""
    on = [event for event in layout.model.events if event.at <= age and (event.until or np.inf) > age]
    axial, curvature = (
        sum(event.value or 0 for event in on if event.type == name) for name in ("axial-strain", "curvature")
    )
    outline = layout.main.outline
    faces = axial - curvature * (np.array([outline.bottom, outline.top]) - outline.centroid)
    peak = ec2_2004.peak_strain(layout.main.behaviour.fck or 0) / ec2_2004.ultimate_strain(
        layout.main.behaviour.fck or 0
    )
    # With one strain free, the section turns towards its weaker face once the imposed one is past the peak.
    share = 1.0 if axial and curvature else peak
    return bool(axial) and -faces.min() >= share * _concrete(layout.main, age, np.zeros(1))[1]

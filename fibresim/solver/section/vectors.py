"""The three strains or forces of a section, and the symmetric matrices between them, as plain numbers.

The strain at (y, z) from the centroid is axial - bending y - lateral z. With one axis, `lateral` is held at zero.
"""

import math
from typing import NamedTuple

from ..compiling import compiled
from ..lanes import Four, Lanes
from .records import Grid, Record, SectionArrays

_LEAST_STIFFNESS = 1e-11  # of the section's axial rigidity


class Vector(NamedTuple):
    axial: float
    bending: float
    lateral: float


class Symmetric(NamedTuple):
    """Entries by the initials of their row and column."""

    aa: float
    ab: float
    al: float
    bb: float
    bl: float
    ll: float


@compiled
def vector(values: Grid) -> Vector:
    return Vector(values[0], values[1], values[2])


@compiled
def lever_of(sections: SectionArrays, s: int, f: int) -> Vector:
    """The strain of a fibre for a unit of each of the section's."""
    return Vector(1.0, -sections.y[s, f], -sections.z[s, f] if sections.biaxial else 0.0)


@compiled
def strain_of_fibres(sections: SectionArrays, s: int, f: Four, plane: Vector) -> Lanes:
    strain = plane.axial - plane.bending * sections.y[s][f]
    return strain - plane.lateral * sections.z[s][f] if sections.biaxial else strain


@compiled
def face_strain(station: Record, plane: Vector) -> float:
    """About the largest strain anywhere in the section."""
    return abs(plane.axial) + (abs(plane.bending) * station.depth + abs(plane.lateral) * station.width) / 2


@compiled
def largest_force(station: Record, forces: Vector) -> float:
    """A moment counts as a pair of forces at the faces."""
    return max(abs(forces.axial), abs(forces.bending) / station.depth, abs(forces.lateral) / station.width)


@compiled
def unheld(sections: SectionArrays) -> tuple[bool, bool, bool]:
    """Which strains are held where all forces are given."""
    never = len(sections.stations) < 0  # For a plain False, numba would compile a function again.
    return never, never, not sections.biaxial


@compiled
def store(values: Grid, v: Vector) -> None:
    values[0], values[1], values[2] = v


@compiled
def store_matrix(values: Grid, m: Symmetric) -> None:
    values[0, 0], values[0, 1], values[0, 2] = m.aa, m.ab, m.al
    values[1, 0], values[1, 1], values[1, 2] = m.ab, m.bb, m.bl
    values[2, 0], values[2, 1], values[2, 2] = m.al, m.bl, m.ll


@compiled
def matrix(values: Grid) -> Symmetric:
    return Symmetric(values[0, 0], values[0, 1], values[0, 2], values[1, 1], values[1, 2], values[2, 2])


@compiled
def plus(a: Vector, factor: float, b: Vector) -> Vector:
    return Vector(a.axial + factor * b.axial, a.bending + factor * b.bending, a.lateral + factor * b.lateral)


@compiled
def scaled(factor: float, a: Vector) -> Vector:
    return Vector(factor * a.axial, factor * a.bending, factor * a.lateral)


@compiled
def dot(a: Vector, b: Vector) -> float:
    return a.axial * b.axial + a.bending * b.bending + a.lateral * b.lateral


@compiled
def times(m: Symmetric, v: Vector) -> Vector:
    return Vector(
        m.aa * v.axial + m.ab * v.bending + m.al * v.lateral,
        m.ab * v.axial + m.bb * v.bending + m.bl * v.lateral,
        m.al * v.axial + m.bl * v.bending + m.ll * v.lateral,
    )


@compiled
def added(a: Symmetric, f: float, b: Symmetric) -> Symmetric:
    """As `plus`."""
    return Symmetric(
        a.aa + f * b.aa, a.ab + f * b.ab, a.al + f * b.al, a.bb + f * b.bb, a.bl + f * b.bl, a.ll + f * b.ll
    )


@compiled
def with_spring(m: Symmetric, stiffness: float, y: float, z: float) -> Symmetric:
    """`m` with an axial spring at (y, z)."""
    by, bz = stiffness * y, stiffness * z
    return Symmetric(m.aa + stiffness, m.ab - by, m.al - bz, m.bb + by * y, m.bl + by * z, m.ll + bz * z)


@compiled
def flexibility_of(
    k: Symmetric, held: tuple[bool, bool, bool], depth: float, width: float, rigidity: float
) -> Symmetric:
    """The inverse of the tangent `k` among the strains that are not held, made positive definite if it is not.

    Past the peak the tangent is indefinite. Mirroring its lowest eigenvalue keeps Newton's step downhill.
    """
    # Strains at the faces in place of curvatures make the entries comparable.
    a, b, c = 0.0 if held[0] else 1.0, 0.0 if held[1] else 1 / depth, 0.0 if held[2] else 1 / width
    aa, bb = rigidity if held[0] else k.aa, rigidity if held[1] else k.bb * b * b
    ll, ab, al, bl = rigidity if held[2] else k.ll * c * c, k.ab * a * b, k.al * a * c, k.bl * b * c
    floor, shift = _LEAST_STIFFNESS * rigidity, 0.0
    if aa < floor or (aa - floor) * (bb - floor) < ab * ab or bb < floor:
        least = (aa + bb) / 2 - math.sqrt((aa - bb) ** 2 / 4 + ab * ab)
        shift = max(2 * (floor - least), 0.0)
    inverse, pivot, u, v = 0.0, 0.0, 0.0, 0.0
    for _ in range(60):
        inverse = 1 / ((aa + shift) * (bb + shift) - ab * ab)
        u, v = ((bb + shift) * al - ab * bl) * inverse, ((aa + shift) * bl - ab * al) * inverse
        pivot = ll + shift - u * al - v * bl
        if pivot >= floor:
            break
        shift = 3 * max(shift, floor)
    last = 1 / pivot
    return Symmetric(
        ((bb + shift) * inverse + u * u * last) * a,
        (u * v * last - ab * inverse) * a * b,
        -u * last * a * c,
        ((aa + shift) * inverse + v * v * last) * b * b,
        -v * last * b * c,
        last * c * c,
    )

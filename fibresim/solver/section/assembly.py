"""Laying out the arrays of unstressed sections for the compiled loops."""

import numpy as np

from ...layout.layout import Layout
from ...materials.arrays import Array
from ...materials.stress_strain import TERMS, Curve
from ...tables.tendon import proof_stress
from ..lanes import WIDTH, aligned_zeros
from .geometry import Geometry
from .neighbours import above_and_below, all_around
from .records import (
    BLOCK,
    CRACKING_MODELS,
    FACE,
    LAYER,
    PART,
    PLANE,
    STATION,
    STEEL,
    STEEL_LAW,
    STEPS_IN_A_BLOCK,
    TERM,
    Fibres,
    SectionArrays,
)

# Steel without hardening keeps this share of its modulus, so that the strain on its plateau is unique.
LEAST_HARDENING = 1e-6
# A law goes on past its ultimate strain with this share of its modulus. No result lies there; the slope only
# gives an overloaded section a plane at which the failure can be recognised.
_BEYOND_ULTIMATE = 0.02
_NEVER_YIELDS = 1e12  # MPa


def _pieces(law: Curve) -> Array:
    if law.is_linear:
        return np.zeros((0, TERMS + 1))
    pieces = np.zeros((len(law.knots), TERMS + 1))
    pieces[:-1, 0], pieces[:-1, 1:] = law.knots[:-1], law.coefficients
    pieces[-1, :3] = law.ultimate_strain, law.samples[1][-1], _BEYOND_ULTIMATE * law.modulus
    return pieces


def _parts(layout: Layout, geometry: Geometry) -> tuple[Array, Array]:
    """The PART records, and the laws."""
    pieces = [_pieces(part.behaviour.law) for part in layout.parts]
    parts, laws = np.zeros(len(pieces), PART), np.zeros((len(pieces), max(map(len, pieces)), TERMS + 1))
    parts["first"], parts["top"], parts["end"] = geometry.slices.T
    for part, law, own, given in zip(parts, laws, pieces, layout.parts, strict=True):
        concrete, cracking = given.behaviour.concrete, given.behaviour.concrete.cracking
        law[: len(own)], part["pieces"] = own, len(own)
        part["cracking"] = CRACKING_MODELS[cracking.type]
        part["beta"], part["exponent"] = getattr(cracking, "beta", 1.0), getattr(cracking, "exponent", 0.0)
        part["expansion"], part["nonlinear_creep"] = concrete.thermal_expansion, concrete.nonlinear_creep
    return parts, laws


def _faces(geometry: Geometry, biaxial: bool) -> Array:
    """Each part's underside and top, or with two axes the corners of its convex outline."""
    faces, y = [], geometry.y[0]
    for p, (first, top, _) in enumerate(geometry.slices.tolist()):
        own = first + np.flatnonzero(geometry.area[0, first : top + 1] == 0)[1:-1] if biaxial else (first, top)
        faces += [(f, p, y[f] > (y[first] + y[top]) / 2) for f in own]
    return np.array(faces, FACE)


def _steel_law(modulus: float, yield_stress: float, tangent: float, ultimate: float, expansion: float) -> Array:
    """Without relaxation, which a tendon gets once it is stressed."""
    law = np.zeros((), STEEL_LAW)
    law["modulus"], law["yield_stress"], law["hardening"] = modulus, yield_stress, tangent / (1 - tangent / modulus)
    law["ultimate_strain"], law["expansion"] = ultimate, expansion
    return law


def _steel_laws(layout: Layout) -> Array:
    laws = []
    for steel in (layer.steel for layer in layout.bars):
        slope = max(steel.hardening, LEAST_HARDENING * steel.modulus)
        yield_stress = _NEVER_YIELDS if steel.brittle else steel.yield_strength
        laws.append(_steel_law(steel.modulus, yield_stress, slope, steel.ultimate_strain, steel.thermal_expansion))
    for tendon in (cable.tendon for cable in layout.cables):
        proof = proof_stress(tendon)
        slope = (tendon.strength - proof) / (tendon.ultimate_strain - proof / tendon.modulus)
        laws.append(
            _steel_law(tendon.modulus, proof, slope, tendon.ultimate_strain, layout.model.steel.thermal_expansion)
        )
    return np.array(laws, STEEL_LAW)


def section_arrays(layout: Layout, geometry: Geometry, terms: int, cracks_run: bool = True) -> SectionArrays:
    """No part acts yet, and no steel is bonded. Only where `cracks_run` from fibre to fibre have these neighbours."""
    (count, fibres), (parts, laws) = geometry.y.shape, _parts(layout, geometry)
    layers, stations = np.zeros(geometry.steel_y.shape, LAYER), np.zeros(count, STATION)
    layers["y"], layers["z"] = geometry.steel_levers, geometry.steel_lateral_levers
    stations["depth"] = geometry.y.max(axis=1) - geometry.y.min(axis=1)
    stations["width"] = np.ptp(geometry.z, axis=1) if layout.biaxial else stations["depth"]
    stations["area"] = geometry.gross[0]
    neighbours = all_around if layout.biaxial else above_and_below
    shapes = (len(Fibres._fields), fibres), (fibres // WIDTH, terms * WIDTH), (STEPS_IN_A_BLOCK, fibres)
    fields, kelvin, block_rows = aligned_zeros(*((count, 2, *shape) for shape in shapes))
    return SectionArrays(
        biaxial=layout.biaxial,
        splits_strains=layout.model.analysis.fibres,
        y=np.ascontiguousarray(geometry.levers),
        z=np.ascontiguousarray(geometry.lateral_levers) if layout.biaxial else np.zeros((count, 0)),
        area=np.ascontiguousarray(geometry.area),
        temperature=np.zeros((count, fibres)),
        neighbours=neighbours(geometry) if cracks_run else np.zeros((count, fibres, 0), np.int32),
        crackable=np.zeros(fibres, dtype=bool),
        parts=parts,
        faces=_faces(geometry, layout.biaxial),
        laws=laws,
        layers=layers,
        steel_laws=_steel_laws(layout)[geometry.steel_label],
        fibres=fields,
        kelvin=kelvin,
        block_rows=block_rows,
        blocks=np.zeros(len(parts), BLOCK),
        terms=np.zeros((len(parts), terms), TERM),
        steel=np.zeros((count, 2, layers.shape[1]), STEEL),
        planes=np.zeros((count, 2), PLANE),
        stations=stations,
    )

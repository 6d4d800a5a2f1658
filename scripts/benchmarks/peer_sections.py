"""Moment-curvature with 100 points beside structuralcodes' exact integrator and OpenSeesPy.

Like the peer with its ready-made layers, a model keeps its fibres from one curve to the next. The first curve of a
section, which cuts them, is timed as well.
"""

from collections.abc import Callable
from functools import partial
from itertools import count as counter
from typing import Any

import numpy as np
from shapely import Polygon
from structuralcodes.geometry import SurfaceGeometry, add_reinforcement
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.constitutive_laws import ElasticPlastic, ParabolaRectangle
from structuralcodes.sections import BeamSection

import fibresim
from fibresim.layout.layout import Layout
from fibresim.layout.resolving import layout_of

from . import opensees_models
from .timing import in_turn

STRENGTH, AGREEMENT = 38.0, 1e-3
_SECTIONS_MADE = counter(1)
SECTIONS: dict[str, dict[str, Any]] = {
    "circle": {"shape": "circle", "diameter": 600, "bars": {"count": 12, "diameter": 20, "radius": 240}},
    "T beam": {
        "shape": "tee",
        "height": 600,
        "web_width": 300,
        "top_width": 1000,
        "top_thickness": 150,
        "bars": {"y": 50, "area": 1963},
    },
}


def _exact(layout: Layout, curvatures: np.ndarray) -> np.ndarray:
    outline = layout.main.outline
    concrete = GenericMaterial(2400, ParabolaRectangle(STRENGTH))
    steel = GenericMaterial(7850, ElasticPlastic(200000, 500, eps_su=0.05))
    geometry = SurfaceGeometry(Polygon(outline.rings[0] - (0, outline.centroid)), concrete, concrete=True)
    for bar in layout.bars:
        geometry = add_reinforcement(
            geometry, (bar.across or 0, bar.y - outline.centroid), np.sqrt(4 * bar.area / np.pi), steel
        )
    curve = BeamSection(geometry, integrator="marin").section_calculator.calculate_moment_curvature(chi=-curvatures)
    return -np.asarray(curve.m_y)


def _layers(layout: Layout, count: int) -> Callable[[], None]:
    """Even layers with their exact areas and centroids, which OpenSees' own patches do not give a circle."""
    outline = layout.main.outline
    y, area = outline.quadrature(np.linspace(0, outline.height, count + 1))
    return partial(
        opensees_models.layers, (y * area).sum(axis=1) / area.sum(axis=1) - outline.centroid, area.sum(axis=1)
    )


def _patch(layout: Layout, count: int) -> Callable[[], None]:
    return partial(opensees_models.circular_patch, layout.main.outline.height / 2, count)


def _beside_opensees(model: fibresim.Model, last: float, mesh: Callable, unit: str) -> None:
    """The peer gets the coarsest mesh that agrees, and is told where the curve ends."""
    layout, dense = layout_of(model), fibresim.moment_curvature(model, points=2000)
    bars = [(bar.y - layout.main.outline.centroid, bar.area) for bar in layout.bars]
    expected = np.interp(last * np.arange(1, 101) / 100, dense.curvature, dense.moment)
    for count in (24, 36, 48, 72, 96, 144, 192):
        run = partial(opensees_models.moment_curvature, mesh(layout, count), bars, STRENGTH, last)
        if (gap := np.abs(run() / expected - 1).max()) <= AGREEMENT:
            break
    _report(f"OpenSeesPy, {count} {unit}", model, run, gap, 15)


def _report(peer: str, model: fibresim.Model, run: Callable[[], object], gap: float, turns: int) -> None:
    if gap > AGREEMENT:
        raise SystemExit(f"{peer} disagrees by {100 * gap:.2f} %.")
    ours, theirs = in_turn(partial(fibresim.moment_curvature, model), run, turns, turns)
    times = f"{1e3 * theirs:8.2f} ms against {1e3 * ours:.2f} ms: {theirs / ours:7.2f} times as long"
    print(f"    {peer:<36}{times}, within {100 * gap:.3f} %")
    # Each is higher by a hair, so that none finds its fibres ready.
    size = "diameter" if model.section.diameter else "height"
    others = [model.updated({f"section.{size}": 600 + 1e-5 * next(_SECTIONS_MADE)}) for _ in range(turns**2)]
    ours, theirs = in_turn(lambda: fibresim.moment_curvature(others.pop()), run, turns, turns)
    print(f"    {'':<36}{'a first curve,':>19} {1e3 * ours:.2f} ms: {theirs / ours:7.2f} times as long")


def main() -> None:
    concrete = {"fck": STRENGTH - 8, "law": "parabola-rectangle", "cracking": "full"}
    for name, section in SECTIONS.items():
        print(f"  {name}")
        model = fibresim.Model(concrete=concrete, section=section | {"bars_displace_concrete": False})
        curve = fibresim.moment_curvature(model)
        curvatures = curve.curvature.values[1:] * (1 - 1e-6)
        exact = partial(_exact, layout_of(model), curvatures[:-1])
        _report("structuralcodes", model, exact, np.abs(exact() / curve.moment.values[1:-1] - 1).max(), 2)
        _beside_opensees(model, curvatures[-1], _layers, "ready-made layers")
        if name == "circle":
            _beside_opensees(model, curvatures[-1], _patch, "sectors of a patch")

"""What ten times the steps, stations, layers, spans or events costs, and the memory of a very long run."""

import resource
import sys
from functools import partial
from typing import Any

import fibresim

from .timing import ROOT, in_turn


def _loads(count: int) -> list[dict[str, Any]]:
    """The same total load in `count` parts, a day apart."""
    return [{"type": "uniform-load", "at": 28 + day, "value": 24 / count} for day in range(count)]


_SIZES: dict[str, tuple[str, Any, Any]] = {
    "steps": ("analysis.steps_per_decade", 16, 160),
    "stations": ("analysis.stations", 81, 801),
    "stations, in second order": ("analysis.stations", 301, 3001),
    "layers": ("analysis.layers", 48, 480),
    "spans": ("member.spans", [6000] * 2, [6000] * 20),
    "events": ("events", _loads(10), _loads(100)),
}


def _peak_memory() -> float:
    """Of this process so far, in MB."""
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def main() -> None:
    beam = fibresim.load(ROOT / "models/beam.toml")
    result = fibresim.run(beam.updated({"analysis.max_step": 0.18, "analysis.store": "report"}))
    print(f"  {result.steps:,} steps with {result.sizes['time']} ages stored: {_peak_memory():.0f} MB at the peak")
    both = [{"y": 50, "area": 1257}, {"y": 550, "area": 1257}]
    column = fibresim.load(ROOT / "models/slender-column.toml")
    bases = {"spans": beam.updated({"section.bars": both}), "stations, in second order": column}
    for name, (key, *sizes) in _SIZES.items():
        small, large = (partial(fibresim.run, bases.get(name, beam).updated({key: size})) for size in sizes)
        few, many = in_turn(small, large, 5)
        print(f"  ten times the {name:<27}{1e3 * few:6.0f} ms to {1e3 * many:5.0f} ms: {many / few:4.1f} times")

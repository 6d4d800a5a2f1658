"""What the summary and the figure of a load test both need."""

import numpy as np
import xarray as xr

from ...model.files import from_toml
from ...output.display_units import Unit, Units
from ...tables.load_test import LoadTest

ENDINGS = {
    "concrete": "the concrete crushes",
    "steel": "the reinforcement ruptures",
    "cracking": "the section cracks where no bars hold it",
    "buckling": "the member buckles",
    "collapse": "the member no longer carries any of the test's load",
    "deflection": "the member deforms beyond the theory of small rotations",
    "no-equilibrium": "no further equilibrium is found",
}


def deflections(result: xr.Dataset) -> dict[str, xr.DataArray]:
    """At the gauge, by name, in the planes in which the member bends; the larger one first."""
    planes = {"Deflection": "", "Lateral deflection": "lateral_"}
    reach = {name: np.abs(result.get(f"{plane}deflected_shape", 0.0)).max() for name, plane in planes.items()}
    least = 1e-4 * max(np.abs(result["elongation"]).max(), *reach.values())
    names = sorted(planes, key=lambda name: -float(reach[name]))
    return {name: result[f"{planes[name]}deflection"] for name in names if reach[name] > least}


def movement(result: xr.Dataset) -> tuple[str, xr.DataArray]:
    """The larger deflection, or the change of length of a member that does not bend, with its name."""
    if bent := deflections(result):
        return next(iter(bent.items()))
    elongation = result["elongation"]
    return ("Elongation", elongation) if elongation[-1] > 0 else ("Shortening", -elongation)


def total_load(result: xr.Dataset, units: Units) -> tuple[str, float, Unit] | None:
    """The name, size at a factor of 1 and unit of the load, where one number can stand for all the loads."""
    test = from_toml(result.attrs["model"]).load_test if result.attrs["rerunnable"] else None
    return load_of(test, units) if test else None


def load_of(test: LoadTest, units: Units) -> tuple[str, float, Unit] | None:
    loads = test.loads
    kinds, values = {load.type for load in loads}, [load.value for load in loads]
    if len({load.direction == "lateral" for load in loads}) > 1:
        return None
    if kinds == {"point-load"} and min(values) * max(values) > 0:
        return "Load" if len(loads) == 1 else "Total load", sum(values), units.force
    if kinds == {"axial-load"} and len(loads) == 1:
        return "Compression" if values[0] < 0 else "Tension", abs(values[0]), units.force
    if kinds == {"uniform-load"} and len(loads) == 1:
        return "Load", values[0], units.line_load
    return ("Moment", values[0], units.moment) if kinds == {"moment"} and len(loads) == 1 else None

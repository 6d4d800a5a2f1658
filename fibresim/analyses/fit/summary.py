"""A fit as text."""

import math
from collections.abc import Iterator

import numpy as np
import xarray as xr

from ...output.display_units import SI, Units, unit_of
from ...output.message_units import in_units
from ...output.wording import figure, one_line, table
from ..material.summary import framed

_INDENT = "  "
# What a series measured, the unit to show it in, and the factor to that unit.
_READINGS = {
    "coefficient": ("creep coefficient", "", 1.0),
    "compliance": ("compliance", "1e-6/MPa", 1e6),
    "specific-creep": ("specific creep", "1e-6/MPa", 1e6),
    "shrinkage": ("shrinkage", "microstrain", 1e6),
    "strain": ("strain", "microstrain", 1e6),
    "deflection": ("deflection", "mm", 1.0),
    "curvature": ("curvature", "1/km", 1e6),
}


def _fitted_values(result: xr.Dataset, units: Units) -> str:
    rows = [["Key", "Start", "Fitted", "Standard error", "Unit"]]
    names = "parameter", "start", "value", "standard_error", "parameter_units"
    for key, start, value, error, stored in zip(*(result[name].values.tolist() for name in names), strict=True):
        unit = unit_of(key, stored, units)
        start, value, error = map(unit.of, (start, value, error))
        spread = figure(error, 2) if math.isfinite(error) else "unbounded"
        rows.append([one_line(key), figure(start, 4), figure(value, 4), spread, "-" if stored == "1" else unit.label])
    return table(rows, indent=_INDENT)


def _series_lines(result: xr.Dataset, units: Units) -> Iterator[str]:
    for index in range(result.sizes["series"]):
        series = result.isel(series=index)
        (name, label, factor), count = _READINGS[series["quantity"].item()], int(np.isfinite(series["measured"]).sum())
        misfit = unit_of(name, label, units).text(factor * float(series["misfit"]), 2).strip()
        conditions = in_units(series["conditions"].item(), units)
        yield f"{one_line(series['source'].item() or series['series'].item())}: {name}; {conditions}"
        yield f"{_INDENT}{count} readings, root mean square misfit {misfit}"


def fit_summary(result: xr.Dataset, units: Units = SI) -> str:
    readings = "\n".join(_INDENT + line for line in _series_lines(result, units))
    return framed(result, [f"Readings\n{readings}", f"Fitted values\n{_fitted_values(result, units)}"], units)

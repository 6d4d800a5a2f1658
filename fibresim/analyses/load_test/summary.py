"""A load test as text."""

import json

import numpy as np
import xarray as xr

from ...output.display_units import SI, Units
from ...output.message_units import in_units
from ...output.wording import age_text, figure, one_line, table
from .view import ENDINGS, deflections, movement, total_load

_BEFORE = {"cracking": "The member was cracked before the test.", "yield": "Its steel had yielded before the test."}


def _marks(result: xr.Dataset, units: Units) -> str:
    total = total_load(result, units)
    order = np.argsort(result["mark_point"].values, kind="stable")  # as they happen; a peak may come before yield
    marked = result["mark_point"].values[order]
    factors = result["load_factor"].values[marked]
    columns = [["", *result["mark"].values[order]], ["Load factor", *(figure(factor, 4) for factor in factors)]]
    if total:
        label, size, unit = total
        columns.append([unit.heading(label), *(figure(unit.of(size * factor), 4) for factor in factors)])
    for name, moved in (deflections(result) or dict([movement(result)])).items():
        columns.append([units.deflection.heading(name), *map(figure, units.deflection.of(moved.values[marked]))])
    return table(list(zip(*columns, strict=True)), indent="  ")


def load_test_summary(result: xr.Dataset, units: Units = SI) -> str:
    attributes = result.attrs

    def place(name: str) -> str:
        return f"x = {units.place(attributes[name])} {units.position.label}"

    heading = [one_line(attributes["title"])] if attributes["title"] else []
    heading.append(f"Load test at {age_text(attributes['age'])}, with the gauge at {place('gauge_x')}.")
    heading.append("Loads and movements count from the start of the test.")
    if abs(before := attributes["deflection_before"]) > 1e-3:
        heading[-1] += f" The gauge had by then deflected {units.deflection.text(before)}."
    if abs(before := attributes.get("lateral_deflection_before", 0)) > 1e-3:
        heading[-1] += f" It had moved {units.deflection.text(abs(before))} to the {'left' if before > 0 else 'right'}."
    notes = [_BEFORE[mark] for mark in json.loads(attributes["marks_before"])]
    notes.append(f"The test ends as {ENDINGS[attributes['limited_by']]}, at {place('failure_x')}.")
    notes.append("Strengths are the model's own, with no partial factors. Shear, bond and anchorage never fail here.")
    notes += [f"Warning: {one_line(in_units(warning, units))}" for warning in json.loads(attributes["warnings"])]
    return "\n\n".join(["\n".join(heading), _marks(result, units), "\n".join(notes)])

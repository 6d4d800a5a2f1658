"""A comparison as a table for the terminal, and as the rows of a CSV file."""

import textwrap
from collections import defaultdict
from collections.abc import Iterator

import numpy as np
import xarray as xr

from ...layout.history_checks import SAME_AGE
from ...materials.arrays import Array
from ...model.model import Model
from ...output.display_units import SI, Unit, Units, unit_of
from ...output.message_units import in_units
from ...output.wording import age_text, figure, one_line, table
from ...solver.time.clock import JUST_BEFORE

COLUMNS = ("method", "quantity", "time", "hand", "simulated", "error")
_MOST_AGES = 4
_WIDTH = 110
# The title, the unit shown and its size.
SHOWN = {
    "deflection": ("Deflection", "mm", 1.0),
    "curvature": ("Curvature", "1/km", 1e-6),
    "stress_top": ("Concrete stress at the top", "MPa", 1.0),
    "stress_bottom": ("Concrete stress at the soffit", "MPa", 1.0),
    "steel_stress": ("Stress in the bars", "MPa", 1.0),
    "prestress_loss": ("Prestress lost since jacking", "kN", 1e3),
    "time_dependent_loss": ("Loss from creep, shrinkage and relaxation", "kN", 1e3),
}


def csv_rows(comparison: xr.Dataset) -> Iterator[tuple]:
    """A row for every hand value, in N, mm, MPa and days."""
    labels = [comparison[name].values for name in comparison["hand"].dims]
    cubes = [comparison[name].values for name in COLUMNS[3:]]
    for cell in np.argwhere(np.isfinite(cubes[0])):
        yield *(label[i] for label, i in zip(labels, cell, strict=True)), *(cube[tuple(cell)] for cube in cubes)


def csv_table(comparison: xr.Dataset, units: Units) -> tuple[tuple[str, ...], Iterator[tuple]]:
    """The header and the rows. In US units a last column names the unit of each row."""
    if units is SI:
        return COLUMNS, csv_rows(comparison)
    stored = zip(comparison["quantity"].values, comparison["unit"].values, strict=True)
    shown = {quantity: unit_of(quantity, unit, units) for quantity, unit in stored}
    return (*COLUMNS, "unit"), (
        (method, quantity, age, *map(shown[quantity].of, values), error, shown[quantity].label)
        for method, quantity, age, *values, error in csv_rows(comparison)
    )


def compared_quantities(comparison: xr.Dataset) -> list[str]:
    """Those that some method gives, and that are not zero throughout."""
    return [name for name in SHOWN if comparison["error"].sel(quantity=name).notnull().any()]


def title_of(comparison: xr.Dataset, quantity: str) -> str:
    x = comparison.attrs.get("deflection_x" if quantity == "deflection" else "section_x")
    name = f" {comparison.attrs['steel']!r}" if quantity == "steel_stress" else ""
    return f"{SHOWN[quantity][0]}{name}" + ("" if x is None else f" at x = {x:.6g} mm")


def table_ages(model: Model, first: float, last: float) -> Array:
    """A few ages for a table: the `first`, some that the model reports, and the `last`."""
    inner = sorted({age for age in model.analysis.report if first + SAME_AGE < age < last - SAME_AGE})
    picks = np.unique(np.linspace(0, len(inner) - 1, min(len(inner), _MOST_AGES - 2)).round().astype(int))
    return np.array([first, *(inner[i] for i in picks), last])


def rows_at(times: Array, ages: Array) -> list[int]:
    return np.unique(np.maximum(np.searchsorted(times, ages + 1e-7) - 1, 0)).tolist()


def paragraph(text: str, indent: str = "  ") -> str:
    return textwrap.fill(one_line(text), _WIDTH, initial_indent=indent, subsequent_indent=f"{indent}  ")


def _number(value: float, least: float) -> str:
    return "-" if np.isnan(value) else figure(value if abs(value) > least else 0.0)


def _percent(error: float) -> str:
    return "" if np.isnan(error) else f"{round(100 * error, 1) + 0.0:+.{1 if abs(error) < 1 else 0}f} %"


def age_label(found: xr.Dataset, row: int) -> str:
    """The state before an event is dated a moment earlier. After it comes the next state, or the failure."""
    age, following = np.append(found["time"].values, found.attrs.get("failure_age", np.inf))[row : row + 2]
    return f"before {age_text(following)}" if JUST_BEFORE / 2 < following - age < 2 * JUST_BEFORE else age_text(age)


def _block(comparison: xr.Dataset, quantity: str, units: Units, area: float | None = None) -> str:
    """With the `area` of the tendons, a loss of force is shown as one of stress."""
    part, (_, label, size) = comparison.sel(quantity=quantity), SHOWN[quantity]
    unit = unit_of(quantity, label, units)
    if area:
        unit = Unit(f"as a stress, {units.stress.label}", units.stress.size * area / size)
    size *= unit.size
    simulated = part["simulated"].values[0] / size
    least = 1e-7 * np.abs(simulated).max()
    rows = [["", *(cell for label in part["age_label"].values for cell in (str(label), ""))]]
    rows.append(["simulated", *(cell for value in simulated for cell in (_number(value, least), ""))])
    for name, values, errors in zip(*(part[key].values for key in ("hand_method", "hand", "error")), strict=True):
        if np.isfinite(values).any():
            pairs = zip(values / size, errors, strict=True)
            rows.append([name, *(cell for v, error in pairs for cell in (_number(v, least), _percent(error)))])
    return f"{one_line(in_units(title_of(comparison, quantity), units))}, {unit.label}\n{table(rows, indent='  ')}"


def _reasons(title: str, comparison: xr.Dataset, units: Units) -> list[str]:
    names = defaultdict(list)
    for name, reason in zip(comparison["hand_method"].values, comparison["reason"].values, strict=True):
        if reason:
            names[reason].append(name)
    lines = [paragraph(f"{', '.join(same)}: {in_units(reason, units)}.") for reason, same in names.items()]
    return ["\n".join([title, *lines])] if lines else []


def comparison_summary(comparison: xr.Dataset, units: Units = SI) -> str:
    used, title = comparison["hand"].notnull().any(("quantity", "time")).values, comparison.attrs["title"]
    parts = [one_line(title)] if title else []
    if used.any():
        shown = rows_at(comparison["time"].values, comparison.attrs["table_ages"])
        labels = [age_label(comparison, row) for row in shown]
        few = comparison.isel(time=shown).assign_coords(age_label=("time", labels))
        parts += ["Each hand value is followed by its error: hand / simulated - 1."]
        parts += [_block(few, quantity, units) for quantity in compared_quantities(few)]
        if units is not SI and (area := comparison.attrs.get("tendon_area")):
            parts += [_block(few, name, units, area) for name in compared_quantities(few) if name.endswith("_loss")]
        lines = map(paragraph, in_units(comparison.attrs["reduction"], units).split("\n"))
        parts.append("\n".join(["How the load history was reduced", *lines]))
        legend = np.column_stack([comparison["hand_method"].values, comparison["description"].values])[used].tolist()
        parts.append(f"Methods\n{table(legend, left=2, indent='  ')}")
    else:
        parts.append("No hand method applies to this model.")
    parts += _reasons("Methods that apply at some ages only", comparison.isel(hand_method=used), units)
    return "\n\n".join(parts + _reasons("Methods that do not apply", comparison.isel(hand_method=~used), units))

"""The curves of a concrete as text."""

import json
import math
from collections.abc import Sequence

import xarray as xr

from ...output.display_units import SI, Units, unit_of
from ...output.message_units import in_units
from ...output.wording import age_text, figure, one_line, table

_INDENT = "  "
# Each variable's heading in a table, and the factor to the unit shown.
_COLUMNS = {
    "modulus": ("E(t0) (GPa)", 1e-3),
    "compliance": ("J (1e-6/MPa)", 1e6),
    "creep_coefficient": ("Own phi", 1.0),
    "creep_ratio": ("E(t0) J - 1", 1.0),
    "shrinkage": ("Shrinkage (1e-6)", 1e6),
    "relaxation": ("R (GPa)", 1e-3),
    "ageing_coefficient": ("Ageing chi", 1.0),
}


def framed(result: xr.Dataset, blocks: list[str], units: Units = SI) -> str:
    notes = json.loads(result.attrs.get("notes", "[]"))
    notes += [f"Warning: {warning}" for warning in json.loads(result.attrs["warnings"])]
    notes = [in_units(note, units) for note in notes]
    return "\n\n".join(filter(None, [one_line(result.attrs["title"]), *blocks, "\n".join(map(one_line, notes))]))


def material_summary(result: xr.Dataset, ages: Sequence[float] | None = None, units: Units = SI) -> str:
    """A table of the models at each of `ages`, by default the last."""
    loaded, names = result.attrs["loading_age"], result["model"].values.tolist()
    blocks = [f"Loaded at t0 = {age_text(loaded)}; notional size {units.size.text(result.attrs['notional_size'])}."]
    for age in result["time"].values[-1:] if ages is None else ages:
        here = result.sel(time=age, method="nearest").assign(
            modulus=result["modulus"].sel(time=loaded, method="nearest")
        )
        columns = [["Model", *names]]
        for name, (heading, factor) in _COLUMNS.items():
            if label := heading.partition(" (")[2].removesuffix(")"):
                unit = unit_of(name, label, units)
                heading, factor = heading.replace(label, unit.label), factor / unit.size
            cells = ["-" if math.isnan(value) else figure(value) for value in factor * here[name].values]
            columns.append([heading, *cells])
        blocks.append(f"At {age_text(float(age))}\n{table(list(zip(*columns, strict=True)), indent=_INDENT)}")
    return framed(result, blocks, units)

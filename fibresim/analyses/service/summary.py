"""Crack widths and stress limits for the terminal."""

import numpy as np
import xarray as xr

from ...errors import InputError
from ...model.model import Model
from ...output.display_units import SI, Units
from ...output.message_units import in_units
from ...output.wording import age_text, figure, table
from ..comparison.hand_inputs import layout_behind
from ..comparison.summary import age_label, paragraph, rows_at, table_ages
from .checks import LIMITS, crack_widths_quietly, no_crack_words, stress_limits_quietly

_CRACKS = "Widest crack by EN 1992-1-1 7.3.4, from the simulated bar stress"


def _where(x: float | None, units: Units) -> str:
    return "" if x is None else f", x = {units.position.exact(x)}"


def crack_text(model: Model, result: xr.Dataset, diameter: float | None, units: Units = SI) -> str:
    try:
        widths = crack_widths_quietly(result, layout_behind(result, None), diameter, short_term=False)
    except InputError as error:
        return f"{_CRACKS}, {units.size.label}\n{paragraph(in_units(f'Not given: {error}', units))}"
    return crack_summary(widths, model, units)


def crack_summary(cracks: xr.Dataset, model: Model | None = None, units: Units = SI) -> str:
    """At the first crack and at the end, and at some of the ages that `model` reports."""
    widths, title = units.size.of(cracks["crack_width"]), f"{_CRACKS}, {units.size.label}"
    decimals = 3 if units is SI else 4
    values, times = widths.values.reshape(widths.sizes["time"], -1), widths["time"].values
    notes = [paragraph(cracks.attrs["note"])] if "note" in cracks.attrs else []
    if not values.any():
        return "\n".join([title, f"  {no_crack_words(cracks)}", *notes])
    lines, known = [title], np.nan_to_num(values)
    if known.any():
        row, column = np.unravel_index(known.argmax(), known.shape)
        first = times[values.any(axis=1)][0]
        rows = rows_at(times, table_ages(model, first, times[-1]) if model else np.array([first, times[-1]]))
        cells = ["-" if np.isnan(values[i]).any() else f"{values[i].max():.{decimals}f}" for i in rows]
        lines.append(table([[age_label(cracks, i) for i in rows], cells], left=0, indent="  "))
        x = widths["x"].values[column] if "x" in widths.dims else None
        widest = f"{known[row, column]:.{decimals}f} {units.size.label}"
        when = f"at {age_label(cracks, int(row))}".replace("at before", "just before")
        which = "widest of known width" if np.isnan(values).any() else "widest"
        lines.append(f"  The {which} is {widest}, {when}{_where(x, units)}.")
    if np.isnan(values).any():
        since = age_text(times[np.isnan(values).any(axis=1)][0])
        lines.append(
            f"  At {since} a crack opens whose width is not given: its face has no bars, or they have yielded."
        )
    return "\n".join([*lines, *notes])


def limits_text(result: xr.Dataset, units: Units = SI) -> str:
    return limits_summary(stress_limits_quietly(result, layout_behind(result, None)), units)


def limits_summary(limits: xr.Dataset, units: Units = SI) -> str:
    rows = [["", "stress", "limit", "ratio", "", ""]]
    for name in limits["check"].values:
        check, label = limits.sel(check=name), LIMITS[name]
        if check["utilisation"].notnull().any():
            row = int(np.nanargmax(check["utilisation"].values))
            worst = check.isel(time=row)
            stress, limit, ratio = (float(worst[key]) for key in ("stress", "limit", "utilisation"))
            stress, limit = units.stress.of(stress), units.stress.of(limit)
            x = float(worst["position"]) if "position" in worst else None
            where = age_label(limits, row) + _where(x, units)
            rows.append([label, figure(stress), figure(limit), f"{ratio:.2f}", where, "EXCEEDED" * (ratio > 1)])
    body = table(rows, indent="  ") if len(rows) > 1 else "  Not given: the model has neither fck nor bars that yield."
    notes = [paragraph(limits.attrs["note"])] if "note" in limits.attrs else []
    return "\n".join([f"Service stress limits of EN 1992-1-1 7.2, at their worst, {units.stress.label}", body, *notes])

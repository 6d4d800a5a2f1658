"""Crack widths and service stress limits, from the stresses of a simulated history."""

import warnings
from collections.abc import Iterator

import numpy as np
import xarray as xr

from ...errors import FibresimWarning
from ...layout.history_checks import SAME_AGE
from ...layout.layout import Layout
from ...materials.arrays import Array
from ...methods.stress_limits import service_limits
from ...model.model import Model
from ...output.wording import age_text
from ...reading import units
from ...results.variables import VARIABLES, described
from ...tables.table import refuse
from ..comparison.hand_inputs import layout_behind
from . import cracks
from .crack_state import History

LIMITS = {
    "concrete": "compression in the concrete, 0.6 fck(t)",
    "concrete-sustained": "compression under sustained load, 0.45 fck(t)",
    "bars": "tension in the bars, 0.8 fyk",
}
_NOTABLY_HIGHER = 1.01
_UNDER_A_PROFILE = (
    "Under a temperature profile the crack widths are approximate: EN 1992-1-1 7.3.4 takes the stress as linear "
    "through the depth, and the profile adds self-equilibrating stresses that are not."
)
_BETWEEN_CRACKS = (
    "With smeared cracking the concrete's stresses are those between the cracks. The compression at a crack is higher, "
    'so check it with cracking = "two-state".'
)
_MEANINGS = VARIABLES | {
    "crack_width": ("mm", "characteristic crack width"),
    "crack_spacing": ("mm", "largest crack spacing"),
    "check": ("1", "stress limit"),
    "stress": ("MPa", "size of the stress that comes nearest to its limit"),
    "limit": ("MPa", "limit on that stress"),
    "utilisation": ("1", "stress over its limit"),
    "position": ("mm", "position of that stress"),
}


def _along(result: xr.Dataset, name: str) -> Array:
    """A variable with time first and x second, also for a single section."""
    return result[name].values if "x" in result.dims else result[name].values[:, None]


def _places(result: xr.Dataset) -> Array:
    return np.atleast_1d(result["x"].values) if "x" in result.coords else np.zeros(1)


def _gaps(result: xr.Dataset, layout: Layout) -> Iterator[str]:
    """What the stored states, on which the checks rest, leave out of the history."""
    attributes, time = result.attrs, result["time"].values
    if "failure_age" in attributes:
        failure = f"The member fails at {age_text(attributes['failure_age'])}"
        if attributes["failure_share"] < 1:
            yield f"{failure}. The load under which it fails is not checked."
        elif attributes["failure_age"] > time[-1] + SAME_AGE:
            yield f"{failure}. Nothing is checked after {age_text(time[-1])}, the last age that is stored."
        else:
            yield f"{failure}, and the checks end there."
    elif layout.model.analysis.store == "report":
        faces = [
            name for name in ("stress_top", "stress_bottom", "part_stress_top", "part_stress_bottom") if name in result
        ]
        stored = {
            "compression": max(-float(result[name].min()) for name in faces),
            "bar_stress": np.abs(_along(result, "steel_stress")[..., : len(layout.bars)]).max(initial=0),
        }
        for name, highest in stored.items():
            if (
                attributes.get(f"peak_{name}", 0) > _NOTABLY_HIGHER * highest + 0.1
                and (age := attributes[f"peak_{name}_age"]) not in time
            ):
                yield f'A stress peaks at {age_text(age)}, which is not stored, and so not checked. Set store = "all".'
                return


def _noted(found: xr.Dataset, notes: list[str]) -> xr.Dataset:
    return found.assign_attrs(note=" ".join(notes)) if notes else found


def _dataset(result: xr.Dataset, kind: str, values: dict, coordinates: dict) -> xr.Dataset:
    kept = ("title", "fibresim_format", "fibresim_version", "status", "failure_age")
    attributes = {name: result.attrs[name] for name in kept if name in result.attrs}
    coordinates = {"time": (("time",), result["time"].values)} | coordinates
    return xr.Dataset(described(values, _MEANINGS), described(coordinates, _MEANINGS), attributes | {"kind": kind})


def stress_limits(result: xr.Dataset, *, model: Model | None = None) -> xr.Dataset:
    """The limits of EN 1992-1-1 7.2 at every stored age: `stress`, `limit` and `utilisation` by check and time.

    "concrete" is 0.6 fck(t) and "bars" is 0.8 fyk, under whatever load acts. "concrete-sustained" is 0.45 fck(t), at
    the ages when no event acts that is taken off later in the history. Values are NaN where a check has no meaning.
    Brittle bars have no fyk, and are left out.
    `model` is needed only if it has a Python function, which no result holds.
    """
    return _with_warning(stress_limits_quietly(result, layout_behind(result, model)))


def _with_warning(found: xr.Dataset) -> xr.Dataset:
    if note := found.attrs.get("note"):
        warnings.warn(note, FibresimWarning, stacklevel=3)
    return found


def stress_limits_quietly(result: xr.Dataset, layout: Layout) -> xr.Dataset:
    """As `stress_limits`, with its warning only in the attribute `note`."""
    times = result["time"].values
    faces = [np.minimum(_along(result, "stress_top"), _along(result, "stress_bottom"))[..., None]]
    if len(layout.parts) > 1:
        faces.append(np.minimum(_along(result, "part_stress_top"), _along(result, "part_stress_bottom")))
    compression = np.maximum(-np.concatenate(faces, axis=2), 0)
    fck = np.column_stack([part.behaviour.fck_at(np.maximum(times - part.cast, 0)) for part in layout.parts])[:, None]
    ductile = [b for b, layer in enumerate(layout.bars) if not layer.steel.brittle]
    tension = np.maximum(_along(result, "steel_stress")[..., ductile], 0)
    factors, fyk = service_limits(1, 1), np.array([layout.bars[b].steel.yield_strength for b in ductile])
    found = np.array(
        [
            _nearest(compression, factors.concrete_characteristic * fck, _places(result)),
            _nearest(compression, factors.concrete_quasi_permanent * fck, _places(result)),
            _nearest(tension, factors.bars_characteristic * fyk, _places(result)),
        ]
    )
    for event in layout.model.events:
        if event.until is not None and event.until <= layout.until and event.type != "prop":
            found[1, :, (times > event.at - 1e-7) & (times < event.until - 1e-7)] = np.nan
    names = ("stress", "limit", "utilisation", "position")[: 3 + layout.axis.is_member]
    values = {name: (("check", "time"), found[:, index]) for index, name in enumerate(names)}
    limits = _dataset(result, "stress-limits", values, {"check": (("check",), np.array(list(LIMITS), dtype=object))})
    is_smeared = any(part.behaviour.concrete.cracking.type == "smeared" for part in layout.parts)
    return _noted(
        limits, [*_gaps(result, layout), *[_BETWEEN_CRACKS] * (is_smeared and "first_cracking_age" in result.attrs)]
    )


def _nearest(stress: Array, limit: Array, places: Array) -> Array:
    """Stress, limit, their ratio and the position, by age, where `stress` (time, x, item) is nearest to its limit."""
    count, items = stress.shape[0], stress.shape[2]
    if not items or not np.isfinite(limit).any():
        return np.full((4, count), np.nan)
    stress, limit = (np.broadcast_to(array, stress.shape).reshape(count, -1) for array in (stress, limit))
    ratio = stress / np.maximum(limit, 1e-9)
    rows, worst = np.arange(count), ratio.argmax(axis=1)
    return np.array([stress[rows, worst], limit[rows, worst], ratio[rows, worst], places[worst // items]])


def _check_crackable(layout: Layout) -> None:
    for part in layout.parts:
        key = "concrete" if part is layout.main else f"{part.key}.concrete"
        cracking = part.behaviour.concrete.cracking.type
        if cracking == "smeared" or (cracking == "none" and part is layout.main):
            refuse(f"{key}.cracking", f'is "{cracking}", which opens no distinct crack. Crack widths need "two-state".')
        if cracking != "none" and part.behaviour.tensile_strength is None:
            refuse(f"{key}.tensile_strength", "is missing, and crack widths need it. Give it, or a grade.")


def _station_histories(result: xr.Dataset) -> list[History]:
    faces = np.stack([_along(result, f"stress_{side}") for side in ("bottom", "top")], axis=-1)[:, :, None]
    if "part" in result.dims:
        later = np.stack([_along(result, f"part_stress_{side}") for side in ("bottom", "top")], axis=-1)
        faces = np.concatenate([faces, later], axis=2)
    names = ("steel_stress", "neutral_axis_depth", "axial_force", "curvature", "axial_strain", "zeta")
    arrays, time = {name: _along(result, name) for name in names} | {"faces": faces}, result["time"].values
    return [
        History(x, time, **{name: array[:, column] for name, array in arrays.items()})
        for column, x in enumerate(_places(result).tolist())
    ]


def no_crack_words(cracks: xr.Dataset) -> str:
    return "No crack opens." if cracks.attrs["status"] == "complete" else "No crack is open at the ages checked."


def read_diameter(diameter: float | str | None) -> float | None:
    try:
        return None if diameter is None else units.bounded(diameter, units.LENGTH, 1, 100)
    except ValueError as error:
        refuse("diameter", str(error))


def crack_width(
    result: xr.Dataset, *, diameter: float | str | None = None, short_term: bool = False, model: Model | None = None
) -> xr.Dataset:
    """`crack_width` wk and `crack_spacing` sr,max by EN 1992-1-1 7.3.4, from the simulated bar stress at a crack.

    The width is that of the wider face: zero where uncracked, and NaN where a cracked face has no bars or they have
    yielded. `diameter` is for bars that the model gives by area alone. kt is 0.4, or 0.6 if `short_term`.
    `model` is needed only if it has a Python function, which no result holds.
    """
    layout = layout_behind(result, model)
    return _with_warning(crack_widths_quietly(result, layout, read_diameter(diameter), short_term))


def crack_widths_quietly(result: xr.Dataset, layout: Layout, diameter: float | None, short_term: bool) -> xr.Dataset:
    """As `crack_width`, with its warning only in the attribute `note`."""
    _check_crackable(layout)
    sizes, places, factor = cracks.bar_sizes(layout, diameter), _places(result), 0.6 if short_term else 0.4
    columns = [cracks.widths(layout, history, sizes, factor) for history in _station_histories(result)]
    dims, found = (("time", "x"), np.stack(columns, axis=-1)) if "x" in result.dims else (("time",), columns[0])
    values = {"crack_width": (dims, found[0]), "crack_spacing": (dims, found[1])}
    widths = _dataset(result, "crack-width", values, {"x": (("x",), places)} if "x" in result.dims else {})
    has_profile = any(event.profile and event.has_size and event.at <= layout.until for event in layout.model.events)
    return _noted(widths, [*_gaps(result, layout), *[_UNDER_A_PROFILE] * has_profile])

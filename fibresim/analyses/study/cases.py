"""One case of a study: running it, and taking its result at the common ages and positions."""

import json
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from ...errors import InputError
from ...layout.axis import SAME_PLACE
from ...layout.history_checks import SAME_AGE
from ...layout.layout import Layout
from ...layout.resolving import layout_of
from ...materials.arrays import Array
from ...model.model import Model
from ...results.variables import VARIABLES
from ...solver.time.clock import JUST_BEFORE
from ..history.dataset import Contents, contents_of, dataset_of
from ..history.running import solved
from .plan import Plan, storing, tenth_points

COMPLETE, FAILED, INVALID, ERROR = "complete", "failed", "invalid", "error"
FINDINGS = {
    "failure_age": ("day", "age at which the member failed"),
    "first_cracking_age": ("day", "age at first cracking"),
    "peak_compression": ("MPa", "highest compression in the concrete"),
    "peak_bar_stress": ("MPa", "highest stress in the bars"),
}
PEAKS = {
    "peak_deflection": ("mm", "largest deflection so far, in any direction, from the line through the supports"),
    "peak_deflection_ratio": ("1", "largest deflection so far over the length of its span or cantilever"),
    "peak_deflection_since": ("mm", "largest deflection so far, counted from the age in the attribute since"),
    "peak_deflection_ratio_since": ("1", "that deflection over the length of its span or cantilever"),
}
_DEFLECTIONS = ("deflection", "lateral_deflection")  # which the PEAKS are taken from


class Record(NamedTuple):
    """`contents` is JSON that describes the variables whose doubles follow each other in `data`."""

    number: int
    outcome: str
    reason: str = ""
    warnings: str = "[]"
    contents: str = '{"variables": {}, "labels": {}}'
    data: bytes = b""


class _Field(NamedTuple):
    dims: tuple[str, ...]
    values: Array
    units: str
    long_name: str


def _rows(times: Array, wanted: Array, last: float) -> Array:
    """For each wanted age its row, or -1 for an age after `last`. The nearest tells the two sides of a jump apart."""
    rows = np.searchsorted((times[1:] + times[:-1]) / 2, wanted)
    if ((wanted <= last) & (np.abs(times[rows] - wanted) > 3 * SAME_AGE)).any():
        raise LookupError("the result lacks an age that was asked for")
    return np.where(wanted <= last, rows, -1)


def _columns(x: Array, wanted: Array) -> Array:
    """For each wanted position its station, or -1 past the end of the member."""
    columns = np.minimum(np.searchsorted(x, wanted - SAME_PLACE), len(x) - 1)
    on = wanted <= x[-1] + SAME_PLACE
    if (on & (np.abs(x[columns] - wanted) > 3 * SAME_PLACE)).any():
        raise LookupError("the result lacks a position that was asked for")
    return np.where(on, columns, -1)


def _taken(field: _Field, picks: Mapping[str, Array]) -> _Field:
    values = np.asarray(field.values, dtype=float)
    for axis, dim in enumerate(field.dims):
        if dim in picks:
            values = values.take(picks[dim], axis=axis)
            values.swapaxes(axis, 0)[picks[dim] < 0] = np.nan
    return _Field(field.dims, values, field.units, field.long_name)


def _fields(dataset: xr.Dataset, names: list[Any]) -> Iterator[tuple[str, _Field]]:
    for name in names:
        variable = dataset.variables[name]
        dims, attrs = tuple(map(str, variable.dims)), variable.attrs
        yield name, _Field(dims, variable.values, attrs.get("units", "1"), attrs.get("long_name", name))


def _stages(layout: Layout, x: Array, times: Array, *, lateral: bool) -> Iterator[tuple[slice, Array]]:
    """Stretches of the `times`, each with the stations at which supports and props then bear the member."""
    axis = layout.axis
    supports = axis.supports[[hold.vertical > 0 for hold in (axis.lateral_holds if lateral else axis.holds)]]
    props = [event for event in layout.model.events if event.type == "prop" and not lateral]
    rows = [times.searchsorted(np.array([prop.at, prop.until or np.inf]) - JUST_BEFORE / 2) for prop in props]
    for start, end in pairwise(sorted({0, len(times)}.union(*rows))):
        propped = [prop.x or 0.0 for prop, (first, last) in zip(props, rows, strict=True) if first <= start < last]
        yield slice(start, end), np.unique(_columns(x, np.append(supports, propped)))


def _peaks(layout: Layout, x: Array, times: Array, deflections: list[Array], suffix: str = "") -> dict[str, _Field]:
    """Over all stations and stored steps, and from the line through the supports and props, as limits are meant.

    With two axes it is the resultant of the `deflections` in both planes.
    """
    squares, ratios = np.zeros((2, len(times), len(x)))
    for plane, deflection in enumerate(deflections):
        for rows, held in _stages(layout, x, times, lateral=bool(plane)):
            chords = np.reshape([np.interp(x, x[held], unit) for unit in np.eye(len(held))], (len(held), len(x)))
            sag, ends = deflection[rows] - deflection[rows, held] @ chords, np.array(sorted({x[0], *x[held], x[-1]}))
            lengths = (ends[1:] - ends[:-1])[ends[1:-1].searchsorted(x)]
            squares[rows] += sag**2
            ratios[rows] += (sag / lengths) ** 2
    return {
        name + suffix: _Field(("time",), np.maximum.accumulate(np.max(sizes, axis=1)) ** 0.5, *PEAKS[name + suffix])
        for name, sizes in (("peak_deflection", squares), ("peak_deflection_ratio", ratios))
    }


def _since(age: float, times: Array, deflection: Array) -> Array:
    """The deflection gained after `age`, at which every case is solved unless it has failed by then."""
    row = int(np.argmin(np.abs(times - age)))
    return np.where(np.arange(len(times))[:, None] > row, deflection - deflection[row], 0.0)


def _history_fields(contents: Contents, layout: Layout, plan: Plan) -> dict[str, _Field]:
    (values, coordinates, attributes), axis = contents, layout.axis
    if axis.is_member:
        values = values | {"support_x": coordinates["support_x"]}
    fields = {name: _Field(dims, array, *VARIABLES[name]) for name, (dims, array) in values.items()}
    fields |= {name: _Field((), attributes.get(name, np.nan), *meaning) for name, meaning in FINDINGS.items()}
    if "error_estimate" in attributes:
        fields["error_estimate"] = _Field((), attributes["error_estimate"], "1", "estimated numerical error")
    if "prop" in coordinates:
        fields["prop_x"] = _Field(*coordinates["prop"], *VARIABLES["prop"])
    if axis.is_member:
        x, times = coordinates["x"][1], coordinates["time"][1]
        deflections = [fields[name].values for name in _DEFLECTIONS if name in fields]
        fields |= _peaks(layout, x, times, deflections)
        if plan.since is not None:
            fields |= _peaks(layout, x, times, [_since(plan.since, times, own) for own in deflections], "_since")
    kept = {*(plan.variables or fields), *PEAKS, "failure_age", "error_estimate", plan.response}
    return {name: field for name, field in fields.items() if name in kept}


def _compared(
    model: Model, result: xr.Dataset, plan: Plan, notes: list[str], reasons: dict[str, str]
) -> xr.Dataset | None:
    """Why a method gives nothing goes into `reasons`; into `notes` too, unless all were asked for and others do."""
    from ..comparison.comparing import METHODS, compare

    try:
        hand = compare(model, result=result, methods=plan.methods)
    except InputError as error:
        notes.append(f"The hand methods do not apply: {error}")
        reasons |= dict.fromkeys(plan.methods, str(error).rstrip("."))
        return None
    reasons |= {name: reason for name, reason in zip(plan.methods, hand["reason"].values, strict=True) if reason}
    if plan.methods != METHODS or hand["hand"].isnull().all():
        notes += [f"The method {name} gives no value: {reason}." for name, reason in reasons.items()]
    return hand


def _labels(contents: Contents, hand: xr.Dataset | None, fields: Mapping[str, _Field]) -> dict[str, list]:
    """Of the dimensions of `fields`, but for time and x. Props are counted, as each case may place them anew."""
    sizes = {dim: size for field in fields.values() for dim, size in zip(field.dims, field.values.shape, strict=True)}
    labels = {}
    for dim, size in sizes.items():
        if dim in ("prop", "fibre"):
            labels[dim] = list(range(size))
        elif dim in contents.coordinates and dim not in ("time", "x"):
            labels[dim] = contents.coordinates[dim][1].tolist()
        elif hand is not None and dim in hand.dims and dim not in ("time", "x"):
            labels[dim] = hand[dim].values.tolist()
    return labels


def _run(plan: Plan, number: int, values: Mapping[str, Any]) -> Record:
    model = plan.model_with(values)
    layout, ages = layout_of(model), np.array(plan.ages)
    end = np.inf if model.analysis.until is None else layout.until + SAME_AGE
    labels: dict[str, list] = {}
    places = np.array(plan.positions or ())
    if layout.axis.is_member and plan.positions is None:
        relative, places = tenth_points(layout.axis.supports)
        labels["position"] = relative.tolist()
    model = storing(model, plan.ages, places.tolist())
    history, accuracy = solved(model)
    contents = contents_of(
        history, accuracy, {*plan.variables, *_DEFLECTIONS, plan.response or ""} if plan.variables else None
    )
    notes, failure = json.loads(contents.attributes["warnings"]), history.failure
    times, last = contents.coordinates["time"][1], end
    if failure:  # The state just before a fatal jump must not pass for the state after it.
        last = min(times[-1] + JUST_BEFORE / 2, failure.age - JUST_BEFORE / 2)
    picks = {"time": _rows(times, ages, last)}
    if layout.axis.is_member:
        picks["x"] = _columns(contents.coordinates["x"][1], places)
    fields = {name: _taken(field, picks) for name, field in _history_fields(contents, layout, plan).items()}
    if "position" in labels:
        fields["x"] = _Field(("x",), places, *VARIABLES["x"])
        for name, field in fields.items():
            fields[name] = field._replace(dims=tuple("position" if dim == "x" else dim for dim in field.dims))
    reasons: dict[str, str] = {}
    hand = _compared(model, dataset_of(history, accuracy), plan, notes, reasons) if plan.methods else None
    if hand is not None and hand.sizes["time"]:
        # Only the very same state will do: a neighbour may lie on the other side of a jump.
        rows = hand.indexes["time"].get_indexer(times[picks["time"]])
        picks = {"time": np.where(picks["time"] < 0, -1, rows)}
        fields |= {name: _taken(field, picks) for name, field in _fields(hand, ["hand", "simulated", "error"])}
    labels |= _labels(contents, hand, fields)
    described = {name: [f.dims, f.values.shape, f.units, f.long_name] for name, f in fields.items()}
    return Record(
        number,
        FAILED if failure else COMPLETE,
        failure.message if failure else "",
        json.dumps(list(dict.fromkeys(notes)), ensure_ascii=False),
        json.dumps({"variables": described, "labels": labels} | ({"hand_reasons": reasons} if reasons else {})),
        b"".join(field.values.astype("<f8").tobytes() for field in fields.values()),
    )


def run_case(plan: Plan, number: int, values: Mapping[str, Any]) -> Record:
    """Never raises for a fault of the case: that is its outcome."""
    try:
        return _run(plan, number, values)
    except InputError as error:
        return Record(number, INVALID, str(error))
    except Exception as error:
        return Record(number, ERROR, f"{type(error).__name__}: {error}")

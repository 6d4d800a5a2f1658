"""What the cases of a study have in common: the model, the ages and positions, and what is kept."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...layout.axis import SAME_PLACE
from ...layout.history_checks import SAME_AGE
from ...layout.layout import key_ages
from ...layout.resolving import layout_of
from ...model.model import Model
from ...reading import units
from ...solver.time.clock import JUST_BEFORE
from ...tables.data_files import DataFiles, files_from
from ...tables.lists import listed, quantities
from ...tables.table import refuse
from .varied import path_of, with_values

MOST_AGES = 10_000
MOST_POSITIONS = 2000
_FEW = 20  # up to so many varied ages of one key join the common ages


@dataclass(frozen=True)
class Plan:
    """`positions` are in mm, or None for the tenth points of each case's own spans. `response` must be a history."""

    model: Model
    data_files: DataFiles
    ages: tuple[float, ...]
    positions: tuple[float, ...] | None
    variables: tuple[str, ...] | None
    methods: tuple[str, ...] = ()
    response: str | None = None
    since: float | None = None  # the age from which a limit counts the deflection

    def model_with(self, values: Mapping[str, Any]) -> Model:
        """The model of one case. It opens no file."""
        with files_from(self.data_files):
            return with_values(self.model, values)


def _distinct(values: Iterable[float]) -> tuple[float, ...]:
    ordered = np.sort(np.fromiter(values, float))
    return tuple(ordered[np.diff(ordered, prepend=-1) > SAME_AGE].tolist())


def tenth_points(supports: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The tenth points of all spans: counted in spans, and in mm."""
    count = len(supports) - 1
    relative = np.arange(10 * count + 1) / 10
    return relative, np.round(np.interp(relative, np.arange(count + 1), supports), 7)


def storing(model: Model, ages: Iterable[float], positions: Iterable[float]) -> Model:
    """The model with those of a study's ages and positions that it reaches. It is the same one if it has them."""
    end, length = model.analysis.until, layout_of(model).axis.length
    report = tuple(age for age in ages if end is None or age <= end + SAME_AGE)
    places = tuple(x for x in positions if x <= length + SAME_PLACE)
    if (report, places) == (model.analysis.report, model.analysis.positions):
        return model
    analysis = model.analysis.model_copy(update={"report": report, "positions": places})
    return model.model_copy(update={"analysis": analysis})


def _ages(model: Model, given: Any, varied: Mapping[str, Sequence[float]]) -> tuple[float, ...]:
    layout = layout_of(model)
    changes = {path_of(key): ages for key, ages in varied.items()}
    ends = changes.pop(("analysis", "until"), ())
    end, ends = max(ends, default=layout.until), ends if len(ends) <= _FEW else [max(ends)]
    if given is not None:
        ages = quantities(given, "ages", MOST_AGES, units.TIME, 1e7)
        if max(ages) > end + SAME_AGE and (ends or model.analysis.until is not None):
            refuse("ages", f"has {max(ages):g} days, after analysis.until ({end:g} days). Leave it out, or run longer.")
        return _distinct(ages)
    jumps = [*key_ages(model).values(), *(age for ages in changes.values() if len(ages) <= _FEW for age in ages)]
    start = min([*jumps, end if layout.start is None else layout.start])
    ladder = [age for power in range(8) for step in (1, 2, 5) if (age := step * 10.0**power) > start]
    common = _distinct(age for age in (start, *model.analysis.report, *jumps, *ends, *ladder, end) if 0 <= age <= end)
    before = [age - JUST_BEFORE for age in common[1:] if np.isclose(age, jumps, 0, SAME_AGE).any()]
    return tuple(sorted([*common, *before]))


def _positions(model: Model, given: Any, spans_vary: bool) -> tuple[float, ...] | None:
    axis = layout_of(model).axis
    if given is not None:
        places = quantities(given, "positions", MOST_POSITIONS, units.LENGTH, 1e8)
        return _distinct(x if spans_vary else axis.place(x, "positions") for x in places)
    if spans_vary or not axis.is_member:
        return None
    loads = [event.x for event in model.events if event.x is not None]
    own = [axis.place(x, "positions") for x in (*model.analysis.positions, *loads)]
    return _distinct([*tenth_points(axis.supports)[1], *own])


def plan_of(
    model: Model,
    keys: Iterable[str],
    varied_ages: Mapping[str, Sequence[float]],
    *,
    data_files: DataFiles,
    ages: Any,
    positions: Any,
    variables: Any,
    methods: tuple[str, ...] = (),
    response: str | None = None,
    since: Any = None,
) -> Plan:
    paths = [path_of(key) for key in keys]
    spans_vary = any(path[:2] == ("member", "spans") for path in paths)
    common = _ages(model, ages, varied_ages)
    if since is not None:
        (since,) = quantities([since], "since", 1, units.TIME, 1e7)
        if since >= common[-1] - SAME_AGE:
            refuse("since", f"is {since:g} days, but the study ends at {common[-1]:g} days. Give an earlier age.")
        if np.abs(np.array(common) - since).min() > SAME_AGE / 2:
            common = tuple(sorted([*common, since]))
    places = _positions(model, positions, spans_vary)
    # Its own ages and positions need not fit a case that is shorter in time or length.
    base = model.updated({"analysis.report": None, "analysis.positions": None})
    if not spans_vary and not any(path[0] == "analysis" for path in paths):
        base = storing(base, common, places or ())  # This spares each case a second layout.
    return Plan(
        base,
        data_files,
        common,
        places,
        None
        if variables is None
        else tuple(sorted({str(name).strip().lower() for name in listed(variables, "variables", 200)})),
        methods,
        response,
        since,
    )

"""How one random member ended."""

import traceback
import warnings
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import xarray as xr

import fibresim
from fibresim.analyses.history.running import run_quietly
from fibresim.analyses.load_test.testing import load_test_quietly
from fibresim.layout.layout import Layout
from fibresim.layout.resolving import layout_of

from . import mechanism
from .capacity import Demand, could_buckle, is_strained_to_crushing, utilisation
from .features import mixed_member
from .members import random_member

_CONFIRMED = ("failed at its capacity", "failed at its mechanism load", "ran out of rotation capacity", "buckled")
SOUND = (
    "converged",
    "converged below its mechanism load",
    *_CONFIRMED,
    "tested to its end",
    *(f"tested and {kind}" for kind in _CONFIRMED),
)
COARSE = {"steps_per_decade": 2, "stations": 21, "layers": 24}
# The check knows no history, while creep, earlier yield and stages all move the true resistance a little.
LEAST_UTILISATION = 0.9
LEAST_OF_MECHANISM, MOST_OF_MECHANISM = 0.9, 1.01


class Verdict(NamedTuple):
    kind: str
    detail: str = ""


def model_of(seed: int, *, mixed: bool = False, coarse: bool = False) -> fibresim.Model:
    tables = mixed_member(seed) if mixed else random_member(seed)
    if coarse:
        chosen = {key: value for key, value in COARSE.items() if key != "stations" or "member" in tables}
        tables["analysis"] = chosen | tables["analysis"]
    return fibresim.Model(**tables)


def _against_mechanism(layout: Layout, failed: Demand | None, words: str = "") -> Verdict:
    age, share = (failed.age, failed.share) if failed else (layout.until, 1.0)
    if (most := mechanism.most_carried(layout, age, share)) > MOST_OF_MECHANISM:
        return Verdict("above its mechanism load", f"it carries {most:.2f} of an upper bound")
    if not failed:
        return Verdict("converged below its mechanism load")
    reached = mechanism.reached_at_failure(layout, age, share)
    detail = f"at {reached:.2f} of the mechanism load: {words}"
    if reached >= LEAST_OF_MECHANISM:
        return Verdict("failed at its mechanism load", detail)
    if (used := utilisation(layout, failed)) < LEAST_UTILISATION:
        return Verdict("unconfirmed", f"at {used:.2f} of the resistance and {detail}")
    if reason := mechanism.why_not_ductile(layout, age):
        return Verdict("ran out of rotation capacity", f"with {reason}, {detail}")
    return Verdict("ductile but failed early", detail)


def _of_failure(layout: Layout, failed: Demand, cause: str, words: str) -> Verdict:
    if cause == "no-equilibrium":
        return Verdict("solver failure", words)
    if mechanism.applies_to(layout) and mechanism.is_redundant(layout):
        return _against_mechanism(layout, failed, words)
    used = utilisation(layout, failed)
    if used >= LEAST_UTILISATION or is_strained_to_crushing(layout, failed.age):
        return Verdict("failed at its capacity", words)
    sways = layout.model.member and layout.model.member.second_order
    if ("buckling" in cause or (sways and cause == "collapse")) and could_buckle(layout, failed.axial_force):
        return Verdict("buckled", words)
    return Verdict("unconfirmed", f"at {used:.2f} of the resistance: {words}")


def _of_history(layout: Layout, result: xr.Dataset) -> Verdict:
    if result.residual.max() > 1e-6:
        return Verdict("unsound", f"residual {float(result.residual.max()):.1e}")
    if result.status == "complete":
        is_checked = mechanism.applies_to(layout) and mechanism.is_redundant(layout)
        return _against_mechanism(layout, None) if is_checked else Verdict("converged")
    given = {name: result.attrs.get(f"failure_{name}", 0.0) for name in Demand._fields[:-1]}
    failed = Demand(**given, is_lasting=result.failure_share == 1)
    return _of_failure(layout, failed, result.failure_cause, result.failure)


def _of_load_test(model: fibresim.Model, result: xr.Dataset) -> Verdict:
    """It is judged as a history that fails under the loads of the test's peak."""
    assert model.load_test
    layout, peak = layout_of(model), float(result.load_factor.max())
    words = f"The load test peaks at {peak:.4g}, limited by {result.limited_by} at x = {result.failure_x:.0f} mm."
    loads = [
        load.as_event(layout.until).model_copy(update={"value": peak * load.value}) for load in model.load_test.loads
    ]
    layout = replace(layout, model=model.model_copy(update={"events": (*model.events, *loads)}))
    thrusts = [event for event in layout.model.events if event.type == "axial-load"]
    is_held = sum(bool(hold.axial) for hold in layout.axis.holds) > 1 or any(event.x for event in thrusts)
    # The curve does not give the axial force, so it is known only where statics does.
    if result.limited_by == "deflection" or (is_held and result.limited_by != "no-equilibrium"):
        return Verdict("tested to its end", words)
    section = result.sel(x=result.failure_x)
    section = section.isel(point=int(np.argmax(np.hypot(section.moment, section.get("lateral_moment", 0)).values)))
    axial = sum(event.value or 0 for event in thrusts)
    moments = float(section.moment), float(section.get("lateral_moment", 0))
    kind, detail = _of_failure(
        layout, Demand(result.failure_x, layout.until, 1, axial, *moments), result.limited_by, words
    )
    return Verdict(f"tested and {kind}", detail)


def verdict(seed: int, *, mixed: bool = False, coarse: bool = False) -> Verdict:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", RuntimeWarning)
            model = model_of(seed, mixed=mixed, coarse=coarse)
            result = load_test_quietly(model) if model.load_test else run_quietly(model)
    except Exception:
        return Verdict("raised", traceback.format_exc(limit=-2))
    if not all(np.isfinite(result.variables[name].values).all() for name in result.data_vars):
        return Verdict("unsound", "a value is not finite")
    return _of_load_test(model, result) if result.kind == "load-test" else _of_history(layout_of(model), result)

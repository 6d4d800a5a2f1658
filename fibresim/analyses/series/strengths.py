"""A specimen's test to failure beside its predictions: the peak, and deflections on the way there."""

import json
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
import xarray as xr

from ...errors import InputError
from ...materials.arrays import Array
from ...model.model import Model
from ...output.display_units import SI, Unit
from ...reading.units import MOMENT, Kind
from ..load_test.readings import LOAD_KINDS, Curve, measured_curves
from ..load_test.testing import load_test_quietly
from ..load_test.view import ENDINGS, load_of, movement
from ..section.curve import moment_curvature
from . import hand
from .pairs import SIMULATION, Pairs, reason_of

_CUT_SHORT = ("no-equilibrium", "deflection")


def share_name(share: float) -> str:
    return f"deflection-at-{100 * share:g}"


def first_reached(load: float, loads: Array, movements: Array) -> float:
    """The movement when a curve first carries `load`; NaN if it never does, or if it starts above it."""
    later = int(np.argmax(loads >= load))
    if loads[later] == load:
        return float(movements[later])
    return float(np.interp(load, loads[later - 1 : later + 1], movements[later - 1 : later + 1])) if later else np.nan


def _single(measured: float, unit: str, meaning: str) -> Pairs:
    if not measured:
        raise InputError(f"Its {meaning} is zero, so there is no ratio.")
    return Pairs(np.array([measured]), unit, meaning)


class Failure:
    """The test of one specimen, which is simulated once, when first needed. Its warnings go into `notes`."""

    def __init__(self, model: Model, notes: list[str]) -> None:
        self.model, self.notes = model, notes

    @cached_property
    def _load(self) -> tuple[str, float, Unit]:
        if self.model.load_test is None:
            raise InputError("Its model has no [load_test]. Add one, with the loads of the test.")
        if (found := load_of(self.model.load_test, SI)) is None:
            raise InputError(
                "No one number stands for the loads of its load_test. Use point loads of one sign, or one other load."
            )
        return found

    @property
    def load_kind(self) -> Kind:
        return LOAD_KINDS[self._load[2]]

    @cached_property
    def _result(self) -> xr.Dataset:
        result = load_test_quietly(self.model)
        self.notes += json.loads(result.attrs["warnings"])
        return result

    @property
    def _curve(self) -> xr.Dataset:
        if self._result.attrs["kind"] == "history":
            raise InputError(self._result.attrs["failure"])
        return self._result

    def _at_peak(self) -> xr.Dataset:
        curve = self._curve
        peak, ending = int(curve["mark_point"].sel(mark="peak")), curve.attrs["limited_by"]
        if ending in _CUT_SHORT and peak == curve.sizes["point"] - 1:
            raise InputError(f"The simulated load is still rising when {ENDINGS[ending]}.")
        return curve.isel(point=peak)

    def measured_curve(self, options: Any) -> Curve:
        found = measured_curves(options, self._load[2])
        if len(found) != 1:
            raise InputError(f"It has {len(found)} curves. Give each specimen one.")
        return Curve(found[0].movement, np.abs(found[0].load))

    def peak_load(self, measured: float) -> Pairs:
        pairs = _single(abs(measured), self.load_kind.unit, "peak load")
        try:
            pairs.predicted[SIMULATION] = np.array([abs(self._load[1]) * float(self._at_peak()["load_factor"])])
        except InputError as error:
            pairs.reasons[SIMULATION] = reason_of(error)
        return pairs

    def peak_moment(self, measured: float) -> Pairs:
        """The largest of the measured sign along the member at its peak load; without a load test, the section's."""
        pairs, sign = _single(measured, MOMENT.unit, "peak moment"), np.sign(measured)
        try:
            moments = self._at_peak()["moment"].values if self.model.load_test else self._of_section(sign < 0)
            if (largest := float((sign * moments).max())) <= 1e-6 * np.abs(moments).max():
                raise InputError("The simulated moments have the other sign. Sagging is positive.")
            pairs.predicted[SIMULATION] = np.array([sign * largest])
        except InputError as error:
            pairs.reasons[SIMULATION] = reason_of(error)
        return pairs

    def _of_section(self, hogging: bool) -> Array:
        if self.model.events or self.model.member:
            raise InputError(
                "Its model has events or a member, which a section's strength would leave out. Add a [load_test]."
            )
        return moment_curvature(self.model, hogging=bool(hogging))["mark_moment"].sel(mark=["peak"]).values

    def deflections(self, curve: Curve, peak: float, shares: Sequence[float], methods: list[str]) -> list[Pairs]:
        """At equal load, which is a share of the measured `peak`."""
        size, (name, movements) = abs(self._load[1]), movement(self._curve)
        loads, found = size * self._curve["load_factor"].values, []
        for share in shares:
            meaning = f"{name.lower()} at {100 * share:g} % of the peak load"
            pairs = Pairs(np.array([first_reached(share * peak, curve.load, curve.movement)]), "mm", meaning)
            simulated = first_reached(share * peak, loads, movements.values)
            if np.isnan(pairs.measured[0]) or not pairs.measured[0]:
                pairs.reasons[SIMULATION] = "Its readings do not pass through that load, or are zero there."
            elif np.isnan(simulated):
                pairs.reasons[SIMULATION] = f"The simulation carries only {100 * loads.max() / peak:.0f} % of its peak."
            elif simulated * pairs.measured[0] < 0:
                pairs.reasons[SIMULATION] = "Its readings have the other sign. Deflection is positive downward."
            else:
                pairs.predicted[SIMULATION] = np.array([simulated])
            found.append(pairs)
        if methods and name == "Deflection":
            x, factors = self._curve.attrs["gauge_x"], [share * peak / size for share in shares]
            for pairs, values in zip(found, hand.in_load_test(self.model, x, factors, methods), strict=True):
                if SIMULATION in pairs.predicted:
                    values.add_to(pairs)
        return found

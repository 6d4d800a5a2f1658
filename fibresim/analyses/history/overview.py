"""The ages and places of a history that are worth showing. The summary and the plots share them."""

import tomllib
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import xarray as xr

from ...errors import InputError
from ...layout.history_checks import SAME_AGE
from ...layout.layout import Layout, key_ages
from ...layout.resolving import layout_of
from ...materials.arrays import Array
from ...model.model import Model
from ...output.display_units import SI, Units
from ...output.wording import age_text
from ...results.files import model_of, require_dataset
from ...results.variables import VARIABLES
from ...solver.time.clock import JUST_BEFORE
from ...tables.model_tables import ModelTables

# By unit, the size below which a whole variable is the solver's rounding and nothing else.
NOISE = {"mm": 1e-5, "1/mm": 1e-12, "1": 1e-10, "N": 0.1, "N mm": 100.0, "MPa": 1e-5}
_ATTRIBUTES = ("title", "status", "steps", "warnings")
_ALWAYS = ("curvature", "axial_strain", "moment", "axial_force", "stress_top", "stress_bottom", "steel_stress")


def leaves_formwork_at(model: ModelTables) -> float:
    """The age of the first load, imposed movement or tendon, if any. Until then a member lies on its formwork."""
    loads = [event.at for event in model.events if event.value or event.type not in ("prop", "connect")]
    return min(loads + [tendon.at for tendon in model.tendons], default=np.inf)


def _stand_in(result: xr.Dataset) -> Model:
    """For a model with Python functions: its geometry and events, in a concrete that needs none."""
    try:
        tables = tomllib.loads(result.attrs["model"])
        for owner in (tables, *tables["section"].get("parts", ())):
            if "concrete" in owner:
                kept = {key: value for key, value in owner["concrete"].items() if key in ("cracking", "curing")}
                owner["concrete"] = {"grade": "C30/37", "creep": "none", "shrinkage": "none", **kept}
    except (ValueError, KeyError, TypeError, AttributeError):
        raise InputError("The result's model is damaged. Run the model again.") from None
    return Model(**tables)


@dataclass(frozen=True)
class Bay:
    """The length between two supports or props that bear the member, or beyond the outermost, as station indices."""

    first: int
    last: int
    held: tuple[int, ...]
    is_lateral: bool = False

    @property
    def variable(self) -> str:
        return "lateral_deflection" if self.is_lateral else "deflection"

    @property
    def kind(self) -> str:
        return "cantilever" if len(self.held) == 1 else "span"


class Overview:
    """A history with its model. Ages are given as indices of `time`, and places as indices of `x`."""

    def __init__(self, result: xr.Dataset, units: Units = SI) -> None:
        if require_dataset(result).attrs.get("kind") != "history":
            raise InputError('The result is not a history. This needs what "fibresim run" makes.')
        self.result, self.units = result, units
        self.is_rerunnable = bool(result.attrs.get("rerunnable", 1))
        self.model = model_of(result) if self.is_rerunnable else _stand_in(result)
        self.layout: Layout = layout_of(self.model)
        self.is_member = self.layout.axis.is_member
        self._check_whole()
        self._values: dict[str, Array] = {}
        self.time: Array = result["time"].values
        self.x: Array = result["x"].values if self.is_member else np.zeros(1)
        sudden = self.layout.climate.temperature_jumps(self.layout.start or 0.0, self.layout.until)
        self.changes = np.sort([*key_ages(self.model).values(), *sudden])
        self.bays = self.bays_at(-1) if self.is_member else []
        self.lateral_bays = self._lateral_bays() if self.is_member and self.layout.biaxial else []

    def _check_whole(self) -> None:
        result, dims = self.result, ("time", "x") if self.is_member else ("time",)
        needed, sizes = [*_ALWAYS, *["deflection"] * self.is_member], {"steel": len(self.layout.steel_names)}
        if self.layout.biaxial:
            needed += ["lateral_curvature", "lateral_moment", "stress_min", "steel_stress_min", "steel_stress_max"]
        if self.layout.biaxial and self.is_member:
            needed += ["lateral_deflection"]
        if self.layout.cables:
            needed += ["tendon_force", "prestress_loss", "primary_moment", *["secondary_moment"] * self.is_member]
            sizes["tendon"] = len(self.layout.cables)
        axis = self.layout.axis
        whole = (
            all(name in result and result[name].dims[: len(dims)] == dims for name in needed)
            and all(name in result.attrs for name in _ATTRIBUTES)
            and all(result.sizes.get(dim) == size for dim, size in sizes.items())
            and result.sizes["time"] > 0
            and (not self.is_member or ("reaction" in result and result["reaction"].shape[1:] == (len(axis.holds),)))
            and (not self.is_member or np.isin(axis.supports, result["x"]).all())
        )
        if not whole:
            raise InputError("The result lacks variables, ages or positions. Pass all of it, not a selection.")

    @cached_property
    def props(self) -> dict[int, Array]:
        """For the place of each prop, whether it is in at each age."""
        props: dict[int, Array] = {}
        for prop in (event for event in self.layout.model.events if event.type == "prop"):
            place, is_in = self.place(prop.x or 0.0), self.since(prop.at) & ~self.since(prop.until or np.inf)
            props[place] = is_in | props.get(place, False)
        return props

    def since(self, change: float) -> Array:
        """For each age, whether it holds a state after that `change`."""
        together = self.changes[np.abs(self.changes - change) <= SAME_AGE]
        return np.asarray(self.time > together.min(initial=change) - JUST_BEFORE / 2)

    def bays_at(self, index: int) -> list[Bay]:
        """As the supports and props of that age divide the member."""
        axis = self.layout.axis
        held = {self.place(x) for x, hold in zip(axis.supports, axis.holds, strict=True) if hold.vertical}
        held |= {place for place, is_in in self.props.items() if is_in[index]}
        return self._between(held, lateral=False)

    def bar_stresses(self) -> Array:
        """(time, x, n): of each layer of bars, or with two axes of its two extreme bars."""
        names = ("steel_stress_min", "steel_stress_max") if self.layout.biaxial else ("steel_stress",)
        return np.concatenate([self.values(name)[..., : len(self.layout.bars)] for name in names], axis=-1)

    def _lateral_bays(self) -> list[Bay]:
        axis = self.layout.axis
        held = {self.place(x) for x, hold in zip(axis.supports, axis.lateral_holds, strict=True) if hold.vertical}
        return self._between(held, lateral=True)

    def _between(self, held: set[int], *, lateral: bool) -> list[Bay]:
        ends = pairwise(sorted({0, *held, len(self.x) - 1}))
        return [Bay(first, last, tuple(end for end in (first, last) if end in held), lateral) for first, last in ends]

    def length(self, bay: Bay) -> float:
        return float(self.x[bay.last] - self.x[bay.first])

    def values(self, name: str) -> Array:
        """A variable with time and x as its first axes, for a single section too. Mere rounding becomes zero."""
        if name not in self._values:
            array = self.result[name].values if self.is_member else self.result[name].values[:, None]
            is_noise = np.abs(array).max(initial=0) <= NOISE[VARIABLES[name][0]]
            self._values[name] = np.zeros(array.shape) if is_noise else array
        return self._values[name]

    def tendons_acting(self) -> Array:
        """(x, tendon): whether a tendon ever has a force there."""
        return np.asarray(self.values("tendon_force").any(axis=0))

    def place(self, x: float) -> int:
        return int(np.argmin(np.abs(self.x - x)))

    def sag(self, bay: Bay) -> Array:
        """The deflection within a bay, from the line through its supports."""
        deflection, own, held = self.values(bay.variable), slice(bay.first, bay.last + 1), list(bay.held)
        shares = [np.interp(self.x[own], self.x[held], unit) for unit in np.eye(len(held))]
        return deflection[:, own] - deflection[:, held] @ np.reshape(shares, (len(held), len(self.x[own])))

    def middle(self, among: Array | None = None) -> int:
        """The middle of the longest bay or, if that is not `among` the given places, of those."""
        bay = max(self.bays, key=lambda bay: round(self.length(bay)), default=None)
        place = self.place((self.x[bay.first] + self.x[bay.last]) / 2) if bay else 0
        if among is None or not len(among) or place in among:
            return place
        return self.place((self.x[among[0]] + self.x[among[-1]]) / 2)

    def peak(self, values: Array) -> tuple[int, int]:
        """The age and place of the largest of `values`; of equal ones, the one nearest the middle, and the first."""
        ages, places = np.nonzero(values >= values.max() - 1e-7 * abs(values.max()))
        best = np.argmin(np.abs(self.x[places] - self.x[self.middle()]).round(3))
        return int(ages[best]), int(places[best])

    def stored(self, ages: Array) -> list[int]:
        """Those of `ages` that the result holds; where something changes, the state after it."""
        after = np.searchsorted(self.time, ages + SAME_AGE) - 1
        return sorted(set(after[(after >= 0) & (self.time[after] > ages - 5e-7)].tolist()))

    def is_before_change(self, index: int) -> bool:
        gaps = self.changes - self.time[index]
        return bool(((gaps > 5e-7) & (gaps < 1.5e-6)).any())

    def fails_at(self, index: int) -> bool:
        attributes = self.result.attrs
        last = index in (-1, len(self.time) - 1)
        return last and "failure" in attributes and abs(self.time[-1] - attributes["failure_age"]) <= SAME_AGE

    def age_label(self, index: int) -> str:
        if self.is_before_change(index):
            return f"before {age_text(round(float(self.time[index]) + 1e-6, 7))}"
        if self.fails_at(index):
            return f"{age_text(self.result.attrs['failure_age'])}, at failure"
        return self.age_words(float(self.time[index]))

    def age_words(self, age: float) -> str:
        """An age that the model names is given in full; one that merely ends a step is rounded."""
        named = np.array([*self.changes, *self.layout.model.analysis.report, self.layout.until])
        return age_text(age if np.abs(named - age).min() <= SAME_AGE else float(f"{age:.{4 if age < 1e4 else 5}g}"))

    def key_states(self, most: int, *, before: bool) -> list[int]:
        """Up to `most` ages: the last, then those of changes, those asked for, and those just `before` changes."""
        changes, chosen = self.stored(self.changes), {len(self.time) - 1}
        groups = [changes, self.stored(np.array(self.layout.model.analysis.report))]
        groups += [[index - 1 for index in changes[1:] if self.is_before_change(index - 1)]] * before
        for group in groups:
            new = [index for index in group if index not in chosen]
            picks = np.linspace(0, len(new) - 1, min(most - len(chosen), len(new)))
            chosen |= {new[round(pick)] for pick in picks}
        return sorted(chosen)

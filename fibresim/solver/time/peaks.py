"""The peak stresses and the first crack, over every step, whether it is stored or not."""

from dataclasses import dataclass, field

import numpy as np

from ...layout.layout import Layout
from ...materials.arrays import Array
from ..compiling import compiled, entry_point
from ..section.records import Grid, Output

_HIGHEST = np.dtype([("value", float), ("station", np.int64)])  # along the member, in one step
_JUST_CRACKED = 1 + 1e-9


@compiled
def _keep_higher(highest: Grid, value: float, s: int) -> None:
    if s == 0 or value > highest.value:
        highest.value, highest.station = value, s


@entry_point
def _find_highest(output: Output, steel_share: Grid, compression: Grid, tension: Grid, steel: Grid) -> None:
    for t in range(len(output.parts)):
        for s in range(len(steel_share)):
            for p in range(output.parts.shape[2]):
                part = output.parts[t, s, p]
                _keep_higher(compression[t, p], part.compression, s)
                _keep_higher(tension[t, 2 * p], part.tension_bottom, s)
                _keep_higher(tension[t, 2 * p + 1], part.tension_top, s)
            for b in range(steel_share.shape[1]):
                _keep_higher(steel[t, b], abs(output.steel[t, s, b].stress) * steel_share[s, b], s)


@dataclass
class Peaks:
    """The highest value of each of some quantities, with its age and station."""

    value: Array
    age: Array = field(init=False)
    station: Array = field(init=False)

    def __post_init__(self) -> None:
        self.age, self.station = np.zeros(len(self.value)), np.zeros(len(self.value), dtype=int)

    def take(self, ages: Array, values: Array, stations: Array) -> None:
        """`values` and their `stations` are (steps, quantities). Of equal peaks the first stands."""
        best = values.argmax(axis=0), np.arange(values.shape[1])
        higher = values[best] > self.value * (1 + 1e-9)
        np.copyto(self.value, values[best], where=higher)
        np.copyto(self.age, ages[best[0]], where=higher)
        np.copyto(self.station, stations[best], where=higher)


class Extremes:
    """Peaks of each part, of each part's underside and top in turn for `tension_ratio`, and of each layer of steel."""

    def __init__(self, layout: Layout, steel_share: Array) -> None:
        cracking = [part.behaviour.concrete.cracking for part in layout.parts]
        self._steel_share = np.ascontiguousarray(steel_share)
        self._can_crack = np.repeat([model.type in ("two-state", "smeared") for model in cracking], 2)
        self._root_beta = np.sqrt([getattr(model, "beta", 1.0) for model in cracking])
        self.compression, self.stress_ratio = Peaks(np.zeros(len(cracking))), Peaks(np.zeros(len(cracking)))
        self.tension_ratio = Peaks(np.zeros(2 * len(cracking)))
        self.steel_stress = Peaks(np.zeros(len(layout.steel_names)))
        self.first_crack: tuple[float, int] | None = None  # its age and station
        self._before = 0.0, 0.0  # the last step's age and how near it came to cracking

    def take(self, ages: Array, output: Output, concrete: Array) -> None:
        kinds = self.compression, self.tension_ratio, self.steel_stress
        compression, tension, steel = (np.zeros((len(ages), len(peaks.value)), _HIGHEST) for peaks in kinds)
        _find_highest(output, self._steel_share, compression, tension, steel)
        ratios = tension["value"] / np.repeat(concrete["tensile_strength"] * self._root_beta, 2, axis=1)
        self.compression.take(ages, compression["value"], compression["station"])
        self.stress_ratio.take(ages, compression["value"] / concrete["fck"], compression["station"])
        self.tension_ratio.take(ages, ratios, tension["station"])
        self.steel_stress.take(ages, steel["value"], steel["station"])
        if self.first_crack is None:
            ratios, stations, zeta = ratios * self._can_crack, tension["station"], output.stations["zeta"]
            # A wide crack relieves the concrete at once, so no step shows it at its strength.
            relieved = np.flatnonzero((ratios.max(axis=1) <= 1) & (zeta.max(axis=1) > 0))
            ratios[relieved, 0], stations[relieved, 0] = _JUST_CRACKED, zeta[relieved].argmax(axis=1)
            self._find_first_crack(ages, ratios, stations, output.stations["hinge_strain"])

    def _find_first_crack(self, ages: Array, ratios: Array, stations: Array, hinge_strains: Array) -> None:
        times, highest = np.append(self._before[0], ages), np.append(self._before[1], ratios.max(axis=1))
        self._before = times[-1], highest[-1]
        if highest.max() > 1:
            i = int(np.argmax(highest > 1))
            age = (
                times[i]
                if times[i] - times[i - 1] < 2e-6
                else np.interp(1, highest[i - 1 : i + 1], times[i - 1 : i + 1])
            )
            # Where the same step goes on to yield, the most stressed place has shed some of its moment.
            turned = np.abs(hinge_strains[i - 1, :, 1:]).sum(axis=1)
            station = turned.argmax() if turned.any() else stations[i - 1, np.argmax(ratios[i - 1])]
            self.first_crack = float(age), int(station)

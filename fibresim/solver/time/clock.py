"""The ages at which a history is solved: steps grow geometrically after everything that happens."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...layout.history_checks import SAME_AGE
from ...layout.layout import Layout, key_ages
from ...materials.arrays import Array
from ...tables.table import refuse
from .climate_steps import climate_steps

MOST_STEPS = 10_000_000
JUST_BEFORE = 1e-6  # days by which the state before a jump is dated earlier
_RISE_DECADES = 3  # a rising load gets at least the steps of so many decades


@dataclass(frozen=True)
class Segment:
    """The time from one change to the next. It opens with a jump, unless only the drying changes or a load stops
    rising.

    `longest` is the longest step in it.
    """

    start: float
    end: float
    jumps: bool
    longest: float


class Clock:
    def __init__(self, layout: Layout, start: float) -> None:
        analysis = layout.model.analysis
        self.per_decade, self.longest = layout.resolution.steps_per_decade, analysis.max_step or np.inf
        self.parts, self.first_scale = layout.resolution.step_parts, layout.resolution.first_scale
        keyed = {key: age for key, age in key_ages(layout.model).items() if age >= start - SAME_AGE}
        jumps = np.array([age for key, age in keyed.items() if not key.endswith(".over")])
        jumps = np.sort(np.append(jumps, layout.climate.temperature_jumps(start, layout.until)))
        climate = climate_steps(layout, start)
        risen = [age for key, age in keyed.items() if key.endswith(".over")]
        drying = [part.cast + part.behaviour.drying_starts for part in layout.parts if part.behaviour.drying_starts]
        changes = np.array([start, *(age for age in drying if age > start), *risen, *climate.restarts, layout.until])
        ages = _distinct(np.concatenate([_distinct(jumps), _apart(changes, jumps)]))
        ages = ages[ages <= layout.until + SAME_AGE]
        jumping = _distances(ages, jumps) <= SAME_AGE
        longest = self._longest_steps(layout, ages)
        self.segments = [
            Segment(float(age), float(ages[min(i + 1, len(ages) - 1)]), bool(jumping[i]), float(longest[i]))
            for i, age in enumerate(ages)
        ]
        wanted = _distinct(_apart(np.array(analysis.report), ages))
        self.report, self.idle = wanted[wanted > ages[0]], wanted[wanted < ages[0]]
        self.climate_ends = _apart(_apart(climate.ends, ages), wanted)
        lengths = np.diff(ages)
        geometric = np.ceil(self.per_decade * np.log10(1 + lengths / self.first_scale)).sum()
        whole = geometric + (lengths / longest[:-1]).sum() + len(wanted) + len(self.climate_ends)
        self.most_steps = int(self.parts * whole + len(ages) + 1)
        if self.most_steps > MOST_STEPS:
            key = "analysis.steps_per_decade" if 2 * geometric > self.most_steps else "analysis.max_step"
            refuse(
                key, f"asks for about {self.most_steps:,} steps, above the limit of {MOST_STEPS:,}. Take longer ones."
            )

    def _longest_steps(self, layout: Layout, ages: Array) -> Array:
        """For the segment that starts at each of `ages`."""
        longest = np.full(len(ages), self.longest)
        for event in layout.model.events:
            if event.over:
                end = min(event.at + event.over, event.until or np.inf)
                during = slice(*np.searchsorted(ages, (event.at - SAME_AGE, end - SAME_AGE)))
                step = max((end - event.at) / (_RISE_DECADES * self.per_decade), 2 * SAME_AGE)
                longest[during] = np.minimum(longest[during], step)
        return longest

    def ends(self, segment: Segment) -> tuple[Array, Array]:
        """The ages at which the steps of `segment` end, and which of them the user asked for."""
        length = segment.end - segment.start
        if length == 0:
            return np.zeros(0), np.zeros(0, dtype=bool)
        count = int(np.ceil(self.per_decade * np.log10(1 + length / self.first_scale)))
        grid = segment.start + self.first_scale * (10 ** (np.arange(1, count) / self.per_decade) - 1)
        first, last = np.searchsorted(self.report, (segment.start, segment.end))
        fixed = np.append(self.report[first:last], segment.end)
        # A step that would end a hair from a fixed age ends there.
        hair = SAME_AGE + 0.05 * (grid - segment.start) / self.per_decade
        first, last = np.searchsorted(self.climate_ends, (segment.start, segment.end))
        kept = np.sort(np.append(fixed, self.climate_ends[first:last]))
        ends = np.sort(np.append(grid[_distances(grid, kept) > hair], kept))
        bounds = np.append(segment.start, ends)
        if np.diff(bounds).max() > segment.longest:
            marks = np.append(0, np.cumsum(np.maximum(np.ceil(np.diff(bounds) / segment.longest - 1e-9), 1)))
            ends = np.interp(np.arange(1, marks[-1] + 1), marks, bounds)
        if self.parts > 1:
            ends = _in_parts(segment.start, ends, self.parts, self.first_scale)
        return ends, _distances(ends, fixed) == 0


def _in_parts(start: float, ends: Array, parts: int, first_scale: float) -> Array:
    """Cut each step into parts that grow as the steps do. One that is all but instant stays whole."""
    scale = np.log(np.append(start, ends) - start + first_scale)
    inner = np.exp(scale[:-1, None] + np.diff(scale)[:, None] * np.arange(1, parts) / parts) + start - first_scale
    return np.sort(np.append(ends, inner[np.diff(ends, prepend=start) > 2 * parts * SAME_AGE]))


def _distances(ages: Array, others: Array) -> Array:
    """From each of `ages` to the nearest of the sorted `others`."""
    padded = np.concatenate([[-np.inf], others, [np.inf]])
    after = np.searchsorted(padded, ages)
    return np.minimum(padded[after] - ages, ages - padded[after - 1])


def _apart(ages: Array, others: Array) -> Array:
    return ages[_distances(ages, others) > SAME_AGE]


def _distinct(ages: Array) -> Array:
    """Sorted, with the first of those that all but coincide."""
    kept: list[float] = []
    for age in np.sort(ages).tolist():
        if not kept or age - kept[-1] > SAME_AGE:
            kept.append(age)
    return np.array(kept)


def blocks(count: int, size: int) -> Iterator[slice]:
    return (slice(start, min(start + size, count)) for start in range(0, count, size))

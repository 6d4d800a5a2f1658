"""The ages at which a history is solved: steps grow geometrically after everything that happens."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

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
        jumps = [age for key, age in keyed.items() if not key.endswith(".over")]
        jumps = sorted([*jumps, *layout.climate.temperature_jumps(start, layout.until).tolist()])
        climate = climate_steps(layout, start)
        risen = [age for key, age in keyed.items() if key.endswith(".over")]
        drying = [part.cast + part.behaviour.drying_starts for part in layout.parts if part.behaviour.drying_starts]
        changes = [start, *(age for age in drying if age > start), *risen, *climate.restarts.tolist(), layout.until]
        ages = _distinct([*_distinct(jumps), *_apart(changes, jumps)])
        ages = [age for age in ages if age <= layout.until + SAME_AGE]
        self.segments = [
            Segment(age, end, _is_among(age, jumps), longest)
            for age, end, longest in zip(ages, [*ages[1:], ages[-1]], self._longest_steps(layout, ages), strict=True)
        ]
        wanted = _distinct(_apart(analysis.report, ages))
        self.report, self.idle = [age for age in wanted if age > ages[0]], np.array([a for a in wanted if a < ages[0]])
        self.climate_ends = _apart(climate.ends.tolist(), sorted([*ages, *wanted]))
        geometric = sum(self._growing_steps(segment) for segment in self.segments)
        limited = sum((segment.end - segment.start) / segment.longest for segment in self.segments)
        whole = geometric + limited + len(wanted) + len(self.climate_ends)
        self.most_steps = int(self.parts * whole + len(ages) + 1)
        if self.most_steps > MOST_STEPS:
            key = "analysis.steps_per_decade" if 2 * geometric > self.most_steps else "analysis.max_step"
            refuse(
                key, f"asks for about {self.most_steps:,} steps, above the limit of {MOST_STEPS:,}. Take longer ones."
            )
        self._ends: dict[Segment, tuple[Array, Array]] = {}

    def _growing_steps(self, segment: Segment) -> int:
        return math.ceil(self.per_decade * math.log10(1 + (segment.end - segment.start) / self.first_scale))

    def _longest_steps(self, layout: Layout, ages: list[float]) -> list[float]:
        """For the segment that starts at each of `ages`."""
        longest = np.full(len(ages), self.longest)
        for event in layout.model.events:
            if event.over:
                end = min(event.at + event.over, event.until or np.inf)
                during = slice(bisect_left(ages, event.at - SAME_AGE), bisect_left(ages, end - SAME_AGE))
                step = max((end - event.at) / (_RISE_DECADES * self.per_decade), 2 * SAME_AGE)
                longest[during] = np.minimum(longest[during], step)
        return longest.tolist()

    def _planned(self, segment: Segment) -> tuple[Array, Array]:
        start, end = segment.start, segment.end
        if end == start:
            return np.zeros(0), np.zeros(0, dtype=bool)
        grid = start + self.first_scale * (10 ** (np.arange(1, self._growing_steps(segment)) / self.per_decade) - 1)
        fixed = [*_between(self.report, start, end), end]
        # A step that would end a hair from a fixed age ends there.
        hair = SAME_AGE + 0.05 * (grid - start) / self.per_decade
        kept = sorted([*fixed, *_between(self.climate_ends, start, end)])
        ends = np.concatenate([grid[_distances(grid, kept) > hair], kept])
        ends.sort()
        if end - start > segment.longest and np.diff(bounds := np.append(start, ends)).max() > segment.longest:
            marks = np.append(0, np.cumsum(np.maximum(np.ceil(np.diff(bounds) / segment.longest - 1e-9), 1)))
            ends = np.interp(np.arange(1, marks[-1] + 1), marks, bounds)
        if self.parts > 1:
            ends = _in_parts(start, ends, self.parts, self.first_scale)
        return ends, _distances(ends, fixed) == 0

    def ends(self, segment: Segment) -> tuple[Array, Array]:
        """The ages at which the steps of `segment` end, and which of them the user asked for."""
        if segment not in self._ends:
            self._ends[segment] = self._planned(segment)
        return self._ends[segment]

    def all_steps(self) -> tuple[Array, Array]:
        """The starts and ends of the steps of the whole history, with one of no duration for each jump."""
        ages: list[ArrayLike] = [[self.segments[0].start]]
        for index, segment in enumerate(self.segments):
            ages += [[segment.start] * (segment.jumps or not index), self.ends(segment)[0]]
        bounds = np.concatenate(ages)
        return bounds[:-1], bounds[1:]


def _in_parts(start: float, ends: Array, parts: int, first_scale: float) -> Array:
    """Cut each step into parts that grow as the steps do. One that is all but instant stays whole."""
    bounds = np.concatenate([[start], ends])
    scale = np.log(bounds - start + first_scale)[:, None]
    inner = np.exp(scale[:-1] + (scale[1:] - scale[:-1]) * np.arange(1, parts) / parts) + start - first_scale
    return np.sort(np.concatenate([ends, inner[ends - bounds[:-1] > 2 * parts * SAME_AGE].ravel()]))


def _distances(ages: Array, others: list[float]) -> Array:
    """From each of `ages` to the nearest of the sorted `others`."""
    padded = np.array([-np.inf, *others, np.inf])
    after = padded.searchsorted(ages)
    return np.minimum(padded[after] - ages, ages - padded[after - 1])


def _between(ages: list[float], start: float, end: float) -> list[float]:
    return ages[bisect_left(ages, start) : bisect_left(ages, end)]


def _is_among(age: float, others: list[float]) -> bool:
    """Whether it all but coincides with one of the sorted `others`."""
    after = bisect_left(others, age)
    return any(abs(other - age) <= SAME_AGE for other in others[max(after - 1, 0) : after + 1])


def _apart(ages: Iterable[float], others: list[float]) -> list[float]:
    return [age for age in ages if not _is_among(age, others)]


def _distinct(ages: Iterable[float]) -> list[float]:
    """Sorted, with the first of those that all but coincide."""
    kept: list[float] = []
    for age in sorted(ages):
        if not kept or age - kept[-1] > SAME_AGE:
            kept.append(float(age))
    return kept


def blocks(count: int, size: int) -> Iterator[slice]:
    return (slice(start, min(start + size, count)) for start in range(0, count, size))

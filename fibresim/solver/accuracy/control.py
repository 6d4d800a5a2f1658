"""Refining a history until its estimated error is within the tolerance.

A coarse pilot finds the zones and the peak. The next run is twice as fine in time, length and depth, and most often
the last. If the two differ too much, further runs tell the three sources of error apart, and the largest is refined.
"""

import math
from dataclasses import dataclass, replace

from ...errors import InputError
from ...layout.layout import Layout
from ...layout.resolution import DEPTH, FIRST_SCALE, LENGTH, TIME, Resolution
from ..time.history import History, simulate
from ..time.stepper import Progress
from .cells import cell_errors, even_cells, finer_cells, has_jumps
from .difference import difference, end_alike
from .peak import peak_of

CREEP, DIFFUSION = "creep", "diffusion"  # errors of the Kelvin chain and the moisture field, which are not refined
# The pilot for a tolerance of 0.2 %. Errors fall with the square of the resolution.
_USUAL_TOLERANCE, _STEPS_PER_DECADE, _CELLS_PER_SPAN, _LAYERS = 2e-3, 2.0, 4, 12
_FIRST_SCALE = 0.1  # days; shorter steps after a change of load do not make the peak more accurate
_FINEST_PILOT = 3.0
_FOR_A_FAILURE = 2.0  # times as fine, which makes the run that follows about as fine as the default
# Of the difference from a run half as fine. At second order the error is a third of it, but at jumps all of it.
_SHARE_IF_SMOOTH, _SHARE_AT_JUMPS = 0.75, 1.5
_FOR_CANCELLING = 2.0  # At jumps the errors of time, length and depth are erratic, and may hide each other.
_SHARE_FOR_DIFFUSION = 0.5
_GAIN_OF_HALVING, _MOST_CREDIT = 3.0, 3.0
_FASTEST_FALL = 6.0  # of an error in one refinement; a faster one is taken for chance
_SLOW_FALL = 2.5  # a slower one shows first order, as at jumps
_MOST_REFINEMENTS, _MOST_AT_A_FAILURE, _MOST_AT_A_WIDE_CRACK = 8, 3, 1
_MOST_WORK, _MOST_GROWTH = 6e7, 8  # of a run, in fibres times steps; or else so many times that of the first
_STATION_AS_FIBRES = 60  # what a station costs besides its fibres
_MANY_STATIONS = 400  # Past so many, the work of hinges and of cracks that snap open grows with their square.


@dataclass(frozen=True)
class Accuracy:
    """`errors` are by source, as shares of the peak; together they are the `estimate`."""

    tolerance: float
    errors: dict[str, float]
    runs: int
    measure: str
    endings_differ: bool

    @property
    def estimate(self) -> float:
        return min(sum(self.errors.values()), 1.0)


class _Run:
    def __init__(self, layout: Layout, resolution: Resolution, progress: Progress | None) -> None:
        self.resolution = resolution
        self.history = history = simulate(replace(layout, chosen_resolution=resolution), progress)
        self.peak = peak_of(history)
        self.cell_errors = cell_errors(history, self.peak)
        stations, fibres = history.state.geometry.y.shape
        self.work = history.steps * stations * (fibres + _STATION_AS_FIBRES)
        if history.state.sections.has_hinges or history.state.response.snapped is not None:
            self.work *= max(stations // _MANY_STATIONS, 1)
        self.ends_otherwise = False  # than a coarser run

    @property
    def most_refinements(self) -> int:
        """Few where runs are slow, and where no number of them could assure the tolerance."""
        if self.history.state.has_wide_crack:
            return _MOST_AT_A_WIDE_CRACK
        return _MOST_AT_A_FAILURE if self.history.failure else _MOST_REFINEMENTS

    def error_by(self, coarser: "_Run") -> float:
        self.ends_otherwise = not end_alike(coarser.history, self.history)
        if self.ends_otherwise:
            return 1.0
        share = _SHARE_AT_JUMPS if has_jumps(self.history.state) else _SHARE_IF_SMOOTH
        return share * difference(coarser.history, self.history, self.peak)

    def length_error_by(self, coarser: "_Run") -> float:
        """Where only the mesh differs. It gains more than a halving would, by its zones' edges and its short cells."""
        error, gain = self.error_by(coarser), coarser.cell_errors.sum() / max(self.cell_errors.sum(), 1e-300)
        return error if self.ends_otherwise else error / float(min(max(gain / _GAIN_OF_HALVING, 1), _MOST_CREDIT))


def pilot_resolution(layout: Layout, fineness: float = 1.0) -> Resolution:
    """At least half of any resolution that the model gives."""
    analysis = layout.model.analysis
    scale = min(max(math.sqrt(_USUAL_TOLERANCE / (analysis.tolerance or 1)), fineness), _FINEST_PILOT)
    cells = max(_CELLS_PER_SPAN * scale, ((analysis.stations or 1) - 1) / 8)
    return Resolution(
        max(_STEPS_PER_DECADE * scale, (analysis.given("steps_per_decade") or 0) / 2),
        math.ceil(max(_LAYERS * scale, (analysis.given("layers") or 0) / 2)),
        cell_ends=even_cells(layout, cells) if layout.axis.is_member else (),
        first_scale=FIRST_SCALE if fineness > 1 or analysis.given("steps_per_decade") else _FIRST_SCALE / scale**2,
    )


def _bare(layout: Layout) -> Layout:
    """Without the positions and fibres that are only asked for to be stored."""
    analysis = layout.model.analysis
    if not (analysis.positions or analysis.fibres):
        return layout
    analysis = analysis.model_copy(update={"positions": (), "fibres": False})
    return replace(layout, model=layout.model.model_copy(update={"analysis": analysis}))


class _Control:
    def __init__(self, layout: Layout, tolerance: float, progress: Progress | None) -> None:
        self.layout, self.tolerance, self.progress = layout, tolerance, progress
        self.runs = self._steps = 0
        self._diffusion_error = 0.0

    def run(self, resolution: Resolution, *, is_for_comparison: bool = False) -> _Run:
        def count_on(done: int, total: int) -> None:
            if self.progress:
                self.progress(self._steps + done, self._steps + total * (3 if is_for_comparison else 1))

        run = _Run(_bare(self.layout) if is_for_comparison else self.layout, resolution, self.progress and count_on)
        self.runs, self._steps = self.runs + 1, self._steps + run.history.steps
        return run

    def finer(self, run: _Run, *sources: str, evenly: float = 2.0) -> Resolution:
        resolution = run.resolution
        for source in {TIME, DEPTH}.intersection(sources):
            resolution = resolution.halved(source)
        if LENGTH in sources and self.layout.axis.is_member:
            excess = run.cell_errors * len(run.cell_errors) / (self.tolerance / 4)
            resolution = replace(resolution, cell_ends=finer_cells(self.layout, run.history, run.peak, excess, evenly))
        return resolution

    def first_pair(self, fineness: float) -> tuple[_Run, _Run]:
        pilot = self.run(pilot_resolution(_bare(self.layout), fineness), is_for_comparison=True)
        if pilot.history.failure and fineness < _FOR_A_FAILURE:
            return self.first_pair(_FOR_A_FAILURE)
        run = self.run(self.finer(pilot, TIME, LENGTH, DEPTH))
        return self.first_pair(_FOR_A_FAILURE) if run.history.failure and fineness < _FOR_A_FAILURE else (pilot, run)

    def accuracy(self, run: _Run, by_difference: dict[str, float]) -> Accuracy:
        """Add what the run shows by itself to what its differences from others show."""
        errors = {TIME: 0.0, LENGTH: 0.0} | by_difference
        errors[LENGTH] = max(errors[LENGTH], float(run.cell_errors.sum()))
        if run.peak:
            errors[LENGTH] += run.peak.missed_along
            errors[TIME] += 2 * run.peak.missed_in_time
        errors[CREEP], measure = run.history.fit_error, "peak deflection" if run.peak else "strains"
        errors[DIFFUSION] = self._diffusion_error
        return Accuracy(self.tolerance, errors, self.runs, measure, run.ends_otherwise)

    def take(self, coarser_diffusion: Layout | None) -> tuple[History, Accuracy]:
        pilot, run = self.first_pair(1.0)
        if coarser_diffusion:
            other = _Run(coarser_diffusion, run.resolution, None).history
            if end_alike(other, run.history):
                self._diffusion_error = _SHARE_FOR_DIFFUSION * difference(other, run.history, run.peak)
            else:
                self._diffusion_error = 1.0
        margin = _FOR_CANCELLING if has_jumps(run.history.state) else 1.0
        accuracy = self.accuracy(run, {LENGTH: margin * run.error_by(pilot)})
        if accuracy.estimate <= self.tolerance:
            return run.history, accuracy
        # From the pilot to the run in three stages, of which the last is the pilot's mesh against the run's.
        in_time = self.run(self.finer(pilot, TIME), is_for_comparison=True)
        in_depth = self.run(self.finer(in_time, DEPTH), is_for_comparison=True)
        errors = {
            TIME: in_time.error_by(pilot),
            DEPTH: in_depth.error_by(in_time),
            LENGTH: run.length_error_by(in_depth),
        }
        most_work = max(_MOST_WORK, _MOST_GROWTH * run.work)
        for _ in range(run.most_refinements):
            accuracy = self.accuracy(run, errors)
            source = max(errors, key=accuracy.errors.__getitem__)
            if accuracy.estimate <= self.tolerance or accuracy.errors[source] < self.tolerance / 8:
                break
            # Even at second order, each doubling of the work leaves a quarter of the error.
            if run.work * max(math.sqrt(accuracy.estimate / self.tolerance), 2) > most_work:
                break
            is_local = source == LENGTH and errors[LENGTH] < self.tolerance / 4
            try:
                finer = self.run(self.finer(run, source, evenly=1.0 if is_local else 2.0))
            except InputError:  # It would be too large.
                break
            error = finer.length_error_by(run) if source == LENGTH else finer.error_by(run)
            if error * _SLOW_FALL > errors[source] and not has_jumps(finer.history.state):
                error *= _SHARE_AT_JUMPS / _SHARE_IF_SMOOTH
            errors[source], run = max(error, errors[source] / _FASTEST_FALL), finer
        return run.history, self.accuracy(run, errors)


def simulate_to_tolerance(
    layout: Layout, tolerance: float, coarser_diffusion: Layout | None, progress: Progress | None = None
) -> tuple[History, Accuracy]:
    """Where moisture diffuses, `coarser_diffusion` is the same model with that resolved half as finely."""
    return _Control(layout, tolerance, progress).take(coarser_diffusion)

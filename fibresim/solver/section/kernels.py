"""The compiled entry points for sections. Each takes a station at a time, which keeps its fibres in the cache."""

from collections.abc import Callable

from ..compiling import entry_point, source_digest
from .curves import follow_curve
from .kelvin import note_step, plan_step
from .output import write_output
from .records import SOUND, Grid, Output, SectionArrays, Steps, Trial
from .station import commit_station, prepare_station, solve_station


def _entry_points(digest: int) -> tuple[Callable, ...]:
    """Each names the `digest`, so that its cache is keyed on it."""

    @entry_point
    def prepare(sections: SectionArrays, step: Steps) -> None:
        _ = digest
        plan_step(sections, step, len(step.days) - 1)
        for s in range(len(sections.stations)):
            prepare_station(sections, step, len(step.days) - 1, s)

    @entry_point
    def solve(sections: SectionArrays, step: Steps, trial: Trial) -> bool:
        """Say whether all stations are sound."""
        _ = digest
        sound = True
        for s in range(len(sections.stations)):
            solve_station(sections, step.concrete[0], s, trial, step.extrapolation[0])
            sound &= sections.stations[s].fault == SOUND
        return sound

    @entry_point
    def commit(sections: SectionArrays, step: Steps, output: Output) -> None:
        _ = digest
        note_step(sections, step, len(step.days) - 1)
        for s in range(len(sections.stations)):
            commit_station(sections, step.concrete[0], s, step.extrapolation[0])
            write_output(sections, output, len(step.days) - 1, s)

    @entry_point
    def curve(sections: SectionArrays, now: Grid, s: int, history: int, points: Grid, trial: Trial, limit: int) -> int:
        _ = digest
        return follow_curve(sections, now, s, history, points, trial, limit)

    return prepare, solve, commit, curve


prepare, solve, commit, curve = _entry_points(source_digest())

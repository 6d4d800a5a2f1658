"""Taking a member through its history: a jump wherever something changes, and time steps between the jumps."""

from dataclasses import dataclass

from ...layout.layout import Layout
from ...materials.arrays import Array
from ...tables.table import refuse
from ..member.failure import Collapse, Failure
from ..member.state import MemberState
from .clock import JUST_BEFORE
from .jump import Jump
from .recorder import Recorder
from .stepper import Progress, Stepper
from .time_steps import TimeSteps


@dataclass(frozen=True)
class History:
    """`arrays` have time as their first axis, and every station of the mesh; the recorder lists them."""

    state: MemberState
    recorder: Recorder
    arrays: dict[str, Array]
    steps: int
    fit_error: float
    failure: Failure | None


def _take_segments(stepper: Stepper) -> None:
    clock, loading = stepper.clock, stepper.loading
    for index, segment in enumerate(clock.segments):
        if segment.jumps or not index:
            jump = Jump(stepper, segment.start, loading.after(segment.start))
            if not index:
                for age in [*clock.idle.tolist(), *([segment.start - JUST_BEFORE] if segment.jumps else [])]:
                    stepper.recorder.record_rest(age, jump.step)
            jump.take()
        following = clock.segments[min(index + 1, len(clock.segments) - 1)]
        if segment.end > segment.start:
            TimeSteps(stepper, segment, before_jump=following.jumps).take()


def simulate(layout: Layout, progress: Progress | None = None) -> History:
    if layout.start is None:
        refuse(
            "events", "are missing, so there is no history to run. Add a load, a tendon or environment.drying_starts."
        )
    return history_of(Stepper(layout, layout.start, progress))


def history_of(stepper: Stepper) -> History:
    """Take a new `stepper` to the end of its history, or to its failure."""
    failure = None
    try:
        _take_segments(stepper)
    except Collapse as collapse:
        failure = collapse.failure
    recorder = stepper.recorder
    return History(stepper.member, recorder, recorder.arrays(), stepper.steps, stepper.coefficients.fit_error, failure)

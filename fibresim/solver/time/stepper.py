"""What a jump and a time step share: the member, its loading, coefficients and record, and the halving of a step."""

from collections.abc import Callable

from ...layout.layout import Layout
from ..member.loading import Loading
from ..member.state import MemberState
from ..section.coefficients import Coefficients
from ..section.uneven_shrinkage import UnevenShrinkage
from .clock import Clock
from .recorder import Recorder

Progress = Callable[[int, int], None]
SMALLEST_SHARE = 2.0**-12  # of a jump or a step; it is how closely a failure is located


class Stepper:
    """Making one refuses a model that is too large."""

    def __init__(self, layout: Layout, start: float, progress: Progress | None = None) -> None:
        analysis = layout.model.analysis
        self.layout, self.progress, self.clock = layout, progress, Clock(layout, start)
        self.coefficients = Coefficients(layout, start)
        self.member = MemberState(layout, self.coefficients.terms)
        self.coefficients.uneven = UnevenShrinkage(layout, self.member.geometry, start)
        self.loading = Loading(layout, self.member.frame, self.member.geometry)
        self.stores_all = analysis.store == "all"
        chosen = 2 * len(self.clock.segments) + len(analysis.report)
        self.recorder = Recorder(self.member, self.clock.most_steps if self.stores_all else chosen)
        self.coefficients.expect(*self.clock.all_steps())
        self.steps = 0

    def commit(self, *, is_jump: bool) -> None:
        """Make the member's last trial its state."""
        self.member.commit(self.recorder.room(1), is_jump=is_jump)
        self.count(1)

    def count(self, steps: int) -> None:
        self.steps += steps
        if self.progress:
            self.progress(self.steps, self.clock.most_steps)


def in_parts(
    attempt: Callable[[float, float], bool],
    commit: Callable[[float], None],
    size: float = 1.0,
    smallest: float = SMALLEST_SHARE,
) -> float:
    """Go from 0 to 1 in the largest parts that succeed, and return how far that got."""
    done, successes = 0.0, 0
    while done < 1:
        size = min(size, 1 - done)
        if attempt(done, done + size):
            done, successes = done + size, successes + 1
            commit(done)
            size *= 2 if successes > 1 else 1
        elif size <= smallest:
            break
        else:
            size, successes = size / 2, 0
    return done

"""The time steps from one jump to the next, in which the member creeps, shrinks and relaxes.

Where actions change with time, each step ends under those that `Loading.at` gives for its last age.
"""

import numpy as np

from ...layout.history_checks import share_of
from ...materials.arrays import Array
from ..member.failure import Collapse, Failure, failure_of
from ..member.statics import Actions
from ..section.records import Steps
from .clock import JUST_BEFORE, Segment, blocks
from .stepper import SMALLEST_SHARE, Stepper, in_parts
from .sustained_failure import with_sustained_cause

_CRACKING_SHARE = 2.0**-5  # of a step; how closely first cracking is located
_BLOCK = 256  # steps whose coefficients are worked out together


class TimeSteps:
    def __init__(self, stepper: Stepper, segment: Segment, before_jump: bool) -> None:
        self.stepper, self.member, self.recorder = stepper, stepper.member, stepper.recorder
        self.ends, chosen = stepper.clock.ends(segment)
        bounds = np.concatenate([[segment.start], self.ends])
        self.starts = bounds[:-1]
        self.varies, self.rising = (
            stepper.loading.varies_after(segment.start),
            stepper.loading.rising_after(segment.start),
        )
        # A step's change is predicted from the last one's, in proportion to their lengths: for creep, in log time.
        elapsed = bounds - segment.start
        scale = elapsed if self.rising else np.log(elapsed + stepper.clock.first_scale)
        lengths = scale[1:] - scale[:-1]
        self.extrapolation = np.concatenate([[0], np.minimum(lengths[1:] / lengths[:-1], 3)])
        self.labels = self.ends - JUST_BEFORE * (before_jump & (self.ends == segment.end))
        self.keep = chosen | stepper.stores_all
        self.was_uncracked = not self.member.sections.zeta.any()

    def take(self) -> None:
        """March through many steps at once where that can be done, and take the others singly."""
        may_march, went_smoothly, has_stopped = not (self.varies or self.recorder.with_fibres), True, False
        for block in blocks(len(self.ends), _BLOCK):
            steps = self._coefficients(self.starts[block], self.ends[block], self.extrapolation[block])
            index = block.start
            while index < block.stop:
                rest = steps.between(index - block.start, _BLOCK)
                rest.extrapolation[0] *= went_smoothly
                if may_march and went_smoothly and not has_stopped and self.member.can_march:
                    done, has_stopped = self._march(rest, index)
                else:
                    done, went_smoothly, has_stopped = 1, self._take_one(rest.between(0, 1), index), False
                index += done

    def _coefficients(self, starts: Array, ends: Array, extrapolation: Array | None = None) -> Steps:
        return self.stepper.coefficients.of(starts, ends, self.member.acting, extrapolation)

    def _march(self, steps: Steps, index: int) -> tuple[int, bool]:
        """Return how many steps were taken, and whether the next one needs closer attention."""
        output = self.recorder.room(len(steps.days))
        taken = self.member.march(steps.between(0, len(output.stations)), output)
        if taken is None:
            return 0, True
        count = len(taken.strains)
        self.recorder.record_many(self.labels[index : index + count], steps, self.keep[index : index + count], taken)
        self.stepper.count(count)
        return count, count < len(output.stations)

    def _take_one(self, step: Steps, index: int) -> bool:
        """Say whether it could be taken in one piece."""
        in_one = self._attempt(step, float(self.ends[index]))
        if in_one:
            self._commit()
        else:
            self._take_in_parts(float(self.starts[index]), float(self.ends[index]))
        self.recorder.record(self.labels[index], self.member.sections.step, self.keep[index])
        return in_one

    def _actions_at(self, age: float) -> Actions:
        """Put on what acts at the end of a step, and return the actions that an elastic member would then have."""
        if not self.varies:
            return self.member.actions
        self.change = change = self.stepper.loading.at(age)
        if not change.held and not np.array_equal(change.moves, self.member.stage.moves):
            self.recorder.flush()  # Its displacements belong to the supports as they have been.
        return self.member.vary(change)

    def _commit(self) -> None:
        if self.varies:
            self.member.of_loads_alone = self.member.of_loads_alone_after(self.change)
        self.stepper.commit(is_jump=False)

    def _attempt(self, step: Steps, end: float, size: float = 1.0) -> bool:
        """Also refuse a sound step, of `size` times the planned one, that is too long for what happens in it."""
        member, days = self.member, step.days[0]
        if not member.attempt(step, self._actions_at(end), 1.0):
            return False
        if self.was_uncracked and member.sections.trial_zeta.any():
            self.was_uncracked = not member.sections.zeta.any()
            if self.was_uncracked and size > _CRACKING_SHARE and days > 1e-3:
                return False
        if not (member.sway and size > SMALLEST_SHARE and days > 1e-4):
            return True
        # Sway is judged against the full load: against one that starts from nothing, any growth is fast.
        risen = max(min((share_of(event, end) for event in self.rising.values()), default=1.0), 1e-6)
        return not member.sway.too_fast(Actions(member.trial.forces / risen, member.trial.reactions))

    def _failure(self, age: float) -> Failure:
        shares = [f"events[{index}] has risen to {100 * share_of(e, age):.3g} %" for index, e in self.rising.items()]
        return failure_of(self.member, age, None, None, rising=" and ".join(shares[:3]))

    def _take_in_parts(self, start: float, end: float) -> None:
        def attempt(done: float, share: float) -> bool:
            ages = start + (end - start) * np.array([done, share])
            return self._attempt(self._coefficients(ages[:1], ages[1:]), float(ages[1]), share - done)

        def commit(share: float) -> None:
            self._commit()
            if share < 1:
                age = start + (end - start) * share
                keep = self.stepper.stores_all and age < end - 2 * JUST_BEFORE
                self.recorder.record(age, self.member.sections.step, keep)

        done = in_parts(attempt, commit, 0.5, max(SMALLEST_SHARE, 4 * JUST_BEFORE / (end - start)))
        if done < 1:
            self.recorder.keep_last(self.member.sections.step)
            raise Collapse(with_sustained_cause(self._failure(start + (end - start) * done), self.member.layout))

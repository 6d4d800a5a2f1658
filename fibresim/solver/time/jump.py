"""A jump: a step of no duration, in which loads, prestress, temperature and the static system change."""

import numpy as np

from ...layout.history_checks import SAME_AGE
from ..member.failure import Collapse, failure_of
from ..member.loading import Change
from .stepper import Stepper, in_parts


class Jump:
    """Making one enters the new static system; `take` then puts on the actions of that age."""

    def __init__(self, stepper: Stepper, age: float, change: Change) -> None:
        self.stepper, self.member, self.age = stepper, stepper.member, age
        stepper.recorder.flush()
        self.member.tendons.begin(age)
        self.actions_before, self.elastic_actions = self.member.actions, self.member.restage(change)
        self.loads_before, self.loads_after = self.member.of_loads_alone, self.member.of_loads_alone_after(change)
        self.temperature_before, self.temperature_after = self.member.sections.temperature, change.temperature
        self._join_parts(but_wet_ones=True)
        self.step = stepper.coefficients.of(np.array([age]), np.array([age]), self.member.acting)
        self.air_after = float(self.step.warming[0])
        self.air_before = float(self.member.sections.arrays.stations["warming"][0])

    def take(self) -> None:
        member, recorder, tendons = self.member, self.stepper.recorder, self.member.tendons
        unrelaxed = tendons.unrelaxed_stress(stressed_in_full=True) if tendons.cables else 0.0
        # Where the uncracked member cannot take this age's loads, the tendons shorten each other without them.
        stressed = len(tendons.jacked) < 2 or self._stress_in_turn(load_share=1) or self._stress_in_turn(load_share=0)
        done = in_parts(self._attempt, self._commit)
        if done < 1 or not stressed:
            known = member.is_determinate and not tendons.are_being_stressed
            raise Collapse(failure_of(member, self.age, done, self.elastic_actions.forces if known else None))
        if tendons.cables:
            recorder.elastic_loss += unrelaxed - tendons.unrelaxed_stress(stressed_in_full=False)
        recorder.record(self.age, self.step, keep=True)
        tendons.finish(self.age, member.strains)
        self._join_parts(but_wet_ones=False)
        if tendons.cables:
            member.gather_unknowns()

    def _join_parts(self, *, but_wet_ones: bool) -> None:
        """A part that joins at the very age of its casting is still wet during that age's jump."""
        for index, part in enumerate(self.stepper.layout.parts):
            waits = but_wet_ones and index and part.cast >= self.age - SAME_AGE
            if not self.member.acting[index] and part.active <= self.age + SAME_AGE and not waits:
                self.member.join(index)

    def _attempt(self, done: float, share: float, *, on_formwork: bool = False) -> bool:
        """From the share `done` of the jump to `share`. On its formwork the member has all prestress, and no cracks."""
        member, warming = self.member, self.temperature_after - self.temperature_before
        member.sections.temperature = self.temperature_before + share * warming
        self.step.warming[0] = self.air_before + share * (self.air_after - self.air_before)
        member.tendons.apply(1.0 if on_formwork else share)
        actions = member.actions.shifted(self.actions_before, self.elastic_actions, share - done)
        return member.attempt(self.step, actions, share, may_crack=not on_formwork)

    def _commit(self, share: float) -> None:
        self.member.of_loads_alone = self.loads_before.shifted(self.loads_before, self.loads_after, share)
        self.stepper.commit(is_jump=True)

    def _stress_in_turn(self, load_share: float) -> bool:
        """Find what each tendon of this age keeps once those after it are stressed, and say if the member held."""
        member, tendons = self.member, self.member.tendons
        order, tendons.jacked, changes, carried = tendons.jacked, {}, {}, True
        for b, stress in order.items():
            tendons.jacked[b] = stress
            member.gather_unknowns()
            if not (carried := self._attempt(0, load_share, on_formwork=True)):
                break
            changes = member.compatibility.changes()
            tendons.anchor(b, member.response.strains)
        tendons.take_back({b: stress + carried * changes.get(b, 0.0) for b, stress in order.items()})
        member.gather_unknowns()
        return carried

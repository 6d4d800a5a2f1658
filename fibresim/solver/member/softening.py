"""Following sections past their peak moment, as they can go where the rest of the member takes over.

A given force finds no plane on the falling branch. So weak springs brace the sections that are near it or have failed,
and are eased until they carry nothing. Softening is local: of braced sections in a row only one follows its falling
branch, and the others unload.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...materials.arrays import Array
from ..section.bracing import Bracing
from ..section.records import SOUND
from .compatibility import Compatibility
from .response import Response, of_sections
from .statics import Actions

_TOLERANCE = 1e-7  # of a section's moment, left in its springs
_ROUGH = 1e-2  # the largest misfit that is left while the springs still carry much
_MOST_ITERATIONS = 30
_MOST_IN_VAIN = 3  # times that more sections are braced while some fail in spite of their springs
_FARTHEST_MOVE = 0.2  # of the springs in one step, as a strain
_LONGEST_LEAP = 20.0
_ALIKE = 1e-6  # the difference in curvature that rounding leaves between sections that are alike

Settle = Callable[[Array | None], Actions | None]  # from a guess of the unknowns


class _Step(NamedTuple):
    amounts: Array  # the change of the member's unknowns
    easing: Array  # (n, 3) the forces that the springs hand over to their sections
    tangent: Array  # of the misfit by the unknowns, as it would be without springs


class Softening:
    def __init__(self, response: Response, x: Array) -> None:
        self.response, self.bracing, self._x = response, Bracing(response.sections), x

    def _leaders(self, falls: Array, setbacks: Array) -> Array:
        """Of each row of braced stations, the one that is farthest down its falling branch, with any at the same x.

        Under a constant moment that is the middle one. One that passes its peak again and again after being set back
        is the weaker, and takes over.
        """
        rank, leads = falls * self.bracing.bending * np.maximum(setbacks, 1), np.zeros(len(falls), bool)
        for row in set(self.bracing.rows[falls].tolist()):
            own = rank * (self.bracing.rows == row)
            alike = own >= (1 - _ALIKE) * own.max()
            x = self._x[self.bracing.stations[alike]]
            leads[alike] = x == x[len(x) // 2]
        return leads

    def _newton_step(self, compatibility: Compatibility, set_back: Array) -> _Step:
        """To no misfit and no force in the springs. Those that are `set_back` go to the committed strains instead."""
        bracing, response = self.bracing, self.response
        # The share of a change of force that the springs take.
        taken = bracing.springs[..., None] * bracing.flexibility * ~set_back[:, None, None]
        carried = np.where(set_back[:, None], bracing.committed_forces, bracing.forces)
        columns = of_sections(compatibility.columns[..., bracing.stations]).T
        # For a unit of each unknown, and last for what the springs carry now.
        easing = np.linalg.solve(np.eye(3) - taken, np.concatenate([taken @ columns, carried[..., None]], axis=2))
        strains = response.eased(bracing.stations, bracing.mean_flexibility, easing)
        work = compatibility.work(strains, np.zeros(len(compatibility.frame.compliance)))
        tangent = compatibility.jacobian() + work[:-1].T
        amounts = -np.linalg.solve(tangent, compatibility.misfit + work[-1])
        return _Step(amounts, easing[..., :-1] @ amounts + easing[..., -1], tangent)

    def _is_stable(self, leads: Array, step: _Step) -> bool:
        """Each softening section must turn one eigenvalue negative, or it softens faster than the rest unloads.

        Sections that are nearly alike, as in a symmetric member, soften together and count as one.
        """
        if not leads.any():
            return True
        bending = np.sort(self.bracing.bending[leads])
        count = 1 + np.sum(np.diff(bending) > 1e3 * _ALIKE * bending[1:])
        return bool(np.sum(np.linalg.eigvals(step.tangent).real < 0) >= count)

    def _by_newton(self, compatibility: Compatibility, settle: Settle, guess: Array) -> Actions | None:
        """Ease the springs together with the member's unknowns, which need fit only as closely as the springs do."""
        bracing, response, setbacks = self.bracing, self.response, np.zeros(len(self.bracing.stations))
        compatibility.roughness, errors = _ROUGH, [np.inf, np.inf]
        for _ in range(_MOST_ITERATIONS):
            if (settled := settle(guess)) is None:
                return None
            carried, falls = bracing.share, bracing.falls
            leads = self._leaders(falls, setbacks)
            set_back = falls & ~leads
            if has_peaked := leads.any() and response.note_peaks(bracing.stations[leads]):
                compatibility.refresh()
            if response.overruns_peak:
                return None
            is_eased = carried <= _TOLERANCE and not has_peaked and not set_back.any()
            if is_eased and (compatibility.residual <= _TOLERANCE or not compatibility.roughness):
                is_stable = not leads.any() or self._is_stable(leads, self._newton_step(compatibility, set_back))
                return settled if is_stable else None
            step = self._newton_step(compatibility, set_back)
            if not self._is_stable(leads, step):  # The neighbours may only seem to load, as the leader's force falls.
                step = self._newton_step(compatibility, np.isin(bracing.rows, bracing.rows[leads]) & ~leads)
            if bracing.move_for(step.easing) > _FARTHEST_MOVE:  # The tangent has all but vanished.
                return None
            bracing.ease(step.easing)
            guess, setbacks = compatibility.amounts + step.amounts, setbacks + set_back
            errors.append(max(carried, compatibility.residual))
            # Where the strain jumps, as at a new crack, only the member's own search gets on.
            gets_on = compatibility.roughness and not is_eased and errors[-1] < errors[-3] / 5
            compatibility.roughness = min(max(carried, _TOLERANCE), _ROUGH) if gets_on else 0.0
        return None

    def _by_leaps(self, compatibility: Compatibility, settle: Settle, guess: Array) -> Actions | None:
        """Ease the springs towards the strains that come out. It is slow, but needs no tangent."""
        bracing, last = self.bracing, np.inf
        settled = settle(guess)
        for _ in range(_MOST_ITERATIONS):
            if settled is None or (carried := bracing.share) <= _TOLERANCE:
                return settled
            if carried >= last:  # They soften faster than the rest unloads, which is a collapse.
                break
            # What the springs carry falls as a geometric series, so every other move leaps to its sum.
            bracing.ease(min(1 / (1 - carried / last), _LONGEST_LEAP) * bracing.forces)
            settled, last = settle(compatibility.amounts), carried if last == np.inf else np.inf
        return None

    def settle(self, compatibility: Compatibility, settle: Settle, guess: Array | None, sways: bool) -> Actions | None:
        """With the bracing that was added beforehand, and more where sections fail.

        Newton's tangent lacks the second-order moments, so it does not serve a member that `sways` much.
        Without a result, the last trial is one that shows the failure.
        """
        bracing, response, nothing = self.bracing, self.response, np.zeros(compatibility.size)
        ease = self._by_leaps if sways else self._by_newton
        if len(bracing.stations):
            settled = ease(compatibility, settle, nothing if guess is None else guess)
        elif (settled := settle(guess)) is not None or not compatibility.count or not response.failed:
            return settled
        in_vain = 0
        while settled is None and response.failed and in_vain < _MOST_IN_VAIN:
            failed = np.flatnonzero(response.sections.faults != SOUND)
            in_vain += bool(np.isin(failed, bracing.stations).any())
            if not bracing.add(failed):
                break
            settled = ease(compatibility, settle, nothing)
        bracing.remove()
        compatibility.roughness = 0.0
        if settled is None and not response.failed:
            response.forget_peaks()
            return settle(nothing)
        return settled

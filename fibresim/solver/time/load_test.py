"""The increments of a load test: short where the curve bends, and ending on cracking, yield, the peak and failure."""

from dataclasses import dataclass

import numpy as np

from ..member.failure import failure_of
from .load_test_rig import CRACKING, CRUSHING, DEFLECTION, RUPTURE, YIELDING, Point, Rig

_GROWTH = 0.25  # the longest increment, as a share of the travel so far
_FINE, _FINEST = 5e-3, 2e-4  # the shortest for the sake of the curve's shape, and for locating a limit
_DEVIATION = 6e-3  # of the load, from the line through the last two points
_AT_LIMIT = 2e-4  # a share this near to 1 has reached it
_AT_END = 1e-3  # the same for the ultimate strains, where the load hardly changes
_AT_CREST = 0.015  # of the travel; the load is so level there that only the deflection is at stake
_NO_LOAD = 1e-3  # of the peak
_MOST_ATTEMPTS = 3000
_MARKS = {CRACKING: "cracking", YIELDING: "yield"}
_ENDS = {CRUSHING: "concrete", RUPTURE: "steel", DEFLECTION: "deflection"}
_CAUSES = {"crushing": "concrete", "rupture": "steel", "no-bars": "cracking", "excessive-strain": "deflection"}


@dataclass(frozen=True)
class Curve:
    """`marks` are indices of `points`. Those `passed` were reached before the test. It ends at `station`."""

    points: list[Point]
    marks: dict[str, int]
    passed: list[str]
    limited_by: str
    station: int


def _crest(first: Point, second: Point, third: Point) -> float:
    """The travel at the top of the parabola through three points. Infinite unless it rises and then bends down."""
    early, late = ((b.factor - a.factor) / (b.travel - a.travel) for a, b in ((first, second), (second, third)))
    if early <= max(late, 0):
        return np.inf
    return (first.travel + second.travel + early / (early - late) * (third.travel - first.travel)) / 2


class Test:
    def __init__(self, rig: Rig) -> None:
        self.rig, self.points = rig, [rig.point]
        self.fall: tuple[str, int] | None = None  # why and where the load was lost, while it is
        sections, shares = rig.member.sections, rig.point.shares
        cracked = shares[CRACKING] >= 1 - _AT_LIMIT or sections.arrays.stations["is_cracked"].any()
        bars = sections.at_crack(sections.arrays.steel["plastic"])[:, rig.member.geometry.is_bar]
        yielded = shares[YIELDING] >= 1 - _AT_LIMIT or (bars > 0).any()
        self.passed = [limit for limit, passed in ((CRACKING, cracked), (YIELDING, yielded)) if passed]
        self.ahead = [limit for limit in (*_MARKS, *_ENDS) if limit not in self.passed]
        self.marks: dict[str, int] = {}
        self.peak = 0.0
        self.margins = {limit: _AT_END if limit in (CRUSHING, RUPTURE) else _AT_LIMIT for limit in self.ahead}

    def _to_next_limit(self) -> float:
        """The travel at which the last increment, drawn on, all but reaches a limit, or its parabola the peak."""
        if len(self.points) < 2:
            return np.inf
        before, last = self.points[-2:]
        rates = (last.shares - before.shares) / (last.travel - before.travel)
        gaps = {i: 1 - self.margins[i] / 2 - last.shares[i] for i in self.ahead if rates[i] > 0}
        # There is no state beyond an ultimate strain to interpolate from, so an increment from afar aims short of it.
        ways = [gap / rates[i] * (1 - min(2 * gap, 0.2) * (i in (CRUSHING, RUPTURE))) for i, gap in gaps.items()]
        if len(self.points) > 2 and last.factor == self.peak and (crest := _crest(*self.points[-3:])) > last.travel:
            ways.append(max(crest - last.travel, _AT_CREST * last.travel))
        return min(ways, default=np.inf)

    def _is_level(self, travel: float) -> bool:
        """Whether the last increment changed the load so little that this much more travel would not matter."""
        if len(self.points) < 3:
            return False
        before, last = self.points[-2:]
        return abs(last.factor - before.factor) / (last.travel - before.travel) * travel < 1e-4 * self.peak

    def _deviation(self, trial: Point) -> float:
        """Over what is allowed."""
        if len(self.points) < 2:
            return 0.0
        before, last = self.points[-2:]
        slope = (last.factor - before.factor) / (last.travel - before.travel)
        off = abs(trial.factor - last.factor - slope * (trial.travel - last.travel))
        return off / (_DEVIATION * max(self.peak, abs(trial.factor)))

    def _share_to_keep(self, trial: Point, is_fine: bool) -> float:
        """Less than 1 if the increment runs over a limit or a peak, or cuts a corner of the curve."""
        last = self.points[-1]
        over = [i for i in self.ahead if trial.shares[i] > 1 + _AT_LIMIT]
        if over:
            return min(0.9, *((1 - last.shares[i]) / (trial.shares[i] - last.shares[i]) for i in over))
        if last.factor == self.peak and trial.factor < (1 - 5e-4) * self.peak:
            return 0.3
        if last.factor == self.peak and len(self.points) > 1:
            crest, margin = _crest(self.points[-2], last, trial), _AT_CREST * last.travel
            way, taken = max(crest - last.travel, margin), trial.travel - last.travel
            if way < taken - margin:
                return way / taken
        return 0.4 if self._deviation(trial) > 4 and not is_fine else 1.0

    def _commit(self, point: Point) -> int | None:
        """Return the limit that ends the test there, if any."""
        self.rig.commit(point)
        self.points.append(point)
        self.peak = max(self.peak, point.factor)
        for limit in [i for i in self.ahead if point.shares[i] >= 1 - self.margins[i]]:
            if limit in _ENDS:
                return limit
            # Where the load drops as the crack opens, the mark belongs before the drop.
            self.marks[_MARKS[limit]] = len(self.points) - 1 - (point.factor < self.points[-2].factor > 0)
            self.ahead.remove(limit)
        return None

    def _failure(self) -> tuple[str, int]:
        member = self.rig.member
        failure = failure_of(member, member.layout.until, 1.0, None)
        station, shares = int(np.searchsorted(member.mesh.x, failure.x)), self.points[-1].shares
        if failure.cause in _CAUSES or (member.sway and member.sway.unstable):
            return _CAUSES.get(failure.cause, "buckling"), station
        nearest = max((CRUSHING, RUPTURE), key=shares.__getitem__)
        if shares[nearest] > 0.99:
            return _ENDS[nearest], int(self.points[-1].stations[nearest])
        return "no-equilibrium", station

    def _has_given_way(self, trial: Point) -> bool:
        """Whether the member sheds all of the test's load for good. After a wide crack its steel may take it again."""
        if trial.factor > _NO_LOAD * self.peak:
            self.fall = None
            return False
        sections, last = self.rig.member.sections, self.points[-1]
        station = int(np.argmax(np.abs(trial.strains - last.strains).sum(axis=0)))
        has_steel, has_fallen = sections.bonded_area[station].any(), self.fall is not None
        self.fall = self.fall or ("collapse" if has_steel else "cracking", station)
        return not (has_steel and (sections.opens_wide_crack.any() or (has_fallen and trial.factor > last.factor)))

    def _follow(self) -> tuple[str, int]:
        """To the end, and return what limits the test and at which station."""
        planned, barrier = self.rig.first_travel, np.inf  # An attempt has failed at the travel `barrier`.
        successes = 0  # since then
        for _ in range(_MOST_ATTEMPTS):
            done = self.points[-1].travel
            scale = max(done, self.rig.first_travel)
            travel = min(planned, self._to_next_limit())
            if travel > 0.99 * (barrier - done):
                # Every third attempt tries the barrier again, as it may have been only the length of that increment.
                travel = (barrier - done) / (1 if successes > 1 else 2)
            travel = max(travel, _FINEST * scale / 2)
            is_finest, trial = travel <= _FINEST * scale, self.rig.attempt(travel)
            # Where a hinge peaks, the load is level too, but only a very short increment may lead past it.
            is_level = travel <= 2 * _FINE * scale and self._is_level(travel) and not self.rig.has_soft_hinge
            if trial is None and (is_finest or is_level):
                trial = self.rig.attempt(travel, braces_ahead=False)
                if trial is None:
                    return self._failure()
            if trial is None:
                barrier, successes = done + travel, 0
                continue
            if not is_finest and (share := self._share_to_keep(trial, travel <= _FINE * scale)) < 1:
                planned = share * travel
                continue
            if self._has_given_way(trial):
                break
            growth = min(0.9 / np.sqrt(self._deviation(trial) + 1e-9), 3.0)
            if (limit := self._commit(trial)) is not None:
                return _ENDS[limit], int(trial.stations[limit])
            barrier, successes = barrier if barrier > (1 + 1e-9) * trial.travel else np.inf, successes + 1
            longest = max(_GROWTH * trial.travel, 2 * self.rig.first_travel)
            planned = float(np.clip(growth * travel, _FINE * trial.travel, longest))
        return "no-equilibrium", int(self.points[-1].stations[CRUSHING])

    def take(self) -> Curve:
        """A jack cannot pull, so the curve leaps over the points that have no load."""
        ending = self._follow()
        factors = np.array([point.factor for point in self.points])
        kept = np.union1d(0, np.flatnonzero(factors > _NO_LOAD * np.maximum.accumulate(factors)))
        marks = {name: int(kept.searchsorted(index)) for name, index in self.marks.items() if index <= kept[-1]}
        marks |= {"peak": int(np.argmax(factors[kept])), "ultimate": len(kept) - 1}
        return Curve([self.points[i] for i in kept], marks, [_MARKS[i] for i in self.passed], *(self.fall or ending))

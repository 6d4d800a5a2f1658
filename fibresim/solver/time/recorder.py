"""Keeping the steps that results need, in constant working memory."""

import numpy as np
from numpy.typing import ArrayLike

from ...materials.arrays import Array
from ...tables.table import refuse
from ..member.state import MemberState, Taken
from ..member.statics import BENDING
from ..section.fibre_values import FIBRE_VALUES, fibre_values
from ..section.records import CONCRETE, PART_OUTPUT, STATION_OUTPUT, STEEL_OUTPUT, Output, Steps
from .peaks import Extremes
from .rows import Rows

MOST_VALUES = 200_000_000  # stored numbers, of 8 bytes each
_WAITING_VALUES = 800_000


def _values_of_a_step(member: MemberState) -> int:
    layout, (stations, fibres) = member.layout, member.geometry.y.shape
    each = 22 + 6 * layout.biaxial + 4 * len(layout.parts) + len(layout.steel_names) + 11 * len(layout.cables)
    return stations * (each + layout.model.analysis.fibres * len(FIBRE_VALUES) * fibres)


def _rows_for(member: MemberState, length: int) -> Rows:
    layout, geometry, count = member.layout, member.geometry, len(member.mesh.x)
    shapes = dict.fromkeys(("strains", "forces", "displacements"), member.strains.shape)
    shapes |= {"time": (), "residual": (), "reactions": member.actions.reactions.shape, "elastic_moment": (count,)}
    if layout.cables:
        shapes |= {"elastic_loss": (count, len(layout.cables)), "secondary_moment": (member.frame.planes, count)}
    if layout.biaxial:
        shapes["steel_range"] = (*geometry.label_share.shape, 2)
    if layout.model.analysis.fibres:
        shapes |= {f"fibre_{name}": geometry.y.shape for name in FIBRE_VALUES}
    records = {
        "stations": (STATION_OUTPUT, (count,)),
        "parts": (PART_OUTPUT, (count, len(layout.parts))),
        "steel": (STEEL_OUTPUT, geometry.label_share.shape),
        "concrete": (CONCRETE, (len(layout.parts),)),
    }
    return Rows({name: (np.dtype(float), shape) for name, shape in shapes.items()} | records, length)


class Recorder:
    """Steps wait behind those that are stored, until `flush` completes them and drops those that are not to be kept.

    That must be before the stage changes, as displacements count from it. `_rows_for` lists the arrays.
    """

    def __init__(self, member: MemberState, stored_steps: int) -> None:
        layout, count, each = member.layout, len(member.mesh.x), _values_of_a_step(member)
        if stored_steps * each > MOST_VALUES:
            advice = 'Set store = "report" to keep chosen ages only, or take fewer steps or stations.'
            refuse(
                "analysis",
                f"would store about {stored_steps * each:,} numbers, above the limit of {MOST_VALUES:,}. {advice}",
            )
        self.member, self.with_fibres = member, layout.model.analysis.fibres
        self.extremes = Extremes(layout, member.geometry.label_share)
        self.elastic_loss = np.zeros((count, len(layout.cables)))  # the stress that each tendon has lost in jumps
        room = min(max(_WAITING_VALUES // each, 1), 128)
        self._stored, self._waiting, self._keep = 0, 0, np.zeros(room, dtype=bool)
        self._rows = _rows_for(member, stored_steps + (16 if layout.model.analysis.store == "all" else room))
        # With two axes a layer has many bars, of which one is stored.
        self._bars = np.zeros((room, *member.geometry.steel_y.shape), STEEL_OUTPUT) if layout.biaxial else None

    def _output(self, first: int, end: int) -> Output:
        """Of these waiting steps."""
        rows, at = self._rows, slice(self._stored + first, self._stored + end)
        steel = rows["steel"][at] if self._bars is None else self._bars[first:end]
        return Output(rows["stations"][at], rows["parts"][at], steel)

    def room(self, steps: int) -> Output:
        """Where the next `steps` are to write their output, or as many of them as fit."""
        if self._waiting == len(self._keep):
            self.flush()
        end, written = min(self._waiting + steps, len(self._keep)), self._stored + self._waiting
        if self._stored + end > self._rows.length:  # Steps were divided.
            self._rows = self._rows.lengthened(self._stored + end + written // 2, written)
        return self._output(self._waiting, end)

    def record_many(self, ages: ArrayLike, steps: Steps, keep: ArrayLike, taken: Taken) -> None:
        """Complete the steps that have written their output."""
        rows, count, first = self._rows, len(taken.strains), self._stored + self._waiting
        at = slice(first, first + count)
        rows["time"][at], rows["residual"][at], rows["strains"][at] = ages, taken.residuals, taken.strains
        rows["forces"][at], rows["reactions"][at] = taken.actions.forces, taken.actions.reactions
        rows["elastic_moment"][at], rows["concrete"][at] = (
            self.member.of_loads_alone.forces[BENDING],
            steps.concrete[:count],
        )
        if self.elastic_loss.size:
            rows["elastic_loss"][at], rows["secondary_moment"][at] = self.elastic_loss, taken.secondary_moments
        self._keep[self._waiting : self._waiting + count] = keep
        self._waiting += count

    def record(self, age: float, step: Steps, keep: bool) -> None:
        """Complete the one step that was just committed."""
        self.record_many(age, step, False, self.member.last_taken)
        if keep:
            self.keep_last(step)

    def keep_last(self, step: Steps) -> None:
        """Store the last `step` that was committed after all, if it still waits."""
        if not self._waiting or self._keep[self._waiting - 1]:
            return
        self._keep[self._waiting - 1] = True
        for name, value in fibre_values(self.member.sections, step).items() if self.with_fibres else ():
            self._rows[f"fibre_{name}"][self._stored + self._waiting - 1] = value

    def record_rest(self, age: float, step: Steps) -> None:
        """Note an age before the start, at which everything is zero."""
        for records in self.room(1):
            records[:] = 0
        self.record(age, step, True)
        self.flush(at_rest=True)

    def flush(self, *, at_rest: bool = False) -> None:
        if not self._waiting:
            return
        rows, geometry, first, count = self._rows, self.member.geometry, self._stored, self._waiting
        at, kept = slice(first, first + count), first + np.flatnonzero(self._keep[:count])
        if self._bars is not None:
            rows["steel"][at] = geometry.governing(self._bars[:count])
            rows["steel_range"][at] = geometry.range_by_label(self._bars["stress"][:count])
        output = Output(rows["stations"][at], rows["parts"][at], rows["steel"][at])
        self.extremes.take(rows["time"][at], output, rows["concrete"][at])
        self._stored, self._waiting, at = first + len(kept), 0, slice(first, first + len(kept))
        if not len(kept):
            return
        if len(kept) < count:
            rows.move(kept, first)
        stage = self.member.stage
        rows["displacements"][at] = 0 if at_rest else stage.displaced(rows["strains"][at], rows["reactions"][at])
        rows["residual"][at] = np.maximum(rows["residual"][at], rows["stations"]["residual"][at].max(axis=1))

    def arrays(self) -> dict[str, Array]:
        self.flush()
        return {name: rows[: self._stored] for name, rows in self._rows.items()} if self._stored else {}

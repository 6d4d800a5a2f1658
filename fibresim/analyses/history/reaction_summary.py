"""The part of a history's summary that is about the reactions of supports and props."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...materials.arrays import Array
from ...output.wording import figure, table
from .overview import NOISE, Overview, leaves_formwork_at
from .restraint import may_lift_off

_MOST_BEARINGS = 12
_INDENT = "  "


class _Bearing(NamedTuple):
    name: str
    x: float
    reactions: Array
    remains: bool
    may_lift_off: bool


def _bearings(view: Overview) -> Iterator[_Bearing]:
    """The supports and props, with their reactions while they bear the loaded member.

    Before the first load or tendon the member lies on its formwork, so reactions to early shrinkage are left out.
    """
    result, axis = view.result, view.layout.axis
    loaded = view.since(leaves_formwork_at(view.layout.model))
    loaded |= not loaded.any()
    for index, hold in enumerate(axis.holds):
        if hold.vertical:
            reactions = result["reaction"].values[loaded, index]
            yield _Bearing(f"Support {index}", axis.supports[index], reactions, True, may_lift_off(view.layout, index))
    if "prop_reaction" in result:
        for x, reaction in zip(result["prop"].values, result["prop_reaction"].values.T, strict=True):
            if (bears := view.props[view.place(x)] & loaded).any():
                yield _Bearing("Prop", x, reaction[bears], bears[-1], True)


def reaction_blocks(view: Overview) -> Iterator[str]:
    bearings = sorted(_bearings(view), key=lambda bearing: bearing.x)
    yield from _reaction_table(view, bearings, f"Reactions ({view.units.force.label}, upward positive)")


def lateral_reaction_blocks(view: Overview) -> Iterator[str]:
    if "lateral_reaction" not in view.result:
        return
    axis, loaded = view.layout.axis, view.since(leaves_formwork_at(view.layout.model))
    reactions = view.result["lateral_reaction"].values[loaded | (not loaded.any())]
    bearings = [
        _Bearing(f"Support {index}", axis.supports[index], reactions[:, index], True, False)
        for index, hold in enumerate(axis.lateral_holds)
        if hold.vertical
    ]
    yield from _reaction_table(view, bearings, f"Lateral reactions ({view.units.force.label}, positive to the right)")


def _reaction_table(view: Overview, bearings: list[_Bearing], title: str) -> Iterator[str]:
    largest = max((np.abs(bearing.reactions).max() for bearing in bearings), default=0.0)
    noise, rows = max(1e-5 * largest, 10 * NOISE["N"]), []
    if largest <= noise:
        return
    for name, x, reaction, remains, may_lift in bearings:
        least, most, last = (
            figure(view.units.force.of(force) * (abs(force) > noise))
            for force in (reaction.min(), reaction.max(), reaction[-1])
        )
        lifts = may_lift and least.startswith("-")
        rows.append([name, view.units.place(x), least, most, last if remains else "removed", "uplift" * lifts])
    if len(rows) > _MOST_BEARINGS:
        by_least, by_most = (np.argsort([float(row[column]) for row in rows]) for column in (2, 3))
        kept = sorted({*by_least[: _MOST_BEARINGS // 2], *by_most[-_MOST_BEARINGS // 2 :]})
        title, rows = f"{title}, the {len(kept)} most extreme of {len(rows)}", [rows[index] for index in kept]
    heads = ["", view.units.position.heading("at x"), "Least", "Largest", view.age_label(-1), ""]
    yield f"{title}\n{table([heads, *rows], indent=_INDENT)}"

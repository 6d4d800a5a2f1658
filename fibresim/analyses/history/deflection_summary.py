"""The part of a history's summary that is about deflections: a table for each span."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ...errors import InputError
from ...output.wording import age_text, counted, figure, table
from ...results.interpolation import Between
from .overview import NOISE, Bay, Overview

_MOST_AGES, _MOST_BAYS = 14, 6
_INDENT = "  "


def _deflection_table(view: Overview, bay: Bay, name: str, states: list[int], since: Between | None = None) -> str:
    sag, x, units = view.sag(bay), view.x[bay.first : bay.last + 1], view.units
    if since:
        sag = sag - ((1 - since.weight) * sag[since.earlier] + since.weight * sag[since.later])
    rows = [["Age", units.deflection.heading("Deflection"), units.position.heading("at x"), "Span ratio", ""]]
    for index in states:
        place = int(np.argmax(np.abs(sag[index])))
        value = sag[index, place]
        cells = ["0", "", "", ""]
        if abs(value) > NOISE["mm"]:
            sense = "" if value > 0 else "camber" if view.layout.cables and not since else "upward"
            sense = ("left" if value > 0 else "right") if bay.is_lateral else sense
            cells = [
                figure(units.deflection.of(value)),
                units.place(x[place]),
                f"L/{view.length(bay) / abs(value):.0f}",
                sense,
            ]
        rows.append([view.age_label(index), *cells])
    moves = np.abs(view.values(bay.variable)[states][:, list(bay.held)]).max(initial=0) > 1e-3
    title = f"Largest {bay.variable.replace('_', ' ')} of {name} (L = {units.position.exact(view.length(bay))})"
    title += (_since_text(view, since) if since else "") + ", measured from its supports" * bool(moves)
    return f"{title}\n{table(rows, indent=_INDENT)}"


def _bay_name(view: Overview, bay: Bay) -> str:
    if view.props or (bay.is_lateral and len(view.lateral_bays) > 1):
        unit = view.units.position
        return f"the {bay.kind} from x = {unit.of(view.x[bay.first]):g} to {unit.exact(view.x[bay.last])}"
    return f"{bay.kind} {view.bays.index(bay) + 1}" if len(view.bays) > 1 and not bay.is_lateral else f"the {bay.kind}"


def _since_text(view: Overview, since: Between) -> str:
    if not since.is_stored:
        return f" since {age_text(since.age)} (interpolated)"
    after_jump = since.earlier > 0 and view.is_before_change(since.earlier - 1)
    return f" since {view.age_label(since.earlier)}" + " (without what is applied at that age)" * after_jump


def deflections_since(view: Overview, bays: list[Bay], since: Between) -> Iterator[str]:
    """What the final bays deflect after an age, such as that of the finishes. The worst state is among those shown."""
    later = np.arange(since.earlier + 1, len(view.time))
    if not len(later):
        raise InputError(f"since is {age_text(since.age)}, the end of the history. Give an earlier age.")
    growth = {bay: np.abs(view.sag(bay)[later] - view.sag(bay)[since.earlier]).max(axis=1) for bay in bays}
    shown = sorted(bays, key=lambda bay: growth[bay].max() / view.length(bay))[-_MOST_BAYS:]
    for bay in filter(shown.__contains__, bays):
        worst = later[len(later) - 1 - np.argmax(growth[bay][::-1])]
        states = sorted({*view.key_states(_MOST_AGES, before=True), int(worst)} & set(later.tolist()))
        yield _deflection_table(view, bay, _bay_name(view, bay), states, since)


def deflection_blocks(view: Overview) -> Iterator[str]:
    """A table for each bay, of the ages at which it is one. Props make and unmake bays."""
    states: dict[Bay, list[int]] = defaultdict(list)
    for index in view.key_states(_MOST_AGES, before=True):
        for bay in view.bays_at(index):
            if bay.held or bay in view.bays:  # Before its first props, a member may have nothing under it.
                states[bay].append(index)
    ranks = {
        bay: (bay in view.bays, np.abs(view.sag(bay)[own]).max() / view.length(bay)) for bay, own in states.items()
    }
    shown = sorted(states, key=ranks.__getitem__)[-_MOST_BAYS:]
    for bay in filter(shown.__contains__, states):
        yield _deflection_table(view, bay, _bay_name(view, bay), states[bay])
    if len(view.bays) > _MOST_BAYS:
        yield f"The other spans ({len(view.bays) - _MOST_BAYS}) deflect no more than these for their length."
    if earlier := sum(bay not in shown and bay not in view.bays for bay in states):
        yield f"Not shown: {counted(earlier, 'span')} of earlier stages of propping."


def lateral_deflection_blocks(view: Overview) -> Iterator[str]:
    bays = view.lateral_bays
    if bays and not view.values("lateral_deflection").any():
        yield "The member does not deflect sideways."
        return
    shown = sorted(bays, key=lambda bay: np.abs(view.sag(bay)).max() / view.length(bay))[-_MOST_BAYS:]
    for bay in filter(shown.__contains__, bays):
        yield _deflection_table(view, bay, _bay_name(view, bay), view.key_states(_MOST_AGES, before=True))
    if len(bays) > _MOST_BAYS:
        yield f"The other spans ({len(bays) - _MOST_BAYS}) deflect sideways no more than these for their length."

"""The part of a history's summary that is about its tendons."""

from collections.abc import Iterator

import numpy as np

from ...materials.arrays import Array
from ...output.display_units import SI, Unit
from ...output.wording import cause_text, one_line, table
from .overview import Overview

_MOST_AGES, _TENDONS_ABREAST = 14, 4
_INDENT = "  "


def prestress_blocks(view: Overview) -> Iterator[str]:
    """Losses by cause, in US units as stresses too, and the moments of prestress."""
    yield from _losses(view, as_stress=False)
    if view.units is not SI:
        yield from _losses(view, as_stress=True)
    yield from _elongations(view)
    yield from _secondary_moments(view)


def _rounded_together(values: Array) -> Array:
    """Whole numbers, each within one of its value, whose sum is the rounded sum."""
    whole = np.round(values)
    short = int(np.round(values.sum()) - whole.sum())
    whole[np.argsort(np.sign(short) * (whole - values))[: abs(short)]] += np.sign(short)
    return whole + 0.0


def _loss_column(view: Overview, tendons: list[int], place: int, causes: Array, as_stress: bool) -> list[str]:
    """The figures are rounded so that they add up as printed."""
    force = view.values("tendon_force")[:, place, tendons]
    jack = float(view.result["jacking_force"].values[tendons].sum())
    unit, decimals = view.units.force, 1 if view.units.force.of(jack) > 50 else 3
    if as_stress:
        area = sum(view.layout.cables[index].tendon.area for index in tendons)
        unit, decimals = Unit(view.units.stress.label, view.units.stress.size * area), 1
    step = unit.size / 10**decimals
    parts = _rounded_together(view.values("prestress_loss")[-1, place, tendons].sum(axis=0)[causes] / step)
    start = force[np.argmax(force != 0, axis=0), range(len(tendons))].sum()
    numbers = round(jack / step), *parts, parts.sum(), round(jack / step) - parts.sum(), start / step
    *lost, left, first = (f"{unit.of(number * step):.{decimals}f}" for number in numbers)
    return [
        *[view.units.place(view.x[place])] * view.is_member,
        *lost,
        f"{100 * parts.sum() * step / jack:.1f}",
        left,
        first,
    ]


def _losses(view: Overview, as_stress: bool) -> Iterator[str]:
    acting, loss, cables = (
        view.tendons_acting(),
        view.values("prestress_loss")[-1],
        view.layout.cables,
    )
    places = {index: view.middle(np.flatnonzero(own)) for index, own in enumerate(acting.T) if own.any()}
    causes = (np.abs(loss[list(places.values()), list(places)]) > 1).any(axis=0)
    names = [f"  {cause_text(cause)}" for cause in view.result["cause"].values[causes]]
    what, unit = ("Stress", view.units.stress) if as_stress else ("Force", view.units.force)
    labels = ["", *[view.units.position.heading("At x")] * view.is_member, f"{what} before losses", *names]
    labels += ["Total loss", "  in percent", f"{what} left", f"{what} just after stressing"]
    columns = [
        [one_line(cables[i].name), *_loss_column(view, [i], place, causes, as_stress)] for i, place in places.items()
    ]
    if len(places) > 1 and len(set(places.values())) == 1:
        columns.append(["together", *_loss_column(view, list(places), min(places.values()), causes, as_stress)])
    for begin in range(0, len(columns), _TENDONS_ABREAST):
        chunk = [labels, *columns[begin : begin + _TENDONS_ABREAST]]
        title = f"Tendon {what.lower()} and losses ({unit.label}), {view.age_label(-1)}; a negative loss is a gain"
        yield f"{title}\n{table(list(zip(*chunk, strict=True)), indent=_INDENT)}"
    if columns and any(event.over for event in view.layout.model.events):
        yield "Creep and shrinkage there include the elastic effect of the events that rise over time."
    waiting = [one_line(cable.name) for index, cable in enumerate(cables) if index not in places]
    if waiting and not as_stress:
        yield f"Not stressed within this history: {', '.join(waiting)}."


def _elongations(view: Overview) -> Iterator[str]:
    if "jack_elongation" in view.result:
        pairs = zip(view.layout.cables, view.result["jack_elongation"].values, strict=True)
        rows = [[one_line(cable.name), view.units.size.text(value)] for cable, value in pairs if np.isfinite(value)]
        yield f"Elongation at the jacks together, before draw-in\n{table(rows, indent=_INDENT)}"


def _secondary_moments(view: Overview) -> Iterator[str]:
    if not view.is_member or not view.values("secondary_moment").any():
        return
    secondary, primary = view.values("secondary_moment"), view.values("primary_moment")
    place, unit = view.peak(np.abs(secondary))[1], view.units.moment
    rows: list[tuple[str, ...]] = [("Age", "Primary", "Secondary")]
    for index in view.key_states(_MOST_AGES, before=False):
        rows.append(
            (view.age_label(index), *(f"{round(unit.of(m[index, place]), 1) + 0:.1f}" for m in (primary, secondary)))
        )
    title = f"Moments of prestress ({unit.label}, sagging positive) at {view.units.at_x(view.x[place])}"
    yield f"{title}\n{table(rows, indent=_INDENT)}"

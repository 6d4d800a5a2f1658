"""The load test placed on the member: its age, its loads, and the history that leads up to it."""

from dataclasses import replace

from ..tables.events import Event
from ..tables.load_test import LoadTest
from ..tables.table import Problems, refuse
from .first_load import STANDARD_AGE
from .history_checks import SAME_AGE, check_events, check_stability
from .layout import Layout


def age_of_test(layout: Layout, test: LoadTest) -> float:
    if test.at is not None:
        return test.at
    return STANDARD_AGE if layout.start is None and layout.model.analysis.until is None else layout.until


def loads_of_test(layout: Layout, test: LoadTest) -> tuple[Event, ...]:
    """As events just after the test's age: the mesh and the bow make room for them, but no history reaches them."""
    return tuple(load.as_event(age_of_test(layout, test) + 10 * SAME_AGE) for load in test.loads)


def check_load_test(layout: Layout) -> None:
    model, test = layout.model, layout.model.load_test
    if test is None:
        return
    if model.member is None:
        advice = 'For a single section, "fibresim section" gives the moment-curvature curve.'
        refuse("load_test", f"needs a [member], as it follows a deflection. {advice}")
    age = age_of_test(layout, test)
    if model.analysis.until is not None and age > layout.until + SAME_AGE:
        advice = "Raise that, or leave one of them out."
        refuse("load_test.at", f"is {age:g} days, after analysis.until ({layout.until:g} days). {advice}")
    if age <= (ready := layout.main.cast + sum(days for days, _ in model.concrete.curing)) - SAME_AGE or age <= 0:
        refuse(
            "load_test.at", f"is {age:g} days, before the concrete has hardened. Choose an age after {ready:g} days."
        )
    if test.x is not None:
        layout.axis.place(test.x, "load_test.x")
    try:
        check_events(loads_of_test(layout, test), model.member, layout.axis)
    except Problems as problems:
        raise Problems([(key.replace("events", "load_test.loads"), text) for key, text in problems.found]) from None
    if layout.start is not None and age < layout.start:
        check_stability(model.events, model.member, layout.axis, age)


def up_to_test(layout: Layout, test: LoadTest) -> Layout:
    """The layout whose history ends at the test, with stations at the test's loads and gauge."""
    model, age = layout.model, age_of_test(layout, test)
    events = (*(event for event in model.events if event.at <= age + SAME_AGE), *loads_of_test(layout, test))
    positions = (*model.analysis.positions, *([] if test.x is None else [test.x]))
    report = tuple(wanted for wanted in model.analysis.report if wanted <= age)
    analysis = model.analysis.model_copy(update={"positions": positions, "report": report})
    left_out = [f"events[{index}]" for index, event in enumerate(model.events) if event.at > age + SAME_AGE]
    left_out += [f"tendons[{index}]" for index, tendon in enumerate(model.tendons) if tendon.at > age + SAME_AGE]
    warnings = [f"{key} comes after the load test at {age:g} days, so it has no effect on it." for key in left_out[:3]]
    return replace(
        layout,
        model=model.model_copy(update={"events": events, "analysis": analysis}),
        start=age if layout.start is None else min(layout.start, age),
        until=age,
        warnings=(*layout.warnings, *warnings),
    )

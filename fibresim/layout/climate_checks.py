"""What is refused or doubtful in a climate, beside the concretes that stand in it and the length of the history."""

from collections.abc import Iterator
from typing import get_args

import numpy as np

from ..materials.course import Course
from ..tables.climate import ClimateHistory
from ..tables.concrete import Environment
from ..tables.creep import GIVEN_CURVES
from ..tables.model_tables import ModelTables
from ..tables.published import Published
from ..tables.shrinkage import DiffusionShrinkage, Shrinkage
from ..tables.table import refuse
from .climate import YEAR, continuation_of, course_of
from .concrete_parts import ConcretePart

MOST_JUMPS, MOST_CORNERS = 20_000, 500_000
_PUBLISHED = ("ec2-2004", *get_args(Published))
_LEAST_HUMIDITY = {"mc2010": 40, "aci209r-92": 40, "ec2-2023": 20, "gl2000": 20}
# Ordinary service in degrees Celsius, for which the models were made.
_USUAL_MEAN, _USUAL_SEASONS = (5.0, 30.0), (-20.0, 40.0)
_LASTING_CHANGE = 10.0  # K or percent
_YOUNG = 28.0  # days


def first_temperature_age(environment: Environment) -> float | None:
    """Where nothing else happens, a changing temperature starts the history."""
    given = environment.temperature
    if not isinstance(given, ClimateHistory) or course_of(given).is_constant:
        return None
    return (given.steps or given.points or [(0.0, 0.0)])[0][0]


def _check_length(key: str, course: Course, days: float) -> None:
    if not course.period or course.is_constant:
        return
    one_period = course.ages[0] - course.period / 2, course.ages[0] + course.period / 2 + 1e-6
    for ages, what, limit in (
        (course.jumps(*one_period), "sudden changes", MOST_JUMPS),
        (course.bends(*one_period), "steps", MOST_CORNERS),
    ):
        if (count := len(ages) * days / course.period) > limit:
            refuse(
                f"{key}.period",
                f"is {course.period:g} days, which takes about {count:,.0f} {what}, above the limit of {limit:,}. "
                'A bare number is in days; or write "1 year". Or shorten analysis.until.',
            )


def _coverage(key: str, given: ClimateHistory, start: float, until: float) -> Iterator[str]:
    """`start` is the first age at which the history is needed."""
    course, unit = course_of(given), given.limits[2]
    _check_length(key, course, until - start)
    yield from (f"{key}: {note}" for note in given.notes)
    if given.period or given.mean is not None:
        return
    first, last = course.ages[0], course.ages[-1]
    if first > start + 1:
        yield (
            f"{key} begins at {first:g} days, but is needed from {start:g} days. Its first value, "
            f"{course.values[0]:.4g} {unit}, is taken until then. Ages count from the casting of the main concrete."
        )
    if given.points and last < until - 1e-3 and given.beyond is None:
        mean = "the mean of its last year" if last - first > YEAR else "its mean"
        held = mean if continuation_of(given) == "mean" else "its last value"
        yield (
            f"{key} ends at {last:.6g} days, before the analysis does ({until:.6g} days). From there {held} holds, "
            f'{course.values[-1]:.4g} {unit}. Set beyond to "last" or "mean" to choose, or give a period to repeat it.'
        )


def _early_mean(course: Course, loaded: float, end: float) -> float | None:
    """The mean of the first time under load, if it is far from that of all the time."""
    if course.is_constant or end <= loaded or (course.period and end - loaded >= course.period):
        return None
    early = course.mean(loaded, loaded + min(YEAR, (end - loaded) / 2))
    return early if abs(early - course.mean(loaded, end)) > _LASTING_CHANGE else None


def _humidity(part: ConcretePart, key: str, until: float) -> Iterator[str]:
    own, end = part.behaviour, until - part.cast
    course, creep, shrinkage = own.climate.humidity, own.concrete.creep.type, own.concrete.shrinkage.type
    if course is None or course.is_constant:
        return
    if shrinkage in (*GIVEN_CURVES, "as3600"):
        yield f'{key}.shrinkage is "{shrinkage}", which does not follow the changing humidity. Take another model.'
    lowest = course.extremes(min(own.drying_starts or 0.0, end), end)[0]
    if lowest < _LEAST_HUMIDITY.get(shrinkage, 0):
        span = f"{_LEAST_HUMIDITY[shrinkage]} to 100 %"
        yield f"{key}.shrinkage: the humidity falls to {lowest:.3g} %, outside the range of {shrinkage} ({span})."
    if creep in _PUBLISHED and creep != "as3600" and (early := _early_mean(course, own.first_loading, end)) is not None:
        yield (
            f"{key}.creep takes one humidity, the mean under load of {own.humidity:.3g} %, although the air has "
            f"{early:.3g} % at first. For the creep at early ages, run again with an earlier analysis.until."
        )


def _source_of_rate(shrinkage: Shrinkage) -> str:
    """Diffusion that is calibrated to a published model takes that model's rate at the mean temperature."""
    if isinstance(shrinkage, DiffusionShrinkage) and not shrinkage.diffusivity:
        return shrinkage.published_model or shrinkage.type
    return shrinkage.type


def _temperature(part: ConcretePart, key: str, start: float, until: float) -> Iterator[str]:
    own, end = part.behaviour, until - part.cast
    course, mean, concrete = own.climate.temperature, own.mean_temperature, own.concrete
    if course is None or mean is None:
        return
    cured = sum(days for days, _ in concrete.curing)
    if concrete.ageing != "none" and cured < _YOUNG and (coldest := course.extremes(cured, _YOUNG)[0]) < 0:
        yield (
            f"{key} is at {coldest:.3g} °C before it is {_YOUNG:g} days old. The formula for maturity holds from 0 °C, "
            "and frost damage is not simulated. If it is kept warm at first, give that as its curing."
        )
    models = {concrete.creep.type, _source_of_rate(concrete.shrinkage)} - {"none", *GIVEN_CURVES}
    low, high = course.extremes(min(max(start, part.active) - part.cast, end), end)
    if (without := " and ".join(sorted(models - {"mc2010"}))) and not _USUAL_MEAN[0] <= mean <= _USUAL_MEAN[1]:
        yield (
            f"{key}: the mean temperature is {mean:.3g} °C, outside {_USUAL_MEAN[0]:g} to {_USUAL_MEAN[1]:g} °C, but "
            f"in {without} it does not change the rate of creep or shrinkage here. Compare mc2010, in which it does."
        )
    elif models and low < high and (low < _USUAL_SEASONS[0] or high > _USUAL_SEASONS[1]):
        yield (
            f"{key}: the temperature goes from {low:.3g} to {high:.3g} °C, outside {_USUAL_SEASONS[0]:g} to "
            f"{_USUAL_SEASONS[1]:g} °C. Creep and shrinkage do not follow its changes, and the transient creep of "
            "concrete that is heated under load is left out."
        )
    if "mc2010" in models and (early := _early_mean(course, own.first_loading, end)) is not None:
        yield (
            f"{key}: mc2010 takes one temperature, the mean under load of {mean:.3g} °C, although the air has "
            f"{early:.3g} °C at first. For early ages, run again with an earlier analysis.until."
        )


def _before_start(environment: Environment, start: float) -> Iterator[str]:
    """Once drying starts, the member is out of its formwork. Without that age, the user may expect an earlier start."""
    given = environment.temperature
    if not isinstance(given, ClimateHistory) or environment.drying_starts is not None or given.source:
        return
    if not (course := course_of(given)).period and np.ptp(course.extremes(0.0, start)):
        yield (
            f"environment.temperature changes before the history starts at {start:g} days, which strains nothing. To "
            "start earlier, give environment.drying_starts."
        )


def climate_warnings(model: ModelTables, parts: tuple[ConcretePart, ...], start: float, until: float) -> list[str]:
    warnings = list(_before_start(model.environment, start))
    if isinstance(model.environment.temperature, ClimateHistory):
        warnings += _coverage("environment.temperature", model.environment.temperature, start, until)
    for part, air in zip(parts, [model.environment, *(part.environment for part in model.section.parts)], strict=True):
        prefix = "" if part is parts[0] else f"{part.key}."
        if air and isinstance(air.humidity, ClimateHistory):
            dries = part.cast + (part.behaviour.drying_starts or part.behaviour.first_loading)
            warnings += _coverage(f"{prefix}environment.humidity", air.humidity, dries, until)
        if part.active < until:
            warnings += _humidity(part, f"{prefix}concrete", until)
            warnings += _temperature(part, f"{prefix}concrete", start, until)
    return warnings

"""Humidity and temperature that change with age, as the user describes them."""

import math
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from ..reading.logger import COLDEST, HOTTEST, read_logger
from ..reading.units import PERCENT, TIME, WARMING, Age, Quantity, Ratio, bounded, celsius, quantity, reads
from .data_files import content_from
from .file_options import CsvFile, Sourced
from .table import brief, check_keys, named, refuse

MOST_ENTRIES = 10_000
Beyond = Literal["last", "mean"]
_WAVE = ("mean", "amplitude", "peak_age")


def _percent(value: object) -> float:
    return bounded(value, PERCENT, 0, 100)


def steady_humidity(value: object) -> float:
    number = quantity(value, PERCENT)
    if 0 < number <= 1:
        raise ValueError(
            f'is {number:g}, which is ambiguous. Humidity is in percent: did you mean "{100 * number:g} %"?'
        )
    if not 1 < number <= 100:
        raise ValueError(f"is {number:g} %, but must be above 1 and at most 100 %.")
    return number


def air_temperature(value: object) -> float:
    try:
        number = celsius(value)
    except ValueError as error:
        raise ValueError(f"is {brief(value)}, which {error}") from None
    if not COLDEST <= number <= HOTTEST:
        advice = 'Another unit is written like "95 °F" or "293 K".'
        raise ValueError(f"is {number:g}, but must be from {COLDEST:g} to {HOTTEST:g} degrees Celsius. {advice}")
    return number


Percent = Annotated[Quantity, BeforeValidator(_percent)]
AirTemperature = Annotated[Quantity, BeforeValidator(air_temperature)]
_ENTRIES = Field(min_length=1, max_length=MOST_ENTRIES)


class ClimateHistory(Sourced):
    """Once read, `file` and its options give way to `points`, with `source` and `notes`."""

    quantity: ClassVar[str] = "climate"
    limits: ClassVar[tuple[float, float, str]] = (-math.inf, math.inf, "")

    steps: Annotated[tuple[tuple[Age, Ratio], ...], _ENTRIES] | None = None
    """[age in days, value] pairs. Each value holds until the next age."""
    points: Annotated[tuple[tuple[Age, Ratio], ...], _ENTRIES] | None = None
    """[age in days, value] pairs that are joined by straight lines."""
    mean: Ratio | None = None
    """The mean of a cosine wave."""
    amplitude: Ratio | None = None
    """How far the wave rises above its mean."""
    peak_age: Annotated[Quantity, reads(TIME, -1e7, 1e7)] | None = None
    """An age in days at which the wave is highest."""
    period: Annotated[Quantity, reads(TIME, 0.01, 1e6)] | None = None
    """The time in days after which the history repeats. By default a year for a wave; other histories do not repeat."""
    beyond: Annotated[Beyond, named(Beyond)] | None = None
    """What holds after the last point: its value ("last"), or the "mean" of the last year. By default the mean for a
    file and the last value for points, with a warning."""

    @model_validator(mode="before")
    @classmethod
    def _take_in(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        forms = [key for key in ("steps", "points", "mean", "file") if given.get(key) is not None]
        if not forms:
            raise ValueError("has no values. Give steps, points, a file, or mean, amplitude and peak_age.")
        if len(forms) > 1:
            refuse(forms[1], f"is given beside {forms[0]}. Give the whole table anew, with only one of them.")
        options = {key: given[key] for key in CsvFile.model_fields if given.get(key) is not None}
        if forms != ["file"]:
            for key in options:
                refuse(key, "is an option for reading a file, and there is none. Leave it out.")
            return given
        rest = {key: value for key, value in given.items() if key not in options and value is not None}
        return rest | content_from(cls, CsvFile(**options))

    @classmethod
    def content_of(cls, csv: CsvFile, folder: Path) -> dict[str, Any]:
        path = folder / (csv.file or "")
        points, notes = read_logger(path, cls.quantity, **{key: value for key, value in csv if key != "file"})
        notes = [note.replace(str(path), path.name) for note in notes]
        return {"points": points, "source": path.name, "notes": notes}

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.mean is not None:
            check_keys(self, "a wave", (*_WAVE, "beyond"), _WAVE, ["period"])
            self._check_wave(self.mean, self.amplitude or 0.0)
        elif self.steps:
            check_keys(self, "a history of steps", (*_WAVE, "beyond"), ["steps"], ["period"])
            self._check_ages("steps", [age for age, _ in self.steps])
        else:
            check_keys(self, "a history of points", _WAVE, ["points"], ["period", "beyond"])
            self._check_ages("points", [age for age, _ in self.points or ()])
        if self.period and self.beyond:
            refuse("beyond", "has no effect on a history that repeats. Give only one of period and beyond.")
        return self

    def _check_wave(self, mean: float, amplitude: float) -> None:
        low, high, unit = self.limits
        if mean - amplitude < low or mean + amplitude > high:
            reach = f"from {mean - amplitude:g} to {mean + amplitude:g} {unit}, outside {low:g} to {high:g} {unit}"
            refuse("amplitude", f"is {amplitude:g}, so the wave goes {reach}. The amplitude is half of the range.")

    def _check_ages(self, key: str, ages: list[float]) -> None:
        for index in range(1, len(ages)):
            if ages[index] <= ages[index - 1]:
                before = f"not after the one before it ({ages[index - 1]:g} days)"
                refuse(f"{key}[{index}]", f"has the age {ages[index]:g} days, {before}. Put the ages in rising order.")
        span = ages[-1] - ages[0]
        if self.period and (span > self.period or (span == self.period and key == "steps")):
            refuse("period", f"is {self.period:g} days, but the {key} cover {span:g} days. Give those of one period.")


class HumidityHistory(ClimateHistory):
    """A relative humidity that changes with age: steps, points, a wave or a logger's file."""

    quantity = "humidity"
    limits = (0.0, 100.0, "%")

    steps: Annotated[tuple[tuple[Age, Percent], ...], _ENTRIES] | None = None
    """[age in days, humidity in percent] pairs. Each value holds until the next age."""
    points: Annotated[tuple[tuple[Age, Percent], ...], _ENTRIES] | None = None
    """[age in days, humidity in percent] pairs that are joined by straight lines."""
    mean: Annotated[Quantity, BeforeValidator(steady_humidity)] | None = None
    """The mean of a cosine wave, in percent."""
    amplitude: Percent | None = None
    """How far the wave rises above its mean, in percent."""

    @model_validator(mode="after")
    def _check_percent(self) -> Self:
        key, pairs = ("steps", self.steps) if self.steps else ("points", self.points)
        if pairs and (highest := max(value for _, value in pairs)) <= 1:
            refuse(key, f"reach only {highest:g}, which is ambiguous. Humidity is in percent: write 60, not 0.6.")
        return self


class TemperatureHistory(ClimateHistory):
    """A temperature that changes with age: steps, points, a wave or a logger's file."""

    quantity = "temperature"
    limits = (COLDEST, HOTTEST, "°C")

    steps: Annotated[tuple[tuple[Age, AirTemperature], ...], _ENTRIES] | None = None
    """[age in days, temperature in °C] pairs. Each value holds until the next age."""
    points: Annotated[tuple[tuple[Age, AirTemperature], ...], _ENTRIES] | None = None
    """[age in days, temperature in °C] pairs that are joined by straight lines."""
    mean: AirTemperature | None = None
    """The mean of a cosine wave, in °C."""
    amplitude: Annotated[Quantity, reads(WARMING, 0, 100)] | None = None
    """How far the wave rises above its mean, in K."""


def _number_or(history: type[ClimateHistory], number: Callable[[object], float]) -> BeforeValidator:
    def pick(value: Any) -> Any:
        if isinstance(value, history):
            return value
        if isinstance(value, Mapping):
            return history(**{str(key): item for key, item in value.items()})
        if isinstance(value, list | tuple):
            raise ValueError("is a list. Write { steps = [[age, value], ...] } or { points = [[age, value], ...] }.")
        return number(value)

    return BeforeValidator(pick)


AirHumidity = Annotated[Quantity | HumidityHistory, _number_or(HumidityHistory, steady_humidity)]
Temperature = Annotated[Quantity | TemperatureHistory, _number_or(TemperatureHistory, air_temperature)]

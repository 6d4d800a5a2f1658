"""What measured creep and shrinkage share: their readings, and a curve through them."""

from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from ..materials.arrays import Array
from ..reading.curves import Readings
from ..reading.units import Age, Ratio
from .data_files import content_from
from .file_options import CreepFile, CsvFile, Sourced
from .inputs import Inputs
from .smoothing import Beyond, Smoothed, smoothed
from .table import named, refuse

TimeMeans = Literal["age", "duration"]
CreepKind = Literal["coefficient", "compliance", "specific-creep"]
MOST_POINTS = 2000
LARGEST_SHRINKAGE = 0.01
SAME_TIME = 1e-5  # days
_POOR_FIT = 0.08  # root mean square, as a share of the largest reading


class _LoadedFile(CreepFile):
    loading_age: Age | None = None
    """The age from which the companions' strain counts."""


def _thinned(points: Array) -> Array:
    """Means over equal steps of log time, which keeps the early readings and the first as they are."""
    since = points[1:, 0] - points[0, 0]
    edges = np.geomspace(since[0], since[-1], MOST_POINTS // 4)
    starts = np.unique(np.append(0, 1 + np.searchsorted(since, edges)))
    return np.add.reduceat(points, starts) / np.diff(starts, append=len(points))[:, None]


class Series(Sourced):
    """Once read, `file` and its options give way to `points` as [days, value], with `source` and `notes`."""

    quantity: ClassVar[str]
    file_table: ClassVar[type[CsvFile]] = CsvFile

    points: Annotated[tuple[tuple[Age, Ratio], ...], Field(min_length=2, max_length=MOST_POINTS)]
    """The readings as [days, value] pairs, in place of a file."""
    time_means: Annotated[TimeMeans, named(TimeMeans)] | None = None
    """Whether the times are ages since casting, or durations since loading or the start of drying. By default as the
    header says."""

    @model_validator(mode="before")
    @classmethod
    def _take_in(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        options = {key: given[key] for key in cls.file_table.model_fields if given.get(key) is not None}
        if "file" not in options:
            if "points" not in given:
                refuse("file", "is missing. Name a CSV file or a workbook, or give points as [days, value] pairs.")
            for key in options:
                refuse(key, "is an option for reading a file, and points are in days, mm and MPa. Leave it out.")
            return given
        if "points" in given:
            refuse("file", "is given beside points, perhaps from an earlier file. Give the whole table anew, with one.")
        csv = cls.file_table(**options)
        if "stress" in options:
            csv = _LoadedFile(**options, loading_age=given.get("loading_age"))
        content = content_from(cls, csv)
        if "casting_date" in options and content["time_means"] == "age" and given.get("time_means") == "duration":
            refuse("time_means", 'is "duration", but dates and a casting_date give ages. Leave it out.')
        rest = {key: value for key, value in given.items() if key not in options and value is not None}
        return content | rest | {key: content[key] for key in ("source", "notes")}

    @classmethod
    def content_of(cls, csv: CsvFile, folder: Path) -> dict[str, Any]:
        readings = csv.read(cls.quantity, folder)
        name = Path(csv.file or "").name
        notes = [note.replace(str(folder / (csv.file or "")), name) for note in readings.notes]
        if companions := getattr(csv, "companion_file", None):
            notes = [note.replace(str(folder / companions), Path(companions).name) for note in notes]
        points = np.column_stack([readings.times, readings.values])
        if len(points) > MOST_POINTS:
            notes.append(f"{name} has {len(points):,} readings, which were averaged over short steps of time.")
            points = _thinned(points)
        kept = [[float(f"{number:.12g}") for number in point] for point in points]
        return cls._from_header(readings) | {"points": kept, "source": name, "notes": notes}

    @classmethod
    def _from_header(cls, readings: Readings) -> dict[str, Any]:
        return {"time_means": readings.time_means}

    def since(self, start: float, event: str, key: str) -> tuple[Array, Array]:
        """Days since `event`, which took place at the age `start`, and the values from then on, in order."""
        times, values = np.array(sorted(self.points)).T
        # Readings that begin within a day and run on before the event cannot be ages.
        only_durations = times[0] < 1 and values[times < start - SAME_TIME].any()
        if self.time_means is None and start > 0 and not only_durations:
            refuse(
                f"{key}.time_means",
                'is missing, and no header says what the times count from. Set it to "age" (since casting) or '
                f'"duration" (since {event}).',
            )
        durations = times - (start if self.time_means == "age" else 0)
        durations[np.abs(durations) <= SAME_TIME] = 0.0
        if (early := (durations < 0) & (values != 0)).any():
            refuse(
                f"{key}.time_means",
                f'is "age", but there is a reading at {times[early][0]:g} days, before {event} ({start:g} days). Set '
                f'it to "duration", or correct the age at {event}.',
            )
        if len(set(durations[durations > 0])) < 2:
            refuse(key, f"has fewer than 2 readings after {event} ({start:g} days). Give more.")
        return durations[durations >= 0], values[durations >= 0]


class CreepSeries(Series, CreepFile):
    """A coefficient is the creep over the elastic strain at loading; the other kinds are in 1/MPa."""

    quantity = "creep"
    file_table = CreepFile

    kind: Annotated[CreepKind, named(CreepKind)] | None = None
    """What the readings are: a creep "coefficient", the "compliance" with its elastic part in 1/MPa, or
    "specific-creep" without it. By default as the header says."""

    @classmethod
    def _from_header(cls, readings: Readings) -> dict[str, Any]:
        return super()._from_header(readings) | {"kind": None if readings.kind == "creep per stress" else readings.kind}

    @model_validator(mode="after")
    def _check_kind(self) -> Self:
        peak = max(abs(value) for _, value in self.points)
        if self.kind is None:
            either = '"compliance" if they include the elastic strain, or "specific-creep" if they do not'
            refuse("kind", f'is missing. For values per stress set it to {either}; else to "coefficient".')
        low, high = (0.01, 50) if self.kind == "coefficient" else (1e-8, 5e-3)
        if not low <= peak <= high:
            advice = "A coefficient is a plain number, and the other kinds are in 1/MPa."
            refuse("kind", f'is "{self.kind}", but the values reach {peak:g}, outside {low:g} to {high:g}. {advice}')
        return self


class ShrinkageSeries(Series):
    """A test that began to dry at the age `drying_starts`, by default when the member does."""

    quantity = "shrinkage"

    drying_starts: Age | None = None
    """The age at which the test specimen began to dry, in days. By default that of the member."""

    @model_validator(mode="after")
    def _check_size(self) -> Self:
        if (peak := max(abs(value) for _, value in self.points)) > LARGEST_SHRINKAGE:
            refuse("points", f"reach {peak:g}, but must be plain strains within {LARGEST_SHRINKAGE}, such as -600e-6.")
        return self


class Measured(Series):
    """Readings that stand in for a model."""

    type: Literal["measured"]
    """A smooth curve through measured readings."""
    beyond: Annotated[Beyond, named(Beyond)] | None = None
    """How the curve goes on after the last reading. By default logarithmic for creep and hyperbolic for shrinkage, with
    a warning."""

    def _key(self, inputs: Inputs) -> str:
        return f"{inputs.prefix}concrete.{self.quantity}"

    def _curve(self, inputs: Inputs, durations: Array, values: Array, usual: Beyond) -> Smoothed:
        """The curve through `values`, which are to rise from zero."""
        key = self._key(inputs)
        curve = smoothed(durations, values, self.beyond or usual) if values.max() > 0 else None
        if curve is None or not curve.amplitudes.any():
            sign = "positive and above any elastic part" if self.quantity == "creep" else "negative"
            refuse(f"{key}.points", f"show no {self.quantity}, which must be {sign}. Check their sign and kind.")
        inputs.warnings.extend(f"{key}: {note}" for note in self.notes)
        misfit = float(np.sqrt(np.mean((curve(durations) - values) ** 2)) / np.abs(values).max())
        if misfit > _POOR_FIT:
            inputs.warnings.append(
                f"{key}: the readings lie {100 * misfit:.0f} % off the smooth curve that is used. Look for a stray "
                'reading, a wrong start or a change of load or climate; "fibresim material" plots the curve.'
            )
        if self.beyond is None and (growth := float(curve(50 * 365.25) / curve(curve.last))) > 1.01:
            inputs.warnings.append(
                f"{key} was measured for {curve.last:.4g} days. From there a {usual} curve is assumed, which reaches "
                f'{growth:.2f} times the last value in 50 years. Set beyond to "logarithmic" or "hyperbolic" to choose.'
            )
        return curve

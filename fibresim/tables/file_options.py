"""The keys that say how to read a file of readings."""

import datetime
from pathlib import Path
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from ..reading.curves import Readings
from ..reading.readings import read_readings
from ..reading.units import Strength
from .data_files import FileName, Text
from .table import Table, Whole, named

Date = Annotated[Text, BeforeValidator(lambda v: str(v) if isinstance(v, datetime.date) else v)]
DateOrder = Literal["day-first", "month-first", "year-first"]
Columns = Whole | Text | Annotated[tuple[Whole | Text, ...], Field(min_length=1, max_length=50)]


class CsvFile(Table):
    """A file of readings, with the options of `read_readings`."""

    file: FileName | None = None
    """A CSV file or an Excel workbook of readings against time. A relative name is sought beside the model file."""
    sheet: Whole | Text | None = None
    """The sheet of a workbook, by its name or its number from 1. By default the only one with readings, or the one
    named after the quantity."""
    specimen: Whole | Text | None = None
    """The specimen whose rows are read, where the file lists several one below the other."""
    specimen_column: Whole | Text | None = None
    """The column that names the specimen of each row, by its header or its number from 1."""
    time_column: Whole | Text | None = None
    """The column of the times, by its header or its number from 1. By default it is found from the headers."""
    value_column: Columns | None = None
    """The column of the readings, by its header or its number from 1. Several, as a list or as "2+3", give their mean.
    By default it is found from the headers."""
    time_unit: Text | None = None
    """The unit of the times, such as "h". It overrules the header."""
    unit: Text | None = None
    """The unit of the readings, such as "microstrain". It overrules the header."""
    decimal: Text | None = None
    """The decimal mark, "." or ",". By default it is found from the file."""
    encoding: Text | None = None
    """The text encoding of the file, such as "cp1251". By default it is found from the file."""
    casting_date: Date | None = None
    """The day of casting, such as 2025-03-03, with a time if need be. It turns dates into ages."""
    date_order: Annotated[DateOrder, named(DateOrder)] | None = None
    """How to read a date such as 04/03/2025. It is needed only where the file's dates allow two orders."""

    def read(self, quantity: str, folder: Path) -> Readings:
        options = {key: value for key, value in self if key != "file"}
        if options.get("companion_file"):
            options["companion_file"] = folder / options["companion_file"]
        return read_readings(folder / (self.file or ""), quantity, **options)


class CreepFile(CsvFile):
    """A file that may hold the raw strains of a creep test."""

    stress: Strength | None = None
    """The compressive stress of the test, as a positive number. With it the readings are strains since just before
    loading, and become a compliance."""
    companion_file: FileName | None = None
    """The file of the unloaded specimens, whose strain since loading is taken off. By default the same file."""
    companion_sheet: Whole | Text | None = None
    """The sheet of the unloaded specimens, by its name or its number from 1."""
    companion_column: Columns | None = None
    """The columns of the unloaded specimens. By default those with a header such as "Control" or "Shrinkage"."""


class Sourced(CsvFile):
    """A table that keeps where its points came from, once they have replaced `file` and its options."""

    source: Text | None = None
    """The name of the file that the points came from. It is filled in when a file is read."""
    notes: Annotated[tuple[Text, ...], Field(max_length=20)] = ()
    """Remarks on how the file was read. They are filled in then, and repeated as warnings."""

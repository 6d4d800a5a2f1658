"""The files that commands write. Their names are checked before the work, so that none of it is lost."""

from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import InputError
from ..output.writing import RESULT_SUFFIXES, check_apart, check_writable
from .console import say
from .options import ShownUnits

if TYPE_CHECKING:
    import xarray as xr


def check_figure(plot: Path | None, *others: Path) -> None:
    if plot:
        from ..output.figures import check_figure_path

        check_apart(plot, *others)
        check_figure_path(plot)


def check_table(table: Path | None, *others: Path) -> None:
    if table:
        check_apart(table, *others)
        if table.suffix.lower() in RESULT_SUFFIXES:
            raise InputError(f"{table}: is the name of a result, which a table must not replace. End it in .csv.")
        check_writable(table)


def draw(result: "xr.Dataset", plot: Path | None, units: str) -> None:
    if plot:
        from ..analyses import kinds

        kinds.plot(result, plot, units=units)
        say(f"The figure is in {plot}.")


def check_outputs(output: Path, plot: Path | None, *inputs: Path) -> None:
    """For a command that writes one result, as HDF5 or CSV, and perhaps its figure."""
    check_apart(output, *inputs)
    if output.suffix.lower() not in (".csv", *RESULT_SUFFIXES):
        raise InputError(f"{output}: is not the name of a result or a table. End it in .h5 or .csv; --plot draws.")
    check_writable(output)
    check_figure(plot, *inputs, output)


def write_and_summarise(result: "xr.Dataset", output: Path, plot: Path | None, units: ShownUnits) -> None:
    from ..analyses import kinds
    from ..results.export import export_csv
    from ..results.files import save

    if output.suffix.lower() == ".csv":
        export_csv(result, output, units=units)
    else:
        save(result, output)
    say(kinds.summary(result, units=units) + "\n")
    draw(result, plot, units)

"""fibresim series"""

import warnings
from pathlib import Path
from typing import Annotated, Any

import typer

from ..errors import FibresimWarning, InputError
from .console import announcing_compilation, progress_bar, say
from .options import ShownUnits, file_with_options
from .outputs import check_outputs, write_and_summarise


def _readings(what: str) -> Any:
    return typer.Option(metavar="FILE[,OPTION=VALUE]", help=f"Readings of {what}.")


def command(
    template: Annotated[Path, typer.Argument(help='A model file in which "{column}" stands for a specimen\'s cell.')],
    specimens: Annotated[str, typer.Argument(help='The table of specimens, with any options: "lab.xlsx,sheet=2".')],
    name: Annotated[str | None, typer.Option(help="The column of the specimens' names. By default the first.")] = None,
    creep: Annotated[str | None, _readings("creep over time")] = None,
    shrinkage: Annotated[str | None, _readings("shrinkage over time")] = None,
    deflection: Annotated[str | None, _readings("deflection over time")] = None,
    curvature: Annotated[str | None, _readings("curvature over time")] = None,
    strain: Annotated[str | None, _readings("strain over time")] = None,
    curves: Annotated[str | None, _readings("load and deflection in tests to failure")] = None,
    peak_load: Annotated[str | None, typer.Option(help="The specimens' column of measured peak loads.")] = None,
    peak_moment: Annotated[str | None, typer.Option(help="The specimens' column of measured peak moments.")] = None,
    share: Annotated[
        list[str] | None, typer.Option(help="Compare the curves at this share of their peak (0.5). May be repeated.")
    ] = None,
    after: Annotated[str, typer.Option(help='Count readings from this long after their start, such as "1 day".')] = "0",
    method: Annotated[
        list[str] | None, typer.Option(help='A hand method, or "none". May be repeated. By default all.')
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="The result, as .h5 or .csv. By default TEMPLATE-series.h5.")
    ] = None,
    plot: Annotated[Path | None, typer.Option(help="Also draw the figure, as .png, .svg or .pdf.")] = None,
    units: ShownUnits = "si",
) -> None:
    """Compare a series of real tests with their predictions."""
    from ..analyses.series.comparing import compare_series

    given = {"creep": creep, "shrinkage": shrinkage, "deflection": deflection, "curvature": curvature}
    given |= {"strain": strain, "curves": curves}
    readings: dict[str, Any] = {key: file_with_options(text) for key, text in given.items() if text is not None}
    table = file_with_options(specimens)
    inputs = [template, *(Path(entry["file"]) for entry in (table, *readings.values()))]
    output = output or template.with_name(f"{template.stem}-series.h5")
    check_outputs(output, plot, *inputs)
    if share and curves is None:
        raise InputError("--share is a share of the peak of --curves. Give these, or leave it out.")
    with announcing_compilation(), progress_bar("Specimens") as progress, warnings.catch_warnings():
        warnings.simplefilter("ignore", FibresimWarning)  # The summary has them all.
        result = compare_series(
            template,
            table,
            name=name,
            peak_load=peak_load,
            peak_moment=peak_moment,
            shares=share or 0.5,
            after=after,
            methods=[] if method == ["none"] else method or None,
            progress=progress,
            **readings,
        )
    write_and_summarise(result, output, plot, units)
    say(f"The result is in {output}.")

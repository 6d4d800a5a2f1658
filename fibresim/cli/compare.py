"""fibresim compare"""

from pathlib import Path
from typing import Annotated

import typer

from ..errors import MemberFailure
from ..output.display_units import display_units
from ..output.message_units import in_units
from ..output.writing import check_apart, check_writable
from .console import about, announcing_compilation, progress_bar, say
from .options import ShownUnits
from .outputs import check_figure, draw


def command(
    model: Annotated[Path, typer.Argument(help="A model file, or a result whose model is to be run again.")],
    output: Annotated[Path | None, typer.Option("--output", "-o", help="Also write every value to a CSV file.")] = None,
    plot: Annotated[Path | None, typer.Option(help="Also draw the values over time, as .png, .svg or .pdf.")] = None,
    method: Annotated[list[str] | None, typer.Option(help="Run only this method. May be given more than once.")] = None,
    diameter: Annotated[
        str | None, typer.Option(help="For crack widths: the diameter of bars that the model gives by area alone.")
    ] = None,
    units: ShownUnits = "si",
) -> None:
    """Set the hand methods beside the simulation, with crack widths and stress limits."""
    import json

    from ..analyses.comparison.comparing import compare, method_names
    from ..analyses.comparison.summary import compared_quantities, comparison_summary, csv_table
    from ..analyses.history.running import run_quietly
    from ..analyses.service.checks import read_diameter
    from ..analyses.service.summary import crack_text, limits_text
    from ..output.csv_files import write_csv
    from ..results.files import read_model
    from ..tables.table import refuse

    loaded, methods, size = read_model(model), method_names(method or None), read_diameter(diameter)
    shown = display_units(units)
    if output:
        check_apart(output, model)
        if output.suffix.lower() != ".csv":
            refuse(f"{output}:", "is not the name of a CSV file. End it in .csv.")
        check_writable(output)
    check_figure(plot, model)
    with about(model), announcing_compilation():
        with progress_bar("Running") as progress:
            result = run_quietly(loaded, progress)
        comparison = compare(loaded, result=result, methods=methods)
    for warning in json.loads(result.attrs["warnings"]):
        say(f"Warning: {in_units(warning, shown)}", error=True)
    checks = crack_text(loaded, result, size, shown), limits_text(result, shown)
    say("\n\n".join([comparison_summary(comparison, shown), *checks]))
    if output:
        write_csv(output, *csv_table(comparison, shown))
        say(f"\nThe values are in {output}.")
    if plot and compared_quantities(comparison):
        say()
        draw(comparison, plot, units)
    elif plot:
        say(f"Warning: {plot} is not written, as there is nothing to draw.", error=True)
    if result.attrs["status"] != "complete":
        raise MemberFailure(f"{model}: {result.attrs['failure']} The comparison ends there.", result)

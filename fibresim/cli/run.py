"""fibresim run"""

from pathlib import Path
from typing import Annotated

import typer

from ..errors import InputError, MemberFailure
from ..output.writing import check_apart, check_writable
from .console import about, announcing_compilation, progress_bar, say
from .options import ShownUnits
from .outputs import check_figure, draw


def command(
    model: Annotated[Path, typer.Argument(help="A model file, or a result whose model is to be run again.")],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="The result file. By default beside the model, ending in .h5.")
    ] = None,
    check_convergence: Annotated[
        bool, typer.Option("--check-convergence", help="Run again finer in time, length and depth; show the change.")
    ] = False,
    plot: Annotated[Path | None, typer.Option(help="Also draw the result, as .png, .svg or .pdf.")] = None,
    since: Annotated[
        str | None, typer.Option(help="Also give the deflection since this age, such as that of the finishes.")
    ] = None,
    units: ShownUnits = "si",
) -> None:
    """Run a model, print a summary and write the result."""
    from ..analyses.history.running import run_quietly
    from ..analyses.kinds import summary
    from ..results.files import read_model, save
    from ..results.selection import numbers_of

    loaded = read_model(model)
    if since is not None:
        numbers_of("time", since)  # Refuse a misspelt age before the run.
    output = output or model.with_suffix(".h5")
    check_apart(output, model)
    if output.suffix.lower() in (".csv", ".png", ".svg", ".pdf"):
        raise InputError(f'{output}: a result is HDF5. End its name in .h5; "fibresim export" and "plot" convert it.')
    check_writable(output)
    check_figure(plot, model, output)
    with about(model), announcing_compilation(), progress_bar("Running") as progress:
        result = run_quietly(loaded, progress)
    save(result, output)
    say(summary(result, units=units, since=since) + "\n")
    if check_convergence:
        from ..analyses.history.convergence import changes_from, convergence_text

        with progress_bar("Running finer") as progress:
            changes = changes_from(loaded, result, progress)
        say(convergence_text(changes) + "\n")
    draw(result, plot, units)
    if result.attrs["status"] != "complete":
        raise MemberFailure(f"{model}: {result.attrs['failure']} The history so far is in {output}.", result)
    say(f"The result is in {output}.")

"""fibresim load-test"""

from pathlib import Path
from typing import Annotated

import typer

from ..errors import MemberFailure
from .console import about, announcing_compilation, progress_bar, say
from .options import ShownUnits
from .outputs import check_outputs, write_and_summarise


def command(
    model: Annotated[Path, typer.Argument(help="A model file with a [load_test], or a result that holds one.")],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="The result, as .h5 or .csv. By default MODEL-load-test.h5."),
    ] = None,
    plot: Annotated[Path | None, typer.Option(help="Also draw the curve, as .png, .svg or .pdf.")] = None,
    units: ShownUnits = "si",
) -> None:
    """Run a model's history, then load it to failure."""
    from ..analyses.load_test.testing import load_test_quietly
    from ..results.files import read_model

    loaded = read_model(model)
    output = output or model.with_name(f"{model.stem}-load-test.h5")
    check_outputs(output, plot, model)
    with about(model), announcing_compilation(), progress_bar("Running") as progress:
        result = load_test_quietly(loaded, progress)
    write_and_summarise(result, output, plot, units)
    if result.attrs["kind"] == "history":
        raise MemberFailure(f"{model}: {result.attrs['failure']} The history so far is in {output}.", result)
    say(f"The result is in {output}.")

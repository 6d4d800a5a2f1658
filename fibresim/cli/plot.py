"""fibresim plot"""

from contextlib import ExitStack, nullcontext
from pathlib import Path
from typing import Annotated

import typer

from ..errors import InputError
from ..output.writing import check_apart
from .console import about, announcing_compilation, say
from .options import ShownUnits, file_with_options


def command(
    result: Annotated[list[Path], typer.Argument(help="A saved result or study. Several are drawn over each other.")],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="A .png, .pdf, .svg, .eps or .tif. By default a .png beside the result."),
    ] = None,
    age: Annotated[
        list[str] | None, typer.Option(help='A stored age to draw, such as 28 or "50 years". May be repeated.')
    ] = None,
    x: Annotated[str | None, typer.Option(help='The stored position of the section to draw, such as "3 m".')] = None,
    panel: Annotated[
        list[str] | None, typer.Option(help="A panel to draw, such as deflection. May be repeated.")
    ] = None,
    readings: Annotated[
        list[str] | None,
        typer.Option(help='Readings to draw over it, with any options: "gauge.csv,x=3 m". May be repeated.'),
    ] = None,
    width: Annotated[str | None, typer.Option(help='For print: single, double or a length such as "85 mm".')] = None,
    units: ShownUnits = "si",
) -> None:
    """Draw a result: loads, section, deflections, moments, stresses and tendons."""
    from ..analyses.kinds import plot
    from ..analyses.study.view import STUDY_KINDS
    from ..output.figures import check_figure_path, save_figure
    from ..results.files import in_memory, opened_result

    if len(result) > 1 and output is None:
        raise InputError("Several results need a name for their figure. Give it with --output.")
    measured = [file_with_options(given) for given in readings or ()]
    is_telling = len({path.stem for path in result}) == len(result)
    with ExitStack() as stack:
        opened = {path.stem if is_telling else str(path): stack.enter_context(opened_result(path)) for path in result}
        output = output or result[0].with_suffix(".png")
        check_apart(output, *result, *(Path(entry["file"]) for entry in measured))
        check_figure_path(output)
        with about(result[0]) if len(result) == 1 else nullcontext(), announcing_compilation():
            # A study may be larger than memory, and its figure reads only parts of it.
            shown = {
                name: run if run.attrs.get("kind") in STUDY_KINDS else in_memory(run) for name, run in opened.items()
            }
            figure = plot(
                shown, ages=age or None, x=x, panel=panel, readings=measured or None, width=width, units=units
            )
    save_figure(figure, output)
    say(f"The figure is in {output}.")

"""fibresim material"""

import warnings
from pathlib import Path
from typing import Annotated

import typer

from ..errors import FibresimWarning
from ..output.display_units import display_units
from .console import about, announcing_compilation, say
from .options import ModelFile, ShownUnits, names_in
from .outputs import check_figure, check_table, draw


def command(
    model: ModelFile,
    models: Annotated[
        list[str] | None,
        typer.Option("--model", "-m", help='A model such as mc2010, or "own". May be repeated; by default all.'),
    ] = None,
    loading_age: Annotated[str | None, typer.Option(help="The age at loading. By default the model's first.")] = None,
    age: Annotated[
        list[str] | None, typer.Option(help='An age to tabulate, such as "50 years". May be repeated.')
    ] = None,
    output: Annotated[Path | None, typer.Option("--output", "-o", help="Also write the curves as CSV.")] = None,
    plot: Annotated[Path | None, typer.Option(help="Also draw the curves, as .png, .svg or .pdf.")] = None,
    units: ShownUnits = "si",
) -> None:
    """Tabulate the creep and shrinkage models side by side for a model's concrete."""
    from ..analyses.material.curves import MOST_AGES, key_ages, material_curves
    from ..analyses.material.summary import material_summary
    from ..reading.units import TIME
    from ..results.export import export_csv
    from ..results.files import read_model
    from ..tables.lists import quantities

    loaded = read_model(model)
    check_table(output, model)
    check_figure(plot, model, *([output] if output else []))
    ages = sorted(set(quantities(age, "--age", MOST_AGES, TIME, 1e7))) if age else None
    with about(model), announcing_compilation(), warnings.catch_warnings():
        warnings.simplefilter("ignore", FibresimWarning)  # The table has them.
        result = material_curves(loaded, models=names_in(models), loading_age=loading_age, ages=ages)
        whole = material_curves(loaded, models=names_in(models), loading_age=loading_age) if plot and ages else result
    say(material_summary(result, ages or key_ages(loaded, result.attrs["loading_age"]), display_units(units)))
    if output or plot:
        say()
    if output:
        export_csv(result, output, units=units)
        say(f"The table is in {output}.")
    draw(whole, plot, units)

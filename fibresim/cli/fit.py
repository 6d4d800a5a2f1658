"""fibresim fit"""

import warnings
from pathlib import Path
from typing import Annotated, Any

import typer

from ..errors import FibresimWarning, InputError
from ..output.display_units import display_units
from ..output.writing import check_writable, replacing
from .console import announcing_compilation, progress_bar, say
from .options import ModelFile, ShownUnits, file_with_options
from .outputs import check_figure, draw

_MARK = '# Written by "fibresim fit".'


def _readings(what: str) -> Any:
    return typer.Option(metavar="FILE[,OPTION=VALUE...]", help=f"A CSV file or workbook of {what}. May be repeated.")


def _varied(given: list[str]) -> dict[str, Any]:
    vary: dict[str, Any] = {}
    for text in given:
        keys, _, value = (part.strip() for part in text.partition("="))
        if "," in value:
            raise InputError(f"--vary is {text[:60]!r}, but takes KEY, KEY=START or KEY=LOW:HIGH, with decimal points.")
        for key in map(str.strip, keys.split(",")):
            if key in vary:
                raise InputError(f"--vary has {key[:60]!r} twice. Keep one.")
            vary[key] = value.split(":") if ":" in value else value or None
    return vary


def _check_output(output: Path, model: Path) -> None:
    if output.suffix.lower() != ".toml":
        raise InputError(f"{output}: the output is the fitted model file. End its name in .toml.")
    check_writable(output)
    if output.exists():
        with output.open("rb") as file:
            is_fitted = file.read(len(_MARK)) == _MARK.encode()
        if not is_fitted or output.samefile(model):
            raise InputError(f"{output}: is a model file that this fit must not replace. Choose another name with -o.")


def command(
    model: ModelFile,
    vary: Annotated[
        list[str],
        typer.Option(
            metavar="KEY[=START|=LOW:HIGH]", help="A value to fit, such as concrete.creep.scale. May be repeated."
        ),
    ],
    creep: Annotated[list[str] | None, _readings("a creep test, as in lab.csv,loading_age=28,notional_size=75")] = None,
    shrinkage: Annotated[list[str] | None, _readings("a shrinkage test")] = None,
    deflection: Annotated[list[str] | None, _readings("the member's deflection, as in lab.csv,x=3m")] = None,
    strain: Annotated[list[str] | None, _readings("the member's strain, as in lab.csv,x=3m,y=50")] = None,
    curvature: Annotated[list[str] | None, _readings("the member's curvature")] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="The fitted model. By default MODEL-fitted.toml.")
    ] = None,
    plot: Annotated[Path | None, typer.Option(help="Also draw the fit, as .png, .svg or .pdf.")] = None,
    units: ShownUnits = "si",
) -> None:
    """Fit values of a model to measured histories, and write the fitted model."""
    from ..analyses.fit.fitting import fit
    from ..analyses.fit.summary import fit_summary
    from ..results.files import read_model

    loaded = read_model(model)
    output = output or model.with_name(f"{model.stem}-fitted.toml")
    _check_output(output, model)
    check_figure(plot, model, output)
    given = {"creep": creep, "shrinkage": shrinkage, "deflection": deflection, "strain": strain, "curvature": curvature}
    sources = {name: [file_with_options(text) for text in texts] for name, texts in given.items() if texts}
    with announcing_compilation(), progress_bar("Fitting") as progress, warnings.catch_warnings():
        warnings.simplefilter("ignore", FibresimWarning)  # The summary has them.
        result = fit(loaded, _varied(vary), progress=progress, **sources)
    report = fit_summary(result, display_units(units))
    heading = "".join(f"# {line}".rstrip() + "\n" for line in report.split("\n"))
    with replacing(output) as temporary:
        temporary.write_text(f"{_MARK}\n{heading}\n{result.attrs['model']}", encoding="utf-8")
    say(f"{report}\n\nThe fitted model is in {output}.")
    draw(result, plot, units)

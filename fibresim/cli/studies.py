"""What the commands sweep and uncertainty share."""

import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from ..errors import FibresimWarning, InputError, MemberFailure
from ..output.display_units import display_units
from ..output.writing import check_apart, check_writable
from .console import announcing_compilation, progress_bar, say
from .outputs import check_figure, draw

Output = Annotated[Path | None, typer.Option("--output", "-o", help="The HDF5 file. By default beside the model.")]
Plot = Annotated[Path | None, typer.Option(help="Also draw the study, as .png, .svg or .pdf.")]
Ages = Annotated[list[str] | None, typer.Option(help='An age to keep, such as 28 or "50 years". May be repeated.')]
Positions = Annotated[list[str] | None, typer.Option(help='A position to keep, such as "3 m". May be repeated.')]
Variables = Annotated[
    list[str] | None, typer.Option("--variable", "-v", help="A variable to keep, such as curvature. May be repeated.")
]
Workers = Annotated[int | None, typer.Option(help="The number of processes. By default one for each core.")]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on the Dask cluster with this scheduler.")]
Restart = Annotated[bool, typer.Option("--restart", help="Discard an unfinished study of this output; do not resume.")]


def texts_by_key(vary: list[str], example: str) -> dict[str, str]:
    texts: dict[str, str] = {}
    for given in vary:
        key, _, text = (part.strip() for part in given.partition("="))
        if not key or not text:
            raise InputError(f'--vary is {given[:60]!r}, but must read like "{example}".')
        if key in texts:
            raise InputError(f"--vary has {key[:60]!r} twice. Give all that it takes in one.")
        texts[key] = text
    return texts


def carry_out(
    study: Callable[..., Any], model: Path, output: Path, plot: Path | None, restart: bool, units: str
) -> None:
    """Call `study` with its output and progress bar, and report on it."""
    from ..analyses.study.journal import journal_path
    from ..analyses.study.summary import study_summary
    from ..tables.data_files import reading_once

    check_apart(output, model)
    check_writable(output)
    check_figure(plot, model, output)
    resumes = [True] if journal_path(output).exists() and not restart else []
    with announcing_compilation(), progress_bar("Cases") as bar, warnings.catch_warnings():
        warnings.filterwarnings("ignore", r"In [\d,]+ of", FibresimWarning)  # The summary has these.

        def progress(done: int, total: int) -> None:
            if resumes and resumes.pop():
                say(f"Resuming with {done:,} of {total:,} cases done.", error=True)
            bar(done, total)

        try:
            with reading_once(model.parent):
                result = study(output=output, restart=restart, progress=progress)
        except KeyboardInterrupt:
            say("The same command resumes this study.", error=True)
            raise
    with result:
        say(study_summary(result, display_units(units)) + "\n")
        if "failure_age" in result:
            draw(result, plot, units)
    if not result.attrs["complete_cases"]:
        raise MemberFailure(f"{model}: no case is complete. The reasons are in {output}.", result)
    say(f"The study is in {output}.")

"""fibresim sweep"""

from functools import partial
from typing import Annotated

import typer

from . import studies as shared
from .options import ModelFile, ShownUnits, names_in


def command(
    model: ModelFile,
    vary: Annotated[
        list[str],
        typer.Option(
            metavar="KEY=VALUES",
            help="A key and its values, as in concrete.creep=ec2-2004,mc2010; FIRST:LAST:COUNT is a range. "
            "May be repeated.",
        ),
    ],
    output: shared.Output = None,
    method: Annotated[
        list[str] | None, typer.Option(help='A hand method to compare in each case, or "all". May be repeated.')
    ] = None,
    plot: shared.Plot = None,
    age: shared.Ages = None,
    x: shared.Positions = None,
    variable: shared.Variables = None,
    workers: shared.Workers = None,
    scheduler: shared.Scheduler = None,
    restart: shared.Restart = False,
    units: ShownUnits = "si",
) -> None:
    """Run a model for every combination of some of its values."""
    from ..analyses.study.sweeping import sweep
    from ..analyses.study.written import expanded, values_of
    from ..results.files import read_model
    from ..tables.data_files import reading_once

    texts = shared.texts_by_key(vary, "concrete.modulus=25000,30000")
    loaded, options = read_model(model), {key: values_of(key, text) for key, text in texts.items()}
    with reading_once(model.parent):
        study = partial(
            sweep,
            loaded,
            expanded(loaded, options),
            ages=age or None,
            positions=x or None,
            variables=names_in(variable),
            methods=names_in(method),
            workers=workers,
            scheduler=scheduler,
        )
        shared.carry_out(study, model, output or model.with_name(f"{model.stem}-sweep.h5"), plot, restart, units)

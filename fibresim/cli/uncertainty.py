"""fibresim uncertainty"""

from functools import partial
from typing import Annotated, Any

import typer

from ..errors import InputError
from . import studies as shared
from .options import ModelFile, ShownUnits, names_in

_PAIR = "concrete.modulus,concrete.tensile_strength=0.7"


def _correlations(texts: list[str]) -> dict[tuple[str, str], float]:
    found: dict[tuple[str, str], float] = {}
    for text in texts:
        keys, _, number = text.partition("=")
        try:
            first, second = (key.strip() for key in keys.split(","))
            value = float(number)
        except ValueError:
            raise InputError(f'--correlate is {text[:100]!r}, but must read like "{_PAIR}".') from None
        if (first, second) in found:
            raise InputError(f"--correlate has {keys[:100]!r} twice. Keep one of them.")
        found[first, second] = value
    return found


def command(
    model: ModelFile,
    vary: Annotated[
        list[str],
        typer.Option(
            metavar="KEY=DISTRIBUTION",
            help='A key and its distribution, as in "concrete.modulus=normal(30 GPa, cov=10 %)". Also lognormal, '
            "gumbel, uniform, triangular and choice. May be repeated.",
        ),
    ],
    correlate: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KEY,KEY=NUMBER", help=f'The rank correlation of two varied keys, as in "{_PAIR}". May be repeated.'
        ),
    ] = None,
    output: shared.Output = None,
    samples: Annotated[int, typer.Option(help="The number of samples.")] = 512,
    seed: Annotated[int, typer.Option(help="One seed always gives the same samples.")] = 0,
    sampling: Annotated[str, typer.Option(help="latin-hypercube or sobol.")] = "latin-hypercube",
    limit: Annotated[str | None, typer.Option(help='A deflection limit, such as L/250 or "20 mm".')] = None,
    since: Annotated[
        str | None, typer.Option(help="Apply the limit to the deflection since this age, such as that of the finishes.")
    ] = None,
    response: Annotated[str | None, typer.Option(help="The variable to report on. By default the deflection.")] = None,
    percentile: Annotated[
        list[float] | None, typer.Option(help="A percentile. May be repeated. By default 5, 25, 50, 75 and 95.")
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
    """Sample uncertain values: percentiles, the chance of exceeding a limit, and what matters most."""
    from ..analyses.study.sampling import uncertainty
    from ..results.files import read_model

    texts = shared.texts_by_key(vary, "concrete.modulus=normal(30 GPa, cov=10 %)")
    chosen: dict[str, Any] = {"percentiles": percentile} if percentile else {}
    study = partial(
        uncertainty,
        read_model(model),
        texts,
        correlations=_correlations(correlate or []),
        samples=samples,
        seed=seed,
        sampling=sampling,
        limit=limit,
        since=since,
        response=response,
        ages=age or None,
        positions=x or None,
        variables=names_in(variable),
        workers=workers,
        scheduler=scheduler,
        **chosen,
    )
    shared.carry_out(study, model, output or model.with_name(f"{model.stem}-uncertainty.h5"), plot, restart, units)

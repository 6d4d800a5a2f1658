"""fibresim export"""

from pathlib import Path
from typing import Annotated

import typer

from .console import about, say
from .options import ShownUnits, names_in
from .outputs import check_table


def command(
    result: Annotated[Path, typer.Argument(help='A result of "fibresim run", or a study.')],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="The CSV file. By default beside the result.")
    ] = None,
    variable: Annotated[
        list[str] | None, typer.Option("--variable", "-v", help="A variable, such as deflection. May be repeated.")
    ] = None,
    age: Annotated[list[str] | None, typer.Option(help='An age, such as 28 or "50 years". May be repeated.')] = None,
    x: Annotated[list[str] | None, typer.Option(help='A stored position, such as "3 m". May be repeated.')] = None,
    units: ShownUnits = "si",
) -> None:
    """Write a result as CSV, with units in the header."""
    from ..results.export import export_csv
    from ..results.files import opened_result

    with opened_result(result) as opened:
        output = output or result.with_suffix(".csv")
        check_table(output, result)
        with about(result):
            export_csv(opened, output, variables=names_in(variable), ages=age or None, positions=x or None, units=units)
    say(f"The table is in {output}.")

"""fibresim check"""

from pathlib import Path
from typing import Annotated

import typer

from ..output.display_units import display_units
from .console import about, say
from .options import ShownUnits


def command(
    model: Annotated[Path, typer.Argument(help="A model file, or a result that holds one.")], units: ShownUnits = "si"
) -> None:
    """Validate a model and show how it was understood."""
    from ..model.description import description
    from ..results.files import read_model

    loaded = read_model(model)
    with about(model):
        text = description(loaded, display_units(units))
    say(f"{text}\n\n{model} is a valid model.")

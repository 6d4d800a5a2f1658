"""The arguments that several commands take, and how their text is read."""

import os
import re
from pathlib import Path
from typing import Annotated, Any

import typer

from ..errors import InputError

ModelFile = Annotated[Path, typer.Argument(help="A model file, or a result whose model is to be used.")]
ShownUnits = Annotated[str, typer.Option("--units", metavar="si|us", help="The units of what is shown and tabulated.")]


def file_with_options(text: str) -> dict[str, Any]:
    """A file and its options, as in "lab.csv,loading_age=28". Only a comma before "name=" separates."""
    file, *options = [text] if os.path.isfile(text) else re.split(r",\s*(?=[\w-]+\s*=)", text)
    source: dict[str, Any] = {"file": file.strip()}
    for option in options:
        name, _, value = (part.strip() for part in option.partition("="))
        if name in source:
            raise InputError(f"{file}: {name} is given twice. Keep one.")
        source[name] = int(value) if name == "sign" and value in ("1", "+1", "-1") else value.strip("\"'")
    return source


def names_in(given: list[str] | None) -> list[str] | None:
    return [name for names in given for name in names.split(",")] if given else None

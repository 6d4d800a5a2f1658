"""Model files: reading TOML as people save it, and writing a model back."""

import re
import tomllib
import warnings
from os import PathLike
from pathlib import Path
from typing import Any

from ..errors import FibresimWarning, InputError
from ..output.writing import replacing
from ..reading.text import read_text
from ..tables.data_files import files_from
from ..tables.model_tables import FORMAT, ModelTables
from ..tables.table import Problems
from .model import Model, leave_resolution_open, placed_in, tables_of

LARGEST_FILE = 2_000_000  # bytes
DEEPEST_NESTING = 12
_STRINGS_AND_COMMENTS = re.compile(
    r'"""[\s\S]*?(?:"""|\Z)|\'\'\'[\s\S]*?(?:\'\'\'|\Z)|"(?:\\.|[^"\\\n])*"?|\'[^\'\n]*\'?|#.*'
)
_HINTS = (
    (r"[“”„«»‘’]", 'It has typographic quotes; use plain ones: ".'),
    (r"=\s*[+-]?\d+,\d", 'Write a decimal point, or put the value in quotes: "5,7 m".'),
    (r"[=\[,]\s*[+-]?[\d.]+\s*[^\d\s,.\]}#e]", 'A value with a unit goes in quotes: "6 m".'),
    (r"=\s*(True|False|TRUE|FALSE)\b", "Write true and false in lower case."),
    (r"=\s*[+-]?\.\d", "Write a digit before the decimal point: 0.5."),
    (r"=\s*[^\W\d]", 'A name goes in quotes: "rectangle".'),
)


def _check_nesting(text: str, source: str) -> None:
    bare, depth = _STRINGS_AND_COMMENTS.sub("s", text), 0
    for bracket in re.findall(r"[\[\]{}]", bare):
        depth += 1 if bracket in "[{" else -1
        if depth > DEEPEST_NESTING:
            break
    dotted = any(part.count(".") > DEEPEST_NESTING for part in re.split(r"[\n,=\[\]{}]", bare))
    if depth > DEEPEST_NESTING or dotted:
        raise InputError(f"{source}brackets or keys nest deeper than the limit of {DEEPEST_NESTING}. Close them.")


def _syntax_error(error: ValueError, text: str, source: str) -> InputError:
    place = re.search(r"line (\d+)", str(error))
    line = text.split("\n")[int(place[1]) - 1].strip()[:120] if place else ""
    hint = next((hint for pattern, hint in _HINTS if re.search(pattern, line)), "")
    if "twice" in str(error) or "overwrite" in str(error):
        hint = "Give each key and table once; a table that repeats has double brackets, like [[events]]."
    return InputError(f"{source}not valid TOML: {str(error)[:200]}{f': {line!r}' if line else ''}. {hint}".strip())


def tables_in(text: str, source: str) -> dict[str, Any]:
    """The tables of a model file, as they are written."""
    _check_nesting(text, source)
    try:
        # Word processors and web pages leave no-break spaces between keys and values.
        tables = tomllib.loads(text if _is_toml(text) else text.replace("\u00a0", " "))
    except ValueError as error:
        raise _syntax_error(error, text, source) from None
    if not tables:
        raise InputError(f'{source}the file holds no model. "fibresim new FILE" writes one to start from.')
    return tables


def from_toml(text: str, source: str = "", folder: Path | None = None) -> Model:
    """The model in `text`. `source` starts every message. Without a `folder` for its readings, it opens no file."""
    tables = tables_in(text, source)
    try:
        # A later format may have keys that are unknown here; its number is then the fault to name.
        later = isinstance(tables.get("format"), int) and tables["format"] > FORMAT
        with files_from(folder):
            return Model(**({key: tables[key] for key in ("format",)} if later else tables))
    except Problems as problems:
        raise Problems(problems.found[:1] if later else problems.found, source) from None


def _is_toml(text: str) -> bool:
    return "\u00a0" not in _STRINGS_AND_COMMENTS.sub("", text)


def load(path: str | PathLike[str]) -> Model:
    """Read a model file. A fault in it raises InputError, which names the key and the cause."""
    text, note = read_text(Path(path), LARGEST_FILE)
    if note:
        warnings.warn(note, FibresimWarning, stacklevel=2)
    return placed_in(Path(path).absolute().parent, from_toml(text, f"{path}: ", Path(path).parent))


def _storable(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _storable(item) for key, item in value.items() if item != []}
    if isinstance(value, list):
        return [_storable(item) for item in value]
    return getattr(value, "__qualname__", type(value).__name__) if callable(value) else value


def to_toml(model: ModelTables) -> str:
    """The whole model with its defaults, in N, mm, MPa and days. A Python function is there by its name only."""
    import tomli_w

    tables = tables_of(model)
    if model.analysis.tolerance:
        leave_resolution_open(model, tables)
    return tomli_w.dumps(_storable(tables))


def holds_function(model: ModelTables) -> bool:
    concretes = [model.concrete, *(part.concrete for part in model.section.parts if part.concrete)]
    return any(choice.type == "function" for c in concretes for choice in (c.law, c.creep, c.shrinkage))


def save_model(model: Model, path: str | PathLike[str]) -> None:
    """Write a model file that stands alone: it has every default, and the readings of any CSV file."""
    if Path(path).suffix.lower() != ".toml":
        raise InputError(f"{path}: is not the name of a model file. End it in .toml, or save the result of a run.")
    if holds_function(model):
        raise InputError(f"{path}: the model has a Python function, which no file can hold. Keep its script instead.")
    with replacing(path) as temporary:
        temporary.write_text(f"# A bare number is in N, mm, MPa and days.\n{to_toml(model)}", encoding="utf-8")

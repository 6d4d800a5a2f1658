"""The base of every table of a model, and how its faults are put into words."""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from typing import Annotated, Any, NoReturn, get_args

from pydantic import BeforeValidator, ConfigDict, ValidationError

from ..errors import InputError
from ..reading.spelling import suggest as suggest
from .descriptions import description_of
from .showing import Keys, help_of

MOST_PROBLEMS_SHOWN = 10


class Problems(InputError):
    """Faults as (key, what is wrong) pairs, so that an enclosing table can put its own name before each key."""

    def __init__(self, found: list[tuple[str, str]], source: str = "") -> None:
        lines = [f"{source}{key} {text}" if key else f"{source}{text}" for key, text in found[:MOST_PROBLEMS_SHOWN]]
        if len(found) > len(lines):
            lines.append(f"... and {len(found) - len(lines)} more.")
        super().__init__("\n".join(lines))
        self.found, self.source = found, source

    def __reduce__(self) -> tuple[type, tuple]:
        return Problems, (self.found, self.source)


def refuse(key: str, text: str) -> NoReturn:
    raise Problems([(key, text)])


def brief(value: object) -> str:
    """A user's value, fit for a message: quoted, short and free of control characters."""
    try:
        text = repr(value)
    except ValueError:  # an integer with thousands of digits
        return "a huge number"
    return text if len(text) <= 60 else f"{text[:57]}..."


def _match(value: object, names: Iterable[str]) -> str:
    spellings = {name.lower(): name for name in names}
    plain = str(value if isinstance(value, str) else brief(value)).strip().lower().replace("_", "-").replace(" ", "-")
    if plain not in spellings:
        raise ValueError(f"is {brief(value)}, which is not known. {suggest(plain, spellings.values())}")
    return spellings[plain]


def named(literal: Any) -> BeforeValidator:
    """A validator that takes the names of a Literal in any letter case."""
    return BeforeValidator(lambda value: _match(value, get_args(literal)))


def choice(*tables: type["Table"], function: type["Table"] | None = None) -> BeforeValidator:
    """A validator for a name, or a table with a `type`, that picks among `tables`; a callable goes to `function`."""
    by_name = {name: table for table in tables for name in get_args(table.model_fields["type"].annotation)}

    def pick(value: Any) -> Any:
        if isinstance(value, tables):
            return value
        if function and callable(value):
            return function(type="function", function=value)
        if not isinstance(value, Mapping):
            name = _match(value, by_name)
            return by_name[name](type=name)
        options = {str(key).lower(): option for key, option in value.items()}
        if "type" not in options:
            refuse("type", f"is missing. Choose from: {', '.join(by_name)}.")
        try:
            options["type"] = _match(options["type"], by_name)
        except ValueError as error:
            refuse("type", str(error))
        return by_name[options["type"]](**options)

    return BeforeValidator(pick)


def _listed(value: Any) -> Any:
    return tuple(value) if isinstance(value, Iterable) and not isinstance(value, str | Mapping | Table) else (value,)


ONE_OR_MANY = BeforeValidator(_listed)


def _whole(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError(f"is {value}, but must be a whole number.")
    return value


Whole = Annotated[int, BeforeValidator(_whole)]


_MUST_BE = {  # by the start of pydantic's name for the fault
    "string_pattern": "text without a null character",
    "string": "text, in quotes",
    "int": "a whole number",
    "float": "a number",
    "finite": "a finite number",
    "bool": "true or false",
    "tuple": "a list, in square brackets",
    "model": "a table of keys",
    "dict": "a table of keys",
}
# Where a key takes one of several types, pydantic names each as if it were a key below it.
_TYPE_NAME = re.compile(r"int|float|str|bool|[A-Z]\w*|.*[\[-].*")


def _words(error: Any) -> str:
    given, context = brief(error["input"]), error.get("ctx", {})
    match error["type"]:
        case "missing":
            return "is missing."
        case "value_error":
            return str(context["error"])
        case "too_long":
            return f"has {context['actual_length'] or 'too many'} entries, above the limit of {context['max_length']}."
        case "too_short":
            return f"is {given}, but must have at least {context['min_length']} entries.".replace(
                " 1 entries", " 1 entry"
            )
        case "string_too_long":
            return f"is {given}, longer than the limit of {context['max_length']} characters."
        case "string_too_short":
            return "is empty. Give some text, or leave the key out."
        case "greater_than_equal":
            return f"is {given}, but must be at least {context['ge']}."
        case "less_than_equal":
            return f"is {given}, but must be at most {context['le']}."
    plain = next((words for start, words in _MUST_BE.items() if error["type"].startswith(start)), None)
    return f"is {given}, but {f'must be {plain}' if plain else error['msg'].replace('Input should', 'must')}."


def _problems(error: ValidationError) -> Problems:
    found: dict[str, str] = {}
    errors = error.errors()
    for item in errors:
        where = item["loc"]
        # A list whose entries were refused is also called too short, which would only mislead.
        if item["type"] == "too_short" and any(e["loc"][: len(where)] == where and e is not item for e in errors):
            continue
        steps = [part for part in where if isinstance(part, int) or not _TYPE_NAME.fullmatch(part)]
        place = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in steps)
        cause = item.get("ctx", {}).get("error")
        for key, text in cause.found if isinstance(cause, Problems) else [("", _words(item))]:
            key = f"{place}.{key}".strip(".").replace(".[", "[")
            _, but, other = text.partition(", but must be ")
            if key not in found:
                found[key] = text
            elif but and but in found[key] and other not in found[key]:
                found[key] = f"{found[key][:-1]} or {other}"
    return Problems(list(found.items()))


def _keys_of(table: type["Table"]) -> dict[str, str]:
    """The key in a file for each field's name."""
    return {name: field.alias or name for name, field in table.model_fields.items()}


# Declared, since mypy does not take the class of a frozen table as hashable.
keys_of: Callable[..., dict[str, str]] = cache(_keys_of)


class Table(Keys):
    """A frozen set of keys. Keys are taken in any letter case, and a fault raises InputError."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    @classmethod
    def __pydantic_init_subclass__(cls, **options: Any) -> None:
        for name, field in cls.model_fields.items():
            field.description = description_of(cls, name) or field.description
        cls.__doc__ = help_of(cls)

    def __init__(self, /, **given: Any) -> None:
        known = list(keys_of(type(self)).values())
        values, faults = {}, []
        for key, value in given.items():
            plain = key if key in known else key.strip().lower().replace("-", "_").replace(" ", "_").rstrip("_")
            if plain not in known:
                faults.append((brief(key)[1:].rstrip("'\""), f"is not a known key. {suggest(plain, known)}"))
            elif plain in values:
                faults.append((plain, "is given twice, in different spellings. Keep one."))
            values[plain] = value
            if len(faults) > MOST_PROBLEMS_SHOWN:
                break
        if faults:
            raise Problems(faults)
        try:
            super().__init__(**values)
        except ValidationError as error:
            raise _problems(error) from None


def check_keys(table: Table, what: str, among: Iterable[str], needs: Iterable[str], takes: Iterable[str] = ()) -> None:
    """Of the keys `among`, `what` must have those it `needs` and may have those it `takes`."""
    needed, allowed = list(needs), [*needs, *takes]
    faults = [(key.rstrip("_"), f"is missing; {what} needs it.") for key in needed if getattr(table, key) is None]
    listing = ", ".join(key.rstrip("_") for key in allowed) or "no such keys"
    faults += [
        (key.rstrip("_"), f"does not belong to {what}, which takes {listing}.")
        for key in among
        if key not in allowed and getattr(table, key) is not None
    ]
    if faults:
        raise Problems(faults)

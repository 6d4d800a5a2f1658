"""How a table shows itself in Python: in its repr, in help() and to a type checker."""

import inspect
import textwrap
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, ClassVar, Self

from pydantic import BaseModel, ConfigDict
from pydantic.fields import FieldInfo

KEYS_HEADING = "\n\nKeys:\n"
_MOST_ENTRIES = 20
_PUBLIC = (
    "Analysis", "Bars", "Concrete", "Environment", "Event", "LoadTest", "Member", "Part", "Section", "Steel", "Tendon",
)  # fmt: skip


def given_keys(table: Any) -> Iterator[tuple[str, Any]]:
    """The keys that differ from their defaults."""
    return ((name, value) for name, value in table if value != type(table).model_fields[name].default)


def shown(value: Any) -> str:
    """As one would write it in Python: a choice by its name or as a dictionary, and a long list cut short."""
    if isinstance(value, tuple):
        more = [f"... {len(value) - _MOST_ENTRIES} more"] if len(value) > _MOST_ENTRIES else []
        return f"[{', '.join([*map(shown, value[:_MOST_ENTRIES]), *more])}]"
    if isinstance(value, float):
        return f"{value:.12g}"
    if not isinstance(value, BaseModel):
        return getattr(value, "__name__", repr(value))
    keys = dict(given_keys(value))
    if type(value).__name__ in _PUBLIC:
        return f"{type(value).__name__}({', '.join(f'{name}={shown(item)}' for name, item in keys.items())})"
    if list(keys) == ["type"]:
        return repr(keys["type"])
    in_order = sorted(keys, key=lambda name: name != "type")
    return f"{{{', '.join(f'{name!r}: {shown(keys[name])}' for name in in_order)}}}"


def _key_help(name: str, field: FieldInfo) -> str:
    default = field.default
    if field.is_required():
        name += " (required)"
    elif default is not None and default != ():
        name += f" = {shown(default)}"
    return textwrap.fill(f"{name}: {field.description}", 100, initial_indent="  ", subsequent_indent="      ")


def help_of(table: Any) -> str:
    """A table's docstring, followed by its keys."""
    keys = "\n".join(_key_help(name, field) for name, field in table.model_fields.items())
    return f"{inspect.cleandoc(table.__doc__ or '')}{KEYS_HEADING}{keys}"


if TYPE_CHECKING:

    class Keys:
        """A checker would have BaseModel take each key as it is stored, and refuse "6 m" for a length."""

        model_config: ClassVar[ConfigDict]
        model_fields: ClassVar[dict[str, FieldInfo]]
        model_fields_set: set[str]
        model_dump: Callable[..., dict[str, Any]]
        model_dump_json: Callable[..., str]

        def __init__(self, /, **given: Any) -> None: ...
        def __iter__(self) -> Iterator[tuple[str, Any]]: ...
        def model_copy(self, **options: Any) -> Self: ...
        @classmethod
        def model_json_schema(cls, **options: Any) -> dict[str, Any]: ...

else:

    class _ShortHelp(type(BaseModel)):
        """Keeps pydantic's methods and annotations, some 800 lines, out of help()."""

        def __dir__(cls):
            return [name for name in super().__dir__() if name[0] != "_" and not hasattr(BaseModel, name)]

        @property
        def __signature__(cls):
            return inspect.Signature(
                inspect.Parameter(
                    name,
                    inspect.Parameter.KEYWORD_ONLY,
                    default=inspect.Parameter.empty if field.is_required() else field.default,
                )
                for name, field in cls.model_fields.items()
            )

        @__signature__.setter
        def __signature__(cls, pydantics):
            pass

    class Keys(BaseModel, metaclass=_ShortHelp, defer_build=True):
        def __repr__(self):
            return shown(self)

        __str__ = __repr__

"""Where the files that a model names are sought, and how a study reads each of them once."""

import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any, ClassVar, Protocol

from pydantic import BeforeValidator, Field

from ..errors import FibresimWarning, InputError
from .table import refuse

Text = Annotated[str, Field(max_length=4096, pattern=r"^[^\x00]*$")]
FileName = Annotated[Text, BeforeValidator(lambda v: os.fspath(v) if isinstance(v, os.PathLike) else v)]


class FromFile(Protocol):
    """A table that takes its `quantity` from a file."""

    quantity: ClassVar[str]

    @classmethod
    def content_of(cls, options: Any, folder: Path, /) -> dict[str, Any]:
        """The keys that the file fills. Raises InputError if it cannot be used."""


def _content_or_fault(table: type[FromFile], options: Any, folder: Path) -> dict[str, Any] | str:
    try:
        return table.content_of(options, folder)
    except InputError as error:
        return str(error)


@dataclass
class DataFiles:
    """Files that are read once, from `folder`, so that all cases of a study get the same readings in any process.

    `contents` has, for each file with its options, what it puts into the model or why it cannot be used. Without a
    `folder`, only these are known and no file is opened.
    """

    folder: Path | None
    contents: dict[str, dict[str, Any] | str] = field(default_factory=dict)

    def content(self, table: type[FromFile], options: Any) -> dict[str, Any] | str:
        key = f"{table.quantity} {options.model_dump_json(exclude_none=True)}"
        if key not in self.contents:
            if self.folder is None:
                return f"{options.file} was not read when the study began. Vary the whole table that names it."
            self.contents[key] = _content_or_fault(table, options, _folder_of(options.file or "", self.folder))
        return self.contents[key]


def _folder_of(file: str, folder: Path) -> Path:
    """`folder`, unless only the working folder has the file: a name typed in a command may mean either."""
    beside = folder / file
    if os.path.isfile(file) and not os.path.exists(beside):
        warnings.warn(f"{file} is not beside the model, so the one in the working folder is used.", FibresimWarning, 2)
        return Path()
    if os.path.isfile(file) and not os.path.samefile(file, beside):
        warnings.warn(f"{beside}, beside the model, is used, and not {file} in the working folder.", FibresimWarning, 2)
    return folder


_SOURCE: ContextVar[Path | DataFiles | None] = ContextVar("source", default=Path())


@contextmanager
def reading_once(folder: Path = Path()) -> Iterator[DataFiles]:
    """Within this, each `file` is read once, from `folder`. Where these nest, the outermost holds."""
    outer = _SOURCE.get()
    files = outer if isinstance(outer, DataFiles) and outer.folder is not None else DataFiles(folder)
    with files_from(files):
        yield files


@contextmanager
def files_from(folder: Path | DataFiles | None) -> Iterator[None]:
    """Within this, a relative `file` is sought in `folder`; with None, no file is opened at all."""
    token = _SOURCE.set(folder)
    try:
        yield
    finally:
        _SOURCE.reset(token)


def content_from(table: type[FromFile], options: Any) -> dict[str, Any]:
    """The keys that a file fills, from wherever files are sought at present."""
    if (source := _SOURCE.get()) is None:
        refuse("file", "names a file, but a stored model opens none. Its readings belong in points.")
    if isinstance(source, DataFiles):
        content = source.content(table, options)
    else:
        content = _content_or_fault(table, options, source)
    if isinstance(content, str):
        refuse("file", f"cannot be used: {content}")
    return content

"""What every command shares: plain output, warnings, progress and exit statuses."""

import errno
import functools
import os
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

from .._version import __version__
from ..errors import FibresimWarning, InputError, MemberFailure
from ..output.display_units import SI, display_units
from ..output.message_units import in_units
from ..output.wording import table as table
from ..output.writing import on_termination

BAD_INPUT, FAILED, INTERRUPTED = 2, 3, 130
_PATIENCE = 1.0  # seconds before a progress bar shows


def say(text: str = "", *, error: bool = False) -> None:
    """Print `text` as it is: no markup, and no control character reaches the terminal."""
    stream = sys.stderr if error else sys.stdout
    shown = "".join(c if c.isprintable() or c in "\n\u00a0" else ascii(c)[1:-1] for c in text)
    encoding = stream.encoding or "utf-8"
    try:
        print(shown.encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)
    except BrokenPipeError:  # A reader such as `head` has seen enough, but the files are still to be written.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[int, int], None]]:
    """A callback (done, total) that draws a bar on a terminal once the work proves long."""
    began = time.monotonic()
    bars: list[tuple[Any, Any]] = []
    with ExitStack() as stack:

        def update(done: int, total: int) -> None:
            if not bars and time.monotonic() - began > _PATIENCE and sys.stderr.isatty():
                from rich.console import Console
                from rich.progress import Progress

                bar = stack.enter_context(Progress(console=Console(stderr=True), transient=True))
                bars.append((bar, bar.add_task(label, total=total)))
            for bar, task in bars:
                bar.update(task, completed=done, total=max(total, done))

        yield update


@contextmanager
def about(path: object) -> Iterator[None]:
    """Start every line of an InputError from within the block with the name of the file that it is about."""
    try:
        yield
    except InputError as error:
        lines = str(error).split("\n")
        raise InputError("\n".join(x if x.startswith(f"{path}:") else f"{path}: {x}" for x in lines)) from None


@contextmanager
def announcing_compilation() -> Iterator[None]:
    """Explain the one slow start, should it come within the block."""
    from ..solver.compiling import announce

    with announce(
        lambda: say("Compiling the solver. This takes about half a minute, the first time only.", error=True)
    ):
        yield


class _Terminated(KeyboardInterrupt):
    """SIGTERM, as a batch queue sends at its time limit, or SIGHUP. It ends a command as tidily as Ctrl-C does."""

    def __init__(self, number: int) -> None:
        self.status = 128 + number


def _terminate(number: int) -> None:
    raise _Terminated(number)


def guarded(command: Callable[..., None]) -> Callable[..., None]:
    """Turn a command's errors into a message and an exit status, and print each warning once, in its `--units`."""

    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        units, files = SI, [value.stem for value in arguments.values() if isinstance(value, Path)]

        def report(message: object, beside: bool = False) -> None:
            say(in_units(str(message), units, beside=beside, names=files), error=True)

        with warnings.catch_warnings():
            warnings.simplefilter("once", FibresimWarning)
            warnings.showwarning = lambda message, *_, **__: report(f"Warning: {message}")
            try:
                units = display_units(arguments.get("units", "si"))
                with on_termination(_terminate):
                    return command(**arguments)
            except (InputError, MemberFailure) as error:
                report(error, beside=isinstance(error, InputError))  # A bare number in a file is in SI units.
                status = BAD_INPUT if isinstance(error, InputError) else FAILED
            except MemoryError:
                say("There is not enough memory for this. Take fewer steps, stations, layers or cases.", error=True)
                status = BAD_INPUT
            except OSError as error:
                if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
                    raise
                say("The disk is full. Free some space or choose another place.", error=True)
                status = BAD_INPUT
            except KeyboardInterrupt as interruption:
                say("Interrupted. No earlier result is damaged.", error=True)
                status = interruption.status if isinstance(interruption, _Terminated) else INTERRUPTED
        raise typer.Exit(status)

    return run


def _show_version(wanted: bool) -> None:
    if wanted:
        say(f"fibresim {__version__}")
        raise typer.Exit


def version_option(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Reinforced and prestressed concrete sections and members over time."""

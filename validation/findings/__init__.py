"""The report's findings: hand methods against full time histories, through `fibresim.compare`."""

from pathlib import Path

from . import babych, prestressed

_OPENING = """\
## Findings

These set model against method, not against measurement. The simulation shares its material formulas with the methods
and drops their shortcuts in time and along the member, so an error here is the cost of a shortcut. It says nothing of
how well either matches a real beam. An error is the hand value over the simulated one, less 1."""


def sections(folder: Path) -> list[str]:
    """The findings as Markdown, with their figures drawn into `folder`."""
    return [_OPENING, babych.section(folder), prestressed.section(folder)]

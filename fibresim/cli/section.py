"""fibresim section"""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..errors import InputError
from ..output.display_units import display_units, unit_of
from ..output.message_units import in_units
from ..output.writing import RESULT_SUFFIXES, check_apart, check_writable
from .console import about, announcing_compilation, say
from .options import ShownUnits
from .outputs import check_table

if TYPE_CHECKING:
    import xarray as xr

_CURVE_COLUMNS = ("curvature", "moment", "crack_curvature", "axial_strain", "zeta")
_TWO_AXES = ("lateral_curvature", "lateral_moment", "crack_lateral_curvature", "resultant_moment", "neutral_axis_angle")
_DIAGRAM_COLUMNS = ("axial_force", "sagging_moment", "hogging_moment")


def _if_it_applies(analyse: Callable[[], "xr.Dataset"], name: str, notes: list[str], must: bool) -> "xr.Dataset | None":
    try:
        return analyse()
    except InputError as error:
        if must:
            raise
        notes.append(f"No {name}: {error}")
        return None


def command(
    model: Annotated[Path, typer.Argument(help="A model file.")],
    axial_force: Annotated[str | None, typer.Option(help='For the curve, such as "-500 kN"; tension is +.')] = None,
    hogging: Annotated[bool, typer.Option("--hogging", help="Bend the other way.")] = False,
    angle: Annotated[
        str | None, typer.Option(help="Bend about both axes, by a moment at these degrees: 0 is sagging, 90 lateral.")
    ] = None,
    x: Annotated[str | None, typer.Option("--x", help="Where along the member. By default a midspan.")] = None,
    age: Annotated[str | None, typer.Option(help="By default once all concrete is 28 days old.")] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Write the moment-curvature curve as CSV.")
    ] = None,
    interaction: Annotated[Path | None, typer.Option(help="Write the N-M diagram as CSV.")] = None,
    surface: Annotated[Path | None, typer.Option(help="Write the N-M-M surface as CSV, or as .h5.")] = None,
    contour: Annotated[
        list[str] | None, typer.Option(help="An axial force for a contour of the N-M-M surface; may be repeated.")
    ] = None,
    plot: Annotated[Path | None, typer.Option(help="Draw them, as .png, .svg or .pdf.")] = None,
    units: ShownUnits = "si",
) -> None:
    """Show a section's properties, moment-curvature curve, N-M diagram and N-M-M surface."""
    from .. import export_csv, interaction_diagram, interaction_surface, moment_curvature, save, section_properties
    from ..analyses.section.summary import section_summary
    from ..layout.resolving import layout_of
    from ..output.csv_files import write_csv
    from ..results.files import read_model

    loaded, paths = read_model(model), [path for path in (output, interaction, surface, plot) if path]
    for index, path in enumerate(paths):
        check_apart(path, model, *paths[:index])
        check_writable(path)
    check_table(output)
    check_table(interaction)
    if plot:
        from ..analyses.section.plot import section_plot
        from ..output import figures

        figures.check_figure_path(plot)
    notes = [f"Warning: {warning}" for warning in layout_of(loaded).warnings]
    if loaded.tendons:
        notes.append("Tendons have their stress after the immediate losses alone.")
    if loaded.section.parts:
        notes.append("Parts join under prestress alone, and the whole moment acts on the composite section.")
    with about(model), announcing_compilation():
        properties = section_properties(loaded, x=x, age=age)
        curve = _if_it_applies(
            lambda: moment_curvature(loaded, axial_force or 0.0, hogging=hogging, angle=angle, x=x, age=age),
            "moment-curvature curve",
            notes,
            must=bool(output or axial_force or hogging or angle),
        )
        must = bool(interaction or (plot and curve is None))
        diagram = _if_it_applies(lambda: interaction_diagram(loaded, x=x, age=age), "N-M diagram", notes, must)
        contours, must = None, bool(surface or contour)
        if must or angle or layout_of(loaded).biaxial:
            contours = _if_it_applies(
                lambda: interaction_surface(loaded, contour or None, x=x, age=age), "N-M-M surface", notes, must
            )
            if any(layer.across is None and not layer.given.z for layer in layout_of(loaded).bars):
                notes.append("Bars without z are spread evenly across the width.")
            if diagram and not layout_of(loaded).biaxial:
                notes.append("The cracked properties and the N-M diagram are for a section braced sideways.")
    shown = display_units(units)
    say(
        "\n\n".join(
            [section_summary(properties, curve, diagram, shown, contours), *(in_units(note, shown) for note in notes)]
        )
    )
    for target, data, names in ((output, curve, _CURVE_COLUMNS + _TWO_AXES), (interaction, diagram, _DIAGRAM_COLUMNS)):
        if target and data:
            columns = {name: unit_of(name, data[name].units, shown) for name in names if name in data}
            header = [name if unit.label == "1" else unit.heading(name) for name, unit in columns.items()]
            write_csv(target, header, zip(*(unit.of(data[name].values) for name, unit in columns.items()), strict=True))
    if surface and contours:
        if surface.suffix.lower() in RESULT_SUFFIXES:
            save(contours, surface)
        else:
            export_csv(contours, surface, units=units)
    if plot:
        figures.save_figure(section_plot(curve, diagram, shown, contours), plot)
    if paths:
        say(f"\nWritten: {', '.join(map(str, paths))}.")

"""Outlines that come from elsewhere, a DXF file or a shapely polygon, as the points and holes of a polygon."""

from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal

import numpy as np
from pydantic import Field

from ..errors import InputError
from ..reading.dxf import MM_IN, read_paths
from ..reading.loops import loops_of
from .data_files import FileName, Text, content_from
from .table import ONE_OR_MANY, Problems, Table, named, refuse

MOST_CORNERS, MOST_HOLES = 1000, 50
_SIZES = 10.0, 100_000.0  # mm; a section outside these has the wrong unit

DrawingUnit = Literal["mm", "cm", "dm", "m", "in", "ft"]


class Drawing(Table):
    """A DXF file with a closed outline. Closed shapes inside it are voids."""

    quantity: ClassVar[str] = "outline"

    file: FileName
    """The DXF file. A relative name is sought beside the model file."""
    layer: Annotated[tuple[Text, ...], ONE_OR_MANY, Field(max_length=50)] = ()
    """The layer or layers of the outline and its voids. It is needed where several layers have lines."""
    unit: Annotated[DrawingUnit, named(DrawingUnit)] | None = None
    """The unit of the drawing. It overrules the one in the file, and is needed where that has none."""

    @classmethod
    def content_of(cls, drawing: "Drawing", folder: Path) -> dict[str, Any]:
        path = folder / drawing.file
        paths, unit = read_paths(path, drawing.layer, drawing.unit)
        if len(paths) > 2 * MOST_CORNERS:
            limit = f"above the limit of {2 * MOST_CORNERS:,}"
            raise InputError(f"{path} has {len(paths):,} lines, {limit}. Draw it with fewer.")
        loops = loops_of(path, paths)
        size, corners = np.ptp(loops[0], axis=0), sum(map(len, loops))
        if not _SIZES[0] <= size.max() * MM_IN[unit] <= _SIZES[1]:
            raise InputError(
                f"The outline in {path} is {size[0]:g} by {size[1]:g} {unit}, outside the limits of 10 mm and 100 m. "
                f'Give the drawing\'s true unit, as in {{ file = "{path.name}", unit = "..." }}.'
            )
        if corners > MOST_CORNERS or len(loops) - 1 > MOST_HOLES:
            raise InputError(
                f"{path} has {len(loops) - 1} voids and {corners} corners, above the limit of {MOST_HOLES} or "
                f"{MOST_CORNERS}; a circle takes 48. Keep the bars on another layer, and leave out small details."
            )
        points, *holes = (np.round(loop * MM_IN[unit], 6).tolist() for loop in loops)
        return {"points": points, "holes": holes or None, "source": f"{path.name} ({unit})"}


def _from_file(given: dict[str, Any]) -> dict[str, Any]:
    drawing = given["drawing"]
    if str(given.get("shape", "polygon")).strip().lower() != "polygon":
        refuse("drawing", 'belongs to a polygon. Set shape = "polygon", and leave the sizes out.')
    for key in ("points", "holes"):
        # Those of an earlier drawing give way, so that a study can vary the drawing.
        if given.get(key) is not None and not given.get("source"):
            refuse("drawing", f"is given beside {key}, which it replaces. Leave one of the two out.")
    try:
        if not isinstance(drawing, Drawing):
            drawing = Drawing(**drawing) if isinstance(drawing, dict) else Drawing(file=drawing)
        return given | content_from(Drawing, drawing) | {"drawing": None}
    except Problems as problems:
        raise Problems([(f"drawing.{key}", text) for key, text in problems.found]) from None


def _from_shapely(given: dict[str, Any]) -> dict[str, Any]:
    geometry = given["points"]
    polygon, *others = getattr(geometry, "geoms", None) or [geometry]
    if others or polygon.geom_type != "Polygon" or polygon.is_empty:
        what = f"{len(others) + 1} separate shapes" if others else "empty" if polygon.is_empty else polygon.geom_type
        refuse("points", f"is a shapely geometry that is {what}, but must be one Polygon.")
    points, *holes = ([point[:2] for point in ring.coords[:-1]] for ring in (polygon.exterior, *polygon.interiors))
    if holes and given.get("holes") is not None:
        refuse("holes", "is given beside a shapely polygon that has holes of its own. Give them all in one place.")
    return given | {"points": points} | ({"holes": holes} if holes else {})


def with_corners(given: Any) -> Any:
    """The keys of a shape, with a drawing or a shapely polygon turned into `points` and `holes`."""
    if not isinstance(given, dict):
        return given
    if given.get("drawing") is not None:
        return _from_file(given)
    return _from_shapely(given) if hasattr(given.get("points"), "geom_type") else given

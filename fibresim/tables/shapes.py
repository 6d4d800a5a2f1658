"""The named shapes, their sizes, and the outline that each one draws."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from ..reading.units import Distance, Length, Size
from .data_files import FileName, Text
from .drawing import MOST_CORNERS, MOST_HOLES, Drawing, with_corners
from .drawn_rings import plain_rings
from .outline import Outline, Ring, from_diameters, from_rings
from .table import Table, check_keys, named, refuse

ShapeName = Literal["rectangle", "circle", "tee", "double-tee", "i", "pi", "box", "polygon"]
Corners = Annotated[tuple[tuple[Length, Length], ...], Field(min_length=3, max_length=MOST_CORNERS)]

_TEE = ("height", "web_width", "top_width", "top_thickness")
_SIZES = {  # those needed, and those that may be given
    "rectangle": (("width", "height"), ()),
    "circle": (("diameter",), ("inner_diameter",)),
    "tee": (_TEE, ("top_taper",)),
    "double-tee": ((*_TEE, "bottom_width", "bottom_thickness"), ("top_taper", "bottom_taper")),
    "pi": ((*_TEE, "web_spacing"), ("web_bottom_width",)),
    "box": (("width", "height", "web_width", "top_thickness", "bottom_thickness"), ("top_width",)),
    "polygon": (("points",), ("holes", "source")),
}
_OF_POLYGON = ("points", "holes", "drawing", "source")


class Shape(Table):
    shape: Annotated[ShapeName, named(ShapeName)]
    """The kind of outline, which decides the sizes to give. A double-tee, or i, has two flanges on one web; a pi is a
    slab on two webs."""
    width: Size | None = None
    """The width of a rectangle or box, in mm."""
    height: Size | None = None
    """The overall height, in mm."""
    diameter: Size | None = None
    """The outer diameter of a circle, in mm."""
    inner_diameter: Distance | None = None
    """The diameter of the hole in a circle, in mm. By default it is solid."""
    web_width: Size | None = None
    """The width of one web, in mm."""
    web_bottom_width: Size | None = None
    """The width of a pi's web at its foot, in mm. By default web_width."""
    web_spacing: Size | None = None
    """The distance between the axes of a pi's webs, in mm."""
    top_width: Size | None = None
    """The width of the top flange, in mm. For a box, by default its width."""
    top_thickness: Size | None = None
    """The thickness of the top flange, in mm."""
    top_taper: Distance | None = None
    """The height over which the top flange narrows to the web, in mm. By default none."""
    bottom_width: Size | None = None
    """The width of the bottom flange, in mm."""
    bottom_thickness: Size | None = None
    """The thickness of the bottom flange, in mm."""
    bottom_taper: Distance | None = None
    """The height over which the bottom flange narrows to the web, in mm. By default none."""
    points: Corners | None = None
    """The corners of a polygon in order, as [across, up] pairs in mm. Its lowest corner is its soffit. In Python it
    may be a shapely Polygon, with its holes."""
    holes: Annotated[tuple[Corners, ...], Field(max_length=MOST_HOLES)] | None = None
    """The holes in a polygon, each a list of corners like points."""
    drawing: FileName | Drawing | None = None
    """A DXF file with the polygon, in place of points and holes, or a table of file, layer and unit."""
    source: Text | None = None
    """The drawing that the points came from, with its unit. It is filled in when a drawing is read."""

    @model_validator(mode="before")
    @classmethod
    def _take_in(cls, given: Any) -> Any:
        return with_corners(given)

    @field_validator("shape")
    @classmethod
    def _one_name(cls, name: str) -> str:
        return "double-tee" if name == "i" else name

    @model_validator(mode="after")
    def _check_sizes(self) -> Self:
        check_keys(self, f"a {self.shape}", list(Shape.model_fields)[1:], *_SIZES[self.shape])
        if self.points:
            _check_polygon(self.points, self.holes or (), self.source)
        else:
            _check_proportions(self.shape, _sizes(self))
        return self


def _sizes(shape: Shape) -> dict[str, float]:
    """Every size by name, zero where it is not given."""
    return {name: getattr(shape, name) or 0.0 for name in list(Shape.model_fields)[1:] if name not in _OF_POLYGON}


def _check_proportions(name: str, size: dict[str, float]) -> None:
    def at_least(key: str, least: float, what: str, *, strictly: bool = False) -> None:
        if size[key] and (size[key] < least or (strictly and size[key] == least)):
            refuse(
                key, f"is {size[key]:g} mm, but must be {'above' if strictly else 'at least'} {what} ({least:g} mm)."
            )

    flanges = sum(size[f"{face}_{part}"] for face in ("top", "bottom") for part in ("thickness", "taper"))
    at_least("height", flanges, "the flanges and their tapers together", strictly=True)
    at_least("diameter", size["inner_diameter"], "the inner diameter", strictly=True)
    if name == "box":
        at_least("width", 2 * size["web_width"], "the two webs together", strictly=True)
        at_least("top_width", size["width"], "the width of the box")
    elif name == "pi":
        at_least("web_spacing", max(size["web_width"], size["web_bottom_width"]), "a web's width", strictly=True)
        at_least("top_width", size["web_spacing"] + size["web_width"], "the web spacing plus a web's width")
    else:
        at_least("top_width", size["web_width"], "the web's width")
        at_least("bottom_width", size["web_width"], "the web's width")


def _check_polygon(points: Ring, holes: tuple[Ring, ...], source: str | None) -> None:
    import shapely

    if len(points) + sum(map(len, holes)) > MOST_CORNERS:
        refuse("holes", f"bring the outline above the limit of {MOST_CORNERS} corners. Draw it with fewer.")
    for key, rings in (("points", plain_rings(points, ())), ("holes", plain_rings(points, holes))):
        polygon = shapely.Polygon(rings[0], rings[1:])
        if not polygon.is_valid and source:
            advice = "Keep only the outline and its voids on the layer, and the voids apart."
            refuse("drawing", f"{source} is no plain outline: {shapely.is_valid_reason(polygon)} in mm. {advice}")
        if not polygon.is_valid:
            advice = "List the corners in order, and keep holes inside and apart."
            refuse(key, f"do not make a plain outline: {shapely.is_valid_reason(polygon)}. {advice}")
    left, bottom, right, top = polygon.bounds
    if min(right - left, top - bottom) < 2 or polygon.area < 4:
        refuse("points", f'span {right - left:g} by {top - bottom:g} mm. A bare number is in mm; or write "0.3 m".')


def _mirrored(right: Ring, across: float) -> Ring:
    return [(across + x, y) for x, y in right] + [(across - x, y) for x, y in reversed(right)]


def _right_halves(name: str, size: dict[str, float]) -> list[Ring]:
    h, web = size["height"], size["web_width"] / 2
    under, top = h - size["top_thickness"], (size["top_width"] or size["width"]) / 2
    flange = [(top, under), (top, h)]
    half, low = size["width"] / 2, size["bottom_thickness"]
    if name == "rectangle":
        return [[(half, 0), (half, h)]]
    if name == "box":
        return [[(half, 0), (half, under), *flange], [(half - 2 * web, low), (half - 2 * web, under)]]
    if name == "pi":
        axis, foot = size["web_spacing"] / 2, (size["web_bottom_width"] or size["web_width"]) / 2
        return [[(axis - web, under), (axis - foot, 0), (axis + foot, 0), (axis + web, under), *flange]]
    foot = size["bottom_width"] / 2
    base = [(foot, 0), (foot, low), (web, low + size["bottom_taper"])] if foot else [(web, 0)]
    return [[*base, (web, under - size["top_taper"]), *flange]]


def outline_of(shape: Shape, bottom: float = 0.0, across: float = 0.0) -> Outline:
    """The outline with its underside at `bottom`. A named shape is centred on `across`; a polygon stays as drawn."""
    if shape.points:
        return from_rings(plain_rings(shape.points, shape.holes or ()), bottom)
    if shape.diameter:
        return from_diameters(tuple(d for d in (shape.diameter, shape.inner_diameter) if d), bottom, across)
    return from_rings([_mirrored(half, across) for half in _right_halves(shape.shape, _sizes(shape))], bottom)

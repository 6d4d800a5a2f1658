"""Quantities such as "20 kN/m", read into N, mm, MPa and days.

A unit is split into names and whole powers here, and pint is asked about one plain name at a time. Its own parser
would evaluate arithmetic.
"""

import math
import re
import unicodedata
from functools import cache, lru_cache
from typing import Annotated, Any, NamedTuple

from pydantic import BeforeValidator, WithJsonSchema

LONGEST_QUANTITY = 80
LARGEST_NUMBER = 1e30
SMALLEST_POSITIVE = 1e-30  # of what must be above zero, since the solver divides by it


class Kind(NamedTuple):
    """A kind of quantity: its name, the unit of a bare number, and an example."""

    name: str
    unit: str
    example: str


LENGTH = Kind("a length", "mm", "6 m")
AREA = Kind("an area", "mm^2", "9.82 cm^2")
FORCE = Kind("a force", "N", "50 kN")
LINE_LOAD = Kind("a force per length", "N/mm", "20 kN/m")
MOMENT = Kind("a moment", "N mm", "120 kN m")
STRESS = Kind("a stress", "MPa", "30 MPa")
UNIT_WEIGHT = Kind("a weight per volume", "N/mm^3", "25 kN/m^3")
CONTENT = Kind("a mass per volume", "kg/m^3", "350 kg/m^3")
TIME = Kind("a time", "day", "50 years")
DIFFUSIVITY = Kind("an area per time", "mm^2/day", "30 mm^2/day")
PER_LENGTH = Kind("a value per length", "1/mm", "0.005 1/m")
RATIO = Kind("a plain number", "", "0.35 %")
PERCENT = Kind("a percentage", "%", "70 %")
WARMING = Kind("a change of temperature", "K", "15 K")
PER_KELVIN = Kind("a value per degree", "1/K", "10e-6 1/K")

# Looked up in lower case, so "mpa" and "KN" mean what an engineer means and never millipascal.
_NAMES = {
    spelling: name
    for name, spellings in {
        "mm": "mm мм", "cm": "cm см", "m": "m м", "km": "km", "inch": "in inch inches", "ft": "ft foot feet",
        "N": "n н", "kN": "kn кн", "MN": "mn мн", "lbf": "lb lbs lbf", "kip": "k kip kips",
        "Pa": "pa па", "kPa": "kpa кпа", "MPa": "mpa мпа", "GPa": "gpa гпа", "psi": "psi", "ksi": "ksi",
        "hour": "h hr hrs hour hours", "day": "d day days", "week": "week weeks", "month": "month months",
        "year": "a y yr yrs year years", "percent": "%", "permille": "‰", "ppm": "microstrain με",
        "delta_degC": "c °c degc", "delta_degF": "f °f degf", "degree": "° deg", "rad": "rad", "kg": "kg",
        "kgf": "kgf kp кгс", "force_metric_ton": "tf tonf tonnef тс",
    }.items()
    for spelling in spellings.split()
}  # fmt: skip
_COMPOUNDS = {
    "knm": "kN m", "nm": "N m", "nmm": "N mm", "mnm": "MN m", "kncm": "kN cm", "кнм": "kN m",
    "klf": "kip/ft", "plf": "lbf/ft", "pcf": "lbf/ft3", "psf": "lbf/ft2", "ksf": "kip/ft2",
    "kcf": "kip/ft3", "pci": "lbf/in3", "pli": "lbf/in", "kli": "kip/in", "ksc": "kgf/cm2",
    "kipft": "kip ft", "kft": "kip ft", "kipin": "kip in", "tfm": "tf m", "kgfm": "kgf m", "kgfcm": "kgf cm",
}  # fmt: skip
# Everyday units by the bare one. Most models need no others, and are spared the half second that pint takes to start.
USUAL = {
    "mm": {"m": 1e3, "cm": 10.0}, "mm^2": {"cm^2": 100.0, "cm2": 100.0}, "1/mm": {"1/m": 1e-3, "rad/m": 1e-3},
    "N": {"kN": 1e3}, "N/mm": {"kN/m": 1.0}, "N mm": {"kN m": 1e6}, "MPa": {"GPa": 1e3}, "": {"%": 0.01},
    "day": {"days": 1.0, "h": 1 / 24, "hours": 1 / 24, "year": 365.25, "years": 365.25},
}  # fmt: skip
_NUMBER = re.compile(
    r"([+-]?(?:\d{1,3}(?: \d{3})+(?!\d)|\d+|(?=[.,]\d))(?:[.,]\d*)*(?:[eE][+-]?\d{1,3})?)\s*(.*)", re.S
)
_FRACTION = re.compile(r"([+-]?)(?:(\d+)[ -]+)?(\d+)/(\d+)(?![\d.,/])\s*(.*)", re.S)
_FEET_AND_INCHES = re.compile(r"([+-]?)(\d+)\s*(?:ft\.?|feet|foot)[\s-]*(\d.*?)\s*(?:in|inch|inches)?", re.I | re.S)
_DIAMETER_SIGN = re.compile(r"^[Øø⌀∅Φφ]\s*")
_SCALE = re.compile(r"(.*?)\s*(?:°|deg(?:rees?)?)?\s*(C|С|F|K|celsius|fahrenheit|kelvin)", re.I | re.S)
_FACTOR = re.compile(r"\s*(/|[*·⋅.-]?)\s*((?:[^\W\d]|[%‰°])+)(?:(?:\^|\*\*)?(-?\d)(?!\d))?\s*")


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


@lru_cache(maxsize=256)
def _unit(text: str) -> Any:
    unit, position = _registry().Unit(""), int(text.startswith("1/"))
    while position < len(text):
        found = _FACTOR.match(text, position)
        if not found:
            raise ValueError("whose unit is not a product of unit names and whole powers")
        operator, name, power = found.groups()
        if name.lower() in _COMPOUNDS:
            factor = _unit(_COMPOUNDS[name.lower()])
        else:
            known = "delta_degC" if name == "K" else _NAMES.get(name.lower(), name)
            try:
                factor = _registry().Unit(_registry().get_name(known))
                2.0 * _registry().Quantity(1.0, factor)  # Units with an offset refuse this.
            except Exception:  # pint raises many unrelated types.
                raise ValueError(f"but {name!r} is not a known unit") from None
        unit *= factor ** (int(power or 1) * (-1 if operator == "/" else 1))
        position = found.end()
    return unit


def factor_of(unit: str, kind: Kind) -> float:
    given, wanted = _unit(unit), _unit(kind.unit)
    if given.dimensionality != wanted.dimensionality:
        if (given * _unit("N/kg")).dimensionality == wanted.dimensionality:
            raise ValueError(f'which is not {kind.name}: a mass stands for its weight only as "kgf" or "tonf"')
        raise ValueError(f"which is not {kind.name}")
    return _registry().Quantity(1.0, given).m_as(wanted)


def _number(digits: str) -> float:
    if digits.count(",") + digits.count(".") > 1 or re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", digits):
        raise ValueError("in which a mark may be a decimal comma or a thousands separator")
    return float(digits.replace(" ", "").replace(",", "."))


def _plain(text: str) -> str:
    """With one spelling for signs, fractions, feet and inches."""
    text = re.sub("(?<=\\d)(?=[¼-¾⅐-⅞])", " ", text).replace("º", "°")  # "1½" must not become "11/2".
    text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("⁄", "/").strip()
    text = re.sub(r"""(?<=\d)\s*(?:["”]|['’′]{2})""", " in", text)
    text = re.sub(r"(?<=\d)\s*['’′]", " ft", text)
    return re.sub(r"(?i)\b(in|ft)\.$", r"\1", text)


def _number_and_unit(text: str) -> tuple[float, str]:
    if found := _FEET_AND_INCHES.fullmatch(text):
        inches, rest = _number_and_unit(found[3])
        if rest or inches >= 12:
            raise ValueError("in which the feet are not followed by less than 12 inches")
        return float(f"{found[1]}1") * (12 * int(found[2]) + inches), "in"
    if found := _FRACTION.fullmatch(text):
        sign, whole, above, below, unit = found.groups()
        if not int(below) or (whole and int(above) >= int(below)):
            raise ValueError("whose fraction is not a proper one")
        return float(f"{sign}1") * (int(whole or 0) + int(above) / int(below)), unit
    if found := _NUMBER.fullmatch(text):
        return _number(found[1]), found[2]
    raise ValueError("which does not start with a number")


def _from_text(text: str, kind: Kind) -> float:
    if len(text) > LONGEST_QUANTITY:
        raise ValueError(f"longer than {LONGEST_QUANTITY} characters")
    text = _plain(text)
    number, unit = _number_and_unit(_DIAMETER_SIGN.sub("", text) if kind == LENGTH else text)
    if not unit or unit == kind.unit:
        return number
    # Twelve digits drop the noise of the conversion, so "1.1 m" is 1100 exactly.
    return float(f"{number * (USUAL.get(kind.unit, {}).get(unit) or factor_of(unit, kind)):.12g}")


def quantity(value: object, kind: Kind) -> float:
    """`value` in the bare unit of `kind`. The text of a ValueError continues the name of the key."""
    advice = f'Give a number{f" in {kind.unit}" if kind.unit else ""}, or one with its unit such as "{kind.example}".'
    shown = repr(value) if not isinstance(value, int) or abs(value) < LARGEST_NUMBER else "a huge number"
    try:
        if isinstance(value, str):
            number = _from_text(value, kind)
        elif hasattr(value, "magnitude") and hasattr(value, "units"):
            number = _from_text(f"{value.magnitude} {value.units:~C}", kind)
        elif isinstance(value, bool) or not hasattr(value, "__float__"):
            raise ValueError(f"which is not {kind.name}")
        else:
            number = float(value)
    except (ValueError, TypeError, OverflowError) as error:
        raise ValueError(f"is {shown[:LONGEST_QUANTITY]}, {error}. {advice}") from None
    if not math.isfinite(number) or abs(number) > LARGEST_NUMBER:
        raise ValueError(f"is {shown}, but must be finite and below {LARGEST_NUMBER:g}. {advice}")
    return number


def celsius(value: object) -> float:
    """A temperature, not a change of one, in degrees Celsius: a bare number, or one in °C, °F or K."""
    if hasattr(value, "magnitude") and hasattr(value, "units"):
        value = f"{value.magnitude} {value.units:~C}"
    found = _SCALE.fullmatch(_plain(value)) if isinstance(value, str) and len(value) <= LONGEST_QUANTITY else None
    try:
        number = quantity(found[1] if found else value, RATIO)
    except ValueError:
        advice = 'Give a number in degrees Celsius, or one with its unit such as "150 °F".'
        raise ValueError(f"is not a temperature. {advice}") from None
    scale = found[2][0].upper() if found else "C"
    return {"F": round((number - 32) / 1.8, 10), "K": round(number - 273.15, 10)}.get(scale, number)


def bounded(value: object, kind: Kind, low: float = -math.inf, high: float = math.inf, *, above: bool = False) -> float:
    """A quantity from `low` (or `above` it) up to `high`."""
    number = quantity(value, kind)
    if above and low == 0 < number:
        low, above = SMALLEST_POSITIVE, False
    if low <= number <= high and not (above and number == low):
        return number
    unit = f" {kind.unit}".rstrip()
    limit = f"at most {high:g}" if number > high else f"{'above' if above else 'at least'} {low:g}"
    hint = f' A bare number is in{unit}; another unit is written like "{kind.example}".' if unit else ""
    raise ValueError(f"is {number:g}{unit}, but must be {limit}{unit}.{hint}")


def reads(kind: Kind, low: float = -math.inf, high: float = math.inf, *, above: bool = False) -> BeforeValidator:
    """A field validator for a bounded quantity."""
    return BeforeValidator(lambda value: bounded(value, kind, low, high, above=above))


SCHEMA = WithJsonSchema({"type": ["number", "string"]})
Quantity = Annotated[float, SCHEMA]
Length = Annotated[Quantity, reads(LENGTH, -1e7, 1e7)]
Distance = Annotated[Quantity, reads(LENGTH, 0, 1e7)]
Size = Annotated[Quantity, reads(LENGTH, 2, 1e6)]
Area = Annotated[Quantity, reads(AREA, 0, 1e9, above=True)]
Strength = Annotated[Quantity, reads(STRESS, 0, 1e9, above=True)]
Modulus = Annotated[Quantity, reads(STRESS, 500, 2e6)]
Age = Annotated[Quantity, reads(TIME, 0, 1e7)]
Duration = Annotated[Quantity, reads(TIME, 1e-5, 1e9)]
Strain = Annotated[Quantity, reads(RATIO, 1e-5, 0.5)]
Ratio = Annotated[Quantity, reads(RATIO)]
Factor = Annotated[Quantity, reads(RATIO, 0, 100)]
Expansion = Annotated[Quantity, reads(PER_KELVIN, 0, 1e-4)]

import math

import pint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fibresim
from fibresim.reading import units as u

INCH, POUND = 25.4, 4.4482216152605  # mm and N, both exact by definition


@pytest.mark.parametrize(
    ("text", "kind", "expected"),
    [
        ("6 m", u.LENGTH, 6000),
        ("5,7 m", u.LENGTH, 5700),
        ("6m", u.LENGTH, 6000),
        ("12 000 mm", u.LENGTH, 12000),
        ("20\u00a0ft", u.LENGTH, 240 * INCH),
        ("30 см", u.LENGTH, 300),
        ("9.82 cm^2", u.AREA, 982),
        ("9.82 cm2", u.AREA, 982),
        ("9,82 cm²", u.AREA, 982),
        ("1.5 in**2", u.AREA, 1.5 * INCH**2),
        ("−50 KN", u.FORCE, -50e3),
        ("3 kips", u.FORCE, 3000 * POUND),
        ("20 kN/m", u.LINE_LOAD, 20),
        ("1.2 klf", u.LINE_LOAD, 1200 * POUND / 12 / INCH),
        ("120 kNm", u.MOMENT, 120e6),
        ("120 kN·m", u.MOMENT, 120e6),
        ("10 kip-ft", u.MOMENT, 120e3 * POUND * INCH),
        ("30 mpa", u.STRESS, 30),
        ("30 N/mm²", u.STRESS, 30),
        ("4 ksi", u.STRESS, 4000 * POUND / INCH**2),
        ("25 kN/m3", u.UNIT_WEIGHT, 25e-6),
        ("50 years", u.TIME, 18262.5),
        ("18 h", u.TIME, 0.75),
        ("0.005 rad/m", u.PER_LENGTH, 5e-6),
        ("0.005 1/m", u.PER_LENGTH, 5e-6),
        ("3.5 ‰", u.RATIO, 0.0035),
        ("-400 µε", u.RATIO, -4e-4),
        ("70 %", u.PERCENT, 70),
        ("18 °F", u.WARMING, 10),
    ],
)
def test_quantity(text, kind, expected):
    assert u.quantity(text, kind) == pytest.approx(expected, rel=1e-11)


def test_a_pint_quantity_is_taken():
    assert u.quantity(pint.Quantity(20, "kN/m"), u.LINE_LOAD) == 20


@pytest.mark.parametrize(
    ("value", "words"),
    [
        ("6 kN", "not a length"),
        ("1,200 mm", "thousands separator"),
        ("six m", "does not start with a number"),
        ("6 blorps", "not a known unit"),
        ("2*3 m", "not a product of unit names"),
        ("1 m**9**9**9", "not a product of unit names"),
        ("1 __import__('os')", "not a known unit"),
        ("1 " + "m" * 100, "longer than 80"),
        (True, "not a length"),
        ([6], "not a length"),
        (math.nan, "finite"),
        (10**5000, "huge number"),
    ],
    ids=lambda value: "huge" if isinstance(value, int) else None,
)
def test_refused(value, words):
    with pytest.raises(ValueError, match=words):
        u.quantity(value, u.LENGTH)


PIECES = [*"01 .,e-+m%‰°CK/*^²()aµ_", "25", "kN", "MPa", "ft", "**", "dB", "degR", "year", "1e999"]


@settings(max_examples=600)
@given(
    st.text(max_size=12) | st.lists(st.sampled_from(PIECES), max_size=7).map(lambda pieces: "1" + "".join(pieces)),
    st.sampled_from([kind for kind in vars(u).values() if isinstance(kind, u.Kind)]),
)
def test_any_text_gives_a_finite_number_or_advice(text, kind):
    try:
        assert math.isfinite(u.quantity(text, kind))
    except ValueError as error:
        assert kind.example in str(error)


def test_the_everyday_units_are_as_pint_has_them():
    for bare, factors in u.USUAL.items():
        kind = u.Kind("any", bare, "")
        assert factors == {unit: pytest.approx(u.factor_of(unit, kind), rel=1e-14) for unit in factors}


def test_a_strength_too_small_to_divide_by_is_refused():
    with pytest.raises(fibresim.InputError, match="tensile_strength is .* but must be at least 1e-30 MPa"):
        fibresim.Concrete(tensile_strength=5e-324)

"""Plastic hinges and redistribution in the summary of a history."""

import re

import pytest

import fibresim
from tests.support import RECTANGLE, L, event, solve

LOAD = 58  # N/mm; enough to yield the support, but not the spans
TWO_SPANS = {
    "concrete": {"fck": 30, "creep": "none", "shrinkage": "none"},
    "section": RECTANGLE | {"bars": [{"y": 50, "area": 1200}, {"y": 550, "area": 700}]},
    "member": {"spans": [L, L]},
    "analysis": {"stations": 21},
}


def test_a_yielded_support_shows_its_hinge_and_the_moment_it_shed():
    result = solve(event("uniform-load", value=LOAD, until=28.5), **TWO_SPANS)
    text, support = fibresim.summary(result), result.sel(x=L)
    (rotation,) = re.findall(r"hogging +6000 +(\S+)", text)
    assert float(rotation) == pytest.approx(-1e3 * support.plastic_rotation.values.min(), rel=5e-3)
    shed = 1 + support.moment.values.min() / (LOAD * L**2 / 8)
    assert float(re.search(r"shed \(%\)\n +Support 1 +6000 +(\S+)", text)[1]) == pytest.approx(100 * shed, abs=0.1)


def test_a_member_that_has_not_yielded_shows_neither():
    text = fibresim.summary(solve(event("uniform-load", value=20), **TWO_SPANS))
    assert not re.search("hinge|Redistribution", text)


@pytest.mark.parametrize("settlement", [0, 30])
def test_the_elastic_moment_is_said_to_leave_out_a_settlement(settlement):
    events = [event("uniform-load", value=LOAD), event("settlement", support=0, value=settlement)]
    result = solve(*events[: 1 + bool(settlement)], **TWO_SPANS)
    assert result.elastic_moment.sel(x=L).values.min() == pytest.approx(-LOAD * L**2 / 8, rel=1e-3)
    assert ("leaves out settlement" in fibresim.summary(result)) == bool(settlement)


def test_the_elastic_moment_is_said_to_be_of_first_order():
    slender = TWO_SPANS | {"member": {"spans": [L, L], "second_order": True}}
    result = solve(event("uniform-load", value=LOAD), event("axial-load", value=-1e5), **slender)
    assert result.elastic_moment.sel(x=L).values.min() == pytest.approx(-LOAD * L**2 / 8, rel=1e-3)
    assert "of first order" in fibresim.summary(result)

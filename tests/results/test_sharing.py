"""What runs share with each other must not carry anything from one to the next."""

import numpy as np
from pytest import approx

import fibresim
from fibresim.analyses.history.running import run_quietly
from fibresim.layout.resolving import layout_of
from fibresim.solver.time.stepper import Stepper
from tests.support import MODELS

BEAM = fibresim.load(MODELS / "beam.toml").updated({"analysis.stations": 5, "analysis.layers": 8})


def test_changing_a_result_leaves_the_next_alone():
    first = run_quietly(BEAM)
    before = first.copy(deep=True)
    first["deflection"].values[:] = 0
    first["support_x"].values[:] = 0
    first["time"].attrs["units"] = first["moment"].attrs["units"] = "changed"
    first["more"] = first["moment"]
    assert run_quietly(BEAM).identical(before)


def test_results_of_equal_shape_keep_their_own_coordinates():
    run_quietly(BEAM)
    other = run_quietly(BEAM.updated({"member.spans": [5000], "section.bars[0].name": "low", "analysis.report": [366]}))
    assert other["x"].values.tolist() == [0, 1250, 2500, 3750, 5000]
    assert other["support_x"].values.tolist() == [0, 5000]
    assert other["steel"].values.tolist() == ["low"] and 366 in other["time"]


def test_steps_worked_out_ahead_are_those_worked_out_singly():
    layout = layout_of(fibresim.load(MODELS / "composite-continuous.toml").updated({"analysis.steps_per_decade": 20}))
    ahead, singly = Stepper(layout, layout.start), Stepper(layout, layout.start)
    singly.coefficients.expect(np.zeros(0), np.zeros(0))
    starts, ends = ahead.clock.all_steps()
    assert len(ends) > 300
    for index in range(0, len(ends), 7):
        step, acting = slice(index, index + 3), [part.active <= starts[index] for part in layout.parts]
        one, other = (stepper.coefficients.of(starts[step], ends[step], acting) for stepper in (ahead, singly))
        assert one.days == approx(ends[step] - starts[step])
        assert one.gain == approx(other.gain, rel=1e-6, abs=1e-15)
        for name in one.concrete.dtype.names:
            assert one.concrete[name] == approx(other.concrete[name], rel=1e-9)

"""The lines of a figure are read back and held against closed forms."""

import numpy as np
import pytest

import fibresim
from fibresim.analyses.history.running import run_quietly
from fibresim.output.figures import plain
from tests.support import EI, ELASTIC, INERTIA, MODELS, RECTANGLE, VISCOUS, L, event, solve

LOAD = event("uniform-load", value=20)


def panel(figure, title):
    (found,) = [axes for axes in figure.axes if axes.get_title("left").startswith(title)]
    return found


def curves(figure, title):
    return [line.get_xydata() for line in panel(figure, title).lines if len(line.get_xdata()) > 3]


def ages(figure):
    return [text.get_text() for text in figure.legends[0].get_texts()]


def example(name, changes=()):
    return run_quietly(fibresim.load(MODELS / f"{name}.toml").updated(dict(changes)))


@pytest.mark.parametrize("fibres", [False, True])
def test_a_creeping_beam(fibres):
    result = solve(LOAD, member={"spans": L}, concrete=VISCOUS, until=5000, report=128, analysis={"fibres": fibres})
    figure, sag = fibresim.plot(result), 5 * 20 * L**4 / (384 * EI)
    growth = np.array([1, 3 - 2 / np.e, 3])
    assert ages(figure) == ["28 days", "128 days", "5000 days"]
    assert curves(figure, "Deflection at x = 3 m")[0][-1] == pytest.approx([5000, 3 * sag], rel=1e-3)
    assert curves(figure, "Curvature")[0][-1, 1] == pytest.approx(3 * 90e6 / EI * 1e6, rel=1e-3)
    assert panel(figure, "Curvature").get_xscale() == "log" and panel(figure, "Deflected").yaxis_inverted()
    assert [line[:, 1].max() for line in curves(figure, "Deflected shape")] == pytest.approx(sag * growth, rel=1e-3)
    x, moment = curves(figure, "Bending moment")[-1].T
    assert moment == pytest.approx(20 * x * (6 - x) / 2, abs=1e-6)
    stress, y = curves(figure, "Concrete stress")[-1][1:-1].T
    assert stress == pytest.approx(90e6 * (300 - y) / INERTIA, abs=1e-4)


def test_chosen_ages_and_place():
    figure = fibresim.plot(solve(LOAD, member={"spans": L}), ages=28, x="1.5 m")
    assert ages(figure) == ["28 days"]
    assert curves(figure, "Concrete stress at x = 1.5 m")[0][:, 0].max() == pytest.approx(67.5e6 * 300 / INERTIA)


def test_stresses_are_not_taken_from_a_run_that_differs():
    result = solve(event("moment", value=9e7))
    changed = result.assign(stress_top=result.stress_top * 2)
    by_function = solve(event("moment", value=9e7), concrete=ELASTIC | {"shrinkage": lambda age: 0 * age})
    for history, top in ((changed, -10), (by_function, -5)):
        axes = panel(fibresim.plot(history), "Concrete stress")
        assert "Faces only" in axes.texts[0].get_text()
        assert axes.lines[-1].get_xydata() == pytest.approx(np.array([[5, 0], [top, 600]]))


def test_prestress_and_parts():
    result = example("composite-continuous")
    figure, last = fibresim.plot(result), result.isel(time=-1)
    total, *causes = (line[:, 1] for line in curves(figure, "Losses of prestress at x = 6 m"))
    assert sum(causes) == pytest.approx(total)
    assert total[-1] == pytest.approx(930 * 1.3 - last.tendon_force.sel(x=6000).sum().item() / 1e3)
    assert curves(figure, "Force in the 2 tendons")[-2][:, 1] == pytest.approx(last.tendon_force.sum("tendon") / 1e3)
    assert curves(figure, "Moments of prestress")[-1][:, 1] == pytest.approx(last.secondary_moment / 1e6)
    # The slab has stresses only from the age at which it acts: at three of the five.
    assert [line[:, 1].max() for line in curves(figure, "Concrete stress")].count(810) == 3


def test_the_section_is_drawn_at_its_own_height():
    result = example("roof-beam")
    for x, height in ((0, 790), ("6.72 m", 1350)):
        outline, *steel = panel(fibresim.plot(result, x=x), "Section").patches
        assert outline.get_path().get_extents().height == pytest.approx(height)
        assert [bar.center[1] for bar in steel[:4]] == pytest.approx([height - 40] * 4)


def test_bars_are_drawn_within_the_concrete():
    sizes = {"height": 600, "web_width": 150, "top_width": 2400, "top_thickness": 60, "web_spacing": 1200}
    section = {"shape": "pi", "bars": {"count": 4, "diameter": 20, "y": 50}, **sizes}
    outline, *bars = panel(fibresim.plot(solve(event("moment", value=1e7), section=section)), "Section").patches
    assert len(bars) == 4 and outline.get_path().contains_points([bar.center for bar in bars]).all()


def test_a_failure_is_marked(tmp_path):
    result = example("slender-column", {"events[0].value": "-2000 kN"})
    figure = fibresim.plot(result, tmp_path / "a.png")
    assert "creep buckling" in " ".join(figure.legends[0].get_title().get_text().split())
    assert ages(figure)[-1].endswith("at failure") and len(curves(figure, "Concrete stress")) == len(ages(figure))
    assert "INCOMPLETE" in fibresim.summary(result)


@pytest.mark.filterwarnings("error")
def test_a_history_of_one_state_and_one_from_casting_are_drawn(tmp_path):
    at_once = example("beam", {"events[0].at": 7, "events[1].at": 7, "events[1].value": 500})
    assert at_once.sizes["time"] == 1 and "INCOMPLETE" in fibresim.summary(at_once)
    bars = {"name": "_$x^$", "y": 50, "area": 500}
    early = solve(event("axial-strain", at=0, value=-1e-4), section=RECTANGLE | {"bars": bars})
    fibresim.plot(at_once, tmp_path / "a.png")
    legend = panel(fibresim.plot(early, tmp_path / "a.png"), "Stress in the steel").get_legend()
    assert [text.get_text() for text in legend.get_texts()] == [plain("_$x^$")] == ["\u200b_\\$x^\\$"]


def test_a_step_in_humidity_is_drawn_upright():
    air = {"humidity": {"steps": [[0, 80], [200, 40]]}, "drying_starts": 7}
    result = solve(event("moment", value=1e6), concrete={"fck": 30}, environment=air, until=400)
    (line,) = curves(fibresim.plot(result, panel="humidity"), "Humidity")
    assert np.interp([199.99, 200.01], *line.T) == pytest.approx([80, 40])

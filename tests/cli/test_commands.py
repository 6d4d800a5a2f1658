"""check, run, plot, export and schema, as a user meets them."""

import csv
import errno
import json
import os
import shutil
import sys
from pathlib import Path
from xml.etree import ElementTree

import h5py
import pytest

import fibresim
from fibresim.analyses.history import running
from fibresim.cli import console
from tests.support import CASES, MODELS

STUDY = Path(__file__).parents[1] / "samples" / "sweep-format-1.h5"


def files():
    return {path.name: path.read_bytes() for path in Path().iterdir() if path.is_file()}


def edit(old, new):
    path = Path("beam.toml")
    path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")


def test_from_model_to_table_and_figure(cli):
    printed = cli("run", "beam.toml", "--check-convergence", "--plot", "first.pdf")
    result = fibresim.load_result("beam.h5")
    assert fibresim.summary(result) in printed and "Convergence" in printed
    cli("plot", "beam.h5", "--age", "28", "--age", "1 year", "--x", "1.5 m")
    cli("export", "beam.h5", "-v", "moment,shear", "--age", "50 years", "--x", "1.5 m")
    assert files()["first.pdf"].startswith(b"%PDF") and files()["beam.png"].startswith(b"\x89PNG")
    _, row = csv.reader(Path("beam.csv").read_text("utf-8-sig").splitlines())
    assert list(map(float, row)) == pytest.approx([18262.5, 1500, 24.5 * 1500 * 4500 / 2, 24.5 * 1500])


def test_a_result_runs_again_but_not_over_itself(cli):
    cli("run", "beam.toml")
    assert "would be written over" in cli("run", "beam.h5", status=2)
    cli("run", "beam.h5", "-o", "again.h5")
    assert fibresim.load_result("again.h5").identical(fibresim.load_result("beam.h5"))
    assert cli("check", "beam.h5").replace(".h5", ".toml") == cli("check", "beam.toml")


def test_check_shows_derived_values_and_writes_nothing(cli):
    text = " ".join(cli("check", "beam.toml").split())
    # b h^3 / 12, 25 kN/m^3, 2 A / u, four bars of 20 mm, and table 3.1 of EN 1992-1-1
    for expected in ("5.4000e+09", "4.50 kN/m", "notional size 200 mm", "bottom 1257", "fctm = 2.90", "20 kN/m"):
        assert expected in text
    assert list(files()) == ["beam.toml"]


def test_check_names_what_is_unverified(cli):
    edit("[concrete]", '[concrete]\ncreep = "gl2000"')
    assert "gl2000: no published example" in cli("check", "beam.toml")


@pytest.mark.parametrize("command", ["check", "run"])
@pytest.mark.parametrize(
    ("old", "new", "words"),
    [("y = 50", "y = 650", "section.bars[0].y is 650"), ("[analysis]", "[analysis]\nmax_step = 1e-4", "max_step")],
)
def test_bad_input_is_named_and_nothing_is_written(cli, command, old, new, words):
    edit(old, new)
    message = cli(command, "beam.toml", status=2)
    assert message.startswith("beam.toml: ") and words in message
    assert list(files()) == ["beam.toml"]


def test_a_failure_leaves_the_history_so_far(cli):
    printed = cli("run", CASES / "input" / "overloaded.toml", "-o", "out.h5", "--check-convergence", status=3)
    assert "x = 3000 mm cannot carry 540 kN m at 100 days" in printed and "history so far is in out.h5" in printed
    assert fibresim.load_result("out.h5").status == "incomplete"
    cli("export", "out.h5", "-v", "reaction")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("run beam.toml -o nowhere/a.h5", "folder does not exist"),
        ("run beam.toml -o beam.toml/a.h5", "folder does not exist"),
        ("run beam.toml -o .", "is a folder"),
        (f"run beam.toml -o {'a' * 300}.h5", "cannot be written"),
        ("run beam.toml -o beam.toml", "would be written over"),
        ("run beam.toml -o other.toml", "name of a model file"),
        ("run beam.toml -o beam.csv", "a result is HDF5"),
        ("run beam.toml --plot beam.gif", "not the name of a figure"),
        ("run missing.toml", "does not exist"),
        ("plot beam.toml", 'Pass it to "fibresim run" first'),
        ("plot missing.h5", "no such file"),
        ("plot beam.h5 --age 29.5", "holds no age of 29.5 days"),
        ("plot beam.h5 --x 3kN", "not a length"),
        ("export .", "is a folder"),
        ("export beam.h5 -o other.h5", "name of a result"),
        ("export beam.h5 -v deflexion", 'Did you mean "deflection"'),
        ("schema -o beam.toml", "name of a model file"),
    ],
)
def test_wrong_arguments_change_nothing(cli, arguments, words):
    if "beam.h5" in arguments:
        cli("run", "beam.toml")
    before = files()
    assert words in cli(*arguments.split(), status=2)
    assert files() == before


def raising(error):
    def fail(*_, **__):
        raise error

    return fail


def test_a_place_without_permission(cli, monkeypatch):
    monkeypatch.setattr("tempfile.TemporaryFile", raising(PermissionError(errno.EACCES, "Permission denied")))
    assert "beam.h5: cannot be written: Permission denied" in cli("run", "beam.toml", status=2)


@pytest.mark.parametrize(
    ("arguments", "earlier"),
    [("run beam.toml", "beam.h5"), ("export beam.h5 --age 28", "beam.csv"), ("plot beam.h5 -o a.svg", "a.svg")],
)
def test_a_full_disk_keeps_the_earlier_file(cli, monkeypatch, arguments, earlier):
    cli("run", "beam.toml")
    Path(earlier).write_text("earlier")
    before = files()
    monkeypatch.setattr(os, "fsync", raising(OSError(errno.ENOSPC, "No space left on device")))
    assert f"{earlier}: cannot be written, as the disk is full" in cli(*arguments.split(), status=2)
    assert files() == before


@pytest.mark.parametrize("step", [(running, "simulate"), (os, "fsync")], ids=["solving", "writing"])
def test_an_interruption_keeps_the_earlier_result(cli, monkeypatch, step):
    cli("run", "beam.toml")
    edit("20 kN/m", "25 kN/m")
    before = files()
    monkeypatch.setattr(*step, raising(KeyboardInterrupt))
    assert "Interrupted" in cli("run", "beam.toml", status=130)
    assert files() == before


@pytest.mark.parametrize("command", ["check", "plot", "export", "run -o out.h5"])
def test_result_files_that_cannot_be_read(cli, command):
    cli("run", "beam.toml")
    Path("cut.h5").write_bytes(files()["beam.h5"][:30_000])
    Path("text.h5").write_text("time,deflection")
    with h5py.File("foreign.h5", "w") as foreign, h5py.File("beam.h5", "r+") as newer:
        foreign["data"], newer.attrs["fibresim_format"] = [1.0], 2
    expected = {"cut": "is damaged", "text": "not an HDF5 file", "foreign": "not one that fibresim", "beam": "Upgrade"}
    for name, words in expected.items():
        message = cli(*command.split(), f"{name}.h5", status=2)
        assert message.startswith(f"{name}.h5: ") and words in message and message.count("\n") == 1


def test_a_study_is_drawn_exported_and_run(cli):
    shutil.copy(STUDY, "study.h5")
    study = fibresim.load_result("study.h5")
    cli("plot", "study.h5")
    assert "Only the figure of a history" in cli("plot", "study.h5", "--age", "28", status=2)
    cli("export", "study.h5", "--age", "28", "--x", "3 m")
    rows = list(csv.DictReader(Path("study.csv").read_text("utf-8-sig").splitlines()))
    assert [float(row["concrete.modulus (MPa)"]) for row in rows] == study["concrete.modulus"].values.tolist()
    assert float(rows[0]["deflection (mm)"]) == pytest.approx(study.deflection.sel(time=28, x=3000)[0].item())
    assert "before any variation" in cli("run", "study.h5", "-o", "one.h5")


def test_users_text_stays_text(cli):
    edit("Simply supported beam", r"Греда $x^$ [bold]<b>\u001b[31m\n50%")
    edit('name = "bottom"', r'name = "=1+$a$\u0007"')
    for printed in (cli("check", "beam.toml"), cli("run", "beam.toml")):
        assert r"Греда $x^$ [bold]<b>\x1b[31m\n50%" in printed
        assert "\x1b" not in printed and "\x07" not in printed
    assert fibresim.load_result("beam.h5").title == "Греда $x^$ [bold]<b>\x1b[31m\n50%"
    cli("plot", "beam.h5", "-o", "beam.svg")  # As mathematics, the title could not be parsed.
    assert ElementTree.parse("beam.svg").getroot().tag.endswith("svg")
    cli("export", "beam.h5", "-v", "steel_stress", "--age", "28")
    assert "steel_stress [=1+$a$ ] (MPa)" in Path("beam.csv").read_text("utf-8-sig")


def test_schema_is_printed_or_written(cli):
    cli("schema", "-o", "schema.json")
    assert json.loads(cli("schema")) == json.loads(Path("schema.json").read_text())


@pytest.mark.parametrize("is_terminal", [True, False])
def test_a_long_run_shows_a_bar_on_a_terminal_only(monkeypatch, capsys, is_terminal):
    monkeypatch.setattr(console, "_PATIENCE", -1)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    monkeypatch.setenv("TERM", "xterm")
    with console.progress_bar("Running") as progress:
        fibresim.run(fibresim.load(MODELS / "beam.toml"), progress=progress)
    assert ("Running" in capsys.readouterr().err) == is_terminal


@pytest.mark.parametrize("command", ["section", "material"])
def test_a_table_never_replaces_a_result(cli, command):
    assert "a table must not replace" in cli(command, "beam.toml", "-o", "beam.h5", status=2)

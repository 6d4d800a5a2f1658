"""A logger's file as the climate of a model. All readings here are synthetic."""

import datetime
import re

import numpy as np
import openpyxl
import pytest

import fibresim
from fibresim.layout.resolving import layout_of
from fibresim.model.files import save_model
from fibresim.reading.logger import read_logger
from tests.support import build, event

LOGGER = """Logger 17, north side
No.;Date;Time;Temp (°F);RH (%);Dew point (°F)
1;28.02.2025;12:00;32,0;90,0;30,0
2;03.03.2025;12:00;50,0;80,5;40,0
3;14.03.2025;00:00;68,0;;41,0
4;23.03.2025;06:00;59,0;60,0;42,0
"""


def written(tmp_path, text):
    (path := tmp_path / "air.csv").write_text(text, encoding="utf-8")
    return path


def test_one_file_gives_both_and_goes_into_the_saved_model(tmp_path):
    given = {"file": written(tmp_path, LOGGER), "casting_date": "2025-03-03"}
    model = build(event("axial-load", value=-1), environment={"humidity": given, "temperature": given}, until=100)
    assert model.environment.temperature.points == ((0.5, 10), (11, 20), (20.25, 15))
    assert model.environment.humidity.points == ((0.5, 80.5), (20.25, 60))
    assert "From there its mean holds, 70.25 %" in " ".join(layout_of(model).warnings)
    save_model(model, tmp_path / "model.toml")
    given["file"].unlink()
    assert fibresim.load(tmp_path / "model.toml").environment == model.environment


def test_a_long_file_is_reduced_to_means_with_its_true_error(tmp_path):
    ages = np.arange(24 * 1100) / 24
    seasons = 12 + 9 * np.sin(ages / 58)
    values = (seasons + 4 * np.sin(2 * np.pi * ages)).round(2)
    text = "Age (days),Temperature (°C)\n" + "".join(f"{a:.5f},{v}\n" for a, v in zip(ages, values, strict=True))
    points, (note,) = read_logger(written(tmp_path, text), "temperature")
    reduced = np.interp(ages, *np.transpose(points))
    assert len(points) < 4000 and "means over 1 d" in note
    assert np.abs(reduced - seasons)[48:-48].max() < 0.01
    assert float(re.search(r"at most by ([\d.]+) K", note)[1]) == pytest.approx(
        np.abs(reduced - values).max(), abs=0.01
    )


def test_the_newest_reading_may_come_first(tmp_path):
    path = written(tmp_path, "Age (h),Humidity\n48,50\n24,60\n24,62\n0,70\n")
    assert read_logger(path, "humidity")[0] == [[0, 70], [1, 61], [2, 50]]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Age (d),RH\n0,60\n1,104\n", "line 3 has a humidity of 104 %"),
        ("Age (d),RH\n0,0.6\n1,0.7\n", "fractions of 1"),
        ("Age (d),RH\n0,60\n9,61\n4,62\n12,60\n", "line 4 is at an age of 4 days, out of order"),
        ("Age (d),RH in,RH out\n0,60,50\n1,61,50\n", "unclear which column"),
        ("Age (d),Temperature\n0,20\n1,21\n", "unclear which column"),
        ("Duration (d),RH\n0,60\n1,61\n", "durations"),
    ],
)
def test_refusals(tmp_path, text, words):
    with pytest.raises(fibresim.InputError, match=words):
        read_logger(written(tmp_path, text), "humidity")


@pytest.mark.parametrize(
    "text",
    [
        "Age (days),Temp (°C),RH (%)\n1,6.0,80.5%\n2,7.5,60\n",
        "Age (days);Temp;Humidity\n1;6,0 °C;80,5 %\n2;7,5 °C;60 %\n",
        "Age,Temp,RH\n1 d,42.8°F,80.5%RH\n2 d,45.5°F,60%RH\n",
        "Time,Temp (°C),RH (%)\n45720,6.0,80.5\n45721,7.5,60\n",
    ],
)
def test_units_in_cells_and_a_spreadsheets_dates_are_understood(tmp_path, text):
    path = written(tmp_path, text)
    assert read_logger(path, "humidity", casting_date="2025-03-03")[0] == [[1, 80.5], [2, 60]]
    assert read_logger(path, "temperature", casting_date="2025-03-03")[0] == [[1, 6], [2, 7.5]]


def test_units_in_cells_are_read_to_the_end_of_a_long_file(tmp_path):
    path = written(tmp_path, "Age (days),RH\n" + "".join(f"{day},{50 + day / 100}%\n" for day in range(1500)))
    assert read_logger(path, "humidity")[0][-1] == [1499, 64.99]


@pytest.mark.parametrize("rows", ["1,20°C\n2,68°F\n", "1,20\n2,68°F\n3,20\n"])
def test_mixed_units_in_a_column_are_refused(tmp_path, rows):
    with pytest.raises(fibresim.InputError, match="is not a number"):
        read_logger(written(tmp_path, "Age (days),Temp\n" + rows), "temperature")


def test_a_workbook_with_dates_and_percent_cells_is_a_log(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Time", "Humidity"])
    for day, share in ((4, 0.805), (5, 0.6)):
        book.active.append([datetime.datetime(2025, 3, day, 12), share])
        book.active.cell(book.active.max_row, 2).number_format = "0.0%"
    book.save(tmp_path / "air.xlsx")
    assert read_logger(tmp_path / "air.xlsx", "humidity", casting_date="2025-03-03")[0] == [[1.5, 80.5], [2.5, 60]]

"""Tables as named columns: CSV, workbooks and dates. All readings are synthetic."""

import datetime
import zipfile

import numpy as np
import openpyxl
import pytest

from fibresim import InputError
from fibresim.reading.columns import read_columns
from fibresim.reading.units import FORCE, LENGTH, PERCENT, RATIO


def written(tmp_path, text, name="lab.csv"):
    (tmp_path / name).write_text(text, encoding="utf-8")
    return tmp_path / name


def workbook(tmp_path, **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "lab.xlsx")
    return tmp_path / "lab.xlsx"


def rewritten(path, old, new):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert any(old in part for part in parts.values())
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in parts.items():
            archive.writestr(name, part.replace(old, new) if "sheet2" in name else part)
    return path


def test_load_against_deflection(tmp_path):
    text = "Beam 1\n\nLoad (kN);Deflection [in];Strain (µε);Note\n0;0;0\n1,5;0,5;;crack\n3;1;200\nMax;1;200\n"
    table = read_columns(written(tmp_path, text))
    assert table.names == ["Load", "Deflection", "Strain", "Note"]
    assert table.numbers("load", FORCE) == pytest.approx([0, 1500, 3000])
    assert table.numbers(2, LENGTH) == pytest.approx([0, 12.7, 25.4])
    assert table.numbers("Strain", RATIO) == pytest.approx([0, np.nan, 2e-4], nan_ok=True)
    with pytest.raises(InputError, match="no clear unit of a length"):
        table.numbers("Load", LENGTH)


def test_labelled_rows(tmp_path):
    table = read_columns(written(tmp_path, "Series A\nName;Grade;b (mm)\nB1;C30/37;1,5\nB2;C40/50;\n"), labelled=True)
    assert table.texts("Grade") == ["C30/37", "C40/50"]
    assert table.numbers("b", LENGTH) == pytest.approx([1.5, np.nan], nan_ok=True)


@pytest.mark.parametrize(
    "first, second, order",
    [
        ("2025-03-04", "2025-04-02", None),
        ("04.03.2025", "02.04.2025", "day-first"),
        ("3/4/25", "4/2/25", "month-first"),
        ("4-Mar-25", "2-Apr-25", None),
        ("March 4, 2025", "April 2, 2025", None),
        ("45720", "45749", None),
    ],
)
def test_dates(tmp_path, first, second, order):
    path = written(tmp_path, f"Date;w (mm)\n{first};1\n{second};2\n")
    ages, means = read_columns(path, casting_date=datetime.date(2025, 3, 3), date_order=order).times()
    assert (list(ages), means) == ([1, 30], "age")


@pytest.mark.parametrize(
    "first, second, message",
    [
        ("04/03/2025", "02/04/2025", 'line 2.*2025-03-04 with date_order="day-first" and 2025-04-03'),
        ("14/03/2025", "03/15/2025", "is not a date"),
        ("2025-04-03", "14/03/2025", "may have exchanged"),
        ("2025-03-04 25:00", "2025-03-05", "no clear time"),
    ],
)
def test_unclear_dates(tmp_path, first, second, message):
    with pytest.raises(InputError, match=message):
        read_columns(written(tmp_path, f"Date,w\n{first},1\n{second},2\n"), casting_date="2025-03-03").times()


def test_long_logger_file(tmp_path):
    start = datetime.datetime(2025, 3, 3, 9)
    rows = [f"{start + datetime.timedelta(hours=h):%m/%d/%Y,%I:%M %p},{h % 90}.5" for h in range(3000)]
    path = written(tmp_path, "\n".join(["Date,Time,RH (%)", *rows, "", "End of log"]))
    table = read_columns(path, casting_date="2025-03-03 09:00")
    assert table.times()[0] == pytest.approx(np.arange(3000) / 24)
    assert table.numbers("RH", PERCENT) == pytest.approx(np.arange(3000) % 90 + 0.5)
    assert table.lines[-1] == 3001


def test_summer_time(tmp_path):
    path = written(tmp_path, "Time,RH\n2025-03-30T00:00+01:00,50\n2025-03-30T07:00+02:00,51\n")
    assert read_columns(path, casting_date="2025-03-29").times()[0] == pytest.approx([1, 1.25])


def test_workbook_cells(tmp_path):
    rows = [["Date", "w (mm)", "RH"], [datetime.date(2025, 3, 4), 1.234, 0.5], [datetime.date(2025, 4, 2), "2,5", 0.6]]
    path = workbook(tmp_path, Notes=[["Cast on Monday"]], Beam=rows)
    book = openpyxl.load_workbook(path)
    book["Beam"]["C2"].number_format = book["Beam"]["C3"].number_format = "0%"
    book.save(path)
    table = read_columns(path, casting_date="2025-03-03")
    assert list(table.times()[0]) == [1, 30]
    assert list(table.numbers("w", LENGTH)) == [1.234, 2.5]
    assert list(table.numbers("RH", PERCENT)) == [50, 60]


def test_choice_of_sheet(tmp_path):
    path = workbook(tmp_path, A=[["t", "w"], [1, 2], [2, 3]], B=[["t", "w"], [1, 5], [2, 6]])
    assert list(read_columns(path, sheet="b").numbers("w")) == [5, 6]
    assert list(read_columns(path, sheet=2).numbers("w")) == [2, 3]
    for sheet in (None, "C"):
        with pytest.raises(InputError, match='2 "A", 3 "B"'):
            read_columns(path, sheet=sheet)


def test_formulas_give_their_saved_values(tmp_path):
    path = workbook(tmp_path, A=[["t", "w"], [1, 2], [2, 3], [3, "=1+1"]])
    with pytest.raises(InputError, match="B4 has no saved value"):
        read_columns(path)
    assert list(read_columns(rewritten(path, b"</f>", b"</f><v>7</v>")).numbers("w")) == [2, 3, 7]


@pytest.mark.parametrize(
    "old, new, times, message",
    [
        (b"<sheetData>", b" ", 41_000_000, "unpacks to"),
        (b"<worksheet", b'<!DOCTYPE w [<!ENTITY a "aaaa">]>', 1, "no Excel workbook"),
        (b"</sheetData>", b'<row r="999999999"><c r="A999999999"><v>1</v></c></row>', 1, "100,000 rows"),
    ],
)
def test_oversized_workbooks(tmp_path, old, new, times, message):
    path = workbook(tmp_path, A=[["t", "w"], [1, 2], [2, 3]])
    with pytest.raises(InputError, match=message):
        read_columns(rewritten(path, old, new * times + old))


@pytest.mark.parametrize("labelled", [False, True])
def test_a_dash_in_the_row_of_units_leaves_the_unit_of_the_header(tmp_path, labelled):
    table = read_columns(written(tmp_path, "Load (kN),Deflection\n-,mm\n5,1.6\n10,3.3\n"), labelled=labelled)
    assert table.numbers("Load", FORCE).tolist() == [5000, 10000] and table.unit_of("Deflection") == "mm"


def test_a_first_row_with_a_gap_is_no_header(tmp_path):
    table = read_columns(written(tmp_path, "Load (kN),Deflection (mm)\nn/a,0.0\n5,1.6\n10,3.3\n"))
    assert table.names == ["Load", "Deflection"] and table.numbers(2).tolist() == [0, 1.6, 3.3]

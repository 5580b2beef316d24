import datetime

import openpyxl
import pytest

from partproof.core import InputError, Unit
from partproof.sweep.grid import grid_of
from partproof.sweep.table import read_table

KEYS = ["bar.side", "bar.hole_size"]


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("3:8:1", "3|4|5|6|7|8"),
        ("0.1:0.3:0.1", "0.1|0.2|0.3"),
        ("100:80:-10", "100|90|80"),
        ("1:2 kN:0,5", "1 kN|1.5 kN|2 kN"),
        ("3:6", "3|4|5|6"),
        ("S235JR, 1.4301", "S235JR|1.4301"),
        ("1,5 mm;2,5 mm", "1,5 mm|2,5 mm"),
    ],
)
def test_values_to_vary(text, values):
    assert grid_of({"key": text}) == {"key": values.split("|")}


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("1:5:0", "never gets"),
        ("5:1:1", "never gets"),
        ("1mm:2in:1", "one unit"),
        ("1,,2", "empty"),
        ("0:1:1e-9", "1000000001 variants"),
        ("a:b", "not a number"),
    ],
)
def test_bad_values_to_vary(text, told):
    with pytest.raises(InputError, match=told):
        grid_of({"key": text})


def millimetres(path):
    return [(name, {key: Unit("mm").read(text) for key, text in row.items()}) for name, row in read_table(path, KEYS)]


CLEAN = [("žlutá", {"bar.side": 12.7, "bar.hole_size": 4}), ("b", {"bar.side": 25.4})]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1250"])
@pytest.mark.parametrize(
    "text",
    [
        "name,bar.side,bar.hole_size\nžlutá,12.7,4\nb,25.4,\n",
        "sep=;\r\nName;Bar.Side;bar.hole-size;\r\n;;;\r\nžlutá;12,7;4;\r\nb;25,4;;\r\n",
        'My table\n\nname\tbar.side [in]\tbar.hole_size (mm)\tnotes\nžlutá\t0.5\t4\tx\nb\t"25,4 mm"\n',
        "name,bar.side,bar.hole_size,Remarks\n,[in],mm\nžlutá,0.5,4\nb,1\n",
    ],
)
def test_a_table_however_it_was_saved(tmp_path, text, encoding):
    (tmp_path / "t.csv").write_bytes(text.encode(encoding))
    assert millimetres(tmp_path / "t.csv") == CLEAN


def workbook(path, *rows):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet()
    for row in ([], ["Variants"], [None, "name", *KEYS], *([None, *row] for row in rows)):
        sheet.append(row)
    book.save(path)
    return path


def test_a_workbook_with_a_title_and_another_sheet(tmp_path):
    assert millimetres(workbook(tmp_path / "t.xlsx", ["žlutá", 12.7, 4], ["b", "1 in"])) == CLEAN


def test_merged_cells_and_a_wrongly_stated_size_lose_no_value(tmp_path):
    book = openpyxl.load_workbook(workbook(tmp_path / "t.xlsx", ["a", 8, 4], ["b", 9]))
    book.worksheets[1].merge_cells("D4:D5")
    book.worksheets[1].calculate_dimension = lambda: "A1:C4"
    book.save(tmp_path / "t.xlsx")
    assert [list(row.values()) for _, row in millimetres(tmp_path / "t.xlsx")] == [[8, 4], [9, 4]]


@pytest.mark.parametrize(("cell", "told"), [("=1+2", "no saved result"), (datetime.date(2026, 5, 1), "a date")])
def test_a_cell_that_is_no_number_is_named(tmp_path, cell, told):
    with pytest.raises(InputError, match=f"t.xlsx:4: bar.side: .*{told}"):
        read_table(workbook(tmp_path / "t.xlsx", ["a", cell]), KEYS)


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("bar.sid,bar.hole_size\n1,2", "t.csv:1: bar.sid: unknown key. Did you mean 'bar.side'"),
        ("bar.side,bar.hole_size\n12,7,4", "t.csv:2: '4' has no heading"),
        ("bar.side;bar.hole_size\n1,500;4", "ambiguous"),
        ("bar.side;bar.hole_size\n1.500;4,5", "ambiguous"),
        ("bar.side,bar.side\n1,2", "two columns"),
        ("bar.side\n", "no variants"),
        ("", "no variants"),
        ("name,bar.side\na,1\nTotal,1", "t.csv:3: name: 'Total' looks like a row of totals"),
        ('bar.side,bar.hole_size,notes\n1,2,"thin\n3,4,thick', "t.csv:2: notes: .* never closed"),
        ("bar.side,bar.hole_size\n12\0,4", "t.csv:2: holds a zero byte"),
    ],
)
def test_a_bad_table_is_refused_with_its_line(tmp_path, text, told):
    (tmp_path / "t.csv").write_text(text)
    with pytest.raises(InputError, match=told):
        read_table(tmp_path / "t.csv", KEYS)

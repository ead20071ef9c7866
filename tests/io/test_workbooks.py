import datetime as dt
import io

import openpyxl
import pandas as pd
import pytest
import xlwt

from pycirc import PycircWarning


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def test_workbook_cells(read):
    data = workbook(
        visits=[
            ["Camera survey"],
            [],
            ["day", "time", "stamp", "dir"],
            [dt.date(2021, 3, 27), dt.time(4, 30), dt.datetime(2021, 3, 27, 4, 30), 12.5],
            [],
            [dt.date(2021, 3, 28), dt.timedelta(hours=21.25), dt.datetime(2021, 3, 28), "NE"],
            [dt.date(2021, 3, 29), "1:30 pm"],
            [],
            ["Checked by the warden"],
        ]
    )
    assert read(data, "time").values.tolist() == [4.5, 21.25, 13.5]
    assert read(data, "stamp").values.tolist() == [4.5, 0]
    bearings = read(data, units="degrees")
    assert (bearings.values.tolist(), bearings.dropped) == ([12.5, 45], 1)
    with pytest.raises(ValueError, match=r"row 4 of sheet 'visits'.*date with no time"):
        read(data, "day")


def test_workbook_sheets(read):
    data = workbook(north=[["x"], [1]], south=[["x", "y"], [2, 3]])
    assert read(data, "x", sheet="South").values.tolist() == [2]
    assert read(data, "y").values.tolist() == [3]
    with pytest.raises(ValueError, match=r"'north', 'south'.*sheet="):
        read(data, "x")


def test_a_sheet_of_notes_is_passed_over(read):
    data = workbook(notes=[["Read me"], ["Collected by the warden"]], data=[["x"], [1], [2]])
    assert read(data).values.tolist() == [1, 2]


def test_what_a_cell_shows_counts(read):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in [["wind", "seen", "air"], [12.5, 845, 3], ["#N/A"], [350, 30, "#DIV/0!"]]:
        book.active.append(row)
    for column, code in zip("ABC", ['0.0"°"', "0000", '0"°C"'], strict=True):
        for cell in book.active[column]:
            cell.number_format = code
    book.save(file)
    wind = read(file.getvalue(), "wind")
    assert (wind.values.tolist(), wind.units, wind.dropped) == ([12.5, 350], "degrees", 1)
    assert read(file.getvalue(), "seen", "hours").values.tolist() == [8.75, 0.5]
    with pytest.raises(ValueError, match=r"row 4.*#DIV/0!"):
        read(file.getvalue(), "air")


def test_notes_totals_and_repeated_names_are_no_observations(read):
    names = [None, "site", "dir"]
    rows = [names, [None, "A", 10], ["# moved"], names, [None, None, 20], [None, "A Total", 30]]
    data = workbook(only=[*rows, [None, "B", 40], [None, "Mean", 25]])
    with pytest.warns(PycircWarning) as caught:
        assert read(data, "dir", "degrees").values.tolist() == [10, 20, 30, 40]
    assert ["row 8" in str(caught[0].message), "row 6" in str(caught[1].message)] == [True, True]


@pytest.mark.parametrize("kind", ["xlsx", "ods", "xls"])
def test_merged_cells_belong_to_all_their_rows(read, kind):
    file, sites, bearings = io.BytesIO(), "AAABB", [10, 20, 30, 40, 50]
    if kind == "xls":
        book = xlwt.Workbook()
        sheet = book.add_sheet("wind")
        sheet.write_merge(0, 0, 0, 1, "Spring survey")
        for top, bottom, site in [(1, 1, "site"), (2, 4, "A"), (5, 6, "B")]:
            sheet.write_merge(top, bottom, 0, 0, site)
        for row, value in enumerate(["dir", *bearings], start=1):
            sheet.write(row, 1, value)
        book.save(file)
    else:
        table = pd.DataFrame({"site": list(sites), "id": range(5), "dir": bearings})
        engine = {"xlsx": "openpyxl", "ods": "odf"}[kind]
        table.set_index(["site", "id"]).to_excel(file, engine=engine, startrow=2)
    assert read(file.getvalue(), "dir", "degrees", where={"site": "A"}).n == 3
    assert read(file.getvalue(), "dir", "degrees", cluster="site").cluster.tolist() == list(sites)


def test_a_record_that_is_two_rows_tall_counts_once(read):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in [["site", "dir"], ["A", 10], [], ["B", 20]]:
        book.active.append(row)
    book.active.merge_cells("A2:A3")
    book.active.merge_cells("B2:B3")
    book.save(file)
    assert read(file.getvalue(), units="degrees").values.tolist() == [10, 20]


def test_a_stray_cell_in_the_far_corner_does_not_fill_the_memory(read):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(file)
    with pytest.raises(ValueError, match=r"reaches row 1,048,576 and column 16384"):
        read(file.getvalue())

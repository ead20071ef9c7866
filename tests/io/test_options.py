import inspect
import io

import numpy as np
import pytest

from pycirc import MissingValuesWarning, PycircWarning, UnitsWarning
from pycirc.io import read_angles, read_groups

pytestmark = pytest.mark.usefixtures("both_paths")

VISITS = """species,plot,dir,n,weight
fox,1,10,2,0.5
hare,1.0,20,1,1.5
fox ,02,30,3,2
owl,3,bad,x,x
"""


@pytest.mark.parametrize(
    ("where", "expected"),
    [
        ({"species": "fox"}, [10, 30]),
        ({"Species": "FOX"}, [10, 30]),
        ({"species": ["hare", "fox"]}, [10, 20, 30]),
        ({"plot": "1"}, [10, 20]),
        ({"plot": 2}, [30]),
        ({"plot": np.array([1, 2]), "species": "fox"}, [10, 30]),
        ({"dir": 20}, [20]),
    ],
)
def test_where_filters_before_values_are_judged(read, where, expected):
    assert read(VISITS, "dir", "degrees", where=where).values.tolist() == expected


def test_letter_case_of_labels_matters_only_in_codes(read):
    text = "who,dir\nRío,1\nRI\u0301O ,2\nAa,3\nAA,4\n"
    assert read(text, where={"who": "río"}).n == 2
    assert read(text, where={"who": "Aa"}).n == 1
    assert list(read_groups(io.StringIO(text), "who")) == ["Río", "Aa", "AA"]


def test_where_tells_of_values_that_no_row_has(read):
    with pytest.warns(PycircWarning, match="no row has 'hair'"):
        assert read("who,x\nfox,1\nhare,2\n", where={"who": ["fox", "hair"]}).n == 1


def test_counts_and_weights(read):
    angles = read(VISITS, None, "degrees", (), "n", {"species": "fox"}, weights="weight")
    assert (angles.counts.tolist(), angles.weights.tolist()) == ([2, 3], [0.5, 2])
    assert read("x;n\n1,5;1.200\n", counts="n", decimal=",").n == 1200
    assert read('x,n\n1.5,"1,200"\n', counts="n", decimal=".").n == 1200
    assert read("x;n\n1,5;1\xa0200\n", counts="n").n == 1200
    assert read("dir,n\nN,4\nCalm,7\n", counts="n").dropped == 7


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (VISITS, {"column": "wind"}, "no column 'wind'; give column= one of 'species', 'plot'"),
        (VISITS, {"column": 0}, "counting from 1"),
        (VISITS, {"where": {"species": "elk"}}, "no row has 'elk'.*'fox', 'hare', 'owl'"),
        (VISITS, {"where": {"species": "owl"}}, "line 5.*'bad'"),
        (VISITS, {"where": {"species": "owl", "plot": 1}}, "no row meets all"),
        (VISITS, {"where": "fox"}, "where must map"),
        (VISITS, {"header": 9}, "header=9"),
        (VISITS, {"separator": "ab"}, "separator must"),
        (VISITS, {"decimal": ";"}, "decimal must"),
        (VISITS, {"encoding": "klingon"}, "unknown"),
        ("x,x\n1,2\n", {"column": "x"}, "columns 1 and 2"),
        ("x,n\n1,2\n2,\n", {"counts": "n"}, "line 3.*is no count"),
        ("x,n\n1,2.5\n", {"counts": "n"}, "line 2.*weights="),
        ("x,w\n1,-1\n", {"weights": "w"}, "line 2.*is no weight"),
        ("x;n\n1;1.000\n", {"counts": "n"}, "decimals or thousands"),
        ("x_rad\n1\n-9999\n", {}, r"line 3.*missing=\[-9999\]"),
        ("x\n1\n-9.999\n", {"missing": [-9999]}, "line 3.*point for thousands"),
        ("temp (°C)\n12\n", {}, "units="),
    ],
)
def test_errors_name_the_remedy(read, text, options, message):
    with pytest.raises(ValueError, match=message):
        read(text, **options)


@pytest.mark.parametrize(
    ("name", "units"),
    [
        ("Direction (°)", "degrees"),
        ("dir [deg true]", "degrees"),
        ("wind_dir_degrees", "degrees"),
        ("dir (deg from N)", "degrees"),
        ("Wind (degrees clockwise from true north)", "degrees"),
        ("dir_deg_from_north", "degrees"),
        ("azimuthDeg", "degrees"),
        ("angle in radians", "radians"),
        ("hour", "hours"),
        ("time (decimal hours)", "hours"),
        ("grade", "radians"),
    ],
)
def test_units_named_in_the_header(read, name, units):
    assert read(f"{name}\n1\n2\n").units == units


def test_codes_may_come_as_text(read):
    assert read("x\n1\n-9999.0\nlost\n", missing=["-9999", "LOST"]).dropped == 2
    assert read("x\n1\n999\n", missing=999).dropped == 1


def test_scale(read):
    compass = read("strike\nN30E\n", axial=True)
    assert (compass.zero, compass.rotation, compass.period) == (np.pi / 2, "clock", 180)
    assert read("x\n1\n", zero="south").zero == 1.5 * np.pi


def test_groups_share_units_and_lose_nothing_in_silence():
    file = io.StringIO("site,dir\nB,NE\nA,90\n,S\nB ,calm\nC,calm\nB,W\n")
    losses = r"1 missing value and 1 row with nothing in 'site' \(first at line 4\) and 'C'"
    with pytest.warns(MissingValuesWarning, match=losses) as caught:
        groups = read_groups(file, "site")
    assert len(caught) == 1
    assert [(name, a.values.tolist(), a.units) for name, a in groups.items()] == [
        ("B", [45, 270], "degrees"),
        ("A", [90], "degrees"),
    ]


def test_groups_take_every_option():
    options = dict(inspect.signature(read_groups).parameters)
    del options["by"]
    assert options == dict(inspect.signature(read_angles).parameters)
    groups = read_groups(io.StringIO(VISITS), "plot", None, "degrees", (), "n", {"species": "fox"})
    assert {name: angles.n for name, angles in groups.items()} == {"1": 2, "02": 3}


@pytest.mark.parametrize(
    ("wanted", "values"), [("fox, Hare", [1, 2]), ("fox,owl", [4]), ("5,6", [5, 6]), ("6,5", [7])]
)
def test_a_comma_parts_labels_unless_it_belongs_to_one(read, wanted, values):
    labels = ["fox", "hare", "owl", "fox,owl", "5", "6", "6.5"]
    text = "name;dir\n" + "".join(f"{label};{i}\n" for i, label in enumerate(labels, 1))
    assert read(text, "dir", "degrees", where={"name": wanted}).values.tolist() == values


def test_a_sheet_of_plain_text_is_refused(read):
    with pytest.raises(ValueError, match="leave out sheet="):
        read("time\n04:57\n", sheet="winter")


@pytest.mark.parametrize(
    ("values", "advice"), [("0.41 2.95 6.2", "units='radians'"), ("0.41 0.9", "units='days'")]
)
def test_hours_that_were_converted_in_place_are_doubted(read, values, advice):
    text = "\n".join(["hour", *values.split()])
    with pytest.warns(UnitsWarning, match=f"because of its name.*{advice}"):
        assert read(text).units == "hours"
    assert read(text, units="hours").n == read(text + "\n14.1").n - 1
    assert read("hour\n04:10\n05:20\n").units == "hours"


def test_the_values_are_doubted_once_for_all_groups():
    rows = [f"{site},{i / 10}" for site in "AB" for i in range(9)]
    with pytest.warns(UnitsWarning, match="units='days'") as caught:
        read_groups(io.StringIO("\n".join(["site,x", *rows])), "site")
    assert len(caught) == 1
    assert len(read_groups(io.StringIO("\n".join(["site,x", *rows, "C,4.5"])), "site")) == 3


def test_clusters_sizes_and_speeds(read):
    text = "mast,dir,speed,share\nA,10,2.5,0.2\na ,0,0,0.1\n007,30,NA,0.3\n,40,999,0.4\n"
    angles = read(text, "dir", "degrees", [999], cluster="mast", speed="speed")
    assert (angles.values.tolist(), angles.calms, angles.dropped) == ([10, 30, 40], 1, 0)
    assert angles.cluster.tolist() == ["A", "007", None]
    np.testing.assert_equal(angles.speed, [2.5, np.nan, np.nan])
    assert read(text, "dir", "degrees", weights="share", size=500).n == 500
    with pytest.raises(ValueError, match=r"line 2.*is no speed"):
        read(text.replace("2.5", "-1"), "dir", "degrees", speed="speed")


def test_numbers_of_columns_may_be_whole_floats_as_from_r(read):
    angles = read("id,dir,n\n1,20,2\n2,30,3\n", 2.0, "degrees", counts=3.0, header=1.0)
    assert (angles.values.tolist(), angles.n) == ([20, 30], 5)

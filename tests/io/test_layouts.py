"""Each file here holds the angles 10, 20 and 350, or the times 4:30 and 21:15."""

import pytest

from pycirc import PycircWarning

pytestmark = pytest.mark.usefixtures("both_paths")

BEARINGS = {
    "spaces after commas": 'site, dir\n"A, north", 10\n"B", 20\n"C", 350',
    "pipes": "site | dir\n-----+----\nA | 10\nB | 20\nC | 350\n(3 rows)\n",
    "aligned": "  site   dir\n  ----   ---\n     A    10\n     B    20\n     C   350\n",
    "aligned with units": "site  dir (deg)\nA  10\nB  20\nC  350\n",
    "sep line": "sep=;\nsite;dir\nA,1;10\nB,2;20\nC,3;350\n",
    "quoted sep line": '"sep=;"\r\nsite;dir\r\nA;10\r\nB;20\r\nC;350\r\n',
    "returns only": "site,dir\rA,10\rB,20\rC,350\r",
    "doubled returns": "site,dir\r\r\nA,10\r\r\nB,20\r\r\nC,350\r\r\n\x1a",
    "trailing separators": "site,dir,\nA,10,\nB,20,\nC,350,\n",
    "trailing in rows only": "site,dir\nA,10,\nB,20,\nC,350,\n",
    "trailing in header only": "site,dir,\nA,10\nB,20\nC,350\n",
    "trailing in one column": "dir,\n10,\n20,\n350,\n",
    "empty first column": ",,\n,site,dir\n,A,10\n,B,20\n,C,350\n",
    "empty rows": "\n\nsite,dir\n\nA,10\n,\n \nB,20\nC,350\n,\n\n",
    "notes left off": "dir,note\n10,wet\n20\n350\n",
    "note of two lines": 'dir,note\n10,"wet,\ncold"\n20,12" pipe\n350,"so" it is\n',
    "tags in notes": "dir,tags\n10,a;b\n20,c;d\n350,e;f\n",
    "title": "Survey 4, spring\nsite,dir\nA,10\nB,20\nC,350\n",
    "padded title": "Wind direction,\nsite,dir\nA,10\nB,20\nC,350\n",
    "title over one column": "Site 4, spring survey\ndir\n10,0\n20\n350,0\n",
    "preamble": "Station:,De Bilt\nLatitude,52.1\n\nsite,speed,dir\nA,1,10\nB,2,20\nC,1,350\n",
    "preamble like data": "Latitude,52.1\nHeight,2\n\nsite,dir\nA,10\nB,20\nC,350\n",
    "names in two rows": "Place,Wind\nsite,dir\nA,10\nB,20\nC,350\n",
    "dashes for units": "site,dir\n,-\nA,10\nB,20\nC,350\n",
    "code fence": "```csv\nsite,dir\nA,10\nB,20\nC,350\n```\n",
    "details over one column": "Exported: 2021-03-27\nStation: 12\ndir\n10\n20\n350\n",
    "unnamed index last": "dir,\n10,0\n20,1\n350,2\n",
    "comments": "# by A, B\nsite,dir\nA,10\n# moved, 3\nB,20\nC,350\n# end\n",
    "KNMI": "# SOURCE: KNMI\n# dir = wind\n#\n# STN,YYYYMMDD,  dir\n#\n"
    "  260,20210101,   10\n  260,20210101,   20\n  260,20210102,  350\n",
    "NDBC": "#year  dir WSPD\n#yr  degT m/s\n2021  10  3.1\n2021  20  2.0\n2021 350 1.1\n",
    "savetxt": "# dir\n1.0e+01\n2.0e+01\n3.5e+02\n",
    "logger": '"TOA5","CR1000","1234"\n"TIMESTAMP","RECORD","dir"\n"TS","RN","Deg"\n"","","Smp"\n'
    '"2021-01-01 01:00:00",0,10\n"2021-01-01 02:00:00",1,20\n"2021-01-01 03:00:00",2,350\n',
    "units row": "speed;dir\nm/s;°\n1,5;10\n2;20\n3;350\n",
    "units row in one column": "dir\n(deg)\n10\n20\n350\n",
    "footer": "site,dir\nA,10\nB,20\nC,350\nSource: field book 3\n",
    "footer apart": "dir\n10\n20\n350\n\nExported by A, 3 May\n",
    "footer in whitespace": "site dir\nA 10\nB 20\nC 350\n\nEnd of the data\n",
    "joined files": "site,dir\nA,10\n\ufeffsite,dir\nB,20\nC,350\n",
    "numbered samples": "sample,dir\n#1,10\n#2,20\n#3,350\n",
    "hash as a name": "#,dir\n1,10\n2,20\n3,350\n",
    "row names": "dir\tspeed\n1\t10\t1\n2\t20\t2\n5\t350\t3\n",
    "row names and decimal commas": '"dir" "speed"\n"a" 10,0 1,5\n"b" 20,0 2\n"c" 350 3\n',
    "count named N": "dir,N\n10,1\n20,1\n350,1\n",
    "names between commas": "site, dir\nA 10\nB 20\nC 350\n",
    "names between tabs": "site\tdir\nA;10\nB;20\nC;350\n",
    "names with spaces, aligned": "site name  air temp  dir\nA  1  10\nB  2  20\nC  1  350\n",
    "a name that fills its column": "id;q;dir;eor\n7;1;10;eor\n7;1;20;eor\n7;2;350;eor\n",
    "a logger's own units": "a,b,dir,c\nVolts,Millibars,Deg,m/s\n1,9,10,4\n1,8,20,2\n2,9,350,3\n",
    "among unknown numbers": "u10,rh,dir\n1,80,10\n2,70,20\n1,75,350\n",
    "number as a name": "site,2020,dir\nA,x,10\nB,y,20\nC,z,350\n",
}


@pytest.mark.parametrize("column", ["dir", None])
@pytest.mark.parametrize("name", BEARINGS)
def test_ordinary_files_read_like_clean_ones(read, name, column):
    angles = read(BEARINGS[name], column, "degrees")
    assert (angles.values.tolist(), angles.dropped) == ([10, 20, 350], 0)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("A,10\nB,20\nC,350\n", {}),
        ("Spring survey\nA,10\nB,20\nC,350\n", {}),
        ("# by hand\n10\n20\n350\n", {}),
        (",0\n0,10\n1,20\n2,350\n", {}),
        ("1 10\n2 20\n3 350\n", {"column": 2}),
        ("1 10\n2 20\n3 350\n", {"column": 2.0}),
        ("1,10\n2,20\n3,350\n", {"column": "2", "separator": ","}),
        ("10,0\n20,0\n350,0\n", {"decimal": ","}),
        ("id,2020\n1,10\n2,20\n3,350\n", {"column": "2020"}),
        ("0\n10\n20\n350\n", {"header": 1}),
        ("site:Wind Dir\nA:10\nB:20\nC:350\n", {"separator": ":", "column": "wind_dir"}),
        ("Wind Dir (10s deg)\n1\n2\n35\n", {}),
    ],
)
def test_files_with_no_usual_header(read, text, options):
    assert read(text, units="degrees", **options).values.tolist() == [10, 20, 350]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Date,Time\n27/03/2021,04:30\n28/03/2021,21:15\n", {}),
        ("date time\n2021-03-27 04:30\n2021-03-28 21:15\n", {}),
        ("date time\n2021-03-27 04:30\n2021-03-28 21:15\n", {"column": "time"}),
        ("2021:03:27 04:30:00\n2021:03:28 21:15:00\n", {}),
        ("seen\nMarch 27, 2021 4:30 AM\nMarch 28, 2021 9:15 PM\n", {}),
        ('seen\n"March 27, 2021 4:30 AM"\n"March 28, 2021 9:15 PM"\n', {}),
        ("seen\n4:30 AM\n9:15 PM\n", {}),
        ("id,seen,count\n7,4:30 AM,2\n9,9:15 PM,1\n", {}),
        ("seen,dir\n4:30,NE\n21:15,S\n", {"units": "hours"}),
        ("site,time\nA,0430\nB,2115\n", {"units": "hours"}),
        ("onset (h)\n4.5\n21.25\n", {}),
    ],
)
def test_times(read, text, options):
    angles = read(text, **options)
    assert (angles.values.tolist(), angles.units) == ([4.5, 21.25], "hours")


@pytest.mark.parametrize(
    "text",
    ["NA\n1\n", 'x\n""\n1\n', "x\n#N/A\n1\n", "site,x\nA,\nB,1\n", "A,NA\nB,1\n", "x\n1\nCalm\n"],
)
def test_missing_values_are_counted_wherever_they_are(read, text):
    angles = read(text)
    assert (angles.n, angles.dropped) == (1, 1)


def test_totals_are_left_out_aloud(read):
    with pytest.warns(PycircWarning, match="line 4.*Mean"):
        assert read("site,dir\nA,10\nB,20\nMean,15\nMax,20\n", units="degrees").n == 2
    assert read("dog,dir\nRex,10\nMax,20\n", units="degrees").n == 2


@pytest.mark.parametrize("label", ["Mean", "Subtotal:", "A Total", "A Average"])
def test_summaries_amid_the_table_are_pointed_out(read, label):
    text = f"site,dir\nA,10\nA,20\n{label},15\nB,30\nB,40\n"
    with pytest.warns(PycircWarning, match=f"line 4 may be a summary.*{label}"):
        assert read(text, units="degrees").n == 5
    assert read(text.replace(label, f"# {label}"), units="degrees").n == 4


def test_sites_that_only_sound_like_summaries_are_read_quietly(read):
    assert read("site,dir\nSD,10\nMean,20\nMean,30\nB,40\n", units="degrees").n == 4


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no rows"),
        ("site,dir\n", "no rows"),
        ("35O\n10\n20\n", "line 1.*'35O'"),
        ("dir\n35O\n10\n20\n", "line 2.*'35O'"),
        ("x\nlost\n10\n20\n", r"line 2.*missing=\['lost'\]"),
        ("site,x\nA,lost\nB,10\nC,20\n", "line 2.*'lost'"),
        ("A,lost\nB,10\nA,20\n", "line 1.*'lost'"),
        ("dir\n10\n20\nlost\n", "line 4.*'lost'"),
        ("dir\n10\n20\nabout 30 degrees\n", "line 4.*'about 30 degrees'"),
        ("dir\nNNX\nN\nS\n", "line 2.*'NNX'"),
        ("\n\nsite,dir\n\nA,10\nB,999\n", r"line 6, column 'dir'.*missing=\[999\]"),
        ("dir\n10\n1e999\n", "line 3.*infinity"),
        ("id,dir\n1,10\n2,20,5\n3,30\n", "line 3 has 3 cells where the table has 2"),
        ("id,dir\n1,10,5\n2,20,5\n", "line 2 has 3 cells"),
        ("id,dir,note\n1,10,x\n2,20,5,\n3,30,y\n", "line 3 has 4 cells"),
        ("site,dir,speed\nA,10,1\n20,2\nC,30,3\n", "line 3 has 2 cells"),
        ("site,dir,speed\n20,2\nB,10,1\nC,30,3\n", "line 2 has 2 cells"),
        ("site,dir,speed\nA,10,1\nB,20,2\nC,3", "line 4 has 2 cells"),
        ("site dir speed\nA 10 1\nB 2\nC 30 3\n", "line 3 has 2 cells"),
        ('dir,note\n10,"wet\n20,dry\n30,dry\n', "line 2 opens a quote"),
        ('dir,note\n10,wet\n20,"\n30,"\n40,dry\n', "line 3 opens a quote"),
        ('dir,note\n10,"wet\n20,"dry"\n30,dry\n', "line 2 opens a quote"),
        ("site,dir\nA,10\n#2,20\nC,30\n", "line 3.*row or a comment"),
        ("dir\n#DIV/0!\n20\n30\n", "line 2.*#DIV/0!"),
        ("site,dir\nA,N/NE\nB,20\nC,30\n", "line 2.*N/NE"),
        ("site,dir\nA,(lost)\nA,20\nC,30\n", "line 2.*lost"),
        ("10,5\n20,5\n", "decimal=',' or separator=','"),
        ("dir,\n12,5,\n350,25,\n181,\n", "line 2 has 3 cells"),
        ("id\n1\n2\n3\n", "none of 'id'"),
        ("E\n1\n2\n", "name or a compass point; pass header=1 or header=0"),
        ("2021\ndir\n1\n", "line 2.*header="),
        ("Values,\nhour,WDIR\n0,NNX\n3,N\n5,S\n", "line 3, column 'WDIR': 'NNX'"),
        ("id,site\n1,A\n2,B\n", "none of 'id', 'site'.*column="),
        ("k,species\n1,fox\n2,fox\n3,hare\n", "none of"),
        ("site\twind dir\nA\t10\t1\nB\t20\t7\nC\t5\t3\n", "line 2 has 3 cells"),
        ("a,b,c,d,e,f,g,h,i,j,k,l,m,time\n" + "5," * 13 + "4\n", "could be in 'time', 'a'"),
        ("strike,dipdir,dip\n10,100,80\n", "could be in 'strike', 'dipdir';"),
        ("sector,x\n1,5\n2,9\n3,4\n", "could be in 'sector', 'x'"),
        ("dir,x\nlost,5\nlost,9\n", "could be in 'dir', 'x'"),
        ("dir (rad)\n1\n2\n", "in radians, which contradicts units='degrees'"),
        ("date\n2021-03-27\n2021-03-28\n", "line 2.*date with no time"),
    ],
)
def test_ambiguous_and_broken_files_are_refused(read, text, message):
    with pytest.raises(ValueError, match=message):
        read(text, units="degrees")

from pathlib import Path

import numpy as np
import pytest

FILES = Path(__file__).parent / "files"


@pytest.mark.parametrize("name", ["visits.rds", "visits_ascii.rds", "objects.rda"])
def test_r_data_frames(read, name):
    data = (FILES / name).read_bytes()
    assert read(data, "seen").values.tolist() == [4.5, 5.5, 7.5]
    assert read(data, "zoneless", timezone="Asia/Tokyo").values.tolist() == [10, 11, 12, 13]
    assert read(data, "since").values.tolist() == [1.5, 2, 0.5]
    assert read(data, "wind", where={"species": "fox", "plot": "1"}).values.tolist() == [180, 90]
    assert read(data, "wind", where={"night": True, "place": "Peña"}).values.tolist() == [180]
    assert read(data, "whole", "degrees").dropped == 1
    for column, message in [("zoneless", "timezone="), ("day", "row 1.*date"), ("odd", "Period")]:
        with pytest.raises(ValueError, match=message):
            read(data, column)


def test_r_objects(read):
    data = (FILES / "objects.rda").read_bytes()
    angles = read(data, "bearings")
    assert (angles.units, angles.zero, angles.rotation) == ("degrees", np.pi, "clock")
    assert read(data, "b").values.tolist() == [3, 4]
    assert read(data, sheet="local").values.tolist() == [4.5, 21.25]
    assert read(data, "second").values.tolist() == [0.5, 1.5]
    with pytest.raises(ValueError, match=r"'visits', 'bearings'.*sheet="):
        read(data)
    with pytest.raises(ValueError, match="contradicts"):
        read(data, "bearings", "radians")


def test_a_falling_sequence_is_whole(read):
    angles = read((FILES / "oddities.rds").read_bytes(), "falling", "degrees")
    assert angles.values.tolist() == list(range(359, -1, -1))


@pytest.mark.parametrize("zone", ["UTC+03:00", "GMT-5:30", "Etc/GMT+3", "EST5EDT", "<-03>3"])
def test_times_keep_the_clock_that_r_shows(read, zone):
    # Each column was made from 04:30 on its own clock.
    assert set(read((FILES / "oddities.rds").read_bytes(), zone).values) == {4.5}


def test_times_with_no_zone_still_tell_records_apart(read):
    angles = read((FILES / "visits.rds").read_bytes(), "whole", "degrees", time="zoneless")
    assert (np.diff(angles.time) / np.timedelta64(1, "h")).tolist() == [2, 1]


def test_a_workspace_with_a_model_says_what_to_save(read):
    with pytest.raises(ValueError, match=r"saveRDS\(table"):
        read((FILES / "model.rda").read_bytes())

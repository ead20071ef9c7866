"""Sun time and the shares of daylight, against the library astral."""

import datetime as dt
import pickle

import numpy as np
import pandas as pd
import pytest
from astral import Observer, SunDirection, sun

import pycirc
from pycirc import Angles, MissingValuesWarning, PycircWarning

MADRID = (40.4, -3.7, "Europe/Madrid")
PLACES = [
    MADRID,
    (56.3, -112.5, "America/Edmonton"),
    (59.9, 10.7, "Europe/Oslo"),
    (-33.9, 151.2, "Australia/Sydney"),
    (-13.8, -171.8, "Pacific/Apia"),
    (0.0, 102.0, "Asia/Jakarta"),
]
# With the days on which Europe changes its clocks.
DATES = [dt.date(2024, month, 21) for month in range(1, 13)]
DATES += [dt.date(2024, 3, 31), dt.date(2024, 10, 27), dt.date(1988, 2, 29)]
MINUTE = 1 / 60


def events(which, latitude, longitude, zone, dates=DATES):
    found = [which(Observer(latitude, longitude), date, tzinfo=zone) for date in dates]
    return pd.to_datetime(found, utc=True).tz_convert(zone)


def stamps(count=200, days=365, start="2024-04-01"):
    seconds = np.random.default_rng(1).integers(days * 86_400, size=count)
    return pd.Timestamp(start, tz="Europe/Madrid") + pd.to_timedelta(seconds, "s")


@pytest.mark.parametrize("place", PLACES)
def test_sunrise_and_sunset_are_within_a_minute_of_astrals(place):
    for which, name in ((sun.sunrise, "sunrise"), (sun.sunset, "sunset")):
        for moment in events(which, *place).tz_localize(None):
            alone = Angles([moment]).sun_time(*place)
            assert getattr(alone, name) == pytest.approx(Angles([moment]).values[0], abs=MINUTE)


def test_the_same_holds_near_the_pole_for_the_same_horizon():
    # astral's own horizon is 0.04° higher than the almanacs', which matters this far north.
    dates = [dt.date(2024, month, 10) for month in (2, 3, 4, 5, 8, 10, 11)]
    for date in dates:
        moment = sun.time_at_elevation(
            Observer(69.6, 19), -0.833, date, SunDirection.SETTING, with_refraction=False
        )
        clock = Angles([moment])
        assert clock.sun_time(69.6, 19).sunset == pytest.approx(clock.values[0], abs=MINUTE)


def test_a_record_keeps_its_share_of_its_own_day_or_night():
    rise, fall = events(sun.sunrise, *MADRID), events(sun.sunset, *MADRID)
    again = events(sun.sunrise, *MADRID, dates=[date + dt.timedelta(1) for date in DATES])
    for moments, hour in ((rise + (fall - rise) / 4, 9), (fall + (again - fall) * 0.75, 3)):
        found = Angles(moments).sun_time(*MADRID[:2], anchor="equinoctial")
        np.testing.assert_allclose(found.values, hour, atol=MINUTE)
        assert (found.units, found.sunrise, found.sunset) == ("hours", 6, 18)
    given = Angles(rise + (fall - rise) / 4).sun_time(*MADRID, anchor=(4, 20))
    np.testing.assert_allclose(given.values, 8, atol=MINUTE)


def test_the_average_anchor_is_the_mean_sunrise_by_weight():
    rise, counts = events(sun.sunrise, *MADRID), np.arange(1, len(DATES) + 1)
    found = Angles(rise, counts=counts).sun_time(*MADRID)
    assert found.sunrise == pytest.approx(np.average(Angles(rise).values, weights=counts), abs=0.01)
    np.testing.assert_allclose(found.values, found.sunrise, atol=MINUTE)


def test_every_way_of_giving_the_moments_agrees():
    aware = stamps(days=150)
    naive, hours = aware.tz_localize(None), Angles(aware).values
    expected = Angles(aware).sun_time(*MADRID[:2], anchor="equinoctial").values
    for angles, zone in [
        (Angles(naive), "Europe/Madrid"),
        (Angles(naive), 2),
        (Angles(naive.astype(str)), "UTC+2"),
        (Angles(aware.tz_convert("UTC")), None),
        (Angles(aware.tz_convert("UTC")), "Europe/Madrid"),
        (Angles(hours / 24, "days", time=naive.normalize()), "Europe/Madrid"),
        (Angles(hours * np.pi / 12, time=aware), None),
    ]:
        found = angles.sun_time(*MADRID[:2], zone, "equinoctial").values
        np.testing.assert_allclose(found, expected, atol=1e-6)


def test_a_date_alone_takes_the_offset_of_the_hour_that_is_given():
    changed = pd.DatetimeIndex(["2024-03-31 09:00"], tz="Europe/Madrid")
    expected = Angles(changed).sun_time(*MADRID).values
    for date, zone in ((["2024-03-31"], "Europe/Madrid"), (changed.normalize(), None)):
        found = Angles([9], "hours", time=date).sun_time(*MADRID[:2], zone)
        assert found.values == pytest.approx(expected)


def test_places_come_by_record_or_by_cluster():
    when, camera = stamps(6), ["north", "south"] * 3
    latitude = {"north": 60.0, "south": 30.0}
    each = [
        Angles(when[[row]]).sun_time(latitude[camera[row]], 5, anchor="equinoctial").values[0]
        for row in range(6)
    ]
    for given in (latitude, pd.Series(latitude), [60, 30] * 3, pd.Series([60, 30] * 3)):
        found = Angles(when, cluster=camera).sun_time(given, 5, anchor="equinoctial")
        np.testing.assert_allclose(found.values, each)


def test_polar_days_and_unknown_places_are_dropped_and_counted():
    when = ["2024-06-21 12:00", "2024-12-21 12:00", "2024-03-21 12:00", None, "2024-03-22 12:00"]
    with pytest.warns(MissingValuesWarning):
        clock = Angles(when, counts=[2, 3, 4, 1, 1])
    with pytest.warns(MissingValuesWarning, match="5 in polar day or night and 1 with no date or"):
        found = clock.sun_time([78, 78, 78, 78, np.nan], 15, "Europe/Oslo")
    assert (found.n, found.sunless, found.dropped) == (4, 5, 7)
    later = pickle.loads(pickle.dumps(found.thin("1h")))
    assert (later.sunless, later.sunrise) == (5, found.sunrise)
    with pytest.raises(ValueError, match="neither rose nor set"):
        Angles(when[:2]).sun_time(78, 15, "Europe/Oslo")


def test_species_of_different_seasons_are_compared_on_common_anchors():
    def after_sunrise(month):
        rise = events(sun.sunrise, *MADRID, dates=pd.date_range(f"2024-{month}", periods=25).date)
        fall = events(sun.sunset, *MADRID, dates=rise.date)
        return Angles(rise + (fall - rise) * np.linspace(0, 0.1, 25)).sun_time(*MADRID)

    summer, winter = after_sunrise(6), after_sunrise(12)
    assert winter.sunrise - summer.sunrise > 1.5
    assert pycirc.overlap(summer, winter, bw=50, resamples=20).estimate > 0.99


@pytest.mark.parametrize(
    ("angles", "arguments", "message"),
    [
        (Angles(["2024-05-01 06:00"]), (40, -4), "pass timezone="),
        (Angles(["2024-05-01 06:00"]), (40, -4, "Mars/Olympus"), "no time zone"),
        (Angles([6], "hours"), MADRID, "each record's date"),
        (Angles([6], "hours", time=[1.0]), MADRID, "no dates"),
        (Angles(np.arange(200), "degrees", time=stamps()), MADRID, "not the times of day"),
        (Angles(stamps(), axial=True), MADRID, "for times of day"),
        (Angles(stamps()), (-112, 56), "latitude first"),
        (Angles(stamps()), ([40, 41], -4), "one for each record"),
        (Angles(stamps()), ("Madrid", -4), "decimal degrees"),
        (Angles(stamps()), (np.nan, -4), "no record has"),
        (Angles(stamps()), ({"a": 40}, -4), "pass cluster="),
        (Angles(stamps(2), cluster=["a", "b"]), ({"a": 40}, -4), "lacks the cluster 'b'"),
        (Angles(stamps()), (*MADRID, "mean"), "anchor must be"),
        (Angles(stamps()).sun_time(*MADRID), MADRID, "already"),
    ],
)
def test_what_cannot_be_placed_is_refused(angles, arguments, message):
    with pytest.raises(ValueError, match=message):
        angles.sun_time(*arguments)


def test_a_longitude_without_its_sign_is_warned_of():
    with pytest.warns(PycircWarning, match="negative in the west"):
        Angles(["2024-05-01 06:00"]).sun_time(56, 112, "America/Edmonton")


@pytest.mark.parametrize(("latitude", "twilight"), [(40, 6), (40, 18), (78, 6)])
def test_daylight_shares_follow_astrals_elevation(latitude, twilight):
    when, weights = stamps(300), np.arange(300.0)
    height = np.array([sun.elevation(Observer(latitude, 5), each, False) for each in when])
    day, night = (
        np.average(part, weights=weights) for part in (height > -0.833, height < -twilight)
    )
    found = pycirc.daylight_shares(when, latitude, 5, twilight=twilight, weights=weights)
    assert found == pytest.approx({"day": day, "twilight": 1 - day - night, "night": night})

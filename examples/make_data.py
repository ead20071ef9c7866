"""Write the simulated files in examples/data. None of them is a real record."""

import json
import sys
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from pycirc import Mixture


def camera_trap(rng: np.random.Generator) -> pd.DataFrame:
    """Bursts of photographs of a night hunter, a prey active at twilight, and a day feeder.

    The clocks show the time in Madrid.
    """
    species = {
        "fox": (220, Mixture([5, 3, 2], [21.5, 1.5, 5], [7, 3, 12], units="hours")),
        "hare": (300, Mixture([9, 8, 3], [5.5, 19.5, 0], [12, 10, 1], units="hours")),
        "squirrel": (160, Mixture([3, 2], [10, 16], [9, 6], units="hours")),
    }
    names = ["Ridge", "Rivière", "Wood", "Ford", "Meadow", "Quarry", "Spring", "Gate"]
    latitude, longitude = rng.normal([40.85, -3.95], 0.03, (len(names), 2)).round(4).T
    tables = []
    for name, (visits, activity) in species.items():
        camera = rng.choice(len(names), visits, p=rng.dirichlet(np.full(len(names), 6)))
        arrival = 3600 * (24 * rng.integers(120, size=visits) + activity.sample(visits, rng))
        visit = np.repeat(np.arange(visits), np.ceil(rng.lognormal(1, 0.7, visits)).astype(int))
        waits = pd.Series(np.ceil(rng.lognormal(0.4, 1, visit.size))).groupby(visit).cumsum()
        seconds = pd.to_timedelta(np.floor(arrival[visit]) + waits, unit="s")
        table = pd.DataFrame({"station": np.take(names, camera[visit]), "species": name})
        table["timestamp"] = pd.Timestamp("2024-04-01") + seconds
        tables.append(
            table.assign(latitude=latitude[camera[visit]], longitude=longitude[camera[visit]])
        )
    return pd.concat(tables).sort_values("timestamp", kind="stable")


def survey(photos: pd.DataFrame, folder: Path) -> None:
    """The same photographs as a Camtrap DP package, with a blank now and then."""
    sites = photos.drop_duplicates("station").sort_values("station")
    deployments = {
        "deploymentID": sites["station"] + "-2024",
        "locationName": sites["station"],
        "latitude": sites["latitude"],
        "longitude": sites["longitude"],
        "deploymentStart": "2024-03-31T12:00:00+02:00",
        "deploymentEnd": "2024-07-30T12:00:00+02:00",
        "habitat": ["open", "forest"] * 4,
    }
    # An observation is an event, which takes in the photographs of the same ten minutes.
    slot = photos["timestamp"].dt.floor("10min").rename("slot")
    events = photos.groupby(["station", "species", slot])["timestamp"].agg(["min", "max"])
    events = events.sort_values("min").reset_index()
    names = {"fox": "Vulpes vulpes", "hare": "Lepus granatensis", "squirrel": "Sciurus vulgaris"}
    is_blank = events.index % 25 == 24
    observations = {
        "observationID": events.index + 1,
        "deploymentID": events["station"] + "-2024",
        "eventStart": events["min"].dt.strftime("%Y-%m-%dT%H:%M:%S+02:00"),
        "eventEnd": events["max"].dt.strftime("%Y-%m-%dT%H:%M:%S+02:00"),
        "observationLevel": "event",
        "observationType": np.where(is_blank, "blank", "animal"),
        "scientificName": events["species"].map(names).mask(is_blank),
    }
    tables = {"deployments": deployments, "observations": observations}
    folder.mkdir(exist_ok=True)
    for name, table in tables.items():
        pd.DataFrame(table).to_csv(folder / f"{name}.csv", index=False, lineterminator="\n")
    package = {
        "name": "pycirc-example",
        "description": "Simulated records in Camtrap DP's tables, with no media.",
        "resources": [{"name": name, "path": f"{name}.csv"} for name in tables],
    }
    (folder / "datapackage.json").write_text(json.dumps(package, indent=2) + "\n")


def wind(rng: np.random.Generator) -> pd.DataFrame:
    """Half a year of hourly readings in steps of 10°, with north as 360 and calms as 0."""
    hours = pd.date_range("2023-07-01", "2023-12-31 23:00", freq="h")
    summer = hours.month <= 9
    # The weather drifts over a day or so. Its own direction is uniform, and picks a quantile.
    pushes = rng.normal(size=(hours.size, 2)) @ [1, 1j]
    weather = lfilter([np.sqrt(1 - 0.92**2)], [1, -0.92], pushes)
    breezes, gales = (
        np.quantile(
            Mixture(weights, means, concentrations, units="degrees").sample(100_000, rng),
            np.angle(weather) / (2 * np.pi) % 1,
        )
        for weights, means, concentrations in (
            ([5, 4, 1], [245, 130, 0], [5, 9, 0]),
            ([6, 3, 1], [230, 20, 0], [7, 5, 0]),
        )
    )
    direction = (np.rint(np.where(summer, breezes, gales) / 10).astype(int) - 1) % 36 * 10 + 10
    # Winds from the southwest blow hardest.
    speed = np.round((3.5 + 1.4 * np.cos(np.radians(direction - 230))) * abs(weather), 1)
    calm = speed < 0.8
    return pd.DataFrame(
        {
            "timestamp": hours,
            "season": np.where(summer, "summer", "winter"),
            "direction": np.where(calm, 0, direction),
            "speed": np.where(calm, 0.0, speed),
        }
    )


def strikes(rng: np.random.Generator) -> pd.DataFrame:
    """Two sets of joints, as quadrant bearings to the degree."""
    sets = Mixture([3, 2], [35, 120], [7, 11], units="degrees", axial=True)
    strike = np.rint(sets.sample(180, rng)).astype(int) % 180
    bearings = [f"N{s}E" if s <= 90 else f"N{180 - s}W" for s in strike]
    return pd.DataFrame({"outcrop": np.repeat(["A", "B", "C"], 60), "strike": bearings})


if __name__ == "__main__":
    folder = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).with_name("data")
    for make in (camera_trap, wind, strikes):
        table = make(np.random.default_rng(1))
        table.to_csv(folder / f"{make.__name__}.csv", index=False, lineterminator="\n")
    survey(camera_trap(np.random.default_rng(1)), folder / "survey")

"""Write the simulated files in examples/data. None of them is a real record."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from pycirc import Mixture


def camera_trap(rng: np.random.Generator) -> pd.DataFrame:
    """Detections of a night hunter, a prey active at twilight, and a day feeder."""
    species = {
        "fox": (220, Mixture([5, 3, 2], [21.5, 1.5, 5], [7, 3, 12], units="hours")),
        "hare": (300, Mixture([9, 8, 3], [5.5, 19.5, 0], [12, 10, 1], units="hours")),
        "squirrel": (160, Mixture([3, 2], [9, 15], [9, 6], units="hours")),
    }
    tables = []
    for name, (n, activity) in species.items():
        seconds = np.floor(3600 * (24 * rng.integers(60, size=n) + activity.sample(n, rng)))
        times = pd.Timestamp("2024-04-01") + pd.to_timedelta(seconds, unit="s")
        station = rng.choice(["Ridge", "Rivière", "Wood"], n)
        tables.append(pd.DataFrame({"station": station, "species": name, "timestamp": times}))
    return pd.concat(tables).sort_values("timestamp")


def wind(rng: np.random.Generator) -> pd.DataFrame:
    """Two years of daily readings, in steps of 10° with north as 360, and some calms."""
    days = pd.date_range("2023-01-01", periods=730)
    summer = (days.month >= 4) & (days.month <= 9)
    breezes, gales = (
        Mixture(weights, means, concentrations, units="degrees").sample(days.size, rng)
        for weights, means, concentrations in (
            ([5, 4, 1], [245, 130, 0], [5, 9, 0]),
            ([6, 3, 1], [230, 20, 0], [7, 5, 0]),
        )
    )
    direction = (np.rint(np.where(summer, breezes, gales) / 10).astype(int) - 1) % 36 * 10 + 10
    # Winds from the southwest blow hardest.
    usual = 5 + 2 * np.cos(np.radians(direction - 230))
    speed = np.round(usual * rng.weibull(2, days.size), 1)
    return pd.DataFrame(
        {
            "date": days,
            "season": np.where(summer, "summer", "winter"),
            "direction": np.where(speed < 0.8, "calm", direction.astype(str)),
            "speed": speed,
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

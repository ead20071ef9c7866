"""For an ecologist: when is each species active, and do two of them differ?"""

from pathlib import Path

import pycirc

file = Path(__file__).parent / "data" / "camera_trap.csv"
place = {"latitude": 40.85, "longitude": -3.95, "timezone": "Europe/Madrid"}

# Every photograph stays in. The timestamps show the bursts, and the estimates allow for them.
photos = pycirc.read_groups(file, by="species", cluster="station")
by_sun = {species: times.sun_time(**place) for species, times in photos.items()}

for species, times in by_sun.items():
    peaks = pycirc.kde(times).modes(level=0.95).query("significant")["angle"]
    level = pycirc.activity_level(times).estimate
    night = pycirc.daylight_shares(photos[species], **place)["night"]
    print(
        f"{species}: activity level {level:.2f}, {night:.0%} of photographs at night, "
        f"significant peaks at {peaks.round(1).tolist()} h"
    )

shared = pycirc.overlap(by_sun["fox"], by_sun["hare"])
lower, upper = shared.interval
test = pycirc.two_sample_test(by_sun["fox"], by_sun["hare"])
print(f"fox and hare overlap by {shared.estimate:.2f} ({lower:.2f} to {upper:.2f})")
print(f"the test that they keep the same hours gives p = {test.pvalue:.3f}")

# Starting at noon keeps the night in one piece.
ax = shared.plot(label=("fox", "hare"), polar=False, start=12)
ax.figure.savefig("activity.png")

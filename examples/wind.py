"""For a wind analyst: where does the wind come from, and where does its energy?"""

from pathlib import Path

import pandas as pd

import pycirc

readings = pd.read_csv(Path(__file__).parent / "data" / "wind.csv")

# A calm has no direction. It is dropped, with a warning that counts the calms.
directions = pycirc.Angles(readings["direction"], units="degrees")
time = pycirc.kde(directions)
# The power in the wind grows as the cube of its speed.
energy = pycirc.kde(directions, weights=readings["speed"] ** 3)

print(f"{directions.dropped} calm days; the vane reads in steps of {time.resolution:g}°")
print(f"the prevailing wind is from {time.modes()['angle'][0]:.0f}°")
for name, density in (("time", time), ("energy", energy)):
    print(f"from 200° to 280°: {density.probability(200, 280):.0%} of the {name}")

ax = time.plot(label="time")
energy.plot(ax, label="energy", rose=False)
ax.figure.savefig("wind.png")

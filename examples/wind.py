"""For a wind analyst: where does the wind come from, how hard, and where does its energy?"""

from pathlib import Path

import pycirc

# This station writes a calm as 0°. The speed tells calms from northerlies.
file = Path(__file__).parent / "data" / "wind.csv"
wind = pycirc.read_angles(file, speed="speed")

rose = pycirc.wind_rose(wind, sectors=16, speeds=[2, 4, 6])
print(f"{rose.calm:.1%} of the hours are calm; the vane reads in steps of {rose.resolution:g}°")
print(f"{wind.n} readings are worth {rose.density.effective_n:.0f} independent ones")
print(f"the prevailing wind is from {rose.density.modes()['angle'][0]:.0f}°")

# The power in the wind grows as the cube of its speed.
energy = pycirc.kde(wind, weights=wind.speed**3)
for name, density in (("wind", rose.density), ("energy", energy)):
    print(f"from 200° to 280°: {density.probability(200, 280):.0%} of the {name}")

ax = rose.plot(label="Speed (m/s)")
ax.figure.savefig("wind.png")

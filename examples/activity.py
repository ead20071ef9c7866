"""For an ecologist: when is each species active, and how much do two of them overlap?"""

from pathlib import Path

import pycirc

file = Path(__file__).parent / "data" / "camera_trap.csv"
detections = pycirc.read_groups(file, by="species")

for species, times in detections.items():
    activity = pycirc.kde(times)
    peak = activity.modes()["angle"][0]
    night = activity.probability("20:00", "05:00")
    print(f"{species}: most active at {peak:.1f} h, {night:.0%} of its activity at night")

shared = pycirc.overlap(detections["fox"], detections["hare"])
lower, upper = shared.interval
print(f"fox and hare overlap by {shared.estimate:.2f} (95% interval {lower:.2f} to {upper:.2f})")

# Starting at noon keeps the night in one piece.
ax = shared.plot(label=("fox", "hare"), polar=False, start=12)
ax.figure.savefig("activity.png")

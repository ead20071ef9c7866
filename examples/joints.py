"""For a geologist: how many sets of joints are there, and which set does each joint belong to?"""

from pathlib import Path

import numpy as np

import pycirc

# A strike is an axis: N30E is also S30W.
file = Path(__file__).parent / "data" / "strikes.csv"
strikes = pycirc.read_angles(file, axial=True, ignore="outcrop")

sets = pycirc.fit_mixture(strikes, criterion="bic")
members = np.bincount(sets.predict(strikes), minlength=sets.components)
print(f"{sets.components} sets among {strikes.n} joints")
for mean, count in zip(sets.means, members, strict=True):
    print(f"strike {mean:03.0f}°: {count} joints")

ax = sets.plot(band=True)
ax.figure.savefig("joints.png")

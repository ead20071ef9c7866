"""For an ecologist: when is each species active, and do two of them differ?"""

from pathlib import Path

import pycirc

survey = pycirc.read_survey(Path(__file__).parent / "data" / "survey")
fits = survey.activity()

for species, fit in fits.items():
    peaks = fit.modes(level=0.95).query("significant")["angle"]
    print(
        f"{species}: {fit.visits} visits, activity level {fit.level.estimate:.2f}, "
        f"significant peaks at {peaks.round(1).tolist()} h"
    )

fox, hare = fits["Vulpes vulpes"], fits["Lepus granatensis"]
shared = pycirc.overlap(fox, hare)
lower, upper = shared.interval
test = pycirc.two_sample_test(fox, hare)
print(f"fox and hare overlap by {shared.estimate:.2f} ({lower:.2f} to {upper:.2f})")
print(f"the test that they keep the same hours gives p = {test.pvalue:.3f}")

# Starting at noon keeps the night in one piece.
shared.plot(label=("fox", "hare"), start=12).figure.savefig("activity.png")

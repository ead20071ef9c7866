"""The analyses beside R's, on the same samples of 300 from M13, with one thread."""

import numpy as np
import pandas as pd
from threadpoolctl import threadpool_limits

import pycirc

from .scores import parser, show
from .timing import MissingPeerError, r_seconds, seconds

BOTH = pycirc.models.paper(13).sample(600, rng=0)
A, B = np.split(BOTH, 2)
SPLIT = "a <- x[1:300]; b <- x[301:600]"
# Our call; R's package, what it prepares untimed, and its call; the least speed-up aimed for.
ROWS = {
    "activity_level": (
        lambda: pycirc.activity_level(A, resamples=999, units="radians"),
        ("activity", SPLIT, 'fitact(a, sample = "data", reps = 999, show = FALSE)'),
        200,
    ),
    "two_sample_test": (
        lambda: pycirc.two_sample_test(A, B, resamples=999, units="radians"),
        ("activity", f"{SPLIT}; f <- fitact(a); g <- fitact(b)", "compareCkern(f, g, reps = 999)"),
        500,
    ),
    "sizer": (
        lambda: pycirc.sizer(A, range(5, 55, 5), points=250, units="radians"),
        ("NPCirc", SPLIT, "circsizer.density(circular(a), bws = 1:10 * 5, display = FALSE)"),
        50,
    ),
}


def compared(name: str) -> dict[str, float]:
    work, (package, setup, call), aim = ROWS[name]
    # Ours is timed on both sides of R's long run, so that they meet the same machine.
    before, theirs = seconds(work), r_seconds(package, call, [BOTH], 1, setup)
    ours = (before + seconds(work)) / 2
    return {"ours, ms": 1e3 * ours, "R, s": theirs, "speed-up": theirs / ours, "aim": aim}


if __name__ == "__main__":
    names = parser(__doc__, list(ROWS)).parse_args().only
    try:
        with threadpool_limits(1):
            show("Speed", pd.DataFrame({name: compared(name) for name in names}).T, 1)
    except MissingPeerError as error:
        raise SystemExit(f"This comparison needs {error}; install it and run again") from None

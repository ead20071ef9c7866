"""The time of `conditional` and `regress` beside R's tools, and how it grows with the rows."""

import numpy as np

import pycirc

from . import records
from .timing import r_seconds, seconds

# Counts by site and hour, with random slopes for the day's two waves.
_TABLE = """site <- x %/% 100; n <- as.data.frame(table(site, hour = factor(floor(x %% 100), 0:23)))
    t <- (as.numeric(n$hour) - 0.5) * pi / 12; n$habitat <- as.numeric(n$site) %% 2
    n$a <- cos(t); n$b <- sin(t); n$c <- cos(2 * t); n$d <- sin(2 * t)"""
_MIXED = "glmmTMB(Freq ~ habitat * (a + b + c + d) + (a + b + c + d || site), n, family = poisson)"


def main() -> None:
    rng = np.random.default_rng(1)
    drawn = records.sites(pycirc.models.paper(8), 2000, rng, 100)
    visits = pycirc.Angles(drawn.time, cluster=drawn.cluster).thin("30min")
    ours = seconds(lambda: pycirc.conditional(visits, visits.cluster % 2 == 0))
    theirs = r_seconds("glmmTMB", _MIXED, [100 * visits.cluster + visits.values], 1, _TABLE)
    print(f"conditional, 100 sites: {ours:.3f} s, {theirs / ours:.0f} times as fast as glmmTMB")

    x = rng.uniform(0, records.TAU, 2000)
    y = np.cos(x) + rng.normal(size=x.size)
    ours, halves = seconds(lambda: pycirc.regress(x, y)), "circ <- circular(x[1:2000])"
    theirs = r_seconds("NPCirc", "bw.reg.circ.lin(circ, x[-(1:2000)])", [np.r_[x, y]], 1, halves)
    print(f"regress, n = 2,000: {ours:.3f} s, {theirs / ours:.0f} times as fast as bw.reg.circ.lin")
    tested = seconds(lambda: pycirc.regress(x, y).pvalue)
    print(f"  with its test: {tested:.3f} s, {theirs / tested:.0f} times")

    times: dict[str, list[float]] = {"conditional": [], "regress": []}
    for size in (100_000, 1_000_000):
        wind = records.wind(pycirc.models.paper(8), size, rng).angles()
        columns = rng.choice(["a", "b", "c"], size), np.cos(wind.values) + rng.normal(size=size)
        for (name, own), column in zip(times.items(), columns, strict=True):
            own.append(seconds(lambda f=name, x=wind, y=column: getattr(pycirc, f)(x, y).pvalue, 2))
    for name, (small, large) in times.items():
        print(f"{name}, a million rows: {large:.2f} s, {large / small:.1f} times that of 100,000")


if __name__ == "__main__":
    main()

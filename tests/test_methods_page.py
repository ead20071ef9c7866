"""The package against plain implementations of docs/methods.md."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import special, stats

import pycirc
from benchmarks import records
from pycirc.angles import Sample
from pycirc.models import paper
from pycirc.noise import effective_sample
from tests import plain, plain_methods

ROOT = Path(__file__).parents[1]
TAU = plain.TAU


def test_the_code_cites_only_equations_that_the_page_has():
    page = (ROOT / "docs/methods.md").read_text(encoding="utf-8")
    numbers = re.findall(r"^\(([A-Z]\d+)\)", page, re.MULTILINE)
    assert len(numbers) == len(set(numbers))
    sources = [path.read_text(encoding="utf-8") for path in (ROOT / "pycirc").rglob("*.py")]
    texts = "\n".join([page, *(each for each in sources if "docs/methods.md" in each)])
    cited = re.findall(r"(?<= )\(([ABCGIKMNRT]\d+(?:, [A-Z]\d+)*)\)", texts)
    assert {number for each in cited for number in each.split(", ")} <= set(numbers)


@pytest.mark.parametrize(("model", "n"), [(2, 40), (6, 100), (11, 150), (15, 200)])
def test_the_default_bandwidth_and_the_ensemble(model, n):
    theta = paper(model).sample(n, rng=1) % TAU
    nu, moments = plain_methods.default_fits(theta)
    assert pycirc.kde(theta).concentration == pytest.approx(nu, rel=0.02)
    assert pycirc.ensemble(theta).moments(60) == pytest.approx(moments, abs=0.002)


@pytest.mark.parametrize("shift", [0.1, 0.5])
def test_what_clusters_are_worth_and_the_interval_of_their_mean(shift):
    rng = np.random.default_rng(2)
    cluster = rng.choice(15, 400, p=rng.dirichlet(np.full(15, 4)))
    theta = rng.vonmises(rng.normal(2, shift, 15)[cluster], 2) % TAU
    found, groups = pycirc.describe(theta, cluster=cluster), plain_methods.Groups(theta, cluster)
    assert found.effective_n == pytest.approx(groups.effective_n(), rel=0.02)
    # (B6)
    error = np.sqrt(groups.variance(np.sin(theta - found.mean)))
    reach = np.arcsin(stats.t.ppf(0.975, groups.d / groups.share**2) * error / found.resultant)
    assert np.ptp(found.interval) / 2 == pytest.approx(reach, rel=0.02)


@pytest.mark.parametrize(("hours", "every"), [(1000, 1), (6000, 1), (30_000, 24)])
def test_what_a_series_is_worth(hours, every):
    theta = records.wind(paper(7), hours, np.random.default_rng(3)).theta[::every]
    found = pycirc.describe(theta, time=np.arange(theta.size))
    assert found.effective_n == pytest.approx(plain_methods.Groups(theta).effective_n(), rel=0.05)


def test_the_band_of_a_kernel_estimate():
    theta = paper(7).sample(300, rng=4)
    band = pycirc.kde(theta, 15).band(points=24, resamples=4000)
    # So many independent records have about the normal critical value.
    lower, upper = plain_methods.kernel_band(theta, 15, plain.grid(24), 1.96)
    assert band["lower"].to_numpy() == pytest.approx(np.minimum(lower, band["density"]), abs=0.004)
    assert band["upper"].to_numpy() == pytest.approx(np.maximum(upper, band["density"]), abs=0.004)


def test_the_band_of_one_part_is_that_of_the_delta_method():
    theta = np.random.default_rng(5).vonmises(0, 3, 2000)
    fit, at = pycirc.fit_mixture(theta, 1), plain.grid(16)[:3]
    (mu,), (kappa,) = fit.means, fit.concentrations
    a = special.i1e(kappa) / special.i0e(kappa)
    variance = kappa * np.sin(at - mu) ** 2 / a + (np.cos(at - mu) - a) ** 2 / (
        1 - a**2 - a / kappa
    )
    # (M7), on the scale of the root.
    errors = np.sqrt((fit.pdf(at) * variance / 4 + 0.02) / 2000)
    band = np.sqrt(fit.band(points=16, resamples=20_000)[:3])
    assert (band["upper"] - band["lower"]).to_numpy() == pytest.approx(2 * 1.96 * errors, rel=0.06)


@pytest.mark.parametrize("simultaneous", [False, True])
def test_the_limits_of_a_slope(simultaneous):
    theta, at, nu = paper(7).sample(200, rng=6), plain.grid(8), 5
    apart = at[:, None] - theta
    slopes = -nu * np.sin(apart) * stats.vonmises.pdf(apart, nu)
    p, a = np.arange(1, 41), plain_methods.kernel(nu, 40)
    rice = np.sqrt(2 * np.log(2 * np.sqrt(p**4 @ a**2 / (p**2 @ a**2)) / 0.05))  # (B7)
    reach = (rice if simultaneous else stats.norm.ppf(0.975)) * stats.sem(slopes, axis=1)
    found = pycirc.sizer(theta, [nu], points=8, simultaneous=simultaneous)
    assert found.upper[0] == pytest.approx(slopes.mean(axis=1) + reach)


@pytest.mark.parametrize("shift", [0.0, 0.35])
def test_the_tests_of_two_samples_and_of_no_effect(shift):
    rng, label = np.random.default_rng(7), np.repeat([-1.0, 1.0], 80)
    theta = (paper(8).sample(160, rng) + shift * (label > 0)) % TAU
    statistic, pvalue = plain_methods.permuted_pvalue(theta, label, rng)
    found = pycirc.two_sample_test(theta[:80], theta[80:], resamples=4000)
    assert found.statistic == pytest.approx(statistic, abs=0.05, rel=0.06)
    assert found.pvalue == pytest.approx(pvalue, abs=0.005, rel=0.15)
    near = pytest.approx(pvalue, abs=0.01, rel=0.25)
    assert pycirc.conditional(theta, np.where(label > 0, "a", "b")).pvalue == near
    assert pycirc.regress(theta, label > 0, time=False).pvalue == near


def test_the_level_is_that_of_the_curve_by_either_call():
    hours = np.random.default_rng(8).uniform(6, 18, 1000)
    times = pd.Timestamp("2024") + pd.to_timedelta(hours + 24 * (np.arange(1000) % 365), "h")
    fit = pycirc.activity(times, visit=None)
    level = pycirc.activity_level(times, resamples=1000)
    assert (level.estimate, level.interval) == (fit.level.estimate, fit.level.interval)
    assert level.estimate == pytest.approx(1 / (24 * fit.modes()["height"][0]), rel=0.02)  # (A20)
    assert level.estimate == pytest.approx(0.5, abs=0.03)


@pytest.mark.parametrize("usual_gap", [3, 200])
def test_what_visits_are_worth(usual_gap):
    rng = np.random.default_rng(9)
    arrivals = np.repeat(rng.uniform(0, 60 * 86_400, 70), rng.geometric(0.4, 70))
    seconds = np.unique((arrivals + rng.lognormal(np.log(usual_gap), 1, arrivals.size)).round())
    found = pycirc.describe(pd.Timestamp("2024") + pd.to_timedelta(seconds, "s"))
    assert found.effective_n == pytest.approx(plain_methods.worth_of_visits(seconds), rel=0.04)


def test_what_clumps_are_worth():
    theta = records.bursts(paper(7), 150, np.random.default_rng(10)).theta
    theta += np.random.default_rng(10).uniform(0, 1e-4, theta.size)
    with pytest.warns(pycirc.DependenceWarning):
        found = pycirc.kde(theta)
    assert found.effective_n == pytest.approx(plain_methods.worth_of_clumps(theta), rel=0.02)


@pytest.mark.parametrize("height", [0.0, 0.5, 2.0])
def test_the_mean_of_a_measurement_and_its_band(height):
    rng = np.random.default_rng(11)
    theta, noise = rng.uniform(0, TAU, 300), rng.choice([-1.0, 1.0], 300)
    y = 5 + height * np.exp(3 * (np.cos(theta - 2) - 1)) + noise
    mean, error = plain_methods.regression(theta, y, 1.0)
    band = pycirc.regress(theta, y).band(points=128)
    assert band["mean"].to_numpy() == pytest.approx(mean, abs=0.02)
    assert (band["upper"] - band["mean"]).to_numpy() == pytest.approx(1.97 * error, rel=0.08)


@pytest.mark.parametrize("level", [0.0, 1.5])
def test_the_chance_of_a_yes_has_the_error_of_a_logistic_regression(level):
    rng = np.random.default_rng(12)
    theta, design = (
        rng.uniform(0, TAU, 3000),
        lambda x: np.c_[np.ones(x.size), np.cos(x), np.sin(x)],
    )
    chance = special.expit(level + 0.8 * np.cos(theta))
    band = special.logit(
        pycirc.regress(theta, rng.random(3000) < chance).band(points=8).iloc[:, 1:]
    )
    information = design(theta).T * (chance * (1 - chance)) @ design(theta)
    at = design(plain.grid(8))
    least = 1.96 * np.sqrt(np.diag(at @ np.linalg.inv(information) @ at.T))
    # The curve is not told that it has only one wave, and so has over three degrees of freedom.
    assert ((band["upper"] - band["mean"]) / least).between(1, 2).all()
    assert (abs(band["mean"] - at @ [level, 0.8, 0]) < 1.5 * least).all()


@pytest.mark.parametrize(("share", "step"), [(0.3, None), (0.65, 10)])
def test_a_grid_must_hold_most_of_the_rows(share, step):
    degrees = np.degrees(paper(7).sample(300, rng=13))
    degrees = np.where(np.arange(300) < 300 * share, plain.rounded(degrees, 10) % 360, degrees)
    assert pycirc.wind_rose(degrees, units="degrees").resolution == step  # (I1)


@pytest.mark.parametrize(("model", "classes"), [(2, 8), (7, 16), (13, 36), (4, 72)])
def test_what_a_grid_allows_and_how_it_is_spread(model, classes):
    theta = paper(model).sample(20_000, rng=model)
    counts = np.bincount(np.rint(theta * classes / TAU).astype(int) % classes, None, classes) + 1
    angles = pycirc.Angles(plain.grid(classes), "radians", counts=counts)
    sharpest = effective_sample(Sample(angles), None).sharpest
    assert sharpest == pytest.approx(plain_methods.sharpest_for_grid(counts))
    shares, found = plain_methods.spread_over(counts, 11), pycirc.wind_rose(angles, 11).to_frame()
    assert found["all"].to_numpy() == pytest.approx(shares / shares.sum(), abs=1e-4)


@pytest.mark.parametrize(("n", "shift"), [(80, 0.8), (400, 0.5)])
def test_the_interval_of_an_overlap(n, shift):
    rng = np.random.default_rng(15)
    x, y = rng.vonmises(2, 3, n) % TAU, rng.vonmises(2 + shift, 3, 2 * n) % TAU
    expected = plain_methods.overlap_interval(x, y, 20, rng)
    assert pycirc.overlap(x, y, bw=20, resamples=4000).interval == pytest.approx(expected, abs=0.01)

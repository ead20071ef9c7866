"""Single steps of docs/methods.md, each against its definition or a case with a known answer."""

import numpy as np
import pandas as pd
import pytest

import pycirc
from pycirc import Angles
from pycirc.angles import Sample, Streams
from pycirc.mixture._flaws import unreplicated
from pycirc.mixture._run import Fit
from pycirc.mixture._search import _distinct
from pycirc.models import paper
from pycirc.noise import Pair, Scores, effective_sample, instrument_of, noise_of
from pycirc.noise._soft_visits import whole_visits
from pycirc.process._mean import Measurements
from pycirc.selectors._auto import corrected
from tests import plain, plain_methods

TAU = plain.TAU


def in_radians(theta, **options):
    return Sample(Angles(theta % TAU, "radians", **options))


def test_rounding_is_not_taken_for_a_feature_that_the_models_missed():
    """(K4). Given the true moments, the damped ones of 16 classes leave nothing to correct."""
    truth = paper(7)
    degrees = plain.rounded(np.degrees(truth.sample(200_000, rng=1)), 22.5) % 360
    effective = effective_sample(Sample(Angles(degrees, "degrees")), None)
    moments = truth.moments(20)
    assert corrected(moments, effective)[:20] == pytest.approx(moments, abs=1e-12)


def test_a_bandwidth_counts_the_records_by_the_waves_that_it_half_removes():
    """(N11). Sites add their noise to long waves, which matter little to a bandwidth."""
    rng, sites = np.random.default_rng(2), np.arange(1500) % 15
    theta = rng.vonmises(rng.normal(2, 0.6, 15)[sites], 2) % TAU
    groups, sample = plain_methods.Groups(theta, sites), in_radians(theta, cluster=sites)
    kernel = plain_methods.rule_of_thumb(theta, groups.effective_n())
    expected = groups.worth((np.arange(1, kernel.size + 1) * kernel) ** 2)
    assert noise_of(sample).source == "cluster"
    assert effective_sample(sample, None).sample.size == pytest.approx(expected, rel=0.03)


def test_times_of_day_that_wander_from_month_to_month_are_worth_what_their_months_show():
    """(N6) with whole days. The mean of repeated records scatters as its interval says."""

    def record(seed):
        rng, days = np.random.default_rng(seed), np.arange(720)
        hours = 12 + rng.normal(0, 1.5, 24)[days // 30] + rng.normal(0, 1, days.size)
        return pd.Timestamp("2024") + pd.to_timedelta(24 * days + hours, "h")

    reaches = [np.ptp(pycirc.describe(record(seed)).interval) / 2 for seed in range(10)]
    assert np.mean(reaches) == pytest.approx(2.07 * np.sqrt(1.5**2 / 24 + 1 / 720), rel=0.3)


def test_the_time_layer_of_a_covariates_test_is_widened():
    """By 1 + 3/d, beside the variance m/(m − 2) of the last factor of (N12)."""
    rng, time = np.random.default_rng(3), np.arange(2000)
    classes = (rng.random(2000) < np.repeat(rng.beta(1, 1, 10), 200)).astype(np.intp)
    sample, features = in_radians(rng.uniform(0, TAU, 2000), time=time), np.array([[-1.0], [1.0]])
    scores = Scores(sample, classes, None, features, np.full(2, 1000.0))
    ((source, groups, share),) = scores.layers
    d, errors = groups.degrees, scores.with_layers(np.zeros((40_000, 1)), rng)
    m = d * (1 + d / 8)
    expected = share * scores.powers(groups).sum() * (1 + 3 / d) * m / (m - 2)
    assert (source, errors.var()) == ("time", pytest.approx(expected, rel=0.05))


def test_a_visit_is_cut_into_as_many_pieces_as_its_weights_add_up_to():
    shares = np.repeat([1 / 2, 1 / 3, 1 / 10, 2 / 5], [6, 6, 4, 6])
    opens = np.isin(np.arange(22), [0, 6, 12, 16])
    streams = Streams(np.arange(22), np.arange(22.0), 1.0, np.zeros(22, dtype=np.intp), opens)
    assert whole_visits(streams, shares).tolist() == [0, 2, 4, 6, 9, 12, 16, 19]


@pytest.mark.parametrize(("step", "piles"), [(0, [90]), (1, [90]), (10, [])])
def test_a_pile_is_found_among_exact_values_and_on_a_fine_grid(step, piles):
    degrees = np.r_[np.degrees(paper(2).sample(600, rng=4)), np.full(300, 90.0)]
    degrees = plain.rounded(degrees, step) % 360 if step else degrees
    found = instrument_of(Sample(Angles(degrees, "degrees"))).piles
    assert np.degrees(found.theta).tolist() == pytest.approx(piles)
    assert found.weights.tolist() == pytest.approx([1 / 3] * len(piles), abs=0.02)


def test_common_classes_reach_one_step_beyond_the_values_on_each_side():
    coarse = Sample(Angles(np.repeat([100, 110, 120], 20), "degrees"), resolution=10)
    fine = Sample(Angles(np.linspace(96, 124, 50), "degrees"), resolution=0)
    assert np.degrees(Pair(coarse, fine).edges) == pytest.approx([85, 95, 105, 115, 125])


def test_a_variance_curve_has_the_units_of_the_squared_residuals():
    rng = np.random.default_rng(5)
    theta = rng.uniform(0, TAU, 2000)
    residuals = rng.normal(0, np.exp(np.cos(theta) / 2))
    rows = Measurements(in_radians(theta), residuals, False)
    variance = rows.variance(residuals)
    assert variance == pytest.approx(np.exp(np.cos(plain.grid(variance.size))), rel=0.25)
    assert rows.variance(residuals / 10) == pytest.approx(variance / 100, rel=1e-3)


def test_only_a_part_that_one_small_group_makes_is_unreplicated():
    theta, groups = np.array([1.0, 4.0]), np.tile([0.048, 0.0], (20, 1))
    groups[0] = 0.0, 0.088
    fit = Fit(np.array([0.912, 0.088]), theta, np.full(2, 50.0))
    assert unreplicated(fit, theta, groups * [1, 1 / 4]).tolist() == [False, True]
    shared = np.tile([0.0456, 0.0044], (20, 1))
    assert not unreplicated(fit, theta, shared).any()


def test_finalists_climb_different_hills():
    fits = [Fit(*np.ones((3, 1)), loglik) for loglik in (-1, -1.01, -2, -2.02, -3, -4)]
    assert [fit.loglik for fit in _distinct(fits)] == [-1, -2, -3]


def test_a_strong_effect_leaves_a_band_as_narrow_as_its_noise():
    """(R1) and (R2). A curve with 3 to 12 degrees of freedom has errors of σ·√(degrees/n)."""
    rng = np.random.default_rng(6)
    theta = rng.uniform(0, TAU, 400)
    band = pycirc.regress(theta, 10 * np.cos(theta) + rng.choice([-1.0, 1.0], 400)).band()
    errors = (band["upper"] - band["mean"]) / 1.96
    assert 3 < 400 * np.mean(errors**2) < 12


def test_exact_values_on_a_comb_are_spread_over_its_classes():
    """Some rows are rounded to 30°. Uniform data must still fill narrower arcs evenly."""
    rng = np.random.default_rng(7)
    degrees = rng.uniform(0, 360, 20_000)
    degrees[:6000] = (plain.rounded(degrees[:6000], 30) + rng.choice([-1, 0, 1], 6000) / 20) % 360
    shares = noise_of(Sample(Angles(degrees, "degrees"))).spread(plain.grid(36) + 0.05)[0]
    assert shares == pytest.approx(np.full(36, 1 / 36), rel=0.15)

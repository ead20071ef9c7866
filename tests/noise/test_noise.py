"""The four answers of the noise model, against their definitions."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import pycirc
from benchmarks import records
from pycirc import Angles
from pycirc.angles import Sample
from pycirc.models import paper
from pycirc.noise import noise_of
from pycirc.noise._noise import wild
from pycirc.noise._spreading import spread
from pycirc.noise._visits import Visits
from tests import plain

TRUTH = paper(7)
TERMS = np.array([1, 0.5j, -0.3 + 0.2j])


def summed_waves(theta, at=0.0):
    return (np.exp(1j * np.outer(theta - at, [1, 2, 3])) @ TERMS).real / np.pi


def test_the_variance_of_weighted_records_is_the_sandwich():
    rng = np.random.default_rng(0)
    theta, weights = TRUTH.sample(80, rng), rng.dirichlet(np.ones(80))
    each = np.array([summed_waves(theta, at) for at in plain.grid(5)])
    expected = (each - (each @ weights)[:, None]) ** 2 @ weights**2 / (1 - weights @ weights)
    found = noise_of(Sample(Angles(theta, weights=weights))).variance(TERMS, 5)
    assert found == pytest.approx(expected)


@pytest.mark.parametrize(
    ("make", "size"),
    [(records.independent, 200), (records.bursts, 200), (records.sites, 400), (records.wind, 4000)],
)
def test_the_variance_is_that_among_repeated_surveys(make, size):
    drawn = [make(TRUTH, size, np.random.default_rng(seed)) for seed in range(400)]
    expected = np.var([summed_waves(each.theta).mean() for each in drawn])
    found = [noise_of(Sample(each.angles())).variance(TERMS)[0] for each in drawn[:30]]
    assert np.mean(found) == pytest.approx(expected, rel=0.25)


@pytest.mark.parametrize("make", [records.independent, records.bursts, records.sites])
def test_resamples_scatter_as_the_worth_says(make):
    rng = np.random.default_rng(1)
    noise = noise_of(Sample(make(TRUTH, 400, rng).angles()))
    errors = np.vstack(list(noise.resample(TRUTH.pdf(plain.grid(256)), 4000, rng)))
    assert errors.sum(axis=1) == pytest.approx(0, abs=1e-9)
    scatter = np.mean(abs(np.fft.rfft(errors)[:, 1:7]) ** 2)
    one_record = np.mean(1 - abs(TRUTH.moments(6)) ** 2)
    assert scatter == pytest.approx(one_record / noise.worth(np.ones(6)), rel=0.2)


@given(
    st.lists(st.floats(0, 6.28), min_size=1, max_size=9),
    st.sampled_from([1e-7, 0.1, np.pi / 4]),
    st.integers(1, 40),
)
def test_spreading_loses_no_weight(theta, width, arcs):
    weights, labels = np.arange(1.0, len(theta) + 1), np.arange(len(theta)) % 2
    table = spread(np.array(theta), weights, width, plain.grid(arcs) - 0.3, labels)
    assert table.min() > -1e-9
    assert table.sum(axis=1) == pytest.approx(np.bincount(labels, weights))


def test_spreading_undoes_rounding():
    def mass(edges):
        return np.diff(stats.vonmises.cdf(np.r_[edges, edges[0] + plain.TAU], 2, 1))

    centres, edges = plain.grid(24), plain.grid(31) + 0.1
    (found,) = spread(centres, mass(centres - np.pi / 24), plain.TAU / 24, edges)
    assert found == pytest.approx(mass(edges), rel=0.01)


@given(st.lists(st.sampled_from([0, 0.3, 0.9, 1]), min_size=1, max_size=20))
def test_the_totals_of_visits_equal_the_plain_sum(links):
    links, count = np.array([0, *links]), len(links) + 1
    together = [
        [links[min(i, j) + 1 : max(i, j) + 1].prod() for j in range(count)] for i in range(count)
    ]
    each = np.arange(1.0, count + 1)
    assert Visits(np.arange(count), links).totals(each) == pytest.approx(together @ each)


def worth(*args, **options):
    return noise_of(Sample(Angles(*args, **options))).effective_n


@pytest.mark.parametrize("seed", range(6))
def test_no_one_record_decides_the_worth(seed):
    rng = np.random.default_rng(seed)
    arrivals = records.independent(TRUTH, 30, rng, days=40).time
    visit = np.repeat(np.arange(30), rng.geometric(0.65, 30))
    stamps = arrivals[visit] + rng.lognormal(4, 1.5, visit.size).astype(int)
    for cameras in (0 * visit, rng.integers(4, size=30)[visit]):
        whole = worth(stamps, cluster=cameras)
        assert whole < 1.2 * 30
        for row in range(visit.size):
            rest = worth(np.delete(stamps, row), cluster=np.delete(cameras, row))
            assert rest == pytest.approx(whole, rel=0.25)


def test_a_lone_pair_is_one_visit_at_one_camera_and_two_at_two():
    stamps = records.independent(TRUTH, 12, np.random.default_rng(0)).time
    stamps = np.r_[stamps, stamps[0] + 3]
    assert worth(stamps) == pytest.approx(13**2 / (11 + 2**2), rel=0.01)
    assert worth(stamps, cluster=np.arange(13)) == pytest.approx(13, rel=0.01)


def test_bursts_of_equal_length_are_found_in_a_long_record():
    arrivals = records.independent(TRUTH, 4096, np.random.default_rng(0), days=1000).time
    assert worth((arrivals[:, None] + np.arange(3)).ravel()) == pytest.approx(4096, rel=0.1)


def test_counts_are_repeated_timestamps():
    stamps = records.independent(TRUTH, 60, np.random.default_rng(0)).time
    counts = np.arange(60) % 4
    assert worth(stamps, counts=counts) == pytest.approx(worth(stamps.repeat(counts)))


@pytest.mark.parametrize("tick", [60, 3600])
def test_a_dense_stream_on_a_coarse_clock_keeps_its_size(tick):
    stamps = records.independent(TRUTH, 20_000, np.random.default_rng(0), days=10).time
    assert worth(stamps - stamps.astype(int) % tick) > 18_000


def test_a_stream_on_one_day_a_week_keeps_its_size():
    stamps = records.independent(TRUTH, 3000, np.random.default_rng(0), days=10).time
    assert worth(stamps + 6 * 86_400 * (stamps - stamps.min()).astype("m8[D]").astype(int)) > 2700


@pytest.mark.parametrize("daily", [20, 300, 3000])
def test_a_stream_with_busy_and_quiet_days_keeps_its_size(daily):
    rng = np.random.default_rng(daily)
    stamps = records.independent(TRUTH, 20 * daily, rng, days=1).time
    days = rng.choice(20, stamps.size, p=rng.dirichlet(np.ones(20)))
    assert worth(stamps + 86_400 * days) > 0.85 * stamps.size


def test_a_cluster_is_one_however_it_is_spelled():
    rng, camera = np.random.default_rng(6), np.repeat(np.arange(16), 20)
    own = rng.normal(3, 0.6, 16)[camera]
    a, b = (rng.vonmises(own + shift, 25) for shift in (0, 0.2))
    found = [
        pycirc.two_sample_test(a, b, cluster=(camera, spelled)).pvalue
        for spelled in (camera, camera.astype(str), camera * 1.0)
    ]
    assert found == [found[0]] * 3
    assert found[0] < 0.05 < pycirc.two_sample_test(a, b, cluster=(camera, camera + 16)).pvalue


@pytest.mark.parametrize(("degrees", "of_student"), [(0.3, 1), (2, 2.5), (4, 6), (16, 48)])
def test_the_errors_of_a_layer_follow_students_law(degrees, of_student):
    errors = wild(np.full((400, 1), 1 / 20), degrees, 4000, np.random.default_rng(1))
    assert stats.kstest(errors[:, 0], stats.t(of_student).cdf).pvalue > 0.01

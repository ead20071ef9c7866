import numpy as np
import pytest

import pycirc
from benchmarks import records
from pycirc import Angles
from pycirc.angles import Sample
from pycirc.models import paper
from pycirc.noise import noise_of
from pycirc.noise._groups import by_cluster
from tests import plain

TRUTH = paper(7)


def found(*args, **options):
    return noise_of(Sample(Angles(*args, **options)))


def visits(count, each, seed=0):
    """Timestamps of visits with equally many photographs, a second apart."""
    arrivals = records.independent(TRUTH, count, np.random.default_rng(seed)).time
    return (arrivals[:, None] + np.arange(each)).ravel()


def test_the_scatter_of_group_sums_equals_its_definition():
    rng = np.random.default_rng(0)
    theta, labels, weights = TRUTH.sample(300, rng), rng.integers(12, size=300), rng.random(300)
    groups = by_cluster(Sample(Angles(theta, weights=weights)), labels, 12)
    waves, shares = np.exp(1j * np.outer(theta, np.arange(1, 5))), weights / weights.sum()
    terms = shares[:, None] * (waves - shares @ waves)
    expected = [
        terms[labels == g].sum(axis=0) / np.sqrt(1 - shares[labels == g].sum()) for g in range(12)
    ]
    # Angles are binned to 1/256 of the circle, which moves the fourth wave by up to 0.05.
    assert groups.waves(4) == pytest.approx(np.array(expected), abs=0.05 * 0.05)


@pytest.mark.parametrize("each", [3, 20])
def test_equal_visits_are_worth_their_number(each):
    sizes = [found(visits(200, each, seed)).effective_n for seed in range(5)]
    assert np.mean(sizes) == pytest.approx(200, rel=0.15)


def test_a_series_is_worth_what_its_memory_allows():
    # A value that is redrawn at one step in ten has correlations 0.9^k, in every wave.
    rng = np.random.default_rng(1)
    theta = TRUTH.sample(40_000, rng)[np.cumsum(rng.random(20_000) < 0.1)]
    worth = found(theta, time=np.arange(20_000)).effective_n
    assert worth == pytest.approx(20_000 * (1 - 0.9) / (1 + 0.9), rel=0.3)


@pytest.mark.parametrize(("n", "days"), [(50, 120), (2000, 120), (20_000, 3), (5000, 1)])
def test_a_stream_of_independent_events_keeps_its_size(n, days):
    for seed in range(4):
        stamps = records.independent(TRUTH, n, np.random.default_rng(seed), days).time
        assert found(stamps).effective_n == pytest.approx(n, rel=0.1)


def test_half_a_day_at_the_end_is_no_dependence():
    stamps = records.independent(TRUTH, 20_000, np.random.default_rng(0), days=6).time
    assert found(stamps[stamps < np.datetime64("2024-01-06T13")]).source is None


def test_one_day_of_bursts_is_told_from_one_day_of_events():
    made = records.bursts(paper(1), 60, np.random.default_rng(0), days=1)
    assert found(made.time).effective_n < 90 < made.time.size / 3


@pytest.mark.parametrize("count", [1, 2, 3, 5])
@pytest.mark.parametrize("each", [3, 10])
def test_a_handful_of_visits_make_no_spikes(count, each):
    for seed in range(5):
        fit = pycirc.kde(visits(count, each, seed))
        assert fit.effective_n < 1.7 * count
        assert fit.concentration < 50


def test_a_handful_of_events_keep_their_number():
    kept = [found(visits(n, 1, seed)).source is None for n in (2, 4, 7) for seed in range(50)]
    assert np.mean(kept) > 0.97


def test_the_order_of_rows_means_nothing():
    stamps = np.sort(visits(80, 10))
    shuffled = np.random.default_rng(0).permutation(stamps)
    sizes = [found(each).effective_n for each in (stamps, stamps[::-1], shuffled)]
    assert sizes == pytest.approx([sizes[0]] * 3)
    assert found(np.sort(TRUTH.sample(500, rng=1))).source is None


def test_a_gap_of_years_changes_little():
    made = records.wind(TRUTH, 4000, np.random.default_rng(2))
    later = made.time + np.where(np.arange(4000) < 1500, 0, 3 * 365 * 86_400)
    whole, broken = (found(made.theta, time=time).effective_n for time in (made.time, later))
    assert broken == pytest.approx(whole, rel=0.2)
    assert whole < 1000


def test_times_may_be_plain_numbers():
    made = records.wind(TRUTH, 2000, np.random.default_rng(3))
    numbered, dated = (found(made.theta, time=time) for time in (np.arange(2000), made.time))
    assert numbered.effective_n == pytest.approx(dated.effective_n)


def test_time_false_declares_the_records_independent():
    assert found(visits(50, 10), time=False).effective_n == 500


def test_three_clusters_that_differ_are_worth_few_records():
    rng = np.random.default_rng(0)
    site = np.repeat([0, 1, 2], 300)
    theta = rng.vonmises(site * 1.5, 8)
    fit, naive = pycirc.kde(theta, cluster=site), pycirc.kde(theta)
    assert fit.n == 900
    assert fit.effective_n < 10
    widths = [(band.upper - band.lower).mean() for band in (fit.band(), naive.band())]
    assert widths[0] > 3 * widths[1]


def test_clusters_that_do_not_differ_cost_little():
    theta = TRUTH.sample(1200, rng=4)
    assert found(theta, cluster=np.arange(1200) % 40).effective_n > 900


def test_time_and_cluster_leave_the_estimate_at_a_given_bandwidth_alone():
    made = records.sites(TRUTH, 60, np.random.default_rng(0))
    fit = pycirc.kde(made.angles(), 10)
    assert fit.pdf(plain.grid(8)) == pytest.approx(plain.pdf(plain.grid(8), made.theta, 10))


@pytest.mark.parametrize("estimate", [pycirc.kde, pycirc.ensemble])
def test_clumps_in_angles_alone_make_no_peaks_and_warn_once(estimate):
    theta = records.bursts(TRUTH, 150, np.random.default_rng(5)).theta
    with pytest.warns(pycirc.DependenceWarning, match="time=") as caught:
        fit = estimate(theta)
    fit.band(resamples=50)
    assert len(caught) == 1
    assert len(fit.modes()) <= 3
    assert fit.effective_n < 150


def test_clumps_are_found_in_a_narrow_density_too():
    narrow = pycirc.distributions.VonMises(1, 20)
    for seed in range(8):
        assert found(records.bursts(narrow, 60, np.random.default_rng(seed)).theta).source


@pytest.mark.parametrize("model", [1, 3, 5, 10, 16, 17, 20])
def test_sharp_peaks_are_no_clumps(model):
    for n in (100, 3000):
        assert found(paper(model).sample(n, rng=n)).source is None


def test_a_table_entered_three_times_is_worth_one():
    assert found(np.tile(TRUTH.sample(100, rng=1), 3)).effective_n == 100


@pytest.mark.parametrize(
    ("make", "size"), [(records.bursts, 100), (records.sites, 200), (records.wind, 2200)]
)
def test_bands_and_overlaps_cover_the_truth(make, size):
    inside, reaches = [], 0
    for seed in range(15):
        rng = np.random.default_rng(seed)
        a, b = make(TRUTH, size, rng), make(TRUTH, size, rng)
        result = pycirc.overlap(a.angles(), b.angles(), bw=8, resamples=100)
        band, truth = result.densities[0].band(points=32, resamples=100), a.pdf(plain.grid(32))
        inside.append((band["lower"] <= truth) & (truth <= band["upper"]))
        reaches += result.interval[1] > 0.999
    assert 0.9 < np.mean(inside) < 0.995
    assert reaches >= 13


def test_one_record_does_not_turn_a_run_of_late_nights_into_a_memory():
    early, late = 20.5, 27.7
    hours = [22, 21, 23.6, early, 21.4, 27, 20, 22.4, 19.5, 20, early, 20, *[late] * 8, early, late]
    hours = np.r_[hours, 24.5, 22.8, 25.5, 20.3, 24.2, 20, 19.6, late, 19.4, 23.8, 24, 26.5, 26.8]
    minutes = 60 * (hours + 72 * np.arange(35)) + np.random.default_rng(0).normal(0, 15, 35)
    stamps = np.datetime64("2024-01-01T00:00") + minutes.astype(int)
    assert found(np.delete(stamps, 20)).effective_n == pytest.approx(
        found(stamps).effective_n, rel=0.25
    )


def test_a_short_series_with_a_long_memory_is_not_overrated():
    series = [records.wind(TRUTH, 300, np.random.default_rng(seed)) for seed in range(150)]
    waves = np.array([np.exp(2j * each.theta).mean() for each in series])
    seen = np.mean(abs(waves - TRUTH.moments(2)[1]) ** 2)
    worth = [noise_of(Sample(each.angles())).worth(np.array([0.0, 1.0])) for each in series[:40]]
    assert np.mean((1 - abs(TRUTH.moments(2)[1]) ** 2) / np.array(worth)) > 0.8 * seen

"""`describe` against definitions. validation/test_analysis.py holds it against R."""

import numpy as np
import pytest
from scipy import stats

import pycirc
from benchmarks import records
from pycirc.models import paper
from tests import plain

THETA = np.random.default_rng(1).vonmises(1, 1, 61) % plain.TAU
ANGLES = ("mean", "median", "std", "interval")
SHARES = ("resultant", "uniformity", "rayleigh")


def describe(theta, **options):
    return pycirc.describe(theta, units="radians", **options)


def test_the_summaries_equal_their_definitions():
    found = describe(THETA)
    distances = abs(np.angle(np.exp(1j * (THETA - THETA[:, None])))).sum(axis=1)
    assert found.mean == pytest.approx(stats.circmean(THETA))
    assert found.std == pytest.approx(stats.circstd(THETA))
    assert found.resultant == pytest.approx(1 - stats.circvar(THETA))
    assert found.median == pytest.approx(THETA[distances.argmin()])
    assert found.rayleigh == pytest.approx(np.exp(-61 * found.resultant**2))


def test_uniformity_is_watsons_test():
    u = np.sort(np.random.default_rng(2).beta(1.2, 1.2, 200))
    squared = np.var(u - (np.arange(200) + 0.5) / 200) * 200 + 1 / (12 * 200)
    expected = stats.kstwobign.sf(np.pi * np.sqrt(squared))
    assert describe(u * plain.TAU).uniformity == pytest.approx(expected, rel=0.05)


def test_the_interval_is_the_textbooks_in_a_large_sample():
    theta = np.random.default_rng(3).vonmises(2, 3, 5000) % plain.TAU
    mean, resultant = stats.circmean(theta), 1 - stats.circvar(theta)
    error = np.sqrt(np.mean(np.sin(theta - mean) ** 2) / 5000) / resultant
    reach = np.subtract(describe(theta, level=0.9).interval, mean)
    assert reach == pytest.approx(stats.norm.ppf([0.05, 0.95]) * error, rel=1e-3)


@pytest.mark.parametrize(
    ("period", "options"), [(24, {"units": "hours"}), (180, {"units": "degrees", "axial": True})]
)
def test_other_units_scale_the_angles_alone(period, options):
    factor = period / plain.TAU
    base, found = describe(THETA), pycirc.describe(THETA * factor, **options)
    for name in ANGLES + SHARES:
        expected = np.multiply(getattr(base, name), factor if name in ANGLES else 1)
        assert getattr(found, name) == pytest.approx(expected), name


def test_counts_stand_for_repeated_rows():
    sectors, counts = np.arange(8) * plain.TAU / 8, [5, 9, 14, 8, 6, 3, 2, 4]
    table, rows = describe(sectors, counts=counts), describe(np.repeat(sectors, counts))
    for name in ANGLES + SHARES:
        assert getattr(table, name) == pytest.approx(getattr(rows, name)), name


def test_weights_move_the_mean():
    found = pycirc.describe([0, 90], units="degrees", weights=[1, np.sqrt(3)])
    assert found.mean == pytest.approx(60)


def test_an_interval_may_cross_zero():
    lower, upper = pycirc.describe([341, 352, 357, 4, 9, 18], units="degrees").interval
    assert 330 < lower < 360
    assert 0 < upper < 30


def test_balanced_values_have_no_mean():
    with pytest.warns(pycirc.PycircWarning, match="undefined; if they are axes"):
        found = pycirc.describe([10, 190], units="degrees")
    assert np.isnan([found.mean, found.median]).all()
    assert found.interval == (0, 360)
    assert "mean=undefined" in repr(found)


def test_shares_of_unknown_size_get_no_inference():
    shares = [0.05, 0.2, 0.5, 0.2, 0.05, 0, 0, 0]
    found = pycirc.describe(np.arange(0, 360, 45), units="degrees", weights=shares)
    assert found.mean == pytest.approx(90)
    assert np.isnan([*found.interval, found.uniformity, found.rayleigh]).all()


def test_bursts_do_not_make_uniform_visits_significant():
    rng = np.random.default_rng(4)
    drawn = [records.bursts(paper(1), 60, rng) for _ in range(30)]
    assert sum(pycirc.describe(each.angles()).uniformity < 0.05 for each in drawn) <= 4
    assert sum(describe(each.theta, time=False).uniformity < 0.05 for each in drawn) >= 27


def test_sites_that_each_have_their_own_direction_are_uniform_together():
    sites = np.arange(300) % 12

    def pvalue(rng):
        theta = rng.vonmises(rng.uniform(0, plain.TAU, 12)[sites], 1) % plain.TAU
        return describe(theta, cluster=sites).uniformity

    assert np.mean([pvalue(np.random.default_rng(seed)) <= 0.05 for seed in range(150)]) <= 0.07


@pytest.mark.parametrize("sizes", [[30, 31], [15, 15, 15, 16], [27, 26, *[1] * 8]])
def test_clusters_too_few_to_hold_the_level_draw_a_warning(sizes):
    worth = sum(sizes) ** 2 / np.square(sizes).sum()
    with pytest.warns(pycirc.DependenceWarning, match=f"worth {worth:.2g} of equal size"):
        describe(THETA, cluster=np.repeat(np.arange(len(sizes)), sizes))


@pytest.mark.parametrize("clusters", [1, 5])
def test_one_cluster_or_enough_of_them_draw_no_warning(clusters, recwarn):
    describe(THETA, cluster=np.arange(THETA.size) % clusters)
    assert not recwarn

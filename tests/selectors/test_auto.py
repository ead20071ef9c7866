import os

import numpy as np
import pytest

import pycirc
from pycirc.distributions import Blend, Uniform, VonMises
from pycirc.models import ise, mise, paper
from tests import plain


def excess(truth, n, nu):
    """The exact MISE at ν, over the least there is."""
    least = mise(truth, n, np.geomspace(nu / 30 + 0.1, min(30 * nu + 3000, 1e8), 80)).min()
    return mise(truth, n, nu) / least


@pytest.mark.parametrize("number", [2, 5, 6, 7, 13, 16, 17, 20])
def test_is_near_the_best_concentration(number):
    nu = pycirc.bandwidth(paper(number).sample(1000, rng=1)).concentration
    assert excess(paper(number), 1000, nu) < 1.1


@pytest.mark.parametrize("kappa", [200, 2000, 20_000, 1e6])
@pytest.mark.parametrize("mean", [1.0, np.pi, 0.0])
def test_tight_clusters(kappa, mean):
    truth = VonMises(mean, kappa)
    assert excess(truth, 200, pycirc.bandwidth(truth.sample(200, rng=1)).concentration) < 1.1


@pytest.mark.parametrize("number", [2, 6, 13, 19])
def test_a_million_values_are_as_near(number):
    data = paper(number).sample(10**6, rng=0)
    kde, blend = pycirc.kde(data), pycirc.ensemble(data)
    others = [ise(pycirc.kde(data, kde.concentration * f), paper(number)) for f in (0.7, 1.4)]
    assert ise(kde, paper(number)) < 1.05 * min(others)
    assert ise(blend, paper(number)) < 1.05 * ise(kde, paper(number))


def test_finds_more_peaks_than_any_mixture_in_the_pool_has():
    comb = Blend([1] * 24, [VonMises(mean, 400) for mean in plain.grid(24)])
    data = comb.sample(2000, rng=1)
    assert excess(comb, 2000, pycirc.bandwidth(data).concentration) < 1.3
    assert ise(pycirc.ensemble(data), comb) < 1.1 * ise(pycirc.kde(data), comb)


@pytest.mark.parametrize(("n", "printed"), [(100, 0.7434), (250, 0.1499), (500, 0.0488)])
def test_uniform_data_have_under_half_the_error_in_the_paper(n, printed):
    errors = [ise(pycirc.kde(paper(1).sample(n, rng=i)), Uniform()) for i in range(40)]
    assert 100 * np.mean(errors) < printed / 2


@pytest.mark.parametrize("number", [1, 6, 15, 19])
@pytest.mark.parametrize("step", [1e-9, 1, 10])
def test_turning_the_data_or_changing_units_changes_nothing(number, step):
    degrees = plain.rounded(np.degrees(paper(number).sample(150, rng=2)), step)
    nu = pycirc.bandwidth(degrees, units="degrees").concentration
    for values, units in [((degrees + 77.7) % 360, "degrees"), (degrees / 15 - 3, "hours")]:
        assert float(pycirc.bandwidth(values, units=units)) == pytest.approx(nu, rel=1e-2, abs=1e-3)


@pytest.mark.parametrize("number", [6, 15, 18, 20])
@pytest.mark.parametrize("step", [1e-9, 10])
def test_compass_bearings_and_counterclockwise_angles_give_the_same(number, step):
    degrees = plain.rounded(np.degrees(paper(number).sample(500, rng=1005)), step)
    one, other = (pycirc.Angles(values, "degrees") for values in (degrees, 90 - degrees))
    assert float(pycirc.bandwidth(other)) == pytest.approx(float(pycirc.bandwidth(one)), rel=1e-3)
    angles = np.arange(0, 360, 5)
    expected = pycirc.ensemble(one).pdf(angles)
    assert pycirc.ensemble(other).pdf(90 - angles) == pytest.approx(expected, rel=1e-2)


@pytest.mark.parametrize(("step", "offset"), [(5, 0), (10, 5), (20, 10), (22.5, 0), (45, 0)])
def test_rounded_data_record_their_grid_and_resolve_no_class(step, offset):
    degrees = plain.rounded(np.degrees(paper(13).sample(3000, rng=1)), step, offset)
    bw = pycirc.bandwidth(degrees, units="degrees")
    assert bw.resolution == step
    assert bw.concentration >= min(20, 3.9 / np.radians(step) ** 2)
    assert bw.concentration <= 4 / np.radians(step) ** 2 * (1 + 1e-9)


def test_resolution_overrides_what_is_found():
    degrees = np.degrees(paper(13).sample(500, rng=1))
    bw = pycirc.bandwidth(degrees, units="degrees", resolution=45)
    assert (bw.resolution, bw.concentration) == (45, pytest.approx(4 / (np.pi / 4) ** 2))
    assert pycirc.bandwidth(degrees.round(-1), units="degrees", resolution=0).resolution is None


def test_duplicated_records_and_a_pile_of_zeros_leave_it_alone():
    data = paper(9).sample(200, rng=1)
    nu = pycirc.bandwidth(data).concentration
    assert float(pycirc.bandwidth(np.tile(data, 3))) == pytest.approx(nu, rel=0.01)
    assert float(pycirc.bandwidth(np.r_[data, np.zeros(30)])) == pytest.approx(nu, rel=0.2)


@pytest.mark.parametrize(("coarse", "fine"), [(10, 1), (15, 0.25), (45, 1)])
def test_a_taste_for_round_numbers_makes_no_spikes(coarse, fine):
    degrees = np.degrees(paper(9).sample(1000, rng=1))
    heaped = np.r_[plain.rounded(degrees[:300], coarse), plain.rounded(degrees[300:], fine)]
    fit = pycirc.kde(heaped, units="degrees")
    least = min(
        ise(pycirc.kde(heaped, nu, units="degrees"), paper(9)) for nu in 1.3 ** np.arange(20)
    )
    assert ise(fit, paper(9)) < 1.3 * max(least, mise(paper(9), 1000, 1.3 ** np.arange(20)).min())
    assert len(fit.modes()) == len(pycirc.ensemble(heaped, units="degrees").modes()) == 1


def test_bounds_bind_and_say_so():
    with pytest.warns(pycirc.BoundaryWarning):
        bw = pycirc.bandwidth(paper(13).sample(200, rng=1), bounds=(0, 5))
    assert (bw.concentration, bw.at_bound) == (5, True)


def test_the_cross_beds_are_smooth():
    if not os.environ.get("PYCIRC_DATA"):
        pytest.skip("PYCIRC_DATA does not name a folder with the paper's datasets")
    assert 10 < pycirc.bandwidth(pycirc.datasets.load("cross_beds")).concentration < 40


@pytest.mark.parametrize("number", [8, 13, 19])
def test_mirrored_classes_get_the_same_concentration(number):
    degrees = plain.rounded(np.degrees(paper(number).sample(200, rng=number)), 10)
    own, mirrored = (pycirc.bandwidth(each % 360, units="degrees") for each in (degrees, -degrees))
    assert mirrored.concentration == pytest.approx(own.concentration, rel=1e-9)

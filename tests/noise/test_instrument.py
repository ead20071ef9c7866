import numpy as np
import pytest

import pycirc
from pycirc.angles import Sample
from pycirc.distributions import VonMises
from pycirc.models import mise, paper
from pycirc.noise import instrument_of
from tests import plain

TRUTH = paper(7)
ESTIMATES = pytest.mark.parametrize("estimate", [pycirc.kde, pycirc.ensemble])


def rounded(degrees, step):
    return np.round(degrees / step) * step % 360


def degrees(n):
    return np.degrees(TRUTH.sample(n, rng=1))


def vane():
    """128 steps, logged in whole degrees."""
    return rounded(rounded(degrees(20_000), 360 / 128), 1)


def two_grids():
    return np.r_[rounded(degrees(6000)[:3000], 10), rounded(degrees(6000)[3000:], 22.5)]


def heaps():
    """Whole degrees, with a taste for fives and tens."""
    return rounded(degrees(5000), np.resize([1, 1, 5, 10, 10], 5000))


@ESTIMATES
@pytest.mark.parametrize("make", [vane, two_grids, heaps])
def test_no_comb_makes_a_mode(estimate, make):
    fit = estimate(make(), units="degrees")
    assert len(fit.modes()) == 2
    truth = TRUTH.pdf(plain.grid(90)) * np.pi / 180
    assert fit.pdf(np.degrees(plain.grid(90))) == pytest.approx(truth, abs=0.12 * truth.max())


def test_the_comb_of_a_vane_is_named():
    assert 128 in dict(instrument_of(Sample(pycirc.Angles(vane(), "degrees"))).combs)


def test_evenly_spaced_peaks_are_no_comb():
    rng = np.random.default_rng(0)
    peaks = rounded(60 * rng.integers(6, size=3000) + rng.normal(0, 6, 3000), 1)
    assert len(pycirc.kde(peaks, units="degrees").modes()) == 6


def test_whole_days_give_one_bandwidth_wherever_the_year_begins():
    days = np.round(np.random.default_rng(0).normal(0, 12, 300))
    # The year's odd quarter of a day lies among these values, and turns with them.
    across_new_year = days % 365
    winter, summer = (
        pycirc.bandwidth((across_new_year + shift) % 365.25, units=365.25) for shift in (0, 180)
    )
    assert winter.resolution == summer.resolution == 1
    assert winter.concentration == pytest.approx(summer.concentration, rel=1e-3)
    truth = VonMises(0, (365.25 / (2 * np.pi * 12)) ** 2)
    assert mise(truth, 300, winter.concentration * np.array([0.4, 1, 2.5])).argmin() == 1


CLASSES = np.arange(0, 360, 22.5)
SHARES = np.exp(2 * np.cos(np.radians(CLASSES)))


@ESTIMATES
def test_a_table_of_shares_is_drawn_at_its_own_resolution(estimate):
    fit = estimate(CLASSES, units="degrees", weights=SHARES)
    assert fit.pdf(0) == pytest.approx(SHARES[0] / SHARES.sum() / 22.5, rel=0.1)
    assert len(fit.modes()) == 1
    with pytest.raises(ValueError, match="size="):
        fit.band()


def test_a_mixture_of_shares_claims_no_size():
    assert np.isnan(pycirc.fit_mixture(CLASSES, 1, units="degrees", weights=SHARES).effective_n)


def test_a_coarse_table_is_as_sharp_as_its_counts():
    classes, counts = np.arange(0, 360, 45), np.array([20, 300, 30, 10, 40, 500, 80, 20])
    table = pycirc.kde(classes, units="degrees", weights=counts / counts.sum())
    assert table.concentration == pytest.approx(4 / np.radians(45) ** 2)


def test_shares_with_a_size_are_as_good_as_counts():
    counts = np.round(SHARES / SHARES.sum() * 400).astype(int)
    table = pycirc.kde(CLASSES, units="degrees", weights=counts / counts.sum(), size=counts.sum())
    counted = pycirc.kde(CLASSES, units="degrees", counts=counts)
    assert table.effective_n == counts.sum()
    assert table.concentration == pytest.approx(counted.concentration, rel=0.02)
    assert table.band().to_numpy() == pytest.approx(counted.band().to_numpy(), abs=1e-4)


def test_the_overlap_of_shares_asks_for_their_size():
    with pytest.warns(pycirc.FallbackWarning, match="size="):
        result = pycirc.overlap(CLASSES, CLASSES, units="degrees", weights=(SHARES, SHARES))
    assert result.estimate == pytest.approx(1)


def test_the_image_of_five_peaks_in_a_grid_is_no_comb():
    peaks = 72 * (np.arange(2000) % 5) + np.random.default_rng(1).normal(0, 6, 2000)
    assert instrument_of(Sample(pycirc.Angles(rounded(peaks, 10), "degrees"))).combs == ()

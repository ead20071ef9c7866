"""The fast paths at the base, against plain sums and scipy's Bessel functions."""

import numpy as np
import pytest
from scipy import special

from pycirc import Angles
from pycirc._math import bessel, harmonics
from pycirc.angles._sample import Sample, condense
from tests import plain


def test_bessel_ratios():
    kappa = np.array([0, 1e-9, 0.3, 7, 33, 500, 2e4, 1e6])[:, None]
    p = np.arange(1, 9000)
    expected = special.ive(p, kappa) / special.i0e(kappa)
    assert bessel.ratios(kappa[:, 0], p.size) == pytest.approx(expected, abs=2e-13)


@pytest.mark.parametrize("kappa", [0.01, 1, 10, 1e3, 1e6])
def test_the_terms_past_the_order_are_lost_in_rounding(kappa):
    assert special.ive(bessel.order(kappa), kappa) / special.i0e(kappa) < 1e-16


def test_inverse_of_the_first_ratio():
    kappa = np.r_[0, np.geomspace(1e-8, 1e6, 500)]
    found = bessel.inverse_a1(special.i1e(kappa) / special.i0e(kappa))
    assert found == pytest.approx(kappa, rel=1e-7)
    assert bessel.inverse_a1(1.0) == bessel.MAX_CONCENTRATION


@pytest.mark.parametrize(
    ("n", "step", "tolerance"),
    [(300, 0, 1e-13), (20_000, 0, 1e-8), (250_000, 0, 1e-8), (250_000, 10, 1e-12)],
)
@pytest.mark.parametrize("weighted", [False, True])
def test_sample_moments(n, step, tolerance, weighted):
    rng = np.random.default_rng(n)
    degrees = np.degrees(rng.vonmises(3, 4, n))
    degrees = plain.rounded(degrees, step) if step else degrees
    weights = rng.random(n) if weighted else None
    found = Sample(Angles(degrees, "degrees", weights=weights)).moments(100)
    for p in (1, 2, 36, 100):
        expected = np.average(np.exp(1j * p * np.radians(degrees)), weights=weights)
        assert abs(found[p - 1] - expected) < tolerance


@pytest.mark.parametrize("points", [50, 3000])
def test_series_at_any_angles(points):
    rng = np.random.default_rng(0)
    p = np.arange(1, 101)
    terms = (rng.normal(size=(3, 100)) + 1j * rng.normal(size=(3, 100))) * np.exp(-(p**2) / 270)
    theta = rng.uniform(0, plain.TAU, points)
    expected = (terms @ np.exp(-1j * np.outer(p, theta))).real
    assert harmonics.real_series(terms, theta) == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("points", [7, 64, 501])
def test_density_on_a_grid_of_any_size(points):
    moments = 0.7 ** np.arange(1, 120) * np.exp(1j * np.arange(1, 120))
    expected = (1 - 0.49) / (1 + 0.49 - 1.4 * np.cos(plain.grid(points) - 1)) / plain.TAU
    assert harmonics.on_grid(moments, points) == pytest.approx(expected)


def test_condensed_points_keep_smooth_sums():
    data = np.random.default_rng(1).vonmises(1, 3, 20_000)
    theta, weights = condense(Sample(Angles(data)).points(), 200, origin=0.4)
    assert theta.size <= 402
    assert weights @ np.exp(5 * np.cos(2 * theta)) == pytest.approx(
        np.exp(5 * np.cos(2 * data)).sum(), rel=1e-5
    )

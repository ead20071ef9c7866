import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pycirc
from pycirc.angles._sample import Sample
from pycirc.mixture._run import Control, run_em
from pycirc.mixture._starts import farthest_centres, s_starts
from tests import plain


def stacked(data, orders, **options):
    sample = Sample(pycirc.Angles(data, "radians"))
    return run_em(sample.points(), s_starts(sample, sample.points(), orders), Control(**options))


@pytest.mark.parametrize("number", [1, 3, 7, 13, 20])
@pytest.mark.parametrize("n", [8, 5000])
@pytest.mark.parametrize("first", [-2.0, 0.0, 3.0])
def test_each_centre_is_the_farthest_of_all_values(number, n, first):
    theta = np.sort(pycirc.models.paper(number).sample(n, rng=n))
    expected = [first]
    for _ in range(6):
        expected.append(theta[np.cos(theta - np.c_[expected]).max(axis=0).argmin()])
    assert farthest_centres(theta, first, 7).tolist() == expected


def test_stacked_em_equals_the_textbook():
    data = pycirc.models.paper(13).sample(120, rng=1)
    for fit in stacked(data, [1, 2, 3, 4], max_steps=30):
        expected = plain.em(data, plain.s_memberships(data, fit.weights.size), fit.steps)
        for found, value in zip(fit[:4], expected, strict=True):
            assert found == pytest.approx(value, rel=1e-6)


@given(st.lists(st.floats(0, 6.28), min_size=2, max_size=25), st.integers(1, 4), st.booleans())
def test_the_likelihood_is_finite_and_never_falls(data, order, common):
    fits = [stacked(data, [order], max_steps=steps, common=common)[0] for steps in range(1, 9)]
    assert all(np.isfinite(np.r_[fit[:4]]).all() for fit in fits)
    assert np.diff([fit.loglik for fit in fits]).min() > -1e-6


@given(st.lists(st.floats(0, 6.28), min_size=2, max_size=25), st.integers(1, 4))
def test_leaps_never_lower_the_likelihood(data, order):
    fits = [stacked(data, [order], max_steps=steps, squarem=True)[0] for steps in range(1, 20, 3)]
    assert np.diff([fit.loglik for fit in fits]).min() > -1e-6


def test_leaps_reach_the_same_optimum_in_fewer_steps():
    data = pycirc.models.paper(9).sample(300, rng=1)
    (walked,), (leapt,) = (
        stacked(data, [2], max_steps=20_000, relative_tolerance=1e-13, squarem=leap)
        for leap in (False, True)
    )
    assert leapt.concentrations == pytest.approx(walked.concentrations, rel=1e-3)
    assert leapt.steps < walked.steps / 3


def test_a_point_far_from_every_part_does_not_underflow():
    data = np.r_[np.random.default_rng(0).vonmises(0, 1e5, 5000), 3.0]
    with pytest.warns(pycirc.FallbackWarning, match="strays"):
        mix = pycirc.fit_mixture(data, 1)
    assert mix.logpdf(3.0) < -800
    assert mix.loglik == pytest.approx(mix.logpdf(data).sum())


@pytest.mark.parametrize("index", [419, 479])
def test_fits_stopped_in_mid_climb_equal_em_on_every_row(index):
    data = pycirc.models.paper(20).sample(500, np.random.default_rng([20261221, 0, index]))
    exact = [fit.loglik for fit in stacked(data, [2, 3, 4, 5])]
    found = pycirc.bandwidth(data, "plugin").candidates["loglik"]
    assert found.tolist() == pytest.approx(exact, abs=3e-4)


@pytest.mark.parametrize("n", [500, 5000])
@pytest.mark.parametrize(("number", "scale"), [(13, 1), (19, 1), (8, 0.1)])
def test_condensed_em_equals_em_on_every_row(number, scale, n):
    data = pycirc.models.paper(number).sample(n, rng=2) * scale
    (exact,) = stacked(data, [3])
    fast = pycirc.bandwidth(data, "plugin", components=3, units="radians").mixture
    assert fast.loglik == pytest.approx(exact.loglik, abs=1e-3)
    assert fast.concentrations == pytest.approx(exact.concentrations, rel=1e-4)

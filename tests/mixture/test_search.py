from itertools import combinations

import numpy as np
import pytest

import pycirc
from tests import plain

DEGREES = np.degrees(pycirc.models.paper(13).sample(600, rng=3))


@pytest.fixture(scope="module")
def mix():
    return pycirc.fit_mixture(DEGREES, criterion="bic", units="degrees", rng=1)


def test_recovers_the_model_in_the_units_of_the_data(mix):
    order = np.argsort(mix.means)
    assert mix.means[order] == pytest.approx(np.degrees([0.5, 3, 5]), abs=4)
    assert mix.weights[order] == pytest.approx([0.4, 0.4, 0.2], abs=0.05)
    assert mix.concentrations[order] == pytest.approx([6, 6, 24], rel=0.3)
    assert mix.converged


def test_scores_follow_from_the_density(mix):
    loglik = mix.logpdf(DEGREES).sum()
    expected = [loglik, 16 - 2 * loglik, 8 * np.log(600) - 2 * loglik]
    assert [mix.loglik, mix.aic, mix.bic] == pytest.approx(expected)
    assert mix.candidates.query("chosen").components.tolist() == [3]


def test_predictions(mix):
    assert mix.predict(mix.means).tolist() == [0, 1, 2]
    assert mix.predict_proba(DEGREES).mean(axis=0) == pytest.approx(mix.weights, abs=1e-4)
    assert mix.predict([np.nan]).tolist() == [-1]


def test_the_search_is_no_worse_than_the_s_start():
    data = pycirc.models.paper(18).sample(200, rng=1)
    plain_loglik = plain.em(data, plain.s_memberships(data, 4), 100)[3]
    assert pycirc.fit_mixture(data, 4).loglik > plain_loglik - 1e-3


def test_a_given_start_keeps_its_order_of_parts():
    start = pycirc.Mixture([1, 1, 1], [5, 0.5, 3], [5, 5, 5])
    mix = pycirc.fit_mixture(DEGREES, start=start, units="degrees")
    assert mix.means == pytest.approx(np.degrees([5, 0.5, 3]), abs=4)


def test_stopping_early_is_recorded_and_warns():
    with pytest.warns(pycirc.ConvergenceWarning, match="max_steps"):
        assert not pycirc.fit_mixture(DEGREES, 4, start="S", max_steps=3, units="degrees").converged


def test_rounded_data_get_no_part_finer_than_their_grid():
    mix = pycirc.fit_mixture(plain.rounded(DEGREES, 20), units="degrees")
    assert mix.resolution == 20
    assert mix.concentrations.max() <= 4 / np.radians(20) ** 2 * (1 + 1e-9)


def test_duplicated_records_make_no_spikes():
    data = pycirc.models.paper(7).sample(100, rng=1)
    mix = pycirc.fit_mixture(np.tile(data, 3))
    once = pycirc.fit_mixture(data)
    assert mix.components == once.components
    assert np.sort(mix.concentrations) == pytest.approx(np.sort(once.concentrations), rel=0.01)


def test_two_repeated_values_are_two_parts():
    with pytest.warns(pycirc.FallbackWarning, match="resolution="):
        mix = pycirc.fit_mixture([10, 190] * 50, units="degrees")
    assert np.sort(mix.means) == pytest.approx([10, 190])


def test_a_chance_clump_gets_no_part_but_a_real_peak_does():
    plain_data = pycirc.models.paper(2).sample(300, rng=1)
    clump, peak = (1 + np.linspace(0, 0.004, count) for count in (4, 25))
    assert pycirc.fit_mixture(np.r_[plain_data, clump], [1, 2]).concentrations.max() < 100
    assert pycirc.fit_mixture(np.r_[plain_data, peak], [1, 2]).concentrations.max() > 1e5


@pytest.mark.parametrize("n", [2, 5])
def test_tiny_samples_set_aside_the_orders_they_cannot_carry(n):
    mix = pycirc.fit_mixture(np.random.default_rng(0).vonmises(0, 3, n))
    assert mix.components == 1
    assert mix.candidates.reason.iloc[-1]


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        ([1.0] * 5, {}, "identical"),
        ([1.0, 2.0], {"components": 3}, "fewer components="),
        ([1.0, 2.0], {"components": 0}, "whole number"),
        ([1.0, 2.0], {"criterion": "dic"}, "'aic' or 'bic'"),
        ([1.0, 2.0], {"start": "p"}, "'S' or a Mixture"),
        ([1.0, 2.0], {"resolution": -1}, "resolution must be"),
    ],
)
def test_errors_name_the_remedy(data, options, message):
    with pytest.raises(ValueError, match=message):
        pycirc.fit_mixture(data, **options)


def test_three_parts_among_five_peaks_beat_most_starts_that_know_the_peaks():
    theta, peaks = pycirc.models.paper(16).sample(100, rng=16), plain.grid(5) + np.pi / 5
    starts = [
        pycirc.Mixture([1, 1, 3], [a, b, np.angle(-np.exp(1j * a) - np.exp(1j * b))], [18, 18, 1])
        for a, b in combinations(peaks, 2)
    ]
    usual = np.median([pycirc.fit_mixture(theta, start=each).loglik for each in starts])
    assert pycirc.fit_mixture(theta, 3).loglik > usual

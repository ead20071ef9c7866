"""`modes(level=)` on samples whose true peaks are known."""

import numpy as np
import pytest

import pycirc
from benchmarks import records
from pycirc.models import paper
from tests import plain


def real_peaks(data, bw=40, **options):
    modes = pycirc.kde(data, bw, **options).modes(level=0.95)
    return modes.angle[modes.significant].to_numpy()


@pytest.mark.parametrize("model", [2, 7, 11])
def test_the_true_peaks_are_marked_among_the_wobbles(model):
    truth = paper(model).modes().angle.to_numpy()
    found = real_peaks(paper(model).sample(600, rng=1), 100, units="radians")
    assert found.size == truth.size
    assert (np.cos(found[:, None] - truth).max(axis=0) > np.cos(0.5)).all()


def test_uniform_data_seldom_have_a_peak():
    rng = np.random.default_rng(2)
    marked = [real_peaks(paper(1).sample(100, rng), units="radians").size for _ in range(40)]
    assert np.count_nonzero(marked) <= 4


def test_a_long_visit_is_no_peak():
    rng = np.random.default_rng(3)
    drawn = [records.bursts(paper(2), 100, rng) for _ in range(10)]
    assert sum(real_peaks(each.angles()).size > 1 for each in drawn) <= 1
    assert sum(real_peaks(each.theta, units="radians", time=False).size > 1 for each in drawn) >= 8


def test_the_ripple_of_rounding_is_no_peak():
    hours = np.arange(24)
    counts = np.rint(5000 * (2 + np.cos((hours - 9) * plain.TAU / 24))).astype(int)
    assert real_peaks(hours, 300, units="hours", counts=counts) == pytest.approx([9], abs=0.01)


def test_axes_have_the_peaks_of_their_doubled_angles():
    theta = paper(7).sample(200, rng=4)
    found = real_peaks(np.degrees(theta) / 2, units="degrees", axial=True)
    assert found == pytest.approx(np.degrees(real_peaks(theta, units="radians")) / 2)


def test_the_column_comes_only_with_a_level():
    fit = pycirc.kde([1.0, 1.2, 4.0], 20, units="radians")
    assert list(fit.modes()) == ["angle", "height"]
    assert fit.modes(level=0.95).significant.tolist() == [False, False]
    with pytest.raises(ValueError, match="level"):
        fit.modes(level=95)
    with pytest.raises(ValueError, match="a model has none"):
        paper(7).modes(level=0.95)


def test_peaks_in_bursts_are_judged_by_their_visits():
    drawn = [records.bursts(paper(11), 250, np.random.default_rng(seed)) for seed in range(10)]
    assert sum(real_peaks(each.angles()).size == 3 for each in drawn) >= 8


def test_where_uniformity_is_rejected_the_tallest_mode_is_real():
    drawn = [pycirc.distributions.Cardioid(1, 0.15).sample(150, rng=seed) for seed in range(30)]
    uneven = [theta for theta in drawn if pycirc.describe(theta).uniformity < 0.02]
    assert len(uneven) > 10
    assert all(pycirc.kde(theta).modes(level=0.95).significant[0] for theta in uneven)

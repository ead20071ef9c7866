import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import pycirc
from pycirc.distributions import VonMises
from pycirc.models import ise, paper
from tests import plain

HOURS = paper(8).sample(300, rng=1) * 24 / plain.TAU


@pytest.fixture(scope="module")
def fit():
    return pycirc.ensemble(HOURS, units="hours")


@pytest.mark.filterwarnings("ignore::pycirc.FallbackWarning")
@settings(max_examples=15)
@given(st.lists(st.integers(0, 35_999), min_size=1, max_size=30))
def test_is_positive_and_integrates_to_one(hundredths):
    blend = pycirc.ensemble(np.array(hundredths) / 100, units="degrees")
    heights = blend.to_frame(max(blend._order + 1, 64))["density"]
    assert heights.min() > 0
    assert heights.mean() * 360 == pytest.approx(1, abs=1e-6)


def test_beats_the_kernel_estimate():
    ratios = []
    for number in (3, 5, 6, 11, 14, 20):
        data = paper(number).sample(400, rng=1)
        ratios.append(
            ise(pycirc.ensemble(data), paper(number)) / ise(pycirc.kde(data), paper(number))
        )
    assert stats.gmean(ratios) < 0.8


def test_has_every_density_method(fit):
    assert fit.logpdf([3, 15]) == pytest.approx(np.log(fit.pdf([3, 15])))
    middles = 22 + (np.arange(10_000) + 0.5) / 1000
    assert fit.probability(22, 8) == pytest.approx(fit.pdf(middles).mean() * 10, rel=1e-6)
    assert np.sort(fit.modes()["angle"][:2]) == pytest.approx([7.64, 15.28], abs=0.5)
    assert stats.kstest(fit.sample(5000, rng=1), lambda x: fit.probability(0, x)).pvalue > 0.01


def test_is_immutable_picklable_and_short(fit):
    assert pickle.loads(pickle.dumps(fit)).pdf(5) == fit.pdf(5)
    assert repr(fit).startswith("Ensemble(n=300, hours")
    with pytest.raises(AttributeError, match="immutable"):
        fit.kernel_share = 1


def test_turns_with_the_data(fit):
    turned = pycirc.ensemble((HOURS * 15 + 100) % 360, units="degrees")
    hours = np.arange(24)
    assert turned.pdf(hours * 15 + 100) * 15 == pytest.approx(fit.pdf(hours), abs=1e-4)


@pytest.mark.parametrize("step", [20, 45])
def test_sees_through_coarse_classes(step):
    degrees = plain.rounded(np.degrees(paper(8).sample(1000, rng=1)), step)
    blend, kde = (fit(degrees, units="degrees") for fit in (pycirc.ensemble, pycirc.kde))
    assert ise(blend, paper(8)) < 0.6 * ise(kde, paper(8))


def test_whole_hours_leave_no_ripple():
    blend = pycirc.ensemble(HOURS.round(), units="hours")
    assert blend.resolution == 1
    assert (blend.modes()["height"] > 0.01).sum() == 2


@pytest.mark.parametrize("kappa", [2000, 1e6])
def test_a_tight_cluster_has_one_mode(kappa):
    modes = pycirc.ensemble(VonMises(np.pi, kappa).sample(200, rng=1)).modes()
    tall = modes[modes["height"] > 0.05 * np.sqrt(kappa)]
    assert tall["angle"].tolist() == pytest.approx([np.pi], abs=0.5 / np.sqrt(kappa))
    assert tall["height"].tolist() == pytest.approx([np.sqrt(kappa / plain.TAU)], rel=0.15)


def test_a_pile_on_one_value_keeps_its_share():
    data = np.r_[VonMises(np.pi, 8).sample(160, rng=1), np.zeros(40)]
    assert pycirc.ensemble(data).probability(-1, 1) == pytest.approx(0.2, abs=0.01)

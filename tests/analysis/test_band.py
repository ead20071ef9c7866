import numpy as np
import pytest

import pycirc
from pycirc._math import bessel
from pycirc._math._harmonics import smoothed
from pycirc.analysis._bands import _UNDERSMOOTHING
from pycirc.models import paper
from tests import plain

TRUTH = paper(7)
FITS = {
    "kde": pycirc.kde,
    "ensemble": pycirc.ensemble,
    "mixture": lambda x, **options: pycirc.fit_mixture(x, 2, start="S", **options),
}


@pytest.fixture(scope="module", params=FITS)
def fit(request):
    return FITS[request.param](np.degrees(TRUTH.sample(200, rng=1)), units="degrees")


def width(band):
    return (band["upper"] - band["lower"]).mean()


def test_holds_the_curve_and_is_repeatable(fit):
    band = fit.band(points=90)
    assert band[["angle", "density"]].equals(fit.to_frame(90))
    assert band.eval("0 <= lower <= density <= upper").all()
    assert band.equals(fit.band(points=90))
    assert not band.equals(fit.band(points=90, rng=5))


def test_widens_with_the_level_and_for_the_whole_curve(fit):
    bands = fit.band(0.5), fit.band(), fit.band(simultaneous=True)
    assert width(bands[0]) < width(bands[1]) < width(bands[2])


def test_width_is_that_of_the_standard_error():
    band = pycirc.kde(paper(1).sample(20_000, rng=1), 100).band()
    a = bessel.ratios(_UNDERSMOOTHING * 100, 200)
    variance = np.sum((2 * a - a * a) ** 2) / (2 * np.pi**2 * 20_000)
    assert width(band) == pytest.approx(2 * 1.96 * np.sqrt(variance), rel=0.05)


@pytest.mark.parametrize("name", ["kde", "mixture"])
def test_covers_the_truth(name):
    bands = [FITS[name](TRUTH.sample(150, rng=i)).band(points=32, resamples=200) for i in range(25)]
    truth = TRUTH.pdf(plain.grid(32))
    assert 0.9 < np.mean([(b["lower"] <= truth) & (truth <= b["upper"]) for b in bands]) < 0.995


@pytest.mark.parametrize("name", ["kde", "mixture"])
def test_covers_the_whole_curve_in_small_samples(name):
    fits = [FITS[name](TRUTH.sample(30, rng=i)) for i in range(30)]
    bands = [fit.band(points=32, resamples=100, simultaneous=True) for fit in fits]
    truth = TRUTH.pdf(plain.grid(32))
    assert np.mean([all((b["lower"] <= truth) & (truth <= b["upper"])) for b in bands]) > 0.85


def test_stays_open_where_there_are_no_data():
    band = pycirc.kde(np.random.default_rng(1).vonmises(0, 20, 30)).band(points=2)
    assert band["upper"][1] > 1 / (30 * plain.TAU)


def test_smoothing_on_the_grid_equals_the_plain_sum():
    shares, theta = np.random.default_rng(0).dirichlet(np.ones(128)), plain.grid(128)
    expected = plain.pdf(theta, theta, 50, shares)
    assert smoothed(shares, bessel.ratios(50, 64)) == pytest.approx(expected)


@pytest.mark.parametrize("options", [{"level": 95}, {"resamples": 3}, {"points": 0}])
def test_bad_options_are_named(fit, options):
    with pytest.raises(ValueError, match=next(iter(options))):
        fit.band(**options)


def test_a_mixture_made_by_hand_has_no_band():
    with pytest.raises(ValueError, match="needs data"):
        pycirc.Mixture([1], [0], [1]).band()

import numpy as np
import pytest
from scipy import stats

import pycirc
from pycirc import distributions, models
from tests import plain


@pytest.mark.parametrize("number", range(1, 21))
def test_density_moments_and_sampler_agree(number):
    model, theta = models.paper(number), plain.grid(2048)
    waves = np.exp(1j * np.outer(np.arange(40), theta))
    assert waves @ model.pdf(theta) * theta[1] == pytest.approx(
        np.r_[1, model.moments(39)], abs=1e-9
    )
    draws = model.sample(3000, rng=number)
    assert stats.kstest(draws, lambda x: model.probability(0, x)).pvalue > 1e-3


def wrapped(pdf):
    return lambda x: sum(pdf(x + plain.TAU * turn) for turn in range(-6, 7))


@pytest.mark.parametrize(
    ("number", "pdf"),
    [
        (1, lambda x: np.full(x.size, 1 / plain.TAU)),
        (2, stats.vonmises(1, np.pi).pdf),
        (3, wrapped(stats.norm(0, np.sqrt(-2 * np.log(0.9))).pdf)),
        (4, lambda x: (1 + np.cos(x)) / plain.TAU),
        (5, stats.wrapcauchy(0.8).pdf),
        (6, wrapped(stats.skewnorm(20).pdf)),
    ],
)
def test_simple_models_match_scipy(number, pdf):
    theta = plain.grid(97)
    assert models.paper(number).pdf(theta) == pytest.approx(pdf(theta), abs=1e-12)


def test_ise_is_the_integral():
    truth = models.paper(20)
    fit = pycirc.kde(truth.sample(80, rng=1), bw=30)
    assert models.ise(fit, truth) == pytest.approx(plain.ise(fit, truth), rel=1e-9)


def test_mise_is_squared_bias_plus_variance():
    truth, theta, n, nu = models.paper(10), plain.grid(512), 50, 20
    kernels = np.exp(plain.log_kernels(theta, theta, nu))
    mass = truth.pdf(theta) * theta[1]
    mean = kernels @ mass
    errors = (mean - truth.pdf(theta)) ** 2 + (kernels**2 @ mass - mean**2) / n
    assert models.mise(truth, n, nu) == pytest.approx(errors.sum() * theta[1], rel=1e-8)


def test_modes_of_a_model():
    modes = models.paper(16).modes()
    assert np.sort(modes.angle) == pytest.approx(np.pi / 5 * np.array([1, 3, 5, 7, 9]), abs=1e-8)
    assert models.paper(1).modes().empty


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: models.paper(21), "1 to 20"),
        (lambda: distributions.Cardioid(0, 0.6), "rho"),
        (lambda: distributions.VonMises(0, -1), "concentration"),
        (lambda: distributions.Blend([1], []), "one finite weight"),
    ],
)
def test_bad_parameters(make, message):
    with pytest.raises(ValueError, match=message):
        make()


def test_errors_are_measured_between_densities_only():
    curve = pycirc.compat.density_circular([0.5, 1, 2], bw=10)
    with pytest.raises(TypeError, match=r"kde\(estimate\.data, estimate\.bw\)"):
        models.ise(curve, models.paper(7))
    with pytest.raises(TypeError, match="truth must be a Density, not int"):
        models.mise(7, 100, 10)

import numpy as np
import pytest
from scipy import special, stats

import pycirc
from pycirc._pool._average import mixture_moments
from pycirc._pool._laplace import RECORD, Target, _likelihood, trimmed
from pycirc._pool._search import find_pool
from pycirc._pool._shapes import ABSENT, CAUCHY, SHAPES, UNIFORM, half_angle_basis
from pycirc.angles._sample import Sample
from tests import plain

EVERY_SHAPE = pytest.mark.parametrize("shape", range(ABSENT), ids=lambda code: SHAPES[code].name)
DATA = pycirc.models.paper(9).sample(80, rng=1)


def plain_part(shape, location, kappa, theta):
    def height(theta):
        m, skew = SHAPES[shape].power, SHAPES[shape].skew
        u = (1 - np.cos(theta - location)) * (shape != UNIFORM)
        if m:
            return (1 + u * (kappa / m if m > 0 else -kappa / (1 + 2 * kappa))) ** -m
        return np.exp(-kappa * u) * special.expit(skew * np.sqrt(kappa) * np.sin(theta - location))

    return height(theta) / (height(plain.grid(1 << 14)).mean() * plain.TAU)


def pair(shape, kappa):
    """This shape beside a von Mises part."""
    batch = np.zeros(1, dtype=RECORD)
    batch["shapes"] = ABSENT
    batch["shapes"][0, :2] = shape, 0
    batch["parameters"][0, :, :2] = [[0.3, -0.3], [1.0, 3.0], [np.log(kappa), 0.5]]
    return batch


def plain_pair(shape, parameters, theta):
    parts = [
        plain_part(code, location, np.exp(log_kappa), theta)
        for code, location, log_kappa in zip((shape, 0), *parameters[1:], strict=True)
    ]
    return special.softmax(parameters[0]) @ np.array(parts)


@EVERY_SHAPE
def test_the_likelihood_and_its_gradient_equal_the_plain_ones(shape):
    parameters, shapes = trimmed(pair(shape, 3.0))
    target = Target(half_angle_basis(DATA), np.ones(DATA.size), 0.0, np.zeros(1), np.full(1, 10.0))
    loglik, gradient, _ = _likelihood(parameters, shapes, target)

    def plain_loglik(change):
        return np.log(plain_pair(shape, parameters[0] + change, DATA)).sum()

    steps = 1e-5 * np.eye(6).reshape(6, 3, 2)
    assert loglik[0] == pytest.approx(plain_loglik(0))
    slopes = [(plain_loglik(step) - plain_loglik(-step)) / 2e-5 for step in steps]
    assert gradient[0] == pytest.approx(slopes, abs=1e-5)


@EVERY_SHAPE
@pytest.mark.parametrize("kappa", [0.2, 3.0, 200.0])
def test_moments_equal_the_integrals_and_fade_to_nothing(shape, kappa):
    batch, theta = pair(shape, kappa), plain.grid(1 << 14)
    (moments,) = mixture_moments(batch, 0.0, digits=16)
    heights = plain_pair(shape, trimmed(batch)[0][0], theta)
    expected = np.fft.ifft(heights)[1 : moments.size + 1] * plain.TAU
    assert moments == pytest.approx(expected, abs=1e-11)
    assert abs(moments[-1]) < 1e-13


def test_the_cauchy_shape_is_the_wrapped_cauchy():
    rho = 0.7
    heights = plain_part(CAUCHY, 0.0, 2 * rho / (1 - rho) ** 2, plain.grid(16))
    assert heights == pytest.approx(stats.wrapcauchy.pdf(plain.grid(16), rho))


@pytest.mark.parametrize(
    ("number", "names"),
    [(1, ["uniform"]), (5, ["Cauchy"]), (4, ["cardioid"]), (14, ["von Mises"] * 4)],
)
def test_the_search_finds_the_shapes_that_made_the_data(number, names):
    sample = Sample(pycirc.Angles(pycirc.models.paper(number).sample(2000, rng=1)))
    best = find_pool(sample.points(), 0.0, 1e8, rounds=5, beam=2, steps=4).batch["shapes"][0]
    assert [SHAPES[code].name for code in best if code != ABSENT] == names

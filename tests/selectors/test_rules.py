"""Each selector against its definition, computed plainly."""

import numpy as np
import pytest
from scipy import optimize, special, stats

import pycirc
from benchmarks import records
from pycirc.selectors import METHODS
from tests import plain

DATA = pycirc.models.paper(10).sample(70, rng=4)
RNG = np.random.default_rng(0)


def curvature(pdf):
    theta, step = plain.grid(), 1e-4
    second = (pdf(theta + step) - 2 * pdf(theta) + pdf(theta - step)) / step**2
    return np.mean(second**2) * plain.TAU


def least_amise(pdf, n):
    bend = curvature(pdf)

    def amise(nu):
        i0 = special.iv(0, nu)
        bias = (1 - special.iv(2, nu) / i0) ** 2 * bend / 16
        return bias + special.iv(0, 2 * nu) / (plain.TAU * n * i0**2)

    return plain.global_minimum(amise, upper=300)


def nu(method, data=DATA, **options):
    return pycirc.bandwidth(data, method, **options).concentration


def test_taylor_and_rot():
    kappa = plain.kappa_of(abs(np.exp(1j * DATA).mean()))
    printed = (
        3 * 70 * kappa**2 * special.iv(2, 2 * kappa) / (4 * np.pi**0.5 * special.i0(kappa) ** 2)
    )
    assert nu("taylor") == pytest.approx(printed**0.4)
    full = 2 * np.pi**0.5 * 70 * curvature(stats.vonmises(kappa).pdf)
    assert nu("rot") == pytest.approx(full**0.4, rel=1e-5)


def test_cauchy():
    def pdf(x, mu, rho):
        return stats.wrapcauchy.pdf((x - mu) % plain.TAU, rho)

    best = optimize.minimize(
        lambda p: -np.log(pdf(DATA, *p)).sum(), [3, 0.5], bounds=[(0, 6), (0.01, 0.99)], tol=1e-12
    )
    assert nu("cauchy") == pytest.approx(least_amise(lambda x: pdf(x, *best.x), 70), rel=1e-4)


@pytest.mark.parametrize("components", [2, range(2, 6)])
def test_plugin_minimises_the_amise_of_the_least_aic(components):
    bw = pycirc.bandwidth(DATA, "plugin", components=components)
    usable = bw.candidates[bw.candidates.reason == ""]
    assert bw.components == usable.components[usable.aic.idxmin()]
    assert float(bw) == pytest.approx(least_amise(bw.mixture.pdf, 70), rel=1e-4)


def test_emi_minimises_the_exact_mise():
    bw = pycirc.bandwidth(DATA, "emi")
    expected = plain.global_minimum(lambda value: pycirc.models.mise(bw.mixture, 70, value))
    assert float(bw) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    "data",
    [
        DATA,
        np.r_[RNG.vonmises(0, 2000, 60), 3.0],
        RNG.vonmises(3.14, 300, 60),
        # Close pairs put the best optimum far past a first one.
        np.repeat(DATA[:35], 2) + RNG.normal(0, 0.01, 70),
        # Two optima nearly tie, and the better lies where the scan takes long strides.
        pycirc.models.paper(8).sample(250, rng=[8, 83]),
        pycirc.models.paper(16).sample(25, rng=[16, 94]),
    ],
    ids=["ordinary", "outlier", "tight", "pairs", "near tie", "near tie of few"],
)
@pytest.mark.parametrize("method", ["lcv", "lscv"])
def test_cross_validation_finds_the_global_optimum(data, method):
    expected = plain.global_minimum(lambda value: getattr(plain, method)(data, value), upper=3e4)
    assert nu(method, data, units="radians") == pytest.approx(expected, rel=1e-3)


def test_weighted_lcv():
    weights = np.random.default_rng(1).random(70)
    expected = plain.global_minimum(lambda value: plain.lcv(DATA, value, weights))
    assert nu("lcv", weights=weights) == pytest.approx(expected, rel=1e-3)


def test_weights_use_the_effective_size():
    weights = np.tile([1.0, 0.0], 35)
    assert nu("taylor", weights=7 * weights) == pytest.approx(nu("taylor", DATA[::2]))


@pytest.mark.parametrize("method", ["lcv", "lscv"])
def test_cross_validation_says_when_ties_drive_it(method):
    data = plain.rounded(np.degrees(pycirc.models.paper(2).sample(500, rng=1)), 20)
    with pytest.warns(pycirc.BoundaryWarning, match="tied"):
        assert pycirc.bandwidth(data, method, units="degrees").at_bound


def test_bounds_bind_and_say_so():
    with pytest.warns(pycirc.BoundaryWarning, match="bounds="):
        bw = pycirc.bandwidth(DATA, "plugin", bounds=(0, 2))
    assert (bw.concentration, bw.at_bound) == (2, True)


def test_plugin_falls_back_where_r_overflows():
    data = np.random.default_rng(0).vonmises(1, 2000, 200)
    with pytest.warns(pycirc.FallbackWarning, match="Taylor"):
        bw = pycirc.bandwidth(data, "plugin")
    assert bw.fallback
    assert bw.candidates.reason.ne("").all()
    assert float(bw) == pytest.approx(nu("taylor", data))


@pytest.mark.filterwarnings("ignore::pycirc.PycircWarning")
@pytest.mark.parametrize("method", METHODS)
class TestEveryMethod:
    def test_units_do_not_change_a_concentration(self, method):
        hours = DATA * 24 / plain.TAU
        assert nu(method, hours, units="hours") == pytest.approx(nu(method), rel=1e-5)

    def test_counts_are_repeated_rows(self, method):
        values, counts = np.unique(DATA.round(1), return_counts=True)
        assert nu(method, values, counts=counts) == nu(method, DATA.round(1))

    @pytest.mark.parametrize(
        "data",
        [
            RNG.vonmises(1, 2000, 200),
            RNG.vonmises(np.pi, 8, 60),
            np.r_[RNG.vonmises(0, 500, 30), RNG.vonmises(np.pi, 500, 30)],
            np.repeat([0, np.pi], 20),
            [0.3, 1.0],
            [0, np.pi],
            [0.1, 0.5, 0.9, 2, 6],
        ],
        ids=["tight", "seam", "opposite", "two values", "n=2", "n=2 opposite", "n=5"],
    )
    def test_hard_samples_give_a_density(self, method, data):
        fit = pycirc.kde(data, bw=method)
        assert 0 <= fit.concentration < np.inf
        assert fit.probability(1, 4) + fit.probability(4, 1) == pytest.approx(1)

    @pytest.mark.parametrize("data", [[1.0], [1.0] * 9])
    def test_no_spread_gives_a_remedy(self, method, data):
        if method == "auto":
            with pytest.warns(pycirc.FallbackWarning, match="resolution="):
                assert pycirc.kde(data).modes().angle[0] == pytest.approx(1)
        else:
            with pytest.raises(ValueError, match="bw="):
                nu(method, data)


def test_an_unknown_option_is_refused_by_name():
    with pytest.raises(TypeError, match="components="):
        nu("lcv", components=2)


@pytest.mark.parametrize("timed", [True, False])
@pytest.mark.parametrize("method", ["taylor", "plugin", "dpi"])
def test_a_published_rule_warns_once_of_bursts_and_keeps_its_number(method, timed):
    visits = records.bursts(pycirc.models.paper(2), 100, np.random.default_rng(1))
    with pytest.warns(pycirc.DependenceWarning, match="'auto'.*time=False") as caught:
        chosen = nu(method, visits.angles(timed))
    assert len(caught) == 1
    assert chosen == nu(method, visits.theta, time=False)


def test_independent_records_with_times_give_no_warning():
    events = records.independent(pycirc.models.paper(2), 500, np.random.default_rng(1))
    assert nu("plugin", events.angles()) == nu("plugin", events.theta)


def test_fourier_says_when_it_resolves_a_grid():
    with pytest.warns(pycirc.BoundaryWarning, match="resolution of 20"):
        nu("fourier", plain.rounded(np.degrees(DATA), 20), units="degrees")


def test_the_exact_mise_rule_sets_aside_a_sharp_part_but_not_a_sharp_sample():
    """DirStats allows no part of a mixture a concentration above 250."""
    rng = np.random.default_rng(1)
    sharp, broad = rng.vonmises(1, 2000, 100), rng.vonmises(3, 20, 200) % plain.TAU
    assert pycirc.bandwidth(sharp, "emi", units="radians").mixture.concentrations.min() > 250
    both = pycirc.bandwidth(np.r_[sharp, broad], "emi", units="radians")
    assert both.mixture.concentrations.max() <= 250

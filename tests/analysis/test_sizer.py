"""`sizer` against its definition. validation/test_analysis.py holds it against R."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import stats

import pycirc
from benchmarks import records
from pycirc.models import paper
from tests import plain

THETA = paper(7).sample(150, rng=1)
SIGNIFICANT = ["rising", "falling"]


def sizer(theta, *arguments, **options):
    return pycirc.sizer(theta, *arguments, units="radians", **options)


def kernel_slopes(angles, nu):
    offsets = angles[:, None] - THETA
    return -nu * np.sin(offsets) * stats.vonmises.pdf(offsets, nu)


@pytest.mark.parametrize("nu", [0.5, 10, 300])
def test_the_limits_are_those_of_a_mean_of_kernel_slopes(nu):
    found = sizer(THETA, [nu], points=30, level=0.9)
    slopes = kernel_slopes(found.angles, nu)
    slope, margin = slopes.mean(axis=1), stats.norm.ppf(0.95) * stats.sem(slopes, axis=1)
    assert found.slope[0] == pytest.approx(slope, abs=1e-9)
    assert found.lower[0] == pytest.approx(slope - margin, abs=1e-5)
    assert found.upper[0] == pytest.approx(slope + margin, abs=1e-5)

    nearby = np.exp(nu * (np.cos(found.angles[:, None] - THETA) - 1)).sum(axis=1)
    cases = [nearby < 5, slope > margin, slope < -margin]
    assert (found.verdict[0] == np.select(cases, ["sparse", *SIGNIFICANT], "flat")).all()


def test_weights_give_the_weighted_slope():
    weights = 2 + np.cos(THETA)
    found = sizer(THETA, [5], points=12, weights=weights)
    expected = np.average(kernel_slopes(found.angles, 5), axis=1, weights=weights)
    assert found.slope[0] == pytest.approx(expected)


def test_axes_in_degrees_scale_the_slope_and_keep_the_verdicts():
    factor = 180 / plain.TAU
    base, found = sizer(THETA), pycirc.sizer(THETA * factor, units="degrees", axial=True)
    assert found.angles == pytest.approx(base.angles * factor)
    assert found.slope * factor**2 == pytest.approx(base.slope, abs=1e-9)
    assert (found.verdict == base.verdict).all()


def test_simultaneous_limits_are_wider():
    assert (sizer(THETA, [5], simultaneous=True).upper > sizer(THETA, [5]).upper).all()


def test_the_ripple_of_whole_hours_is_no_slope():
    found = pycirc.sizer(np.arange(24), [2, 20, 500], units="hours", counts=np.full(24, 5000))
    assert not np.isin(found.verdict, SIGNIFICANT).any()
    assert (found.verdict[-1] == "sparse").all()


def test_bursts_are_no_slopes():
    rng = np.random.default_rng(2)
    maps = [pycirc.sizer(records.bursts(paper(1), 100, rng).angles(), [8]) for _ in range(15)]
    assert np.isin([each.verdict for each in maps], SIGNIFICANT).mean() < 0.07


def test_one_value_is_too_few_everywhere():
    assert (sizer([1.0]).verdict == "sparse").all()


def test_the_table_has_a_row_for_each_cell():
    found = sizer(THETA, [8, 2], points=4)
    table = found.to_frame().set_index(["concentration", "angle"])
    assert list(table) == ["slope", "lower", "upper", "verdict"]
    assert len(table) == 8
    assert table.slope[8, np.pi / 2] == pytest.approx(kernel_slopes(np.r_[np.pi / 2], 8).mean())


@pytest.mark.parametrize("projection", ["polar", None])
def test_the_figure_gives_each_slope_its_colour(projection):
    theta = np.random.default_rng(3).vonmises(np.pi, 1, 2000) % plain.TAU
    ax = sizer(theta, [2, 4]).plot(Figure().add_subplot(projection=projection))
    (mesh,) = ax.collections
    edges = mesh.get_coordinates()[0, :, 0]
    colours = {patch.get_label().split()[0]: patch.get_facecolor() for patch in ax.patches}
    for angle, name in ((2, "rising"), (4.3, "falling")):
        code = mesh.get_array()[0, np.searchsorted(edges, angle) - 1]
        assert mesh.to_rgba(code) == pytest.approx(colours[name])


@pytest.mark.parametrize("concentrations", [[], [0], [-1, 2], [np.nan], [1e7], "auto"])
def test_bad_concentrations_are_refused(concentrations):
    with pytest.raises(ValueError, match="concentrations must be numbers above 0"):
        sizer(THETA, concentrations)


@pytest.mark.parametrize("kappa", [1, 30, 300])
def test_the_default_smoothings_reach_well_past_that_of_an_estimate(kappa):
    theta = np.random.default_rng(2).vonmises(3, kappa, 200)
    best = pycirc.bandwidth(theta, "taylor", units="radians").concentration
    assert max(sizer(theta).concentrations) > 3 * best

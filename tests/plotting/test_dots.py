"""The dot plot, and the figures of compat's results. R's own figures are in validation/."""

import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.colors import to_hex
from numpy.testing import assert_allclose

import pycirc
from pycirc import Angles
from pycirc import compat as c
from pycirc.plotting import plot

THETA = np.array([0.2, 0.5, 1, 1.4, 2.5, 6])
X = Angles([350, 10, 10, 10, 40, 70, 25, 330], "degrees")


def dots(ax):
    return [np.asarray(each.get_offsets()) for each in ax.collections if each.get_gid()]


def test_each_record_is_a_dot_and_the_arrow_is_the_mean():
    ax, found = X.plot(), pycirc.describe(X)
    ((angle, radius),) = (each.T for each in dots(ax))
    assert_allclose(np.sort(np.degrees(angle)), np.sort(X.values), atol=2.5)
    assert np.unique(radius).size == 3
    assert_allclose(ax.patches[0]._posA_posB[1], [np.radians(found.mean), found.resultant])
    arc = next(line for line in ax.lines if line.get_zorder() == 4)
    assert_allclose(np.degrees(arc.get_xdata()[[0, -1]]), found.interval)


def test_many_records_share_a_dot_and_the_note_says_so():
    ax = Angles([10, 100], "degrees", counts=[1000, 120]).plot(band=None)
    assert len(dots(ax)[0]) == 20 + 3
    assert "up to 50 records" in ax.get_xlabel()
    assert "interval" not in ax.get_xlabel()


def test_groups_stack_on_each_other_and_axes_show_both_ends():
    first, second = dots(plot({"a": X, "b": X}, dots=True, polar=False))
    assert len({*map(tuple, first), *map(tuple, second)}) == 16
    assert len(dots(Angles([10, 20, 40], "degrees", axial=True).plot())[0]) == 6
    with pytest.raises(ValueError, match=r"\.data"):
        pycirc.kde(X, 5).plot(dots=True)


@pytest.mark.parametrize(
    "fit", [c.density_circular(THETA, bw=5), c.kern_den_circ(THETA, bw=5, deriv_order=1)]
)
def test_a_density_of_r_s_is_drawn_with_its_own_numbers(fit):
    for ax in (fit.plot(polar=False), plot(fit, polar=False)):
        x, y = ax.lines[-1].get_data()
        assert_allclose(y, np.interp(x, fit.x, fit.y), atol=1e-12)
        assert ax.get_ylim()[0] <= y.min()


def test_a_curve_on_part_of_the_circle_is_not_joined_up():
    x, y = c.density_circular(THETA, bw=5, from_=1, to=2).plot(polar=False).lines[-1].get_data()
    assert (np.isnan(y) == ((x < 1) | (x > 2))).all()


def test_a_region_is_shaded_in_the_data_s_own_rotation():
    x = c.circular([80, 90, 100], units="degrees", template="geographics")
    region = c.modal_region(x, q=0.5, bw=20)
    shade = region.plot(polar=False).collections[-1]
    along = np.concatenate([path.vertices[:, 0] for path in shade.get_paths()])
    assert_allclose(
        [along.min(), along.max()], np.sort(region.zeros.ravel() % 360)[[0, -1]], atol=0.2
    )


def test_limits_are_drawn_if_there_are_any():
    plain, resampled = c.fitact(THETA), c.fitact(THETA, sample="data", reps=30)
    assert len(resampled.plot().collections) == len(plain.plot().collections) + 1
    assert resampled.plot().dataLim.ymax == pytest.approx(
        resampled.pdf.ucl.max() * np.pi / 12, rel=0.01
    )
    assert c.plot_actmod(plain).lines[0].get_ydata().max() == pytest.approx(
        plain.pdf.y.max() * 6 * np.pi / 12
    )


def test_hours_that_were_not_watched_have_no_curve():
    hours = np.linspace(20.5, 29.5, 40) % 24
    bounded = c.fitact(hours * np.pi / 12, bounds=np.array([20, 6]) * np.pi / 12)
    for fit in (pycirc.activity(hours, units="hours", window=(20, 6)), bounded):
        ax = fit.plot()
        x, y = ax.lines[-1].get_data()
        assert np.isnan(y[abs(x - 13) < 6.9]).all()
        assert not np.isnan(y[abs(x - 13) > 7.1]).any()
        assert "not watched" in [text.get_text() for text in ax.get_legend().get_texts()]


def test_r_s_graphical_parameters_are_read():
    ax = c.plot_circular(THETA, col=["gray50", 2, "green3", "#11223380", np.nan, "grey"], main="$5")
    assert [to_hex(each, True) for each in ax.collections[0].get_facecolors()] == [
        *("#808080ff", "#df536bff", "#00cd00ff", "#11223380", "#00000000", "#bebebeff")
    ]
    assert to_hex(c.rose_diag(THETA, col="red").patches[0].get_facecolor()) == "#ff0000"
    with pytest.raises(TypeError, match="did you mean ticks="):
        c.rose_diag(THETA, tick=False)
    pyplot.close("all")
    with pytest.raises(ValueError, match="no figure to add to"):
        c.arrows_circular(1)


def test_an_arrow_that_ignores_the_circle_s_turning_warns():
    ax = c.plot_circular(THETA, zero=np.pi / 2, rotation="clock")
    with pytest.warns(pycirc.PycircWarning, match="plot_info=ax"):
        c.arrows_circular(0)
    assert_allclose(
        c.arrows_circular(0, plot_info=ax).patches[-1]._posA_posB[1], [0, 1], atol=1e-12
    )


def test_r_s_arrows_go_on_pycirc_s_own_circle():
    east = c.circular(90, units="degrees", template="geographics")
    assert_allclose(c.arrows_circular(east, ax=X.plot()).patches[-1]._posA_posB[1], [np.pi / 2, 1])


def test_few_clusters_draw_a_warning_only_where_the_interval_is_drawn():
    x = Angles(X.values, "degrees", cluster=[*"aaaabbbb"])
    assert len(x.plot(band=None).patches) == 1
    with pytest.warns(pycirc.DependenceWarning, match="too few"):
        x.plot()

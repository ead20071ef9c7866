import pickle

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy.stats import vonmises

import pycirc
from benchmarks import records
from pycirc import MissingValuesWarning, PycircWarning, conditional
from pycirc.fits._covariate import covariate_of
from pycirc.fits._no_effect import against_covariate
from pycirc.process import prepare

RNG = np.random.default_rng(1)
GRID = np.arange(48) * (2 * np.pi / 48)
HABITAT = np.repeat(["forest", "town"], 300)
X = RNG.vonmises(np.where(HABITAT == "town", 2.5, 1.5), 3) % (2 * np.pi)
MODEL = conditional(X, HABITAT)


def error(density, mean, kappa):
    return np.sqrt(np.mean((density.pdf(GRID) - vonmises.pdf(GRID, kappa, mean)) ** 2))


def test_each_level_gets_its_density_with_a_band():
    for level, mean in (("forest", 1.5), ("town", 2.5)):
        band, truth = MODEL.at(level).band(points=48), vonmises.pdf(GRID, 3, mean)
        assert error(MODEL.at(level), mean, 3) < 0.03
        assert ((band["lower"] <= truth) & (truth <= band["upper"])).mean() > 0.9
        assert MODEL.at(level).modes(level=0.95)["significant"].sum() == 1
    assert (MODEL.pvalue, MODEL.levels) == (0.0005, ("forest", "town"))


def test_the_table_says_where_the_curves_differ():
    table = MODEL.to_frame(48).set_index("given")
    assert list(table) == ["angle", "density", "lower", "upper", "differs"]
    truth = np.sign(vonmises.pdf(GRID, 3, 2.5) - vonmises.pdf(GRID, 3, 1.5))
    found = table.loc["town", "differs"].to_numpy()
    assert set(found * truth) == {0, 1}
    assert (found[[8, 23]] == [-1, 1]).all()
    assert not conditional(X, np.resize(["a", "b"], 600)).to_frame(48)["differs"].any()


def test_a_rare_level_borrows_the_shape_of_the_others():
    truth, ours, alone = pycirc.models.paper(8), 0, 0
    for seed in range(4):
        x = truth.sample(412, seed)
        rare = conditional(x, ["rare"] * 12 + ["common"] * 400).at("rare")
        ours += ((rare.pdf(GRID) - truth.pdf(GRID)) ** 2).sum()
        alone += ((pycirc.kde(x[:12]).pdf(GRID) - truth.pdf(GRID)) ** 2).sum()
    assert ours < alone / 2


def test_a_number_gives_the_curve_at_any_value():
    depth = np.random.default_rng(2).uniform(0, 100, 1500)
    model = conditional(np.random.default_rng(3).vonmises(1 + depth / 80, 4), depth)
    for value in (12, 47.5, 90):
        assert error(model.at(value), 1 + value / 80, 4) < 0.06 * vonmises.pdf(0, 4)
    assert model.levels == pytest.approx((10, 50, 90), abs=3)
    with pytest.warns(PycircWarning, match="only continues the trend"):
        model.at(120)


def test_a_tight_cluster_is_resolved():
    x = np.random.default_rng(4).vonmises(np.where(HABITAT == "town", 0.01, 0), 5000)
    model = conditional(x, HABITAT, signed=True)
    assert model.at("town").mean() == pytest.approx(0.01, abs=0.003)
    band = model.at("forest").band(points=2)
    assert band["lower"][1] < vonmises.pdf(0, 5000) < band["upper"][1] < 40


def test_units_axes_counts_and_containers_change_nothing():
    expected = MODEL.at("town").moments(4)
    for x, given, options in (
        (np.degrees(X), pl.Series(HABITAT), {"units": "degrees"}),
        (np.degrees(X) / 2, pd.Categorical(HABITAT), {"units": "degrees", "axial": True}),
        (X, list(HABITAT), {"weights": np.full(600, 0.2)}),
    ):
        model = pickle.loads(pickle.dumps(conditional(x, given, **options)))
        assert model.at("Town").moments(4) == pytest.approx(expected, abs=1e-6)
    counts = np.resize([1, 2], 600)
    repeated = conditional(X.repeat(counts), HABITAT.repeat(counts), time=False).at("town")
    counted = conditional(X, HABITAT, counts=counts, time=False).at("town")
    assert counted.moments(4) == pytest.approx(repeated.moments(4), abs=1e-6)


def test_levels_come_in_calendar_order_and_gaps_are_counted():
    given = np.resize(np.array(["Oct", "Feb", None], dtype=object), 600)
    with pytest.warns(MissingValuesWarning, match="dropped 200 rows with no given"):
        model = conditional(X, given)
    assert (model.levels, model.n, model.data.dropped) == (("Feb", "Oct"), 400, 200)


def test_a_covariate_of_sites_is_judged_against_sites():
    # With three sites in each habitat, 2 of the 20 ways to deal them out are as extreme.
    sites = np.arange(600) // 100
    with pytest.warns(PycircWarning, match="cannot give a p under 0.1,"):
        assert conditional(X, HABITAT, cluster=sites).pvalue == pytest.approx(0.1, abs=0.02)
    rejected = []
    for seed in range(12):
        drawn = records.sites(pycirc.models.paper(8), 600, np.random.default_rng(seed), 12)
        model = conditional(drawn.time, drawn.cluster % 2 == 0, cluster=drawn.cluster)
        rejected.append(model.pvalue <= 0.05)
    assert sum(rejected) <= 2
    assert (model.sites, model.visits) == (12, pytest.approx(600, rel=0.05))


def test_a_dense_stream_is_not_one_long_visit():
    drawn = records.independent(pycirc.models.paper(2), 3000, np.random.default_rng(1), days=10)
    model = conditional(drawn.time, np.resize([True, False], 3000))
    assert model.effective_n == pytest.approx(3000, rel=0.2)


def test_a_level_at_one_site_is_pointed_out():
    with pytest.warns(PycircWarning, match="given is 'town' at one site only"):
        conditional(X, HABITAT, cluster=np.minimum(np.arange(600) // 100, 3))


@pytest.mark.parametrize(
    ("given", "options", "message"),
    [
        (["forest"] * 600, {}, "forest for every record"),
        (np.ones(600), {}, "1.0 for every record"),
        (HABITAT, {"cluster": HABITAT}, "one site only"),
        (np.repeat([*"abc"], 200), {"cluster": np.arange(600) // 200}, "cannot be told"),
        (np.repeat([0.5, 2.5], 300), {"cluster": HABITAT}, "cannot be told"),
        (np.arange(600).astype(str), {}, "600 levels"),
        (HABITAT[:5], {}, "give one for each"),
        (HABITAT, {"count": "animals"}, "count must be"),
        (HABITAT, {"timezone": "UTC"}, "is for times of day"),
    ],
)
def test_what_cannot_be_compared_is_refused(given, options, message):
    with pytest.raises(ValueError, match=message):
        conditional(X, given, **options)


def test_an_unknown_level_is_refused():
    with pytest.raises(ValueError, match="no level 'sea'; give one of 'forest', 'town'"):
        MODEL.at("sea")


def test_the_figure_is_thick_where_the_curves_differ():
    ax = MODEL.plot(polar=False)
    along, heights = [line for line in ax.lines if line.get_linewidth() > 2][1].get_data()
    assert np.isnan(heights[abs(along - 2).argmin()])
    assert heights[abs(along - 3).argmin()] == pytest.approx(vonmises.pdf(3, 3, 2.5), rel=0.15)


def test_a_rare_label_is_no_false_alarm():
    given, rng = np.arange(80) < 4, np.random.default_rng(5)
    samples = [
        prepare(pycirc.Angles(x), None, "visits", None)
        for x in rng.vonmises(0, 2, (300, 80)) % 6.28
    ]
    covariate, values = covariate_of(pd.Series(given))
    found = [
        against_covariate(each.sample, each.cells, covariate, values, None, None, rng)
        for each in samples
    ]
    assert 0.02 < np.mean(np.array(found) <= 0.05) < 0.07


def test_a_simultaneous_band_is_wider_but_not_twice_as_wide():
    each, whole = (
        MODEL.at("town").band(simultaneous=s).eval("upper - lower") for s in (False, True)
    )
    assert 1.2 < whole.sum() / each.sum() < 2


def test_the_band_allows_for_stations_whose_peaks_differ():
    # One visit a night at each station, so only the sandwich sees that they differ.
    rng, (day, site) = np.random.default_rng(6), np.divmod(np.arange(6000), 30)
    shifts = rng.normal(0, 1, 30)
    hours = 24 * day + rng.normal(12 + shifts[site], 2)
    model = conditional(
        pd.Timestamp("2024") + pd.to_timedelta(hours, "h"), day % 2 == 0, cluster=site
    )
    band = model.at(True).band(points=48)
    # By the delta method, the error is the density's slope times that of the mean peak.
    slope = abs(np.gradient(band["density"], 0.5))
    flanks = slope > 0.9 * slope.max()
    expected = 1.96 * slope[flanks] * shifts.std(ddof=1) / np.sqrt(30)
    assert band.eval("upper - lower")[flanks].to_numpy() / 2 == pytest.approx(expected, rel=0.3)

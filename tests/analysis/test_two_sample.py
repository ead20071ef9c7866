import numpy as np
import pytest
from scipy.stats import fisher_exact, kstest

import pycirc
from benchmarks import records
from pycirc import Angles
from pycirc.angles import Sample
from pycirc.models import paper
from pycirc.noise import Pair
from tests import plain

A, B = paper(7).sample(40, rng=1), paper(7).sample(50, rng=2)


def compare(a, b, **options):
    return pycirc.two_sample_test(a, b, **({"units": "radians", "resamples": 199} | options))


def test_two_classes_give_fishers_exact_test():
    table = [[14, 6], [8, 12]]
    found = compare([1, 4], [1, 4], counts=table, resamples=20_000)
    assert found.pvalue == pytest.approx(fisher_exact(table).pvalue, abs=0.007)


def test_samples_far_apart_get_the_least_pvalue():
    assert compare(A / 4, B / 4 + 3).pvalue == 1 / 200


@pytest.mark.parametrize("theta", [A, [1.0] * 9, [2.0]])
def test_a_sample_does_not_differ_from_itself(theta):
    assert compare(theta, theta).pvalue == 1


def test_the_statistic_ignores_units_origin_and_order():
    expected = pytest.approx(compare(A, B).statistic, abs=1e-5)
    assert compare(B[::-1], A).statistic == expected
    assert compare((A + 2) % plain.TAU, (B + 2) % plain.TAU).statistic == expected
    assert compare(A * 12 / np.pi, B * 12 / np.pi, units="hours").statistic == expected
    assert compare(A / 2, B / 2 + np.pi, axial=True).statistic == expected


def test_counts_stand_for_repeated_rows():
    hours, counts = np.arange(24), np.random.default_rng(3).poisson(6, (2, 24))
    table = compare(hours, hours, units="hours", counts=tuple(counts))
    rows = compare(*(np.repeat(hours, each) for each in counts), units="hours")
    assert (table.statistic, table.pvalue) == pytest.approx((rows.statistic, rows.pvalue))


def test_weights_undo_a_biased_sample():
    rng = np.random.default_rng(4)
    even, biased = rng.uniform(0, plain.TAU, 400), rng.vonmises(0, 0.7, 400) % plain.TAU
    assert compare(even, biased).pvalue < 0.01
    assert compare(even, biased, weights=(None, np.exp(-0.7 * np.cos(biased)))).pvalue > 0.05


def hours(rng):
    return Angles(plain.rounded(paper(7).sample(200, rng), plain.TAU / 24), "radians")


NULLS = {
    "hours": lambda rng: (hours(rng), hours(rng)),
    "hours against exact": lambda rng: (hours(rng), paper(7).sample(200, rng)),
    "bursts": lambda rng: [records.bursts(paper(7), 50, rng).angles() for _ in "ab"],
    "sites": lambda rng: [records.sites(paper(7), 100, rng).angles() for _ in "ab"],
}


@pytest.mark.parametrize("design", NULLS)
def test_true_nulls_give_even_pvalues(design):
    rng = np.random.default_rng(5)
    pvalues = [compare(*NULLS[design](rng)).pvalue for _ in range(40)]
    assert kstest(pvalues, "uniform").pvalue > 0.01


@pytest.mark.parametrize("cameras", [1, 2])
def test_a_species_at_few_cameras_does_not_differ_by_their_habits(cameras):
    def pvalue(rng):
        habits, rare, common = rng.normal(0, 0.5, 30), np.arange(60) % cameras, np.arange(400) % 20
        a, b = (rng.vonmises(habits[each], 2) % plain.TAU for each in (rare + 20, common))
        return compare(a, b, cluster=(rare + 20, common), resamples=99).pvalue

    pvalues = np.array([pvalue(np.random.default_rng(seed)) for seed in range(60)])
    assert np.mean(pvalues <= 0.05) <= 0.1


def test_weights_that_follow_the_angle_put_the_noise_where_they_are_heavy():
    theta = plain.grid(300) + np.random.default_rng(1).uniform(0, plain.TAU / 300, 300)
    weights = np.exp(2 * np.cos(theta))
    pair = Pair(*(Sample(Angles(theta, "radians", weights=weights, time=False)) for _ in "ab"))
    root, _ = pair.differences(np.sin(pair.edges)[:, None])
    variance = 2 * np.sum((weights * np.sin(theta)) ** 2) / weights.sum() ** 2
    assert np.sum(root**2) == pytest.approx(variance, rel=0.03)


def test_shared_cameras_reveal_a_shift_that_their_differences_would_hide():
    rng, camera = np.random.default_rng(6), np.repeat(np.arange(16), 20)
    own = rng.normal(3, 0.6, 16)[camera]
    a, b = ((own + rng.normal(shift, 0.2, 320)) % plain.TAU for shift in (0, 0.2))
    assert compare(a, b, cluster=(camera, camera)).pvalue <= 0.05
    assert compare(a, b, cluster=(camera, camera + 16)).pvalue > 0.2


def test_the_seed_alone_decides_the_resamples():
    assert compare(A, B).pvalue == compare(A, B).pvalue
    assert len({compare(A, B, rng=seed).pvalue for seed in (1, 1, 2)}) == 2


def test_bad_input_is_refused():
    with pytest.raises(ValueError, match="resamples"):
        compare(A, B, resamples=3)
    shares = Angles(np.arange(8) * plain.TAU / 8, "radians", weights=np.arange(1, 9) / 36)
    with pytest.raises(ValueError, match="size="):
        compare(shares, B)

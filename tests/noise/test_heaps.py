import numpy as np
import pytest

import pycirc
from benchmarks import records
from pycirc.angles import Sample
from pycirc.models import paper
from pycirc.noise._heaps import without_coarse_heaps
from tests import plain


def heaps_in(degrees):
    tally = Sample(pycirc.Angles(degrees % 360, "degrees")).tally
    return without_coarse_heaps(tally, np.radians(1))[1]


@pytest.mark.parametrize("model", [2, 3, 13])
@pytest.mark.parametrize("teeth", [4, 8, 12])
def test_the_teeth_and_their_share_are_found(model, teeth):
    degrees = np.degrees(paper(model).sample(1000, rng=1))
    heaped = plain.rounded(degrees, np.resize([360 / teeth, 1, 1, 1], 1000))
    assert heaps_in(heaped) == [(teeth, pytest.approx(0.25, abs=0.03))]


@pytest.mark.parametrize("model", range(1, 21))
def test_visits_and_peaks_are_no_heaps(model):
    rng = np.random.default_rng(model)
    for theta in (paper(model).sample(2000, rng), records.bursts(paper(model), 80, rng).theta):
        assert heaps_in(np.degrees(theta).round()) == []


def test_the_values_that_two_grids_share_are_no_heaps():
    degrees = np.degrees(paper(7).sample(6000, rng=1))
    assert heaps_in(plain.rounded(degrees, np.resize([10, 22.5], 6000))) == []

import pickle
from pathlib import Path

import numpy as np
import pytest

import pycirc
from benchmarks import records
from pycirc.models import paper

DEGREES = np.degrees(paper(7).sample(300, rng=1)).round(-1)
BURSTS = records.bursts(paper(7), 60, np.random.default_rng(1)).angles()


@pytest.mark.parametrize("estimator", [pycirc.kde, pycirc.ensemble, pycirc.fit_mixture])
def test_names_the_release_the_grid_and_the_dependence(estimator):
    plain = estimator(DEGREES, units="degrees").methods()
    assert plain.startswith(f"Using pycirc {pycirc.__version__}, ")
    assert plain.endswith("the 300 records, in steps of 10 degrees, were taken as independent.")
    worth = pycirc.kde(BURSTS).effective_n
    assert f"were counted as about {worth:.0f} independent ones." in estimator(BURSTS).methods()


@pytest.mark.parametrize("method", pycirc.selectors.METHODS)
def test_every_selector_has_its_words(method):
    fit = pycirc.kde(paper(7).sample(100, rng=1), method)
    assert f"concentration {fit.concentration:.4g}, chosen by " in fit.methods()


def test_a_fixed_concentration_claims_no_allowance_for_dependence():
    sentence = pycirc.kde(BURSTS, 12).methods()
    assert "concentration 12, set in advance" in sentence
    assert "does not allow for" in sentence


def test_a_mixture_says_what_chose_its_order():
    sentence = pycirc.fit_mixture(DEGREES, units="degrees", criterion="bic").methods()
    assert "2 von Mises densities" in sentence
    assert "chosen by BIC from 1 to 5" in sentence
    assert "fitted to no data" in pycirc.Mixture([1], [0], [2]).methods()


def test_an_overlap_describes_both_samples():
    sentence = pycirc.overlap(DEGREES, DEGREES[:99], units="degrees", resamples=50).methods()
    assert "Δ1 of Ridout and Linkie (2009), with a 95% bootstrap interval" in sentence
    assert sentence.index("300 records") < sentence.index("99 records")


def test_a_stored_result_names_the_release_that_made_it():
    results, _ = pickle.loads((Path(__file__).parents[1] / "stored/0.1.0.pickle").read_bytes())
    for name in ("kde", "ensemble", "mixture"):
        sentence = pickle.loads(pickle.dumps(results[name])).methods()
        assert sentence.startswith("Using pycirc 0.1.0, ")
        assert "Gaussian" not in sentence

"""Store one of each result, and a checkpoint, as this release writes them.

Run ``python tests/stored/make.py`` when a release changes what is stored, and keep the older files.
"""

import pickle
from pathlib import Path

import pycirc

STEM = Path(__file__).parent / pycirc.__version__


def results():
    values = (pycirc.models.paper(7).sample(40, rng=1) * 57.3).round()
    angles = pycirc.Angles(values, "degrees", zero="north", counts=[1, 2] * 20)
    return {
        "angles": angles,
        "bandwidth": pycirc.bandwidth(angles, "plugin"),
        "kde": pycirc.kde(angles),
        "axes": pycirc.kde(values, units="degrees", axial=True, weights=values + 1),
        "ensemble": pycirc.ensemble(angles),
        "mixture": pycirc.fit_mixture(angles, range(1, 4)),
        "overlap": pycirc.overlap(values, values + 40, units="degrees"),
        "models": [pycirc.models.paper(number) for number in range(1, 21)],
    }


def facts(result):
    """What a user can read from a result, as plain lists and numbers."""
    if isinstance(result, list | tuple):
        return [facts(each) for each in result]
    if not type(result).__module__.startswith("pycirc"):
        table = getattr(result, "select_dtypes", None)
        result = table("number").fillna(0).to_numpy(float) if table else result
        return result.tolist() if hasattr(result, "tolist") else result
    names = [name for name in dir(result) if not name.startswith("_")]
    found = {n: facts(getattr(result, n)) for n in names if not callable(getattr(result, n))}
    return found | ({"pdf": result.pdf([0, 1, 3]).tolist()} if "pdf" in names else {})


if __name__ == "__main__":
    stored = results()
    content = stored, {name: facts(result) for name, result in stored.items()}
    with open(f"{STEM}.pickle", "xb") as file:
        pickle.dump(content, file, protocol=5)
    pycirc.simulation.run([2, 7], [30], ["rot", "oracle"], 2, rng=1, checkpoint=f"{STEM}.jsonl")

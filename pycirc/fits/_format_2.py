"""The posteriors of results that were stored in format 2, before results kept theirs."""

from typing import Any

import numpy as np

from ..process import Family, Posterior, Setting, fit_model, prepare, waves_on_grid
from ..sun import Days, days_of


def posterior_of_activity(stored: dict[str, Any]) -> tuple[Posterior, Setting]:
    """Fitted anew to the first record of each visit, as the stored curve was."""
    angles, days = stored["_sample"].angles, stored["_days"]
    if stored["count"] == "records":
        angles = angles._changed(weights=angles._row_weights() * stored["_sizes"], counts=None)
    if days is not None and angles.sunrise is None:
        noon, _, latitude, declination = days
        own = Days.at(noon, latitude, declination), True
    else:
        own = days_of(angles, None, None)
    records = prepare(angles, None, "visits", stored["_resolution"]).on_their_days(*own)
    posterior, (setting,), _ = fit_model(records)
    return posterior, setting


def posterior_of_conditional(stored: dict[str, Any]) -> Posterior:
    """Its one normal distribution is a plain member, so its curves stay as they were."""
    shared, effect = map(waves_on_grid, stored["_waves"])
    law = stored["_coefficients"][None], stored["_covariance"][None]
    family = Family.plain("softplus", shared, effect, np.ones(1), *law)
    return Posterior((family,), stored["_lens"], stored["_degrees"])

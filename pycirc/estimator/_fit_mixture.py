"""`fit_mixture`: a mixture of von Mises densities, with its number of parts chosen."""

from collections.abc import Iterable
from typing import Any, Unpack

from .._math import Seed, repeatable_rng, whole_number
from ..angles import DataOptions, Sample, as_angles, lists_options
from ..mixture import Mixture, best_mixture, checked_orders


@lists_options
def fit_mixture(
    data: Any,
    components: int | Iterable[int] | None = None,
    *,
    criterion: str = "aic",
    rng: Seed = None,
    start: str | Mixture | None = None,
    resolution: float | None = None,
    max_steps: int = 20_000,
    **options: Unpack[DataOptions],
) -> Mixture:
    """Fit a mixture of von Mises densities by EM, and choose its number of parts.

    The choice counts dependent records at their worth. No grid, heap or single visit makes a part.
    A few strays, far from every part, get a last part of concentration 0.

    Parameters
    ----------
    data : array_like or Angles
        Angles, times, or text that spells them.
    components : int or iterable of int, optional
        The number of parts, or the numbers to choose from. The default is 1 to 5.
    criterion : {"aic", "bic"}
        What chooses among them.
    rng : int or numpy.random.Generator, optional
        The source of the random starts. Without it, every call draws the same ones.
    start : "S" or Mixture, optional
        Run EM on the values as given, from movMF's "S" start or from this mixture alone.
    resolution : float, optional
        The step that the data were rounded to, or 0 for none. By default it is found from them.
        No part is made so sharp that it would resolve a single class. With 0, heaps are real.
    max_steps : int
        The most steps of EM from any start.
    **options
        As for `Angles`.

    Returns
    -------
    Mixture
        The chosen fit. Its `candidates` compare every number of parts that was tried.

    See Also
    --------
    pycirc.ensemble : A more accurate curve, if the parts are of no interest.
    pycirc.compat.movMF : R's ``movMF``, with R's arguments.

    References
    ----------
    Banerjee, Dhillon, Ghosh and Sra (2005). Clustering on the unit hypersphere using von
    Mises-Fisher distributions. Journal of Machine Learning Research 6, 1345-1382.

    Examples
    --------
    >>> import pycirc
    >>> degrees = [71, 84, 90, 97, 108, 251, 264, 270, 277, 288]
    >>> mixture = pycirc.fit_mixture(degrees, 2, units="degrees")
    >>> sorted(mixture.means.round().tolist()), mixture.weights.round(2).tolist()
    ([90.0, 270.0], [0.5, 0.5])
    """
    if not isinstance(criterion, str) or criterion.lower() not in ("aic", "bic"):
        raise ValueError(f"criterion must be 'aic' or 'bic', not {criterion!r}")
    if not (
        start is None or isinstance(start, Mixture) or (isinstance(start, str) and start == "S")
    ):
        raise ValueError(f"start must be 'S' or a Mixture, not {start!r}")
    default = [start.components] if isinstance(start, Mixture) else range(1, 6)
    orders = checked_orders(default if components is None else components)
    if isinstance(start, Mixture) and orders != default:
        raise ValueError(f"start has {start.components} parts; leave components= out")
    sample = Sample(as_angles(data, **options))
    return best_mixture(
        sample,
        orders,
        criterion.lower(),
        repeatable_rng(rng),
        start=start,
        resolution=resolution,
        max_steps=whole_number(max_steps, "max_steps"),
    )

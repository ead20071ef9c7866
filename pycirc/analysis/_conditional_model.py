"""`Conditional`: the result of `conditional`, and the densities that it gives."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._immutable import Immutable
from .._math import TAU, Floats, Seed, checked_resamples, confidence_level
from ..angles import Angles, Sample
from ..distributions import MomentSum, methods_sentence
from ..process import (
    CELLS,
    GRID,
    LINK,
    NODE_WEIGHTS,
    NODES,
    cell_of,
    design_at,
    magnified,
    moments_of,
)
from ._covariate import Covariate
from ._draws import DRAWS, band_of_draws, deviation_of, errors_of
from ._significance import peaks_in_draws

if TYPE_CHECKING:
    import pandas as pd


class Conditional(Immutable):
    """The result of `conditional`. Angles are in the units of the data.

    Attributes
    ----------
    pvalue : float
        The chance of so clear a change if the density is the same whatever is given. It is at
        least 0.0005.
    levels : tuple
        The labels or, for a number, round values near its 10%, 50% and 90% points: where figures
        draw a curve.
    data : Angles
        The records that had a value. ``data.dropped`` counts the others.
    n, visits : int
        Those records, and the visits that they make. Records that do not come in bursts are a visit
        each.
    effective_n : float
        How many independent visits those are worth.
    sites : int or None
        For a covariate of sites, how many it was judged against.
    name : str
        That of the covariate's column, or ``"given"`` if it had none.

    See Also
    --------
    pycirc.conditional : Makes one.
    pycirc.ConditionalDensity : The density at one value.
    """

    pvalue: float
    levels: tuple[Any, ...]
    data: Angles
    n: int
    visits: int
    effective_n: float
    sites: int | None
    name: str
    _sample: Sample
    # The fields of the `Covariate`, and the visits in each of the `levels` that are labels.
    _covariate: tuple[Any, ...]
    _sizes: tuple[int, ...]
    # Of `design_at`, in cells that are seen through the lens.
    _coefficients: Floats
    _covariance: Floats
    _degrees: float
    _waves: tuple[int, int]
    _lens: tuple[float, float]
    _rates: dict[str, Any] | None = None

    def __init__(self, **attributes: Any) -> None:
        self._set(**attributes)

    @property
    def rates(self) -> "pd.DataFrame | None":
        """From `Survey.conditional`, the visits per camera-day and their ratios; else None."""
        import pandas as pd

        return None if self._rates is None else pd.DataFrame(self._rates, copy=True)

    def at(self, value: Any) -> "ConditionalDensity":
        """The density where the covariate has this value.

        Parameters
        ----------
        value : label or float
            One of the `levels`, or any number. One beyond the range of the data gives a warning.

        Returns
        -------
        ConditionalDensity
            A `Density` that also has a `band`.

        See Also
        --------
        pycirc.Conditional.to_frame : The curves of all the levels in one table.

        Examples
        --------
        >>> import numpy as np
        >>> import pycirc
        >>> hours = np.r_[np.linspace(4, 9, 30), np.linspace(17, 22, 30)]
        >>> model = pycirc.conditional(hours, ["forest"] * 30 + ["town"] * 30, units="hours")
        >>> round(model.at("forest").mean(), 1)
        6.5
        """
        return ConditionalDensity(self, Covariate(*self._covariate).checked(value))

    def to_frame(self, points: int = 512, level: float = 0.95) -> "pd.DataFrame":
        """The curve and band at each of the `levels`, and where it differs from the others.

        Parameters
        ----------
        points : int
            The number of angles in each curve.
        level : float
            The confidence of the bands, and of the differences.

        Returns
        -------
        pandas.DataFrame
            With the columns `given`, `angle`, `density`, `lower`, `upper` and `differs`. That is 1
            or −1 where the curve lies above or below the mean of them all, with confidence
            `level` at that angle. It is 0 throughout unless `pvalue` is under 1 − `level`.

        See Also
        --------
        pycirc.Conditional.at : The density at any one value.
        pycirc.Conditional.plot : Draws this table.

        Examples
        --------
        >>> import numpy as np
        >>> import pycirc
        >>> hours = np.r_[np.linspace(4, 9, 30), np.linspace(17, 22, 30)]
        >>> model = pycirc.conditional(hours, ["forest"] * 30 + ["town"] * 30, units="hours")
        >>> model.to_frame(points=24).columns.tolist()
        ['given', 'angle', 'density', 'lower', 'upper', 'differs']
        """
        import pandas as pd

        drawn = self._drawn(self.levels, DRAWS, None)
        apart = drawn - drawn.mean(axis=0)
        tables, is_clear = [], self.pvalue <= 1 - confidence_level(level)
        for value, own in zip(self.levels, apart, strict=True):
            table = self.at(value).band(level, points=points)
            lower, upper = (
                np.interp(self._in_cells(table["angle"])[0], GRID, side, period=TAU)
                for side in np.quantile(own, [(1 - level) / 2, (1 + level) / 2], axis=0)
            )
            table.insert(0, "given", value)
            tables.append(table.assign(differs=(1 * (lower > 0) - (upper < 0)) * is_clear))
        return pd.concat(tables, ignore_index=True)

    def plot(self, ax: Any = None, **options: Any) -> Any:
        """Draw the curve at each of the `levels`, thick where it differs from the mean of them all.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default, on a new figure.
        **options
            As for `pycirc.plotting.plot`, such as ``polar=False`` or ``title=``.

        Returns
        -------
        matplotlib.axes.Axes
            ``ax.figure.savefig("figure.pdf")`` saves the figure.

        See Also
        --------
        pycirc.Conditional.to_frame : The numbers behind the figure.

        Examples
        --------
        >>> import numpy as np
        >>> import pycirc
        >>> hours = np.r_[np.linspace(4, 9, 30), np.linspace(17, 22, 30)]
        >>> model = pycirc.conditional(hours, ["forest"] * 30 + ["town"] * 30, units="hours")
        >>> ax = model.plot()  # doctest: +SKIP
        """
        from ..plotting import plot  # matplotlib loads on first use

        return plot(self, ax=ax, **options)

    def methods(self) -> str:
        """A sentence for a paper's methods section: what was used and found, and whom to cite.

        Returns
        -------
        str
            One sentence, which names the release of pycirc.

        See Also
        --------
        pycirc.Conditional.to_frame : The curves as a table.

        Examples
        --------
        >>> import numpy as np
        >>> import pycirc
        >>> import pandas as pd
        >>> hours = np.r_[np.linspace(4, 9, 30), np.linspace(17, 22, 30)]
        >>> habitat = pd.Series(["forest"] * 30 + ["town"] * 30, name="habitat")
        >>> model = pycirc.conditional(hours, habitat, units="hours")
        >>> print(model.methods())  # doctest: +ELLIPSIS, +NORMALIZE_WHITESPACE
        Using pycirc ..., the density given habitat was estimated by Gaussian processes with a
        shared curve and a smooth effect (Leonard 1978; MacKay 1992); the 60 records were worth
        about ... independent ones; a score test gave p = ... for no effect.
        """
        name = "the covariate" if self.name == "given" else self.name
        what = f"the density given {name} was estimated by Gaussian processes"
        how = "with a shared curve and a smooth effect (Leonard 1978; MacKay 1992)"
        made = f"made {self.visits:,} visits, which " * (self.visits != self.n)
        worth = f"the {self.n:,} records {made}were worth about {self.effective_n:,.0f}"
        test = f"permuting {self.sites} sites" if self.sites else "a score test"
        found = f"{worth} independent ones", f"{test} gave p = {self.pvalue:.2g} for no effect"
        return methods_sentence(f"{what} {how}", self._made_by, *found)

    def _design(self, value: Any) -> Floats:
        return design_at(Covariate(*self._covariate).regressors([value])[0], self._waves)

    def _drawn(self, values: Any, count: int, rng: Seed) -> Floats:
        """For each value, curves that the data allow, a row each, as their shares in the cells."""
        design = np.vstack([self._design(value) for value in values])
        curves = design @ self._coefficients + errors_of(
            design, self._covariance, self._degrees, count, rng
        )
        heights = np.exp(LINK(curves)[0]).reshape(count, -1, CELLS).transpose(1, 0, 2)
        return heights / heights.sum(axis=2, keepdims=True)

    def _in_cells(self, angle: Any) -> tuple[Floats, Floats]:
        """Where angles lie among the cells, and how much the lens stretches the circle there."""
        origin, zoom = self._lens
        return magnified(self.data._scale.to_radians(np.asarray(angle)) - origin, zoom)

    def __repr__(self) -> str:
        levels = Covariate(*self._covariate).levels
        given = f"{len(levels)} levels" if levels else "a number"
        return f"Conditional(n={self.n}, {self.data._scale}, {given}, pvalue={self.pvalue:.3g})"


class ConditionalDensity(MomentSum):
    """The density that `Conditional.at` returns.

    Attributes
    ----------
    value : label or float
        That of the covariate.
    units : str or float
        Those of the data.
    period : float
        One turn in those units, or half of one for axial data.

    See Also
    --------
    pycirc.Conditional.at : Makes one.
    pycirc.Density : What every density can do.
    """

    value: Any
    _model: Conditional

    def __init__(self, model: Conditional, value: Any) -> None:
        design = model._design(value)
        deviation = deviation_of(design, model._covariance)
        heights = NODE_WEIGHTS @ np.exp(LINK(design @ model._coefficients + NODES * deviation)[0])
        terms = self._positive(moments_of(heights, *model._lens))
        self._set(value=value, _model=model, _scale=model.data._scale, _terms=terms)

    def band(
        self,
        level: float = 0.95,
        rng: Seed = None,
        *,
        points: int = 512,
        resamples: int = DRAWS,
        simultaneous: bool = False,
    ) -> "pd.DataFrame":
        """A band for the true density at this value of the covariate, from the posterior.

        Parameters
        ----------
        level : float
            The chance of covering the true density at any one angle.
        rng : int or numpy.random.Generator, optional
            The source of random numbers. Without it, every call draws the same ones.
        points : int
            The number of angles, at equal steps through 0.
        resamples : int
            The number of curves drawn from the posterior, 20 or more.
        simultaneous : bool
            Cover the whole curve at once with chance `level`, which takes a wider band.

        Returns
        -------
        pandas.DataFrame
            With the columns `angle`, `density`, `lower` and `upper`.

        See Also
        --------
        pycirc.Conditional.to_frame : The bands of all the levels, and where they differ.

        Examples
        --------
        >>> import numpy as np
        >>> import pycirc
        >>> hours = np.r_[np.linspace(4, 9, 30), np.linspace(17, 22, 30)]
        >>> model = pycirc.conditional(hours, ["forest"] * 30 + ["town"] * 30, units="hours")
        >>> band = model.at("town").band(points=24, resamples=100)
        >>> band.columns.tolist(), len(band)
        (['angle', 'density', 'lower', 'upper'], 24)
        """
        model, table = self._model, self.to_frame(points)
        (drawn,) = model._drawn([self.value], checked_resamples(resamples), rng)
        theta, stretch = model._in_cells(table["angle"])
        heights, slack = drawn * CELLS / self.period, 1 / (self._worth * self.period)
        return band_of_draws(table, theta, heights, level, simultaneous, slack, stretch)

    def methods(self) -> str:
        """A sentence for a paper's methods section: what was used and found, and whom to cite.

        Returns
        -------
        str
            One sentence, which names the release of pycirc.

        See Also
        --------
        pycirc.Conditional.methods : The same sentence, which is about the whole model.

        Examples
        --------
        >>> import numpy as np
        >>> import pycirc
        >>> hours = np.r_[np.linspace(4, 9, 30), np.linspace(17, 22, 30)]
        >>> model = pycirc.conditional(hours, ["forest"] * 30 + ["town"] * 30, units="hours")
        >>> model.at("town").methods() == model.methods()
        True
        """
        return self._model.methods()

    @property
    def _size(self) -> int | None:
        """The visits of its level."""
        model = self._model
        return model._sizes[model.levels.index(self.value)] if model._sizes else None

    @property
    def _worth(self) -> float:
        """About how many independent records stand behind this curve."""
        share = self._size / self._model.visits if self._size else 1 / 3
        return max(share * self._model.effective_n, 1)

    def _significant(self, theta: Floats, level: float) -> NDArray[np.bool_]:
        model = self._model
        places, stretch = model._in_cells(self._scale.from_radians(GRID))
        (drawn,) = model._drawn([self.value], DRAWS, None)
        drawn = drawn[:, cell_of(places)] * stretch
        return peaks_in_draws(model._sample, drawn, theta, level)

    def __repr__(self) -> str:
        return f"ConditionalDensity({self._model.name}={self.value!r}, {self._scale})"

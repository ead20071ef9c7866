"""`Bandwidth`: a concentration, and the record of how it was chosen."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from .._immutable import Immutable
from ..distributions import methods_sentence
from ..mixture import Candidate, Mixture

if TYPE_CHECKING:
    import pandas as pd

# Each method as a paper would name it. `_table` fills this in from its rows.
CITED: dict[str, str] = {}


class Bandwidth(Immutable):
    """The result of `bandwidth`. ``float(bw)`` is its concentration.

    Attributes
    ----------
    concentration : float
        The kernel's ν, as R's ``bw``. Larger is less smooth, 0 is uniform, and it does not
        depend on units. For axial data it belongs to the doubled angles.
    method : str
        The selector asked for, or ``"fixed"`` for a number. In the fits of `ensemble` and
        `activity` it is that function's name.
    mixture : Mixture or None
        The reference mixture, for the methods that have one.
    resolution : float or None
        The step of the data's grid in their own units, if the method looked for one and found it.
    at_bound : bool
        Whether the search ended on one of its bounds.
    fallback : str or None
        What stood in, and why, if the method itself gave no answer.

    See Also
    --------
    pycirc.bandwidth : Makes one.
    pycirc.kde : Takes one as ``bw=``.
    """

    concentration: float
    method: str
    mixture: Mixture | None
    resolution: float | None
    at_bound: bool
    fallback: str | None
    _candidates: tuple[Candidate, ...]

    def __init__(
        self,
        concentration: float,
        method: str = "fixed",
        *,
        mixture: Mixture | None = None,
        resolution: float | None = None,
        at_bound: bool = False,
        fallback: str | None = None,
        _candidates: Sequence[Candidate] = (),
    ) -> None:
        self._set(concentration=float(concentration), method=method, mixture=mixture)
        self._set(resolution=resolution, at_bound=at_bound, fallback=fallback)
        self._set(_candidates=tuple(_candidates))

    @property
    def components(self) -> int | None:
        """The number of parts in the reference mixture, if there is one."""
        return None if self.mixture is None else self.mixture.components

    @property
    def candidates(self) -> "pd.DataFrame":
        """One row for each mixture tried, with its AIC or the reason it was set aside."""
        return Candidate.table(self._candidates)

    def to_frame(self) -> "pd.DataFrame":
        """The figures, as a table of one row.

        Returns
        -------
        pandas.DataFrame
            With the columns `concentration`, `method`, `components`, `resolution`, `at_bound` and
            `fallback`.

        See Also
        --------
        pycirc.Bandwidth.candidates : The mixtures that were tried.

        Examples
        --------
        >>> import pycirc
        >>> bw = pycirc.bandwidth([10, 25, 30, 45, 80], "taylor", units="degrees")
        >>> bw.to_frame()[["concentration", "method", "at_bound"]].round(2)
           concentration  method  at_bound
        0           9.86  taylor     False
        """
        return self._one_row(
            "concentration", "method", "components", "resolution", "at_bound", "fallback"
        )

    def methods(self) -> str:
        """A sentence for a paper's methods section: what was used and found, and whom to cite.

        Returns
        -------
        str
            One sentence, which names the release of pycirc.

        See Also
        --------
        pycirc.KernelDensity.methods : The same for an estimate, with its data.

        Examples
        --------
        >>> import pycirc
        >>> bw = pycirc.bandwidth([10, 25, 30, 45, 80], "taylor", units="degrees")
        >>> print(bw.methods())  # doctest: +ELLIPSIS, +NORMALIZE_WHITESPACE
        Using pycirc ..., the von Mises kernel had the concentration 9.863, chosen by the rule
        of thumb of Taylor (2008).
        """
        return methods_sentence(f"the von Mises kernel had the {self._in_words()}", self._made_by)

    def _in_words(self) -> str:
        how = f"chosen by {CITED[self.method]}" if self.method in CITED else "set in advance"
        notes = ", at a bound of its search" * self.at_bound
        notes += f", falling back on {self.fallback}" if self.fallback else ""
        return f"concentration {self.concentration:.4g}, {how}{notes}"

    def __float__(self) -> float:
        return self.concentration

    def __repr__(self) -> str:
        names = ("method", "components", "resolution", "at_bound", "fallback")
        notes = "".join(
            f", {name}={getattr(self, name)!r}" for name in names if getattr(self, name)
        )
        return f"Bandwidth(concentration={self.concentration:.4g}{notes})"

"""Standard densities on the circle, in radians, and blends of them."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import dawsn, log_ndtr

from .._math import TAU, Complexes, Floats, bessel, blocks
from ..angles import Scale, places_on, wrap
from ._density import Density


class _Family(Density):
    """A density with a location and named parameters."""

    location: float

    def _keep(self, **parameters: tuple[float, float, float]) -> None:
        """Store each parameter, given with the least and the most that it may be."""
        for name, (value, least, most) in parameters.items():
            if not (np.isfinite(value) and least <= value <= most):
                raise ValueError(f"{name} must be a number from {least:g} to {most:g}, not {value}")
            self._set(**{name: float(value)})

    def _moments(self, count: int) -> Complexes:
        p = np.arange(1.0, count + 1)
        return np.exp(1j * self.location * p) * np.asarray(self._centred_moments(p), dtype=complex)

    def _centred_moments(self, p: Floats) -> Floats | Complexes:
        raise NotImplementedError

    def __repr__(self) -> str:
        parameters = ", ".join(f"{name}={value:.4g}" for name, value in vars(self).items())
        return f"{type(self).__name__}({parameters})"


def _any(value: float) -> tuple[float, float, float]:
    """A location, which may carry a unit of its own."""
    return value if isinstance(value, float) else float(places_on(Scale(), value)), -np.inf, np.inf


class VonMises(_Family):
    """The von Mises density, proportional to exp(κ cos(θ − location)).

    Parameters
    ----------
    location : float
        The mean direction, in radians.
    concentration : float
        κ, from 0 (uniform) to 1e8.

    Attributes
    ----------
    location, concentration : float
        As given.
    units : str
        Always ``"radians"``.
    period : float
        Always 2π.

    See Also
    --------
    pycirc.Mixture : One or more von Mises densities, in any units.
    pycirc.fit_mixture : With ``components=1``, fits one to data.

    Examples
    --------
    >>> import pycirc
    >>> round(float(pycirc.distributions.VonMises(0, 2).pdf(0)), 3)
    0.516
    """

    concentration: float

    def __init__(self, location: float, concentration: float) -> None:
        limits = (concentration, 0, bessel.MAX_CONCENTRATION)
        self._keep(location=_any(location), concentration=limits)

    @property
    def _order(self) -> int:
        return bessel.order(self.concentration)

    def _centred_moments(self, p: Floats) -> Floats:
        return bessel.ratios(self.concentration, p.size)

    def _logpdf(self, theta: Floats) -> Floats:
        fall = 2 * self.concentration * np.sin((theta - self.location) / 2) ** 2
        return bessel.log_peak(self.concentration) - fall

    def _draw(self, n: int, rng: np.random.Generator) -> Floats:
        return rng.vonmises(self.location, self.concentration, n)


class Uniform(VonMises):
    """The uniform density, 1/2π.

    Attributes
    ----------
    location, concentration : float
        Both 0, as it is the von Mises density with κ = 0.
    units : str
        Always ``"radians"``.
    period : float
        Always 2π.

    See Also
    --------
    pycirc.describe : Tests whether a sample is uniform.

    Examples
    --------
    >>> import pycirc
    >>> round(float(pycirc.distributions.Uniform().pdf(1)), 3)
    0.159
    """

    def __init__(self) -> None:
        super().__init__(0.0, 0.0)

    def __repr__(self) -> str:
        return "Uniform()"


class Cardioid(_Family):
    """The density (1 + 2ρ cos(θ − location))/2π, for ρ up to 1/2.

    Parameters
    ----------
    location : float
        The mean direction, in radians.
    rho : float
        The mean resultant length ρ, from 0 to 0.5.

    Attributes
    ----------
    location, rho : float
        As given.
    units : str
        Always ``"radians"``.
    period : float
        Always 2π.

    See Also
    --------
    pycirc.distributions.VonMises : Allows a peak of any sharpness.

    Examples
    --------
    >>> import pycirc
    >>> round(float(pycirc.distributions.Cardioid(0, 0.5).pdf(0)), 3)
    0.318
    """

    rho: float

    def __init__(self, location: float, rho: float) -> None:
        self._keep(location=_any(location), rho=(rho, 0, 0.5))

    @property
    def _order(self) -> int:
        return 16  # one would do, but series expect their last terms to have faded

    def _centred_moments(self, p: Floats) -> Floats:
        return np.where(p == 1, self.rho, 0.0)

    def _logpdf(self, theta: Floats) -> Floats:
        height = 1 - 2 * self.rho + 4 * self.rho * np.cos((theta - self.location) / 2) ** 2
        return np.log(height / TAU)

    def _draw(self, n: int, rng: np.random.Generator) -> Floats:
        # Opposite points share a density of 1/π, so a draw only has to choose between them.
        offset = rng.uniform(0, TAU, n)
        opposite = rng.random(n) > 0.5 + self.rho * np.cos(offset)
        return self.location + offset + np.pi * opposite


class WrappedCauchy(_Family):
    """The wrapped Cauchy density with mean resultant length ρ.

    Parameters
    ----------
    location : float
        The mean direction, in radians.
    rho : float
        The mean resultant length ρ, from 0 to 0.9999.

    Attributes
    ----------
    location, rho : float
        As given.
    units : str
        Always ``"radians"``.
    period : float
        Always 2π.

    See Also
    --------
    pycirc.distributions.WrappedNormal : Has a broader peak and lighter tails at the same ρ.

    Examples
    --------
    >>> import pycirc
    >>> round(float(pycirc.distributions.WrappedCauchy(0, 0.5).pdf(0)), 3)
    0.477
    """

    rho: float

    def __init__(self, location: float, rho: float) -> None:
        self._keep(location=_any(location), rho=(rho, 0, 0.9999))

    @property
    def _order(self) -> int:
        return 16 + int(-37 / np.log(max(self.rho, 1e-3)))

    def _centred_moments(self, p: Floats) -> Floats:
        return self.rho**p

    def _logpdf(self, theta: Floats) -> Floats:
        distance = (1 - self.rho) ** 2 + 4 * self.rho * np.sin((theta - self.location) / 2) ** 2
        return np.log((1 - self.rho**2) / (TAU * distance))

    def _draw(self, n: int, rng: np.random.Generator) -> Floats:
        squeeze = (1 - self.rho) / (1 + self.rho)
        return self.location + 2 * np.arctan(squeeze * rng.standard_cauchy(n))


class WrappedSkewNormal(_Family):
    """Azzalini's skew-normal density, wrapped: 2φ(z)Φ(λz)/scale, with z = (θ − location)/scale.

    Parameters
    ----------
    location : float
        In radians. It is the mean direction only if `skewness` is 0.
    scale : float
        In radians, from 1e-4 to 40.
    skewness : float
        λ, from −1000 to 1000. Above 0, the longer tail lies toward larger angles.

    Attributes
    ----------
    location, scale, skewness : float
        As given.
    units : str
        Always ``"radians"``.
    period : float
        Always 2π.

    See Also
    --------
    pycirc.distributions.WrappedNormal : The symmetric case.

    References
    ----------
    Pewsey (2000). The wrapped skew-normal distribution on the circle. Communications in Statistics:
    Theory and Methods 29, 2459-2472.

    Examples
    --------
    >>> import pycirc
    >>> round(pycirc.distributions.WrappedSkewNormal(0, 1, 5).mean(), 2)
    0.75
    """

    scale: float
    skewness: float

    def __init__(self, location: float, scale: float, skewness: float) -> None:
        self._keep(location=_any(location), scale=(scale, 1e-4, 40), skewness=(skewness, -1e3, 1e3))

    @property
    def _lean(self) -> float:
        return self.skewness / np.hypot(1, self.skewness)

    @property
    def _order(self) -> int:
        return 16 + int(8.6 * np.hypot(1, self.skewness) / self.scale)

    def _centred_moments(self, p: Floats) -> Complexes:
        t = p * self.scale / np.sqrt(2)
        # Dawson's integral stands for exp(−x²)·erfi(x), whose factors overflow apart.
        odd = 2 / np.sqrt(np.pi) * dawsn(self._lean * t) * np.exp(-(t**2) / (1 + self.skewness**2))
        return np.exp(-(t**2)) + 1j * odd

    def _logpdf(self, theta: Floats) -> Floats:
        reach = 1 + int(9 * self.scale / TAU + 0.5)
        turns = TAU * np.arange(-reach, reach + 1)[:, None]
        offset = wrap(theta - self.location + np.pi) - np.pi
        result = np.empty(theta.size)
        for part in blocks(theta.size, turns.size):
            z = (offset[part] + turns) / self.scale
            result[part] = np.logaddexp.reduce(log_ndtr(self.skewness * z) - z * z / 2)
        return result + np.log(2 / (self.scale * np.sqrt(TAU)))

    def _draw(self, n: int, rng: np.random.Generator) -> Floats:
        folded, plain = rng.standard_normal((2, n))
        z = self._lean * abs(folded) + np.sqrt(1 - self._lean**2) * plain
        return self.location + self.scale * z


class WrappedNormal(WrappedSkewNormal):
    """The wrapped normal density with mean resultant length ρ = exp(−σ²/2).

    Parameters
    ----------
    location : float
        The mean direction, in radians.
    rho : float
        The mean resultant length ρ, above 0 and up to 1 − 1e-8.

    Attributes
    ----------
    location, rho : float
        As given.
    scale : float
        σ, the standard deviation before wrapping.
    skewness : float
        Always 0.
    units : str
        Always ``"radians"``.
    period : float
        Always 2π.

    See Also
    --------
    pycirc.distributions.VonMises : A close match in shape.
    pycirc.distributions.WrappedSkewNormal : Adds skewness.

    Examples
    --------
    >>> import pycirc
    >>> round(pycirc.distributions.WrappedNormal(0, 0.5).scale, 3)
    1.177
    """

    rho: float

    def __init__(self, location: float, rho: float) -> None:
        self._keep(rho=(rho, 1e-300, 1 - 1e-8))
        super().__init__(location, np.sqrt(-2 * np.log(rho)), 0.0)

    def __repr__(self) -> str:
        return f"WrappedNormal(location={self.location:.4g}, rho={self.rho:.4g})"


class Blend(Density):
    """A weighted sum of densities. The weights are scaled to add up to 1.

    Parameters
    ----------
    weights : array_like
        One for each part, none negative.
    parts : sequence of Density
        Models or estimates, all with the same units, zero and rotation.

    Attributes
    ----------
    weights : ndarray
        The shares of the parts, which add up to 1.
    parts : tuple of Density
        As given.
    units : str or float
        Those of the parts.
    period : float
        That of the parts.

    See Also
    --------
    pycirc.Mixture : A blend of von Mises densities, which can be fitted to data.

    Examples
    --------
    >>> import pycirc
    >>> peak, plain = pycirc.distributions.VonMises(0, 50), pycirc.distributions.Uniform()
    >>> blend = pycirc.distributions.Blend([1, 3], [peak, plain])
    >>> round(float(blend.probability(-0.5, 0.5)), 3)
    0.369
    """

    weights: Floats
    parts: tuple[Density, ...]

    def __init__(self, weights: ArrayLike, parts: Sequence[Density]) -> None:
        shares = np.array(weights, dtype=float)
        if shares.shape != (len(parts),) or not ((shares >= 0).all() and 0 < shares.sum() < np.inf):
            raise ValueError("give one finite weight for each part, none negative and not all zero")
        if len({part._scale for part in parts}) > 1:
            raise ValueError("the parts differ in units or orientation; put them on one scale")
        self._set(weights=shares / shares.sum(), parts=tuple(parts), _scale=parts[0]._scale)

    @property
    def _order(self) -> int:
        return max(part._order for part in self.parts)

    def _moments(self, count: int) -> Complexes:
        return self.weights @ np.array([part._moments(count) for part in self.parts])

    def _log_shares(self, theta: Floats) -> Floats:
        """The logarithm of each part's weighted density, a row for each part."""
        with np.errstate(divide="ignore"):
            log_weights = np.log(self.weights)
        return np.array([part._logpdf(theta) for part in self.parts]) + log_weights[:, None]

    def _logpdf(self, theta: Floats) -> Floats:
        result = np.empty(theta.size)
        for part in blocks(theta.size):
            shares = self._log_shares(theta[part])
            top = shares.max(axis=0)
            result[part] = top + np.log(np.exp(shares - top).sum(axis=0))
        return result

    def _draw(self, n: int, rng: np.random.Generator) -> Floats:
        sizes = rng.multinomial(n, self.weights)
        draws = [part._draw(size, rng) for part, size in zip(self.parts, sizes, strict=True)]
        return rng.permutation(np.concatenate(draws))

    def __repr__(self) -> str:
        return " + ".join(f"{w:.3g} {p!r}" for w, p in zip(self.weights, self.parts, strict=True))

"""Python values as R objects."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from .._math import TAU, Floats
from ..angles import Angles, Scale
from ..compat import DensityCircular, MovMF, from_east, rows_of
from ..distributions import Density
from ..mixture import Mixture
from ._session import LOCK, evaluate, for_user, interface, r_list, require

_POINTS = 512
_TEMPLATES = {"degrees": "geographics", "hours": "clock24"}
_CIRCULAR = """circular::circular(values, units = units, template = template, modulo = modulo,
                                  zero = zero, rotation = rotation)"""
_DENSITY = """structure(
  list(data = data, x = x, y = y, bw = bw, n = n, kernel = kernel,
       call = quote(pycirc()), data.name = "data", has.na = FALSE),
  class = "density.circular")"""
_MOVMF = """
rownames(theta) <- seq_along(alpha)
ll <- structure(L, df = 3L * length(alpha) - 1L, nobs = n, class = "logLik")
structure(list(theta = theta, alpha = alpha, L = L, P = P, iter = iter, ll = ll), class = "movMF")
"""
_FRAME = "structure(columns, class = 'data.frame', row.names = rows)"


def to_r(value: Any, *, circular: Mapping[str, Mapping[str, Any]] | None = None) -> Any:
    """The R object for a Python value.

    ================  ===========================================================================
    Python            R
    ================  ===========================================================================
    `Angles`          ``circular``, with its units, zero and rotation, or else R's defaults: east
                      and counterclockwise. NA returns to its place. Counts become repeated rows,
                      axes ``modulo = "pi"``, and a period that R lacks becomes radians.
    `Mixture`         ``movMF``, whose vectors have x to the east and y to the north.
    other densities   ``density.circular``, per radian, which R's ``plot`` and ``lines`` draw.
    DataFrame         ``data.frame``.
    dict, list        ``list``; a list of numbers or of strings is a vector.
    array             A vector, a matrix or an ``array``.
    ================  ===========================================================================

    Parameters
    ----------
    value : object
        One of the above, a number, a string or None.
    circular : dict, optional
        For a DataFrame, its columns of angles, each with the arguments of `Angles`:
        ``{"bearing": {"units": "degrees"}}``. A frame from `from_r` remembers its own.

    Returns
    -------
    rpy2 object
        It can be passed to R's functions through rpy2, or to `run`.

    See Also
    --------
    pycirc.r.from_r : The other direction.
    pycirc.r.run : Runs R code, and converts its variables.

    Examples
    --------
    >>> import pycirc
    >>> in_r = pycirc.r.to_r(pycirc.Angles([6, 23], units="hours"))  # doctest: +SKIP
    >>> list(in_r.rclass)  # doctest: +SKIP
    ['circular', 'numeric']
    """
    with LOCK:
        if circular is None:
            return for_user(encode(value))
        if not isinstance(value, pd.DataFrame):
            raise TypeError("circular= names columns of a DataFrame; for a vector, pass Angles")
        for name in circular.keys() - set(value.columns):
            raise ValueError(f"the frame has no column {name!r}; it has {list(value.columns)}")
        return for_user(_frame(value, circular))


def encode(value: Any) -> Any:
    """`to_r`, at rpy2's low level."""
    r = interface()
    if value is None or isinstance(value, r.Sexp):
        return r.NULL if value is None else value
    if isinstance(value, Angles):
        return _circular(_with_gaps(value), value._scale)
    if isinstance(value, Mixture | MovMF):
        return _movmf(value)
    if isinstance(value, Density | DensityCircular):
        return _density(value if isinstance(value, DensityCircular) else _on_a_grid(value))
    if isinstance(value, pd.DataFrame):
        return _frame(value, {})
    if isinstance(value, Mapping):
        return r_list({str(key): encode(item) for key, item in value.items()})
    if isinstance(value, list | tuple) and not all(map(np.isscalar, value)):
        return r.ListSexpVector([encode(item) for item in value])
    if isinstance(value, np.ndarray) and value.ndim > 1:
        return call("array(values, shape)", values=value.ravel(order="F"), shape=value.shape)
    return _vector(pd.Series(float(value) if hasattr(value, "concentration") else value))


def call(code: str, /, **variables: Any) -> Any:
    """`evaluate`, with Python values for the variables."""
    with LOCK:
        return evaluate(code, **{name: encode(value) for name, value in variables.items()})


def check_unweighted(angles: Angles) -> None:
    if angles.weights is not None:
        raise ValueError("R's circular objects have no weights; leave them out, or pass counts=")


def units_in_r(scale: Scale) -> str:
    """The nearest of the three units that R knows."""
    return "hours" if scale.is_clock else "degrees" if scale.units == "degrees" else "radians"


def _vector(series: pd.Series) -> Any:
    r, kind = interface(), pd.api.types.infer_dtype(series)
    if kind == "categorical":
        levels = [str(level) for level in series.cat.categories]
        code = "factor(codes, seq_along(levels) - 1, levels, ordered = ordered)"
        return call(code, codes=series.cat.codes, levels=levels, ordered=series.cat.ordered)
    if kind == "string":
        return r.StrSexpVector([r.NA_Character if pd.isna(text) else text for text in series])
    if kind == "datetime64":
        # R has no time without a zone. UTC keeps such a time's clock reading.
        zone = series.dt.tz
        seconds = (series - pd.Timestamp(0, tz=zone and "UTC")).dt.total_seconds()
        return call(".POSIXct(seconds, zone)", seconds=seconds, zone=_zone_name(zone))
    if kind == "date":
        return call("as.Date(text)", text=series.map(str, na_action="ignore"))
    if kind == "timedelta64":
        return call(".difftime(seconds, 'secs')", seconds=series.dt.total_seconds())
    if kind not in ("floating", "integer", "mixed-integer-float", "boolean", "empty"):
        where = "" if series.name is None else f" in column {series.name!r}"
        raise TypeError(f"R has no vector for the {kind} values{where}; pass numbers or strings")
    numbers = np.ascontiguousarray(series.to_numpy(dtype=float, na_value=np.nan))
    cast = "as.logical" if kind == "boolean" else "as.double"
    if kind == "integer" and not (abs(numbers) >= 2**31).any():
        cast = "as.integer"
    vector = r.FloatSexpVector.from_memoryview(numbers.data) if numbers.size else r.NULL
    return evaluate(f"x <- as.double(x); x[is.na(x)] <- NA; {cast}(x)", x=vector)


def _zone_name(zone: Any) -> str:
    name = getattr(zone, "key", None) or getattr(zone, "zone", None)
    if name or zone is None or not zone.utcoffset(None):
        return name or "UTC"
    # A fixed offset, which POSIX writes with the opposite sign.
    minutes = round(zone.utcoffset(None).total_seconds() / 60)
    return f"LOC{'-' if minutes > 0 else '+'}{abs(minutes) // 60}:{abs(minutes) % 60:02}"


def _with_gaps(angles: Angles) -> Floats:
    """The observations, with NaN back where values were missing."""
    check_unweighted(angles)
    gaps = angles._missing_rows
    if angles.counts is not None or gaps.size != angles.dropped:
        return np.r_[rows_of(angles), np.full(angles.dropped, np.nan)]
    return np.insert(angles.values, gaps - np.arange(gaps.size), np.nan)


def _circular(values: Floats, scale: Scale) -> Any:
    require("circular")
    units = units_in_r(scale)
    is_compass = (scale.zero, scale.rotation) == (TAU / 4, "clock")
    return call(
        _CIRCULAR,
        values=values * (Scale(units).turn / scale.turn),
        units=units,
        template=_TEMPLATES.get(units, "none") if is_compass else "none",
        modulo="pi" if scale.axial else "asis",
        zero=scale.zero or 0.0,
        rotation=scale.rotation or "counter",
    )


def _frame(frame: pd.DataFrame, circular: Mapping[str, Mapping[str, Any]]) -> Any:
    declared = {**frame.attrs.get("circular", {}), **circular}
    columns = []
    for name, series in frame.items():
        if name in declared:
            known = series.notna().to_numpy()
            # One stand-in value lets a column of nothing but NA keep its units.
            angles = Angles(series[known] if known.any() else [0.0], **declared[name])
            values = np.full(len(series), np.nan)
            values[known] = _with_gaps(angles)
            columns.append(_circular(values, angles._scale))
        else:
            columns.append(_vector(series))
    labelled = pd.api.types.infer_dtype(frame.index) == "string" and frame.index.is_unique
    return call(
        f"names(columns) <- names; {_FRAME}",
        columns=interface().ListSexpVector(columns),
        names=[str(name) for name in frame.columns],
        rows=list(frame.index) if labelled else np.arange(1, len(frame) + 1),
    )


def _on_a_grid(density: Density) -> DensityCircular:
    scale = density._scale
    x = np.linspace(0, scale.turn, _POINTS)
    # Round the whole circle an axial density repeats, so each half holds half of it.
    y = density.pdf(x) / scale.stretch
    bw, data = getattr(density, "concentration", np.nan), getattr(density, "data", None)
    return DensityCircular(x, y, bw, "vonmises", data, replace(scale, axial=False))


def _density(curve: DensityCircular) -> Any:
    if curve.data is None:
        data = _circular(np.empty(0), curve._scale)
    else:
        data = _circular(rows_of(curve.data), replace(curve.data._scale, axial=False))
    x = _circular(curve.x, curve._scale)
    return call(_DENSITY, data=data, x=x, y=curve.y, bw=curve.bw, n=curve.n, kernel=curve.kernel)


def _movmf(fit: Mixture | MovMF) -> Any:
    require("movMF")
    mixture = fit if isinstance(fit, Mixture) else fit.mixture
    scale, sample = mixture._scale, mixture._sample
    if scale.axial:
        raise ValueError("movMF has no axes; fit the doubled angles, without axial=True")
    if isinstance(fit, MovMF):
        n, lead, shares, steps = len(fit.P), fit.L, fit.P, fit.iter
    else:
        n, steps = mixture.n, mixture.steps
        lead = mixture.loglik + (sample.size if sample else 0) * np.log(scale.period)
        shares = mixture.predict_proba(rows_of(sample.angles) if sample else [])
    means = from_east(mixture.means, scale)
    theta = mixture.concentrations[:, None] * np.c_[np.cos(means), np.sin(means)]
    return call(_MOVMF, theta=theta, alpha=mixture.weights, L=lead, P=shares, iter=steps, n=n)

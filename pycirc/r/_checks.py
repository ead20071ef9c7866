"""What is compared with R: each check is a line of R, and pycirc's answers to set beside it.

A check may explain a difference only on evidence that it finds in the sample at hand.
"""

from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from .. import compat
from .._math import MAX_CONCENTRATION, TAU, Criterion, Floats, harmonics
from ..angles import Angles, Sample
from ..compat import farthest_rows
from ..estimator import bandwidth, fit_mixture, kde
from ..mixture import Mixture, farthest_centres
from ..selectors import (
    Bandwidth,
    Bounds,
    amise,
    boot_criterion,
    curvature_of,
    lcv_criterion,
    least_mise,
    lscv_criterion,
    rule_given_itself,
    von_mises_spectrum,
)
from ._tolerances import TOLERANCES

_WIDE = 5000.0
# DirStats searches h = 1/√ν from 0.06 to 10.
_EMI_BOUNDS = (10.0**-2, 0.06**-2)
_STE_STEP = TOLERANCES["ste"].absolute
_TIE = "two values tie in the S start, and R breaks the tie by rounding error"
_INEXACT = "R's likelihood is not that of its own fit, as movMF approximates it for a sharp part"
_CLIMBING = "EM is still climbing at step 100, which magnifies the error of R's solver for κ"
_NOISY = "R's answer is no minimum of the exact criterion, which R integrates numerically"
_LOCAL = "R's search stopped at a local optimum, and ours is better"


class Pair(NamedTuple):
    """`excuse` is a cause, shown to be present, why the two may differ."""

    quantity: str
    ours: Any
    theirs: Any
    tolerance: str
    excuse: str = ""


class Case:
    """One sample in radians, with the work that several checks share."""

    def __init__(self, x: Floats) -> None:
        self.x, self.angles = x, Angles(x, "radians")
        self.matrix, self.sample = np.c_[np.cos(x), np.sin(x)], Sample(self.angles)

    @cached_property
    def plugin(self) -> Bandwidth:
        return self.select("plugin", (0, _WIDE))

    def select(self, method: str, bounds: Bounds | None = None) -> Bandwidth:
        return bandwidth(self.angles, method, bounds=bounds)

    def tie(self, parts: int) -> str:
        ours = farthest_centres(self.sample.points().theta, self.sample.mean, parts)
        gaps = np.exp(1j * ours)[:, None] - np.exp(1j * farthest_rows(self.matrix, parts))
        return _TIE if abs(gaps).min(axis=1).max() > 1e-6 else ""


class Check(NamedTuple):
    """In `code`, x is the sample as a circular object, and X its matrix of unit vectors."""

    package: str
    code: str
    pairs: Callable[[Case, Any], Iterator[Pair]]
    # R's time grows as n², or it repeats the EM of another check.
    slow: bool = False


def _em_fit(parts: int, case: Case, r: dict[str, Any] | None) -> Iterator[Pair]:
    name = f"M = {parts}"
    try:
        fit = compat.movMF(case.matrix, parts, start="S")
    except ValueError:
        fit = None
    collapsed = r is not None and np.max(r["concentrations"]) >= MAX_CONCENTRATION
    excuse = "R keeps a part that has collapsed onto one value" if collapsed else ""
    yield Pair(f"movMF, {name}: has a fit", fit is not None, r is not None, "count", excuse)
    if fit is None or r is None:
        return
    exact = r["L"] if collapsed else _mixture(r).logpdf(case.x).sum() + case.x.size * np.log(TAU)
    excuse = _INEXACT if abs(exact - r["L"]) > 1e-4 else _still_climbing(case, fit, r["L"])
    # The nearest turn to R's, so that 0 and 2π agree.
    means = r["means"] + np.angle(np.exp(1j * (fit.mixture.means - r["means"])))
    for quantity, ours, theirs, tolerance in (
        ("weights", fit.alpha, r["weights"], "weight"),
        ("means", means, r["means"], "mean"),
        ("concentrations", fit.mixture.concentrations, r["concentrations"], "concentration"),
        ("log-likelihood", fit.L, r["L"], "loglik"),
    ):
        yield Pair(f"movMF, {name}: {quantity}", ours, theirs, tolerance, excuse)
    if parts == 1:
        aic = fit_mixture(case.angles, 1, resolution=0).aic
    else:
        aic = case.plugin.candidates.set_index("components").aic[parts]
    theirs = r["aic"] + 2 * case.x.size * np.log(TAU)
    # The evidence is about compat's fit, so it covers the core's only if that is off as well.
    off = abs(fit.L - r["L"]) > TOLERANCES["loglik"].absolute
    yield Pair(f"AIC, {name}", aic, theirs, "aic", case.tie(parts) or (excuse if off else ""))


def _still_climbing(case: Case, fit: compat.MovMF, theirs: float) -> str:
    """The excuse, if the limit of steps cut EM short and the two are under half a step apart."""
    if fit.iter < 100 or abs(fit.L - theirs) < 1e-4:
        return ""
    gain = fit.L - compat.movMF(case.matrix, fit.alpha.size, start="S", maxiter=99).L
    return _CLIMBING if abs(fit.L - theirs) < gain / 2 else ""


def _mixture(r: dict[str, Any]) -> Mixture:
    return Mixture(*(np.atleast_1d(r[key]) for key in ("weights", "means", "concentrations")))


def _plugin_rule(case: Case, r: list[float]) -> Iterator[Pair]:
    nu, parts = compat.bw_pi(case.angles, upper=_WIDE, tol=1e-8, outM=True)
    yield Pair("bw_pi: M", parts, r[1], "count")
    yield Pair("bw_pi, upper = 5000", nu, r[0], "bandwidth")
    ours, tie = case.plugin, case.tie(5)
    yield Pair("plugin: M", ours.components, r[1], "count", tie)
    if ours.mixture is not None and ours.components == r[1]:
        curvature = curvature_of(ours.mixture)
        local = _local(lambda trial: amise(trial, curvature, case.x.size), float(ours), r[0])
        # R does not hold its fallback to the bounds.
        theirs = min(r[0], _WIDE)
        yield Pair("plugin", float(ours), theirs, "bandwidth", local or case.tie(int(r[1])))


def _local(criterion: Criterion, ours: float, theirs: float) -> str:
    """The excuse, if a hill parts the two answers and ours lies lower."""
    values = criterion(np.geomspace(ours + 0.25, theirs + 0.25, 40).clip(0.25) - 0.25)
    return _LOCAL if values[0] < values[-1] < values[1:-1].max() else ""


def _same(function: str, case: Case, r: float, **arguments: str) -> Iterator[Pair]:
    name = ", ".join([function, *arguments.values()])
    yield Pair(name, getattr(compat, function)(case.angles, **arguments), r, "bandwidth")


def _rule(method: str, function: str, case: Case, r: float, /, **arguments: str) -> Iterator[Pair]:
    yield Pair(method, float(case.select(method)), r, "bandwidth")
    if function:
        yield from _same(function, case, r, **arguments)


def _cross_validation(method: str, function: str, case: Case, r: float) -> Iterator[Pair]:
    criterion = {"lcv": lcv_criterion, "lscv": lscv_criterion}[method](case.sample)

    def noisy(ours: float) -> str:
        excess = np.diff(criterion(np.array([ours, r]))).item()
        # The default tolerance of R's integrate.
        small = 0 < excess < 2.0**-13
        return _NOISY if method == "lscv" and 0.11 < r < 49.9 and small else ""

    ported, ours = getattr(compat, function)(case.angles), float(case.select(method, (0.1, 50)))
    yield Pair(function, ported, r, "bandwidth", noisy(ported))
    yield Pair(method, ours, r, "bandwidth", _local(criterion, ours, r) or noisy(ours))


def _bootstrap(case: Case, r: float) -> Iterator[Pair]:
    yield from _same("bw_boot", case, r)
    ours = float(case.select("boot", (0, 100)))
    slid = "R's search slid to ν = 0, where the criterion is always 0" if r < 0.1 else ""
    excuse = slid or _local(boot_criterion(case.sample), ours, r)
    yield Pair("boot", ours, r, "boot", excuse)


def _solved(case: Case, r: float) -> Iterator[Pair]:
    yield from _same("bw_AA", case, r, method="ste")
    ours = case.select("ste")
    beyond = ours.fallback or not 3 / np.pi**2 < float(ours) < 1000
    excuse = "R has no solution in its range, and returns 1" if r == 1 and beyond else ""
    nu = float(ours)
    if nu > 0 and 1 / nu - 1 / r > 4 * _STE_STEP and _solves(case, r) and _solves(case, nu):
        excuse = "the equation has several solutions, and ours is the smoother"
    yield Pair("ste, as 1/ν", 1 / max(float(ours), 1e-300), 1 / r, "ste", excuse)


def _solves(case: Case, nu: float) -> bool:
    """Whether the equation of "ste" has a solution as near to this one as R searches."""
    rule = rule_given_itself(case.sample, von_mises_spectrum(case.sample))
    reach = min(_STE_STEP, 0.5 / nu)
    low, high = 1 / (1 / nu + reach), 1 / (1 / nu - reach)
    return (rule(low) - low) * (rule(high) - high) <= 0


def _exact_mise(case: Case, r: dict[str, Any]) -> Iterator[Pair]:
    theirs = _mixture(r)
    spectrum = harmonics.power(theirs._moments(theirs._order))
    given = least_mise(spectrum, case.x.size, _EMI_BOUNDS)
    yield Pair("emi, given R's mixture", given, r["bw"], "bandwidth")
    ours = case.select("emi", _EMI_BOUNDS)
    bic = (3 * theirs.components - 1) * np.log(case.x.size) - 2 * theirs.logpdf(case.x).sum()
    lead = bic - ours.candidates.query("chosen").bic.item()
    better = "ours" if lead > 0 else "R's"
    excuse = f"other starts gave another mixture, and {better} has the lower BIC"
    yield Pair("emi", float(ours), r["bw"], "bandwidth", excuse if abs(lead) > 1e-4 else "")


def _density(case: Case, r: list[float]) -> Iterator[Pair]:
    z = np.arange(7.0)
    yield Pair("density at ν = 20", kde(case.angles, 20).pdf(z), r, "density")
    yield Pair("density_circular", compat.density_circular(case.angles, z, 20).y, r, "density")


def _derivative(case: Case, r: list[float]) -> Iterator[Pair]:
    z = np.arange(7.0)
    ours = [compat.kern_den_circ(case.angles, z, 20, order).y for order in (0, 1)]
    yield Pair("kern_den_circ, and its slope", np.concatenate(ours), r, "density")


_MOVMF = """fit <- tryCatch(movMF::movMF(X, {}, start = "S"), error = function(e) NULL)
if (!is.null(fit)) list(weights = fit$alpha, means = atan2(fit$theta[, 2], fit$theta[, 1]),
                        concentrations = sqrt(rowSums(fit$theta^2)), L = fit$L, aic = AIC(fit))"""
_EMI = """set.seed(1); mix <- DirStats::bic_vmf_mix(X); fit <- mix$best_fit
list(weights = fit$p_hat, means = atan2(fit$mu_hat[, 2], fit$mu_hat[, 1]),
     concentrations = fit$kappa_hat,
     bw = DirStats::bw_dir_emi(X, fit_mix = mix, plot_it = FALSE)$h_opt^-2)"""
_PLUGIN = f"NPCirc::bw.pi(x, upper = {_WIDE}, tol = 1e-8, outM = TRUE)"
_DENSITY = "circular::density.circular(x, circular::circular(0:6), 20)$y"
_SLOPE = "c(sapply(0:1, function(r) NPCirc::kern.den.circ(x, circular::circular(0:6), 20, r)$y))"
_DPI = "NPCirc::bw.AA(x, method = 'dpi', M = 1)"

CHECKS = {
    **{f"movMF.{k}": Check("movMF", _MOVMF.format(k), partial(_em_fit, k)) for k in range(1, 6)},
    "bw.pi.wide": Check("NPCirc", _PLUGIN, _plugin_rule),
    "bw.rt": Check("NPCirc", "NPCirc::bw.rt(x)", partial(_rule, "taylor", "bw_rt")),
    "bw.nrd.circular": Check(
        "circular", "circular::bw.nrd.circular(x)", partial(_same, "bw_nrd_circular")
    ),
    "bw_dir_rot": Check("DirStats", "DirStats::bw_dir_rot(X)^-2", partial(_rule, "rot", "")),
    "density.circular": Check("circular", _DENSITY, _density),
    "kern.den.circ": Check("NPCirc", _SLOPE, _derivative),
    "bw.AA.dpi": Check("NPCirc", _DPI, partial(_rule, "dpi", "bw_AA", method="dpi")),
    "bw.AA.ste": Check("NPCirc", "NPCirc::bw.AA(x, M = 1)", _solved, slow=True),
    "bw.pi": Check("NPCirc", "NPCirc::bw.pi(x)", partial(_same, "bw_pi"), slow=True),
    **{
        f"bw.CV.{name}": Check(
            "NPCirc", f"NPCirc::bw.CV(x, '{name}')", partial(_same, "bw_CV", method=name), slow=True
        )
        for name in ("LCV", "LSCV")
    },
    **{
        f"bw.cv.{loss}.circular": Check(
            "circular",
            f"circular::bw.cv.{loss}.circular(x)",
            partial(_cross_validation, method, f"bw_cv_{loss}_circular"),
            slow=True,
        )
        for loss, method in (("ml", "lcv"), ("mse", "lscv"))
    },
    "bw.boot": Check("NPCirc", "NPCirc::bw.boot(x)", _bootstrap, slow=True),
    "bw_dir_emi": Check("DirStats", _EMI, _exact_mise, slow=True),
}

"""Plain versions of what the package does quickly: textbook sums, with no shortcuts."""

import numpy as np
from scipy import optimize, special, stats

TAU = 2 * np.pi


def grid(points=4096):
    return np.arange(points) * TAU / points


def log_kernels(theta, data, nu):
    distance = np.subtract.outer(theta, data)
    return -2 * nu * np.sin(distance / 2) ** 2 - np.log(TAU * special.i0e(nu))


def logpdf(theta, data, nu, weights=None):
    shares = np.ones(len(data)) if weights is None else np.asarray(weights, dtype=float)
    return special.logsumexp(log_kernels(theta, data, nu), b=shares / shares.sum(), axis=1)


def pdf(theta, data, nu, weights=None):
    return np.exp(logpdf(theta, data, nu, weights))


def left_out(data, nu, weights=None):
    """log f₋ᵢ(θᵢ) for every row."""
    others = (np.ones(len(data)) if weights is None else weights) * (1 - np.eye(len(data)))
    others /= others.sum(axis=1, keepdims=True)
    return special.logsumexp(log_kernels(data, data, nu), b=others, axis=1)


def lcv(data, nu, weights=None):
    return -np.average(left_out(data, nu, weights), weights=weights)


def lscv(data, nu):
    return np.mean(pdf(grid(1024), data, nu) ** 2) * TAU - 2 * np.exp(left_out(data, nu)).mean()


def global_minimum(function, lower=1e-2, upper=1e4):
    nu = np.geomspace(lower, upper, 60)
    best = np.argmin([function(value) for value in nu])
    bounds = nu[max(best - 1, 0)], nu[min(best + 1, nu.size - 1)]
    return optimize.minimize_scalar(function, bounds=bounds, options={"xatol": 1e-7}).x


def kappa_of(resultant):
    return optimize.brentq(
        lambda k: special.i1e(k) / special.i0e(k) - resultant, 0, 1e9, rtol=1e-13
    )


def em(data, memberships, steps):
    """An M step, then an E step, `steps` times."""
    z = np.exp(1j * data)
    for _ in range(steps):
        mass, sums = memberships.sum(axis=1), memberships @ z
        weights, means = mass / data.size, np.angle(sums)
        kappas = np.array([kappa_of(length) for length in abs(sums) / mass])
        parts = weights[:, None] * stats.vonmises.pdf(data, kappas[:, None], means[:, None])
        memberships = parts / parts.sum(axis=0)
    return weights, means % TAU, kappas, np.log(parts.sum(axis=0)).sum()


def s_memberships(data, order):
    centres = [np.angle(np.exp(1j * data).sum())]
    while len(centres) < order:
        nearest = (1 - np.cos(np.subtract.outer(centres, data))).min(axis=0)
        centres.append(data[nearest.argmax()])
    closeness = 1 / np.maximum(1 - np.cos(np.subtract.outer(centres, data)), 1e-300)
    return closeness / closeness.sum(axis=0)


def ise(density, truth, points=4096):
    return np.mean((density.pdf(grid(points)) - truth.pdf(grid(points))) ** 2) * TAU


def rounded(values, step, offset=0.0):
    return np.round((values - offset) / step) * step + offset

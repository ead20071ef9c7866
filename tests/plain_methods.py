"""The equations of docs/methods.md but those of `activity`, written from that page, plainly."""

import numpy as np
from scipy import optimize, special, stats

from tests import plain
from tests.process import plain_model

TAU = plain.TAU


def kernel(nu, count):
    return special.ive(np.arange(1, count + 1), nu) / special.i0e(nu)


def moments(theta, count, weights=None):
    return np.average(np.exp(1j * np.outer(theta, np.arange(1, count + 1))), 0, weights)


def curve(terms, theta):
    """(K1)"""
    return (
        1 + 2 * (np.exp(-1j * np.outer(theta, np.arange(1, terms.size + 1))) @ terms).real
    ) / TAU


def shorth(theta):
    around = np.r_[np.sort(theta), np.sort(theta) + TAU]
    return np.min(around[theta.size // 2 :][: theta.size] - around[: theta.size])


def process_model(theta, link, sigma):
    """(G1) to (G4) and (G6), for a sample that needs no magnifying."""
    n, count = theta.size, min(int(10 + 0.7 * np.sqrt(theta.size)), 40)
    cells = plain_model.CLOCK + np.angle(moments(theta, 1))
    apart = abs((theta[:, None] - cells + np.pi) % TAU - np.pi) * 128 / TAU
    y = np.maximum(1 - apart, 0).sum(axis=0)
    y = np.maximum(y - (np.roll(y, 1) + np.roll(y, -1) - 2 * y) / 12, 0)
    y *= n / y.sum()
    z, covariance, evidence = plain_model.process(y, link, count, sigma, 4)
    heights = plain_model.mean_heights(link, 0, plain_model.waves(count), z, covariance)
    return moments(cells, 60, heights), evidence + n * (1 - np.log(TAU)) + np.log(6 * n) / 2


def mixture_model(theta, order, common, steps=30):
    """(M1), (M2) and (M5)"""
    n, z, p = theta.size, np.exp(1j * theta), plain.s_memberships(theta, order)
    for _ in range(steps):
        alpha, r = p.mean(axis=1), p @ z
        lengths = [abs(r).sum() / n] * order if common else abs(r) / (n * alpha)
        mu, kappa = np.angle(r), np.array([plain.kappa_of(each) for each in lengths])
        parts = alpha[:, None] * stats.vonmises.pdf(theta, kappa[:, None], mu[:, None])
        p = parts / parts.sum(axis=0)
    a, u = (
        special.i1e(kappa) / special.i0e(kappa),
        np.log((kappa + 1) / (1.8 / shorth(theta) ** 2 + 10)),
    )
    in_kappa = n * alpha * kappa**2 * (1 - a**2 - a / kappa)
    in_kappa, u = ([in_kappa.sum()], u[:1]) if common else (in_kappa, u)
    of_weights = special.gammaln(3 * order) - order * special.gammaln(3) + 2.5 * np.log(alpha).sum()
    of_weights += (order - 1) / 2 * np.log(TAU / n)
    rest = np.log1p(TAU * n * alpha * kappa * a).sum() + np.log1p(in_kappa).sum()
    rest += 5 * np.log1p(u**2 / 4).sum()
    evidence = np.log(parts.sum(axis=0)).sum() + special.gammaln(order + 1) + min(of_weights, 0)
    own = sum(
        w * kernel(k, 60) * np.exp(1j * m * np.arange(1, 61))
        for w, m, k in zip(alpha, mu, kappa, strict=True)
    )
    return own, evidence - rest / 2


def default_fits(theta):
    """(K3) to (K6): the default ν, and the moments of the ensemble."""
    n, seen, peaks = theta.size, moments(theta, 60), process_model(theta, np.exp, 0.7)
    ceiling = 2 * (1 + 2 * np.sum(abs(peaks[0]) ** 2))
    models = [peaks, process_model(theta, lambda f: ceiling * special.expit(f), 2)]
    models += [(0 * seen, -n * np.log(TAU))]
    models += [mixture_model(theta, order, False) for order in range(1, 6)]
    models += [mixture_model(theta, order, True) for order in range(2, 6)]
    chances = special.softmax([z for _, z in models] + np.log([1, 1, 0.3] + [3 / 9] * 9))
    m = chances @ [own for own, _ in models]
    r = np.where(n * abs(seen - m) ** 2 > 12, seen, m)
    nu = plain.global_minimum(
        lambda nu: np.sum(abs(kernel(1.13 * nu, 60) * seen - r) ** 2), 0.1, 200
    )
    k = kernel(nu, 60) * seen
    w = np.clip(np.vdot(k - m, r - m).real / np.sum(abs(k - m) ** 2), 0, 1)
    return nu, (1 - w) * (m + (kernel(nu / 5, 60) * seen - m) / np.sqrt(n)) + w * k


def rule_of_thumb(theta, n, factor=1.0):
    return kernel(factor * (2 + plain.kappa_of(abs(moments(theta, 1)[0]))) * n**0.4, 60)


class Groups:
    """(N5) to (N11), for records that are a visit each, in clusters or else in a series."""

    def __init__(self, theta, clusters=None):
        self.theta, self.n, self.seen = theta, theta.size, moments(theta, 60)
        self.each = (np.exp(1j * np.outer(theta, np.arange(1, 61))) - self.seen) / self.n
        weights = rule_of_thumb(theta, self.n, 1 / 4) ** 2
        crowding = 1 + 2 * weights @ abs(self.seen) ** 2
        self.terms = max(2 * weights.sum() ** 2 / (weights @ weights) / crowding, 1)
        self.contrasts, self.d = self._cosines(weights) if clusters is None else self._of(clusters)
        z = ((1 + self.excess(weights)) ** (1 / 3) - 1) * np.sqrt(4.5 * self.d * self.terms)
        self.share = np.clip((z - (2 if clusters is None else -1)) / 2, 0, 1)

    def _of(self, clusters):
        members = clusters == np.unique(clusters)[:, None]
        shares = members.mean(axis=1)
        return members / np.sqrt(1 - shares[:, None]), 1 / (shares @ shares) - 1

    def _cosines(self, weights):
        k, corners = np.arange(1, 64), 2.0 ** np.arange(3, 9)[:, None]
        cosines = np.sqrt(2) * np.cos(np.pi * np.outer(k, (np.arange(self.n) + 0.5) / self.n))
        powers, fall = abs(cosines @ self.each) ** 2 @ weights, 1 + (k / corners) ** 2
        whittle = self.terms / 2 * (np.log(fall).sum(axis=1) - 63 * np.log(fall @ powers))
        omega = np.exp(-((k / np.maximum(corners / 2, 8)) ** 4))
        chances = special.softmax(whittle)
        phi = chances @ (fall * omega / omega.sum(axis=1, keepdims=True))
        return np.sqrt(phi)[:, None] * cosines, phi.sum() ** 2 / (phi @ phi)

    def excess(self, weights):
        plainly = (1 - abs(self.seen) ** 2) @ weights / (self.n - 1)
        return np.sum(abs(self.contrasts @ self.each) ** 2 @ weights) / plainly - 1

    def worth(self, weights):
        return self.n / (1 + self.share * max(self.excess(weights), 0))

    def effective_n(self):
        n = self.n
        for _ in range(2):
            n = self.worth(rule_of_thumb(self.theta, n) ** 2)
        return n

    def variance(self, values):
        """That of the mean of these values of the records."""
        plainly = np.var(values, ddof=1) / self.n
        between = np.sum((self.contrasts @ (values - values.mean()) / self.n) ** 2)
        return plainly + self.share * (max(between, plainly) - plainly)


def kernel_band(theta, nu, at, z):
    """(B2) and (B3), for independent records."""
    n, sharper = theta.size, kernel(1.6 * max(nu, theta.size**0.4, 12), 80)
    twiced = sharper * (2 - sharper)
    r = (0.5 + twiced @ twiced) / np.pi
    heights = np.maximum(curve(twiced * moments(theta, 80), at), 0)
    quadratics = (
        [1 + z**2 / n, -2 * f - z**2 * r / n, f**2 - 0.1 * (z * r / n) ** 2] for f in heights
    )
    return np.transpose([np.sort(np.roots(each).real) for each in quadratics]).clip(0)


def features(theta, degrees):
    """(T2)"""
    p = np.arange(1, 21)
    waves = np.c_[np.cos(np.outer(theta, p)), np.sin(np.outer(theta, p))] / np.tile(p, 2) ** 2
    waves -= waves.mean(axis=0)
    lambdas, axes = np.linalg.eigh(waves.T @ waves / theta.size)
    gamma = optimize.brentq(lambda g: np.sum(lambdas / (lambdas + g)) - degrees, 1e-9, 10)
    return waves @ axes / np.sqrt(lambdas + gamma)


def permuted_pvalue(theta, regressor, rng):
    """(T3) and (T4) for independent records, by permuting the one regressor."""
    ranks = TAU * (stats.rankdata(theta) - 0.5) / theta.size
    curves = [features(theta, h) for h in (2, 4, 8)] + [features(ranks, 8)]
    dealt = np.array([regressor] + [rng.permutation(regressor) for _ in range(4000)])
    q = np.transpose([np.sum((dealt @ each) ** 2, axis=1) for each in curves])
    statistic = stats.zscore(q).max(axis=1)
    return statistic[0], np.mean(statistic >= statistic[0])


def worth_of_visits(seconds):
    """(N1) to (N3), for one camera whose rate is the same at all hours and on all days."""
    gaps, rate = np.diff(np.sort(seconds))[:, None], seconds.size / np.ptp(seconds)
    a, b = np.array([1, 1, 60]), np.array([60, 1800, 1800])
    longer = special.exp1((gaps + a) / b) / special.exp1(a / b)
    density = np.exp(-(gaps + a) / b) / (gaps + a) / special.exp1(a / b)

    def accounts(q, density, longer):
        return q * density, (1 - q) * rate * (1 - q * (1 - longer))

    q = special.expit(np.linspace(-9, 7, 100))[:, None]
    loglik = [np.sum(np.log(sum(accounts(each, density, longer))) + each, axis=0) for each in q]
    chances = special.softmax(loglik + np.log(q**3 * (1 - q)))
    kinds = chances.sum(axis=0)
    within, between = accounts(np.sum(chances * q), density @ kinds, longer @ kinds)
    links, n = np.clip((within / (within + between) - 0.1) / 0.8, 0, 1), seconds.size
    return n**2 / sum(links[min(i, j) : max(i, j)].prod() for i in range(n) for j in range(n))


def worth_of_clumps(theta):
    """(N4), where the clumps are beyond doubt."""

    def first(n):
        crowding = 0.5 + np.sum(abs(moments(theta, 12)) ** 2)
        return int(12 * max(n / 1000, 1) ** 0.25 * max(crowding, 1) ** 0.5)

    cells, mean = 32 * first(theta.size), np.angle(moments(theta, 1))
    y = np.bincount(np.rint((theta - mean) * cells / TAU).astype(int) % cells, minlength=cells)
    beside = np.roll(y, 1) + np.roll(y, -1)
    ratio = np.sum((y - beside / 2) ** 2) / np.sum(y + beside / 4)
    p = first(theta.size / ratio)
    short = np.median(theta.size * abs(moments(theta, 4 * p)[p:]) ** 2) / np.log(2)
    return theta.size / max(ratio, short)


def normal_process(theta, y, variances, count, sigma, rounds):
    """(G1), (G3) and (G4) for measurements: the mean on the cells, its covariance, the evidence."""
    p, on_cells = np.arange(1, count + 1), plain_model.waves(count)
    phases = np.outer(theta, p)
    design = np.c_[np.ones(theta.size), np.sqrt(2) * np.cos(phases), np.sqrt(2) * np.sin(phases)]
    s = sigma**2 * p**-3.25 / (2 * np.sum(p**-3.25))
    white, r = on_cells * np.r_[0, np.tile(128 * s, 2) ** -0.5], np.ones(128)
    window = np.exp(15 * (np.cos(plain_model.CLOCK[:, None] - plain_model.CLOCK) - 1))
    for remaining in range(rounds, -1, -1):
        prior = white.T / r @ white + np.diag(np.r_[1 / 6, 0 * p, 0 * p])
        covariance = np.linalg.inv(design.T / variances @ design + prior)
        z = covariance @ design.T @ (y / variances)
        if remaining:
            free = np.maximum(2 * count / 128 - np.diag(white @ covariance @ white.T) / r, 0)
            r = (0.3 + window @ (white @ z) ** 2) / (0.3 + window @ free)
    marginal = design @ np.linalg.inv(prior) @ design.T + np.diag(variances)
    evidence = stats.multivariate_normal.logpdf(y, cov=marginal)
    evidence -= 0.3 * np.mean(np.log(r) + 1 / r - 1) / (2 * window.mean())
    return on_cells @ z, np.diag(on_cells @ covariance @ on_cells.T), evidence


def regression(theta, y, variance):
    """(R1) and (R2), for independent records with one known variance: the mean and its error."""
    most, own = int(10 + 0.7 * np.sqrt(y.size)), np.full(y.size, variance / y.var())
    priors = (most, 1, 4), (16, 0.25, 4), (12, 0.06, 0), (4, 1, 4), (2, 0.7, 4)
    fits = [normal_process(theta, stats.zscore(y), own, *prior) for prior in priors]
    means, variances, evidence = map(np.array, zip(*fits, strict=True))
    mean = (chances := special.softmax(evidence)) @ means
    return y.mean() + y.std() * mean, y.std() * np.sqrt(chances @ (variances + (means - mean) ** 2))


def sharpest_for_grid(counts):
    """(I2), for equal classes from 0 on that hold all the rows."""
    m, p = counts.size, np.arange(1, counts.size // 2)
    power = abs(moments(plain.grid(m), p.size, counts)) ** 2 - 4 / counts.sum()
    power = np.maximum(power, 0) * np.exp(-((np.pi * p / m) ** 2))
    curvature = max(np.sqrt((p**4 @ power / np.pi) / (1 / TAU + power.sum() / np.pi)), 0.5)
    ripple = m**2 / (2 * np.log(2 * m**2 / curvature))
    return min(4 * (m / TAU) ** 2, max(ripple, 1.6 * (m / TAU) ** 2))


def spread_over(counts, sectors):
    """(I3), summed in small pieces into sectors of which the first is about 0."""
    y = [np.roll(counts, -shift) for shift in range(-2, 3)]
    lean = np.clip((8 * (y[3] - y[1]) - (y[4] - y[0])) / (12 * counts), -2, 2)
    u = (np.arange(2000) + 0.5) / 2000 - 0.5
    places = (np.arange(counts.size)[:, None] + u) / counts.size
    mass = counts[:, None] * (1 + lean[:, None] * u)
    return np.bincount(np.rint(places * sectors).astype(int).ravel() % sectors, mass.ravel())


def overlap_interval(x, y, nu, rng):
    """(B5), for independent samples whose densities plainly differ, at one concentration."""
    at = plain.grid(128)
    f, g = plain.pdf(at, x, nu), plain.pdf(at, y, nu)
    smooth = np.exp(plain.log_kernels(at, at, nu))

    def errors(own, other, n):
        chances = (n * own + 3 * other) / (n * own + 3 * other).sum()
        return (rng.multinomial(n, chances, 4000) / n - chances) @ smooth

    e, shape = errors(f, g, x.size) - errors(g, f, y.size), (f - g) @ smooth * (TAU / 128)
    gap = 1 - np.minimum(f, g).mean() * TAU

    def beyond(t, share):
        seen = abs(e + shape * t / gap).mean(axis=1) * np.pi
        return np.median(seen) + 1.3 * (np.quantile(seen, share) - np.median(seen)) - gap

    return [1 - optimize.brentq(beyond, 0, 1, (share,), 1e-4) for share in (0.025, 0.975)]

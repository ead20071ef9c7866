# R's functions with other than their default arguments, for validation/test_calls.py.
suppressWarnings(suppressMessages({
  library(NPCirc)
  library(movMF)
  library(overlap)
}))

x <- circular(samples[["M13-n100"]])
peaked <- circular(samples[["M3-n100"]])
X <- cbind(cos(samples[["M13-n100"]]), sin(samples[["M13-n100"]]))
compass <- function(degrees) circular(degrees, units = "degrees", template = "geographics")
bearings <- compass(round(samples[["M10-n100-rounded20"]] * 180 / pi))
times <- circular(samples[["M9-n100"]] * 12 / pi, units = "hours", template = "clock24")
ids <- rep(1:2, each = 50)

curve_of <- function(d) c(as.numeric(d$x), d$y, d$bw)
fit_of <- function(fit) c(t(fit$theta), fit$alpha, logLik(fit), AIC(fit), BIC(fit), fit$iter)

bandwidths <- suppressWarnings(list(
  "pi, M = 1" = bw.pi(x, M = 1, outM = TRUE),
  "pi, M = 4" = bw.pi(x, M = 4, outM = TRUE),
  "pi, range" = bw.pi(x, lower = 5, upper = 60, tol = 1, np = 200),
  "pi, bearings" = bw.pi(bearings, outM = TRUE),
  "rt, robust" = bw.rt(x, robust = TRUE),
  "rt, alpha" = bw.rt(peaked, robust = TRUE, alpha = 0.715),
  "rt, hours" = bw.rt(times),
  "nrd, bias" = bw.nrd.circular(x, kappa.bias = TRUE),
  "nrd, bias, peaked" = bw.nrd.circular(peaked, kappa.bias = TRUE),
  "nrd, given" = bw.nrd.circular(x, kappa.est = 2),
  "nrd, moments" = bw.nrd.circular(x, kappa.est = "trigmoments", P = 4),
  "CV, range" = bw.CV(x, "LSCV", lower = 2, upper = 80, tol = 0.5, np = 100),
  "cv.ml, range" = bw.cv.ml.circular(times, lower = 1, upper = 200, tol = 0.1),
  "boot, range" = bw.boot(x, lower = 5, upper = 40, tol = 0.01),
  "AA, defaults" = bw.AA(times),
  "AA, dpi" = bw.AA(x, method = "dpi"),
  "AA, stages" = sapply(0:4, function(s) bw.AA(x, method = "dpi", M = 1, nstage = s)),
  "AA, ste slopes" = sapply(1:2, function(r) bw.AA(x, deriv.order = r)),
  "AA, dpi slopes" = sapply(1:2, function(r) bw.AA(x, deriv.order = r, method = "dpi", M = 1)),
  "AA, range" = bw.AA(x, lower = 0.01, upper = 1, tol = 1e-9),
  "AA, no root" = bw.AA(x, lower = 0.5),
  "overlap, kmax" = sapply(1:5, function(kmax) getBandWidth(as.numeric(x), kmax)),
  "kern, rules" = sapply(c("AA", "dpi", "pi", "rt", "CV", "LSCV", "boot"),
                         function(rule) kern.den.circ(peaked, bw = rule, n = 2)$bw)
))

densities <- suppressWarnings(list(
  "radians" = curve_of(density(x, bw = 10, adjust = 2, n = 9)),
  "bearings" = curve_of(density(bearings, bw = 10, n = 9)),
  "hours" = curve_of(density(times, bw = 10, n = 9)),
  "bare z" = curve_of(density(bearings, z = c(0, 1, 9), bw = 10)),
  "z in degrees" = curve_of(density(bearings, circular(c(0, 100), units = "degrees"), 10)),
  "from, to" = curve_of(density(bearings, bw = 10, from = compass(10), to = compass(200), n = 5)),
  "control" = curve_of(density(x, bw = 10, n = 6, from = 0.1, to = 6, control.circular =
                                 list(units = "hours", template = "clock24", modulo = "2pi"))),
  "normal" = curve_of(density(x, bw = 0.4, kernel = "wrappednormal", n = 9)),
  "kern, normal" = curve_of(kern.den.circ(x, bw = 0.9, kernel = "wrappednormal", n = 9)),
  "kern, bend" = curve_of(kern.den.circ(x, bw = 10, deriv.order = 2, n = 9)),
  "kern, flat" = curve_of(kern.den.circ(x, bw = 0, n = 3)),
  "models" = c(sapply(1:20, function(m) dcircmix(circular(seq(0, 6, 0.5)), model = m))),
  "model, bearings" = dcircmix(compass(c(10, 200)), model = 9),
  "own mixture" = dcircmix(circular(0:6), dist = c("unif", "vm", "car", "wc", "wn", "wsn"),
                           param = list(1:6 / 21, 0:5, c(0, 3, 0.3, 0.6, 0.8, 0.7), c(0, 0, 0, 0, 0, 4)))
))

mixtures <- list(
  "common" = fit_of(movMF(X, 3, start = "S", kappa = list(common = TRUE))),
  "steps" = fit_of(movMF(X, 4, control = list(start = "S", maxiter = 7))),
  "reltol" = fit_of(movMF(X, 4, start = "S", reltol = 1e-3)),
  "long rows" = fit_of(movMF(X * 1:100, 3, start = "S")),
  "ids" = fit_of(movMF(X, 2, ids = ids)),
  "start ids" = fit_of(movMF(X, 2, start = list(ids), maxiter = 30)),
  "start matrix" = fit_of(movMF(X, 2, start = list(cbind(1:100, 99:0) / 100), maxiter = 30)),
  "classes" = predict(movMF(X, 3, start = "S")),
  "memberships" = c(t(predict(movMF(X, 3, start = "S"), type = "memberships")[1:5, ]))
)

A <- samples[["M8-n100"]]
B <- samples[["M13-n100"]]
overlaps <- list(
  "kmax" = overlapEst(A, B, kmax = 5),
  "one adjust" = overlapEst(A, B, adjust = 2),
  "three adjusts" = overlapEst(A, B, adjust = c(2, 0.3, 1)),
  "n.grid" = overlapEst(A, B, n.grid = 30),
  "type" = sapply(c("Dhat1", "Dhat4", "Dhat5"), function(type) overlapEst(A, B, type = type)),
  "negative" = overlapEst(A[1:30] - 2 * pi, B),
  "ends" = overlapEst(A, c(B, 0, 2 * pi)),
  "itself" = overlapEst(A, A),
  "hours" = overlapEst(samples[["M9-n100"]], B)
)

speed <- sin(A) + cos((1:100)^2)
gappy <- function(values, row) replace(values, row, NA)
regression_of <- function(...) with(kern.reg.circ.lin(...), c(as.numeric(x), y, bw, n))
regressions <- suppressWarnings(list(
  "defaults" = regression_of(circular(A), speed, len = 5),
  "NW, hours" = regression_of(times, speed, bw = 4, method = "NW", len = 5),
  "bare t" = regression_of(bearings, speed, t = c(0, 1, 9), bw = 4),
  "t in degrees" = regression_of(times, speed, t = circular(c(0, 100), units = "degrees"), bw = 4),
  "from, to" = regression_of(bearings, speed, bw = 4, from = compass(80), to = compass(10), len = 3),
  "sharp" = regression_of(circular(A), speed, t = A[1:4], bw = 400),
  "NA" = regression_of(circular(gappy(A, 2:3)), gappy(speed, 3:4), len = 3),
  "bw, range" = bw.reg.circ.lin(circular(A), speed, "NW", lower = 1, upper = 200, tol = 1)
))

# Rounded bearings have ties, and 360 ties with 0.
north <- compass(c(as.numeric(bearings[1:30]), 360))
south <- compass(c(0, as.numeric(bearings[31:70])))
sites <- rep(c("wood", "field", "marsh", "field"), 25)
columns <- circular(cbind(A, gappy(B, 7), A + B / 4))
test_of <- function(test) with(test, c(statistic, parameter, p.value, as.numeric(test$estimate)))
tests <- suppressWarnings(list(
  "two, ties" = c(watson.two.test(north, south)$statistic, watson.two.test(south, north)$statistic),
  "two, units" = with(watson.two.test(times, circular(gappy(A, 1)), 0.05), c(statistic, alpha, nx, ny)),
  "wheeler, hours" = test_of(watson.wheeler.test(gappy(times, 5), gappy(sites, 6))),
  "williams, hours" = test_of(watson.williams.test(gappy(times, 5), gappy(sites, 6))),
  "williams, names" = test_of(watson.williams.test(list(b = north, a = times, c = peaked))),
  "williams, factor" = test_of(watson.williams.test(peaked, factor(sites, unique(sites)))),
  "rayleigh, bearings" = with(rayleigh.test(gappy(bearings, 2), compass(40)), c(statistic, p.value)),
  "rayleigh, bare mu" = with(rayleigh.test(times, 1), c(statistic, p.value)),
  "rayleigh, tight" = sapply(1:10, function(n) rayleigh.test(circular(rep(1, n)), 1)$p.value),
  "cor, units" = unlist(cor.circular(gappy(times, 1), gappy(circular(A), 2), test = TRUE)),
  "cor, matrix" = cor.circular(columns),
  "cor, matrices" = c(t(cor.circular(columns, circular(cbind(B, A / 2)), test = TRUE)$p.value))
))

list(bandwidths = bandwidths, densities = densities, mixtures = mixtures, overlaps = overlaps,
     regressions = regressions, tests = tests)

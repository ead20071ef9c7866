# circular's summaries, tests of uniformity and modal.region, for validation/analysis.py.
suppressMessages(library(circular))

sizes <- c(15, 40, 101, 250)

one <- function(i) {
  x <- circular(head(samples[[i]], sizes[[i %% length(sizes) + 1]]))
  # Every other sample is read as times on a clock, whose zero and rotation are not radians'.
  clock <- i %% 2 == 0
  given <- if (clock) circular(as.numeric(x) * 12 / pi, units = "hours", template = "clock24") else x
  q <- c(0.5, 0.8, 0.95)[[i %% 3 + 1]]
  # R stops on some samples, and these have no region to compare.
  none <- list(level = -1, zeros = -1, areas = list(areas = -1))
  region <- tryCatch(modal.region(given, q = q, bw = 12), error = function(e) none)
  list(n = length(x), mean = as.numeric(mean(x)), resultant = rho.circular(x),
       std = sd.circular(x), median = as.numeric(median(x)), rayleigh = rayleigh.test(x)$p.value,
       watson = watson.test(x)$statistic, clock = clock, q = q, level = region$level,
       zeros = as.numeric(t(region$zeros)), areas = region$areas$areas)
}

suppressWarnings(setNames(lapply(seq_along(samples), one), names(samples)))

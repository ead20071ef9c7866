# NPCirc's CircSiZer map, for validation/analysis.py.
suppressWarnings(suppressMessages(library(NPCirc)))

one <- function(x) {
  set.seed(1)
  # R's angles include both 0 and 2π, and its rows run from the sharpest kernel.
  map <- circsizer.density(circular(x), bws = c(2, 8, 32), ngrid = 41, display = FALSE)
  verdicts <- c(darkblue = "rising", red = "falling", magenta = "flat", grey = "sparse")
  list(concentrations = rev(10^-map$bw), verdict = unname(verdicts[t(map$col[3:1, 1:40])]))
}

# The map is slow, so only every third sample has one.
suppressWarnings(lapply(samples[seq(1, length(samples), by = 3)], one))

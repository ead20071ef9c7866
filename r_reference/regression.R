# NPCirc's kern.reg.circ.lin and bw.reg.circ.lin, for validation/inference.py.
suppressWarnings(suppressMessages(library(NPCirc)))

sizes <- c(25, 60, 100)

one <- function(i) {
  x <- head(samples[[i]], sizes[[i %% length(sizes) + 1]])
  # The second term is noise that both sides can compute.
  y <- sin(2 * x) + cos(seq_along(x)^2)
  method <- if (i %% 2) "LL" else "NW"
  bw <- bw.reg.circ.lin(circular(x), y, method)
  list(n = length(x), method = method, bw = bw,
       y = kern.reg.circ.lin(circular(x), y, circular(x[1:5] + 0.1), bw, method)$y)
}

suppressWarnings(setNames(lapply(seq_along(samples), one), names(samples)))

# circularKDE's Fourier plug-in rule, for validation/fourier.py.
suppressWarnings(suppressMessages(library(circularKDE)))

# bwFo's help calls its value a concentration, but it is the paper's bandwidth h, which is 1/sqrt(nu).
one <- function(x) {
  sizes <- pmin(c(8, 30, Inf), length(x))
  list(sizes = sizes, h = sapply(sizes, function(n) as.numeric(bwFo(head(x, n)))))
}

suppressMessages(lapply(samples, one))

# circular's tests and correlation, for validation/inference.py.
suppressMessages(library(circular))

# Rayleigh's p-value changes its formula at 50.
sizes <- c(12, 25, 49, 50)

one <- function(i) {
  n <- min(sizes[[i %% length(sizes) + 1]], length(samples[[i]]) %/% 2)
  x <- circular(head(samples[[i]], n))
  y <- circular(tail(samples[[i]], n - 1))
  all <- circular(samples[[i]])
  group <- seq_along(all) %% 3
  scores <- function(test) unname(c(test$statistic, test$p.value))
  # R breaks ties at random in Watson and Wheeler's test.
  wheeler <- if (!anyDuplicated(all)) list(wheeler = c(
    scores(watson.wheeler.test(list(x, y))), scores(watson.wheeler.test(all, group))))
  c(wheeler, list(
    n = n,
    two = watson.two.test(x, y)$statistic,
    williams = c(scores(watson.williams.test(list(x, y))), scores(watson.williams.test(all, group))),
    rayleigh = c(scores(rayleigh.test(x)), scores(rayleigh.test(x, circular(2)))),
    cor = unname(unlist(cor.circular(x[-1], y, test = TRUE)))))
}

suppressWarnings(setNames(lapply(seq_along(samples), one), names(samples)))

# The overlap package's estimators, for validation/overlap.py.
library(overlap)

# Each sample against the one seven places on, cut to sizes that camera traps give.
sizes <- list(c(20, 35), c(75, 75), c(100, 15), c(70, 70), c(71, 70), c(300, 300), c(500, 500))

pair <- function(i) {
  j <- (i + 6) %% length(samples) + 1
  size <- sizes[[i %% length(sizes) + 1]]
  A <- head(samples[[i]], size[1])
  B <- head(samples[[j]], size[2])
  list(names = names(samples)[c(i, j)], sizes = c(length(A), length(B)),
       bw = c(getBandWidth(A), getBandWidth(B)), estimates = overlapEst(A, B),
       fine = overlapEst(A, B, n.grid = 2048))
}

setNames(lapply(seq_along(samples), pair), names(samples))

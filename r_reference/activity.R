# The activity package's fitact and compareCkern, for validation/analysis.py.
suppressMessages(library(activity))
pbapply::pboptions(type = "none")

sizes <- c(20, 50, 100, 300)
# Resampling is slow, so one sample in eleven has it, and a handful has none.
resampled_every <- 11
reps <- 2000

one <- function(i) {
  n <- sizes[[i %% length(sizes) + 1]]
  slow <- i %% resampled_every == 1 && length(samples) >= resampled_every
  x <- head(samples[[i]], if (slow) 40 else n)
  y <- tail(samples[[i]], 30)
  # The cases take turns: the defaults, then weights, then a bandwidth and its adjustment.
  wt <- if (i %% 3 == 1) 2 + cos(x)
  bw <- if (i %% 3 == 2) 8
  adj <- if (i %% 3 == 2) 1.5 else 1
  source <- if (!slow) "none" else if (i %% 2) "data" else "model"
  set.seed(i)
  fit <- fitact(x, wt, reps, bw, adj, source, show = FALSE)
  shown <- seq(1, 513, by = 64)
  list(n = length(x), weighted = !is.null(wt), given = !is.null(bw), adj = adj, sample = source,
       bw = fit@bw, act = unname(fit@act), pdf = unname(fit@pdf[shown, -1]),
       compared = unname(compareCkern(fit, fitact(y), reps = if (slow) reps else 2)))
}

suppressWarnings(setNames(lapply(seq_along(samples), one), names(samples)))

# overlap's bootstrap and its limits, and activity's compareAct, for validation/test_resampling.py.
suppressMessages(library(overlap))
pbapply::pboptions(type = "none")

# A live test passes one sample, and so runs one case with few resamples.
nb <- if (length(samples) > 1) 2000 else 100
cases <- head(list(list(type = "Dhat4", adjust = 5), list(kmax = 1), list(type = "Dhat5", smooth = FALSE)),
              length(samples))
# Two tight peaks, whose bandwidth depends on kmax, against one.
u <- samples[[1]] / (2 * pi)
A <- 1 + 3 * (1:30 %% 2) + 0.8 * u[1:30]
B <- 1 + 1.5 * u[31:55]

set.seed(1)
boots <- lapply(cases, function(case) do.call(bootstrap, c(list(A, B, nb), case)))
bt <- head(boots[[1]], 100)
fits <- lapply(list(A, B, samples[[1]][1:20], B + 1), activity::fitact,
               sample = "data", reps = 3, show = FALSE)

list(A = A, B = B, nb = nb, cases = cases, mean = sapply(boots, mean), sd = sapply(boots, sd), bt = bt,
     limits = list(
       "default" = bootCI(0.3, bt),
       "conf" = bootCI(0.3, c(bt, NA, Inf), 0.8),
       "just enough" = bootCI(0.3, bt[1:40]),
       "too few" = bootCI(0.3, bt[1:39]),
       "logit" = bootCIlogit(0.3, c(bt, 0, 1), 0.9)),
     act = t(sapply(fits, function(fit) fit@act)),
     compared = activity::compareAct(fits),
     pairs = rownames(activity::compareAct(fits)))

# Writes objects.rda, model.rda, oddities.rds and the visits*.rds beside it. Run it in this folder.
library(circular)
visits <- data.frame(
  species = factor(c("fox", "hare", NA, "fox")),
  plot = c(1, 2, 1, 1),
  seen = as.POSIXct("2021-07-01 04:30", tz = "Asia/Tokyo") + 3600 * c(0, 1, NA, 3),
  zoneless = .POSIXct(3600 * 1:4),
  day = as.Date("2021-07-01") + 0:3,
  since = as.difftime(c(90, 120, NA, 30), units = "mins"),
  wind = factor(c("S", "N", "Calm", "E")),
  whole = c(10L, NA, 30L, 40L),
  night = c(TRUE, FALSE, NA, TRUE),
  place = iconv(c("Peña", "Río", "Río", NA), "UTF-8", "latin1")
)
visits$odd <- structure(1:4, class = "Period")
saveRDS(visits, "visits.rds", compress = "xz")
saveRDS(visits, "visits_ascii.rds", ascii = TRUE, version = 2)
bearings <- circular(c(10, NA, 30), units = "degrees", zero = pi, rotation = "clock")
grid <- cbind(a = c(1, 2), b = c(3, 4))
local <- as.POSIXlt(c("2021-07-01 04:30", "2021-07-02 21:15"), tz = "America/Lima")
nested <- list(first = c(1, 2, 3), second = c(0.5, 1.5))
save(visits, bearings, grid, local, nested, file = "objects.rda", compress = "bzip2")
oddities <- data.frame(falling = 359:0)
for (zone in c("UTC+03:00", "GMT-5:30", "Etc/GMT+3", "EST5EDT", "<-03>3")) {
  oddities[[zone]] <- as.POSIXct("2021-07-01 04:30", tz = zone)
}
saveRDS(oddities, "oddities.rds")
table <- data.frame(x = 1:3, y = c(2, 1, 4))
model <- glm(y ~ x, data = table)
save(table, model, file = "model.rda", compress = "xz")

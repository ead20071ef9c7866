# Sun time by the packages overlap and activity, for validation/test_sun.py.
library(overlap)
library(activity)

# North and south, with summer time and without, and with days on which the sun does not set.
places <- list(
  London = list(51.5, -0.1, "Europe/London"), Alberta = list(56.3, -112.5, "America/Edmonton"),
  Panama = list(9.2, -79.8, "America/Panama"), Sydney = list(-33.9, 151.2, "Australia/Sydney"),
  Nepal = list(27.5, 84.3, "Asia/Kathmandu"), Svalbard = list(78.2, 15.6, "Arctic/Longyearbyen"))

one_place <- function(i) {
  zone <- places[[i]][[3]]
  # Any angles will do for times of day, and for dates spread over two years.
  x <- head(samples[[i]], 40) %% (2 * pi)
  days <- floor((x * 1000) %% 730)
  stamps <- as.POSIXct("2023-01-01", tz = zone) + days * 86400 + round(x / (2 * pi) * 86400)
  # Every other place has a position for each record.
  spread <- if (i %% 2) 0 else sin(seq_along(x))
  lat <- places[[i]][[1]] + spread
  lon <- places[[i]][[2]] - spread
  shown <- format(stamps, "%Y-%m-%d %H:%M:%S")
  tz <- (as.numeric(as.POSIXct(shown, tz = "UTC")) - as.numeric(stamps)) / 3600
  both <- suppressWarnings(solartime(shown, lat, lon, tz))
  list(seconds = as.numeric(stamps), zone = zone, lat = lat, lon = lon, tz = tz, clock = both$clock,
       solartime = both$solar, sunTime = sunTime(both$clock, stamps, cbind(lon, lat)))
}

setNames(lapply(seq_along(places), one_place), names(places))

# Teaches reticulate what R's vectors mean, so that pycirc can be called from R:
#   pycirc <- reticulate::import("pycirc")
#   source(pycirc$r$RETICULATE)
local({
  python <- function(module) reticulate::import(module, convert = FALSE)
  numbers <- function(x) as.list(as.double(unclass(x)))
  teach <- function(class, make) {
    method <- function(x, convert = FALSE) make(x)
    registerS3method("r_to_py", class, method, envir = asNamespace("reticulate"))
  }

  teach("circular", function(x) {
    own <- attr(x, "circularp")
    angles <- python("pycirc.angles")
    scale <- angles$Scale(own$units, own$zero %% (2 * pi), own$rotation)
    angles$Column(numbers(x), scale = scale)
  })

  # Left alone, reticulate hands over UTC, and a peak at dusk moves by hours.
  times <- function(x) {
    zone <- c(attr(x, "tzone"), "")[1]
    if (!nzchar(zone)) zone <- Sys.timezone()
    if (zone %in% OlsonNames()) {
      seconds <- numbers(as.POSIXct(x))
      stamps <- python("pandas")$to_datetime(seconds, unit = "s", utc = TRUE)$tz_convert(zone)
    } else {
      clock <- as.list(format(x, "%Y-%m-%d %H:%M:%OS6"))
      stamps <- python("pandas")$to_datetime(clock, errors = "coerce")
    }
    if (length(x) == 1) stamps$`__getitem__`(0L) else stamps
  }
  teach("POSIXct", times)
  teach("POSIXlt", times)

  # reticulate's own way fails at an NA.
  teach("Date", function(x) python("pandas")$to_datetime(numbers(x), unit = "D"))

  # These would arrive as bare numbers: of some unit, of the seconds alone, or of raw bits.
  lengths <- function(seconds) python("pandas")$to_timedelta(numbers(seconds), unit = "s")
  teach("difftime", function(x) lengths(as.double(x, units = "secs")))
  teach("Period", function(x) lengths(lubridate::period_to_seconds(x)))
  teach("Duration", function(x) lengths(x@.Data))
  teach("integer64", function(x) reticulate::r_to_py(as.double(x)))
})

#' Read a table
#'
#' Gives the table that the other functions would read: text as people and agencies save it, xlsx,
#' Parquet or netCDF, perhaps in gzip or zip. Long tables become wide, and files are joined by date.
#' @eval argument_help("table", pickands_read)
#' @return A data frame of class `pickands_table`, in order of time. If the rows have dates, its
#'   first column is `date`: whole numbers for years, `Date` for months and days, `POSIXct` in UTC
#'   for times by the file's own clock, and text in a climate model's calendar. Its attributes are
#'   `notes` on what was detected, `left_out`, `diagnostics`, and any `calendar` and `stations`,
#'   which the other functions use.
#' @seealso [plot()][pickands_plot]
#' @examples
#' daily <- system.file("extdata", "simulated-daily.csv", package = "pickands")
#' rain <- pickands_read(daily)
#' head(rain)
#' attr(rain, "notes")
#' @export
pickands_read <- function(table, columns = NULL, id = NULL, value = NULL, date = NULL,
                          date_order = NULL, calendar = NULL, missing = NULL, sheet = NULL,
                          delimiter = NULL, decimal = NULL, encoding = NULL, header = NULL,
                          skip = NULL, output = NULL, threads = getOption("pickands.threads", 2)) {
  outcome <- run_caller("table")
  dates <- outcome$value$dates
  table <- new_table(if (!is.null(dates)) list(date = as_dates(dates)), outcome, "pickands_table")
  calendar <- if (!identical(dates$calendar, "standard")) dates$calendar
  structure(table, notes = outcome$notes, calendar = calendar)
}

as_dates <- function(dates) {
  if (dates$resolution == "Year") {
    as.integer(dates$labels)
  } else if (dates$calendar != "standard") {
    dates$labels
  } else if (dates$resolution %in% c("Month", "Day")) {
    .Date(dates$seconds / 86400)
  } else {
    .POSIXct(dates$seconds, "UTC")
  }
}

new_table <- function(labels, outcome, class) {
  structure(
    list2DF(c(labels, outcome$value$values)),
    left_out = outcome$value$left_out, stations = outcome$stations,
    diagnostics = diagnostics_frame(outcome$diagnostics), class = c(class, "data.frame")
  )
}

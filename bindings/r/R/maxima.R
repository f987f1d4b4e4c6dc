#' Block maxima
#'
#' Takes the maximum of each column in each year, season, month or week, or in blocks of rows.
#' @eval argument_help("maxima", pickands_maxima)
#' @return A data frame of class `pickands_maxima`, which the other functions take as it is. Its
#'   first column, `block`, has labels such as `2020`, `2021-DJF` and `2020-W01`. A column that
#'   covers too little of a block is `NA` there. Its attributes are `dropped`, `left_out`,
#'   `step_seconds`, `diagnostics` and any `stations`.
#' @seealso [plot()][pickands_plot]
#' @examples
#' daily <- system.file("extdata", "simulated-daily.csv", package = "pickands")
#' annual <- pickands_maxima(daily)
#' head(annual)
#' plot(annual)
#'
#' pickands_maxima(cbind(mdeaths, fdeaths))
#' @export
pickands_maxima <- function(table, block = NULL, year_start = NULL, months = NULL,
                            min_coverage = NULL, lower = NULL, columns = NULL, id = NULL,
                            value = NULL, date = NULL, date_order = NULL, calendar = NULL,
                            missing = NULL, sheet = NULL, delimiter = NULL, decimal = NULL,
                            encoding = NULL, header = NULL, skip = NULL, output = NULL,
                            threads = getOption("pickands.threads", 2)) {
  outcome <- run_caller("maxima")
  found <- outcome$value
  maxima <- new_table(list(block = found$blocks), outcome, c("pickands_maxima", "pickands_table"))
  structure(maxima, dropped = found$dropped, step_seconds = found$step_seconds)
}

#' How often columns pass their levels together
#'
#' Gives the chance that any, all, or at least r columns pass their levels in the same row. From a
#' table it measures dependence at the levels asked, and gives intervals and a back-test. A fit, a
#' model or a comparison may stand in the place of the table.
#' @eval argument_help("risk", pickands_risk)
#' @return A list of class `pickands_risk`, with the keys of the program's JSON. The main ones are:
#' * `any`, `all`: the `probability`, its `lower` and `upper` limits, the `return_period` in rows,
#'   and `return_period_years`.
#' * `at_least`: the same for each `count` of columns, as a data frame.
#' * `fading`: those three under asymptotic independence; `NULL` for levels within the data.
#' * `method`, and the independent `groups` of columns if it found any.
#' * `levels`: each column's `probability`, `return_period`, and `threshold` with its limits.
#' * `rows_per_year`, `years_of_record`; and with `storms`, their `gap` and `extremal_index`.
#' * `back_test`: the rows predicted and observed.
#' * `given`, `sum`, and `curve` with its `design` point: what those arguments ask for.
#' * `diagnostics`: a data frame of [what to know][pickands-conditions] before trusting it.
#' @seealso [confint()][pickands_confint], [plot()][pickands_plot], [summary()][pickands_result],
#'   [as.data.frame()][pickands_frames]
#' @examples
#' daily <- system.file("extdata", "simulated-daily.csv", package = "pickands")
#' risk <- pickands_risk(daily, return_period = "1y", seed = 1)
#' risk
#' risk$all$return_period_years
#' @export
pickands_risk <- function(table = NULL, return_period = NULL, threshold = NULL,
                          rows_per_year = NULL, given = NULL, curve = FALSE, draws = NULL,
                          columns = NULL, fit = NULL, model_file = NULL, model = NULL, dim = NULL,
                          margins = NULL, tail_fraction = NULL, ties = NULL, pilot = NULL,
                          focus = NULL, uncorrected = FALSE, exponent = NULL, sieve = NULL,
                          degree = NULL, smoothing = NULL, grid = NULL, solver = NULL,
                          preset = NULL, tolerance = NULL, max_iterations = NULL, time_limit = NULL,
                          window = NULL, gaps = NULL, detrend = FALSE, lower = NULL, level = NULL,
                          replicates = NULL, no_check = FALSE, id = NULL, value = NULL, date = NULL,
                          date_order = NULL, calendar = NULL, missing = NULL, sheet = NULL,
                          delimiter = NULL, decimal = NULL, encoding = NULL, header = NULL,
                          skip = NULL, plot = NULL, report = NULL, seed = NULL,
                          threads = getOption("pickands.threads", 2), method = NULL,
                          at_least = NULL, sum = NULL, storms = NULL, months = NULL) {
  outcome <- run_caller("risk")
  new_result(outcome, "pickands_risk")
}

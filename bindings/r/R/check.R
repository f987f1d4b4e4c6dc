#' Test max-stability, exchangeability, independence or a change in dependence
#'
#' By default it tests whether the rows behave like maxima of long blocks, and gives the extremal
#' coefficient at each level, which shows which way they depart.
#' @eval argument_help("check", pickands_check)
#' @return A list of class `pickands_check`, with the keys of the program's JSON. The main ones are:
#' * `test`, `statistic`, `p_value`, `rows`, `replicates`.
#' * `by_level`, `automatic_focus`: for max-stability.
#' * `leading_pair`: for exchangeability and independence.
#' * `parts`: for the test of change, each part's `label`, `rows` and `extremal_coefficient`.
#' * `diagnostics`: a data frame of [what to know][pickands-conditions] before trusting it.
#' @seealso [plot()][pickands_plot], [summary()][pickands_result],
#'   [as.data.frame()][pickands_frames]
#' @examples
#' maxima <- system.file("extdata", "simulated-maxima.csv", package = "pickands")
#' pickands_check(maxima, seed = 1)
#' pickands_check(maxima, test = "exchangeability", seed = 1)$p_value
#' @export
pickands_check <- function(table, test = NULL, replicates = NULL, max_rows = NULL, columns = NULL,
                           window = NULL, gaps = NULL, detrend = FALSE, lower = NULL, id = NULL,
                           value = NULL, date = NULL, date_order = NULL, calendar = NULL,
                           missing = NULL, sheet = NULL, delimiter = NULL, decimal = NULL,
                           encoding = NULL, header = NULL, skip = NULL, plot = NULL, report = NULL,
                           seed = NULL, threads = getOption("pickands.threads", 2),
                           split = NULL, by = NULL, months = NULL) {
  outcome <- run_caller("check")
  new_result(outcome, "pickands_check")
}

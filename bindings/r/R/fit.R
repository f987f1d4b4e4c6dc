#' Estimate how extremes depend on each other
#'
#' Estimates the Pickands dependence function A of a table's columns, and their extremal coefficient
#' theta, with a confidence band and a test of max-stability. With no other argument the pilot
#' estimator and the sieve that it is projected on are chosen from the data.
#' @eval argument_help("fit", pickands_fit)
#' @return A list of class `pickands_fit`, with the keys of the program's JSON. The main ones are:
#' * `extremal_coefficient`: the `estimate` of theta, and its `lower` and `upper` limits. It runs
#'   from 1 (complete dependence) to the number of columns (independence).
#' * `points`: a data frame of `weights`, `pilot`, `estimate`, `lower` and `upper`.
#' * `pairwise_coefficients`: theta of each pair, as a matrix.
#' * `by_level`: theta at each level; `max_stability`: the test's `p_value`.
#' * `columns`, `rows`, `margins`, `pilot`, `focus`, `sieve`: what was fitted, and how.
#' * `diagnostics`: a data frame of [what to know][pickands-conditions] before trusting it.
#' @seealso [predict()][pickands_predict], [simulate()][pickands_predict],
#'   [confint()][pickands_confint], [plot()][pickands_plot], [summary()][pickands_result],
#'   [as.data.frame()][pickands_frames], [pickands_save()]
#' @examples
#' maxima <- system.file("extdata", "simulated-maxima.csv", package = "pickands")
#' fit <- pickands_fit(read.csv(maxima), seed = 1)
#' fit
#' predict(fit, c(0.2, 0.3, 0.5))
#'
#' # The estimator of Marcon and others (2017)
#' pickands_fit(maxima, preset = "paper", seed = 1)$extremal_coefficient
#' @export
pickands_fit <- function(table, columns = NULL, margins = NULL, tail_fraction = NULL, ties = NULL,
                         pilot = NULL, focus = NULL, uncorrected = FALSE, exponent = NULL,
                         sieve = NULL, degree = NULL, smoothing = NULL, grid = NULL, solver = NULL,
                         preset = NULL, tolerance = NULL, max_iterations = NULL, time_limit = NULL,
                         window = NULL, gaps = NULL, detrend = FALSE, lower = NULL, band = NULL,
                         level = NULL, replicates = NULL, no_check = FALSE, at = NULL,
                         at_file = NULL, id = NULL, value = NULL, date = NULL, date_order = NULL,
                         calendar = NULL, missing = NULL, sheet = NULL, delimiter = NULL,
                         decimal = NULL, encoding = NULL, header = NULL, skip = NULL, output = NULL,
                         plot = NULL, overlay = NULL, report = NULL, export_problem = NULL,
                         seed = NULL, threads = getOption("pickands.threads", 2), months = NULL) {
  outcome <- run_caller("fit")
  new_result(outcome, "pickands_fit")
}

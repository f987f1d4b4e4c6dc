#' Fit and rank parametric families
#'
#' Fits parametric models by their distance from the pilot estimate, or by likelihood, and ranks
#' them beside the nonparametric fit. Trust a gap between two only beyond two standard errors.
#' @eval argument_help("compare", pickands_compare)
#' @return A list of class `pickands_compare`, with the keys of the program's JSON. The main ones
#'   are:
#' * `models`: best first, a list of each `model`, its `parameters`, `extremal_coefficient`, its
#'   score (`cross_validated` or `criterion`), and the `standard_error` of its gap from the best. By
#'   likelihood it also has `log_likelihood`, and `estimates` with limits.
#' * `nonparametric`: the same for the fit of no family; `skipped`: families that were not fitted.
#' * `diagnostics`: a data frame of [what to know][pickands-conditions] before trusting it.
#' @seealso [pickands_model()] takes a model out. [as.data.frame()][pickands_frames],
#'   [confint()][pickands_confint], [predict()][pickands_predict], [plot()][pickands_plot],
#'   [summary()][pickands_result]
#' @examples
#' maxima <- system.file("extdata", "simulated-maxima.csv", package = "pickands")
#' ranking <- pickands_compare(maxima, families = c("logistic", "husler-reiss"), seed = 1)
#' ranking
#' pickands_model(ranking)
#' @export
pickands_compare <- function(table, method = NULL, families = NULL, folds = NULL, test_fit = FALSE,
                             replicates = NULL, stations = NULL, planar = FALSE, columns = NULL,
                             margins = NULL, tail_fraction = NULL, ties = NULL, pilot = NULL,
                             focus = NULL, uncorrected = FALSE, exponent = NULL, sieve = NULL,
                             degree = NULL, smoothing = NULL, grid = NULL, solver = NULL,
                             preset = NULL, tolerance = NULL, max_iterations = NULL,
                             time_limit = NULL, window = NULL, gaps = NULL, detrend = FALSE,
                             lower = NULL, level = NULL, no_check = FALSE, id = NULL, value = NULL,
                             date = NULL, date_order = NULL, calendar = NULL, missing = NULL,
                             sheet = NULL, delimiter = NULL, decimal = NULL, encoding = NULL,
                             header = NULL, skip = NULL, output = NULL, plot = NULL, report = NULL,
                             seed = NULL, threads = getOption("pickands.threads", 2),
                             months = NULL) {
  outcome <- run_caller("compare")
  ranking <- new_result(outcome, "pickands_compare")
  # So that `pickands_model` can take any one of them.
  ranking$models <- lapply(ranking$models, structure, dimension = length(ranking$columns))
  ranking
}

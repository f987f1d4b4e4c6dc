#' The extremal coefficient of each pair
#'
#' Estimates theta, from 1 (complete dependence) to 2 (independence), for pairs of columns. Each
#' pair uses all the rows that the two have in common.
#' @eval argument_help("pairs", pickands_pairs)
#' @return A list of class `pickands_pairs`, with the keys of the program's JSON. The main ones are:
#' * `pairs`: a data frame of `columns` (a matrix), `rows`, `pilot`, `estimate`, `lower`, `upper`,
#'   `distance_km`, and the `problem` of a pair that has no estimate.
#' * `with`, `within_km`: the limits on the pairs, if any.
#' * `by_distance`: their summary in classes of distance, if there are stations.
#' * `diagnostics`: a data frame of [what to know][pickands-conditions] before trusting it.
#' @seealso [as.data.frame()][pickands_frames], [as.matrix()][pickands_frames],
#'   [confint()][pickands_confint], [plot()][pickands_plot], [summary()][pickands_result]
#' @examples
#' network <- system.file("extdata", "simulated-network.csv", package = "pickands")
#' stations <- system.file("extdata", "simulated-stations.csv", package = "pickands")
#' pairs <- pickands_pairs(network, stations, columns = sprintf("g%02d", 1:12))
#' pairs$by_distance
#' plot(pairs)
#' @export
pickands_pairs <- function(table, stations = NULL, planar = FALSE, with = NULL, within = NULL,
                           columns = NULL, margins = NULL, tail_fraction = NULL, ties = NULL,
                           pilot = NULL, focus = NULL, uncorrected = FALSE, exponent = NULL,
                           sieve = NULL, degree = NULL, smoothing = NULL, grid = NULL,
                           solver = NULL, preset = NULL, tolerance = NULL, max_iterations = NULL,
                           time_limit = NULL, window = NULL, gaps = NULL, detrend = FALSE,
                           lower = NULL, level = NULL, id = NULL, value = NULL, date = NULL,
                           date_order = NULL, calendar = NULL, missing = NULL, sheet = NULL,
                           delimiter = NULL, decimal = NULL, encoding = NULL, header = NULL,
                           skip = NULL, output = NULL, plot = NULL, overlay = NULL, report = NULL,
                           seed = NULL, threads = getOption("pickands.threads", 2), months = NULL) {
  outcome <- run_caller("pairs")
  new_result(outcome, "pickands_pairs")
}

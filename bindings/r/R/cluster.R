#' Group columns whose extremes come together
#'
#' Partitions the columns around medoids, by the F-madogram, and fits the members of each cluster
#' that are nearest to its medoid.
#' @eval argument_help("cluster", pickands_cluster)
#' @return A list of class `pickands_cluster`, with the keys of the program's JSON. The main ones
#'   are:
#' * `clusters`: for each, a list of its `medoid`, `members`, those `fitted`, `silhouette`,
#'   `extremal_coefficient`, and its `fit`, which is like a result of [pickands_fit()].
#' * `silhouette`, `mean_distance`: how good the partition is; `tried`: the other numbers of
#'   clusters.
#' * `sampled`: `NULL`, or for a very wide table the number of columns drawn to find the medoids.
#' * `diagnostics`: a data frame of [what to know][pickands-conditions] before trusting it.
#' @seealso [as.data.frame()][pickands_frames], [confint()][pickands_confint],
#'   [plot()][pickands_plot], [summary()][pickands_result]
#' @examples
#' network <- system.file("extdata", "simulated-network.csv", package = "pickands")
#' stations <- system.file("extdata", "simulated-stations.csv", package = "pickands")
#' regions <- pickands_cluster(network, clusters = 3, size = 3, stations = stations, seed = 1)
#' regions
#' plot(regions)
#' @export
pickands_cluster <- function(table, clusters = NULL, size = NULL, stations = NULL, planar = FALSE,
                             columns = NULL, margins = NULL, tail_fraction = NULL, ties = NULL,
                             pilot = NULL, focus = NULL, uncorrected = FALSE, exponent = NULL,
                             sieve = NULL, degree = NULL, smoothing = NULL, grid = NULL,
                             solver = NULL, preset = NULL, tolerance = NULL, max_iterations = NULL,
                             time_limit = NULL, window = NULL, gaps = NULL, detrend = FALSE,
                             lower = NULL, band = NULL, level = NULL, replicates = NULL,
                             no_check = FALSE, at = NULL, at_file = NULL, id = NULL, value = NULL,
                             date = NULL, date_order = NULL, calendar = NULL, missing = NULL,
                             sheet = NULL, delimiter = NULL, decimal = NULL, encoding = NULL,
                             header = NULL, skip = NULL, output = NULL, plot = NULL, report = NULL,
                             seed = NULL, threads = getOption("pickands.threads", 2),
                             months = NULL) {
  outcome <- run_caller("cluster")
  new_result(outcome, "pickands_cluster")
}

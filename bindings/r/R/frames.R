#' Results as data frames
#'
#' Each result's main table, with plain columns.
#'
#' | Result of | A row for each |
#' |---|---|
#' | [pickands_fit()] | Point: its weights, then `pilot`, `estimate`, `lower`, `upper` |
#' | [pickands_risk()] | `count` of columns that pass, at least |
#' | [pickands_pairs()] | Pair of `column` and `with` |
#' | [pickands_cluster()] | `column`: its `cluster`, `medoid`, `silhouette`, and if `fitted` |
#' | [pickands_compare()] | `model`, best first |
#' | [pickands_check()] | Test: one row |
#'
#' @param x A result.
#' @param ... Ignored.
#' @return A data frame. `as.matrix()` gives the pairs' extremal coefficients as a symmetric
#'   matrix, with `NA` for a pair that has no estimate.
#' @examples
#' network <- system.file("extdata", "simulated-network.csv", package = "pickands")
#' pairs <- pickands_pairs(network, columns = c("g01", "g02", "g09"))
#' as.data.frame(pairs)
#' as.matrix(pairs)
#' @name pickands_frames
#' @export
as.data.frame.pickands_fit <- function(x, ...) {
  weights <- stats::setNames(as.data.frame(x$points$weights), paste0("w_", x$columns))
  cbind(weights, x$points[names(x$points) != "weights"])
}

#' @rdname pickands_frames
#' @export
as.data.frame.pickands_risk <- function(x, ...) {
  x$at_least
}

#' @rdname pickands_frames
#' @export
as.data.frame.pickands_pairs <- function(x, ...) {
  pairs <- x$pairs
  if (length(pairs) == 0) {
    return(data.frame(column = character(), with = character(), estimate = numeric()))
  }
  names <- data.frame(column = pairs$columns[, 1], with = pairs$columns[, 2])
  cbind(names, pairs[names(pairs) != "columns"])
}

#' @rdname pickands_frames
#' @export
as.matrix.pickands_pairs <- function(x, ...) {
  pairs <- as.data.frame(x)
  count <- length(x$columns)
  theta <- matrix(NA_real_, count, count, dimnames = list(x$columns, x$columns))
  diag(theta) <- 1
  theta[cbind(pairs$column, pairs$with)] <- pairs$estimate
  theta[cbind(pairs$with, pairs$column)] <- pairs$estimate
  theta
}

#' @rdname pickands_frames
#' @export
as.data.frame.pickands_cluster <- function(x, ...) {
  members <- function(cluster, number) {
    data.frame(
      column = cluster$members, cluster = number, medoid = cluster$medoid,
      silhouette = cluster$silhouettes, fitted = cluster$members %in% cluster$fitted
    )
  }
  frame <- do.call(rbind, Map(members, x$clusters, seq_along(x$clusters)))
  frame <- frame[order(match(frame$column, x$columns)), ]
  rownames(frame) <- NULL
  frame
}

#' @rdname pickands_frames
#' @export
as.data.frame.pickands_compare <- function(x, ...) {
  scalars <- function(model) {
    model$extremal_coefficient <- model$extremal_coefficient$estimate
    model[vapply(model, is.null, NA)] <- NA_real_
    as.data.frame(Filter(Negate(is.list), model))
  }
  do.call(rbind, lapply(x$models, scalars))
}

#' @rdname pickands_frames
#' @export
as.data.frame.pickands_check <- function(x, ...) {
  as.data.frame(unclass(x)[c("test", "statistic", "p_value", "rows", "replicates", "failed")])
}

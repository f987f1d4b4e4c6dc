#' Plots of results
#'
#' The plots use base graphics and leave [par()] as it is, so they can be tiled and added to. The
#' default is the first in this table that the result can give.
#'
#' | Result of | `which` | Shows |
#' |---|---|---|
#' | [pickands_fit()], [pickands_model()] | `"dependence"` | A, for two or three columns |
#' | | `"pairs"` | The extremal coefficient of each pair |
#' | [pickands_fit()], [pickands_check()] | `"levels"` | The extremal coefficient by level |
#' | [pickands_risk()] | `"curve"` | The joint return curve of `curve = TRUE` |
#' | | `"chances"` | The return period of at least 1, 2, ... columns passing, with limits |
#' | | `"back_test"` | Rows predicted and observed, by level. A count of 0 is drawn at 0.2 |
#' | [pickands_pairs()] | `"distance"` | The coefficients against distance |
#' | | `"matrix"` | The coefficients as a matrix |
#' | | `"intervals"` | Up to 60 coefficients, with limits |
#' | | `"histogram"` | The spread of the coefficients |
#' | | `"map"` | The coefficients on a map; the default after `with` or `within` |
#' | [pickands_cluster()] | `"map"` | The clusters, numbered at their medoids |
#' | | `"silhouettes"` | Each column's silhouette, and their mean |
#' | | `"intervals"` | Each cluster's extremal coefficient, with limits |
#' | [pickands_compare()] | `"ranking"` | Each model's gap from the best, with two standard errors |
#' | | `"dependence"`, `"pairs"` | The best model |
#' | [pickands_read()], [pickands_maxima()] | | The first seven series |
#'
#' For two columns the pilot and the band are drawn at the fit's own points. Max-stable data give a
#' flat line by level; the vertical line marks the focus.
#'
#' @param x A result.
#' @param which The plot to draw; see Details.
#' @param overlay A model to draw too, in `"dependence"` or `"distance"`: anything that
#'   [pickands_model()] takes or gives. For `"dependence"` it may be a fit. Its variables are
#'   taken for the columns, in order.
#' @param ... Arguments of [plot.default()] that set up the plot, such as `main` and `xlim`.
#' @return `x`, invisibly.
#' @examples
#' maxima <- system.file("extdata", "simulated-maxima.csv", package = "pickands")
#' plot(pickands_fit(maxima, seed = 1), overlay = "husler_reiss:lambda=0.45,0.8,0.6")
#'
#' # More points give a smoother band.
#' plot(pickands_fit(maxima, columns = c("upper", "middle"), at = simplex(2, 41), seed = 1))
#' @name pickands_plot
#' @export
plot.pickands_fit <- function(x, which = NULL, overlay = NULL, ...) {
  call <- short_call(sys.call(), "plot")
  count <- length(x$columns)
  has_function <- !identical(x$sieve$kind, "none")
  values <- if (has_function) function(at) predict(x, at)
  available <- c(
    dependence = count == 2 || (count == 3 && has_function),
    pairs = count <= 200, levels = length(x$by_level) > 0
  )
  which <- choose_plot(which, available, call)
  check_overlay(overlay, which == "dependence", call)
  settings <- titled(theta_title(x$extremal_coefficient$estimate), list(...))
  if (!is.null(overlay)) {
    model <- overlay_model(overlay, count, call)
    overlay <- function(at) predict(model, at)
  }
  if (which == "levels") {
    draw_levels(x$by_level, count, x$focus, list(...))
  } else if (which == "pairs") {
    theta <- x$pairwise_coefficients
    if (is.null(theta)) theta <- pairwise_matrix(values, count)
    draw_matrix(theta, x$columns, titled("Extremal coefficients of pairs", list(...)))
  } else if (count == 2) {
    band <- if (!is.null(x$band)) sprintf("%s%% %s band", format(100 * x$level), x$band$kind)
    draw_curve(values, x$columns, settings, x$points, overlay, band)
  } else {
    draw_triangle(values, x$columns, settings, overlay)
  }
  invisible(x)
}

#' @rdname pickands_plot
#' @export
plot.pickands_model <- plot.pickands_fit

#' @rdname pickands_plot
#' @export
plot.pickands_check <- function(x, which = NULL, ...) {
  choose_plot(which, c(levels = length(x$by_level) > 0), short_call(sys.call(), "plot"))
  draw_levels(x$by_level, length(x$columns), x$automatic_focus, list(...))
  invisible(x)
}

#' @rdname pickands_plot
#' @export
plot.pickands_risk <- function(x, which = NULL, ...) {
  available <- c(curve = length(x$curve) > 0, chances = TRUE, back_test = NROW(x$back_test) > 1)
  draw <- switch(choose_plot(which, available, short_call(sys.call(), "plot")),
    curve = draw_return_curve,
    chances = draw_chances,
    back_test = draw_back_test
  )
  draw(x, list(...))
  invisible(x)
}

#' @rdname pickands_plot
#' @export
plot.pickands_pairs <- function(x, which = NULL, overlay = NULL, ...) {
  call <- short_call(sys.call(), "plot")
  pairs <- as.data.frame(x)
  pairs <- pairs[!is.na(pairs$estimate), ]
  stations <- attr(x, "stations")
  available <- nrow(pairs) > 0 & c(
    distance = !anyNA(pairs$distance_km), matrix = length(x$columns) <= 2000,
    intervals = nrow(pairs) <= 60, histogram = TRUE, map = !is.null(stations)
  )
  if (is.null(overlay) && length(c(x[["with"]], x[["within_km"]])) > 0) {
    available <- available[c("map", "distance", "intervals", "histogram", "matrix")]
  }
  which <- choose_plot(which, available, call)
  check_overlay(overlay, which == "distance", call)
  if (!is.null(overlay)) overlay <- spatial_overlay(overlay, pairs, x$columns, call)
  settings <- titled("Extremal coefficients of pairs", list(...))
  switch(which,
    distance = draw_distances(pairs, x$by_distance, list(...), overlay),
    matrix = draw_matrix(as.matrix(x), x$columns, settings),
    intervals = draw_intervals(
      paste(pairs$column, pairs$with, sep = ", "), pairs, settings,
      xlab = "extremal coefficient"
    ),
    histogram = draw_histogram(pairs$estimate, settings),
    map = draw_pair_map(pairs, stations, x[["with"]], list(...))
  )
  invisible(x)
}

#' @rdname pickands_plot
#' @export
plot.pickands_cluster <- function(x, which = NULL, ...) {
  theta <- cluster_coefficients(x)
  available <- c(
    map = !is.null(attr(x, "stations")), silhouettes = TRUE,
    intervals = !all(is.na(theta$estimate))
  )
  switch(choose_plot(which, available, short_call(sys.call(), "plot")),
    map = draw_cluster_map(x, list(...)),
    silhouettes = draw_silhouettes(x, list(...)),
    intervals = draw_intervals(
      paste0(seq_along(theta$medoid), ": ", theta$medoid), theta,
      titled("Dependence within clusters", list(...)),
      xlab = "extremal coefficient"
    )
  )
  invisible(x)
}

#' @rdname pickands_plot
#' @export
plot.pickands_compare <- function(x, which = NULL, overlay = NULL, ...) {
  call <- short_call(sys.call(), "plot")
  available <- c(ranking = TRUE, dependence = length(x$columns) <= 3, pairs = TRUE)
  which <- choose_plot(which, available, call)
  if (which != "ranking") {
    best <- pickands_model(x)
    best$columns <- x$columns
    plot(best, which, overlay, ...)
    return(invisible(x))
  }
  check_overlay(overlay, FALSE, call)
  models <- as.data.frame(x)
  score <- if (x$method == "distance") "cross_validated" else "criterion"
  gap <- models[[score]] - models[[score]][1]
  reach <- 2 * models$standard_error
  draw_intervals(
    models$model, list(estimate = gap, lower = gap - reach, upper = gap + reach),
    titled("Models, best first", list(...)),
    xlab = paste("gap from the best in", sub("cross_validated", "cross-validated distance", score))
  )
  graphics::abline(v = 0, col = muted, lty = 3)
  invisible(x)
}

#' @rdname pickands_plot
#' @export
plot.pickands_table <- function(x, ...) {
  series <- Filter(is.numeric, as.data.frame(x)[!names(x) %in% c("date", "block")])
  series <- utils::head(as.list(series), length(colours))
  if (!any(is.finite(unlist(series)))) refuse("x", "holds nothing to draw", call = sys.call())
  labels <- if (names(x)[1] %in% c("date", "block")) x[[1]] else seq_len(nrow(x))
  at <- if (is.character(labels)) seq_along(labels) else as.numeric(labels)
  open_plot(
    list(...),
    xlim = with_room(range(at), text_share(names(series), 0.4)),
    ylim = range(series, finite = TRUE), xaxt = "n"
  )
  if (is.character(labels)) {
    ticks <- unique(round(seq(1, length(at), length.out = 5)))
    graphics::axis(1, ticks, labels[ticks])
  } else {
    ticks <- pretty(labels)
    shown <- if (is.null(attr(ticks, "labels"))) format(ticks) else attr(ticks, "labels")
    graphics::axis(1, as.numeric(ticks), shown)
  }
  for (number in seq_along(series)) graphics::lines(at, series[[number]], col = colours[number])
  add_legend("right", legend = names(series), col = colours, lty = 1, seg.len = 1)
  invisible(x)
}

check_overlay <- function(overlay, has_place, call) {
  if (!is.null(overlay) && !has_place) refuse("overlay", "has no place in this plot", call = call)
}

overlay_model <- function(overlay, count, call) {
  if (is_model_file(overlay)) {
    overlay <- read_source(list(model_file = overlay, dim = count), call, c(model_file = "overlay"))
  } else if (is_string(overlay)) {
    overlay <- read_source(list(model = overlay, dim = count), call, c(model = "overlay"))
  } else if (!inherits(overlay, c("pickands_fit", "pickands_model"))) {
    overlay <- pickands_model(overlay)
  }
  if (length(overlay$columns) != count) {
    refuse("overlay", "has ", length(overlay$columns), " variables, not ", count, call = call)
  }
  overlay
}

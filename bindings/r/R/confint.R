#' Confidence limits
#'
#' The limits that a result holds. They are computed with the result, at its `level`.
#'
#' | Result of | Limits of |
#' |---|---|
#' | [pickands_fit()] | The extremal coefficient; with `parm = "points"`, the band at each point |
#' | [pickands_risk()] | The chance that at least 1, 2, ... columns pass |
#' | [pickands_pairs()] | Each pair's extremal coefficient |
#' | [pickands_cluster()] | Each cluster's extremal coefficient, by its medoid |
#' | [pickands_compare()] | The best model's parameters, under `method = "likelihood"` |
#'
#' @param object A result.
#' @param parm The rows to give, by name or number. Default: all.
#' @param level The result's own level. For another, compute the result again.
#' @param ... Must be empty.
#' @return A matrix of lower and upper limits.
#' @examples
#' maxima <- system.file("extdata", "simulated-maxima.csv", package = "pickands")
#' fit <- pickands_fit(maxima, level = 0.9, seed = 1)
#' confint(fit)
#' confint(fit, "points")
#' @name pickands_confint
#' @importFrom stats confint
#' @export
confint.pickands_fit <- function(object, parm = NULL, level = object$level, ...) {
  if (identical(parm, "points")) {
    names <- apply(signif(object$points$weights, 3), 1, function(w) paste0("A(", toString(w), ")"))
    return(limits(object, object$points, names, NULL, level, ..., advice = "give a `band`"))
  }
  limits(object, object$extremal_coefficient, "extremal_coefficient", parm, level, ...)
}

#' @rdname pickands_confint
#' @export
confint.pickands_risk <- function(object, parm = NULL, level = object[["level"]], ...) {
  names <- paste("at least", object$at_least$count)
  advice <- "give `pickands_risk()` a table, and `replicates` above 0"
  limits(object, object$at_least, names, parm, level, ..., advice = advice)
}

#' @rdname pickands_confint
#' @export
confint.pickands_pairs <- function(object, parm = NULL, level = object$level, ...) {
  pairs <- as.data.frame(object)
  limits(object, pairs, paste(pairs$column, pairs$with, sep = ":"), parm, level, ...)
}

#' @rdname pickands_confint
#' @export
confint.pickands_cluster <- function(object, parm = NULL, level = object$level, ...) {
  theta <- cluster_coefficients(object)
  limits(object, theta, theta$medoid, parm, level, ...)
}

#' @rdname pickands_confint
#' @export
confint.pickands_compare <- function(object, parm = NULL, level = object$level, ...) {
  estimates <- object$models[[1]]$estimates
  columns <- vapply(estimates$columns, paste, "", collapse = ",")
  names <- paste0(estimates$parameter, ifelse(nzchar(columns), paste0("[", columns, "]"), ""))
  limits(object, estimates, names, parm, level, ..., advice = "give `method = \"likelihood\"`")
}

cluster_coefficients <- function(clustering) {
  part <- function(key) {
    vapply(clustering$clusters, function(one) c(one$extremal_coefficient[[key]], NA_real_)[1], 0)
  }
  data.frame(
    medoid = vapply(clustering$clusters, `[[`, "", "medoid"),
    estimate = part("estimate"), lower = part("lower"), upper = part("upper")
  )
}

limits <- function(object, table, names, parm, level, ..., advice = "see its diagnostics") {
  call <- sys.call(-1)
  refuse_dots(..., call = call)
  if (all(is.na(table$lower))) refuse("object", "has no such limits; ", advice, call = call)
  own <- object[["level"]]
  if (!isTRUE(all.equal(level, own))) {
    refuse("level", "must be ", own, "; for another, compute the result again with it", call = call)
  }
  tails <- paste(format(50 * (1 + c(-own, own)), trim = TRUE, digits = 4), "%")
  limits <- matrix(c(table$lower, table$upper), ncol = 2, dimnames = list(names, tails))
  if (is.null(parm)) {
    return(limits)
  }
  if (!all(parm %in% if (is.numeric(parm)) seq_along(names) else names)) {
    refuse("parm", "must be among ", toString(names, 80), call = call)
  }
  limits[parm, , drop = FALSE]
}

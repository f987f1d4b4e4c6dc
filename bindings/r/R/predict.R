#' Values and draws of a fit or a model
#'
#' `predict()` evaluates the dependence function, the copula or its density. `simulate()` draws
#' exact samples. A comparison stands for its best model.
#'
#' A Bernstein fit of three or more columns need not be a distribution, so the nearest spectral
#' mixture is drawn from, with a diagnostic of how far that is. A fit with `sieve = "none"` holds
#' no function: give [pickands_fit()] the points as `at`.
#'
#' @param object A result of [pickands_fit()], [pickands_model()] or [pickands_compare()].
#' @param newdata A point, or a matrix or data frame with a point in each row. Column names that
#'   are those of a fit may be in any order. For `type = "pickands"` a point is weights, which are
#'   scaled to sum 1, and the default is the fit's own points or a model's centre. Otherwise it is
#'   numbers from 0 to 1.
#' @param type `"pickands"` for A; `"copula"`; `"log_density"`, which is `NA` where there is no
#'   density; or for two columns `"conditional"`, the chance that the second is not above its value
#'   given the first's.
#' @param nsim The number of rows.
#' @param seed The seed. Default: one drawn from R's generator.
#' @param margins The distribution of each column: `"frechet"` (the default), `"uniform"`,
#'   `"gumbel"`, or `"fitted"` for the data's units, if the fit has GEV or GPD margins.
#' @param names The columns' names. Default: the fit's, or `x1`, `x2`, ...
#' @param ... Must be empty.
#' @return `predict()`: a number for each point. `simulate()`: a data frame, with the attribute
#'   `seed`.
#' @examples
#' model <- pickands_model("logistic", alpha = 0.5, dim = 3)
#' fit <- pickands_fit(simulate(model, 200, seed = 1), seed = 1)
#' predict(fit, c(0.2, 0.3, 0.5))
#' predict(model, c(0.2, 0.3, 0.5))
#' predict(model, rbind(rep(0.9, 3), rep(0.99, 3)), type = "copula")
#' @name pickands_predict
#' @importFrom stats predict simulate
#' @export
predict.pickands_fit <- function(object, newdata = NULL,
                                 type = c("pickands", "copula", "log_density", "conditional"),
                                 ...) {
  call <- short_call(sys.call(), "predict")
  refuse_dots(..., call = call)
  type <- one_of(type, eval(formals()$type), "type", call)
  if (!is.null(newdata) && NROW(newdata) == 0) {
    return(numeric())
  }
  if (type == "pickands") {
    return(evaluate(object, list(at = newdata), call)$value$points$estimate)
  }
  if (is.null(newdata)) refuse("newdata", "is needed for the copula", call = call)
  copula <- evaluate(object, list(copula_at = newdata), call)$value$copula
  copula[[if (type == "copula") "value" else type]]
}

#' @rdname pickands_predict
#' @export
predict.pickands_model <- predict.pickands_fit

#' @rdname pickands_predict
#' @export
predict.pickands_compare <- function(object, ...) {
  predict(pickands_model(object), ...)
}

#' @rdname pickands_predict
#' @export
simulate.pickands_fit <- function(object, nsim = 1, seed = NULL, margins = NULL, names = NULL,
                                  ...) {
  call <- short_call(sys.call(), "simulate")
  refuse_dots(..., call = call)
  given <- list(table = object, rows = nsim, seed = seed, margins = margins, names = names)
  outcome <- run_command(
    "simulate", given, call,
    extras = character(), aliases = c(rows = "nsim"), known = object$warnings
  )
  structure(outcome$value, seed = outcome$seed)
}

#' @rdname pickands_predict
#' @export
simulate.pickands_model <- simulate.pickands_fit

#' @rdname pickands_predict
#' @export
simulate.pickands_compare <- function(object, nsim = 1, seed = NULL, margins = NULL,
                                      names = object$columns, ...) {
  simulate(pickands_model(object), nsim, seed, margins, names, ...)
}

evaluate <- function(object, points, call, extras = character()) {
  aliases <- c(at = "newdata", copula_at = "newdata", fit = "object")
  given <- c(list(table = object), points)
  run_command("eval", given, call, extras = extras, aliases = aliases, known = object$warnings)
}

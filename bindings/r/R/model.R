#' A parametric model
#'
#' A model has exact values and draws, and serves [pickands_risk()] in the place of a fit.
#'
#' | `model` | Parameters |
#' |---|---|
#' | `"logistic"` | `alpha` in (0, 1] |
#' | `"asymmetric_logistic"` | `subsets`: lists of `indices` (from 0), `alpha` and `weights` |
#' | `"tawn_trivariate"` | `alpha`, `theta`, `phi`, `psi` |
#' | `"negative_logistic"` | `theta` > 0 |
#' | `"husler_reiss"` | The variogram matrix `gamma`, or `lambda`; gamma = 4 lambda^2 |
#' | `"brown_resnick"` | `range_km`, `smoothness`; `longitude`, `latitude` or `x`, `y` in km |
#' | `"extremal_t"` | The correlation matrix `corr`, `nu` |
#' | `"extremal_skew_t"` | The same, and `slant` |
#' | `"dirichlet"` | The vector `alpha` |
#' | `"max_linear"` | The matrix `coefficients`, whose rows sum to 1 |
#' | `"independence"`, `"complete_dependence"` | None |
#'
#' `gamma`, `lambda` and `corr` may also be their upper triangle, row by row, or one value for all
#' pairs.
#'
#' @param model A family's name; or the program's short form, such as `"logistic:alpha=0.5"`; or a
#'   result of [pickands_compare()], for its best model, or one of its `models`.
#' @param ... The parameters, by name.
#' @param dim The number of variables, where the parameters do not fix it.
#' @return A list of class `pickands_model`: `model`, `parameters`, `columns`,
#'   `extremal_coefficient`, and for two variables `kendall_tau`, `spearman_rho` and `chi`.
#' @seealso [predict()][pickands_predict], [simulate()][pickands_predict],
#'   [plot()][pickands_plot], [pickands_save()]
#' @examples
#' model <- pickands_model("husler_reiss", lambda = c(0.45, 0.8, 0.6))
#' model
#' simulate(model, 3, seed = 1)
#' pickands_risk(model, return_period = 100)
#' @export
pickands_model <- function(model, ..., dim = NULL) {
  call <- short_call(sys.call(), "pickands_model")
  if (missing(model)) refuse("model", "is required", call = call)
  parameters <- list(...)
  if (inherits(model, "pickands_compare")) model <- model$models[[1]]
  if (is.list(model) && all(c("model", "parameters") %in% names(model))) {
    kept <- model$parameters[!names(model$parameters) %in% names(parameters)]
    if (is.null(dim)) dim <- c(attr(model, "dimension"), kept$dimension)[1]
    kept$dimension <- NULL
    parameters <- c(kept, parameters)
    model <- model[["model"]]
  }
  if (!is_string(model)) refuse("model", "must be the name of a family", call = call)
  if (length(parameters) > 0) {
    model <- paste0(model, if (grepl(":", model)) "," else ":", assignments(parameters, call))
  }
  read_source(list(model = model, dim = dim), call)
}

# Parameters in the program's short form.
assignments <- function(parameters, call) {
  names <- names(parameters)
  if (is.null(names) || !all(nzchar(names))) refuse("...", "must all have names", call = call)
  assignment <- function(at) {
    value <- parameters[[at]]
    if (names[at] == "subsets" && is.list(value) && all(vapply(value, is.list, NA))) {
      subset <- function(one) assignments(one[order(names(one) != "indices")], call)
      return(paste(vapply(value, subset, ""), collapse = ","))
    }
    if (!is.numeric(value) || anyNA(value)) refuse(names[at], "must be numbers", call = call)
    rows <- if (is.matrix(value)) asplit(value, 1) else list(value)
    rows <- vapply(rows, function(row) paste(sprintf("%.17g", row), collapse = ","), "")
    paste0(names[at], "=", paste(rows, collapse = "/"))
  }
  paste(vapply(seq_along(parameters), assignment, ""), collapse = ",")
}

# A fit or a model, as the command `eval` reads and checks it.
read_source <- function(given, call, aliases = character()) {
  outcome <- run_command("eval", given, call, extras = c("words", "source"), aliases = aliases)
  source <- outcome$source
  if (!inherits(source, "pickands_fit")) {
    measures <- c("columns", "extremal_coefficient", "kendall_tau", "spearman_rho", "chi")
    measures <- intersect(measures, names(outcome$value))
    source[measures] <- outcome$value[measures]
    class(source) <- c("pickands_model", "pickands_result")
  }
  attr(source, "words") <- outcome$words
  tidy_diagnostics(source, outcome$diagnostics)
}

#' @rdname pickands_result
#' @export
print.pickands_model <- function(x, ...) {
  count <- length(x$columns)
  theta <- x$extremal_coefficient$estimate
  cat(sprintf("The %s model of %d variables, with theta = %.4f\n", x$model, count, theta))
  for (name in setdiff(names(x$parameters), "dimension")) {
    value <- x$parameters[[name]]
    if (is.list(value)) value <- as.data.frame(do.call(rbind, value))
    if (is.null(dim(value))) {
      cat(name, ": ", toString(signif(value, 4)), "\n", sep = "")
    } else {
      cat(name, ":\n", sep = "")
      print(value, digits = 4)
    }
  }
  print_codes(x)
}

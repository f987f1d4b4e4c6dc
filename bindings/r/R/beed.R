#' The madogram and Bernstein estimators, as 'ExtremalDep' calls them
#'
#' `madogram()` and `beed()` have the arguments and results of the functions of those names in the
#' package 'ExtremalDep' 1.0.0, and share no code with them. `beed()` projects a pilot estimate of
#' the Pickands function on the Bernstein polynomials of Marcon and others (2017), by least squares
#' at the rows of `x`.
#'
#' For new work use [pickands_fit()], which chooses the degree, gives a band, and can express strong
#' dependence among many variables. [pickands-migration] maps other packages' functions to it.
#'
#' @section Where results differ from 'ExtremalDep':
#' * At a point with a zero weight, 'ExtremalDep' takes 1^(1/0) to be 1, so the largest row of that
#'   column still counts. Here a column with no weight has no part in the maximum. The madogram
#'   differs on the boundary of the simplex, and so does a fit whose design includes the boundary.
#' * For `d = 2`, its `"cfg"` and `"pick"` estimates are mirror images of the function. Here the
#'   first weight always belongs to the first column.
#' * From `k = 30` in two dimensions it stops with "not positive definite". Here `k` may be up to
#'   200, with up to 5,000 coefficients.
#'
#' @param data A matrix or data frame of maxima, with a column for each variable. Rows with an `NA`
#'   are dropped. `beed()` does not need it if `y` or `beta` is given.
#' @param x,w A matrix with a point of the simplex in each row, such as [simplex()] makes. A fit
#'   needs at least as many points as coefficients.
#' @param d The number of variables.
#' @param est The pilot: the madogram (`"md"`), or the estimator of Caperaa, Fougeres and Genest
#'   (`"cfg"`), of Hall and Tajvidi (`"ht"`) or of Pickands (`"pick"`). The last three are 1 at the
#'   vertices.
#' @param margin `"emp"` for ranks, with ties at their average: over n for the madogram, and over
#'   n + 1 for the other pilots. `"est"` fits a GEV distribution to each column by maximum
#'   likelihood. `"exp"`, `"frechet"` and `"gumbel"` say that the data have that standard law.
#' @param k The degree of the polynomial.
#' @param y The pilot's values at the rows of `x`, to use in the place of `est`.
#' @param beta Coefficients, to evaluate in the place of a fit.
#' @param plot Whether to draw the function, for `d` of 2 or 3. For 2, the horizontal axis is the
#'   first weight.
#' @return `madogram()` returns its estimate at each row of `w`. `beed()` returns a list:
#' * `beta`: the coefficients, as a matrix of one column. Their exponents are in ascending
#'   lexicographic order: for `d = 3` and `k = 2`, 002, 011, 020, 101, 110, 200.
#' * `A`: the fit at the rows of `x`.
#' * `Anonconvex`: the pilot there; `NULL` if there is only `beta`.
#' * `extind`: the extremal coefficient, from 1 to `d`.
#' @references Marcon, G., Padoan, S. A., Naveau, P., Muliere, P. and Segers, J. (2017).
#'   Multivariate nonparametric estimation of the Pickands dependence function using Bernstein
#'   polynomials. *Journal of Statistical Planning and Inference*, 183, 1-17.
#' @examples
#' maxima <- read.csv(system.file("extdata", "simulated-maxima.csv", package = "pickands"))
#' grid <- simplex(2, 101)
#' fit <- beed(maxima[1:2], grid, d = 2, k = 40, plot = TRUE)
#' lines(grid[, 1], madogram(grid, maxima[1:2]), lty = 2)
#' fit$extind
#' @export
beed <- function(data, x, d = 3, est = c("md", "cfg", "ht", "pick"),
                 margin = c("emp", "est", "exp", "frechet", "gumbel"), k = 13, y = NULL,
                 beta = NULL, plot = FALSE) {
  call <- short_call(sys.call(), "beed")
  est <- one_of(est, eval(formals()$est), "est", call)
  margin <- one_of(margin, eval(formals()$margin), "margin", call)
  if (missing(data)) data <- NULL
  x <- as_design(x, "x", call)
  check_beed(x, d, k, plot, call)
  if (!is.null(y)) {
    y <- as_numbers(y, "y", call)
    if (length(y) != nrow(x)) refuse("y", "must have a value for each row of `x`", call = call)
  } else if (!is.null(data) || is.null(beta)) {
    y <- pilot_values(data, x, est, margin, call)
  }
  beta <- if (is.null(beta)) {
    settle(rust_project(y, x, as.integer(k), session(call)), call)$coefficients
  } else {
    as_numbers(beta, "beta", call)
  }
  polynomial <- function(at) settle(rust_polynomial(beta, at, as.integer(k), session(call)), call)
  fit <- polynomial(x)
  if (plot && d <= 3) {
    title <- theta_title(fit$extremal_coefficient)
    draw <- if (d == 2) draw_curve else draw_triangle
    draw(function(at) polynomial(at)$values, variable_names(data, d), list(main = title))
  }
  list(beta = matrix(beta), A = fit$values, Anonconvex = y, extind = fit$extremal_coefficient)
}

#' @rdname beed
#' @export
madogram <- function(w, data, margin = c("emp", "est", "exp", "frechet", "gumbel")) {
  call <- short_call(sys.call(), "madogram")
  margin <- one_of(margin, eval(formals()$margin), "margin", call)
  pilot_values(data, as_design(w, "w", call), "md", margin, call)
}

check_beed <- function(x, d, k, plot, call) {
  if (!is_count(d, ncol(x), ncol(x))) {
    refuse("d", "must be ", ncol(x), ", the number of columns of `x`", call = call)
  }
  if (!is_count(k)) refuse("k", "must be a whole number, 1 or more", call = call)
  if (!isTRUE(plot) && !isFALSE(plot)) refuse("plot", "must be TRUE or FALSE", call = call)
}

pilot_values <- function(data, points, est, margin, call) {
  if (is.data.frame(data)) data <- as.matrix(data)
  if (!is.matrix(data) || !is.numeric(data)) {
    refuse("data", "must be a matrix or data frame of numbers", call = call)
  }
  if (ncol(data) != ncol(points)) {
    refuse("data", "has ", ncol(data), " columns, but a point has ", ncol(points), call = call)
  }
  data <- matrix(as.double(data), nrow(data), ncol(data))
  if (margin == "exp") {
    if (any(data <= 0, na.rm = TRUE)) refuse("data", "must be positive for \"exp\"", call = call)
    # By way of the Frechet scale, since the uniform one rounds large values to 1.
    data <- -1 / stats::pexp(data, log.p = TRUE)
  }
  pilot <- c(md = "madogram", cfg = "cfg", ht = "hall-tajvidi", pick = "pickands")[[est]]
  margins <- switch(margin,
    emp = if (est == "md") "ecdf" else "ranks",
    est = "gev",
    exp = "frechet",
    margin
  )
  settle(rust_pilot(data, points, pilot, margins, session(call)), call)$values
}

as_design <- function(points, argument, call) {
  points <- if (is.null(dim(points))) rbind(points) else as.matrix(points)
  values <- as_numbers(points, argument, call)
  if (ncol(points) < 2) refuse(argument, "must have a column for each variable", call = call)
  # A remainder of 1 can round to just below 0.
  values[values < 0 & values > -1e-12] <- 0
  points <- matrix(values, ncol = ncol(points))
  astray <- which(rowSums(points < 0) > 0 | rowSums(points) == 0)
  if (length(astray) > 0) {
    refuse(argument, "has a negative weight, or only zeros, in row ", astray[1], call = call)
  }
  points
}

as_numbers <- function(x, argument, call) {
  if (!is.numeric(x) || !all(is.finite(x))) refuse(argument, "must be finite numbers", call = call)
  as.double(x)
}

variable_names <- function(data, count) {
  if (length(colnames(data)) == count) colnames(data) else paste0("x", seq_len(count))
}

#' A grid on the simplex
#'
#' Each of the first `d - 1` weights takes `n` evenly spaced values from `a` to `b`, and the last is
#' what remains of 1. Points whose remainder would be negative are left out. The interface is that
#' of the package 'ExtremalDep'.
#'
#' @param d The number of weights, 2 or more.
#' @param n The number of values of each weight.
#' @param a,b The least and the greatest of those values.
#' @return A matrix with a point in each row. The first weight varies fastest.
#' @seealso [beed()], [madogram()]
#' @examples
#' simplex(3, 3)
#' @export
simplex <- function(d, n = 50, a = 0, b = 1) {
  call <- sys.call()
  most_numbers <- 6e7
  if (!is_count(d, 2, 2000)) refuse("d", "must be a whole number from 2 to 2000", call = call)
  if (!is_count(n, 1, 1e7)) refuse("n", "must be a whole number from 1 to 10000000", call = call)
  if (!is_between(a, 0, 1)) refuse("a", "must be a number from 0 to 1", call = call)
  if (!is_between(b, a, 1)) refuse("b", "must be a number from `a` to 1", call = call)
  values <- seq(a, b, length.out = n)
  rounding <- 1e-12
  weights <- matrix(0, 1, 0)
  # From the slowest weight to the fastest, each with the values that leave room for the rest.
  for (to_come in rev(seq_len(d - 1) - 1)) {
    counts <- findInterval(1 + rounding - rowSums(weights) - to_come * a, values)
    if (sum(as.double(counts)) * d > most_numbers) {
      refuse("n", "gives a grid of over 60 million numbers; lower it, or `d`", call = call)
    }
    slower <- weights[rep(seq_along(counts), counts), , drop = FALSE]
    weights <- cbind(values[sequence(counts)], slower)
  }
  rest <- 1 - rowSums(weights)
  unname(cbind(weights, rest * (rest > rounding)))
}

is_between <- function(x, least, most) {
  is.numeric(x) && length(x) == 1 && isTRUE(x >= least && x <= most)
}

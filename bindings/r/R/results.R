# What all results share.

new_result <- function(outcome, class) {
  result <- tidy_diagnostics(outcome$value, outcome$diagnostics)
  attr(result, "words") <- outcome$words
  attr(result, "stations") <- outcome$stations
  attr(result, "seed") <- outcome$seed
  class(result) <- c(class, "pickands_result")
  result
}

diagnostics_frame <- function(diagnostics) {
  frame <- data.frame(
    code = vapply(diagnostics, `[[`, "", "code"),
    message = vapply(diagnostics, `[[`, "", "message")
  )
  frame$columns <- lapply(diagnostics, `[[`, "columns")
  frame
}

tidy_diagnostics <- function(result, diagnostics) {
  result$diagnostics <- diagnostics_frame(diagnostics)
  result$warnings <- result$diagnostics$message
  result
}

#' Print and summarise results
#'
#' `print()` gives the headline and the main table. `summary()` gives all that the program prints:
#' what the result means, its other tables, the data and the method, and each diagnostic.
#'
#' @param x,object A result of one of the `pickands_` functions.
#' @param ... Ignored.
#' @return `print()` returns its argument invisibly. `summary()` returns lines of text, of class
#'   `pickands_summary`.
#' @examples
#' maxima <- system.file("extdata", "simulated-maxima.csv", package = "pickands")
#' fit <- pickands_fit(maxima, seed = 1)
#' fit
#' summary(fit)
#' @name pickands_result
#' @export
print.pickands_result <- function(x, ...) {
  cat(attr(x, "words")$brief)
  print_codes(x)
}

#' @rdname pickands_result
#' @export
summary.pickands_result <- function(object, ...) {
  words <- attr(object, "words")
  # A cluster's fit has no words of its own.
  if (is.null(words)) words <- evaluate(object, list(), sys.call(), extras = "words")$words
  diagnostics <- object$diagnostics
  warnings <- sprintf("Warning (%s): %s", diagnostics$code, diagnostics$message)
  lines <- strsplit(words$full, "\n", fixed = TRUE)[[1]]
  lines <- c(lines, if (length(warnings) > 0) "", strwrap(warnings, 88, exdent = 2))
  structure(lines, class = "pickands_summary")
}

#' @export
print.pickands_summary <- function(x, ...) {
  writeLines(unclass(x))
  invisible(x)
}

print_codes <- function(x) {
  codes <- unique(x$diagnostics$code)
  if (length(codes) > 0) cat("\nDiagnostics: ", toString(codes), ". See summary().\n", sep = "")
  invisible(x)
}

#' @rdname pickands_result
#' @export
print.pickands_fit <- function(x, ...) {
  theta <- x$extremal_coefficient
  sieve <- x$sieve
  setting <- c(
    sprintf(" of degree %d", sieve$degree), sprintf(" with smoothing %.3g", sieve$smoothing)
  )
  writeLines(c(
    sprintf("Pickands dependence function of %s", toString(x$columns, 56)),
    sprintf(
      "  theta   %.3f (%s%% interval %.3f to %.3f), from 1 (complete dependence) to %d",
      theta$estimate, format(100 * x$level), theta$lower, theta$upper, length(x$columns)
    ),
    sprintf("  rows    %d used, %d dropped; margins %s", x$rows$used, x$rows$dropped, x$margins),
    paste0("  pilot   ", x$pilot, sprintf(" at focus %.4g", x$focus)),
    paste0("  sieve   ", sieve$kind, setting)
  ))
  print_codes(x)
}

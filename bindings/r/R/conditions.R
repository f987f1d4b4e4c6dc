# Errors and warnings that a caller can tell apart by class.

refuse <- function(argument, ..., call) {
  signal_error("pickands_input_error", paste0("`", argument, "` ", ...), argument, call)
}

signal_error <- function(class, message, arguments, call) {
  class <- c(class, "pickands_error")
  stop(errorCondition(message, arguments = arguments, class = class, call = call))
}

signal_diagnostic <- function(diagnostic, call) {
  class <- c(paste0("pickands_", chartr("-", "_", diagnostic$code)), "pickands_diagnostic")
  warning(warningCondition(
    diagnostic$message,
    code = diagnostic$code, columns = diagnostic$columns, class = class, call = call
  ))
}

# Raises what Rust reported, and otherwise returns its results.
settle <- function(outcome, call) {
  for (diagnostic in outcome$diagnostics) signal_diagnostic(diagnostic, call)
  error <- outcome$error
  if (!is.null(error)) signal_error(error$class, error$message, error$arguments, call)
  outcome
}

# `do.call` puts whole tables and functions into a call, which no message should print.
short_call <- function(call, name) {
  if (is.function(call[[1]])) call[[1]] <- as.name(name)
  for (at in seq_along(call)[-1]) {
    part <- call[[at]]
    if (!is.language(part) && (is.recursive(part) || length(part) > 10)) call[[at]] <- quote(.)
  }
  call
}

is_count <- function(x, least = 1, most = .Machine$integer.max) {
  is.numeric(x) && length(x) == 1 && isTRUE(x == round(x) && x >= least && x <= most)
}

is_string <- function(x) {
  is.character(x) && length(x) == 1 && !is.na(x) && nzchar(x)
}

# As `match.arg`, with a classed error. The whole vector of choices stands for the first.
one_of <- function(value, choices, argument, call) {
  if (identical(value, choices)) {
    return(choices[1])
  }
  found <- if (is_string(value)) choices[pmatch(value, choices)] else NA
  if (is.na(found)) {
    refuse(argument, "must be one of ", toString(dQuote(choices, FALSE)), call = call)
  }
  found
}

refuse_dots <- function(..., call) {
  if (...length() > 0) {
    name <- c(...names(), "")[1]
    refuse(if (nzchar(name)) name else "...", "is not an argument of this method", call = call)
  }
}

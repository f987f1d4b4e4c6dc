# The program `pickands`, as the judge of the package's numbers. The project's checks name it.

program <- function(...) {
  path <- Sys.getenv("PICKANDS_PROGRAM")
  testthat::skip_if(path == "", "PICKANDS_PROGRAM does not name the program")
  lines <- system2(path, shQuote(c(...)), stdout = TRUE, stderr = FALSE)
  stopifnot(is.null(attr(lines, "status")))
  lines
}

program_json <- function(...) {
  jsonlite::parse_json(paste(program(..., "--json"), collapse = "\n"))
}

# Every number, flag and text in a result or in parsed JSON, under its path. Messages are left out,
# since they name flags or arguments.
leaves <- function(x, path = "") {
  if (is.data.frame(x)) {
    cell <- function(column, row) if (is.matrix(column)) column[row, ] else column[[row]]
    x <- lapply(seq_len(nrow(x)), function(row) lapply(x, cell, row))
  } else if (is.matrix(x)) {
    x <- lapply(seq_len(nrow(x)), function(row) x[row, ])
  }
  if (!is.list(x) && length(x) == 1) {
    return(if (!is.na(x)) stats::setNames(list(x), path))
  }
  x <- as.list(unclass(x))
  keys <- names(x)
  if (is.null(keys)) keys <- if (length(x) == 1) "" else seq_along(x)
  kept <- !keys %in% c("warnings", "message")
  do.call(c, unname(Map(leaves, x[kept], paste0(path, ifelse(keys == "", "", "/"), keys)[kept])))
}

expect_program <- function(result, ...) {
  expected <- program_json(...)
  testthat::expect_named(result, names(expected))
  testthat::expect_equal(leaves(result), leaves(expected), tolerance = 1e-13)
}

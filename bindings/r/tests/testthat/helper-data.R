example_file <- function(name) {
  system.file("extdata", paste0("simulated-", name, ".csv"), package = "pickands", mustWork = TRUE)
}

example_table <- function(name) {
  utils::read.csv(example_file(name))
}

quietly <- function(code) {
  suppressWarnings(code, classes = "pickands_diagnostic")
}

# A result's values, without its words and other attributes.
contents <- function(result) {
  unclass(result)[setdiff(names(result), c("warnings", "diagnostics", "left_out"))]
}

expect_refused <- function(code, argument, pattern = paste0("`", argument, "`")) {
  error <- testthat::expect_error(code, pattern, class = "pickands_input_error")
  testthat::expect_true(argument %in% error$arguments)
  testthat::expect_false(grepl("--", conditionMessage(error), fixed = TRUE))
}

quick_fit <- function(table, ...) {
  contents(quietly(pickands_fit(table, ..., degree = 4, no_check = TRUE, seed = 1)))
}

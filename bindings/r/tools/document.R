# Writes NAMESPACE and man/ with roxygen2, from the installed package and the comments in R/.
# An argument's help is that of the program's option, unless R takes more or other values.
#
#   R CMD INSTALL bindings/r && Rscript bindings/r/tools/document.R

own_help <- c(
  table = paste(
    "A data frame, a matrix, a `ts`, or the names of files; see [pickands-tables].",
    "`NA` is missing."
  ),
  at = paste(
    "Points at which to report A: a vector with a weight for each column, or a matrix with a",
    "point in each row. Weights are scaled to sum 1."
  ),
  stations = paste(
    "A data frame or a file with a row for each column: its name, `longitude` and `latitude`.",
    "Default: the coordinates in the data."
  ),
  return_period = paste(
    "Levels that each column passes once in so many rows on average, or with `\"10y\"` once in",
    "ten years: one for all, or one for each."
  ),
  fit = "A result of [pickands_fit()], or the name of a saved one.",
  model = "A [pickands_model()], or a short form such as `\"logistic:alpha=0.5\"`.",
  model_file = "The name of a model's file, such as [pickands_save()] writes.",
  overlay = paste(
    "A model to draw in the file of `plot` or `report`: a [pickands_model()], a short form, or",
    "the name of a `.json` file."
  ),
  lower = "Columns whose small values are the extreme ones, or `TRUE` for all.",
  missing = "More codes for a missing value, such as -999.",
  window = paste(
    "Join peaks that are close in time: each row becomes the maxima of so many rows from it on.",
    "Default: 1."
  ),
  focus = paste(
    "Measure dependence at the level passed once in so many rows, or `\"auto\"`. A number means",
    "`pilot = \"focused\"`."
  ),
  preset = paste(
    "`\"paper\"` for the estimator of Marcon and others (2017): `margins = \"ecdf\"`,",
    "`ties = \"max\"`, `pilot = \"madogram\"`, `sieve = \"bernstein-dominance\"` and `degree = 7`.",
    "Arguments beside it win."
  ),
  months = "Use only these months, such as `9:11`.",
  header = "Whether the file begins with a row of names. Default: detected.",
  seed = paste(
    "The seed of everything random. Default: one drawn from R's generator, so that [set.seed()]",
    "works."
  ),
  threads = "The number of threads. It changes no result."
)

sentence <- function(text) {
  text <- sub(" \\[default: (.*)\\]", ". Default: \\1", text)
  text <- gsub("the JSON that `json` prints", "JSON", sub(" (repeatable)", "", text, fixed = TRUE))
  paste0(text, ".")
}

option_help <- function(option) {
  quoted <- function(values) paste0("`\"", values, "\"`")
  default <- if (option$kind != "Switch") option$default
  is_number <- !is.na(suppressWarnings(as.numeric(default)))
  parts <- strsplit(sentence(option$help), " (?=Default: )", perl = TRUE)[[1]]
  paste(c(
    parts[1],
    if (length(option$choices) > 0) paste0("One of ", toString(quoted(option$choices)), "."),
    parts[-1],
    sprintf("Default: %s.", ifelse(is_number, default, quoted(default)))
  ), collapse = " ")
}

argument_help <- function(command, caller) {
  about <- pickands:::rust_describe(command)
  help <- function(name) {
    if (name %in% names(own_help)) {
      own_help[[name]]
    } else if (name %in% names(about$products)) {
      paste("The name of a file.", sentence(about$products[[name]]))
    } else {
      option_help(about$options[[name]])
    }
  }
  arguments <- names(formals(caller))
  paste("@param", arguments, vapply(arguments, help, ""))
}

script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
roxygen2::roxygenise(dirname(dirname(normalizePath(script))))

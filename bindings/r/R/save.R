#' Save and load fits and models
#'
#' These files are the JSON that the program and the Python package read and write, and every later
#' release opens them. To keep any result for R alone, [saveRDS()] serves too.
#'
#' @param x A fit or a model; or a result of [pickands_compare()], for its best model.
#' @param file The name of the file.
#' @param dim The number of variables, where a model file does not fix it.
#' @return `pickands_save()` returns `x` invisibly. `pickands_load()` returns the fit or the model,
#'   once it has been checked, and repeats a fit's diagnostics.
#' @examples
#' maxima <- system.file("extdata", "simulated-maxima.csv", package = "pickands")
#' file <- tempfile(fileext = ".json")
#' pickands_save(pickands_fit(maxima, seed = 1), file)
#' pickands_load(file)
#' unlink(file)
#' @export
pickands_save <- function(x, file) {
  call <- short_call(sys.call(), "pickands_save")
  saved <- attr(if (inherits(x, "pickands_compare")) pickands_model(x) else x, "saved")
  if (is.null(saved)) {
    refuse("x", "must be a fit, a model or a comparison; `saveRDS()` keeps the others", call = call)
  }
  check_files(list(file = file), character(), call)
  write_whole(c(charToRaw(saved), charToRaw("\n")), file, "file", call)
  invisible(x)
}

#' @rdname pickands_save
#' @export
pickands_load <- function(file, dim = NULL) {
  call <- short_call(sys.call(), "pickands_load")
  if (!is_string(file)) refuse("file", "must be the name of a file", call = call)
  given <- stats::setNames(list(file, dim), c(if (holds_fit(file)) "fit" else "model_file", "dim"))
  read_source(given, call, aliases = c(fit = "file", model_file = "file"))
}

# A file that cannot be read, is a pipe, or is too large for a model gets the error of a fit.
holds_fit <- function(file) {
  size <- file.size(file)
  if (!is_count(size, most = 2^26) || dir.exists(file) || file.access(file, 4) != 0) {
    return(TRUE)
  }
  bytes <- readBin(normalizePath(file), "raw", size)
  # Without its zero bytes, this much of UTF-16 is ASCII.
  length(grepRaw("pickands-fit", bytes[bytes != 0], fixed = TRUE)) > 0
}

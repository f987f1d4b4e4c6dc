# Files are written whole or not at all, and never over an input.

other_formats <- c("png", "jpg", "jpeg", "gif", "tif", "tiff", "eps", "pdf", "xlsx", "rds", "rdata")

resolved <- function(path) {
  folder <- normalizePath(dirname(path), mustWork = FALSE)
  normalizePath(file.path(folder, basename(path)), mustWork = FALSE)
}

check_files <- function(files, inputs, call) {
  taken <- resolved(as.character(inputs))
  for (argument in names(files)) {
    path <- files[[argument]]
    if (!is_string(path)) {
      advice <- if (argument == "plot") "; to draw in R, call `plot()` on the result"
      refuse(argument, "must be the name of a file", advice, call = call)
    }
    fault <- file_fault(path, taken)
    if (!is.null(fault)) refuse(argument, "cannot be ", path, ": ", fault, call = call)
    taken <- c(taken, resolved(path))
  }
}

file_fault <- function(path, taken) {
  folder <- dirname(resolved(path))
  if (resolved(path) %in% taken) {
    "this call reads or writes that file already"
  } else if (tolower(tools::file_ext(path)) %in% other_formats) {
    "that name promises a format that is not written"
  } else if (dir.exists(path)) {
    "that is a folder"
  } else if (!dir.exists(folder) || file.access(folder, 2) != 0) {
    "its folder does not exist, or cannot be written"
  } else if (file.exists(path) && !is_replaceable(path)) {
    "it is read-only, or no plain file"
  }
}

is_replaceable <- function(path) {
  file.access(path, 2) == 0 && system2("test", c("-f", shQuote(resolved(path)))) == 0
}

write_whole <- function(bytes, path, argument, call) {
  path <- resolved(path)
  draft <- tempfile(".pickands", dirname(path))
  on.exit(unlink(draft))
  fail <- function(condition) {
    message <- paste0("`", argument, "`: cannot write ", path, ": ", conditionMessage(condition))
    signal_error("pickands_computation_error", message, argument, call)
  }
  write <- function() {
    writeBin(bytes, draft)
    if (file.size(draft) != length(bytes)) stop("the disk may be full")
    if (file.exists(path)) Sys.chmod(draft, file.mode(path), use_umask = FALSE)
    file.rename(draft, path)
  }
  written <- tryCatch(write(), warning = identity, error = identity)
  if (inherits(written, "condition")) fail(written)
}

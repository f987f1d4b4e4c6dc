# From a function's arguments to a command's answer. Rust's registry says what each option is.

default_threads <- function() {
  getOption("pickands.threads", 2)
}

session <- function(call, threads = default_threads()) {
  if (!is_count(threads, most = 1024)) {
    refuse("threads", "must be a whole number from 1 to 1024", call = call)
  }
  # R looks for an interrupt when it sleeps.
  list(threads = as.double(threads), poll = function() Sys.sleep(0))
}

# Runs `command` on the arguments that the calling function was given.
run_caller <- function(command, frame = parent.frame()) {
  call <- match.call(sys.function(sys.parent()), sys.call(sys.parent()), envir = parent.frame(2))
  given <- lapply(stats::setNames(nm = names(call)[-1]), get, envir = frame)
  label <- if (is.name(call[["table"]])) as.character(call[["table"]]) else ""
  if (!grepl("^[[:alpha:]]", label)) label <- "the table"
  name <- paste0("pickands_", sub("table", "read", command))
  run_command(command, given, short_call(sys.call(sys.parent()), name), label)
}

# `aliases` names the options that the caller has under another name. `known` are diagnostics that
# the user has seen already.
run_command <- function(command, given, call, label = "", extras = "words",
                        aliases = character(), known = character()) {
  about <- rust_describe(command)
  given <- Filter(Negate(is.null), given)
  threads <- if (is.null(given$threads)) default_threads() else given$threads
  files <- given[names(given) %in% names(about$products)]
  given <- given[!names(given) %in% c("threads", names(files))]
  given <- with_implied(given, names(about$options), call)
  given <- in_column_order(given)
  check_files(files, input_paths(given, about$options), call)

  options <- as_options(given, about$options, label, aliases, call)
  outcome <- rust_run(
    command, options, vapply(files, as_utf8, ""), extras, aliases, deparse1(call),
    session(call, threads)
  )
  outcome <- in_callers_terms(outcome, options, aliases)
  outcome$diagnostics <- Filter(function(one) !one$message %in% known, outcome$diagnostics)
  if (is.null(outcome$error)) {
    columns <- c(outcome$value[["columns"]], names(outcome$value[["values"]]))
    check_column_order(given, columns, aliases, call)
    check_factors(given, columns, call)
  }
  settle(outcome, call)
  for (name in names(files)) write_whole(outcome$files[[name]], files[[name]], name, call)
  outcome$stations <- stations_of(outcome, given, options, call)
  outcome$seed <- given[["seed"]]
  outcome
}

# The options that R's own objects stand for.
with_implied <- function(given, offered, call) {
  if ("seed" %in% offered && is.null(given[["seed"]])) {
    given$seed <- sample.int(.Machine$integer.max, 1)
  }
  if ("fit" %in% offered) given <- with_source(given, call)
  table <- given[["table"]]
  implied <- list(calendar = attr(table, "calendar", exact = TRUE), stations = own_stations(table))
  implied <- Filter(Negate(is.null), implied)
  c(given, implied[setdiff(intersect(names(implied), offered), names(given))])
}

# A fit, a model or a comparison's best model may stand in the place of the table.
with_source <- function(given, call) {
  if (inherits(given[["table"]], "pickands_compare")) given$table <- pickands_model(given$table)
  table <- given[["table"]]
  if (inherits(table, c("pickands_fit", "pickands_model"))) {
    option <- if (inherits(table, "pickands_fit")) "fit" else "model"
    if (option %in% names(given)) refuse("table", "cannot be used with `", option, "`", call = call)
    names(given)[names(given) == "table"] <- option
  }
  given
}

stations_of <- function(outcome, given, options, call) {
  columns <- outcome$value[["columns"]]
  if (is.null(options[["stations"]]) || is.null(columns)) {
    return(if (is.null(outcome$stations)) own_stations(given[["table"]]) else outcome$stations)
  }
  # A pipe cannot be read twice, and then there is only no map.
  rust_stations(options$stations, columns, isTRUE(given[["planar"]]), session(call))$stations
}

in_callers_terms <- function(outcome, options, aliases) {
  error <- outcome$error
  in_rows <- function(one) {
    one$message <- lines_as_rows(one$message, options[["table"]])
    one
  }
  outcome$diagnostics <- lapply(outcome$diagnostics, in_rows)
  if (!is.null(error)) {
    outcome$error$message <- lines_as_rows(error$message, options[[c(error$arguments, "")[1]]])
    outcome$error$arguments <- alias_of(error$arguments, aliases)
  }
  outcome
}

alias_of <- function(options, aliases) {
  is_aliased <- options %in% names(aliases)
  options[is_aliased] <- aliases[options[is_aliased]]
  options
}

# The reader takes a data frame as a file, whose first line is the header.
lines_as_rows <- function(message, input) {
  pattern <- "\\bline [0-9]+\\b"
  if (!inherits(input, "frame") || any(grepl(pattern, names(input$columns)))) {
    return(message)
  }
  places <- gregexpr(pattern, message)
  lines <- as.numeric(substring(regmatches(message, places)[[1]], 6))
  regmatches(message, places) <- list(sprintf("row %.0f", lines - 1))
  gsub("\\brow 0\\b", "its names", message)
}

# The table of a command: files, a data frame, a matrix or a time series.

# How src/rust/src/csv.rs writes a data frame.
frame_layout <- list(
  delimiter = "comma", decimal = "point", encoding = "utf-8", header = "yes", skip = 0
)

with_table <- function(options, table, label, call) {
  if (is.character(table) && is.null(dim(table))) {
    if (anyNA(table)) refuse("table", "cannot be NA", call = call)
    return(c(options, list(table = unname(lapply(table, as_file)))))
  }
  for (option in intersect(c(names(frame_layout), "sheet"), names(options))) {
    refuse(option, "is for reading a file, and this table is already in memory", call = call)
  }
  if (inherits(table, "zoo")) table <- zoo_frame(table)
  if (is.matrix(table) && any(c("id", "value", "date") %in% names(options))) {
    table <- as.data.frame(table)
  }
  if (is.data.frame(table)) {
    return(c(options, frame_layout, list(table = as_frame(table, label, "table", call))))
  }
  table <- as_matrix(table, label, options[["missing"]], call)
  c(options[names(options) != "missing"], list(table = table))
}

zoo_frame <- function(series) {
  values <- as.data.frame(as.matrix(unclass(series)))
  times <- stats::time(series)
  if (inherits(times, c("yearmon", "yearqtr"))) times <- month_starts(as.numeric(unclass(times)))
  if (inherits(times, c("Date", "POSIXt"))) cbind(date = times, values) else values
}

as_frame <- function(frame, label, argument, call) {
  if (any(dim(frame) == 0)) refuse(argument, "has no rows or no columns", call = call)
  columns <- Map(as_column, frame, names(frame), MoreArgs = list(argument, list(call)))
  names(columns) <- as_utf8(names(frame))
  structure(list(name = as_utf8(label), columns = columns), class = "frame")
}

# `call` is in a list, or `Map` would evaluate it.
as_column <- function(column, name, argument, call) {
  if (inherits(column, "POSIXt")) {
    return(format(column, "%Y-%m-%dT%H:%M:%S"))
  }
  if (is.list(column) || is.complex(column) || NCOL(column) != 1) {
    refuse(argument, "has a column, ", name, ", that is no plain vector", call = call[[1]])
  }
  if (!is.numeric(column) && !inherits(column, "difftime")) {
    return(as_utf8(column))
  }
  column <- as.double(column)
  if (any(is.infinite(column))) {
    row <- which(is.infinite(column))[1]
    refuse(argument, "is infinite in row ", row, " of column ", name, call = call[[1]])
  }
  column
}

# The reader cannot tell a factor whose levels are numbers from a measurement.
check_factors <- function(given, columns, call) {
  table <- given[["table"]]
  if (is.data.frame(table) && is.null(given[["columns"]])) {
    for (name in intersect(names(Filter(is.factor, as.list(table))), columns)) {
      advice <- "; leave it out with `columns`, or make it numeric"
      refuse("table", "has a factor of numbers, ", name, advice, call = call)
    }
  }
}

as_matrix <- function(table, label, missing, call) {
  if (!is.numeric(table) || length(dim(table)) > 2) {
    refuse("table", "must be a data frame, a numeric matrix, a ts or file names", call = call)
  }
  values <- matrix(as.double(table), NROW(table), NCOL(table))
  if (!is.null(missing)) values[values %in% suppressWarnings(as.double(missing))] <- NA
  names <- if (is.matrix(table)) colnames(table)
  names <- if (is.null(names)) character(ncol(values)) else as_utf8(names)
  parts <- list(name = as_utf8(label), names = names, values = values)
  structure(c(parts, series_times(table)), class = "matrix")
}

# A ts counts in years, unless it starts before the year 1000: `ts()` starts at 1 by default.
series_times <- function(series) {
  if (!stats::is.ts(series) || stats::tsp(series)[1] < 1000 || stats::tsp(series)[2] >= 10000) {
    return(NULL)
  }
  years <- as.numeric(stats::time(series))
  frequency <- stats::frequency(series)
  day <- 86400
  if (frequency %in% c(360, 365)) {
    calendar <- if (frequency == 360) "360_day" else "noleap"
    return(list(calendar = calendar, seconds = round((years - 1970) * frequency) * day))
  }
  months <- 12 / frequency
  seconds <- if (abs(months - round(months)) < 1e-9 && months >= 1) {
    as.numeric(month_starts(years)) * day
  } else {
    step <- 365.25 * day / frequency
    steps <- round(years[1] %% 1 * frequency) + seq_along(years) - 1
    round(as.numeric(month_starts(floor(years[1]))) * day + steps * step)
  }
  list(calendar = "standard", seconds = seconds)
}

month_starts <- function(years) {
  months <- round(years * 12)
  as.Date(ISOdate(months %/% 12, months %% 12 + 1, 1))
}

# The coordinates that `pickands_read` found, if they still cover the columns.
own_stations <- function(table) {
  stations <- attr(table, "stations", exact = TRUE)
  columns <- setdiff(colnames(table), c("date", "block"))
  if (is.data.frame(stations) && all(columns %in% stations$column)) stations
}

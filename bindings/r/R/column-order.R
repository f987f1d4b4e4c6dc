# Values that go one to a column are matched by their names, where those are the columns' names.

by_column <- c("at", "copula_at", "return_period", "sum", "threshold")

labels_of <- function(x) {
  if (is.null(dim(x))) names(x) else colnames(x)
}

in_column_order <- function(given) {
  source <- if (inherits(given[["fit"]], "pickands_fit")) given$fit$columns
  columns <- c(given[["columns"]], source, colnames(given[["table"]]))
  for (name in intersect(by_column, names(given))) {
    value <- given[[name]]
    places <- match(labels_of(value), columns)
    if (length(places) > 0 && !anyNA(places)) {
      order <- order(places)
      given[[name]] <- if (is.null(dim(value))) value[order] else value[, order, drop = FALSE]
    }
  }
  given
}

# A file's columns are known only once it has been read.
check_column_order <- function(given, columns, aliases, call) {
  for (name in intersect(by_column, names(given))) {
    labels <- labels_of(given[[name]])
    if (any(labels %in% columns) && !identical(labels, columns)) {
      refuse(
        alias_of(name, aliases), "has the names ", toString(labels, 60), ", but the columns are ",
        toString(columns, 60), "; give those in that order, or no names",
        call = call
      )
    }
  }
}

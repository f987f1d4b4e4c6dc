# Arguments in the few shapes that src/rust/src/arguments.rs reads.

as_options <- function(given, about, label, aliases, call) {
  options <- list()
  for (name in setdiff(names(given), "table")) {
    kind <- c(about[[name]]$kind, "Text")[1]
    options[[name]] <- as_value(given[[name]], kind, alias_of(name, aliases), call)
  }
  if ("table" %in% names(given)) options <- with_table(options, given$table, label, call)
  options
}

as_value <- function(x, kind, argument, call) {
  if (inherits(x, "pickands_model")) {
    file <- structure(list(name = "", text = attr(x, "saved")), class = "text")
    return(if (kind == "Input") file else attr(x, "form"))
  }
  switch(kind,
    Input = as_input(x, argument, call),
    Model = if (is_model_file(x)) as_file(x) else as_plain(x, argument, call),
    Point = as_points(x, argument, call),
    as_plain(x, argument, call)
  )
}

as_plain <- function(x, argument, call) {
  if (is.factor(x)) x <- as.character(x)
  if (!(is.numeric(x) || is.character(x) || is.logical(x))) {
    refuse(argument, "cannot be of class ", class(x)[1], call = call)
  }
  if (anyNA(x)) refuse(argument, "cannot be NA", call = call)
  if (is.character(x)) as_utf8(x) else if (is.numeric(x)) as.double(x) else as.vector(x)
}

as_points <- function(x, argument, call) {
  if (is.data.frame(x)) x <- as.matrix(x)
  if (is.matrix(x)) {
    values <- as_plain(x, argument, call)
    return(unname(split(values, row(x))))
  }
  if (is.list(x)) unname(lapply(x, as_plain, argument, call)) else as_plain(x, argument, call)
}

as_input <- function(x, argument, call) {
  if (inherits(x, "pickands_fit")) {
    structure(list(text = attr(x, "saved")), class = "fit")
  } else if (is_string(x)) {
    as_file(x)
  } else if (is.data.frame(x) || is.matrix(x)) {
    as_frame(with_row_names(x, argument), "", argument, call)
  } else {
    refuse(argument, "cannot be of class ", class(x)[1], " and length ", length(x), call = call)
  }
}

# Stations may be named by their rows.
with_row_names <- function(x, argument) {
  x <- as.data.frame(x)
  if (argument != "stations" || !is.character(attr(x, "row.names"))) {
    return(x)
  }
  cbind(row_name = rownames(x), x)
}

is_model_file <- function(x) {
  is_string(x) && grepl("[.]json$", x, ignore.case = TRUE)
}

as_file <- function(path) {
  native <- path.expand(path)
  if (Encoding(native) != "unknown") native <- enc2native(native)
  structure(list(name = as_utf8(path), path = charToRaw(native)), class = "file")
}

# Text of unknown encoding that is valid UTF-8 is taken as that, which is right in the C locale too.
as_utf8 <- function(x) {
  x <- as.character(x)
  needs_conversion <- Encoding(x) == "latin1" | !validUTF8(x)
  x[needs_conversion] <- enc2utf8(x[needs_conversion])
  iconv(x, "UTF-8", "UTF-8", sub = "byte")
}

input_paths <- function(given, about) {
  inputs <- names(Filter(function(option) option$kind %in% c("Input", "Model"), about))
  unlist(Filter(is.character, given[names(given) %in% inputs]), use.names = FALSE)
}

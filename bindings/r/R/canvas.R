# What the plots share. None of them changes `par`, so they can be tiled and drawn over.

# Okabe and Ito's colours, which colour-blind readers can tell apart.
colours <- c(
  blue = "#0072b2", vermilion = "#d55e00", green = "#009e73", pink = "#cc79a7",
  orange = "#e69f00", sky = "#56b4e9", ink = "#1f2933"
)
pale <- "#c4e1f3"
muted <- "#616e7c"

# Opens an empty plot. `settings`, such as the user's `main` or `xlim`, win over `...`.
open_plot <- function(settings, ...) {
  defaults <- list(x = NA, y = NA, type = "n", xlab = "", ylab = "", las = 1, bty = "l")
  arguments <- utils::modifyList(utils::modifyList(defaults, list(...)), settings)
  do.call(graphics::plot.default, arguments, quote = TRUE)
}

titled <- function(title, settings) {
  utils::modifyList(list(main = title), settings)
}

theta_title <- function(theta) {
  sprintf("Extremal coefficient %.2f", theta)
}

add_legend <- function(where, ..., inset = 0.01) {
  graphics::legend(where, ..., inset = inset, bty = "n", cex = 0.85)
}

# Widens the right of a range, so that a legend of this share of the width covers nothing.
with_room <- function(range, share = 0.22) {
  range + c(0, diff(range) * share / (1 - share))
}

# The share of the plot's width that labels need, with so many inches beside them.
text_share <- function(labels, inches) {
  width <- max(graphics::strwidth(labels, "inches", cex = 0.85)) + inches
  min(width / graphics::par("pin")[1], 0.6)
}

# Pairwise coefficients run from 1 to 2. The darker, the stronger the dependence.
theta_colours <- function(theta) {
  grDevices::hcl.colors(101)[1 + round(100 * pmin(pmax(theta - 1, 0), 1))]
}

theta_legend <- function() {
  keys <- seq(2, 1, by = -0.2)
  fill <- theta_colours(keys)
  add_legend("right", legend = format(keys), fill = fill, border = NA, title = "theta")
}

draw_limits <- function(at, lower, upper) {
  graphics::segments(at, lower, at, upper, col = pale, lwd = 8, lend = "butt")
}

# A row for each estimate, with its limits, from the top down.
draw_intervals <- function(labels, table, settings, ...) {
  rows <- rev(seq_along(labels))
  span <- range(table$estimate, table$lower, table$upper, finite = TRUE)
  # The labels stand inside the plot, since the margins are the user's.
  xlim <- rev(with_room(rev(span), text_share(labels, 0.15)))
  open_plot(settings, xlim = xlim, ylim = c(0.5, length(rows) + 0.5), yaxt = "n", bty = "n", ...)
  graphics::abline(h = rows - 0.5, col = "grey92")
  graphics::text(graphics::par("usr")[1], rows, labels, adj = 0, cex = 0.85)
  graphics::segments(table$lower, rows, table$upper, rows, col = colours[["blue"]], lwd = 2)
  graphics::points(table$estimate, rows, pch = 19, col = colours[["blue"]])
}

draw_matrix <- function(theta, names, settings) {
  count <- length(names)
  open_plot(
    settings,
    xlim = with_room(c(0.5, count + 0.5)), ylim = c(count + 0.5, 0.5), axes = FALSE,
    xaxs = "i", yaxs = "i"
  )
  fill <- matrix(theta_colours(theta), count)
  if (count > 60) {
    edge <- count + 0.5
    graphics::rasterImage(grDevices::as.raster(fill), 0.5, edge, edge, 0.5, interpolate = FALSE)
  } else {
    across <- col(fill)
    down <- row(fill)
    graphics::rect(across - 0.5, down - 0.5, across + 0.5, down + 0.5, col = fill, border = "white")
    if (count <= 10) {
      ink <- ifelse(theta < 1.6, "white", "black")
      graphics::text(across, down, sprintf("%.2f", theta), col = ink, cex = 0.8)
    }
  }
  for (side in 1:2) {
    graphics::axis(side, seq_len(count), names, tick = FALSE, las = 2, cex.axis = 0.75, line = -0.6)
  }
  theta_legend()
}

# Opens a map of stations, whose second and third columns are coordinates.
open_map <- function(stations, settings) {
  is_planar <- "x" %in% names(stations)
  labels <- if (is_planar) c("x (km)", "y (km)") else c("longitude", "latitude")
  stretch <- if (is_planar) 1 else 1 / max(cos(mean(range(stations[[3]])) * pi / 180), 0.1)
  open_plot(
    settings,
    xlim = with_room(range(stations[[2]])), ylim = range(stations[[3]]), asp = stretch,
    xlab = labels[1], ylab = labels[2]
  )
}

# Stations that fill a grid are drawn as its cells.
draw_places <- function(stations, fill, pch = 21) {
  x <- stations[[2]]
  y <- stations[[3]]
  lines <- lapply(list(x, y), function(axis) sort(unique(axis)))
  if (length(x) < 100 || min(lengths(lines)) < 2 || prod(lengths(lines)) > 5 * length(x)) {
    size <- if (length(x) > 300) 0.7 else 1.4
    return(graphics::points(x, y, pch = pch, bg = fill, col = muted, lwd = 0.5, cex = size))
  }
  half <- vapply(lines, function(line) stats::median(diff(line)) / 2, 0)
  graphics::rect(x - half[1], y - half[2], x + half[1], y + half[2], col = fill, border = fill)
}

# The first of `available` that is true, unless the user asks for another.
choose_plot <- function(which, available, call) {
  offered <- names(available)[available]
  if (length(offered) == 0) refuse("x", "holds nothing to draw", call = call)
  if (is.null(which)) offered[1] else one_of(which, offered, "which", call)
}

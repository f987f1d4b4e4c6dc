# A dependence function of two or three variables. `values` gives A at the rows of a matrix.

draw_curve <- function(values, names, settings, points = NULL, overlay = NULL, band = NULL) {
  open_plot(
    settings,
    xlim = c(0, 1), ylim = c(0.5, max(1, points$pilot)), xlab = paste("weight of", names[1]),
    ylab = "A"
  )
  grid <- simplex(2, 201)
  if (!is.null(points)) points <- points[order(points$weights[, 1]), ]
  at <- points$weights[, 1]
  if (!is.null(band) && length(at) >= 5) {
    graphics::polygon(c(at, rev(at)), c(points$lower, rev(points$upper)), col = pale, border = NA)
  } else if (!is.null(band)) {
    draw_limits(at, points$lower, points$upper)
  }
  graphics::polygon(c(0, 0.5, 1), c(1, 0.5, 1), border = muted, lty = 3)
  if (!is.null(values)) graphics::lines(grid[, 1], values(grid), col = colours[["blue"]], lwd = 2)
  if (!is.null(overlay)) {
    graphics::lines(grid[, 1], overlay(grid), col = colours[["vermilion"]], lwd = 2, lty = 2)
  }
  if (!is.null(points)) graphics::points(at, points$pilot, pch = 20, col = colours[["ink"]])
  shown <- !vapply(list(values, points, band, overlay), is.null, NA)
  if (sum(shown) > 1) {
    add_legend("bottomleft",
      legend = c("A", "pilot", c(band, "")[1], "overlay")[shown],
      lty = c(1, NA, NA, 2)[shown], pch = c(NA, 20, 15, NA)[shown], pt.cex = c(1, 1, 2, 1)[shown],
      col = c(colours[c("blue", "ink")], pale, colours["vermilion"])[shown], lwd = 2
    )
  }
}

triangle_corners <- rbind(c(0, 0), c(1, 0), c(0.5, sqrt(3) / 2))

draw_triangle <- function(values, names, settings, overlay = NULL) {
  open_plot(settings, xlim = c(0, 1), ylim = c(-0.08, 0.94), asp = 1, axes = FALSE)
  surface <- triangle_surface(values)
  other <- if (!is.null(overlay)) triangle_surface(overlay)
  common <- pretty(c(min(surface, other, 0.99), 1), 8)
  levels <- levels_within(common, surface)
  shades <- grDevices::colorRampPalette(c("#f4f9fd", "#7fb8dd"))(length(levels) + 1)
  graphics::polygon(triangle_corners, col = shades[1], border = NA)
  # A is convex, so the set below each level is the hull of its contour.
  for (at in rev(seq_along(levels))) {
    outline <- do.call(rbind, contours(surface, levels[at]))
    hull <- outline[grDevices::chull(outline), , drop = FALSE]
    graphics::polygon(hull, col = rev(shades)[at], border = NA)
  }
  draw_contours(surface, levels, colours[["blue"]], lty = 1, corner = 1)
  if (!is.null(overlay)) {
    draw_contours(other, levels_within(common, other), colours[["vermilion"]], lty = 2, corner = 2)
    add_legend("topleft",
      legend = c("A", "overlay"), lty = 1:2, col = colours[c("blue", "vermilion")]
    )
  }
  graphics::polygon(triangle_corners, border = colours[["ink"]])
  graphics::text(triangle_corners, names, pos = c(1, 1, 3), xpd = NA)
}

# The triangle is the image of a square, whose side at the third corner shrinks to a point. So the
# contours reach its edges exactly.
square_side <- seq(0, 1, length.out = 61)

square_weights <- function(across, up) {
  cbind((1 - across) * (1 - up), across * (1 - up), up, deparse.level = 0)
}

triangle_surface <- function(values) {
  count <- length(square_side)
  matrix(values(square_weights(rep(square_side, count), rep(square_side, each = count))), count)
}

contours <- function(surface, level) {
  lines <- grDevices::contourLines(square_side, square_side, surface, levels = level)
  lapply(lines, function(line) square_weights(line$x, line$y) %*% triangle_corners)
}

levels_within <- function(levels, surface) {
  levels[levels > min(surface) + 1e-6 & levels < max(surface) - 1e-6]
}

# Each is labelled where it crosses the line from the lowest point to a corner.
draw_contours <- function(surface, levels, colour, lty, corner) {
  lowest <- square_side[arrayInd(which.min(surface), dim(surface))]
  lowest <- square_weights(lowest[1], lowest[2]) %*% triangle_corners
  from_lowest <- function(x, y) complex(real = x - lowest[1], imaginary = y - lowest[2])
  heading <- from_lowest(triangle_corners[corner, 1], triangle_corners[corner, 2])
  for (level in levels) {
    lines <- contours(surface, level)
    for (line in lines) graphics::lines(line, col = colour, lty = lty)
    all <- do.call(rbind, lines)
    nearest <- which.min(abs(Arg(from_lowest(all[, 1], all[, 2]) / heading)))
    ink <- if (corner == 1) colours[["ink"]] else colour
    graphics::text(all[nearest, , drop = FALSE], format(level), cex = 0.7, col = ink)
  }
}

# The extremal coefficient of each pair.
pairwise_matrix <- function(values, count) {
  pairs <- which(upper.tri(diag(count)), arr.ind = TRUE)
  weights <- matrix(0, nrow(pairs), count)
  weights[cbind(rep(seq_len(nrow(pairs)), 2), c(pairs))] <- 0.5
  theta <- diag(count)
  theta[rbind(pairs, pairs[, 2:1])] <- 2 * values(weights)
  theta
}

draw_levels <- function(by_level, count, focus, settings) {
  ylim <- range(1, count, by_level$lower, by_level$upper)
  open_plot(
    titled("Dependence by level", settings),
    xlim = range(by_level$focus), ylim = ylim, log = "x", xaxt = "n",
    xlab = "focus: the level passed once in so many rows", ylab = "extremal coefficient"
  )
  graphics::axis(1, by_level$focus, round(by_level$focus, 1))
  graphics::abline(h = c(1, count), v = focus, col = muted, lty = 3)
  draw_limits(by_level$focus, by_level$lower, by_level$upper)
  graphics::lines(by_level$focus, by_level$estimate, type = "o", pch = 19, col = colours[["blue"]])
}

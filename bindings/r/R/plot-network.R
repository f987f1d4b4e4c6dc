# The plots of pairs and clusters.

draw_distances <- function(pairs, classes, settings, overlay) {
  ylim <- range(1, 2, pairs$estimate, finite = TRUE)
  open_plot(
    titled("Dependence by distance", settings),
    xlim = range(0, pairs$distance_km), ylim = ylim, xlab = "distance (km)",
    ylab = "extremal coefficient"
  )
  if (nrow(pairs) > 20000) {
    draw_density(pairs$distance_km, pairs$estimate, ylim)
  } else {
    colour <- grDevices::adjustcolor(colours[["blue"]], min(1, 8 / sqrt(nrow(pairs))))
    graphics::points(pairs$distance_km, pairs$estimate, pch = 16, cex = 0.7, col = colour)
  }
  graphics::abline(h = 1:2, col = muted, lty = 3)
  graphics::segments(classes$from_km, classes$median, classes$to_km, lwd = 2)
  if (!is.null(overlay)) graphics::lines(overlay, col = colours[["vermilion"]], lwd = 2, lty = 2)
  shown <- c(TRUE, TRUE, !is.null(overlay))
  add_legend("bottomright",
    legend = c("pairs", "medians", "overlay")[shown], pch = c(16, NA, NA)[shown],
    lty = c(NA, 1, 2)[shown], lwd = 2, col = colours[c("blue", "ink", "vermilion")][shown],
    inset = 0.05
  )
}

draw_density <- function(x, y, ylim) {
  across <- seq(0, max(x), length.out = 121)
  up <- seq(ylim[1], ylim[2], length.out = 81)
  cell <- findInterval(x, across, all.inside = TRUE) +
    120 * (findInterval(y, up, all.inside = TRUE) - 1)
  counts <- matrix(tabulate(cell, 120 * 80), 120)
  counts[counts == 0] <- NA
  shades <- grDevices::colorRampPalette(c("#e8f2fa", colours[["blue"]]))(32)
  graphics::image(across, up, sqrt(counts), col = shades, add = TRUE)
}

# A model's coefficient for each pair of its stations, in order of their distance.
spatial_overlay <- function(model, pairs, columns, call) {
  model <- overlay_model(model, length(columns), call)
  theta <- pairwise_matrix(function(at) predict(model, at), length(columns))
  theta <- theta[cbind(match(pairs$column, columns), match(pairs$with, columns))]
  cbind(pairs$distance_km, theta)[order(pairs$distance_km), , drop = FALSE]
}

draw_histogram <- function(theta, settings) {
  bins <- graphics::hist(theta, pretty(range(1, 2, theta), 40), plot = FALSE)
  open_plot(
    settings,
    xlim = range(bins$breaks), ylim = range(0, bins$counts), xlab = "extremal coefficient",
    ylab = "pairs", las = 0
  )
  graphics::lines(bins, col = colours[["blue"]], border = "white")
}

# `site` is the column that every pair holds, if there is one. It is then their second.
draw_pair_map <- function(pairs, stations, site, settings) {
  from <- match(pairs$column, stations$column)
  to <- match(pairs$with, stations$column)
  if (!is.null(site)) {
    open_map(stations, titled(paste("Dependence on", site), settings))
    draw_places(stations[from, ], theta_colours(pairs$estimate))
    graphics::points(stations[to[1], 2:3], pch = 23, bg = colours[["vermilion"]], cex = 1.6)
  } else if (nrow(pairs) > 400) {
    open_map(stations, titled("Mean over each station's pairs", settings))
    means <- tapply(rep(pairs$estimate, 2), c(from, to), mean)
    draw_places(stations[as.integer(names(means)), ], theta_colours(means))
  } else {
    open_map(stations, titled("Dependence between stations", settings))
    # The strongest go on top.
    at <- order(pairs$estimate, decreasing = TRUE)
    x <- stations[[2]]
    y <- stations[[3]]
    colour <- theta_colours(pairs$estimate[at])
    graphics::segments(x[from[at]], y[from[at]], x[to[at]], y[to[at]], col = colour, lwd = 2)
    graphics::points(x, y, pch = 21, bg = "white", cex = 0.8)
  }
  theta_legend()
}

cluster_colours <- function(count) {
  if (count <= length(colours)) unname(colours) else grDevices::hcl.colors(count, "Dark 3")
}

draw_cluster_map <- function(clustering, settings) {
  stations <- attr(clustering, "stations")
  members <- as.data.frame(clustering)
  theta <- cluster_coefficients(clustering)
  numbers <- seq_len(nrow(theta))
  fill <- cluster_colours(nrow(theta))
  shapes <- rep_len(21:25, nrow(theta))
  cluster <- members$cluster[match(stations$column, members$column)]
  open_map(stations, titled("Clusters", settings))
  draw_places(stations, fill[cluster], shapes[cluster])
  medoids <- stations[match(theta$medoid, stations$column), 2:3]
  graphics::points(medoids, pch = 21, bg = "white", col = fill[numbers], cex = 2.4, lwd = 2)
  graphics::text(medoids, labels = numbers, cex = 0.75)
  if (nrow(theta) <= 20) {
    add_legend("right",
      legend = sprintf("%d: %.2f", numbers, theta$estimate), pch = shapes, pt.bg = fill,
      col = muted, pt.cex = 1.3, title = "theta"
    )
  }
}

draw_silhouettes <- function(clustering, settings) {
  members <- as.data.frame(clustering)
  members <- members[!is.na(members$silhouette), ]
  members <- members[order(members$cluster, -members$silhouette), ]
  at <- seq_len(nrow(members))
  open_plot(
    titled("Silhouettes", settings),
    xlim = range(at) + c(-0.5, 0.5), ylim = range(0, members$silhouette), xaxt = "n",
    xlab = "columns, by cluster", ylab = "silhouette"
  )
  fill <- cluster_colours(length(clustering$clusters))[members$cluster]
  gap <- if (length(at) > 100) 0.5 else 0.42
  graphics::rect(at - gap, 0, at + gap, members$silhouette, col = fill, border = NA)
  graphics::abline(h = clustering$silhouette, col = muted, lty = 2)
  graphics::axis(1, tapply(at, members$cluster, mean), unique(members$cluster), tick = FALSE)
}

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

# The column that is in every pair, if the pairs are those of one against the others.
hub_of <- function(pairs) {
  ends <- c(pairs$column[1], pairs$with[1])
  is_hub <- vapply(ends, function(end) all(pairs$column == end | pairs$with == end), NA)
  if (nrow(pairs) > 1 && any(is_hub)) ends[is_hub]
}

draw_pair_map <- function(pairs, stations, settings) {
  hub <- hub_of(pairs)
  place <- function(names) stations[match(names, stations$column), ]
  if (is.null(hub)) {
    open_map(stations, titled("Dependence between stations", settings))
    pairs <- pairs[order(pairs$estimate, decreasing = TRUE), ]
    from <- place(pairs$column)
    to <- place(pairs$with)
    colour <- theta_colours(pairs$estimate)
    graphics::segments(from[[2]], from[[3]], to[[2]], to[[3]], col = colour, lwd = 2)
    if (nrow(stations) <= 300) graphics::points(stations[2:3], pch = 21, bg = "white", cex = 0.8)
  } else {
    open_map(stations, titled(paste("Dependence on", hub), settings))
    others <- ifelse(pairs$column == hub, pairs$with, pairs$column)
    draw_places(place(others), theta_colours(pairs$estimate))
    graphics::points(place(hub)[2:3], pch = 23, bg = colours[["vermilion"]], cex = 1.6)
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

# The plots of joint risks.

# Return periods are shown in years where the rows have dates.
risk_clock <- function(risk) {
  years <- risk$levels$return_period_years[1] / risk$levels$return_period[1]
  if (is.finite(years)) list(unit = "years", row = years) else list(unit = "rows", row = 1)
}

log_axis <- function(side) {
  at <- graphics::axTicks(side)
  graphics::axis(side, at, trimws(formatC(at, format = "fg", big.mark = ",")))
}

draw_chances <- function(risk, settings) {
  clock <- risk_clock(risk)
  events <- risk$at_least
  period <- function(chance) clock$row / chance
  fading <- period(risk$fading$at_least$probability)
  ylim <- range(period(unlist(events[c("probability", "lower", "upper")])), fading, finite = TRUE)
  open_plot(
    titled("How often columns pass together", settings),
    xlim = range(events$count) + c(-0.3, 0.3), ylim = ylim, log = "y", xaxt = "n", yaxt = "n",
    xlab = "columns that pass, at least", ylab = paste0("return period (", clock$unit, ")")
  )
  graphics::axis(1, events$count)
  log_axis(2)
  top <- pmin(period(events$lower), 10^graphics::par("usr")[4])
  draw_limits(events$count, period(events$upper), top)
  graphics::lines(events$count, period(events$probability), type = "o", pch = 19, col = colours[1])
  if (length(fading) > 0) {
    graphics::lines(events$count, fading, type = "o", lty = 2, col = colours[2])
    add_legend("topleft",
      legend = c("estimate", "under asymptotic independence"), lty = 1:2, pch = c(19, 1),
      col = colours[1:2]
    )
  }
}

draw_back_test <- function(risk, settings) {
  clock <- risk_clock(risk)
  # The first row is for the levels asked, and the others are the rungs.
  rungs <- risk$back_test[-1, ]
  periods <- clock$row * apply(rungs$return_periods, 1, min)
  ends <- c(1, length(risk$columns))
  # A logarithmic axis has no 0.
  none <- 0.2
  predicted <- pmax(rungs$predicted[, ends, drop = FALSE], none)
  observed <- pmax(rungs$observed[, ends, drop = FALSE], none)
  open_plot(
    titled("Back-test", settings),
    xlim = range(periods), ylim = range(predicted, observed), log = "xy", axes = FALSE,
    frame.plot = TRUE, xlab = paste0("each column's return period (", clock$unit, ")"),
    ylab = "rows in which they pass"
  )
  log_axis(1)
  log_axis(2)
  graphics::matlines(periods, predicted, col = colours[1:2], lty = 1, lwd = 2)
  graphics::matpoints(periods, observed, col = colours[1:2], pch = c(1, 5))
  add_legend("topright",
    legend = paste0(rep(c("any", "all"), each = 2), c(", predicted", ", observed")),
    col = rep(colours[1:2], each = 2), lty = c(1, NA), lwd = c(2, 1), pch = c(NA, 1, NA, 5)
  )
}

draw_return_curve <- function(risk, settings) {
  clock <- risk_clock(risk)
  has_units <- !anyNA(risk$curve$thresholds)
  curve <- if (has_units) risk$curve$thresholds else clock$row * risk$curve$return_periods
  labels <- paste0(risk$columns, if (!has_units) paste0(": return period (", clock$unit, ")"))
  open_plot(
    titled("Levels that are passed together equally often", settings),
    xlim = range(curve[, 1], finite = TRUE), ylim = range(curve[, 2], finite = TRUE),
    log = if (has_units) "" else "xy", xlab = labels[1], ylab = labels[2], axes = has_units,
    frame.plot = TRUE
  )
  if (!has_units) lapply(1:2, log_axis)
  if (has_units && is.matrix(risk$curve$lower)) {
    outline <- rbind(risk$curve$lower, risk$curve$upper[rev(seq_len(nrow(curve))), ])
    shade <- grDevices::adjustcolor(colours[["vermilion"]], 0.2)
    graphics::polygon(outline, col = shade, border = NA)
  }
  graphics::lines(curve, col = colours[["vermilion"]], lwd = 2)
  design <- if (has_units) risk$design$thresholds else clock$row * risk$design$return_periods
  graphics::points(design[1], design[2], pch = 18, cex = 1.6)
}

# The expected values are those that ExtremalDep 1.0.0 gives for sample.csv.
reference <- as.matrix(utils::read.csv(test_path("sample.csv")))

expect_close <- function(found, expected, within = 1e-6) {
  testthat::expect_length(found, length(expected))
  testthat::expect_lt(max(abs(found - expected)), within)
}

test_that("simplex has ExtremalDep's points, in its order", {
  halves <- c(0, 0, 2, 1, 0, 1, 2, 0, 0, 0, 1, 1, 1, 1, 0, 0, 2, 0)
  expect_identical(simplex(3, 3), matrix(halves / 2, ncol = 3, byrow = TRUE))
  expect_identical(dim(simplex(3, 13)), c(91L, 3L))
  expect_identical(nrow(simplex(2)), 50L)
  expect_equal(nrow(simplex(7, 11)), choose(16, 6))
  expect_equal(simplex(2, 3, 0.2, 0.6), cbind(c(0.2, 0.4, 0.6), c(0.8, 0.6, 0.4)))
  expect_equal(simplex(3, 2, 0.2, 0.6), rbind(c(1, 1, 3), c(3, 1, 1), c(1, 3, 1)) / 5)
  expect_refused(simplex(1), "d")
  expect_refused(simplex(3, a = 0.5, b = 0.2), "b")
  expect_refused(simplex(3, 1e5), "n")
})

test_that("madogram has ExtremalDep's values", {
  w <- rbind(c(0.2, 0.3, 0.5), c(0.6, 0.3, 0.1))
  expect_close(madogram(w, reference[, 1:3], "emp"), c(0.8373330292, 0.8942834634))
  expect_close(madogram(rbind(1:4 / 10), reference[, 1:4], "emp"), 0.7694542570)
})

test_that("beed has ExtremalDep's values", {
  fit <- beed(reference[, 1:2], simplex(2, 21)[2:20, ], 2, "md", "emp", 4)
  expect_named(fit, c("beta", "A", "Anonconvex", "extind"))
  expect_identical(dim(fit$beta), c(5L, 1L))
  expect_close(fit$beta, c(1, 0.8539628, 0.8378648, 0.9189324, 1))
  expect_close(c(fit$extind, fit$A[1], fit$Anonconvex[1]), c(1.7648463, 0.9727249, 1.0056425))

  x <- simplex(3, 13)
  x <- x[rowSums(x > 0) == 3, ]
  expect_identical(nrow(x), 55L)
  fit <- beed(reference[, 1:3], x, 3, "md", "emp", 3)
  expect_close(
    fit$beta,
    c(1, 0.7548168, 0.8302570, 1, 0.9790249, 0.7653043, 0.8407445, 0.9895125, 0.7757919, 1)
  )
  expect_close(fit$extind, 2.5669187)
  x <- simplex(3, 15)
  expect_identical(beed(reference[, 1:3], x), beed(reference[, 1:3], x, 3, "md", "emp", 13))
})

test_that("beed works at k = 40 in two dimensions", {
  x <- simplex(2)
  fit <- beed(reference[, 1:2], x, 2, k = 40)
  expect_gte(min(diff(fit$beta[, 1], differences = 2)), -1e-9)
  basis <- outer(x[, 1], 0:40, function(w, j) stats::dbinom(j, 40, w))
  expect_close(fit$A, basis %*% fit$beta, 1e-12)
  error <- function(k) sum((beed(reference[, 1:2], x, 2, k = k)$A - fit$Anonconvex)^2)
  expect_lte(error(40), error(20))
  # A member of the sieve is its own projection.
  mixed <- 1 - 0.8 * x[, 1] * x[, 2]
  expect_close(beed(x = x, d = 2, k = 40, y = mixed)$A, mixed)
})

test_that("the madogram follows its formula under each margin, and at a zero weight", {
  by_formula <- function(w, u) {
    powers <- t(t(u)^(1 / w) * (w > 0))
    s <- mean(apply(powers, 1, max) - rowMeans(powers)) + mean(w / (1 + w))
    s / (1 - s)
  }
  ranks <- apply(reference[, 2:4], 2, rank)
  u <- ranks / (nrow(ranks) + 1)
  laws <- list(exp = stats::qexp(u), frechet = -1 / log(u), gumbel = -log(-log(u)))
  for (w in list(c(0.2, 0.3, 0.5), c(0.4, 0, 0.6))) {
    expect_close(madogram(w, reference[, 2:4]), by_formula(w, ranks / nrow(ranks)), 1e-12)
    for (law in names(laws)) expect_close(madogram(w, laws[[law]], law), by_formula(w, u), 1e-12)
  }
})

test_that("the other pilots, and the help's conventions, agree with evd", {
  skip_if_not_installed("evd")
  data <- as.matrix(example_table("maxima")[1:2])
  t <- 3:17 / 20
  x <- cbind(t, 1 - t)
  cut <- function(values) pmin(1, pmax(values, t, 1 - t))
  theirs <- function(..., epmar = TRUE) evd::abvnonpar(t, data, epmar = epmar, ...)
  pilot <- function(est, ...) cut(beed(data, x, 2, est, k = 4, ...)$Anonconvex)
  expect_close(pilot("cfg"), theirs(method = "cfg"), 1e-10)
  expect_close(pilot("pick"), theirs(method = "pickands", madj = 1), 1e-10)
  expect_close(pilot("ht"), theirs(method = "pickands", madj = 2), 1e-10)
  expect_close(pilot("cfg", margin = "est"), theirs(method = "cfg", epmar = FALSE), 1e-4)

  raw <- function(data, at, ...) pickands_fit(data, at = at, sieve = "none", no_check = TRUE, ...)
  plain <- raw(data, unname(x), pilot = "pickands", uncorrected = TRUE)$points$pilot
  expect_close(cut(plain), theirs(method = "pickands"), 1e-10)
  data <- as.matrix(example_table("maxima"))
  w <- c(0.2, 0.3, 0.5)
  expect_close(
    raw(data, w, pilot = "hall-tajvidi")$points$pilot,
    evd::amvnonpar(w, data, 3, epmar = TRUE, madj = 2), 1e-10
  )

  model <- function(...) predict(pickands_model(..., dim = 2), unname(x))
  expect_close(model("logistic", alpha = 0.3), evd::abvevd(t, 0.3, model = "log"))
  expect_close(model("negative_logistic", theta = 2), evd::abvevd(t, 2, model = "neglog"))
  expect_close(model("husler_reiss", lambda = 0.5), evd::abvevd(t, 2, model = "hr"))
})

test_that("the help's call of pickands_fit is beed", {
  x <- simplex(3, 13)
  fit <- quietly(pickands_fit(
    reference[, 1:3],
    preset = "paper", ties = "average", degree = 5, grid = 12, at = x, band = "none"
  ))
  expect_close(fit$points$estimate, beed(reference[, 1:3], x, k = 5)$A)
})

test_that("y replaces the pilot, and beta the fit", {
  x <- simplex(2, 11)
  fit <- beed(reference[, 1:2], x, 2, k = 5)
  expect_identical(beed(reference[, 3:4], x, 2, k = 5, y = fit$Anonconvex), fit)
  expect_identical(beed(reference[, 1:2], x, 2, k = 5, beta = fit$beta), fit)
  concave <- beed(x = x, d = 2, k = 2, beta = c(1, 1.5, 1))
  expect_equal(concave$A, 1 + x[, 1] * x[, 2])
  expect_null(concave$Anonconvex)
})

test_that("rows with a gap are dropped, and bad arguments are refused", {
  data <- reference[, 1:2]
  x <- simplex(2, 11)
  expect_identical(madogram(x, rbind(data, c(NA, 1))), madogram(x, as.data.frame(data)))
  expect_refused(beed(data, x), "d")
  expect_refused(beed(data, x, 2), "x", "lower `k`")
  expect_refused(beed(data, x, 2, k = 500), "k")
  expect_refused(beed(data, x, 2, "mean"), "est")
  expect_refused(beed(data, x, 2, k = 3, y = 1), "y")
  expect_refused(beed(data, x, 2, k = 3, beta = c(1, 1)), "beta")
  expect_refused(beed(reference, x, 2, k = 3), "data")
  expect_refused(madogram(c(-1, 2), data), "w")
  expect_refused(madogram(x, data[1:2, ]), "data")
  expect_refused(madogram(x, -abs(data), "frechet"), "data")
})

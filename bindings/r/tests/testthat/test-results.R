maxima <- example_table("maxima")
network <- example_table("network")[c(1:4, 10:12, 18:20)]
stations <- example_table("stations")
results <- quietly(list(
  fit = pickands_fit(maxima, level = 0.9, seed = 1),
  model = pickands_model("logistic", alpha = 0.5, dim = 3),
  risk = pickands_risk(maxima, 10, replicates = 50, seed = 1),
  pairs = pickands_pairs(network, stations),
  cluster = pickands_cluster(network, 3, 3, stations, seed = 1),
  compare = pickands_compare(maxima, "likelihood", c("logistic", "husler-reiss"), seed = 1),
  check = pickands_check(maxima, seed = 1),
  maxima = pickands_maxima(example_file("daily")),
  table = pickands_read(example_file("daily"))
))

test_that("results work in another session after saveRDS", {
  use <- function(results) {
    list(
      lapply(results[1:7], function(result) utils::capture.output(result, summary(result))),
      predict(results$fit, 1:3), predict(results$cluster$clusters[[2]]$fit, 1:3),
      simulate(results$model, 2, seed = 1), predict(results$compare, 1:3)
    )
  }
  environment(use) <- globalenv()
  file <- withr::local_tempfile(fileext = ".rds")
  saveRDS(list(use, results), file)
  script <- "library(pickands); f <- commandArgs(TRUE); x <- readRDS(f); saveRDS(x[[1]](x[[2]]), f)"
  withr::local_envvar(R_LIBS = paste(.libPaths(), collapse = ":"), R_TESTS = "")
  expect_identical(system2(file.path(R.home("bin"), "Rscript"), shQuote(c("-e", script, file))), 0L)
  expect_identical(readRDS(file), use(results))
})

test_that("print is brief, and summary is all that the program prints", {
  theta <- results$fit$extremal_coefficient$estimate
  expect_output(print(results$fit), sprintf("%.3f \\(90%%", theta))
  expect_output(print(results$model), "theta = 1.7321\nalpha: 0.5")
  for (result in results[3:7]) {
    expect_lt(length(capture.output(result)), length(summary(result)))
  }
  file <- example_file("maxima")
  expect_identical(unclass(summary(pickands_check(file, seed = 1))), program("check", file))
})

test_that("keys keep their types", {
  fit <- results$fit
  expect_identical(dim(fit$points$weights), c(10L, 3L))
  expect_identical(dim(fit$pairwise_coefficients), c(3L, 3L))
  expect_identical(fit$warnings, character())
  expect_named(fit$diagnostics, c("code", "message", "columns"))
  expect_type(results$pairs$pairs$problem, "character")
  expect_s3_class(results$cluster$clusters[[1]]$fit, "pickands_fit")
})

test_that("data frames have plain columns", {
  frames <- lapply(results[c("fit", "risk", "pairs", "cluster", "compare", "check")], as.data.frame)
  expect_identical(unname(vapply(frames, nrow, 0L)), c(10L, 3L, 36L, 9L, 2L, 1L))
  is_plain <- function(column) is.atomic(column) && !is.matrix(column)
  for (frame in frames) expect_true(all(vapply(frame, is_plain, NA)))
  expect_identical(frames$fit$w_middle, results$fit$points$weights[, 2])
  expect_identical(rle(frames$cluster$cluster)$lengths, c(3L, 3L, 3L))
  expect_identical(frames$compare$model, c("husler_reiss", "logistic"))
  theta <- as.matrix(results$pairs)
  expect_true(isSymmetric(theta))
  expect_identical(theta["g03", "g01"], frames$pairs$estimate[2])
})

test_that("confint gives the limits that a result holds", {
  theta <- results$fit$extremal_coefficient
  expected <- rbind(extremal_coefficient = c(`5 %` = theta$lower, `95 %` = theta$upper))
  expect_identical(confint(results$fit), expected)
  expect_identical(unname(confint(results$fit, "points")[, 2]), results$fit$points$upper)
  expect_identical(confint(results$risk, "at least 3")[[1]], results$risk$all$lower)
  expect_identical(confint(results$pairs, "g01:g03")[[2]], results$pairs$pairs$upper[2])
  second <- results$cluster$clusters[[2]]
  expect_identical(confint(results$cluster, second$medoid)[[1]], second$extremal_coefficient$lower)
  truth <- 4 * c(0.45, 0.8, 0.6)^2
  expect_true(all(confint(results$compare)[, 1] < truth & truth < confint(results$compare)[, 2]))
  expect_refused(confint(results$fit, level = 0.95), "level")
  expect_refused(confint(results$pairs, 99), "parm")
  expect_refused(confint(pickands_risk(results$model, 10)), "object")
})

test_that("models have their closed forms", {
  w <- rbind(c(0.2, 0.3, 0.5), c(0.9, 0.1, 0))
  expect_equal(predict(results$model, w), sqrt(rowSums(w^2)))
  expect_equal(predict(results$model, rep(0.9, 3), "copula"), 0.9^sqrt(3))
  expect_identical(predict(results$model, w[0, ]), numeric())
  linear <- pickands_model("max_linear", coefficients = rbind(c(0.3, 0.7), c(1, 0)))
  expect_equal(predict(linear, c(0.4, 0.6)), 0.6 + 0.4 * 0.7)
  subsets <- list(
    list(alpha = 0.5, indices = 0:1, weights = c(0.3, 1)),
    list(indices = 0, alpha = 1, weights = 0.7)
  )
  skewed <- pickands_model("asymmetric_logistic", subsets = subsets)
  expect_equal(predict(skewed, c(0.4, 0.6)), sqrt(0.12^2 + 0.6^2) + 0.28)
  expect_identical(pickands_model(skewed), skewed)
  expect_equal(pickands_model(results$model, alpha = 1, dim = 5)$extremal_coefficient$estimate, 5)
  for (ranked in results$compare$models) {
    expect_equal(pickands_model(ranked)$extremal_coefficient, ranked$extremal_coefficient)
  }
})

test_that("fits and models are saved and loaded whole", {
  file <- withr::local_tempfile(fileext = ".json")
  for (x in list(results$fit, results$model, results$cluster$clusters[[1]]$fit)) {
    pickands_save(x, file)
    expect_identical(leaves(quietly(pickands_load(file)))[names(leaves(x))], leaves(x))
  }
  expect_refused(pickands_save(results$pairs, file), "x")
  writeLines(substr(attr(results$fit, "saved"), 1, 200), file)
  expect_refused(pickands_load(file), "file")
  expect_refused(pickands_load("no-such-file.json"), "file")
})

test_that("every plot draws, and leaves par alone", {
  pair <- pickands_fit(maxima[1:2], seed = 1)
  plots <- list(
    list(pair, overlay = "logistic:alpha=0.5"), list(results$fit, overlay = results$model),
    list(results$fit, "pairs"), list(results$fit, "levels"), list(results$model, "pairs"),
    list(pickands_fit(maxima[1:2], sieve = "none", seed = 1)), list(results$check),
    list(results$risk), list(results$risk, "back_test"),
    list(quietly(pickands_risk(pair, 20, curve = TRUE))),
    list(pickands_model("independence", dim = 3)),
    list(results$pairs, overlay = "logistic:alpha=0.5"), list(results$pairs, "matrix"),
    list(results$pairs, "intervals"), list(results$pairs, "map"), list(results$cluster),
    list(results$cluster, "silhouettes"), list(results$cluster, "intervals"),
    list(results$compare), list(results$compare, "dependence"), list(results$maxima),
    list(results$table), list(results$pairs, "histogram"),
    list(pickands_pairs(network, stations, with = "g02")),
    list(pickands_pairs(network, stations, within = 100))
  )
  withr::local_pdf(NULL)
  grDevices::dev.control("enable")
  layout <- graphics::par("mar", "mfrow", "las", "xpd")
  for (arguments in plots) {
    expect_identical(expect_silent(do.call(plot, c(arguments, main = "Mine"))), arguments[[1]])
    expect_true("Mine" %in% unlist(grDevices::recordPlot()[[1]]))
  }
  expect_identical(graphics::par("mar", "mfrow", "las", "xpd"), layout)
  expect_refused(plot(results$risk, "curve"), "which")
  expect_refused(plot(pair, overlay = results$model), "overlay")

  beed(maxima, simplex(3, 9), k = 4, plot = TRUE)
  beed(maxima[1:2], simplex(2), 2, plot = TRUE)
  expect_equal(graphics::par("usr"), c(-0.04, 1.04, 0.48, 1.02))
})

test_that("a sum takes named weights and every lower tail, and a failed back-test is printed", {
  maxima <- example_table("maxima")
  level <- function(...) suppressWarnings(pickands_risk(..., return_period = 50, seed = 1))$sum
  plain <- level(maxima, sum = c(lower = 3, upper = 1, middle = 2))
  expect_identical(plain$weights, c(1, 2, 3))
  expect_identical(level(-maxima, sum = 1:3, lower = TRUE)$threshold, -plain$threshold)

  halves <- cbind(a = 1:1000 + 0.5, b = c(1:500, 501 + (1:500 * 37) %% 500) + 0.5)
  failed <- suppressWarnings(
    pickands_risk(halves, return_period = 10, pilot = "madogram", replicates = 0)
  )
  expect_output(print(failed), "back-test-fails")
})

test_that("storms, months and the test of change reach R", {
  daily <- example_table("daily")
  risk <- suppressWarnings(pickands_risk(daily, return_period = "2y", storms = 3, months = 6:8))
  expect_equal(risk$rows_per_year, 92, tolerance = 0.01)
  expect_equal(risk$storms$gap, 3)
  expect_equal(risk$all$annual_chance, 1 - exp(-1 / risk$all$return_period_years), tolerance = 0.01)

  change <- suppressWarnings(pickands_check(daily, test = "change", by = "season", seed = 1))
  expect_identical(change$parts$label, c("DJF", "MAM", "JJA", "SON"))
  expect_equal(as.data.frame(change)$p_value, change$p_value)
})

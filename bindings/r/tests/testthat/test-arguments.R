callers <- list(
  fit = pickands_fit, risk = pickands_risk, pairs = pickands_pairs, cluster = pickands_cluster,
  compare = pickands_compare, check = pickands_check, maxima = pickands_maxima,
  table = pickands_read
)

test_that("each function has its request's options and products, and no others", {
  for (command in names(callers)) {
    about <- rust_describe(command)
    offered <- c(names(about$options), names(about$products), "threads")
    arguments <- names(formals(callers[[command]]))
    expect_identical(setdiff(offered, arguments), character(), info = command)
    expect_identical(setdiff(arguments, offered), character(), info = command)
  }
})

test_that("models and methods cover the options of eval and simulate", {
  source <- c("fit", "model_file", "model", "dim")
  others <- function(command) setdiff(names(rust_describe(command)$options), source)
  expect_setequal(others("eval"), c("at", "at_file", "copula_at", "overlay"))
  arguments <- sub("nsim", "rows", names(formals(simulate.pickands_fit)))
  expect_setequal(others("simulate"), setdiff(arguments, c("object", "...")))
})

test_that("no function has a default of its own", {
  for (command in names(callers)) {
    options <- rust_describe(command)$options
    for (name in setdiff(names(options), "table")) {
      expected <- if (options[[name]]$kind == "Switch") FALSE
      expect_identical(formals(callers[[command]])[[name]], expected, info = name)
    }
  }
})

maxima <- example_table("maxima")

test_that("errors name R's arguments", {
  expect_refused(pickands_fit(), "table")
  expect_refused(pickands_fit(maxima, level = 95), "level")
  expect_refused(pickands_fit(maxima, level = NA), "level")
  expect_refused(pickands_fit(maxima, level = c(0.9, 0.95)), "level")
  expect_refused(pickands_fit(maxima, degree = 2.5), "degree")
  expect_refused(pickands_fit(maxima, pilot = mean), "pilot")
  expect_refused(pickands_fit(maxima, no_check = "yes"), "no_check")
  expect_refused(pickands_fit(maxima, exponent = 0.5), "exponent", '`pilot = "power"`')
  expect_refused(pickands_fit(maxima, at = c(0.5, 0.5)), "at")
  expect_refused(pickands_fit(maxima, threads = 0), "threads")
  expect_refused(pickands_fit(maxima, seed = -1), "seed")
  expect_refused(pickands_fit(maxima, plot = TRUE), "plot", "call `plot\\(\\)`")
  expect_refused(pickands_fit(maxima, sheet = 2), "sheet")
  expect_refused(pickands_fit("no-such-file.csv"), "table", "no-such-file.csv")
  expect_refused(pickands_pairs(maxima, stations = 3), "stations")
  model <- pickands_model("logistic", alpha = 0.5, dim = 2)
  expect_refused(predict(model, 1:3), "newdata")
  expect_refused(predict(model, new_data = 1:2), "new_data")
  expect_refused(simulate(model, 0), "nsim")
  expect_refused(simulate(model, 1e15), "nsim")
  expect_refused(pickands_model("logistic", alpha = 0.5), "model", "`dim`")
})

test_that("arguments arrive through do.call, dots and lapply", {
  expected <- contents(pickands_fit(maxima, degree = 4, no_check = TRUE, seed = 1))
  forward <- function(...) pickands_fit(..., seed = 1)
  expect_identical(contents(forward(maxima, degree = 4, no_check = TRUE)), expected)
  fits <- lapply(list(maxima), pickands_fit, degree = 4L, no_check = TRUE, seed = 1)
  expect_identical(contents(fits[[1]]), expected)
  error <- expect_error(do.call(pickands_fit, list(maxima, level = 2)), class = "pickands_error")
  expect_identical(conditionCall(error), quote(pickands_fit(., level = 2)))
})

test_that("named values go to their columns", {
  fit <- pickands_fit(maxima, margins = "gev", seed = 1)
  levels <- c(lower = 3, upper = 1, middle = 2)
  expect_identical(quietly(pickands_risk(fit, threshold = levels))$levels$threshold, c(1, 2, 3))
  expect_identical(predict(fit, as.data.frame(as.list(levels))), predict(fit, 1:3))
  expect_refused(pickands_fit(example_file("maxima"), at = levels), "at", "in that order")
  expect_refused(quietly(pickands_risk(fit, threshold = c(upper = 3))), "threshold")
})

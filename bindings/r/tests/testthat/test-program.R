maxima <- example_file("maxima")
daily <- example_file("daily")
network <- example_file("network")
stations <- example_file("stations")

test_that("a fit is the program's", {
  expect_program(pickands_fit(example_table("maxima"), seed = 7), "fit", maxima, "--seed", 7)
  fit <- quietly(pickands_fit(
    maxima, c("lower", "upper"),
    margins = "gev", pilot = "cfg", degree = 6, band = "pointwise", replicates = 50, level = 0.9,
    at = rbind(c(1, 2), c(0.25, 0.75)), no_check = TRUE, seed = 3
  ))
  expect_program(
    fit, "fit", maxima, "--columns", "lower,upper", "--margins", "gev", "--pilot", "cfg",
    "--degree", 6, "--band", "pointwise", "--replicates", 50, "--level", 0.9, "--at", "1,2",
    "--at", "0.25,0.75", "--no-check", "--seed", 3
  )
})

test_that("risks are the program's, from a table, a fit and a model", {
  rain <- transform(example_table("daily"), date = as.Date(date))
  risk <- quietly(
    pickands_risk(rain, "10y", window = 3, given = "upper", replicates = 20, seed = 2)
  )
  expect_program(
    risk, "risk", daily, "--return-period", "10y", "--window", 3, "--given", "upper",
    "--replicates", 20, "--seed", 2
  )
  file <- withr::local_tempfile(fileext = ".json")
  fit <- pickands_fit(maxima, c("upper", "lower"), margins = "gev", output = file, seed = 1)
  risk <- quietly(pickands_risk(fit, threshold = c(3, 4), seed = 1))
  expect_program(risk, "risk", "--fit", file, "--threshold", "3,4")
  model <- pickands_model("logistic", alpha = 0.4, dim = 2)
  expect_program(
    pickands_risk(model, 50, curve = TRUE, seed = 1),
    "risk", "--model", "logistic:alpha=0.4", "--dim", 2, "--return-period", 50, "--curve"
  )
})

test_that("pairs are the program's", {
  columns <- sprintf("g%02d", c(1:3, 9:10, 17))
  pairs <- pickands_pairs(example_table("network"), example_table("stations"), columns = columns)
  expect_program(
    pairs, "pairs", network, "--stations", stations, "--columns", paste(columns, collapse = ",")
  )
  expect_program(
    pickands_pairs(network, stations, with = "g03", within = 150),
    "pairs", network, "--stations", stations, "--with", "g03", "--within", 150
  )
})

test_that("clusters are the program's", {
  found <- quietly(pickands_cluster(network, size = 3, stations = stations, seed = 4))
  expect_program(found, "cluster", network, "--size", 3, "--stations", stations, "--seed", 4)
})

test_that("comparisons are the program's", {
  for (method in c("distance", "likelihood")) {
    ranking <- pickands_compare(maxima, method, c("logistic", "husler-reiss"), folds = 10, seed = 1)
    expect_program(
      ranking, "compare", maxima, "--method", method, "--families", "logistic,husler-reiss"
    )
  }
})

test_that("tests are the program's", {
  for (test in c("max-stability", "exchangeability", "independence")) {
    expect_program(
      pickands_check(as.matrix(example_table("maxima")), test, replicates = 49, seed = 5),
      "check", maxima, "--test", test, "--replicates", 49, "--seed", 5
    )
  }
})

test_that("maxima are the program's", {
  found <- quietly(pickands_maxima(example_table("daily"), "season", lower = "lower"))
  options <- c("maxima", daily, "--block", "season", "--lower", "lower")
  expect_equal(found, utils::read.csv(text = program(options)), ignore_attr = TRUE, tolerance = 0)
  keys <- c("dropped", "left_out", "step_seconds", "diagnostics")
  expect_equal(leaves(attributes(found)[keys]), leaves(program_json(options)[keys]))
})

test_that("a table is read as the program reads it", {
  expected <- utils::read.csv(text = program("table", daily), colClasses = c(date = "Date"))
  expect_identical(as.list(pickands_read(daily))[1:4], as.list(expected))
})

test_that("a model's values and draws are the program's", {
  model <- pickands_model("husler_reiss", lambda = c(0.8, 0.3, 0.7))
  source <- c("--model", "husler-reiss:lambda=0.8,0.3,0.7")
  expected <- program_json("eval", source, "--at", "1,2,3", "--copula-at", "0.5,0.6,0.7")
  expect_equal(model$extremal_coefficient, expected$extremal_coefficient, tolerance = 1e-13)
  expect_equal(predict(model, 1:3), expected$points[[1]]$estimate, tolerance = 1e-13)
  expect_equal(predict(model, 5:7 / 10, "copula"), expected$copula[[1]]$value, tolerance = 1e-13)
  pair <- program_json("eval", "--model", "logistic:alpha=0.4", "--copula-at", "0.5,0.6")
  logistic <- pickands_model("logistic:alpha=0.4", dim = 2)
  for (type in c("log_density", "conditional")) {
    expect_equal(predict(logistic, 5:6 / 10, type), pair$copula[[1]][[type]])
  }
  drawn <- utils::read.csv(text = program("simulate", source, "-n", 20, "--margins", "gumbel"))
  expect_equal(simulate(model, 20, 1, "gumbel"), drawn, ignore_attr = "seed", tolerance = 1e-13)
})

test_that("saved fits and models pass both ways", {
  file <- withr::local_tempfile(fileext = ".json")
  program("fit", maxima, "--output", file)
  loaded <- pickands_load(file)
  expect_program(loaded, "fit", maxima)

  fit <- pickands_fit(maxima, sieve = "spectral", seed = 1)
  model <- pickands_model("logistic", alpha = 0.3, dim = 3)
  for (source in list(list(fit, "--fit"), list(model, "--model-file"))) {
    pickands_save(source[[1]], file)
    expected <- program_json("eval", source[[2]], file, "--at", "1,2,3")$points[[1]]$estimate
    expect_equal(predict(source[[1]], 1:3), expected, tolerance = 1e-13)
  }
})

test_that("files are the program's", {
  folder <- withr::local_tempdir()
  ours <- file.path(folder, c("a.svg", "a.qps"))
  theirs <- file.path(folder, c("b.svg", "b.qps"))
  quietly(
    pickands_fit(maxima, preset = "paper", plot = ours[1], export_problem = ours[2], seed = 1)
  )
  program("fit", maxima, "--preset", "paper", "--plot", theirs[1], "--export-problem", theirs[2])
  expect_identical(lapply(ours, readLines), lapply(theirs, readLines))
})

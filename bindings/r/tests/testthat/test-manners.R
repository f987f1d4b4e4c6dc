maxima <- example_table("maxima")

test_that("set.seed decides a call that has no seed", {
  run <- function(seed) withr::with_seed(seed, pickands_fit(maxima))
  first <- run(1)
  expect_identical(run(1), first)
  expect_false(identical(run(2)$points$lower, first$points$lower))
  expect_identical(pickands_fit(maxima, seed = attr(first, "seed")), first)
  draw <- function(seed) withr::with_seed(seed, simulate(first, 2))
  expect_identical(quietly(draw(1)), quietly(draw(1)))
  expect_false(identical(quietly(draw(1))$upper, quietly(draw(2))$upper))
})

test_that("a call with a seed leaves R's generator alone", {
  withr::local_seed(1)
  before <- .Random.seed
  predict(pickands_fit(maxima, seed = 1))
  expect_identical(.Random.seed, before)
})

test_that("diagnostics are classed warnings, and are not repeated by methods", {
  short <- maxima[1:20, 1:2]
  warning <- expect_warning(
    fit <- pickands_fit(short, sieve = "spectral", seed = 1),
    class = "pickands_short_record"
  )
  expect_s3_class(warning, "pickands_diagnostic")
  expect_identical(warning$code, "short-record")
  expect_identical(fit$diagnostics$message, conditionMessage(warning))
  expect_silent(predict(fit))
  expect_silent(simulate(fit, 2))
  opposed <- data.frame(a = maxima$upper, b = -maxima$middle)
  found <- quietly(pickands_fit(opposed, seed = 1))$diagnostics
  expect_match(found$message[found$code == "negative-dependence"], "`lower")
})

test_that("threads are two or an option, and change nothing", {
  expect_identical(session(NULL)$threads, 2)
  expect_identical(pickands_fit(maxima, seed = 1, threads = 3), pickands_fit(maxima, seed = 1))
  withr::local_options(pickands.threads = -1)
  expect_refused(pickands_fit(maxima), "threads")
  expect_refused(madogram(1:3, maxima), "threads")
})

test_that("a panic on another thread is an error, and the session goes on", {
  expect_error(settle(rust_panic(session(NULL)), NULL), "on purpose", class = "pickands_panic")
  expect_length(madogram(1:3, maxima), 1)
})

test_that("forked children work after the parent has", {
  theta <- function(seed) pickands_fit(maxima, seed = seed)$points$lower
  expected <- lapply(1:2, theta)
  expect_identical(parallel::mclapply(1:2, theta, mc.cores = 2), expected)
})

test_that("an interrupt stops work that would take hours", {
  started <- withr::local_tempfile()
  child <- parallel::mcparallel({
    stopped <- tryCatch(
      {
        file.create(started)
        pickands_fit(maxima, degree = 30, band = "pointwise", replicates = 1e5, no_check = TRUE)
      },
      interrupt = function(condition) "interrupted"
    )
    list(stopped, madogram(1:3, maxima))
  })
  for (wait in 1:600) if (!file.exists(started)) Sys.sleep(0.1)
  Sys.sleep(1)
  tools::pskill(child$pid, tools::SIGINT)
  result <- parallel::mccollect(child, wait = FALSE, timeout = 120)
  if (is.null(result)) tools::pskill(child$pid, tools::SIGKILL)
  expect_identical(result[[1]], list("interrupted", madogram(1:3, maxima)))
})

test_that("files are whole, and never replace an input", {
  withr::local_dir(withr::local_tempdir())
  utils::write.csv(maxima, "in.csv", row.names = FALSE)
  file.symlink("in.csv", "link.csv")
  writeLines("earlier", "fit.html")
  expect_refused(pickands_fit("in.csv", output = "./link.csv"), "output", "already")
  expect_refused(pickands_fit("in.csv", output = "a", report = "a"), "report", "already")
  expect_refused(pickands_fit("in.csv", plot = "fit.png"), "plot", "format")
  expect_refused(pickands_fit("in.csv", report = "absent/fit.html"), "report", "folder")
  expect_refused(pickands_fit("in.csv", report = "fit.html", level = 2), "level")
  expect_identical(readLines("fit.html"), "earlier")
  pickands_fit("in.csv", report = "fit.html", seed = 1)
  expect_match(paste(readLines("fit.html"), collapse = ""), "<svg.*pickands_fit\\(")
  expect_setequal(dir(all.files = TRUE, no.. = TRUE), c("in.csv", "link.csv", "fit.html"))
})

#' Dependence of multivariate extremes
#'
#' Estimates how the extremes of several variables depend on each other, from block maxima or daily
#' records.
#'
#' | Question | Function |
#' |---|---|
#' | How strong is the dependence, and of what shape? | [pickands_fit()] |
#' | How often do the variables pass their levels together? | [pickands_risk()] |
#' | Which pairs depend on each other, and over what distance? | [pickands_pairs()] |
#' | Which stations belong together? | [pickands_cluster()] |
#' | Which parametric model fits? | [pickands_compare()], [pickands_model()] |
#' | Do the data meet the assumptions? | [pickands_check()] |
#' | How do I get a table, and its maxima? | [pickands_read()], [pickands_maxima()] |
#' | What replaces my calls to 'ExtremalDep', 'evd' or 'copula'? | [beed()], [pickands-migration] |
#'
#' Arguments are the options of the program `pickands`, with underscores, and `NULL` leaves one at
#' the program's default. Results are plain lists with the keys of its JSON, in which arrays are
#' vectors, matrices or data frames, and an empty one may be `list()`. What is unknown or infinite
#' is `NULL`, or `NA` in a vector. The example data in `extdata` are simulated.
#'
#' @section Seeds, threads and interrupts:
#' A call without `seed` draws one from R's generator, and keeps it in the attribute `seed`. With
#' the same seed the program gives the same numbers.
#'
#' Work runs on two threads, or on `options(pickands.threads = )`. Their number changes no result,
#' and calls are safe in [parallel::mclapply()]. An interrupt returns within a second; a step that
#' cannot stop, such as one large solve, then ends in the background.
#' @name pickands-package
#' @aliases pickands
#' @keywords package
NULL

#' What a table may be
#'
#' | `table` | Columns | Dates |
#' |---|---|---|
#' | The names of files | Detected; see [pickands_read()] | Detected |
#' | A data frame | As in a file | A column of `Date`, `POSIXct`, years or text |
#' | A numeric matrix | All | None |
#' | A `ts` | All | Its times, as years, unless they start before 1000 |
#' | A `zoo` or `xts` series | As in a data frame | Its index |
#'
#' Of a file or a data frame, every numeric column is taken but for dates, years, labels and row
#' numbers; the result lists those as `left_out`. A long one becomes wide.
#'
#' `NA` and `NaN` are missing values. A `POSIXct` is taken by the clock of its own time zone. A `ts`
#' of frequency 365 or 360 has the calendar `noleap` or `360_day`. Row names are not used.
#'
#' `columns`, `id`, `value`, `date`, `date_order`, `calendar` and `missing` work on a data frame as
#' on a file. `sheet`, `delimiter`, `decimal`, `encoding`, `header` and `skip` are for files alone.
#'
#' If `threshold`, `return_period` or `at` has the columns' names, its values are matched by name.
#' Where that cannot be done before a file is read, names in another order are an error.
#' @examples
#' long <- data.frame(
#'   date = rep(as.Date("2020-01-01") + 0:2, 2),
#'   station = rep(c("north", "south"), each = 3),
#'   rain = c(0, 4.5, 12, 0.5, NA, 9)
#' )
#' pickands_read(long)
#' @name pickands-tables
NULL

#' Diagnostics and errors
#'
#' A diagnostic is something to know before trusting a result. It is raised as a warning, and kept
#' in the result's `diagnostics`. Its classes are `pickands_diagnostic` and one for its code, such
#' as `pickands_short_record` for `short-record`, and it has the fields `code` and `columns`. Codes
#' are stable, and the project's manual lists them; the wording of messages may change.
#'
#' Every error has the class `pickands_error`, the field `arguments` with the names of those at
#' fault where that is known, and one of these classes:
#'
#' | Class | Cause |
#' |---|---|
#' | `pickands_input_error` | A bad argument or table, or a size past a limit |
#' | `pickands_computation_error` | A solver that failed, or a file that could not be written |
#' | `pickands_panic` | A fault in this package. The session goes on |
#' @examples
#' short <- simulate(pickands_model("logistic", alpha = 0.5, dim = 2), 20, seed = 1)
#' fit <- suppressWarnings(pickands_fit(short, seed = 1), classes = "pickands_short_record")
#' fit$diagnostics$code
#'
#' tryCatch(pickands_fit(short, level = 95), pickands_input_error = function(e) e$arguments)
#' @name pickands-conditions
NULL

#' Coming from 'ExtremalDep', 'evd' or 'copula'
#'
#' Here a point has a weight for each column, in the order of the columns, and the weights sum to 1.
#' The copula is C(u) = exp(-s A(-log(u) / s)), with s = -sum(log(u)).
#'
#' @section 'ExtremalDep':
#' [simplex()], [madogram()] and [beed()] need only `library(pickands)`. Its weights are ours. If
#' both packages are attached, the later one's functions are used.
#'
#' Its bootstrap becomes a band of [pickands_fit()]. Start from
#' `pickands_fit(data, preset = "paper", ties = "average", degree = k, at = x)`, which is
#' `beed(data, x, d, "md", "emp", k)` but for the design: that is a lattice, and `grid = n - 1`
#' makes it `simplex(d, n)`. Then add:
#'
#' | There | Here |
#' |---|---|
#' | `nboot`, `conf` | `replicates`, `level` |
#' | `beed.confband()`: `A.low.pointwise`, `A.up.pointwise` | `band = "pointwise"` |
#' | `beed.confband()`: `A.low.beta`, `A.up.beta` | `band = "coefficient"` |
#' | `beed.boot()` | Those bands. For the replicates themselves, see the example |
#' | `est = "cfg"`, `"ht"`, `"pick"` | `pilot = "cfg"`, `"hall-tajvidi"`, `"pickands"` |
#' | `margin = "est"`, `"frechet"`, `"gumbel"` | `margins = "gev"`, `"frechet"`, `"gumbel"` |
#'
#' `confint(fit, "points")` gives the limits. Neither bootstrap band holds the whole function at its
#' level. The default, `band = "simultaneous"`, does, and solves no further problem.
#'
#' @section 'evd':
#' In `abvnonpar(t, data)`, `t` is the weight of the **first** column: use `at = cbind(t, 1 - t)`.
#' In `amvnonpar(w, data, d)` the weights are ours. Both cut their estimate to lie between the
#' largest weight and 1. With `sieve = "none"`, our `points$pilot` is the estimate before that cut.
#'
#' | There | Here, in [pickands_fit()] |
#' |---|---|
#' | `epmar = TRUE`; `epmar = FALSE` | `margins = "ranks"`, our default; `margins = "gev"` |
#' | `abvnonpar(method = "cfg")` | `pilot = "cfg"` |
#' | `method = "pickands"`, or `amvnonpar()` | `pilot = "pickands", uncorrected = TRUE` |
#' | With `madj = 1` | `pilot = "pickands"` |
#' | With `madj = 2` | `pilot = "hall-tajvidi"` |
#' | `convex = TRUE` | Any other `sieve`, which projects by least squares |
#'
#' In [pickands_model()], the `dep` of its `"log"` model is `alpha`, that of `"neglog"` is `theta`,
#' and that of `"hr"` is `1 / lambda`.
#'
#' @section 'copula':
#' In `An.biv(x, t)`, `t` is the weight of the **second** column: use `at = cbind(1 - t, t)`. In
#' `An(x, w)` the weights are ours. Both use ranks, as we do by default.
#'
#' | There | Here, with `sieve = "none"` |
#' |---|---|
#' | `estimator = "CFG"`, `An()$CFG` | `pilot = "cfg"` |
#' | `estimator = "Pickands"`, `An()$P` | `pilot = "pickands"` |
#' | `An()$HT` | `pilot = "hall-tajvidi"` |
#' | `corrected = FALSE` | `uncorrected = TRUE` |
#' @examples
#' maxima <- read.csv(system.file("extdata", "simulated-maxima.csv", package = "pickands"))[1:2]
#' x <- simplex(2, 21)
#'
#' # In the place of beed.confband(maxima, x, 2, "md", "emp", k = 10, nboot = 100)
#' fit <- pickands_fit(maxima,
#'   preset = "paper", ties = "average", degree = 10, grid = 20, at = x,
#'   band = "coefficient", replicates = 100, seed = 1
#' )
#' head(confint(fit, "points"))
#'
#' # In the place of beed.boot(): a column of coefficients for each resample
#' resample <- function() maxima[sample(nrow(maxima), replace = TRUE), ]
#' betas <- replicate(100, beed(resample(), x, d = 2, k = 10)$beta[, 1])
#' @name pickands-migration
NULL

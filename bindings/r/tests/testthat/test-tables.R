maxima <- example_table("maxima")

test_that("a matrix, a data frame, a ts and a file give one fit", {
  file <- withr::local_tempfile(fileext = ".csv")
  counts <- round(100 * maxima)
  counts[c(3, 70), 2] <- NA
  utils::write.csv(counts, file, row.names = FALSE)
  expected <- quick_fit(file)
  expect_identical(expected$rows, list(used = 198L, dropped = 2L))
  integers <- as.matrix(counts)
  storage.mode(integers) <- "integer"
  for (table in list(counts, as.matrix(counts), integers, stats::ts(counts))) {
    expect_identical(quick_fit(table), expected)
  }
  counts[is.na(counts)] <- -9999
  expect_identical(quick_fit(counts, missing = -9999), expected)
  expect_identical(quick_fit(as.matrix(counts), missing = -9999), expected)
})

test_that("a data frame's numbers and names arrive exactly", {
  values <- list(c(1.234, 5.678, 1e-300, NA), c(1 / 3, -1e300, 2^53, 12345678), c(1, NA, 7, 0.1))
  names(values) <- c("a, \"b\"", "Z\u00fcrich", "2.5")
  expect_identical(as.list(quietly(pickands_read(list2DF(values))))[1:3], values)
  latin <- stats::setNames(maxima[1:2], iconv(c("Z\u00fcrich", "Gen\u00e8ve"), "UTF-8", "latin1"))
  expect_identical(quick_fit(as.matrix(latin))$columns, c("Z\u00fcrich", "Gen\u00e8ve"))
})

test_that("dates of each kind give the maxima that base R does", {
  rain <- example_table("daily")[c("date", "upper")]
  expected <- unname(c(tapply(rain$upper, substr(rain$date, 1, 4), max)))
  late <- as.POSIXct(paste(rain$date, "23:30"), tz = "America/New_York")
  for (dates in list(rain$date, factor(rain$date), as.Date(rain$date), late)) {
    found <- pickands_maxima(data.frame(upper = rain$upper, when = dates))
    expect_identical(found$block, as.character(1985:2024))
    expect_identical(found$upper, expected)
  }
})

test_that("a ts has its own times", {
  for (frequency in c(4, 12, 360, 365)) {
    values <- maxima$upper[rep_len(1:199, 4 * frequency)]
    series <- stats::ts(values, start = 2003, frequency = frequency)
    found <- pickands_maxima(series)
    expect_identical(found$block, as.character(2003:2006))
    expect_identical(found$V1, as.numeric(stats::aggregate(series, FUN = max)))
  }
  expect_equal(quick_fit(EuStockMarkets)$treatment$rows_per_year, 260, tolerance = 0.01)
  expect_identical(pickands_read(Nile)$date, 1871:1970)
  expect_identical(pickands_maxima(c(1, 5, 2, 7, 3, 4), block = 3)$V1, c(5, 7))
})

test_that("long frames become wide, and years are no measurements", {
  days <- as.Date("2020-01-01") + 0:2
  long <- data.frame(date = days, site = rep(c("a", "b"), each = 3), rain = c(0, 4.5, 12, 1, NA, 9))
  wide <- list(date = days, a = c(0, 4.5, 12), b = c(1, NA, 9))
  expect_identical(as.list(pickands_read(long))[1:3], wide)
  fit <- quietly(pickands_fit(example_table("network")[1:3], no_check = TRUE))
  expect_identical(fit$columns, c("g01", "g02"))
  expect_identical(fit$left_out, "year")
})

test_that("a table that was read serves as its file does", {
  file <- withr::local_tempfile(fileext = ".csv")
  days <- expand.grid(day = 1:30, month = 1:12, year = 2001:2002)
  dates <- sprintf("%d-%02d-%02d", days$year, days$month, days$day)
  series <- data.frame(date = dates, a = rep_len(maxima$upper, 720))
  utils::write.csv(series, file, row.names = FALSE)
  expect_identical(
    pickands_maxima(pickands_read(file, calendar = "360_day"), "month")$a,
    pickands_maxima(file, "month", calendar = "360_day")$a
  )

  places <- example_table("stations")[1:3, ]
  long <- data.frame(
    places[rep(1:3, each = 200), ], date = as.Date("2020-01-01") + 0:199, rain = unlist(maxima)
  )
  weekly <- quietly(pickands_maxima(pickands_read(long), "week"))
  expect_equal(attr(weekly, "stations")[-1], places[-1])
  expect_identical(
    quietly(pickands_pairs(weekly))$pairs$distance_km,
    pickands_pairs(example_file("network"), places, columns = places$station)$pairs$distance_km
  )
})

test_that("stations may be planar, and named by rows", {
  places <- data.frame(x = c(0, 3, 0), y = c(0, 4, 12), row.names = c("lower", "upper", "middle"))
  pairs <- pickands_pairs(maxima, places, planar = TRUE)
  expect_equal(pairs$pairs$distance_km, c(sqrt(73), 5, 12))
  expect_identical(attr(pairs, "stations")$x, c(3, 0, 0))
})

test_that("a bad table is refused, with the place", {
  spoilt <- abs(maxima)
  spoilt[5, "middle"] <- Inf
  expect_refused(pickands_fit(spoilt), "table", "row 5 of column middle")
  expect_refused(pickands_fit(as.matrix(spoilt)), "table", "middle.*row 5")
  spoilt[5, "middle"] <- -1
  for (table in list(spoilt, as.matrix(spoilt))) {
    expect_refused(pickands_fit(table, margins = "frechet"), "table", "row 5, column middle")
  }
  expect_refused(pickands_fit(maxima[0, ]), "table")
  expect_refused(pickands_fit(as.matrix(maxima)[0, ]), "table")
  expect_refused(pickands_fit(maxima[1:2, ]), "table", "2 complete rows")
  expect_refused(pickands_fit(maxima[1]), "table", "at least 2 columns")
  expect_refused(pickands_fit(cbind(maxima, g = factor(1:4))), "table", "factor of numbers, g")
  expect_refused(pickands_fit(list(1, 2)), "table")
  expect_refused(pickands_fit(array(0, c(3, 3, 3))), "table")
  expect_refused(pickands_fit(data.frame(a = 1:3, b = I(list(1, 2, 3)))), "table")
})

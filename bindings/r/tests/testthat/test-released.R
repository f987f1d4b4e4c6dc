# Each line of released-0.2.0.txt is a function or method of that release, then its arguments in
# order. The file is frozen. Callers may give arguments by place, so new ones go at the end.

test_that("every released function keeps its arguments, in their order", {
  released <- strsplit(readLines("released-0.2.0.txt"), " ", fixed = TRUE)
  expect_gt(length(released), 40)
  space <- asNamespace("pickands")
  offered <- c(getNamespaceExports(space), getNamespaceInfo(space, "S3methods")[, 3])
  for (line in released) {
    expect_true(line[1] %in% offered, info = line[1])
    arguments <- names(formals(get(line[1], space)))
    expect_identical(arguments[seq_along(line[-1])], line[-1], info = line[1])
  }
})

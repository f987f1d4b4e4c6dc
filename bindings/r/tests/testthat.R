library(testthat)
library(pickands)

test_check("pickands")

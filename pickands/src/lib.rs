//! Estimate how extremes depend on each other.

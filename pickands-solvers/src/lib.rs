//! Solvers for the projection.
#![no_std]

//! Parametric extreme-value models.
#![no_std]

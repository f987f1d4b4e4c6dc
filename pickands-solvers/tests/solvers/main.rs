//! Every back end, against closed forms, reference values and each other.

mod choice;
mod common;
mod conformance;
mod kkt;
mod properties;
mod real_data;
mod reference;
mod tampering;

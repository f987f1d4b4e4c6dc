//! Bernstein polynomials on the simplex, and the two sieves made of them.

mod basis;
mod pair;
mod polynomial;
mod restriction;
mod sieve;

pub use polynomial::BernsteinPolynomial;
pub use restriction::Restriction;
pub use sieve::BernsteinSieve;

//! The chance of two events about a Student vector, with its digits kept however small it is.

use alloc::vec;

use libm::{exp, sqrt};
use pickands_core::internal::Magnitude;

use super::elliptical::{Elliptical, HalfSpace};
use super::factor::{dot, minus_multiple, normalise};
use super::special::Student;

/// Plackett's identity takes a difference from the rarer chance; below this share it loses digits.
const LEAST_SHARE: f64 = 1e-3;
/// The trapezoid rule in the logarithm of the depth below a bound.
const STEP: f64 = 0.125;
const REACH: i32 = 400;

/// The chance of both.
pub(crate) fn probability(student: Student, first: HalfSpace, second: HalfSpace) -> Magnitude {
    let (rarer, other) = if first.bound < second.bound { (first, second) } else { (second, first) };
    let law = Elliptical::Student(student);
    let chance = super::probability::probability(&law, vec![rarer.clone(), other.clone()]);
    if chance > (LEAST_SHARE * student.cdf(rarer.bound)).max(1e-250) {
        return Magnitude::new(chance);
    }
    let density = joint_density(student, &rarer, &other);
    let depths =
        (-REACH..=REACH).map(|node| exp(f64::from(node) * STEP) * (1.0 + rarer.bound.abs()));
    depths.fold(Magnitude::ZERO, |sum, depth| sum + density(rarer.bound - depth) * (depth * STEP))
}

/// The derivative of the chance of both in the bound of `own`.
pub(crate) fn density_at_bound(student: Student, own: &HalfSpace, other: &HalfSpace) -> Magnitude {
    joint_density(student, own, other)(own.bound)
}

/// The density of the variable of `own`, times the chance of `other` given its value.
fn joint_density(
    student: Student,
    own: &HalfSpace,
    other: &HalfSpace,
) -> impl Fn(f64) -> Magnitude + use<> {
    let (degrees, bound) = (student.degrees(), other.bound);
    let corr = dot(&own.direction, &other.direction);
    let spread = normalise(&mut minus_multiple(&other.direction, corr, &own.direction));
    let given = Student::new(degrees + 1.0);
    move |t| {
        let room = (bound - corr * t) * sqrt((degrees + 1.0) / (degrees + t * t)) / spread;
        student.density(t) * given.lower_tail(room.clamp(-1e100, 1e100))
    }
}

use crate::Real;

/// The maximum, but NaN wins.
pub(super) fn worse<T: Real>(a: T, b: T) -> T {
    if a.is_nan() || a > b { a } else { b }
}

pub(super) fn largest<T: Real>(values: &[T]) -> T {
    values.iter().fold(T::zero(), |largest, value| worse(largest, value.abs()))
}

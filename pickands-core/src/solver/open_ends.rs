//! Serde for bounds. JSON has no infinity, so an infinite bound is written as none.

macro_rules! open_end {
    ($name:ident, $open:ident) => {
        pub mod $name {
            use alloc::vec::Vec;

            use serde::{Deserialize, Deserializer, Serialize, Serializer};

            use crate::Real;

            pub fn serialize<T: Real + Serialize, S: Serializer>(
                ends: &[T],
                serializer: S,
            ) -> Result<S::Ok, S::Error> {
                serializer.collect_seq(ends.iter().map(|&end| (end != T::$open()).then_some(end)))
            }

            pub fn deserialize<'de, T: Real + Deserialize<'de>, D: Deserializer<'de>>(
                deserializer: D,
            ) -> Result<Vec<T>, D::Error> {
                let ends = Vec::<Option<T>>::deserialize(deserializer)?;
                Ok(ends.into_iter().map(|end| end.unwrap_or(T::$open())).collect())
            }
        }
    };
}

open_end!(lower, neg_infinity);
open_end!(upper, infinity);

//! Serde for the types that are valid by construction. Reading one makes its constructor's checks.

use alloc::vec::Vec;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{BernsteinPolynomial, DependenceFunction, Gev, Points, Real, SpectralMixture};

macro_rules! through_constructor {
    ($name:ident$(<$float:ident>)? { $($field:ident: $kind:ty),* }, |$value:ident| $parts:expr, $build:expr) => {
        const _: () = {
            #[derive(Serialize, Deserialize)]
            struct Plain$(<$float: Real>)? { $($field: $kind),* }

            impl$(<$float: Real + Serialize>)? Serialize for $name$(<$float>)? {
                fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                    let $value = self;
                    let ($($field),*) = $parts;
                    Plain { $($field),* }.serialize(serializer)
                }
            }

            impl<'de $(, $float: Real + Deserialize<'de>)?> Deserialize<'de> for $name$(<$float>)? {
                fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                    let Plain { $($field),* } = Plain$(::<$float>)?::deserialize(deserializer)?;
                    $build.map_err(D::Error::custom)
                }
            }
        };
    };
}

through_constructor!(
    Gev { location: f64, scale: f64, shape: f64 },
    |gev| (gev.location(), gev.scale(), gev.shape()),
    Self::new(location, scale, shape)
);
through_constructor!(
    Points<T> { dimension: usize, weights: Vec<Vec<T>> },
    |points| (points.dimension(), points.iter().map(<[T]>::to_vec).collect()),
    Self::from_weights(dimension, weights)
);
through_constructor!(
    BernsteinPolynomial<T> { dimension: usize, degree: usize, coefficients: Vec<T> },
    |polynomial| (polynomial.dimension(), polynomial.degree(), polynomial.coefficients().to_vec()),
    Self::new(dimension, degree, coefficients)
);
through_constructor!(
    SpectralMixture<T> { atoms: Points<T>, masses: Vec<T>, smoothing: T },
    |mixture| (mixture.atoms().clone(), mixture.masses().to_vec(), mixture.smoothing()),
    Self::new(atoms, masses, smoothing)
);

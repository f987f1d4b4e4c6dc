#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Logistic,
    AsymmetricLogistic,
    TawnTrivariate,
    NegativeLogistic,
    HuslerReiss,
    ExtremalT,
    ExtremalSkewT,
    Dirichlet,
    MaxLinear,
    Independence,
    CompleteDependence,
    BrownResnick,
}

impl Kind {
    pub(super) const ALL: [Self; 12] = [
        Self::Logistic,
        Self::AsymmetricLogistic,
        Self::TawnTrivariate,
        Self::NegativeLogistic,
        Self::HuslerReiss,
        Self::ExtremalT,
        Self::ExtremalSkewT,
        Self::Dirichlet,
        Self::MaxLinear,
        Self::Independence,
        Self::CompleteDependence,
        Self::BrownResnick,
    ];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Logistic => "logistic",
            Self::AsymmetricLogistic => "asymmetric_logistic",
            Self::TawnTrivariate => "tawn_trivariate",
            Self::NegativeLogistic => "negative_logistic",
            Self::HuslerReiss => "husler_reiss",
            Self::ExtremalT => "extremal_t",
            Self::ExtremalSkewT => "extremal_skew_t",
            Self::Dirichlet => "dirichlet",
            Self::MaxLinear => "max_linear",
            Self::Independence => "independence",
            Self::CompleteDependence => "complete_dependence",
            Self::BrownResnick => "brown_resnick",
        }
    }

    /// Its numbers, vectors and matrices. Husler-Reiss takes just one of its two, and
    /// Brown-Resnick one pair of coordinates.
    pub(super) fn parameters(self) -> &'static [&'static str] {
        match self {
            Self::Logistic | Self::Dirichlet => &["alpha"],
            Self::TawnTrivariate => &["alpha", "theta", "phi", "psi"],
            Self::NegativeLogistic => &["theta"],
            Self::HuslerReiss => &["gamma", "lambda"],
            Self::ExtremalT => &["corr", "nu"],
            Self::ExtremalSkewT => &["corr", "slant", "nu"],
            Self::BrownResnick => &["range_km", "smoothness", "longitude", "latitude", "x", "y"],
            Self::MaxLinear => &["coefficients"],
            Self::AsymmetricLogistic | Self::Independence | Self::CompleteDependence => &[],
        }
    }
}

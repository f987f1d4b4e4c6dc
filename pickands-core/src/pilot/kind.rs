/// The built-in pilots.
///
/// With E = -ln U, each averages a function of xi(w) = min_i E_i / w_i over the rows. Under the
/// model xi is exponential with rate A(w). All give influence values.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum StandardPilot {
    /// The multivariate madogram of Marcon and others (2017), from the mean of exp(-xi). It leans
    /// on the largest values, so it suffers least when the small ones are not max-stable.
    #[default]
    Madogram,
    /// Pickands' estimator, from the mean of xi, corrected to be 1 at the vertices.
    Pickands,
    /// Pickands' estimator with no correction.
    PickandsUncorrected,
    /// The estimator of Caperaa, Fougeres and Genest, from the mean of ln xi, corrected to be 1 at
    /// the vertices.
    Cfg,
    /// The same with no correction.
    CfgUncorrected,
    /// Hall and Tajvidi's: the mean of xi after each column of E is divided by its mean.
    HallTajvidi,
    /// From the mean of xi^g: between `Cfg` (g near 0) and `Pickands` (g = 1).
    Power {
        /// The exponent g, from 0.01 to 1.
        exponent: f64,
    },
    /// The madogram's term raised to a power, so that the estimate rests on about the largest
    /// n / T rows of each column. It measures dependence at the level passed once in T rows, and
    /// has none of the madogram's bias when columns are many.
    ///
    /// With p = 1.5 T max w, A = p s / (1 - s), where s is the mean of exp(-p xi), corrected by the
    /// columns' own means to be exact at the vertices.
    Focused {
        /// The focus T, from 1 to the number of rows. `None` is the
        /// [automatic one](crate::Ladder::automatic_focus).
        focus: Option<f64>,
    },
    /// The madogram where that is right, and otherwise the focused pilot at the automatic focus:
    /// see [`PilotChoice`](crate::PilotChoice).
    Auto,
}

impl StandardPilot {
    /// [`Power`](Self::Power) with the usual exponent, 1/3.
    pub const POWER: Self = Self::Power { exponent: 1.0 / 3.0 };

    /// The name that the program and saved fits use, such as `hall-tajvidi` or `cfg-uncorrected`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Madogram => "madogram",
            Self::Pickands => "pickands",
            Self::PickandsUncorrected => "pickands-uncorrected",
            Self::Cfg => "cfg",
            Self::CfgUncorrected => "cfg-uncorrected",
            Self::HallTajvidi => "hall-tajvidi",
            Self::Power { .. } => "power",
            Self::Focused { .. } => "focused",
            Self::Auto => "auto",
        }
    }

    /// The focus, if it is the focused pilot and has been given one.
    pub fn focus(&self) -> Option<f64> {
        match *self {
            Self::Focused { focus } => focus,
            _ => None,
        }
    }

    /// Whether the data decide the pilot or its focus.
    pub fn is_automatic(&self) -> bool {
        matches!(self, Self::Auto | Self::Focused { focus: None })
    }

    /// What an automatic pilot becomes, if the data need this focus, or none.
    pub(super) fn settled(self, focus: Option<f64>) -> Self {
        match (self, focus) {
            (Self::Auto, None) => Self::Madogram,
            _ => Self::Focused { focus: focus.or(Some(1.0)) },
        }
    }

    /// The pilot with this [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        let corrected = [Self::Madogram, Self::Pickands, Self::Cfg, Self::HallTajvidi, Self::POWER];
        corrected
            .into_iter()
            .chain([
                Self::PickandsUncorrected,
                Self::CfgUncorrected,
                Self::Focused { focus: None },
                Self::Auto,
            ])
            .find(|pilot| pilot.name() == name)
    }
}

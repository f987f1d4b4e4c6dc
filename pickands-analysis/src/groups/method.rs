//! The options that say how A is estimated.

use std::fmt;
use std::sync::Arc;

use pickands::solver::{Limited, ProjectionSolver, Solver};
use pickands::{
    DatasetOptions, Margins, Method, PilotEstimator, SieveChoice, StandardPilot, Ties, limits,
};

use super::estimation::Estimation;
use super::record::RecordOptions;
use super::stopping::StoppingOptions;
use crate::error::{Error, Result};
use crate::options::rules::{choice, named, number, switch, whole};
use crate::options::{Group, Rule, Setting, group, options};

const HEADING: &str = "Method";
const MARGINS: &[&str] =
    &["ranks", "ecdf", "gev", "gev-moments", "gpd", "uniform", "frechet", "gumbel"];
const PILOTS: &[&str] =
    &["auto", "focused", "madogram", "pickands", "cfg", "hall-tajvidi", "power"];
const SIEVES: [(&str, SieveName); 5] = [
    ("auto", SieveName::Auto),
    ("bernstein", SieveName::Bernstein),
    ("bernstein-dominance", SieveName::BernsteinDominance),
    ("spectral", SieveName::Spectral),
    ("none", SieveName::None),
];

options! {
    /// Margins, pilot, sieve and solver.
    pub struct MethodOptions under HEADING {
        /// How columns are put on one scale [default: ranks]
        margins: Option<Margins> => named(MARGINS, Margins::from_name),
        /// With `margins = gpd`, the share of each column above its threshold [default: 0.02, or
        /// enough for 100 rows, up to 0.25]
        tail_fraction: Option<f64> => number("a number between 0 and 1, such as 0.05", |f| f > 0.0 && f < 1.0).called("F"),
        /// How equal values are ranked [default: average]
        ties: Option<TieRule> =>
            choice([("average", TieRule::Average), ("max", TieRule::Max), ("random", TieRule::Random)]),
        /// The raw estimator [default: auto, which is the madogram where that is right, and
        /// otherwise the focused pilot]
        pilot: Option<AnyPilot> => pilot(),
        /// Measure dependence at the level passed once in T rows, or auto. A number means
        /// `pilot = focused`
        focus: Option<Setting<f64>> => number("a number of rows, 1 or more", |t| t >= 1.0).or_auto().called("T"),
        /// Do not correct the pickands or cfg pilot to 1 at the vertices
        uncorrected: bool => switch(),
        /// The exponent of the power pilot, from 0.01 to 1 [default: 1/3]
        exponent: Option<f64> =>
            number("a number from 0.01 to 1", |g| (0.01..=1.0).contains(&g)).called("G"),
        /// What the pilot is projected on; none keeps the pilot [default: auto]
        sieve: Option<SieveName> => choice(SIEVES),
        /// The degree of a Bernstein sieve, or auto. Alone, it means `sieve = bernstein`
        degree: Option<Setting<usize>> => whole(1..=limits::MAX_DEGREE).or_auto().called("K"),
        /// The smoothing of the spectral sieve, from 0 to below 1, or auto. Alone, it means
        /// `sieve = spectral`
        smoothing: Option<Setting<f64>> =>
            number("a number from 0 to below 1", |s| (0.0..1.0).contains(&s)).or_auto().called("S"),
        /// The resolution of the lattice on which the pilot is fitted [default: suits the sieve]
        grid: Option<usize> => whole(1..=limits::MAX_POINTS - 1).called("M"),
        /// The solver of the projection [default: auto]
        solver: Option<Solver> => solver(),
        /// A set of these options; any given beside it win
        preset: Option<Preset> => choice([("paper", Preset::Paper)]).meaning(
            "paper",
            "`margins = ecdf` `ties = max` `pilot = madogram` `sieve = bernstein-dominance` `degree = 7`",
        ),
        /// What may end a solve early
        stopping: StoppingOptions => group(),
        /// What is done to the record first
        record: RecordOptions => group(),
    }
}

/// Any solver, by name.
pub fn solver() -> Rule<Solver> {
    named(&Solver::ALL.iter().map(Solver::name).collect::<Vec<_>>(), Solver::from_name)
}

fn pilot() -> Rule<AnyPilot> {
    named(PILOTS, |name| StandardPilot::from_name(name).map(AnyPilot::Standard))
        .or_object(AnyPilot::Own)
}

/// A raw estimator. To set your own by name, give a [`Value::object`](crate::Value::object) of an
/// `Arc<dyn PilotEstimator>`.
#[derive(Clone)]
#[non_exhaustive]
pub enum AnyPilot {
    /// A built-in one.
    Standard(StandardPilot),
    /// Your own.
    Own(Arc<dyn PilotEstimator>),
}

impl PartialEq for AnyPilot {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Standard(one), Self::Standard(other)) => one == other,
            (Self::Own(one), Self::Own(other)) => Arc::ptr_eq(one, other),
            _ => false,
        }
    }
}

impl fmt::Debug for AnyPilot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Standard(pilot) => pilot.fmt(f),
            Self::Own(pilot) => f.write_str(pilot.name()),
        }
    }
}

/// How equal values are ranked. See [`Ties`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum TieRule {
    /// Each gets the mean of their ranks.
    Average,
    /// Each gets the highest.
    Max,
    /// They are put in an order that the seed decides.
    Random,
}

/// What the pilot is projected on. See [`SieveChoice`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum SieveName {
    /// Chosen from the data.
    Auto,
    /// Bernstein polynomials with semi-definite second differences.
    Bernstein,
    /// Those with diagonally dominant ones.
    BernsteinDominance,
    /// Spectral mixtures.
    Spectral,
    /// Nothing: the pilot is kept.
    None,
}

/// A set of options.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Preset {
    /// The method of Marcon and others (2017).
    Paper,
}

impl MethodOptions {
    /// The options given that say how A is fitted, and not what the data are.
    pub(crate) fn of_the_fit(&self) -> Vec<&'static str> {
        let record = RecordOptions::default();
        Self { margins: None, tail_fraction: None, record, ..self.clone() }.changed()
    }

    /// Applies the preset and the defaults, and refuses options that do not go together.
    pub(crate) fn resolve(&self, seed: u64) -> Result<Estimation> {
        let (pilot, is_paper) = (self.pilot()?, self.preset == Some(Preset::Paper));
        let margins = self.margins.or((is_paper && pilot.takes_ecdf()).then_some(Margins::Ecdf));
        if margins == Some(Margins::Ecdf) && !pilot.takes_ecdf() {
            return Err(Error::conflict(
                "margins",
                "`margins = ecdf` reaches 1, which only `pilot = madogram` and focused can take; use `margins = ranks`",
            ));
        }
        if self.tail_fraction.is_some()
            && self.margins.is_some_and(|margins| margins != Margins::Gpd)
        {
            return Err(Error::conflict("tail_fraction", "`tail_fraction` needs `margins = gpd`"));
        }
        let margins = self.tail_fraction.map(|_| Margins::Gpd).or(margins);
        let ties = match self.ties {
            Some(TieRule::Random) => Ties::Random { seed },
            Some(TieRule::Max) => Ties::Max,
            None if is_paper => Ties::Max,
            Some(TieRule::Average) | None => Ties::Average,
        };
        let mut method = Method::default();
        method.pilot = pilot;
        method.sieve = self.sieve()?;
        method.grid = self.grid;
        let solver = self.solver.filter(|solver| !matches!(solver, Solver::Auto));
        method.solver = solver.map(|solver| Arc::new(solver) as Arc<dyn ProjectionSolver>);
        if let Some(stopping) = self.stopping.resolve()? {
            let solver = Arc::new(self.solver.unwrap_or_default());
            method.solver = Some(Arc::new(Limited::new(solver, &stopping)));
        }
        let mut data = DatasetOptions::default();
        (data.margins, data.ties, data.tail_fraction) = (margins, ties, self.tail_fraction);
        Ok(Estimation { data, method, record: self.record.clone(), rows_per_year: None })
    }

    fn pilot(&self) -> Result<Arc<dyn PilotEstimator>> {
        let is_tuned = self.focus.and_then(Setting::fixed).is_some()
            || self.exponent.is_some()
            || self.uncorrected;
        match &self.pilot {
            None => Ok(Arc::new(self.standard_pilot(None)?)),
            Some(AnyPilot::Standard(pilot)) => Ok(Arc::new(self.standard_pilot(Some(*pilot))?)),
            Some(AnyPilot::Own(_)) if is_tuned => Err(Error::conflict(
                "pilot",
                "`focus`, `exponent` and `uncorrected` are not for a `pilot` of your own",
            )),
            Some(AnyPilot::Own(pilot)) => Ok(Arc::clone(pilot)),
        }
    }

    fn standard_pilot(&self, named: Option<StandardPilot>) -> Result<StandardPilot> {
        let pilot = match (named, self.focus.and_then(Setting::fixed)) {
            (None | Some(StandardPilot::Auto | StandardPilot::Focused { .. }), focus @ Some(_)) => {
                StandardPilot::Focused { focus }
            }
            (Some(_), Some(_)) => {
                return Err(Error::conflict(
                    "focus",
                    "`focus` needs `pilot = focused`; the paper's pilots have none",
                ));
            }
            (Some(pilot), None) => pilot,
            (None, None) if self.preset.is_some() => StandardPilot::Madogram,
            (None, None) => StandardPilot::Auto,
        };
        let pilot = match (pilot, self.exponent) {
            (StandardPilot::Power { .. }, Some(exponent)) => StandardPilot::Power { exponent },
            (_, Some(_)) => {
                return Err(Error::conflict("exponent", "`exponent` needs `pilot = power`"));
            }
            (pilot, None) => pilot,
        };
        match (pilot, self.uncorrected) {
            (pilot, false) => Ok(pilot),
            (StandardPilot::Pickands, true) => Ok(StandardPilot::PickandsUncorrected),
            (StandardPilot::Cfg, true) => Ok(StandardPilot::CfgUncorrected),
            _ => {
                Err(Error::conflict("uncorrected", "`uncorrected` needs `pilot = pickands` or cfg"))
            }
        }
    }

    fn sieve(&self) -> Result<SieveChoice> {
        let degree = self.degree.and_then(Setting::fixed);
        let smoothing = self.smoothing.and_then(Setting::fixed);
        let degree_or_preset = match (self.degree, self.preset.map(|_| Method::paper().sieve)) {
            (None, Some(SieveChoice::BernsteinDominance { degree })) => degree,
            _ => degree,
        };
        let sieve = self.sieve.unwrap_or_else(|| self.implied_sieve());
        let degree = match sieve {
            SieveName::Bernstein | SieveName::BernsteinDominance => degree_or_preset,
            _ => degree,
        };
        let name = SIEVES.iter().find(|(_, one)| *one == sieve).map_or("auto", |(name, _)| name);
        SieveChoice::from_name(name, degree, smoothing).map_err(|_| {
            match (self.degree.and_then(Setting::fixed), smoothing) {
                (Some(_), Some(_)) => Error::conflict(
                    "degree",
                    "`degree` is for a Bernstein sieve and `smoothing` for the spectral one; give only one",
                ),
                (Some(_), None) => Error::conflict(
                    "degree",
                    "`degree` needs `sieve = bernstein` or bernstein-dominance",
                ),
                (None, _) => Error::conflict("smoothing", "`smoothing` needs `sieve = spectral`"),
            }
        })
    }

    fn implied_sieve(&self) -> SieveName {
        match (self.degree, self.smoothing, self.preset) {
            (None, Some(_), _) | (_, Some(Setting::Fixed(_)), _) => SieveName::Spectral,
            (.., Some(Preset::Paper)) => SieveName::BernsteinDominance,
            (Some(_), None, None) => SieveName::Bernstein,
            _ => SieveName::Auto,
        }
    }
}

//! Ranking by cross-validation.

use pickands_core::internal::FocusChoice;

use super::candidate::Candidate;
use super::faces::{Faces, mean_square};
use super::kind::{Family, Skipped};
use super::least_squares::{self, FamilyFit};
use crate::models::Stations;
use crate::runtime::parallel;
use crate::runtime::random::{self, Purpose};
use crate::{DependenceFunction, Error, PilotEstimator, Progress, Refusal, Sample};

const MAX_FOLDS: usize = 100;

/// Another way to estimate A from a sample, usually the nonparametric fit.
pub type Reference<'a> = dyn Fn(&Sample) -> Result<Box<dyn DependenceFunction>, Error> + Sync + 'a;

/// What [`compare`] fits, and how it splits the rows.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CompareOptions {
    /// [`Family::ALL`] by default.
    pub families: Vec<Family>,
    /// From 2 to 100, and no more than the rows; 10 by default.
    pub folds: usize,
    /// Decides which rows go in which fold.
    pub seed: u64,
    /// One for each column. [`Family::BrownResnick`] needs them.
    pub stations: Option<Stations>,
}

impl Default for CompareOptions {
    fn default() -> Self {
        Self {
            families: Family::ALL.to_vec(),
            folds: 10,
            seed: crate::DEFAULT_SEED,
            stations: None,
        }
    }
}

impl CompareOptions {
    /// Checks the number of folds against a sample's rows.
    ///
    /// # Errors
    /// The typed form of what [`compare`] would refuse as [`Error::Invalid`].
    pub fn check(&self, rows: usize) -> Result<(), Refusal> {
        if (2..=MAX_FOLDS.min(rows)).contains(&self.folds) {
            return Ok(());
        }
        Err(Refusal::Folds { folds: self.folds, most: MAX_FOLDS, rows })
    }
}

/// How well one way of estimating A does. Each figure is in the units of A.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Score {
    /// The root mean square difference between the fit to all rows and their pilot. More
    /// parameters lower it, whether or not they are needed.
    pub distance: f64,
    /// The same between a fit and the pilot of the rows left out of it, over the folds. Most of
    /// it is the noise of those rows, which is the same for all, so read differences.
    pub cross_validated: f64,
    /// The standard error, over the folds, of the difference in `cross_validated` from the best
    /// family. A difference within about two of them does not tell the two apart.
    pub standard_error: f64,
}

/// A family fitted to all rows, and its score.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RankedFit {
    /// The fit.
    pub fit: FamilyFit,
    /// The score.
    pub score: Score,
}

/// The result of [`compare`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Comparison {
    /// At least one family, from the least cross-validated distance to the greatest.
    pub ranking: Vec<RankedFit>,
    /// The reference's score on the same folds and points, if it was given and did not fail.
    pub reference: Option<Score>,
    /// What was left out.
    pub skipped: Vec<Skipped>,
}

/// Fits families to the pilot of a sample, and ranks them by how well they predict rows that
/// they were not fitted to. The result does not depend on the number of threads.
///
/// ```
/// use pickands::family::{CompareOptions, Family, compare};
/// use pickands::models::{Model, Sampler};
/// use pickands::{Margins, Sample, StandardPilot, Ties};
/// use rand::SeedableRng;
///
/// let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
/// let draws = Model::dirichlet(&[0.2, 5.0, 5.0])?.sample(&mut rng, 2000)?;
/// let rows: Vec<&[f64]> = draws.chunks(3).collect();
/// let sample = Sample::from_rows(&rows, Margins::Ranks, Ties::Average)?;
///
/// let result = compare(&sample, &StandardPilot::Madogram, &CompareOptions::default(), None, &())?;
/// assert_eq!(result.ranking[0].fit.family, Family::Dirichlet);
/// # Ok::<(), pickands::Error>(())
/// ```
///
/// # Errors
/// If an option is out of range, the pilot fails, no family can be fitted, or `progress` cancels.
pub fn compare(
    sample: &Sample,
    pilot: &dyn PilotEstimator,
    options: &CompareOptions,
    reference: Option<&Reference<'_>>,
    progress: &dyn Progress,
) -> Result<Comparison, Error> {
    let families = Family::in_order(&options.families)?;
    // The folds keep the choice made on the whole sample.
    let chosen = FocusChoice::settle(pilot, sample);
    let pilot = chosen.as_ref().map_or(pilot, |(chosen, _)| &**chosen);
    let folds = Folds::new(sample, pilot, options, progress)?;
    let parts = folds.pilots.len();
    let tasks = parts * (families.len() + usize::from(reference.is_some()));
    let outcomes = parallel::try_map(tasks, "fitting families", progress, |task| {
        let part = task % parts;
        let outcome = match reference.filter(|_| task / parts == families.len()) {
            Some(estimate) => (folds.training(part).and_then(|rows| estimate(&rows)))
                .and_then(|function| Ok((None, folds.faces.values(&function)?))),
            None => Candidate::new(
                families[task / parts],
                sample.dimension(),
                options.stations.as_ref(),
            )
            .and_then(|candidate| least_squares::fit(&candidate, &folds.faces, &folds.pilots[part]))
            .map(|(fit, values)| (Some(fit), values)),
        };
        match outcome {
            Err(Error::Cancelled) => Err(Error::Cancelled),
            other => Ok(other.map(|(fit, values)| (fit, folds.loss(part, &values)))),
        }
    })?;

    let (mut fitted, mut reference, mut skipped) = (Vec::new(), None, Vec::new());
    for (place, outcomes) in outcomes.chunks(parts).enumerate() {
        match outcomes.iter().cloned().collect::<Result<(Vec<_>, Vec<_>), _>>() {
            Err(reason) => skipped.push(Skipped { family: families.get(place).copied(), reason }),
            Ok((mut fits, losses)) => match fits.swap_remove(0) {
                Some(fit) => fitted.push((fit, Losses(losses))),
                None => reference = Some(Losses(losses)),
            },
        }
    }
    fitted.sort_by(|a, b| a.1.cross_validated().total_cmp(&b.1.cross_validated()));
    let Some((_, best)) = fitted.first() else { return Err(skipped.swap_remove(0).reason) };
    let rank = |(fit, losses): &(FamilyFit, Losses)| RankedFit {
        fit: fit.clone(),
        score: losses.score(best),
    };
    let reference = reference.map(|losses| losses.score(best));
    Ok(Comparison { ranking: fitted.iter().map(rank).collect(), reference, skipped })
}

/// Part 0 is the whole sample, and part k the sample without fold k.
struct Folds<'a> {
    sample: &'a Sample,
    faces: Faces,
    /// Each row's fold, from 1.
    fold_of: Vec<usize>,
    /// Each part's pilot on the faces.
    pilots: Vec<Vec<f64>>,
}

impl<'a> Folds<'a> {
    fn new(
        sample: &'a Sample,
        pilot: &dyn PilotEstimator,
        options: &CompareOptions,
        progress: &dyn Progress,
    ) -> Result<Self, Error> {
        let (rows, count) = (sample.rows(), options.folds);
        options.check(rows)?;
        let places =
            random::choose(&mut random::stream(options.seed, Purpose::Folds, 0), rows, rows);
        let fold_of = places.into_iter().map(|place| 1 + place % count).collect();
        let faces = Faces::new(sample.dimension())?;
        let folds = Self { sample, faces, fold_of, pilots: Vec::new() };
        let pilots = parallel::try_map(count + 1, "pilots of the folds", progress, |part| {
            folds.faces.values(&pilot.estimate(&folds.training(part)?)?)
        })?;
        Ok(Self { pilots, ..folds })
    }

    fn training(&self, part: usize) -> Result<Sample, Error> {
        if part == 0 {
            return Ok(self.sample.clone());
        }
        let rows: Vec<_> =
            (0..self.fold_of.len()).filter(|&row| self.fold_of[row] != part).collect();
        self.sample.select_rows(&rows).map_err(|error| {
            Error::Invalid(format!(
                "too little is left to cross-validate: without fold {part}, {error}"
            ))
        })
    }

    /// The mean square from the whole pilot for part 0, and else from the pilot of the fold.
    ///
    /// A pilot of a fold's few rows alone would be biased by their ranks. Its jackknife
    /// pseudo-value, which is what they add to the pilot of the other rows, is not.
    fn loss(&self, part: usize, values: &[f64]) -> f64 {
        let left_out = self.fold_of.iter().filter(|&&fold| fold == part).count();
        let ratio = self.fold_of.len() as f64 / left_out.max(1) as f64;
        let pairs = self.pilots[0].iter().zip(&self.pilots[part]);
        let target: Vec<f64> = pairs.map(|(whole, rest)| rest + ratio * (whole - rest)).collect();
        mean_square(values, &target)
    }
}

/// One for each part.
struct Losses(Vec<f64>);

impl Losses {
    fn cross_validated(&self) -> f64 {
        mean(&self.0[1..]).sqrt()
    }

    fn score(&self, best: &Self) -> Score {
        let gaps: Vec<f64> = self.0.iter().zip(&best.0).skip(1).map(|(a, b)| a - b).collect();
        let variance = mean_square(&gaps, &vec![mean(&gaps); gaps.len()]) / (gaps.len() - 1) as f64;
        // A difference of roots is the difference of squares over the sum of the roots.
        let roots = (self.cross_validated() + best.cross_validated()).max(f64::MIN_POSITIVE);
        Score {
            distance: self.0[0].sqrt(),
            cross_validated: self.cross_validated(),
            standard_error: variance.sqrt() / roots,
        }
    }
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

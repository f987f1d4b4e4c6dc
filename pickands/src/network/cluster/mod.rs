//! Groups of columns whose extremes come together, and a fit of each group.

mod madogram;
mod pam;
mod sampled;
mod search;
mod tiles;

use std::collections::btree_map::{BTreeMap, Entry};

use pam::Partition;
use sampled::SAMPLE;
use search::{Found, mean};

use crate::data::columns::{check_length, in_whole_table, is_local, name_of};
use crate::data::wide::Columns;
use crate::diagnostic::{Diagnostic, messages};
use crate::estimation::fit::fit_by;
use crate::estimation::shared_pilot;
use crate::{
    Error, Estimator, Fit, FitOptions, Margins, Progress, Refusal, SharedPilot, Ties, limits,
};

/// The most clusters that an automatic choice tries.
const MOST_TRIED: usize = 20;

/// What [`cluster`] does. Start from the default and set fields.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct ClusterOptions {
    /// The margins of both the distances and the fits.
    pub margins: Margins,
    /// How equal values are ranked.
    pub ties: Ties,
    /// The number of clusters. Default: the one from 2 to 20 with the highest mean silhouette.
    pub clusters: Option<usize>,
    /// How many members of each cluster are fitted, the nearest to its medoid. Theta grows with
    /// the number of columns, so clusters compare only at one size. Default: 7.
    pub size: usize,
    /// How each cluster is fitted. Its `columns` name the whole table's. Its `points` are reported
    /// by the fits that have as many columns, and the default points by the others.
    pub fit: FitOptions,
}

/// A partition of the columns.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Clustering {
    /// In the order of their first members.
    pub clusters: Vec<Cluster>,
    /// The pilot of every fit.
    pub pilot: SharedPilot,
    /// The mean F-madogram between a column and its medoid, which the search lowers.
    pub mean_distance: f64,
    /// Each column's silhouette, from -1 (nearer another cluster) to 1 (well inside its own). It is
    /// 0 for a column that is alone, and when there is one cluster.
    pub silhouettes: Vec<f64>,
    /// Their mean.
    pub silhouette: f64,
    /// Each number of clusters that was tried, with its mean silhouette.
    pub tried: Vec<(usize, f64)>,
    /// Above 2,000 columns, how many were drawn at random, by the seed of the fits. The medoids and
    /// `tried` are then that sample's, and each silhouette is measured against it.
    pub sampled: Option<usize>,
    /// What the user should know about the distances. Each fit has its own warnings.
    pub warnings: Vec<String>,
    /// The same, with their codes and numbers.
    pub diagnostics: Vec<Diagnostic>,
}

/// One group of columns.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Cluster {
    /// The central column.
    pub medoid: usize,
    /// All its columns, ascending.
    pub members: Vec<usize>,
    /// The members nearest the medoid, itself included, ascending.
    pub fitted: Vec<usize>,
    /// The mean silhouette of its members.
    pub silhouette: f64,
    /// The fit of those columns, or why there is none: it has one member, say, or too few
    /// complete rows.
    pub fit: Result<Fit, Error>,
}

impl Default for ClusterOptions {
    fn default() -> Self {
        Self {
            margins: Margins::default(),
            ties: Ties::default(),
            clusters: None,
            size: 7,
            fit: FitOptions::default(),
        }
    }
}

/// Partitions the columns around medoids (PAM), with the F-madogram as their distance, and fits the
/// core of each cluster. NaN marks a missing value; distances drop rows pair by pair.
///
/// ```
/// use pickands::cluster::{ClusterOptions, cluster};
///
/// let column = |step: u32| (0..53).map(|row| f64::from(row * step % 53)).collect::<Vec<_>>();
/// let found = cluster(&[1, 20, 1, 20].map(column), &ClusterOptions::default(), &())?;
/// assert_eq!(found.clusters[0].members, [0, 2]);
/// assert_eq!(found.clusters[1].members, [1, 3]);
/// assert_eq!(found.silhouette, 1.0);
/// # Ok::<(), pickands::Error>(())
/// ```
///
/// # Errors
/// If an option or a value is out of range, a column is constant or nearly empty, or a size is
/// past the [`limits`].
pub fn cluster<C: AsRef<[f64]>>(
    columns: &[C],
    options: &ClusterOptions,
    progress: &dyn Progress,
) -> Result<Clustering, Error> {
    cluster_table(&Columns::new(columns, options.margins, options.ties)?, options, progress)
}

fn cluster_table(
    table: &Columns,
    options: &ClusterOptions,
    progress: &dyn Progress,
) -> Result<Clustering, Error> {
    let (fewest, most) = options.counts_to_try(table.len())?;
    let sampled = (table.len() > SAMPLE).then(|| SAMPLE.max(2 * most).min(table.len()));
    let Found { partition, silhouettes, tried, diagnostics } = match sampled {
        None => search::among_all(table, fewest..=most, progress)?,
        Some(size) => sampled::among_some(table, size, fewest..=most, options.fit.seed, progress)?,
    };

    let groups = groups(&partition);
    let (count, mut clusters) = (groups.len(), Vec::new());
    // A prepared problem may take hundreds of megabytes, so fits of one size share theirs in turn.
    let mut estimators = BTreeMap::new();
    let cores: Vec<Vec<usize>> = groups
        .iter()
        .map(|(medoid, members)| nearest(&partition, *medoid, members, options.size))
        .collect();
    let samples = cores
        .iter()
        .filter_map(|core| Some((table.treated(core, &options.fit.treatment).ok()?, core.len())));
    let (pilot, shared) = shared_pilot::settle(&options.fit.method.pilot, samples);
    let mut options = options.clone();
    options.fit.method.pilot = pilot;
    for ((medoid, members), fitted) in groups.into_iter().zip(cores) {
        let fit = match options.fit_columns(table, &fitted, &mut estimators) {
            Err(error) if fitted.len() > 1 && !is_local(&error) => return Err(error),
            fit => fit,
        };
        let silhouette = mean(members.iter().map(|&member| silhouettes[member]));
        clusters.push(Cluster { medoid, members, fitted, silhouette, fit });
        if progress.advance("clusters", clusters.len(), count).is_break() {
            return Err(Error::Cancelled);
        }
    }
    Ok(Clustering {
        clusters,
        pilot: shared,
        mean_distance: partition.cost() / table.len() as f64,
        silhouette: mean(silhouettes.iter().copied()),
        silhouettes,
        tried,
        sampled,
        warnings: messages(&diagnostics),
        diagnostics,
    })
}

impl ClusterOptions {
    /// Checks the number of clusters and the size against a table's number of columns.
    ///
    /// # Errors
    /// The typed form of what [`cluster`] would refuse as [`Error::Invalid`].
    pub fn check(&self, columns: usize) -> Result<(), Refusal> {
        match self.clusters {
            _ if self.size < 2 => Err(Refusal::ClusterSize { size: self.size }),
            Some(clusters) if !(1..=columns).contains(&clusters) => {
                Err(Refusal::ClusterCount { clusters, columns })
            }
            None if columns < 3 => Err(Refusal::TooFewToChooseClusters { columns }),
            _ => Ok(()),
        }
    }

    /// Checks the options, and gives the fewest and most clusters to try.
    fn counts_to_try(&self, columns: usize) -> Result<(usize, usize), Error> {
        check_length("column names", columns, self.fit.columns.as_ref().map(Vec::len))?;
        self.check(columns)?;
        let most = limits::MAX_DIMENSION;
        limits::check("clusters", self.clusters.or(Some(0)), most, "ask for fewer")?;
        Ok(self.clusters.map_or((2, MOST_TRIED.min(columns - 1)), |count| (count, count)))
    }

    fn fit_columns(
        &self,
        table: &Columns,
        chosen: &[usize],
        estimators: &mut BTreeMap<usize, Estimator>,
    ) -> Result<Fit, Error> {
        let name = |&column: &usize| name_of(self.fit.columns.as_deref(), column);
        let columns: Vec<String> = chosen.iter().map(name).collect();
        let points = self.fit.points.clone().filter(|points| points.dimension() == chosen.len());
        let values: Vec<&[f64]> = chosen.iter().map(|&column| table.values[column]).collect();
        let treatment = self.fit.treatment.of_columns(&columns, &values);
        let sample = table.treated(chosen, &treatment)?;
        let options = FitOptions { columns: Some(columns), points, treatment, ..self.fit.clone() };
        let estimator = match estimators.entry(chosen.len()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(options.estimator(chosen.len())?),
        };
        fit_by(estimator, &sample, &options, &()).map_err(|error| in_whole_table(error, chosen))
    }
}

/// Each medoid with its members, in the order of their first members.
fn groups(partition: &Partition) -> Vec<(usize, Vec<usize>)> {
    let mut groups: Vec<_> = partition.medoids.iter().map(|&medoid| (medoid, Vec::new())).collect();
    partition
        .items
        .iter()
        .enumerate()
        .for_each(|(column, item)| groups[item.cluster].1.push(column));
    groups.sort_unstable_by_key(|(_, members)| members[0]);
    groups
}

fn nearest(partition: &Partition, medoid: usize, members: &[usize], size: usize) -> Vec<usize> {
    let (mut chosen, to_medoid) = (members.to_vec(), |at: usize| partition.items[at].nearest);
    chosen.sort_by(|&a, &b| {
        to_medoid(a).total_cmp(&to_medoid(b)).then((b == medoid).cmp(&(a == medoid)))
    });
    chosen.truncate(size);
    chosen.sort_unstable();
    chosen
}

//! Clusters of more columns than a matrix of distances could hold. The medoids are those of a
//! random sample of columns; every column joins the nearest, and is judged against that sample.

use std::ops::RangeInclusive;

use super::madogram::{Distances, Doubts, on_its_own_rows};
use super::pam::{self, Assignment, Partition};
use super::search::{self, Found};
use super::tiles::Tiles;
use crate::data::wide::Columns;
use crate::runtime::parallel;
use crate::runtime::random::{self, Purpose};
use crate::{Error, Progress};

/// The most columns whose distances are all held; and the size of the sample where there are more.
pub(super) const SAMPLE: usize = 2_000;
const COLUMNS_PER_TASK: usize = 128;

pub(super) fn among_some(
    table: &Columns,
    size: usize,
    counts: RangeInclusive<usize>,
    seed: u64,
    progress: &dyn Progress,
) -> Result<Found, Error> {
    let all: Vec<usize> = (0..table.len()).collect();
    let uniform = in_tasks(&all, "margins", progress, |part| {
        part.iter().map(|&column| uniform(table, column)).collect()
    })?;
    // The order is random, so the first columns are a random start.
    let sample = random::choose(&mut random::stream(seed, Purpose::Columns, 0), all.len(), size);
    let values = |part: &[usize]| part.iter().map(|&at| &uniform[at][..]).collect::<Vec<_>>();
    let tiles = Tiles::new(&values(&sample));
    let among = in_tasks(&sample, "distances", progress, |part| Ok(tiles.from(&values(part)).0))?;
    let distances = Distances::from_fn(size, |i, j| among[i][j].into());
    let swap = |count| pam::swap_eagerly(&distances, &all[..count]);
    let Found { partition: of_sample, tried, .. } =
        search::best(&distances, counts, swap, progress)?;

    let (sizes, mut places) = (of_sample.sizes(), vec![None; all.len()]);
    sample.iter().enumerate().for_each(|(place, &column)| places[column] = Some(place));
    let judge = |(&column, to): (&usize, Vec<f32>)| {
        let to_medoids = of_sample.medoids.iter().map(|&medoid| to[medoid].into());
        let item = places[column]
            .map_or_else(|| Assignment::new(to_medoids, None), |place| of_sample.items[place]);
        let is_itself = |cluster| places[column].is_some() && cluster == item.cluster;
        let sums = of_sample.sums(to.iter().map(|&distance| distance.into()));
        let others = |cluster| sizes[cluster] - f64::from(is_itself(cluster));
        (item, pam::silhouette(item.cluster, &sums, others))
    };
    let parts = in_tasks(&all, "members", progress, |part| {
        let (distances, doubts) = tiles.from(&values(part));
        Ok(vec![(part.iter().zip(distances).map(judge).collect::<Vec<_>>(), doubts)])
    })?;
    let doubts = parts.iter().map(|part| part.1).fold(Doubts::default(), Doubts::and);
    let (items, silhouettes) = parts.into_iter().flat_map(|part| part.0).unzip();
    let medoids = of_sample.medoids.iter().map(|&place| sample[place]).collect();
    let diagnostics = doubts.diagnostics(all.len() * size);
    Ok(Found { partition: Partition { medoids, items }, silhouettes, tried, diagnostics })
}

/// A column on the uniform scale of its own rows, with NaN in its gaps.
fn uniform(table: &Columns, column: usize) -> Result<Vec<f32>, Error> {
    let sample = on_its_own_rows(table, column)?;
    let mut uniform = vec![f32::NAN; table.values[column].len()];
    let values = sample.columns().take(1).flatten();
    sample.source_rows().zip(values).for_each(|(row, &value)| uniform[row] = value as f32);
    Ok(uniform)
}

fn in_tasks<R: Send>(
    columns: &[usize],
    stage: &str,
    progress: &dyn Progress,
    work: impl Fn(&[usize]) -> Result<Vec<R>, Error> + Sync + Send,
) -> Result<Vec<R>, Error> {
    let tasks: Vec<&[usize]> = columns.chunks(COLUMNS_PER_TASK).collect();
    let parts = parallel::try_map(tasks.len(), stage, progress, |task| work(tasks[task]))?;
    Ok(parts.into_iter().flatten().collect())
}

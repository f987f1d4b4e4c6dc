//! How many columns passed their levels in the rows of the record.

use super::levels::ColumnLevel;
use crate::Sample;
use crate::law::Laws;
use crate::screen::ties::runs;

/// For r = 1 to d, the rows in which at least r columns are among their n p largest.
pub(super) fn observed(sample: &Sample, levels: &[ColumnLevel]) -> Vec<f64> {
    let rows = sample.rows() as f64;
    let (mut whole, mut partial) = (vec![0_u16; sample.rows()], Vec::new());
    for ((values, ascending), level) in
        sample.observations().zip(sample.ascending_rows()).zip(levels)
    {
        let mut room = rows * level.probability;
        for run in runs(values, ascending).rev() {
            let share = room / run.len() as f64;
            if share < 1.0 - 1e-9 {
                partial.extend(run.iter().filter(|_| share > 1e-9).map(|&row| (row, share)));
                break;
            }
            run.iter().for_each(|&row| whole[row as usize] += 1);
            room -= run.len() as f64;
        }
    }
    let mut exactly = vec![0.0; levels.len() + 1];
    whole.iter().for_each(|&count| exactly[usize::from(count)] += 1.0);
    partial.sort_by_key(|&(row, _)| row);
    for shares in partial.chunk_by(|a, b| a.0 == b.0) {
        let sure = usize::from(whole[shares[0].0 as usize]);
        exactly[sure] -= 1.0;
        let more = how_many(shares.iter().map(|&(_, share)| share));
        exactly[sure..].iter_mut().zip(more).for_each(|(rows, chance)| *rows += chance);
    }
    at_least(exactly)
}

/// The same for the values themselves, if the levels have values.
pub(super) fn passed(sample: &Sample, levels: &[ColumnLevel], laws: &Laws) -> Option<Vec<f64>> {
    let mut counts = vec![0; sample.rows()];
    for (column, (values, level)) in sample.observations().zip(levels).enumerate() {
        let level = laws.sign(column) * level.value?;
        counts
            .iter_mut()
            .zip(values)
            .for_each(|(count, &value)| *count += usize::from(value > level));
    }
    let mut exactly = vec![0.0; levels.len() + 1];
    counts.into_iter().for_each(|count| exactly[count] += 1.0);
    Some(at_least(exactly))
}

/// The chances that 0, 1, 2, ... of some independent events happen.
pub(super) fn how_many(chances: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut exactly = vec![1.0];
    for chance in chances {
        exactly.push(0.0);
        for count in (1..exactly.len()).rev() {
            exactly[count] = exactly[count] * (1.0 - chance) + exactly[count - 1] * chance;
        }
        exactly[0] *= 1.0 - chance;
    }
    exactly
}

/// From the amounts for exactly 0 to d, those for at least 1 to d.
pub(super) fn at_least(mut exactly: Vec<f64>) -> Vec<f64> {
    for count in (1..exactly.len()).rev() {
        exactly[count] = exactly[count].max(0.0);
        exactly[count - 1] += exactly[count];
    }
    exactly.split_off(1)
}

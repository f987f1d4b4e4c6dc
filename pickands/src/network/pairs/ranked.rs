//! Each column sorted once, and ranked once for its own pattern of gaps.

use std::borrow::Cow;
use std::collections::HashMap;

use pickands_core::internal::pairwise::Ranked;

use crate::Ties;
use crate::runtime::parallel;

const COLUMNS_PER_TASK: usize = 256;

pub(super) struct RankedTable<'a> {
    values: &'a [&'a [f64]],
    ties: Ties,
    columns: Vec<Column>,
    /// The rows that have a value, for each pattern of gaps.
    patterns: Vec<Vec<u16>>,
}

pub(super) struct RankedPair<'a> {
    pub ranks: [Cow<'a, Ranked>; 2],
    pub rows: Cow<'a, [u16]>,
}

struct Column {
    pattern: usize,
    /// The table's rows, from the greatest value.
    descending: Vec<u16>,
    /// `None` if it is constant, or has an infinite value.
    own: Option<Ranked>,
}

impl<'a> RankedTable<'a> {
    /// The columns must be no longer than a `u16` counts.
    pub fn new(values: &'a [&'a [f64]], ties: Ties) -> Self {
        let mut table = Self { values, ties, columns: Vec::new(), patterns: Vec::new() };
        let (mut known, mut patterns) = (HashMap::new(), Vec::new());
        for column in values {
            let rows: Vec<u16> =
                (0..).zip(*column).filter(|x| !x.1.is_nan()).map(|x| x.0).collect();
            patterns.push(*known.entry(rows).or_insert_with_key(|rows| {
                table.patterns.push(rows.clone());
                table.patterns.len() - 1
            }));
        }
        let column = |at: usize| {
            let (rows, value) = (&table.patterns[patterns[at]], |row| values[at][usize::from(row)]);
            let mut descending = rows.clone();
            descending.sort_unstable_by(|&a, &b| value(b).total_cmp(&value(a)));
            let is_finite = rows.iter().all(|&row| value(row).is_finite());
            let own = table.rank(at, &descending, rows).filter(|_| is_finite);
            Column { pattern: patterns[at], descending, own }
        };
        let tasks = parallel::map(values.len().div_ceil(COLUMNS_PER_TASK), |task| {
            let part = (task * COLUMNS_PER_TASK..values.len()).take(COLUMNS_PER_TASK);
            part.map(column).collect::<Vec<_>>()
        });
        table.columns = tasks.into_iter().flatten().collect();
        table
    }

    /// The number of rows of the commonest pattern.
    pub fn usual_rows(&self) -> usize {
        let mut counts = vec![0; self.patterns.len()];
        self.columns.iter().for_each(|column| counts[column.pattern] += 1);
        counts.iter().zip(&self.patterns).max_by_key(|x| x.0).map_or(0, |(_, rows)| rows.len())
    }

    /// The rows that two columns have in common, if they have one pattern.
    pub fn shared_rows(&self, columns: [usize; 2]) -> Option<&[u16]> {
        let [first, second] = columns.map(|column| self.columns[column].pattern);
        (first == second).then(|| &self.patterns[first][..])
    }

    /// Both columns' ranks among their common rows, unless one is constant there or infinite.
    pub fn pair(&self, columns @ [first, second]: [usize; 2]) -> Option<RankedPair<'_>> {
        let own = [self.columns[first].own.as_ref()?, self.columns[second].own.as_ref()?];
        if let Some(rows) = self.shared_rows(columns) {
            return Some(RankedPair { ranks: own.map(Cow::Borrowed), rows: rows.into() });
        }
        let mut rows = self.patterns[self.columns[first].pattern].clone();
        rows.retain(|&row| !self.values[second][usize::from(row)].is_nan());
        let [first, second] = columns.map(|at| self.rank(at, &self.columns[at].descending, &rows));
        Some(RankedPair { ranks: [first?, second?].map(Cow::Owned), rows: rows.into() })
    }

    /// A column's ranks among `rows`. Its order is known, so this needs no sort.
    fn rank(&self, column: usize, descending: &[u16], rows: &[u16]) -> Option<Ranked> {
        let values = self.values[column];
        let mut places = vec![None; values.len()];
        rows.iter().zip(0..).for_each(|(&row, place)| places[usize::from(row)] = Some(place));
        let placed = |&row: &u16| Some((places[usize::from(row)]?, values[usize::from(row)]));
        Ranked::new(&descending.iter().filter_map(placed).collect::<Vec<_>>(), self.ties)
    }
}

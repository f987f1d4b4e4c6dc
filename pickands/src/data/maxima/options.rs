//! The choice of blocks.

use super::calendar::Block;

/// The share of a block that a column must cover, unless another is given.
pub const DEFAULT_MIN_COVERAGE: f64 = 0.8;

/// How to cut a dated series into blocks.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct MaximaOptions {
    /// The length of a block.
    pub block: Block,
    /// The month, from 1 to 12, in which a [`Block::Year`] starts. The default is 1.
    pub year_start: u8,
    /// The months to use, from 1 to 12. The default is none, which means all.
    pub months: Vec<u8>,
    /// The share of a block, from 0 to 1, that a column must cover to have a maximum.
    pub min_coverage: f64,
}

impl MaximaOptions {
    /// The defaults for a length of block.
    pub fn new(block: Block) -> Self {
        Self { block, year_start: 1, months: Vec::new(), min_coverage: DEFAULT_MIN_COVERAGE }
    }

    pub(super) fn uses(&self, month: u8) -> bool {
        self.months.is_empty() || self.months.contains(&month)
    }
}

//! A study run in one piece.

use super::{definition::Study, replicate, report::Report};
use crate::{Error, Progress};

impl Study {
    /// Runs every replicate. One that fails is counted in its cell.
    ///
    /// # Errors
    /// If an option or a case is out of range or past the [`limits`](crate::limits).
    pub fn run(&self, progress: &dyn Progress) -> Result<Report, Error> {
        let plan = self.plan()?;
        let mut outcomes = Vec::new();
        let every: Vec<usize> = (0..self.replicates).collect();
        replicate::run(self, &every, 0, progress, |batch| {
            outcomes.extend(batch);
            Ok(())
        })?;
        Ok(Report::new(&plan, &outcomes))
    }
}

//! The JSON of a test that gives a [`TestResult`].

use pickands::TestResult;
use pickands_tables::Table;
use serde::Serialize;

/// The keys that every such test has, and then its `own`.
#[derive(Serialize)]
pub struct TestJson<'a, Own> {
    columns: &'a [String],
    left_out: Vec<String>,
    test: &'static str,
    p_value: f64,
    statistic: f64,
    rows: usize,
    replicates: usize,
    failed: usize,
    #[serde(flatten)]
    own: Own,
}

impl<'a, Own> TestJson<'a, Own> {
    pub fn new(table: &'a Table, test: &'static str, result: TestResult, own: Own) -> Self {
        let TestResult { p_value, statistic, rows, replicates, failed, .. } = result;
        let (columns, left_out) = (&table.names, table.left_out_names());
        Self { columns, left_out, test, p_value, statistic, rows, replicates, failed, own }
    }
}

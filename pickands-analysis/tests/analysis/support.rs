//! Simulated tables in memory.

use pickands_analysis::commands::simulate::SimulateRequest;
use pickands_analysis::tables::Table;
use pickands_analysis::{Answer, Input, Plain, Request};

/// The same 60 rows of three logistic columns, as a table and as a file.
pub fn sample() -> (Table, Input) {
    let mut request = SimulateRequest::default();
    request.rows = Some(60);
    request.set("model", "logistic:alpha=0.5").unwrap();
    request.set("names", vec!["a", "b", "c"]).unwrap();
    let (drawn, mut csv) = (request.run(&()).unwrap(), Vec::new());
    drawn.write_csv(&mut csv).unwrap();
    let columns = (0..3).map(|at| drawn.rows().map(|row| row[at]).collect()).collect();
    (Table::new(drawn.columns.clone(), columns, None).unwrap(), Input::bytes("sample.csv", csv))
}

pub fn json(answer: &dyn Answer) -> serde_json::Value {
    let mut text = Vec::new();
    answer.write_json(&mut text, &Plain).unwrap();
    serde_json::from_slice(&text).unwrap()
}

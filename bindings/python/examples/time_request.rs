//! The Rust side of `benches/time_python.py`: fits columns that are in memory, as Python's call does.
//!
//! The arguments are a file of native `f64`, column by column, and the number of columns. For each
//! line on standard input it makes that many fits, and prints one line.

use std::error::Error;
use std::hint::black_box;
use std::{env, fs, io};

use pickands_analysis::commands::fit::FitRequest;
use pickands_analysis::tables::Table;
use pickands_analysis::{Given, Request};

fn main() -> Result<(), Box<dyn Error>> {
    let [_, path, columns] = &env::args().collect::<Vec<_>>()[..] else {
        return Err("give a file and its number of columns".into());
    };
    let values: Vec<f64> =
        fs::read(path)?.as_chunks().0.iter().copied().map(f64::from_ne_bytes).collect();
    let columns: Vec<Vec<f64>> =
        values.chunks(values.len() / columns.parse::<usize>()?).map(Vec::from).collect();
    for line in io::stdin().lines() {
        let mut theta = f64::NAN;
        for _ in 0..line?.parse::<usize>()? {
            let table = Table::new(vec![String::new(); columns.len()], columns.clone(), None)?;
            let mut request = FitRequest::default();
            request.input.table = vec![Given::ready(table)];
            theta = black_box(request.run(&())?).fit.record().extremal_coefficient.estimate;
        }
        println!("{theta}");
    }
    Ok(())
}

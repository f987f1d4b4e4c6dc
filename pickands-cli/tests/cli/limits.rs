//! Input past a limit is refused.

use crate::support::{Scratch, examples, pipe};

#[test]
fn file_size() {
    let scratch = Scratch::new();
    std::fs::File::create(scratch.path("huge.csv")).unwrap().set_len((512 << 20) + 1).unwrap();
    scratch.run("maxima huge.csv").refused("512 MiB");
}

#[test]
fn rows_columns_and_numbers() {
    pipe("maxima -", "5\n".repeat(10_000_001)).refused("10000000 rows");
    pipe("maxima -", "5,".repeat(2001)).refused("2000 columns");
    pipe("maxima -", ("5,".repeat(999) + "5\n").repeat(30_001)).refused("30000000 numbers");
}

#[test]
fn threads() {
    pipe("maxima - --threads 0", "").refused("--threads");
    pipe("maxima - --threads 5000", "").refused("--threads");
    assert_eq!(pipe("maxima - --block 2 --threads 2", "a\n5\n3\n").ok(), "block,a\n1,5\n");
}

#[test]
fn sizes_of_a_fit() {
    let scratch = examples();
    for (arguments, cause) in [
        ("fit maxima.csv --degree 201", "--degree"),
        ("fit maxima.csv --degree 150", "--degree"),
        ("fit network.csv --preset paper", "spectral"),
        ("fit maxima.csv --grid 5000", "--grid"),
        ("fit maxima.csv --degree 60 --grid 1000", "--grid"),
        ("fit maxima.csv --replicates 100001", "--replicates"),
        ("cluster network.csv --clusters 1 --size 24 --degree 7", "--degree"),
        ("cluster network.csv --size 201", "--size"),
        ("compare maxima.csv --folds 101", "--folds"),
        ("risk maxima.csv --return-period 10 --draws 100000001", "--draws"),
        ("eval --model independence --dim 2001", "--dim"),
        ("eval --model husler-reiss:gamma=1 --dim 201", "the limit is 200"),
    ] {
        scratch.run(arguments).refused(cause);
    }
    scratch.run("simulate --model independence --dim 201 -n 5 -o wide.csv").ok();
    for command in ["fit", "fit --sieve none", "check", "compare", "risk --return-period 10"] {
        scratch.run(&format!("{command} wide.csv")).refused("--columns");
    }
}

#[test]
fn sizes_of_saved_fits_and_model_files() {
    let scratch = Scratch::new();
    std::fs::File::create(scratch.path("huge.json")).unwrap().set_len((256 << 20) + 1).unwrap();
    scratch.run("eval --fit huge.json").refused("256 MiB");
    scratch.run("eval --model-file huge.json").refused("64 MiB");
}

#[test]
fn a_large_table_is_refused_from_its_first_rows() {
    let rows = |columns: usize, count| ("5.5,".repeat(columns - 1) + "2.5\n").repeat(count);
    // The ragged row would be the error, if reading got that far.
    pipe("check -", rows(201, 6000) + &rows(202, 1) + &rows(201, 100)).refused("the limit is 200");
    pipe("fit - --degree 20", rows(7, 150_000) + &rows(8, 1) + &rows(7, 100)).refused("--degree");
}

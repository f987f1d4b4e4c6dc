//! Input past a limit is refused.

use crate::support::{Scratch, pipe};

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

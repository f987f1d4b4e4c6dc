use std::fs;
use std::ops::ControlFlow;
use std::path::PathBuf;

use pickands::Error;
use pickands::study::{Measure, Study, merge};
use tempfile::TempDir;

use crate::support::on_threads;

fn study() -> Study {
    let grid = "models = ['logistic:alpha=0.5']\ndimensions = [2]\nsizes = [30, 40]\nsieves = ['bernstein:4']
                bands = ['simultaneous', 'coefficient']\nreplicates = 8\nresamples = 20";
    Study::from_toml(Measure::Coverage, grid).unwrap()
}

fn parts(study: &Study, shards: usize) -> (TempDir, Vec<PathBuf>) {
    let folder = tempfile::tempdir().unwrap();
    let paths: Vec<PathBuf> =
        (1..=shards).map(|shard| folder.path().join(format!("{shard}.part"))).collect();
    (1..).zip(&paths).for_each(|(shard, path)| study.run_shard(shard, shards, path, &()).unwrap());
    (folder, paths)
}

#[test]
fn any_number_of_shards_or_threads_gives_the_same_report() {
    let whole = on_threads(1, || study().run(&()).unwrap());
    assert_eq!(on_threads(2, || study().run(&()).unwrap()), whole);
    for shards in [1, 3, 10] {
        let (_folder, mut paths) = parts(&study(), shards);
        paths.reverse();
        assert_eq!(merge(&paths).unwrap(), whole);
    }
}

#[test]
fn a_part_cut_anywhere_resumes_to_the_same_bytes() {
    let (_folder, paths) = parts(&study(), 3);
    let whole = fs::read(&paths[1]).unwrap();
    for length in (0..whole.len()).step_by(53).chain([whole.len() - 1]) {
        fs::write(&paths[1], &whole[..length]).unwrap();
        assert!(merge(&paths).is_err());
        study().run_shard(2, 3, &paths[1], &()).unwrap();
        assert_eq!(fs::read(&paths[1]).unwrap(), whole);
    }
}

#[test]
fn a_finished_part_is_not_computed_again() {
    let (_folder, paths) = parts(&study(), 1);
    let stop = |_: &str, _: usize, _: usize| ControlFlow::Break(());
    assert_eq!(study().run_shard(1, 1, &paths[0], &stop), Ok(()));
    assert_eq!(study().run(&stop), Err(Error::Cancelled));
}

#[test]
fn merge_refuses_parts_that_do_not_make_one_study() {
    let (_folder, own) = parts(&study(), 3);
    let mut reseeded = study();
    reseeded.seed = 2;
    let (_other_folder, other) = parts(&reseeded, 3);
    let refusal = |paths: &[&PathBuf]| merge(paths).unwrap_err().to_string();
    assert!(refusal(&[&own[0], &own[2]]).contains("missing, the first being shard 2/3"));
    assert!(refusal(&[&own[0], &own[1], &own[1]]).contains("repeats shard 2"));
    assert!(refusal(&[&own[0], &own[1], &other[2]]).contains("another study"));

    let text = fs::read_to_string(&own[2]).unwrap();
    fs::write(&own[2], text.replace("\"number\":1", "\"number\":2")).unwrap();
    assert!(refusal(&[&own[0], &own[1], &own[2]]).contains("damaged at line 3"));
}

#[test]
fn a_file_that_is_not_this_part_is_left_alone() {
    let (folder, paths) = parts(&study(), 2);
    let notes = folder.path().join("notes.txt");
    fs::write(&notes, "keep me").unwrap();
    for path in [&notes, &paths[1]] {
        let before = fs::read(path).unwrap();
        assert!(study().run_shard(1, 2, path, &()).unwrap_err().is_bad_input());
        assert_eq!(fs::read(path).unwrap(), before);
    }
}

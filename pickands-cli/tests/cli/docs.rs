//! The commands and links in the README and the docs.
#![cfg(unix)]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn files_in(folder: &str) -> impl Iterator<Item = PathBuf> {
    let entries = fs::read_dir(root().join(folder)).unwrap();
    entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_file())
}

fn pages() -> impl Iterator<Item = (PathBuf, String)> {
    let files = [".", "docs", "data"].into_iter().flat_map(files_in);
    let pages = files.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
}

/// Blocks fenced as `console` need cargo, a cluster, real data or a long time, and are not run.
#[test]
fn every_shell_block_runs() {
    let program = Path::new(env!("CARGO_BIN_EXE_pickands"));
    let path =
        format!("{}:{}", program.parent().unwrap().display(), std::env::var("PATH").unwrap());
    let mut blocks_run = 0;
    for (page, text) in pages() {
        let scratch = tempfile::tempdir().unwrap();
        for folder in ["data", "benches/studies", "docs/images"] {
            let copy = scratch.path().join(folder);
            fs::create_dir_all(&copy).unwrap();
            for file in files_in(folder) {
                fs::copy(&file, copy.join(file.file_name().unwrap())).unwrap();
            }
        }
        for block in text.split("\n```sh\n").skip(1).map(|rest| rest.split("\n```").next().unwrap())
        {
            let mut shell = Command::new("bash");
            shell.args(["-euo", "pipefail", "-c", block]).current_dir(&scratch).env("PATH", &path);
            let output = shell.output().unwrap();
            let complaint = String::from_utf8_lossy(&output.stderr);
            assert!(output.status.success(), "in {}:\n{block}\n{complaint}", page.display());
            blocks_run += 1;
        }
    }
    assert!(blocks_run > 0);
}

#[test]
fn every_local_link_leads_to_a_file() {
    for (page, text) in pages() {
        let targets = text.split("](").skip(1).map(|rest| rest.split([')', '#']).next().unwrap());
        for target in targets.filter(|target| !target.starts_with("http")) {
            assert!(page.parent().unwrap().join(target).exists(), "{target} in {}", page.display());
        }
    }
}

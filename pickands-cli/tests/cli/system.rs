//! Signals, limits on threads, and job arrays.
#![cfg(target_os = "linux")]

use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command};
use std::time::Duration;

use crate::support::{Run, Scratch, examples, repository};

/// A shell in the scratch folder, in which `$0` is the program.
fn shell(scratch: &Scratch, script: &str) -> Command {
    let mut shell = Command::new("bash");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_pickands")]).current_dir(scratch.path(""));
    shell
}

/// Starts to write a long file, and returns once there is a draft of it.
fn writing(scratch: &Scratch, prefix: &str) -> Child {
    let script = format!(
        "exec env {prefix} \"$0\" simulate --model independence --dim 2 -n 50000000 -o out.csv"
    );
    let mut child = shell(scratch, &script).spawn().unwrap();
    let is_long = |file: std::fs::DirEntry| file.metadata().is_ok_and(|file| file.len() > 1000);
    while !std::fs::read_dir(scratch.path("")).unwrap().flatten().any(is_long) {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(Duration::from_millis(2));
    }
    child
}

fn send(signal: i32, child: &Child) {
    let script = format!("kill -{signal} {}", child.id());
    assert!(Command::new("bash").args(["-c", &script]).status().unwrap().success());
}

#[test]
fn the_program_cleans_up_and_dies_by_its_signal() {
    for signal in [1, 2, 15] {
        let scratch = Scratch::new();
        scratch.write("out.csv", "earlier");
        // The tests themselves may have been started with a signal ignored.
        let mut child = writing(&scratch, "--default-signal");
        send(signal, &child);
        assert_eq!(child.wait().unwrap().signal(), Some(signal));
        assert_eq!((scratch.read("out.csv").as_str(), scratch.file_count()), ("earlier", 1));
    }
}

#[test]
fn an_ignored_signal_stays_ignored_and_the_others_still_clean_up() {
    let scratch = Scratch::new();
    let mut child = writing(&scratch, "--ignore-signal=HUP,INT");
    for signal in [1, 2, 15] {
        send(signal, &child);
    }
    assert_eq!((child.wait().unwrap().signal(), scratch.file_count()), (Some(15), 0));
}

#[test]
fn threads_that_cannot_start_cost_only_speed() {
    let scratch = examples();
    let expected = scratch.run("fit maxima.csv --json");
    for script in [
        "ulimit -v 200000; RAYON_NUM_THREADS=128 \"$0\" fit maxima.csv --json",
        "ulimit -v 600000; \"$0\" fit maxima.csv --json --threads 1000",
        "ulimit -d 100000; \"$0\" fit maxima.csv --json --threads 200",
        // No stack of this size can be had, so the system refuses every thread.
        "RUST_MIN_STACK=1000000000000000 \"$0\" fit maxima.csv --json --threads 4",
    ] {
        let run = Run::of(shell(&scratch, script).output().unwrap());
        assert_eq!(run.says("room for only").ok(), expected.ok(), "{script}");
    }
}

/// Runs each task of an array as Slurm would.
fn array(scratch: &Scratch, tasks: &[usize], shards: &str) -> Vec<Run> {
    let task = |task: &usize| {
        let numbers = [
            ("ID", *task),
            ("MIN", tasks[0]),
            ("MAX", tasks[tasks.len() - 1]),
            ("COUNT", tasks.len()),
        ];
        let mut script = Command::new("bash");
        script.arg(repository("scripts/study.sbatch")).args(["parts", "mise", "grid.toml"]);
        script.envs(
            numbers.map(|(name, number)| (format!("SLURM_ARRAY_TASK_{name}"), number.to_string())),
        );
        script.env("SHARDS", shards).env("PICKANDS", env!("CARGO_BIN_EXE_pickands"));
        Run::of(script.current_dir(scratch.path("")).output().unwrap())
    };
    tasks.iter().map(task).collect()
}

#[test]
fn a_job_array_runs_the_right_shards_or_none() {
    let scratch = Scratch::new();
    scratch.write(
        "grid.toml",
        "models = ['independence']\ndimensions = [2]\nsizes = [20]\nreplicates = 7",
    );
    let refused = |tasks: &[usize], shards, cause| {
        array(&scratch, tasks, shards).iter().for_each(|run| run.refused(cause));
    };
    refused(&[0, 1, 2], "", "count from 1");
    refused(&[2, 7], "", "not 1 to N");
    refused(&[1, 3, 5], "", "not 1 to N");
    refused(&[2, 8], "7", "SHARDS is 7");
    refused(&[1], "many", "give the number of shards");
    assert!(!scratch.path("parts").exists());

    let ran = |tasks: &[usize], shards| {
        array(&scratch, tasks, shards).iter().all(|run| run.status == Some(0))
    };
    assert!(ran(&[1, 2, 3, 4, 5, 6, 7], ""));
    for lost in [2, 7] {
        std::fs::remove_file(scratch.path(&format!("parts/{lost}-of-7.part"))).unwrap();
    }
    refused(&[1, 2], "", "not one of 2 shards");
    assert!(ran(&[2, 7], "7"));
    let merged =
        Run::of(shell(&scratch, "\"$0\" study merge parts/*.part --json").output().unwrap());
    assert_eq!(merged.ok(), scratch.run("study mise grid.toml --json").ok());
}

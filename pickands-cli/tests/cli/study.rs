//! Studies, whole and in shards.

use std::time::Duration;

use crate::support::Scratch;

const GRID: &str = r#"
models = ["logistic:alpha=0.5", "husler-reiss:lambda=0.8"]
dimensions = [2]
sizes = [40]
bands = ["simultaneous", "pointwise"]
resamples = 40
replicates = 60
"#;

fn with_grid() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("grid.toml", GRID);
    scratch
}

#[test]
fn threads_shards_and_a_kill_change_no_byte() {
    let scratch = with_grid();
    let whole = scratch.run("study coverage grid.toml --json --threads 1");
    assert_eq!(whole.ok(), scratch.run("study coverage grid.toml --json --threads 2").ok());

    let shard = |i: usize| format!("study coverage grid.toml --shard {i}/3 --output {i}.part");
    let mut child = scratch.command(&(shard(2) + " --threads 1")).spawn().unwrap();
    let lines =
        || std::fs::read_to_string(scratch.path("2.part")).map_or(0, |part| part.lines().count());
    while lines() < 3 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_micros(200));
    }
    child.kill().and_then(|()| child.wait()).unwrap();
    for i in 1..=3 {
        scratch.run(&shard(i)).ok();
    }
    assert_eq!(whole.ok(), scratch.run("study merge 3.part 1.part 2.part --json").ok());

    scratch.run("study merge 1.part 3.part").refused("shard 2/3");
    scratch.run("study merge 1.part 2.part 2.part 3.part").refused("repeats shard 2");
    scratch.run("study coverage grid.toml --shard 3/3 --output other.part --seed 9").ok();
    scratch.run("study merge 1.part 2.part other.part").refused("another study");
}

#[test]
fn text_csv_and_json_show_the_same_cells() {
    let scratch = with_grid();
    let text = scratch.run("study mise grid.toml --output cells.csv");
    let json = scratch.run("study mise grid.toml --json").json();
    let value = json["cells"][1]["value"].as_f64().unwrap();
    assert!(text.ok().contains(&format!("{value:.2e}")));
    let csv = scratch.read("cells.csv");
    assert_eq!(csv, scratch.run("study mise grid.toml --csv").ok());
    let rows: Vec<Vec<&str>> = csv.lines().map(|line| line.split(',').collect()).collect();
    let column = rows[0].iter().position(|&name| name == "value").unwrap();
    assert_eq!(rows[2][column].parse(), Ok(value));
}

#[test]
fn bad_grids_and_shards_are_refused() {
    let scratch = with_grid();
    scratch.write("typo.toml", GRID.replace("sizes", "size"));
    scratch.run("study mise typo.toml").refused("line 4");
    scratch.run("study mise absent.toml").refused("absent.toml");
    scratch.run("study mise grid.toml --shard 0/3").refused("I from 1 to N");
    scratch.run("study mise --replicates 100001").refused("fewer replicates");
    scratch.run("study mise grid.toml --shard 1/2 --output grid.toml").refused("something other");
    assert_eq!(scratch.read("grid.toml"), GRID);
}

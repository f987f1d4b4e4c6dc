//! Tables whose columns are the cells of a grid.

use crate::support::{Scratch, items, pipe};

/// Simulated cells, named by their places as `maxima` names those of a netCDF file.
fn grid(across: usize, up: usize) -> Scratch {
    let drawn =
        pipe(&format!("simulate --model logistic:alpha=0.6 -n 30 --dim {}", across * up), "");
    let name = |cell: usize| format!("{}N_{}.5W", 40 + cell / across, cell % across);
    let header: Vec<String> = (0..across * up).map(name).collect();
    let scratch = Scratch::new();
    scratch.write("grid.csv", header.join(",") + "\n" + drawn.ok().split_once('\n').unwrap().1);
    scratch
}

#[test]
fn one_site_and_neighbours_have_maps_of_cells() {
    let scratch = grid(8, 6);
    let one = scratch.run("pairs grid.csv --with 42n_3.5w --json --plot map.svg").json();
    assert_eq!((items(&one["pairs"]).len(), &one["with"]), (47, &"42N_3.5W".into()));
    assert!(items(&one["pairs"]).iter().all(|pair| pair["columns"][1] == "42N_3.5W"));
    let map = scratch.read("map.svg");
    assert!(map.contains("of each place with 42N_3.5W") && !map.contains("<circle"));
    // A degree is 111 km from north to south, and at most 86 km from east to west.
    let near = scratch.run("pairs grid.csv --within 100 --output - --plot map.svg");
    assert_eq!(near.ok().lines().count(), 1 + 7 * 6);
    assert!(scratch.read("map.svg").contains("within 100 km"));
    scratch.run("cluster grid.csv --clusters 2 --no-check --plot map.svg").ok();
    assert!(scratch.read("map.svg").contains("Cells by cluster"));

    scratch.run("pairs grid.csv --within 10").refused("raise --within");
    scratch.run("pairs grid.csv --within 0").refused("--within");
    scratch.run("pairs grid.csv --with nowhere").refused("--with");
    pipe("pairs - --within 5", "a,b\n1,2\n3,1\n2,4\n").refused("needs --stations");
}

#[test]
fn many_pairs_stream_and_are_drawn_as_a_density() {
    let scratch = grid(20, 17);
    let told = scratch.run("pairs grid.csv --sieve none --output all.csv --plot density.svg");
    let csv = scratch.read("all.csv");
    let theta = |line: &str| line.split(',').nth(4).unwrap().parse::<f64>().unwrap();
    let mut thetas: Vec<f64> = csv.lines().skip(1).map(theta).collect();
    thetas.sort_by(f64::total_cmp);
    assert_eq!(thetas.len(), 340 * 339 / 2);
    told.shows(&format!("runs from {:.2} for", thetas[0]));
    told.shows(&format!("its median is {:.2}.", thetas[thetas.len() / 2]));
    let figure = scratch.read("density.svg");
    assert!(figure.contains("Deeper cells") && figure.len() < 400_000);
    scratch.run("pairs grid.csv --sieve none --json --output kept.csv").ok();
    assert!(scratch.read("kept.csv") == csv);
}

#[test]
fn a_refusal_leaves_the_earlier_file() {
    let scratch = Scratch::new();
    scratch.write("pairs.csv", "earlier");
    scratch.pipe("pairs - --output pairs.csv", "a,b\n1,2\n1,3\n1,5\n").refused("constant");
    assert_eq!((scratch.read("pairs.csv"), scratch.file_count()), ("earlier".into(), 1));
}

#[test]
fn too_many_columns_or_pairs_are_refused() {
    let table = |columns: usize| {
        let row =
            |row: usize| Vec::from_iter((0..columns).map(|at| format!("{}.5", (at + row) % 3)));
        (0..3).map(|at| row(at).join(",") + "\n").collect::<String>()
    };
    pipe("cluster -", table(100_001)).refused("100000 columns");
    pipe("pairs -", table(15_000)).refused("limit of 100000000; choose fewer with --with");
    pipe("pairs - --json", table(3_200)).refused("limit of 5000000 that one answer holds");
}

#[test]
fn a_very_wide_table_is_judged_from_its_first_rows() {
    let line = |cell: &dyn Fn(usize) -> String| Vec::from_iter((0..40_000).map(cell)).join(";");
    let rows = (0..30).map(|row| line(&|at| format!("{},5", (at + row) % 37)));
    let lines = ["Simulated cells".into(), line(&|at| format!("c{at}"))].into_iter().chain(rows);
    let table: String = lines.map(|line| line + "\n").collect();
    let maxima = pipe("maxima - --block 15 --columns c0,c39999", &table);
    let values: Vec<_> = maxima.ok().lines().skip(1).map(|line| line.split_once(',')).collect();
    assert_eq!(values, [Some(("1", "14.5,16.5")), Some(("2", "29.5,31.5"))]);
    pipe("pairs -", table + "1;2\n").refused("more pairs than the limit");
}

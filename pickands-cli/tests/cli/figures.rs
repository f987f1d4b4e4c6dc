//! Figures are well-formed, show the right things, and keep users' text as text.

use crate::support::{Scratch, examples, items, number};

pub const HOSTILE: [&str; 4] = ["<script>", "=1+1", "a&b'", "</svg>"];

/// The examples, with [`HOSTILE`] as the names of the network's first four stations.
pub fn with_hostile_names() -> Scratch {
    let scratch = examples();
    for file in ["network.csv", "stations.csv"] {
        let rename = |text: String, (at, name)| text.replace(&format!("g0{at}"), name);
        scratch.write(file, (1..).zip(HOSTILE).fold(scratch.read(file), rename));
    }
    scratch
}

/// The text of a well-formed figure with no script and no number that is not finite.
fn texts(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    assert!(!document.descendants().any(|node| node.has_tag_name("script")));
    let mut values = document.descendants().flat_map(|node| node.attributes());
    assert!(!values.any(|value| value.value().contains("NaN") || value.value().contains("inf")));
    let texts = document.descendants().filter(|node| node.is_text());
    texts.filter_map(|node| Some(node.text()?.trim().to_owned())).collect()
}

#[test]
fn names_stay_text_in_every_figure_page_and_table() {
    let scratch = with_hostile_names();
    for arguments in [
        "fit --columns <script>,=1+1",
        "fit --columns <script>,=1+1,a&b'",
        "fit --columns <script>,=1+1,a&b',</svg> --overlay logistic:alpha=0.5",
        "compare --columns <script>,=1+1 --families logistic",
        "pairs",
        "cluster --stations stations.csv --size 2",
    ] {
        scratch.run(&format!("{arguments} network.csv --plot plot.svg --report page.html")).ok();
        let (shown, page) = (texts(&scratch.read("plot.svg")).concat(), scratch.read("page.html"));
        assert!(shown.contains("<script>") && shown.contains("=1+1"), "{arguments}");
        assert!(page.contains("&lt;script&gt;") && !page.contains("<script"), "{arguments}");
    }
    let table = scratch.run("pairs network.csv --columns <script>,=1+1 -o -");
    assert!(table.ok().lines().nth(1).unwrap().starts_with("<script>,'=1+1,80,"));
    let drawn = scratch.run("simulate --model independence -n 1 --names =1+1,b");
    assert!(drawn.ok().starts_with("'=1+1,b\n"));
}

#[test]
fn matrices_and_maps_print_the_estimates() {
    let scratch = examples();
    let pairs = scratch.run("pairs sample.csv --json --plot matrix.svg").json();
    let shown = texts(&scratch.read("matrix.svg"));
    for pair in items(&pairs["pairs"]) {
        assert!(shown.contains(&format!("{:.2}", number(&pair["estimate"]))));
    }
    let arguments = "cluster network.csv --stations stations.csv --size 3 --json --plot map.svg";
    let (clusters, shown) = (scratch.run(arguments).json(), texts(&scratch.read("map.svg")));
    for cluster in items(&clusters["clusters"]) {
        let theta = number(&cluster["extremal_coefficient"]["estimate"]);
        assert!(shown.contains(&format!("θ = {theta:.2}")));
    }
}

#[test]
fn contours_stop_at_the_least_value() {
    let scratch = Scratch::new();
    // The least value is 3^-0.5 = 0.577.
    let shown = texts(scratch.run("eval --model logistic:alpha=0.5 --dim 3 --plot -").ok());
    assert!(shown.contains(&"0.60".into()) && !shown.contains(&"0.55".into()), "{shown:?}");
}

#[test]
fn degenerate_subjects_are_still_drawn() {
    let scratch = examples();
    for model in ["independence", "complete-dependence"] {
        for dimension in [2, 3, 4, 40] {
            let run = scratch.run(&format!("eval --model {model} --dim {dimension} --plot -"));
            assert!(texts(run.ok()).concat().contains("x2"));
        }
    }
    scratch.write("pole.csv", "id,lon,lat\nupper,0,90\nmiddle,0,90\nlower,0,90\n");
    for (command, label) in [("pairs", "distance (km)"), ("cluster --clusters 1", "longitude")] {
        let run = scratch.run(&format!("{command} maxima.csv --stations pole.csv --plot -"));
        assert!(texts(run.ok()).concat().contains(label));
    }
}

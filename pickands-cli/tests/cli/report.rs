//! Reports, in a real browser.

use std::process::Command;

use serde_json::{Value, json};

use crate::figures::with_hostile_names;
use crate::support::{Scratch, number};

/// Opens the page in frames of a phone's and a desktop's width, and prints what it finds in each.
const PROBE: &str = r#"<!DOCTYPE html><meta charset="utf-8">
<iframe src="page.html" width="360"></iframe><iframe src="page.html" width="1280"></iframe>
<script>
onload = () => {
  const look = ({ contentDocument: page }) => ({
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    figures: [...page.querySelectorAll("figure svg")].map(svg => svg.getBoundingClientRect().height),
    outside: page.querySelectorAll("script, link, [src], [href]").length,
    hasName: page.body.innerText.includes("<" + "script>"),
    last: page.querySelector("main").lastElementChild.localName,
  });
  document.body.textContent = "@@" + JSON.stringify([...document.querySelectorAll("iframe")].map(look)) + "@@";
};
</script>"#;

fn views(scratch: &Scratch) -> Vec<Value> {
    scratch.write("probe.html", PROBE);
    let mut chromium = Command::new("chromium");
    chromium.args(
        "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
         --disable-component-update --disable-sync --allow-file-access-from-files --dump-dom"
            .split(' '),
    );
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&scratch.path("probe.html").metadata().unwrap()) == 0 {
        // Chromium will not start its sandbox as root.
        chromium.arg("--no-sandbox");
    }
    chromium.arg(format!("--user-data-dir={}", scratch.path("profile").display()));
    let output =
        chromium.arg(scratch.path("probe.html")).output().expect("chromium is not on PATH");
    let page = String::from_utf8_lossy(&output.stdout);
    serde_json::from_str(page.split("@@").nth(1).unwrap_or_else(|| panic!("{output:?}"))).unwrap()
}

#[test]
#[ignore = "needs chromium on PATH"]
fn reports_fit_a_phone_and_a_desktop_and_run_nothing() {
    let scratch = with_hostile_names();
    for (arguments, figures) in [
        ("fit --columns <script>,=1+1,</svg>", 2),
        ("pairs --stations stations.csv", 2),
        ("cluster --stations stations.csv --size 3", 1),
    ] {
        scratch.run(&format!("{arguments} network.csv --report page.html")).ok();
        let views = views(&scratch);
        assert_eq!(views.len(), 2);
        for mut view in views {
            let heights = view["figures"].take();
            let expected = json!({"overflow": 0, "figures": null, "outside": 0, "hasName": true, "last": "footer"});
            assert_eq!(view, expected, "{arguments}");
            let drawn = heights.as_array().unwrap().iter().filter(|height| number(height) > 200.0);
            assert_eq!(drawn.count(), figures, "{arguments}: {heights}");
        }
    }
}

#[test]
fn the_answer_comes_first_and_the_command_last() {
    let page = crate::support::pipe("fit - --report -", "a,b\n1,2\n2,3\n3,4\n4,1\n5,5\n");
    let parts =
        ["theta =", "only 5 rows", "<svg", "<table", "<pre>pickands fit - --report -</pre>"];
    assert!(parts.map(|part| page.ok().find(part).expect(part)).is_sorted());
}

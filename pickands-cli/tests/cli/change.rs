//! `check --test change`.

use serde_json::Value;

use crate::support::{assert_near, dated, days, examples, items, number, pipe};

const STRONG: &str = "logistic:alpha=0.3";
const WEAK: &str = "logistic:alpha=0.8";

fn test(table: &str, options: &str) -> Value {
    pipe(&format!("check - --test change --json {options}"), table).json()
}

/// The lines of the second table where `is_other` says so of their date, and else those of the first.
fn mixed(first: &str, second: &str, is_other: impl Fn(&str) -> bool) -> String {
    let line =
        |(one, other): (&str, &str)| format!("{}\n", if is_other(one) { other } else { one });
    first.lines().zip(second.lines()).map(line).collect()
}

fn shifted(table: &str) -> String {
    let cell = |(at, cell): (usize, &str)| match cell.parse::<f64>() {
        Ok(value) if at > 0 => (3.0 + 2.0 * value).to_string(),
        _ => cell.into(),
    };
    table
        .lines()
        .map(|line| Vec::from_iter(line.split(',').enumerate().map(cell)).join(",") + "\n")
        .collect()
}

#[test]
fn a_change_in_dependence_is_found_and_one_in_the_margins_is_not() {
    let [strong, weak] = [STRONG, WEAK].map(|model| dated(model, 0.0, 1801..=2000));
    let is_late = |line: &str| line >= "1881";
    for options in ["", "--split 1881"] {
        let found = test(&mixed(&strong, &weak, is_late), options);
        assert!(number(&found["p_value"]) <= 0.01, "{found}");
        assert_near(&found["parts"][0]["rows"], 80.0, if options.is_empty() { 12.0 } else { 0.0 });
        for (part, alpha) in items(&found["parts"]).iter().zip([0.3, 0.8]) {
            assert_near(&part["extremal_coefficient"]["estimate"], 2f64.powf(alpha), 0.15);
        }
        let found = test(&mixed(&weak, &shifted(&weak), is_late), options);
        assert!(number(&found["p_value"]) > 0.05, "{found}");
    }
    let [plain, moved] = [weak.clone(), mixed(&weak, &shifted(&weak), is_late)]
        .map(|table| test(&table, "--split 1881"));
    assert_eq!(
        (&plain["parts"][1]["label"], &plain["p_value"]),
        (&"1881-2000".into(), &moved["p_value"])
    );
}

#[test]
fn seasons_and_months_are_compared_under_memory() {
    let [strong, weak] = [STRONG, WEAK].map(|model| dated(model, 0.6, days(7305)));
    let is_summer = |line: &str| ("06"..="08").contains(&&line[5..7]);
    for (by, parts) in [("season", 4), ("month", 12)] {
        let found = test(&mixed(&strong, &weak, is_summer), &format!("--by {by}"));
        assert!(
            number(&found["p_value"]) <= 0.01 && items(&found["parts"]).len() == parts,
            "{found}"
        );
        let found = test(&mixed(&strong, &shifted(&strong), is_summer), &format!("--by {by}"));
        assert!(number(&found["p_value"]) > 0.05, "{found}");
    }
    pipe("check - --test change --by season", mixed(&strong, &weak, is_summer))
        .shows("least in JJA");
}

#[test]
fn parts_that_cannot_be_compared_are_refused_with_the_remedy() {
    let (scratch, annual) = (examples(), dated(WEAK, 0.0, 1951..=2000));
    for year in [1900, 1955, 2001] {
        pipe(&format!("check - --test change --split {year}"), &annual)
            .refused("from 1951 to 2000; give --split a year");
    }
    pipe("check - --test change --by season", &annual).refused("needs 2 seasons or months");
    pipe("check - --test change", dated(WEAK, 0.0, days(1000))).refused("needs 6 years");
    scratch.run("check sample.csv --test change --split 1990").refused("the rows have no dates");
    scratch.run("check sample.csv --test change").shows("rows 1-");
    scratch.run("check daily.csv --split 1990").refused("are for --test change");
    scratch.run("check daily.csv --test change --split 1990 --by month").refused("--by");
    scratch.run("check daily.csv --test change --gaps impute").refused("imputed values");
}

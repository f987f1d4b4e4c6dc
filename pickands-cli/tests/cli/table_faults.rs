//! Tables and calendars that were once misread or refused, two inputs of each kind.

use jiff::ToSpan;
use jiff::civil::{DateTime, date};

use crate::support::{Scratch, assert_near, examples, pipe};
use crate::workbooks::{from_xml, in_1904, rows, workbook};

/// A series whose value is 1.5, but for the year itself at each year's eighth stamp.
fn series(name: &str, stamps: impl Iterator<Item = DateTime>) -> String {
    let (mut text, mut year, mut count) = (format!("time,{name}\n"), 0, 0);
    for stamp in stamps {
        count =
            if std::mem::replace(&mut year, stamp.year()) == stamp.year() { count + 1 } else { 1 };
        text += &format!("{stamp},{}\n", if count == 8 { f64::from(year) } else { 1.5 });
    }
    text
}

fn every(minutes: i64, from: DateTime, days: i64) -> impl Iterator<Item = DateTime> {
    from.series(minutes.minutes()).take((days * 1440 / minutes) as usize)
}

#[test]
fn coverage_is_of_time_when_the_step_changes() {
    for (usual, dense) in [(60, 10), (1440, 120)] {
        let early = every(usual, date(1980, 1, 1).into(), 2922);
        let text = series("a", early.chain(every(dense, date(1988, 6, 1).into(), 61)));
        let report = pipe("maxima - --json", text).json();
        assert_eq!(report["blocks"].as_array().unwrap().len(), 8);
        assert_eq!(report["dropped"][0]["block"], "1988");
        assert_near(&report["dropped"][0]["coverage"], 61.0 / 366.0, 1e-9);
    }
}

#[test]
fn each_column_has_its_own_calendar() {
    let (start, scratch) = (DateTime::from(date(2001, 1, 1)), Scratch::new());
    scratch.write("a.csv", series("a", every(1440, start, 730)));
    for other in [
        series("b", every(60, start, 730)),
        series("b", every(1440, start, 730).filter(|day| day.weekday().to_monday_one_offset() < 6)),
        series("b", every(1440, start + 5.hours(), 730)),
    ] {
        scratch.write("b.csv", other);
        assert_eq!(
            scratch.run("maxima a.csv b.csv").ok(),
            "block,a,b\n2001,2001,2001\n2002,2002,2002\n"
        );
    }
}

#[test]
fn a_counter_is_no_measurement() {
    let table = |name: &str, counter: fn(usize) -> f64| {
        let row = |row: usize| format!("{},{},{}\n", counter(row), row * 37 % 101, row * 59 % 103);
        format!("{name},a,b\n{}", (0..451).map(row).collect::<String>())
    };
    for (name, text) in [
        ("model_year", table("model_year", |row| 1850.0 + row as f64)),
        ("t", table("t", |row| 100.0 - 0.25 * row as f64)),
    ] {
        let run = pipe("fit - --band none --no-check --json", text);
        assert_eq!(
            run.says(&format!("column {name} looks like")).json()["columns"],
            serde_json::json!(["a", "b"])
        );
    }
    let sorted: String = (1..20).map(|row| format!("{},5,{}\n", row * row, row % 3)).collect();
    assert!(pipe("table -", format!("q,a,b\n{sorted}")).ok().starts_with("q,a,b\n"));
}

#[test]
fn values_below_a_limit_are_low_and_tied() {
    let run = pipe("table -", "a,b\n<1,2.5\n3.1,<1\n4.0,6.2\n<1,7\n");
    assert_eq!(
        run.says("3 values were below a limit").ok(),
        "a,b\n0.5,2.5\n3.1,0.5\n4,6.2\n0.5,7\n"
    );
    assert_eq!(pipe("table -", "a;b\n< 0,2;<-4\n3,5;1\n").ok(), "a,b\n0.1,-6\n3.5,1\n");
    for cell in [">50", "≥ 50"] {
        pipe("table -", format!("a,b\n1,2\n{cell},3\n4,5\n")).refused("above a limit");
    }
}

#[test]
fn the_times_of_a_spreadsheet_are_rounded() {
    let book = workbook(&[("s", "date|a\n@44196.999999978696|1\n@44197.04166664|2")]);
    assert_eq!(pipe("table -", book).ok(), "date,a\n2021-01-01T00:00,1\n2021-01-01T01:00,2\n");
    let book = workbook(&[("s", "date|time|a\n@44196|@0.49999998|1\n@44196|@0.99999998|2")]);
    assert_eq!(pipe("table -", book).ok(), "date,a\n2020-12-31T12:00,1\n2020-12-31T24:00,2\n");
}

#[test]
fn the_epoch_and_the_kind_of_a_cell_count() {
    const EXPECTED: &str = "date,a\n2021-01-01,1\n2021-01-02,2\n";
    assert_eq!(pipe("table -", in_1904("date|a\n42735|1\n42736|2")).says("1904").ok(), EXPECTED);
    assert_eq!(pipe("table -", in_1904("date|a\n@42735|1\n@42736|2")).ok(), EXPECTED);
    let book = workbook(&[("s", "date|time|a\n@44196|~1|1\n@44197|~0.25|2")]);
    assert_eq!(pipe("table -", book).ok(), "date,a\n2020-12-31T24:00,1\n2021-01-01T06:00,2\n");
    let book = workbook(&[("s", "date|a\n3654|1\n3655|2")]);
    assert_eq!(pipe("table -", book).ok(), "date,a\n1910-01-01,1\n1910-01-02,2\n");
    assert_eq!(
        pipe("table -", "date,a\n-364,1\n367,2\n").ok(),
        "date,a\n1898-12-31,1\n1901-01-01,2\n"
    );
}

#[test]
fn a_formula_needs_a_result_only_where_it_is_used() {
    let formula = |row: usize| {
        format!(
            r#"<row r="{row}"><c r="A{row}" t="inlineStr"><is><t>Mean</t></is></c><c r="B{row}"><f>1+1</f></c></row>"#
        )
    };
    let footer = from_xml(&[("s", rows("year|a\n2001|1\n2002|2") + &formula(4))]);
    assert_eq!(pipe("table -", footer).ok(), "date,a\n2001,1\n2002,2\n");
    let zero = |row| {
        format!(
            r#"<row r="{row}"><c r="A{row}"><v>{row}.5</v></c><c r="B{row}"><f>A{row}</f><v>0</v></c></row>"#
        )
    };
    let zeros = from_xml(&[("s", rows("a|b") + &(2..6).map(zero).collect::<String>())]);
    pipe("table -", &zeros).refused("cell B2 holds a formula");
    assert_eq!(pipe("table - --columns a", &zeros).ok(), "a\n2.5\n3.5\n4.5\n5.5\n");
}

#[test]
fn ordinary_spellings() {
    for (first, second) in
        [("1996-01-01-00", "1996-01-01-13"), ("1996-01-01T00", "1996/01/01 1300")]
    {
        let run = pipe("table -", format!("time,a\n{first},1\n{second},2\n"));
        assert_eq!(run.ok(), "date,a\n1996-01-01T00:00,1\n1996-01-01T13:00,2\n");
    }
    assert_eq!(pipe("table -", "a,b\n(12.3),12.3-\n4,5\n").ok(), "a,b\n-12.3,-12.3\n4,5\n");
    assert_eq!(pipe("table -", "a;b\n(1.200,5);7-\n(3);0,5\n").ok(), "a,b\n-1200.5,-7\n-3,0.5\n");
    assert_eq!(pipe("table -", "a,b\n(1),(2)\n4,5\n").ok(), "a,b\n4,5\n");
}

#[test]
fn kilometres_are_not_taken_for_degrees() {
    let scratch = examples();
    let names = scratch.run("table maxima.csv --json").json()["columns"].clone();
    let write = |places: [&str; 3]| {
        let row = |(name, place): (&serde_json::Value, &str)| format!("{name},{place}\n");
        scratch.write(
            "xy.csv",
            format!(
                "station,x,y\n{}",
                names.as_array().unwrap().iter().zip(places).map(row).collect::<String>()
            ),
        );
    };
    let distance = || {
        scratch.run("pairs maxima.csv --stations xy.csv --planar --json").json()["pairs"][0]["distance_km"].clone()
    };
    write(["0,0", "30,40", "60,80"]);
    scratch.run("pairs maxima.csv --stations xy.csv").says("give --planar").ok();
    assert_eq!(distance(), 50.0);
    write(["500,5800", "505,5812", "400,5700"]);
    scratch.run("pairs maxima.csv --stations xy.csv").refused("give --planar");
    assert_eq!(distance(), 13.0);
    scratch.run("cluster maxima.csv --clusters 1 --band none --no-check --stations xy.csv --planar --plot map.svg").ok();
    assert!(scratch.read("map.svg").contains("x (km)"));
    scratch.run("pairs maxima.csv --planar").refused("--stations");
}

#[test]
fn thousands_are_never_guessed_where_ranks_would_differ() {
    pipe("table -", "a,b\n987,5\n1.234,6\n").refused("--decimal");
    assert_eq!(pipe("table -", "a,b\n2,5\n1.234,6\n").ok(), "a,b\n2,5\n1.234,6\n");
    assert_eq!(pipe("table -", "a\tb\n987\t0.5\n1.234\t6\n").ok(), "a,b\n987,0.5\n1.234,6\n");
}

#[test]
fn a_repeated_value_far_from_the_rest_is_suspect_at_either_end() {
    for (value, is_suspect) in [
        ("99", true),
        ("-9", true),
        ("9999.99", true),
        ("65535", true),
        ("24", false),
        ("-1", false),
    ] {
        let cell = |row: usize| {
            if row.is_multiple_of(10) {
                format!("{value}\n")
            } else {
                format!("{}\n", row * 7 % 23)
            }
        };
        let run = pipe("table - --json", format!("a\n{}", (0..30).map(cell).collect::<String>()));
        assert_eq!(run.has("missing-code"), is_suspect, "{value}");
    }
}

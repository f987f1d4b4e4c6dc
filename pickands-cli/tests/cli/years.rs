//! The rows in a year, for series whose rows do not fill the calendar.

use std::fs;

use jiff::ToSpan;
use jiff::civil::{Date, Weekday, date};
use serde_json::Value;

use crate::support::{
    Run, Scratch, assert_near, dated, days, examples, items, number, pipe, repository, scattered,
};

const MODEL: &str = "logistic:alpha=0.5";

fn ask(table: &str, options: &str) -> Run {
    pipe(&format!("risk - --return-period 20 --replicates 0 --no-check --json {options}"), table)
}

fn on<S: std::fmt::Display>(stamps: impl IntoIterator<Item = S>) -> String {
    dated(MODEL, 0.0, stamps)
}

fn but(count: usize, skips: impl Fn(usize, Date) -> bool) -> impl Iterator<Item = Date> {
    days(count).enumerate().filter(move |&(row, day)| !skips(row, day)).map(|(_, day)| day)
}

fn is_weekend(day: Date) -> bool {
    matches!(day.weekday(), Weekday::Saturday | Weekday::Sunday)
}

/// With the cells that `is_blank` picks, by row and column, left empty.
fn blanked(table: &str, is_blank: impl Fn(usize, usize) -> bool) -> String {
    let line = |(row, line): (usize, &str)| {
        let cell =
            |(at, cell)| if row > 0 && at > 0 && is_blank(row - 1, at - 1) { "" } else { cell };
        Vec::from_iter(line.split(',').enumerate().map(cell)).join(",") + "\n"
    };
    table.lines().enumerate().map(line).collect()
}

/// Each folder has invented input, and an `expect.json` with the right ranges and their reasons.
#[test]
fn answers_that_were_wrong_lie_in_their_right_ranges() {
    let folders = Vec::from_iter(fs::read_dir(repository("pickands-cli/tests/answers")).unwrap());
    assert!(folders.len() >= 9);
    for folder in folders.into_iter().map(|entry| entry.unwrap().path()) {
        let scratch = Scratch::new();
        for file in fs::read_dir(&folder).unwrap().map(Result::unwrap) {
            fs::copy(file.path(), scratch.path(file.file_name().to_str().unwrap())).unwrap();
        }
        let expected: Value = serde_json::from_str(&scratch.read("expect.json")).unwrap();
        let arguments =
            Vec::from_iter(items(&expected["arguments"]).iter().filter_map(Value::as_str));
        let run = scratch.run(&format!("{} --json", arguments.join(" ")));
        if folder.ends_with("seasons-sampled-unevenly") {
            // Its rows are not weighted, so the answer must name the months.
            run.says(
                "covers January, February, March, April, October, November, December far less",
            );
            continue;
        }
        for (path, range) in expected["right"].as_object().unwrap() {
            let step = |value: Value, key: &str| match key {
                "length" => items(&value).len().into(),
                _ => value[key].clone(),
            };
            let found = number(&path.split('.').fold(run.json(), step));
            assert!(
                (number(&range[0])..=number(&range[1])).contains(&found),
                "{folder:?}: {found}"
            );
        }
    }
}

#[test]
fn a_year_holds_the_rows_of_the_schedule() {
    let weekdays = |count| but(count, |_, day| is_weekend(day));
    let is_holiday = |day: Date| {
        matches!((day.month(), day.day()), (1 | 5, 1) | (12, 24..=26))
            || (day.day() <= 7 && day.month() % 3 == 0 && day.weekday() == Weekday::Monday)
    };
    let open = but(3652, |_, day| is_weekend(day) || is_holiday(day)).count() as f64 / 10.0;
    let at_hours = |hours: &'static [i8], all: Vec<Date>| {
        on(all.into_iter().flat_map(|day| hours.iter().map(move |&hour| day.at(hour, 0, 0, 0))))
    };
    for (table, rate) in [
        (on(but(3652, |row, _| scattered(row) < 0.1)), 365.24),
        (on(but(3652, |row, _| (1000..1365).contains(&row))), 365.24),
        (blanked(&on(days(3652)), |row, at| scattered(2 * row + at) < 0.2), 365.24),
        (at_hours(&[10, 11, 12, 13, 14, 15, 16], weekdays(730).collect()), 1826.2),
        (at_hours(&[9, 15], days(730).collect()), 730.5),
        (
            on(but(3652, |_, day| matches!(day.weekday(), Weekday::Friday | Weekday::Saturday))),
            260.9,
        ),
        (on(but(7305, |_, day| is_weekend(day) && day != date(2010, 6, 5))), 260.9),
        (on(but(3652, |_, day| is_weekend(day) || is_holiday(day))), open),
        (on(but(3652, |row, day| is_weekend(day) || scattered(row) < 0.1)), 260.9),
        (
            on(but(3652, |_, day| {
                day.weekday().to_monday_zero_offset() % 2 == 1 || is_weekend(day)
            })),
            156.5,
        ),
        (on(but(3652, |_, day| (3..=11).contains(&day.month()))), 90.2),
        (on(but(730, |_, day| !(6..=8).contains(&day.month()))), 92.0),
        (blanked(&on(days(3652)), |row, at| at == 1 && row % 7 != 0), 52.18),
        (on(days(21_915).filter(|day| day.day() == 1 && (6..=8).contains(&day.month()))), 3.0),
        (
            on((0..60).map(|year| {
                date(1950 + year, 10, 5) + ((350.0 * scattered(year as usize)) as i64).days()
            })),
            1.0,
        ),
        (on((1900..2000).filter(|year| year % 11 != 3)), 1.0),
    ] {
        let run = ask(&table, "");
        assert_near(&run.json()["rows_per_year"], rate, 0.002 * rate);
        assert!(!run.has("uncertain-rate") && !run.has("uneven-months"), "{rate}: {}", run.stderr);
    }
}

#[test]
fn a_list_of_events_has_its_rows_over_its_years() {
    for (table, years, is_in_doubt) in [
        (on(but(10_957, |row, _| scattered(row) > 0.03)), 30.0, false),
        (
            on(but(10_957, |row, day| scattered(row) > 0.1 || !(6..=8).contains(&day.month()))),
            30.0,
            false,
        ),
        (on(but(3652, |row, _| scattered(row) > 0.5)), 10.0, true),
        (on(but(10_957, |row, _| scattered(row / 3) > 0.05)), 30.0, true),
        (on((0..300).map(|row| 1971 + row * row / 2240)), 40.0, false),
    ] {
        let (run, rows) = (ask(&table, ""), (table.lines().count() - 1) as f64);
        assert_near(&run.json()["years_of_record"], years, 0.02 * years);
        assert_near(&run.json()["rows_per_year"], rows / years, 0.02 * rows / years);
        assert_eq!(run.has("uncertain-rate"), is_in_doubt, "{}", run.stderr);
        assert!(!ask(&table, "--rows-per-year 100").has("uncertain-rate"));
    }
}

#[test]
fn the_back_test_by_years_shows_a_wrong_rate() {
    let table = on(days(3652));
    for (option, ratio) in [("", 1.0), ("--rows-per-year 1826", 5.0)] {
        let found = ask(&table, option).json();
        let [predicted, observed] = ["predicted", "observed"]
            .map(|key| number(&found["back_test"][0][format!("{key}_per_year")][0]));
        assert!((predicted / observed / ratio - 1.0).abs() < 0.05, "{predicted} {observed}");
        assert_near(&found["years_of_record"], 10.0, 0.01);
    }
    pipe("risk - --return-period 1y", table)
        .shows("365.24 rows a year, by the schedule of the dates; the rows used cover 10 years");
}

#[test]
fn windows_follow_the_schedule_and_count_the_rows_that_they_lose() {
    let hourly = date(2021, 1, 1).at(0, 0, 0, 0).series(1.hour()).take(8760);
    let changing = ask(&on(days(7305).map(|day| day.at(0, 0, 0, 0)).chain(hourly)), "--window 3");
    assert_eq!(changing.json()["rows"]["used"], 7305 + 8760 - 2);
    changing.says("the time step changes, from 365 rows a year");

    let blank_weekends = ask(&blanked(&on(days(700)), |row, _| row % 7 >= 5), "--window 7").json();
    assert_eq!(blank_weekends["rows"]["used"], 500 - 6);
    let trading = but(70, |_, day| is_weekend(day))
        .flat_map(|day| (10..17).map(move |hour| day.at(hour, 0, 0, 0)));
    assert_eq!(ask(&on(trading), "--window 10").json()["rows"]["used"], 350 - 9);

    let broken = ask(&on(but(2000, |row, _| row >= 1000 && row % 10 == 0)), "--window 10");
    assert_eq!(broken.json()["treatment"]["outside_windows"], 900);
    broken.says("900 of 1900 rows lie in no window");
}

#[test]
fn maxima_follow_the_same_schedule() {
    let trading = but(365, |_, day| is_weekend(day))
        .flat_map(|day| (10..17).map(move |hour| day.at(hour, 0, 0, 0)));
    let changing = but(1461, |_, day| {
        if day.year() < 2003 { is_weekend(day) } else { day.weekday() == Weekday::Friday }
    });
    for (table, months) in [(on(trading), 12), (on(changing), 48)] {
        assert_eq!(
            items(&pipe("maxima - --block month --json", table).json()["blocks"]).len(),
            months
        );
    }
}

#[test]
fn months_leave_a_year_only_their_rows() {
    let table = on(days(3652));
    let autumns = on(days(3652))
        .lines()
        .filter(|row| !("01".."09").contains(&&row[5..7]) && &row[5..7] != "12")
        .collect::<Vec<_>>()
        .join("\n");
    let (chosen, cut) =
        (ask(&table, "--months 9,Oct,11 --window 2").json(), ask(&autumns, "--window 2").json());
    assert_eq!(chosen["all"]["probability"], cut["all"]["probability"]);
    assert_eq!(chosen["rows"]["used"], 900);
    assert_near(&chosen["rows_per_year"], 45.5, 0.05);
    assert_near(&ask(&on(days(365)), "--months 12,1,2").json()["rows_per_year"], 90.24, 0.25);

    let scratch = examples();
    for command in ["fit", "pairs", "check", "compare", "cluster --clusters 2"] {
        let [all, summer] = ["", "--months 7"]
            .map(|months| scratch.run(&format!("{command} daily.csv --json {months}")).json());
        assert_ne!(all, summer, "{command}");
    }
    pipe("fit - --months 1,2", autumns).refused("the series has only September, October, November");
    scratch.run("fit sample.csv --months 1").refused("--months needs a column of dates");
    scratch.run("fit daily.csv --months 13").refused("a month from 1 to 12");
}

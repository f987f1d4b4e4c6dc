//! Calendar blocks and the coverage rule.

use jiff::ToSpan;
use jiff::civil::{Date, date};

use crate::support::{pipe, real_data};

/// Days from 2019 to 2021, with each date as a value, so that a maximum is its block's last day.
fn daily(keep: impl Fn(Date) -> bool) -> String {
    let days = date(2019, 1, 1).series(1.day()).take(1096).filter(|&day| keep(day));
    days.fold("date,a\n".to_owned(), |text, day| {
        text + &format!("{day},{}.5\n", day.strftime("%y%m%d"))
    })
}

fn rows(options: &str, text: &str) -> Vec<String> {
    pipe(&format!("maxima - {options}"), text).ok().lines().skip(1).map(str::to_owned).collect()
}

#[test]
fn blocks_end_where_the_calendar_says() {
    let text = daily(|_| true);
    assert_eq!(rows("", &text), ["2019,191231.5", "2020,201231.5", "2021,211231.5"]);
    assert_eq!(rows("--year-start oct", &text), ["2019/2020,200930.5", "2020/2021,210930.5"]);
    assert_eq!(rows("--block season", &text)[2..4], ["2019-SON,191130.5", "2020-DJF,200229.5"]);
    assert_eq!(rows("--block month", &text)[13], "2020-02,200229.5");
    assert_eq!(rows("--block week", &text)[104], "2020-W53,210103.5");
    assert_eq!(rows("--months 9,10,11", &text)[0], "2019,191130.5");
    assert_eq!(rows("--block week --months 9", &text)[0], "2019-W36,190908.5");
}

#[test]
fn coverage_follows_the_time_step_and_the_working_week() {
    assert_eq!(rows("", &daily(|day| day.day() == 1)).len(), 3);
    assert_eq!(
        rows("--block month", &daily(|day| day.weekday().to_monday_one_offset() < 6)).len(),
        36
    );
    let gap = daily(|day| day.year() != 2020 || day.month() > 4);
    let run = pipe("maxima -", gap);
    assert_eq!(run.says("2020 (66%)").ok(), "block,a\n2019,191231.5\n2021,211231.5\n");
}

#[test]
fn a_winter_series_has_years() {
    let text = daily(|day| matches!(day.month(), 11 | 12 | 1 | 2));
    pipe("maxima -", &text).says("--year-start 7");
    assert_eq!(rows("", &text).len(), 3);
    assert_eq!(rows("--year-start 7", &text), ["2019/2020,200229.5", "2020/2021,210228.5"]);
}

#[test]
fn lower_columns_give_their_minima() {
    let text = "a,b\n5,0\n3,2\n1,-4\n2,6\n";
    assert_eq!(pipe("maxima - --block 2 --lower B", text).ok(), "block,a,b\n1,5,0\n2,2,-4\n");
    pipe("maxima - --block 2 --lower c", text).refused("--lower");
}

#[test]
fn coverage_is_per_column() {
    let report = pipe("maxima - --block 2 --json", "a,b\n5,NA\n3,2\n1,4\n2,6\n9,9\n").json();
    assert_eq!(report["blocks"][0]["maxima"], serde_json::json!([5.0, null]));
    assert_eq!(report["blocks"][1]["maxima"], serde_json::json!([2.0, 6.0]));
    assert_eq!(report["dropped"], serde_json::json!([{"block": "3", "coverage": 0.5}]));
}

#[test]
fn order_and_repeats_do_not_change_maxima() {
    let text = daily(|day| day.year() == 2019 || day.month() < 7);
    let body: String = text.lines().skip(1).map(|line| format!("{line}\n")).collect();
    let reversed: String = body.lines().rev().map(|line| format!("{line}\n")).collect();
    let run = pipe("maxima -", format!("date,a\n{reversed}{body}"));
    assert_eq!(run.says("repeat").ok(), "block,a\n2019,191231.5\n");
}

#[test]
fn every_kind_of_label_is_left_out_when_read_back() {
    for options in
        ["--block year", "--year-start 10", "--block season", "--block month", "--block week"]
    {
        let maxima = pipe(&format!("maxima - {options}"), daily(|_| true));
        let again = pipe("maxima - --block 1 --json", maxima.ok()).json();
        assert_eq!(again["columns"], serde_json::json!(["a"]));
        assert_eq!(again["warnings"], serde_json::json!([]));
        assert_eq!(again["blocks"].as_array().unwrap().len() + 1, maxima.ok().lines().count());
    }
}

#[test]
#[ignore = "needs the data sets in the folder that PICKANDS_DATA names"]
fn milan_winters() {
    let scratch = real_data();
    for (block, count) in [("year", 16), ("season", 15), ("month", 64), ("week", 266)] {
        let run = scratch.run(&format!("maxima milan-winter.csv --block {block}"));
        assert_eq!(run.ok().lines().count(), count + 1);
    }
}

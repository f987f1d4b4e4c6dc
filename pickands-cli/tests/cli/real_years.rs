//! Years, storms and margins on the data in `PICKANDS_DATA`.

use crate::support::{assert_near, number, real_data};

#[test]
#[ignore = "needs PICKANDS_DATA"]
fn the_danube_floods_as_often_as_its_record_has_floods() {
    let scratch = real_data();
    let question = "risk danube-daily.csv --columns g02,g03,g04 --threshold 2000,1600,1600";
    let found = scratch.run(&format!("{question} --storms 7 --json")).json();
    assert_eq!(found["storms"]["observed"], 20.0);
    assert_near(&found["all"]["return_period_years"], 2.55, 0.2 * 2.55);
    scratch.run(question).shows("about one storm in");
}

#[test]
#[ignore = "needs PICKANDS_DATA"]
fn events_and_trading_days_have_their_years() {
    let scratch = real_data();
    let events = scratch
        .run("risk danube-summer-events.csv --columns g01,g02 --return-period 10y --json")
        .json();
    assert_near(&events["years_of_record"], 51.0, 1e-9);
    assert_near(&events["levels"][0]["threshold"], 5280.0, 50.0);
    let stocks = scratch
        .run("risk stocks-returns-pct.csv --columns JPM,BAC --return-period 1y --json")
        .json();
    assert_near(&stocks["rows_per_year"], 252.0, 0.5);
}

#[test]
#[ignore = "needs PICKANDS_DATA"]
fn miamis_sea_level_is_moved_by_no_window_and_no_imputed_value() {
    let scratch = real_data();
    let ask = |options: &str| {
        scratch.run(&format!("risk miami-s22.csv --columns rain_in,sea_ft --json {options}")).json()
    };
    for options in ["", "--window 3", "--window 7", "--window 14", "--gaps impute"] {
        let found = ask(&format!("--return-period 100y --margins gpd {options}"));
        assert_near(&found["levels"][1]["threshold"], 5.8, 0.35);
    }
    assert_eq!(ask("--threshold 4,3.5 --gaps impute")["back_test"][0]["passed"][1], 3.0);
}

#[test]
#[ignore = "needs PICKANDS_DATA"]
fn newlyns_waves_have_no_dates_and_are_no_maxima() {
    let found = real_data().run("risk newlyn-wave-surge.csv --threshold 10,0.7 --json").json();
    assert_eq!(found["margins"], "gpd");
    assert_near(
        &found["levels"][0]["probability"],
        2.0 / number(&found["rows"]["used"]),
        1.0 / 2894.0,
    );
}

#[test]
#[ignore = "needs PICKANDS_DATA"]
fn the_danubes_storms_do_not_depend_on_the_order_of_the_columns() {
    let scratch = real_data();
    let [first, second] = [("g02,g03,g04", "2000,1600,1600"), ("g04,g02,g03", "1600,2000,1600")].map(|(columns, levels)| {
        let question = format!("risk danube-daily.csv --columns {columns} --threshold {levels} --storms 7 --replicates 0 --json");
        scratch.run(&question).json()
    });
    assert_near(
        &second["all"]["return_period_years"],
        number(&first["all"]["return_period_years"]),
        1e-9,
    );
}

#[test]
#[ignore = "needs PICKANDS_DATA"]
fn a_higher_sum_of_storms_has_no_shorter_limit() {
    let run = real_data()
        .run("risk danube-daily.csv --columns g02,g03 --sum 1,1 --return-period 50y --storms 7");
    let table =
        run.ok().lines().skip_while(|line| !line.trim_start().starts_with("threshold  ")).skip(1);
    let lower = |line: &str| line.split_whitespace().nth(2)?.parse::<f64>().ok();
    let limits = Vec::from_iter(table.map_while(lower));
    assert!(limits.len() >= 8 && limits.is_sorted(), "{limits:?}");
}

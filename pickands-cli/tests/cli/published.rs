//! Files as agencies and libraries write them: the cases in tests/published, and other instances.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use crate::support::{Run, Scratch, items, pipe, repository};

pub fn case(name: &str) -> PathBuf {
    repository("pickands-cli/tests/published").join(name)
}

fn cases() -> Vec<(PathBuf, Value)> {
    let folders = fs::read_dir(case("")).unwrap().map(|entry| entry.unwrap().path());
    let read = |folder: PathBuf| {
        let case = serde_json::from_slice(&fs::read(folder.join("case.json")).unwrap()).unwrap();
        (folder, case)
    };
    let cases: Vec<_> = folders.filter(|path| path.is_dir()).map(read).collect();
    assert_eq!(cases.len(), 39);
    cases
}

fn run(command: &str, folder: &Path, case: &Value) -> Run {
    let mut program = Command::new(env!("CARGO_BIN_EXE_pickands"));
    program
        .args(command.split(' '))
        .args(items(&case["arguments"]).iter().map(|text| text.as_str().unwrap()));
    Run::of(program.current_dir(folder).output().unwrap())
}

#[test]
fn each_case_gives_its_table_or_its_refusal() {
    for (folder, case) in cases() {
        let (run, about) = (run("table", &folder, &case), &case["about"]);
        if let Some(words) = case["refused"].as_array() {
            assert_eq!(run.status, Some(2), "{about}: {run:?}");
            assert!(
                words.iter().any(|word| run.stderr.contains(word.as_str().unwrap())),
                "{about}: {run:?}"
            );
            continue;
        }
        let rows: Vec<Vec<&str>> = run.ok().lines().map(|line| line.split(',').collect()).collect();
        let column = |at: usize| rows[1..].iter().map(move |row| row[at]);
        let first = usize::from(rows[0][0] == "date");
        let dates: Option<Vec<&str>> = (first == 1).then(|| column(0).collect());
        assert_eq!(serde_json::json!(dates), case["dates"], "{about}");
        assert_eq!(rows[0].len() - first, items(&case["columns"]).len(), "{about}: {run:?}");
        for (at, expected) in (first..).zip(items(&case["columns"])) {
            let part = expected["name_has"].as_str().unwrap().to_lowercase();
            assert!(rows[0][at].to_lowercase().contains(&part), "{about}: {run:?}");
            let found: Vec<_> = column(at)
                .map(|cell| (!cell.is_empty()).then(|| cell.parse::<f64>().unwrap()))
                .collect();
            assert_eq!(
                found,
                items(&expected["values"]).iter().map(Value::as_f64).collect::<Vec<_>>(),
                "{about}"
            );
        }
    }
}

#[test]
fn maxima_takes_each_case_with_the_same_arguments() {
    for (folder, case) in cases().into_iter().filter(|(_, case)| case["refused"].is_null()) {
        let block = if case["dates"].is_null() { "100" } else { "year" };
        let report =
            run(&format!("maxima --json --min-coverage 0 --block {block}"), &folder, &case).json();
        let greatest =
            |values: Vec<&Value>| values.into_iter().filter_map(Value::as_f64).reduce(f64::max);
        for (at, column) in items(&case["columns"]).iter().enumerate() {
            let found = items(&report["blocks"]).iter().map(|block| &block["maxima"][at]).collect();
            assert_eq!(
                greatest(found),
                greatest(items(&column["values"]).iter().collect()),
                "{}",
                case["about"]
            );
        }
    }
}

/// A scratch folder with the files of a case.
pub fn copy_of(name: &str) -> Scratch {
    let scratch = Scratch::new();
    for entry in fs::read_dir(case(name)).unwrap().map(Result::unwrap) {
        fs::copy(entry.path(), scratch.path(entry.file_name().to_str().unwrap())).unwrap();
    }
    scratch
}

#[test]
fn files_saved_again_by_a_spreadsheet_give_the_same_table() {
    type Change = fn(&str) -> String;
    let padded: Change = |text| text.lines().map(|line| format!("{line},,\r\n")).collect();
    let changes: [(&str, &str, &str, Change); 7] = [
        ("noaa-daily", "3901274.csv", "", |text| {
            text.replace("\",\"", "\t").replace("\",,\n", "\t\t\n").replace('"', "")
        }),
        ("dwd", "produkt_nieder_tag_20020810_20020815_29871.txt", "--value RS", |text| {
            text.replace(";    ", ".0;").replace("MESS_DATUM", "Mess Datum")
        }),
        ("nasa-power", "POWER_Point_Daily.csv", "", |text| text.replace(' ', "\u{a0}")),
        ("nrfa-am", "99014.AM", "", padded),
        ("nrfa-daily", "99014_gdf.csv", "", |text| text.replace(',', ";").replace('.', ",")),
        ("usgs-rdb", "dv.txt", "", |text| text.replace('\t', ",")),
        ("sheet-with-summaries", "annual.csv", "", |text| {
            text.lines().map(|line| format!(",{line}\n")).collect()
        }),
    ];
    for (name, file, options, change) in changes {
        let (text, command) =
            (fs::read_to_string(case(name).join(file)).unwrap(), format!("table - {options}"));
        assert_eq!(pipe(&command, change(&text)).ok(), pipe(&command, &text).ok(), "{name}");
    }
}

#[test]
fn annual_peaks_are_paired_by_water_year() {
    let run = copy_of("usgs-peaks").run("maxima peak.txt --value peak_va");
    let years = "1960/1961,5210,940\n1961/1962,3140,1130\n1962/1963,12600,3350\n1963/1964,8870,2760\n1964/1965,2480,NA\n";
    assert_eq!(run.ok(), format!("block,03995100,03995720\n{years}"));
    let fit =
        copy_of("usgs-peaks").run("fit peak.txt --value peak_va --band none --no-check --json");
    assert_eq!(fit.says("one row for each year").json()["rows"]["used"], 4);
}

#[test]
fn rejected_years_of_the_river_archive_are_left_out() {
    let file = "[STATION NUMBER]\n7\n[END]\n[AM Details]\nYear Type,Water Year,Oct\n[END]\n[AM Rejected]\n1990,1991\n[END]\n\
        [AM Values]\n1990-02-03 09:00:00Z,5.125,-9999\n1990-11-04 09:00:00Z,6.5,1\n1992-01-05 09:00:00Z,7.5,1\n1992-10-06 09:00:00Z,8.5,2\n[END]\n";
    let run = pipe("table -", file);
    assert_eq!(
        run.says("2 peaks were left out").ok(),
        "date,flow,stage\n1990-02-03T09:00,5.125,\n1992-10-06T09:00,8.5,2\n"
    );
}

#[test]
fn the_years_of_a_buoy_are_one_record_whatever_their_headers() {
    let scratch = Scratch::new();
    scratch.write("41000h1998.txt", "YY MM DD hh WD   WSPD BAR\n98 12 31 23 999  8.2 1011.4\n");
    scratch.write("41000h2007.txt", "#YY  MM DD hh mm WDIR WSPD PRES\n#yr  mo dy hr mn degT m/s hPa\n2007 01 01 00 50 99 99.0 999.0\n");
    scratch.write(
        "42000h2007.txt",
        "#YY  MM DD hh mm WDIR WSPD PRES\n2007 01 01 00 50 10 4.5 9999.0\n",
    );
    let run = scratch.run("table 41000h1998.txt 41000h2007.txt --columns WDIR,PRES");
    assert_eq!(run.ok(), "date,WDIR,PRES\n1998-12-31T23:00,,1011.4\n2007-01-01T00:50,99,999\n");
    let run = scratch.run("table 41000h1998.txt 41000h2007.txt 42000h2007.txt --value WSPD");
    assert_eq!(run.ok(), "date,41000,42000\n1998-12-31T23:00,8.2,\n2007-01-01T00:50,,4.5\n");
}

#[test]
fn instantaneous_flows_keep_standard_time() {
    let file = "agency_cd\tsite_no\tdatetime\ttz_cd\t69928_00060\t69928_00060_cd\n5s\t15s\t20d\t6s\t14n\t10s\n\
        USGS\t1\t2020-11-01 01:00\tCDT\tZFl\tA\nUSGS\t1\t2020-11-01 01:00\tCST\t7\tA\nUSGS\t1\t2020-11-01 02:00\tCST\tEqp\tA\n";
    for options in ["", "--value 69928_00060", "--columns 00060"] {
        let expected = "date,00060\n2020-11-01T00:00,0\n2020-11-01T01:00,7\n2020-11-01T02:00,\n";
        assert_eq!(pipe(&format!("table - {options}"), file).ok(), expected);
    }
}

#[test]
fn other_instances_of_the_general_rules() {
    const EXPECTED: &str = "date,a,b\n2001-01-01,1.5,\n2001-01-02,0,4\n";
    for (options, file) in [
        (
            "",
            "SOURCE: A SERVICE\nRH = rain\n\n# STN,YYYYMMDD, a, b\n#\n 7,20010101,1.5, \n 7,20010102,0,4\n",
        ),
        ("", "# day a b\n# - mm mm\n2001-01-01 1.5 NA\n2001-01-02 0 4\n"),
        ("", "# NODATA_value -9\ndate,a,b\n2001-01-01,1.5,-9.0\ndate,a,b\n2001-01-02,0,4\n"),
        ("", "Key: missing = X; TR = trace\ndate,a,b\n2001-01-01,1.5,X\n2001-01-02,TR,4\n"),
        ("", "YEAR,MO,DY,HR,a,a_qc,b\n2001,1,1,0,1.5,3,\n2001,1,2,0,0,1,4\n"),
        (
            "--value Low",
            "Ticker,a,a,b,b\nPrice,High,Low,High,Low\nDate,,,,\n2001-01-01,2,1.5,,\n2001-01-02,1,0,5,4\n",
        ),
    ] {
        assert_eq!(pipe(&format!("table - {options}"), file).ok(), EXPECTED, "{file}");
    }
    let file =
        "Gauge,701,702\nYear,701,702\nArea,35,80\n2001,1.5,2\n2002,3,4\n2003,5,6\nLargest,5,6\n";
    assert_eq!(pipe("table -", file).ok(), "date,701,702\n2001,1.5,2\n2002,3,4\n2003,5,6\n");
    pipe("table -", "a;b\n1,5;2\n#WERT!;3\n4;5\n").refused("line 3, column a");
}

#[test]
fn coordinates_in_a_file_serve_as_stations() {
    for (name, arguments, first) in [
        ("noaa-daily", "3901274.csv", [-122.4107, 44.9132]),
        ("knmi-daily", "result.txt --value RH", [5.412, 52.337]),
        ("grdc", "6990150_Q_Day.Cmd.txt 6990420_Q_Day.Cmd.txt", [14.627, 48.183]),
        ("sheet-with-summaries", "annual.csv", [-3.12, 54.61]),
    ] {
        let station =
            &copy_of(name).run(&format!("table {arguments} --json")).json()["stations"][0];
        assert_eq!(
            [&station["longitude"], &station["latitude"]],
            [first[0], first[1]].map(Value::from).each_ref(),
            "{name}"
        );
    }
    let scratch = copy_of("sheet-with-summaries");
    let pairs = scratch.run("pairs annual.csv --json").json();
    crate::support::assert_near(&pairs["pairs"][0]["distance_km"], 31.7, 0.1);
    scratch.run("cluster annual.csv --clusters 1 --band none --no-check --plot map.svg").ok();
    assert!(scratch.read("map.svg").contains("latitude"));
}

//! Long tables, and several files.

use crate::support::{Scratch, examples, pipe};

const WIDE: &str = "date,a,b\n2001-01-01,1,3\n2001-01-02,2,4\n";

#[test]
fn long_tables_become_wide() {
    for (options, file) in [
        (
            "",
            "day,town,mm of rain\n2001-01-02,a,2\n2001-01-02,b,4\n2001-01-01,a,1\n2001-01-01,b,3\n",
        ),
        (
            "",
            "site,date,v\na,2001-01-01,1\na,2001-01-01,1\na,2001-01-02,2\nb,2001-01-01,3\nb,2001-01-02,NA\nb,2001-01-02,4\n",
        ),
        (
            "--value v",
            "site,date,u,v\na,2001-01-01,9,1\na,2001-01-02,9,2\nb,2001-01-01,9,3\nb,2001-01-02,9,4\n",
        ),
        (
            "--columns a,b",
            "site,date,v\nc,2001-01-01,7\nb,2001-01-01,3\nb,2001-01-02,4\na,2001-01-01,1\na,2001-01-02,2\n",
        ),
        (
            "--value R",
            "station,date,element,value\na,2001-01-01,R,1\na,2001-01-01,T,8\na,2001-01-02,R,2\nb,2001-01-01,R,3\nb,2001-01-02,R,4\nb,2001-01-02,T,9\n",
        ),
    ] {
        assert_eq!(pipe(&format!("table - {options}"), file).ok(), WIDE, "{file}");
    }
    let numbered = "member,year,v\n7,2001,1\n7,2002,2\n9,2001,3\n9,2002,4\n";
    assert_eq!(
        pipe("table - --id run", numbered.replace("member", "run")).ok(),
        "date,7,9\n2001,1,3\n2002,2,4\n"
    );
    assert_eq!(
        pipe("table -", numbered.replace("member", "buoy_id")).ok(),
        "date,7,9\n2001,1,3\n2002,2,4\n"
    );
    pipe("table -", numbered.replace("member", "site").replace('7', "Exe").replace('9', "EXE."))
        .says("spell them alike");
    let grid = "time,lat,lon,pr\n2001-01-01,50,-1.5,1\n2001-01-01,50,2,3\n2001-01-02,50,-1.5,2\n2001-01-02,50,2,4\n";
    assert_eq!(pipe("table -", grid).ok(), WIDE.replace("a,b", "50N_1.5W,50N_2E"));
}

#[test]
fn labels_do_not_make_a_table_long() {
    for file in [
        "date,storm,a,b\n2001-01-01,Ada,1,3\n2001-01-02,Bo,2,4\n",
        "date,station,a,b\n2001-01-01,old,1,3\n2001-01-02,new,2,4\n",
    ] {
        assert_eq!(pipe("table -", file).ok(), WIDE);
    }
    let pooled = "site,year,a,b\nx,2001,1,5\nx,2002,2,6\ny,2001,3,7\ny,2002,4,8\n";
    assert_eq!(
        pipe("maxima - --block 1", pooled).says("pooled").ok(),
        "block,a,b\n1,1,5\n2,2,6\n3,3,7\n4,4,8\n"
    );
}

#[test]
fn doubt_in_a_long_table_is_refused() {
    for (file, cause) in [
        (
            "site,date,v\na,01/02/2001,1\na,02/02/2001,2\nb,01/02/2001,3\nb,02/02/2001,4\n",
            "--date-order",
        ),
        (
            "site,date,v\na,2001-01-01,1\n,2001-01-02,2\nb,2001-01-01,3\n,2001-01-02,4\nb,2001-01-03,4\n",
            "line 3, column site",
        ),
        (
            "site,date,element,value\na,2001-01-01,R,1\na,2001-01-01,T,8\nb,2001-01-01,R,3\nb,2001-01-01,T,9\n",
            "(R, T); choose one with --value",
        ),
    ] {
        pipe("table -", file).refused(cause);
    }
    pipe("table - --value w", WIDE).refused("--value: there is no column 'w'");
}

fn files(contents: &[(&str, &str)]) -> (Scratch, String) {
    let scratch = Scratch::new();
    contents.iter().for_each(|(name, text)| scratch.write(name, text));
    (scratch, contents.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(" "))
}

#[test]
fn files_are_joined_by_date() {
    let (a, b) = ("date,v\n2001-01-01,1\n2001-01-02,2\n", "date;v\n2 Jan 2001;4\n1 Jan 2001;3\n");
    for (options, contents) in [
        ("", [("a.csv", a), ("b.csv", b)]),
        ("--columns a,b", [("b.csv", b), ("a.csv", a)]),
        ("", [("x.csv", &a.replace('v', "a")), ("y.csv", &b.replace('v', "b"))]),
        (
            "",
            [("old.csv", "date,a,b\n2001-01-01,1,3\n"), ("new.csv", "date,a,b\n2001-01-02,2,4\n")],
        ),
        ("", [("a.csv", a), ("b.csv", "date,v\n2001-01-01 09:00,3\n2001-01-02 09:00,4\n")]),
    ] {
        let (scratch, names) = files(&contents);
        assert_eq!(scratch.run(&format!("table {names} {options}")).ok(), WIDE, "{contents:?}");
    }
}

#[test]
fn doubt_in_a_join_is_refused() {
    for (other, options, cause) in [
        ("a,b\n1,2\n", "", "y.csv: there is no column of dates by which to join"),
        (WIDE, "", "(a, b); choose one with --value"),
        (
            "date,c\n2001-01-01,1\n2001-01-01,2\n",
            "",
            "y.csv: line 3: c has two values for 2001-01-01",
        ),
        ("date,c\n2001-01-01,1\n", "--columns a,d", "no column 'd'"),
        ("date,c\n2001-01-01,1\n", "--value d", "no column 'd'"),
    ] {
        let (scratch, names) = files(&[("x.csv", WIDE), ("y.csv", other)]);
        scratch.run(&format!("table {names} {options}")).refused(cause);
    }
}

#[test]
fn every_command_gives_the_same_for_one_file_and_for_several() {
    let scratch = examples();
    let whole = scratch.run("maxima daily.csv").ok().to_owned();
    scratch.write("all.csv", &whole);
    let rows: Vec<Vec<&str>> = whole.lines().map(|line| line.split(',').collect()).collect();
    for at in 1..=3 {
        scratch.write(
            &format!("{at}.csv"),
            rows.iter().map(|row| format!("{},{}\n", row[0], row[at])).collect::<String>(),
        );
    }
    let columns = rows[0][1..=3].join(",");
    for command in [
        "fit --band none --no-check",
        "check --replicates 39",
        "compare --families logistic --no-check",
        "pairs",
        "cluster --clusters 1 --band none --no-check",
        "risk --return-period 10 --replicates 0 --no-check",
    ] {
        let one = scratch.run(&format!("{command} all.csv --columns {columns} --json")).json();
        let mut several = scratch.run(&format!("{command} 1.csv 2.csv 3.csv --json")).json();
        if let Some(left_out) = several.get_mut("left_out") {
            *left_out = one["left_out"].clone();
        }
        assert_eq!(one, several, "{command}");
    }
}

//! Text tables. Blocks of one row echo what was read.

use crate::support::{Run, pipe};

const CLEAN: &str = "block,a,b\n1,1.5,1200\n2,-3,4.25\n3,0.5,7\n";

fn echo(options: &str, input: impl AsRef<[u8]>) -> Run {
    pipe(&format!("maxima - --block 1 {options}"), input)
}

macro_rules! reads_as_clean {
    ($($name:ident: $text:expr,)*) => {$(
        #[test]
        fn $name() {
            assert_eq!(echo("", $text).ok(), CLEAN);
        }
    )*};
}

reads_as_clean! {
    own_output: CLEAN,
    byte_order_mark: "\u{feff}a,b\n1.5,1200\n-3,4.25\n.5,7",
    mixed_line_ends: "a,b\r1.5,1200\r\n-3,4.25\r\r\n0.5,7\n\u{1a}",
    tabs: "a\tb\n1.5\t1200\n-3\t4.25\n0.5\t7\n",
    pipes: "a|b\n1.5|1200\n-3|4.25\n0.5|7\n",
    aligned: "   a     b\n 1.5  1200\n  -3  4.25\n 0.5     7\n",
    aligned_with_decimal_commas: "a b\n1,5 1200\n-3 4,25\n0,5 7\n",
    semicolons: "a;b\n1,5;1200\n-3;4,25\n0,5;7\n",
    thousands_by_points: "a;b\n1,5;1.200\n-3;4,25\n0,5;7\n",
    thousands_by_commas: "a,b\n1.5,\"1,200\"\n-3,4.25\n0.5,7\n",
    thousands_by_spaces: "a;b\n1,5;1\u{202f}200,0\n−3;4,25\n0,5;7\n",
    exponents: "a,b\n+1.5,1.2E+03\n-3,4.25D+00\n5e-1,7\n",
    sep_line: "sep=;\na;b\n1.5;1200\n-3;4.25\n0.5;7\n",
    quotes_and_spaces: "\"a\" , \"b\"\n\"1,5\", 1200 \n -3, \"4,25\"\n\"0,5\",7\n",
    titles_and_comments: "Rain, in mm, at Brest\n\n# note\na,b\n1.5,1200\n# gap\n-3,4.25\n0.5,7\n",
    metadata: "Gauge,12,\nHeight,120,\nsite,a,b\nx,1.5,1200\ny,-3,4.25\nz,0.5,7\n",
    commented_header: "# a b\n1.5 1200\n-3 4.25\n0.5 7\n",
    units: "a,b\nmm,m3/s\n1.5,1200\n-3,4.25\n0.5,7\n",
    dashes_for_units: "a,b\n-,-\n1.5,1200\n-3,4.25\n0.5,7\n",
    empty_rows_and_columns: ",,,,\n,a,,b,\n,1.5,,1200,\n,,,,\n  \n,-3,,4.25,\n,0.5,,7,\n",
    pandas_index: ",a,b\n0,1.5,1200\n4,-3,4.25\n9,0.5,7\n",
    r_row_names: "\"a\" \"b\"\n\"1\" 1.5 1200\n\"2\" -3 4.25\n\"5\" 0.5 7\n",
    row_numbers: "n,a,b\n1,1.5,1200\n2,-3,4.25\n3,0.5,7\n",
    years_and_labels: "Year,a,town,b\n1990,1.5,\"x,\ny\",1200\n1995,-3,z\0,4.25\n1991,0.5,w,7\n",
    totals_and_notes: "id,a,b\nx,1.5,1200\ny,-3,4.25\nz,0.5,7\nTotal,-1,1211.25\nSource: simulated\n",
}

#[test]
fn encodings() {
    let text = "débit,température\n1.5,2\n3,4\n";
    let utf16 = |mark: &str, order: fn(u16) -> [u8; 2]| {
        [mark, text].concat().encode_utf16().flat_map(order).collect::<Vec<u8>>()
    };
    let latin = text.chars().map(|c| c as u8).collect();
    for bytes in [utf16("\u{feff}", u16::to_le_bytes), utf16("", u16::to_be_bytes), latin] {
        assert_eq!(echo("", bytes).ok(), "block,débit,température\n1,1.5,2\n2,3,4\n");
    }
    assert_eq!(echo("--encoding windows-1251", b"\xe0,b\n5,2\n").ok(), "block,а,b\n1,5,2\n");
    let damaged = ["été,où,id\n5,2,".as_bytes(), b"\xeb\n"].concat();
    assert_eq!(echo("", damaged).says("not UTF-8").ok(), "block,été,où\n1,5,2\n");
}

#[test]
fn headers_that_are_absent_numeric_or_spaced() {
    assert_eq!(echo("", "1.5,2\n3,4\n").says("no header").ok(), "block,V1,V2\n1,1.5,2\n2,3,4\n");
    for text in ["year,101,102\n1990,1.5,2\n", "block,101,102\n2002-DJF,1.5,2\n"] {
        assert_eq!(echo("", text).ok(), "block,101,102\n1,1.5,2\n");
    }
    assert_eq!(echo("", ",0,1\n0,1.5,2\n").ok(), "block,0,1\n1,1.5,2\n");
    assert_eq!(echo("", "Le Mans  St Malo\n1.5      2\n").ok(), "block,Le Mans,St Malo\n1,1.5,2\n");
}

#[test]
fn missing_values() {
    let text = "a,b\nNA,1\n,2\n#N/A,3\nnan,4\n-999.0,5\nM,6\n8,7\n";
    let expected = "block,a\n7,8\n";
    assert_eq!(echo("--missing -999 --missing M --columns a", text).ok(), expected);
    echo("--missing M", text).says("give --missing -999").ok();
}

#[test]
fn columns_by_name_in_any_case_and_order() {
    let text = "Year,\"Rain, mm\",b\n1990,1.5,x\n";
    let run = crate::support::Scratch::new();
    run.write("t.csv", text);
    let output = run.command("maxima t.csv --block 1 --columns").arg("rain, MM,year").output();
    assert_eq!(output.unwrap().stdout, b"block,\"Rain, mm\",Year\n1,1.5,1990\n");
    echo("--columns c", text).refused("no column 'c'");
    echo("--columns year,YEAR", text).refused("twice");
}

#[test]
fn measurements_like_years_do_not_vanish_silently() {
    assert_eq!(echo("", "q\n1990\n1875\n2003\n").ok(), "block,q\n1,1990\n2,1875\n3,2003\n");
    let run = echo("--json", "q,b\n1990,5\n1991,2\n1992,4\n");
    assert_eq!(run.says("q looks like years").json()["left_out"][0]["reason"], "years");
}

#[test]
fn ambiguity_names_the_option_that_settles_it() {
    for (text, option, answer, first_row) in [
        ("a\tb\n1,234\t987\n", "--decimal", "point", "1,1234,987"),
        ("a;b\n1.234;5\n987;6\n", "--decimal", "comma", "1,1234,5"),
        ("a\n1,5\n7,25\n", "--delimiter", "semicolon", "1,1.5"),
        ("701,502\n1.5,2\n3,4.5\n2,1\n", "--header", "yes", "1,1.5,2"),
    ] {
        echo("", text).refused(option);
        assert_eq!(echo(&format!("{option} {answer}"), text).ok().lines().nth(1), Some(first_row));
    }
}

#[test]
fn bad_tables_are_refused_with_the_place() {
    for (text, cause) in [
        ("", "empty"),
        ("a,b\n", "no rows"),
        ("a,b\n1,2\n3,oops\n5,6\n", "line 3, column b: 'oops'"),
        ("a,b\n1,oops\n3,4\n", "line 2, column b: 'oops'"),
        ("a,b\noops,NA\n3,4\n5,6\n", "line 2, column a: 'oops'"),
        ("1,oops\n3,4\n5,6\n", "line 1, column V2: 'oops'"),
        ("a,b\r1,2\r-Inf,4\r", "line 3, column a: '-Inf' is infinite"),
        ("a,b\n1,2\n#DIV/0!,4\n", "line 3, column a"),
        ("a,b\n1,2\n(3),4\n", "line 3, column a"),
        ("a;b\n1.5;2\n2.5;3\n3,5;4\n", "line 4, column a"),
        ("a,b\n1,2\n3\n5,6\n", "line 3: the row has 1 cell"),
        ("a,b\n1,2\n3,4,5\n5,6\n", "line 3: the row has 3 cells"),
        ("date,a\n2020-01-01,1,5\n2020-01-02,2,5\n", "line 2: the row has 3 cells"),
        ("a,b,a\n1,2,3\n", "columns 1 and 3 are both named 'a'"),
    ] {
        echo("", text).refused(cause);
    }
}

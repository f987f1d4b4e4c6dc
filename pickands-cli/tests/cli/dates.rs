//! The spellings of dates.

use crate::support::{Run, pipe};

const EXPECTED: &str = "block,a\n2020-02,1.5\n2020-03,7\n";

fn monthly(options: &str, text: &str) -> Run {
    pipe(&format!("maxima - --block month --min-coverage 0 {options}"), text)
}

fn dated(first: &str, second: &str) -> String {
    format!("date;a\n{first};1.5\n{second};7\n")
}

#[test]
fn usual_spellings() {
    for (first, second) in [
        ("2020-02-03", "2020-03-25"),
        ("2020/2/3", "2020/3/25"),
        ("03/02/2020", "25/03/2020"),
        ("2/3/2020 12:00 AM", "3/25/2020 1:05 PM"),
        ("3.2.2020", "25.3.2020"),
        ("03/02/20", "25/03/20"),
        ("3-Feb-20", "25 März 2020"),
        ("Feb 3, 2020", "Wednesday, March 25th 2020"),
        ("2020-02-29T23:30:00-05:00", "2020-03-01T00:00:00.5Z"),
        ("2020-02-29 24:00", "2020-03-01 01:00 UTC"),
        ("20200203", "20200325"),
        ("202002031200", "20200325T0600"),
        ("2020-02", "Mar 2020"),
        ("43864", "43915"),
    ] {
        assert_eq!(monthly("", &dated(first, second)).ok(), EXPECTED, "{first}");
    }
}

#[test]
fn dates_in_several_columns() {
    assert_eq!(monthly("", "Year,Month,Day,Hour,a\n2020,2,3,0,1.5\n2020,3,4,6,7\n").ok(), EXPECTED);
    assert_eq!(monthly("--date y,m", "y,m,a\n2020,Feb,1.5\n2020,Mar,7\n").ok(), EXPECTED);
    assert_eq!(
        monthly("", "date time a\n2020-02-03 10:00 1.5\n2020-03-04 11:00 7\n").ok(),
        EXPECTED
    );
}

#[test]
fn the_order_is_never_guessed() {
    let text = dated("01/02/2020", "01/03/2020");
    monthly("", &text).refused("--date-order dmy");
    assert_eq!(monthly("--date-order dmy", &text).ok(), EXPECTED);
    assert_eq!(monthly("--date-order mdy", &text).ok(), "block,a\n2020-01,7\n");
    monthly("", &dated("21-01-15", "21-01-16")).refused("year first or last");
    monthly("", &dated("25/01/2020", "01/26/2020")).refused("line 3, column date");
}

#[test]
fn bad_dates_are_refused() {
    monthly("", &dated("2021-02-28", "2021-02-29")).refused("'2021-02-29' is not a day");
    monthly("", &dated("2021-02-28", "soon")).refused("line 3, column date: 'soon'");
    monthly("", &dated("2021-02-28", "")).refused("a date is missing");
    monthly("", "a,b\n1.5,2\n").refused("--block N");
}

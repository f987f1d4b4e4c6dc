use super::*;

#[test]
fn bad_input_gives_typed_errors() {
    assert_eq!(by_rows(&[[1.0]], 0, 0.8), Err(Error::EmptyBlock));
    assert_eq!(by_rows(&[[1.0]], 1, 1.5), Err(Error::InvalidCoverage(1.5)));
    assert_eq!(by_rows(&[[f64::INFINITY]], 1, 0.8), Err(Error::Infinite { column: 0, row: 0 }));
    assert_eq!(Timestamp::date(2021, 2, 29), Err(Error::InvalidTime("2021-02-29".into())));
    let times = [Timestamp::date(2021, 2, 28).unwrap()];
    let mut options = Options::new(Block::Year);
    let length = Error::Length { column: 0, found: 2, expected: 1 };
    assert_eq!(by_calendar(&times, &[[1.0, 2.0]], &options), Err(length));
    options.months = vec![3];
    assert_eq!(by_calendar(&times, &[[1.0]], &options), Err(Error::NoRowsInMonths));
    options.year_start = 0;
    assert_eq!(by_calendar(&times, &[[1.0]], &options), Err(Error::InvalidMonth(0)));
}

#[test]
fn the_ends_of_the_calendar_have_blocks() {
    let times = [Timestamp::date(1, 1, 1).unwrap(), Timestamp::date(9998, 12, 31).unwrap()];
    for block in [Block::Year, Block::Season, Block::Month, Block::Week] {
        let options = Options { year_start: 12, ..Options::new(block) };
        assert_eq!(by_calendar(&times, &[[1.0, 2.0]], &options).unwrap().columns, [[1.0, 2.0]]);
    }
}

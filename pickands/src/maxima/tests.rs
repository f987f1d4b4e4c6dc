use super::*;

#[test]
fn bad_input_gives_typed_errors() {
    assert_eq!(by_rows(&[[1.0]], 0, 0.8), Err(MaximaError::EmptyBlock));
    assert_eq!(by_rows(&[[1.0]], 1, 1.5), Err(MaximaError::InvalidCoverage(1.5)));
    assert_eq!(
        by_rows(&[[f64::INFINITY]], 1, 0.8),
        Err(MaximaError::Infinite { column: 0, row: 0 })
    );
    assert_eq!(Timestamp::date(2021, 2, 29), Err(MaximaError::InvalidTime("2021-02-29".into())));
    let times = [Timestamp::date(2021, 2, 28).unwrap()];
    let mut options = MaximaOptions::new(Block::Year);
    let length = MaximaError::Length { column: 0, found: 2, expected: 1 };
    assert_eq!(by_calendar(&times, &[[1.0, 2.0]], &options), Err(length));
    options.months = vec![3];
    assert_eq!(by_calendar(&times, &[[1.0]], &options), Err(MaximaError::NoRowsInMonths));
    options.year_start = 0;
    assert_eq!(by_calendar(&times, &[[1.0]], &options), Err(MaximaError::InvalidMonth(0)));
}

#[test]
fn the_ends_of_the_calendar_have_blocks() {
    let times = [Timestamp::date(1, 1, 1).unwrap(), Timestamp::date(9998, 12, 31).unwrap()];
    for block in [Block::Year, Block::Season, Block::Month, Block::Week] {
        let options = MaximaOptions { year_start: 12, ..MaximaOptions::new(block) };
        assert_eq!(by_calendar(&times, &[[1.0, 2.0]], &options).unwrap().columns, [[1.0, 2.0]]);
    }
}

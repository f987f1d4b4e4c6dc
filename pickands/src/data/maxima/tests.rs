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

const HOUR: i64 = 3600;
const DAY: i64 = 24 * HOUR;

fn new_year(year: i32) -> i64 {
    Calendar::Gregorian.seconds(Moment::date(year, 1, 1).unwrap())
}

fn every(step: i64, from: i64, to: i64) -> Vec<i64> {
    (from..to).step_by(step as usize).collect()
}

/// Yearly maxima of columns that each have their own times, and those times as values.
fn yearly(columns: &[Vec<i64>]) -> Maxima {
    let calendar = Calendar::Gregorian;
    let all = columns.concat();
    let times: Vec<_> = all
        .iter()
        .map(|&at| Timestamp::new(calendar, calendar.moment(at).unwrap()).unwrap())
        .collect();
    let mut first = 0;
    let spread = |own: &Vec<i64>| {
        let mut column = vec![f64::NAN; all.len()];
        own.iter().enumerate().for_each(|(at, &second)| column[first + at] = second as f64);
        first += own.len();
        column
    };
    by_calendar(
        &times,
        &columns.iter().map(spread).collect::<Vec<_>>(),
        &MaximaOptions::new(Block::Year),
    )
    .unwrap()
}

fn labels(maxima: &Maxima) -> Vec<String> {
    maxima.blocks.iter().map(Label::to_string).collect()
}

#[test]
fn a_burst_of_dense_values_does_not_fill_a_year() {
    let june = new_year(1988) + 152 * DAY;
    for (usual, dense) in [(HOUR, 600), (DAY, 3 * HOUR)] {
        let maxima = yearly(&[[
            every(usual, new_year(1980), new_year(1988)),
            every(dense, june, june + 61 * DAY),
        ]
        .concat()]);
        assert_eq!(maxima.blocks.len(), 8);
        assert_eq!(maxima.dropped[0].label.to_string(), "1988");
        assert!((maxima.dropped[0].coverage - 61.0 / 366.0).abs() < 1e-9);
        assert_eq!(maxima.own_schedules[0].step_seconds, [dense as u64, usual as u64]);
    }
}

#[test]
fn a_coarser_step_covers_a_year_up_to_a_day() {
    let change = new_year(1981) + 200 * DAY;
    let finer = [every(DAY, new_year(1980), change), every(HOUR, change, new_year(1983))];
    assert_eq!(labels(&yearly(&[finer.concat()])), ["1980", "1981", "1982"]);
    let weekly = [
        every(7 * DAY, new_year(1980), new_year(1981)),
        every(DAY, new_year(1981), new_year(1983)),
    ];
    assert_eq!(labels(&yearly(&[weekly.concat()])), ["1981", "1982"]);
}

#[test]
fn each_column_has_its_own_step_and_week() {
    let (from, to) = (new_year(2001), new_year(2004));
    let daily = every(DAY, from, to);
    let without = |days: [usize; 2]| {
        daily
            .iter()
            .copied()
            .filter(|at| !days.contains(&crate::data::schedule::weekday(at / DAY)))
            .collect()
    };
    let summers = daily
        .iter()
        .copied()
        .filter(|at| (120..270).contains(&((at - from) / DAY % 365)))
        .collect();
    for other in [
        every(HOUR, from, to),
        every(DAY, from + 5 * HOUR, to),
        without([5, 6]),
        without([4, 5]),
        summers,
    ] {
        let columns = [daily.clone(), other];
        let last = |own: &Vec<i64>| {
            [2002, 2003, 2004]
                .map(|end| *own.iter().rfind(|&&at| at < new_year(end)).unwrap() as f64)
                .to_vec()
        };
        assert_eq!(yearly(&columns).columns, columns.iter().map(last).collect::<Vec<_>>());
    }
}

#[test]
fn gaps_are_not_taken_for_a_step() {
    let daily = every(DAY, new_year(2001), new_year(2004));
    let mut state = 1u32;
    let mut draw = || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        state >> 24
    };
    for kept in [5, 30, 64, 128, 180] {
        let patchy = daily.iter().copied().filter(|_| draw() < kept).collect();
        assert!(
            yearly(&[daily.clone(), patchy]).columns[1].iter().all(|value| value.is_nan()),
            "{kept}"
        );
    }
}

#[test]
fn a_model_year_is_whole_in_its_own_calendar() {
    for (calendar, days) in [(Calendar::Day360, 360), (Calendar::NoLeap, 365)] {
        let start = calendar.seconds(Moment::date(2052, 1, 1).unwrap());
        let stamp =
            |day| Timestamp::new(calendar, calendar.moment(start + day * DAY).unwrap()).unwrap();
        let times: Vec<Timestamp> = (0..days).map(stamp).collect();
        let values: Vec<f64> = (1..=days).map(|day| day as f64).collect();
        for (block, count) in [(Block::Year, 1), (Block::Month, 12), (Block::Week, 52)] {
            let options = MaximaOptions { min_coverage: 1.0, ..MaximaOptions::new(block) };
            let maxima = by_calendar(&times, &[&values], &options).unwrap();
            assert_eq!((maxima.blocks.len(), maxima.columns[0][count - 1]), (count, days as f64));
        }
        let mixed = [times[0], Timestamp::date(2052, 1, 2).unwrap()];
        let refusal = by_calendar(&mixed, &[[1.0, 2.0]], &MaximaOptions::new(Block::Year));
        assert_eq!(refusal, Err(MaximaError::MixedCalendars));
    }
}

#[cfg(feature = "serde")]
#[test]
fn maxima_with_gaps_come_back_from_json() {
    let maxima = by_rows(&[[1.0, 2.0], [f64::NAN, 3.0]], 1, 0.8).unwrap();
    let back: Maxima = serde_json::from_str(&serde_json::to_string(&maxima).unwrap()).unwrap();
    assert_eq!(format!("{back:?}"), format!("{maxima:?}"));
}

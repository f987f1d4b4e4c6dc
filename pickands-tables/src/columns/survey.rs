//! One pass over the rows, to learn what each column holds and which decimal mark it uses.

use crate::error::{Cause, Error, Result};
use crate::limits::MAX_ROWS;
use crate::note::Note;
use crate::options::{Decimal, Parting};
use crate::spelling::cell::{self, Kind, Mark};
use crate::spelling::date;
use crate::text::layout::{Footer, Layout};
use crate::words::excerpt;

/// A cell kept for a message.
#[derive(Debug, Clone)]
pub struct Example {
    pub line: usize,
    pub excerpt: String,
}

/// How many cells are of some kind, and the first of them.
#[derive(Debug, Clone, Default)]
pub struct Tally {
    pub count: usize,
    pub first: Option<Example>,
}

impl Tally {
    fn add(&mut self, line: usize, text: &str) {
        self.count += 1;
        if self.first.is_none() {
            self.first = Some(Example { line, excerpt: excerpt(text) });
        }
    }
}

/// The whole numbers of a column, which tell years and row numbers from measurements.
#[derive(Debug, Clone, Default)]
pub struct Wholes {
    pub count: usize,
    pub least: i64,
    pub greatest: i64,
    pub rises_by_one: usize,
    pub falls_by_one: usize,
    pub rises: usize,
    pub falls: usize,
    /// How many read as `yyyymmdd`, with or without a time.
    pub dates: usize,
    /// How many read as `yyyymm`.
    months: usize,
    last: i64,
}

impl Wholes {
    fn add(&mut self, value: i64) {
        if self.count == 0 {
            (self.least, self.greatest, self.last) = (value, value, value);
        }
        let step = value.saturating_sub(self.last);
        self.rises_by_one += usize::from(step == 1);
        self.falls_by_one += usize::from(step == -1);
        self.rises += usize::from(step > 0);
        self.falls += usize::from(step < 0);
        (self.least, self.greatest) = (self.least.min(value), self.greatest.max(value));
        self.months += usize::from(date::compact_month(value).is_some());
        self.last = value;
        self.count += 1;
    }
}

#[derive(Debug, Clone, Default)]
pub struct Profile {
    pub numbers: usize,
    pub dates: usize,
    pub times: usize,
    pub words: Tally,
    /// Words such as `12 mm` or `<0.1`.
    pub near_numbers: Tally,
    pub words_differ: bool,
    pub wholes: Wholes,
    /// Some number is a loss such as `(12.3)`.
    pub has_bracketed_losses: bool,
    /// The first number.
    pub first_number: Option<f64>,
    first_word: String,
    /// Until the mark is settled: the greatest number without one, and the least whole part with.
    greatest_bare: u32,
    least_marked: Option<u32>,
    /// By decimal mark: the numbers that need it, and those that merely allow it.
    only: [usize; 2],
    unclear: [Tally; 2],
}

impl Profile {
    fn add(&mut self, line: usize, text: &str, kind: Kind, is_exact: bool) {
        match kind {
            Kind::Missing => {}
            Kind::Date => self.dates += 1,
            Kind::Time => self.times += 1,
            Kind::Word => self.add_word(line, text),
            Kind::Number(mark) => {
                match mark {
                    Mark::Only(mark) if !is_exact => self.only[mark as usize] += 1,
                    Mark::Unclear(mark) if !is_exact => self.unclear[mark as usize].add(line, text),
                    _ => {}
                }
                if self.only == [0, 0] && !is_exact {
                    self.add_unsettled(text, mark);
                }
                self.has_bracketed_losses |= text.starts_with('(');
                if self.numbers == 0 {
                    self.first_number = cell::any_number(text);
                }
                // After one fraction the column is not a count, and the rest need no parsing.
                if self.wholes.count == self.numbers {
                    self.add_whole(text);
                }
                self.numbers += 1;
            }
        }
    }

    fn add_unsettled(&mut self, text: &str, mark: Mark) {
        let whole = text.split(['.', ',']).next().and_then(|whole| whole.parse::<u32>().ok());
        match (whole, mark) {
            (Some(whole), Mark::None) => self.greatest_bare = self.greatest_bare.max(whole),
            (Some(whole), _) => {
                self.least_marked = Some(self.least_marked.unwrap_or(whole).min(whole))
            }
            _ => {}
        }
    }

    /// Whether numbers such as 987 stand beside ones such as 1.234, and `factor` times above them.
    /// A bare number of four digits shows that thousands are not parted.
    fn may_part_thousands(&self, factor: u32) -> bool {
        self.greatest_bare < 1000
            && self
                .least_marked
                .is_some_and(|least| self.greatest_bare > least.saturating_mul(factor))
    }

    /// Whether every cell is a whole number that could be a recent year.
    pub fn holds_years(&self) -> bool {
        self.all_whole().is_some_and(|wholes| wholes.least >= 1700 && wholes.greatest <= 2200)
    }

    pub fn holds_months(&self) -> bool {
        self.all_whole().is_some_and(|wholes| wholes.months == wholes.count)
    }

    /// Whether the whole numbers are sorted, and mostly one apart.
    pub fn mostly_counts(&self) -> bool {
        self.all_whole().is_some_and(|w| {
            w.count >= 3
                && (w.rises == 0) != (w.falls == 0)
                && 2 * (w.rises_by_one + w.falls_by_one) >= w.rises + w.falls
        })
    }

    fn add_whole(&mut self, text: &str) {
        let (digits, fraction) = text.split_once(['.', ',']).unwrap_or((text, ""));
        if fraction.bytes().all(|byte| byte == b'0')
            && let Ok(value) = digits.parse()
        {
            self.wholes.add(value);
            self.wholes.dates += usize::from(date::compact_date(digits).is_some());
        }
    }

    fn add_word(&mut self, line: usize, text: &str) {
        let start = &text[..text.floor_char_boundary(64)];
        if self.words.count == 0 {
            self.first_word = start.to_owned();
        }
        self.words_differ = self.words_differ || self.first_word != start;
        self.words.add(line, text);
        let bare = text.trim_start_matches(['<', '>', '~', '$', '€', '£', '-', '(', ' ']);
        if bare.starts_with(|c: char| c.is_ascii_digit() || c == '=') {
            self.near_numbers.add(line, text);
        }
    }

    pub fn filled(&self) -> usize {
        self.numbers + self.dates + self.times + self.words.count
    }

    /// The whole numbers, when no number has a fraction.
    pub fn all_whole(&self) -> Option<&Wholes> {
        (self.numbers > 0 && self.wholes.count == self.numbers).then_some(&self.wholes)
    }

    fn proven_decimal(&self) -> Option<Decimal> {
        match self.only {
            [0, 0] => None,
            [points, commas] => {
                Some(if points >= commas { Decimal::Point } else { Decimal::Comma })
            }
        }
    }
}

#[derive(Debug)]
pub struct Survey {
    pub columns: Vec<Profile>,
    pub rows: usize,
    pub footer: Option<Footer>,
}

impl Survey {
    pub fn new(layout: &Layout) -> Result<Self> {
        let survey = Self::of_first(MAX_ROWS + 1, layout)?;
        match survey.rows {
            0 => Err(Cause::NoRows.into()),
            1..=MAX_ROWS => Ok(survey),
            _ => Err(Cause::TooManyRows.into()),
        }
    }

    pub fn of_first(limit: usize, layout: &Layout) -> Result<Self> {
        let mut columns = vec![Profile::default(); layout.width()];
        let mut above = vec![("", Kind::Missing); layout.width()];
        let (mut rows, mut count) = (layout.rows(), 0);
        while count < limit
            && let Some((line, cells)) = rows.next()?
        {
            for ((profile, cell), above) in columns.iter_mut().zip(cells).zip(&mut above) {
                // A long table repeats its labels, which are the slowest cells to tell.
                if above.1 != Kind::Word || above.0 != cell.text {
                    *above = (cell.text, layout.codes.kind(cell.text));
                }
                profile.add(line, cell.text, above.1, layout.is_sheet && !cell.quoted);
            }
            count += 1;
        }
        Ok(Self { columns, rows: count, footer: rows.footer })
    }

    /// The decimal mark of a column: by its own numbers, or else by those of the other columns.
    pub fn decimal(
        &self,
        column: usize,
        layout: &Layout,
        notes: &mut Vec<Note>,
    ) -> Result<Decimal> {
        let profile = &self.columns[column];
        if let Some(decimal) = profile.proven_decimal() {
            return Ok(decimal);
        }
        let (mark, example) = match (&profile.unclear[0].first, &profile.unclear[1].first) {
            (None, None) => return Ok(Decimal::Point),
            (_, Some(example)) => (Decimal::Comma, example),
            (Some(example), None) => (Decimal::Point, example),
        };
        let numeric = || self.columns.iter().filter(|other| other.numbers > other.words.count);
        let is_proven = |mark| numeric().any(|other| other.proven_decimal() == Some(mark));
        // `987` beside `1,234` looks like thousands; a fixed three decimals has no such cells.
        let is_uniform = profile.unclear[mark as usize].count == profile.numbers;
        let is_agreed = layout.codes.show_mark(mark)
            || (layout.convention.name.is_some() && !layout.is_sheet && mark == Decimal::Point);
        // Where commas part cells, a point seldom parts thousands.
        let factor = if layout.delimiter() == Parting::Byte(b',') { 20 } else { 1 };
        let is_doubtful = numeric()
            .any(|other| other.proven_decimal().is_none() && other.may_part_thousands(factor));
        match (is_proven(Decimal::Point), is_proven(Decimal::Comma), mark, layout.delimiter()) {
            (true, false, ..) => Ok(Decimal::Point),
            (false, true, ..) => Ok(Decimal::Comma),
            (false, false, ..) if is_agreed => Ok(mark),
            (false, false, _, Parting::Byte(b';')) if is_uniform => {
                if !notes.contains(&Note::ThreeDecimals) {
                    notes.push(Note::ThreeDecimals);
                }
                Ok(mark)
            }
            (false, false, Decimal::Point, delimiter)
                if delimiter != Parting::Byte(b';') && !is_doubtful =>
            {
                Ok(mark)
            }
            _ => Err(Error::in_cell(
                example.line,
                &layout.names[column],
                Cause::UnclearMark { cell: example.excerpt.clone() },
            )),
        }
    }
}

//! A row near the top of a file, and what it looks like.

use super::records::{Cell, Records};
use crate::error::Result;
use crate::spelling::block;
use crate::spelling::cell::Kind;
use crate::spelling::codes::Codes;

/// One of the first rows.
#[derive(Debug, Clone)]
pub struct Row<'a> {
    pub start: Records<'a>,
    pub line: usize,
    pub cells: Vec<Cell<'a>>,
    pub kinds: Vec<Kind>,
    /// The last two comments with words in them since the row before, the nearest last.
    pub comments: Vec<Records<'a>>,
}

impl<'a> Row<'a> {
    pub fn read(records: &mut Records<'a>, codes: &Codes) -> Result<Option<Self>> {
        let (start, mut cells) = (records.clone(), Vec::new());
        Ok(records.next(&mut cells)?.map(|line| {
            // `(1),(2),(3)` numbers the columns.
            let is_legend = cells.iter().all(|cell| cell.text.starts_with('('))
                && cells.windows(2).all(|pair| {
                    let number = |cell: &Cell| {
                        cell.text.trim_matches(['(', ')']).parse::<u16>().ok().map(u32::from)
                    };
                    number(&pair[0]).is_some_and(|first| Some(first + 1) == number(&pair[1]))
                })
                && cells.len() > 1;
            let kinds = cells
                .iter()
                .map(|cell| if is_legend { Kind::Word } else { codes.kind(cell.text) })
                .collect();
            Self { start, line, cells, kinds, comments: Vec::new() }
        }))
    }

    /// A comment as a row, without its mark.
    pub fn of_comment(mut records: Records<'a>, codes: &Codes) -> Option<Self> {
        records.enter_comment();
        let mut row = Self::read(&mut records, codes).ok()??;
        row.cells[0].text = row.cells[0].text.trim_start_matches([' ', '#']);
        Some(row)
    }

    /// Whether a cell is a year or a date.
    pub fn is_dated(&self, column: usize) -> bool {
        self.kind(column) == Kind::Date
            || block::start(self.text(column))
                .is_some_and(|start| (1700..=2200).contains(&start.year()))
    }

    pub fn text(&self, column: usize) -> &'a str {
        self.cells.get(column).map_or("", |cell| cell.text)
    }

    pub fn kind(&self, column: usize) -> Kind {
        self.kinds.get(column).copied().unwrap_or(Kind::Missing)
    }

    pub fn filled(&self) -> impl Iterator<Item = &'a str> {
        self.cells.iter().map(|cell| cell.text).filter(|text| !text.is_empty())
    }

    pub fn has_values(&self) -> bool {
        self.kinds.iter().any(|kind| kind.is_value())
    }

    pub fn is_rule(&self) -> bool {
        self.filled().all(|text| text.bytes().all(|byte| b"-=_+: ".contains(&byte)))
            && self.filled().any(|text| text.len() >= 3)
    }

    pub fn is_units(&self) -> bool {
        const UNITS: &str = "mm cm m km in inch inches ft cfs cms m3 kg g mg t l s h hr min d c f \
            k degc degf deg degrees pa hpa kpa mb mbar bar ppm ppb kt kts knots mph kmh w kw mw \
            unit units utc eur usd";
        let is_unit = |text: &str| {
            text.starts_with(['(', '[', '°', '%'])
                || (text.contains('/') && text.len() <= 10)
                || UNITS.split(' ').any(|unit| unit.eq_ignore_ascii_case(text))
        };
        let words = (0..self.cells.len()).filter(|&at| self.kind(at) == Kind::Word);
        let units = words.clone().filter(|&at| is_unit(self.text(at))).count();
        let is_dashes = self.filled().all(|text| matches!(text, "-" | "–" | "—"));
        is_dashes || (!self.has_values() && units > 0 && 2 * units >= words.count())
    }
}

//! Chooses the columns that are measurements, and says why the others are not.

use super::not_variables;
use super::survey::{Profile, Survey};
use crate::error::{Cause, Error, Result};
use crate::left_out::{LeftOut, Reason};
use crate::names::Role;
use crate::note::Note;
use crate::text::layout::Layout;

#[derive(Debug, Default)]
pub struct Selection {
    pub columns: Vec<usize>,
    pub left_out: Vec<LeftOut>,
    pub notes: Vec<Note>,
}

impl Selection {
    pub fn of(columns: Vec<usize>) -> Self {
        Self { columns, ..Self::default() }
    }

    /// The measurements among the columns not `taken` for the date or the series.
    pub fn by_default(
        layout: &Layout,
        survey: &Survey,
        taken: &[usize],
        lists_taken: bool,
    ) -> Result<Self> {
        let mut selection = Self::default();
        let first = survey.columns.iter().position(|profile| profile.filled() > 0);
        let measured = |&at: &usize| by_content(&survey.columns[at]).is_none();
        let measured = (0..layout.width()).filter(measured).count();
        for (at, profile) in survey.columns.iter().enumerate() {
            if (taken.contains(&at) && !lists_taken) || (profile.filled() == 0 && !layout.named[at])
            {
                continue;
            }
            let name = &layout.names[at];
            let column = Column {
                name,
                profile,
                role: layout.roles[at],
                is_first: first == Some(at),
                lacks_name: layout.header_line.is_some() && !layout.named[at],
                can_be_spared: measured > 2,
            };
            let reason = match not_variables::reason(layout, survey, at) {
                Some(reason) => Some(reason),
                None if taken.contains(&at) && profile.holds_months() => Some(Reason::Dates),
                None => column
                    .reason(&mut selection.notes)?
                    .or(taken.contains(&at).then_some(Reason::Calendar)),
            };
            match reason {
                Some(reason) => selection.left_out.push(LeftOut { name: name.clone(), reason }),
                None => selection.columns.push(at),
            }
        }
        if selection.columns.is_empty() {
            return Err(Cause::NoMeasurements { left_out: selection.left_out }.into());
        }
        check_distinct(layout, &selection.columns)?;
        Ok(selection)
    }
}

fn check_distinct(layout: &Layout, columns: &[usize]) -> Result<()> {
    let mut seen = std::collections::HashMap::new();
    for &column in columns {
        let name = &layout.names[column];
        if let Some(earlier) = seen.insert(name, column) {
            let cause =
                Cause::RepeatedName { name: name.clone(), positions: [earlier + 1, column + 1] };
            return Err(Error::on_line(layout.header_line.unwrap_or(1), cause));
        }
    }
    Ok(())
}

/// Why a column is not numeric. A few words among numbers are mistakes, and no such reason.
fn by_content(profile: &Profile) -> Option<Reason> {
    let words = profile.words.count;
    if profile.filled() == 0 {
        Some(Reason::Empty)
    } else if profile.dates > profile.numbers && profile.dates >= words {
        Some(Reason::Dates)
    } else if profile.times > profile.numbers && profile.times >= words {
        Some(Reason::Times)
    } else if profile.numbers == 0 || (profile.words_differ && words > 3 * profile.numbers) {
        Some(Reason::Labels)
    } else {
        None
    }
}

struct Column<'a> {
    name: &'a str,
    profile: &'a Profile,
    role: Option<Role>,
    is_first: bool,
    lacks_name: bool,
    /// Two numeric columns remain without this one.
    can_be_spared: bool,
}

impl Column<'_> {
    fn reason(&self, notes: &mut Vec<Note>) -> Result<Option<Reason>> {
        let (name, profile) = (self.name, self.profile);
        let role = self.role;
        if matches!(role, Some(Role::Label | Role::Site | Role::Source)) {
            return Ok(Some(Reason::Labels));
        }
        if let Some(reason) = by_content(profile) {
            let looks_numeric =
                profile.numbers > 0 || 2 * profile.near_numbers.count > profile.filled();
            let example = profile.near_numbers.first.as_ref().or(profile.words.first.as_ref());
            if let Some(example) = example.filter(|_| {
                reason == Reason::Labels
                    && looks_numeric
                    && matches!(role, None | Some(Role::Elevation))
            }) {
                notes.push(Note::NotPlainNumbers {
                    column: name.into(),
                    cell: example.excerpt.clone(),
                    line: example.line,
                });
            }
            return Ok(Some(reason));
        }
        let reason = self.by_name(role).or_else(|| self.by_values(notes));
        if let (Some(reason), Some(word)) = (reason, &profile.words.first) {
            let cause = Cause::OutOfPlace { cell: word.excerpt.clone(), among: reason };
            return Err(Error::in_cell(word.line, name, cause));
        }
        if reason.is_none() && self.lacks_name {
            notes.push(Note::UnnamedColumn { column: name.into() });
        }
        Ok(reason)
    }

    fn by_name(&self, role: Option<Role>) -> Option<Reason> {
        let wholes = self.profile.all_whole();
        let within = |low, high| wholes.is_some_and(|w| w.least >= low && w.greatest <= high);
        match role {
            Some(Role::Date) => Some(Reason::Dates),
            Some(Role::Time) => Some(Reason::Times),
            Some(Role::Year) => Some(Reason::Years),
            Some(Role::Month) if within(1, 12) => Some(Reason::Calendar),
            Some(Role::Day | Role::DayOfYear | Role::Period) if within(0, i64::MAX) => {
                Some(Reason::Calendar)
            }
            Some(Role::Hour | Role::Minute) if within(0, 2400) => Some(Reason::Calendar),
            Some(Role::Index) if wholes.is_some() => Some(Reason::RowNumbers),
            None if self.is_first && self.lacks_name && wholes.is_some() => {
                Some(if within(1700, 2200) { Reason::Years } else { Reason::RowNumbers })
            }
            _ => None,
        }
    }

    /// Values alone can mislead, so whatever they suggest comes with a warning.
    fn by_values(&self, notes: &mut Vec<Note>) -> Option<Reason> {
        let wholes = self.profile.all_whole().filter(|wholes| wholes.count >= 3)?;
        let by_one = wholes.rises_by_one + wholes.falls_by_one;
        let is_sorted = (wholes.rises == 0) != (wholes.falls == 0);
        let (reason, is_likely) = if wholes.dates == wholes.count {
            (Reason::Dates, true)
        } else if wholes.least >= 1700 && wholes.greatest <= 2200 && is_sorted {
            (Reason::Years, 2 * by_one >= wholes.rises + wholes.falls)
        } else if (0..=1).contains(&wholes.least) && wholes.rises_by_one + 1 == wholes.count {
            (Reason::RowNumbers, self.is_first && self.can_be_spared)
        } else {
            return None;
        };
        notes.push(Note::LooksLike { column: self.name.into(), reason, is_kept: !is_likely });
        is_likely.then_some(reason)
    }
}

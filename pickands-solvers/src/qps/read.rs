use alloc::collections::BTreeMap;

use pickands_core::limits::{MAX_COEFFICIENTS, MAX_POINTS};

use super::error::{Fault, ReadError, shown};
use super::fields::{Form, finite, limit};
use super::model::{Column, Model, NamedRow, Sense};
use crate::instance::Instance;

/// The entries of the constraints and the objective together: those of the largest Hessian.
const MAX_ENTRIES: usize = MAX_COEFFICIENTS * MAX_COEFFICIENTS;

/// Reads a convex quadratic program with continuous variables, in free or fixed form.
///
/// - Sections: `NAME`, `OBJSENSE`, `OBJNAME`, `ROWS`, `COLUMNS`, `RHS`, `RANGES`, `BOUNDS`, and
///   `QUADOBJ` or `QSECTION` (one triangle of Q) or `QMATRIX` (all of it), for c'x + x'Qx/2.
/// - The first `N` row is the objective, and minus its right-hand side is the constant.
/// - Bounds: `LO`, `UP`, `FX`, `FR`, `MI`, `PL`. The default is from 0 up, but a negative `UP`
///   alone has no lower bound. From 1e20, a bound, range or right-hand side is infinite.
///
/// # Errors
/// With the line, if the file is not that, or has over 5,000 columns or 1,000,000 rows.
pub fn read(bytes: &[u8]) -> Result<Instance, ReadError> {
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    // The forms differ only where a name holds a blank. The one that gets further is the file's.
    let (model, end) = parse(bytes, Form::Free).or_else(|free| {
        parse(bytes, Form::Fixed).map_err(|fixed| if fixed.line > free.line { fixed } else { free })
    })?;
    model.build(end)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Start,
    Sense,
    ObjectiveName,
    Rows,
    Columns,
    Sides,
    Ranges,
    Bounds,
    Triangle,
    Square,
}

#[derive(Default)]
struct Reader<'a> {
    model: Model<'a>,
    rows: BTreeMap<&'a [u8], usize>,
    columns: BTreeMap<&'a [u8], usize>,
    objective_name: Option<&'a [u8]>,
    /// The name of the present section's set of values.
    set: Option<&'a [u8]>,
    entries: usize,
    line: usize,
}

/// The model, and the line of `ENDATA`.
fn parse(bytes: &[u8], form: Form) -> Result<(Model<'_>, usize), ReadError> {
    let (mut reader, mut section) = (Reader::default(), Section::Start);
    for whole in bytes.split_inclusive(|&byte| byte == b'\n') {
        reader.line += 1;
        let line = whole.trim_ascii_end();
        if line.trim_ascii_start().first().is_none_or(|&first| first == b'*') {
            continue;
        }
        match reader.take(line, form, section) {
            Ok(Some(next)) => section = next,
            Ok(None) => return reader.finish(),
            // A file that is cut within a line seldom leaves a whole one.
            Err(_) if !whole.ends_with(b"\n") && section != Section::Start => break,
            Err(fault) => return Err(fault.at(reader.line)),
        }
    }
    Err(Fault::CutShort.at(reader.line.max(1)))
}

impl<'a> Reader<'a> {
    /// The section that the next line is in, or `None` at the end.
    fn take(
        &mut self,
        line: &'a [u8],
        form: Form,
        section: Section,
    ) -> Result<Option<Section>, Fault> {
        let words = Form::Free.fields(line)?;
        if !line[0].is_ascii_whitespace() {
            let next = match (&words[0].to_ascii_uppercase()[..], &words[1..]) {
                (b"ENDATA", []) => return Ok(None),
                (b"NAME", _) if section == Section::Start => {
                    self.model.name = line[words[0].len()..].trim_ascii();
                    Some(Section::Start)
                }
                (b"OBJSENSE", [] | [_]) => Some(Section::Sense),
                (b"OBJNAME", [] | [_]) => Some(Section::ObjectiveName),
                (b"ROWS", []) => Some(Section::Rows),
                (b"COLUMNS", []) => Some(Section::Columns),
                (b"RHS", []) => Some(Section::Sides),
                (b"RANGES", []) => Some(Section::Ranges),
                (b"BOUNDS", []) => Some(Section::Bounds),
                (b"QUADOBJ" | b"QSECTION", []) => Some(Section::Triangle),
                (b"QSECTION", [row]) if Some(self.row(row)?) == self.model.objective => {
                    Some(Section::Triangle)
                }
                (b"QMATRIX", []) => Some(Section::Square),
                (
                    b"QSECTION" | b"QCMATRIX" | b"CSECTION" | b"SOS" | b"SETS" | b"INDICATORS"
                    | b"GENCONS" | b"PWLOBJ",
                    _,
                ) => {
                    return Err(Fault::UnsupportedSection(shown(words[0])));
                }
                // The free form lets data start at the margin.
                (_, rest)
                    if section == Section::Sense
                        || (section != Section::Start && !rest.is_empty()) =>
                {
                    None
                }
                _ => return Err(Fault::UnknownSection(shown(words[0]))),
            };
            if let Some(next) = next {
                self.set = None;
                if matches!(next, Section::Sense | Section::ObjectiveName) && words.len() == 2 {
                    self.data(&words[1..], next)?;
                }
                return Ok(Some(next));
            }
        }
        let fields = if form == Form::Free || section == Section::Sense {
            words
        } else {
            form.fields(line)?
        };
        self.data(&fields, section).map(|()| Some(section))
    }

    fn data(&mut self, fields: &[&'a [u8]], section: Section) -> Result<(), Fault> {
        match (section, fields) {
            (Section::Start, _) => {
                Err(Fault::Expected("a section such as NAME or ROWS, at the margin"))
            }
            (Section::Sense, _) => {
                self.model.is_maximised = match &fields.concat().to_ascii_uppercase()[..] {
                    b"MIN" | b"MINIMIZE" | b"MINIMISE" => false,
                    b"MAX" | b"MAXIMIZE" | b"MAXIMISE" => true,
                    _ => return Err(Fault::Expected("MIN or MAX")),
                };
                Ok(())
            }
            (Section::ObjectiveName, &[name]) if self.rows.is_empty() => {
                self.objective_name = Some(name);
                Ok(())
            }
            (Section::ObjectiveName, _) => Err(Fault::Expected("one name, before ROWS")),
            (Section::Rows, &[sense, name]) => self.declare_row(sense, name),
            (Section::Rows, _) => Err(Fault::Expected("N, E, G or L, and a row's name")),
            (Section::Columns, [_, b"'MARKER'", ..] | [_, b"MARKER", b"INTORG"]) => {
                Err(Fault::NotContinuous)
            }
            (Section::Columns, &[name, ref pairs @ ..]) if matches!(pairs.len(), 2 | 4) => {
                let column = self.declare_column(name)?;
                pairs.chunks(2).try_for_each(|pair| self.coefficient(column, pair[0], pair[1]))
            }
            (Section::Columns, _) => {
                Err(Fault::Expected("a column, then once or twice a row and a number"))
            }
            (Section::Sides | Section::Ranges, _) if (2..=5).contains(&fields.len()) => {
                let (set, pairs) = fields.split_at(fields.len() % 2);
                self.check_set(set)?;
                pairs.chunks(2).try_for_each(|pair| self.side(section, pair[0], pair[1]))
            }
            (Section::Sides | Section::Ranges, _) => {
                Err(Fault::Expected("a set, then once or twice a row and a number"))
            }
            (Section::Bounds, _) => self.bound(fields),
            (Section::Triangle | Section::Square, &[name, ref pairs @ ..])
                if matches!(pairs.len(), 2 | 4) =>
            {
                for pair in pairs.chunks(2) {
                    self.count_entry()?;
                    let (i, j) = (self.column(name)?, self.column(pair[0])?);
                    self.model.squares.push((
                        i,
                        j,
                        (finite(pair[1])?, self.line),
                        section == Section::Triangle,
                    ));
                }
                Ok(())
            }
            (Section::Triangle | Section::Square, _) => {
                Err(Fault::Expected("two columns and a number"))
            }
        }
    }

    fn finish(self) -> Result<(Model<'a>, usize), ReadError> {
        match self.objective_name.filter(|_| self.model.objective.is_none()) {
            Some(name) => Err(Fault::UnknownRow(shown(name)).at(self.line)),
            None => Ok((self.model, self.line)),
        }
    }

    fn row(&self, name: &[u8]) -> Result<usize, Fault> {
        self.rows.get(name).copied().ok_or_else(|| Fault::UnknownRow(shown(name)))
    }

    fn column(&self, name: &[u8]) -> Result<usize, Fault> {
        self.columns.get(name).copied().ok_or_else(|| Fault::UnknownColumn(shown(name)))
    }

    fn declare_row(&mut self, sense: &[u8], name: &'a [u8]) -> Result<(), Fault> {
        let sense = match &sense.to_ascii_uppercase()[..] {
            b"N" => Sense::Free,
            b"E" => Sense::Equal,
            b"G" => Sense::AtLeast,
            b"L" => Sense::AtMost,
            _ => return Err(Fault::Expected("N, E, G or L, and a row's name")),
        };
        let index = self.model.rows.len();
        check_room("rows", index, MAX_POINTS)?;
        if self.rows.insert(name, index).is_some() {
            return Err(Fault::RepeatedRow(shown(name)));
        }
        if sense == Sense::Free && self.objective_name.is_none_or(|wanted| wanted == name) {
            self.model.objective.get_or_insert(index);
        }
        self.model.rows.push(NamedRow {
            name,
            sense,
            terms: BTreeMap::new(),
            side: None,
            range: None,
        });
        Ok(())
    }

    fn declare_column(&mut self, name: &'a [u8]) -> Result<usize, Fault> {
        if let Some(&index) = self.columns.get(name) {
            return Ok(index);
        }
        let index = self.model.columns.len();
        check_room("columns", index, MAX_COEFFICIENTS)?;
        self.columns.insert(name, index);
        self.model.columns.push(Column {
            name,
            lower: None,
            upper: f64::INFINITY,
            line: self.line,
        });
        Ok(index)
    }

    fn count_entry(&mut self) -> Result<(), Fault> {
        self.entries += 1;
        check_room("entries", self.entries - 1, MAX_ENTRIES)
    }

    fn coefficient(&mut self, column: usize, name: &[u8], value: &[u8]) -> Result<(), Fault> {
        self.count_entry()?;
        let row = self.row(name)?;
        match self.model.rows[row].terms.insert(column, finite(value)?) {
            Some(_) => {
                Err(Fault::RepeatedEntry(shown(self.model.columns[column].name), shown(name)))
            }
            None => Ok(()),
        }
    }

    /// A set's name may be left out.
    fn check_set(&mut self, name: &[&'a [u8]]) -> Result<(), Fault> {
        match *name {
            [name] if *self.set.get_or_insert(name) != name => Err(Fault::SecondSet(shown(name))),
            _ => Ok(()),
        }
    }

    fn side(&mut self, section: Section, name: &[u8], value: &[u8]) -> Result<(), Fault> {
        let index = self.row(name)?;
        let value =
            if Some(index) == self.model.objective { finite(value)? } else { limit(value)? };
        let row = &mut self.model.rows[index];
        let place = if section == Section::Sides { &mut row.side } else { &mut row.range };
        place.replace((value, self.line)).map_or(Ok(()), |_| Err(Fault::RepeatedRow(shown(name))))
    }

    fn bound(&mut self, fields: &[&'a [u8]]) -> Result<(), Fault> {
        let expected = Fault::Expected("LO, UP, FX, FR, MI or PL, a set, a column and a number");
        let Some((kind, rest)) = fields.split_first() else { return Err(expected) };
        let kind = kind.to_ascii_uppercase();
        let (names, value) = match (&kind[..], rest) {
            (b"BV" | b"LI" | b"UI" | b"SC" | b"SI", _) => return Err(Fault::NotContinuous),
            (b"LO" | b"UP" | b"FX", [names @ .., value]) => (names, limit(value)?),
            // Some writers give these a number too, which means nothing.
            (b"FR" | b"MI" | b"PL", [_, _, value]) => (&rest[..2], limit(value)?),
            (b"FR" | b"MI" | b"PL", _) => (rest, 0.0),
            _ => return Err(expected),
        };
        let Some((name, set)) = names.split_last().filter(|_| names.len() <= 2) else {
            return Err(expected);
        };
        self.check_set(set)?;
        let index = self.column(name)?;
        let column = &mut self.model.columns[index];
        column.line = self.line;
        match &kind[..] {
            b"LO" => column.lower = Some(value),
            b"UP" => column.upper = value,
            b"FX" => (column.lower, column.upper) = (Some(value), value),
            b"FR" => (column.lower, column.upper) = (Some(f64::NEG_INFINITY), f64::INFINITY),
            b"MI" => column.lower = Some(f64::NEG_INFINITY),
            _ => column.upper = f64::INFINITY,
        }
        Ok(())
    }
}

fn check_room(what: &'static str, taken: usize, limit: usize) -> Result<(), Fault> {
    if taken < limit { Ok(()) } else { Err(Fault::TooLarge { what, limit }) }
}

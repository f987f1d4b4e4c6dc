//! Shards of a study, as journals that survive an interruption.
//!
//! A part is lines of JSON: a header, then the outcome of each of its replicates of each case, in
//! order. Only a line with its line end counts, so a torn last line is simply done again.

use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::plan::Plan;
use super::replicate::{Measured, Outcome, Solve};
use super::{Report, Study};
use crate::{Error, limits};

const FORMAT: &str = "pickands-study-part";
const VERSION: u64 = 1;
/// Far more than the header of the largest study.
const MAX_LINE_BYTES: u64 = 64 << 20;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Header {
    format: String,
    version: u64,
    shard: usize,
    shards: usize,
    plan: Plan,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    /// Its place among the part's entries, so that a lost or doubled line is noticed.
    number: usize,
    outcome: Result<Vec<Measured>, String>,
    solve: Option<Solve>,
}

impl Header {
    pub fn new(study: &Study, shard: usize, shards: usize) -> Result<Self, Error> {
        if !(1..=shards).contains(&shard) {
            return Err(Error::Invalid(format!(
                "there is no shard {shard} of {shards}: shards count from 1"
            )));
        }
        Ok(Self { format: FORMAT.into(), version: VERSION, shard, shards, plan: study.plan()? })
    }

    pub fn line(&self) -> Vec<u8> {
        line_of(self)
    }

    pub fn replicates(&self) -> Vec<usize> {
        (self.shard - 1..self.plan.replicates).step_by(self.shards).collect()
    }

    fn is_sound(&self) -> bool {
        let cells = self.plan.cases.iter().flatten();
        let results = cells.clone().count().checked_mul(self.plan.replicates);
        (self.format == FORMAT && self.version == VERSION)
            && (1..=self.shards).contains(&self.shard)
            && (1..=limits::MAX_REPLICATES).contains(&self.plan.replicates)
            && results.is_some_and(|results| results <= limits::MAX_STUDY_RESULTS)
            && self.plan.cases.iter().all(|cells| !cells.is_empty())
            && cells.into_iter().all(|(labels, _)| labels.dimension <= limits::MAX_STUDY_DIMENSION)
    }
}

/// The report of all the parts of a study, each with its name.
pub(super) fn join<'a>(
    given: impl Iterator<Item = Result<(&'a Path, Part), Error>>,
) -> Result<Report, Error> {
    let mut parts: Vec<(&Path, Part)> = Vec::new();
    for next in given {
        let (path, part) = next?;
        let Header { shard, shards, plan, .. } = &part.header;
        if let Some((other, _)) = parts
            .first()
            .filter(|(_, first)| (&first.header.plan, first.header.shards) != (plan, *shards))
        {
            return Err(refusal(
                path,
                format_args!(
                    "is from another study than {}, or another number of shards",
                    other.display()
                ),
            ));
        }
        if let Some((other, _)) = parts.iter().find(|(_, earlier)| earlier.header.shard == *shard) {
            return Err(refusal(
                path,
                format_args!("repeats shard {shard}, which {} holds", other.display()),
            ));
        }
        let expected = plan.cases.len() * part.header.replicates().len();
        if part.outcomes.len() < expected {
            let found = part.outcomes.len();
            return Err(refusal(
                path,
                format_args!(
                    "is unfinished, with {found} of {expected} results; run shard {shard}/{shards} again to resume it"
                ),
            ));
        }
        parts.push((path, part));
    }
    parts.sort_by_key(|(_, part)| part.header.shard);
    let Header { shards, plan, .. } = parts
        .first()
        .ok_or_else(|| Error::Invalid("there are no parts to merge".into()))?
        .1
        .header
        .clone();
    if parts.len() < shards {
        let first = (1..)
            .zip(&parts)
            .find(|(shard, (_, part))| part.header.shard != *shard)
            .map_or(parts.len() + 1, |(shard, _)| shard);
        return Err(Error::Invalid(format!(
            "{} of the {shards} parts are missing, the first being shard {first}/{shards}",
            shards - parts.len()
        )));
    }
    let mut parts: Vec<_> = parts.into_iter().map(|(_, part)| part.outcomes.into_iter()).collect();
    let replicates = plan.cases.iter().flat_map(|_| 0..plan.replicates);
    let outcomes: Vec<Outcome> =
        replicates.filter_map(|replicate| parts[replicate % shards].next()).collect();
    Ok(Report::new(&plan, &outcomes))
}

pub(super) struct Part {
    header: Header,
    pub outcomes: Vec<Outcome>,
    /// The bytes of its whole lines.
    pub length: u64,
}

impl Part {
    /// `path` names it in errors.
    pub fn read(source: impl Read, path: &Path) -> Result<Part, Error> {
        let mut reader = BufReader::new(source);
        let mut next_line = || {
            let mut line = Vec::new();
            (&mut reader)
                .take(MAX_LINE_BYTES)
                .read_until(b'\n', &mut line)
                .map_err(|error| refusal(path, format_args!("cannot be read: {error}")))?;
            Ok::<_, Error>(line.ends_with(b"\n").then_some(line))
        };
        let first = next_line()?.unwrap_or_default();
        let header = serde_json::from_slice(&first).ok().filter(Header::is_sound);
        let header = header
            .ok_or_else(|| refusal(path, "is not a part of a study that this release can read"))?;
        let per_case = header.replicates().len().max(1);
        let mut part = Part { header, outcomes: Vec::new(), length: first.len() as u64 };
        while let Some(line) = next_line()? {
            let place = part.outcomes.len();
            let belongs = |entry: &Entry| {
                let cells = part.header.plan.cases.get(place / per_case);
                entry.number == place
                    && cells.is_some_and(|cells| {
                        entry
                            .outcome
                            .as_ref()
                            .map_or(true, |measured| measured.len() == cells.len())
                    })
            };
            let entry = serde_json::from_slice(&line).ok().filter(belongs);
            let entry = entry
                .ok_or_else(|| refusal(path, format_args!("is damaged at line {}", place + 2)))?;
            part.outcomes.push(Outcome { measured: entry.outcome, solve: entry.solve });
            part.length += line.len() as u64;
        }
        Ok(part)
    }
}

/// The lines of these outcomes, in a part that has `done` before them.
pub(super) fn lines(done: usize, outcomes: Vec<Outcome>) -> Vec<u8> {
    let line = |(number, Outcome { measured, solve })| {
        line_of(&Entry { number, outcome: measured, solve })
    };
    (done..).zip(outcomes).flat_map(line).collect()
}

fn line_of(value: &impl Serialize) -> Vec<u8> {
    let mut line =
        serde_json::to_vec(value).expect("a part has only string keys, so it always serialises");
    line.push(b'\n');
    line
}

pub(super) fn refusal(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::Invalid(format!("{} {cause}", path.display()))
}

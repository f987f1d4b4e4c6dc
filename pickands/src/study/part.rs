//! Shards of a study, as journals that survive an interruption.
//!
//! A part is lines of JSON: a header, then the outcome of each of its replicates of each case, in
//! order. Only a line with its line end counts, so a torn last line is simply done again.

use std::fs::{File, OpenOptions};
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::plan::Plan;
use super::replicate::{self, Measured, Outcome, Solve};
use super::{Report, Study};
use crate::{Error, Progress, limits};

const FORMAT: &str = "pickands-study-part";
const VERSION: u64 = 1;
/// Far more than the header of the largest study.
const MAX_LINE_BYTES: u64 = 64 << 20;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Header {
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
    fn replicates(&self) -> Vec<usize> {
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

impl Study {
    /// Runs shard `shard` of `shards`, counted from 1, and writes it to the part at `path` as it
    /// goes. If that holds the start of this very part, the work resumes there. [`merge`] joins
    /// the parts.
    ///
    /// # Errors
    /// As for [`run`](Self::run); or if `path` cannot be written, is in use, or holds anything
    /// else, in which case it is left as it is.
    pub fn run_shard(
        &self,
        shard: usize,
        shards: usize,
        path: &Path,
        progress: &dyn Progress,
    ) -> Result<(), Error> {
        if !(1..=shards).contains(&shard) {
            return Err(Error::Invalid(format!(
                "there is no shard {shard} of {shards}: shards count from 1"
            )));
        }
        let header =
            Header { format: FORMAT.into(), version: VERSION, shard, shards, plan: self.plan()? };
        let failed =
            |error: io::Error| Error::Write { path: path.into(), cause: error.to_string() };
        if path.exists() && !path.is_file() {
            return Err(refusal(path, "is not a regular file, which a part must be"));
        }
        let mut file = OpenOptions::new()
            .read(true)
            .write(true)
            .create(true)
            .truncate(false)
            .open(path)
            .map_err(failed)?;
        // Some cluster file systems have no locks, which is no reason to refuse them.
        if let Err(std::fs::TryLockError::WouldBlock) = file.try_lock() {
            return Err(refusal(path, "is being written by another run"));
        }
        let first_line = line_of(&header);
        let mut start = Vec::new();
        (&file)
            .take(first_line.len() as u64)
            .read_to_end(&mut start)
            .and_then(|_| file.rewind())
            .map_err(failed)?;
        if !first_line.starts_with(&start) {
            return Err(refusal(
                path,
                "holds something other than this shard of this study; choose another file",
            ));
        }
        let (mut done, length) = if start.len() < first_line.len() {
            file.write_all(&first_line).map_err(failed)?;
            (0, first_line.len() as u64)
        } else {
            read(&file, path).map(|part| (part.outcomes.len(), part.length))?
        };
        file.set_len(length).and_then(|()| file.seek(SeekFrom::End(0))).map_err(failed)?;
        replicate::run(self, &header.replicates(), done, progress, |batch| {
            let lines: Vec<u8> = (done..)
                .zip(batch)
                .flat_map(|(number, Outcome { measured, solve })| {
                    line_of(&Entry { number, outcome: measured, solve })
                })
                .collect();
            done += lines.iter().filter(|&&byte| byte == b'\n').count();
            file.write_all(&lines).map_err(failed)
        })?;
        file.sync_all().map_err(failed)
    }
}

/// Joins all the parts of a study, given in any order. The report is that of [`Study::run`].
///
/// # Errors
/// If a part is missing, repeated, unfinished, damaged or from another study.
pub fn merge<P: AsRef<Path>>(paths: &[P]) -> Result<Report, Error> {
    let mut parts: Vec<(&Path, Part)> = Vec::new();
    for path in paths.iter().map(AsRef::as_ref) {
        let file = File::open(path)
            .map_err(|error| refusal(path, format_args!("cannot be read: {error}")))?;
        let part = read(&file, path)?;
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

struct Part {
    header: Header,
    outcomes: Vec<Outcome>,
    /// The bytes of its whole lines.
    length: u64,
}

fn read(file: &File, path: &Path) -> Result<Part, Error> {
    let mut reader = BufReader::new(file);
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
                    entry.outcome.as_ref().map_or(true, |measured| measured.len() == cells.len())
                })
        };
        let entry = serde_json::from_slice(&line).ok().filter(belongs);
        let entry =
            entry.ok_or_else(|| refusal(path, format_args!("is damaged at line {}", place + 2)))?;
        part.outcomes.push(Outcome { measured: entry.outcome, solve: entry.solve });
        part.length += line.len() as u64;
    }
    Ok(part)
}

fn line_of(value: &impl Serialize) -> Vec<u8> {
    let mut line =
        serde_json::to_vec(value).expect("a part has only string keys, so it always serialises");
    line.push(b'\n');
    line
}

fn refusal(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::Invalid(format!("{} {cause}", path.display()))
}

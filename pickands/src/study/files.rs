//! Shards of a study in files. Nothing else in this crate opens one.

use std::fs::{File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

use super::part::{self, Header, Part, refusal};
use super::{Report, Study, replicate};
use crate::{Error, Progress};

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
        let header = Header::new(self, shard, shards)?;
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
        let first_line = header.line();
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
            Part::read(&file, path).map(|part| (part.outcomes.len(), part.length))?
        };
        file.set_len(length).and_then(|()| file.seek(SeekFrom::End(0))).map_err(failed)?;
        replicate::run(self, &header.replicates(), done, progress, |batch| {
            let (count, lines) = (batch.len(), part::lines(done, batch));
            done += count;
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
    let read = |path: &P| {
        let path = path.as_ref();
        let file = File::open(path)
            .map_err(|error| refusal(path, format_args!("cannot be read: {error}")))?;
        Part::read(file, path)
    };
    part::join(paths.iter().map(|path| Ok((path.as_ref(), read(path)?))))
}

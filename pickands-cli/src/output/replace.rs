//! Replaces a file in one step, by way of a draft beside it.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use tempfile::NamedTempFile;

use crate::signals;

/// The drafts to remove if the program is interrupted.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Returns the lock, so that no draft is begun before the program ends.
fn remove_drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    let drafts = drafts();
    for draft in drafts.iter() {
        let _ = fs::remove_file(draft);
    }
    drafts
}

/// Runs `finish` on a new draft, which is removed unless it is persisted.
fn with_draft(
    place: &Path,
    finish: impl FnOnce(NamedTempFile) -> io::Result<()>,
) -> io::Result<()> {
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| signals::before_dying(remove_drafts));
    let mut listed = drafts();
    // `File::create_new` gives the usual permissions, where tempfile's own are private.
    let draft = tempfile::Builder::new()
        .prefix(".pickands-")
        .make_in(place.parent().unwrap_or(place), |path| File::create_new(path))?;
    let path = draft.path().to_owned();
    listed.push(path.clone());
    drop(listed);
    let result = finish(draft);
    drafts().retain(|other| *other != path);
    result
}

/// Checks that the file could be replaced, and changes nothing.
pub fn check(place: &Path) -> io::Result<()> {
    match fs::metadata(place) {
        Ok(file) if file.permissions().readonly() => Err(io::Error::other("it is read-only")),
        Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error),
        _ => with_draft(place, NamedTempFile::close),
    }
}

pub fn write(place: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    with_draft(place, |draft| {
        if let Ok(earlier) = fs::metadata(place) {
            // Some file systems have no permissions to set.
            let _ = draft.as_file().set_permissions(earlier.permissions());
        }
        let mut out = BufWriter::with_capacity(1 << 16, draft.as_file());
        write(&mut out)?;
        out.into_inner()?.sync_all()?;
        draft.persist(place)?;
        Ok(())
    })
}

#[cfg(test)]
mod tests {
    use std::{fs, io};

    #[test]
    fn a_failed_write_leaves_the_earlier_file_and_no_draft() {
        let folder = tempfile::tempdir().unwrap();
        let place = folder.path().join("out.csv");
        fs::write(&place, "earlier").unwrap();
        let result = super::write(&place, |out| {
            out.write_all(&[b'x'; 200_000])?;
            Err(io::ErrorKind::StorageFull.into())
        });
        assert_eq!(result.unwrap_err().kind(), io::ErrorKind::StorageFull);
        assert_eq!(fs::read_to_string(&place).unwrap(), "earlier");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}

//! Turns a dependency's panic on a damaged file into an error.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use crate::error::{Cause, Error, Result};
use crate::words::printable;

thread_local! {
    static IS_GUARDED: Cell<bool> = const { Cell::new(false) };
}

pub fn damaged(format: &'static str, detail: impl ToString) -> Error {
    let detail = detail.to_string();
    let detail = printable(&detail[..detail.floor_char_boundary(200)]).into_owned();
    Cause::Damaged { format, detail }.into()
}

/// Runs `read`. The process's panic hook stays in force everywhere else.
pub fn catching<T>(format: &'static str, read: impl FnOnce() -> Result<T>) -> Result<T> {
    static QUIET_HOOK: Once = Once::new();
    QUIET_HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !IS_GUARDED.get() {
                usual(info);
            }
        }));
    });
    let was_guarded = IS_GUARDED.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(read));
    IS_GUARDED.set(was_guarded);
    result.unwrap_or_else(|_| Err(damaged(format, "its parts do not agree")))
}

//! A progress bar on standard error, drawn only on a terminal.

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

/// Work that ends sooner than this shows no bar.
const PATIENCE: Duration = Duration::from_millis(300);

/// Pass `&Bar::new()` where the library takes a progress callback. Dropping it clears the line.
pub struct Bar {
    bar: Option<ProgressBar>,
    start: Instant,
}

impl Bar {
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{msg} {wide_bar} {pos}/{len}")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = io::stderr().is_terminal().then(|| ProgressBar::no_length().with_style(style));
        Self { bar, start: Instant::now() }
    }
}

impl pickands_analysis::Progress for Bar {
    fn advance(&self, stage: &str, done: usize, total: usize) -> ControlFlow<()> {
        if let Some(bar) = self.bar.as_ref().filter(|_| self.start.elapsed() > PATIENCE) {
            if bar.length() != Some(total as u64) || bar.message() != stage {
                bar.set_length(total as u64);
                bar.set_message(stage.to_owned());
            }
            bar.set_position(done as u64);
        }
        ControlFlow::Continue(())
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
        }
    }
}

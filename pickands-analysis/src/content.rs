//! The forms in which an answer is written.

/// Which method of an [`Answer`](crate::Answer) makes a [`Product`](crate::Product).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Content {
    /// [`Answer::write_json`](crate::Answer::write_json).
    Json,
    /// [`Answer::write_csv`](crate::Answer::write_csv).
    Csv,
    /// [`Answer::figure`](crate::Answer::figure).
    Figure,
    /// [`Answer::page`](crate::Answer::page).
    Page,
    /// [`Answer::write_own`](crate::Answer::write_own), for a format that only this command has.
    Own,
    /// [`Answer::problem`](crate::Answer::problem), as QPS.
    Qps,
    /// [`Answer::problem`](crate::Answer::problem), as the JSON of its listed form.
    ListedForm,
}

impl Content {
    /// Whether [`Answer::problem`](crate::Answer::problem) makes it.
    pub fn is_problem(self) -> bool {
        matches!(self, Self::Qps | Self::ListedForm)
    }

    pub(crate) fn has_figure(self) -> bool {
        matches!(self, Self::Figure | Self::Page)
    }
}

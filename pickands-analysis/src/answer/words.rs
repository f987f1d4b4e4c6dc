//! An answer in sentences and tables.

use std::fmt;

use crate::text::{Grid, facts, paragraph};

/// A table under its title, which may be empty.
pub type Section = (String, Grid);
/// A label and its value.
pub type Fact = (&'static str, String);

/// What a command has to say. It displays as wrapped plain text.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Words {
    /// The title of its page.
    pub title: String,
    /// The result in one sentence.
    pub headline: String,
    /// Paragraphs that say what it means.
    pub meaning: Vec<String>,
    /// The estimates.
    pub sections: Vec<Section>,
    /// The data and the method.
    pub facts: Vec<Fact>,
}

impl fmt::Display for Words {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sentences = [&self.headline].into_iter().chain(&self.meaning);
        let mut parts: Vec<String> = sentences.map(|text| paragraph(text)).collect();
        parts.extend(self.sections.iter().map(|(title, grid)| match title.as_str() {
            "" => grid.to_string(),
            title => format!("{}{grid}", paragraph(title)),
        }));
        parts.extend((!self.facts.is_empty()).then(|| facts(&self.facts)));
        f.write_str(&parts.join("\n"))
    }
}

//! One self-contained HTML page, with no script and nothing to fetch.
//!
//! Every method takes plain text and escapes it. Parts appear in the order of the calls: the
//! answer, warnings, figures, then tables. The command that made the page comes last.

use crate::Result;
use crate::figure::Figure;
use crate::output::Target;
use crate::output::text::Grid;
use crate::table::printable;

const STYLE: &str = include_str!("style.css");
/// A figure scrolls sideways rather than shrink below this share of its width.
const LEAST_SCALE: f64 = 0.5;
const MOST_ROWS: usize = 500;

#[derive(Debug)]
pub struct Report {
    title: String,
    body: String,
}

fn escape(text: &str) -> String {
    html_escape::encode_text(&printable(text)).into_owned()
}

fn element(tag: &str, text: &str) -> String {
    format!("<{tag}>{}</{tag}>\n", escape(text))
}

impl Report {
    pub fn new(title: &str) -> Self {
        Self { title: title.into(), body: element("h1", title) }
    }

    /// The result in one sentence, and paragraphs that say what it means.
    pub fn answer(&mut self, headline: &str, meaning: &[String]) {
        let meaning: String = meaning.iter().map(|text| element("p", text)).collect();
        self.body +=
            &format!("<div class=\"answer\">\n{}{meaning}</div>\n", element("p", headline));
    }

    /// Shows nothing if there are none.
    pub fn warnings(&mut self, warnings: &[String]) {
        if !warnings.is_empty() {
            self.heading("Warnings");
            let items: String = warnings.iter().map(|warning| element("li", warning)).collect();
            self.body += &format!("<ul class=\"warnings\">\n{items}</ul>\n");
        }
    }

    pub fn heading(&mut self, text: &str) {
        self.body += &element("h2", text);
    }

    pub fn paragraph(&mut self, text: &str) {
        self.body += &element("p", text);
    }

    pub fn figure(&mut self, figure: &Figure) {
        self.body += &format!(
            "<figure>\n<div class=\"scroll\"><div style=\"min-width: {:.0}px\">\n{}\n</div></div>\n{}</figure>\n",
            figure.width * LEAST_SCALE,
            figure.svg,
            element("figcaption", &figure.caption)
        );
    }

    /// Shows the first rows of a long table, and says so.
    pub fn table(&mut self, grid: &Grid) {
        let row = |tag: &str, cells: &[String]| {
            let cell = |(at, text): (usize, &String)| {
                let class = if grid.word_columns.contains(&at) { " class=\"words\"" } else { "" };
                format!("<{tag}{class}>{}</{tag}>", escape(text))
            };
            format!("<tr>{}</tr>\n", cells.iter().enumerate().map(cell).collect::<String>())
        };
        let rows: String = grid.rows.iter().take(MOST_ROWS).map(|cells| row("td", cells)).collect();
        self.body += &format!(
            "<div class=\"scroll\"><table>\n<thead>{}</thead>\n<tbody>\n{rows}</tbody>\n</table></div>\n",
            row("th", &grid.header)
        );
        if grid.rows.len() > MOST_ROWS {
            let all = grid.rows.len();
            self.paragraph(&format!(
                "These are the first {MOST_ROWS} of {all} rows; --json has all."
            ));
        }
    }

    /// Labels and their values.
    pub fn facts(&mut self, facts: &[(&str, String)]) {
        let fact = |(label, value): &(&str, String)| element("dt", label) + &element("dd", value);
        self.body += &format!("<dl>\n{}</dl>\n", facts.iter().map(fact).collect::<String>());
    }

    /// Ends the page with the command that made it, and writes it.
    pub fn save(mut self, target: &Target) -> Result<()> {
        self.heading("How this page was made");
        self.body += &element("pre", &command_line(std::env::args_os().skip(1)));
        self.body += &element("footer", concat!("pickands ", env!("CARGO_PKG_VERSION")));
        let (title, body) = (element("title", &self.title), self.body);
        target.write(|out| {
            write!(
                out,
                "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
                 <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
                 <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
                 {title}<style>\n{STYLE}</style>\n</head>\n<body>\n<main>\n{body}</main>\n</body>\n</html>\n"
            )
        })
    }
}

/// The command as a shell would take it. `--threads` changes no result, so it is left out.
fn command_line(arguments: impl Iterator<Item = std::ffi::OsString>) -> String {
    let mut arguments = arguments.map(|argument| argument.to_string_lossy().into_owned());
    let mut line = String::from("pickands");
    while let Some(argument) = arguments.next() {
        if argument == "--threads" {
            arguments.next();
        } else if !argument.starts_with("--threads=") {
            let is_plain = |c: char| c.is_alphanumeric() || "-_.,/:=+".contains(c);
            line += &if !argument.is_empty() && argument.chars().all(is_plain) {
                format!(" {argument}")
            } else {
                format!(" '{}'", argument.replace('\'', r"'\''"))
            };
        }
    }
    line
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_command_is_quoted_for_a_shell() {
        let arguments = ["fit", "Ann's rain.csv", "--threads", "2", "--at", "0.5,0.5"];
        assert_eq!(
            super::command_line(arguments.into_iter().map(Into::into)),
            r"pickands fit 'Ann'\''s rain.csv' --at 0.5,0.5"
        );
    }
}

//! One self-contained HTML page, with no script and nothing to fetch. All text is escaped.

use pickands_tables::{Dialect, printable};

use super::words::{Fact, Section, Words};
use crate::figure::Figure;

const STYLE: &str = include_str!("style.css");
/// A figure scrolls sideways rather than shrink below this share of its width.
const LEAST_SCALE: f64 = 0.5;
const MOST_ROWS: usize = 500;

/// The answer first, then warnings, figures, tables, and the call that made the page.
pub fn page(
    answer: &Words,
    warnings: &[String],
    figures: &[Figure],
    call: &str,
    dialect: &dyn Dialect,
) -> String {
    let sentences = [&answer.headline].into_iter().chain(&answer.meaning);
    let mut body = element("h1", &answer.title);
    body += &format!("<div class=\"answer\">\n{}</div>\n", elements("p", sentences));
    if !warnings.is_empty() {
        body += &element("h2", "Warnings");
        body += &format!("<ul class=\"warnings\">\n{}</ul>\n", elements("li", warnings));
    }
    body.extend(figures.iter().map(figure));
    body += &element("h2", "Estimates");
    body.extend(answer.sections.iter().map(|section| table(section, dialect)));
    body += &element("h2", "Data and method");
    body += &facts(&answer.facts);
    body += &element("h2", "How this page was made");
    body += &element("pre", call);
    body += &element("footer", concat!("pickands ", env!("CARGO_PKG_VERSION")));
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         {}<style>\n{STYLE}</style>\n</head>\n<body>\n<main>\n{body}</main>\n</body>\n</html>\n",
        element("title", &answer.title)
    )
}

fn escape(text: &str) -> String {
    html_escape::encode_text(&printable(text)).into_owned()
}

fn element(tag: &str, text: &str) -> String {
    format!("<{tag}>{}</{tag}>\n", escape(text))
}

fn elements<'a>(tag: &str, texts: impl IntoIterator<Item = &'a String>) -> String {
    texts.into_iter().map(|text| element(tag, text)).collect()
}

fn figure(figure: &Figure) -> String {
    format!(
        "<figure>\n<div class=\"scroll\"><div style=\"min-width: {:.0}px\">\n{}\n</div></div>\n{}</figure>\n",
        figure.width * LEAST_SCALE,
        figure.svg,
        element("figcaption", &figure.caption)
    )
}

/// Shows the first rows of a long table, and says so.
fn table((title, grid): &Section, dialect: &dyn Dialect) -> String {
    let row = |tag: &str, cells: &[String]| {
        let cell = |(at, text): (usize, &String)| {
            let class = if grid.word_columns.contains(&at) { " class=\"words\"" } else { "" };
            format!("<{tag}{class}>{}</{tag}>", escape(text))
        };
        format!("<tr>{}</tr>\n", cells.iter().enumerate().map(cell).collect::<String>())
    };
    let rows: String = grid.rows.iter().take(MOST_ROWS).map(|cells| row("td", cells)).collect();
    let shown = match grid.rows.len() {
        0..=MOST_ROWS => String::new(),
        all => format!(
            " These are the first {MOST_ROWS} of {all} rows; {} has all.",
            dialect.option("json")
        ),
    };
    format!(
        "{}<div class=\"scroll\"><table>\n<thead>{}</thead>\n<tbody>\n{rows}</tbody>\n</table></div>\n",
        if title.is_empty() {
            element("p", &shown)
        } else {
            element("p", &format!("{title}.{shown}"))
        },
        row("th", &grid.header)
    )
}

fn facts(facts: &[Fact]) -> String {
    let fact = |(label, value): &Fact| element("dt", label) + &element("dd", value);
    format!("<dl>\n{}</dl>\n", facts.iter().map(fact).collect::<String>())
}

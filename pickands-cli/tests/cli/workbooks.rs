//! xlsx workbooks, written here from their XML parts.

use std::io::{Cursor, Write};

use crate::support::pipe;

/// A workbook of named sheets. Rows are lines and cells are parted by `|`; `@` marks a date,
/// and `~` a duration.
pub fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let sheets: Vec<_> = sheets.iter().map(|&(name, text)| (name, rows(text))).collect();
    from_xml(&sheets)
}

pub fn rows(text: &str) -> String {
    let cell = |row: usize, column: char, text: &str| match text.strip_prefix('@') {
        _ if text.is_empty() => String::new(),
        _ if text.starts_with('~') => {
            format!(r#"<c r="{column}{row}" s="2"><v>{}</v></c>"#, &text[1..])
        }
        Some(days) => format!(r#"<c r="{column}{row}" s="1"><v>{days}</v></c>"#),
        None if text.parse::<f64>().is_ok() => format!(r#"<c r="{column}{row}"><v>{text}</v></c>"#),
        None => format!(r#"<c r="{column}{row}" t="inlineStr"><is><t>{text}</t></is></c>"#),
    };
    let row = |(row, line): (usize, &str)| {
        let cells = ('A'..).zip(line.split('|')).map(|(column, text)| cell(row, column, text));
        format!(r#"<row r="{row}">{}</row>"#, cells.collect::<String>())
    };
    (1..).zip(text.lines()).map(row).collect()
}

pub fn in_1904(text: &str) -> Vec<u8> {
    with_properties(r#"<workbookPr date1904="1"/>"#, &[("s", rows(text))])
}

pub fn from_xml(sheets: &[(&str, String)]) -> Vec<u8> {
    with_properties("", sheets)
}

fn with_properties(properties: &str, sheets: &[(&str, String)]) -> Vec<u8> {
    const TYPES: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let mut part = |name: &str, xml: String| {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(xml.as_bytes()).unwrap();
    };
    let link = |id: usize, kind: &str, target: &str| {
        format!(r#"<Relationship Id="r{id}" Type="{TYPES}/{kind}" Target="{target}"/>"#)
    };
    let (mut listed, mut links) = (String::new(), String::new());
    for (id, (name, rows)) in (1..).zip(sheets) {
        listed += &format!(r#"<sheet name="{name}" sheetId="{id}" r:id="r{id}"/>"#);
        links += &link(id, "worksheet", &format!("worksheets/{id}.xml"));
        let xml = format!("<worksheet><sheetData>{rows}</sheetData></worksheet>");
        part(&format!("xl/worksheets/{id}.xml"), xml);
    }
    let root = link(0, "officeDocument", "xl/workbook.xml");
    part("_rels/.rels", format!("<Relationships>{root}</Relationships>"));
    part("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>"));
    part(
        "xl/workbook.xml",
        format!(r#"<workbook xmlns:r="{TYPES}">{properties}<sheets>{listed}</sheets></workbook>"#),
    );
    let formats = r#"<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="46"/></cellXfs>"#;
    part("xl/styles.xml", format!("<styleSheet>{formats}</styleSheet>"));
    zip.finish().unwrap().into_inner()
}

#[test]
fn an_offset_table_with_dates_and_numbers_as_text() {
    let book = workbook(&[("s", "Title\n\n|date|a|b\n|@43864|1.234|2,5\n|@43915.5|7,5|")]);
    let run = pipe("maxima - --block month --min-coverage 0", book);
    assert_eq!(run.ok(), "block,a,b\n2020-02,1.234,2.5\n2020-03,7.5,NA\n");
}

#[test]
fn sheets() {
    let book =
        workbook(&[("Notes", "Read me"), ("Data", "a|b\n5|2"), ("Bad", "a|b\n\n1|2\n3|x\n")]);
    for sheet in ["data", "2"] {
        assert_eq!(
            pipe(&format!("maxima - --block 1 --sheet {sheet}"), &book).ok(),
            "block,a,b\n1,5,2\n"
        );
    }
    pipe("maxima - --block 1 --sheet Bad", &book).refused("line 4, column b: 'x'");
    pipe("maxima - --sheet other", &book).refused("Notes, Data, Bad");
    let book = workbook(&[("Notes", "Read me"), ("Data", "a|b\n5|2")]);
    assert_eq!(pipe("maxima - --block 1", book).says("sheet 'Data'").ok(), "block,a,b\n1,5,2\n");
}

#[test]
fn damaged_sparse_and_oversized_workbooks_are_refused() {
    let mut book = workbook(&[("s", "a|b\n5|2")]);
    pipe("maxima -", &book[..200]).refused("not a readable xlsx");
    let far = r#"<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>"#;
    pipe("maxima -", from_xml(&[("s", rows("a|b\n5|2") + far)])).refused("2000 columns");
    // The unzipped size, in the first entry of the archive's directory.
    let size = book.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap() + 24;
    book[size..size + 4].copy_from_slice(&(600u32 << 20).to_le_bytes());
    pipe("maxima -", book).refused("unzipped workbook is over the limit");
}

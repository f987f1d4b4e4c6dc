//! Archives and binary formats: what they hold, their limits, and damage.

use std::fs;
use std::io::{Cursor, Write};

use flate2::Compression;
use flate2::write::GzEncoder;
use pickands_analysis::tables::{Options, parse};

use crate::published::case;
use crate::support::pipe;

const TABLE: &str = "date,a\n2001-01-01,1\n2001-01-02,2\n";

fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

pub fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// An archive of one file, with a field of its directory entry changed.
fn zip_with(offset: usize, field: &[u8]) -> Vec<u8> {
    let mut bytes = zip(&[("t.csv", TABLE.as_bytes())]);
    let at = bytes.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap() + offset;
    bytes[at..at + field.len()].copy_from_slice(field);
    bytes
}

#[test]
fn gzip_may_have_several_members_padding_or_any_format_inside() {
    let (top, bottom) = TABLE.split_at(20);
    assert_eq!(pipe("table -", [gzip(top), gzip(bottom), vec![0; 100]].concat()).ok(), TABLE);
    for file in ["netcdf4-stations/buoys.nc", "parquet/flows.parquet"] {
        let bytes = fs::read(case(file)).unwrap();
        assert_eq!(pipe("table -", gzip(&bytes)).ok(), pipe("table -", &bytes).ok());
    }
}

#[test]
fn the_tables_of_a_zip_are_joined_or_chosen() {
    let archive = zip(&[
        ("data/y.csv.gz", &gzip(TABLE.replace(",2\n", ",5\n"))),
        ("data/x.csv", TABLE.as_bytes()),
        ("Metadaten_Geographie.txt", b"id;von_datum;height\n7;19500101;120\n"),
        ("__MACOSX/._x.csv", b"\0\x05"),
    ]);
    assert_eq!(
        pipe("table -", &archive).says("Metadaten").ok(),
        "date,x,y\n2001-01-01,1,1\n2001-01-02,2,5\n"
    );
    assert_eq!(pipe("table - --sheet x.csv", &archive).ok(), TABLE);
    let faulty = zip(&[
        ("x.csv", TABLE.as_bytes()),
        ("y.csv", format!("{TABLE}2001-01-03,oops\n").as_bytes()),
    ]);
    pipe("table -", faulty).refused("y.csv: line 4, column a");
}

#[test]
fn archives_that_cannot_be_read_are_refused_with_the_cause() {
    let packed = gzip(TABLE);
    let bomb = gzip(vec![b'1'; 1 << 20]).repeat(513);
    for (bytes, cause) in [
        (packed[..packed.len() - 5].to_vec(), "cut short"),
        (zip_with(0, b"PK")[..50].to_vec(), "cut short"),
        (zip_with(8, &[1]), "password"),
        (zip_with(10, &[12]), "compression is not supported"),
        (zip_with(24, &(600u32 << 20).to_le_bytes()), "over the limit of 512 MiB"),
        (zip_with(24, &[5, 0, 0, 0]), "not a readable zip"),
        (bomb, "over the limit of 512 MiB"),
        (gzip(gzip(gzip(gzip(TABLE)))), "nested too deeply"),
        (zip(&[]), "empty"),
        (b"BZh91AY&SY....".to_vec(), "bzip2"),
        (b"\xFD7zXZ\0....".to_vec(), "xz"),
    ] {
        pipe("table -", bytes).refused(cause);
    }
}

#[test]
fn cells_of_a_grid_are_named_after_their_places_and_chosen_by_name() {
    let grid = fs::read(case("netcdf4-grid/grid.nc")).unwrap();
    let all = pipe("table - --value pr --json", &grid).json();
    assert_eq!(
        (&all["calendar"], all["stations"].as_array().unwrap().len()),
        (&"noleap".into(), 3)
    );
    let name = all["columns"][2].as_str().unwrap();
    let one = pipe(&format!("table - --value pr --columns {name} --json"), &grid).json();
    assert_eq!(one["rows"][2]["values"], serde_json::json!([100.5]));
    pipe("table - --value rain", &grid).refused("--value: there is no column 'rain'");
}

#[test]
fn a_damaged_binary_file_never_panics() {
    let files = [
        "parquet/flows.parquet",
        "netcdf3-stations/gauges.nc",
        "netcdf4-stations/buoys.nc",
        "zip/download.zip",
    ];
    for file in files {
        let bytes = fs::read(case(file)).unwrap();
        let mut refusals = 0;
        for at in (0..bytes.len()).step_by(bytes.len() / 400 + 1) {
            let mut changed = bytes.clone();
            changed[at] ^= [0xFF, 0x40, 0x01][at % 3];
            refusals += usize::from(parse(&changed, &Options::default()).is_err());
        }
        assert!(refusals > 0, "{file}");
        pipe("table -", &bytes[..bytes.len() / 2]).refused("cut short");
    }
}

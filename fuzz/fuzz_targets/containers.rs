//! Any gzip, zip, xlsx, Parquet or netCDF file is refused, or gives a sound table.
#![no_main]

use std::io::Cursor;

use pickands_tables::{Input, Options, Reader};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let starts: [&[u8]; 5] = [b"\x1F\x8B", b"PK", b"PAR", b"CDF", b"\x89HDF"];
    if starts.iter().any(|start| bytes.starts_with(start)) {
        let mut options = Options::default();
        options.value = bytes.windows(3).any(|name| name == b"tas").then(|| "pr".into());
        let input = Input::seekable("", Cursor::new(bytes.to_vec()));
        pickands_fuzz::check_table(Reader::new(&options).read(input));
    }
});

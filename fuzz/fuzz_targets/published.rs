//! Any two texts, as agencies lay them out or as long tables, are refused or join into one table.
#![no_main]

use pickands_tables::{Error, Input, Options, Reader};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut options = Options::default();
    options.value =
        ["RH", "peak_va", "Close", "WSPD"].get(bytes.len() % 8).map(|&name| name.into());
    let files = bytes.splitn(2, |&byte| byte == b'\x0C').zip(["a.csv", "b.csv"]);
    let inputs: Vec<_> =
        files.map(|(bytes, name)| Ok::<_, Error>(Input::new(name, bytes))).collect();
    pickands_fuzz::check_table(Reader::new(&options).read_all(inputs.into_iter()));
});

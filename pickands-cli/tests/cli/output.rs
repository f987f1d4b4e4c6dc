//! Files, streams and users' text.

use crate::support::{Scratch, pipe};

const TABLE: &str = "a,b\n5,2\n";
const RESULT: &str = "block,a,b\n1,5,2\n";

fn with_table() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("in.csv", TABLE);
    scratch
}

#[test]
fn a_file_is_replaced_only_on_success() {
    let scratch = with_table();
    scratch.write("out.csv", "earlier");
    scratch.run("maxima in.csv -o out.csv").refused("no column of dates");
    assert_eq!(scratch.read("out.csv"), "earlier");
    assert_eq!(scratch.run("maxima in.csv --block 1 -o out.csv").ok(), "");
    assert_eq!((scratch.read("out.csv").as_str(), scratch.file_count()), (RESULT, 2));
}

#[test]
fn bad_paths_are_refused_before_the_work() {
    let scratch = with_table();
    std::fs::hard_link(scratch.path("in.csv"), scratch.path("link.csv")).unwrap();
    scratch.run("maxima in.csv -o ./in.csv").refused("it is an input");
    scratch.run("maxima in.csv -o link.csv").refused("it is an input");
    scratch.run("maxima in.csv -o absent/out.csv").refused("cannot write");
    scratch.run("maxima in.csv -o .").refused("folder");
    let input = std::fs::File::open(scratch.path("in.csv")).unwrap();
    let redirected = scratch.command("maxima - --block 1 -o in.csv").stdin(input).output().unwrap();
    assert_eq!((redirected.status.code(), scratch.read("in.csv").as_str()), (Some(2), TABLE));
}

#[cfg(target_os = "linux")]
#[test]
fn links_and_devices_are_written_through() {
    let scratch = with_table();
    std::os::unix::fs::symlink("real.csv", scratch.path("link.csv")).unwrap();
    scratch.run("maxima in.csv --block 1 -o link.csv").ok();
    assert!(scratch.path("link.csv").is_symlink());
    assert_eq!(scratch.read("real.csv"), RESULT);
    assert_eq!(scratch.run("maxima in.csv --block 1 -o /dev/stdout").ok(), RESULT);
    assert_eq!(scratch.run("maxima in.csv --block 1 -o /dev/null").ok(), "");
    assert_eq!(
        scratch.run("maxima in.csv --block 1 -o /dev/full").says("cannot write").status,
        Some(1)
    );
}

#[test]
fn closed_pipes_are_no_error() {
    let scratch = Scratch::new();
    scratch.write("in.csv", "5,2\n");
    for arguments in
        ["maxima in.csv --block 1", "maxima in.csv --block 1 --json", "completions bash", "--help"]
    {
        let (_, closed) = std::io::pipe().unwrap();
        let status =
            scratch.command(arguments).stdout(closed.try_clone().unwrap()).stderr(closed).status();
        assert_eq!(status.unwrap().code(), Some(0), "{arguments}");
    }
}

#[test]
fn names_stay_text_and_read_back() {
    let run = pipe("maxima - --block 1", "=1+1,@x,\"a\"\"b;c\",e\u{1b}[2J\n5,2,3,4\n");
    assert_eq!(run.ok(), "block,'=1+1,'@x,\"a\"\"b;c\",e\\u{1b}[2J\n1,5,2,3,4\n");
    let again = pipe("maxima - --block 1 --json", run.ok()).json();
    assert_eq!(again["columns"], serde_json::json!(["=1+1", "@x", "a\"b;c", "e\\u{1b}[2J"]));
}

#[test]
fn completions_name_the_options() {
    assert!(pipe("completions bash", "").ok().contains("--min-coverage"));
}

//! Files, streams and users' text.

use crate::support::{Scratch, examples, pipe};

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

#[test]
fn no_output_lands_on_an_input_or_on_another() {
    let scratch = examples();
    scratch.run("fit maxima.csv --no-check -o fit.json").ok();
    scratch.write("points.csv", "1,1,1\n");
    let count = scratch.file_count();
    for (arguments, cause) in [
        ("fit maxima.csv --report maxima.csv", "it is an input"),
        ("fit maxima.csv --at-file points.csv -o points.csv", "it is an input"),
        ("eval --fit fit.json --plot fit.json", "it is an input"),
        ("simulate --fit fit.json -n 1 -o fit.json", "it is an input"),
        ("compare maxima.csv -o maxima.csv", "it is an input"),
        ("pairs network.csv --stations stations.csv -o stations.csv", "it is an input"),
        ("cluster network.csv --stations stations.csv --plot stations.csv", "it is an input"),
        ("risk --fit fit.json --return-period 10 --report fit.json", "it is an input"),
        ("fit maxima.csv -o new --plot ./new", "--output writes there too"),
        ("fit maxima.csv --plot - --report -", "--plot writes there too"),
        ("fit maxima.csv -o new --report absent/fit.html", "--report: cannot write"),
    ] {
        scratch.run(arguments).refused(cause);
    }
    assert_eq!(scratch.file_count(), count);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_a_failure_and_leaves_the_earlier_file() {
    let scratch = examples();
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let printed = scratch.command("fit maxima.csv --no-check").stdout(full).status();
    assert_eq!(printed.unwrap().code(), Some(1));

    // A limit on the size of files fails a write part of the way through, as a full disk does.
    scratch.write("fit.html", "earlier");
    let count = scratch.file_count();
    let script = "trap '' XFSZ; ulimit -f 2; exec \"$0\" fit maxima.csv --report fit.html";
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_pickands")]).current_dir(scratch.path(""));
    let output = shell.output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write fit.html"));
    assert_eq!(output.status.code(), Some(1));
    assert_eq!((scratch.read("fit.html").as_str(), scratch.file_count()), ("earlier", count));
}

#[cfg(unix)]
#[test]
fn an_interrupt_leaves_the_earlier_file() {
    let scratch = Scratch::new();
    scratch.write("out.csv", "earlier");
    let arguments = "simulate --model independence --dim 2 -n 50000000 -o out.csv";
    let mut child = scratch.command(arguments).spawn().unwrap();
    let is_long = |file: std::fs::DirEntry| file.metadata().is_ok_and(|file| file.len() > 1000);
    while !std::fs::read_dir(scratch.path("")).unwrap().flatten().any(is_long) {
        assert!(child.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    let signal = format!("kill -INT {0}; kill -TERM {0}", child.id());
    std::process::Command::new("sh").args(["-c", &signal]).output().unwrap();
    assert!(!child.wait().unwrap().success());
    assert_eq!(scratch.read("out.csv"), "earlier");
}

#[test]
fn threads_change_no_byte() {
    let scratch = examples();
    for arguments in [
        "fit maxima.csv --json",
        "fit maxima.csv --report -",
        "fit sample.csv --ties random --band pointwise --replicates 30 --json",
        "check sample.csv --json",
        "compare maxima.csv --folds 4 --json",
        "pairs network.csv --json",
        "cluster network.csv --size 4 --no-check --json",
        "risk maxima.csv --threshold 3 --replicates 30 --json",
        "risk --model logistic:alpha=0.5 --dim 15 --return-period 50 --json",
    ] {
        let [one, two] =
            [1, 2].map(|threads| scratch.run(&format!("{arguments} --threads {threads}")));
        assert!(one.ok() == two.ok() && one.stderr == two.stderr, "{arguments}");
    }
}

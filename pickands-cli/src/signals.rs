//! Cleaning up when the program is told to stop.

/// On an interrupt, a request to terminate or a hang-up, runs `clean_up` and then dies by that
/// signal, so that a shell's loop stops and a scheduler sees the cause. What `clean_up` returns is
/// held until then. A signal that was ignored at the start, as under nohup, stays ignored.
#[cfg(unix)]
pub fn before_dying<T: 'static>(clean_up: fn() -> T) {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::emulate_default_handler;

    // Where the system does not say, hang-ups are left alone for nohup's sake.
    let ignored = ignored_signals().unwrap_or(1 << (SIGHUP - 1));
    let heeded = [SIGINT, SIGTERM, SIGHUP]
        .into_iter()
        .filter(move |signal| ignored >> (signal - 1) & 1 == 0);
    // The thread takes the signals over itself, so that they keep their effect if it cannot start.
    let (ready, waiting) = std::sync::mpsc::channel::<()>();
    let watch = move || {
        let Ok(mut signals) = Signals::new(heeded) else { return };
        drop(ready);
        if let Some(signal) = signals.forever().next() {
            let _held = clean_up();
            let _ = emulate_default_handler(signal);
        }
    };
    let _ = std::thread::Builder::new().stack_size(256 << 10).spawn(watch);
    let _ = waiting.recv();
}

/// A bit for each signal, the first being the lowest.
#[cfg(unix)]
fn ignored_signals() -> Option<u128> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    u128::from_str_radix(mask.trim(), 16).ok()
}

/// On Ctrl-C, runs `clean_up` and exits.
#[cfg(not(unix))]
pub fn before_dying<T: 'static>(clean_up: fn() -> T) {
    let _ = ctrlc::try_set_handler(move || {
        let _held = clean_up();
        std::process::exit(130);
    });
}

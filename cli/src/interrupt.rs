//! Ctrl-C, and SIGTERM and SIGHUP with it. It removes unfinished files and ends the program,
//! unless a command asks to be told.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::time::{Duration, Instant};

use crate::report::discard_temporaries;

/// What a shell reports for a command that Ctrl-C ended: 128 + SIGINT.
const INTERRUPTED: i32 = 130;
/// Signals as close together as this are one request: `timeout` sends each twice.
const ECHO: Duration = Duration::from_millis(250);

static DEFERRED: AtomicBool = AtomicBool::new(false);
static PRESSED: AtomicBool = AtomicBool::new(false);

/// From now on, Ctrl-C [exits](exit).
pub(crate) fn handle() {
    let mut first = None;
    // Without a handler a signal only leaves hidden files behind: no reason to refuse to run.
    let _ = ctrlc::set_handler(move || {
        PRESSED.store(true, SeqCst);
        if !DEFERRED.load(SeqCst) || first.get_or_insert_with(Instant::now).elapsed() > ECHO {
            exit();
        }
    });
    // With this caught, a write past `ulimit -f` fails as on a full disk, and does not kill.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(
        signal_hook::consts::SIGXFSZ,
        std::sync::Arc::<AtomicBool>::default(),
    );
}

/// From now on, the first Ctrl-C only sets the flag that this returns. A second still exits.
pub(crate) fn defer() -> &'static AtomicBool {
    DEFERRED.store(true, SeqCst);
    &PRESSED
}

pub(crate) fn pressed() -> bool {
    PRESSED.load(SeqCst)
}

/// Ends the program as interrupted, leaving no unfinished file.
pub(crate) fn exit() -> ! {
    let _nothing_more_is_staged = discard_temporaries();
    std::process::exit(INTERRUPTED)
}

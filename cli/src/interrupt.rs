//! Ctrl-C, and SIGTERM and SIGHUP with it. It removes unfinished files and ends the program,
//! unless a command asks to be told.

use std::sync::Once;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;

use crate::report::discard_temporaries;

/// What a shell reports for a command that Ctrl-C ended: 128 + SIGINT.
const INTERRUPTED: i32 = 130;

static DEFERRED: AtomicBool = AtomicBool::new(false);
static PRESSED: AtomicBool = AtomicBool::new(false);

/// From now on, Ctrl-C [exits](exit).
pub(crate) fn handle() {
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| {
        // Without the handler Ctrl-C only leaves hidden files behind: no reason to refuse to run.
        let _ = ctrlc::set_handler(|| {
            if PRESSED.swap(true, SeqCst) || !DEFERRED.load(SeqCst) {
                exit();
            }
        });
    });
}

/// From now on, the first Ctrl-C only sets [`pressed`]. A second still exits.
pub(crate) fn defer() {
    DEFERRED.store(true, SeqCst);
    handle();
}

pub(crate) fn pressed() -> bool {
    PRESSED.load(SeqCst)
}

/// Ends the program as interrupted, leaving no unfinished file.
pub(crate) fn exit() -> ! {
    let _nothing_more_is_staged = discard_temporaries();
    std::process::exit(INTERRUPTED)
}

//! Why a build can fail, and what to do about it.

use std::io;
use std::path::PathBuf;

use glowcast_hdl::export::ExportError;

use crate::Board;
use crate::board::mhz;

/// Why a design cannot be wired to a board or built for it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// The board has too few pins.
    #[error(
        "{design} needs {needed} header pins and {board} has {available}; {}",
        use_one_of(enough)
    )]
    TooFewPins {
        /// The design's name.
        design: &'static str,
        /// The board asked for.
        board: Board,
        /// The design's wires, less the clock and the serial port.
        needed: usize,
        /// The board's free pins.
        available: usize,
        /// The boards that have enough.
        enough: Vec<Board>,
    },
    /// A line of the user's constraints file cannot be used.
    #[error("{path}: line {line}: {cause}")]
    Pins {
        /// The file.
        path: PathBuf,
        /// Counted from 1.
        line: usize,
        /// What is wrong with it.
        cause: String,
    },
    /// The board cannot make the design's clock.
    #[error(
        "{board} cannot make exactly {} MHz from its {} MHz oscillator; choose another clock or board",
        mhz(*clock_hz),
        mhz(board.facts().oscillator_hz)
    )]
    NoClock {
        /// The board asked for.
        board: Board,
        /// The design's clock.
        clock_hz: u32,
    },
    /// The FPGA is too small.
    #[error(
        "the design does not fit {board}: it needs {needed} {resource} and the FPGA has \
         {available}; choose smaller parameters or a board with a larger FPGA"
    )]
    DoesNotFit {
        /// The board asked for.
        board: Board,
        /// What there is too little of.
        resource: String,
        /// How many the design takes.
        needed: u32,
        /// How many the FPGA has.
        available: u32,
    },
    /// The design is too slow for one of its clocks.
    #[error(
        "the design misses timing on {board}: `{clock}` must run at {required_mhz:.2} MHz and \
         reaches {achieved_mhz:.2}; choose smaller parameters, a slower clock or a faster FPGA \
         (HX parts are faster than the UP5K)"
    )]
    MissedTiming {
        /// The board asked for.
        board: Board,
        /// The clock that falls furthest short.
        clock: String,
        /// Its frequency.
        required_mhz: f64,
        /// The most that the layout allows.
        achieved_mhz: f64,
    },
    /// A tool is not installed.
    #[error(
        "{tool} is not on the PATH; install it (on Debian or Ubuntu: sudo apt install {package})"
    )]
    ToolMissing {
        /// The program.
        tool: &'static str,
        /// The Debian package that has it.
        package: &'static str,
    },
    /// A tool is older than any that the flow has been run with.
    #[error("{tool} is version {}.{}, and glowcast needs {}.{} or newer", found.0, found.1, oldest.0, oldest.1)]
    ToolTooOld {
        /// The program.
        tool: &'static str,
        /// Its version.
        found: (u32, u32),
        /// The oldest that works.
        oldest: (u32, u32),
    },
    /// A tool ran and failed.
    #[error("{tool} failed ({cause}); its log ends:\n{log_tail}")]
    ToolFailed {
        /// The program.
        tool: &'static str,
        /// Its exit status, or what was wrong with its output.
        cause: String,
        /// The last lines that it printed.
        log_tail: String,
    },
    /// The caller asked for the build to stop.
    #[error("the build was stopped")]
    Stopped,
    /// The design has no Verilog.
    #[error(transparent)]
    Export(#[from] ExportError),
    /// The temporary directory cannot be used.
    #[error("cannot {action}: {cause}; set TMPDIR to a writable directory with free space")]
    Io {
        /// What was being done.
        action: String,
        /// What the system said.
        cause: io::Error,
    },
}

fn use_one_of(boards: &[Board]) -> String {
    if boards.is_empty() {
        return "no board has enough, so choose smaller parameters".into();
    }
    let names: Vec<_> = boards.iter().map(Board::to_string).collect();
    format!("use {}", names.join(" or "))
}

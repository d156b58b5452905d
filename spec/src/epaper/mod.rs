//! The writer for a passive-matrix electrophoretic panel.
//!
//! It takes the sign's [frames](crate::sign::link). Their picture bytes are a stream of updates:
//! a [record](EpaperParams::record) for each text line that changes, and then [`END`].

pub mod module;
mod params;
pub mod pins;

use std::fmt;
use std::str::FromStr;

pub use params::{EpaperParams, Timing};

/// The pixel lines, and so the cathodes, under each anode: one line of text.
pub const LINE_ROWS: u32 = 9;
/// Ends an update. The panel then erases the text lines that it named, and writes them.
#[doc(hidden)]
pub const END: [u8; 2] = [0xFF, 0];
/// Ends an update too. Until the next, skimmed lines go on to saturation as scrolled ones do.
#[doc(hidden)]
pub const BRIGHTEN: [u8; 2] = [0xFF, 1];
/// In a record's method: its line is not erased, and in each row only the pixels to the right of all
/// that has been written since the last erase are written.
#[doc(hidden)]
pub const ADDS: u8 = 0x80;
/// The most passes that any method takes.
pub const MAX_PASSES: u32 = 15;

/// How a text line is written. The first three write every pixel that is not 0 alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// One pass of the saturation time.
    Full = 1,
    /// One pass of the base time, which leaves it faint.
    Skim,
    /// A skim, and then passes of the base time until it is saturated.
    Scroll,
    /// Gray by equal passes: a pixel of level `n` is written in the first `n`.
    Equal,
    /// Gray in one pass, in which each pixel has its own time.
    Timed,
    /// Gray by a pass for each bit of the level, each twice as long as the last.
    Binary,
}

impl Method {
    /// Every method, in the order of their codes from 1.
    pub const ALL: [Self; 6] =
        [Self::Full, Self::Skim, Self::Scroll, Self::Equal, Self::Timed, Self::Binary];

    fn name(self) -> &'static str {
        ["full", "skim", "scroll", "equal", "timed", "binary"][self as usize - 1]
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Method {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        (Self::ALL.into_iter().find(|method| method.name() == text))
            .ok_or_else(|| format!("the methods are {}", Self::ALL.map(Self::name).join(", ")))
    }
}

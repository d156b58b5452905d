//! The layout of content in the board's SPI flash, and the commands that read it.
//!
//! `docs/build/standalone.md` describes the layout.

use super::SignParams;
use super::link::identity;

/// Where the content starts: the first 64 KiB erase block past the largest iCE40 bitstream.
pub const CONTENT_OFFSET: usize = 0x3_0000;
/// The most samples in a stored frame.
pub const FRAME_SAMPLES: usize = 128;
/// The most picture bytes in a stored frame.
pub const FRAME_PICTURE_BYTES: usize = 256;

/// The command that ends deep power-down, in which an iCE40 leaves its flash.
#[doc(hidden)]
pub const WAKE: u8 = 0xAB;
/// The command that reads on from a 24-bit address.
#[doc(hidden)]
pub const READ: u8 = 0x03;

/// The bytes that open content for this sign: a mark, the layout's version, and the panel.
/// The version is 1, or 2 at depth 8. A sign plays only content of its own version.
pub fn header(sign: &SignParams) -> [u8; 8] {
    let [_, version, hardware, groups, rows] = identity(sign);
    [b'G', b'L', b'O', b'W', version, hardware & 0xF, groups, rows]
}

/// The command that reads the content, with its address.
#[doc(hidden)]
pub const READ_CONTENT: [u8; 4] = ((READ as u32) << 24 | CONTENT_OFFSET as u32).to_be_bytes();

/// A pass over the content is counted in slots of one byte, 1.5 us each. The flash is left alone
/// for the 18 us before this one, in case it is still on its way into deep power-down.
#[doc(hidden)]
pub const WAKE_SLOT: u8 = 12;
/// The read starts 52 us after the wake command. Common parts need from 3 to 30 us (tRES1).
#[doc(hidden)]
pub const READ_SLOT: u8 = 48;

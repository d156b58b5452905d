//! What a label keeps in its EEPROM, a 24C32 or larger.
//!
//! Each record is the data of the message that last wrote it, and is kept twice, each copy at the
//! start of a page of its own: copy A of record `n` in page `2n`, and copy B in page `2n + 1`.
//!
//! ```text
//! version | count of data bytes | 10 bytes of data, padded with zeros | CRC-32, low byte first
//! ```

use super::wire::MAX_DATA;
use crate::sign::link::checksum;

/// The first byte of a record.
pub const VERSION: u8 = 1;
/// The length of a record.
pub const LEN: usize = 16;
/// The EEPROM's page.
pub const PAGE: usize = 32;
/// The EEPROM's address on its bus, with the bit for a write.
pub const DEVICE: u8 = 0xA0;
/// How many times in all a label calls an EEPROM that does not answer, a millisecond apart.
pub const CALLS: u8 = 16;

/// Sequence A, after the registers of both banks. B, C and D follow.
pub const SEQUENCES: u8 = 26;
/// The selection of sequences.
pub const SELECTION: u8 = 30;
/// The label's address.
pub const ADDRESS: u8 = 31;
/// Has one byte of data while the label is frozen: 0, or that of a [`FREEZE_ON`](super::wire::FREEZE_ON).
pub const FREEZE: u8 = 32;
/// How many records there are.
pub const COUNT: u8 = 33;

/// The record that holds `data`.
///
/// # Panics
/// If there is too much data.
pub fn seal(data: &[u8]) -> [u8; LEN] {
    assert!(data.len() <= MAX_DATA);
    let mut record = [0; LEN];
    record[..2].copy_from_slice(&[VERSION, data.len() as u8]);
    record[2..][..data.len()].copy_from_slice(data);
    let crc = checksum(&record[..LEN - 4]);
    record[LEN - 4..].copy_from_slice(&crc);
    record
}

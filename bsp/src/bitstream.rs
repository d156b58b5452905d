//! Checks an iCE40 bitstream, and tells which FPGA it is for.
//!
//! After a comment and a marker come commands. The high half of a command's first byte says what it
//! does, and the low half how many bytes its value has.

use crc::{CRC_16_IBM_3740, Crc};

const MARKER: [u8; 4] = [0x7E, 0xAA, 0x99, 0x7E];
/// Vendors' comments are a few lines.
const MAX_COMMENT_BYTES: usize = 4096;
const CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_IBM_3740);

/// The columns and rows of each die's first configuration bank, and its name in nextpnr.
const DEVICES: [((usize, usize), &str); 6] = [
    ((182, 80), "lp384"),
    ((332, 144), "hx1k"),
    ((656, 176), "lm4k"),
    ((692, 176), "u4k"),
    ((692, 336), "up5k"),
    ((872, 272), "hx8k"),
];

/// What is wrong with a file that should be a bitstream.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Fault {
    #[error("this is not an iCE40 bitstream; give the .bin file that `glowcast build` writes")]
    Foreign,
    #[error("the bitstream is cut short; build or copy it again")]
    Short,
    #[error("the bitstream is damaged; build or copy it again")]
    Damaged,
}

/// The FPGA that `file` configures. An index of several bitstreams does not say. Whatever follows
/// the bitstream is content for the flash, and is not read.
pub(crate) fn device(file: &[u8]) -> Result<Option<&'static str>, Fault> {
    let marker = file.windows(MARKER.len()).take(MAX_COMMENT_BYTES).position(|it| it == MARKER);
    let marker = marker.filter(|&at| at == 0 || file[0] == 0xFF).ok_or(Fault::Foreign)?;
    let mut at = marker + MARKER.len();
    let (mut columns, mut rows, mut first_bank, mut checked_from) = (0, 0, None, at);
    loop {
        let command = *file.get(at).ok_or(Fault::Short)?;
        let length = usize::from(command & 0xF);
        let value = file.get(at + 1..at + 1 + length).ok_or(Fault::Short)?;
        let value = value.iter().fold(0, |value: u16, &byte| value << 8 | u16::from(byte));
        at += 1 + length;
        match (command >> 4, usize::from(value)) {
            // A bank of configuration or of block RAM, and two bytes of padding.
            (0, 1 | 3) => {
                first_bank.get_or_insert((columns, rows));
                at += columns * rows / 8 + 2;
            }
            (0, 5) => checked_from = at,
            // Wake up, or boot from another address.
            (0, 6 | 8) => break,
            (2, _) if CRC.checksum(&file[checked_from..at]) != 0 => return Err(Fault::Damaged),
            (6, last_column) => columns = last_column + 1,
            (7, count) => rows = count,
            (0, 0) | (1 | 2 | 4 | 5 | 8 | 9, _) => {}
            _ => return Err(Fault::Damaged),
        }
    }
    Ok(DEVICES.into_iter().find(|(bank, _)| Some(*bank) == first_bank).map(|(_, name)| name))
}

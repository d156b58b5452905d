//! Checks an iCE40 bitstream, and tells which FPGA it is for.
//!
//! After a comment and a marker come commands. The high half of a command's first byte says what it
//! does, and the low half how many bytes its value has.

use crc::{CRC_16_IBM_3740, Crc};

const MARKER: [u8; 4] = [0x7E, 0xAA, 0x99, 0x7E];
/// Vendors' comments are a few lines.
const MAX_COMMENT_BYTES: usize = 4096;
static CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_IBM_3740);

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
    let (mut columns, mut rows, mut first_bank) = (0, 0, None);
    let (mut digest, mut digested) = (CRC.digest(), at);
    loop {
        let command = *file.get(at).ok_or(Fault::Short)?;
        let length = usize::from(command & 0xF);
        let value = file.get(at + 1..at + 1 + length).ok_or(Fault::Short)?;
        let value = value.iter().fold(0, |value: u16, &byte| value << 8 | u16::from(byte));
        at += 1 + length;
        digest.update(&file[std::mem::replace(&mut digested, at)..at]);
        match (command >> 4, usize::from(value)) {
            // A bank of configuration or of block RAM, and two bytes of padding.
            (0, 1 | 3) => {
                first_bank.get_or_insert((columns, rows));
                at += columns * rows / 8 + 2;
            }
            (0, 5) => digest = CRC.digest(),
            // Wake up, or boot from another address.
            (0, 6 | 8) => break,
            (2, _) if digest.clone().finalize() != 0 => return Err(Fault::Damaged),
            (6, last_column) => columns = last_column + 1,
            (7, count) => rows = count,
            (0, 0) | (1 | 2 | 4 | 5 | 8 | 9, _) => {}
            _ => return Err(Fault::Damaged),
        }
    }
    Ok(DEVICES.into_iter().find(|(bank, _)| Some(*bank) == first_bank).map(|(_, name)| name))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::Index;
    use proptest::test_runner::RngSeed;

    use super::*;

    /// Clears the CRC, and opens a bank of 182 columns and 80 rows.
    const COMMANDS: [u8; 10] = [0x01, 0x05, 0x62, 0, 181, 0x72, 0, 80, 0x01, 0x01];
    const BANK_BYTES: usize = 182 * 80 / 8;

    fn bitstream(bank: &[u8]) -> Vec<u8> {
        let checked = [&COMMANDS[2..], bank, &[0, 0, 0x22]].concat();
        let crc = CRC.checksum(&checked).to_be_bytes();
        [&MARKER[..], &COMMANDS[..2], &checked, &crc, &[0x01, 0x06]].concat()
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn a_cut_or_a_wrong_byte_in_a_bank_is_found(
            bank in prop::collection::vec(any::<u8>(), BANK_BYTES),
            at: Index,
            flips in 1..=u8::MAX,
        ) {
            let mut file = bitstream(&bank);
            prop_assert_eq!(device(&file), Ok(Some("lp384")));
            prop_assert!(device(&file[..at.index(file.len())]).is_err());
            file[MARKER.len() + COMMANDS.len() + at.index(BANK_BYTES)] ^= flips;
            prop_assert_eq!(device(&file), Err(Fault::Damaged));
        }

        #[test]
        fn random_commands_are_not_taken_for_a_whole_bank(
            commands in prop::collection::vec(
                prop_oneof![any::<u8>(), prop::sample::select(&COMMANDS[..]), Just(0x22), Just(6)],
                0..200,
            ),
        ) {
            let found = device(&[&MARKER, &commands[..]].concat());
            prop_assert!(matches!(found, Ok(None) | Err(Fault::Short | Fault::Damaged)));
        }
    }
}

//! Messages and EEPROM contents as plain bytes, which need not make sense to a label.

use glowcast_spec::label::records::{COUNT, LEN, PAGE, seal};
use glowcast_spec::label::wire::OVERHEAD;

/// A message with the right length and checksum. `flags` go above the length.
pub fn message(address: u16, flags: u8, command: u8, data: &[u8]) -> Vec<u8> {
    let [high, low] = address.to_be_bytes();
    let mut bytes = [&[high, low, flags | (OVERHEAD + data.len()) as u8, command], data].concat();
    bytes.push(bytes.iter().fold(0u8, |sum, &byte| sum.wrapping_add(byte)).wrapping_neg());
    bytes
}

/// The start of an EEPROM that has both copies of these records, and is otherwise blank.
pub fn image(records: &[(u8, &[u8])]) -> Vec<u8> {
    let mut bytes = vec![0xFF; 2 * PAGE * usize::from(COUNT)];
    for &(record, data) in records {
        for page in bytes.chunks_mut(PAGE).skip(2 * usize::from(record)).take(2) {
            page[..LEN].copy_from_slice(&seal(data));
        }
    }
    bytes
}

//! The bytes on the labels' wire.
//!
//! ```text
//! address (2, high first) | length | command or status | data | checksum
//! ```

/// The wire's rate, 8N1.
pub const BAUD: u32 = 9600;
/// A message is over when the wire has been idle for this many bit times: three bytes.
pub const GAP_BITS: u32 = 30;
/// The address that every label hears and none answers. A new label has it as its own.
pub const EVERYONE: u16 = 0;
/// The bytes of a message that are not data. All of a message's bytes sum to 0 modulo 256.
pub const OVERHEAD: usize = 5;
/// The most data in a message to or from a label.
pub const MAX_DATA: usize = 10;

/// In the length byte: the length of the whole message.
pub const LENGTH: u8 = 0x3F;
/// In the length byte: the register is in bank 1.
pub const BANK: u8 = 0x40;
/// In the length byte: freezes the label before the command, and keeps it frozen after.
pub const FREEZE: u8 = 0x80;

/// Asks for the status, and thaws. With one byte of data, the number of a record, the reply also has
/// the data that last wrote it: 0 to 25 are the registers, bank 0 first; 26 to 29 the sequences;
/// 30 the selection; 31 the address.
pub const READ_STATUS: u8 = 0x10;
/// Writes a register: its flags above its number (1 to 13), then six 12-bit characters.
pub const WRITE_REGISTER: u8 = 0x11;
/// Writes a sequence: its number (1 to 4), then for each step a register's number above a dwell.
pub const WRITE_SEQUENCE: u8 = 0x12;
/// Like [`SELECT`], for [`OVERRIDE_SECONDS`](super::OVERRIDE_SECONDS) only, and does not thaw.
pub const MODIFY: u8 = 0x13;
/// Selects sequences, a nybble each, for the main LCD, the second, and the two buttons; and thaws.
/// A nybble that is not 1 to 4 selects the LCD's static register, or nothing for a button.
pub const SELECT: u8 = 0x14;
/// Gives a label its address, if it has none.
pub const SET_ADDRESS: u8 = 0x15;
/// Freezes the label on registers of its choice, a nybble each: of bank 0 for the main LCD, and of
/// bank 1 for the second. A nybble that is not 1 to 13 chooses the static register.
pub const FREEZE_ON: u8 = 0x16;

/// The registers of a bank: 8 for sequence A or B, 4 for C or D, and the static one.
pub const BANK_REGISTERS: u8 = 13;
/// The dwell that waits for a button. Any other, `n`, lasts `n + 1` half seconds.
pub const HOLD: u8 = 15;

/// The bits of a reply's status.
pub mod status {
    /// The LCDs are frozen.
    pub const FROZEN: u8 = 0x01;
    /// The sequences of a [`MODIFY`](super::MODIFY) message stand.
    pub const OVERRIDDEN: u8 = 0x02;
    /// The command or its data made no sense, and nothing was changed.
    pub const REFUSED: u8 = 0x04;
    /// What the command wrote could not be read back from the EEPROM.
    pub const FAULT: u8 = 0x08;
    /// The label has a pixel display, with [lines of text](crate::label::oled) above its two registers.
    pub const PIXELS: u8 = 0x10;
    /// Always set, and never in a command, so that no label takes a reply for one.
    pub const REPLY: u8 = 0x80;
}

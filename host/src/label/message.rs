//! The messages on the labels' wire, as types.

use std::time::Duration;

use glowcast_spec::label::records;
use glowcast_spec::label::wire::{self, BANK_REGISTERS, BAUD, MAX_DATA, OVERHEAD, status};

use super::Register;

const RAIL_BYTES: usize = 2;
/// Enough for a label with the slowest clock to refresh its LCDs, or one at 12 MHz its OLED.
const READ_TIME: Duration = Duration::from_millis(25);
/// Enough for the same label to write two records: its freeze, and the message's.
const WRITE_TIME: Duration = Duration::from_millis(250);

/// A step of a sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    /// The register to show, 1 to 13, in the sequence's bank.
    pub register: u8,
    /// One less than its half seconds, or [`wire::HOLD`].
    pub dwell: u8,
}

/// What a label is told. [`wire`] describes each. Only the low four bits of a nybble are sent.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "`wire` describes the commands")]
#[non_exhaustive]
pub enum Command {
    ReadStatus,
    ReadRecord(u8),
    WriteRegister { bank: u8, number: u8, register: Register },
    WriteSequence { number: u8, steps: Vec<Step> },
    Modify([u8; 4]),
    Select([u8; 4]),
    SetAddress(u16),
    FreezeOn([u8; 2]),
}

impl Command {
    /// Gets the status without a freeze or a thaw: no other does. It asks for a record that cannot
    /// be read, so it is refused.
    pub const PROBE: Self = Self::ReadRecord(records::FREEZE);

    /// Its command byte and its data.
    pub(super) fn parts(&self) -> (u8, Vec<u8>) {
        let pack = |high: u8, low: u8| high << 4 | low & 0xF;
        match *self {
            Self::ReadStatus => (wire::READ_STATUS, vec![]),
            Self::ReadRecord(record) => (wire::READ_STATUS, vec![record]),
            Self::WriteRegister { number, register, .. } => {
                (wire::WRITE_REGISTER, register.to_bytes(number).into())
            }
            Self::WriteSequence { number, ref steps } => {
                let steps = steps.iter().map(|step| pack(step.register, step.dwell));
                (wire::WRITE_SEQUENCE, [number].into_iter().chain(steps).collect())
            }
            Self::Modify([a, b, c, d]) => (wire::MODIFY, vec![pack(a, b), pack(c, d)]),
            Self::Select([a, b, c, d]) => (wire::SELECT, vec![pack(a, b), pack(c, d)]),
            Self::SetAddress(address) => (wire::SET_ADDRESS, address.to_be_bytes().into()),
            Self::FreezeOn([main, second]) => (wire::FREEZE_ON, vec![pack(main, second)]),
        }
    }

    /// The record that it writes, if it writes one that exists.
    pub fn record(&self) -> Option<u8> {
        match *self {
            Self::WriteRegister { bank, number: number @ 1..=BANK_REGISTERS, .. } => {
                Some((bank & 1) * BANK_REGISTERS + number - 1)
            }
            Self::WriteSequence { number: number @ 1..=4, .. } => {
                Some(records::SEQUENCES + number - 1)
            }
            Self::Select(_) => Some(records::SELECTION),
            Self::SetAddress(_) => Some(records::ADDRESS),
            Self::FreezeOn(_) => Some(records::FREEZE),
            _ => None,
        }
    }
}

/// A message to a label.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    /// The label, or [`wire::EVERYONE`].
    pub address: u16,
    /// Freezes the label before the command, and keeps it frozen after.
    pub freeze: bool,
    /// What it is to do.
    pub command: Command,
}

impl Message {
    /// Its bytes on the wire.
    pub fn encode(&self) -> Vec<u8> {
        let is_bank_1 =
            matches!(self.command, Command::WriteRegister { bank, .. } if bank & 1 == 1);
        let flags = (u8::from(self.freeze) * wire::FREEZE) | (u8::from(is_bank_1) * wire::BANK);
        let (code, data) = self.command.parts();
        frame(self.address, flags, code, &data)
    }

    /// Gives nothing unless `bytes` are one sound message with a known command.
    pub fn decode(bytes: &[u8]) -> Option<Self> {
        let (address, flags, code, data) = unframe(bytes)?;
        let command = match (code, data) {
            (wire::READ_STATUS, []) => Command::ReadStatus,
            (wire::READ_STATUS, &[record]) => Command::ReadRecord(record),
            (wire::WRITE_REGISTER, [first, ..]) => Command::WriteRegister {
                bank: u8::from(flags & wire::BANK != 0),
                number: first & 0xF,
                register: Register::from_bytes(data.try_into().ok()?),
            },
            (wire::WRITE_SEQUENCE, [number, steps @ ..]) => {
                let step = |byte: &u8| Step { register: byte >> 4, dwell: byte & 0xF };
                Command::WriteSequence {
                    number: number & 0xF,
                    steps: steps.iter().map(step).collect(),
                }
            }
            (wire::MODIFY, &[a, b]) => Command::Modify([a >> 4, a & 0xF, b >> 4, b & 0xF]),
            (wire::SELECT, &[a, b]) => Command::Select([a >> 4, a & 0xF, b >> 4, b & 0xF]),
            (wire::SET_ADDRESS, &[high, low]) => {
                Command::SetAddress(u16::from_be_bytes([high, low]))
            }
            (wire::FREEZE_ON, &[both]) => Command::FreezeOn([both >> 4, both & 0xF]),
            _ => return None,
        };
        Some(Self { address, freeze: flags & wire::FREEZE != 0, command })
    }

    /// Its bytes, and how long its reply may take.
    pub fn request(&self) -> Request {
        let bytes = self.encode();
        // An appender may hold each way's bytes until the gap after them, and then send them again.
        let longest_reply = OVERHEAD + MAX_DATA + RAIL_BYTES;
        let bits = 2 * (10 * (bytes.len() + longest_reply) as u32 + 2 * wire::GAP_BITS);
        let is_read = matches!(self.command, Command::ReadRecord(_));
        let work = if is_read { READ_TIME } else { WRITE_TIME };
        Request { bytes, timeout: Duration::from_secs(bits.into()) / BAUD + work }
    }
}

/// Bytes to send, once the wire has been idle for [`wire::GAP_BITS`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Request {
    /// One message.
    pub bytes: Vec<u8>,
    /// How long to wait for the whole reply, from the first of these bytes.
    pub timeout: Duration,
}

impl Request {
    /// The reply in what has been `heard` since, with or without an echo of the request before it.
    /// Once there is one, there is no need to wait longer.
    pub fn reply_in(&self, heard: &[u8]) -> Option<Reply> {
        Reply::decode(heard).or_else(|| Reply::decode(heard.get(self.bytes.len()..)?))
    }
}

/// A message from a label.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reply {
    /// The label.
    pub address: u16,
    /// The bits of [`status`].
    pub status: u8,
    /// The record that was asked for, if any, and then the rail's address if an appender added it.
    pub data: Vec<u8>,
}

impl Reply {
    /// Its bytes on the wire.
    pub fn encode(&self) -> Vec<u8> {
        frame(self.address, 0, self.status | status::REPLY, &self.data)
    }

    /// Gives nothing unless `bytes` are one sound reply.
    pub fn decode(bytes: &[u8]) -> Option<Self> {
        let (address, flags, status, data) = unframe(bytes)?;
        (flags == 0 && status & status::REPLY != 0 && data.len() <= MAX_DATA + RAIL_BYTES)
            .then(|| Self { address, status, data: data.into() })
    }

    /// The rail, in a reply to anything but the reading of a record. Records differ in length, so
    /// only such a reply shows whether there is an appender.
    pub fn rail(&self) -> Option<u16> {
        self.data.as_slice().try_into().ok().map(u16::from_be_bytes)
    }

    /// What the label itself sent, if this came by way of `rail`.
    pub fn record(&self, rail: Option<u16>) -> Option<&[u8]> {
        rail.map_or(Some(&self.data), |rail| self.data.strip_suffix(&rail.to_be_bytes()))
    }
}

fn sum(bytes: &[u8]) -> u8 {
    bytes.iter().fold(0, |sum, &byte| sum.wrapping_add(byte))
}

fn frame(address: u16, flags: u8, code: u8, data: &[u8]) -> Vec<u8> {
    let length = (OVERHEAD + data.len()) as u8 & wire::LENGTH;
    let mut bytes = [&address.to_be_bytes(), &[flags | length, code], data].concat();
    bytes.push(sum(&bytes).wrapping_neg());
    bytes
}

fn unframe(bytes: &[u8]) -> Option<(u16, u8, u8, &[u8])> {
    let &[high, low, length, code, ref data @ .., _] = bytes else { return None };
    (usize::from(length & wire::LENGTH) == bytes.len() && sum(bytes) == 0).then_some((
        u16::from_be_bytes([high, low]),
        length & !wire::LENGTH,
        code,
        data,
    ))
}

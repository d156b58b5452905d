//! Frames in, statuses out.

use glowcast_spec::sign::link::{Kind, STATUS_LEN, VERSION, checksum};

use crate::serial::UartTransmitter;

const HEADER_LEN: usize = 3;
const CRC_LEN: usize = 4;

/// What a byte from the line brings about.
#[derive(Clone, Copy)]
pub(super) enum Event {
    PictureByte(u8),
    Sample(i16),
    /// A frame is over: its kind, if this version has it, and its number.
    Sound(Option<Kind>, u8),
    Damaged,
}

pub(super) enum Unstuffed {
    Byte(u8),
    /// A frame is over. It is `whole` if it stopped where its stuffing said that it would.
    End {
        whole: bool,
    },
}

/// Undoes COBS.
#[derive(Default)]
pub(super) struct Unstuffer {
    started: bool,
    run: u8,
    owes_zero: bool,
}

impl Unstuffer {
    pub fn push(&mut self, stuffed: u8) -> Option<Unstuffed> {
        if stuffed == 0 {
            let Self { started, run, .. } = std::mem::take(self);
            return started.then_some(Unstuffed::End { whole: run == 0 });
        }
        self.started = true;
        if self.run > 0 {
            self.run -= 1;
            Some(Unstuffed::Byte(stuffed))
        } else {
            self.run = stuffed - 1;
            std::mem::replace(&mut self.owes_zero, stuffed != u8::MAX).then_some(Unstuffed::Byte(0))
        }
    }
}

#[derive(Default)]
pub(super) struct FrameParser {
    line: Unstuffer,
    /// The frame so far, up to one byte more than its header allows.
    frame: Vec<u8>,
    /// The byte before the CRC of the last sound frame.
    pub last_byte: u8,
}

impl FrameParser {
    pub fn push(&mut self, stuffed: u8) -> Option<Event> {
        match self.line.push(stuffed)? {
            Unstuffed::Byte(byte) => self.take(byte),
            Unstuffed::End { whole } => {
                let verdict = if whole { self.verdict() } else { Event::Damaged };
                self.frame.clear();
                Some(verdict)
            }
        }
    }

    /// Whether the frame so far is a picture's.
    pub fn has_picture(&self) -> bool {
        !self.frame.is_empty() && self.kind() == Some(Kind::Picture)
    }

    /// Where the payload ends, once a header of this version has arrived.
    fn payload_end(&self) -> Option<usize> {
        let [first, _, words] = self.frame.first_chunk()?;
        (first >> 4 == VERSION).then_some(HEADER_LEN + 2 * usize::from(*words))
    }

    fn kind(&self) -> Option<Kind> {
        let kinds = [
            Kind::Poll,
            Kind::Restart,
            Kind::Picture,
            Kind::Audio,
            Kind::LastAudio,
            Kind::Brightness,
            Kind::Describe,
        ];
        kinds.into_iter().find(|&kind| kind as u8 == self.frame[0] & 0xF)
    }

    fn take(&mut self, byte: u8) -> Option<Event> {
        let (at, end) = (self.frame.len(), self.payload_end());
        if at <= end.unwrap_or(0) + CRC_LEN {
            self.frame.push(byte);
        }
        match (at < end?).then(|| self.kind())?? {
            Kind::Picture => Some(Event::PictureByte(byte)),
            Kind::Audio | Kind::LastAudio if (at - HEADER_LEN) % 2 == 1 => {
                Some(Event::Sample(i16::from_le_bytes([self.frame[at - 1], byte])))
            }
            _ => None,
        }
    }

    fn verdict(&mut self) -> Event {
        match self.payload_end().and_then(|end| self.frame.split_at_checked(end)) {
            Some((body, crc)) if crc == checksum(body) => {
                self.last_byte = body[body.len() - 1];
                Event::Sound(self.kind(), body[1])
            }
            _ => Event::Damaged,
        }
    }
}

/// The fields of a status that change, in order.
pub(super) type StatusFields = [u8; 7];

pub(super) struct StatusSender {
    uart: UartTransmitter,
    identity: [u8; 5],
    bytes: [u8; STATUS_LEN],
    pub description: Option<[u8; StatusSender::BODY_LEN]>,
    pub owed: bool,
    /// The description is to go before the next status, and is going out.
    pub owes_description: bool,
    describes: bool,
    /// The next byte, while a status is going out.
    position: Option<usize>,
}

impl StatusSender {
    const FIRST_FIELD: usize = 5;
    const BODY_LEN: usize = STATUS_LEN - CRC_LEN;

    pub fn new(identity: [u8; 5], clocks_per_bit: u32) -> Self {
        Self {
            uart: UartTransmitter::new(clocks_per_bit),
            identity,
            bytes: [0; STATUS_LEN],
            description: None,
            owed: false,
            owes_description: false,
            position: None,
            describes: false,
        }
    }

    pub fn line(&self) -> bool {
        self.uart.line()
    }

    pub fn is_idle(&self) -> bool {
        !self.owed && self.position.is_none() && self.uart.ready()
    }

    /// The edges that would only count time.
    #[inline]
    pub fn idle_for(&self) -> u64 {
        let is_due = if self.position.is_some() { self.uart.ready() } else { self.owed };
        if is_due { 0 } else { self.uart.idle_for() }
    }

    pub fn skip(&mut self, edges: u64) {
        self.uart.skip(edges);
    }

    /// The place in [`StatusFields`] of the byte that the next edge sends.
    pub fn field_due(&self) -> Option<usize> {
        let position = self.position.filter(|&at| at < Self::BODY_LEN && self.uart.ready())?;
        position.checked_sub(Self::FIRST_FIELD).filter(|_| !self.describes)
    }

    #[inline]
    pub fn tick(&mut self, field: Option<u8>) {
        let mut send = None;
        match self.position {
            None if self.owed => {
                let description = self.description.filter(|_| self.owes_description);
                let opening = description.as_ref().map_or(&self.identity[..], |it| it);
                self.bytes[..opening.len()].copy_from_slice(opening);
                self.describes = description.is_some();
                (self.position, self.owed, self.owes_description) =
                    (Some(0), self.describes, false);
            }
            Some(at) if self.uart.ready() => {
                if at == Self::BODY_LEN {
                    let (body, crc) = self.bytes.split_at_mut(at);
                    crc.copy_from_slice(&checksum(body));
                }
                self.bytes[at] = field.unwrap_or(self.bytes[at]);
                send = Some(self.bytes[at]);
                self.position = (at + 1 < STATUS_LEN).then_some(at + 1);
            }
            _ => {}
        }
        self.uart.tick(send);
    }
}

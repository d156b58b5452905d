//! The player of the content in flash.

use glowcast_spec::pins::Levels;
use glowcast_spec::sign::flash::{READ_CONTENT, READ_SLOT, WAKE, WAKE_SLOT, header};
use glowcast_spec::sign::link::{CRC_POLYNOMIAL, CRC_RESIDUE, Kind};
use glowcast_spec::sign::{SignParams, pins};

use super::frames::{Event, Unstuffed, Unstuffer};

const HEADER_SLOT: u8 = READ_SLOT + READ_CONTENT.len() as u8;
const CONTENT_SLOT: u8 = HEADER_SLOT + 8;
const LAST_BEAT: u8 = 17;

pub(super) struct StoredContent {
    pub flash_in: bool,
    /// What the slots send or expect, repeating every 16.
    script: [u8; 16],
    slot: u8,
    beat: u8,
    shifter: u8,
    selected: bool,
    next_number: u8,
    checked: bool,
    failed: bool,
    line: Unstuffer,
    line_crc: u32,
    pub taken_over: bool,
}

impl StoredContent {
    pub fn new(params: &SignParams) -> Self {
        let mut script = [WAKE; 16];
        script[..12].copy_from_slice(&[&READ_CONTENT[..], &header(params)].concat());
        Self {
            flash_in: false,
            script,
            slot: 0,
            beat: 0,
            shifter: 0,
            selected: false,
            next_number: 0,
            checked: false,
            failed: false,
            line: Unstuffer::default(),
            line_crc: u32::MAX,
            taken_over: false,
        }
    }

    #[inline]
    pub fn pins(&self) -> Levels {
        let pulse = self.selected && self.beat > 0 && self.beat.is_multiple_of(2);
        pins::FLASH_CS_N.put(!self.selected)
            | pins::FLASH_CLOCK.put(pulse)
            | pins::FLASH_OUT.put(self.shifter >> 7)
    }

    /// Returns the byte of content that this edge delivers.
    #[inline]
    pub fn tick(&mut self, has_room: bool) -> Option<u8> {
        let script = self.script[usize::from(self.slot % 16)];
        match self.beat {
            0 if self.failed || self.taken_over => self.selected = false,
            0 if self.slot == CONTENT_SLOT && !has_room => {}
            0 => {
                self.selected = self.slot == WAKE_SLOT || self.slot >= READ_SLOT;
                (self.beat, self.shifter) = (1, script);
            }
            LAST_BEAT => {
                self.beat = 0;
                if self.slot == CONTENT_SLOT {
                    return Some(self.shifter);
                }
                self.failed |= self.slot >= HEADER_SLOT && self.shifter != script;
                self.slot += 1;
            }
            beat => {
                if self.selected && beat.is_multiple_of(2) {
                    self.shifter = self.shifter << 1 | u8::from(self.flash_in);
                }
                self.beat += 1;
            }
        }
        None
    }

    /// Takes the parser's verdict on a stored frame, and returns its kind if it is to be played.
    pub fn judge(&mut self, verdict: Event) -> Option<Kind> {
        let plays = self.checked;
        match verdict {
            Event::Sound(Some(kind @ (Kind::Picture | Kind::Audio | Kind::LastAudio)), number)
                if number == self.next_number =>
            {
                self.next_number = number.wrapping_add(1);
                if kind == Kind::LastAudio {
                    (self.slot, self.next_number, self.checked) = (0, 0, true);
                }
                plays.then_some(kind)
            }
            _ => {
                self.failed = true;
                None
            }
        }
    }

    /// Takes a byte from the serial line. A frame with a good CRC takes over.
    pub fn overhear(&mut self, stuffed: u8) {
        match self.line.push(stuffed) {
            Some(Unstuffed::Byte(byte)) => {
                let shift = |crc: u32, _| (crc >> 1) ^ ((crc & 1) * CRC_POLYNOMIAL);
                self.line_crc = (0..8).fold(self.line_crc ^ u32::from(byte), shift);
            }
            Some(Unstuffed::End { whole }) => {
                self.taken_over = whole && self.line_crc == CRC_RESIDUE;
                self.line_crc = u32::MAX;
            }
            None => {}
        }
    }
}

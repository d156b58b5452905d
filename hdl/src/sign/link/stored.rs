//! Stands in for the PC until one speaks.

use glowcast_spec::sign::SignParams;
use glowcast_spec::sign::flash::{FRAME_PICTURE_BYTES, FRAME_SAMPLES};
use rust_hdl::prelude::*;

use super::flash::FlashReader;
use crate::parts::{Parameter, parameter};
use crate::serial::{CobsDecoder, Crc32};

/// Feeds the parser with the frames in flash: once to check them all, and then in a loop to play
/// them. A frame that is damaged or out of turn stops it for good, and so does a PC.
///
/// The parser is busy meanwhile, so a decoder and a CRC of its own tell a PC from noise.
#[derive(LogicBlock, Default)]
pub(super) struct StoredContent {
    pub clock: Signal<In, Clock>,
    pub flash_cs_n: Signal<Out, Bit>,
    pub flash_clock: Signal<Out, Bit>,
    pub flash_out: Signal<Out, Bit>,
    pub flash_in: Signal<In, Bit>,
    /// `line_byte` holds a byte from the serial line.
    pub line_valid: Signal<In, Bit>,
    pub line_byte: Signal<In, Bits<8>>,
    /// To the parser: the flash's bytes, or the line's once `taken_over`.
    pub arrived: Signal<Out, Bit>,
    pub stuffed: Signal<Out, Bits<8>>,
    /// From the parser: a frame is over.
    pub ended: Signal<In, Bit>,
    /// With `ended`: it is sound, and of this kind.
    pub got_picture: Signal<In, Bit>,
    pub got_audio: Signal<In, Bit>,
    pub is_last: Signal<In, Bit>,
    pub number: Signal<In, Bits<8>>,
    /// In the units of a status.
    pub audio_space: Signal<In, Bits<8>>,
    pub picture_space: Signal<In, Bits<8>>,
    /// With `ended`: the frame may be offered to its queue.
    pub admitted: Signal<Out, Bit>,
    /// One cycle at the end of each frame that a PC is owed a status for.
    pub answer: Signal<Out, Bit>,
    /// From the end of the line's first whole frame, for good.
    pub taken_over: Signal<Out, Bit>,
    reader: FlashReader,
    cobs: CobsDecoder,
    crc: Crc32,
    next_number: DFF<Bits<8>>,
    checked: DFF<Bit>,
    failed: DFF<Bit>,
    heard: DFF<Bit>,
    knock: Signal<Local, Bit>,
    in_turn: Signal<Local, Bit>,
    at_end: Signal<Local, Bit>,
    audio_room: Parameter<8>,
    picture_room: Parameter<8>,
}

impl StoredContent {
    pub fn new(params: &SignParams) -> Self {
        Self {
            reader: FlashReader::new(params),
            crc: Crc32::new(),
            audio_room: parameter((FRAME_SAMPLES >> params.dialect().audio.unit_bits) as u8),
            picture_room: parameter(
                (FRAME_PICTURE_BYTES >> params.dialect().picture.unit_bits) as u8,
            ),
            ..Self::default()
        }
    }
}

impl Logic for StoredContent {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, next_number, checked, failed, heard);
        clock!(self, clock, reader, cobs, crc);
        self.flash_cs_n.next = self.reader.flash_cs_n.val();
        self.flash_clock.next = self.reader.flash_clock.val();
        self.flash_out.next = self.reader.flash_out.val();
        self.reader.flash_in.next = self.flash_in.val();

        self.cobs.arrived.next = self.line_valid.val();
        self.cobs.stuffed.next = self.line_byte.val();
        self.crc.feed.next = self.cobs.valid.val();
        self.crc.data.next = self.cobs.data.val();
        self.crc.clear.next = self.cobs.ended.val();
        self.knock.next = self.cobs.ended.val() && self.cobs.whole.val() && self.crc.good.val();
        self.heard.d.next = self.heard.q.val() || self.knock.val();
        self.taken_over.next = self.heard.q.val();

        self.in_turn.next = (self.got_picture.val() || self.got_audio.val())
            && self.number.val() == self.next_number.q.val();
        if self.heard.q.val() {
            self.arrived.next = self.line_valid.val();
            self.stuffed.next = self.line_byte.val();
            self.admitted.next = true;
            self.answer.next = self.ended.val();
        } else {
            self.arrived.next = self.reader.valid.val();
            self.stuffed.next = self.reader.data.val();
            self.admitted.next = self.checked.q.val() && self.in_turn.val();
            self.answer.next = self.knock.val();
        }

        self.at_end.next = self.in_turn.val() && self.is_last.val();
        if self.at_end.val() {
            self.checked.d.next = true;
            self.next_number.d.next = 0.into();
        } else if self.in_turn.val() {
            self.next_number.d.next = self.next_number.q.val() + 1;
        }
        if self.reader.foreign.val() || (self.ended.val() && !self.in_turn.val()) {
            self.failed.d.next = true;
        }
        self.reader.rewind.next = self.at_end.val();
        self.reader.halt.next = self.failed.q.val() || self.heard.q.val();
        // Free space shrinks only as a frame ends, so a frame that has begun is never held up.
        self.reader.wanted.next = self.audio_space.val() >= self.audio_room.val()
            && self.picture_space.val() >= self.picture_room.val();
    }
}

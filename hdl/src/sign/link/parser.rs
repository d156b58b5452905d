//! From bytes on the line to payloads and verdicts.

use glowcast_spec::sign::exposure::FULL;
use glowcast_spec::sign::link::{Kind, VERSION};
use rust_hdl::prelude::*;

use crate::parts::{Parameter, PresetDff, parameter};
use crate::serial::{CobsDecoder, Crc32};

/// What the next byte of the frame is.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Field {
    Kind,
    Number,
    Length,
    Payload,
    Crc0,
    Crc1,
    Crc2,
    Crc3,
    /// There should be none.
    Over,
    /// There was one anyway, or the frame is of another version.
    Bad,
}

/// Passes on a frame's payload as it arrives, and says at its end whether to keep it.
#[derive(LogicBlock, Default)]
pub(super) struct FrameParser {
    pub clock: Signal<In, Clock>,
    /// `stuffed` holds a byte from the line. At most every ninth cycle.
    pub arrived: Signal<In, Bit>,
    pub stuffed: Signal<In, Bits<8>>,
    /// `picture_byte` is the next of a picture frame's payload.
    pub picture_valid: Signal<Out, Bit>,
    pub picture_byte: Signal<Out, Bits<8>>,
    /// `sample` is the next of an audio frame's payload.
    pub sample_valid: Signal<Out, Bit>,
    pub sample: Signal<Out, Bits<16>>,
    /// One cycle at the end of every frame, sound or not.
    pub ended: Signal<Out, Bit>,
    /// With `ended`: the frame is sound, and of this kind.
    pub got_restart: Signal<Out, Bit>,
    pub got_describe: Signal<Out, Bit>,
    pub got_picture: Signal<Out, Bit>,
    pub got_audio: Signal<Out, Bit>,
    /// With `got_audio`: its stream ends here.
    pub is_last: Signal<Out, Bit>,
    /// With `ended`: the frame's number.
    pub number: Signal<Out, Bits<8>>,
    /// In percent.
    pub brightness: Signal<Out, Bits<7>>,
    /// The number of the last sound poll, restart or change of brightness.
    pub tag: Signal<Out, Bits<8>>,
    /// Frames that were not sound. Wraps.
    pub damaged: Signal<Out, Bits<8>>,
    cobs: CobsDecoder,
    crc: Crc32,
    field: DFF<Field>,
    frame_kind: DFF<Bits<4>>,
    frame_number: DFF<Bits<8>>,
    bytes_left: DFF<Bits<9>>,
    /// It stands from the last byte before the CRC.
    previous_byte: DFF<Bits<8>>,
    last_tag: DFF<Bits<8>>,
    damage_count: DFF<Bits<8>>,
    percent: PresetDff<Bits<7>>,
    in_payload: Signal<Local, Bit>,
    is_audio: Signal<Local, Bit>,
    sound: Signal<Local, Bit>,
    dims: Signal<Local, Bit>,
    version: Parameter<4>,
    poll: Parameter<4>,
    restart: Parameter<4>,
    describe: Parameter<4>,
    picture: Parameter<4>,
    audio: Parameter<4>,
    last_audio: Parameter<4>,
    dim: Parameter<4>,
    can_dim: Parameter<1>,
    full: Parameter<8>,
}

impl FrameParser {
    /// With no `brightness` to start from, a frame that would change it is of an unknown kind.
    pub fn new(brightness: Option<u8>) -> Self {
        Self {
            percent: PresetDff::new(brightness.unwrap_or(FULL).to_bits()),
            dim: parameter(Kind::Brightness as u8),
            can_dim: parameter(brightness.is_some()),
            full: parameter(FULL),
            crc: Crc32::new(),
            version: parameter(VERSION),
            poll: parameter(Kind::Poll as u8),
            restart: parameter(Kind::Restart as u8),
            describe: parameter(Kind::Describe as u8),
            picture: parameter(Kind::Picture as u8),
            audio: parameter(Kind::Audio as u8),
            last_audio: parameter(Kind::LastAudio as u8),
            ..Self::default()
        }
    }
}

impl Logic for FrameParser {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, field, frame_kind, frame_number, bytes_left, previous_byte);
        dff_setup!(self, clock, last_tag, damage_count, percent);
        clock!(self, clock, cobs, crc);
        self.cobs.arrived.next = self.arrived.val();
        self.cobs.stuffed.next = self.stuffed.val();
        self.crc.feed.next = self.cobs.valid.val();
        self.crc.data.next = self.cobs.data.val();
        self.crc.clear.next = self.cobs.ended.val();

        if self.cobs.ended.val() {
            self.field.d.next = Field::Kind;
        } else if self.cobs.valid.val() {
            match self.field.q.val() {
                Field::Kind => {
                    self.frame_kind.d.next = self.cobs.data.val().get_bits::<4>(0);
                    self.field.d.next = Field::Number;
                    if self.cobs.data.val().get_bits::<4>(4) != self.version.val() {
                        self.field.d.next = Field::Bad;
                    }
                }
                Field::Number => {
                    self.frame_number.d.next = self.cobs.data.val();
                    self.field.d.next = Field::Length;
                }
                Field::Length => {
                    self.previous_byte.d.next = self.cobs.data.val();
                    self.bytes_left.d.next = bit_cast::<9, 8>(self.cobs.data.val()) << 1;
                    self.field.d.next = Field::Payload;
                    if self.cobs.data.val() == 0 {
                        self.field.d.next = Field::Crc0;
                    }
                }
                Field::Payload => {
                    self.previous_byte.d.next = self.cobs.data.val();
                    self.bytes_left.d.next = self.bytes_left.q.val() - 1;
                    if self.bytes_left.q.val() == 1 {
                        self.field.d.next = Field::Crc0;
                    }
                }
                Field::Crc0 => self.field.d.next = Field::Crc1,
                Field::Crc1 => self.field.d.next = Field::Crc2,
                Field::Crc2 => self.field.d.next = Field::Crc3,
                Field::Crc3 => self.field.d.next = Field::Over,
                _ => self.field.d.next = Field::Bad,
            }
        }

        self.is_last.next = self.frame_kind.q.val() == self.last_audio.val();
        self.is_audio.next = self.frame_kind.q.val() == self.audio.val() || self.is_last.val();
        self.in_payload.next = self.cobs.valid.val() && self.field.q.val() == Field::Payload;
        self.picture_valid.next =
            self.in_payload.val() && self.frame_kind.q.val() == self.picture.val();
        self.picture_byte.next = self.cobs.data.val();
        self.sample_valid.next =
            self.in_payload.val() && self.is_audio.val() && self.bytes_left.q.val().get_bit(0);
        self.sample.next = (bit_cast::<16, 8>(self.cobs.data.val()) << 8)
            | bit_cast::<16, 8>(self.previous_byte.q.val());

        self.ended.next = self.cobs.ended.val();
        self.sound.next = self.cobs.ended.val()
            && self.cobs.whole.val()
            && self.field.q.val() == Field::Over
            && self.crc.good.val();
        self.got_restart.next = self.sound.val() && self.frame_kind.q.val() == self.restart.val();
        self.got_describe.next = self.sound.val() && self.frame_kind.q.val() == self.describe.val();
        self.got_picture.next = self.sound.val() && self.frame_kind.q.val() == self.picture.val();
        self.got_audio.next = self.sound.val() && self.is_audio.val();
        self.number.next = self.frame_number.q.val();
        self.dims.next = self.sound.val()
            && self.frame_kind.q.val() == self.dim.val()
            && self.previous_byte.q.val() <= self.full.val()
            && self.can_dim.val().any();
        if self.dims.val() {
            self.percent.d.next = self.previous_byte.q.val().get_bits::<7>(0);
        }
        self.brightness.next = self.percent.q.val();
        if self.got_restart.val()
            || self.dims.val()
            || (self.sound.val() && self.frame_kind.q.val() == self.poll.val())
        {
            self.last_tag.d.next = self.frame_number.q.val();
        }
        if self.cobs.ended.val() && !self.sound.val() {
            self.damage_count.d.next = self.damage_count.q.val() + 1;
        }
        self.tag.next = self.last_tag.q.val();
        self.damaged.next = self.damage_count.q.val();
    }
}

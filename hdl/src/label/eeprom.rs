//! Moves one record between the label and the patent's EEPROM 70.

use glowcast_spec::bits_for;
use glowcast_spec::label::{LabelParams, records};
use rust_hdl::prelude::*;

use super::Index;
use crate::parts::{Parameter, PresetDff, narrow_dff, parameter};
use crate::serial::{Crc32, I2cPins};

/// What is on the bus.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Stage {
    /// Nine clocks with the line free, which ends any read that a reset cut short.
    Recover,
    Idle,
    Start,
    Device,
    High,
    Low,
    Restart,
    DeviceRead,
    Data,
    Stop,
    Pause,
}

/// Reads or writes the 16 bytes at the start of a page, adding or checking the version and the CRC.
///
/// An EEPROM does not answer while it programs a page, so it is called again every millisecond.
/// A read stops at a first byte that is not the version, which makes a blank part quick to scan.
#[derive(LogicBlock, Default)]
pub(super) struct Eeprom {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// With `step`, when not `busy`. Hold `page` and `writes` until it is over.
    pub start: Signal<In, Bit>,
    pub page: Signal<In, Bits<7>>,
    pub writes: Signal<In, Bit>,
    pub busy: Signal<Out, Bit>,
    /// After a read: the record was whole.
    pub is_sound: Signal<Out, Bit>,
    pub index: Signal<Out, Index>,
    /// The byte to write, from the step after `index` changes.
    pub write_data: Signal<In, Bits<8>>,
    /// High for one cycle with each byte that is read.
    pub arrived: Signal<Out, Bit>,
    pub read_data: Signal<Out, Bits<8>>,
    pub scl: Signal<Out, Bit>,
    pub sda_out: Signal<Out, Bit>,
    pub sda_in: Signal<In, Bit>,
    pins: I2cPins,
    crc: Crc32,
    stage: DFF<Stage>,
    /// One-hot: the bit of the byte that is on the bus, and none for its acknowledge.
    mask: PresetDff<Bits<8>>,
    place: DFF<Index>,
    heard: DFF<Bits<8>>,
    calls: DFF<Bits<4>>,
    unanswered: DFF<Bit>,
    pause: DFF<Bits<11>>,
    outgoing: Signal<Local, Bits<8>>,
    is_last: Signal<Local, Bit>,
    reading: Signal<Local, Bit>,
    byte_ends: Signal<Local, Bit>,
    version: Parameter<8>,
    device: Parameter<8>,
    last_pause: Parameter<11>,
}

impl Eeprom {
    pub fn new(params: &LabelParams) -> Self {
        const { assert!(records::CALLS == 16 && records::LEN == 16 && records::PAGE == 32) };
        let last_pause = params.pause_steps() - 1;
        Self {
            pins: I2cPins::new(),
            crc: Crc32::new(),
            mask: PresetDff::new(0x80.into()),
            pause: narrow_dff(bits_for(last_pause.into())),
            version: parameter(records::VERSION),
            device: parameter(records::DEVICE),
            last_pause: parameter(last_pause),
            ..Self::default()
        }
    }
}

impl Logic for Eeprom {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, stage, mask, place, heard, calls, unanswered, pause);
        clock!(self, clock, pins, crc);
        self.pins.sda_in.next = self.sda_in.val();
        self.scl.next = self.pins.scl.val();
        self.sda_out.next = self.pins.sda_out.val();
        self.busy.next = self.stage.q.val() != Stage::Idle;
        self.index.next = self.place.q.val();
        self.reading.next = self.stage.q.val() == Stage::Data && !self.writes.val();
        self.is_last.next = self.place.q.val().all()
            || (self.reading.val()
                && self.place.q.val() == 0
                && self.heard.q.val() != self.version.val());

        self.outgoing.next = 0xFF.into();
        if self.stage.q.val() == Stage::Device {
            self.outgoing.next = self.device.val();
        } else if self.stage.q.val() == Stage::DeviceRead {
            self.outgoing.next = self.device.val() | 1;
        } else if self.stage.q.val() == Stage::High {
            self.outgoing.next = bit_cast::<8, 4>(self.page.val().get_bits::<4>(3));
        } else if self.stage.q.val() == Stage::Low {
            self.outgoing.next = bit_cast::<8, 3>(self.page.val().get_bits::<3>(0)) << 5;
        } else if self.stage.q.val() == Stage::Data && self.writes.val() {
            if self.place.q.val() == 0 {
                self.outgoing.next = self.version.val();
            } else if self.place.q.val() < 12 {
                self.outgoing.next = self.write_data.val();
            } else {
                self.outgoing.next = !self.crc.low_byte.val();
            }
        }

        self.pins.step.next =
            self.step.val() && self.busy.val() && self.stage.q.val() != Stage::Pause;
        self.pins.is_condition.next = self.stage.q.val() == Stage::Start
            || self.stage.q.val() == Stage::Restart
            || self.stage.q.val() == Stage::Stop;
        if self.stage.q.val() == Stage::Stop {
            self.pins.level.next = false;
        } else if self.mask.q.val().any() {
            self.pins.level.next = (self.outgoing.val() & self.mask.q.val()).any();
        } else {
            self.pins.level.next = !self.reading.val() || self.is_last.val();
        }

        // A byte goes into the CRC while its acknowledge is on the bus, in good time for the next.
        self.byte_ends.next =
            self.pins.ends.val() && self.stage.q.val() == Stage::Data && self.mask.q.val() == 1;
        self.read_data.next =
            (self.heard.q.val() << 1) | bit_cast::<8, 1>(self.pins.heard.val().into());
        self.arrived.next = self.byte_ends.val() && self.reading.val();
        self.crc.clear.next = self.stage.q.val() == Stage::Start;
        self.crc.feed.next = self.byte_ends.val();
        if self.reading.val() {
            self.crc.data.next = self.read_data.val();
        } else if self.place.q.val() < 12 {
            self.crc.data.next = self.outgoing.val();
        } else {
            self.crc.data.next = self.crc.low_byte.val();
        }
        self.is_sound.next = self.crc.good.val();

        if self.step.val() && self.stage.q.val() == Stage::Idle && self.start.val() {
            self.stage.d.next = Stage::Start;
            self.calls.d.next = 0.into();
        } else if self.step.val() && self.stage.q.val() == Stage::Pause {
            self.pause.d.next = 0.into();
            if self.pause.q.val() == self.last_pause.val() {
                self.stage.d.next = Stage::Start;
            } else {
                self.pause.d.next = self.pause.q.val() + 1;
            }
        } else if self.pins.ends.val() {
            if self.stage.q.val() == Stage::Start {
                self.stage.d.next = Stage::Device;
                self.place.d.next = 0.into();
            } else if self.stage.q.val() == Stage::Restart {
                self.stage.d.next = Stage::DeviceRead;
            } else if self.stage.q.val() == Stage::Stop {
                self.stage.d.next = Stage::Idle;
                self.calls.d.next = self.calls.q.val() + 1;
                if self.unanswered.q.val() && !self.calls.q.val().all() {
                    self.stage.d.next = Stage::Pause;
                }
            } else if self.mask.q.val().any() {
                self.mask.d.next = self.mask.q.val() >> 1;
                self.heard.d.next = self.read_data.val();
            } else {
                self.mask.d.next = 0x80.into();
                self.unanswered.d.next =
                    self.stage.q.val() == Stage::Device && self.pins.heard.val();
                if self.stage.q.val() == Stage::Device && !self.pins.heard.val() {
                    self.stage.d.next = Stage::High;
                } else if self.stage.q.val() == Stage::High {
                    self.stage.d.next = Stage::Low;
                } else if self.stage.q.val() == Stage::Low && !self.writes.val() {
                    self.stage.d.next = Stage::Restart;
                } else if self.stage.q.val() == Stage::Low
                    || self.stage.q.val() == Stage::DeviceRead
                {
                    self.stage.d.next = Stage::Data;
                } else if self.stage.q.val() == Stage::Data && !self.is_last.val() {
                    self.place.d.next = self.place.q.val() + 1;
                } else {
                    self.stage.d.next = Stage::Stop;
                }
            }
        }
    }
}

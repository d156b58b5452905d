//! The patent's pixel array: an SSD1306, which shares the EEPROM's bus.

use glowcast_spec::label::oled;
use rust_hdl::prelude::*;

use super::typesetter::Typesetter;
use super::{Index, Record};
use crate::parts::{Parameter, PresetDff, Rom, parameter};
use crate::serial::I2cPins;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Stage {
    Idle,
    Start,
    Bytes,
    Stop,
}

/// Sends a whole picture in one transfer, and gives up at the first byte that is not acknowledged.
///
/// Each byte is worked out while the one before it is on the bus.
#[derive(LogicBlock, Default)]
pub(super) struct Painter {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// The display is shifting out `shifted`, for the LCD that `on_second` says.
    pub shifting: Signal<In, Bit>,
    pub on_second: Signal<In, Bit>,
    pub shifted: Signal<In, Record>,
    /// With `step`, when not `busy`.
    pub start: Signal<In, Bit>,
    pub busy: Signal<Out, Bit>,
    /// The last picture did not arrive.
    pub missed: Signal<Out, Bit>,
    pub frozen: Signal<In, Bit>,
    pub record: Signal<Out, Record>,
    pub index: Signal<Out, Index>,
    pub data: Signal<In, Bits<8>>,
    pub scl: Signal<Out, Bit>,
    pub sda_out: Signal<Out, Bit>,
    pub sda_in: Signal<In, Bit>,
    pins: I2cPins,
    typesetter: Typesetter,
    /// It ends at the last address.
    preamble: Rom<8, 6>,
    stage: DFF<Stage>,
    main_record: DFF<Record>,
    second_record: DFF<Record>,
    /// Of the next byte: below zero in the preamble, and 1024 after the last pixel.
    position: PresetDff<Bits<11>>,
    /// The bits of this byte that have gone.
    count: DFF<Bits<4>>,
    shifter: DFF<Bits<8>>,
    high: DFF<Bits<8>>,
    refused: DFF<Bit>,
    first_position: Parameter<11>,
}

impl Painter {
    pub fn new() -> Self {
        let preamble = oled::preamble();
        let first = 2048 - preamble.len() as u32;
        Self {
            pins: I2cPins::new(),
            typesetter: Typesetter::new(),
            preamble: Rom::new(
                vec![0; 64 - preamble.len()].into_iter().chain(preamble).map(u32::from),
            ),
            position: PresetDff::new(first.to_bits()),
            first_position: parameter(first),
            ..Self::default()
        }
    }
}

impl Logic for Painter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            stage,
            main_record,
            second_record,
            position,
            count,
            shifter,
            high,
            refused
        );
        clock!(self, clock, pins, typesetter, preamble);
        self.busy.next = self.stage.q.val() != Stage::Idle;
        self.missed.next = self.refused.q.val();
        if self.shifting.val() && self.on_second.val() {
            self.second_record.d.next = self.shifted.val();
        } else if self.shifting.val() {
            self.main_record.d.next = self.shifted.val();
        }

        self.preamble.address.next = self.position.q.val().get_bits::<6>(0);
        self.typesetter.position.next = self.position.q.val().get_bits::<10>(0);
        self.typesetter.main_record.next = self.main_record.q.val();
        self.typesetter.second_record.next = self.second_record.q.val();
        self.typesetter.frozen.next = self.frozen.val();
        self.typesetter.high.next = self.high.q.val();
        self.typesetter.low.next = self.data.val();
        self.record.next = self.typesetter.record.val();
        self.index.next =
            self.typesetter.index.val() + bit_cast::<4, 1>(self.count.q.val().get_bits::<1>(3));

        self.pins.sda_in.next = self.sda_in.val();
        self.scl.next = self.pins.scl.val();
        self.sda_out.next = self.pins.sda_out.val();
        self.pins.step.next = self.step.val() && self.busy.val();
        self.pins.is_condition.next = self.stage.q.val() != Stage::Bytes;
        self.pins.level.next = self.stage.q.val() == Stage::Start
            || (self.stage.q.val() == Stage::Bytes
                && (self.count.q.val() == 8 || self.shifter.q.val().get_bit(7)));

        if self.step.val() && self.start.val() {
            self.stage.d.next = Stage::Start;
        } else if self.pins.ends.val() {
            if self.stage.q.val() == Stage::Stop {
                self.stage.d.next = Stage::Idle;
                self.position.d.next = self.first_position.val();
            } else if self.stage.q.val() == Stage::Bytes && self.count.q.val() != 8 {
                self.count.d.next = self.count.q.val() + 1;
                self.shifter.d.next = self.shifter.q.val() << 1;
                if self.count.q.val() == 0 {
                    self.high.d.next = self.data.val();
                }
            } else if self.stage.q.val() == Stage::Bytes
                && (self.pins.heard.val() || self.position.q.val() == 1024)
            {
                self.stage.d.next = Stage::Stop;
                self.refused.d.next = self.pins.heard.val();
            } else {
                self.stage.d.next = Stage::Bytes;
                self.count.d.next = 0.into();
                self.position.d.next = self.position.q.val() + 1;
                self.shifter.d.next = self.typesetter.pixels.val();
                if self.position.q.val().get_bit(10) {
                    self.shifter.d.next = self.preamble.data.val();
                }
            }
        }
    }
}

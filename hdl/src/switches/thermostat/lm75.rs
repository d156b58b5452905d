//! Reads the temperature from an LM75.

use glowcast_spec::switches::ThermostatParams;
use glowcast_spec::switches::thermostat::{LM75_READ, NO_SENSOR};
use rust_hdl::prelude::*;

use crate::parts::{Parameter, PresetDff, Ticker, parameter};
use crate::serial::I2cPins;

const _: () = assert!(NO_SENSOR == 127);

/// Reads two bytes twice a second, and never waits for the bus. The part's pointer is at the
/// temperature from power-up. The first read only frees a bus that a reset left busy.
///
/// ```text
/// symbol   0      1 to 8    9     10 to 17   18    19     20 to 26   27     28
///          start  address   ack   degrees    ack   half              nack   stop
/// ```
#[derive(LogicBlock, Default)]
pub(super) struct Lm75 {
    pub clock: Signal<In, Clock>,
    pub scl: Signal<Out, Bit>,
    pub sda_out: Signal<Out, Bit>,
    /// Asynchronous.
    pub sda_in: Signal<In, Bit>,
    /// In half degrees from 0 to 126. All ones if the last read was not answered, or SDA is stuck.
    pub temperature: Signal<Out, Bits<7>>,
    reads: Ticker,
    steps: Ticker,
    pins: I2cPins,
    symbol: DFF<Bits<5>>,
    is_awake: DFF<Bit>,
    is_sound: DFF<Bit>,
    /// In half degrees, with a sign.
    heard: DFF<Bits<9>>,
    reading: PresetDff<Bits<7>>,
    /// What it leaves SDA at in each symbol.
    levels: Parameter<32>,
    level: Signal<Local, Bit>,
}

impl Lm75 {
    pub fn new(params: &ThermostatParams) -> Self {
        let (read_clocks, step_clocks) = params.lm75_clocks();
        let low = u32::from(!LM75_READ.reverse_bits()) << 1 | 1 << 18 | 1 << 28;
        Self {
            reads: Ticker::new(read_clocks),
            steps: Ticker::new(step_clocks),
            pins: I2cPins::new(),
            reading: PresetDff::new(Bits::mask()),
            levels: parameter(!low),
            ..Self::default()
        }
    }
}

impl Logic for Lm75 {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, symbol, is_awake, is_sound, heard, reading);
        clock!(self, clock, reads, steps, pins);
        self.pins.sda_in.next = self.sda_in.val();
        self.scl.next = self.pins.scl.val();
        self.sda_out.next = self.pins.sda_out.val();
        self.temperature.next = self.reading.q.val();

        self.reads.enable.next = true;
        self.reads.restart.next = false;
        self.steps.enable.next = self.symbol.q.val() != 29;
        self.steps.restart.next = false;
        self.level.next = self.levels.val().get_bit(self.symbol.q.val().index());
        self.pins.step.next = self.steps.tick.val();
        self.pins.level.next = self.level.val();
        self.pins.is_condition.next = self.symbol.q.val() == 0 || self.symbol.q.val() == 28;

        if self.reads.tick.val() {
            self.symbol.d.next = 0.into();
            self.is_awake.d.next = true;
        } else if self.pins.ends.val() {
            self.symbol.d.next = self.symbol.q.val() + 1;
            if self.symbol.q.val() == 0 {
                self.is_sound.d.next = self.is_awake.q.val();
            } else if self.symbol.q.val() <= 8 || self.symbol.q.val() == 27 {
                self.is_sound.d.next =
                    self.is_sound.q.val() && self.pins.heard.val() == self.level.val();
            } else if self.symbol.q.val() == 9 {
                self.is_sound.d.next = self.is_sound.q.val() && !self.pins.heard.val();
            } else if self.symbol.q.val() <= 17 || self.symbol.q.val() == 19 {
                self.heard.d.next =
                    (self.heard.q.val() << 1) | bit_cast::<9, 1>(self.pins.heard.val().into());
            } else if self.symbol.q.val() == 28 {
                if !self.is_sound.q.val() {
                    self.reading.d.next = 127.into();
                } else if self.heard.q.val().get_bit(8) {
                    self.reading.d.next = 0.into();
                } else if self.heard.q.val() > 126 {
                    self.reading.d.next = 126.into();
                } else {
                    self.reading.d.next = self.heard.q.val().get_bits::<7>(0);
                }
            }
        }
    }
}

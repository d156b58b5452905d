//! An 8N1 UART.

use glowcast_spec::bits_for;
use rust_hdl::prelude::*;

use crate::parts::{Parameter, PresetDff, Synchronizer, Ticker, narrow_dff, parameter};

/// Samples each bit once, in its middle.
///
/// A byte with no stop bit is dropped, and only a falling edge starts the next. So however it has
/// lost step, the receiver is back in step after two zero bytes.
#[derive(LogicBlock, Default)]
pub(crate) struct UartReceiver {
    pub clock: Signal<In, Clock>,
    /// The line, idle high. May change at any time.
    pub rx: Signal<In, Bit>,
    /// One cycle for each byte.
    pub valid: Signal<Out, Bit>,
    /// The byte, from `valid` for at least one bit time.
    pub data: Signal<Out, Bits<8>>,
    line: Synchronizer,
    was_high: PresetDff<Bit>,
    busy: DFF<Bit>,
    /// Clocks until the next sample.
    timer: DFF<Bits<16>>,
    /// 0 is the start bit and 9 the stop bit.
    position: DFF<Bits<4>>,
    shifter: DFF<Bits<8>>,
    complete: DFF<Bit>,
    to_middle: Parameter<16>,
    to_next: Parameter<16>,
}

impl UartReceiver {
    pub fn new(clocks_per_bit: u32) -> Self {
        Self {
            line: Synchronizer::new(true),
            was_high: PresetDff::new(true),
            timer: narrow_dff(bits_for((clocks_per_bit - 1).into())),
            to_middle: parameter((clocks_per_bit - 1) / 2 - 1),
            to_next: parameter(clocks_per_bit - 1),
            ..Self::default()
        }
    }
}

impl Logic for UartReceiver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, was_high, busy, timer, position, shifter, complete);
        clock!(self, clock, line);
        self.line.raw.next = self.rx.val();
        self.was_high.d.next = self.line.level.val();
        self.valid.next = self.complete.q.val();
        self.data.next = self.shifter.q.val();

        self.complete.d.next = false;
        if !self.busy.q.val() {
            self.busy.d.next = self.was_high.q.val() && !self.line.level.val();
            self.timer.d.next = self.to_middle.val();
            self.position.d.next = 0.into();
        } else if self.timer.q.val().any() {
            self.timer.d.next = self.timer.q.val() - 1;
        } else {
            self.timer.d.next = self.to_next.val();
            self.position.d.next = self.position.q.val() + 1;
            if self.position.q.val() == 0 {
                self.busy.d.next = !self.line.level.val();
            } else if self.position.q.val() == 9 {
                self.busy.d.next = false;
                self.complete.d.next = self.line.level.val();
            } else {
                self.shifter.d.next = (bit_cast::<8, 1>(self.line.level.val().into()) << 7)
                    | (self.shifter.q.val() >> 1);
            }
        }
    }
}

/// Sends one byte at a time.
#[derive(LogicBlock, Default)]
pub(crate) struct UartTransmitter {
    pub clock: Signal<In, Clock>,
    /// The last stop bit is over.
    pub ready: Signal<Out, Bit>,
    /// Takes `data`. Ignored unless `ready`.
    pub send: Signal<In, Bit>,
    pub data: Signal<In, Bits<8>>,
    /// The line, idle high.
    pub tx: Signal<Out, Bit>,
    line: PresetDff<Bit>,
    shifter: DFF<Bits<8>>,
    bits_left: DFF<Bits<4>>,
    bit_time: Ticker,
}

impl UartTransmitter {
    pub fn new(clocks_per_bit: u32) -> Self {
        Self {
            line: PresetDff::new(true),
            bit_time: Ticker::new(clocks_per_bit),
            ..Self::default()
        }
    }
}

impl Logic for UartTransmitter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, line, shifter, bits_left);
        clock!(self, clock, bit_time);
        self.ready.next = self.bits_left.q.val() == 0;
        self.tx.next = self.line.q.val();
        self.bit_time.enable.next = !self.ready.val();
        self.bit_time.restart.next = false;

        if self.ready.val() && self.send.val() {
            self.line.d.next = false;
            self.shifter.d.next = self.data.val();
            self.bits_left.d.next = 10.into();
        } else if self.bit_time.tick.val() {
            self.line.d.next = self.shifter.q.val().get_bit(0);
            self.shifter.d.next = (self.shifter.q.val() >> 1) | 0x80;
            self.bits_left.d.next = self.bits_left.q.val() - 1;
        }
    }
}

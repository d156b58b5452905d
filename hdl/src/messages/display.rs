//! Turns the stream of characters into a multiplexed 16-segment display.

use glowcast_spec::messages::Timing;
use glowcast_spec::messages::glyphs::{PATTERNS, PERIOD, TAIL};
use rust_hdl::prelude::*;

use crate::parts::{Parameter, PresetDff, Ram, Ticker, parameter};

/// Makes the 19-bit word of the patent's character bus 26.
#[derive(LogicBlock, Default)]
pub(super) struct SegmentDecoder {
    pub clock: Signal<In, Clock>,
    pub load: Signal<In, Bit>,
    pub character: Signal<In, Bits<6>>,
    pub punctuation: Signal<In, Bits<2>>,
    /// From the cycle after `load` until the next.
    pub segments: Signal<Out, Bits<19>>,
    font: Ram<17, 6>,
    mark: DFF<Bits<19>>,
    period: Parameter<19>,
    comma: Parameter<19>,
}

impl SegmentDecoder {
    pub fn new() -> Self {
        let (period, comma) = (parameter(PERIOD), parameter(PERIOD | TAIL));
        Self { font: Ram::new(PATTERNS), period, comma, ..Self::default() }
    }
}

impl Logic for SegmentDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, mark);
        clock!(self, clock, font);
        self.font.write.next = false;
        self.font.write_address.next = 0.into();
        self.font.write_data.next = 0.into();
        self.font.read.next = self.load.val();
        self.font.read_address.next = self.character.val();
        if self.load.val() {
            if self.punctuation.val() == 1 {
                self.mark.d.next = self.period.val();
            } else if self.punctuation.val() == 2 {
                self.mark.d.next = self.comma.val();
            } else {
                self.mark.d.next = 0.into();
            }
        }
        self.segments.next = bit_cast::<19, 17>(self.font.read_data.val()) | self.mark.q.val();
    }
}

/// Moves from one station to the next in the dark: puts the light out, loads, waits, and lights.
#[derive(LogicBlock, Default)]
pub(super) struct StationDriver {
    pub clock: Signal<In, Clock>,
    pub valid: Signal<In, Bit>,
    pub position: Signal<In, Bits<4>>,
    /// The first dark cycle.
    pub load: Signal<Out, Bit>,
    pub station: Signal<Out, Bits<4>>,
    pub oe_n: Signal<Out, Bit>,
    dark: PresetDff<Bit>,
    loading: DFF<Bit>,
    settling: DFF<Bit>,
    place: DFF<Bits<4>>,
    settled: Ticker,
}

impl StationDriver {
    pub fn new(timing: &Timing) -> Self {
        let settled = Ticker::new(timing.settle_clocks());
        Self { dark: PresetDff::new(true), settled, ..Self::default() }
    }
}

impl Logic for StationDriver {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, dark, loading, settling, place);
        clock!(self, clock, settled);
        self.settled.enable.next = self.settling.q.val();
        self.settled.restart.next = false;
        self.dark.d.next = self.valid.val() || (self.dark.q.val() && !self.settled.tick.val());
        self.loading.d.next = self.valid.val();
        self.settling.d.next =
            self.loading.q.val() || (self.settling.q.val() && !self.settled.tick.val());
        if self.loading.q.val() {
            self.place.d.next = self.position.val();
        }
        self.load.next = self.loading.q.val();
        self.station.next = self.place.q.val();
        self.oe_n.next = self.dark.q.val();
    }
}

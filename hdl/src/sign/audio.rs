//! Plays queued samples at their rate.

use glowcast_spec::sign::tuning::CLOCKS_PER_SAMPLE;
use rust_hdl::prelude::*;

use crate::parts::Ticker;

/// Takes one sample from a FIFO every 48th of a millisecond, or silence if there is none.
#[derive(LogicBlock, Default)]
pub(super) struct Player {
    pub clock: Signal<In, Clock>,
    pub empty: Signal<In, Bit>,
    pub read: Signal<Out, Bit>,
    /// From the cycle after `read`.
    pub data: Signal<In, Bits<16>>,
    /// More samples are promised, so running dry is an underrun.
    pub stream_goes_on: Signal<In, Bit>,
    /// No more are. Wins over `stream_goes_on`.
    pub stream_ends: Signal<In, Bit>,
    /// One cycle in each sample period, with `sample`.
    pub strobe: Signal<Out, Bit>,
    pub sample: Signal<Out, Bits<16>>,
    /// One for each gap, however long. Wraps.
    pub underruns: Signal<Out, Bits<8>>,
    sample_time: Ticker,
    due: DFF<Bit>,
    silent: DFF<Bit>,
    streaming: DFF<Bit>,
    gaps: DFF<Bits<8>>,
}

impl Player {
    pub fn new() -> Self {
        Self { sample_time: Ticker::new(CLOCKS_PER_SAMPLE), ..Self::default() }
    }
}

impl Logic for Player {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, due, silent, streaming, gaps);
        clock!(self, clock, sample_time);
        self.sample_time.enable.next = true;
        self.sample_time.restart.next = false;
        self.read.next = self.sample_time.tick.val();
        self.due.d.next = self.sample_time.tick.val();
        self.silent.d.next = self.empty.val();

        self.strobe.next = self.due.q.val();
        self.sample.next = self.data.val();
        if self.silent.q.val() {
            self.sample.next = 0.into();
        }

        if self.sample_time.tick.val() && self.empty.val() && self.streaming.q.val() {
            self.gaps.d.next = self.gaps.q.val() + 1;
            self.streaming.d.next = false;
        }
        if self.stream_ends.val() || self.stream_goes_on.val() {
            self.streaming.d.next = !self.stream_ends.val();
        }
        self.underruns.next = self.gaps.q.val();
    }
}

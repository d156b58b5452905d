//! Everything between a stream of updates and the electrodes' drivers.

use glowcast_spec::epaper::EpaperParams;
use rust_hdl::prelude::*;

use super::loader::Loader;
use super::scheduler::PassScheduler;
use super::sequencer::LineSequencer;
use super::timer::WriteTimer;
use crate::parts::SinglePortRam;

/// [`Epaper`](super::Epaper) without its link, whose ports for the panel it has.
#[derive(LogicBlock, Default)]
pub(super) struct WriteEngine {
    pub clock: Signal<In, Clock>,
    /// The next byte starts a record.
    pub restart: Signal<In, Bit>,
    pub empty: Signal<In, Bit>,
    pub read: Signal<Out, Bit>,
    /// In the cycle after `read`.
    pub data: Signal<In, Bits<8>>,
    pub grid_data: Signal<Out, Bit>,
    pub cathode_data: Signal<Out, Bit>,
    pub anode_data: Signal<Out, Bit>,
    pub shift_clock: Signal<Out, Bit>,
    pub latch: Signal<Out, Bit>,
    pub write: Signal<Out, Bit>,
    pub erase: Signal<Out, Bit>,
    pub busy: Signal<Out, Bit>,
    loader: Loader,
    frame: SinglePortRam<15>,
    scheduler: PassScheduler,
    sequencer: LineSequencer,
    timer: WriteTimer,
    busy_pin: DFF<Bit>,
}

impl WriteEngine {
    pub fn new(params: &EpaperParams) -> Self {
        Self {
            loader: Loader::new(params),
            frame: SinglePortRam::new(params.row_bits() + params.byte_bits()),
            scheduler: PassScheduler::new(params),
            sequencer: LineSequencer::new(params),
            timer: WriteTimer::new(params),
            ..Self::default()
        }
    }
}

impl Logic for WriteEngine {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, busy_pin);
        clock!(self, clock, loader, frame, scheduler, sequencer, timer);
        self.read.next = self.loader.read.val();
        self.loader.restart.next = self.restart.val();
        self.loader.empty.next = self.empty.val();
        self.loader.data.next = self.data.val();
        self.loader.granted.next = self.scheduler.granted.val();
        self.loader.erased.next = self.scheduler.fire.val();

        self.frame.write.next = self.loader.write.val();
        self.frame.write_data.next = self.data.val();
        self.frame.address.next = self.sequencer.address.val();
        if self.scheduler.granted.val() {
            self.frame.address.next = self.loader.address.val();
        }

        self.scheduler.loader_wants.next = self.loader.wants.val();
        self.scheduler.update_ended.next = self.loader.ended.val();
        self.scheduler.renews.next = self.loader.renews.val();
        self.scheduler.renewed_row.next = self.loader.row.val();
        self.scheduler.renewed_method.next = self.loader.method.val();
        self.scheduler.renewed_adds.next = self.loader.adds.val();
        self.scheduler.brightens.next = self.loader.brightens.val();
        self.scheduler.reach.next = self.sequencer.reach.val();
        self.scheduler.must_erase.next = self.loader.to_erase.val().any();
        self.scheduler.shifting.next = self.sequencer.busy.val();
        self.scheduler.has_pixels.next = self.sequencer.has_pixels.val();
        self.scheduler.timer_idle.next = self.timer.idle.val();

        self.sequencer.start.next = self.scheduler.shift.val();
        self.sequencer.erases.next = self.scheduler.erases.val();
        self.sequencer.anodes.next = self.loader.to_erase.val();
        self.sequencer.row.next = self.scheduler.row.val();
        self.sequencer.text_line.next = self.scheduler.text_line.val();
        self.sequencer.threshold.next = self.scheduler.threshold.val();
        self.sequencer.weights.next = self.scheduler.weights.val();
        self.sequencer.margin.next = self.scheduler.margin.val();
        self.sequencer.data.next = self.frame.read_data.val();
        self.grid_data.next = self.sequencer.grid_data.val();
        self.cathode_data.next = self.sequencer.cathode_data.val();
        self.anode_data.next = self.sequencer.anode_data.val();
        self.shift_clock.next = self.sequencer.shift_clock.val();

        self.timer.fire.next = self.scheduler.fire.val();
        self.timer.erases.next = self.scheduler.erases.val();
        self.timer.duration.next = self.scheduler.duration.val();
        self.latch.next = self.timer.latch.val();
        self.write.next = self.timer.write.val();
        self.erase.next = self.timer.erase.val();

        self.busy_pin.d.next =
            self.loader.wants.val() || self.scheduler.working.val() || !self.timer.idle.val();
        self.busy.next = self.busy_pin.q.val();
    }
}

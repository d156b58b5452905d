//! The `epaper` design.

use documented::DocumentedFieldsOpt;
use glowcast_spec::epaper::{EpaperParams, pins};
use glowcast_spec::sign::pins::{RX, TX};
use rust_hdl::prelude::*;

use super::loader::Loader;
use super::scheduler::PassScheduler;
use super::sequencer::LineSequencer;
use super::timer::WriteTimer;
use crate::Gateware;
use crate::parts::SinglePortRam;
use crate::sign::SerialLink;
use crate::top::top_level;

/// Writes a passive electrophoretic panel one pixel line at a time, in passes.
///
/// ```text
/// rx -> link -> loader -> frame memory -> line sequencer ==> shift registers
///                  \                          ^
///                   +-----> pass scheduler ---+--> write timer --> latch, write, erase
/// ```
#[derive(LogicBlock, DocumentedFieldsOpt)]
pub struct Epaper {
    /// The 12 MHz oscillator.
    pub clock: Signal<In, Clock>,
    /// Frames from the PC: 2 Mbaud, 8N1, idle high. Asynchronous to `clock`.
    pub rx: Signal<In, Bit>,
    /// A status for the PC after each frame.
    pub tx: Signal<Out, Bit>,
    /// High for each column to write, the rightmost first.
    pub grid_data: Signal<Out, Bit>,
    /// High for the one pixel line to write, the lowest first.
    pub cathode_data: Signal<Out, Bit>,
    /// High for each text line to write or erase, the lowest first.
    pub anode_data: Signal<Out, Bit>,
    /// Rises one clock after the data changes, and one before it changes again: 6 MHz.
    pub shift_clock: Signal<Out, Bit>,
    /// High for the one clock before `write` or `erase` rises, and never with either.
    pub latch: Signal<Out, Bit>,
    /// High while the selected pixels are written.
    pub write: Signal<Out, Bit>,
    /// High while the selected text lines are erased.
    pub erase: Signal<Out, Bit>,
    /// High from the first byte of an update until its last pass is over.
    pub busy: Signal<Out, Bit>,
    link: SerialLink,
    loader: Loader,
    frame: SinglePortRam<15>,
    scheduler: PassScheduler,
    sequencer: LineSequencer,
    timer: WriteTimer,
    busy_pin: DFF<Bit>,
}

impl Epaper {
    /// The writer at power-up. It leaves the panel as it is.
    pub fn new(params: &EpaperParams) -> Self {
        Self {
            clock: Signal::default(),
            rx: Signal::default(),
            tx: Signal::default(),
            grid_data: Signal::default(),
            cathode_data: Signal::default(),
            anode_data: Signal::default(),
            shift_clock: Signal::default(),
            latch: Signal::default(),
            write: Signal::default(),
            erase: Signal::default(),
            busy: Signal::default(),
            link: SerialLink::for_bytes(params.identity()),
            loader: Loader::new(params),
            frame: SinglePortRam::new(params.row_bits() + params.byte_bits()),
            scheduler: PassScheduler::new(params),
            sequencer: LineSequencer::new(params),
            timer: WriteTimer::new(params),
            busy_pin: DFF::default(),
        }
    }
}

impl Logic for Epaper {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, busy_pin);
        clock!(self, clock, link, loader, frame, scheduler, sequencer, timer);
        self.link.rx.next = self.rx.val();
        self.link.flash_in.next = false;
        self.tx.next = self.link.tx.val();
        self.link.read.next = self.loader.read.val();
        self.loader.restart.next = self.link.restart.val();
        self.loader.empty.next = self.link.empty.val();
        self.loader.data.next = self.link.data.val();
        self.loader.granted.next = self.scheduler.granted.val();
        self.loader.erased.next = self.scheduler.fire.val();

        self.frame.write.next = self.loader.write.val();
        self.frame.write_data.next = self.link.data.val();
        self.frame.address.next = self.sequencer.address.val();
        if self.scheduler.granted.val() {
            self.frame.address.next = self.loader.address.val();
        }

        self.scheduler.loader_wants.next = self.loader.wants.val();
        self.scheduler.update_ended.next = self.loader.ended.val();
        self.scheduler.renews.next = self.loader.renews.val();
        self.scheduler.renewed_row.next = self.loader.row.val();
        self.scheduler.renewed_method.next = self.loader.method.val();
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

top_level!(Epaper {
    inputs: { rx: RX }
    outputs: {
        tx: TX,
        grid_data: pins::GRID_DATA,
        cathode_data: pins::CATHODE_DATA,
        anode_data: pins::ANODE_DATA,
        shift_clock: pins::SHIFT_CLOCK,
        latch: pins::LATCH,
        write: pins::WRITE,
        erase: pins::ERASE,
        busy: pins::BUSY,
    }
});

impl Gateware for EpaperParams {
    type Top = Epaper;

    fn block(&self) -> Epaper {
        Epaper::new(self)
    }
}

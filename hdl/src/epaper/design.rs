//! The `epaper` design.

use documented::DocumentedFieldsOpt;
use glowcast_spec::epaper::{EpaperParams, pins};
use glowcast_spec::sign::pins::{RX, TX};
use rust_hdl::prelude::*;

use super::engine::WriteEngine;
use crate::Gateware;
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
    engine: WriteEngine,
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
            engine: WriteEngine::new(params),
        }
    }
}

impl Logic for Epaper {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, link, engine);
        self.link.rx.next = self.rx.val();
        self.link.flash_in.next = false;
        self.tx.next = self.link.tx.val();
        self.link.read.next = self.engine.read.val();
        self.engine.restart.next = self.link.restart.val();
        self.engine.empty.next = self.link.empty.val();
        self.engine.data.next = self.link.data.val();
        self.grid_data.next = self.engine.grid_data.val();
        self.cathode_data.next = self.engine.cathode_data.val();
        self.anode_data.next = self.engine.anode_data.val();
        self.shift_clock.next = self.engine.shift_clock.val();
        self.latch.next = self.engine.latch.val();
        self.write.next = self.engine.write.val();
        self.erase.next = self.engine.erase.val();
        self.busy.next = self.engine.busy.val();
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

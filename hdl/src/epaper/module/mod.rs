//! `epaper --panel ssd1680`: the same link, before a module that has a controller of its own.

mod player;
mod warden;

use documented::DocumentedFieldsOpt;
use glowcast_spec::epaper::module::{self, ModuleParams};
use glowcast_spec::sign::pins::{RX, TX};
use rust_hdl::prelude::*;

use crate::Gateware;
use crate::serial::SpiWriter;
use crate::sign::SerialLink;
use crate::top::top_level;
use player::ScriptPlayer;

/// Puts pages on an SSD1680 module, by its own waveforms or by bounded ones for skimming and gray.
///
/// ```text
/// rx -> link -> script player -> SPI ==> module
/// tx <--/          ^   warden               |
///                  +------------ BUSY ------+
/// ```
#[derive(LogicBlock, DocumentedFieldsOpt)]
pub struct EpaperModule {
    /// The 12 MHz oscillator.
    pub clock: Signal<In, Clock>,
    /// Frames from the PC: 2 Mbaud, 8N1, idle high. Asynchronous to `clock`.
    pub rx: Signal<In, Bit>,
    /// The module's BUSY. Asynchronous to `clock`.
    pub panel_busy: Signal<In, Bit>,
    /// A status for the PC after each frame.
    pub tx: Signal<Out, Bit>,
    /// To CLK: 3 MHz, idle low.
    pub spi_clock: Signal<Out, Bit>,
    /// To DIN. It changes as `spi_clock` falls.
    pub spi_data: Signal<Out, Bit>,
    /// To CS: low round each byte.
    pub cs_n: Signal<Out, Bit>,
    /// To DC: low for a command.
    pub dc: Signal<Out, Bit>,
    /// To RST: low for 5 ms before each update.
    pub reset_n: Signal<Out, Bit>,
    /// High from the first byte of an update until the module has been put to sleep.
    pub busy: Signal<Out, Bit>,
    link: SerialLink,
    player: ScriptPlayer,
    writer: SpiWriter,
}

impl EpaperModule {
    /// The writer at power-up. It leaves the module as it is.
    pub fn new(params: &ModuleParams) -> Self {
        Self {
            clock: Signal::default(),
            rx: Signal::default(),
            panel_busy: Signal::default(),
            tx: Signal::default(),
            spi_clock: Signal::default(),
            spi_data: Signal::default(),
            cs_n: Signal::default(),
            dc: Signal::default(),
            reset_n: Signal::default(),
            busy: Signal::default(),
            link: SerialLink::for_bytes(params.identity()),
            player: ScriptPlayer::new(params),
            writer: SpiWriter::new(),
        }
    }
}

impl Logic for EpaperModule {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, link, player, writer);
        self.link.rx.next = self.rx.val();
        self.link.flash_in.next = false;
        self.tx.next = self.link.tx.val();
        self.link.read.next = self.player.read.val();
        self.player.restart.next = self.link.restart.val();
        self.player.empty.next = self.link.empty.val();
        self.player.data.next = self.link.data.val();

        self.player.panel_busy.next = self.panel_busy.val();
        self.player.spi_ready.next = self.writer.ready.val();
        self.reset_n.next = self.player.reset_n.val();
        self.busy.next = self.player.busy.val();
        self.writer.send.next = self.player.send.val();
        self.writer.data.next = self.player.outgoing.val();
        self.writer.is_data.next = self.player.is_data.val();
        self.spi_clock.next = self.writer.sck.val();
        self.spi_data.next = self.writer.mosi.val();
        self.cs_n.next = self.writer.cs_n.val();
        self.dc.next = self.writer.dc.val();
    }
}

top_level!(EpaperModule {
    inputs: { rx: RX, panel_busy: module::PANEL_BUSY }
    outputs: {
        tx: TX,
        spi_clock: module::SPI_CLOCK,
        spi_data: module::SPI_DATA,
        cs_n: module::CS_N,
        dc: module::DC,
        reset_n: module::RESET_N,
        busy: module::BUSY,
    }
});

impl Gateware for ModuleParams {
    type Top = EpaperModule;

    fn block(&self) -> EpaperModule {
        EpaperModule::new(self)
    }
}

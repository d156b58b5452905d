//! The `label` design.

use documented::DocumentedFieldsOpt;
use glowcast_spec::label::{LabelParams, pins};
use rust_hdl::prelude::*;

use super::archive::Archive;
use super::decoder::CommandDecoder;
use super::display::Display;
use super::executor::Executor;
use super::painter::Painter;
use super::port::MessagePort;
use super::replier::Replier;
use crate::Gateware;
use crate::parts::{Optional, Synchronizer, Ticker};
use crate::top::{port, top_level};

/// The patent's push-buttons 5 and 27. Looking at them only once a tick hides their bounce.
#[derive(LogicBlock, Default)]
struct Buttons {
    pub clock: Signal<In, Clock>,
    /// Asynchronous.
    pub raw_n: Signal<In, Bits<2>>,
    pub look: Signal<In, Bit>,
    /// Those that are down now, and were not at the last `look`.
    pub pressed: Signal<Out, Bits<2>>,
    lines: [Synchronizer; 2],
    down: Signal<Local, Bits<2>>,
    were_down: DFF<Bits<2>>,
}

impl Logic for Buttons {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, were_down);
        for i in 0..2 {
            self.lines[i].clock.next = self.clock.val();
            self.lines[i].raw.next = !self.raw_n.val().get_bit(i);
        }
        self.down.next = bit_cast::<2, 1>(self.lines[0].level.val().into())
            | (bit_cast::<2, 1>(self.lines[1].level.val().into()) << 1);
        self.pressed.next = self.down.val() & !self.were_down.q.val();
        if self.look.val() {
            self.were_down.d.next = self.down.val();
        }
    }
}

/// A shelf label: takes messages from a shared wire, keeps them in an EEPROM, and shows them.
///
/// ```text
/// rx -> port -> decoder -> executor -+-> archive <==> EEPROM
///                             ^      |      |
///                  buttons ---+      +-> display ==> LCD drivers
/// tx <------------------------------ +-> replier
/// ```
#[derive(LogicBlock, DocumentedFieldsOpt)]
pub struct Label {
    /// The oscillator.
    pub clock: Signal<In, Clock>,
    /// The level of the wire: 9600 baud, 8N1, idle high. Asynchronous to `clock`.
    pub rx: Signal<In, Bit>,
    /// The level of the EEPROM's SDA line. Asynchronous to `clock`.
    pub sda_in: Signal<In, Bit>,
    /// Low while pressed: the shopper's button in bit 0, the staff's in bit 1. Asynchronous to `clock`.
    pub buttons_n: Signal<In, Bits<2>>,
    /// Low to pull the wire low, through a diode or an open-drain buffer.
    pub tx: Signal<Out, Bit>,
    /// The EEPROM's clock, at 375 kHz or less.
    pub scl: Signal<Out, Bit>,
    /// Low to pull SDA low, through a diode or an open-drain buffer.
    pub sda_out: Signal<Out, Bit>,
    /// The 160 bits of both LCDs, high for a dark segment. Steady across both edges of `lcd_clock`.
    pub lcd_data: Signal<Out, Bit>,
    /// One pulse for each bit. The drivers may shift on either edge.
    pub lcd_clock: Signal<Out, Bit>,
    /// Moves all the bits to the segments as it rises.
    pub lcd_load: Signal<Out, Bit>,
    /// 32 Hz, for the drivers to make the LCDs' AC from.
    pub backplane: Signal<Out, Bit>,
    /// High while the register on either LCD has its LED flag.
    pub led: Signal<Out, Bit>,
    steps: Ticker,
    ticks: Ticker,
    phase: DFF<Bit>,
    port: MessagePort,
    decoder: CommandDecoder,
    executor: Executor,
    archive: Archive,
    buttons: Buttons,
    display: Display,
    painter: Optional<Painter>,
    is_showing: Signal<Local, Bit>,
    replier: Replier,
}

impl Label {
    /// The label at power-up, about to load its EEPROM.
    pub fn new(params: &LabelParams) -> Self {
        Self {
            clock: Signal::default(),
            rx: Signal::default(),
            sda_in: Signal::default(),
            buttons_n: Signal::default(),
            tx: Signal::default(),
            scl: Signal::default(),
            sda_out: Signal::default(),
            lcd_data: port(params, pins::LCD_DATA),
            lcd_clock: port(params, pins::LCD_CLOCK),
            lcd_load: port(params, pins::LCD_LOAD),
            backplane: port(params, pins::BACKPLANE),
            led: Signal::default(),
            steps: Ticker::new(params.step_clocks()),
            ticks: Ticker::new(params.tick_clocks()),
            phase: DFF::default(),
            port: MessagePort::new(params),
            decoder: CommandDecoder::default(),
            executor: Executor::new(),
            archive: Archive::new(params),
            buttons: Buttons::default(),
            display: Display::new(),
            painter: Optional::new(params.has_oled().then(Painter::new)),
            is_showing: Signal::default(),
            replier: Replier::new(params),
        }
    }
}

impl Logic for Label {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase);
        clock!(self, clock, steps, ticks, port, executor, archive, buttons, display, replier);
        self.steps.enable.next = true;
        self.steps.restart.next = false;
        self.ticks.enable.next = true;
        self.ticks.restart.next = false;
        self.phase.d.next = self.phase.q.val() ^ self.ticks.tick.val();
        self.backplane.next = self.phase.q.val();

        // A message.
        self.port.rx.next = self.rx.val();
        self.port.own_address.next = self.archive.address.val();
        self.port.done.next = self.executor.done.val();
        self.port.index.next = self.archive.message_index.val();
        self.decoder.command.next = self.port.command.val();
        self.decoder.bank.next = self.port.bank.val();
        self.decoder.count.next = self.port.count.val();
        self.decoder.first.next = self.port.first.val();
        self.decoder.has_address.next = self.archive.address.val().any();

        // What to do about it.
        self.executor.tick.next = self.ticks.tick.val();
        self.executor.held.next = self.port.held.val();
        self.executor.is_broadcast.next = self.port.is_broadcast.val();
        self.executor.freeze.next = self.port.freeze.val();
        self.executor.count.next = self.port.count.val();
        self.executor.first.next = self.port.first.val();
        self.executor.second.next = self.port.second.val();
        self.executor.is_valid.next = self.decoder.is_valid.val();
        self.executor.target.next = self.decoder.record.val();
        self.executor.writes.next = self.decoder.writes.val();
        self.executor.thaws.next = self.decoder.thaws.val();
        self.executor.overrides.next = self.decoder.overrides.val();
        self.executor.restarts.next = self.decoder.restarts.val();
        self.executor.frozen.next = self.archive.frozen.val();
        self.executor.fails.next = self.archive.fails.val();
        self.executor.moves.next = self.display.moves.val();
        self.executor.stored_selection.next = self.archive.selection.val();

        // The records.
        self.archive.step.next = self.steps.tick.val();
        self.archive.commit.next = self.executor.commit.val();
        self.archive.with_data.next = self.executor.with_data.val();
        self.archive.record.next = self.executor.record.val();
        self.archive.count.next = self.executor.length.val();
        self.archive.message_data.next = self.port.data.val();
        self.archive.sda_in.next = self.sda_in.val();
        self.scl.next = self.archive.scl.val();
        self.sda_out.next = self.archive.sda_out.val();
        if self.display.busy.val() {
            self.archive.read_record.next = self.display.record.val();
            self.archive.read_index.next = self.display.index.val();
        } else {
            self.archive.read_record.next = self.decoder.record.val();
            self.archive.read_index.next = self.replier.index.val();
        }

        // The LCDs.
        self.buttons.raw_n.next = self.buttons_n.val();
        self.buttons.look.next = self.executor.spend.val();
        self.display.step.next = self.steps.tick.val();
        self.display.refresh.next = self.executor.refresh.val();
        self.display.restart.next = self.executor.restart.val();
        self.display.tick.next = self.executor.spend.val();
        self.display.pressed.next = self.buttons.pressed.val();
        self.display.frozen.next = self.archive.frozen.val();
        self.display.frozen_on.next = self.archive.frozen_on.val();
        self.display.selection.next = self.executor.selection.val();
        self.display.data.next = self.archive.data.val();
        self.lcd_data.next = self.display.lcd_data.val();
        self.lcd_clock.next = self.display.lcd_clock.val();
        self.lcd_load.next = self.display.lcd_load.val();
        self.led.next = self.display.led.val();

        // The reply.
        self.replier.step.next = self.steps.tick.val();
        self.replier.start.next = self.executor.reply.val();
        self.replier.address.next = self.archive.address.val();
        self.replier.status.next = self.executor.status.val();
        self.replier.with_record.next = self.decoder.reads.val() && self.decoder.is_valid.val();
        self.replier.data.next = self.archive.data.val();
        self.tx.next = self.replier.tx.val();

        // An OLED takes the LCDs' place. It is drawn after each refresh, and again if it did not answer.
        self.is_showing.next = self.display.busy.val();
        for i in 0..self.painter.count() {
            self.painter[i].clock.next = self.clock.val();
            self.painter[i].step.next = self.steps.tick.val();
            self.painter[i].shifting.next = self.display.lcd_clock.val();
            self.painter[i].on_second.next = self.display.is_on_second.val();
            self.painter[i].shifted.next = self.display.record.val();
            self.painter[i].start.next = self.display.lcd_load.val();
            self.painter[i].frozen.next = self.archive.frozen.val();
            self.painter[i].data.next = self.archive.data.val();
            self.painter[i].sda_in.next = self.sda_in.val();
            self.scl.next = self.archive.scl.val() && self.painter[i].scl.val();
            self.sda_out.next = self.archive.sda_out.val() && self.painter[i].sda_out.val();
            if self.painter[i].busy.val() {
                self.is_showing.next = true;
                self.archive.read_record.next = self.painter[i].record.val();
                self.archive.read_index.next = self.painter[i].index.val();
            }
            self.executor.moves.next = self.display.moves.val() || self.painter[i].missed.val();
            self.replier.status.next = self.executor.status.val() | 0x10;
            self.lcd_data.next = false;
            self.lcd_clock.next = false;
            self.lcd_load.next = false;
            self.backplane.next = false;
        }
        self.executor.free.next = self.steps.tick.val()
            && !self.archive.busy.val()
            && !self.is_showing.val()
            && !self.replier.busy.val();
    }
}

top_level!(Label {
    inputs: { rx: pins::RX, sda_in: pins::SDA_IN, buttons_n: pins::BUTTONS_N }
    outputs: {
        tx: pins::TX,
        scl: pins::SCL,
        sda_out: pins::SDA_OUT,
        lcd_data: pins::LCD_DATA,
        lcd_clock: pins::LCD_CLOCK,
        lcd_load: pins::LCD_LOAD,
        backplane: pins::BACKPLANE,
        led: pins::LED,
    }
});

impl Gateware for LabelParams {
    type Top = Label;

    fn block(&self) -> Label {
        Label::new(self)
    }
}

//! `messages --display hd44780`: the same sequencer, between a serial port and a character LCD.

mod terminal;
mod writer;

use documented::DocumentedFieldsOpt;
use glowcast_spec::messages::lcd::{self, LcdParams};
use rust_hdl::prelude::*;

use super::Sequencer;
use crate::Gateware;
use crate::top::top_level;
use terminal::Terminal;
use writer::LcdWriter;

/// Shows stored messages on a 16 x 2 LCD: the unit on its first line, and the number on its second.
///
/// ```text
/// rx -> terminal <==> sequencer -> writer ==> LCD
/// tx <----/
/// ```
#[derive(LogicBlock, DocumentedFieldsOpt, Default)]
pub struct MessagesLcd {
    /// The oscillator.
    pub clock: Signal<In, Clock>,
    /// Requests: 9600 baud, 8N1, idle high. Asynchronous to `clock`.
    pub rx: Signal<In, Bit>,
    /// One byte in reply to each.
    pub tx: Signal<Out, Bit>,
    /// High for a character, and low for an instruction.
    pub lcd_rs: Signal<Out, Bit>,
    /// The LCD takes a nibble as this falls. The other pins are steady for 20 us before and after its pulse.
    pub lcd_e: Signal<Out, Bit>,
    /// To DB4 (bit 0) to DB7.
    pub lcd_data: Signal<Out, Bits<4>>,
    terminal: Terminal,
    sequencer: Sequencer,
    writer: LcdWriter,
}

impl MessagesLcd {
    /// The display at power-up, about to start its LCD and show message 0.
    pub fn new(params: &LcdParams) -> Self {
        let messages = params.messages();
        Self {
            terminal: Terminal::new(messages.timing()),
            sequencer: Sequencer::new(messages.rom(), messages.timing()),
            writer: LcdWriter::new(params),
            ..Self::default()
        }
    }
}

impl Logic for MessagesLcd {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, terminal, sequencer, writer);
        self.terminal.rx.next = self.rx.val();
        self.tx.next = self.terminal.tx.val();
        self.terminal.rdrt.next = self.sequencer.rdrt.val();
        self.terminal.rc.next = self.sequencer.rc.val();
        self.terminal.sequencing.next = self.sequencer.sequencing.val();
        self.sequencer.bus.next = self.terminal.bus.val();
        self.sequencer.select.next = self.terminal.select.val();
        self.sequencer.last_scan.next = bit_cast::<32, 10>(self.terminal.last_scan.val());

        self.writer.valid.next = self.sequencer.valid.val();
        self.writer.position.next = self.sequencer.position.val();
        self.writer.character.next = self.sequencer.character.val();
        self.writer.punctuation.next = self.sequencer.punctuation.val();
        self.writer.number.next = self.terminal.number.val();
        self.lcd_rs.next = self.writer.rs.val();
        self.lcd_e.next = self.writer.enable.val();
        self.lcd_data.next = self.writer.data.val();
    }
}

top_level!(MessagesLcd {
    inputs: { rx: lcd::RX }
    outputs: { tx: lcd::TX, lcd_rs: lcd::LCD_RS, lcd_e: lcd::LCD_E, lcd_data: lcd::LCD_DATA }
});

impl Gateware for LcdParams {
    type Top = MessagesLcd;

    fn block(&self) -> MessagesLcd {
        MessagesLcd::new(self)
    }
}

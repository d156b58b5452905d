//! Copies the stream of characters to an HD44780, four bits at a time.

use glowcast_spec::messages::lcd::{ARROW, LcdParams, RUNNING, START_UP};
use rust_hdl::prelude::*;

use crate::parts::{Ram, Ticker};

const _: () = assert!(RUNNING == 127 && ARROW == 0x7E);

/// Each character time writes an address and a character, to one line or the other by turns of a
/// scan. It only ever writes, at the pace of the slowest LCD, so a missing one cannot hold it up.
///
/// ```text
/// step    | 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 |10 |11 |
/// data    ====X address   X           X character X========
/// enable  ________/"""\_______/"""\_______/"""\_______/"""\
/// ```
#[derive(LogicBlock, Default)]
pub(super) struct LcdWriter {
    pub clock: Signal<In, Clock>,
    /// These four are the sequencer's.
    pub valid: Signal<In, Bit>,
    pub position: Signal<In, Bits<4>>,
    pub character: Signal<In, Bits<6>>,
    pub punctuation: Signal<In, Bits<2>>,
    pub number: Signal<In, Bits<12>>,
    pub rs: Signal<Out, Bit>,
    pub enable: Signal<Out, Bit>,
    pub data: Signal<Out, Bits<4>>,
    steps: Ticker,
    /// For each `age`: how many nibbles to send, above an instruction.
    start_up: Ram<11, 7>,
    /// The character times since power-up, until the LCD is running.
    age: DFF<Bits<7>>,
    on_second_line: DFF<Bit>,
    nibble: DFF<Bits<3>>,
    phase: DFF<Bits<2>>,
    rs_pin: DFF<Bit>,
    enable_pin: DFF<Bit>,
    data_pins: DFF<Bits<4>>,
    shown: Signal<Local, Bits<8>>,
    outgoing: Signal<Local, Bits<8>>,
}

impl LcdWriter {
    pub fn new(params: &LcdParams) -> Self {
        let mut words = [0; 128];
        for (age, instruction, nibbles) in START_UP {
            words[usize::from(age)] = u32::from(nibbles) << 8 | u32::from(instruction);
        }
        words[usize::from(RUNNING)] = 4 << 8;
        Self {
            steps: Ticker::new(params.step_clocks()),
            start_up: Ram::new(words),
            ..Self::default()
        }
    }
}

impl Logic for LcdWriter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, age, on_second_line, nibble, phase, rs_pin, enable_pin, data_pins);
        clock!(self, clock, steps, start_up);
        self.rs.next = self.rs_pin.q.val();
        self.enable.next = self.enable_pin.q.val();
        self.data.next = self.data_pins.q.val();
        self.start_up.write.next = false;
        self.start_up.write_address.next = 0.into();
        self.start_up.write_data.next = 0.into();
        self.start_up.read.next = self.valid.val();
        self.start_up.read_address.next = self.age.q.val();

        self.shown.next = 0x20.into();
        if !self.on_second_line.q.val() {
            self.shown.next = bit_cast::<8, 6>(self.character.val()) + 0x20;
        } else if self.position.val() == 0 {
            self.shown.next = bit_cast::<8, 4>(self.number.val().get_bits::<4>(8)) | 0x30;
        } else if self.position.val() == 1 {
            self.shown.next = bit_cast::<8, 4>(self.number.val().get_bits::<4>(4)) | 0x30;
        } else if self.position.val() == 2 {
            self.shown.next = bit_cast::<8, 4>(self.number.val().get_bits::<4>(0)) | 0x30;
        } else if self.position.val() == 15 && self.punctuation.val() == 2 {
            self.shown.next = 0x7E.into();
        }
        if !self.start_up.read_data.val().get_bit(10) {
            self.outgoing.next = self.start_up.read_data.val().get_bits::<8>(0);
        } else if self.nibble.q.val().get_bit(1) {
            self.outgoing.next = self.shown.val();
        } else {
            self.outgoing.next = (bit_cast::<8, 1>(self.on_second_line.q.val().into()) << 6)
                | bit_cast::<8, 4>(self.position.val())
                | 0x80;
        }

        self.steps.restart.next = self.valid.val();
        self.steps.enable.next =
            self.nibble.q.val() != self.start_up.read_data.val().get_bits::<3>(8);
        if self.steps.tick.val() {
            self.phase.d.next = self.phase.q.val() + 1;
            self.enable_pin.d.next = self.phase.q.val() == 1;
            if self.phase.q.val() == 0 {
                self.rs_pin.d.next = self.nibble.q.val().get_bit(1);
                self.data_pins.d.next = self.outgoing.val().get_bits::<4>(4);
                if self.nibble.q.val().get_bit(0) {
                    self.data_pins.d.next = self.outgoing.val().get_bits::<4>(0);
                }
            } else if self.phase.q.val() == 2 {
                self.phase.d.next = 0.into();
                self.nibble.d.next = self.nibble.q.val() + 1;
            }
        }
        if self.valid.val() {
            self.nibble.d.next = 0.into();
            self.on_second_line.d.next = self.on_second_line.q.val() ^ (self.position.val() == 0);
            if !self.age.q.val().all() {
                self.age.d.next = self.age.q.val() + 1;
            }
        }
    }
}

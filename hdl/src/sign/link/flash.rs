//! Reads the content in the board's SPI flash.

use glowcast_spec::sign::SignParams;
use glowcast_spec::sign::flash::{READ_CONTENT, READ_SLOT, WAKE, WAKE_SLOT, header};
use rust_hdl::prelude::*;

use crate::parts::{Parameter, PresetDff, parameter};

/// Wakes the flash, checks the content's header, and hands out the bytes after it.
///
/// It works in slots of one byte: a beat to load, 16 to shift in SPI mode 0, and one to deliver.
///
/// ```text
/// slot   0-11   12     13-47   48-51   52-59    60, over and over
///        wait   wake   wait    read    header   content
/// ```
#[derive(LogicBlock, Default)]
pub(super) struct FlashReader {
    pub clock: Signal<In, Clock>,
    /// The flash's pins. Each output comes straight from a register.
    pub flash_cs_n: Signal<Out, Bit>,
    pub flash_clock: Signal<Out, Bit>,
    pub flash_out: Signal<Out, Bit>,
    pub flash_in: Signal<In, Bit>,
    /// Another byte of content may be fetched.
    pub wanted: Signal<In, Bit>,
    /// Lets go of the flash after this slot.
    pub halt: Signal<In, Bit>,
    /// One cycle for each byte of content, in `data`.
    pub valid: Signal<Out, Bit>,
    pub data: Signal<Out, Bits<8>>,
    /// With `valid`: start again from the first slot.
    pub rewind: Signal<In, Bit>,
    /// One cycle for each byte of the header that is wrong.
    pub foreign: Signal<Out, Bit>,
    slot: DFF<Bits<6>>,
    beat: DFF<Bits<5>>,
    shifter: DFF<Bits<8>>,
    released: PresetDff<Bit>,
    pulse: DFF<Bit>,
    /// What this slot sends, or expects.
    script: Signal<Local, Bits<8>>,
    in_content: Signal<Local, Bit>,
    delivering: Signal<Local, Bit>,
    command: Parameter<32>,
    heading: Parameter<64>,
    wake: Parameter<8>,
}

impl FlashReader {
    pub fn new(params: &SignParams) -> Self {
        const { assert!(WAKE_SLOT == 12 && READ_SLOT == 48) };
        Self {
            released: PresetDff::new(true),
            command: parameter(u32::from_le_bytes(READ_CONTENT)),
            heading: parameter(u64::from_le_bytes(header(params))),
            wake: parameter(WAKE),
            ..Self::default()
        }
    }
}

impl Logic for FlashReader {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, slot, beat, shifter, released, pulse);
        match self.slot.q.val().get_bits::<4>(0).index() {
            0 => self.script.next = self.command.val().get_bits::<8>(0),
            1 => self.script.next = self.command.val().get_bits::<8>(8),
            2 => self.script.next = self.command.val().get_bits::<8>(16),
            3 => self.script.next = self.command.val().get_bits::<8>(24),
            4 => self.script.next = self.heading.val().get_bits::<8>(0),
            5 => self.script.next = self.heading.val().get_bits::<8>(8),
            6 => self.script.next = self.heading.val().get_bits::<8>(16),
            7 => self.script.next = self.heading.val().get_bits::<8>(24),
            8 => self.script.next = self.heading.val().get_bits::<8>(32),
            9 => self.script.next = self.heading.val().get_bits::<8>(40),
            10 => self.script.next = self.heading.val().get_bits::<8>(48),
            11 => self.script.next = self.heading.val().get_bits::<8>(56),
            _ => self.script.next = self.wake.val(),
        }
        self.in_content.next = self.slot.q.val() == 60;
        self.delivering.next = self.beat.q.val() == 17;
        self.valid.next = self.delivering.val() && self.in_content.val();
        self.data.next = self.shifter.q.val();
        self.foreign.next = self.delivering.val()
            && self.slot.q.val() >= 52
            && !self.in_content.val()
            && self.shifter.q.val() != self.script.val();

        self.flash_cs_n.next = self.released.q.val();
        self.flash_clock.next = self.pulse.q.val();
        self.flash_out.next = self.shifter.q.val().get_bit(7);

        self.pulse.d.next = false;
        if self.beat.q.val() == 0 {
            self.released.d.next =
                self.halt.val() || (self.slot.q.val() != 12 && self.slot.q.val() < 48);
            if !self.halt.val() && (self.wanted.val() || !self.in_content.val()) {
                self.beat.d.next = 1.into();
                self.shifter.d.next = self.script.val();
            }
        } else if self.delivering.val() {
            self.beat.d.next = 0.into();
            if !self.in_content.val() {
                self.slot.d.next = self.slot.q.val() + 1;
            } else if self.rewind.val() {
                self.slot.d.next = 0.into();
            }
        } else if !self.released.q.val() {
            self.beat.d.next = self.beat.q.val() + 1;
            self.pulse.d.next = !self.pulse.q.val();
            // Sampling as the clock falls leaves the flash a whole period to answer.
            if self.pulse.q.val() {
                self.shifter.d.next =
                    (self.shifter.q.val() << 1) | bit_cast::<8, 1>(self.flash_in.val().into());
            }
        } else {
            self.beat.d.next = self.beat.q.val() + 1;
        }
    }
}

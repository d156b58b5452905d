//! The sending half of SPI in mode 0, with the line that a display takes for data or command.

use rust_hdl::prelude::*;

use crate::parts::PresetDff;

/// Sends a byte at a quarter of the clock's rate, with a chip select of its own.
///
/// ```text
/// phase   0   1   2   3   4   5   6  ..  32  33  34  35  0
/// cs_n    """\___________________________________/""""""""
/// sck     ___________/"""""""\_______ .. ""\______________
/// mosi    ===X     bit 7     X   bit 6
/// ```
#[derive(LogicBlock, Default)]
pub(crate) struct SpiWriter {
    pub clock: Signal<In, Clock>,
    pub ready: Signal<Out, Bit>,
    /// Takes `data` and `is_data`. Ignored unless `ready`.
    pub send: Signal<In, Bit>,
    pub data: Signal<In, Bits<8>>,
    pub is_data: Signal<In, Bit>,
    pub sck: Signal<Out, Bit>,
    pub mosi: Signal<Out, Bit>,
    pub cs_n: Signal<Out, Bit>,
    pub dc: Signal<Out, Bit>,
    phase: DFF<Bits<6>>,
    shifter: DFF<Bits<8>>,
    clock_pin: DFF<Bit>,
    select_pin: PresetDff<Bit>,
    dc_pin: DFF<Bit>,
}

impl SpiWriter {
    pub fn new() -> Self {
        Self { select_pin: PresetDff::new(true), ..Self::default() }
    }
}

impl Logic for SpiWriter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase, shifter, clock_pin, select_pin, dc_pin);
        self.ready.next = self.phase.q.val() == 0;
        self.sck.next = self.clock_pin.q.val();
        self.mosi.next = self.shifter.q.val().get_bit(7);
        self.cs_n.next = self.select_pin.q.val();
        self.dc.next = self.dc_pin.q.val();

        self.clock_pin.d.next = self.phase.q.val().get_bit(1) && self.phase.q.val() < 32;
        if self.phase.q.val() == 35 {
            self.phase.d.next = 0.into();
        } else if !self.ready.val() {
            self.phase.d.next = self.phase.q.val() + 1;
            self.select_pin.d.next = self.phase.q.val() >= 33;
            if self.phase.q.val().get_bits::<2>(0) == 0 {
                self.shifter.d.next = self.shifter.q.val() << 1;
            }
        } else if self.send.val() {
            self.phase.d.next = 1.into();
            self.select_pin.d.next = false;
            self.shifter.d.next = self.data.val();
            self.dc_pin.d.next = self.is_data.val();
        }
    }
}

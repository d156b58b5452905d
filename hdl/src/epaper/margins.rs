//! Lets a line be added to without an erase, and still has no pixel written twice over.

use glowcast_spec::epaper::EpaperParams;
use rust_hdl::prelude::*;

use super::Row;
use crate::parts::{Ram, narrow};

/// Remembers how far each pixel line has been written since its erase. What is added starts there.
///
/// At power-up nothing is known of the panel, so every line counts as full.
#[derive(LogicBlock, Default)]
pub(super) struct Margins {
    pub clock: Signal<In, Clock>,
    pub row: Signal<In, Row>,
    pub fetch: Signal<In, Bit>,
    pub is_first_pass: Signal<In, Bit>,
    pub adds: Signal<In, Bit>,
    /// From the cycle after `fetch`: the first column that this pass may write.
    pub margin: Signal<Out, Bits<9>>,
    /// The pass is over, and had no pixel from `reach` on.
    pub store: Signal<In, Bit>,
    pub reach: Signal<In, Bits<9>>,
    /// The margin above the extent.
    lines: Ram<18, 8>,
    extent: Signal<Local, Bits<9>>,
    new_extent: Signal<Local, Bits<9>>,
}

impl Margins {
    pub fn new(params: &EpaperParams) -> Self {
        let lines = Ram::new(vec![0x1FF; 1 << params.row_bits()]);
        Self { row: narrow(params.row_bits()), lines, ..Self::default() }
    }
}

impl Logic for Margins {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, lines);
        self.lines.read.next = self.fetch.val();
        self.lines.read_address.next = self.row.val();
        self.extent.next = self.lines.read_data.val().get_bits::<9>(0);
        if self.is_first_pass.val() && !self.adds.val() {
            self.extent.next = 0.into();
        }
        self.margin.next = self.lines.read_data.val().get_bits::<9>(9);
        if self.is_first_pass.val() {
            self.margin.next = self.extent.val();
        }
        self.new_extent.next = self.extent.val();
        if self.reach.val() > self.extent.val() {
            self.new_extent.next = self.reach.val();
        }
        self.lines.write.next = self.store.val();
        self.lines.write_address.next = self.row.val();
        self.lines.write_data.next =
            (bit_cast::<18, 9>(self.margin.val()) << 9) | bit_cast::<18, 9>(self.new_extent.val());
    }
}

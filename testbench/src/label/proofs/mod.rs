//! What is proved about the shelf label. docs/develop/proofs.md has the table.

use glowcast_spec::Design;
use glowcast_spec::label::LabelParams;

use crate::proof::{Proof, Proved};

impl Proved for LabelParams {
    fn proofs(&self) -> Vec<Proof> {
        if self.has_oled() {
            let paints = Proof::new("paints", include_str!("paints.sv"))
                .of_part("painter")
                .cut("typesetter.pixels")
                .cut("preamble.data")
                .broken("gives_up", "pins_heard || ", "");
            return vec![paints];
        }
        let port = Proof::new("port", include_str!("port.sv"))
            .of_part("port")
            .one_word_rams()
            .cut("uart.valid")
            .cut("uart.data")
            .cut("gap.tick")
            .broken("keeps_every_byte", ".write(takes)", ".write(uart_valid)")
            .broken("addressed", "address == own_address", "address[7:0] == own_address[7:0]")
            .broken("whole", "position} == length[5:0]", "position} <= length[5:0]")
            .broken("summed", "(sum == 8'd0)", "(sum[6:0] == 7'd0)");
        let order = Proof::new("order", include_str!("order.sv"))
            .of_part("executor")
            .broken("frozen_stays", "!frozen && (moves || expires)", "moves || expires")
            .broken("frozen_first", "to_freeze <= freeze && !frozen", "to_freeze <= 1'b0")
            .broken("thawed_last", "thaws && frozen && !freeze", "thaws && frozen")
            .broken("only_if_asked", "chosen[6] && is_valid", "chosen[6]")
            .broken("reply_last", "stale <= !frozen || ", "stale <= ")
            .broken("written_once", "length = count", "length = 4'd2");
        vec![port, order]
    }

    /// The clock sets only the lengths of a bit and a gap, and the slowest makes them shortest.
    fn proved_variants() -> Vec<Self> {
        let oled = Self::variants().into_iter().find(Self::has_oled);
        oled.into_iter().chain([Self::new(76_800).expect("it is the slowest clock")]).collect()
    }
}

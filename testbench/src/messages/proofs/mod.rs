//! What is proved about the message display. docs/develop/proofs.md has the table.

use glowcast_spec::messages::MessagesParams;
use glowcast_spec::{Design, bits_for};

use crate::proof::{Proof, Proved};

impl Proved for MessagesParams {
    fn proofs(&self) -> Vec<Proof> {
        let whole = |name, harness| {
            Proof::new(name, harness).include("top.svh", include_str!("top.svh")).one_word_rams()
        };
        vec![
            whole("selection", include_str!("selection.sv"))
                .broken("loads_the_number", "tens << 1", "tens << 2")
                .broken("otherwise_holds", " && !rdrt", "")
                .broken("otherwise_holds", " && !sequencing", ""),
            whole("scan", include_str!("scan.sv"))
                .broken("one_unit_a_scan", "if (scan_starts)", "if (1'b1)")
                .broken("asks_in_turn", "position == 4'd12", "position == 4'd11")
                .broken("changes_in_the_dark", "assign load = loading", "assign load = valid"),
            Proof::new("sequence", include_str!("sequence.sv"))
                .of_part("sequencer.activation")
                .parameter("SCANS", self.timing().unit_scans())
                .parameter("BITS", bits_for(self.timing().unit_scans_at(20).into()))
                .broken("steps_on_time", "period || is_last", "period")
                .broken("runs_to_the_end", "running && !stops", "running && !period"),
        ]
    }

    /// The variants differ only in where three counters wrap, and a cover point is within reach
    /// only with the shortest scan.
    fn proved_variants() -> Vec<Self> {
        Self::variants().into_iter().min_by_key(Self::clock_hz).into_iter().collect()
    }
}

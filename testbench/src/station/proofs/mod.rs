//! What is proved about the station's own blocks. docs/develop/proofs.md has the table.

use glowcast_spec::station::StationParams;

use crate::proof::{Proof, Proved};

impl Proved for StationParams {
    fn proofs(&self) -> Vec<Proof> {
        let selects = Proof::new("selects", include_str!("selects.sv"))
            .of_part("controller")
            .broken("heeded", "waiting && !rdrt", "waiting")
            .broken("the_latest_key", "number >= 6'd10", "number > 6'd10");
        let banks = Proof::new("banks", include_str!("banks.sv"))
            .of_part("generator")
            .one_word_rams()
            .broken("one_sweep_a_picture", "&& !drawing) begin", ") begin");
        vec![selects, banks]
    }

    /// The variants differ only in the blocks of other designs, which are proved there.
    fn proved_variants() -> Vec<Self> {
        vec![Self::default()]
    }
}

//! What is proved about the e-paper writer. docs/develop/proofs.md has the table.

use glowcast_spec::Design;
use glowcast_spec::epaper::EpaperParams;

use crate::proof::{Proof, Proved};

impl Proved for EpaperParams {
    fn proofs(&self) -> Vec<Proof> {
        let engine = |name, harness| {
            Proof::new(name, harness)
                .of_part("engine")
                .one_word_rams()
                .include("engine.svh", include_str!("engine.svh"))
                .parameter("CHAIN", self.chain())
                .parameter("SATURATION", self.saturation_clocks())
        };
        vec![
            engine("cathodes", include_str!("cathodes.sv")).broken(
                "one_cathode",
                "!erases && (position == ",
                "!erases && (position >= ",
            ),
            Proof::new("margins", include_str!("margins.sv"))
                .of_part("engine.scheduler.margins")
                .one_word_rams()
                .parameter("BITS", self.row_bits())
                .broken("keeps_off", "reach > extent", "reach < extent")
                .broken("keeps_off", "is_first_pass && !adds", "is_first_pass"),
            engine("strikes", include_str!("strikes.sv")).broken(
                "within_its_time",
                "left <= left - ",
                "left <= left + ",
            ),
        ]
    }

    /// The small ones, whose faults show within few steps.
    fn proved_variants() -> Vec<Self> {
        Self::variants().into_iter().filter(|it| it.chain() < 32).collect()
    }
}

//! What is proved about the sign and its core. docs/proofs.md has the table.

use glowcast_spec::Design;
use glowcast_spec::sign::tuning::{AUDIO_FIFO_BITS, WATCHDOG_TIMEOUT};
use glowcast_spec::sign::{CARRIER_HZ, MatrixParams, SignParams};
use glowcast_spec::time::cycles_in;

use crate::proof::{Proof, Proved};

/// Two clocks to synchronize the carrier's edge, one to see it, and one to take charge.
const WATCHDOG_LATENCY_CLOCKS: u64 = 4;

impl Proved for MatrixParams {
    fn proofs(&self) -> Vec<Proof> {
        let lit_clocks = cycles_in(WATCHDOG_TIMEOUT, self.clock_hz()) + WATCHDOG_LATENCY_CLOCKS;
        let core = |name, harness| {
            Proof::new(name, harness)
                .include("core.svh", include_str!("core.svh"))
                .include("range.svh", include_str!("range.svh"))
                .free_clocks()
                .one_word_rams()
                .parameter("ROWS", self.rows())
                .parameter("ROW_BITS", self.row_bits())
                .parameter("SEGMENTS", self.segments())
                .parameter("SEGMENT_BITS", self.segment_bits())
                .parameter("BUS_BITS", self.bus_bits())
                .parameter("DARK_CLOCKS", self.dark_clocks())
                .parameter("LIT_CLOCKS", lit_clocks)
                .parameter("HALF_CLOCKS", self.clock_hz() / (2 * CARRIER_HZ))
        };
        vec![
            core("rows", include_str!("rows.sv")).broken(
                "one_row",
                "lit} << row)",
                "lit} * 3 << row)",
            ),
            core("writes", include_str!("writes.sv"))
                .broken("addresses_match", "wanted == scanned", "wanted >= scanned")
                .broken("only_once", "write_slot && !status_ready", "write_slot")
                .broken("as_given", "ready && data_strobe", "data_strobe"),
            core("dark", include_str!("dark.sv")).broken("no_write", ".level(!lit)", ".level(lit)"),
            core("latency", include_str!("latency.sv")).broken(
                "within_a_scan",
                "wanted == scanned",
                "1'b0",
            ),
            core("watchdog", include_str!("watchdog.sv")).broken(
                "light_goes_out",
                "in_charge <= timed_out",
                "in_charge <= 1'b0",
            ),
        ]
    }
}

impl Proved for SignParams {
    fn proofs(&self) -> Vec<Proof> {
        let fifo = Proof::new("fifo", include_str!("fifo.sv"))
            .of_part("link.samples.fifo")
            .one_word_rams()
            .parameter("BITS", AUDIO_FIFO_BITS)
            .broken("none_lost", ".write_address(draft", ".write_address(head")
            .broken("none_invented", "read && !empty", "read");
        let queues = Proof::new("queues", include_str!("queues.sv")).of_part("link.parser").broken(
            "writes_apart",
            "assign sample_valid = ",
            "assign sample_valid = ended || ",
        );
        let core =
            self.interface().proofs().into_iter().map(|proof| proof.of_part("display.matrix"));
        core.chain([fifo, queues]).collect()
    }

    /// The variants differ only in the core, whose other sizes are proved as `led-interface`, and in
    /// leaving the audio path out.
    fn proved_variants() -> Vec<Self> {
        vec![Self::default()]
    }
}

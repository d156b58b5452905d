//! What is proved about the sign and its core. docs/proofs.md has the table.

use glowcast_spec::Design;
use glowcast_spec::sign::tuning::{AUDIO_FIFO_BITS, WATCHDOG_TIMEOUT};
use glowcast_spec::sign::{
    CARRIER_HZ, DEVIATION_HZ, HubParams, Layout, MatrixParams, Modulator, Panel, SignParams,
};
use glowcast_spec::time::{OSCILLATOR_HZ, cycles_in};

use crate::proof::{Proof, Proved};

/// Two clocks to synchronize the carrier's edge, one to see it, and one to take charge.
const WATCHDOG_LATENCY_CLOCKS: u64 = 4;

/// A harness round either LED interface. `head` is its first lines, which name the interface's signals.
fn interface(
    head: &'static str,
    layout: Layout,
    clock_hz: u32,
    dark_clocks: u32,
) -> impl Fn(&'static str, &'static str) -> Proof {
    move |name, harness| {
        Proof::new(name, harness)
            .include("core.svh", head)
            .include("range.svh", include_str!("range.svh"))
            .include("loading.svh", include_str!("loading.svh"))
            .free_clocks()
            .one_word_rams()
            .parameter("ROWS", layout.rows())
            .parameter("ROW_BITS", layout.row_bits())
            .parameter("SEGMENTS", layout.segments())
            .parameter("SEGMENT_BITS", layout.segment_bits())
            .parameter("BUS_BITS", layout.bus_bits())
            .parameter("DARK_CLOCKS", dark_clocks)
            .parameter(
                "LIT_CLOCKS",
                cycles_in(WATCHDOG_TIMEOUT, clock_hz) + WATCHDOG_LATENCY_CLOCKS,
            )
            .parameter("HALF_CLOCKS", clock_hz / (2 * CARRIER_HZ))
    }
}

/// What holds for both interfaces.
fn writes_and_watchdog(proof: impl Fn(&'static str, &'static str) -> Proof) -> [Proof; 2] {
    let writes = proof("writes", include_str!("writes.sv"))
        .broken("addresses_match", "wanted == scanned", "wanted >= scanned")
        .broken("only_once", "write_slot && !status_ready", "write_slot")
        .broken("as_given", "ready && data_strobe", "data_strobe");
    let watchdog = proof("watchdog", include_str!("watchdog.sv")).broken(
        "light_goes_out",
        "in_charge <= timed_out",
        "in_charge <= 1'b0",
    );
    [writes, watchdog]
}

impl Proved for MatrixParams {
    fn proofs(&self) -> Vec<Proof> {
        let core =
            interface(include_str!("core.svh"), self.layout(), self.clock_hz(), self.dark_clocks());
        let own = [
            core("rows", include_str!("rows.sv")).broken(
                "one_row",
                "lit} << row)",
                "lit} * 3 << row)",
            ),
            core("dark", include_str!("dark.sv")).broken("no_write", ".level(!lit)", ".level(lit)"),
            core("latency", include_str!("latency.sv")).broken(
                "within_a_scan",
                "wanted == scanned",
                "1'b0",
            ),
        ];
        own.into_iter().chain(writes_and_watchdog(core)).collect()
    }
}

fn hub_proofs(hub: &HubParams) -> Vec<Proof> {
    let dark_clocks = OSCILLATOR_HZ / (2 * (CARRIER_HZ + DEVIATION_HZ));
    let core = interface(include_str!("hub.svh"), hub.layout(), OSCILLATOR_HZ, dark_clocks);
    let ghosts = core("ghosts", include_str!("ghosts.sv"))
        .include("set_up.svh", if hub.has_fm6126a() { include_str!("set_up.svh") } else { "" })
        .parameter("DEAD_CLOCKS", hub.dead_clocks())
        .parameter("OE_LIT", u32::from(hub.inverts_oe()))
        .broken("well_inside_the_dark", "was_lit && !light_level", "!was_lit && light_level");
    let proofs = [ghosts].into_iter().chain(writes_and_watchdog(core));
    proofs.map(|proof| proof.of_part("display.hub")).collect()
}

impl Proved for SignParams {
    fn proofs(&self) -> Vec<Proof> {
        if let Panel::Hub(hub) = self.panel() {
            return hub_proofs(hub);
        }
        if self.modulator() == Modulator::Fine {
            let serializer = Proof::new("serializer", include_str!("serializer.sv"))
                .of_part("serializer")
                .broken("whole_pulses", " || ring[0]", "")
                .broken("lit_by_leave", "load && ", "");
            return vec![serializer];
        }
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
        let flash = Proof::new("flash", include_str!("flash.sv"))
            .of_part("link.stored.reader")
            .broken("only_reads", "slot != 6'd12", "slot != 6'd11");
        let core = MatrixParams::default()
            .proofs()
            .into_iter()
            .map(|proof| proof.of_part("display.matrix"));
        core.chain([fifo, queues]).chain(self.has_flash().then_some(flash)).collect()
    }

    /// The other matrices differ only in the core, whose sizes are proved as `led-interface`.
    /// `fine` adds its serializer after either interface, and changes neither.
    fn proved_variants() -> Vec<Self> {
        let is_hub = |it: &Self| matches!(it.panel(), Panel::Hub(_));
        let hubs = Self::variants().into_iter().filter(is_hub);
        let matrices =
            [Self::default().with_flash(true), Self::default().with_modulator(Modulator::Fine)];
        matrices.into_iter().chain(hubs.filter(|it| it.modulator() != Modulator::Fine)).collect()
    }
}

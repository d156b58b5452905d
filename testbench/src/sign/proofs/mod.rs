//! What is proved about the sign and its core. docs/develop/proofs.md has the table.

use std::time::Duration;

use glowcast_spec::Design;
use glowcast_spec::sign::exposure::{Exposure, dark_clocks};
use glowcast_spec::sign::plan::most_lines;
use glowcast_spec::sign::tuning::{WATCHDOG_TIMEOUT, rest_clocks};
use glowcast_spec::sign::{
    CARRIER_HZ, Driver, HubParams, Layout, MatrixParams, Modulator, Panel, RowSelect, SignParams,
    pins,
};
use glowcast_spec::time::{OSCILLATOR_HZ, cycles_in};

use crate::proof::{Proof, Proved};

/// Two clocks to synchronize the carrier's edge, one to see it, and one to take charge.
const WATCHDOG_LATENCY_CLOCKS: u64 = 4;

/// The watchdog's counters are short enough at this clock for every state to be visited.
const SLOW_CLOCK_HZ: u32 = 3_000_000;

/// A harness round the core or the sign's scan. `head` is its first lines, which name the signals.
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
            .include("halves.svh", include_str!("halves.svh"))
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

/// What holds for both.
fn writes_and_watchdog(proof: impl Fn(&'static str, &'static str) -> Proof) -> [Proof; 2] {
    let writes = proof("writes", include_str!("writes.sv"))
        .broken("addresses_match", "wanted == scanned", "wanted >= scanned")
        .broken("only_once", "write_slot && !status_ready", "write_slot")
        .broken("as_given", "ready && data_strobe", "data_strobe");
    let watchdog = proof("watchdog", include_str!("watchdog.sv")).broken(
        "light_goes_out",
        "in_charge <= timed_out || too_bright",
        "in_charge <= 1'b0",
    );
    [writes, watchdog]
}

fn share_proofs(core: &MatrixParams) -> Vec<Proof> {
    let clocks = |microseconds| cycles_in(Duration::from_micros(microseconds), core.clock_hz());
    let share = Proof::new("share", include_str!("share.sv"))
        .of_part("watchdog")
        .exhaustive()
        .parameter("GLOW_CLOCKS", clocks(12) + WATCHDOG_LATENCY_CLOCKS)
        .parameter("REST_CLOCKS", rest_clocks(core.clock_hz()) + 1)
        .parameter("TURN_CLOCKS", clocks(84))
        .broken("little_light", " || too_bright", "")
        .broken("not_too_soon", "rested = !is_resting", "rested = 1'b1");
    let steps = Proof::new("steps", include_str!("steps.sv"))
        .free_clocks()
        .one_word_rams()
        .cut("watchdog.rested")
        .cut("watchdog.lit")
        .broken("in_order", " && (parity == seen)", "");
    let scans = Proof::new("scans", include_str!("scans.sv"))
        .free_clocks()
        .one_word_rams()
        .exhaustive()
        .parameter("TURN_CLOCKS", clocks(84))
        .broken("keeps_scanning", "stand_in <= !stand_in", "stand_in <= 1'b0");
    vec![share, steps, scans]
}

impl Proved for MatrixParams {
    fn proofs(&self) -> Vec<Proof> {
        if self.clock_hz() == SLOW_CLOCK_HZ {
            return share_proofs(self);
        }
        let core =
            interface(include_str!("core.svh"), self.layout(), self.clock_hz(), self.dark_clocks());
        // These hold however soon one step may follow another.
        let core = |name, harness| core(name, harness).cut("watchdog.rested");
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

    fn proved_variants() -> Vec<Self> {
        let slow = Self::new(8, 4, SLOW_CLOCK_HZ).expect("it is within the limits");
        Self::variants().into_iter().chain([slow]).collect()
    }
}

fn scan_proofs(sign: &SignParams) -> Vec<Proof> {
    let (layout, oe_lit) = (sign.layout(), !pins::OE_N.is_high(sign.pinout().rest_high));
    let scan = interface(include_str!("scan.svh"), layout, OSCILLATOR_HZ, dark_clocks(sign));
    let row_pins = sign.hub_panel().map_or(layout.row_bits(), |hub| hub.address_bits());
    let carrier = if sign.plays_audio() {
        include_str!("internal.svh")
    } else {
        include_str!("external.svh")
    };
    let scan = |name, harness| {
        let proof = scan(name, harness).include("carrier.svh", carrier);
        // These hold for a flash of any length, and for any choice of rows.
        let proof = proof.of_part("display.scan").cut("shutter.open").cut("rows.next_row");
        let proof = if sign.plays_audio() { proof } else { proof.cut("shutter.watchdog.rested") };
        proof.parameter("OE_LIT", oe_lit).parameter("ROW_PINS", row_pins)
    };
    let early = ("was_high && !high_level", "!was_high && high_level");
    let panel = match sign.panel() {
        Panel::Matrix(_) => scan("loaded", include_str!("loaded.sv"))
            .broken("no_latch", early.0, early.1)
            .broken("lands_with_the_next_row", "wanted == scanned", "1'b0"),
        Panel::Hub(hub) => scan("ghosts", include_str!("ghosts.sv"))
            .include(
                "set_up.svh",
                if hub.driver() != Driver::Plain {
                    include_str!("set_up.svh")
                } else {
                    "wire commands = 0;"
                },
            )
            .parameter("DEAD_CLOCKS", hub.dead_clocks())
            .parameter("LATCH_CLOCKS", hub.latch_pulse_clocks())
            .parameter("ROW_SELECT", hub.row_select() as u32)
            .broken("well_inside_the_dark", early.0, early.1)
            .broken("the_shifted_row", "shown_row <= row", "shown_row <= 0"),
    };
    let rows = Proof::new("lit_rows", include_str!("lit_rows.sv"))
        .of_part("display.scan.rows")
        .one_word_rams()
        .parameter("ROWS", layout.rows())
        .parameter("ROW_BITS", layout.row_bits())
        .parameter("SEGMENT_BITS", layout.segment_bits())
        .parameter("LED_BITS", sign.led_bits())
        .broken("stops_only_if_lit", "has_led || is_first", "has_led")
        .broken("counts_if_lit", "answered && is_lit", "answered");
    let exposure = Exposure::new(sign);
    let flashes = Proof::new("flashes", include_str!("flashes.sv"))
        .of_part("display.scan.shutter")
        .parameter("LENGTH_BITS", exposure.length_bits)
        .parameter("UNIT_BITS", exposure.unit_bits)
        .broken("as_long_as_owed", "counting && (span >= LEAST)", "counting");
    let [writes, watchdog] = writes_and_watchdog(scan);
    vec![panel, rows, writes, if sign.plays_audio() { flashes } else { watchdog }]
}

/// For a panel whose row is chosen by a shift register.
fn shifter_proof(sign: &SignParams, hub: &HubParams) -> Option<Proof> {
    let is_sm5266 = hub.row_select() == RowSelect::Sm5266;
    let part =
        if sign.plays_plans() { "display.player.hub.shifter" } else { "display.scan.hub.shifter" };
    let proof = Proof::new("shifts", include_str!("shifts.sv"))
        .of_part(part)
        .parameter("ROWS", hub.layout().rows())
        .parameter("ROW_BITS", hub.layout().row_bits())
        .parameter("ROW_PINS", hub.address_bits())
        .parameter("DEAD_CLOCKS", hub.dead_clocks())
        // 500 ns, or half a period of 6 MHz.
        .parameter("HIGH_CLOCKS", if is_sm5266 { 1u32 } else { 6 })
        .parameter("SM5266", is_sm5266)
        .broken("one_row", "arrived <= has_one && ", "arrived <= 1'b1 || ")
        .broken("dead_time", "timer <= TRAIL", "timer <= 0");
    hub.row_select().pulse_clocks().map(|_| proof)
}

fn plan_proofs(sign: &SignParams, hub: &HubParams) -> Vec<Proof> {
    let layout = sign.layout();
    let of = |part, name, harness| {
        let proof = Proof::new(name, harness).of_part(part).one_word_rams();
        proof
            .parameter("ROW_BITS", layout.row_bits())
            .parameter("SEGMENT_BITS", layout.segment_bits())
    };
    let lines = of("display.player", "lines", include_str!("lines.sv"))
        .cut("shutter.open")
        .cut("budget.granted")
        .cut("reader.takes")
        .parameter("DARK_CLOCKS", dark_clocks(sign))
        .parameter("DEAD_CLOCKS", hub.dead_clocks())
        .broken("well_inside_the_dark", "was_high && !high_level", "!was_high && high_level")
        .broken("length_is_ready", "bits_left << 1", "bits_left")
        .broken("the_shifted_row", "shown_row <= row", "shown_row <= 0");
    let plans = of("display.player.writer", "plans", include_str!("plans.sv"))
        .parameter("LINE_BITS", most_lines(sign).ilog2())
        .broken("whole_is_left_alone", " && !complete", "")
        .broken("names_a_line", "data > line", "1'b0");
    let budget = of("display.player.budget", "budget", include_str!("budget.sv"))
        .parameter("ROWS", layout.rows())
        .broken("stays_cool", "allowed <= 10'd0", "allowed <= weight");
    // `ghosts` has the other kinds of panel. What they change here is the count of rows.
    let is_plain = (hub.driver(), hub.row_select()) == (Driver::Plain, RowSelect::Binary);
    if is_plain { vec![lines, plans, budget] } else { vec![budget] }
}

impl Proved for SignParams {
    fn proofs(&self) -> Vec<Proof> {
        if self.has_adc() {
            // The rest of it is in the other variants.
            let adc = Proof::new("adc", include_str!("adc.sv")).of_part("reader");
            return vec![adc.broken("the_mean", "left_half + right_half", "right_half")];
        }
        let serializer = (self.modulator() == Modulator::Fine).then(|| {
            Proof::new("serializer", include_str!("serializer.sv"))
                .of_part("serializer")
                .broken("whole_pulses", " || ring[0]", "")
                .broken("lit_by_leave", "load && ", "")
                .broken("shifts_mid_cycle", "pulse && ring[4]", "pulse && ring[3]")
        });
        if let Some(hub) = self.hub_panel() {
            let own = if self.plays_plans() { plan_proofs(self, &hub) } else { scan_proofs(self) };
            return own.into_iter().chain(serializer).chain(shifter_proof(self, &hub)).collect();
        }
        let fifo = Proof::new("fifo", include_str!("fifo.sv"))
            .of_part("link.samples.fifo")
            .one_word_rams()
            .parameter("BITS", self.dialect().audio.bits)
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
        let link = [fifo, queues].into_iter().chain(self.has_flash().then_some(flash));
        scan_proofs(self).into_iter().chain(link).collect()
    }

    /// The other matrices differ only in size. `fine` adds its serializer.
    fn proved_variants() -> Vec<Self> {
        let is_hub = |it: &Self| matches!(it.panel(), Panel::Hub(_));
        let hubs = Self::variants().into_iter().filter(is_hub);
        let hubs =
            hubs.filter(|it| it.modulator() != Modulator::Fine || it.plays_plans() || it.has_adc());
        [Self::default().with_flash(true)].into_iter().chain(hubs).collect()
    }
}

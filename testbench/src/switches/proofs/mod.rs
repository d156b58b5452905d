//! What is proved about the scanner and its designs. docs/develop/proofs.md has the table.

use glowcast_spec::Design;
use glowcast_spec::switches::{KeypadParams, ScannerParams, ThermostatParams, Timing};

use crate::proof::{Proof, Proved};

impl Proved for ScannerParams {
    fn proofs(&self) -> Vec<Proof> {
        let core = |name, harness| {
            Proof::new(name, harness)
                .include("scanner.svh", include_str!("scanner.svh"))
                .parameter("WIRES", self.conductors())
                .parameter("READING_BITS", self.reading_bits())
                .parameter("STROBE", self.strobe_clocks())
                .parameter("HALF_WAVE", self.half_wave_clocks())
                .parameter("T1", self.t1_clocks())
                .parameter("T2", self.t2_clocks())
        };
        vec![
            core("balance", include_str!("balance.sv"))
                .broken("no_net_dc", "backplane_pin <= balance", "backplane_pin <= 1'b0")
                .broken("no_net_dc", "  if (inverted)", "  if (1'b1)"),
            core("position", include_str!("position.sv")).broken(
                "first_contact",
                "pulse && !latch",
                "pulse",
            ),
        ]
    }

    /// One return line, since they share nothing, and a slow clock, so that faults show within few steps.
    fn proved_variants() -> Vec<Self> {
        let timing = Timing { clock_hz: 10_000, t1_ms: 6, t2_us: 2900, strobe_us: 400 };
        vec![Self::new(5, 1, timing).expect("it is within the limits")]
    }
}

impl Proved for KeypadParams {
    fn proofs(&self) -> Vec<Proof> {
        let keys = Proof::new("keys", include_str!("keys.sv"))
            .of_part("keys")
            .broken("only_once", " & ~reported", "")
            .broken("only_that_key", "positions_0 != positions_1", "1'b1");
        vec![keys]
    }

    /// The variants differ only in the scanner's timing.
    fn proved_variants() -> Vec<Self> {
        vec![Self::default()]
    }
}

impl Proved for ThermostatParams {
    fn proofs(&self) -> Vec<Proof> {
        let heat = Proof::new("heat", include_str!("heat.sv"))
            .of_part("control")
            .parameter("COOLS", self.cools())
            .broken("hysteresis", "temperature != wanted", "1'b1");
        if self.cools() {
            return vec![heat.broken("off_with_no_sensor", "&temperature", "1'b0")];
        }
        let lm75 = Proof::new("lm75", include_str!("lm75.sv"))
            .of_part("lm75")
            .cut("reads.tick")
            .exhaustive()
            .broken("only_if_answered", "is_sound && !pins_heard", "is_sound")
            .broken("ends_on_time", "symbol != 5'd29", "symbol != 5'd28");
        vec![heat.broken("off_when_not", "temperature < wanted", "temperature > wanted"), lm75]
    }

    /// Otherwise the variants differ only in timing and in the number of digits.
    fn proved_variants() -> Vec<Self> {
        let slowest =
            Self::variants().into_iter().filter(Self::has_lm75).min_by_key(Self::clock_hz);
        slowest.into_iter().chain([Self::default().with_cooling(true)]).collect()
    }
}

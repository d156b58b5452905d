//! What is proved about the receiver. docs/develop/proofs.md has the table.

use glowcast_spec::receiver::ReceiverParams;
use glowcast_spec::receiver::tuning::{FULL_GAIN, HOLD, LONGEST_PERIOD, SHORTEST_PERIOD};

use crate::proof::{Proof, Proved};

impl Proved for ReceiverParams {
    fn proofs(&self) -> Vec<Proof> {
        vec![
            Proof::new("glitches", include_str!("glitches.sv"))
                .of_part("edges")
                .parameter("GLITCH", self.glitch_clocks())
                .broken("follows_runs", "run == GLITCH", "run != 4'd0"),
            Proof::new("polarity", include_str!("polarity.sv"))
                .of_part("polarity")
                .broken("keeps_its_edge", "doubt[15]", "doubt[10]")
                .broken("keeps_its_edge", "start = rose", "start = fell"),
            Proof::new("beats", include_str!("beats.sv"))
                .of_part("flywheel")
                .parameter("HOLD", HOLD)
                .parameter("SHORTEST", SHORTEST_PERIOD)
                .parameter("LONGEST", LONGEST_PERIOD)
                .broken("never_too_soon", "!held && ", "")
                .broken("never_too_late", "age >= due", "1'b0"),
            Proof::new("midway", include_str!("midway.sv"))
                .of_part("bridge")
                .broken("midway", "were_real == 2'd2", "1'b0")
                .broken("unmoved", "were_real == 2'd2", "were_real[1]"),
            Proof::new("fades", include_str!("fades.sv"))
                .of_part("squelch")
                .parameter("FULL", FULL_GAIN)
                .broken("no_jump", "pace <= pace + 10'd1;", "fader <= fader + 9'd2;")
                .broken("opens_on_a_carrier", "score == TOP", "score == REWARD"),
            Proof::new("i2s", include_str!("i2s.sv"))
                .of_part("i2s")
                .broken("sends_the_sample", "word[15] && !slot[4]", "word[15]")
                .broken("even_clock", "phase == 4'd4", "phase == 4'd3"),
        ]
    }

    /// The others differ only in the length of a glitch, and in a squelch that never closes.
    fn proved_variants() -> Vec<Self> {
        vec![Self::default()]
    }
}

//! Every design's properties hold on its exported Verilog, and a proof that shows nothing fails.
#![cfg(feature = "tools")]

use std::path::Path;
use std::time::Instant;

use glowcast_spec::sign::MatrixParams;
use glowcast_testbench::proof::{Failure, Proof, Proved, prove};

const FOLDER: &str = env!("CARGO_TARGET_TMPDIR");

/// `GLOWCAST_PROOF=name` runs only the proofs of that name.
fn properties_hold<D: Proved>() {
    let only = std::env::var("GLOWCAST_PROOF").ok();
    let mut errors = Vec::new();
    assert!(!D::proved_variants().is_empty(), "{} has no parameters to prove", D::NAME);
    for design in D::proved_variants() {
        let proofs = design.proofs();
        assert!(!proofs.is_empty(), "{} has no proof", D::NAME);
        for proof in proofs.iter().filter(|proof| only.as_ref().is_none_or(|it| it == proof.name()))
        {
            let start = Instant::now();
            let error =
                prove(&design, proof, Path::new(FOLDER)).err().map(|error| error.to_string());
            let outcome = error.as_deref().unwrap_or("proved");
            println!("{} {}: {outcome} ({:.1?})", design.options(), proof.name(), start.elapsed());
            errors.extend(error);
        }
    }
    assert!(errors.is_empty(), "{}", errors.join("\n"));
}

macro_rules! proofs {
    ($name:ident, $design:ty) => {
        #[test]
        fn $name() {
            properties_hold::<$design>();
        }
    };
}
glowcast_spec::for_each_design!(proofs);

mod a_proof_fails {
    use super::*;

    /// A proof about the core's status flip-flop.
    macro_rules! status {
        ($name:literal, $body:literal) => {
            Proof::new(
                $name,
                concat!(
                    "module proof (input wire clock, clear, preset_n);\nwire ready;\n`DUT dut (.*);\n",
                    $body,
                    "\nendmodule"
                ),
            )
            .of_part("store.status")
        };
    }

    fn failure(proof: Proof) -> Failure {
        let proof = proof.broken("claim", "state = 1'b1", "state = 1'b0");
        prove(&MatrixParams::default(), &proof, Path::new(FOLDER)).unwrap_err().failure
    }

    #[test]
    fn with_the_label_and_waves_of_a_false_assertion() {
        let proof = status!("false", "reg was = 1; always @(posedge clock) was <= !clear;
             always @* begin z: assert (was || !ready); claim: assert (ready); a: assert (1 | clear); end");
        for proof in [proof.clone(), proof.free_clocks()] {
            let failure = failure(proof);
            let Failure::False { assertion, waves, .. } = failure else { panic!("{failure}") };
            assert_eq!(assertion, "claim");
            let waves = std::fs::read_to_string(waves).unwrap();
            let declared = waves.lines().find(|line| line.ends_with(" ready $end")).unwrap();
            let code = format!(" {}", declared.split(' ').nth(3).unwrap());
            let levels: Vec<_> =
                waves.lines().filter_map(|line| line.strip_suffix(&code)).collect();
            assert_eq!(levels, ["b1", "b0"]);
        }
    }

    #[test]
    fn without_a_cover_point() {
        let proof = status!("bare", "always @* begin assume (!clear); claim: assert (ready); end");
        assert_eq!(failure(proof).to_string(), "it lacks a cover point");
    }

    #[test]
    fn when_it_is_vacuous() {
        let proof = status!(
            "vacuous",
            "always @* begin assume (0); claim: assert (ready); up: cover (ready); end"
        );
        assert!(matches!(failure(proof), Failure::Unreached(label) if label == "up"));
    }

    #[test]
    fn when_it_misses_its_fault() {
        let proof = status!(
            "weak",
            "always @* begin claim: assert (clear || !clear); up: cover (ready); end"
        );
        assert!(matches!(failure(proof), Failure::Uncaught { assertion: "claim", .. }));
    }

    #[test]
    fn when_it_probes_a_signal_that_is_not_there() {
        let proof = status!("typo", "wire state = dut.stat;\nalways @* claim: assert (state);");
        assert!(failure(proof).to_string().contains("dut.stat"));
    }

    #[test]
    fn when_it_takes_two_clocks_for_one() {
        let harness = "module proof (input wire clock, lit, awake, rested, seen);
            wire toggle;
            `DUT dut (.lit, .awake, .rested, .seen, .toggle);
            always @* claim: assert (!toggle);
            endmodule";
        let failure = failure(Proof::new("clocks", harness).of_part("row_counter"));
        assert!(failure.to_string().contains("selection is not empty"), "{failure}");
    }
}

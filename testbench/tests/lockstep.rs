//! Every variant of every design changes the same pins at the same times on every engine.

use std::path::Path;

use glowcast_spec::time::SECOND;
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::lockstep::{Exercised, Random, check, compare, reference};
use rand::SeedableRng;

fn agrees_with_the_model<D: Exercised>(kind: EngineKind, seeds: impl Fn(u64) -> Vec<u64>) {
    let variants = D::variants();
    assert!(variants.len() >= 3, "{} needs three parameter sets", D::NAME);
    for (index, design) in (0..).zip(&variants) {
        for seed in seeds(index) {
            let scratch = Path::new(env!("CARGO_TARGET_TMPDIR"));
            check(design, kind, seed, scratch).unwrap_or_else(|error| panic!("{error}"));
        }
    }
}

/// Stepping is slow, so it gets the first `cycles` of the default's stimulus, and a sixth of that of
/// each other variant's.
fn stepping_agrees_with_the_model<D: Exercised>(cycles: u64) {
    for (index, design) in (0..).zip(D::variants()) {
        let (seed, cycles) = (1000 * index, if index == 0 { cycles } else { cycles / 6 });
        let mut expected = reference(&design, seed);
        expected.truncate((SECOND / u64::from(design.clock_hz())).saturating_mul(cycles));
        let actual = Engine::new(&design, EngineKind::Stepped).unwrap().replay(&expected);
        let scratch = Path::new(env!("CARGO_TARGET_TMPDIR"));
        compare(&design, seed, &expected, ("stepped", &actual), scratch)
            .unwrap_or_else(|error| panic!("{error}"));
    }
}

#[cfg(feature = "tools")]
mod four_state {
    use glowcast_hdl::export::export;
    use glowcast_spec::sign::MatrixParams;
    use glowcast_spec::time::Picos;
    use glowcast_testbench::lockstep::{LockstepError, check_four_state};
    use glowcast_testbench::verilog::Netlist;

    use super::*;

    /// How much of its stimulus each variant but the default gets.
    const SHORT_CYCLES: u64 = 20_000;

    pub fn agrees_with_the_model<D: Exercised>() {
        for (index, design) in (0..).zip(D::variants()) {
            let short = SHORT_CYCLES * SECOND / u64::from(design.clock_hz());
            let until = if index == 0 { Picos::MAX } else { short };
            let (export, scratch) = (export(&design).unwrap(), env!("CARGO_TARGET_TMPDIR"));
            check_four_state(
                &design,
                (&export).into(),
                1000 * index + 500,
                until,
                scratch.as_ref(),
            )
            .unwrap_or_else(|error| panic!("{error}"));
        }
    }

    #[test]
    fn a_register_without_a_power_up_value_is_caught() {
        let (design, scratch) = (MatrixParams::default(), tempfile::tempdir().unwrap());
        let export = export(&design).unwrap();
        let text = export.text.replace("initial latch_buffer = 1'b0;", "");
        assert_ne!(text, export.text);

        let netlist = Netlist { module: &export.module, text: &text };
        let error = check_four_state(&design, netlist, 7, SECOND / 10_000, scratch.path());
        let error = error.unwrap_err();
        assert!(error.to_string().contains("seed 7: at 0 ps, `latch` is X or Z"), "{error}");
        let LockstepError::Mismatch { folder, .. } = error else { panic!("{error}") };
        assert!(folder.join("model.vcd").is_file() && folder.join("icarus.vcd").is_file());
    }
}

/// A replay watches no pin, so this runs the stimulus itself, which waits for the design's answers.
fn stops_where_the_model_does<D: Exercised>(kind: EngineKind) {
    let (design, seed) = (D::default(), 900);
    let mut engine = Engine::new(&design, kind).unwrap();
    engine.record(u64::MAX);
    design.exercise(&mut engine, &mut Random::seed_from_u64(seed));
    let (actual, scratch) = (engine.take_tape(), Path::new(env!("CARGO_TARGET_TMPDIR")));
    compare(&design, seed, &reference(&design, seed), (&kind.to_string(), &actual), scratch)
        .unwrap_or_else(|error| panic!("{error}"));
}

macro_rules! lockstep {
    ($name:ident, $design:ty) => {
        mod $name {
            use super::*;

            #[test]
            fn the_stepped_blocks_agree_with_the_model() {
                stepping_agrees_with_the_model::<$design>(60_000);
            }

            #[test]
            #[ignore = "it takes minutes"]
            fn they_do_for_the_whole_stimulus() {
                stepping_agrees_with_the_model::<$design>(u64::MAX);
            }

            #[test]
            fn rtl_agrees_with_the_model() {
                agrees_with_the_model::<$design>(EngineKind::Rtl, |variant| vec![1000 * variant]);
                stops_where_the_model_does::<$design>(EngineKind::Rtl);
            }

            #[cfg(feature = "verilator")]
            #[test]
            fn verilator_agrees_with_the_model() {
                let seeds = |_| glowcast_testbench::lockstep::SEEDS.to_vec();
                agrees_with_the_model::<$design>(EngineKind::Verilator, seeds);
                stops_where_the_model_does::<$design>(EngineKind::Verilator);
            }

            #[cfg(feature = "tools")]
            #[test]
            fn icarus_shows_no_x_and_agrees_with_the_model() {
                four_state::agrees_with_the_model::<$design>();
            }
        }
    };
}
glowcast_spec::for_each_design!(lockstep);

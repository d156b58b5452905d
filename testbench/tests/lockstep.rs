//! Every variant of every design changes the same pins at the same times on every engine.

use std::path::Path;

use glowcast_testbench::engine::EngineKind;
use glowcast_testbench::lockstep::{Exercised, check};

fn agrees_with_the_model<D: Exercised>(kind: EngineKind, seeds_each: u64) {
    let variants = D::variants();
    assert!(variants.len() >= 3, "{} needs three parameter sets", D::NAME);
    for (index, design) in (0..).zip(&variants) {
        for seed in (0..seeds_each).map(|seed| 1000 * index + seed) {
            let scratch = Path::new(env!("CARGO_TARGET_TMPDIR"));
            check(design, kind, seed, scratch).unwrap_or_else(|error| panic!("{error}"));
        }
    }
}

macro_rules! lockstep {
    ($name:ident, $design:ty) => {
        mod $name {
            use super::*;

            #[test]
            fn rtl_agrees_with_the_model() {
                agrees_with_the_model::<$design>(EngineKind::Rtl, 1);
            }
        }
    };
}
glowcast_spec::for_each_design!(lockstep);

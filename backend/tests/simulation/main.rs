//! The simulator: that compiled blocks do what rust-hdl does, and what its interface refuses.

#![cfg(feature = "simulation")]

mod blocks;
mod clocks;
mod expressions;
mod interface;

use glowcast_backend::simulation::{Options, Simulator};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use rust_hdl::prelude::Block;

/// Gives the same random inputs to a block stepped by rust-hdl, and to the block compiled with and
/// without its inner signals. Every signal must agree after every step.
///
/// `inputs` are the ones to change, one at a time. Runs of the main clock come between.
#[track_caller]
fn assert_compiles_faithfully<B: Block + Send + 'static>(
    block: impl Fn() -> B,
    set_input: impl FnMut(&mut B, &str, u128) -> bool + Send + Copy + 'static,
    inputs: &[&str],
) {
    let inside = Options::default().inner_signals();
    let mut all = [inside.stepped(), inside, Options::default()]
        .map(|options| Simulator::with_options(block(), set_input, options).unwrap());
    assert_eq!((all[1].why_stepped(), all[2].why_stepped()), (None, None));

    let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &[1; 32]);
    for step in 0..1500 {
        let input = inputs[random.next_u32() as usize % inputs.len()];
        let width = all[0].wires().iter().find(|wire| wire.path == [input]).unwrap().width;
        let noise = u128::from(random.next_u64()) << 64 | u128::from(random.next_u64());
        let cycles = [0, 0, 1, 1, 2, 9][random.next_u32() as usize % 6];
        for simulator in &mut all {
            simulator.set(input, noise >> (128 - width)).unwrap();
            simulator.run(cycles).unwrap();
        }
        let [stepped, compiled @ ..] = &all;
        for simulator in compiled {
            for wire in simulator.wires().iter().filter(|wire| wire.width <= 128) {
                let name = wire.path.join(".");
                let [actual, expected] = [simulator, stepped].map(|it| it.get(&name).unwrap());
                assert_eq!(actual, expected, "`{name}` at step {step}");
            }
        }
    }
}

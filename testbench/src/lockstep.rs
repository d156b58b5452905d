//! Holds the engines to the same pin changes at the same times.
//!
//! A design's stimulus runs on the model, with its devices in the loop, and is recorded. Every
//! other engine is then given the recorded inputs, and must give the recorded outputs.

use std::fs::File;
use std::io::BufWriter;
use std::path::{Path, PathBuf};

use glowcast_spec::time::Picos;
use rand::SeedableRng;

use crate::engine::{Change, Engine, EngineError, EngineKind, Simulated, Tape};
use crate::trace::{Signals, TraceError, Tracer};
use crate::verilog::{Netlist, ToolError, replay_four_state};

pub use glowcast_sim::Random;

/// The seed that stands for a design's [soak](Exercised::soak).
const SOAK_SEED: u64 = 999_999;
/// The seeds that Verilator is held to, and that mutants are tried against.
pub const SEEDS: [u64; 4] = [1, 2, 3, SOAK_SEED];

/// A design with a random stimulus.
pub trait Exercised: Simulated {
    /// The most stimulus that its exported testbench holds. Raise it only if the design must move
    /// some pins thousands of times before it can move the others.
    const TESTBENCH_BYTES: usize = 280_000;

    /// Drives `engine` from power-up through all that the design can do, and all that can be
    /// done to it. It should take a few hundred thousand cycles.
    ///
    /// Its start becomes the exported testbench. So it should move every output early, and keep
    /// off functions such as `sin`, whose last bit differs between machines.
    fn exercise(&self, engine: &mut Engine, random: &mut Random);

    /// A run of millions of cycles for the fast engines, to reach what takes long: full queues,
    /// counters that wrap, slow timers. A design with no such corners just gets another seed.
    fn soak(&self, engine: &mut Engine, random: &mut Random) {
        self.exercise(engine, random);
    }

    /// The variant that gets through the most of its timers in the fewest cycles, and so is the one
    /// that is mutated. By default it is the one with the slowest clock.
    fn quickest() -> Self {
        Self::variants().into_iter().min_by_key(Self::clock_hz).unwrap_or_default()
    }
}

/// Why two engines were not found to agree.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LockstepError {
    /// They differ.
    #[error("{design}, seed {seed}: {difference}. The waves of both are in {}", folder.display())]
    Mismatch {
        /// The design and its options.
        design: String,
        /// The seed of the stimulus.
        seed: u64,
        /// The first difference.
        difference: String,
        /// Where a VCD of each run was left.
        folder: PathBuf,
    },
    /// One of them cannot run the design.
    #[error(transparent)]
    Engine(#[from] EngineError),
    /// An outside simulator gave no answer.
    #[error(transparent)]
    Tool(#[from] ToolError),
    /// They differ, and the waves could not be saved.
    #[error(transparent)]
    Trace(#[from] TraceError),
}

/// The model's pins under the design's stimulus.
pub fn reference<D: Exercised>(design: &D, seed: u64) -> Tape {
    let mut engine = Engine::new(design, EngineKind::Model).expect("every design has a model");
    engine.record(Picos::MAX);
    let stimulus = if seed == SOAK_SEED { D::soak } else { D::exercise };
    stimulus(design, &mut engine, &mut Random::seed_from_u64(seed));
    engine.take_tape()
}

/// Runs the design's stimulus on the model and on `kind`. If they differ, leaves a VCD of each in
/// a new folder inside `scratch`.
///
/// # Errors
/// See [`LockstepError`].
pub fn check<D: Exercised>(
    design: &D,
    kind: EngineKind,
    seed: u64,
    scratch: &Path,
) -> Result<(), LockstepError> {
    let expected = reference(design, seed);
    let actual = Engine::new(design, kind)?.replay(&expected);
    compare(design, seed, &expected, (&kind.to_string(), &actual), scratch)
}

/// Like [`check`], for Verilog under Icarus, where an output that is X or Z is a difference too.
/// Icarus is slow, so it stops at time `until`.
///
/// # Errors
/// See [`LockstepError`].
pub fn check_four_state<D: Exercised>(
    design: &D,
    netlist: Netlist,
    seed: u64,
    until: Picos,
    scratch: &Path,
) -> Result<(), LockstepError> {
    let mut expected = reference(design, seed);
    expected.truncate(until);
    let played = replay_four_state(design, netlist, &expected)?;
    let actual = ("icarus", &played.tape);
    match played.unknown {
        Some(unknown) => mismatch(design, seed, unknown, &expected, actual, scratch),
        None => compare(design, seed, &expected, actual, scratch),
    }
}

/// Compares a named run with the model's [`reference()`].
///
/// # Errors
/// See [`LockstepError`].
pub fn compare<D: Simulated>(
    design: &D,
    seed: u64,
    expected: &Tape,
    (name, actual): (&str, &Tape),
    scratch: &Path,
) -> Result<(), LockstepError> {
    let Some((at, wanted, got)) = first_difference(&expected.outputs, &actual.outputs) else {
        return Ok(());
    };
    let pins = design.pinout().outputs.into_iter().filter(|pin| pin.get(wanted) != pin.get(got));
    let pins = pins.map(|pin| {
        let (wanted, got) = (pin.get(wanted), pin.get(got));
        format!("`{}` is {wanted:#x} on the model and {got:#x} on {name}", pin.name())
    });
    let difference = format!("at {at} ps, {}", pins.collect::<Vec<_>>().join(", and "));
    mismatch(design, seed, difference, expected, (name, actual), scratch)
}

/// Saves the waves of both runs, and fails.
fn mismatch<D: Simulated>(
    design: &D,
    seed: u64,
    difference: String,
    expected: &Tape,
    (name, actual): (&str, &Tape),
    scratch: &Path,
) -> Result<(), LockstepError> {
    let prefix = format!("{}-seed{seed}-", D::NAME);
    let folder = tempfile::Builder::new().prefix(&prefix).tempdir_in(scratch);
    let folder = folder.map_err(TraceError::from)?.keep();
    for (name, tape) in [("model", expected), (name, actual)] {
        let file = File::create(folder.join(format!("{name}.vcd"))).map_err(TraceError::from)?;
        let mut tracer = Tracer::new(design, &Signals::Pins, tape.end, BufWriter::new(file))?;
        tracer.write(tape)?;
        tracer.finish()?;
    }
    let design = format!("{} {}", D::NAME, design.options());
    Err(LockstepError::Mismatch { design, seed, difference, folder })
}

/// When two lists of changes part, and the levels of each at that time.
fn first_difference(a: &[Change], b: &[Change]) -> Option<(Picos, u128, u128)> {
    let same = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    let at = [a.get(same), b.get(same)].into_iter().flatten().map(|change| change.at).min()?;
    let levels = |changes: &[Change]| {
        let next = changes.get(same).filter(|change| change.at == at);
        next.or(changes[..same].last()).map_or(0, |change| change.levels)
    };
    Some((at, levels(a), levels(b)))
}

#[cfg(test)]
mod tests {
    use glowcast_spec::sign::{MatrixParams, pins};

    use super::*;

    #[test]
    fn a_mismatch_names_the_seed_time_and_pin_and_leaves_waves() {
        let (design, scratch) = (MatrixParams::default(), tempfile::tempdir().unwrap());
        let expected = reference(&design, 7);
        let mut actual = expected.clone();
        actual.outputs[100].levels ^= pins::READY.mask();

        let error = compare(&design, 7, &expected, ("other", &actual), scratch.path()).unwrap_err();
        let wanted = format!("seed 7: at {} ps, `ready` is", actual.outputs[100].at);
        assert!(error.to_string().contains(&wanted), "{error}");
        let LockstepError::Mismatch { folder, .. } = error else { panic!("{error}") };
        assert!(folder.join("model.vcd").is_file() && folder.join("other.vcd").is_file());
    }

    #[test]
    fn a_change_that_is_late_or_missing_is_a_difference() {
        let [first, second, late] =
            [(0, 0), (5, 1), (6, 1)].map(|(at, levels)| Change { at, levels });
        assert_eq!(first_difference(&[first, second], &[first, second]), None);
        assert_eq!(first_difference(&[first, second], &[first, late]), Some((5, 1, 0)));
        assert_eq!(first_difference(&[first], &[first, late]), Some((6, 0, 1)));
    }
}

//! Runs one scenario of each design on every engine, and prints the table in docs/reference/figures.md.
//!
//! `cargo bench --features verilator --bench engines [DESIGN]`, or `scripts/speed`.

mod epaper;
mod label;
mod messages;
mod receiver;
mod sign;
mod switches;

use std::error::Error;
use std::time::{Duration, Instant};

use criterion::{Criterion, SamplingMode, Throughput};
use glowcast_spec::time::{MILLISECOND, Picos, SECOND, to_seconds};
use glowcast_testbench::engine::{Engine, EngineKind, Simulated};

/// As in `glowcast sim` at 12 MHz.
const STEP: Picos = 2 * MILLISECOND;

/// What the devices on the pins saw, in a few words.
type Seen = Result<String, Box<dyn Error>>;

/// A design with a scenario: what it does all day, and not the random stimulus of its tests.
trait Benched: Simulated {
    /// How long the whole scenario lasts.
    fn length(&self) -> Picos {
        SECOND
    }

    /// Plays the scenario from power-up, and stops at time `end` or soon after.
    fn play(&self, engine: &mut Engine, end: Picos) -> Seen;

    /// The parameters to measure, each with its name in the table.
    fn rows() -> Vec<(String, Self)> {
        vec![(Self::command(), Self::default())]
    }
}

/// The times to run to, one after another, on the way to `end`.
fn steps(end: Picos) -> impl Iterator<Item = Picos> {
    (1..=end.div_ceil(STEP)).map(move |step| end.min(step * STEP))
}

fn run<D: Benched>(design: &D, kind: EngineKind, end: Picos) -> (Engine, String) {
    let mut engine = Engine::new(design, kind).expect("the engine has the design");
    let seen = design.play(&mut engine, end).expect("the scenario runs");
    (engine, seen)
}

/// Returns the design's line of the table, unless the command line left it out.
fn measure<D: Benched>(criterion: &mut Criterion, name: &str, design: &D) -> Option<String> {
    let mut group = criterion.benchmark_group(name);
    group.sampling_mode(SamplingMode::Flat);
    let speeds = [EngineKind::Model, EngineKind::Rtl, EngineKind::Verilator].map(|kind| {
        if kind == EngineKind::Verilator && !cfg!(feature = "verilator") {
            return None;
        }
        let end = design.length();
        // Every timed run must come to the same end as this one.
        let (expected, expected_seen) = run(design, EngineKind::Model, end);
        let mut times = Vec::new();
        group.throughput(Throughput::Elements(expected.cycles()));
        group.bench_function(kind.to_string(), |bencher| {
            bencher.iter_custom(|runs| {
                let time = |_| {
                    let (engine, seen) = run(design, kind, end);
                    assert_eq!(
                        (engine.cycles(), engine.outputs(), &seen),
                        (expected.cycles(), expected.outputs(), &expected_seen),
                    );
                    times.push(engine.wall_time());
                    engine.wall_time()
                };
                (0..runs).map(time).sum()
            });
        });
        times.sort();
        let median = times.get(times.len() / 2)?;
        if kind == EngineKind::Model {
            println!("{name} in {} s: {expected_seen}\n", to_seconds(expected.now()));
        }
        Some(expected.cycles() as f64 / median.as_secs_f64() / 1e6)
    });
    let [model, rtl, verilator] = speeds;
    let ratios = [model, rtl].map(|speed| Some(speed? / verilator?));
    let start_up = rtl.map(|_| {
        let started = Instant::now();
        Engine::new(design, EngineKind::Rtl).expect("the engine has the design");
        started.elapsed().as_secs_f64()
    });
    let cells: Vec<_> = speeds.into_iter().chain(ratios).chain([start_up]).map(cell).collect();
    speeds.iter().any(Option::is_some).then(|| format!("| `{name}` | {} |", cells.join(" | ")))
}

fn cell(figure: Option<f64>) -> String {
    match figure {
        Some(figure @ 100.0..) => format!("{figure:.0}"),
        Some(figure @ 1.0..) => format!("{figure:.1}"),
        Some(figure) => format!("{figure:.2}"),
        None => "-".to_owned(),
    }
}

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_secs(1))
        .nresamples(10_000)
        .configure_from_args();
    let mut lines = Vec::new();
    macro_rules! add {
        ($name:ident, $design:ty) => {
            for (name, design) in <$design as Benched>::rows() {
                lines.extend(measure(&mut criterion, &name, &design));
            }
        };
    }
    glowcast_spec::for_each_design!(add);

    if !lines.is_empty() {
        println!("Millions of cycles a second:\n");
        println!(
            "| Design | `model` | `rtl` | `verilator` | `model` / `verilator` \
             | `rtl` / `verilator` | Seconds to start `rtl` |"
        );
        println!("| --- | --- | --- | --- | --- | --- | --- |\n{}", lines.join("\n"));
    }
}

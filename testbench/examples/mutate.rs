//! Scores the tests against mutants of the designs named, or of all. `scripts/mutate` runs it.

use std::process::ExitCode;

use glowcast_spec::Design;
use glowcast_spec::label::LabelParams;
use glowcast_spec::sign::{Connector, HubParams, SignParams};
use glowcast_spec::switches::ThermostatParams;
use glowcast_testbench::lockstep::Exercised;
use glowcast_testbench::mutation;

const MUTANTS: u8 = 200;
const PASS_PERCENT: f64 = 95.0;

/// Takes the seed, and says whether the design passes.
type Trial = fn(u32) -> bool;

fn passes<D: Exercised>(seed: u32) -> bool {
    variant_passes(&D::file_name(), &D::quickest(), "", seed)
}

/// At depth 8 the sign has another display, and larger queues.
fn full_color_passes(seed: u32) -> bool {
    let panel = HubParams::new(Connector::Hub75, 64, 32);
    let sign = panel.and_then(|panel| SignParams::hub(panel).with_depth(8));
    variant_passes("color", &sign.expect("it is within the limits"), "", seed)
}

/// The rest of this label is scored as `label`.
fn oled_passes(seed: u32) -> bool {
    let oleds = LabelParams::variants().into_iter().filter(LabelParams::has_oled);
    variant_passes(
        "label-ssd1306",
        &oleds.min_by_key(Design::clock_hz).expect("there is one"),
        "painter",
        seed,
    )
}

fn lm75_passes(seed: u32) -> bool {
    let all = ThermostatParams::variants().into_iter().filter(ThermostatParams::has_lm75);
    variant_passes(
        "thermostat-lm75",
        &all.min_by_key(Design::clock_hz).expect("there is one"),
        "",
        seed,
    )
}

fn variant_passes<D: Exercised>(name: &str, design: &D, part: &str, seed: u32) -> bool {
    let score = match mutation::score(design, part, MUTANTS, seed) {
        Ok(score) => score,
        Err(error) => {
            eprintln!("{name}: {error}");
            return false;
        }
    };
    println!(
        "{name} ({}), seed {seed}: {} killed, {} equivalent, {} survived: {:.1}%",
        design.options(),
        score.killed,
        score.equivalent,
        score.survivors.len(),
        score.percent(),
    );
    score.survivors.iter().for_each(|survivor| println!("    {survivor}"));
    score.percent() >= PASS_PERCENT
}

fn main() -> ExitCode {
    let mut designs: Vec<(String, Trial)> = Vec::new();
    macro_rules! add {
        ($name:ident, $design:ty) => {
            designs.push((<$design>::file_name(), passes::<$design>))
        };
    }
    glowcast_spec::for_each_design!(add);
    let others: [(&str, Trial); 3] = [
        ("color", full_color_passes),
        ("label-ssd1306", oled_passes),
        ("thermostat-lm75", lm75_passes),
    ];
    designs.extend(others.map(|(name, trial)| (name.to_owned(), trial)));

    let (mut seed, mut chosen) = (1, Vec::new());
    for argument in std::env::args().skip(1) {
        if let Some(design) = designs.iter().find(|(name, _)| *name == argument) {
            chosen.push(design.clone());
        } else if let Ok(number) = argument.parse() {
            seed = number;
        } else {
            eprintln!("`{argument}` is no design and no seed: scripts/mutate [SEED] [DESIGN]...");
            return ExitCode::FAILURE;
        }
    }
    let chosen = if chosen.is_empty() { designs } else { chosen };
    let failures = chosen.iter().filter(|(_, passes)| !passes(seed)).count();
    if failures == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

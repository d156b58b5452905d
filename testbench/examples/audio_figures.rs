//! Prints the tables of audio figures in `docs/reference/figures.md`.

use std::error::Error;
use std::time::Duration;

use glowcast_host::audio::Audio;
use glowcast_spec::sign::{Connector, DEVIATION_HZ, HubParams, Modulator, SignParams};
use glowcast_spec::time::{MILLISECOND, Picos};
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::sign::Scenario;
use glowcast_testbench::sign::meter::{self, ToneFigures};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const LEVEL_DBFS: f64 = -1.0;
const TONES_HZ: [f64; 7] = [30.0, 100.0, 997.0, 3_000.0, 5_000.0, 10_000.0, 14_000.0];

/// The starts of the flashes.
fn edges(sign: &SignParams, audio: Audio) -> Result<Vec<(Picos, bool)>> {
    let mut engine = Engine::new(sign, EngineKind::Model)?;
    let mut scenario = Scenario::new(sign, None, audio);
    let mut edges = Vec::new();
    for until in 1..=1_060 {
        scenario.run(&mut engine, until * MILLISECOND)?;
        edges.extend(scenario.retina().drain_light().filter(|it| it.1 > 0).map(|it| (it.0, true)));
    }
    Ok(edges)
}

fn heard(sign: &SignParams, hz: f64) -> Result<ToneFigures> {
    let edges = edges(sign, Audio::tone(hz, LEVEL_DBFS, Duration::from_secs(2)))?;
    Ok(meter::tone_in_edges(&edges, hz).ok_or("no tone in the light")?)
}

fn main() -> Result<()> {
    let hub75 = SignParams::hub(HubParams::new(Connector::Hub75, 64, 32)?).with_brightness(10)?;
    let [basic, fine, external] = [Modulator::Basic, Modulator::Fine, Modulator::External]
        .map(|modulator| SignParams::default().with_modulator(modulator));
    let signs = [basic, fine, hub75.with_modulator(Modulator::Fine), external];
    println!("| | `basic` | `fine` | `fine`, HUB75 at 10% | `external` |");
    println!("|{}", " --- |".repeat(5));

    let full_hz = f64::from(DEVIATION_HZ) * 10f64.powf(LEVEL_DBFS / 20.0);
    for hz in TONES_HZ {
        print!("| {hz} Hz |");
        for sign in &signs {
            let tone = heard(sign, hz)?;
            let gain_db = 20.0 * (tone.deviation_hz / full_hz).log10();
            print!(" {:.1} ({gain_db:+.2}) |", tone.sinad_db);
        }
        println!();
    }
    print!("| Loudest idle tone, dBFS |");
    for sign in &signs {
        // A click leaves the phase anywhere.
        let mut worst = f64::NEG_INFINITY;
        for click in (0..16).map(|it| it * 1_999) {
            let edges = edges(sign, Audio::from_samples(vec![click]))?;
            worst = worst.max(meter::loudest_in_edges(&edges).ok_or("no light")?);
        }
        print!(" {worst:.0} |");
    }
    println!();
    Ok(())
}

//! Prints the table of audio figures in `docs/figures.md`.

use std::error::Error;
use std::time::Duration;

use glowcast_host::audio::Audio;
use glowcast_spec::sign::{Modulator, SignParams};
use glowcast_spec::time::MILLISECOND;
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::sign::{Scenario, meter};

const TONE_HZ: f64 = 997.0;

fn main() -> Result<(), Box<dyn Error>> {
    println!("| Modulator | SINAD | Deviation |\n| --- | --- | --- |");
    for modulator in [Modulator::Basic, Modulator::External] {
        let sign = SignParams::default().with_modulator(modulator);
        let mut engine = Engine::new(&sign, EngineKind::Model)?;
        let tone = Audio::tone(TONE_HZ, -1.0, Duration::from_secs(1));
        let mut scenario = Scenario::new(&sign, None, tone);
        scenario.run(&mut engine, 400 * MILLISECOND)?;

        let edges: Vec<_> =
            scenario.retina().drain_light().map(|(at, leds)| (at, leds > 0)).collect();
        let tone = meter::tone_in_edges(&edges, TONE_HZ).ok_or("no tone in the light")?;
        let deviation_khz = tone.deviation_hz / 1e3;
        println!("| `{modulator}` | {:.1} dB | {deviation_khz:.2} kHz |", tone.sinad_db);
    }
    Ok(())
}

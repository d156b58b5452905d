//! Prints the table of audio figures in `docs/figures.md`.

use std::error::Error;
use std::time::Duration;

use glowcast_host::audio::Audio;
use glowcast_spec::Design;
use glowcast_spec::sign::{Connector, HubParams, Modulator, SignParams};
use glowcast_spec::time::MILLISECOND;
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::sign::{Scenario, meter};

const TONE_HZ: f64 = 997.0;

fn main() -> Result<(), Box<dyn Error>> {
    println!("| `sign` | SINAD | Deviation |\n| --- | --- | --- |");
    let (matrix, hub75) =
        (SignParams::default(), SignParams::hub(HubParams::new(Connector::Hub75, 64, 32)?));
    for sign in
        [matrix, matrix.with_modulator(Modulator::External), hub75, hub75.with_brightness(10)?]
    {
        let mut engine = Engine::new(&sign, EngineKind::Model)?;
        let tone = Audio::tone(TONE_HZ, -1.0, Duration::from_secs(1));
        let mut scenario = Scenario::new(&sign, None, tone);
        scenario.run(&mut engine, 400 * MILLISECOND)?;

        let edges: Vec<_> =
            scenario.retina().drain_light().map(|(at, leds)| (at, leds > 0)).collect();
        let tone = meter::tone_in_edges(&edges, TONE_HZ).ok_or("no tone in the light")?;
        let deviation_khz = tone.deviation_hz / 1e3;
        println!("| `{}` | {:.1} dB | {deviation_khz:.2} kHz |", sign.options(), tone.sinad_db);
    }
    Ok(())
}

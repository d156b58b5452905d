//! Prints the table of the picture's steadiness in `docs/reference/figures.md`.

use std::error::Error;
use std::time::Duration;

use glowcast_host::audio::Audio;
use glowcast_host::sign::Show;
use glowcast_spec::Design;
use glowcast_spec::sign::{
    CARRIER_HZ, Color, Connector, HubParams, Modulator, Picture, SignParams,
};
use glowcast_spec::time::MILLISECOND;
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::sign::Scenario;
use glowcast_testbench::sign::picture_meter::{PictureFigures, picture_in_flashes};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Half octaves from 30 Hz to 15 kHz, and the tones in and near step with a scan of `periods`.
fn sweep(periods: u32) -> Vec<f64> {
    let scan_hz = f64::from(CARRIER_HZ) / f64::from(periods);
    let even = (0..=18).map(|step| (30.0 * 2f64.powf(f64::from(step) / 2.0)).min(15_000.0));
    let in_step = [1.0 / 3.0, 0.5, 1.0, 2.0].map(|ratio| ratio * scan_hz);
    even.chain(in_step).chain([scan_hz - 25.0, scan_hz + 5.0]).collect()
}

fn measure(sign: &SignParams, picture: &Picture, hz: f64) -> Result<PictureFigures> {
    let (show, tone) =
        (Show::still(picture.clone()), Audio::tone(hz, -1.0, Duration::from_secs(1)));
    let mut scenario = Scenario::new(sign, Some(show), tone);
    let mut engine = Engine::new(sign, EngineKind::Model)?;
    scenario.run(&mut engine, 150 * MILLISECOND)?;
    scenario.retina().keep_flashes();
    scenario.run(&mut engine, 400 * MILLISECOND)?;
    Ok(picture_in_flashes(&scenario.retina().take_flashes(), &picture.into()).ok_or("no light")?)
}

fn main() -> Result<()> {
    let hub = |connector, columns, rows| HubParams::new(connector, columns, rows);
    let hubs = [
        hub(Connector::Hub08, 64, 16)?,
        hub(Connector::Hub75, 64, 32)?,
        hub(Connector::Hub75, 128, 64)?,
    ];
    let hubs = hubs.map(|it| (SignParams::hub(it), SignParams::hub(it).hold_periods()));
    println!("| Sign | Worst error | Worst flicker | Least duty |\n|{}", " --- |".repeat(4));
    for (panel, hold) in [(SignParams::default(), 1)].into_iter().chain(hubs) {
        for sign in [panel, panel.with_modulator(Modulator::Fine)] {
            let (width, height) = (sign.columns() as usize, sign.rows() as usize);
            let white = *sign.palette().colors().last().unwrap_or(&Color::Amber);
            let picture = Picture::from_fn(width, height, |_, _| white);
            let tones = sweep(hold * sign.layout().rows());
            let all: Vec<_> = tones
                .iter()
                .map(|&hz| Ok((hz, measure(&sign, &picture, hz)?)))
                .collect::<Result<_>>()?;
            let worst = |of: fn(&PictureFigures) -> f64| {
                let figures = all.iter().map(|(hz, figures)| (of(figures), hz));
                figures.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(it, hz)| (it.abs(), *hz))
            };
            let [error, flicker, duty] =
                [worst(|it| it.worst_error), worst(|it| it.flicker), worst(|it| -it.duty)]
                    .map(Option::unwrap_or_default);
            println!(
                "| `{}` | {:.1} at {:.0} Hz | {:.1} at {:.0} Hz | {:.3} |",
                sign.options(),
                error.0,
                error.1,
                flicker.0,
                flicker.1,
                duty.0
            );
        }
    }
    Ok(())
}

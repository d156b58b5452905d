//! Prints the receiver's tables in `docs/reference/figures.md`, and draws the plots in `docs/reference/optics.md`.
//!
//! Its argument is the folder for the plots.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::time::Duration;

use glowcast_host::audio::Audio;
use glowcast_host::font::Font;
use glowcast_host::sign::{Show, Stage};
use glowcast_spec::receiver::ReceiverParams;
use glowcast_spec::sign::{Color, Connector, DEVIATION_HZ, HubParams, Modulator, SignParams};
use glowcast_spec::time::{MILLISECOND, Picos};
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::receiver::{self, Beam, Heard};
use glowcast_testbench::sign;
use glowcast_testbench::sign::meter::tone_in_audio;
use glowcast_testbench::sign::receiver::{Lens, Optics, Receiver, Sight};
use plotters::prelude::*;
use plotters::style::Color as _;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const TONE_HZ: f64 = 997.0;
const LENGTH: Picos = 500 * MILLISECOND;
const DISTANCES_M: [f64; 9] = [0.2, 0.5, 1., 2., 3., 4., 6., 8., 12.];
const AMBIENTS_LUX: [f64; 8] = [10., 100., 400., 1e3, 3e3, 1e4, 3e4, 1e5];

/// In the order of [`four_ways`].
const CURVES: [(&str, RGBColor); 4] = [
    ("Matrix, optical model", RGBColor(0, 110, 60)),
    ("Matrix, receiver design", RGBColor(100, 195, 120)),
    ("HUB75, optical model", RGBColor(175, 25, 25)),
    ("HUB75, receiver design", RGBColor(250, 145, 110)),
];

/// A sign that plays a tone, and scrolls red text on black, fast enough for its lit rows to change.
fn playing(sign: &SignParams, hz: f64) -> Result<sign::Scenario> {
    let stage = Stage::new(sign.columns() as usize, sign.rows() as usize, sign.palette());
    let stage = stage.color(Color::Red).scroll(220.0);
    let show = Show::text(&stage, &Font::built_in(sign.rows() as usize), "Big jump is on. Go")?;
    Ok(sign::Scenario::new(sign, Some(show), Audio::tone(hz, -1.0, Duration::from_secs(1))))
}

fn by_design(sign: &SignParams, playing: sign::Scenario, optics: &Optics) -> Result<Heard> {
    let mut beam = Beam::default();
    beam.optics = optics.clone();
    let mut scenario = receiver::Scenario::new(sign, playing, &beam)?;
    scenario.run(&mut Engine::new(&ReceiverParams::default(), EngineKind::Model)?, LENGTH)?;
    Ok(scenario.rig.take_heard())
}

fn by_model(sign: &SignParams, mut playing: sign::Scenario, optics: &Optics) -> Result<Vec<f32>> {
    let (mut receiver, mut sound) = (Receiver::facing(optics, playing.retina())?, Vec::new());
    playing.run(&mut Engine::new(sign, EngineKind::Model)?, LENGTH)?;
    receiver.listen(playing.retina());
    receiver.take_audio(&mut sound);
    Ok(sound)
}

/// Silence, and a tone below its noise, count as 0 dB.
fn sinad_db(sound: &[f32]) -> f64 {
    tone_in_audio(sound, TONE_HZ).map_or(0.0, |tone| tone.sinad_db.max(0.0))
}

fn four_ways(optics: &Optics) -> Result<Vec<f64>> {
    let hub75 = SignParams::hub(HubParams::new(Connector::Hub75, 64, 32)?);
    let mut figures = Vec::new();
    for sign in [SignParams::default(), hub75].map(|sign| sign.with_modulator(Modulator::Fine)) {
        let playing = || playing(&sign, TONE_HZ);
        figures.push(sinad_db(&by_model(&sign, playing()?, optics)?));
        figures.push(sinad_db(&by_design(&sign, playing()?, optics)?.i2s));
    }
    Ok(figures)
}

/// Plots SINAD against the setting that `set` changes, and prints it as a table.
fn sweep(file: &Path, axis: &str, values: &[f64], set: fn(&mut Optics, f64)) -> Result<()> {
    println!("\n| {axis} | {} |", CURVES.map(|(name, _)| name).join(" | "));
    println!("|{}", " --- |".repeat(1 + CURVES.len()));
    let mut rows = Vec::new();
    for &value in values {
        let mut optics = Optics::default();
        set(&mut optics, value);
        let row = four_ways(&optics)?;
        let cells: Vec<_> = row.iter().map(|db| format!("{db:.0} dB")).collect();
        println!("| {value} | {} |", cells.join(" | "));
        rows.push((value, row));
    }

    let area = SVGBackend::new(file, (720, 360)).into_drawing_area();
    area.fill(&WHITE)?;
    let x = (values[0]..values[values.len() - 1]).log_scale().with_key_points(values.to_vec());
    let mut chart = ChartBuilder::on(&area)
        .margin(12)
        .margin_right(30)
        .x_label_area_size(44)
        .y_label_area_size(50)
        .build_cartesian_2d(x, 0.0..100.0)?;
    (chart.configure_mesh().x_desc(axis).y_desc("SINAD (dB)").y_labels(6).max_light_lines(0))
        .x_label_formatter(&f64::to_string)
        .y_label_formatter(&f64::to_string)
        .label_style(("sans-serif", 16))
        .bold_line_style(BLACK.mix(0.1))
        .draw()?;
    for (curve, (name, color)) in CURVES.into_iter().enumerate() {
        let (points, line) = (rows.iter().map(|(x, row)| (*x, row[curve])), color.stroke_width(2));
        (chart.draw_series(LineSeries::new(points, line))?.label(name))
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], line));
    }
    (chart.configure_series_labels().position(SeriesLabelPosition::UpperRight))
        .label_font(("sans-serif", 15))
        .background_style(WHITE)
        .draw()?;
    Ok(area.present()?)
}

/// What the `receiver` design hears of a HUB75 panel through each lens.
fn lenses() -> Result<()> {
    let sign = SignParams::hub(HubParams::new(Connector::Hub75, 64, 32)?);
    let sign = sign.with_modulator(Modulator::Fine);
    let lenses = [Lens::None, Lens::Mm25, Lens::Mm45, Lens::Mm75];
    println!("\n| Distance | {} |", lenses.map(|lens| format!("`{lens}`")).join(" | "));
    println!("|{}", " --- |".repeat(1 + lenses.len()));
    for distance_m in [0.1, 0.2, 0.3, 0.5, 1., 2., 3., 4., 6., 8.] {
        print!("| {distance_m} m |");
        for lens in lenses {
            let mut optics = Optics::default();
            (optics.distance_m, optics.lens) = (distance_m, Some(lens));
            let db = sinad_db(&by_design(&sign, playing(&sign, TONE_HZ)?, &optics)?.i2s);
            match Sight::of(&optics, (64, 32))?.inside_focus_mm {
                _ if db < 10.0 => print!(" |"),
                0.0 => print!(" {db:.0} dB |"),
                mm => print!(" {db:.0} dB, {mm} mm in |"),
            }
        }
        println!();
    }
    Ok(())
}

fn main() -> Result<()> {
    let folder = PathBuf::from(std::env::args_os().nth(1).ok_or("name a folder for the plots")?);
    std::fs::create_dir_all(&folder).map_err(|error| format!("{}: {error}", folder.display()))?;

    println!("| The sign's modulator | Tone | I2S | Sigma-delta |\n| --- | --- | --- | --- |");
    let mut near = Optics::default();
    near.distance_m = 1.0;
    let others = [Modulator::Basic, Modulator::External].map(|modulator| (modulator, TONE_HZ));
    let band = [TONE_HZ, 10_000.0, 15_000.0].map(|hz| (Modulator::Fine, hz));
    for (modulator, hz) in others.into_iter().chain(band) {
        let sign = SignParams::default().with_modulator(modulator);
        let heard = by_design(&sign, playing(&sign, hz)?, &near)?;
        print!("| `{modulator}` | {hz} Hz |");
        for sound in [heard.i2s, heard.sigma_delta] {
            let tone = tone_in_audio(&sound, hz).ok_or("no tone was heard")?;
            let dbfs = 20.0 * (tone.deviation_hz / f64::from(DEVIATION_HZ)).log10();
            print!(" {:.1} dB, at {dbfs:.1} dBFS |", tone.sinad_db);
        }
        println!();
    }
    lenses()?;
    let [distance, ambient] = ["sinad-distance.svg", "sinad-ambient.svg"].map(|it| folder.join(it));
    sweep(&distance, "Distance (m)", &DISTANCES_M, |optics, m| optics.distance_m = m)?;
    sweep(&ambient, "Ambient light (lux)", &AMBIENTS_LUX, |optics, lux| optics.ambient_lux = lux)
}

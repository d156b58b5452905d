//! Prints the tables of full color, of plans, of brightness and of row selects in `docs/reference/figures.md`.
//!
//! Its arguments are photographs, which it measures beside its own pictures.

use std::error::Error;
use std::path::PathBuf;
use std::time::Duration;

use glowcast_host::audio::Audio;
use glowcast_host::font::Font;
use glowcast_host::sign::{Show, Stage};
use glowcast_spec::receiver::ReceiverParams;
use glowcast_spec::sign::{Connector, Frame, HubParams, Modulator, RowSelect, SignParams};
use glowcast_spec::time::MILLISECOND;
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::receiver::{self, Beam};
use glowcast_testbench::sign::Scenario;
use glowcast_testbench::sign::meter::tone_in_audio;
use glowcast_testbench::sign::picture_meter::{PictureFigures, picture_in_flashes};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The bass, tones at and just under multiples of a round's rate, and two more.
const TONES_HZ: [f64; 11] =
    [30.0, 45.96, 70.0, 87.0, 91.91, 179.0, 183.82, 271.0, 367.65, 997.0, 15_000.0];

fn in_color(columns: u32, rows: u32, modulator: Modulator) -> Result<SignParams> {
    let panel = HubParams::new(Connector::Hub75, columns, rows)?;
    Ok(SignParams::hub(panel).with_modulator(modulator).with_depth(8)?)
}

fn playing(sign: &SignParams, frame: &Frame, hz: f64, dbfs: f64) -> Scenario {
    let tone = Audio::tone(hz, dbfs, Duration::from_secs(1));
    Scenario::new(sign, Some(Show::still_frame(frame.clone())), tone)
}

fn seen(sign: &SignParams, frame: &Frame, hz: f64) -> Result<PictureFigures> {
    let (mut scenario, mut engine) =
        (playing(sign, frame, hz, -1.0), Engine::new(sign, EngineKind::Model)?);
    scenario.run(&mut engine, 150 * MILLISECOND)?;
    scenario.retina().keep_flashes();
    scenario.run(&mut engine, 400 * MILLISECOND)?;
    Ok(picture_in_flashes(&scenario.retina().take_flashes(), frame).ok_or("no light")?)
}

/// The SINAD out of the `receiver` design at 1 m, once the picture has arrived. Silence is 0 dB.
fn heard_db(sign: &SignParams, frame: &Frame, percent: u8, dbfs: f64) -> Result<f64> {
    let (mut beam, mut engine) =
        (Beam::default(), Engine::new(&ReceiverParams::default(), EngineKind::Model)?);
    beam.optics.distance_m = 1.0;
    let mut scenario = receiver::Scenario::new(sign, playing(sign, frame, 997.0, dbfs), &beam)?;
    scenario.sign.set_brightness(percent);
    scenario.run(&mut engine, 150 * MILLISECOND)?;
    scenario.rig.take_heard();
    scenario.run(&mut engine, 450 * MILLISECOND)?;
    Ok(tone_in_audio(&scenario.rig.take_heard().i2s, 997.0).map_or(0.0, |it| it.sinad_db.max(0.0)))
}

fn pictures(sign: &SignParams) -> Result<Vec<(String, Frame)>> {
    let (width, height) = (sign.columns() as usize, sign.rows() as usize);
    let (stage, font) = (Stage::new(width, height, sign.palette()), Font::built_in(16));
    let first = |show: Show| show.frame_at(Duration::ZERO);
    let mut pictures = vec![
        ("Text".to_owned(), first(Show::text(&stage, &font, "GATE 12")?)),
        ("The demo's scene".to_owned(), first(Show::scene(&stage, &font, "glowcast")?)),
        (
            "Gray ramp".to_owned(),
            Frame::from_fn(width, height, |x, _| [(255 * x / (width - 1)) as u8; 3]),
        ),
    ];
    for path in std::env::args_os().skip(1).map(PathBuf::from) {
        let name = path.file_name().unwrap_or_default().display().to_string();
        pictures.push((name, first(Show::image(&stage, &path)?)));
    }
    Ok(pictures)
}

fn print_row(name: &str, sign: &SignParams, frames: &[Frame]) -> Result<()> {
    let cases = frames.iter().flat_map(|frame| TONES_HZ.map(|hz| seen(sign, frame, hz)));
    let all: Vec<_> = cases.collect::<Result<_>>()?;
    let worst = |of: fn(&PictureFigures) -> f64| all.iter().map(of).fold(f64::MIN, f64::max);
    let heard: Vec<_> =
        frames.iter().map(|frame| heard_db(sign, frame, 100, -1.0)).collect::<Result<_>>()?;
    println!(
        "| {name} | {:.2} | {:.1} | {:.1} | {:.3} | {:.3} | {:.0} dB |",
        worst(|it| it.mean_error),
        worst(|it| it.worst_error),
        worst(|it| it.flicker),
        -worst(|it| -it.duty),
        worst(|it| it.unheard),
        heard.into_iter().fold(f64::MAX, f64::min),
    );
    Ok(())
}

/// What is left of the picture and of the sound where the row takes time to choose.
fn print_row_selects() -> Result<()> {
    println!("| Size | Depth | Picture | Type 0 | Type 4 | Type 5 | Type 5 at -10 dBFS |");
    println!("|{}", " --- |".repeat(7));
    for (columns, rows, depth) in [(64, 32, 1), (128, 64, 1), (64, 32, 8), (64, 64, 8)] {
        let sign = |select| -> Result<_> {
            let panel = HubParams::new(Connector::Hub75, columns, rows)?.with_row_select(select)?;
            Ok(SignParams::hub(panel).with_modulator(Modulator::Fine).with_depth(depth)?)
        };
        let stage = Stage::new(columns as usize, rows as usize, sign(RowSelect::Binary)?.palette());
        let text = |rows| Show::text(&stage.scroll(0.0), &Font::built_in(rows), "GATE 12");
        let mut shows = vec![("Text as sent", text(rows as usize)?), ("Text of 7 rows", text(8)?)];
        if depth == 8 {
            shows.push(("The demo's scene", Show::scene(&stage, &Font::built_in(16), "glowcast")?));
        }
        for (name, show) in shows {
            let frame = show.frame_at(Duration::ZERO);
            print!("| {columns} x {rows} | {depth} | {name} |");
            for select in [RowSelect::Binary, RowSelect::Sm5266, RowSelect::Shift] {
                let sign = sign(select)?;
                let tones = [30.0, 91.91, 367.65, 735.29, 997.0].map(|hz| seen(&sign, &frame, hz));
                let errors = tones.into_iter().map(|it| Ok(it?.worst_error));
                let worst = errors.collect::<Result<Vec<_>>>()?.into_iter().fold(0.0, f64::max);
                print!(" {worst:.1}, {:.0} dB |", heard_db(&sign, &frame, 100, -1.0)?);
            }
            println!(" {:.0} dB |", heard_db(&sign(RowSelect::Shift)?, &frame, 100, -10.0)?);
        }
    }
    Ok(())
}

/// The longest plan of any of the pictures, at each size.
fn print_plans() -> Result<()> {
    println!("| Size | Longest plan |\n| --- | --- |");
    for (columns, rows) in [(32, 16), (64, 32), (64, 64), (128, 32)] {
        let sign = in_color(columns, rows, Modulator::Fine)?;
        let bytes = pictures(&sign)?.iter().map(|(_, frame)| sign.frame_bytes(frame).len()).max();
        println!("| {columns} x {rows} | {:.1} kB |", bytes.unwrap_or(0) as f64 / 1e3);
    }
    Ok(())
}

fn main() -> Result<()> {
    print_plans()?;
    println!();
    print_row_selects()?;
    println!();
    let usual = in_color(64, 32, Modulator::Fine)?;
    println!("| | Mean error | Worst error | Flicker | Duty | Unheard | Receiver |");
    println!("|{}", " --- |".repeat(7));
    for (name, frame) in pictures(&usual)? {
        print_row(&name, &usual, &[frame])?;
    }
    for sign in [
        in_color(64, 64, Modulator::Fine)?,
        in_color(128, 32, Modulator::Fine)?,
        in_color(64, 32, Modulator::Basic)?,
    ] {
        let frames: Vec<_> = pictures(&sign)?.into_iter().take(3).map(|(_, frame)| frame).collect();
        let name = format!(
            "The first three, {} x {} with `{}`",
            sign.columns(),
            sign.rows(),
            sign.modulator()
        );
        print_row(&name, &sign, &frames)?;
    }

    let percents = [100, 30, 10, 7, 5, 3, 2, 1];
    println!("\n| |{}", percents.map(|percent| format!(" {percent}% |")).concat());
    println!("|{}", " --- |".repeat(1 + percents.len()));
    for (sign, picture) in [(usual.with_depth(1)?, 0), (usual, 0), (usual, 1)] {
        let (name, frame) = pictures(&usual)?.swap_remove(picture);
        print!("| {name}, depth {} |", sign.depth());
        for percent in percents {
            print!(" {:.0} dB |", heard_db(&sign, &frame, percent, -1.0)?);
        }
        println!();
    }
    Ok(())
}

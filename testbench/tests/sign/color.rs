//! Depth 8, seen by the eye and heard in the light.

use std::time::Duration;

use glowcast_host::audio::Audio;
use glowcast_host::font::Font;
use glowcast_host::sign::{MAX_FLASH_BYTES, Show, Stage, Stored};
use glowcast_spec::Design;
use glowcast_spec::sign::link::{Kind, frame};
use glowcast_spec::sign::plan::{Line, Plan};
use glowcast_spec::sign::{Connector, Frame, HubParams, LIT_SHARE, Modulator, SignParams};
use glowcast_spec::time::{MICROSECOND, MILLISECOND, Picos};
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::sign::meter::tone_in_edges;
use glowcast_testbench::sign::picture_meter::{PictureFigures, picture_in_flashes};
use glowcast_testbench::sign::{Rig, Scenario};

use crate::support::*;

fn sign(columns: u32, rows: u32, modulator: Modulator) -> SignParams {
    let panel = HubParams::new(Connector::Hub75, columns, rows).unwrap();
    SignParams::hub(panel).with_modulator(modulator).with_depth(8).unwrap()
}

fn usual() -> SignParams {
    sign(64, 32, Modulator::Fine)
}

fn stage(sign: &SignParams) -> Stage {
    Stage::new(sign.columns() as usize, sign.rows() as usize, sign.palette())
}

fn scene(sign: &SignParams) -> Show {
    Show::scene(&stage(sign), &Font::built_in(13), "Hi").unwrap()
}

fn ramp() -> Frame {
    Frame::from_fn(64, 32, |x, _| [(x * 255 / 63) as u8; 3])
}

fn tone(hz: f64) -> Audio {
    Audio::tone(hz, -1.0, Duration::from_secs(1))
}

/// The picture, and the starts of its flashes, once both have settled.
fn watch(
    sign: &SignParams,
    mut scenario: Scenario,
    wanted: &Frame,
) -> (PictureFigures, Vec<(Picos, bool)>) {
    let mut engine = Engine::new(sign, EngineKind::Model).unwrap();
    scenario.run(&mut engine, 130 * MILLISECOND).unwrap();
    scenario.retina().keep_flashes();
    scenario.retina().drain_light();
    scenario.run(&mut engine, 300 * MILLISECOND).unwrap();
    let starts =
        scenario.retina().drain_light().filter(|it| it.1 > 0).map(|it| (it.0, true)).collect();
    (picture_in_flashes(&scenario.retina().take_flashes(), wanted).unwrap(), starts)
}

fn still(sign: &SignParams, frame: &Frame, hz: f64) -> (PictureFigures, Vec<(Picos, bool)>) {
    watch(sign, Scenario::new(sign, Some(Show::still_frame(frame.clone())), tone(hz)), frame)
}

fn is_good(it: &PictureFigures) -> bool {
    it.mean_error <= 0.8
        && it.worst_error <= 4.0
        && it.flicker <= 3.5
        && it.duty >= 0.33
        && it.unheard == 0.0
}

#[test]
fn ramps_text_and_bright_and_dark_scenes_are_true_and_carry_clean_sound() {
    let bright = scene(&usual()).frame_at(Duration::ZERO);
    let dim = |value| Frame::to_srgb(Frame::to_linear(value) / 20.0);
    let dark = Frame::from_fn(64, 32, |x, y| bright.row(y)[x].map(dim));
    let text = Show::text(&stage(&usual()), &Font::built_in(13), "GATE 12").unwrap();
    for (name, frame, hz) in [
        ("ramp", ramp(), 997.0),
        ("bright", bright, 4_999.0),
        ("dark", dark, 997.0),
        ("text", text.frame_at(Duration::ZERO), 997.0),
    ] {
        let (picture, starts) = still(&usual(), &frame, hz);
        let sinad_db = tone_in_edges(&starts, hz).unwrap().sinad_db;
        assert!(is_good(&picture) && sinad_db >= 78.0, "{name}: {picture:?}, {sinad_db} dB");
    }
}

#[test]
fn neither_the_bass_nor_a_tone_in_step_with_the_round_bends_a_ramp() {
    for hz in [30.0, 45.96, 87.0, 91.91, 183.82, 367.65, 2_757.35] {
        let (picture, _) = still(&usual(), &ramp(), hz);
        assert!(is_good(&picture), "{hz} Hz: {picture:?}");
    }
}

#[test]
fn other_sizes_and_the_basic_modulator_show_full_color_too() {
    let (fine, basic) = (Modulator::Fine, Modulator::Basic);
    for sign in [sign(64, 64, fine), sign(128, 32, fine), sign(32, 16, fine), sign(64, 32, basic)] {
        let (picture, _) = still(&sign, &scene(&sign).frame_at(Duration::ZERO), 997.0);
        assert!(is_good(&picture), "{}: {picture:?}", sign.options());
    }
}

#[test]
fn the_test_pattern_is_shown_until_the_first_plan() {
    for sign in SignParams::variants().into_iter().filter(|sign| sign.depth() == 8) {
        let pictures = play(&sign, None, Audio::silence(), 60 * MILLISECOND).pictures;
        assert_eq!(pictures, [sign.test_pattern()], "{}", sign.options());
    }
}

#[test]
fn a_still_and_an_animation_play_from_flash_with_their_sound() {
    let sign = usual().with_flash(true);
    let stored = |show: &Show| {
        let mut sound = Audio::tone(1000.0, -1.0, Duration::from_millis(100));
        Stored::new(&sign, Some(show), &mut sound, MAX_FLASH_BYTES).unwrap()
    };
    let scenario = Scenario::standalone(&sign, &stored(&Show::still_frame(ramp())));
    let (picture, starts) = watch(&sign, scenario, &ramp());
    assert!(is_good(&picture) && tone_in_edges(&starts, 1000.0).unwrap().sinad_db >= 78.0);

    // Its pictures change far faster than the sign can take them.
    let moving = stored(&scrolling(&sign, 2_000.0));
    let mut scenario = Scenario::standalone(&sign, &moving);
    scenario.run(&mut Engine::new(&sign, EngineKind::Model).unwrap(), 500 * MILLISECOND).unwrap();
    let light = scenario.retina().drain_light().filter(|it| it.1 > 0 && it.0 > 100 * MILLISECOND);
    let starts: Vec<_> = light.map(|it| (it.0, true)).collect();
    assert!(scenario.retina().take_frames().len() > 10);
    assert!(tone_in_edges(&starts, 1000.0).unwrap().sinad_db >= 78.0);
}

/// The share of the time that the panel is lit for, 40 ms after these frames.
fn lit_share(sign: &SignParams, frames: &[u8]) -> f64 {
    let (mut engine, mut rig) = (Engine::new(sign, EngineKind::Model).unwrap(), Rig::new(sign));
    rig.line.pause(10 * MICROSECOND);
    rig.line.send(&mut engine, frames);
    rig.run(&mut engine, 40 * MILLISECOND).unwrap();
    rig.retina().drain_light();
    rig.run(&mut engine, 80 * MILLISECOND).unwrap();
    let light: Vec<_> = rig.retina().drain_light().collect();
    light.chunks(2).map(|flash| (flash[1].0 - flash[0].0) as f64).sum::<f64>()
        / (40 * MILLISECOND) as f64
}

#[test]
fn a_plan_that_would_burn_a_row_gives_it_half_of_its_time() {
    let line = Line { row: 5, weight: 1023, columns: vec![0x3F; 64] };
    let plan = Plan { lines: vec![line], order: vec![0; 2] }.bytes();
    let share = 16.0 * lit_share(&usual(), &frame(Kind::Picture, 0, &plan));
    assert!((0.49..0.51).contains(&share), "{share}");
}

#[test]
fn the_brightness_changes_as_the_sign_runs_at_either_depth() {
    for sign in [SignParams::default().with_brightness(50).unwrap(), usual()] {
        for percent in [0, 7, 40, 100] {
            let share = lit_share(&sign, &frame(Kind::Brightness, 1, &[0, percent])) / LIT_SHARE;
            assert!(
                (100.0 * share - f64::from(percent)).abs() < 0.05 + 0.02 * f64::from(percent),
                "{percent}%: {share}"
            );
        }
    }
}

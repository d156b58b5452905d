//! The picture and the sound share one light, and neither spoils the other.

use std::time::Duration;

use glowcast_host::audio::Audio;
use glowcast_host::font::Font;
use glowcast_host::sign::{MAX_FLASH_BYTES, Show, Stage, Stored};
use glowcast_spec::Design;
use glowcast_spec::sign::{Color, Connector, HubParams, LIT_SHARE, Modulator, Picture, SignParams};
use glowcast_spec::time::MILLISECOND;
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::sign::Scenario;
use glowcast_testbench::sign::meter::tone_in_edges;
use glowcast_testbench::sign::picture_meter::{PictureFigures, picture_in_flashes};

use crate::support::*;

fn hub(connector: Connector, columns: u32, rows: u32) -> SignParams {
    SignParams::hub(HubParams::new(connector, columns, rows).unwrap())
}

/// Each kind of panel with each of the sign's own modulators.
fn signs() -> impl Iterator<Item = SignParams> {
    [SignParams::default(), hub(Connector::Hub08, 64, 16), hub(Connector::Hub75, 64, 32)]
        .into_iter()
        .flat_map(|sign| [sign, sign.with_modulator(Modulator::Fine)])
}

fn tone(hz: f64) -> Audio {
    Audio::tone(hz, -1.0, Duration::from_secs(1))
}

fn lit_rows(sign: &SignParams, is_lit: impl Fn(usize) -> bool) -> Picture {
    let color = |x, y| if is_lit(y) && (x + y) % 7 == 0 { Color::Amber } else { Color::Off };
    Picture::from_fn(sign.columns() as usize, sign.rows() as usize, color)
}

fn measure(sign: &SignParams, mut scenario: Scenario, picture: &Picture) -> PictureFigures {
    let mut engine = Engine::new(sign, EngineKind::Model).unwrap();
    scenario.run(&mut engine, 150 * MILLISECOND).unwrap();
    scenario.retina().keep_flashes();
    scenario.run(&mut engine, 300 * MILLISECOND).unwrap();
    picture_in_flashes(&scenario.retina().take_flashes(), &picture.into()).unwrap()
}

fn seen(sign: &SignParams, picture: &Picture, audio: Audio) -> PictureFigures {
    measure(sign, Scenario::new(sign, Some(Show::still(picture.clone())), audio), picture)
}

#[test]
fn every_period_has_light_and_the_brightness_stays_however_few_rows_are_lit() {
    for sign in signs() {
        for rows in [&[3, 4][..], &[0, 7, 15], &[2, 3, 4, 5, 6, 7, 8, 9, 10]] {
            let it = seen(&sign, &lit_rows(&sign, |y| rows.contains(&y)), tone(997.0));
            let is_even = it.worst_error < 1.0 && (it.duty / LIT_SHARE - 1.0).abs() < 0.02;
            assert!(it.unheard == 0.0 && is_even, "{} {rows:?}: {it:?}", sign.options());
        }
    }
}

#[test]
fn content_from_flash_has_light_in_every_period_too() {
    let sign = SignParams::default().with_flash(true);
    let picture = lit_rows(&sign, |y| y % 5 == 1);
    let mut sound = Audio::tone(1000.0, -1.0, Duration::from_millis(100));
    let stored =
        Stored::new(&sign, Some(&Show::still(picture.clone())), &mut sound, MAX_FLASH_BYTES);
    assert_eq!(
        measure(&sign, Scenario::standalone(&sign, &stored.unwrap()), &picture).unheard,
        0.0
    );
}

#[test]
fn two_rows_of_32_get_a_flash_that_can_be_heard_and_no_more_than_half_their_time() {
    for modulator in [Modulator::Basic, Modulator::Fine] {
        let sign = hub(Connector::Hub75, 64, 64).with_modulator(modulator);
        let it = seen(&sign, &lit_rows(&sign, |y| y == 5 || y == 50), tone(997.0));
        assert!(it.unheard == 0.0 && (0.39..0.41).contains(&it.duty), "{modulator}: {it:?}");
    }
}

#[test]
fn one_row_and_a_dimmed_sign_keep_their_brightness() {
    for sign in signs() {
        for (percent, rows) in [(100, 1), (30, 2), (10, 9)] {
            let sign = sign.with_brightness(percent).unwrap();
            let it = seen(&sign, &lit_rows(&sign, |y| y < rows), Audio::silence());
            let share = it.duty / LIT_SHARE * 100.0 / f64::from(percent);
            assert!((share - 1.0).abs() < 0.03, "{} {rows}: {it:?}", sign.options());
        }
    }
}

#[test]
fn an_external_carrier_passes_whole_unless_rows_are_left_out() {
    let sign = SignParams::default().with_modulator(Modulator::External);
    let text = seen(&sign, &lit_rows(&sign, |y| (3..12).contains(&y)), tone(997.0));
    assert!(text.unheard == 0.0 && (0.48..=0.5).contains(&text.duty), "{text:?}");
    let edges = play(&sign, None, tone(997.0), 200 * MILLISECOND).edges;
    assert!(tone_in_edges(&edges, 997.0).unwrap().sinad_db > 85.0);
}

#[test]
fn no_tone_stripes_the_panel_or_makes_it_throb() {
    // Each panel gets the bass, and the tones in step with its scan.
    let panels = [
        (SignParams::default(), [40.0, 3_125.0, 6_250.0]),
        (hub(Connector::Hub75, 64, 32), [30.0, 1_562.5, 3_125.0]),
        (hub(Connector::Hub75, 128, 64).with_modulator(Modulator::Fine), [40.0, 390.6, 781.25]),
    ];
    for (sign, tones) in panels {
        for hz in tones {
            let it = seen(&sign, &lit_rows(&sign, |_| true), tone(hz));
            let is_steady = it.worst_error <= 4.0 && it.flicker <= 3.5 && it.duty >= 0.33;
            assert!(is_steady, "{} at {hz} Hz: {it:?}", sign.options());
        }
    }
}

#[test]
fn the_ends_of_the_flashes_still_carry_scrolling_text_at_50_db() {
    for sign in signs().filter(|sign| sign.modulator() == Modulator::Fine) {
        let (width, height) = (sign.columns() as usize, sign.rows() as usize);
        let stage = Stage::new(width, height, sign.palette()).scroll(90.0);
        let show = Show::text(&stage, &Font::built_in(height), "a.   Tj  ... gone").unwrap();
        let edges = play(&sign, Some(show), tone(997.0), 900 * MILLISECOND).edges;
        let tone = tone_in_edges(&edges, 997.0).unwrap();
        assert!(tone.sinad_db >= 50.0, "{}: {tone:?}", sign.options());
    }
}

#[test]
fn a_blank_picture_leaves_the_panel_dark() {
    for sign in signs() {
        let blank = Show::still(lit_rows(&sign, |_| false));
        let edges = play(&sign, Some(blank), Audio::silence(), 60 * MILLISECOND).edges;
        assert!(edges.last().is_some_and(|&(at, _)| at < 40 * MILLISECOND), "{}", sign.options());
    }
}

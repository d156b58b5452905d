//! The sign on HUB08 and HUB75 panels. The tests that run on every variant cover them too.

use std::time::Duration;

use glowcast_host::audio::Audio;
use glowcast_host::sign::Show;
use glowcast_spec::sign::{
    Color, Connector, HubParams, LIT_SHARE, Modulator, Picture, SignParams, pins,
};
use glowcast_spec::time::{MILLISECOND, Picos};
use glowcast_testbench::Violation;
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::sign::meter::tone_in_edges;
use glowcast_testbench::sign::picture_meter::picture_in_flashes;
use glowcast_testbench::sign::{HubPanel, Scenario};

use crate::support::*;

fn hub75(columns: u32, rows: u32) -> HubParams {
    HubParams::new(Connector::Hub75, columns, rows).unwrap()
}

/// What a panel makes of the test pattern of a sign that was built for `built`.
fn test_pattern_on(panel: HubParams, built: HubParams) -> Result<Option<Picture>, Violation> {
    let mut engine = Engine::new(&SignParams::hub(built), EngineKind::Model).unwrap();
    let mut panel = HubPanel::new(&panel);
    engine.run(4 * MILLISECOND);
    engine.drain().try_for_each(|change| panel.see(change))?;
    Ok(panel.retina().take_pictures().pop().map(|(_, picture)| picture))
}

fn is_dark(picture: &Picture) -> bool {
    (0..picture.height()).all(|row| picture.row(row).iter().all(|&color| color == Color::Off))
}

#[test]
fn every_size_shows_its_picture_at_both_ends_of_the_carriers_range() {
    let hub08 = |columns, rows| HubParams::new(Connector::Hub08, columns, rows).unwrap();
    let long_wait = hub75(80, 32).with_dead_time(1583).unwrap();
    for panel in
        [hub75(32, 16), hub75(64, 64), hub75(256, 64), long_wait, hub08(64, 16), hub08(256, 32)]
    {
        let (sign, layout) = (SignParams::hub(panel), panel.layout());
        let length = 10 + Picos::from(layout.rows() * layout.segments()) / 40;
        for level in [i16::MIN, i16::MAX] {
            let (picture, audio) =
                (random_picture(&sign, 9), Audio::from_samples(vec![level; 48_000]));
            let seen = play(&sign, Some(Show::still(picture.clone())), audio, length * MILLISECOND);
            assert!(seen.pictures == [sign.test_pattern(), picture], "{panel:?} at {level}");
        }
    }
}

#[test]
fn a_64x32_panel_refreshes_at_over_300_hz_on_the_slowest_carrier() {
    let sign = SignParams::hub(hub75(64, 32));
    let mut scenario = Scenario::new(&sign, None, Audio::from_samples(vec![i16::MIN; 9600]));
    scenario.run(&mut Engine::new(&sign, EngineKind::Model).unwrap(), 100 * MILLISECOND).unwrap();
    assert!((174..=177).contains(&scenario.retina().scans()), "55.9 kHz over 16 rows of 2 periods");
}

#[test]
fn the_sound_is_as_clean_as_on_a_matrix_at_any_brightness() {
    let heard = |sign: SignParams| {
        let tone = Audio::tone(997.0, -1.0, Duration::from_secs(1));
        let seen = play(&sign, None, tone, 200 * MILLISECOND);
        let lit: Picos = seen.edges.chunks(2).map(|flash| flash[1].0 - flash[0].0).sum();
        (tone_in_edges(&seen.starts(), 997.0).unwrap(), lit as f64 / (200 * MILLISECOND) as f64)
    };
    let (matrix, _) = heard(SignParams::default());
    for percent in [100, 50, 10] {
        let (tone, duty) = heard(SignParams::hub(hub75(64, 32)).with_brightness(percent).unwrap());
        assert!((tone.sinad_db - matrix.sinad_db).abs() < 1.0, "{percent}%: {tone:?}");
        assert!(
            (duty - LIT_SHARE * f64::from(percent) / 100.0).abs() < 0.004,
            "{percent}%: {duty}"
        );
    }
}

#[test]
fn each_option_mends_the_panel_that_needs_it() {
    let plain = hub75(64, 16);
    let right = Ok(Some(SignParams::hub(plain).test_pattern()));
    let orders = ["rbg", "grb", "gbr", "brg", "bgr"]
        .map(|it| plain.with_color_order(it.parse().unwrap()).unwrap());
    let others = [
        plain.with_inversion(true, false),
        plain.with_inversion(false, true),
        plain.with_fm6126a(true),
    ];
    for panel in orders.into_iter().chain(others) {
        assert!(test_pattern_on(panel, panel) == right, "{panel:?}");
        assert!(test_pattern_on(panel, plain) != right, "{panel:?}");
    }
}

#[test]
fn a_slow_panel_needs_its_dead_time_under_a_loud_high_tone() {
    let slow = hub75(64, 16).with_dead_time(1000).unwrap();
    let [plain, mended] = [hub75(64, 16), slow].map(|built| {
        let (sign, end) = (SignParams::hub(built), 20 * MILLISECOND);
        let mut engine = Engine::new(&sign, EngineKind::Model).unwrap();
        engine.record(end);
        let tone = Audio::tone(5_000.0, -1.0, Duration::from_secs(1));
        Scenario::new(&sign, None, tone).run(&mut engine, end).unwrap();
        let mut panel = HubPanel::new(&slow);
        engine.take_tape().outputs.into_iter().try_for_each(|change| panel.see(change))
    });
    assert!(plain.unwrap_err().to_string().contains("would ghost") && mended.is_ok());
}

#[test]
fn fm6126a_chips_wake_only_if_the_whole_chain_is_set_up() {
    let [one, two] = [64, 128].map(|columns| hub75(columns, 16).with_fm6126a(true));
    assert!(is_dark(&test_pattern_on(two, one).unwrap().unwrap()));
    assert!(!is_dark(&test_pattern_on(two, two).unwrap().unwrap()));
    // A panel that has other chips shows its picture too.
    assert_eq!(test_pattern_on(hub75(64, 16), one), Ok(Some(SignParams::hub(one).test_pattern())));
}

#[test]
fn fm6126a_chips_that_get_their_power_late_wake_unseen_and_unheard() {
    let chain = hub75(64, 32).with_fm6126a(true).with_dead_time(1583).unwrap();
    for depth in [1, 8] {
        let sign =
            SignParams::hub(chain).with_modulator(Modulator::Fine).with_depth(depth).unwrap();
        let mut engine = Engine::new(&sign, EngineKind::Model).unwrap();
        let (picture, tone) =
            (random_picture(&sign, 1), Audio::tone(997.0, -1.0, Duration::from_secs(1)));
        let mut scenario = Scenario::new(&sign, Some(Show::still(picture.clone())), tone);
        scenario.run(&mut engine, 100 * MILLISECOND).unwrap();
        scenario.retina().keep_flashes();
        scenario.retina().drain_light();
        engine.record(u64::MAX);
        scenario.run(&mut engine, 400 * MILLISECOND).unwrap();

        let seen =
            picture_in_flashes(&scenario.retina().take_flashes(), &(&picture).into()).unwrap();
        assert!(seen.flicker < 2.0 && seen.unheard == 0.0, "depth {depth}: {seen:?}");
        let starts: Vec<_> =
            scenario.retina().drain_light().step_by(2).map(|it| (it.0, true)).collect();
        assert!(tone_in_edges(&starts, 997.0).unwrap().sinad_db > 80.0);

        let (mut late, outputs) = (HubPanel::new(&chain), engine.take_tape().outputs);
        let in_the_dark =
            outputs.into_iter().skip_while(|change| !pins::LATCH.is_high(change.levels));
        in_the_dark.into_iter().try_for_each(|change| late.see(change)).unwrap();
        let leds: Vec<_> = late.retina().drain_light().step_by(2).map(|it| it.1).collect();
        assert!(
            leds[..1000].iter().all(|&it| it == 0)
                && leds[leds.len() - 1000..].iter().all(|&it| it > 0)
        );
    }
}

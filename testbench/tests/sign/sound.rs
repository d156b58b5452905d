use std::time::Duration;

use glowcast_host::audio::Audio;
use glowcast_host::sign::Show;
use glowcast_spec::sign::link::{Kind, StatusReader, frame};
use glowcast_spec::sign::{AudioIn, Color, Modulator, Picture, SignParams};
use glowcast_spec::time::{MILLISECOND, Picos};
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::sign::Rig;
use glowcast_testbench::sign::meter::{tone_in_audio, tone_in_edges};
use glowcast_testbench::sign::receiver::{Optics, Receiver};

use crate::support::*;

const LENGTH: Picos = 250 * MILLISECOND;

fn test_tone() -> Audio {
    Audio::tone(997.0, -1.0, Duration::from_secs(1))
}

#[test]
fn a_tone_comes_through_the_light_at_its_level_and_clean() {
    for (sign, sinad_db) in all_modulators().into_iter().zip([50.0, 80.0, 85.0]) {
        let seen = play(&sign, Some(scrolling(&sign, 100.0)), test_tone(), LENGTH);
        let tone = tone_in_edges(&seen.starts()[2000..], 997.0).unwrap();
        assert!(tone.sinad_db >= sinad_db, "{sign:?}: {tone:?}");
        assert!((tone.deviation_hz / 39_300.0 - 1.0).abs() < 0.01, "{sign:?}: {tone:?}");
        assert_eq!((seen.link.underruns, seen.link.damaged), (0, 0));
    }
}

#[test]
fn the_receiver_hears_the_tone_from_across_a_room() {
    let sign = SignParams::default();
    let seen = play(&sign, Some(scrolling(&sign, 30.0)), test_tone(), LENGTH);
    let (mut receiver, mut heard) = (Receiver::new(&Optics::default()).unwrap(), Vec::new());
    seen.light.iter().for_each(|&(at, leds)| receiver.light(at, leds));
    receiver.take_audio(&mut heard);
    let tone = tone_in_audio(&heard[2400..], 997.0).unwrap();
    assert!(tone.sinad_db > 45.0, "{tone:?}");
}

#[test]
fn no_picture_moves_the_start_of_a_flash() {
    for sign in all_modulators() {
        let edges = |show| play(&sign, show, Audio::tune(), 120 * MILLISECOND).starts();
        let untouched = edges(None);
        let dots = |x, y| if x == 9 && y % 9 == 3 { Color::Red } else { Color::Off };
        let dots = Show::still(Picture::from_fn(64, 16, dots));
        for show in [dots, Show::still(random_picture(&sign, 1)), scrolling(&sign, 10_000.0)] {
            // The last flash is reported only once it has ended.
            let starts = edges(Some(show));
            assert!(starts.len().abs_diff(untouched.len()) <= 1, "{sign:?}");
            assert!(starts.iter().zip(&untouched).all(|(a, b)| a == b), "{sign:?}");
        }
    }
}

#[test]
fn an_underrun_gives_silence_and_is_counted() {
    let sign = SignParams::default();
    let (mut engine, mut rig) = (Engine::new(&sign, EngineKind::Model).unwrap(), Rig::new(&sign));
    let mut carrier_hz_at = |engine: &mut Engine, bytes: &[u8], at| {
        rig.line.pause(MILLISECOND / 100);
        rig.line.send(engine, bytes);
        rig.run(engine, at).unwrap();
        let edges: Vec<_> = rig.retina().drain_light().map(|(at, leds)| (at, leds > 0)).collect();
        final_carrier_hz(&edges).round()
    };
    let loud = frame(Kind::Audio, 0, &i16::MAX.to_le_bytes().repeat(200));
    assert!(carrier_hz_at(&mut engine, &loud, 5 * MILLISECOND) > 144_000.0);
    assert_eq!(carrier_hz_at(&mut engine, &[], 9 * MILLISECOND), 100_000.0);
    carrier_hz_at(&mut engine, &frame(Kind::Poll, 1, &[]), 11 * MILLISECOND);

    let mut reader = StatusReader::default();
    let statuses = rig.replies.take(engine.now()).into_iter().filter_map(|byte| reader.push(byte));
    assert_eq!(statuses.map(|status| status.underruns).collect::<Vec<_>>(), [0, 1]);
}

#[test]
fn a_tone_into_the_adc_comes_through_the_light() {
    let sign = SignParams::default().with_modulator(Modulator::Fine);
    let sign = sign.with_audio_in(AudioIn::I2s).unwrap();
    let starts = play(&sign, None, test_tone(), 280 * MILLISECOND).starts();
    let (waking, playing) = starts.split_at(starts.partition_point(|it| it.0 < 200 * MILLISECOND));
    let silent = &waking[100..18_000];
    assert!(silent.windows(2).all(|it| (it[1].0 - it[0].0).abs_diff(10_000_000) < 40_000));
    let tone = tone_in_edges(playing, 997.0).unwrap();
    // Its frames are 256 clocks, not 250, and the gain goes with the square.
    assert!(tone.sinad_db > 78.0 && (tone.deviation_hz / 41_200.0 - 1.0).abs() < 0.01, "{tone:?}");
}

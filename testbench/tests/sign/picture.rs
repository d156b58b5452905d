use std::time::Duration;

use glowcast_host::audio::Audio;
use glowcast_host::sign::Show;
use glowcast_spec::sign::link::{Kind, frame};
use glowcast_spec::sign::{Modulator, SignParams};
use glowcast_spec::time::MILLISECOND;
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::sign::Rig;

use crate::support::*;

#[test]
fn a_sign_that_is_sent_no_picture_shows_its_test_pattern() {
    for sign in scanned_variants() {
        let pictures = play(&sign, None, Audio::silence(), 5 * MILLISECOND).pictures;
        assert_eq!(pictures, [sign.test_pattern()], "{sign:?}");
    }
}

#[test]
fn the_picture_is_right_at_both_ends_of_the_carriers_range() {
    // An ADC takes longer than this to wake.
    for sign in scanned_variants().filter(|it| !it.has_adc()) {
        let full_hz = if sign.modulator() == Modulator::Fine { 44_000.0 } else { 44_100.0 };
        for (level, carrier_hz) in [(i16::MIN, 1e5 - full_hz), (i16::MAX, 1e5 + full_hz)] {
            let (picture, audio) =
                (random_picture(&sign, 2), Audio::from_samples(vec![level; 4800]));
            let seen = play(&sign, Some(Show::still(picture.clone())), audio, 30 * MILLISECOND);
            assert_eq!(seen.pictures, [sign.test_pattern(), picture], "{sign:?}");
            let hz = final_carrier_hz(&seen.edges);
            assert!((hz - carrier_hz).abs() < 60.0, "{sign:?}: {hz} Hz");
        }
    }
}

#[test]
fn scrolling_never_tears() {
    for sign in scanned_variants() {
        let show = scrolling(&sign, 500.0);
        let whole: Vec<_> = (0..200).map(|ms| show.picture_at(Duration::from_millis(ms))).collect();
        let seen = play(&sign, Some(show), Audio::tune(), 200 * MILLISECOND);
        assert!(seen.pictures.len() > 25, "{sign:?}: {} pictures", seen.pictures.len());
        assert!(seen.pictures[1..].iter().all(|picture| whole.contains(picture)), "{sign:?}");
    }
}

#[test]
fn a_damaged_frame_changes_nothing_and_the_next_is_shown() {
    let sign = SignParams::default();
    let [lost, shown] = [3, 4].map(|seed| random_picture(&sign, seed));
    let [mut first, second] =
        [&lost, &shown].map(|p| frame(Kind::Picture, 0, &sign.picture_bytes(p)));
    first[100] ^= 0x10;

    let (mut engine, mut rig) = (Engine::new(&sign, EngineKind::Model).unwrap(), Rig::new(&sign));
    rig.line.pause(MILLISECOND / 100);
    rig.line.send(&mut engine, &[first, second].concat());
    rig.run(&mut engine, 10 * MILLISECOND).unwrap();
    let pictures = rig.retina().take_pictures().into_iter().map(|(_, picture)| picture);
    assert_eq!(pictures.collect::<Vec<_>>(), [sign.test_pattern(), shown]);
}

#[cfg(feature = "tools")]
#[test]
fn the_exported_verilog_shows_the_picture_under_icarus() {
    use glowcast_testbench::{sign::Scenario, verilog};

    for sign in all_modulators() {
        let picture = random_picture(&sign, 5);
        let mut engine = Engine::new(&sign, EngineKind::Model).unwrap();
        engine.record(u64::MAX);
        let mut scenario = Scenario::new(&sign, Some(Show::still(picture.clone())), Audio::tune());
        scenario.run(&mut engine, 6 * MILLISECOND).unwrap();

        let export = glowcast_hdl::export::export(&sign).unwrap();
        let tape = verilog::replay(&sign, (&export).into(), &engine.take_tape()).unwrap();
        let mut rig = Rig::new(&sign);
        rig.watch(tape.outputs, tape.end).unwrap();
        let pictures = rig.retina().take_pictures().into_iter().map(|(_, picture)| picture);
        assert_eq!(pictures.collect::<Vec<_>>(), [sign.test_pattern(), picture]);
    }
}

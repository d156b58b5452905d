use glowcast_spec::switches::{Key, KeypadParams};
use glowcast_spec::time::{MICROSECOND, MILLISECOND, SECOND};
use glowcast_testbench::lockstep::Random;
use glowcast_testbench::switches::Diodes;
use rand::{RngExt, SeedableRng};

use crate::Bench;

fn keypad(seed: u64) -> Bench {
    let keypad = KeypadParams::default();
    Bench::new(&keypad, keypad.scanner(), seed)
}

#[test]
fn all_40_keys_are_sent_and_shown() {
    let mut bench = keypad(1);
    bench.wait_ms(60);
    assert_eq!(bench.rig.lcd.text(), "--");
    assert_eq!(Key::all().count(), 40);
    for key in Key::all() {
        bench.rig.switches.press(bench.now(), key, 40 * MILLISECOND);
        bench.wait_ms(100);
        assert_eq!(bench.rig.take_keys(), [key]);
        assert_eq!(bench.rig.lcd.text(), format!("{}{}", key.row(), key.column()));
    }
}

#[test]
fn a_key_is_reported_once_within_30_ms_through_10_ms_of_bounce() {
    let (mut bench, mut random) = (keypad(2), Random::seed_from_u64(2));
    assert_eq!(bench.rig.switches.bounce, 10 * MILLISECOND);
    let mut slowest = 0;
    for key in Key::all().cycle().take(2000) {
        let (at, hold) = (bench.now(), random.random_range(30 * MILLISECOND..80 * MILLISECOND));
        bench.rig.switches.press(at, key, hold);
        let mut keys = vec![];
        while keys.is_empty() && bench.now() < at + 30 * MILLISECOND {
            bench.run_to(bench.now() + 250 * MICROSECOND);
            keys = bench.rig.take_keys();
        }
        assert_eq!(keys, [key]);
        slowest = slowest.max(bench.now() - at);
        bench.run_to(at + hold + random.random_range(30 * MILLISECOND..50 * MILLISECOND));
        assert_eq!(bench.rig.take_keys(), []);
    }
    println!("slowest: {} us", slowest / MICROSECOND);
}

#[test]
fn several_keys_at_once_never_give_one_that_was_not_pressed() {
    for diodes in [Diodes::PerContact, Diodes::PerConductor] {
        let (mut bench, mut random) = (keypad(3), Random::seed_from_u64(3));
        bench.rig.switches.diodes = diodes;
        let mut reported = 0;
        for _ in 0..600 {
            // Two columns only, so that keys often share a conductor.
            let near = Key::all().filter(|key| key.column() <= 2);
            let pressed: Vec<_> = near.filter(|_| random.random_ratio(1, 4)).collect();
            for key in &pressed {
                let at = bench.now() + random.random_range(0..15 * MILLISECOND);
                bench.rig.switches.press(at, *key, random.random_range(30..70) * MILLISECOND);
            }
            bench.wait_ms(130);
            let keys = bench.rig.take_keys();
            let is_once = |key: &Key| keys.iter().filter(|it| *it == key).count() == 1;
            assert!(
                keys.iter().all(|key| pressed.contains(key) && is_once(key)),
                "{keys:?} of {pressed:?}"
            );
            reported += keys.len();
        }
        assert!(reported > 100, "{reported}");
    }
}

#[test]
fn fast_typing_loses_no_key_and_keeps_their_order() {
    for diodes in [Diodes::PerContact, Diodes::PerConductor] {
        let (mut bench, mut random) = (keypad(5), Random::seed_from_u64(5));
        bench.rig.switches.diodes = diodes;
        // Every pair of four rows and two columns, and so of lines and conductors both like and unlike.
        let near = Vec::from_iter(Key::all().filter(|key| key.row() <= 4 && key.column() <= 2));
        let pairs = near.iter().flat_map(|&a| near.iter().map(move |&b| [a, b]));
        for keys in pairs.filter(|[a, b]| a != b).cycle().take(560) {
            // The second comes from 30 ms before the first is let go, to 20 ms after.
            let later = random.random_range(50 * MILLISECOND..100 * MILLISECOND);
            bench.rig.switches.press(bench.now(), keys[0], 80 * MILLISECOND);
            bench.rig.switches.press(bench.now() + later, keys[1], 80 * MILLISECOND);
            bench.wait_ms(230);
            assert_eq!(bench.rig.take_keys(), keys, "{later} ps apart");
        }
    }
}

#[test]
fn with_no_diodes_two_keys_on_a_line_short_two_drivers() {
    let mut bench = keypad(4);
    bench.rig.switches.diodes = Diodes::None;
    bench.rig.switches.press(0, Key::new(1, 1).unwrap(), SECOND);
    bench.wait_ms(100);
    bench.rig.switches.press(bench.now(), Key::new(2, 4).unwrap(), SECOND);
    let violation = bench.rig.run(&mut bench.engine, SECOND).unwrap_err();
    assert!(violation.what.contains("join a high conductor to a low one"), "{violation}");
}

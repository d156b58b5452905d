use glowcast_spec::messages::{Rom, pins};
use glowcast_spec::time::{MILLISECOND, SECOND, to_seconds};

use crate::support::{Bench, MOMENT};

const GUARD: [&str; 3] = ["GUARD DOOR OPEN", "CLOSE IT, THEN", "PRESS START"];

#[test]
fn three_units_step_at_the_set_rate_and_the_last_has_its_full_time() {
    for rate in [20, 47, 60] {
        let mut bench = Bench::new(Rom::example(), rate);
        let mut frames = bench.select(3).frames(MOMENT);
        frames.extend(bench.select(1).frames(10 * SECOND));
        let texts: Vec<_> = frames.iter().map(|frame| frame.text().trim_end().to_owned()).collect();
        assert_eq!(texts, [&GUARD[..], &["MACHINE READY"]].concat());
        for pair in frames.windows(2) {
            let measured = 60.0 / to_seconds(pair[1].at - pair[0].at);
            assert!((measured / f64::from(rate) - 1.0).abs() < 0.01, "{measured} for {rate}");
        }
    }
}

#[test]
fn the_last_unit_stays_up_and_the_message_can_be_shown_again() {
    let mut bench = Bench::example();
    assert_eq!(bench.select(3).texts(10 * SECOND), GUARD);
    assert_eq!(bench.select(3).texts(10 * SECOND), GUARD);
}

#[test]
fn select_is_ignored_until_the_last_unit_has_had_its_time() {
    let mut bench = Bench::example();
    let mut texts = bench.select(3).texts(MOMENT);
    for _ in 0..29 {
        texts.extend(bench.force(1).texts(101 * MILLISECOND));
    }
    assert_eq!(texts, GUARD);
    bench.texts(100 * MILLISECOND);
    assert_eq!(bench.force(1).texts(MOMENT), ["MACHINE READY"]);
}

#[test]
fn a_selection_during_the_first_scan_of_a_long_message_replaces_it() {
    let mut bench = Bench::example();
    bench.select(3).texts(6 * MILLISECOND);
    assert_eq!(bench.select(1).texts(3 * SECOND), [GUARD[0], "MACHINE READY"]);
}

#[test]
fn a_sequence_with_no_period_stops_at_unit_127_and_every_character_reads_back() {
    let mut bench = Bench::example();
    assert_eq!(bench.select(124).texts(6 * SECOND).concat(), String::from_iter(' '..='_'));
    assert!(!bench.is_high(pins::SEQUENCING));
}

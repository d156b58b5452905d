//! External carriers that no VCO should make.

use glowcast_spec::Design;
use glowcast_spec::pins::Pin;
use glowcast_spec::sign::{Connector, HubParams, MatrixParams, Modulator, SignParams, pins};
use glowcast_spec::time::{MILLISECOND, NANOSECOND};
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::lockstep::Exercised;

/// For how many thousandths of the time each row is lit, if the carrier is low and high for these
/// nanoseconds in turn.
fn shares<D: Exercised>(design: &D, row: Pin, pattern: &[u64]) -> Vec<u64> {
    let (mut engine, end) = (Engine::new(design, EngineKind::Model).unwrap(), 21 * MILLISECOND);
    let (mut at, mut spans) =
        (20 * NANOSECOND, pattern.iter().cycle().zip([true, false].iter().cycle()));
    while let Some((span, &level)) = spans.next().filter(|_| at < end) {
        at += span * NANOSECOND;
        engine.schedule(at, pins::CARRIER, level);
    }
    engine.run(end);
    let changes: Vec<_> = engine.drain().filter(|change| change.at > MILLISECOND).collect();
    let mut lit = vec![0; 16];
    for pair in changes.windows(2).filter(|pair| !pins::OE_N.is_high(pair[0].levels)) {
        lit[row.get(pair[0].levels) as usize] += pair[1].at - pair[0].at;
    }
    lit.into_iter().map(|lit| lit * 1000 / (end - MILLISECOND)).collect()
}

fn on_every_design(pattern: &[u64], is_right: impl Fn(u64) -> bool) {
    let hub = SignParams::hub(HubParams::new(Connector::Hub75, 64, 32).unwrap());
    let signs = [(SignParams::default(), pins::ROW), (hub, pins::ADDRESS)];
    let of_signs = signs.map(|(sign, row)| {
        (sign.options(), shares(&sign.with_modulator(Modulator::External), row, pattern))
    });
    let of_core = ("core".to_owned(), shares(&MatrixParams::default(), pins::ROW, pattern));
    for (name, shares) in of_signs.into_iter().chain([of_core]) {
        assert!(shares.iter().all(|&share| is_right(share)), "{name}, {pattern:?}: {shares:?}");
    }
}

#[test]
fn ringing_edges_leave_every_row_its_share() {
    for gap in [5, 40, 200] {
        let (falling, rising) =
            ([gap, gap, 5000 - 2 * gap, 5000], [5000, gap, gap, 5000 - 2 * gap]);
        for pattern in [falling, rising] {
            on_every_design(&pattern, |share| (28..=34).contains(&share));
        }
    }
}

#[test]
fn a_carrier_that_favors_one_row_cannot_give_it_more_than_a_ninth_of_the_time() {
    for (long, quick) in [(19_000, 100), (10_900, 300), (10_900, 3_400), (10_900, 3_500)] {
        let pattern = [&[quick, long][..], &[2 * quick - 100, 100].repeat(15)].concat();
        on_every_design(&pattern, |share| share < 111);
    }
}

#[test]
fn a_slow_carrier_or_a_fast_one_keeps_no_row_dark() {
    for pattern in [[22_000, 10_000], [30_000, 200], [15_000, 15_000], [100, 50_000], [500, 500]] {
        on_every_design(&pattern, |share| (1..=70).contains(&share));
    }
}

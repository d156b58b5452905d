//! Random plans for a sign of depth 8, which no planner would make.

use glowcast_spec::sign::SignParams;
use glowcast_spec::sign::plan::{Line, Plan};
use rand::RngExt;

use crate::lockstep::Random;

/// The bytes of a plan with this many lines and entries. Some entries name no line, and some rows
/// are not on the panel. If it is `greedy`, one row asks for far more than its share.
pub(super) fn random_plan(
    sign: &SignParams,
    random: &mut Random,
    (lines, entries): (usize, usize),
    greedy: bool,
) -> Vec<u8> {
    let hot_row = random.random_range(0..32);
    let mut line = |_| Line {
        row: if greedy { hot_row } else { random.random_range(0..32) },
        weight: match random.random_range(0..4) {
            _ if greedy => random.random_range(900..1024),
            0 => random.random_range(0..24),
            _ => random.random_range(0..1024),
        },
        columns: (0..sign.layout().segments()).map(|_| random.random_range(0..64)).collect(),
    };
    let lines: Vec<_> = (0..lines).map(&mut line).collect();
    let order = (0..entries).map(|_| random.random_range(0..=lines.len().min(255)) as u8).collect();
    let mut bytes = Plan { lines, order }.bytes();
    // The top bits of the count mean nothing.
    bytes[1] |= random.random::<u8>() << 3;
    bytes
}

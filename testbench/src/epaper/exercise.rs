//! Random stimulus for the e-paper writer.

use glowcast_spec::epaper::{BRIGHTEN, END, EpaperParams, LINE_ROWS, Method, pins};
use glowcast_spec::sign::link::{BAUD, Kind, StatusReader, frame};
use glowcast_spec::sign::pins::{RX, TX};
use glowcast_spec::time::{MICROSECOND, MILLISECOND, Picos};
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::Panel;
use crate::engine::Engine;
use crate::lockstep::{Exercised, Random};
use crate::sign::heckler::Heckler;
use crate::uart::{Listener, Transmitter};

fn is_slow(params: &EpaperParams) -> bool {
    params.timing().saturation_us > 1_000
}

/// A record with blank rows, levels that do not exist, and now and then no text line or method.
fn record(params: &EpaperParams, random: &mut Random, is_plain: bool) -> Vec<u8> {
    let mut bytes = vec![random.random_range(0..params.text_lines()) as u8, Method::Scroll as u8];
    if !is_plain {
        bytes[0] ^= u8::from(random.random_bool(0.2)) << random.random_range(0..8);
        bytes[1] = random.random();
    }
    for _ in 0..LINE_ROWS {
        // Where a row takes long to write, most are blank, so that a run gets to many lines.
        let choices = if is_slow(params) { 12 } else { 3 };
        let mask = [u8::MAX, 0x11].get(random.random_range(0..choices)).copied().unwrap_or(0);
        let mask = if is_plain { u8::MAX } else { mask };
        // Short rows leave room to add to.
        let length =
            if is_plain { u32::MAX } else { random.random_range(0..12 * params.row_bytes()) };
        let kept = |at: u32| ((1_u32 << length.saturating_sub(8 * at).min(8)) - 1) as u8;
        bytes.extend((0..params.row_bytes()).map(|at| random.random::<u8>() & mask & kept(at)));
    }
    bytes
}

/// Sends updates that interrupt each other, over a line that damages and restarts, until time `end`.
/// The panel must accept whatever the writer makes of that.
fn update_at_random(params: &EpaperParams, engine: &mut Engine, random: &mut Random, end: Picos) {
    let (mut line, mut replies) = (Transmitter::new(RX, BAUD), Listener::new(TX, BAUD));
    let (mut reader, mut number, mut panel) = (StatusReader::default(), 0, Panel::new(params));
    let saturation = u64::from(params.timing().saturation_us) * MICROSECOND;
    // The model leaps in one way while a pin is watched, and in another while none is.
    let mut watch = 0;
    let mut run = |engine: &mut Engine, until: Picos, number: &mut u8| {
        while engine.run_to_change(until.min(end), watch) {}
        watch ^= pins::BUSY.mask();
        for change in engine.drain() {
            replies.see(change);
            panel.see(change).expect("the panel accepts what the model does");
        }
        let statuses = replies.take(engine.now()).into_iter().filter_map(|byte| reader.push(byte));
        *number = statuses.last().map_or(*number, |status| status.picture.expected);
    };
    line.pause(MICROSECOND);
    let mut is_first = true;
    while engine.now() < end {
        let count = if is_first { 1 } else { random.random_range(0..4) };
        let last = *[END, END, BRIGHTEN, [END[0], 1 ^ 1 << random.random_range(0..8)]]
            .choose(random)
            .expect("there are some");
        let records = (0..count).flat_map(|_| record(params, random, is_first));
        for payload in records.chain(last).collect::<Vec<_>>().chunks(128) {
            let mut bytes = frame(Kind::Picture, number, payload);
            match random.random_range(0..40) {
                _ if is_first => {}
                0 => bytes[5] ^= 1,
                1..=3 => bytes.extend(frame(Kind::Restart, 0, &[])),
                _ => {}
            }
            line.send(engine, &bytes);
            run(engine, line.free_at() + 90 * MICROSECOND, &mut number);
        }
        let longest = if is_slow(params) { 5 } else { 30 } * saturation;
        let wait = if is_first { 2 * saturation } else { random.random_range(0..longest) };
        run(engine, engine.now() + wait, &mut number);
        if !is_first && pins::BUSY.is_high(engine.outputs()) && random.random_bool(0.5) {
            line.send(engine, &frame(Kind::Restart, 0, &[]));
        }
        is_first = false;
    }
}

impl Exercised for EpaperParams {
    fn exercise(&self, engine: &mut Engine, random: &mut Random) {
        update_at_random(self, engine, random, 21 * MILLISECOND);
    }

    /// Then come frames of every kind, whose bytes make no records and overfill the queue.
    fn soak(&self, engine: &mut Engine, random: &mut Random) {
        update_at_random(
            self,
            engine,
            random,
            if *self == Self::default() { 4_000 } else { 900 } * MILLISECOND,
        );
        let mut run = Engine::run;
        let mut pc = Heckler::new(BAUD, random, &mut run);
        for _ in 0..4 {
            pc.heckle(engine, random, engine.now() + 20 * MILLISECOND);
            pc.flood(engine, random, Kind::Picture, 16);
        }
    }
}

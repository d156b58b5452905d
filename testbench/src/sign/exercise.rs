//! Random stimulus for the sign and its LED interface.

use glowcast_host::audio::Audio;
use glowcast_host::font::Font;
use glowcast_host::sign::{MAX_FLASH_BYTES, Show, Stage, Stored};
use glowcast_spec::Design;
use glowcast_spec::sign::flash::CONTENT_OFFSET;
use glowcast_spec::sign::link::{Kind, MAX_PAYLOAD, frame};
use glowcast_spec::sign::plan::{ENTRY_BITS, most_lines};
use glowcast_spec::sign::{MatrixParams, Modulator, SignParams, pins};
use glowcast_spec::time::{MICROSECOND, MILLISECOND, NANOSECOND, Picos, SECOND};
use rand::RngExt;

use super::Flash;
use super::heckler::{Heckler, Run};
use super::plans::random_plan;
use crate::engine::Engine;
use crate::lockstep::{Exercised, Random};
use crate::uart::Transmitter;

/// Schedules a carrier that wanders over its whole range, and stops or stutters in a few
/// half periods out of every `calm`.
fn drifting_carrier(engine: &mut Engine, random: &mut Random, until: Picos, calm: u32) {
    let (shortest, longest) = (3_468 * NANOSECOND, 8_960 * NANOSECOND);
    let (mut at, mut half, mut level) = (0, random.random_range(shortest..longest), false);
    while at < until {
        half = (half + random.random_range(0..400 * NANOSECOND) - 200 * NANOSECOND)
            .clamp(shortest, longest);
        at += match random.random_range(0..calm) {
            0 => random.random_range(15 * MICROSECOND..25 * MICROSECOND),
            1 => random.random_range(25 * MICROSECOND..200 * MICROSECOND),
            2 | 3 => random.random_range(1..shortest),
            4 => random.random_range(longest..15 * MICROSECOND),
            _ => half,
        };
        level = !level;
        engine.schedule(at, pins::CARRIER, level);
    }
}

/// Mostly writes just ahead of the scan, with strobes that break every rule in between.
fn write_at_random(
    core: &MatrixParams,
    engine: &mut Engine,
    random: &mut Random,
    calm: u32,
    cycles: u64,
) {
    let period = SECOND / u64::from(core.clock_hz());
    let end = cycles * period;
    drifting_carrier(engine, random, end, calm);
    while engine.now() < end {
        let next_row = (pins::ROW.get(engine.outputs()) as u32 + 1) % core.rows();
        let soon =
            next_row << core.layout().segment_bits() | random.random_range(0..core.segments());
        let mut at = engine.now();
        for strobe in [pins::DATA_STROBE, pins::ADDRESS_STROBE] {
            let is_aimed = strobe == pins::ADDRESS_STROBE && random.random_bool(0.9);
            let bus =
                if is_aimed { soon } else { random.random_range(0..1 << core.layout().bus_bits()) };
            engine.schedule(at, pins::BUS, bus);
            engine.schedule(at, pins::WRITE_PAGE, random.random_bool(0.5));
            engine.schedule(at, strobe, random.random_bool(0.95));
            at += random.random_range(period..2 * period);
            engine.schedule(at, strobe, false);
        }
        if random.random_bool(0.05) {
            engine.schedule(at, pins::SHOW_PAGE, random.random_bool(0.5));
        }
        engine.run(at);
        if !pins::READY.is_high(engine.outputs()) {
            let patience = random.random_range(0..30 * MICROSECOND);
            engine.run_to_change(at + patience, pins::READY.mask());
        }
        engine.drain();
    }
}

impl Exercised for MatrixParams {
    fn exercise(&self, engine: &mut Engine, random: &mut Random) {
        write_at_random(self, engine, random, 300, 200_000);
    }

    /// A carrier that is hardly ever right, to try every way into and out of the watchdog.
    fn soak(&self, engine: &mut Engine, random: &mut Random) {
        write_at_random(self, engine, random, 6, 2_000_000);
    }
}

/// A picture's bytes, with LEDs on in about `lit_rows` rows. Some of those have only one, and a
/// blank row may have bits that stand for none.
fn sparse_picture(sign: &SignParams, random: &mut Random, lit_rows: u32) -> Vec<u8> {
    if sign.plays_plans() {
        let size = (lit_rows.clamp(1, 9) as usize, 2 * random.random_range(1..12));
        return random_plan(sign, random, size, lit_rows % 3 == 2);
    }
    let layout = sign.layout();
    let mut rows = vec![0..0; layout.rows() as usize];
    for _ in 0..lit_rows {
        let only = random.random_range(0..layout.segments());
        let lit = if random.random() { 0..layout.segments() } else { only..only + 1 };
        rows[random.random_range(0..layout.rows()) as usize] = lit;
    }
    let byte = |(row, segment): (u32, u32)| match rows[row as usize].len() {
        _ if !rows[row as usize].contains(&segment) => random.random::<u8>() & !sign.led_bits(),
        1 => 1 << random.random_range(0..8),
        _ => random.random(),
    };
    layout.write_order().map(byte).collect()
}

/// Sends a picture, and then random frames until time `end`.
pub(crate) fn heckle(
    sign: &SignParams,
    engine: &mut Engine,
    random: &mut Random,
    end: Picos,
    run: Run,
) {
    if !sign.plays_audio() {
        drifting_carrier(engine, random, end, 300);
    }
    let mut pc = Heckler::new(sign.baud(), random, run);
    // Random frames seldom make a whole picture between two restarts.
    pc.say(engine, &frame(Kind::Poll, 0, &[]), 90 * MICROSECOND);
    pc.say(engine, &frame(Kind::Describe, 0, &[]), 180 * MICROSECOND);
    let lit_rows = random.random_range(2..sign.layout().rows().max(3));
    pc.show(engine, &sparse_picture(sign, random, lit_rows));
    pc.heckle(engine, random, end);
}

/// Plays a short loop from flash until `end`, with noise on the serial line. Returns the flash.
fn play_stored(sign: &SignParams, engine: &mut Engine, random: &mut Random, end: Picos) -> Flash {
    let (width, height) = (sign.columns() as usize, sign.rows() as usize);
    let stage = Stage::new(width, height, sign.palette()).scroll(9_000.0);
    let show = Show::text(&stage, &Font::built_in(height), "SPI").expect("the stage is valid");
    let samples = (0..random.random_range(260..380)).map(|_| random.random()).collect();
    let stored = Stored::new(sign, Some(&show), &mut Audio::from_samples(samples), MAX_FLASH_BYTES);
    let mut flash = Flash::default();
    flash.memory = stored.expect("the loop is short").after(&[]);

    let mut nearly_a_poll = frame(Kind::Poll, 1, &[]);
    nearly_a_poll[random.random_range(1..9)] ^= 1 << random.random_range(0..8);
    let noise: Vec<u8> = (0..200).map(|_| random.random_range(0..4)).collect();
    Transmitter::new(pins::RX, sign.baud()).send(engine, &[noise, nearly_a_poll].concat());
    answer(&mut flash, engine, end);
    flash
}

fn answer(flash: &mut Flash, engine: &mut Engine, until: Picos) {
    // A design that breaks the flash's rules runs on unanswered, so its pins show the difference.
    if flash.run(engine, until).is_err() {
        engine.run(until);
    }
}

/// Schedules a late lock, and a few losses of it, long and short.
fn lose_the_lock(engine: &mut Engine, random: &mut Random, until: Picos) {
    for loss in 0..24 {
        // Only early and late, since each loss damages the frame that is arriving.
        let from = [0, until - 100 * MICROSECOND][loss % 2];
        let at = from + random.random_range(0..=40 * MICROSECOND * loss.min(1) as u64);
        engine.schedule(at, pins::LOCKED, false);
        engine.schedule(at + random.random_range(1..400 * NANOSECOND), pins::LOCKED, true);
    }
}

/// Sends sound that is gentle, loud, and then such that the filters overshoot.
/// A picture with two lit rows follows, where the panel is small enough for it to arrive.
fn play_extremes(sign: &SignParams, engine: &mut Engine, random: &mut Random, end: Picos) {
    let mut sample = |index: usize| match index / 25 % 3 {
        0 => random.random_range(-500..500),
        1 => random.random(),
        _ => [i16::MIN, i16::MAX][usize::from(random.random_bool(0.5))],
    };
    let payload: Vec<u8> = (0..75).flat_map(|index| sample(index).to_le_bytes()).collect();
    let mut line = Transmitter::new(pins::RX, sign.baud());
    line.pause(50 * MICROSECOND);
    for (number, part) in (0..).zip(payload.chunks(50)) {
        line.send(engine, &frame(Kind::Audio, number, part));
    }
    let picture = sparse_picture(sign, random, 2);
    let length = if sign.plays_plans() { picture.len() } else { picture.len().min(64) };
    line.send(engine, &frame(Kind::Picture, 0, &picture[..length]));
    while engine.now() < end {
        engine.run(engine.now() + random.random_range(0..20 * MICROSECOND));
    }
}

/// Schedules bits from an ADC, which keep to no clock, in runs that make quiet and loud samples.
fn babble(engine: &mut Engine, random: &mut Random, until: Picos) {
    let mut at = 0;
    while at < until {
        at += random
            .random_range(1..[400, 5_000][usize::from(at / MILLISECOND % 2 == 1)] * NANOSECOND);
        engine.schedule(at, pins::ADC_DATA, random.random_bool(0.5));
    }
}

impl Exercised for SignParams {
    fn exercise(&self, engine: &mut Engine, random: &mut Random) {
        if self.modulator() == Modulator::Fine {
            // It has ten times the edges, and its link and display are those of the other variants.
            let end = if self.columns() == 8 { 3 * MILLISECOND } else { 2 * MILLISECOND };
            lose_the_lock(engine, random, end);
            if self.has_adc() {
                babble(engine, random, end);
            }
            return play_extremes(self, engine, random, end);
        }
        if !self.has_flash() {
            return heckle(self, engine, random, 25 * MILLISECOND, &mut Engine::run);
        }
        // Long enough to fill the audio queue.
        let mut flash = play_stored(self, engine, random, 12 * MILLISECOND);
        let mut run = |engine: &mut Engine, until| answer(&mut flash, engine, until);
        heckle(self, engine, random, 25 * MILLISECOND, &mut run);
    }

    /// Overfills both queues and lets them drain, then makes every counter wrap.
    fn soak(&self, engine: &mut Engine, random: &mut Random) {
        if !self.plays_audio() {
            drifting_carrier(engine, random, 300 * MILLISECOND, 30);
        }
        if self.has_flash() {
            let mut flash = play_stored(self, engine, random, 20 * MILLISECOND);
            flash.memory[CONTENT_OFFSET + random.random_range(0..200)] ^= 0x10;
            answer(&mut flash, engine, 35 * MILLISECOND);
        }
        let mut run = Engine::run;
        let mut pc = Heckler::new(self.baud(), random, &mut run);
        pc.flood(engine, random, Kind::Audio, 24);
        for lit_rows in [1, 0, 2, 0, 3, 200, 1, 1, 9] {
            pc.show(engine, &sparse_picture(self, random, lit_rows));
        }
        for percent in [0, 101, 228, 100, 37, 90] {
            pc.dim(engine, percent);
            pc.flood(engine, random, Kind::Audio, 1);
        }
        if self.plays_plans() {
            // The longest plan takes a while to play, so the next ones overfill the queue.
            let largest = (most_lines(self) as usize, 1 << ENTRY_BITS);
            let mut unmarked = random_plan(self, random, largest, false);
            let last_head =
                unmarked.len() - largest.1 - self.layout().segments() as usize / 4 * 3 - 1;
            unmarked[last_head] &= 0x7F;
            pc.show(engine, &unmarked);
            for greedy in [false, true, false, false] {
                pc.show(engine, &random_plan(self, random, (3, 1 << ENTRY_BITS), greedy));
            }
            pc.flood(engine, random, Kind::Picture, 70);
        }
        let mut send = |kind, length| {
            let bytes = pc.frame(kind, length, random);
            pc.say(engine, &bytes, 90 * MICROSECOND);
        };
        for kind in [Kind::Picture, Kind::Picture, Kind::Restart].repeat(5) {
            send(kind, MAX_PAYLOAD);
        }
        for round in 0..280 {
            send(Kind::Audio, 2);
            send(Kind::Picture, 2 * (round % 5));
        }
        for _ in 0..280 {
            pc.say(engine, &[random.random_range(1..=u8::MAX), 0], 10 * MICROSECOND);
        }
    }
}

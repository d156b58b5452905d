//! The stimulus and proofs of the message display on an LCD.

use glowcast_spec::Design;
use glowcast_spec::messages::lcd::{LcdParams, RATE, RX, SELECT, VALUE};
use glowcast_spec::messages::{Link, UNITS};
use glowcast_spec::time::{MILLISECOND, SECOND};
use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom};

use super::LcdBench;
use crate::engine::Engine;
use crate::lockstep::{Exercised, Random};
use crate::proof::{Proof, Proved};

fn request(design: &LcdParams, random: &mut Random) -> Vec<u8> {
    let units = design.messages().rom().units();
    let pick = |random: &mut Random, is_long: bool| {
        let fits = |&at: &usize| {
            units[at] != Default::default() && (units[at].link() == Link::Continues) == is_long
        };
        (0..UNITS).filter(fits).choose(random).unwrap_or(0)
    };
    let (number, letter) = match random.random_range(0..40) {
        0 => (pick(random, true), SELECT),
        1..5 => (pick(random, false), SELECT),
        5..10 => {
            let shows_six = |&at: &usize| units[at].live_digits().count() == 6;
            ((0..UNITS).filter(shows_six).choose(random).unwrap_or(0), SELECT)
        }
        10..13 => (random.random_range(0..300), SELECT),
        13 => (random.random_range(0..300), RATE),
        14..17 => (random.random_range(15..65), RATE),
        17..19 => {
            (*[19, 20, 60, 61, 127, 128, 200, 1_007].choose(random).expect("there are some"), RATE)
        }
        19..22 => (random.random_range(0..3_000), SELECT),
        22..30 => (random.random_range(0..10_000_000) >> random.random_range(0..20), VALUE),
        // Bytes that are a bit away from those that mean something.
        30..38 => {
            let near = *[SELECT, RATE, VALUE, b'0', b'9', b'8', b'2']
                .choose(random)
                .expect("there are some");
            return vec![b'3', b'0', near ^ 1 << random.random_range(0..8), VALUE];
        }
        _ => {
            return vec![
                random.random(),
                *[SELECT, RATE, VALUE].choose(random).expect("there are some"),
            ];
        }
    };
    let width = if random.random_bool(0.2) { random.random_range(0..5) } else { 0 };
    [format!("{number:0width$}").as_bytes(), &[letter]].concat()
}

/// The LCD must accept whatever comes of it.
fn drive(design: &LcdParams, engine: &mut Engine, random: &mut Random, cycles: u64) {
    let period = SECOND / u64::from(design.clock_hz());
    let scan = 16 * period * u64::from(design.messages().timing().character_clocks());
    let (mut bench, end) = (LcdBench::default(), cycles * period);
    bench.line.pause(period);
    bench.line.send(engine, b"123456V");
    while engine.now() < end {
        let request = request(design, random);
        let (head, tail) = request.split_at(random.random_range(0..request.len()));
        bench.line.send(engine, head);
        // From a glitch to a break. It shows only in the middle of a request.
        if random.random_bool(0.2) {
            let from = bench.line.free_at().max(engine.now());
            let low = random.random_range(0..3 * MILLISECOND) >> random.random_range(0..8);
            engine.schedule(from, RX, false);
            engine.schedule(from + low, RX, true);
            bench.line.pause(from + low + random.random_range(1..MILLISECOND));
        }
        bench.line.send(engine, tail);
        let rest = random.random_range(0..3 * scan);
        let until = end.min(bench.line.free_at() + rest);
        bench.run(engine, until).expect("the LCD accepts what the model does");
    }
}

impl Exercised for LcdParams {
    fn exercise(&self, engine: &mut Engine, random: &mut Random) {
        drive(self, engine, random, 400_000);
    }

    fn soak(&self, engine: &mut Engine, random: &mut Random) {
        drive(self, engine, random, 12_000_000);
    }
}

impl Proved for LcdParams {
    fn proofs(&self) -> Vec<Proof> {
        vec![
            Proof::new("lcd", include_str!("lcd.sv"))
                .of_part("writer")
                .one_word_rams()
                .cut("start_up.read_data")
                .parameter("STEP", self.step_clocks())
                .broken("steady_round_a_pulse", "phase == 2'd0", "phase == 2'd1"),
            Proof::new("requests", include_str!("requests.sv"))
                .one_word_rams()
                .cut("terminal.receiver.valid")
                .cut("terminal.receiver.data")
                .cut("sequencer.scan.divider.tick")
                .broken("never_ignored", "is_waiting && !rdrt", "is_waiting")
                .broken("rate_in_range", ">= 7'd20", ">= 7'd10"),
        ]
    }

    /// The sequencer is that of `messages`, and the variants differ only in where counters wrap.
    fn proved_variants() -> Vec<Self> {
        Self::variants().into_iter().min_by_key(Self::step_clocks).into_iter().collect()
    }
}

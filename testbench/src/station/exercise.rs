//! Random stimulus for the station.

use glowcast_host::audio::Audio;
use glowcast_spec::Design;
use glowcast_spec::sign::link::Kind;
use glowcast_spec::station::{SLIDER_LINE, StationParams, message_of, pins};
use glowcast_spec::switches::Key;
use glowcast_spec::switches::keypad::LINES;
use glowcast_spec::time::{MILLISECOND, Picos};
use rand::RngExt;
use rand::seq::{IteratorRandom, SliceRandom};

use super::Scenario;
use crate::engine::Engine;
use crate::lockstep::{Exercised, Random};
use crate::sign::heckle;
use crate::sign::heckler::Heckler;
use crate::switches::{Switches, Wiper};

/// Long enough for a key to be read, its message drawn, and the key's release seen.
const PRESS_EVERY: Picos = 40 * MILLISECOND;
/// How many are shown before the first long one.
const SHORT_MESSAGES: usize = 8;

/// Every key once: one whose message has live digits, some more that have one unit, one that has
/// several, and then the rest. A long message holds the sign for seconds, so it must not come early.
fn keys_in_order(station: &StationParams, random: &mut Random) -> Vec<Key> {
    let units = |key: &Key| station.messages().rom().message(message_of(*key).into());
    let is_live = |key: &Key| matches!(units(key), [only] if only.live_digits().count() > 0);
    let mut keys: Vec<_> = Key::all().collect();
    keys.shuffle(random);
    keys.sort_by_key(|key| (!is_live(key), units(key).len() != 1));
    if let Some(long) = keys.iter().position(|key| units(key).len() > 1) {
        keys.swap(long, long.min(SHORT_MESSAGES));
    }
    keys
}

/// Plans a press and a move of the slider for each round.
fn plan(station: &StationParams, switches: &mut Switches, random: &mut Random, rounds: u64) {
    for (round, key) in (0..rounds).zip(keys_in_order(station, random).into_iter().cycle()) {
        let (at, position) = (round * PRESS_EVERY, random.random_range(1..42));
        switches.bounce = round.min(2) * MILLISECOND + 1;
        switches.press(at, key, PRESS_EVERY / 2);
        // Fast typing, once a long message holds the sign and only the LCD shows the keys.
        for finger in (1..4).filter(|_| round > SHORT_MESSAGES as u64) {
            let other =
                Key::all().choose(random).filter(|_| random.random_bool(0.8)).unwrap_or(key);
            let hold = random.random_range(8 * MILLISECOND..PRESS_EVERY);
            switches.press(at + finger * PRESS_EVERY / 4, other, hold);
        }
        let wipers = [Wiper::Bridging(position), Wiper::On(position), Wiper::Open];
        switches.slide(at, SLIDER_LINE, wipers[round as usize % wipers.len()]);
    }
}

/// From time `at`, on all the key lines at once: a key is held while one before it comes and goes, and
/// then there are contacts where no key is. Returns when that ends.
fn plan_chords(switches: &mut Switches, random: &mut Random, mut at: Picos) -> Picos {
    let mut touch = |positions: [u8; LINES]| {
        (0..LINES).for_each(|line| switches.place(at, line, Wiper::On(positions[line])));
        at += PRESS_EVERY * 3 / 4;
    };
    // No two lines are on one conductor, which would be taken for a ghost.
    let spread = |turn: usize, first: u8, count: usize| {
        std::array::from_fn(|line| first + ((turn + 2 * line) % count) as u8)
    };
    for turn in 0..2 * 9 {
        let held = spread(turn, 2, 9);
        let before = held.map(|it| if turn < 9 { it - 1 } else { random.random_range(1..it) });
        [held, before, held, [0; LINES]].into_iter().for_each(&mut touch);
    }
    (0..32).for_each(|turn| touch(spread(turn, 11, 32)));
    at
}

impl Exercised for StationParams {
    /// One key and the slider, under random sound.
    fn exercise(&self, engine: &mut Engine, random: &mut Random) {
        let noise = Audio::from_samples((0..1000).map(|_| random.random()).collect());
        let mut scenario = Scenario::new(self, noise, random.random());
        plan(self, &mut scenario.switches, random, 1);
        scenario.run(engine, 18 * MILLISECOND).expect("the devices accept what the model does");
    }

    /// Every key, and on the quickest variant for long enough that a message can end. The sign's own stimulus comes first.
    fn soak(&self, engine: &mut Engine, random: &mut Random) {
        let mut switches = Switches::new(pins::CONDUCTORS, pins::RETURNS, random.random());
        let is_quickest = *self == Self::quickest();
        let rounds = Key::all().count() as u64 * if is_quickest { 2 } else { 1 };
        plan(self, &mut switches, random, rounds);
        let mut end = rounds * PRESS_EVERY;
        if is_quickest {
            end = plan_chords(&mut switches, random, end + 2 * PRESS_EVERY);
        }
        let mut run = |engine: &mut Engine, until| {
            switches.run(engine, until).expect("every contact has a diode");
        };
        heckle(self.sign(), engine, random, 7 * PRESS_EVERY, &mut run);
        Heckler::new(self.sign().baud(), random, &mut run).flood(engine, random, Kind::Audio, 24);
        run(engine, end);
    }

    /// The one whose long messages step soonest.
    fn quickest() -> Self {
        let rate = |it: &Self| it.messages().timing().units_per_minute();
        Self::variants().into_iter().max_by_key(rate).unwrap_or_default()
    }
}

//! Random stimulus for the station.

use glowcast_host::audio::Audio;
use glowcast_spec::station::{SLIDER_LINE, StationParams, message_of, pins};
use glowcast_spec::switches::Key;
use glowcast_spec::time::{MILLISECOND, Picos};
use rand::RngExt;
use rand::seq::IteratorRandom;

use super::Scenario;
use crate::engine::Engine;
use crate::lockstep::{Exercised, Random};
use crate::sign::heckle;
use crate::switches::{Switches, Wiper};

/// Long enough for a key to be read, its message drawn, and the key's release seen.
const PRESS_EVERY: Picos = 40 * MILLISECOND;

/// Plans a press and a move of the slider for each round, with a message that has live digits first.
fn plan(station: &StationParams, switches: &mut Switches, random: &mut Random, rounds: u64) {
    let is_live = |key: &Key| {
        let units = station.messages().rom().message(message_of(*key).into());
        matches!(units, [only] if only.live_digits().count() > 0)
    };
    for round in 0..rounds {
        // A long message holds the sign for seconds, so any key at all comes late.
        let keys = Key::all().filter(|key| round > rounds / 2 || is_live(key));
        let (at, position) = (round * PRESS_EVERY, random.random_range(0..42));
        switches.bounce = round.min(2) * MILLISECOND + 1;
        switches.press(
            at,
            keys.choose(random).or(Key::new(1, 1)).expect("it exists"),
            PRESS_EVERY / 2,
        );
        switches.slide(at, SLIDER_LINE, Wiper::Bridging(position));
    }
}

impl Exercised for StationParams {
    /// One key and the slider, under random sound.
    fn exercise(&self, engine: &mut Engine, random: &mut Random) {
        let noise = Audio::from_samples((0..1000).map(|_| random.random()).collect());
        let mut scenario = Scenario::new(self, noise, random.random());
        plan(self, &mut scenario.switches, random, 1);
        scenario.run(engine, 18 * MILLISECOND).expect("the devices accept what the model does");
    }

    /// Many keys, under the sign's own stimulus.
    fn soak(&self, engine: &mut Engine, random: &mut Random) {
        let mut switches = Switches::new(pins::CONDUCTORS, pins::RETURNS, random.random());
        plan(self, &mut switches, random, 7);
        heckle(self.sign(), engine, random, 7 * PRESS_EVERY, &mut |engine, until| {
            switches.run(engine, until).expect("every contact has a diode");
        });
    }
}

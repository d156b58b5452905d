//! The model leaps when it knows its inputs ahead, and steps when a pin is watched.

use glowcast_host::audio::Audio;
use glowcast_spec::Design;
use glowcast_spec::sign::{Connector, HubParams, SignParams, pins};
use glowcast_spec::time::{MICROSECOND, MILLISECOND};
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::lockstep::Random;
use glowcast_testbench::sign::Scenario;
use rand::{RngExt, SeedableRng};

use crate::support::*;

#[test]
fn leaping_changes_the_same_pins_as_stepping_however_time_is_divided() {
    let hub75 = SignParams::hub(HubParams::new(Connector::Hub75, 64, 32).unwrap());
    let signs = SignParams::variants().into_iter().chain([hub75]);
    for (seed, sign) in
        (0..).zip(signs.filter(|it| it.plays_audio() && !it.has_flash() && !it.has_adc()))
    {
        let (mut random, end) = (Random::seed_from_u64(seed), 120 * MILLISECOND);
        let noise = Audio::from_samples(
            (0..4_800).map(|at| random.random::<i16>() >> (at / 400)).collect(),
        );
        let mut scenario = Scenario::new(&sign, Some(scrolling(&sign, 200.0)), noise);
        let [mut leaping, mut stepping] =
            [(); 2].map(|()| Engine::new(&sign, EngineKind::Model).unwrap());
        leaping.record(end);
        while leaping.now() < end {
            let until = end.min(leaping.now() + random.random_range(0..100 * MICROSECOND));
            scenario.run(&mut leaping, until).unwrap();
        }
        let tape = leaping.take_tape();

        tape.inputs
            .iter()
            .for_each(|it| stepping.schedule(it.at, pins::RX, pins::RX.get(it.levels)));
        // No sign has this pin, so it never stops the run.
        assert!(!stepping.run_to_change(end, pins::SEGMENT_SELECT.mask()));
        assert!(stepping.drain().eq(tape.outputs), "{}", sign.options());
    }
}

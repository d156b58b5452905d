//! The design behind its front end, in light that no sign has to make.

use glowcast_spec::receiver::ReceiverParams;
use glowcast_spec::time::{MILLISECOND, Picos};

use super::beam::Pin;
use super::{Beam, Rig};
use crate::engine::{Engine, EngineKind};
use crate::sign::Glow;
use crate::sign::meter::tone_in_audio;
use crate::sign::receiver::Sight;
use crate::sign::receiver::lights::{flashes, photograph};

fn sinad_db_from_1_m(receiver: ReceiverParams, light: Vec<(Picos, u32)>) -> f64 {
    let (mut beam, mut rig, end) = (Beam::default(), Rig::default(), 149 * MILLISECOND);
    beam.optics.distance_m = 1.0;
    let mut engine = Engine::new(&receiver, EngineKind::Model).unwrap();
    let sight = Sight::of(&beam.optics, (64, 32)).unwrap();
    let glows = light.as_chunks().0.iter().map(|&[(from, leds), (until, _)]| Glow {
        from,
        until,
        amps: f64::from(leds) * sight.weakest_amps(),
    });
    Pin::new(&beam, &sight).unwrap().drive(&mut engine, glows, end);
    rig.run(&mut engine, end).unwrap();
    let sinad_db = tone_in_audio(&rig.take_heard().i2s, 997.0).unwrap().sinad_db;
    println!("{sinad_db:.1} dB");
    sinad_db
}

#[test]
fn a_photograph_gives_55_db() {
    assert!(sinad_db_from_1_m(ReceiverParams::default(), photograph()) > 55.0);
}

#[test]
fn flashes_of_200_ns_pass_the_longest_glitch_filter() {
    let light = flashes(997.0, |nth| (10 + nth as u32 % 7 * 9, 200));
    assert!(sinad_db_from_1_m(ReceiverParams::new(300).unwrap(), light) > 55.0);
}

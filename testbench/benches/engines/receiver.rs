//! The receiver.

use glowcast_host::audio::Audio;
use glowcast_spec::receiver::ReceiverParams;
use glowcast_spec::sign::SignParams;
use glowcast_spec::time::{Picos, SECOND};
use glowcast_testbench::engine::Engine;
use glowcast_testbench::receiver::{Beam, Scenario};
use glowcast_testbench::sign;

use crate::{Benched, Seen, steps};

/// A sign across the room plays a tune. Only the receiver's engine is timed.
impl Benched for ReceiverParams {
    fn length(&self) -> Picos {
        SECOND / 4
    }

    fn play(&self, engine: &mut Engine, end: Picos) -> Seen {
        let design = SignParams::default();
        let playing = sign::Scenario::new(&design, None, Audio::tune());
        let mut scenario = Scenario::new(&design, playing, &Beam::default())?;
        steps(end).try_for_each(|until| scenario.run(engine, until))?;
        let sound = scenario.rig.take_heard().i2s;
        let peak = sound.iter().fold(0.0, |peak, sample| sample.abs().max(peak));
        Ok(format!("{} samples, up to {peak:.3}", sound.len()))
    }
}

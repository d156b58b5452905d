//! The sign at work: a PC streams to it, and a VCO makes its carrier if it has no modulator.

use glowcast_host::audio::Audio;
use glowcast_host::sign::{Link, LinkFigures, Show, Stored, StreamError, Streamer};
use glowcast_spec::sign::{HubParams, SignParams, pins};
use glowcast_spec::time::{Picos, to_duration};

use super::vco::Vco;
use super::{Retina, Rig};
use crate::Violation;
use crate::engine::Engine;
use crate::uart::TURN;

/// Why a run of the sign stopped.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ScenarioError {
    /// The PC could not go on.
    #[error(transparent)]
    Stream(#[from] StreamError),
    /// The design abused a device.
    #[error(transparent)]
    Device(#[from] Violation),
}

/// More than an ADC takes in a turn.
const ADC_SAMPLES: usize = 256;

/// Sound that comes as a voltage: to a VCO on the `carrier` pin, or else to the ADC.
struct Analog {
    vco: Option<Vco>,
    audio: Audio,
    ended: bool,
}

/// Plays a show and a sound on a sign. How the calls divide time makes no difference.
///
/// ```
/// use glowcast_host::{audio::Audio, sign::Show};
/// use glowcast_spec::sign::{Color, Picture, SignParams};
/// use glowcast_spec::time::MILLISECOND;
/// use glowcast_sim::engine::{Engine, EngineKind};
/// use glowcast_sim::sign::Scenario;
///
/// let (sign, red) = (SignParams::default(), Picture::from_fn(64, 16, |_, _| Color::Red));
/// let mut engine = Engine::new(&sign, EngineKind::Model)?;
/// let mut scenario = Scenario::new(&sign, Some(Show::still(red.clone())), Audio::tune());
/// scenario.run(&mut engine, 10 * MILLISECOND)?;
/// let pictures = scenario.retina().take_pictures().into_iter().map(|(_, picture)| picture);
/// assert_eq!(pictures.collect::<Vec<_>>(), [sign.test_pattern(), red]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Scenario {
    rig: Rig,
    streamer: Streamer,
    has_pc: bool,
    analog: Option<Analog>,
    next_turn: Picos,
    audio_ended: Option<Picos>,
}

impl Scenario {
    /// With no `show`, the sign keeps its test pattern.
    pub fn new(sign: &SignParams, show: Option<Show>, audio: Audio) -> Self {
        let vco = (!sign.plays_audio()).then(Vco::default);
        let (streamed, analog) = match vco.is_some() || sign.has_adc() {
            true => (Audio::silence(), Some(Analog { vco, audio, ended: false })),
            false => (audio, None),
        };
        let streamer = Streamer::new(Link::default(), show, streamed);
        Self {
            rig: Rig::new(sign),
            streamer,
            has_pc: true,
            analog,
            next_turn: 0,
            audio_ended: None,
        }
    }

    /// A sign with no PC, and with `stored` in its flash if it [has one](SignParams::has_flash).
    pub fn standalone(sign: &SignParams, stored: &Stored) -> Self {
        let mut scenario = Self { has_pc: false, ..Self::new(sign, None, Audio::silence()) };
        scenario.rig.flash.iter_mut().for_each(|flash| flash.memory = stored.after(&[]));
        scenario
    }

    /// Plugs a player into the ADC of a sign that [has one](SignParams::has_adc).
    pub fn play_into_adc(&mut self, audio: Audio) {
        if self.rig.adc.is_some() {
            (self.analog, self.audio_ended) =
                (Some(Analog { vco: None, audio, ended: false }), None);
        }
    }

    /// Connects a new PC, which streams these.
    pub fn plug_in(&mut self, show: Option<Show>, audio: Audio) {
        (self.streamer, self.has_pc) = (Streamer::new(Link::default(), show, audio), true);
    }

    /// See [`Rig::swap_panel`].
    pub fn swap_panel(&mut self, panel: &HubParams) {
        self.rig.swap_panel(panel);
    }

    /// Has the PC set the sign's brightness.
    pub fn set_brightness(&mut self, percent: u8) {
        self.streamer.set_brightness(percent);
    }

    /// Whether a PC is connected. Without one, nothing reads the [link's figures](Self::link).
    #[doc(hidden)]
    pub fn has_pc(&self) -> bool {
        self.has_pc
    }

    /// Runs up to time `until`.
    ///
    /// # Errors
    /// See [`ScenarioError`].
    pub fn run(&mut self, engine: &mut Engine, until: Picos) -> Result<(), ScenarioError> {
        self.run_with(engine, until, |engine, rig, until| rig.run(engine, until))
    }

    /// Like [`run`](Self::run), for a design with more devices: `advance` stands for [`Rig::run`].
    pub(crate) fn run_with(
        &mut self,
        engine: &mut Engine,
        until: Picos,
        mut advance: impl FnMut(&mut Engine, &mut Rig, Picos) -> Result<(), Violation>,
    ) -> Result<(), ScenarioError> {
        while engine.now() < until {
            if engine.now() == self.next_turn {
                self.next_turn += TURN;
                if self.has_pc {
                    self.take_turn(engine)?;
                }
                self.play_analog(engine)?;
                if self.analog.as_ref().map_or(self.streamer.audio_ended(), |analog| analog.ended) {
                    self.audio_ended.get_or_insert(engine.now());
                }
            }
            advance(engine, &mut self.rig, until.min(self.next_turn))?;
        }
        Ok(())
    }

    /// The panel's light.
    pub fn retina(&mut self) -> &mut Retina {
        self.rig.retina()
    }

    /// How the serial link has fared.
    pub fn link(&self) -> LinkFigures {
        self.streamer.link().figures()
    }

    /// When the last of the sound was read, once it has been. Some was then still queued.
    pub fn audio_ended(&self) -> Option<Picos> {
        self.audio_ended
    }

    /// The sound, for its warnings.
    pub fn audio(&self) -> &Audio {
        self.analog.as_ref().map_or(self.streamer.audio(), |analog| &analog.audio)
    }

    fn take_turn(&mut self, engine: &mut Engine) -> Result<(), StreamError> {
        self.streamer.receive(&self.rig.replies.take(engine.now()))?;
        while self.rig.line.free_at() < self.next_turn
            && let Some(frame) = self.streamer.transmit(to_duration(engine.now()))?
        {
            self.rig.line.send(engine, &frame);
        }
        Ok(())
    }

    fn play_analog(&mut self, engine: &mut Engine) -> Result<(), StreamError> {
        let Some(Analog { vco, audio, ended }) = &mut self.analog else { return Ok(()) };
        let mut read = || -> Result<[i16; 8], StreamError> {
            let mut samples = [0; 8];
            *ended |= audio.read(&mut samples)? < samples.len();
            Ok(samples)
        };
        while let Some(adc) = self.rig.adc.as_mut().filter(|it| it.source.len() < ADC_SAMPLES) {
            adc.source.extend(read()?.map(|sample| f32::from(sample) / 32_768.0));
        }
        let mut edges = Vec::new();
        while let Some(vco) = vco.as_mut().filter(|it| it.horizon() <= self.next_turn) {
            vco.feed(&read()?, &mut edges);
        }
        edges.into_iter().for_each(|(at, level)| engine.schedule(at, pins::CARRIER, level));
        Ok(())
    }
}

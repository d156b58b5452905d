//! What turns a sign's light back into sound, and where that stands.

use anyhow::Result;
use glowcast_sim::engine::{Engine, EngineKind};
use glowcast_sim::receiver::Companion;
use glowcast_sim::sign::Retina;
use glowcast_sim::sign::receiver::{Lens, Optics, Receiver, Sight};
use glowcast_spec::receiver::ReceiverParams;
use glowcast_spec::time::Picos;

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Receiver")]
pub(crate) struct Room {
    /// From the sign to the receiver [default: 2]
    #[arg(long, value_name = "METERS", allow_negative_numbers = true)]
    distance: Option<f64>,
    /// The room's light, which flickers with the mains [default: 400]
    #[arg(long, value_name = "LUX", allow_negative_numbers = true)]
    ambient: Option<f64>,
    /// The lens before the photodiode: none, 25mm, 45mm or 75mm across [default: the best for the distance]
    #[arg(long)]
    lens: Option<Lens>,
    /// How far the photodiode is inside the focus, which widens its view [default: as suits the panel]
    #[arg(long, value_name = "MM", allow_negative_numbers = true)]
    defocus: Option<f64>,
    /// Seeds the noise
    #[arg(long, default_value_t)]
    pub seed: u64,
}

impl Room {
    pub(crate) fn optics(&self) -> Optics {
        let mut optics = Optics::default();
        optics.distance_m = self.distance.unwrap_or(optics.distance_m);
        optics.ambient_lux = self.ambient.unwrap_or(optics.ambient_lux);
        (optics.lens, optics.inside_focus_mm, optics.seed) = (self.lens, self.defocus, self.seed);
        optics
    }
}

/// A lens and its place, in a few words.
pub(crate) fn describe(sight: &Sight) -> String {
    match (sight.lens, sight.inside_focus_mm) {
        (Lens::None, _) => "none".into(),
        (lens, 0.0) => format!("{lens}, in focus"),
        (lens, mm) => format!("{lens}, {mm} mm inside the focus"),
    }
}

pub(crate) enum Ears {
    /// An ideal demodulator behind the front end.
    Model(Box<Receiver>),
    /// The `receiver` design behind it.
    Gateware(Box<Companion>),
}

impl Ears {
    pub(crate) fn facing(
        retina: &mut Retina,
        optics: &Optics,
        receiver: Option<ReceiverParams>,
        kind: EngineKind,
    ) -> Result<Self> {
        Ok(match receiver {
            Some(it) => {
                Self::Gateware(Companion::facing(Engine::new(&it, kind)?, optics, retina)?.into())
            }
            None => Self::Model(Receiver::facing(optics, retina)?.into()),
        })
    }

    pub(crate) fn aim(&mut self, optics: &Optics, retina: &mut Retina) -> Result<()> {
        Ok(match self {
            Self::Model(it) => it.aim(optics, retina),
            Self::Gateware(it) => it.aim(optics, retina),
        }?)
    }

    pub(crate) fn sight(&self) -> &Sight {
        match self {
            Self::Model(it) => it.sight(),
            Self::Gateware(it) => it.sight(),
        }
    }

    /// The sound in the light since the last call. With `end`, the run is over at that time.
    pub(crate) fn hear(&mut self, retina: &mut Retina, end: Option<Picos>) -> Result<Vec<f32>> {
        let mut sound = Vec::new();
        match self {
            Self::Model(it) => {
                it.listen(retina);
                end.into_iter().for_each(|end| it.advance(end));
                it.take_audio(&mut sound);
            }
            Self::Gateware(it) => {
                it.listen(retina)?;
                end.into_iter().try_for_each(|end| it.advance(end))?;
                it.take_audio(&mut sound);
            }
        }
        Ok(sound)
    }
}

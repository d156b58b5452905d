use glowcast_host::audio::Audio;
use glowcast_host::font::Font;
use glowcast_host::sign::{LinkFigures, Show, Stage};
use glowcast_spec::Design;
use glowcast_spec::sign::{Color, Driver, Modulator, Picture, SignParams};
use glowcast_spec::time::Picos;
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::lockstep::Random;
use glowcast_testbench::sign::Scenario;
use rand::SeedableRng;
use rand::seq::IndexedRandom;

pub fn all_modulators() -> [SignParams; 3] {
    [Modulator::Basic, Modulator::Fine, Modulator::External]
        .map(|kind| SignParams::default().with_modulator(kind))
}

/// The variants with one bit a color, whose scans can be told apart.
pub fn scanned_variants() -> impl Iterator<Item = SignParams> {
    SignParams::variants().into_iter().filter(|sign| sign.depth() == 1)
}

pub fn random_picture(sign: &SignParams, seed: u64) -> Picture {
    let mut random = Random::seed_from_u64(seed);
    let color = |_, _| *sign.palette().colors().choose(&mut random).unwrap();
    Picture::from_fn(sign.columns() as usize, sign.rows() as usize, color)
}

pub fn scrolling(sign: &SignParams, pixels_per_s: f64) -> Show {
    let stage = Stage::new(sign.columns() as usize, sign.rows() as usize, sign.palette());
    let stage = stage.color(Color::Red).scroll(pixels_per_s);
    Show::text(&stage, &Font::built_in(sign.rows() as usize), "Wavy zigzags").unwrap()
}

pub struct Seen {
    pub pictures: Vec<Picture>,
    /// The light going on and off.
    pub edges: Vec<(Picos, bool)>,
    pub light: Vec<(Picos, u32)>,
    pub link: LinkFigures,
}

impl Seen {
    /// The edges that carry the sound.
    pub fn starts(&self) -> Vec<(Picos, bool)> {
        self.edges.iter().copied().filter(|&(_, on)| on).collect()
    }
}

pub fn play(sign: &SignParams, show: Option<Show>, audio: Audio, length: Picos) -> Seen {
    let mut engine = Engine::new(sign, EngineKind::Model).unwrap();
    let mut scenario = Scenario::new(sign, show, audio);
    scenario.run(&mut engine, length).unwrap();
    let light: Vec<_> = scenario.retina().drain_light().collect();
    // Chips with registers wake in the course of the first scan.
    let wakes =
        sign.hub_panel().is_some_and(|hub| hub.driver() != Driver::Plain) && sign.depth() == 1;
    Seen {
        pictures: scenario
            .retina()
            .take_pictures()
            .into_iter()
            .skip(wakes.into())
            .map(|(_, picture)| picture)
            .collect(),
        edges: light
            .iter()
            .zip([true, false].into_iter().cycle())
            .map(|(&(at, _), on)| (at, on))
            .collect(),
        light,
        link: scenario.link(),
    }
}

/// The frequency at which the last hundred flashes started.
pub fn final_carrier_hz(edges: &[(Picos, bool)]) -> f64 {
    let last = edges.len() - 2;
    100e12 / (edges[last].0 - edges[last - 200].0) as f64
}

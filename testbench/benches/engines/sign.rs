//! The sign, its core, and the station.

use glowcast_host::audio::Audio;
use glowcast_host::font::Font;
use glowcast_host::sign::{Show, Stage};
use glowcast_spec::Design;
use glowcast_spec::sign::{Color, MatrixParams, Modulator, Picture, SignParams, pins};
use glowcast_spec::station::{SLIDER_LINE, StationParams};
use glowcast_spec::switches::Key;
use glowcast_spec::time::{MILLISECOND, Picos, SECOND};
use glowcast_testbench::engine::Engine;
use glowcast_testbench::sign::vco::Vco;
use glowcast_testbench::sign::{MatrixPanel, Retina, Scenario, Wiring};
use glowcast_testbench::station::{self, text_of};
use glowcast_testbench::switches::Wiper;

use crate::{Benched, Seen, steps};

/// Those that are inside the FPGA.
const MODULATORS: &[Modulator] = &[Modulator::Basic, Modulator::Fine];

/// Counts what a panel has shown, and keeps none of it.
#[derive(Default)]
struct Tally {
    pictures: usize,
    flashes: usize,
}

impl Tally {
    fn add(&mut self, retina: &mut Retina) {
        self.pictures += retina.take_pictures().len();
        self.flashes += retina.drain_light().filter(|&(_, lit)| lit > 0).count();
    }

    fn seen(self) -> Seen {
        Ok(format!("{} pictures in {} flashes", self.pictures, self.flashes))
    }
}

/// A PC streams scrolling text, over a scene at depth 8, and a tune.
impl Benched for SignParams {
    /// A second at 12 MHz, and no less than a quarter of one on a faster clock.
    fn length(&self) -> Picos {
        (SECOND / u64::from(self.clock_hz().div_ceil(12_000_000))).max(SECOND / 4)
    }

    fn play(&self, engine: &mut Engine, end: Picos) -> Seen {
        let (width, height) = (self.columns() as usize, self.rows() as usize);
        let stage = Stage::new(width, height, self.palette()).scroll(45.0);
        let draw = if self.depth() == 8 { Show::scene } else { Show::text };
        let show = draw(&stage, &Font::built_in(16), "glowcast: this sign talks!")?;
        let mut scenario = Scenario::new(self, Some(show), Audio::tune());
        let mut tally = Tally::default();
        for until in steps(end) {
            scenario.run(engine, until)?;
            tally.add(scenario.retina());
        }
        tally.seen()
    }

    fn rows() -> Vec<(String, Self)> {
        let row = |&modulator| {
            (format!("sign --modulator {modulator}"), Self::default().with_modulator(modulator))
        };
        let is_usual = |sign: &Self| sign.depth() == 8 && sign.modulator() == Modulator::Fine;
        let full_color = Self::variants().into_iter().filter(is_usual);
        let full_color = full_color.map(|sign| ("sign --panel hub75 --depth 8".to_owned(), sign));
        MODULATORS.iter().map(row).chain(full_color).collect()
    }
}

/// A VCO plays a tune on the carrier, and moving stripes are written as fast as the port takes them.
impl Benched for MatrixParams {
    fn play(&self, engine: &mut Engine, end: Picos) -> Seen {
        let (mut vco, mut tune, mut edges) = (Vco::default(), Audio::tune(), Vec::new());
        let (mut panel, mut tally) = (MatrixPanel::new(self, Wiring::Decoded), Tally::default());
        let (layout, period) = (self.layout(), SECOND.div_ceil(self.clock_hz().into()));
        let mut writes = (0..).flat_map(|frame| {
            let stripes = |x, y| Color::ALL[(x + y + frame) / 4 % 4];
            let picture = Picture::from_fn(self.columns() as usize, self.rows() as usize, stripes);
            layout.write_order().map(move |(row, segment)| {
                (self.segment_of(&picture, row, segment), row << layout.segment_bits() | segment)
            })
        });
        while engine.now() < end {
            while vco.horizon() < engine.now() + MILLISECOND / 8 {
                let mut samples = [0; 8];
                tune.read(&mut samples)?;
                vco.feed(&samples, &mut edges);
            }
            edges.drain(..).for_each(|(at, level)| engine.schedule(at, pins::CARRIER, level));
            if pins::READY.is_high(engine.outputs()) {
                let (byte, address) = writes.next().ok_or("the stripes have no end")?;
                let strobes = [(pins::DATA_STROBE, byte.into()), (pins::ADDRESS_STROBE, address)];
                for (turn, (strobe, bus)) in (0..).zip(strobes) {
                    let at = engine.now() + turn * period + period / 2;
                    engine.schedule(at, pins::BUS, bus);
                    engine.schedule(at, strobe, true);
                    engine.schedule(at + period, strobe, false);
                }
            }
            engine.run_to_change(vco.horizon().min(end), pins::READY.mask());
            engine.drain().try_for_each(|change| panel.see(change))?;
            tally.add(panel.retina());
        }
        tally.seen()
    }
}

/// A key picks a message with live digits, the slider moves, and a PC streams a tune.
impl Benched for StationParams {
    fn play(&self, engine: &mut Engine, end: Picos) -> Seen {
        let mut scenario = station::Scenario::new(self, Audio::tune(), 1);
        let (touch, mut shown) = (200 * MILLISECOND, None);
        scenario.switches.press(0, Key::new(2, 2).ok_or("no such key")?, touch);
        scenario.switches.place(0, SLIDER_LINE, Wiper::On(18));
        scenario.switches.slide(2 * touch, SLIDER_LINE, Wiper::On(19));
        for until in steps(end) {
            scenario.run(engine, until)?;
            let retina = scenario.sign.retina();
            retina.drain_light().for_each(drop);
            shown = retina.take_pictures().pop().or(shown);
        }
        Ok(shown.and_then(|(_, picture)| text_of(&picture)).unwrap_or_default())
    }
}

//! The `messages` design.

use glowcast_spec::messages::{MessagesParams, glyphs, pins};
use glowcast_spec::pins::Levels;

use super::Sequencer;
use crate::{Model, Modelled};

struct Messages {
    inputs: Levels,
    /// The inputs at the last three edges, newest first.
    history: [Levels; 3],
    sequencer: Sequencer,
    settle_clocks: u32,
    /// The edges until the light comes on; `None` before the first character.
    dark_for: Option<u32>,
    station: u8,
    segments: u32,
}

impl Modelled for MessagesParams {
    boxed_model!();

    fn model(&self) -> impl Model + use<> {
        Messages {
            inputs: 0,
            history: [0; 3],
            sequencer: Sequencer::new(self.rom(), self.timing()),
            settle_clocks: self.timing().settle_clocks(),
            dark_for: None,
            station: 0,
            segments: 0,
        }
    }
}

impl Model for Messages {
    fn drive(&mut self, inputs: Levels) {
        self.inputs = inputs;
    }

    fn tick(&mut self) {
        if self.dark_for > Some(self.settle_clocks) {
            self.station = self.sequencer.position;
            self.segments = glyphs::word(self.sequencer.cell);
        }
        self.dark_for = match self.sequencer.valid {
            true => Some(self.settle_clocks + 1),
            false => self.dark_for.map(|edges| edges.saturating_sub(1)),
        };
        let [newest, seen, before] = self.history;
        self.sequencer.tick(pins::BUS.get(seen) as u16, pins::SELECT.is_high(seen & !before));
        self.history = [self.inputs, newest, seen];
    }

    fn outputs(&self) -> Levels {
        pins::OE_N.put(self.dark_for != Some(0))
            | pins::STATION.put(self.station)
            | pins::SEGMENTS.put(self.segments)
            | pins::RDRT.put(self.sequencer.rdrt())
            | pins::RC.put(self.sequencer.rc)
            | pins::SEQUENCING.put(self.sequencer.sequencing())
            | pins::REFUSED.put(self.sequencer.refused)
    }

    fn skip(&mut self, limit: u64) -> u64 {
        if self.history != [self.inputs; 3] || self.dark_for > Some(self.settle_clocks) {
            return 0;
        }
        let mut edges = limit.min(self.sequencer.idle_edges());
        if let Some(dark_for @ 1..) = &mut self.dark_for {
            edges = edges.min(u64::from(*dark_for) - 1);
            *dark_for -= edges as u32;
        }
        self.sequencer.skip(edges);
        edges
    }
}

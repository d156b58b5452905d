//! The `station` design.

use std::ops::Range;

use glowcast_spec::pins::{Change, Levels};
use glowcast_spec::sign::pins::{CARRIER, RX, TX};
use glowcast_spec::station::{SLIDER_LINE, StationParams, pins};
use glowcast_spec::switches::Key;

use super::controller::Controller;
use super::generator::CharacterGenerator;
use crate::messages::Sequencer;
use crate::sign::{Display, Feed, Modulator, SerialLink};
use crate::switches::{KeyDecoder, Scanner, ScannerInputs};
use crate::{Model, Modelled, step};

/// Everything up to the stream of characters. It is idle for most edges, which the sign never is.
struct Desk {
    returns: u8,
    scanner: Scanner,
    keys: KeyDecoder,
    controller: Controller,
    sequencer: Sequencer,
    /// Edges that are known to do nothing but count, and how many of them have not been counted.
    idle: u64,
    owed: u64,
}

impl Desk {
    /// Returns the position and the character that were valid before this edge.
    #[inline]
    fn tick(&mut self) -> Option<(usize, u8)> {
        if self.owed < self.idle {
            self.owed += 1;
            return None;
        }
        self.catch_up();
        let Self { scanner, keys, controller, sequencer, .. } = self;
        let character = sequencer.valid.then(|| (sequencer.position.into(), sequencer.cell.code()));
        let inputs = ScannerInputs {
            segments: controller.segments(),
            returns: self.returns,
            request: false,
        };
        let ((bus, select), before) = (controller.bus(sequencer), *controller);
        let pressed = Key::new(keys.row, keys.column).filter(|_| keys.pressed);
        let was_idle = keys.is_idle(scanner, true)
            && scanner.idle_for(inputs) > 0
            && sequencer.idle_edges() > 1;
        controller.tick(pressed, scanner.reading(SLIDER_LINE), sequencer);
        sequencer.tick(bus, select);
        keys.tick(scanner, true);
        scanner.tick(inputs);
        if was_idle && *controller == before {
            self.idle = scanner.idle_for(inputs).min(sequencer.idle_edges());
        }
        character
    }

    fn catch_up(&mut self) {
        self.scanner.skip(self.owed);
        self.sequencer.skip(self.owed);
        (self.idle, self.owed) = (0, 0);
    }
}

struct Station {
    desk: Desk,
    generator: CharacterGenerator,
    rx: bool,
    link: SerialLink,
    modulator: Option<Modulator>,
    display: Display,
}

impl Station {
    /// The outputs that are not the display's.
    #[inline]
    fn other_pins(&self) -> Levels {
        TX.put(self.link.tx())
            | pins::CONDUCTORS.put(self.desk.scanner.conductors)
            | pins::BACKPLANE.put(self.desk.scanner.backplane)
    }

    /// Runs as many of `edges` as leave the display to itself, and returns where that ends.
    fn leap(&mut self, edges: Range<u64>, log: &mut Vec<Change>) -> u64 {
        let (others, desk) = (self.other_pins(), &mut self.desk);
        let limit = edges.end.min(edges.start + (desk.idle - desk.owed));
        let is_free = self.link.pictures().is_empty();
        let Some(modulator) = self.modulator.as_mut().filter(|_| is_free) else {
            return edges.start;
        };
        let (link, mut end) = (&mut self.link, edges.start);
        loop {
            link.take_sample().into_iter().for_each(|sample| modulator.take(sample));
            let count = link.uart.run_to_byte(self.rx, link.idle_for().min(limit - end));
            link.skip(count);
            end += count;
            if end == limit || !link.keeps_to_itself(link.uart.received) {
                break;
            }
            link.tick(self.rx, |_| ());
            end += 1;
        }
        desk.owed += end - edges.start;
        self.display.play(edges.start..end, modulator, &mut self.generator, others, log);
        end
    }
}

impl Model for Station {
    fn drive(&mut self, inputs: Levels) {
        let returns = pins::RETURNS.get(inputs) as u8;
        if std::mem::replace(&mut self.desk.returns, returns) != returns {
            self.desk.catch_up();
        }
        self.rx = RX.is_high(inputs);
        if self.modulator.is_none() {
            self.display.set_carrier(CARRIER.is_high(inputs));
        }
    }

    #[inline]
    fn tick(&mut self) {
        let carrier = self.modulator.as_mut().map(|it| it.tick(self.link.take_sample()));
        self.link.tick(self.rx, |pictures| _ = pictures.read());
        self.generator.tick(self.desk.tick(), |bytes| self.display.tick(|| bytes.take(), carrier));
        self.display.dim(self.link.brightness);
    }

    #[inline]
    fn outputs(&self) -> Levels {
        self.display.pins() | self.other_pins()
    }

    /// Unless the display is watched, it leaps from one frame, reply or character to the next.
    fn run(&mut self, edges: u64, watch: Levels, log: &mut Vec<Change>) -> u64 {
        let may_leap = watch & !(TX.mask() | pins::CONDUCTORS.mask() | pins::BACKPLANE.mask()) == 0;
        let mut ran = 0;
        while ran < edges {
            if may_leap {
                ran = self.leap(ran..edges, log);
                if ran == edges {
                    break;
                }
            }
            let before = self.outputs();
            ran = step(self, (ran, ran + 1), watch, log);
            if (self.outputs() ^ before) & watch != 0 {
                break;
            }
        }
        ran
    }
}

impl Modelled for StationParams {
    boxed_model!();

    fn model(&self) -> impl Model + use<> {
        let desk = Desk {
            returns: 0,
            scanner: Scanner::new(&self.scanner()),
            keys: KeyDecoder::default(),
            controller: Controller::default(),
            sequencer: Sequencer::new(self.messages().rom(), self.messages().timing()),
            idle: 0,
            owed: 0,
        };
        Station {
            desk,
            generator: CharacterGenerator::default(),
            rx: true,
            link: SerialLink::new(self.sign()),
            modulator: Modulator::new(self.sign()),
            display: Display::new(self.sign()),
        }
    }
}

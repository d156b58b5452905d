//! From a stream of picture bytes and a carrier to a panel's pins.

use std::ops::Range;

use glowcast_spec::pins::{Change, Levels};
use glowcast_spec::sign::{Panel, SignParams};

use super::Modulator;
use super::modulator::Carrier;
use super::picture_writer::PictureWriter;
use super::planes::PlanPlayer;
use super::recorder::Recorder;
use super::scan::Scan;
use crate::fifo::DraftFifo;

/// Where a display gets its picture bytes.
pub(crate) trait Feed {
    /// Whether it has none, unless an edge may change that.
    fn is_starved(&self) -> Option<bool>;

    fn take(&mut self) -> Option<u8>;

    /// Ends an edge, in which a byte may have been taken.
    fn settle(&mut self) {}
}

impl Feed for DraftFifo<u8> {
    fn is_starved(&self) -> Option<bool> {
        Some(self.is_empty())
    }

    fn take(&mut self) -> Option<u8> {
        self.read()
    }
}

enum Kind {
    Scanned(PictureWriter, Scan),
    Planned(PlanPlayer),
}

pub(crate) struct Display {
    carrier: Carrier,
    kind: Kind,
}

impl Display {
    pub fn new(params: &SignParams) -> Self {
        let kind = match params.panel() {
            Panel::Hub(hub) if params.plays_plans() => Kind::Planned(PlanPlayer::new(params, hub)),
            _ => Kind::Scanned(PictureWriter::new(&params.layout()), Scan::new(params)),
        };
        Self { carrier: Carrier::default(), kind }
    }

    /// Sets the brightness for the ticks to come.
    #[inline]
    pub fn dim(&mut self, percent: u8) {
        match &mut self.kind {
            Kind::Scanned(_, scan) => scan.shutter.brightness = percent,
            Kind::Planned(player) => player.shutter.brightness = percent,
        }
    }

    /// For a carrier that changes between edges.
    #[inline]
    pub fn set_carrier(&mut self, is_high: bool) {
        self.carrier.is_high = is_high;
    }

    /// `read` takes the next picture byte, if there is one. `carrier` is as this edge leaves it,
    /// if the edge makes it.
    #[inline]
    pub fn tick(&mut self, read: impl FnOnce() -> Option<u8>, carrier: Option<Carrier>) {
        match &mut self.kind {
            Kind::Scanned(writer, scan) => {
                let port = writer.tick(read, scan.ready(), scan.shown_page());
                scan.tick(self.carrier, port);
            }
            Kind::Planned(player) => player.tick(self.carrier, read),
        }
        self.carrier = carrier.unwrap_or(self.carrier);
    }

    /// The ticks of `edges`, half a period of the carrier at a time wherever nothing is being
    /// written. Logs the changes of its pins, joined with the `others`.
    pub fn play(
        &mut self,
        edges: Range<u64>,
        modulator: &mut Modulator,
        pictures: &mut impl Feed,
        others: Levels,
        log: &mut Vec<Change>,
    ) {
        let (mut ran, mut recorder) = (edges.start, Recorder::new(log, self.pins(), others));
        while ran < edges.end {
            let span = ran..ran + modulator.until_flip().min(edges.end - ran);
            let reached = match (&mut self.kind, pictures.is_starved()) {
                (Kind::Scanned(writer, scan), Some(is_starved)) => {
                    let port = writer.waiting(is_starved, scan.ready(), scan.shown_page());
                    port.map_or(ran, |port| scan.pass(span, self.carrier, port, &mut recorder))
                }
                (Kind::Planned(player), Some(is_starved)) if player.writer.rests(is_starved) => {
                    player.pass(span, self.carrier, &mut recorder)
                }
                _ => ran,
            };
            if reached > ran {
                self.carrier = modulator.pass(reached - ran);
                ran = reached;
            } else {
                self.tick(|| pictures.take(), Some(modulator.pass(1)));
                pictures.settle();
                ran += 1;
            }
            recorder.show(ran, self.pins());
        }
    }

    /// The next byte starts a picture. Call after the tick that it coincides with.
    pub fn restart(&mut self) {
        match &mut self.kind {
            Kind::Scanned(writer, _) => writer.restart(),
            Kind::Planned(player) => _ = player.writer.restart(),
        }
    }

    #[inline]
    pub fn pins(&self) -> Levels {
        match &self.kind {
            Kind::Scanned(_, scan) => scan.pins(self.carrier.is_high),
            Kind::Planned(player) => player.pins(self.carrier.is_high),
        }
    }
}

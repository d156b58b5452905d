//! From a stream of picture bytes and a carrier to a panel's pins.

use std::ops::Range;

use glowcast_spec::pins::{Change, Levels};
use glowcast_spec::sign::SignParams;

use super::Modulator;
use super::modulator::Carrier;
use super::picture_writer::PictureWriter;
use super::recorder::Recorder;
use super::scan::Scan;
use crate::fifo::DraftFifo;

pub(crate) struct Display {
    carrier: Carrier,
    writer: PictureWriter,
    scan: Scan,
}

impl Display {
    pub fn new(params: &SignParams) -> Self {
        let writer = PictureWriter::new(&params.layout());
        Self { carrier: Carrier::default(), writer, scan: Scan::new(params) }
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
        let port = self.writer.tick(read, self.scan.ready(), self.scan.shown_page());
        self.scan.tick(self.carrier, port);
        self.carrier = carrier.unwrap_or(self.carrier);
    }

    /// The ticks of `edges`, half a period of the carrier at a time wherever nothing is being
    /// written. Logs the changes of its pins, joined with the `others`.
    pub(super) fn play(
        &mut self,
        edges: Range<u64>,
        modulator: &mut Modulator,
        pictures: &mut DraftFifo<u8>,
        others: Levels,
        log: &mut Vec<Change>,
    ) {
        let (mut ran, mut recorder) = (edges.start, Recorder::new(log, self.pins(), others));
        while ran < edges.end {
            let (span, scan) =
                (ran..ran + modulator.until_flip().min(edges.end - ran), &mut self.scan);
            let port = self.writer.waiting(pictures.is_empty(), scan.ready(), scan.shown_page());
            let reached =
                port.map_or(ran, |port| scan.pass(span, self.carrier, port, &mut recorder));
            if reached > ran {
                self.carrier = modulator.pass(reached - ran);
                ran = reached;
            } else {
                self.tick(|| pictures.read(), Some(modulator.pass(1)));
                ran += 1;
            }
            recorder.show(ran, self.pins());
        }
    }

    /// The next byte starts a picture. Call after the tick that it coincides with.
    pub fn restart(&mut self) {
        self.writer.restart();
    }

    #[inline]
    pub fn pins(&self) -> Levels {
        self.scan.pins(self.carrier.is_high)
    }
}

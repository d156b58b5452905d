//! From a stream of picture bytes and a carrier to a panel's pins.

use std::ops::Range;

use glowcast_spec::pins::{Change, Levels};
use glowcast_spec::sign::{Panel, SignParams};

use super::Modulator;
use super::hub::HubInterface;
use super::interface::LedInterface;
use super::picture_writer::PictureWriter;
use super::recorder::Recorder;
use crate::fifo::DraftFifo;

enum Interface {
    Matrix(LedInterface),
    Hub(HubInterface),
}

/// The same expression for either kind of interface.
macro_rules! either {
    ($interface:expr, $it:ident => $body:expr) => {
        match $interface {
            Interface::Matrix($it) => $body,
            Interface::Hub($it) => $body,
        }
    };
}

pub(crate) struct Display {
    carrier: bool,
    writer: PictureWriter,
    interface: Interface,
}

impl Display {
    pub fn new(params: &SignParams) -> Self {
        let interface = match params.panel() {
            Panel::Matrix(matrix) => Interface::Matrix(LedInterface::new(matrix)),
            Panel::Hub(hub) => Interface::Hub(HubInterface::new(hub)),
        };
        Self { carrier: false, writer: PictureWriter::new(&params.layout()), interface }
    }

    /// For a carrier that changes between edges.
    #[inline]
    pub fn set_carrier(&mut self, carrier: bool) {
        self.carrier = carrier;
        either!(&mut self.interface, it => it.settle(carrier));
    }

    /// `read` takes the next picture byte, if there is one. `carrier` is its level after this
    /// edge, if the edge makes it.
    #[inline]
    pub fn tick(&mut self, read: impl FnOnce() -> Option<u8>, carrier: Option<bool>) {
        either!(&mut self.interface, it => {
            let port = self.writer.tick(read, it.store.ready(), it.store.shown_page);
            it.tick(self.carrier, port);
        });
        self.set_carrier(carrier.unwrap_or(self.carrier));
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
            let end = ran + modulator.until_flip().min(edges.end - ran);
            let passed = either!(&mut self.interface, it => {
                let port = self.writer.waiting(pictures.is_empty(), it.store.ready(), it.store.shown_page);
                port.is_some_and(|port| it.try_pass(ran..end, self.carrier, port, &mut recorder))
            });
            if passed {
                self.set_carrier(modulator.pass(end - ran));
                ran = end;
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
        either!(&self.interface, it => it.panel_pins())
    }
}

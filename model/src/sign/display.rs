//! From a stream of picture bytes and a carrier to a panel's pins.

use glowcast_spec::pins::Levels;
use glowcast_spec::sign::SignParams;

use super::interface::LedInterface;
use super::picture_writer::PictureWriter;

pub(crate) struct Display {
    carrier: bool,
    writer: PictureWriter,
    matrix: LedInterface,
}

impl Display {
    pub fn new(params: &SignParams) -> Self {
        let matrix = params.interface();
        Self {
            carrier: false,
            writer: PictureWriter::new(matrix),
            matrix: LedInterface::new(matrix),
        }
    }

    /// For a carrier that changes between edges.
    #[inline]
    pub fn set_carrier(&mut self, carrier: bool) {
        self.carrier = carrier;
        self.matrix.settle(carrier);
    }

    /// `read` takes the next picture byte, if there is one. `carrier` is its level after this
    /// edge, if the edge makes it.
    #[inline]
    pub fn tick(&mut self, read: impl FnOnce() -> Option<u8>, carrier: Option<bool>) {
        let port = self.writer.tick(read, self.matrix.ready(), self.matrix.shown_page);
        self.matrix.tick(self.carrier, port);
        self.set_carrier(carrier.unwrap_or(self.carrier));
    }

    /// The next byte starts a picture. Call after the tick that it coincides with.
    pub fn restart(&mut self) {
        self.writer.restart();
    }

    #[inline]
    pub fn pins(&self) -> Levels {
        self.matrix.panel_pins()
    }
}

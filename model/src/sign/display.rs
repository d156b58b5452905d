//! From a stream of picture bytes and a carrier to a panel's pins.

use glowcast_spec::pins::Levels;
use glowcast_spec::sign::{Panel, SignParams};

use super::hub::HubInterface;
use super::interface::LedInterface;
use super::picture_writer::PictureWriter;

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

    /// The next byte starts a picture. Call after the tick that it coincides with.
    pub fn restart(&mut self) {
        self.writer.restart();
    }

    #[inline]
    pub fn pins(&self) -> Levels {
        either!(&self.interface, it => it.panel_pins())
    }
}

//! Undoes a panel's order of colors, and its inversion.

use glowcast_spec::sign::HubParams;
use rust_hdl::prelude::*;

use crate::parts::{Parameter, parameter};

/// From the LEDs of a column to the levels of the six color pins.
#[derive(LogicBlock, Default)]
pub(in crate::sign) struct ColorWiring {
    /// Red, green and blue of the upper half and then of the lower, from bit 0.
    pub leds: Signal<In, Bits<6>>,
    /// R1, G1, B1, R2, G2 and B2, from bit 0. Those that the panel lacks stay low.
    pub pins: Signal<Out, Bits<6>>,
    ordered: Signal<Local, Bits<6>>,
    /// For R, G and B, the color that it lights.
    sources: [Parameter<2>; 3],
    used: Parameter<6>,
    polarity: Parameter<6>,
}

impl ColorWiring {
    pub fn new(params: &HubParams) -> Self {
        Self {
            sources: params.color_order().leds().map(parameter),
            used: parameter(params.color_pins()),
            polarity: parameter(0x3F * u8::from(params.inverts_data())),
            ..Self::default()
        }
    }
}

impl Logic for ColorWiring {
    #[hdl_gen]
    fn update(&mut self) {
        // The mask has one color of both halves.
        self.ordered.next = ((self.leds.val() >> self.sources[0].val()) & 0b1001)
            | (((self.leds.val() >> self.sources[1].val()) & 0b1001) << 1)
            | (((self.leds.val() >> self.sources[2].val()) & 0b1001) << 2);
        self.pins.next = (self.ordered.val() ^ self.polarity.val()) & self.used.val();
    }
}

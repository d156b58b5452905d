//! The connectors of HUB panels, and the outputs that a board needs to fill one.

use glowcast_spec::pins::{LOCKED, Pin, Pinout};

/// A panel's 16-pin input.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Connector {
    pub name: &'static str,
    /// Its ports at their widest, in the order in which they take header pins.
    ports: &'static [(&'static str, u32)],
    /// What is printed beside each pin from pin 1, with `=wire` unless it is ground.
    pins: &'static str,
    /// The iCEBreaker's pins under a Pmod made for it, in the order of the wires of `ports`.
    icebreaker_pmod: &'static str,
}

const HUB75: Connector = Connector {
    name: "HUB75",
    ports: &[
        ("r1", 1),
        ("g1", 1),
        ("b1", 1),
        ("r2", 1),
        ("g2", 1),
        ("b2", 1),
        ("address", 5),
        ("shift_clock", 1),
        ("latch", 1),
        ("oe_n", 1),
    ],
    pins: "R1=r1 G1=g1 B1=b1 GND R2=r2 G2=g2 B2=b2 E=address[4] A=address[0] B=address[1] \
           C=address[2] D=address[3] CLK=shift_clock LAT=latch OE=oe_n GND",
    icebreaker_pmod: "4 2 47 3 48 46 43 38 34 31 28 32 36 42",
};

const HUB08: Connector = Connector {
    name: "HUB08",
    ports: &[
        ("r1", 1),
        ("g1", 1),
        ("r2", 1),
        ("g2", 1),
        ("address", 4),
        ("shift_clock", 1),
        ("latch", 1),
        ("oe_n", 1),
    ],
    pins: "GND A=address[0] GND B=address[1] GND C=address[2] EN=oe_n D=address[3] R1=r1 G1=g1 \
           R2=r2 G2=g2 GND LAT=latch GND CLK=shift_clock",
    icebreaker_pmod: "",
};

impl Connector {
    /// The connector that a design with these ports drives, if any.
    pub fn of(pinout: &Pinout) -> Option<&'static Self> {
        let has = |name| pinout.outputs.iter().any(|port| port.name() == name);
        let is_hub = ["r1", "g1", "address", "shift_clock", "latch", "oe_n"].into_iter().all(has);
        is_hub.then(|| if has("b1") { &HUB75 } else { &HUB08 })
    }

    /// Each pin's label and wire, from pin 1. Ground has no wire.
    pub fn pins(&self) -> impl Iterator<Item = (&'static str, Option<&'static str>)> {
        self.pins
            .split(' ')
            .map(|pin| pin.split_once('=').map_or((pin, None), |it| (it.0, Some(it.1))))
    }

    /// The iCEBreaker's pin for `wire`, if there is a Pmod for this connector.
    pub fn icebreaker_pad(&self, wire: &str) -> Option<&'static str> {
        let wires = (self.ports.iter())
            .flat_map(|&(name, width)| (0..width).map(move |bit| wire_name(name, width, bit)));
        wires.zip(self.icebreaker_pmod.split_whitespace()).find(|it| it.0 == wire).map(|it| it.1)
    }
}

/// An output of the board, which is low wherever the design has no wire for it.
pub(crate) struct Output {
    pub name: &'static str,
    pub width: u32,
    /// The design's port, on the low bits.
    pub port: Option<Pin>,
}

impl Output {
    /// The design's outputs, and the rest of its connector's, since a panel reads them all. This
    /// also gives every size of panel the same cable.
    pub fn all(pinout: &Pinout) -> Vec<Self> {
        let ports = Connector::of(pinout).map_or(&[][..], |connector| connector.ports);
        let mut outputs: Vec<_> =
            ports.iter().map(|&(name, width)| Self { name, width, port: None }).collect();
        for &port in pinout
            .outputs
            .iter()
            .filter(|&&it| pinout.open_drain.is_none_or(|pin| pin.output != it))
        {
            let (name, width, port) = (port.name(), port.width(), Some(port));
            match outputs.iter_mut().find(|output| output.name == name) {
                Some(output) => *output = Self { name, width: width.max(output.width), port },
                None => outputs.push(Self { name, width, port }),
            }
        }
        outputs
    }

    /// How many of its bits the design drives.
    pub fn driven_bits(&self) -> u32 {
        self.port.map_or(0, Pin::width)
    }
}

/// One bit of a port, as in Verilog: `latch`, `row[2]`.
pub(crate) fn wire_name(port: &str, width: u32, bit: u32) -> String {
    if width == 1 { port.to_owned() } else { format!("{port}[{bit}]") }
}

/// The inputs that need a pin of the board to themselves.
pub(crate) fn input_pins(pinout: &Pinout) -> impl Iterator<Item = &Pin> {
    let is_shared = |port: &Pin| pinout.open_drain.is_some_and(|pin| pin.input == *port);
    pinout.inputs.iter().filter(move |port| port.name() != LOCKED && !is_shared(port))
}

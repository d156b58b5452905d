//! Which pin of a board each wire of a design goes to.

use std::path::Path;

use glowcast_hdl::Gateware;
use glowcast_spec::Design;
use glowcast_spec::pins::Pinout;
use glowcast_spec::receiver::ReceiverParams;

use crate::board::{Site, mhz};
use crate::connector::{Connector, Output, input_pins, wire_name};
use crate::{Board, BuildError, pin_file};

/// The iCEBreaker's pins for a receiver and an ADC, which leave Pmods 1A and 1B to the panel.
const PMOD_2: [&str; 8] = ["27", "25", "21", "19", "26", "23", "20", "18"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    Input,
    Output,
    OpenDrain,
    /// A line of the panel's connector that the design lacks, which the board holds low.
    Spare,
}

/// One bit of a port.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Wire {
    /// As in Verilog: `latch`, `row[2]`.
    name: String,
    role: Role,
    /// `None` if it needs no pull-up, and the user did not say.
    pull_up: Option<bool>,
}

impl Wire {
    fn remark(&self) -> &'static str {
        match self.role {
            Role::Spare => ", held low",
            Role::OpenDrain => ", open drain",
            Role::Input | Role::Output => "",
        }
    }
}

/// A design's ports, placed on a board.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Wiring {
    /// The design's name and options, as on the command line.
    design: String,
    board: Board,
    connector: Option<&'static Connector>,
    wires: Vec<(Wire, Site)>,
    pub(crate) receiver: Option<ReceiverParams>,
}

impl Wiring {
    /// Puts `rx` and `tx` on the USB serial port and the other ports on the headers, in the order of
    /// the design's pinout: outputs first, low bits first. A HUB75 panel on the iCEBreaker gets the
    /// pins of the HUB75 Pmod.
    ///
    /// # Errors
    /// If the board has too few pins.
    pub fn of<D: Gateware>(design: &D, board: Board) -> Result<Self, BuildError> {
        Self::place(design, None, board, None)
    }

    /// As [`of`](Self::of), but with the pins that `pcf`, the text of the constraints file at
    /// `path`, gives. A port that it leaves out keeps a pin that is its own, such as the serial
    /// port's, or takes a free header pin. Its `-pullup` counts for inputs only.
    ///
    /// # Errors
    /// If a line cannot be used, or the board has too few pins for the rest.
    pub fn with_pins<D: Gateware>(
        design: &D,
        board: Board,
        pcf: &str,
        path: &Path,
    ) -> Result<Self, BuildError> {
        Self::place(design, None, board, Some((pcf, path)))
    }

    /// As [`of`](Self::of) or, with `pins`, as [`with_pins`](Self::with_pins), and with a `receiver`
    /// in the same FPGA. On the iCEBreaker that gets Pmod 2.
    ///
    /// # Errors
    /// As those.
    pub fn with_receiver<D: Gateware>(
        design: &D,
        receiver: &ReceiverParams,
        board: Board,
        pins: Option<(&str, &Path)>,
    ) -> Result<Self, BuildError> {
        Self::place(design, Some(*receiver), board, pins)
    }

    /// Puts each wire where the user or the board says, and the rest on the header pins that this leaves free.
    fn place<D: Gateware>(
        design: &D,
        receiver: Option<ReceiverParams>,
        board: Board,
        pins: Option<(&str, &Path)>,
    ) -> Result<Self, BuildError> {
        let pinout = design.pinout();
        let (own, connector) = (wires(&pinout, board), Connector::of(&pinout));
        let guests = receiver.map_or(Vec::new(), |it| wires(&it.pinout(), board).split_off(1));
        let wires = [own, guests.clone()].concat();
        let names: Vec<_> = wires.iter().map(|wire| wire.name.as_str()).collect();
        let choices = pins.map_or(Ok(Vec::new()), |(pcf, path)| {
            pin_file::read(pcf, &names, board).map_err(|(line, cause)| BuildError::Pins {
                path: path.into(),
                line,
                cause,
            })
        })?;
        let sound = guests.iter().chain(wires.iter().filter(|it| it.name.starts_with("adc_")));
        let sound: Vec<_> = sound.map(|wire| wire.name.clone()).collect();
        let choice = |wire: &str| choices.iter().find(|choice| choice.wire == wire);
        let on_pmod = |wire: &str| {
            let for_sound = || sound.iter().zip(PMOD_2).find(|it| it.0 == wire).map(|it| it.1);
            let pad = connector.and_then(|it| it.icebreaker_pad(wire)).or_else(for_sound);
            let pad = pad.filter(|_| board == Board::Icebreaker)?;
            let is_free = choices.iter().all(|choice| choice.site.pad != pad);
            board.header_sites().into_iter().find(|site| is_free && site.pad == pad)
        };
        let fixed = |wire: &str| {
            let chosen = choice(wire).map(|choice| choice.site.clone());
            chosen.or_else(|| board.built_in_site(wire)).or_else(|| on_pmod(wire))
        };
        let taken: Vec<_> = wires.iter().filter_map(|wire| Some(fixed(&wire.name)?.pad)).collect();
        let mut free = board.header_sites();
        free.retain(|site| !taken.contains(&site.pad));
        let (needed, available) = (wires.len() - taken.len(), free.len());

        let mut free = free.into_iter();
        let placed = wires.into_iter().map(|mut wire| {
            if wire.role == Role::Input {
                wire.pull_up = choice(&wire.name).and_then(|it| it.pull_up).or(wire.pull_up);
            }
            let site = fixed(&wire.name).or_else(|| free.next())?;
            Some((wire, site))
        });
        let wires = placed.collect::<Option<_>>().ok_or_else(|| {
            let enough = Board::all().filter(|it| it.header_sites().len() >= needed);
            let enough = enough.collect();
            BuildError::TooFewPins { design: D::NAME, board, needed, available, enough }
        })?;
        let design = format!("{} {}", D::NAME, design.options()).trim_end().to_owned();
        let design = design + if receiver.is_some() { " --with-receiver" } else { "" };
        Ok(Self { design, board, connector, wires, receiver })
    }

    /// The board that it is for.
    pub fn board(&self) -> Board {
        self.board
    }

    /// The constraints file for nextpnr.
    pub fn pcf(&self) -> String {
        let mut text = format!(
            "# {}\n# {}\n# Generated by glowcast. `clock` is the board's oscillator.\n\n",
            self.design,
            self.board.summary(),
        );
        for (wire, site) in &self.wires {
            let pull_up = match wire.pull_up {
                Some(true) => "-pullup yes ",
                Some(false) => "-pullup no ",
                None => "",
            };
            let command = format!("set_io {pull_up}{} {}", wire.name, site.pad);
            text += &format!("{command:32} # {}{}\n", site.position, wire.remark());
        }
        text + &format!("\nset_frequency clock {}\n", mhz(self.board.facts().oscillator_hz))
    }

    /// Where to connect each wire, as a Markdown table.
    pub fn table(&self) -> String {
        let row = |(wire, site): &(Wire, Site)| {
            format!("| `{}`{} | {} | {} |\n", wire.name, wire.remark(), site.position, site.pad)
        };
        let rows: String = self.wires.iter().map(row).collect();
        format!("| Port | Header position | FPGA pin |\n| --- | --- | --- |\n{rows}")
    }

    /// The cable to a HUB75 or HUB08 panel, as a Markdown table with a row for each of its pins.
    pub fn cable(&self) -> Option<String> {
        let connector = self.connector?;
        let mut text = format!("| {} pin | Signal | Port | Header position |\n", connector.name);
        text += "| --- | --- | --- | --- |\n";
        for (number, (label, name)) in (1..).zip(connector.pins()) {
            text += &match self.wires.iter().find(|(wire, _)| Some(wire.name.as_str()) == name) {
                Some((wire, site)) => {
                    format!("| {number} | {label} | `{}` | {} |\n", wire.name, site.position)
                }
                None => format!("| {number} | {label} | | ground |\n"),
            };
        }
        Some(text)
    }

    /// The names and pins alone: `icebox_vlog` would take an option for a name.
    pub(crate) fn bare_pcf(&self) -> String {
        let line = |(wire, site): &(Wire, Site)| match wire.role {
            // Under a name of its own, so that the design's buses keep their widths.
            Role::Spare => {
                let name = wire.name.replace('[', "_").replace(']', "");
                format!("set_io spare_{name} {}\n", site.pad)
            }
            _ => format!("set_io {} {}\n", wire.name, site.pad),
        };
        self.wires.iter().map(line).collect()
    }
}

/// Every wire of a design: the clock, the outputs, then the inputs.
fn wires(pinout: &Pinout, board: Board) -> Vec<Wire> {
    let mut wires = vec![Wire { name: "clock".into(), role: Role::Input, pull_up: None }];
    for output in Output::all(pinout) {
        let rest = output.port.map_or(0, |port| port.get(pinout.rest_high));
        wires.extend((0..output.width).map(|bit| Wire {
            name: wire_name(output.name, output.width, bit),
            role: if bit < output.driven_bits() { Role::Output } else { Role::Spare },
            pull_up: (rest >> bit & 1 == 1).then_some(true),
        }));
    }
    if let Some(pin) = pinout.open_drain {
        wires.push(Wire { name: pin.name.into(), role: Role::OpenDrain, pull_up: Some(true) });
    }
    for &name in board.held_high(pinout) {
        wires.push(Wire { name: name.into(), role: Role::Output, pull_up: Some(true) });
    }
    for port in input_pins(pinout) {
        wires.extend((0..port.width()).map(|bit| Wire {
            name: wire_name(port.name(), port.width(), bit),
            role: Role::Input,
            pull_up: (port.get(pinout.idle) >> bit & 1 == 1).then_some(true),
        }));
    }
    wires
}

//! The boards: their parts, oscillators and pins.

use std::fmt;
use std::str::FromStr;

use glowcast_spec::pins::Pinout;
use rust_hdl::core::atom::Atom;
use rust_hdl::prelude::Constraint;
use rust_hdl_bsp_alchitry_cu::pins as cu;

/// A board that a design can be built for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Board {
    /// The iCEBreaker. Pmod 2 shares its pins with the snap-off LEDs and buttons.
    Icebreaker,
    /// The Alchitry Cu, first version.
    AlchitryCu,
    /// Lattice's iCEstick.
    Icestick,
    /// Lattice's iCE40-HX8K breakout board.
    Hx8kBreakout,
    /// The Alchitry Cu V2, which has other connectors.
    AlchitryCuV2,
    /// The iCESugar, with the UP5K. The iCESugar-nano and -Pro have other FPGAs.
    Icesugar,
}

/// A pin of the FPGA, and where it comes out on the board.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Site {
    pub position: String,
    pub pad: String,
}

impl Site {
    fn new(position: impl Into<String>, pad: impl Into<String>) -> Self {
        Self { position: position.into(), pad: pad.into() }
    }
}

/// What the flow needs to know about a board. `rx` and `tx` are from the FPGA's side.
pub(crate) struct Facts {
    name: &'static str,
    title: &'static str,
    /// As nextpnr names it.
    pub device: &'static str,
    pub package: &'static str,
    pub oscillator_hz: u32,
    /// Whether the oscillator is on the PLL's own pad, which only `SB_PLL40_PAD` can then read.
    pub oscillator_on_pll_pad: bool,
    rx: &'static str,
    tx: &'static str,
    /// The flash's select, clock, data out and data in, then WP and HOLD if they reach the FPGA.
    pub flash: &'static [&'static str],
    flash_bytes: usize,
}

const ICEBREAKER: Facts = Facts {
    name: "icebreaker",
    title: "iCEBreaker",
    device: "up5k",
    package: "sg48",
    oscillator_hz: 12_000_000,
    oscillator_on_pll_pad: true,
    rx: "6",
    tx: "9",
    flash: &["16", "15", "14", "17", "12", "13"],
    flash_bytes: 16 << 20,
};

const ICESUGAR: Facts = Facts {
    name: "icesugar",
    title: "iCESugar",
    rx: "4",
    tx: "6",
    flash_bytes: 8 << 20,
    ..ICEBREAKER
};

const ALCHITRY_CU: Facts = Facts {
    name: "alchitry-cu",
    title: "Alchitry Cu V1",
    device: "hx8k",
    package: "cb132",
    oscillator_hz: cu::CLOCK_SPEED_100MHZ as u32,
    oscillator_on_pll_pad: false,
    rx: "P14",
    tx: "M9",
    flash: &["P13", "P12", "M11", "P11"],
    flash_bytes: 4 << 20,
};

const ALCHITRY_CU_V2: Facts =
    Facts { name: "alchitry-cu-v2", title: "Alchitry Cu V2", ..ALCHITRY_CU };

const ICESTICK: Facts = Facts {
    name: "icestick",
    title: "iCEstick",
    device: "hx1k",
    package: "tq144",
    oscillator_hz: 12_000_000,
    oscillator_on_pll_pad: false,
    rx: "9",
    tx: "8",
    flash: &["71", "70", "67", "68"],
    flash_bytes: 4 << 20,
};

const HX8K_BREAKOUT: Facts = Facts {
    name: "hx8k-breakout",
    title: "iCE40-HX8K breakout",
    device: "hx8k",
    package: "ct256",
    oscillator_hz: 12_000_000,
    oscillator_on_pll_pad: false,
    rx: "B10",
    tx: "B12",
    flash: &["R12", "R11", "P12", "P11"],
    flash_bytes: 4 << 20,
};

/// The ports on [`Facts::flash`]. The last two are the board's own, and are held high.
const FLASH_PORTS: [&str; 6] =
    ["flash_cs_n", "flash_clock", "flash_out", "flash_in", "flash_wp_n", "flash_hold_n"];

/// A header's name and the FPGA pins on it, from its pin 1. `-` is power, ground or taken.
type Header = (&'static str, &'static str);

const ICEBREAKER_HEADERS: &[Header] = &[
    ("Pmod 1A", "4 2 47 45 - - 3 48 46 44"),
    ("Pmod 1B", "43 38 34 31 - - 42 36 32 28"),
    ("Pmod 2", "27 25 21 19 - - 26 23 20 18"),
];

/// Pmod 1's other pins are those of the serial port and of the Micro-USB socket.
const ICESUGAR_HEADERS: &[Header] = &[
    ("Pmod 2", "46 44 42 37 - - 45 43 38 36"),
    ("Pmod 3", "34 31 27 25 - - 32 28 26 23"),
    ("Pmod 1", "- - 3 48 - - - - 2 47"),
    ("Pmod 4", "21 20 19 18"),
];

const ICESTICK_HEADERS: &[Header] = &[
    ("Pmod", "78 79 80 81 - - 87 88 90 91"),
    ("J1", "- - 112 113 114 115 116 117 118 119"),
    ("J3", "- - 62 61 60 56 48 47 45 44"),
];

/// J1 is left out, since it shares pins with the LEDs and the serial port. J4 pin 22 is the clock.
const HX8K_BREAKOUT_HEADERS: &[Header] = &[
    (
        "J2",
        "- - - R15 P16 P15 - - N16 M15 M16 L16 K15 K16 - - K14 J14 G14 F14 \
         J15 H14 - - H16 G15 G16 F15 F16 E14 - - E16 D15 D16 D14 C16 B16",
    ),
    (
        "J3",
        "R16 - T15 T16 T13 T14 - - N12 P13 N10 M11 T11 P10 - - T10 R10 P8 P9 \
         T9 R9 - - T7 T8 T6 R6 T5 R5 - - R3 R4 R2 T3 T1 T2",
    ),
    (
        "J4",
        "- - - R1 P1 P2 - - N3 N2 M2 M1 L3 L1 - - K3 K1 J2 J1 \
         H2 - - - G2 H1 F2 G1 E2 F1 - - D1 D2 C1 C2 B1 B2",
    ),
];

const CU_V2_HEADERS: &[Header] = &[
    (
        "Bank A",
        "- - C1 H3 D3 J1 - - B1 G3 A1 F3 - - D4 F4 A2 E1 - - C3 E4 A3 D1 \
         - - C4 H4 A4 G4 - - C5 D5 A5 D6 - - C6 D7 A6 H1 - - C7 D9 A7 G1 \
         - - A10 D10 C9 D11 - - A11 E11 C10 F11 - - A12 G11 C11 H11 - - C12 E12 B14 D14 \
         - - D12 F12 C14 E14",
    ),
    (
        "Bank B",
        "- - L1 P2 J3 L4 - - M1 P3 K3 M4 - - N1 P4 P1 M6 - - M3 P5 K4 M7 \
         - - L5 P9 L6 M12 - - N14 L9 L12 P10 - - L8 - G14 F14",
    ),
];

/// The positions that carry signals, on either of the Cu's banks A and B.
const CU_POSITIONS: [u32; 32] = [
    2, 3, 5, 6, 8, 9, 11, 12, 14, 15, 17, 18, 20, 21, 23, 24, 27, 28, 30, 31, 33, 34, 36, 37, 39,
    40, 42, 43, 45, 46, 48, 49,
];
/// Bank A's positions that are also the Qwiic connector.
const CU_QWIIC: [u32; 2] = [23, 24];
/// The pins at [`CU_POSITIONS`] of bank B, which the Cu crate does not have.
const CU_BANK_B: &str = "A6 A7 A10 A11 C9 C10 A12 B14 C14 D14 E14 E12 F14 G14 H12 J12 \
                         H11 G11 G12 F12 F11 E11 D12 D11 C12 C11 D10 D9 D7 D6 C7 C6";

impl Board {
    /// Four of the boards. Its length is part of its type, so it cannot grow: see [`all`](Self::all).
    pub const ALL: [Self; 4] =
        [Self::Icebreaker, Self::AlchitryCu, Self::Icestick, Self::Hx8kBreakout];

    /// Every board.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        Self::ALL.into_iter().chain([Self::AlchitryCuV2, Self::Icesugar])
    }

    /// What it is, in one line.
    pub fn summary(self) -> String {
        let facts = self.facts();
        format!(
            "{}: iCE40{} in {}, {} MHz, {} header pins",
            facts.title,
            facts.device.to_uppercase(),
            facts.package.to_uppercase(),
            mhz(facts.oscillator_hz),
            self.header_sites().len(),
        )
    }

    /// The size of its SPI flash, bitstream included.
    pub fn flash_bytes(self) -> usize {
        self.facts().flash_bytes
    }

    /// The outputs that it must hold high for a design with these ports.
    pub(crate) fn held_high(self, pinout: &Pinout) -> &'static [&'static str] {
        let has_flash = pinout.outputs.iter().any(|port| port.name() == FLASH_PORTS[0]);
        if has_flash { &FLASH_PORTS[4..self.facts().flash.len()] } else { &[] }
    }

    pub(crate) fn facts(self) -> &'static Facts {
        match self {
            Self::Icebreaker => &ICEBREAKER,
            Self::Icesugar => &ICESUGAR,
            Self::AlchitryCu => &ALCHITRY_CU,
            Self::AlchitryCuV2 => &ALCHITRY_CU_V2,
            Self::Icestick => &ICESTICK,
            Self::Hx8kBreakout => &HX8K_BREAKOUT,
        }
    }

    /// Where the board itself has what a port of this name wants, if it does.
    pub(crate) fn built_in_site(self, port: &str) -> Option<Site> {
        match port {
            "clock" => Some(Site::new("oscillator", self.oscillator_pad())),
            "rx" => Some(Site::new("USB serial", self.facts().rx)),
            "tx" => Some(Site::new("USB serial", self.facts().tx)),
            _ => (FLASH_PORTS.iter().zip(self.facts().flash))
                .find_map(|(name, pad)| (*name == port).then(|| Site::new("SPI flash", *pad))),
        }
    }

    /// The pins that are free for anything, in the order in which they are handed out.
    pub(crate) fn header_sites(self) -> Vec<Site> {
        let headers = match self {
            Self::Icebreaker => ICEBREAKER_HEADERS,
            Self::Icesugar => ICESUGAR_HEADERS,
            Self::AlchitryCu => return cu_header_sites(),
            Self::AlchitryCuV2 => CU_V2_HEADERS,
            Self::Icestick => ICESTICK_HEADERS,
            Self::Hx8kBreakout => HX8K_BREAKOUT_HEADERS,
        };
        let sites = headers.iter().flat_map(|(header, pads)| {
            let signals = (1..).zip(pads.split(' ')).filter(|(_, pad)| *pad != "-");
            signals.map(move |(number, pad)| Site::new(format!("{header} pin {number}"), pad))
        });
        sites.collect()
    }

    fn oscillator_pad(self) -> String {
        match self {
            Self::Icebreaker | Self::Icesugar => "35".into(),
            Self::AlchitryCu | Self::AlchitryCuV2 => cu_oscillator_pad(),
            Self::Icestick => "21".into(),
            Self::Hx8kBreakout => "J3".into(),
        }
    }
}

fn cu_oscillator_pad() -> String {
    let location = cu::clock().constraints().into_iter().find_map(|pin| match pin.constraint {
        Constraint::Location(pad) => Some(pad),
        _ => None,
    });
    location.expect("the Cu crate places its clock")
}

fn cu_header_sites() -> Vec<Site> {
    let bank_a = CU_POSITIONS.iter().filter(|number| !CU_QWIIC.contains(number)).map(|number| {
        let position = format!("A{number}");
        Site::new(format!("Bank A pin {number}"), cu::map_alchitry_pin_to_cu_pad(&position))
    });
    let bank_b = (CU_POSITIONS.iter().zip(CU_BANK_B.split(' ')))
        .map(|(number, pad)| Site::new(format!("Bank B pin {number}"), pad));
    bank_a.chain(bank_b).collect()
}

pub(crate) fn mhz(hz: u32) -> f64 {
    f64::from(hz) / 1e6
}

impl fmt::Display for Board {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.facts().name)
    }
}

impl FromStr for Board {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let name = |board: Self| board.facts().name;
        (Self::all().find(|&board| name(board) == text)).ok_or_else(|| {
            format!("the boards are {}", Vec::from_iter(Self::all().map(name)).join(", "))
        })
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn no_header_pin_is_listed_twice_or_has_another_job() {
        for board in Board::all() {
            let flash_and_qwiic = match board {
                Board::AlchitryCuV2 => "P13 P12 M11 P11",
                Board::Icebreaker => "16 15 14 17 12 13",
                Board::Icesugar => "16 15 14 17 12 13 9 10 11",
                Board::AlchitryCu => "P13 P12 M11 P11 A3 A4",
                Board::Icestick => "71 70 67 68",
                Board::Hx8kBreakout => "R12 R11 P12 P11",
            };
            let mut taken: HashSet<_> = flash_and_qwiic.split(' ').map(String::from).collect();
            let built_in = ["clock", "rx", "tx"].map(|port| board.built_in_site(port).unwrap());
            for site in built_in.into_iter().chain(board.header_sites()) {
                assert!(taken.insert(site.pad.clone()), "{board}: {site:?}");
            }
        }
    }

    #[test]
    fn names_parse_back_and_a_wrong_one_lists_them() {
        for board in Board::all() {
            assert_eq!(board.to_string().parse(), Ok(board));
        }
        assert_eq!(
            "cu".parse::<Board>().unwrap_err(),
            "the boards are icebreaker, alchitry-cu, icestick, hx8k-breakout, alchitry-cu-v2, icesugar"
        );
    }
}

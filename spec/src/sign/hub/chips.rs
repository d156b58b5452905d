//! The chips on a HUB75 panel: those that choose its row, and those that drive its columns.

use super::names::named;

/// How a panel's row is chosen. The numbers are rpi-rgb-led-matrix's `--led-row-addr-type`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum RowSelect {
    /// Type 0: A to E are the row in binary.
    #[default]
    Binary,
    /// Type 2: A to D are a row each, and the one that is low is lit.
    Direct,
    /// Type 4: eight clocks on A load a shift register from B while C is high. D and E choose the chip.
    Sm5266,
    /// Type 5, which also serves type 3: each clock on A moves on a row, and C starts the first.
    Shift,
}

named!(
    RowSelect,
    "the row selects are 0 (binary), 2 (direct), 4 (sm5266) and 5 (shift), which also serves 3; \
     type 1 reloads all its rows at each change, which leaves no time for the sound",
    {
        Binary: "binary" | "0",
        Direct: "direct" | "2",
        Sm5266: "sm5266" | "4" | "sm5266p",
        Shift: "shift" | "5" | "3" | "sm5368" | "icn2018" | "dp32020" | "rt5958",
    }
);

impl RowSelect {
    /// The clocks for which A is high in each pulse, if it is a shift register's clock. An ICN2018
    /// or a DP32020 discharges the last row meanwhile, and needs 500 ns.
    #[doc(hidden)]
    pub fn pulse_clocks(self) -> Option<u32> {
        match self {
            Self::Binary | Self::Direct => None,
            Self::Sm5266 => Some(1),
            Self::Shift => Some(6),
        }
    }
}

/// The chips that drive a panel's columns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Driver {
    /// A shift register and a latch, which need no set-up.
    #[default]
    Plain,
    /// Also the ICN2038S.
    Fm6126a,
    /// Like the FM6126A, with one more register.
    Fm6127,
    /// Like the FM6126A, with other values.
    Dp3246,
}

named!(
    Driver,
    "the drivers are plain, fm6126a, fm6127 and dp3246; chips that make their own PWM, such as the \
     ICN2053, FM6353 and MBI5153, cannot carry sound and are not supported",
    {
        Plain: "plain" | "icn2037" | "fm6124" | "mbi5124" | "dp5125" | "74hc595",
        Fm6126a: "fm6126a" | "fm6126" | "icn2038s",
        Fm6127: "fm6127",
        Dp3246: "dp3246",
    }
);

#[doc(hidden)]
impl Driver {
    /// The registers are written again after this many rows: every 0.16 to 1.1 s, by the width of
    /// the chain.
    pub const SET_UP_INTERVAL: u32 = 1 << 14;
    /// A chip that takes commands latches a row when its latch pin is high for this many clocks.
    pub const LATCH_CLOCKS: u32 = 3;

    /// What each set-up pass sends to every chip, high bit first, and for how many of the chain's
    /// last clocks it holds the latch high.
    pub fn set_up(self) -> &'static [(u16, u32)] {
        match self {
            Self::Plain => &[],
            Self::Fm6126a => &[(0x7FFF, 11), (0x0040, 12)],
            Self::Fm6127 => &[(0xFFCE, 11), (0xE062, 12), (0x5F00, 10)],
            Self::Dp3246 => &[(0x00FF, 11), (0xFF00, 12)],
        }
    }

    /// The last columns of a row, which are shifted in the dark with the latch high.
    pub fn latch_clocks(self) -> u32 {
        if self == Self::Plain { 0 } else { Self::LATCH_CLOCKS }
    }
}

//! The writer for an e-paper module with an SSD1680.
//!
//! It takes the sign's [frames](crate::sign::link). Their picture bytes are a stream of updates:
//! the code of an [`Update`], a zero, and a plane for each of the chip's two RAMs. A plane has the
//! rows from the top, with the leftmost pixel of each byte in its top bit, and a one for white.

#[doc(hidden)]
pub mod script;

use super::EpaperParams;
use crate::pins::{Pin, Pinout};
use crate::sign::link::{STATUS_MARK, VERSION};
use crate::sign::pins::{RX, TX};
use crate::time::OSCILLATOR_HZ;
use crate::{Design, ParamError};

/// Input: the module's BUSY.
pub const PANEL_BUSY: Pin = RX.then("panel_busy", 1);
/// Output: its clock.
pub const SPI_CLOCK: Pin = TX.then("spi_clock", 1);
/// Output: its data.
pub const SPI_DATA: Pin = SPI_CLOCK.then("spi_data", 1);
/// Output: its chip select.
pub const CS_N: Pin = SPI_DATA.then("cs_n", 1);
/// Output: low for a command, and high for its data.
pub const DC: Pin = CS_N.then("dc", 1);
/// Output: its reset.
pub const RESET_N: Pin = DC.then("reset_n", 1);
/// Output: an update is arriving, or is being written.
pub const BUSY: Pin = RESET_N.then("busy", 1);

/// The partial updates that may follow a full one. Makers ask for a full one that often.
pub const MOST_PARTIALS: u8 = 5;
/// Resets and waits last whole ticks of this many milliseconds.
#[doc(hidden)]
pub const TICK_MS: u32 = 5;
/// In the low four bits of a status's hardware byte.
const PANEL_CODE: u8 = 9;

/// How a page is put up. Any other code counts as [`Full`](Self::Full).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Update {
    /// By the module's own full waveform. The second plane is not used.
    Full = 1,
    /// By its own partial one, with the old page in the second plane. It counts as `Full` unless
    /// one of those came before it, with fewer than [`MOST_PARTIALS`] partial ones since.
    Partial,
    /// Erases, and writes faintly. Both planes are the same.
    Skim,
    /// Finishes a skim, with no erase. It counts as `Skim` unless one came just before it.
    Settle,
    /// Erases, and writes four levels: the low bit of each in the first plane, and the high in the second.
    Gray,
}

impl Update {
    /// Every kind, in the order of their codes from 1.
    pub const ALL: [Self; 5] = [Self::Full, Self::Partial, Self::Skim, Self::Settle, Self::Gray];
}

/// The parameters of `epaper --panel ssd1680`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ModuleParams {
    columns: u32,
    rows: u32,
    patience_ms: u32,
}

impl ModuleParams {
    /// A writer for a module of this size, which waits this long at most for it to stop being busy.
    ///
    /// # Errors
    /// If the chip cannot have that size, or the time is out of range.
    pub fn new(columns: u32, rows: u32, patience_ms: u32) -> Result<Self, ParamError> {
        ParamError::unless_within("an SSD1680's columns", columns, (16, 160), "")?;
        ParamError::unless_within("an SSD1680's rows", rows, (9, 296), "")?;
        ParamError::unless_within("the wait for BUSY", patience_ms, (4 * TICK_MS, 20_000), " ms")?;
        Ok(Self { columns, rows, patience_ms })
    }

    /// Its width and its height in pixels.
    pub fn size(&self) -> (u32, u32) {
        (self.columns, self.rows)
    }

    /// How long it waits for BUSY to fall.
    pub fn patience_ms(&self) -> u32 {
        self.patience_ms
    }

    /// Its size and its four levels, to lay out pages for. It is no design to build.
    pub fn surface(&self) -> EpaperParams {
        EpaperParams::surface(self.columns, self.rows, 4)
    }

    /// The bytes of a row of a plane.
    pub fn row_bytes(&self) -> u32 {
        self.columns.div_ceil(8)
    }

    /// The bytes that open its every status. The top bit of the height is in the hardware byte.
    #[doc(hidden)]
    pub fn identity(&self) -> [u8; 5] {
        let [high, low] = (self.rows as u16).to_be_bytes();
        [STATUS_MARK, VERSION, high << 4 | PANEL_CODE, self.row_bytes() as u8, low]
    }
}

impl Default for ModuleParams {
    /// The usual module of 2.9 inches.
    fn default() -> Self {
        Self { columns: 128, rows: 296, patience_ms: 10_000 }
    }
}

impl Design for ModuleParams {
    const NAME: &'static str = EpaperParams::NAME;
    const PART: Option<(&'static str, &'static str)> = Some(("--panel", "ssd1680"));
    const SUMMARY: &'static str = "A writer for an SSD1680 e-paper module, with skimming and gray";

    fn clock_hz(&self) -> u32 {
        OSCILLATOR_HZ
    }

    fn pinout(&self) -> Pinout {
        let outputs = vec![TX, SPI_CLOCK, SPI_DATA, CS_N, DC, RESET_N, BUSY];
        Pinout::new(vec![RX, PANEL_BUSY], outputs, RX.mask(), CS_N.mask())
    }

    fn options(&self) -> String {
        format!(
            "--panel ssd1680 --size {}x{} --busy-ms {}",
            self.columns, self.rows, self.patience_ms
        )
    }

    fn variants() -> Vec<Self> {
        let variant = |columns, rows, patience_ms| Self { columns, rows, patience_ms };
        vec![Self::default(), variant(16, 9, 20), variant(22, 13, 45)]
    }
}

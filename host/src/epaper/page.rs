//! What a panel is to show.

use glowcast_spec::epaper::EpaperParams;

/// A level for each pixel of a panel, from 0 for dark.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Page {
    columns: u32,
    levels: Vec<u8>,
}

impl Page {
    /// A page for `panel` with `level(column, row)` at each pixel.
    pub fn from_fn(panel: &EpaperParams, mut level: impl FnMut(u32, u32) -> u8) -> Self {
        let columns = panel.columns();
        Self {
            columns,
            levels: (0..columns * panel.rows())
                .map(|at| level(at % columns, at / columns))
                .collect(),
        }
    }

    /// The level of a pixel; 0 off the page.
    pub fn level(&self, column: u32, row: u32) -> u8 {
        let at = row as usize * self.columns as usize + column as usize;
        self.levels.get(at).copied().filter(|_| column < self.columns).unwrap_or(0)
    }
}

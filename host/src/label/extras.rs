//! The columns of a price list that reach a label's buttons, second LCD, LED and symbols.

use std::path::Path;

use glowcast_spec::label::lcd;

use super::{Register, RowFault, wording};
use crate::table::{self, Columns, Row, TableError, TakesRemark, excerpt};

/// Only a header can name them, so a file without one means what it always has.
const COLUMNS: Columns<8> = Columns {
    names: [
        "label",
        "name",
        "price",
        "shopper_button",
        "staff_button",
        "second_lcd",
        "button_hold",
        "symbols",
    ],
    required: 3,
    starts_data: None,
};
const SYMBOLS: [(&str, u8); 4] =
    [("led", lcd::LED), ("dot", lcd::DOT), ("square", lcd::SQUARE), ("triangle", lcd::TRIANGLE)];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Extras {
    /// What the shopper's button and the staff's play on the main LCD.
    pub buttons: [Vec<Register>; 2],
    /// What the second LCD shows in turn before the unit price.
    pub second: Vec<Register>,
    /// Each page of a button's text stays until the next press.
    pub holds: bool,
    pub flags: u8,
}

/// The rows of the table, or none if it has no header.
pub(super) fn rows(text: &str, path: &Path, takes: TakesRemark) -> Result<Vec<Row<8>>, TableError> {
    match table::parse(text, path, &COLUMNS, takes) {
        Err(TableError::NoHeader { .. }) => Ok(Vec::new()),
        table => Ok(table?.rows),
    }
}

impl Extras {
    pub(super) fn of(
        Row { cells, .. }: &Row<8>,
        mut warn: impl FnMut(String),
    ) -> Result<Self, RowFault> {
        let [.., shopper, staff, second, hold, symbols] = cells;
        let [shopper, staff, second] =
            [(3, shopper, 4), (4, staff, 4), (5, second, 7)].map(|(at, cell, room)| {
                let column = COLUMNS.names[at];
                let pages = wording::pages(&wording::fold_cell(column, cell, &mut warn))
                    .take(room + 1)
                    .collect();
                wording::cut(column, pages, room, &mut warn)
            });
        let holds = match hold.to_lowercase().as_str() {
            "yes" | "y" | "true" | "1" | "x" => true,
            "no" | "n" | "false" | "0" | "" => false,
            _ => return Err(RowFault::Hold(excerpt(hold))),
        };
        let flag = |word: &str| {
            let found = SYMBOLS.iter().find(|it| it.0.eq_ignore_ascii_case(word));
            found.map(|it| it.1).ok_or_else(|| RowFault::Symbol(excerpt(word)))
        };
        let mut words = symbols.split([' ', ',', ';', '+']).filter(|it| !it.is_empty());
        let flags = words.try_fold(0, |flags, word| Ok(flags | flag(word)?))?;
        Ok(Self { buttons: [shopper, staff], second, holds, flags })
    }
}

//! Reads a price list, a table of `label,name,price,unit_price,promo`.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use glowcast_spec::label::wire::EVERYONE;

use super::currency::{self, Currency};
use super::extras::{self, Extras};
use super::money::{self, PriceFault};
use super::{Item, Register, spill, wording};
use crate::table::{self, Columns, Place, Row, TableError, excerpt};
use crate::text::{self, Encoding};

const COLUMNS: Columns<5> = Columns {
    names: ["label", "name", "price", "unit_price", "promo"],
    required: 3,
    starts_data: Some(|cell| parse_address(cell).is_some()),
};
/// Sequence A has eight steps, and the price takes one.
const WORD_STEPS: usize = 7;
/// A long promo leaves the name this many steps, if it needs them.
const NAME_STEPS: usize = 4;

/// What each label of a store is to show.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PriceList {
    /// In the order of the file. No two have the same address.
    pub items: Vec<Item>,
    /// What may not show as its writer meant. Each names the file and the row.
    pub warnings: Vec<String>,
}

/// Why a file gave no price list.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum PriceListError {
    #[error(transparent)]
    Table(#[from] TableError),
    #[error("{path}: the file has no prices")]
    Empty { path: PathBuf },
    #[error("{path}: {place}: {fault}")]
    Row { path: PathBuf, place: Place, fault: RowFault },
}

/// What is wrong with one row.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum RowFault {
    #[error("the label must be an address from 1 to 65535, not {0:?}")]
    Address(String),
    #[error("address 0 is heard by every label: use one from 1 to 65535")]
    Everyone,
    #[error("duplicate address: label {address} is already in {other}")]
    Duplicate { address: u16, other: Place },
    #[error("the {column} {cell:?} {fault}")]
    Price { column: &'static str, cell: String, fault: PriceFault },
    #[error(
        "there are {cells} cells, more than the header's {columns}; \
         put a price or a name that holds a comma in double quotes"
    )]
    ExtraCells { cells: usize, columns: usize },
    #[error(
        "the {column} {whole} is cut in two at its comma; put it in double quotes, \
         or if these are two cells, write the first with its decimals"
    )]
    SplitAmount { column: &'static str, whole: String },
    #[error("button_hold must be yes or no, not {0:?}")]
    Hold(String),
    #[error("the symbols are led, dot, square and triangle, and not {0:?}")]
    Symbol(String),
}

impl PriceList {
    /// Reads the price list at `path`.
    ///
    /// # Errors
    /// If the file is not a table of prices, or a row has a bad address or price.
    pub fn read(path: &Path) -> Result<Self, PriceListError> {
        Self::read_as(path, None)
    }

    /// Like [`read`](Self::read), for a file whose encoding may be known.
    ///
    /// # Errors
    /// As [`read`](Self::read).
    pub fn read_as(path: &Path, encoding: Option<Encoding>) -> Result<Self, PriceListError> {
        Self::assemble(&table::text_of(path, encoding)?, path)
    }

    /// Reads what a file would hold. Errors and warnings call it `name`.
    ///
    /// # Errors
    /// As [`read`](Self::read).
    pub fn from_text(text: &str, name: impl AsRef<Path>) -> Result<Self, PriceListError> {
        Self::assemble(&text::normalize(text), name.as_ref())
    }

    /// A shelf of groceries.
    pub fn example() -> Self {
        Self::from_text(include_str!("example.csv"), "prices.csv")
            .expect("the example is a price list")
    }

    fn assemble(text: &str, path: &Path) -> Result<Self, PriceListError> {
        let table = table::parse(text, path, &COLUMNS, takes_remark)?;
        let (mut items, mut warnings, mut places) = (Vec::new(), Vec::new(), HashMap::new());
        let accents = accents_warning(&table.rows, path);
        let [_, _, price, unit_price, _] =
            table.remarks.each_ref().map(|it| Currency::in_remark(it));
        let widths = (table.width, spill::usual_width(&table));
        let extra_rows = extras::rows(text, path, takes_remark)?;
        for (at, row) in table.rows.iter().enumerate() {
            let place = row.place;
            let error = |fault| PriceListError::Row { path: path.into(), place, fault };
            let mut warn =
                |warning| warnings.push(format!("{}: {place}: {warning}", path.display()));
            if table.separator == ',' {
                spill::check(row, widths, &mut warn).map_err(error)?;
            }
            let mut item = item(&row.cells, [price, unit_price], &mut warn).map_err(error)?;
            if let Some(extra) = extra_rows.get(at).filter(|it| it.place == place) {
                item.extras = Extras::of(extra, warn).map_err(error)?;
            }
            if let Some(other) = places.insert(item.address, place) {
                return Err(error(RowFault::Duplicate { address: item.address, other }));
            }
            items.push(item);
        }
        if items.is_empty() {
            return Err(PriceListError::Empty { path: path.into() });
        }
        warnings.extend(accents);
        Ok(Self { items, warnings })
    }
}

/// A column that may be left out is not read on a guess, and nor is a price in thousands.
fn takes_remark(name: &str, remark: &str) -> bool {
    match name {
        "promo" => false,
        "unit_price" => currency::describes_amounts(remark),
        "price" if table::is_bracketed(remark) => {
            !["00", "thousand", "million"].iter().any(|it| remark.contains(it))
        }
        // `Price per kg` and `Price/kg` are unit prices.
        "price" => {
            currency::describes_amounts(remark) && !remark.contains('/') && !remark.contains("per")
        }
        _ => table::is_bracketed(remark),
    }
}

/// One warning for the whole list, as most rows may have accents.
fn accents_warning(rows: &[Row<5>], path: &Path) -> Option<String> {
    let mut accented =
        rows.iter().filter_map(|Row { place, cells: [_, name, _, _, promo], .. }| {
            Some((place, wording::respelled(name).or_else(|| wording::respelled(promo))?))
        });
    let (place, (letter, shown)) = accented.next()?;
    let others = match accented.count() {
        0 => String::new(),
        1 => "; likewise in one more row".to_owned(),
        count => format!("; likewise in {count} more rows"),
    };
    let path = path.display();
    Some(format!(
        "{path}: {place}: the LCD has only A to Z, so {letter:?} shows as {shown}{others}"
    ))
}

fn item(
    cells: &[String; 5],
    currencies: [Option<Currency>; 2],
    mut warn: impl FnMut(String),
) -> Result<Item, RowFault> {
    let [label, name, price, unit_price, promo] = cells;
    let address = parse_address(label).ok_or_else(|| RowFault::Address(excerpt(label)))?;
    if address == EVERYONE {
        return Err(RowFault::Everyone);
    }
    let amount = |column, cell: &str, currency| {
        money::shown(cell, currency).map_err(|fault| RowFault::Price {
            column,
            cell: excerpt(cell),
            fault,
        })
    };
    let shown_price = amount("price", price, currencies[0])?;

    let mut second = String::new();
    if !unit_price.is_empty() {
        let (cell, unit) = money::split_unit(unit_price);
        second = amount("unit price", cell, currencies[1])?;
        if let Some(unit) = unit {
            let whole = format!("{second}/{}", wording::fold(unit).0);
            match Register::from_text(&whole) {
                Some(_) => second = whole,
                None => warn(format!("the unit price has no room for {:?}", excerpt(unit))),
            }
        }
    }

    let texts = [("name", name), ("promo", promo)]
        .map(|(column, cell)| wording::fold_cell(column, cell, &mut warn));
    let [name, promo] =
        texts.each_ref().map(|it| Vec::from_iter(wording::pages(it).take(WORD_STEPS + 1)));
    let promo_steps = promo.len().min(WORD_STEPS - name.len().min(NAME_STEPS));
    let parts = [("name", name, WORD_STEPS - promo_steps), ("promo", promo, promo_steps)];
    let words =
        parts.map(|(column, pages, room)| wording::cut(column, pages, room, &mut warn)).concat();
    let [price, unit_price] =
        [shown_price, second].map(|it| Register::from_text(&it).expect("it was found to fit"));
    Ok(Item { address, words, price, unit_price, texts, extras: Extras::default() })
}

fn parse_address(cell: &str) -> Option<u16> {
    match cell.strip_prefix("0x").or_else(|| cell.strip_prefix("0X")) {
        Some(hex) => u16::from_str_radix(hex, 16).ok(),
        None => table::whole_number(cell),
    }
}

//! Finds cells of a price list that an unquoted comma has cut in two, such as `$1,299.00`.

use super::RowFault;
use super::money::{self, PriceFault};
use crate::table::{Row, Sequel, Table, excerpt};

/// The most cells that a row should have. Some programs end each row with a comma, but only rows
/// that are surely whole can show that.
pub(super) fn usual_width(table: &Table<5>) -> usize {
    let is_whole = |row: &&Row<5>| {
        (2..4).all(|at| row.sequels[at].as_ref().is_none_or(|rest| !joins(&row.cells[at], rest)))
    };
    let narrowest = table.rows.iter().filter(is_whole).map(|row| row.width).min();
    narrowest.unwrap_or(0).min(table.usual_width()).max(table.width)
}

/// Refuses a row whose price may be a piece of another cell, and warns if that is only possible.
/// The header has `columns` cells, and a sound row at most `usual_width`.
pub(super) fn check(
    row: &Row<5>,
    (columns, usual_width): (usize, usize),
    mut warn: impl FnMut(String),
) -> Result<(), RowFault> {
    let Row { cells: [_, _, price, unit_price, _], sequels, width, .. } = row;
    let [_, _, after_price, after_unit_price, after_promo] = sequels;
    let extra_cells = || RowFault::ExtraCells { cells: *width, columns };
    let is_digit = |it: char| it.is_ascii_digit();

    for (column, cell, rest) in
        [("price", price, after_price), ("unit price", unit_price, after_unit_price)]
    {
        let Some(rest) = rest.as_ref().filter(|rest| joins(cell, rest)) else { continue };
        let (tail, unit) = money::split_unit(&rest.text);
        let whole = excerpt(&format!("{cell},{}", rest.text));
        if *width > usual_width {
            return Err(extra_cells());
        }
        // A price before a unit price, or before a count in a full row, is as it should be.
        let is_count = rest.is_ignored && *width == usual_width && tail.chars().all(is_digit);
        let is_padded = tail.starts_with('0') && tail.len() > 1;
        if column == "price" && unit.is_some() || is_count && !is_padded || tail.len() == 1 {
            continue;
        }
        // Two amounts would both have their currency, and neither a zero in front.
        let is_marked = !cell.starts_with(is_digit) || !tail.ends_with(is_digit);
        if !is_count && (is_marked && column == "price" || is_padded) {
            return Err(RowFault::SplitAmount { column, whole });
        }
        warn(format!(
            "the {column} is {cell} and the next cell {}; if {whole} is one price, put it in double quotes",
            excerpt(&rest.text)
        ));
    }

    // The end of a name such as `Cola 1,5` would be taken for the price.
    let is_followed = after_price.as_ref().is_some_and(|it| money::shown(&it.text, None).is_ok());
    if *width > usual_width && is_followed && price.chars().all(is_digit) {
        return Err(extra_cells());
    }
    if let Some(rest) = after_promo.as_ref().filter(|it| it.is_ignored && it.is_spaced) {
        warn(format!(
            "the promo ends at a comma, and {:?} is taken for the next column; \
             if it is part of the promo, put that in double quotes",
            excerpt(&rest.text)
        ));
    }
    Ok(())
}

/// Whether the two read as one amount, with the comma before its thousands or its cents.
fn joins(cell: &str, rest: &Sequel) -> bool {
    let (tail, _) = money::split_unit(&rest.text);
    let digits = tail.bytes().take_while(u8::is_ascii_digit).count();
    let is_amount = matches!(
        money::shown(&format!("{cell},{tail}"), None),
        Ok(_) | Err(PriceFault::Ambiguous | PriceFault::TooWide)
    );
    is_amount
        && !rest.is_spaced
        && cell.ends_with(|it: char| it.is_ascii_digit())
        && (1..=3).contains(&digits)
}

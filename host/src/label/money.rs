//! Reads prices as people write them. They stay digits throughout, so nothing is ever rounded.

use super::currency::{Currency, Marks};
use super::{Register, date};
use crate::typography::is_unseen;

/// The zeros of the Arabic, Persian, Indian, Thai, Lao, Burmese and Khmer digits.
const ZEROS: &str = "\u{660}\u{6F0}\u{966}\u{9E6}\u{A66}\u{AE6}\u{B66}\u{BE6}\u{C66}\u{CE6}\u{D66}\
    \u{E50}\u{ED0}\u{1040}\u{17E0}";

/// Why a cell is not a price that a label can show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum PriceFault {
    #[error("is missing")]
    Missing,
    #[error("is not an amount of money, such as 1.99")]
    NotMoney,
    #[error("is negative")]
    Negative,
    #[error(
        "is ambiguous: its separator could mark thousands or decimals; \
         write it with two decimals, or with no separator"
    )]
    Ambiguous,
    #[error("is too wide for the LCD, which has six digits, and at most four before a point")]
    TooWide,
    #[error(
        "looks like a date or a time, which a spreadsheet may have made of a price; \
         format the column as numbers, and type the price again"
    )]
    Date,
}

/// The text that a label shows for a price. `heading` is the currency that its column names.
pub(super) fn shown(cell: &str, heading: Option<Currency>) -> Result<String, PriceFault> {
    let cell = plain(cell);
    amount(&cell, heading)
        .map_err(|fault| if date::is_date(&cell) { PriceFault::Date } else { fault })
}

/// A unit price's amount, and the unit after its `/` or `per`.
pub(super) fn split_unit(cell: &str) -> (&str, Option<&str>) {
    // The stroke of `S/ 5` is part of a currency, and that of `5/-` stands for no cents.
    let start = cell.find(char::is_numeric).unwrap_or(0);
    let mut strokes = cell.match_indices(['/', '／']);
    let stroke =
        strokes.find(|&(at, it)| at > start && !cell[at + it.len()..].starts_with(['-', '=']));
    match stroke.or_else(|| cell.match_indices(" per ").next()) {
        Some((at, mark)) if !date::is_full_date(cell) => {
            (cell[..at].trim(), Some(cell[at + mark.len()..].trim()))
        }
        _ => (cell, None),
    }
}

/// `cell` with ASCII for every script's digits and marks.
fn plain(cell: &str) -> String {
    let plain = |it: char| match it {
        '！'..='～' => char::from((u32::from(it) - 0xFEE0) as u8),
        '\u{66B}' | '·' => '.',
        '\u{66C}' | '’' | '‘' | 'ʼ' | '´' | '`' | '′' => '\'',
        '\u{2010}'..='\u{2015}' | '−' => '-',
        _ if it.is_whitespace() => ' ',
        _ => {
            let mut values = ZEROS.chars().map(|zero| u32::from(it).wrapping_sub(zero.into()));
            values.find(|&value| value < 10).and_then(|it| char::from_digit(it, 10)).unwrap_or(it)
        }
    };
    cell.chars().filter(|&it| !is_unseen(it)).map(plain).collect()
}

fn amount(cell: &str, heading: Option<Currency>) -> Result<String, PriceFault> {
    let start = cell.find(|it: char| it.is_ascii_digit());
    let start =
        start.ok_or(if cell.is_empty() { PriceFault::Missing } else { PriceFault::NotMoney })?;
    let end = cell.rfind(|it: char| it.is_ascii_digit()).unwrap_or(start) + 1;
    let (before, after) = (&cell[..start], &cell[end..]);
    // The point of `.99` belongs to the number, and that of `Fr.5` does not.
    let before = match before.strip_suffix(['.', ',']) {
        Some(rest) if !rest.ends_with(|it: char| it.is_alphabetic() || it == '/') => rest,
        _ => before,
    };
    let number = &cell[before.len()..end];
    // The Swiss write a dash for no francs.
    let is_swiss = |it: &&str| ["Fr", "CHF", "SFr"].contains(&it.trim_end_matches(['.', ' ']));
    let francs = before.strip_suffix('-').filter(is_swiss).filter(|_| number.starts_with('.'));
    let before = francs.unwrap_or(before);
    // And many write one for no cents.
    let no_cents = (after.strip_prefix([',', '.', ':', '/']))
        .filter(|it| it.starts_with(['-', '=']))
        .map(|it| it.trim_start_matches(['-', '=']));
    let after = no_cents.unwrap_or(after);
    let is_minus = before.contains(['-', '(']) || after.trim_start().starts_with('-');
    let bare = |it: &str| it.replace(['-', '(', ')'], "");
    let mut currency = match is_minus {
        true => Currency::around(&bare(before), &bare(after)).and(Err(PriceFault::Negative))?,
        false => Currency::around(before, after)?,
    };

    let mut number = number.to_owned();
    // `1€99`, and the Swedish `12:50 kr`.
    if let Some((whole, mark, cents)) = around_mark(&number) {
        let inner = Currency::named(mark).filter(|it| it.coin.is_none() && currency.is_none());
        if inner.is_some() || mark == ":" && currency.is_some() {
            (number, currency) = (format!("{whole}.{cents}"), currency.or(inner));
        }
    }
    let marks = currency.or(heading).map_or(Marks::Unknown, |it| it.marks);
    let (whole, decimals) =
        split(&number, if no_cents.is_some() { Marks::Thousands } else { marks })?;
    let whole = Some(whole.trim_start_matches('0')).filter(|it| !it.is_empty()).unwrap_or("0");
    let decimals = decimals.trim_end_matches('0');
    let currency = currency.or(heading);
    let places = currency.map_or(2, |it| it.places);
    let text = match (decimals, currency.and_then(|it| it.coin)) {
        ("", Some(coin)) => format!("{whole}{coin}"),
        (_, Some(coin)) => format!("{whole}.{decimals}{coin}"),
        ("", None) if places == 0 || whole.len() > 4 => whole.to_owned(),
        _ => format!(
            "{whole}.{decimals:0<width$}",
            width = places.min(6 - whole.len().min(4)).max(2)
        ),
    };
    Register::from_text(&text).map(|_| text).ok_or(PriceFault::TooWide)
}

/// Some digits, what follows them, and two more digits.
fn around_mark(number: &str) -> Option<(&str, &str, &str)> {
    let (whole, rest) = number.split_at(number.find(|it: char| !it.is_ascii_digit())?);
    let (mark, cents) = rest.split_at(rest.find(|it: char| it.is_ascii_digit())?);
    (!whole.is_empty() && cents.len() == 2).then_some((whole, mark.trim(), cents))
}

/// The digits before and after the decimal mark.
fn split(number: &str, marks: Marks) -> Result<(String, &str), PriceFault> {
    let is_digits = |text: &str| text.bytes().all(|it| it.is_ascii_digit());
    let is_first_group =
        |text: &str| (1..=3).contains(&text.len()) && is_digits(text) && !text.starts_with('0');
    // A mark that comes twice parts thousands.
    let mark = number.rfind(['.', ',']).filter(|&at| !number[..at].contains(&number[at..=at]));
    let (whole, decimals) = mark.map_or((number, ""), |at| (&number[..at], &number[at + 1..]));
    if !is_digits(decimals) {
        return Err(PriceFault::NotMoney);
    }
    if decimals.len() == 3 && is_first_group(whole) {
        return match (marks, number.contains(',')) {
            (Marks::Thousands, _)
            | (Marks::CommaThousands, true)
            | (Marks::PointThousands, false) => Ok((format!("{whole}{decimals}"), "")),
            (Marks::Decimals, _) | (Marks::PointDecimals, false) => {
                Ok((whole.to_owned(), decimals))
            }
            _ => Err(PriceFault::Ambiguous),
        };
    }
    let Some(separator) = whole.chars().find(|it| !it.is_ascii_digit()) else {
        return Ok((whole.to_owned(), decimals));
    };
    let groups = Vec::from_iter(whole.split(separator));
    let [first, middle @ .., last] = &groups[..] else { return Err(PriceFault::NotMoney) };
    let are = |length| middle.iter().all(|group| group.len() == length);
    // India counts in lakhs and crores: 12,34,567.
    let is_grouped = " .,'".contains(separator)
        && is_first_group(first)
        && groups.iter().all(|group| is_digits(group))
        && last.len() == 3
        && (are(3) || are(2) && first.len() < 3 && separator == ',');
    is_grouped.then(|| (groups.concat(), decimals)).ok_or(PriceFault::NotMoney)
}

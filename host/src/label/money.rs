//! Reads prices as people write them. They stay digits throughout, so nothing is ever rounded.

use super::Register;

const SIGNS: &str = "$€£¥￥₩₹₽₺₪₫₱₴฿¤";
/// Words that name a currency, in capitals. Any three letters would let `2 LBS` pass as a price.
const CURRENCIES: &str = "USD EUR GBP CHF CAD AUD NZD SEK NOK DKK PLN CZK HUF RON BGN TRY RUB UAH \
    INR CNY RMB HKD SGD TWD THB MYR PHP IDR MXN BRL ARS COP PEN ZAR ILS AED SAR EURO EUROS \
    US$ C$ CA$ A$ AU$ NZ$ HK$ S$ MX$ R$ R KR FR SFR ZŁ KČ FT LEI RS RM TL";
const WITHOUT_CENTS: &str = "¥ ￥ ₩ ₫ 円 JPY KRW VND CLP ISK";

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
}

/// The text that a label shows for a price.
pub(super) fn shown(cell: &str) -> Result<String, PriceFault> {
    let start = cell.find(|it: char| it.is_ascii_digit());
    let start =
        start.ok_or(if cell.is_empty() { PriceFault::Missing } else { PriceFault::NotMoney })?;
    let end = cell.rfind(|it: char| it.is_ascii_digit()).unwrap_or(start) + 1;
    let (before, after) = (&cell[..start], &cell[end..]);
    // The point of `.99` belongs to the number, and that of `Fr.5` does not.
    let before = match before.strip_suffix(['.', ',']) {
        Some(rest) if !rest.ends_with(char::is_alphabetic) => rest,
        _ => before,
    };
    let number = &cell[before.len()..end];
    let dashes = [",--", ".--", ",-", ".-", ",–", ".–"];
    let after = dashes.iter().find_map(|it| after.strip_prefix(it)).unwrap_or(after);
    if before.contains(['-', '−', '(']) || after.trim_start().starts_with(['-', '−']) {
        return Err(PriceFault::Negative);
    }
    let words = [before, after].map(|it| it.trim().trim_end_matches('.').to_uppercase());
    let is_in = |list: &str, word: &str| list.split(' ').any(|it| it == word);
    let is_cents = words[0].is_empty() && is_in("¢ C CT", &words[1]);
    let is_currency = |word: &String| {
        word.is_empty()
            || SIGNS.chars().any(|sign| word.chars().eq([sign]))
            || is_in(CURRENCIES, word)
            || is_in(WITHOUT_CENTS, word)
    };
    if !is_cents && !words.iter().all(is_currency) {
        return Err(PriceFault::NotMoney);
    }

    let (whole, decimals) = split(number)?;
    let whole = Some(whole.trim_start_matches('0')).filter(|it| !it.is_empty()).unwrap_or("0");
    let decimals = decimals.trim_end_matches('0');
    let is_whole = whole.len() > 4 || words.iter().any(|word| is_in(WITHOUT_CENTS, word));
    let text = match decimals {
        "" if is_cents => format!("{whole}¢"),
        _ if is_cents => format!("{whole}.{decimals}¢"),
        "" if is_whole => whole.to_owned(),
        _ => format!("{whole}.{decimals:0<2}"),
    };
    Register::from_text(&text).map(|_| text).ok_or(PriceFault::TooWide)
}

/// The digits before and after the decimal mark.
fn split(number: &str) -> Result<(String, &str), PriceFault> {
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
        return Err(PriceFault::Ambiguous);
    }
    let Some(separator) = whole.chars().find(|it| !it.is_ascii_digit()) else {
        return Ok((whole.to_owned(), decimals));
    };
    let mut groups = whole.split(separator);
    let is_grouped = (separator.is_whitespace() || ".,'’".contains(separator))
        && groups.next().is_some_and(is_first_group)
        && groups.all(|group| group.len() == 3 && is_digits(group));
    is_grouped.then(|| (whole.replace(separator, ""), decimals)).ok_or(PriceFault::NotMoney)
}

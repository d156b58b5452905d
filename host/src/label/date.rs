//! Knows the dates that spreadsheets make of prices: 1.99 becomes `Jan-99`, and 2.05 `02. Mai`.

/// How the months start in the languages of Europe.
const MONTHS: &str = "jan feb mar apr may jun jul aug sep oct nov dec mär mrz mai okt dez fév avr juin \
    juil aoû déc ene abr ago dic gen mag giu lug set ott fev out mrt mei maj des sty lut kwi cze lip \
    sie wrz paź lis gru янв фев мар апр май мая июн июл авг сен окт ноя дек";

/// Whether a cell that is no amount is a date or a time.
pub(super) fn is_date(cell: &str) -> bool {
    let cell = cell.to_lowercase();
    let is_month = |word: &str| {
        word.chars().count() <= 9 && MONTHS.split(' ').any(|month| word.starts_with(month))
    };
    let has_month = cell.split(|it: char| !it.is_alphabetic()).any(is_month);
    let is_pair = |mark| matches!(lengths(&cell, mark)[..], [1..=2, 1..=2 | 4] | [4, 1..=2]);
    cell.contains(|it: char| it.is_ascii_digit()) && (has_month || cell.contains(['月', '월']))
        || is_full_date(&cell)
        || ['/', '-', ':'].into_iter().any(is_pair)
        || lengths(&cell, ':').len() == 3
}

/// Whether it starts with a day, a month and a year in figures.
pub(super) fn is_full_date(cell: &str) -> bool {
    let is_date =
        |mark| matches!(lengths(cell, mark)[..], [1..=2, 1..=2, 2 | 4] | [4, 1..=2, 1..=2]);
    ['/', '-', '.'].into_iter().any(is_date)
}

/// The lengths of the numbers that `mark` parts in the first word, if it has nothing else.
fn lengths(cell: &str, mark: char) -> Vec<usize> {
    let word = cell.split([' ', 'T', 't']).next().unwrap_or_default().trim_end_matches('.');
    let length = |part: &str| part.bytes().all(|it| it.is_ascii_digit()).then_some(part.len());
    word.split(mark).map(length).collect::<Option<_>>().unwrap_or_default()
}

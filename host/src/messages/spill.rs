//! Finds messages that an unquoted separator has cut short, with their rest in a column of notes.

use crate::table::{Row, Table, excerpt};

/// For each row, a warning if its text seems to go on in the next cell.
pub(super) fn warnings(table: &Table<2>) -> Vec<Option<String>> {
    let (separator, usual_width) = (table.separator, table.usual_width());
    let notes = || table.rows.iter().filter_map(|row| row.sequels[1].as_ref());
    let is_capitals =
        |text: &str| text.contains(char::is_uppercase) && !text.contains(char::is_lowercase);
    // Notes that are written so in several rows, and in all that have one, are a habit.
    let is_habit = notes().count() > 1 && notes().all(|note| is_capitals(&note.text));
    let warning = |Row { cells: [_, text], sequels: [_, rest], width, .. }: &Row<2>| {
        let rest = rest.as_ref().filter(|rest| rest.is_ignored && separator != '\t')?;
        let is_digit = |it: char| it.is_ascii_digit();
        let is_likely = *width > usual_width
            || rest.is_spaced
            || separator == ',' && text.ends_with(is_digit) && rest.text.starts_with(is_digit)
            || is_capitals(text) && is_capitals(&rest.text) && rest.text.contains(' ') && !is_habit;
        is_likely.then(|| {
            format!(
                "the text ends at {separator:?}, and {:?} is taken for the next column; \
                 if it is part of the message, put the whole text in double quotes",
                excerpt(&rest.text)
            )
        })
    };
    table.rows.iter().map(warning).collect()
}

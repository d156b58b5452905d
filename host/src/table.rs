//! Reads tables as spreadsheets save them.
//!
//! Cells are parted by commas, semicolons or tabs: whichever Excel's `sep=` line names, or else
//! whichever reveals the header. Titles above the header, blank rows and other columns are skipped.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::text::{self, TextError};

/// The largest file that is read.
pub const MAX_FILE_BYTES: u64 = 4 << 20;
/// The most rows below the header, not counting blank ones.
pub const MAX_ROWS: usize = 100_000;
/// The header is looked for in this many rows, not counting blank ones.
pub const HEADER_ROWS: usize = 100;

const SEPARATORS: [u8; 3] = *b",;\t";

/// The columns to read.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Columns<const N: usize> {
    /// Their names. Letter case, spaces and punctuation do not count in a header.
    pub names: [&'static str; N],
    /// How many of the first names a header must have. The others read as empty if missing.
    pub required: usize,
    /// Tells data from a title by a row's first cell. With it, a file needs no header: its
    /// columns are then in the order of `names`.
    pub starts_data: Option<fn(&str) -> bool>,
}

/// Where a row is, counting from 1. The two differ after a cell of several lines or a `sep=` line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// Its row in a spreadsheet.
    pub row: usize,
    /// Its first line in a text editor.
    pub line: usize,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "row {}", self.row)?;
        if self.line == self.row { Ok(()) } else { write!(f, " (line {})", self.line) }
    }
}

/// A row of data.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(hidden)]
pub struct Row<const N: usize> {
    /// Where it is.
    pub place: Place,
    /// Its cells without their padding, in the order of [`Columns::names`].
    pub cells: [String; N],
}

/// Why a file gave no table.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum TableError {
    #[error(transparent)]
    Text(#[from] TextError),
    #[error("{path}: found no header row that names the columns {}", names.join(", "))]
    NoHeader { path: PathBuf, names: Vec<&'static str> },
    #[error("{path}: {place}: the header has two columns named {name}")]
    ColumnTwice { path: PathBuf, place: Place, name: &'static str },
    #[error("{path}: {place}: this looks like data, but is above the header")]
    AboveHeader { path: PathBuf, place: Place },
    #[error(
        "{path}: {place}: a cell opens with a quote but does not close with one; \
         to keep a quote, put the cell in quotes and write it twice"
    )]
    Quote { path: PathBuf, place: Place },
    #[error(
        "{path}: {place}: there are {cells} cells but only {columns} columns; \
         put text that holds {separator:?} in double quotes, with no space before them"
    )]
    ExtraCells { path: PathBuf, place: Place, cells: usize, columns: usize, separator: char },
    #[error("{path}: the table has more than the limit of {MAX_ROWS} rows")]
    TooManyRows { path: PathBuf },
}

/// Reads the rows of data in a file.
///
/// # Errors
/// If it is not text, is past a limit, lacks a required column, or has a row that would lose text.
#[doc(hidden)]
pub fn read<const N: usize>(path: &Path, columns: &Columns<N>) -> Result<Vec<Row<N>>, TableError> {
    parse(&text::read(path, MAX_FILE_BYTES)?, path, columns)
}

/// Like [`read`], from normalized `text`. Errors name `path`.
pub(crate) fn parse<const N: usize>(
    text: &str,
    path: &Path,
    columns: &Columns<N>,
) -> Result<Vec<Row<N>>, TableError> {
    let path = || path.to_owned();
    let (separator, header) = find_start(text, columns).ok_or_else(|| TableError::NoHeader {
        path: path(),
        names: columns.names[..columns.required].to_vec(),
    })?;
    let mut records = records(text, separator);
    let (mut positions, mut width) = (std::array::from_fn(Some), N);
    if let Some(header) = &header {
        let mut titles = records.by_ref().take_while(|record| record.place != header.place);
        if let Some(Record { place, .. }) = titles.find(|record| record.is_data(columns)) {
            return Err(TableError::AboveHeader { path: path(), place });
        }
        if let Some(name) = columns.names.into_iter().find(|name| header.find(name).count() > 1) {
            return Err(TableError::ColumnTwice { path: path(), place: header.place, name });
        }
        (positions, width) =
            (columns.names.map(|name| header.find(name).next()), header.cells.len());
    }

    let mut rows = Vec::new();
    for Record { place, cells, well_quoted } in records {
        if !well_quoted {
            return Err(TableError::Quote { path: path(), place });
        }
        if cells.len() > width {
            let (cells, separator) = (cells.len(), separator.into());
            return Err(TableError::ExtraCells {
                path: path(),
                place,
                cells,
                columns: width,
                separator,
            });
        }
        if header.as_ref().is_some_and(|header| header.cells == cells) {
            continue;
        }
        if rows.len() == MAX_ROWS {
            return Err(TableError::TooManyRows { path: path() });
        }
        let cell = |at: Option<usize>| at.and_then(|at| cells.get(at)).cloned().unwrap_or_default();
        rows.push(Row { place, cells: positions.map(cell) });
    }
    Ok(rows)
}

/// The number in a cell. A spreadsheet may save 7 as `007`, `7.0`, `7,00` or `7E+00`. But `7.000`
/// could be 7000, and `7E3` hexadecimal.
pub(crate) fn whole_number(cell: &str) -> Option<u16> {
    let decimal = cell.replace(',', ".").to_ascii_uppercase();
    let is_doubtful = decimal.ends_with(".000") || decimal.contains('E') != decimal.contains("E+");
    let value = decimal.parse::<f64>().ok().filter(|_| !is_doubtful)?;
    Some(value as u16).filter(|&number| f64::from(number) == value)
}

/// As much of a cell as a message quotes.
pub(crate) fn excerpt(cell: &str) -> String {
    cell.chars().take(40).collect()
}

/// The separator, and the header unless the file starts with data.
fn find_start<const N: usize>(text: &str, columns: &Columns<N>) -> Option<(u8, Option<Record>)> {
    let separators = declared_separator(text).map_or(SEPARATORS.to_vec(), |only| vec![only]);
    let required = &columns.names[..columns.required];
    let is_header =
        |record: &Record| required.iter().all(|name| record.find(name).next().is_some());
    let with_header = separators.iter().find_map(|&separator| {
        Some((separator, Some(records(text, separator).take(HEADER_ROWS).find(is_header)?)))
    });
    with_header.or_else(|| {
        let fits =
            |&separator: &u8| records(text, separator).next().is_some_and(|it| it.is_data(columns));
        Some((separators.into_iter().find(fits)?, None))
    })
}

fn declared_separator(text: &str) -> Option<u8> {
    let (key, value) = text.lines().next()?.trim_matches(['"', ' ']).split_once('=')?;
    let separator = value.bytes().next().filter(u8::is_ascii);
    separator.filter(|_| key.eq_ignore_ascii_case("sep"))
}

/// A row that is not blank, up to its last cell that is not.
struct Record {
    place: Place,
    cells: Vec<String>,
    well_quoted: bool,
}

impl Record {
    /// The positions of the cells that hold `name`.
    fn find(&self, name: &str) -> impl Iterator<Item = usize> {
        fn letters(text: &str) -> impl Iterator<Item = char> {
            text.chars().filter(|it| it.is_alphanumeric()).flat_map(char::to_lowercase)
        }
        (0..self.cells.len()).filter(move |&at| letters(&self.cells[at]).eq(letters(name)))
    }

    fn is_data<const N: usize>(&self, columns: &Columns<N>) -> bool {
        self.cells.len() >= columns.required
            && columns.starts_data.zip(self.cells.first()).is_some_and(|(test, cell)| test(cell))
    }
}

fn records(text: &str, separator: u8) -> impl Iterator<Item = Record> {
    let hidden = usize::from(declared_separator(text).is_some());
    let text = text.splitn(hidden + 1, '\n').nth(hidden).unwrap_or_default();
    let mut builder = csv::ReaderBuilder::new();
    builder.has_headers(false).flexible(true).delimiter(separator);
    let (mut reader, mut record) = (builder.from_reader(text.as_bytes()), csv::StringRecord::new());
    let (mut start, mut next) = (0, Place { row: 1, line: 1 + hidden });
    let all = std::iter::from_fn(move || {
        // Valid UTF-8 in memory, in rows of any length, gives the reader nothing to fail on.
        reader.read_record(&mut record).ok().filter(|&more| more)?;
        let end = reader.position().byte() as usize;
        // The reader passes over empty lines, which are rows too.
        let source = text[start..end].trim_start_matches('\n');
        let empty = end - start - source.len();
        let place = Place { row: next.row + empty, line: next.line + empty };
        start = end;
        next = Place { row: place.row + 1, line: place.line + source.matches('\n').count() };
        let width = record.iter().rev().skip_while(|cell| cell.trim().is_empty()).count();
        let cells = record.iter().take(width).map(|cell| cell.trim().to_owned()).collect();
        Some(Record { place, cells, well_quoted: is_well_quoted(source, separator.into()) })
    });
    all.filter(|record| !record.cells.is_empty() || !record.well_quoted)
}

/// Whether each cell that opens with a quote closes with one. The `csv` crate lets that pass, and
/// takes the rows that follow into the cell.
fn is_well_quoted(mut rest: &str, separator: char) -> bool {
    loop {
        let quoted = rest.starts_with('"');
        // A doubled quote closes the cell and opens it again.
        while let Some(inside) = rest.strip_prefix('"') {
            let Some((_, after)) = inside.split_once('"') else { return false };
            rest = after;
        }
        let (unquoted, others) = rest.split_once(separator).unwrap_or((rest, ""));
        if quoted && !unquoted.trim().is_empty() {
            return false;
        }
        if others.is_empty() {
            return true;
        }
        rest = others;
    }
}

//! Reads tables as spreadsheets save them.
//!
//! Cells are parted by commas, semicolons or tabs: whichever Excel's `sep=` line names, or else
//! whichever reveals the header. Titles above the header, blank rows and other columns are skipped.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::text::{self, Encoding, TextError};
use crate::typography::is_unseen;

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
    /// For each, what it would go on with if the separator after it were meant as text.
    pub(crate) sequels: [Option<Sequel>; N],
    /// How many cells it has, counting empty ones at its end.
    pub(crate) width: usize,
}

/// A cell that follows another, where neither is in quotes or empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Sequel {
    pub text: String,
    /// It starts with a space, and the cell before it does not.
    pub is_spaced: bool,
    /// Its column is none of those that are read.
    pub is_ignored: bool,
}

/// The rows of data, and how the file sets them out.
pub(crate) struct Table<const N: usize> {
    pub rows: Vec<Row<N>>,
    /// What each column's heading has besides its name, such as `(eur)`.
    pub remarks: [String; N],
    pub separator: char,
    /// How many cells the header has, counting empty ones at its end.
    pub width: usize,
}

impl<const N: usize> Table<N> {
    /// The most cells that a row should have. Some programs end each row with a separator.
    pub fn usual_width(&self) -> usize {
        let narrowest = self.rows.iter().map(|row| row.width).min().filter(|_| self.rows.len() > 1);
        narrowest.unwrap_or(0).max(self.width)
    }
}

/// Whether a heading with this name and this remark, in lower case, still means that column.
pub(crate) type TakesRemark = fn(name: &str, remark: &str) -> bool;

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
    Ok(parse(&text_of(path, None)?, path, columns, |_, _| false)?.rows)
}

/// The text of a table's file.
pub(crate) fn text_of(path: &Path, encoding: Option<Encoding>) -> Result<String, TableError> {
    Ok(text::read_as(path, MAX_FILE_BYTES, encoding)?)
}

/// Like [`read`], from normalized `text`. Errors name `path`.
pub(crate) fn parse<const N: usize>(
    text: &str,
    path: &Path,
    columns: &Columns<N>,
    takes: TakesRemark,
) -> Result<Table<N>, TableError> {
    let path = || path.to_owned();
    let (separator, header) = find_start(text, columns, takes).ok_or_else(|| {
        TableError::NoHeader { path: path(), names: columns.names[..columns.required].to_vec() }
    })?;
    let mut records = records(text, separator);
    let separator = char::from(separator);
    let remarks = std::array::from_fn(|_| String::new());
    let mut table = Table { rows: Vec::new(), remarks, separator, width: N };
    let (mut positions, mut named): ([_; N], _) = (std::array::from_fn(Some), N);
    if let Some(header) = &header {
        let mut titles = records.by_ref().take_while(|record| record.place != header.place);
        if let Some(Record { place, .. }) = titles.find(|record| record.is_data(columns)) {
            return Err(TableError::AboveHeader { path: path(), place });
        }
        for (column, name) in columns.names.into_iter().enumerate() {
            positions[column] = match &header.find(name, takes)[..] {
                [(at, remark)] => {
                    table.remarks[column].clone_from(remark);
                    Some(*at)
                }
                [_, _, ..]
                    if column < columns.required || header.find(name, |_, _| false).len() > 1 =>
                {
                    return Err(TableError::ColumnTwice {
                        path: path(),
                        place: header.place,
                        name,
                    });
                }
                _ => None,
            };
        }
        (named, table.width) = (header.cells.len(), header.forms.len());
    }

    for Record { place, cells, forms, well_quoted } in records {
        if !well_quoted {
            return Err(TableError::Quote { path: path(), place });
        }
        if cells.len() > named {
            let cells = cells.len();
            return Err(TableError::ExtraCells {
                path: path(),
                place,
                cells,
                columns: named,
                separator,
            });
        }
        if header.as_ref().is_some_and(|header| header.cells == cells) {
            continue;
        }
        if table.rows.len() == MAX_ROWS {
            return Err(TableError::TooManyRows { path: path() });
        }
        let cell = |at: Option<usize>| at.and_then(|at| cells.get(at)).cloned().unwrap_or_default();
        let bare =
            |at: usize| cells.get(at).filter(|it| !it.is_empty() && forms[at] != Form::Quoted);
        let sequel = |at: Option<usize>| {
            let at = at.filter(|&at| bare(at).is_some())?;
            Some(Sequel {
                text: bare(at + 1)?.clone(),
                is_spaced: forms[at..=at + 1] == [Form::Plain, Form::Spaced],
                is_ignored: !positions.contains(&Some(at + 1)),
            })
        };
        let (cells, sequels) = (positions.map(cell), positions.map(sequel));
        table.rows.push(Row { place, cells, sequels, width: forms.len() });
    }
    Ok(table)
}

/// Whether a remark is all in brackets.
pub(crate) fn is_bracketed(remark: &str) -> bool {
    remark.starts_with(['(', '[', '（'])
        && remark.trim_end_matches([':', '*', ' ']).ends_with([')', ']', '）'])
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
fn find_start<const N: usize>(
    text: &str,
    columns: &Columns<N>,
    takes: TakesRemark,
) -> Option<(u8, Option<Record>)> {
    let separators = declared_separator(text).map_or(SEPARATORS.to_vec(), |only| vec![only]);
    let required = &columns.names[..columns.required];
    let header = |takes: TakesRemark| {
        let is_header = |it: &Record| required.iter().all(|name| !it.find(name, takes).is_empty());
        separators.iter().find_map(|&separator| {
            Some((separator, Some(records(text, separator).take(HEADER_ROWS).find(is_header)?)))
        })
    };
    let with_header = header(|_, _| false).or_else(|| header(takes));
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
    /// How each cell is written, with the empty ones at the end.
    forms: Vec<Form>,
    well_quoted: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Plain,
    Spaced,
    Quoted,
}

impl Record {
    /// The position and the remark of each cell that holds just `name`, or if there is none, of
    /// each that adds a remark which is taken.
    fn find(&self, name: &str, takes: TakesRemark) -> Vec<(usize, String)> {
        let cells = self.cells.iter().enumerate();
        let (plain, remarked): (Vec<_>, Vec<_>) = cells
            .filter_map(|(at, cell)| Some((at, remark(&cell.to_lowercase(), name)?)))
            .partition(|(_, remark)| !remark.contains(char::is_alphanumeric));
        match plain.is_empty() {
            true => remarked.into_iter().filter(|(_, remark)| takes(name, remark)).collect(),
            false => plain,
        }
    }

    fn is_data<const N: usize>(&self, columns: &Columns<N>) -> bool {
        self.cells.len() >= columns.required
            && columns.starts_data.zip(self.cells.first()).is_some_and(|(test, cell)| test(cell))
    }
}

/// What is left of a heading that starts or ends with the letters of `name`.
fn remark(heading: &str, name: &str) -> Option<String> {
    let letters =
        |text: &str| Vec::from_iter(text.char_indices().filter(|(_, it)| it.is_alphanumeric()));
    let (found, wanted) = (letters(heading), letters(name));
    let ends = [0, found.len().checked_sub(wanted.len())?].map(|at| &found[at..at + wanted.len()]);
    let part = ends.into_iter().find(|part| part.iter().zip(&wanted).all(|(a, b)| a.1 == b.1))?;
    let ((start, _), (last, letter)) = (*part.first()?, *part.last()?);
    Some([&heading[..start], &heading[last + letter.len_utf8()..]].join(" ").trim().to_owned())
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
        let width = record.iter().rev().skip_while(|cell| trim(cell).is_empty()).count();
        let cells = record.iter().take(width).map(|cell| trim(cell).to_owned()).collect();
        let forms = forms(source, separator.into());
        let (well_quoted, mut forms) = (forms.is_some(), forms.unwrap_or_default());
        forms.resize(record.len(), Form::Plain);
        Some(Record { place, cells, forms, well_quoted })
    });
    all.filter(|record| !record.cells.is_empty() || !record.well_quoted)
}

fn trim(cell: &str) -> &str {
    cell.trim_matches(|it: char| it.is_whitespace() || is_unseen(it))
}

/// How the cells of a row are written, if each that opens with a quote closes with one. The `csv`
/// crate lets that pass, and takes the rows that follow into the cell.
fn forms(mut rest: &str, separator: char) -> Option<Vec<Form>> {
    let mut forms = Vec::new();
    while !rest.is_empty() {
        let form = match rest.chars().next() {
            Some('"') => Form::Quoted,
            Some(' ') => Form::Spaced,
            _ => Form::Plain,
        };
        // A doubled quote closes the cell and opens it again.
        while let Some(inside) = rest.strip_prefix('"') {
            rest = inside.split_once('"')?.1;
        }
        let (unquoted, others) = rest.split_once(separator).unwrap_or((rest, ""));
        if form == Form::Quoted && !unquoted.trim().is_empty() {
            return None;
        }
        forms.push(form);
        rest = others;
    }
    Some(forms)
}

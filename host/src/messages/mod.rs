//! Compiles a message file, a table of `number,text`, into the message display's ROM.

mod layout;
pub mod remote;
mod spill;

use std::path::{Path, PathBuf};

use glowcast_spec::messages::{Rom, UNITS};

use crate::table::{self, Columns, Place, Row, TableError};
use crate::text::{self, Encoding};

/// The longest text of one message. It is twice what the whole ROM holds.
pub const MAX_TEXT_CHARS: usize = 4096;

const LAST: usize = UNITS - 1;
const COLUMNS: Columns<2> =
    Columns { names: ["number", "text"], required: 2, starts_data: Some(is_numeric) };

/// A compiled message file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Compiled {
    /// Each message from the address of its number. The other units are blank.
    pub rom: Rom,
    /// What may not show as its writer meant. Each names the file and the row.
    pub warnings: Vec<String>,
}

/// Why a message file does not compile.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum MessagesError {
    #[error(transparent)]
    Table(#[from] TableError),
    #[error("{path}: the file has no messages")]
    Empty { path: PathBuf },
    #[error("{path}: {place}: {fault}")]
    Row { path: PathBuf, place: Place, fault: RowFault },
}

/// What is wrong with one row.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum RowFault {
    #[error("the message number must be a whole number from 0 to {LAST}, not {0:?}")]
    Number(String),
    #[error("the display cannot show {:?} (U+{:04X})", .0, u32::from(*.0))]
    Character(char),
    #[error(
        "the text is longer than the limit of {MAX_TEXT_CHARS} characters, and overfills the ROM"
    )]
    TooLong,
    #[error("message {number} is already in {other}")]
    Duplicate { number: usize, other: Place },
    #[error(
        "message {number} overlaps message {first} in {other}, which takes units {first} to {last}"
    )]
    Overlap { number: usize, other: Place, first: usize, last: usize },
    #[error("the ROM is full: message {number} takes {units} units, and the last unit is {LAST}")]
    Full { number: usize, units: usize },
}

/// Compiles the message file at `path`.
///
/// # Errors
/// If the file is not a table of messages, or one of them cannot be stored or shown.
pub fn compile(path: &Path) -> Result<Compiled, MessagesError> {
    compile_as(path, None)
}

/// Like [`compile`], for a file whose encoding may be known.
///
/// # Errors
/// As [`compile`].
pub fn compile_as(path: &Path, encoding: Option<Encoding>) -> Result<Compiled, MessagesError> {
    assemble(&table::text_of(path, encoding)?, path)
}

/// Compiles what a message file would hold. Errors and warnings call it `name`.
///
/// ```
/// let compiled = glowcast_host::messages::compile_text("7,Oven temp =###", "example")?;
/// assert_eq!(compiled.rom.units()[7].text(), "OVEN TEMP   =###");
/// # Ok::<(), glowcast_host::messages::MessagesError>(())
/// ```
///
/// # Errors
/// As [`compile`].
pub fn compile_text(text: &str, name: impl AsRef<Path>) -> Result<Compiled, MessagesError> {
    assemble(&text::normalize(text), name.as_ref())
}

fn assemble(text: &str, path: &Path) -> Result<Compiled, MessagesError> {
    let table = table::parse(text, path, &COLUMNS, |_, remark| table::is_bracketed(remark))?;
    let spills = spill::warnings(&table);
    let error = |place, fault| MessagesError::Row { path: path.into(), place, fault };
    let mut warnings = Vec::new();
    let mut messages: [Option<(Place, Vec<_>)>; UNITS] = std::array::from_fn(|_| None);
    for (Row { place, cells: [number, text], .. }, spill) in table.rows.into_iter().zip(spills) {
        let mut warn = |warning| warnings.push(format!("{}: {place}: {warning}", path.display()));
        let number = parse_number(&number).map_err(|fault| error(place, fault))?;
        if text.is_empty() {
            warn(format!("message {number} has no text, so it is left out"));
            continue;
        }
        if let Some((other, _)) = messages[number] {
            return Err(error(place, RowFault::Duplicate { number, other }));
        }
        if text.chars().count() > MAX_TEXT_CHARS {
            return Err(error(place, RowFault::TooLong));
        }
        spill.into_iter().for_each(&mut warn);
        let folded =
            layout::fold(&text, &mut warn).map_err(|it| error(place, RowFault::Character(it)))?;
        messages[number] = Some((place, layout::units(&folded, warn)));
    }

    let (mut rom, mut previous) = (Rom::default(), None);
    for (number, message) in messages.into_iter().enumerate() {
        let Some((place, units)) = message else { continue };
        if let Some((other, first, last)) = previous
            && number <= last
        {
            return Err(error(place, RowFault::Overlap { number, other, first, last }));
        }
        if number + units.len() > UNITS {
            return Err(error(place, RowFault::Full { number, units: units.len() }));
        }
        previous = Some((place, number, number + units.len() - 1));
        (number..).zip(units).for_each(|(address, unit)| rom.set(address, unit));
    }
    previous.map(|_| Compiled { rom, warnings }).ok_or(MessagesError::Empty { path: path.into() })
}

fn is_numeric(cell: &str) -> bool {
    cell.parse::<f64>().is_ok_and(f64::is_finite)
}

fn parse_number(cell: &str) -> Result<usize, RowFault> {
    let number = table::whole_number(cell).map(usize::from).filter(|&number| number < UNITS);
    number.ok_or_else(|| RowFault::Number(table::excerpt(cell)))
}

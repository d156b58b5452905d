//! Decodes text files as editors and spreadsheets save them.

use std::path::{Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

use crate::encoding::Doubt;
pub use crate::encoding::Encoding;
use crate::file::{self, FileError};

/// Why a file gave no text.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum TextError {
    #[error(transparent)]
    File(#[from] FileError),
    #[error("{path}: this is a workbook, document or archive, not text; save it as CSV or text")]
    Workbook { path: PathBuf },
    #[error("{path}: this is not text: line {line} holds the control code {code:#04X}")]
    Binary { path: PathBuf, line: usize, code: u8 },
    #[error(
        "{path}: line {line} is not valid {encoding}, as the rest of the file is; \
         if the file is in another encoding, name it with --encoding"
    )]
    Damaged { path: PathBuf, line: usize, encoding: &'static str },
    #[error("{path}: line {line} {}", Doubt { line: *line, readings: Vec::new() })]
    CodePage { path: PathBuf, line: usize },
    /// `readings` has the likeliest encodings, each with a word of the text as it reads in that one.
    #[error("{path}: line {line} {}", Doubt { line: *line, readings: readings.clone() })]
    LikelyCodePage { path: PathBuf, line: usize, readings: Vec<(Encoding, String)> },
    #[error("{path}: line {line} is not valid {encoding}, which was given as its encoding")]
    NotAsGiven { path: PathBuf, line: usize, encoding: Encoding },
    #[error("{path}: this is UTF-32; save the text as UTF-8")]
    Utf32 { path: PathBuf },
}

/// Reads a file of at most `limit_bytes`, and tells its encoding from its bytes. The text comes
/// back with no byte-order mark, its accents composed (NFC), and `\n` for every kind of line ending.
///
/// # Errors
/// If the file cannot be read, is empty or too large, is not text, or leaves its encoding in doubt.
#[doc(hidden)]
pub fn read(path: &Path, limit_bytes: u64) -> Result<String, TextError> {
    read_as(path, limit_bytes, None)
}

/// Like [`read`], in the `given` encoding unless the file has a byte-order mark.
#[doc(hidden)]
pub fn read_as(
    path: &Path,
    limit_bytes: u64,
    given: Option<Encoding>,
) -> Result<String, TextError> {
    let bytes = file::read(path, limit_bytes)?;
    let path = path.to_owned();
    // The containers of .xlsx and .ods, and of .xls.
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0") {
        return Err(TextError::Workbook { path });
    }
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err(TextError::Utf32 { path });
    }
    let detected = Encoding::at_start(&bytes, given).map_or_else(|| Encoding::detect(&bytes), Ok);
    let (text, damaged) = match &detected {
        Ok(encoding) => encoding.decode(&bytes),
        Err(_) => (String::from_utf8_lossy(&bytes), false),
    };
    let text = normalize(&text);
    let line_of = |at: usize| text[..at].matches('\n').count() + 1;
    if let Some(at) = text.find(|it: char| it.is_ascii_control() && !it.is_whitespace()) {
        return Err(TextError::Binary { path, line: line_of(at), code: text.as_bytes()[at] });
    }
    let bad_line = || text.find(char::REPLACEMENT_CHARACTER).map_or(1, line_of);
    match detected {
        Ok(_) if !damaged => Ok(text),
        Ok(encoding) if given == Some(encoding) => {
            Err(TextError::NotAsGiven { path, line: bad_line(), encoding })
        }
        Ok(it) => Err(TextError::Damaged { path, line: bad_line(), encoding: it.name() }),
        Err(Doubt { line, readings }) if readings.is_empty() => {
            Err(TextError::CodePage { path, line })
        }
        Err(Doubt { line, readings }) => Err(TextError::LikelyCodePage { path, line, readings }),
    }
}

/// Files joined end to end have a byte-order mark inside, and DOS ends a file with Ctrl-Z.
pub(crate) fn normalize(text: &str) -> String {
    let text = text.trim_end_matches('\x1A').replace("\r\n", "\n").replace('\r', "\n");
    text.chars().filter(|&character| character != '\u{FEFF}').nfc().collect()
}

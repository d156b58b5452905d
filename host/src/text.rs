//! Decodes text files as editors and spreadsheets save them.

use std::path::{Path, PathBuf};

use encoding_rs::WINDOWS_1252;
use unicode_normalization::UnicodeNormalization;

use crate::encoding::{self, OTHER_CODE_PAGE};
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
    #[error("{path}: line {line} is not valid {encoding}, as the rest of the file is")]
    Damaged { path: PathBuf, line: usize, encoding: &'static str },
    #[error("{path}: line {line} {OTHER_CODE_PAGE}")]
    CodePage { path: PathBuf, line: usize },
}

/// Reads a file of at most `limit_bytes` in UTF-8, UTF-16 or Windows-1252. The text comes back
/// with no byte-order mark, its accents composed (NFC), and `\n` for every kind of line ending.
///
/// # Errors
/// If the file cannot be read, is empty or too large, or is not text in one of those.
#[doc(hidden)]
pub fn read(path: &Path, limit_bytes: u64) -> Result<String, TextError> {
    let bytes = file::read(path, limit_bytes)?;
    // The containers of .xlsx and .ods, and of .xls.
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0") {
        return Err(TextError::Workbook { path: path.into() });
    }
    let (text, encoding, damaged) = encoding::decode(&bytes);
    let text = normalize(&text);
    let line_of = |at: usize| text[..at].matches('\n').count() + 1;
    if let Some(at) = text.find(|it: char| it.is_ascii_control() && !it.is_whitespace()) {
        let (line, code) = (line_of(at), text.as_bytes()[at]);
        return Err(TextError::Binary { path: path.into(), line, code });
    }
    if damaged {
        let line = text.find(char::REPLACEMENT_CHARACTER).map_or(1, line_of);
        return Err(TextError::Damaged { path: path.into(), line, encoding: encoding.name() });
    }
    if encoding == WINDOWS_1252
        && let Some(at) = encoding::other_code_page(&text)
    {
        return Err(TextError::CodePage { path: path.into(), line: line_of(at) });
    }
    Ok(text)
}

/// Files joined end to end have a byte-order mark inside, and DOS ends a file with Ctrl-Z.
pub(crate) fn normalize(text: &str) -> String {
    let text = text.trim_end_matches('\x1A').replace("\r\n", "\n").replace('\r', "\n");
    text.chars().filter(|&character| character != '\u{FEFF}').nfc().collect()
}

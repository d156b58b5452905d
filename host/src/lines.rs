//! Text that arrives a line at a time, as from a pipe.

use std::io::{self, BufRead, ErrorKind};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::encoding::{OTHER_CODE_PAGE, guess, guess_narrow, other_code_page};
use crate::text::normalize;

/// The longest line, in bytes.
pub const MAX_LINE_BYTES: usize = 1 << 16;

/// The lines of a stream, each as soon as it ends. It takes the encodings and line endings that
/// [`text::read`](crate::text::read) does.
#[derive(Debug)]
pub struct Lines<R> {
    reader: R,
    encoding: Option<&'static Encoding>,
    after_return: bool,
}

impl<R: BufRead> Lines<R> {
    /// Reads nothing until the first line is asked for.
    pub fn new(reader: R) -> Self {
        Self { reader, encoding: None, after_return: false }
    }

    fn read_line(&mut self) -> io::Result<Option<String>> {
        let encoding = match self.encoding {
            Some(known) => known,
            None => *self.encoding.insert(guess(self.reader.fill_buf()?)),
        };
        let wide = [UTF_16LE, UTF_16BE].contains(&encoding);
        let (mut line, mut unit) = (Vec::new(), vec![0; 1 + usize::from(wide)]);
        loop {
            match self.reader.read_exact(&mut unit) {
                Err(error) if error.kind() != ErrorKind::UnexpectedEof => return Err(error),
                Err(_) if line.is_empty() => return Ok(None),
                Err(_) => break,
                Ok(()) => {}
            }
            let ascii = match unit[..] {
                [0, low] if encoding == UTF_16BE => Some(low),
                [low, 0] if encoding == UTF_16LE => Some(low),
                [byte] => Some(byte),
                _ => None,
            };
            match (ascii, std::mem::replace(&mut self.after_return, ascii == Some(b'\r'))) {
                (Some(b'\n'), true) => {}
                (Some(b'\n' | b'\r'), _) => break,
                (Some(0), _) => return Err(io::Error::other("this is not text")),
                _ if line.len() >= MAX_LINE_BYTES => {
                    let cause = format!("longer than the limit of {MAX_LINE_BYTES} bytes");
                    return Err(io::Error::other(cause));
                }
                _ => line.extend(&unit),
            }
        }
        // The first accent may come long after the first bytes, so each line is judged alone.
        let encoding = if wide { encoding } else { guess_narrow(&line) };
        let text = normalize(&encoding.decode_without_bom_handling(&line).0);
        if encoding == WINDOWS_1252 && other_code_page(&text).is_some() {
            return Err(io::Error::other(format!("this {OTHER_CODE_PAGE}")));
        }
        Ok(Some(text))
    }
}

impl<R: BufRead> Iterator for Lines<R> {
    type Item = io::Result<String>;

    fn next(&mut self) -> Option<Self::Item> {
        self.read_line().transpose()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_and_line_ending_gives_the_same_lines() {
        let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| -> Vec<u8> {
            text.encode_utf16().flat_map(order).collect()
        };
        for bytes in [
            "a\n\nGrüße\n".into(),
            "\u{FEFF}a\r\n\r\nGru\u{308}ße".into(),
            b"a\r\rGr\xFC\xDFe\r".into(),
            utf16("\u{FEFF}a\r\n\r\nGrüße\r\n", u16::to_le_bytes),
            utf16("a\n\nGrüße", u16::to_be_bytes),
        ] {
            let lines: Vec<_> = Lines::new(&bytes[..]).map(Result::unwrap).collect();
            assert_eq!(lines, ["a", "", "Grüße"], "{bytes:02X?}");
        }
    }

    #[test]
    fn an_endless_or_binary_line_is_refused() {
        for (byte, cause) in [(b'a', "longer than"), (0, "not text")] {
            let error = Lines::new(io::BufReader::new(io::repeat(byte))).next().unwrap();
            assert!(error.unwrap_err().to_string().contains(cause));
        }
    }
}

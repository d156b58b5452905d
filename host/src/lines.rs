//! Text that arrives a line at a time, as from a pipe.

use std::io::{self, BufRead, ErrorKind};

use crate::text::{Encoding, normalize};

/// The longest line, in bytes.
pub const MAX_LINE_BYTES: usize = 1 << 16;

/// The lines of a stream, each as soon as it ends. It takes the encodings and line endings that
/// [`text::read`](crate::text::read) does.
#[derive(Debug)]
pub struct Lines<R> {
    reader: R,
    given: Option<Encoding>,
    /// What the first bytes settled, once they have come.
    settled: Option<Option<Encoding>>,
    after_return: bool,
}

impl<R: BufRead> Lines<R> {
    /// Reads nothing until the first line is asked for.
    pub fn new(reader: R) -> Self {
        Self::new_as(reader, None)
    }

    /// Like [`new`](Self::new), in the `given` encoding unless the stream has a byte-order mark.
    pub fn new_as(reader: R, given: Option<Encoding>) -> Self {
        Self { reader, given, settled: None, after_return: false }
    }

    fn read_line(&mut self) -> io::Result<Option<String>> {
        let settled = match self.settled {
            Some(known) => known,
            None => *self.settled.insert(Encoding::at_start(self.reader.fill_buf()?, self.given)),
        };
        let low_half = settled.and_then(Encoding::low_half);
        let (mut line, mut unit) = (Vec::new(), vec![0; 1 + usize::from(low_half.is_some())]);
        loop {
            match self.reader.read_exact(&mut unit) {
                Err(error) if error.kind() != ErrorKind::UnexpectedEof => return Err(error),
                Err(_) if line.is_empty() => return Ok(None),
                Err(_) => break,
                Ok(()) => {}
            }
            let ascii = match low_half {
                Some(low) => (unit[1 - low] == 0).then_some(unit[low]),
                None => Some(unit[0]),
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
        let fixed = settled.filter(|_| low_half.is_some() || self.given.is_some());
        let encoding = (fixed.map_or_else(|| Encoding::detect(&line), Ok))
            .map_err(|doubt| io::Error::other(format!("this {doubt}")))?;
        match encoding.decode(&line) {
            (_, true) => Err(io::Error::other(format!(
                "this is not valid {encoding}; name its encoding with --encoding"
            ))),
            (text, false) => Ok(Some(normalize(&text))),
        }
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

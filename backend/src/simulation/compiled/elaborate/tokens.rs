//! Splits hand-written Verilog into words and signs.

use crate::simulation::hierarchy::parse_words;

pub(super) struct Tokens<'a>(&'a str);

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut tokens = Self(text);
        tokens.skip_blanks();
        tokens
    }

    /// The next token, which is empty at the end.
    pub fn peek(&self) -> &'a str {
        let is_word = |c: char| c.is_ascii_alphanumeric() || "_$'".contains(c);
        let length = match self.0.chars().next() {
            Some(first) if is_word(first) => self.0.find(|c| !is_word(c)).unwrap_or(self.0.len()),
            _ if self.0.starts_with("<=") => 2,
            first => first.map_or(0, char::len_utf8),
        };
        &self.0[..length]
    }

    pub fn take(&mut self) -> &'a str {
        let token = self.peek();
        self.0 = &self.0[token.len()..];
        self.skip_blanks();
        token
    }

    /// Takes the tokens of `phrase`, which has spaces between them, if they all come next.
    pub fn accept(&mut self, phrase: &str) -> bool {
        let mut ahead = Self(self.0);
        let is_next = phrase.split(' ').all(|token| ahead.take() == token);
        if is_next {
            *self = ahead;
        }
        is_next
    }

    pub fn expect(&mut self, phrase: &str) -> Result<(), String> {
        if self.accept(phrase) { Ok(()) } else { Err(self.unexpected()) }
    }

    /// Takes a number such as `12` or `8'hFF`, if one comes next.
    pub fn number(&mut self) -> Option<Vec<u64>> {
        let token = self.peek();
        let words = match token.split_once('\'').map(|(_, based)| based.split_at_checked(1)) {
            Some(Some(("h", digits))) => parse_words(digits, 16),
            Some(Some(("d", digits))) => parse_words(digits, 10),
            Some(Some(("b", digits))) => parse_words(digits, 2),
            None if token.starts_with(|c: char| c.is_ascii_digit()) => parse_words(token, 10),
            _ => None,
        };
        words.inspect(|_| _ = self.take())
    }

    /// Takes a number that is below `limit`.
    pub fn below(&mut self, limit: usize) -> Result<usize, String> {
        match self.number().as_deref() {
            Some(&[number]) if number < limit as u64 => Ok(number as usize),
            Some(_) => Err(format!("a size or address in its Verilog is not below {limit}")),
            None => Err(self.unexpected()),
        }
    }

    pub fn unexpected(&self) -> String {
        let line = self.0.lines().next().unwrap_or_default();
        format!("the hand-written Verilog is more than registers and memories, at `{line}`")
    }

    /// Skips spaces, comments and attributes.
    fn skip_blanks(&mut self) {
        loop {
            self.0 = self.0.trim_start();
            let closing = match self.0.as_bytes() {
                [b'/', b'/', ..] => "\n",
                [b'/', b'*', ..] => "*/",
                [b'(', b'*', b' ', ..] => "*)",
                _ => return,
            };
            self.0 = self.0.split_once(closing).map_or("", |(_, rest)| rest);
        }
    }
}

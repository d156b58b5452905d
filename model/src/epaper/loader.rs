//! Takes updates from the link.

use glowcast_spec::epaper::{ADDS, BRIGHTEN, END, EpaperParams, LINE_ROWS, Method};

/// One pixel line, as the writer remembers it.
#[derive(Clone)]
pub(super) struct Line {
    pub bytes: Vec<u8>,
    pub method: Option<Method>,
    pub passes_done: u32,
    pub adds: bool,
    /// The columns that its passes may write start here. Those from `extent` on are still blank.
    pub margin: usize,
    pub extent: usize,
}

pub(super) struct Loader {
    pub lines: Vec<Line>,
    /// A bit for each text line.
    pub to_erase: u32,
    pub fetched: Option<u8>,
    pub is_open: bool,
    pub brightens: bool,
    adds: bool,
    /// The bytes of this record so far.
    taken: usize,
    number: u8,
    method: Option<Method>,
}

impl Loader {
    pub fn new(params: &EpaperParams) -> Self {
        let line = Line {
            bytes: vec![0; params.row_bytes() as usize],
            method: None,
            passes_done: 0,
            adds: false,
            margin: 0,
            extent: usize::MAX,
        };
        let lines = vec![line; params.rows() as usize];
        Self {
            lines,
            to_erase: 0,
            fetched: None,
            is_open: false,
            brightens: false,
            adds: false,
            taken: 0,
            number: 0,
            method: None,
        }
    }

    /// Takes the next byte of the stream, and says whether it ends an update.
    pub fn take(&mut self, byte: u8) -> bool {
        let (width, top) =
            (self.lines[0].bytes.len(), usize::from(self.number) * LINE_ROWS as usize);
        self.is_open = self.taken != 1 || self.number != END[0];
        match self.taken {
            0 => self.number = byte,
            1 if !self.is_open => self.brightens = byte == BRIGHTEN[1],
            1 => {
                self.adds = byte & ADDS != 0;
                self.method = Method::ALL.into_iter().find(|&method| method as u8 == byte & 7);
                if top < self.lines.len() && !self.adds {
                    self.to_erase |= 1 << self.number;
                }
            }
            taken => {
                let (row, place) = (top + (taken - 2) / width, (taken - 2) % width);
                if let Some(line) = self.lines.get_mut(row) {
                    line.bytes[place] = byte;
                    if place + 1 == width {
                        (line.method, line.passes_done, line.adds) = (self.method, 0, self.adds);
                    }
                }
            }
        }
        self.taken =
            if self.is_open { (self.taken + 1) % (2 + LINE_ROWS as usize * width) } else { 0 };
        !self.is_open
    }

    /// Call after the tick that it coincides with.
    pub fn restart(&mut self) {
        (self.fetched, self.taken) = (None, 0);
    }
}

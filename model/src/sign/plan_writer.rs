//! Gathers a stream of bytes into plans.

use glowcast_spec::sign::SignParams;
use glowcast_spec::sign::plan::{ENTRY_BITS, Line, Plan, WEIGHT_BITS, most_lines};

pub(super) struct PlanWriter {
    rows: u32,
    line_bytes: usize,
    most_lines: usize,
    fetched: Option<u8>,
    /// The bytes of the count or the line that is arriving.
    piece: Vec<u8>,
    entries: Option<usize>,
    has_all_lines: bool,
    draft: Plan,
    /// It reads nothing until this is taken.
    pub whole: Option<Plan>,
}

impl PlanWriter {
    pub fn new(params: &SignParams) -> Self {
        Self {
            rows: params.layout().rows(),
            line_bytes: 2 + params.layout().segments() as usize / 4 * 3,
            most_lines: most_lines(params) as usize,
            fetched: None,
            piece: Vec::new(),
            entries: None,
            has_all_lines: false,
            draft: Plan::default(),
            whole: None,
        }
    }

    /// Whether a tick would do nothing.
    #[inline]
    pub fn rests(&self, is_empty: bool) -> bool {
        self.fetched.is_none() && (is_empty || self.whole.is_some())
    }

    /// Returns a plan that this edge completes.
    #[inline]
    pub fn tick(&mut self, read: impl FnOnce() -> Option<u8>) -> Option<Plan> {
        if let Some(byte) = self.fetched.take() {
            return self.take(byte);
        }
        self.fetched = if self.whole.is_none() { read() } else { None };
        None
    }

    /// Returns what it had of a plan.
    pub fn restart(&mut self) -> Plan {
        self.piece.clear();
        (self.fetched, self.entries, self.has_all_lines) = (None, None, false);
        std::mem::take(&mut self.draft)
    }

    fn take(&mut self, byte: u8) -> Option<Plan> {
        if self.has_all_lines {
            let exists = usize::from(byte) < self.draft.lines.len();
            self.draft.order.push(if exists { byte } else { 0 });
            return (Some(self.draft.order.len()) == self.entries).then(|| self.restart());
        }
        self.piece.push(byte);
        let (&word, packed) = self.piece.split_first_chunk()?;
        let word = u16::from_le_bytes(word);
        if self.entries.is_none() {
            self.entries = Some(usize::from(word) % (1 << ENTRY_BITS) + 1);
        } else if self.piece.len() == self.line_bytes {
            let unpack = |&[a, b, c]: &[u8; 3]| {
                [a & 0x3F, b & 0x3F, c & 0x3F, a >> 6 | b >> 6 << 2 | c >> 6 << 4]
            };
            let row = u32::from(word >> WEIGHT_BITS) % self.rows.next_power_of_two();
            self.draft.lines.push(Line {
                row: if row < self.rows { row as u8 } else { 0 },
                weight: word % (1 << WEIGHT_BITS),
                columns: packed.as_chunks().0.iter().flat_map(unpack).collect(),
            });
            self.has_all_lines = word >> 15 == 1 || self.draft.lines.len() == self.most_lines;
        } else {
            return None;
        }
        self.piece.clear();
        None
    }
}

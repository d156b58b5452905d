//! A FIFO that can take back what it was given.

use std::collections::VecDeque;

/// Writes are a draft until they are committed. A draft that does not fit cannot be.
pub(crate) struct DraftFifo<T> {
    depth: usize,
    committed: VecDeque<T>,
    draft: Vec<T>,
    spilled: bool,
    /// Its only port is taken by a write.
    pub is_busy: bool,
}

impl<T> DraftFifo<T> {
    pub fn new(address_bits: u32) -> Self {
        let (committed, draft) = (VecDeque::new(), Vec::new());
        Self { depth: 1 << address_bits, committed, draft, spilled: false, is_busy: false }
    }

    pub fn free(&self) -> usize {
        self.depth - self.committed.len()
    }

    pub fn is_empty(&self) -> bool {
        self.committed.is_empty()
    }

    pub fn write(&mut self, word: T) {
        if self.draft.len() < self.free() {
            self.draft.push(word);
        } else {
            self.spilled = true;
        }
    }

    /// Ends the draft, and says whether it was kept.
    pub fn finish(&mut self, keep: bool) -> bool {
        let kept = keep && !self.spilled;
        if kept {
            self.committed.extend(self.draft.drain(..));
        }
        self.draft.clear();
        self.spilled = false;
        kept
    }

    pub fn read(&mut self) -> Option<T> {
        self.committed.pop_front_if(|_| !self.is_busy)
    }

    pub fn flush(&mut self) {
        self.committed.clear();
    }
}

//! Logs the changes of a display's pins.

use glowcast_spec::pins::{Change, Levels};

pub(super) struct Recorder<'a> {
    log: &'a mut Vec<Change>,
    /// Where its own part of the log starts.
    start: usize,
    /// The design's other outputs, which stay as they are.
    others: Levels,
    pins: Levels,
}

impl<'a> Recorder<'a> {
    pub fn new(log: &'a mut Vec<Change>, pins: Levels, others: Levels) -> Self {
        Self { start: log.len(), log, others, pins }
    }

    /// The pins after edge `at`. A second call for one edge overrules the first.
    #[inline]
    pub fn show(&mut self, at: u64, pins: Levels) {
        if std::mem::replace(&mut self.pins, pins) != pins {
            if self.log[self.start..].last().is_some_and(|last| last.at == at) {
                self.log.pop();
            }
            self.log.push(Change { at, levels: pins | self.others });
        }
    }

    /// From edge `at` on, two edges for each of `bytes`: one puts what `pins` makes of its index
    /// and value on the pins, and the next raises `strobe`.
    #[inline]
    pub fn load(
        &mut self,
        at: u64,
        bytes: &[u8],
        strobe: Levels,
        pins: impl Fn(usize, u8) -> Levels,
    ) {
        let Some((&last, _)) = bytes.split_last() else { return };
        let (others, first) = (self.others, pins(0, bytes[0]));
        self.show(at, first);
        self.log.push(Change { at: at + 1, levels: first | strobe | others });
        self.log.extend(bytes.iter().enumerate().skip(1).flat_map(|(index, &byte)| {
            let (at, levels) = (at + 2 * index as u64, pins(index, byte) | others);
            [Change { at, levels }, Change { at: at + 1, levels: levels | strobe }]
        }));
        self.pins = pins(bytes.len() - 1, last) | strobe;
    }
}

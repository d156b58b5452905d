//! A recording of a design's pins.

use glowcast_spec::pins::Levels;
use glowcast_spec::time::Picos;

use super::Change;

/// Every change of the inputs and of the outputs, over a stretch of time.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tape {
    /// In order of time.
    pub inputs: Vec<Change>,
    /// In order of time.
    pub outputs: Vec<Change>,
    /// Where the recording stops.
    pub end: Picos,
}

impl Tape {
    /// Drops all that comes after time `end`.
    pub fn truncate(&mut self, end: Picos) {
        self.end = self.end.min(end);
        self.inputs.retain(|change| change.at <= end);
        self.outputs.retain(|change| change.at <= end);
    }

    pub(super) fn starting(inputs: Levels, outputs: Levels) -> Self {
        let at_zero = |levels| vec![Change { at: 0, levels }];
        Self { inputs: at_zero(inputs), outputs: at_zero(outputs), end: 0 }
    }
}

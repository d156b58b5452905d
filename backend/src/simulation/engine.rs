//! What compiled and stepped blocks have in common.

/// An index into [`State::words`].
pub(super) type Slot = usize;

/// The slot that always holds 0.
pub(super) const ZERO: Slot = 0;

/// The values of a running block.
pub(super) struct State {
    pub words: Vec<u64>,
    /// Where each wire that is shown keeps its words, low word first.
    pub places: Vec<Vec<Slot>>,
}

/// The logic does not settle.
pub(super) struct Oscillates;

pub(super) trait Engine: Send {
    /// Changes the input that is wire number `wire`. It takes effect at the next `settle`.
    fn set(&mut self, state: &mut State, wire: usize, value: u128);

    /// Lets the inputs take effect, and says whether an output moved.
    fn settle(&mut self, state: &mut State) -> Result<bool, Oscillates>;

    /// Runs `cycles` of the main clock, or up to the first in which an output moves, and returns
    /// how many it ran. Nothing, if it has no faster way than to be given each edge.
    fn sprint(&mut self, _state: &mut State, _cycles: u64) -> Option<Result<u64, Oscillates>> {
        None
    }
}

//! Runs a block's own `update`, as rust-hdl's simulator does.

use std::iter::Peekable;

use rust_hdl::prelude::*;

use super::engine::{Engine, Oscillates, Slot, State};
use super::hierarchy::{Hierarchy, NetId, value_of};

/// Each pass takes a change through one more block, and no sane chain of them is this long.
const MAX_PASSES: usize = 1000;

pub(super) struct Stepped<B, F> {
    block: B,
    set_input: F,
    /// In the order of a visit.
    shown: Vec<Shown>,
}

struct Shown {
    net: NetId,
    name: String,
    first_slot: Slot,
    is_output: bool,
}

impl<B, F> Stepped<B, F> {
    pub fn new(block: B, set_input: F, hierarchy: &Hierarchy, shown: &[NetId]) -> (Self, State) {
        let mut state = State { words: vec![0], places: Vec::new() };
        let place = |&id: &NetId| {
            let (net, first_slot) = (&hierarchy.nets[id], state.words.len());
            state.words.extend(&net.value);
            state.places.push((first_slot..state.words.len()).collect());
            let name = net.name.replace('$', "_");
            Shown { net: id, name, first_slot, is_output: net.is_top_output() }
        };
        (Self { block, set_input, shown: shown.iter().map(place).collect() }, state)
    }
}

impl<B: Block + Send, F: FnMut(&mut B, &str, u128) -> bool + Send> Engine for Stepped<B, F> {
    fn set(&mut self, _: &mut State, wire: usize, value: u128) {
        (self.set_input)(&mut self.block, &self.shown[wire].name, value);
    }

    fn settle(&mut self, state: &mut State) -> Result<bool, Oscillates> {
        if !simulate(&mut self.block, MAX_PASSES) {
            return Err(Oscillates);
        }
        let shown = self.shown.iter().peekable();
        let mut reader = Reader { shown, net: 0, words: &mut state.words, output_moved: false };
        self.block.accept("top", &mut reader);
        Ok(reader.output_moved)
    }
}

struct Reader<'a> {
    shown: Peekable<std::slice::Iter<'a, Shown>>,
    /// The one that is visited next.
    net: NetId,
    words: &'a mut [u64],
    output_moved: bool,
}

impl Probe for Reader<'_> {
    fn visit_atom(&mut self, _name: &str, atom: &dyn Atom) {
        if let Some(shown) = self.shown.next_if(|shown| shown.net == self.net) {
            let value = value_of(atom);
            let held = &mut self.words[shown.first_slot..][..value.len()];
            self.output_moved |= shown.is_output && *held != value;
            held.copy_from_slice(&value);
        }
        self.net += 1;
    }
}

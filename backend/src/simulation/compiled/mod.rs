//! Compiles a block to machine code that does only the work that a change calls for.
//!
//! ```text
//! Hierarchy --elaborate, link--> Circuit --partition, plan--> Plan --emit--> Code
//! ```
//!
//! It starts from rust-hdl's syntax tree and shares no code with the Verilog printer, so each
//! checks the other, and it takes much that the printer refuses.

mod circuit;
mod code;
mod elaborate;
mod emit;
mod graph;
mod link;
mod partition;
mod plan;
mod vector;

use super::engine::{Engine, Oscillates, Slot, State};
use super::hierarchy::{Hierarchy, NetId};
use circuit::Edge;
use code::Code;
use plan::{Flag, Plan};

/// Why a block is not compiled.
pub(super) enum Refusal {
    /// It can still be stepped.
    Unsupported(String),
    /// These signals form a combinational loop.
    Loop(Vec<String>),
}

pub(super) struct Compiled {
    code: Code,
    /// By wire, the flags that each of its words raises. Only inputs have any.
    readers: Vec<Vec<Vec<Flag>>>,
    moved: Slot,
    /// The two slots that hold the main clock's level, if the code can make its cycles.
    ticked: Option<[Slot; 2]>,
}

impl Compiled {
    /// Each net in `shown` becomes a wire. `clock` is the wire of the main clock.
    pub fn new(
        hierarchy: &Hierarchy,
        shown: &[NetId],
        clock: Option<usize>,
    ) -> Result<(Self, State), Refusal> {
        let (circuit, drivers) = elaborate::elaborate(hierarchy)?;
        let (circuit, wires) = link::link(hierarchy, circuit, &drivers, shown)?;
        let nets = || shown.iter().map(|&id| &hierarchy.nets[id]).zip(&wires);
        let outputs = nets().filter(|(net, _)| net.is_top_output()).flat_map(|(_, words)| words);
        let rise = clock.map(|wire| Edge { clock: wires[wire][0], is_rising: true });
        let plan = Plan::new(circuit, &wires.concat(), &Vec::from_iter(outputs.copied()), rise);

        let readers_of = |node| plan.readers.get(&plan.home(node)).cloned().unwrap_or_default();
        // If only the detector of its rise reads the clock, its fall can be left out.
        let ticked = (plan.domains.last())
            .filter(|main| Some(main.edge) == rise && readers_of(main.edge.clock).len() == 1)
            .map(|main| [plan.home(main.edge.clock), main.seen]);
        let readers = nets().map(|(net, words)| {
            words.iter().filter(|_| net.is_top_input()).map(|&word| readers_of(word)).collect()
        });
        let readers = readers.collect();
        let places = wires.iter().map(|words| words.iter().map(|&word| plan.home(word)).collect());
        let places = places.collect();

        let code = Code::new(&plan, ticked.is_some()).map_err(|error| {
            Refusal::Unsupported(format!("Cranelift cannot make code for this host: {error}"))
        })?;
        let compiled = Self { code, readers, moved: plan.moved.slot, ticked };
        Ok((compiled, State { words: plan.words, places }))
    }

    /// Settles, then runs `cycles`. Returns how many it left undone, and whether an output moved.
    fn advance(&self, state: &mut State, cycles: u64) -> Result<(u64, bool), Oscillates> {
        let left = self.code.call(&mut state.words, cycles);
        let moved = std::mem::take(&mut state.words[self.moved]) != 0;
        if left == emit::OSCILLATES { Err(Oscillates) } else { Ok((left, moved)) }
    }
}

impl Engine for Compiled {
    fn set(&mut self, state: &mut State, wire: usize, value: u128) {
        let words = state.places[wire].iter().zip([value as u64, (value >> 64) as u64]);
        for ((&slot, word), readers) in words.zip(&self.readers[wire]) {
            if std::mem::replace(&mut state.words[slot], word) != word {
                readers.iter().for_each(|flag| state.words[flag.slot] |= flag.mask);
            }
        }
    }

    fn settle(&mut self, state: &mut State) -> Result<bool, Oscillates> {
        self.advance(state, 0).map(|(_, moved)| moved)
    }

    fn sprint(&mut self, state: &mut State, cycles: u64) -> Option<Result<u64, Oscillates>> {
        // A cycle ends with the clock high.
        self.ticked.filter(|_| cycles > 0)?.iter().for_each(|&slot| state.words[slot] = 1);
        Some(self.advance(state, cycles).map(|(left, _)| cycles - left))
    }
}

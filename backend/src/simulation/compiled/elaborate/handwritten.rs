//! Reads the little Verilog that flip-flops, RAMs and ROMs are written in.
//!
//! Their Rust cannot be seen at run time, and a memory's contents are private. Both show in their
//! Verilog, so reading that serves rust-hdl's own primitives and anyone else's alike:
//!
//! ```text
//! reg [7:0] words [0:255];          initial words[3] = 8'h2A;
//! assign output = VALUE;            always @* case (input) 0: output = 7; ... endcase
//! always @(posedge clock) if (input) words[input] <= VALUE; else output <= VALUE;
//! ```
//!
//! A `VALUE` is a number, a port, or a memory's word.

use std::collections::BTreeMap;

use super::scope::{Meaning, Scope};
use super::tokens::Tokens;
use super::{Assigned, settled};
use crate::simulation::compiled::circuit::{Circuit, Edge, Update};
use crate::simulation::compiled::graph::{Memory, Node, Op, Operator};
use crate::simulation::compiled::vector::{Vector, word_masks};
use crate::simulation::engine::Slot;
use crate::simulation::hierarchy::{NetId, words_for};

/// 128 MiB. rust-hdl keeps a RAM as a map, so a larger one is better stepped.
const MAX_MEMORY_WORDS: usize = 1 << 24;

pub(super) fn read(text: &str, scope: &Scope, circuit: &mut Circuit) -> Result<Assigned, String> {
    let mut reader = Reader {
        tokens: Tokens::new(text),
        scope,
        circuit,
        assigned: Assigned::new(),
        arrays: BTreeMap::new(),
        registers: BTreeMap::new(),
    };
    while !reader.tokens.peek().is_empty() {
        reader.item()?;
    }
    match scope.outputs().find(|output| !reader.assigned.contains_key(output)) {
        Some(output) => Err(format!("the Verilog does not drive `{}`", scope.net(output).name)),
        None => Ok(reader.assigned),
    }
}

/// A memory of any width.
#[derive(Clone, Copy)]
struct Array {
    first: Slot,
    depth: usize,
    bits: u32,
}

impl Array {
    /// The memory that holds each word of an entry, and that word's mask.
    fn columns(self) -> impl Iterator<Item = (Memory, u64)> {
        let firsts = (self.first..).step_by(self.depth);
        firsts.map(move |first| Memory { first, depth: self.depth }).zip(word_masks(self.bits))
    }
}

struct Reader<'a> {
    tokens: Tokens<'a>,
    scope: &'a Scope<'a>,
    circuit: &'a mut Circuit,
    assigned: Assigned,
    arrays: BTreeMap<&'a str, Array>,
    /// The first slot and the next value of each register of the process being read.
    registers: BTreeMap<NetId, (Slot, Vector)>,
}

impl Reader<'_> {
    fn item(&mut self) -> Result<(), String> {
        if self.tokens.accept("reg [") {
            self.declaration()
        } else if self.tokens.accept("integer") {
            self.tokens.take();
            self.tokens.expect(";")
        } else if self.tokens.accept("initial") {
            self.preset()
        } else if self.tokens.accept("assign") {
            let target = self.scope.target(self.tokens.take())?;
            let value = self.assignment("=", self.scope.net(target).ty.bits)?;
            self.assigned.insert(target, value);
            Ok(())
        } else if self.tokens.accept("always @ * case (") {
            self.table()
        } else if self.tokens.accept("always @ ( posedge") {
            self.process(true)
        } else {
            self.tokens.expect("always @ ( negedge")?;
            self.process(false)
        }
    }

    fn declaration(&mut self) -> Result<(), String> {
        let bits = self.tokens.below(MAX_MEMORY_WORDS)? as u32 + 1;
        self.tokens.expect(": 0 ]")?;
        let name = self.tokens.take();
        self.tokens.expect("[")?;
        let ascends = self.tokens.accept("0 :");
        let depth = self.tokens.below(MAX_MEMORY_WORDS)? + 1;
        self.tokens.expect(if ascends { "] ;" } else { ": 0 ] ;" })?;
        let array = self.allocate(depth, bits)?;
        self.arrays.insert(name, array);
        Ok(())
    }

    fn allocate(&mut self, depth: usize, bits: u32) -> Result<Array, String> {
        let (first, size) = (self.circuit.words.len(), depth.saturating_mul(words_for(bits)));
        if !depth.is_power_of_two() || size.saturating_add(first) > MAX_MEMORY_WORDS {
            return Err(format!("a memory of {depth} words is too large, or no power of two"));
        }
        self.circuit.words.resize(first + size, 0);
        Ok(Array { first, depth, bits })
    }

    /// Takes `= NUMBER ;`, and puts the number at each of `addresses`.
    fn fill(&mut self, array: Array, addresses: impl Iterator<Item = usize>) -> Result<(), String> {
        self.tokens.expect("=")?;
        let number = self.tokens.number().ok_or_else(|| self.tokens.unexpected())?;
        for address in addresses {
            for (index, (memory, mask)) in array.columns().enumerate() {
                self.circuit.words[memory.first + address] = number.get(index).unwrap_or(&0) & mask;
            }
        }
        self.tokens.expect(";")
    }

    fn preset(&mut self) -> Result<(), String> {
        if self.tokens.accept("begin") {
            while !self.tokens.accept("end") {
                self.preset()?;
            }
            Ok(())
        } else if self.tokens.accept("for ( i = 0 ; i <") {
            let count = self.tokens.below(MAX_MEMORY_WORDS)?;
            self.tokens.expect("; i = i + 1 )")?;
            let array = self.array().ok_or_else(|| self.tokens.unexpected())?;
            self.tokens.expect("[ i ]")?;
            self.fill(array, 0..count.min(array.depth))
        } else if let Some(array) = self.array() {
            self.tokens.expect("[")?;
            let address = self.tokens.below(array.depth)?;
            self.tokens.expect("]")?;
            self.fill(array, address..=address)
        } else if self.tokens.accept(";") {
            Ok(())
        } else {
            // A register starts with what its signal holds, as it does when stepped.
            self.scope.target(self.tokens.take())?;
            self.assignment("=", 1).map(drop)
        }
    }

    /// A ROM.
    fn table(&mut self) -> Result<(), String> {
        let address = self.port()?;
        self.tokens.expect(")")?;
        let target = self.scope.outputs().next().ok_or_else(|| self.tokens.unexpected())?;
        let net = self.scope.net(target);
        let array = self.allocate(1usize.unbounded_shl(address.bits), net.ty.bits)?;
        let mut is_listed = vec![false; array.depth];
        while !self.tokens.accept("default") {
            let entry = self.tokens.below(array.depth)?;
            self.tokens.expect(&format!(": {}", net.name))?;
            let is_first = !std::mem::replace(&mut is_listed[entry], true);
            self.fill(array, is_first.then_some(entry).into_iter())?;
        }
        self.tokens.expect(&format!(": {}", net.name))?;
        self.fill(array, (0..array.depth).filter(|&entry| !is_listed[entry]))?;
        let value = self.entry(array, address.words[0]);
        self.assigned.insert(target, value);
        self.tokens.expect("endcase")
    }

    fn process(&mut self, is_rising: bool) -> Result<(), String> {
        let edge = Edge { clock: self.bit()?, is_rising };
        self.tokens.expect(")")?;
        let always = self.circuit.graph.constant(1);
        self.clocked(edge, always)?;
        for (first, next) in std::mem::take(&mut self.registers).into_values() {
            let words = (first..).zip(next.words);
            let updates = words.map(|(slot, next)| (edge, Update::Register { slot, next }));
            self.circuit.updates.extend(updates);
        }
        Ok(())
    }

    /// A statement that runs at `edge` when `enable` holds.
    fn clocked(&mut self, edge: Edge, enable: Node) -> Result<(), String> {
        if self.tokens.accept("begin") {
            while !self.tokens.accept("end") {
                self.clocked(edge, enable)?;
            }
            Ok(())
        } else if self.tokens.accept("if (") {
            let test = self.bit()?;
            let graph = &mut self.circuit.graph;
            let sides =
                [test, graph.not(test)].map(|side| graph.binary(Operator::And, enable, side));
            self.tokens.expect(")")?;
            self.clocked(edge, sides[0])?;
            if self.tokens.accept("else") { self.clocked(edge, sides[1]) } else { Ok(()) }
        } else if let Some(array) = self.array() {
            self.write(array, edge, enable)
        } else {
            self.register(enable)
        }
    }

    fn write(&mut self, array: Array, edge: Edge, enable: Node) -> Result<(), String> {
        if self.circuit.updates.iter().any(|(_, update)| update.target() == array.first) {
            return Err("a memory is written in two places".to_owned());
        }
        let (address, data) = (self.address()?, self.assignment("<=", array.bits)?);
        for ((memory, _), data) in array.columns().zip(data.words) {
            self.circuit.updates.push((edge, Update::Write { memory, enable, address, data }));
        }
        Ok(())
    }

    fn register(&mut self, enable: Node) -> Result<(), String> {
        let target = self.scope.target(self.tokens.take())?;
        let net = self.scope.net(target);
        let (slot, otherwise) = match self.registers.remove(&target) {
            Some(so_far) => so_far,
            None => {
                let (slot, held) = self.circuit.hold(&net.value, net.ty.bits);
                if self.assigned.insert(target, held.clone()).is_some() {
                    return Err(format!("`{}` is driven in two places", net.name));
                }
                (slot, held)
            }
        };
        let value = self.assignment("<=", net.ty.bits)?;
        let next = self.circuit.graph.choose(enable, &value, &otherwise);
        self.registers.insert(target, (slot, next));
        Ok(())
    }

    /// Takes `sign VALUE ;`.
    fn assignment(&mut self, sign: &str, bits: u32) -> Result<Vector, String> {
        self.tokens.expect(sign)?;
        let value = if let Some(number) = self.tokens.number() {
            self.circuit.graph.literal(&number, bits)
        } else if let Some(array) = self.array() {
            let address = self.address()?;
            self.entry(array, address)
        } else {
            self.port()?
        };
        self.tokens.expect(";")?;
        Ok(self.circuit.graph.resize(&value, bits))
    }

    fn entry(&mut self, array: Array, address: Node) -> Vector {
        let read = |(memory, mask)| self.circuit.graph.add(Op::Read(memory, address), mask);
        Vector { bits: array.bits, words: array.columns().map(read).collect() }
    }

    /// Takes the name of a memory, if one comes next.
    fn array(&mut self) -> Option<Array> {
        self.arrays.get(self.tokens.peek()).copied().inspect(|_| _ = self.tokens.take())
    }

    fn address(&mut self) -> Result<Node, String> {
        self.tokens.expect("[")?;
        let address = self.port()?.words[0];
        self.tokens.expect("]")?;
        Ok(address)
    }

    fn bit(&mut self) -> Result<Node, String> {
        let port = self.port()?;
        Ok(self.circuit.graph.any(&port))
    }

    fn port(&mut self) -> Result<Vector, String> {
        let Ok(Meaning::Net(id)) = self.scope.find(self.tokens.peek()) else {
            return Err(self.tokens.unexpected());
        };
        self.tokens.take();
        Ok(settled(&mut self.circuit.graph, self.scope.hierarchy, id))
    }
}

//! A plain copy of a block and all that is inside it, taken by visiting it.

use rust_hdl::prelude::*;

use super::Wire;
use crate::is_register;
use crate::width::declared_bits;

/// An index into [`Hierarchy::nets`]. Nets are numbered in the order of a visit.
pub(super) type NetId = usize;
/// An index into [`Hierarchy::modules`].
pub(super) type ModuleId = usize;

pub(super) const TOP: ModuleId = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Type {
    pub bits: u32,
    pub is_signed: bool,
}

/// A signal or a constant.
pub(super) struct Net {
    pub module: ModuleId,
    /// As rust-hdl spells it: `bus$data` for a signal of an interface.
    pub name: String,
    pub kind: AtomKind,
    pub ty: Type,
    pub declared_bits: u32,
    pub is_clock: bool,
    /// What it holds at power-up, low word first.
    pub value: Vec<u64>,
    /// `Type::Variant` for each value, if it is an enum.
    pub variants: Vec<String>,
}

impl Net {
    pub fn is_top_input(&self) -> bool {
        self.module == TOP && self.kind == AtomKind::InputParameter
    }

    pub fn is_top_output(&self) -> bool {
        self.module == TOP && self.kind == AtomKind::OutputParameter
    }
}

pub(super) struct Module {
    /// The names of the blocks from the top's child down to this one.
    pub path: Vec<String>,
    pub nets: Vec<NetId>,
    pub children: Vec<ModuleId>,
    pub code: Verilog,
    is_register: bool,
}

#[derive(Default)]
pub(super) struct Hierarchy {
    pub modules: Vec<Module>,
    pub nets: Vec<Net>,
}

impl Hierarchy {
    /// Nothing, if `block` is a bare signal or a list of blocks.
    pub fn of(block: &dyn Block) -> Option<Self> {
        let mut copier = Copier::default();
        block.accept("top", &mut copier);
        (copier.roots == 1).then_some(copier.hierarchy)
    }

    /// How a net appears in a trace: a flip-flop under its own name. Constants, a flip-flop's
    /// inputs and the copies of `clock` do not.
    pub fn wire(&self, id: NetId) -> Option<Wire> {
        let net = &self.nets[id];
        let module = &self.modules[net.module];
        let is_shown = match net.module {
            TOP => true,
            _ if module.is_register => net.name == "q",
            _ => net.name != "clock",
        };
        let own_name = (net.module == TOP || !module.is_register).then_some(&net.name);
        let path = module.path.iter().chain(own_name).map(|name| name.replace('$', "_"));
        (is_shown && net.declared_bits > 0 && net.kind != AtomKind::Constant)
            .then(|| Wire { path: path.collect(), width: net.declared_bits })
    }

    /// A net's dotted path, for messages.
    pub fn name_of(&self, id: NetId) -> String {
        let net = &self.nets[id];
        let path = self.modules[net.module].path.iter().chain([&net.name]);
        path.map(|name| name.replace('$', "_")).collect::<Vec<_>>().join(".")
    }
}

/// How many 64-bit words hold a value.
pub(super) fn words_for(bits: u32) -> usize {
    bits.div_ceil(u64::BITS).max(1) as usize
}

/// What a signal holds now, low word first.
pub(super) fn value_of(atom: &dyn Atom) -> Vec<u64> {
    let is_high = |bit: &vcd::Value| u64::from(*bit == vcd::Value::V1);
    let word = |bits: &[vcd::Value]| bits.iter().fold(0, |word, bit| word << 1 | is_high(bit));
    let mut words = match atom.vcd() {
        VCDValue::Single(bit) => vec![is_high(&bit)],
        VCDValue::Vector(bits) => bits.rchunks(64).map(word).collect(),
        _ => literal_words(&atom.verilog()).unwrap_or_default(),
    };
    words.resize(words_for(atom.bits() as u32), 0);
    words
}

/// The value of a literal, which rust-hdl gives away only as text. Nothing, if it is negative.
pub(super) fn literal_words(literal: &VerilogLiteral) -> Option<Vec<u64>> {
    parse_words(format!("{literal:x}").rsplit('h').next()?, 16)
}

/// A number of any size, low word first.
pub(super) fn parse_words(digits: &str, radix: u32) -> Option<Vec<u64>> {
    let mut words = vec![0];
    for digit in digits.chars().filter(|&digit| digit != '_') {
        let mut carry = u128::from(digit.to_digit(radix)?);
        for word in &mut words {
            carry += u128::from(*word) * u128::from(radix);
            *word = carry as u64;
            carry >>= 64;
        }
        words.extend((carry > 0).then_some(carry as u64));
    }
    Some(words)
}

#[derive(Default)]
struct Copier {
    hierarchy: Hierarchy,
    roots: usize,
    open: Vec<ModuleId>,
    /// The `LogicInterface`s round the next signal, each as a prefix of its name.
    interfaces: Vec<String>,
}

impl Probe for Copier {
    fn visit_start_scope(&mut self, name: &str, block: &dyn Block) {
        let modules = &mut self.hierarchy.modules;
        let (id, mut path) = (modules.len(), Vec::new());
        match self.open.last() {
            Some(&parent) => {
                modules[parent].children.push(id);
                path = [&modules[parent].path[..], &[name.to_owned()]].concat();
            }
            None => self.roots += 1,
        }
        let (code, is_register) = (block.hdl(), is_register(block));
        modules.push(Module { path, nets: Vec::new(), children: Vec::new(), code, is_register });
        self.open.push(id);
    }

    fn visit_start_namespace(&mut self, name: &str, _interface: &dyn Block) {
        self.interfaces.push(format!("{name}$"));
    }

    fn visit_end_namespace(&mut self, _name: &str, _interface: &dyn Block) {
        self.interfaces.pop();
    }

    fn visit_atom(&mut self, name: &str, atom: &dyn Atom) {
        let Some(&module) = self.open.last() else { return };
        let (Hierarchy { modules, nets }, descriptor) = (&mut self.hierarchy, atom.descriptor());
        let is_signed = matches!(descriptor.kind, TypeKind::Signed(_));
        modules[module].nets.push(nets.len());
        nets.push(Net {
            module,
            name: self.interfaces.concat() + name,
            kind: atom.kind(),
            ty: Type { bits: atom.bits() as u32, is_signed },
            declared_bits: declared_bits(atom),
            is_clock: descriptor.name == Clock::descriptor().name,
            value: value_of(atom),
            variants: match descriptor.kind {
                TypeKind::Enum(variants) => variants,
                _ => Vec::new(),
            },
        });
    }

    fn visit_end_scope(&mut self, _name: &str, _block: &dyn Block) {
        self.open.pop();
    }
}

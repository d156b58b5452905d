//! Reads the signals inside a running block, for waveforms.

use rust_hdl::prelude::*;

use crate::width::declared_bits;

/// A signal inside a block.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Wire {
    /// The blocks around it from the outside in, then its own name.
    pub path: Vec<String>,
    /// Its width.
    pub width: u32,
}

/// The signals of a block that are worth a trace: its ports, and those of the blocks inside it,
/// their local signals, and each flip-flop under its own name. Clocks other than the top's are
/// left out, being copies.
pub struct Watch {
    wires: Vec<Wire>,
    /// For each signal in the order of a visit, whether it is among `wires`.
    chosen: Vec<bool>,
}

impl Watch {
    /// Lists the signals of `block`.
    pub fn new(block: &dyn Block) -> Self {
        let mut lister = Lister { watch: Self { wires: vec![], chosen: vec![] }, scopes: vec![] };
        block.accept("top", &mut lister);
        lister.watch
    }

    /// The signals, in the order of [`read`](Self::read).
    pub fn wires(&self) -> &[Wire] {
        &self.wires
    }

    /// Forgets each signal for which `wanted`, in the order of [`wires`](Self::wires), is false.
    pub fn keep(&mut self, wanted: Vec<bool>) {
        let mut each = wanted.iter();
        self.wires.retain(|_| each.next() == Some(&true));
        let flags = self.chosen.iter_mut().filter(|chosen| **chosen);
        flags.zip(wanted).for_each(|(chosen, wanted)| *chosen = wanted);
    }

    /// Replaces `values` with what the signals hold now.
    pub fn read(&self, block: &dyn Block, values: &mut Vec<u64>) {
        values.clear();
        block.accept("top", &mut Reader { chosen: self.chosen.iter(), values });
    }
}

struct Lister {
    watch: Watch,
    /// The name of each open scope, and whether it is a flip-flop.
    scopes: Vec<(String, bool)>,
}

impl Probe for Lister {
    fn visit_start_scope(&mut self, name: &str, block: &dyn Block) {
        self.scopes.push((name.replace('$', "_"), crate::is_register(block)));
    }

    fn visit_atom(&mut self, name: &str, atom: &dyn Atom) {
        let in_register = self.scopes.last().is_some_and(|(_, is_register)| *is_register);
        let is_copied_clock = name == "clock" && self.scopes.len() > 1;
        let width = declared_bits(atom);
        let chosen = width > 0
            && atom.kind() != AtomKind::Constant
            && if in_register { name == "q" } else { !is_copied_clock };
        self.watch.chosen.push(chosen);
        if chosen {
            let mut path: Vec<String> =
                self.scopes[1..].iter().map(|(name, _)| name.clone()).collect();
            path.extend((!in_register).then(|| name.replace('$', "_")));
            self.watch.wires.push(Wire { path, width });
        }
    }

    fn visit_end_scope(&mut self, _name: &str, _block: &dyn Block) {
        self.scopes.pop();
    }
}

struct Reader<'a> {
    chosen: std::slice::Iter<'a, bool>,
    values: &'a mut Vec<u64>,
}

impl Probe for Reader<'_> {
    fn visit_atom(&mut self, _name: &str, atom: &dyn Atom) {
        if self.chosen.next() != Some(&true) {
            return;
        }
        let level = |bit: &vcd::Value| u64::from(*bit == vcd::Value::V1);
        self.values.push(match atom.vcd() {
            VCDValue::Single(bit) => level(&bit),
            VCDValue::Vector(bits) => bits.iter().fold(0, |value, bit| value << 1 | level(bit)),
            _ => atom.verilog().as_usize() as u64,
        });
    }
}

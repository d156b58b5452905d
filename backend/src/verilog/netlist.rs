//! A plain copy of a block's hierarchy, taken by visiting it.

use rust_hdl::prelude::*;

use crate::is_register;
use crate::width::declared_bits;

/// A signal or constant of a block.
pub(super) struct Net {
    pub name: String,
    pub kind: AtomKind,
    /// The width of its Rust type, at which arithmetic on it wraps.
    pub type_bits: u32,
    /// The width that it is declared with: less, if the block has promised a smaller range.
    pub bits: u32,
    pub value: u128,
    /// `Type::Variant` for each value, if it is an enum.
    pub variants: Vec<String>,
}

impl Net {
    pub fn is_port(&self) -> bool {
        self.kind.is_parameter() && self.bits > 0
    }
}

#[derive(Default)]
pub(super) struct Module {
    pub name: String,
    pub nets: Vec<Net>,
    pub children: Vec<Module>,
    pub code: Verilog,
    /// A flip-flop is printed as a `reg` of its parent, not as a module.
    pub is_register: bool,
    /// Why one of its signals cannot be printed. That signal is not among `nets`.
    pub refusal: Option<String>,
}

impl Module {
    pub fn of(block: &dyn Block) -> Self {
        let mut copier = Copier { open: vec![Self::default()], interfaces: Vec::new() };
        block.accept("top", &mut copier);
        copier.innermost().children.pop().expect("a block opens a scope")
    }

    /// The children that are printed as modules, each with the name of its instance.
    pub fn instances(&self) -> impl Iterator<Item = (&Self, String)> {
        let children = self.children.iter().filter(|child| !child.is_register);
        children.map(|child| (child, child.name.replace('$', "_")))
    }
}

/// The value of a literal, which rust-hdl gives away only as text.
pub(super) fn number(literal: &VerilogLiteral) -> u128 {
    let text = format!("{literal:x}");
    let digits = text.rsplit('h').next().unwrap_or_default();
    u128::from_str_radix(digits, 16).expect("literals are unsigned and at most 128 bits wide")
}

fn unprintable(atom: &dyn Atom) -> Option<&'static str> {
    if matches!(atom.descriptor().kind, TypeKind::Signed(_)) {
        Some("is signed, and signed values are not supported")
    } else if atom.bits() > u128::BITS as usize {
        Some("is wider than 128 bits")
    } else if atom.kind() == AtomKind::InOutParameter {
        Some("is bidirectional")
    } else {
        None
    }
}

struct Copier {
    open: Vec<Module>,
    /// The `LogicInterface`s round the next signal, each as a prefix of its name.
    interfaces: Vec<String>,
}

impl Copier {
    fn innermost(&mut self) -> &mut Module {
        self.open.last_mut().expect("the root is never closed")
    }
}

impl Probe for Copier {
    fn visit_start_scope(&mut self, name: &str, block: &dyn Block) {
        let is_register = is_register(block);
        let name = name.to_owned();
        self.open.push(Module { name, code: block.hdl(), is_register, ..Module::default() });
    }

    fn visit_start_namespace(&mut self, name: &str, _interface: &dyn Block) {
        self.interfaces.push(format!("{name}$"));
    }

    fn visit_end_namespace(&mut self, _name: &str, _interface: &dyn Block) {
        self.interfaces.pop();
    }

    fn visit_atom(&mut self, name: &str, atom: &dyn Atom) {
        let name = self.interfaces.concat() + name;
        if let Some(reason) = unprintable(atom) {
            // A flip-flop's signals are its parent's.
            let block = self.innermost();
            let name = if block.is_register { block.name.clone() } else { name };
            let owner = self.open.iter_mut().rfind(|module| !module.is_register);
            owner.expect("the root is no register").refusal = Some(format!("`{name}` {reason}"));
            return;
        }
        let variants = match atom.descriptor().kind {
            TypeKind::Enum(variants) => variants,
            _ => Vec::new(),
        };
        self.innermost().nets.push(Net {
            name,
            kind: atom.kind(),
            type_bits: atom.bits() as u32,
            bits: declared_bits(atom),
            value: number(&atom.verilog()),
            variants,
        });
    }

    fn visit_end_scope(&mut self, _name: &str, _block: &dyn Block) {
        let closed = self.open.pop().expect("scopes nest");
        self.innermost().children.push(closed);
    }
}

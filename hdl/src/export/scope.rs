//! The names that one module's code can use, and what each becomes in Verilog.

use std::collections::{BTreeMap, BTreeSet};

use rust_hdl::prelude::AtomKind;

use super::netlist::{Module, Net};

/// Words that Verilog or SystemVerilog reserve and that someone might choose as a name.
const KEYWORDS: &str = "alias always and assert assign assume automatic before begin bind bins bit \
    break buf byte case cell checker class clocking config const constraint context continue cover \
    cross default design disable dist do edge else end endmodule enum event expect export extern \
    final for force forever fork function generate global if import initial inout input inside \
    instance int integer interface join large let library local localparam logic matches medium \
    module nand negedge new nor not null or output package packed parameter posedge primitive \
    priority program property protected pure rand real ref reg release repeat restrict return \
    sequence signed small soft solve specify static string strong struct super table tagged task \
    this time tri type union unique unsigned until use var virtual void wait weak while wire with \
    within xnor xor";

pub(super) fn is_identifier(name: &str) -> bool {
    name.len() <= 64
        && name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && !KEYWORDS.split(' ').any(|keyword| keyword == name)
}

/// An index into a [`Scope`].
pub(super) type Id = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Input,
    Output,
    Local,
    Constant(u128),
    /// A flip-flop's `q` when read and its `d` when assigned, with its power-up value.
    Register(u128),
    /// The clock of this register.
    ClockOf(Id),
    ChildInput,
    ChildOutput,
}

pub(super) struct Symbol {
    pub name: String,
    pub role: Role,
    pub type_bits: u32,
    pub bits: u32,
}

#[derive(Default)]
pub(super) struct Scope {
    pub symbols: Vec<Symbol>,
    /// By rust-hdl's spelling, such as `counter$q`.
    ids: BTreeMap<String, Id>,
}

impl Scope {
    pub fn of(module: &Module) -> Result<Self, String> {
        let mut scope = Self::default();
        for net in &module.nets {
            let (name, role) = match net.kind {
                AtomKind::InputParameter => (net.name.clone(), Role::Input),
                AtomKind::OutputParameter => (net.name.clone(), Role::Output),
                AtomKind::LocalSignal => (net.name.clone(), Role::Local),
                AtomKind::Constant => (net.name.to_uppercase(), Role::Constant(net.value)),
                _ => return Err(format!("`{}` is bidirectional", net.name)),
            };
            scope.add(&net.name, &name, role, net);
        }
        for child in &module.children {
            if child.is_register {
                scope.add_register(child);
                continue;
            }
            for net in child.nets.iter().filter(|net| net.kind.is_parameter()) {
                let is_input = net.kind == AtomKind::InputParameter;
                let role = if is_input { Role::ChildInput } else { Role::ChildOutput };
                let path = format!("{}${}", child.name, net.name);
                scope.add(&path, &path, role, net);
            }
        }
        scope.check_names()?;
        Ok(scope)
    }

    /// Looks up rust-hdl's spelling of a name.
    pub fn find(&self, path: &str) -> Option<Id> {
        self.ids.get(path).copied()
    }

    fn add(&mut self, path: &str, name: &str, role: Role, net: &Net) -> Id {
        for (value, variant) in net.variants.iter().enumerate() {
            let path = variant.replace("::", "$");
            if self.find(&path).is_none() {
                self.push(&path, &shouted(&path), Role::Constant(value as u128), net);
            }
        }
        self.push(path, name, role, net)
    }

    fn push(&mut self, path: &str, name: &str, role: Role, net: &Net) -> Id {
        let id = self.symbols.len();
        let name = name.replace('$', "_");
        self.symbols.push(Symbol { name, role, type_bits: net.type_bits, bits: net.bits });
        self.ids.insert(path.to_owned(), id);
        id
    }

    fn add_register(&mut self, register: &Module) {
        let net = |name| register.nets.iter().find(|net| net.name == name).expect("a DFF's port");
        let name = &register.name;
        let id = self.add(&format!("{name}$q"), name, Role::Register(net("q").value), net("q"));
        self.ids.insert(format!("{name}$d"), id);
        let clock = format!("{name}$clock");
        self.add(&clock, &clock, Role::ClockOf(id), net("clock"));
    }

    fn check_names(&self) -> Result<(), String> {
        let mut seen = BTreeSet::new();
        for Symbol { name, .. } in &self.symbols {
            if !is_identifier(name) || !seen.insert(name) {
                return Err(format!("the name `{name}` is reserved or taken in Verilog"));
            }
        }
        Ok(())
    }
}

/// `State$LastByte` as `STATE_LAST_BYTE`.
fn shouted(path: &str) -> String {
    let mut name = String::new();
    for c in path.chars().filter(|&c| c != '$') {
        if c.is_uppercase() && !name.is_empty() {
            name.push('_');
        }
        name.push(c.to_ascii_uppercase());
    }
    name
}

//! The names that one module's code can use, and what each becomes in Verilog.

use std::collections::{BTreeMap, BTreeSet};

use rust_hdl::prelude::AtomKind;

use super::netlist::{Module, Net};

/// The words that Verilog or SystemVerilog reserve.
const KEYWORDS: &str = "\
    accept_on alias always always_comb always_ff always_latch and assert assign assume automatic \
    before begin bind bins binsof bit break buf bufif0 bufif1 byte case casex casez cell chandle \
    checker class clocking cmos config const constraint context continue cover covergroup \
    coverpoint cross deassign default defparam design disable dist do edge else end endcase \
    endchecker endclass endclocking endconfig endfunction endgenerate endgroup endinterface \
    endmodule endpackage endprimitive endprogram endproperty endsequence endspecify endtable \
    endtask enum event eventually expect export extends extern final first_match for force \
    foreach forever fork forkjoin function generate genvar global highz0 highz1 if iff ifnone \
    ignore_bins illegal_bins implements implies import incdir include initial inout input inside \
    instance int integer interconnect interface intersect join join_any join_none large let \
    liblist library local localparam logic longint macromodule matches medium modport module nand \
    negedge nettype new nexttime nmos nor noshowcancelled not notif0 notif1 null or output \
    package packed parameter pmos posedge primitive priority program property protected pull0 \
    pull1 pulldown pullup pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase \
    randsequence rcmos real realtime ref reg reject_on release repeat restrict return rnmos rpmos \
    rtran rtranif0 rtranif1 s_always s_eventually s_nexttime s_until s_until_with scalared \
    sequence shortint shortreal showcancelled signed small soft solve specify specparam static \
    string strong strong0 strong1 struct super supply0 supply1 sync_accept_on sync_reject_on \
    table tagged task this throughout time timeprecision timeunit tran tranif0 tranif1 tri tri0 \
    tri1 triand trior trireg type typedef union unique unique0 unsigned until until_with untyped \
    use uwire var vectored virtual void wait wait_order wand weak weak0 weak1 while wildcard wire \
    with within wor xnor xor";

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
        scope.check_names(module)?;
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

    fn check_names(&self, module: &Module) -> Result<(), String> {
        let mut seen = BTreeSet::new();
        let instances = module.instances().map(|(_, name)| name);
        for name in self.symbols.iter().map(|symbol| symbol.name.clone()).chain(instances) {
            if !is_identifier(&name) || !seen.insert(name.clone()) {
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

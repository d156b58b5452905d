//! Prints a module as a person would lay it out: ports, declarations, continuous assignments,
//! instances, then a combinational and a clocked process.

use std::collections::BTreeMap;

use rust_hdl::prelude::{AtomKind, Verilog};

use super::ExportError;
use super::expression::{Printer, literal, select};
use super::lower::lower;
use super::netlist::Module;
use super::scope::{Id, Role, Scope};
use super::syntax::{Expression, Statement, only};

const INDENT: &str = "    ";

/// Appends `module` and then everything inside it.
pub(super) fn print_tree(module: &Module, name: &str, out: &mut String) -> Result<(), ExportError> {
    let text = print(module, name)
        .map_err(|reason| ExportError::Unsupported { module: name.to_owned(), reason })?;
    *out += &format!("\n{text}");
    module
        .instances()
        .try_for_each(|(child, instance)| print_tree(child, &format!("{name}_{instance}"), out))
}

/// Refuses the first signal in the tree that cannot be printed. It comes before any printing,
/// since a parent would miss that signal among its child's ports.
pub(super) fn check_signals(module: &Module, name: &str) -> Result<(), ExportError> {
    if let Some(reason) = module.refusal.clone() {
        return Err(ExportError::Unsupported { module: name.to_owned(), reason });
    }
    let mut instances = module.instances();
    instances.try_for_each(|(child, instance)| check_signals(child, &format!("{name}_{instance}")))
}

fn print(module: &Module, name: &str) -> Result<String, String> {
    let handwritten = |code: &str, output: &'static str| {
        frame(module, name, &|_| output, vec![code.lines().map(str::to_owned).collect()])
    };
    match &module.code {
        Verilog::Custom(code) => Ok(handwritten(code, "reg ")),
        Verilog::Wrapper(wrapper) if wrapper.cores.trim().is_empty() => {
            Ok(handwritten(&wrapper.code, "wire"))
        }
        Verilog::Wrapper(_) => Err("it wraps other modules; add those in Verilog".into()),
        Verilog::Combinatorial(code) => {
            let scope = Scope::of(module)?;
            let mut layout = Layout::new(&scope, lower(code, &scope)?);
            // The first pass learns how wide each constant must be.
            layout.logic(module, name)?;
            let logic = layout.logic(module, name)?;
            let sections = [layout.declarations(), logic, vec![layout.unused()]].concat();
            let kind = |port: &str| scope.find(port).map_or("wire", |id| layout.net_kind(id));
            Ok(frame(module, name, &kind, sections))
        }
        _ => Err("it has no `#[hdl_gen]` or hand-written Verilog".into()),
    }
}

/// The module's header and footer around paragraphs of lines.
fn frame(
    module: &Module,
    name: &str,
    output_kind: &dyn Fn(&str) -> &'static str,
    sections: Vec<Vec<String>>,
) -> String {
    let ports: Vec<String> = (module.nets.iter().filter(|net| net.is_port()))
        .map(|net| {
            let (direction, kind) = match net.kind {
                AtomKind::InputParameter => ("input ", "wire"),
                _ => ("output", output_kind(&net.name)),
            };
            format!(
                "{INDENT}{direction} {kind} {:7}{}",
                range(net.bits),
                net.name.replace('$', "_")
            )
        })
        .collect();
    let paragraphs: Vec<String> = (sections.into_iter().filter(|lines| !lines.is_empty()))
        .map(|lines| indented(lines).map(|line| line.trim_end().to_owned() + "\n").collect())
        .collect();
    format!("module {name} (\n{}\n);\n{}endmodule\n", ports.join(",\n"), paragraphs.join("\n"))
}

fn range(bits: u32) -> String {
    if bits == 1 { String::new() } else { format!("[{}:0] ", bits - 1) }
}

fn indented(lines: Vec<String>) -> impl Iterator<Item = String> {
    lines.into_iter().map(|line| format!("{INDENT}{line}"))
}

fn enclosed(opening: String, lines: Vec<String>, closing: &str) -> Vec<String> {
    std::iter::once(opening).chain(indented(lines)).chain([closing.to_owned()]).collect()
}

struct Layout<'a> {
    scope: &'a Scope,
    printer: Printer<'a>,
    /// The signals that have one unconditional assignment, and need no process.
    continuous: BTreeMap<Id, Expression>,
    procedural: Vec<Statement>,
}

impl<'a> Layout<'a> {
    fn new(scope: &'a Scope, mut code: Vec<Statement>) -> Self {
        let is_register = |id: Id| matches!(scope.symbols[id].role, Role::Register(_));
        // A register holds its value without being told to.
        code.retain(|s| !matches!(s, Statement::Assign(to, Expression::Name(from)) if to == from));
        let mut continuous = BTreeMap::new();
        for id in (0..scope.symbols.len()).filter(|&id| !is_register(id)) {
            if let [Statement::Assign(_, value)] = &only(&code, &|target| target == id)[..] {
                continuous.insert(id, value.clone());
            }
        }
        let procedural = only(&code, &|target| !continuous.contains_key(&target));
        Self { scope, printer: Printer::new(scope), continuous, procedural }
    }

    fn net_kind(&self, id: Id) -> &'static str {
        if self.continuous.contains_key(&id) { "wire" } else { "reg " }
    }

    fn value_of(&mut self, id: Id) -> Option<String> {
        let value = self.continuous.get(&id)?;
        Some(self.printer.print(value, self.scope.symbols[id].bits))
    }

    fn declarations(&self) -> Vec<Vec<String>> {
        let (mut constants, mut registers, mut nets) = (Vec::new(), Vec::new(), Vec::new());
        let mut presets = Vec::new();
        for (id, symbol) in self.scope.symbols.iter().enumerate().filter(|(_, s)| s.bits > 0) {
            let declared = format!("{}{}", range(symbol.bits), symbol.name);
            match (symbol.role, self.printer.constant_bits[id]) {
                (Role::Constant(value), bits @ 1..) => {
                    let value = literal(value, bits);
                    constants.push(format!("localparam {}{} = {value};", range(bits), symbol.name));
                }
                (Role::Register(value), _) => {
                    // SystemVerilog sets a declaration's value before time 0, with no event, so an
                    // `always @*` that read only such registers would never run.
                    registers.push(format!("reg  {declared};"));
                    presets.push(format!(
                        "initial {} = {};",
                        symbol.name,
                        literal(value, symbol.bits)
                    ));
                }
                (Role::ChildOutput, _) => nets.push(format!("wire {declared};")),
                (Role::ChildInput, _) if self.continuous.contains_key(&id) => {}
                (Role::Local | Role::ChildInput, _) => {
                    nets.push(format!("{} {declared};", self.net_kind(id)));
                }
                _ => {}
            }
        }
        vec![constants, registers, presets, nets]
    }

    fn logic(&mut self, module: &Module, name: &str) -> Result<Vec<Vec<String>>, String> {
        let symbols = &self.scope.symbols;
        let mut assignments = Vec::new();
        let mut domains: BTreeMap<String, Vec<Id>> = BTreeMap::new();
        for (id, symbol) in symbols.iter().enumerate() {
            match symbol.role {
                Role::Local | Role::Output => assignments
                    .extend(self.value_of(id).map(|to| format!("assign {} = {to};", symbol.name))),
                Role::ClockOf(register) => {
                    let clock = self.value_of(id).ok_or("a clock is assigned under a condition")?;
                    domains.entry(clock).or_default().push(register);
                }
                _ => {}
            }
        }
        let mut sections = vec![assignments];
        for (child, instance) in module.instances() {
            sections.push(self.instance(child, format!("{name}_{instance} {instance} (")));
        }
        let is_wire = |id: Id| !matches!(symbols[id].role, Role::Register(_));
        sections.push(self.process("*", &is_wire, "="));
        for (clock, registers) in domains {
            let event = format!("(posedge {clock})");
            sections.push(self.process(&event, &|id| registers.contains(&id), "<="));
        }
        Ok(sections)
    }

    fn instance(&mut self, child: &Module, opening: String) -> Vec<String> {
        let mut connections = Vec::new();
        for port in child.nets.iter().filter(|net| net.is_port()) {
            let id = self.scope.find(&format!("{}${}", child.name, port.name)).expect("in scope");
            let net = self.value_of(id).unwrap_or_else(|| self.scope.symbols[id].name.clone());
            connections.push(format!(".{}({net}),", port.name.replace('$', "_")));
        }
        connections.last_mut().map(String::pop);
        enclosed(opening, connections, ");")
    }

    fn process(&mut self, event: &str, drives: &dyn Fn(Id) -> bool, assign: &str) -> Vec<String> {
        match self.block(&only(&self.procedural, drives), assign) {
            lines if lines.is_empty() => lines,
            lines => enclosed(format!("always @{event} begin"), lines, "end"),
        }
    }

    fn block(&mut self, block: &[Statement], assign: &str) -> Vec<String> {
        block.iter().flat_map(|statement| self.statement(statement, assign)).collect()
    }

    fn statement(&mut self, statement: &Statement, assign: &str) -> Vec<String> {
        match statement {
            Statement::Assign(target, value) => {
                let target = &self.scope.symbols[*target];
                vec![format!(
                    "{} {assign} {};",
                    target.name,
                    self.printer.print(value, target.bits)
                )]
            }
            Statement::If(test, then, otherwise) => {
                let mut lines = vec![format!("if ({}) begin", self.printer.print(test, 1))];
                lines.extend(indented(self.block(then, assign)));
                let mut rest = self.block(otherwise, assign);
                match otherwise[..] {
                    [] => rest.push("end".into()),
                    [Statement::If(..)] => rest[0].insert_str(0, "end else "),
                    _ => rest = enclosed("end else begin".into(), rest, "end"),
                }
                [lines, rest].concat()
            }
            Statement::Case(subject, arms, default) => {
                let widths = arms.iter().map(|(label, _)| label.significant_bits(self.scope));
                let bits = widths.fold(subject.significant_bits(self.scope), u32::max);
                let mut lines = Vec::new();
                for (label, arm) in arms {
                    let label = self.printer.print(label, bits);
                    lines.extend(self.arm(&label, arm, assign));
                }
                lines.extend(self.arm("default", default, assign));
                enclosed(format!("case ({})", self.printer.print(subject, bits)), lines, "endcase")
            }
        }
    }

    fn arm(&mut self, label: &str, arm: &[Statement], assign: &str) -> Vec<String> {
        let lines = self.block(arm, assign);
        match &lines[..] {
            [] => vec![format!("{label}: ;")],
            [line] => vec![format!("{label}: {line}")],
            _ => enclosed(format!("{label}: begin"), lines, "end"),
        }
    }

    /// Names the bits that nothing reads, in the form that linters take as deliberate.
    fn unused(&self) -> Vec<String> {
        let mut parts = Vec::new();
        for (symbol, read) in self.scope.symbols.iter().zip(&self.printer.read) {
            if let Role::Input | Role::Local | Role::Register(_) | Role::ChildOutput = symbol.role {
                let unread: Vec<u32> =
                    (0..symbol.bits).filter(|bit| read >> bit & 1 == 0).collect();
                let runs = unread.chunk_by(|bit, next| bit + 1 == *next);
                parts.extend(
                    runs.map(|run| select(&symbol.name, symbol.bits, run[0], run.len() as u32)),
                );
            }
        }
        if parts.is_empty() {
            return parts;
        }
        let comment = "// Not needed here, with these parameters.".to_owned();
        vec![comment, format!("wire unused = &{{1'b0, {}}};", parts.join(", "))]
    }
}

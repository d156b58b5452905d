//! Port tables, made from a design's signals and their doc comments.

use rust_hdl::prelude::{AtomKind, Block};

use super::netlist::Module;

/// A port of an exported module.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Port {
    /// Its name in Verilog.
    pub name: String,
    /// Whether the module reads it.
    pub is_input: bool,
    /// How many wires it has.
    pub width: u32,
    /// Its doc comment, on one line.
    pub meaning: String,
}

impl Port {
    fn direction(&self) -> &'static str {
        if self.is_input { "in" } else { "out" }
    }
}

/// The ports of a block, in order, each with the `meaning` of its name.
pub fn ports(block: &dyn Block, meaning: impl Fn(&str) -> String) -> Vec<Port> {
    let nets = Module::of(block).nets.into_iter().filter(|net| net.is_port());
    nets.map(|net| Port {
        meaning: meaning(&net.name),
        is_input: net.kind == AtomKind::InputParameter,
        width: net.bits,
        name: net.name,
    })
    .collect()
}

/// `ports` as a Markdown table.
pub fn port_table(ports: &[Port]) -> String {
    let row = |port: &Port| {
        format!("| `{}` | {} | {} | {} |\n", port.name, port.direction(), port.width, port.meaning)
    };
    let rows: String = ports.iter().map(row).collect();
    format!("| Port | Direction | Bits | Meaning |\n| --- | --- | --- | --- |\n{rows}")
}

/// `ports` as aligned plain text, wrapped to fit in a comment.
pub fn port_list(ports: &[Port]) -> String {
    const COLUMNS: usize = 96;
    let names = ports.iter().map(|port| port.name.len()).max().unwrap_or(0);
    let mut text = String::new();
    for port in ports {
        let mut line = format!("{:3} {:2} {:names$} ", port.direction(), port.width, port.name);
        let margin = line.len();
        for word in port.meaning.split(' ') {
            if line.len() + word.len() >= COLUMNS {
                text += &std::mem::replace(&mut line, " ".repeat(margin));
                text.push('\n');
            }
            line += &format!(" {word}");
        }
        text += &(line + "\n");
    }
    text
}

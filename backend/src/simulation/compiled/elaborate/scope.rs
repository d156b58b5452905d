//! The names that one block's code can use.

use std::collections::HashMap;

use rust_hdl::prelude::AtomKind;

use crate::simulation::hierarchy::{Hierarchy, ModuleId, Net, NetId};

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Net(NetId),
    /// A loop's variable or an enum's variant.
    Number(u64),
}

pub(super) struct Scope<'a> {
    pub hierarchy: &'a Hierarchy,
    module: ModuleId,
    /// By rust-hdl's spelling, such as `counter$q` or `State$Idle`.
    names: HashMap<String, Meaning>,
    /// The variable and its value, for each loop being unrolled.
    pub loops: Vec<(String, u64)>,
}

impl<'a> Scope<'a> {
    pub fn new(hierarchy: &'a Hierarchy, module: ModuleId) -> Self {
        let mut names = HashMap::new();
        let mut add = |prefix: &str, id: NetId| {
            let net = &hierarchy.nets[id];
            names.insert(format!("{prefix}{}", net.name), Meaning::Net(id));
            let variants = net.variants.iter().map(|variant| variant.replace("::", "$"));
            names.extend(variants.zip((0..).map(Meaning::Number)));
        };
        hierarchy.modules[module].nets.iter().for_each(|&id| add("", id));
        for child in hierarchy.modules[module].children.iter().map(|&id| &hierarchy.modules[id]) {
            let prefix = format!("{}$", child.path.last().expect("a child has a name"));
            child.nets.iter().for_each(|&id| add(&prefix, id));
        }
        Self { hierarchy, module, names, loops: Vec::new() }
    }

    pub fn net(&self, id: NetId) -> &'a Net {
        &self.hierarchy.nets[id]
    }

    pub fn outputs(&self) -> impl Iterator<Item = NetId> {
        let nets = self.hierarchy.modules[self.module].nets.iter().copied();
        nets.filter(|&id| self.net(id).kind == AtomKind::OutputParameter)
    }

    /// Finds a name such as `parts[i+1]$data$next`.
    pub fn find(&self, spelled: &str) -> Result<Meaning, String> {
        let path = spelled.strip_suffix("$next").unwrap_or(spelled);
        let named = |path: &str| self.names.get(path).copied();
        let element = || {
            let (array, rest) = path.split_once('[')?;
            let (index, field) = rest.split_once(']')?;
            // A wrapper round one block may be indexed like an array, but named like a field.
            named(&format!("{array}${}{field}", self.index(index)?))
                .or_else(|| named(&format!("{array}{field}")))
        };
        let found = self.variable(path).map(Meaning::Number).or_else(|| named(path));
        found.or_else(element).ok_or_else(|| {
            format!("`{path}` is no signal of this block; make a Rust constant a `Constant` field")
        })
    }

    /// Finds a net that this block may drive.
    pub fn target(&self, spelled: &str) -> Result<NetId, String> {
        // Those are its children's inputs, and all its own signals but the inputs.
        let drives =
            |net: &Net| (net.module == self.module) != (net.kind == AtomKind::InputParameter);
        match self.find(spelled)? {
            Meaning::Net(id) if drives(self.net(id)) => Ok(id),
            _ => Err(format!("`{spelled}` is assigned, though it is driven from elsewhere")),
        }
    }

    fn variable(&self, name: &str) -> Option<u64> {
        self.loops.iter().rfind(|(variable, _)| variable == name).map(|&(_, value)| value)
    }

    /// Evaluates sums, differences and products of numbers and loop variables.
    fn index(&self, text: &str) -> Option<u64> {
        let Some(split) = text.rfind(['+', '-']).or_else(|| text.rfind('*')) else {
            return self.variable(text).or_else(|| text.parse().ok());
        };
        let (left, right) = (self.index(&text[..split])?, self.index(&text[split + 1..])?);
        match &text[split..=split] {
            "+" => left.checked_add(right),
            "-" => left.checked_sub(right),
            _ => left.checked_mul(right),
        }
    }
}

//! From Verilog to one C++ file a design.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;
use std::{env, fs, io};

use glowcast_hdl::export::export;
use glowcast_spec::Design;

use crate::Result;
use crate::key::key;

/// The power-up values are all in the Verilog, so nothing is lost by the fast treatment of X.
pub const FLAGS: &[&str] =
    &["--cc", "-O3", "--x-assign", "fast", "--x-initial", "fast", "--noassert", "-Wno-fatal"];

pub struct Source {
    /// What to call it in an error.
    pub name: String,
    pub verilog: String,
}

/// Every variant of every design and every file in `GLOWCAST_VERILOG`, by key.
pub fn sources() -> Result<BTreeMap<u64, Source>> {
    let mut sources = Vec::new();
    macro_rules! add {
        ($name:ident, $design:ty) => {
            for design in <$design>::variants() {
                let name = format!("{} {}", <$design>::NAME, design.options());
                sources.push(Source { name, verilog: export(&design)?.text });
            }
        };
    }
    glowcast_spec::for_each_design!(add);

    println!("cargo::rerun-if-env-changed=GLOWCAST_VERILOG");
    let list = env::var_os("GLOWCAST_VERILOG").unwrap_or_default();
    for path in env::split_paths(&list).filter(|path| !path.as_os_str().is_empty()) {
        let name = format!("{} in GLOWCAST_VERILOG", path.display());
        if path.is_relative() {
            return Err(format!("{name} must be an absolute path").into());
        }
        println!("cargo::rerun-if-changed={}", path.display());
        let verilog = fs::read_to_string(&path).map_err(|error| format!("{name}: {error}"))?;
        sources.push(Source { name, verilog: verilog.trim_start_matches('\u{feff}').to_owned() });
    }
    Ok(sources.into_iter().map(|source| (key(&source.verilog), source)).collect())
}

/// Runs a command, and returns what it printed.
pub fn run(command: &mut Command) -> Result<String> {
    let program = command.get_program().display().to_string();
    let output = command.output().map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => format!(
            "the feature `verilator` needs `{program}`, which is not on the PATH \
             (on Debian: apt install verilator g++)"
        ),
        _ => format!("cannot run `{program}`: {error}"),
    })?;
    if !output.status.success() {
        let printed = String::from_utf8_lossy(&output.stderr);
        return Err(format!("`{program}` failed:\n{printed}").into());
    }
    Ok(String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

/// Writes the design's C++ into `folder`, and returns the text of a file that includes it all.
pub fn verilate(key: u64, source: &Source, folder: &Path) -> Result<String> {
    let class = class(key);
    fs::write(folder.join("design.v"), &source.verilog)?;
    let files = ["--prefix", &class, "--Mdir", ".", "design.v"];
    run(Command::new("verilator").args(FLAGS).args(files).current_dir(folder))
        .map_err(|error| format!("{}: {error}", source.name))?;

    let mut parts = Vec::new();
    for entry in fs::read_dir(folder)? {
        let name = entry?.file_name().display().to_string();
        if name.starts_with(&class) && name.ends_with(".cpp") {
            parts.push(format!("#include \"{name}\"\n"));
        }
    }
    parts.sort();
    let design = Verilated::read(key, folder)?;
    let [inputs, outputs] = [&design.inputs, &design.outputs].map(|ports| -> String {
        ports.iter().map(|(name, width)| format!(" X({name}, {width})")).collect()
    });
    Ok(format!(
        "#include \"runtime.h\"\n{}#define MODEL {class}\n#define FUNCTIONS glowcast_{class}\n\
         #define INPUTS(X){inputs}\n#define OUTPUTS(X){outputs}\n#include \"shim.h\"\n",
        parts.concat()
    ))
}

fn class(key: u64) -> String {
    format!("V{key:016x}")
}

/// A design's class, and the name and width of each of its ports but the clock.
pub struct Verilated {
    key: u64,
    inputs: Vec<(String, u32)>,
    outputs: Vec<(String, u32)>,
}

impl Verilated {
    /// Reads the ports from the class's header, where each is a line like `VL_OUT8(&row,3,0);`.
    pub fn read(key: u64, folder: &Path) -> Result<Self> {
        let header = fs::read_to_string(folder.join(class(key) + ".h"))?;
        let ports = |direction: &str| {
            let port = |line: &str| {
                let (_, arguments) = line.trim().strip_prefix(direction)?.split_once("(&")?;
                let mut arguments = arguments.split(',');
                let name = arguments.next().filter(|name| *name != "clock")?;
                Some((name.to_owned(), arguments.next()?.parse::<u32>().ok()? + 1))
            };
            header.lines().filter_map(port).collect()
        };
        Ok(Self { key, inputs: ports("VL_IN"), outputs: ports("VL_OUT") })
    }

    /// Its entry in the library's table.
    pub fn row(&self) -> String {
        // Verilator puts this before a name that is a word of C++.
        let ports = self.inputs.iter().chain(&self.outputs);
        let ports: Vec<_> = ports.map(|(name, _)| name.trim_start_matches("__SYM__")).collect();
        let (key, class) = (self.key, class(self.key));
        format!(
            "Compiled {{ key: {key}, ports: &{ports:?}, functions: {{
                unsafe extern \"C\" {{ safe static glowcast_{class}: Functions; }}
                &glowcast_{class}
            }} }},\n"
        )
    }
}

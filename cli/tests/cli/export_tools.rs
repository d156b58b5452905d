//! The exported files, in the tools of those who take them.

use std::process::Command;

use glowcast_spec::Design;

use crate::support::Folder;

/// Runs an outside tool in `folder`. Returns what it printed, as an error if it failed.
fn tool(folder: &Folder, line: &str) -> Result<String, String> {
    let words: Vec<&str> = line.split(' ').collect();
    let mut command = Command::new(words[0]);
    command.args(&words[1..]).current_dir(folder.path("")).env_remove("FUSESOC_CORES");
    let output = command.output().unwrap_or_else(|error| {
        panic!("cannot run `{}`, which scripts/test installs: {error}", words[0])
    });
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    if output.status.success() { Ok(text) } else { Err(text) }
}

/// With a configuration of its own, FuseSoC reads none of the user's and so knows no library.
fn fusesoc(folder: &Folder, target: &str, name: &str) -> Result<String, String> {
    folder.write("alone.conf", "[main]\ncache_root = cache\nlibrary_root = libraries\n");
    let run = format!("run --target {target} glowcast:ip:{name}");
    tool(folder, &format!("fusesoc --config alone.conf --cores-root o {run}"))
}

fn icarus(folder: &Folder, name: &str, plusargs: &str) -> Result<String, String> {
    let compile = format!("iverilog -g2005 -o bench.vvp o/{name}.v o/{name}_tb.v");
    assert_eq!(tool(folder, &compile), Ok(String::new()));
    tool(folder, format!("vvp bench.vvp {plusargs}").trim_end())
}

fn export<D: Design>(folder: &Folder, design: &D, name: &str) {
    let options = design.options();
    folder.run(format!("export {} --name {name} --out o {options}", D::NAME).trim_end());
}

fn exported<D: Design>() -> Folder {
    let folder = Folder::new();
    export(&folder, &D::default(), D::NAME);
    folder
}

/// Adds a line to the end of the top module.
fn sabotage(folder: &Folder, name: &str, line: &str) {
    let file = format!("o/{name}.v");
    let text = folder.read(&file).replacen("\nendmodule", &format!("\n{line}\nendmodule"), 1);
    folder.write(&file, text);
}

fn lints_clean<D: Design>() {
    for design in D::variants() {
        let folder = Folder::new();
        export(&folder, &design, D::NAME);
        let lint = tool(&folder, &format!("verilator --lint-only -Wall o/{}.v", D::NAME));
        assert!(lint.as_ref().is_ok_and(|text| !text.contains("%Warning")), "{design:?}: {lint:?}");
    }
}

fn passes_in_icarus<D: Design>() {
    let folder = exported::<D>();
    let output = icarus(&folder, D::NAME, "").unwrap();
    assert!(output.starts_with("PASS"), "{output}");
    let compile = format!("iverilog -g2012 -o bench.vvp o/{0}.v o/{0}_tb.v", D::NAME);
    assert_eq!(tool(&folder, &compile), Ok(String::new()));
}

/// An output goes wrong for a single cycle, which only a check in every cycle is sure to see.
fn catches_a_glitch<D: Design>() {
    let (folder, pin) = (exported::<D>(), *D::default().pinout().outputs.last().unwrap());
    let glitch = format!(
        "initial begin repeat (100) @(posedge clock); force {0} = 'bx; \
         @(posedge clock) release {0}; end",
        pin.name()
    );
    sabotage(&folder, D::NAME, &glitch);
    let output = icarus(&folder, D::NAME, "+vcd").unwrap_err();
    assert!(output.contains(&format!(" ps, cycle 100, `{}` is 'hx", pin.name())), "{output}");
    assert!(!output.contains("PASS"), "{output}");
    let waves = folder.read(&format!("{}_tb.vcd", D::NAME.replace('-', "_")));
    let edge_ps = 99 * glowcast_spec::time::SECOND / u64::from(D::default().clock_hz());
    assert!(waves.lines().any(|line| line == format!("#{edge_ps}")), "no edge at {edge_ps} ps");
}

fn runs_in_fusesoc<D: Design>() {
    let folder = exported::<D>();
    fusesoc(&folder, "lint", D::NAME).unwrap();
    let output = fusesoc(&folder, "sim", D::NAME).unwrap();
    assert!(output.contains("PASS"), "{output}");
}

#[test]
fn both_fusesoc_targets_fail_on_a_broken_export() {
    let folder = Folder::new();
    folder.run("export led-interface --name broken --out o");
    // Only -Wall reports a wire that nothing reads.
    sabotage(&folder, "broken", "wire stray = clock;\nassign ready = 1'b0;");
    let lint = fusesoc(&folder, "lint", "broken").unwrap_err();
    assert!(lint.contains("%Warning-UNUSED"), "{lint}");
    let sim = fusesoc(&folder, "sim", "broken").unwrap_err();
    assert!(sim.contains("FAIL broken") && sim.contains("`ready`"), "{sim}");
}

#[test]
fn all_exports_and_a_second_variant_of_each_compile_together() {
    let folder = Folder::new();
    macro_rules! export_two {
        ($name:ident, $design:ty) => {
            let (variants, name) = (<$design>::variants(), <$design>::file_name());
            export(&folder, &variants[0], &name);
            export(&folder, &variants[1], &format!("other-{name}"));
        };
    }
    glowcast_spec::for_each_design!(export_two);
    let sources = folder.files("o").into_iter().filter(|file| file.rsplit('.').next() == Some("v"));
    let sources: Vec<String> = sources.map(|file| format!("o/{file}")).collect();
    let compile = format!("iverilog -o all.vvp {}", sources.join(" "));
    assert_eq!(tool(&folder, &compile), Ok(String::new()));
}

#[test]
fn the_cocotb_example_passes_and_notices_a_wrong_pin() {
    let folder = Folder::new();
    folder.run("export sign --out out");
    folder.write("test_sign.py", include_str!("../../../examples/cocotb/test_sign.py"));
    let python = tool(&folder, "cocotb-config --python-bin").unwrap();
    let run = || tool(&folder, &format!("{} test_sign.py", python.trim()));
    assert!(run().unwrap().contains("PASS=2"));
    folder.write(
        "out/sign.v",
        folder.read("out/sign.v").replacen(
            "\nendmodule",
            "\ninitial force oe_n = 1'b1;\nendmodule",
            1,
        ),
    );
    assert!(run().unwrap_err().contains("FAIL=1"));
}

macro_rules! in_tools {
    ($name:ident, $design:ty) => {
        mod $name {
            #[test]
            fn every_variant_is_clean_under_all_of_verilators_warnings() {
                super::lints_clean::<$design>();
            }

            #[test]
            fn the_testbench_passes_in_icarus_and_also_compiles_as_systemverilog() {
                super::passes_in_icarus::<$design>();
            }

            #[test]
            fn the_testbench_fails_on_one_wrong_cycle_and_names_it() {
                super::catches_a_glitch::<$design>();
            }

            #[test]
            fn fusesoc_lints_and_simulates_the_core() {
                super::runs_in_fusesoc::<$design>();
            }
        }
    };
}
glowcast_spec::for_each_design!(in_tools);

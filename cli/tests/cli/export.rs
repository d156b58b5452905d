use glowcast_spec::Design;
use glowcast_testbench::lockstep::Exercised;

use crate::support::Folder;

#[test]
fn every_listed_design_and_core_is_exported_under_its_name() {
    let folder = Folder::new();
    let list = String::from_utf8(folder.command("list").output().unwrap().stdout).unwrap();
    let rows = list
        .lines()
        .take_while(|line| *line != "Boards:")
        .filter(|line| line.starts_with(' ') && !line.ends_with("(`sim` only)"));
    let names: Vec<&str> = rows.filter_map(|row| row.split_whitespace().next()).collect();
    assert!(names.contains(&"sign") && names.contains(&"led-interface"), "{list}");
    for name in names {
        folder.run(&format!("export {name} --out o"));
        let module = format!("\nmodule {} (", name.replace('-', "_"));
        assert!(folder.read(&format!("o/{name}.v")).contains(&module), "{name}");
    }
}

#[test]
fn a_name_that_is_no_identifier_is_refused() {
    let folder = Folder::new();
    assert!(folder.refusal("export sign --name ../up --out o").contains("cannot name a module"));
    assert_eq!(folder.files(""), [""; 0]);
}

#[test]
fn a_name_is_given_to_every_file_and_to_what_is_in_it() {
    let folder = Folder::new();
    folder.run("export led-interface --name left-half --out o");
    let files = ["left-half.core", "left-half.md", "left-half.v", "left-half_tb.v"];
    assert_eq!(folder.files("o"), files);
    let insides = ["ip:left-half:", "| `oe_n` | out | 1 |", "module left_half (", "left_half dut"];
    for (file, inside) in files.into_iter().zip(insides) {
        let text = folder.read(&format!("o/{file}"));
        assert!(text.contains(inside) && text.contains("--name left-half"), "{file}");
        assert!(!text.contains("led_interface"), "{file}");
    }
}

fn gives_the_same_bytes_twice<D: Design>() {
    let [first, second] = ["here", "some/where/else"].map(|out| {
        let folder = Folder::new();
        folder.run(&format!("export {} --out {out}", D::command()));
        let files = folder.files(out);
        files.iter().map(|file| folder.read(&format!("{out}/{file}"))).collect::<Vec<_>>()
    });
    assert!(first.len() == 4 && first == second);
}

fn has_a_small_testbench_that_moves_every_output<D: Exercised>() {
    let folder = Folder::new();
    folder.run(&format!("export {} --name it --out .", D::command()));
    let bench = folder.read("it_tb.v");
    assert!(bench.len() < D::TESTBENCH_BYTES + 20_000, "{} bytes", bench.len());
    for pin in D::default().pinout().outputs {
        assert!(bench.contains(&format!("; want_{} = ", pin.name())), "{} is still", pin.name());
    }
}

macro_rules! exports {
    ($name:ident, $design:ty) => {
        mod $name {
            #[test]
            fn two_runs_give_the_same_bytes() {
                super::gives_the_same_bytes_twice::<$design>();
            }

            #[test]
            fn the_testbench_is_small_and_moves_every_output() {
                super::has_a_small_testbench_that_moves_every_output::<$design>();
            }
        }
    };
}
glowcast_spec::for_each_design!(exports);

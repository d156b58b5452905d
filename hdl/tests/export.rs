//! The Verilog of the designs.

use glowcast_hdl::Gateware;
use glowcast_hdl::export::{ExportError, export, export_as, export_block};
use glowcast_spec::sign::MatrixParams;
use rust_hdl::prelude::*;

fn exports_alike<D: Gateware>() {
    for design in D::variants() {
        let first = export(&design).unwrap().text;
        // Another thread has other hash seeds, and its signals have other ids.
        let again = std::thread::spawn(move || export(&design).unwrap().text).join().unwrap();
        assert!(first == again, "{}", D::NAME);
    }
}

#[test]
fn a_design_gives_the_same_bytes_every_time() {
    macro_rules! check {
        ($name:ident, $design:ty) => {
            exports_alike::<$design>();
        };
    }
    glowcast_spec::for_each_design!(check);
}

#[test]
fn every_module_starts_with_the_name_asked_for() {
    let export = export_as(&MatrixParams::default(), "left-panel").unwrap();
    let names: Vec<_> =
        export.text.lines().filter_map(|line| line.strip_prefix("module ")).collect();
    assert_eq!((export.module.as_str(), names[0]), ("left_panel", "left_panel ("));
    assert!(names.len() > 1 && names[1..].iter().all(|name| name.starts_with("left_panel_")));
}

#[test]
fn a_name_that_is_no_identifier_is_refused() {
    let long = "x".repeat(65);
    for name in ["", "9lives", "-x", "two words", "a;b", "a\nb", "a$b", "größe", "wire", &long] {
        let refusal = export_as(&MatrixParams::default(), name).unwrap_err();
        assert_eq!(refusal, ExportError::Name(name.to_owned()));
        assert_eq!(export_block(&mut BitSynchronizer::default(), name), Err(refusal));
    }
}

#[test]
fn rare_keywords_are_refused_as_names_too() {
    for name in ["endcase", "defparam", "casez", "genvar", "supply0", "pullup", "s-always", "wand"]
    {
        assert!(export_as(&MatrixParams::default(), name).is_err(), "{name}");
    }
}

/// What `bench` prints, a line at a time.
#[cfg(feature = "tools")]
fn icarus(design: &str, bench: &str) -> Vec<String> {
    let dir = tempfile::tempdir().unwrap();
    std::fs::write(dir.path().join("all.v"), format!("{design}\n{bench}")).unwrap();
    let run = |tool: &str, arguments: &[&str]| {
        let output = std::process::Command::new(tool).args(arguments).current_dir(&dir).output();
        let output = output.unwrap_or_else(|error| panic!("cannot run {tool}: {error}"));
        let complaints = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success() && complaints.is_empty(), "{complaints}\n{design}");
        String::from_utf8(output.stdout).unwrap()
    };
    run("iverilog", &["-g2005", "-o", "all.vvp", "all.v"]);
    run("vvp", &["-n", "all.vvp"]).lines().map(str::to_owned).collect()
}

#[cfg(feature = "tools")]
#[test]
fn a_memory_word_that_was_never_written_is_defined() {
    // The first scan shows the test pattern, and the next the page that nothing has written.
    const BENCH: &str = r#"
module bench;
    reg clock = 0;
    wire [7:0] columns;
    integer i;
    led_interface dut(.clock(clock), .carrier(1'b0), .bus(8'd0), .data_strobe(1'b0),
        .address_strobe(1'b0), .write_page(1'b0), .show_page(i > 100), .column_data(columns));
    initial for (i = 0; i < 6000; i = i + 1) begin
        #1 clock = 1;
        #1 $display("%0d", columns);
        clock = 0;
    end
endmodule
"#;
    let printed = icarus(&export(&MatrixParams::default()).unwrap().text, BENCH);
    let mut core = MatrixParams::default().top();
    for (step, columns) in printed.iter().enumerate() {
        core.show_page.next = step > 100;
        for level in [false, true] {
            core.clock.next = level.into();
            assert!(simulate(&mut core, 100));
        }
        assert_eq!(*columns, core.column_data.val().index().to_string(), "clock {step}");
    }
    assert!(printed.len() == 6000 && core.shown_page.val());
}

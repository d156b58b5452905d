//! The Verilog printer: what it refuses, and that what it prints means what the Rust does.

use glowcast_hdl::Gateware;
use glowcast_hdl::export::{export, export_as};
use glowcast_spec::sign::MatrixParams;

/// Declares a block with three 8-bit inputs, a 16-bit output, and any more fields.
macro_rules! circuit {
    ($name:ident $(, $field:ident: $type:ty)*) => {
        #[derive(LogicBlock, Default)]
        struct $name {
            pub clock: Signal<In, Clock>,
            pub a: Signal<In, Bits<8>>,
            pub b: Signal<In, Bits<8>>,
            pub m: Signal<In, Bits<8>>,
            pub y: Signal<Out, Bits<16>>,
            $($field: $type,)*
        }

        impl $name {
            fn connected() -> Self {
                let mut block = Self::default();
                block.clock.connect();
                block.a.connect();
                block.b.connect();
                block.m.connect();
                block
            }
        }
    };
}

#[cfg(feature = "tools")]
mod icarus;
mod refusals;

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

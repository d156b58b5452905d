//! Builds with the real tools.

use std::process::Command;
use std::{env, fs};

use glowcast_bsp::{Board, Build, BuildError, Flashing, Wiring, build, logic_cells, unpack};
use glowcast_hdl::Gateware;
use glowcast_spec::Design;
use glowcast_spec::pins::Pinout;
use glowcast_spec::sign::{Connector, HubParams, MatrixParams, Modulator, SignParams};

fn built<D: Gateware>(design: &D, board: Board) -> Build {
    let build = build(design, board, &mut |_| ()).unwrap_or_else(|error| panic!("{error}"));
    println!("{:?}", build.report);
    build
}

/// Each clock's name, and the whole MHz that it was checked at.
fn clocks(build: &Build) -> Vec<(&str, f64)> {
    build.report.clocks.iter().map(|it| (it.name.as_str(), it.required_mhz.floor())).collect()
}

/// The other designs are built by the tests of the `glowcast` command, which run their bitstreams.
#[test]
fn every_core_synthesizes() {
    macro_rules! check {
        ($name:ident, $design:ty) => {
            if <$design>::IS_CORE {
                assert!(logic_cells(&<$design>::default()).unwrap() > 0, stringify!($name));
            }
        };
    }
    glowcast_spec::for_each_design!(check);
}

/// What Icarus prints when `bench` drives the circuit in a bitstream.
fn simulate(build: &Build, bench: &str) -> String {
    let directory = tempfile::tempdir().unwrap();
    let circuit = unpack(&build.bitstream, &build.wiring).unwrap();
    fs::write(directory.path().join("bench.v"), bench.to_owned() + &circuit).unwrap();
    let run = |program, arguments: &[&str]| {
        let output = Command::new(program).args(arguments).current_dir(&directory).output();
        let output = output.unwrap_or_else(|error| panic!("cannot run {program}: {error}"));
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    };
    run("iverilog", &["-s", "bench", "-o", "bench", "bench.v"]);
    run("vvp", &["-n", "bench"])
}

#[test]
fn the_cu_holds_the_sign_until_the_lock_then_clocks_it_at_12_mhz() {
    let build = built(&SignParams::default(), Board::AlchitryCu);
    assert_eq!(clocks(&build), [("clock", 12.0), ("pll", 60.0)]);
    assert!(flashable(&build.bitstream, Board::Icestick).unwrap_err().contains("iCE40 HX8K"));
    // With nothing to play, the carrier is 100 kHz only if the clock is 12 MHz.
    assert_eq!(
        simulate(&build, include_str!("cu_bench.v")),
        "0 changes before the lock\n100.0 kHz\n"
    );
}

#[test]
fn an_external_carrier_clocks_nothing() {
    let build =
        built(&SignParams::default().with_modulator(Modulator::External), Board::Icebreaker);
    assert_eq!(clocks(&build), [("clock", 12.0)]);
}

#[test]
fn the_led_interface_takes_at_most_250_logic_cells() {
    let cells = logic_cells(&MatrixParams::default()).unwrap();
    println!("{cells} logic cells");
    assert!(cells <= 250);
}

/// The sign, on a clock that no UP5K can follow.
#[derive(Clone, Debug, Default)]
struct Overclocked(SignParams);

impl Design for Overclocked {
    const NAME: &'static str = "overclocked";
    const SUMMARY: &'static str = "Too fast";

    fn clock_hz(&self) -> u32 {
        120_000_000
    }

    fn pinout(&self) -> Pinout {
        self.0.pinout()
    }

    fn options(&self) -> String {
        self.0.options()
    }

    fn variants() -> Vec<Self> {
        vec![Self::default()]
    }
}

impl Gateware for Overclocked {
    type Top = <SignParams as Gateware>::Top;

    fn block(&self) -> Self::Top {
        self.0.block()
    }
}

#[test]
fn a_build_that_misses_timing_fails() {
    let design = Overclocked(SignParams::default().with_modulator(Modulator::External));
    let error = build(&design, Board::Icebreaker, &mut |_| ()).map(drop).unwrap_err();
    assert!(matches!(error, BuildError::MissedTiming { .. }), "{error}");
    assert!(error.to_string().contains("`clock` must run at 120.0"), "{error}");
}

#[test]
fn a_failed_tool_shows_the_end_of_its_log() {
    let wiring = Wiring::of(&SignParams::default(), Board::Icebreaker).unwrap();
    let error = unpack(b"not a bitstream", &wiring).unwrap_err().to_string();
    assert!(error.starts_with("iceunpack failed") && error.contains("Error: "), "{error}");
}

#[test]
fn a_missing_tool_names_its_package() {
    // The PATH belongs to the whole process, so this test runs again in one of its own.
    const NOWHERE: &str = "/nonexistent";
    if env::var("PATH").as_deref() != Ok(NOWHERE) {
        let mut again = Command::new(env::current_exe().unwrap());
        again.arg("a_missing_tool_names_its_package").env("PATH", NOWHERE);
        let printed = String::from_utf8(again.output().unwrap().stdout).unwrap();
        assert!(printed.contains("ok. 1 passed"), "{printed}");
        return;
    }
    let sign = SignParams::default();
    let error = build(&sign, Board::Icebreaker, &mut |_| ()).unwrap_err().to_string();
    assert!(error.starts_with("yosys is not on the PATH") && error.contains("apt install yosys"));
    let error = unpack(&[], &Wiring::of(&sign, Board::Icebreaker).unwrap()).unwrap_err();
    assert!(error.to_string().contains("apt install fpga-icestorm"), "{error}");
}

/// Whether `glowcast flash` would write `bytes` to `board`.
fn flashable(bytes: &[u8], board: Board) -> Result<(), String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, bytes).unwrap();
    Flashing::plan(file.path(), board, None).map(drop).map_err(|error| error.to_string())
}

#[test]
fn the_sign_fits_the_icestick_and_only_its_whole_bitstream_can_be_flashed_there() {
    let board = Board::Icestick;
    let mut bytes = built(&SignParams::default().with_modulator(Modulator::Basic), board).bitstream;
    assert_eq!(flashable(&bytes, board), Ok(()));
    assert_eq!(flashable(&[&bytes[..], b"content"].concat(), board), Ok(()));
    assert!(flashable(&bytes, Board::Icebreaker).unwrap_err().contains("for an iCE40 HX1K"));
    for at in (0..bytes.len() - 4).step_by(997) {
        assert!(flashable(&bytes[..at], board).is_err(), "cut at {at}");
        bytes[at] ^= 0x10;
        assert!(flashable(&bytes, board).is_err(), "damaged at {at}");
        bytes[at] ^= 0x10;
    }
}

#[test]
fn the_icebreakers_bitstream_holds_the_address_line_that_32_rows_lack_low() {
    let sign = SignParams::hub(HubParams::new(Connector::Hub75, 64, 32).unwrap());
    let build = built(&sign, Board::Icebreaker);
    let bench = r#"module bench;
        wire e;
        bitstream board (.spare_address_4(e));
        initial #1 $display("%b", e);
    endmodule
    "#;
    let stubs = include_str!("cu_bench.v").split_once("endmodule").unwrap().1;
    assert_eq!(simulate(&build, &(bench.to_owned() + stubs)), "0\n");
    assert!(flashable(&build.bitstream, Board::Icestick).unwrap_err().contains("iCE40 UP5K"));
}

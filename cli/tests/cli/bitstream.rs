//! Runs the bitstreams that `glowcast build` writes. Each wire is found by its package pin.

use std::path::Path;
use std::sync::LazyLock;
use std::time::Duration;
use std::{env, fs};

use glowcast_bsp::{Board, Wiring, unpack};
use glowcast_host::audio::Audio;
use glowcast_host::sign::Show;
use glowcast_spec::Design;
use glowcast_spec::sign::{Connector, HubParams, Picture, SignParams};
use glowcast_spec::time::MILLISECOND;
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::lockstep::{Exercised, compare, reference};
use glowcast_testbench::sign::meter::tone_in_edges;
use glowcast_testbench::sign::{Rig, Scenario};
use glowcast_testbench::verilog::{Compiled, Netlist};

use crate::support::Folder;

/// The boards whose oscillator is a design's clock. Nothing here can simulate a PLL.
const BOARDS: [Board; 3] = [Board::Icebreaker, Board::Icestick, Board::Hx8kBreakout];

/// yosys's models of Lattice's cells, for the block RAMs.
fn cell_models() -> String {
    let path = env::var_os("PATH").unwrap();
    let yosys = env::split_paths(&path).find_map(|it| it.join("yosys").canonicalize().ok());
    let models = yosys.unwrap().with_file_name("../share/yosys/ice40/cells_sim.v");
    let text = fs::read_to_string(&models).unwrap_or_else(|error| panic!("{models:?}: {error}"));
    format!("`define NO_ICE40_DEFAULT_ASSIGNMENTS\n{text}")
}

/// Builds a design, checks what the command wrote, and compiles the bitstream's circuit.
fn built<D: Exercised>(design: D) -> Compiled<D> {
    let (name, folder) = (D::NAME, Folder::new());
    let wiring = BOARDS.into_iter().find_map(|board| Wiring::of(&design, board).ok());
    let wiring = wiring.expect("no board has enough pins");
    folder.run(&format!("build {name} {} --board {} --out o", design.options(), wiring.board()));

    let [bin, pcf] = ["bin", "pcf"].map(|extension| format!("{name}.{extension}"));
    let mut files = ["build.log", "report.json", "wiring.md", &bin, &pcf];
    files.sort_unstable();
    assert_eq!(folder.files("o"), files);
    assert_eq!(folder.read(&format!("o/{pcf}")), wiring.pcf());
    let report = folder.json("o/report.json");
    assert!(report["logic_cells"].as_u64().unwrap() > 0, "{report}");
    let clocks = report["clocks"].as_array().unwrap();
    let mhz = |clock: &serde_json::Value, key: &str| clock[key].as_f64().unwrap();
    assert!(clocks.iter().all(|it| mhz(it, "achieved_mhz") >= mhz(it, "required_mhz")), "{report}");
    let clock = clocks.iter().find(|clock| clock["name"] == "clock").unwrap();
    assert!((mhz(clock, "required_mhz") - f64::from(design.clock_hz()) / 1e6).abs() < 0.01);

    let circuit = unpack(&fs::read(folder.path("o").join(bin)).unwrap(), &wiring).unwrap();
    assert!(!circuit.contains("SB_PLL40"), "{name} does not run from the board's oscillator");
    let netlist = Netlist { module: "bitstream", text: &(cell_models() + &circuit) };
    Compiled::new(&design, netlist).unwrap_or_else(|error| panic!("{error}"))
}

/// A design's bitstream, which is built once for all the tests. A core has none.
macro_rules! bitstreams {
    ($name:ident, $design:ty) => {
        mod $name {
            use super::*;

            pub static CIRCUIT: LazyLock<Compiled<$design>> =
                LazyLock::new(|| built(Default::default()));

            #[test]
            fn has_a_bitstream_that_agrees_with_the_model_unless_it_is_a_core() {
                if !<$design>::IS_CORE {
                    agrees_with_the_model(&CIRCUIT);
                }
            }
        }
    };
}
glowcast_spec::for_each_design!(bitstreams);

fn agrees_with_the_model<D: Exercised>(circuit: &Compiled<D>) {
    let (design, scratch) = (D::default(), Path::new(env!("CARGO_TARGET_TMPDIR")));
    for seed in 0..2 {
        let expected = reference(&design, seed);
        let actual = circuit.replay(&expected).unwrap();
        compare(&design, seed, &expected, ("bitstream", &actual), scratch)
            .unwrap_or_else(|error| panic!("{error}"));
    }
}

#[test]
fn the_signs_bitstream_shows_the_picture_and_plays_the_tone_sent_to_its_uart() {
    shows_and_plays(SignParams::default(), &sign::CIRCUIT);
}

#[test]
fn the_bitstream_for_a_hub75_pmod_does_too() {
    let design = SignParams::hub(HubParams::new(Connector::Hub75, 64, 32).unwrap());
    shows_and_plays(design, &built(design));
}

fn shows_and_plays(design: SignParams, circuit: &Compiled<SignParams>) {
    let (end, rows) = (120 * MILLISECOND, design.rows() as usize);
    let colors = design.palette().colors();
    let picture = Picture::from_fn(64, rows, |x, y| colors[(x * x / 3 + x * y + y) % colors.len()]);
    let tone = Audio::tone(997.0, -1.0, Duration::from_secs(1));

    // The PC waits for the sign's answers, so its side is recorded against the model.
    let mut engine = Engine::new(&design, EngineKind::Model).unwrap();
    engine.record(end);
    Scenario::new(&design, Some(Show::still(picture.clone())), tone).run(&mut engine, end).unwrap();
    let mut sent = engine.take_tape();
    sent.outputs.clear();

    let mut rig = Rig::new(&design);
    rig.watch(circuit.replay(&sent).unwrap().outputs, end).unwrap();
    let pictures = rig.retina().take_pictures().into_iter().map(|(_, picture)| picture);
    assert_eq!(pictures.collect::<Vec<_>>(), [design.test_pattern(), picture]);

    let light = rig.retina().drain_light().zip([true, false].into_iter().cycle());
    let edges = light.map(|((at, _), on)| (at, on)).filter(|&(at, _)| at > 20 * MILLISECOND);
    let heard = tone_in_edges(&edges.collect::<Vec<_>>(), 997.0).unwrap();
    assert!(heard.sinad_db > 50.0, "{heard:?}");
    assert!((heard.deviation_hz / 39_300.0 - 1.0).abs() < 0.01, "{heard:?}");
}

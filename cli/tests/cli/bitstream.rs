//! Runs the bitstreams that `glowcast build` writes. Each wire is found by its package pin.

use std::fs;
use std::path::Path;
use std::sync::LazyLock;
use std::time::Duration;

use glowcast_bsp::{Board, Wiring, unpack};
use glowcast_host::audio::Audio;
use glowcast_host::sign::Show;
use glowcast_spec::Design;
use glowcast_spec::label::LabelParams;
use glowcast_spec::receiver::ReceiverParams;
use glowcast_spec::sign::{Connector, Frame, HubParams, Modulator, Picture, SignParams};
use glowcast_spec::switches::{ThermostatParams, Timing};
use glowcast_spec::time::MILLISECOND;
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::lockstep::{Exercised, compare, reference};
use glowcast_testbench::sign::meter::{ToneFigures, tone_in_edges};
use glowcast_testbench::sign::picture_meter::picture_in_flashes;
use glowcast_testbench::sign::{Rig, Scenario};

use crate::circuit::Circuit;
use crate::support::Folder;

const BOARDS: [Board; 3] = [Board::Icebreaker, Board::Icestick, Board::Hx8kBreakout];

/// Builds a design, checks what the command wrote, and compiles the bitstream's circuit.
fn built<D: Exercised>(design: D) -> Circuit<D> {
    let wiring = BOARDS.into_iter().find_map(|board| Wiring::of(&design, board).ok());
    let (verilog, pll_mhz) = unpacked(&design, &wiring.expect("no board has enough pins"), "");
    Circuit::new(&design, &verilog, pll_mhz)
}

/// The circuit as Verilog, and the frequency of a PLL whose output is divided.
fn unpacked<D: Exercised>(design: &D, wiring: &Wiring, more: &str) -> (String, Option<u32>) {
    let (name, folder) = (D::NAME, Folder::new());
    // Where it fits, a sign gets the fine modulator unasked.
    let options = design.options().replace(" --modulator fine", "");
    folder.run(&format!("build {name} {options} {more} --board {} --out o", wiring.board()));

    let [bin, pcf] = ["bin", "pcf"].map(|extension| format!("{name}.{extension}"));
    let mut files = ["build.log", "report.json", "wiring.md", &bin, &pcf];
    files.sort_unstable();
    assert_eq!(folder.files("o"), files);
    assert_eq!(folder.read(&format!("o/{pcf}")), wiring.pcf());
    let report = folder.json("o/report.json");
    assert!((1..=5280).contains(&report["logic_cells"].as_u64().unwrap()), "{report}");
    let clocks = report["clocks"].as_array().unwrap();
    let mhz = |clock: &serde_json::Value, key: &str| clock[key].as_f64().unwrap();
    assert!(clocks.iter().all(|it| mhz(it, "achieved_mhz") >= mhz(it, "required_mhz")), "{report}");
    let is_fine = design.options().contains("--modulator fine");
    assert_eq!(report["crossing_ns"].as_f64().is_some_and(|ns| ns > 2.0), is_fine, "{report}");
    let clock = clocks.iter().find(|clock| clock["name"] == "clock").unwrap();
    assert!((mhz(clock, "required_mhz") * 1e6 / f64::from(design.clock_hz()) - 1.0).abs() < 0.001);

    let circuit = unpack(&fs::read(folder.path("o").join(bin)).unwrap(), wiring).unwrap();
    let pll = clocks.iter().find(|clock| clock["name"] == "pll");
    (circuit, pll.map(|pll| mhz(pll, "required_mhz").round() as u32))
}

/// A design's bitstream, which is built once for all the tests. A core has none.
macro_rules! bitstreams {
    ($name:ident, $design:ty) => {
        mod $name {
            use super::*;

            pub static CIRCUIT: LazyLock<Circuit<$design>> =
                LazyLock::new(|| built(Default::default()));

            #[test]
            fn has_a_bitstream_that_agrees_with_the_model_unless_it_is_a_core() {
                if !<$design>::IS_CORE {
                    agrees_with_the_model(&Default::default(), &CIRCUIT);
                }
            }
        }
    };
}
glowcast_spec::for_each_design!(bitstreams);

fn agrees_with_the_model<D: Exercised>(design: &D, circuit: &Circuit<D>) {
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR"));
    for seed in 0..2 {
        let expected = reference(design, seed);
        let actual = circuit.replay(&expected);
        compare(design, seed, &expected, ("bitstream", &actual), scratch)
            .unwrap_or_else(|error| panic!("{error}"));
    }
}

#[test]
fn the_signs_bitstream_shows_the_picture_and_plays_the_tone_sent_to_its_uart() {
    shows_and_plays(SignParams::default(), &sign::CIRCUIT, 50.0);
}

#[test]
fn the_bitstream_for_a_hub75_pmod_with_the_fine_modulator_agrees_with_the_model_and_sounds_clean() {
    let design = SignParams::hub(HubParams::new(Connector::Hub75, 64, 32).unwrap());
    let design = design.with_modulator(Modulator::Fine);
    let circuit = built(design);
    agrees_with_the_model(&design, &circuit);
    shows_and_plays(design, &circuit, 79.0);
}

#[test]
fn the_bitstreams_with_an_open_drain_pin_agree_with_the_model() {
    let label = LabelParams::default().with_oled().unwrap();
    agrees_with_the_model(&label, &built(label));
    let thermostat = ThermostatParams::compact(Timing::default()).unwrap().with_lm75(true);
    agrees_with_the_model(&thermostat, &built(thermostat));
}

fn shows_and_plays(design: SignParams, circuit: &Circuit<SignParams>, sinad_db: f64) {
    let (end, rows) = (80 * MILLISECOND, design.rows() as usize);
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
    rig.watch(circuit.replay(&sent).outputs, end).unwrap();
    let pictures = rig.retina().take_pictures().into_iter().map(|(_, picture)| picture);
    assert_eq!(pictures.collect::<Vec<_>>(), [design.test_pattern(), picture]);

    let heard = heard(&mut rig);
    assert!(heard.sinad_db > sinad_db, "{heard:?}");
    assert!((heard.deviation_hz / 39_300.0 - 1.0).abs() < 0.01, "{heard:?}");
}

#[test]
fn one_bitstream_shows_a_ramp_in_full_color_with_clean_sound_and_holds_a_receiver() {
    let design = SignParams::hub(HubParams::new(Connector::Hub75, 64, 32).unwrap());
    let design = design.with_modulator(Modulator::Fine).with_depth(8).unwrap();
    let receiver = ReceiverParams::default();
    let wiring = Wiring::with_receiver(&design, &receiver, Board::Icebreaker, None).unwrap();
    let (verilog, _) = unpacked(&design, &wiring, "--with-receiver");
    agrees_with_the_model(&receiver, &Circuit::new(&receiver, &verilog, Some(120)));
    let (circuit, end) = (Circuit::new(&design, &verilog, None), 130 * MILLISECOND);
    agrees_with_the_model(&design, &circuit);

    // The first picture fills one SPRAM and the ramp the other, both by way of a third.
    let ramp = Frame::from_fn(64, 32, |x, y| [4 * x as u8, 8 * y as u8, 60]);
    let (mut engine, mut rig) =
        (Engine::new(&design, EngineKind::Model).unwrap(), Rig::new(&design));
    engine.record(end);
    let tone = Audio::tone(997.0, -1.0, Duration::from_secs(1));
    let mut scenario =
        Scenario::new(&design, Some(Show::still(design.test_pattern())), Audio::silence());
    scenario.run(&mut engine, 8 * MILLISECOND).unwrap();
    scenario.plug_in(Some(Show::still_frame(ramp.clone())), tone);
    scenario.run(&mut engine, end).unwrap();
    let mut sent = engine.take_tape();
    sent.outputs.clear();

    let (outputs, settled) = (circuit.replay(&sent).outputs, 80 * MILLISECOND);
    let (early, late) = outputs.split_at(outputs.partition_point(|change| change.at < settled));
    rig.watch(early.iter().copied(), settled).unwrap();
    rig.retina().keep_flashes();
    rig.watch(late.iter().copied(), end).unwrap();
    let seen = picture_in_flashes(&rig.retina().take_flashes(), &ramp).unwrap();
    assert!(seen.mean_error < 0.8 && seen.worst_error < 4.0 && seen.unheard == 0.0, "{seen:?}");
    assert!(heard(&mut rig).sinad_db > 78.0);
}

fn heard(rig: &mut Rig) -> ToneFigures {
    let light = rig.retina().drain_light().filter(|&(at, leds)| leds > 0 && at > 20 * MILLISECOND);
    tone_in_edges(&light.map(|(at, _)| (at, true)).collect::<Vec<_>>(), 997.0).unwrap()
}

//! The `led-interface` core on the patent's own port and decoded outputs.

use glowcast_spec::Design;
use glowcast_spec::sign::{Color, MatrixParams, Picture, pins};
use glowcast_spec::time::{MICROSECOND, MILLISECOND, Picos, SECOND};
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::sign::{MatrixPanel, Wiring};

fn schedule_carrier(engine: &mut Engine, hz: u64, from: Picos, edges: u64) {
    for edge in 0..edges {
        engine.schedule(from + edge * SECOND / (2 * hz), pins::CARRIER, edge % 2 == 0);
    }
}

fn pictures(core: &MatrixParams, engine: &mut Engine) -> Vec<Picture> {
    let mut panel = MatrixPanel::new(core, Wiring::Decoded);
    engine.drain().for_each(|change| panel.see(change).unwrap());
    panel.wait(engine.now()).unwrap();
    panel.retina().take_pictures().into_iter().map(|(_, picture)| picture).collect()
}

#[test]
fn writes_through_the_parallel_port_reach_the_panel_at_any_carrier() {
    for core in MatrixParams::variants() {
        for hz in [55_900, 100_000, 144_100] {
            let (width, height) = (core.columns() as usize, core.rows() as usize);
            let picture =
                Picture::from_fn(width, height, |x, y| Color::ALL[(x * x + 3 * y) / 2 % 4]);
            let mut engine = Engine::new(&core, EngineKind::Model).unwrap();
            schedule_carrier(&mut engine, hz, 0, hz / 100);
            let period = SECOND.div_ceil(core.clock_hz().into());
            engine.run(100 * MICROSECOND + period / 2);
            for (row, segment) in core.layout().write_order() {
                let byte = core.segment_of(&picture, row, segment).into();
                let address = row << core.layout().segment_bits() | segment;
                for (strobe, bus) in [(pins::DATA_STROBE, byte), (pins::ADDRESS_STROBE, address)] {
                    engine.schedule(engine.now(), pins::BUS, bus);
                    engine.schedule(engine.now(), strobe, true);
                    engine.schedule(engine.now() + period, strobe, false);
                    engine.run(engine.now() + period);
                }
                assert!(!pins::READY.is_high(engine.outputs()));
                let one_scan = u64::from(core.rows() + 1) * SECOND / hz;
                assert!(engine.run_to_change(engine.now() + one_scan, pins::READY.mask()));
            }
            engine.run(engine.now() + MILLISECOND);
            assert_eq!(pictures(&core, &mut engine).last(), Some(&picture), "{core:?} at {hz} Hz");
        }
    }
}

#[test]
fn a_carrier_that_stops_high_or_low_burns_nothing_and_the_picture_goes_on() {
    let core = MatrixParams::default();
    for edges in [100, 101] {
        let mut engine = Engine::new(&core, EngineKind::Model).unwrap();
        schedule_carrier(&mut engine, 120_000, 0, edges);
        schedule_carrier(&mut engine, 70_000, 2 * MILLISECOND, 200);
        let mut stalled_at = |at| {
            engine.run(at * MICROSECOND);
            pins::STALLED.is_high(engine.outputs())
        };
        assert_eq!([400, 450, 2000, 2100].map(&mut stalled_at), [false, true, true, false]);
        engine.run(3 * MILLISECOND);
        assert_eq!(pictures(&core, &mut engine), [core.test_pattern()]);
    }
}

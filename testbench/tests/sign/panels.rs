//! Outdoor panels, walls, row shift registers and drivers that take commands.

use std::time::Duration;

use glowcast_host::audio::Audio;
use glowcast_host::font::Font;
use glowcast_host::sign::{Pattern, Show, Stage};
use glowcast_spec::Design;
use glowcast_spec::sign::{
    Arrangement, Color, Connector, Driver, HubParams, Modulator, Multiplex, Picture, RowSelect,
    SignParams,
};
use glowcast_spec::time::{MILLISECOND, Picos};
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::lockstep::check;
use glowcast_testbench::sign::Scenario;
use glowcast_testbench::sign::meter::tone_in_edges;
use glowcast_testbench::sign::picture_meter::picture_in_flashes;

use crate::support::*;

fn chain(size: (u32, u32), chain: u32, change: impl FnOnce(&mut Arrangement)) -> Option<HubParams> {
    let mut panels = Arrangement::new(size.0, size.1);
    panels.chain = chain;
    change(&mut panels);
    HubParams::arranged(Connector::Hub75, panels).ok()
}

fn indoor(columns: u32, rows: u32, select: RowSelect) -> HubParams {
    HubParams::new(Connector::Hub75, columns, rows).unwrap().with_row_select(select).unwrap()
}

fn level(sample: i16) -> Audio {
    Audio::from_samples(vec![sample; 48_000])
}

fn shows_its_pictures(panel: HubParams, audio: Audio) -> bool {
    let (sign, layout) = (SignParams::hub(panel), panel.layout());
    let length = (12 + Picos::from(layout.rows() * layout.segments()) / 40) * MILLISECOND;
    let picture = random_picture(&sign, 4);
    play(&sign, Some(Show::still(picture.clone())), audio, length).pictures.last() == Some(&picture)
}

/// What `real` makes of a show for `built`.
fn shown_on(real: HubParams, built: HubParams, show: Show) -> Picture {
    let sign = SignParams::hub(built);
    let mut scenario = Scenario::new(&sign, Some(show), Audio::silence());
    scenario.swap_panel(&real);
    scenario.run(&mut Engine::new(&sign, EngineKind::Model).unwrap(), 110 * MILLISECOND).unwrap();
    scenario.retina().take_pictures().pop().unwrap().1
}

#[test]
fn every_mapper_shows_its_picture_on_a_chain_of_its_panels() {
    let described = ["block=4,order=2413,reverse=24", "block=2,order=12,reverse=2"];
    for multiplex in Multiplex::numbered().chain(described.map(|it| it.parse().unwrap())) {
        let sizes = [(32, 16), (64, 32), (40, 20), (80, 40), (64, 64)];
        let longest =
            |size| (1..3).rev().find_map(|n| chain(size, n, |it| it.multiplex = multiplex));
        let chains: Vec<_> = sizes.into_iter().filter_map(longest).collect();
        assert!(!chains.is_empty());
        for panel in chains {
            assert!(shows_its_pictures(panel, Audio::silence()), "{panel:?}");
        }
    }
}

#[test]
fn every_wall_shows_its_picture_upright() {
    for (panels, wall) in [(3, "row"), (4, "u"), (3, "v"), (3, "zigzag"), (2, "zigzag")] {
        for (rotation, mirror) in [("0", "off"), ("90", "h"), ("180", "v"), ("270", "off")] {
            let wall = chain((32, 16), panels, |it| {
                (it.multiplex, it.wall) = ("spiral".parse().unwrap(), wall.parse().unwrap());
                (it.rotation, it.mirror) = (rotation.parse().unwrap(), mirror.parse().unwrap());
            });
            assert!(shows_its_pictures(wall.unwrap(), Audio::silence()), "{wall:?}");
        }
    }
}

#[test]
fn every_row_select_and_driver_keeps_its_timing_at_both_ends_of_the_carriers_range() {
    let outdoor = chain((32, 16), 1, |it| it.multiplex = "1".parse().unwrap()).unwrap();
    let panels = [
        outdoor.with_row_select(RowSelect::Direct).unwrap(),
        indoor(32, 64, RowSelect::Sm5266).with_dead_time(833).unwrap(),
        indoor(128, 64, RowSelect::Shift),
        indoor(32, 16, RowSelect::Shift).with_dead_time(1250).unwrap(),
    ];
    for (panel, driver) in panels.into_iter().flat_map(|panel| {
        [Driver::Plain, Driver::Fm6126a, Driver::Fm6127, Driver::Dp3246].map(|it| (panel, it))
    }) {
        for sample in [i16::MIN, i16::MAX] {
            assert!(
                shows_its_pictures(panel.with_driver(driver), level(sample)),
                "{panel:?} {driver}"
            );
        }
    }
}

#[test]
fn some_test_pattern_reveals_each_wrong_setting() {
    let usual = |change: fn(&mut Arrangement)| {
        let striped = |it: &mut Arrangement| (it.multiplex = "1".parse().unwrap(), change(it)).1;
        chain((32, 16), 2, striped).unwrap()
    };
    let built = usual(|_| ());
    let show = |pattern| Show::pattern(&SignParams::hub(built), pattern);
    let is_right = |real, pattern| {
        shown_on(real, built, show(pattern)) == show(pattern).picture_at(Duration::ZERO)
    };
    for (pattern, real) in [
        (Pattern::Colors, built.with_color_order("rbg".parse().unwrap()).unwrap()),
        (Pattern::Colors, built.with_inversion(true, false)),
        (Pattern::Colors, built.with_driver(Driver::Dp3246)),
        (Pattern::Rows, built.with_row_select(RowSelect::Direct).unwrap()),
        (Pattern::Rows, built.with_row_select(RowSelect::Shift).unwrap()),
        (Pattern::Wall, usual(|it| it.rotation = "180".parse().unwrap())),
        (Pattern::Wall, usual(|it| it.mirror = "v".parse().unwrap())),
    ] {
        assert!(is_right(built, pattern) && !is_right(real, pattern), "{real:?}");
    }
    for other in Multiplex::numbered().skip(1) {
        let real = chain((32, 16), 2, |it| it.multiplex = other);
        assert!(real.is_none_or(|real| !is_right(real, Pattern::Rows)), "{other}");
    }
}

/// The worst error of the picture, and the SINAD of the flashes' starts.
fn judged(sign: SignParams, show: Show, dbfs: f64) -> (f64, f64) {
    let (wanted, tone) =
        (show.frame_at(Duration::ZERO), Audio::tone(997.0, dbfs, Duration::from_secs(1)));
    let mut engine = Engine::new(&sign, EngineKind::Model).unwrap();
    let mut scenario = Scenario::new(&sign, Some(Show::still_frame(wanted.clone())), tone);
    scenario.run(&mut engine, 130 * MILLISECOND).unwrap();
    scenario.retina().keep_flashes();
    scenario.retina().drain_light();
    scenario.run(&mut engine, 280 * MILLISECOND).unwrap();
    let starts = scenario.retina().drain_light().filter(|it| it.1 > 0).map(|it| (it.0, true));
    let sinad_db = tone_in_edges(&Vec::from_iter(starts), 997.0).unwrap().sinad_db;
    (picture_in_flashes(&scenario.retina().take_flashes(), &wanted).unwrap().worst_error, sinad_db)
}

#[test]
fn text_and_full_color_keep_their_sound_on_each_kind_of_panel() {
    let outdoor =
        |size, mapper: &str| chain(size, 1, |it| it.multiplex = mapper.parse().unwrap()).unwrap();
    for panel in [
        indoor(64, 32, RowSelect::Shift).with_driver(Driver::Dp3246),
        indoor(64, 32, RowSelect::Sm5266).with_driver(Driver::Fm6127),
        outdoor((64, 32), "1"),
        outdoor((40, 20), "10"),
        outdoor((32, 16), "18").with_row_select(RowSelect::Direct).unwrap(),
    ] {
        for depth in [1, 8] {
            let sign =
                SignParams::hub(panel).with_modulator(Modulator::Fine).with_depth(depth).unwrap();
            let stage = Stage::new(sign.columns() as usize, sign.rows() as usize, sign.palette());
            let (stage, font) = (stage.scroll(0.0), Font::built_in(20));
            let show = if depth == 8 { Show::scene } else { Show::text }(&stage, &font, "Hi");
            let (error, sinad_db) = judged(sign, show.unwrap(), -1.0);
            assert!(error < 4.0 && sinad_db > 78.0, "{}: {error}, {sinad_db}", sign.options());
        }
    }
}

#[test]
fn a_stepping_register_crosses_half_the_scan_unheard_unless_the_sound_is_loud() {
    let sign = SignParams::hub(indoor(64, 32, RowSelect::Shift)).with_modulator(Modulator::Fine);
    let band = || {
        Show::still(Picture::from_fn(64, 32, |_, y| if y < 8 { Color::White } else { Color::Off }))
    };
    let [soft, loud] = [-10.0, 0.0].map(|dbfs| judged(sign, band(), dbfs));
    assert!(soft.0 < 1.0 && soft.1 > 69.0, "{soft:?}");
    assert!(loud.0 < 1.0 && loud.1 < 60.0, "{loud:?}");
}

#[test]
fn the_gateware_agrees_with_the_model_on_the_longest_and_shortest_lines_and_scans() {
    let outdoor = |size, panels, mapper: &str, select, driver| {
        let panel = chain(size, panels, |it| it.multiplex = mapper.parse().unwrap()).unwrap();
        panel.with_row_select(select).unwrap().with_driver(driver)
    };
    for panel in [
        outdoor((64, 32), 2, "1", RowSelect::Shift, Driver::Dp3246),
        outdoor((32, 16), 2, "18", RowSelect::Direct, Driver::Plain),
        outdoor((8, 16), 1, "block=4,order=1234", RowSelect::Shift, Driver::Fm6127),
        outdoor((64, 64), 1, "0", RowSelect::Sm5266, Driver::Fm6126a),
    ] {
        for depth in [1, 8] {
            let sign =
                SignParams::hub(panel).with_modulator(Modulator::Fine).with_depth(depth).unwrap();
            let (mut engine, end) =
                (Engine::new(&sign, EngineKind::Model).unwrap(), 30 * MILLISECOND);
            engine.record(end);
            let show = Show::pattern(&sign, Pattern::Colors);
            Scenario::new(&sign, Some(show), Audio::tune()).run(&mut engine, end).unwrap();
            let tape = engine.take_tape();
            let replayed = Engine::new(&sign, EngineKind::Rtl).unwrap().replay(&tape);
            assert!(replayed.outputs == tape.outputs, "{}", sign.options());
            glowcast_hdl::export::export(&sign).unwrap();
        }
    }
}

/// An export's own testbench is made of that stimulus.
#[test]
fn a_scan_of_two_rows_takes_the_random_stimulus() {
    let half_scan = chain((32, 16), 1, |it| it.multiplex = "18".parse().unwrap()).unwrap();
    for sign in [SignParams::hub(half_scan), SignParams::matrix(8, 2).unwrap()] {
        check(&sign, EngineKind::Rtl, 1, env!("CARGO_TARGET_TMPDIR").as_ref()).unwrap();
    }
}

//! The e-paper writer, seen from its panel.

use glowcast_host::epaper::{Page, Writer};
use glowcast_spec::epaper::{EpaperParams, LINE_ROWS, Method, Timing};
use glowcast_spec::sign::link::{BAUD, Kind, frame};
use glowcast_spec::sign::pins::RX;
use glowcast_spec::time::{MILLISECOND, to_seconds};
use glowcast_testbench::engine::{Engine, EngineKind};
use glowcast_testbench::epaper::Scenario;
use glowcast_testbench::uart::Transmitter;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const GRAY_METHODS: [Method; 3] = [Method::Equal, Method::Timed, Method::Binary];

fn panel(levels: u32) -> EpaperParams {
    EpaperParams::new(240, 243, levels, Timing::default()).unwrap()
}

fn start(params: &EpaperParams) -> (Engine, Scenario) {
    (Engine::new(params, EngineKind::Model).unwrap(), Scenario::new(params))
}

/// The brightness of each pixel, the seconds of writing, and the strikes after the erase.
fn write(
    params: &EpaperParams,
    method: Method,
    level: impl Fn(u32, u32) -> u32,
) -> (Vec<Vec<f64>>, f64, u64) {
    let (mut engine, mut scenario) = start(params);
    scenario.pc.show(&Page::from_fn(params, |column, row| level(column, row) as u8), method);
    scenario.finish(&mut engine).unwrap();
    (scenario.panel.gray(), to_seconds(scenario.panel.writing_time()), scenario.panel.strikes() - 1)
}

fn is_near(value: f64, wanted: f64) -> bool {
    (value - wanted).abs() < 1e-4
}

/// Something on every row, which differs with `seed`.
fn text(params: &EpaperParams, seed: impl Fn(u32) -> u32) -> Page {
    Page::from_fn(params, |column, row| {
        u8::from((column + row + seed(row / LINE_ROWS)).is_multiple_of(7))
    })
}

fn brightest_of_each_row(scenario: &Scenario) -> Vec<f64> {
    scenario.panel.gray().iter().map(|row| row.iter().copied().fold(0.0, f64::max)).collect()
}

#[test]
fn two_hundred_lines_take_the_patents_times_and_blank_lines_none() {
    for (method, wanted, brightness) in [(Method::Full, 2.0, 1.0), (Method::Skim, 0.4, 0.2)] {
        let is_blank = |row: u32| row % 5 == 2 && row < 215;
        let (gray, seconds, strikes) = write(&panel(2), method, |column, row| {
            u32::from(!is_blank(row) && column == row % 240)
        });
        assert!(strikes == 200 && (seconds / wanted - 1.0).abs() < 0.001, "{method}: {seconds} s");
        assert!(
            is_near(gray[1][1], brightness)
                && is_near(gray.iter().flatten().sum::<f64>() / 200.0, brightness)
        );
    }
}

#[test]
fn n_equal_passes_give_n_plus_1_levels_and_n_binary_passes_2_to_the_n() {
    let equal = (1..=15).map(|passes| (Method::Equal, passes, passes + 1));
    for (method, passes, levels) in
        equal.chain((1..=4).map(|passes| (Method::Binary, passes, 1 << passes)))
    {
        let params = EpaperParams::new(16, 9, levels, Timing::default()).unwrap();
        let (gray, _, strikes) =
            write(&params, method, |column, row| u32::from(row == 0) * (column % levels));
        assert_eq!(strikes, u64::from(passes), "{method}");
        assert!((0..levels).all(|level| is_near(
            gray[0][level as usize],
            f64::from(level) / f64::from(levels - 1)
        )));
    }
}

#[test]
fn a_16_level_ramp_is_true_by_every_method_in_the_time_of_full() {
    let ramp = |column, _| column / 15;
    let (_, full, _) = write(&panel(16), Method::Full, ramp);
    for method in GRAY_METHODS {
        let (gray, seconds, _) = write(&panel(16), method, ramp);
        assert!(seconds <= 1.001 * full, "{method}: {seconds} s against {full}");
        let is_true =
            |(column, &brightness): (usize, &f64)| is_near(brightness, (column / 15) as f64 / 15.0);
        assert!(gray.iter().all(|row| row.iter().enumerate().all(is_true)), "{method}");
    }
}

#[test]
fn a_dark_picture_takes_only_the_passes_that_it_needs() {
    for method in GRAY_METHODS {
        let (_, seconds, strikes) = write(&panel(16), method, |_, row| u32::from(row < 90));
        assert!(strikes == 90 && seconds < 0.065, "{method}: {seconds} s");
    }
}

#[test]
fn settling_is_even_and_a_new_scroll_interrupts_it_at_the_next_line() {
    let params = panel(2);
    let (mut engine, mut scenario) = start(&params);
    scenario.pc.show(&text(&params, |line| line), Method::Scroll);
    scenario.run(&mut engine, 800 * MILLISECOND).unwrap();
    let strikes = scenario.panel.strikes();
    assert!(strikes > 243 + 100);

    scenario.pc.show(&text(&params, |line| line + 1), Method::Scroll);
    scenario.run(&mut engine, 830 * MILLISECOND).unwrap();
    assert!(
        scenario.panel.strikes() <= strikes + 2,
        "the strike under way, and one while the PC calls"
    );
    scenario.run(&mut engine, 1000 * MILLISECOND).unwrap();
    while !scenario.is_done(&engine) {
        let rows = brightest_of_each_row(&scenario);
        let (least, most) =
            rows.iter().fold((1.0, 0.0), |(least, most), &it| (it.min(least), it.max(most)));
        assert!(most - least < 0.2 + 1e-4, "at {} ps: {least} to {most}", engine.now());
        let until = engine.now() + 20 * MILLISECOND;
        scenario.run(&mut engine, until).unwrap();
    }
    assert!(brightest_of_each_row(&scenario).iter().all(|&it| is_near(it, 1.0)));
    assert!(is_near(scenario.panel.gray()[0][6], 1.0) && scenario.panel.gray()[0][0] == 0.0);
}

#[test]
fn changing_one_text_line_leaves_the_others_exactly_as_they_were() {
    let params = panel(2);
    let (mut engine, mut scenario) = start(&params);
    scenario.pc.show(&text(&params, |_| 0), Method::Skim);
    scenario.finish(&mut engine).unwrap();
    let before = scenario.panel.gray();
    scenario.pc.show(&text(&params, |line| u32::from(line == 13)), Method::Skim);
    scenario.finish(&mut engine).unwrap();
    let changed = scenario.panel.gray().into_iter().zip(before).map(|(now, before)| now != before);
    assert!(changed.enumerate().all(|(row, changed)| changed == (row / 9 == 13)));
    assert_eq!(scenario.panel.strikes(), 1 + 243 + 1 + 9);
}

#[test]
fn lines_that_a_change_interrupts_are_still_brought_to_saturation() {
    let params =
        EpaperParams::new(32, 40, 2, Timing { saturation_us: 10_000, base_us: 3000 }).unwrap();
    let (mut engine, mut scenario) = start(&params);
    scenario.pc.show(&text(&params, |_| 0), Method::Scroll);
    scenario.run(&mut engine, 200 * MILLISECOND).unwrap();
    scenario.pc.show(&text(&params, |line| u32::from(line == 2)), Method::Scroll);
    scenario.finish(&mut engine).unwrap();
    assert!(brightest_of_each_row(&scenario).iter().all(|&it| is_near(it, 1.0)));
}

#[test]
fn a_board_of_another_size_is_an_error() {
    let mut engine = Engine::new(&panel(4), EngineKind::Model).unwrap();
    let error = Scenario::new(&panel(2)).finish(&mut engine).unwrap_err();
    assert!(error.to_string().contains("other parameters"), "{error}");
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 32,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_stream_of_records_abuses_the_panel_or_spoils_the_next_page(
        words in prop::collection::vec(prop_oneof![any::<[u8; 2]>(), [0..3_u8, 0..8], Just([0xFF, 0])], 0..100),
    ) {
        let params = EpaperParams::new(16, 18, 2, Timing::default()).unwrap();
        let (mut engine, mut scenario) = start(&params);
        scenario.finish(&mut engine).unwrap();
        let (mut line, start) = (Transmitter::new(RX, BAUD), engine.now());
        line.pause(start + MILLISECOND);
        line.send(&mut engine, &frame(Kind::Picture, 0, words.as_flattened()));
        scenario.run(&mut engine, start + 50 * MILLISECOND).unwrap();

        scenario.pc = Writer::new(&params);
        let page = text(&params, |line| line);
        scenario.pc.show(&page, Method::Full);
        scenario.finish(&mut engine).unwrap();
        for (row, pixels) in (0..).zip(scenario.panel.gray()) {
            for (column, brightness) in (0..).zip(pixels) {
                prop_assert!(is_near(brightness, page.level(column, row).into()));
            }
        }
    }
}

type Step<'a> = &'a dyn Fn(&mut glowcast_host::epaper::Writer, &EpaperParams);

/// Writes pages to a small panel, and gives the first pixels of its top row in percent.
fn top_row(steps: &[Step]) -> Vec<u8> {
    let panel = EpaperParams::new(16, 9, 2, Default::default()).unwrap();
    let (mut engine, mut scenario) =
        (Engine::new(&panel, EngineKind::Model).unwrap(), Scenario::new(&panel));
    for step in steps {
        step(&mut scenario.pc, &panel);
        scenario.finish(&mut engine).unwrap();
    }
    scenario.panel.gray()[0][..5].iter().map(|it| (100.0 * it).round() as u8).collect()
}

fn columns(panel: &EpaperParams, lit: &[u32]) -> Page {
    Page::from_fn(panel, |column, _| u8::from(lit.contains(&column)))
}

#[test]
fn a_skimmed_page_is_brightened_on_request_and_only_once() {
    let skim = |pc: &mut glowcast_host::epaper::Writer, panel: &_| {
        pc.show(&columns(panel, &[1]), Method::Skim)
    };
    assert_eq!(top_row(&[&skim]), [0, 20, 0, 0, 0]);
    assert_eq!(
        top_row(&[&skim, &|pc, _| pc.brighten(), &skim, &|pc, _| pc.brighten()]),
        [0, 100, 0, 0, 0]
    );
}

#[test]
fn what_is_added_to_a_line_leaves_the_rest_as_it_was() {
    let row = top_row(&[
        &|pc, panel| pc.show(&columns(panel, &[1]), Method::Skim),
        &|pc, panel| pc.add(&columns(panel, &[0, 1, 2, 4]), Method::Full),
        &|pc, panel| pc.add(&columns(panel, &[1, 2, 3, 4]), Method::Full),
    ]);
    assert_eq!(row, [0, 20, 100, 0, 100]);
    assert_eq!(
        top_row(&[&|pc, panel| pc.add(&columns(panel, &[1]), Method::Full)]),
        [0; 5],
        "at power-up"
    );
}

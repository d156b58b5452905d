use glowcast_spec::switches::{ScannerParams, Timing, pins};
use glowcast_spec::time::{MICROSECOND, MILLISECOND, SECOND};
use glowcast_testbench::engine::Change;
use glowcast_testbench::switches::{Lcd, Wiper};

use crate::Bench;

const PATTERN: u64 = 0x2A5_C3F0_96E1;

fn showing(timing: Timing) -> Bench {
    let scanner = ScannerParams::new(42, 5, timing).unwrap();
    let mut bench = Bench::new(&scanner, &scanner, 1);
    bench.engine.schedule(0, pins::SEGMENTS, PATTERN);
    bench
}

/// The furthest that any segment strays from fully dark or fully clear, over a span with a sweep in it.
fn worst_contrast_change(timing: Timing) -> f64 {
    let mut bench = showing(timing);
    bench.wait_ms(1990);
    let mut worst: f64 = 0.0;
    for _ in 0..10_000 {
        bench.run_to(bench.now() + 4 * MICROSECOND);
        let strays = bench
            .rig
            .lcd
            .contrast()
            .enumerate()
            .map(|(at, it)| (it - (PATTERN >> at & 1) as f64).abs());
        worst = strays.fold(worst, f64::max);
    }
    println!("{timing:?}: {worst}");
    worst
}

#[test]
fn a_scan_changes_no_contrast_by_more_than_5_percent() {
    // The second sweeps as often as the scanner ever does.
    for t1_ms in [2000, 5] {
        let change = worst_contrast_change(Timing { t1_ms, ..Timing::default() });
        assert!((0.005..0.05).contains(&change), "{change}");
    }
    assert!(worst_contrast_change(Timing { t2_us: 10_000, ..Timing::default() }) > 0.05);
}

#[test]
fn sweeps_and_changing_digits_leave_no_net_dc() {
    let mut bench = showing(Timing { t1_ms: 5, ..Timing::default() });
    for step in 0..700 {
        bench.engine.schedule(
            step * 7 * MILLISECOND,
            pins::SEGMENTS,
            PATTERN.rotate_left(step as u32) >> 22,
        );
    }
    // A period of the drive and its two sweeps take 10.4 ms. The pins are a clock behind.
    bench.run_to(500 * 10_400 * MICROSECOND + SECOND / 12_000_000);
    let worst = bench.rig.lcd.net_dc().map(i64::abs).max().unwrap();
    assert!(worst < 1000, "{worst} ps");
}

#[test]
fn the_lcd_objects_to_dc() {
    let mut lcd = Lcd::new(pins::CONDUCTORS, pins::BACKPLANE, 7);
    lcd.see(Change { at: 0, levels: pins::CONDUCTORS.put(4u8) }).unwrap();
    lcd.wait(5 * MILLISECOND).unwrap();
    assert!(lcd.wait(11 * MILLISECOND).is_err());
}

#[test]
fn a_reading_is_the_position_times_the_count_ratio_rounded_up() {
    for (counts, strobes, readings) in
        [(1, 1, [1, 20, 42]), (3, 1, [3, 60, 126]), (1, 4, [1, 5, 11])]
    {
        let scanner = ScannerParams::default().with_count_ratio(counts, strobes).unwrap();
        let mut bench = Bench::new(&scanner, &scanner, 1);
        for (line, position) in [1, 20, 42].into_iter().enumerate() {
            bench.rig.switches.place(0, line, Wiper::On(position));
        }
        let read = [0u8, 1, 2].map(|line| {
            bench.engine.schedule(0, pins::LINE, line);
            bench.wait_ms(12);
            pins::READING.get(bench.engine.outputs())
        });
        assert_eq!(read, readings);
    }
}

#[test]
fn a_line_that_is_stuck_high_reads_as_no_contact() {
    let mut bench = showing(Timing::default());
    bench.engine.schedule(0, pins::RETURNS, 1u8);
    bench.wait_ms(50);
    let outputs = bench.engine.outputs();
    assert!(pins::TOUCHED.is_high(outputs) && !pins::READING.is_high(outputs));
}

use glowcast_spec::messages::{Punctuation, pins};
use glowcast_spec::time::{MICROSECOND, SECOND};
use glowcast_testbench::messages::Value;

use crate::support::{Bench, MOMENT};

#[test]
fn three_digits_follow_a_changing_value() {
    let mut bench = Bench::example();
    assert_eq!(bench.select(7).value("245").texts(MOMENT), ["OVEN TEMP   =245"]);
    assert_eq!(bench.value("246").texts(MOMENT), ["OVEN TEMP   =246"]);
    assert_eq!(bench.value("80").texts(MOMENT), ["OVEN TEMP   = 80"]);
}

#[test]
fn six_digits_arrive_in_order_and_a_code_above_nine_is_a_blank() {
    let mut bench = Bench::example();
    assert_eq!(bench.select(6).value("907531").texts(MOMENT), ["PARTS    =907531"]);
    bench.scenario.controller.set_value(Value::from_codes([1, 10, 2, 12, 15, 9]));
    assert_eq!(bench.texts(MOMENT), ["PARTS    =1 2  9"]);
}

#[test]
fn no_scan_mixes_two_values() {
    let mut bench = Bench::example();
    bench.select(7);
    let texts = ["199", "200"].repeat(100).into_iter();
    let mut texts: Vec<_> = texts.flat_map(|it| bench.value(it).texts(370 * MICROSECOND)).collect();
    texts.sort();
    texts.dedup();
    assert_eq!(texts, ["OVEN TEMP   =199", "OVEN TEMP   =200"]);
}

#[test]
fn a_unit_can_have_live_digits_and_a_comma_or_a_period() {
    for (number, text, mark) in
        [(8, "IT IS NOW   =312", Punctuation::Comma), (12, "STATION     =312", Punctuation::Period)]
    {
        let mut bench = Bench::example();
        let second = bench.select(number).value("312").frames(4 * SECOND)[1];
        assert_eq!((second.text().as_str(), second.cells[15].punctuation()), (text, mark));
        assert!(!bench.is_high(pins::SEQUENCING));
    }
}

#[test]
fn a_written_equals_sign_reserves_nothing() {
    let mut bench = Bench::example();
    assert_eq!(bench.select(15).value("999999").texts(MOMENT), ["FEED RATE=2.5 MM"]);
    assert_eq!(bench.select(16).texts(MOMENT), ["SHIFT TARGET=500"]);
}

//! Measures how the store's simulation scales, and how long updates keep the bus.
//!
//! `cargo run --example store_figures [LABELS...]` prints a table for docs/reference/figures.md. Give the
//! sizes in rising order: memory is the peak of the process so far, as Linux reports it.

use std::error::Error;
use std::time::Instant;

use glowcast_host::label::{PriceList, Updater};
use glowcast_spec::label::LabelParams;
use glowcast_spec::time::to_seconds;
use glowcast_testbench::engine::EngineKind;
use glowcast_testbench::label::{Store, factory_eeprom};

const PER_RAIL: u16 = 24;

/// Every hundredth price is higher by `rise`.
fn list(labels: u16, rise: u16) -> Result<PriceList, Box<dyn Error>> {
    let row = |label| {
        let price = 1 + label % 20 + if label % 100 == 0 { rise } else { 0 };
        format!("{label},N{label},{price}.99,{}.50\n", label % 9)
    };
    let rows: String = (1..=labels).map(row).collect();
    Ok(PriceList::from_text(&format!("label,name,price,unit_price\n{rows}"), "prices")?)
}

fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.split_once("VmHWM:")?.1.split_whitespace().next()?;
    Some(kibibytes.parse::<f64>().ok()? * 1024.0 / 1e6)
}

/// The processor's time where Linux reports it, since other programs stretch the clock's.
fn seconds_used(start: Instant) -> f64 {
    let stat = std::fs::read_to_string("/proc/self/schedstat").unwrap_or_default();
    let nanoseconds = stat.split_whitespace().next().and_then(|it| it.parse::<f64>().ok());
    nanoseconds.map_or(start.elapsed().as_secs_f64(), |it| it / 1e9)
}

fn main() -> Result<(), Box<dyn Error>> {
    let given = std::env::args().skip(1).map(|it| it.parse()).collect::<Result<Vec<u16>, _>>()?;
    let start = Instant::now();
    println!("| Labels | Time | Peak memory | Bus time, full | Bus time, 1% |");
    println!("| --- | --- | --- | --- | --- |");
    for labels in if given.is_empty() { vec![1000, 10_000] } else { given } {
        let before = seconds_used(start);
        let mut store = Store::new(&LabelParams::default(), EngineKind::Model);
        for address in 1..=labels {
            store.fit(address / PER_RAIL, factory_eeprom(address))?;
        }
        let (old, new) = (list(labels, 0)?, list(labels, 1)?);
        let mut bus_seconds = Vec::new();
        for mut updater in [Updater::new(&old, None), Updater::new(&new, Some(&old))] {
            let before = store.bus_time();
            store.update(&mut updater)?;
            assert!(updater.report().labels.iter().all(|label| label.outcome.is_right()));
            bus_seconds.push(to_seconds(store.bus_time() - before));
        }
        let memory = peak_megabytes().map_or("unknown".into(), |it| format!("{it:.1} MB"));
        let (time, full, part) = (seconds_used(start) - before, bus_seconds[0], bus_seconds[1]);
        println!("| {labels} | {time:.1} s | {memory} | {full:.0} s | {part:.1} s |");
    }
    Ok(())
}

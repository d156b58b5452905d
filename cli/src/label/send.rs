//! `glowcast send store` and `glowcast send address`.

use std::io::{IsTerminal, Write, stderr};
use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use glowcast_host::label::{Bus, Command, LabelReport, Message, PriceList, Updater};
use glowcast_host::text::Encoding;
use glowcast_spec::label::wire::EVERYONE;

use crate::{console, interrupt};

/// Update shelf labels from a price list
#[derive(clap::Args)]
pub(crate) struct Store {
    /// A table with the columns label, name, price, and perhaps unit_price and promo
    #[arg(value_name = "PRICES.csv")]
    prices: PathBuf,
    /// The serial port of the labels' wire
    #[arg(long, value_name = "PATH")]
    port: PathBuf,
    /// The list that the labels show now: those whose rows are the same are skipped
    #[arg(long, value_name = "OLD.csv")]
    previous: Option<PathBuf>,
    /// A list's encoding, such as windows-1250 [default: told from its bytes]
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
}

impl Store {
    pub(crate) fn run(&self) -> Result<()> {
        let read = |path: &PathBuf| PriceList::read_as(path, self.encoding);
        let list = read(&self.prices)?;
        let previous = self.previous.as_ref().map(read).transpose()?;
        list.warnings.iter().for_each(console::warn);
        let mut updater = Updater::new(&list, previous.as_ref());
        interrupt::defer();
        let outcome = update(&mut Bus::open(&self.port)?, &mut updater);

        let report = updater.report();
        let row = |label: &LabelReport| {
            let rail = label.rail.map_or(String::new(), |rail| format!(", on rail {rail}"));
            (format!("Label {}", label.address), format!("{}{rail}", label.outcome))
        };
        let counts = [("Messages", report.messages), ("Retries", report.retries)];
        let counts = counts.map(|(name, count)| (name.to_owned(), count.to_string()));
        console::table(&Vec::from_iter(report.labels.iter().map(row).chain(counts)));
        outcome?;
        if interrupt::pressed() {
            interrupt::exit();
        }
        let failed = report.labels.iter().filter(|label| !label.outcome.is_right()).count();
        let (port, total, silent) =
            (self.port.display(), report.labels.len(), report.never_answered.len());
        ensure!(
            failed == 0,
            "{port}: {failed} of {total} labels failed, of which {silent} never answered"
        );
        Ok(())
    }
}

/// Ctrl-C lets the label in hand finish, so that it is not left frozen.
fn update(bus: &mut Bus, updater: &mut Updater) -> Result<()> {
    while let Some(request) = updater.next_request() {
        let before = updater.progress();
        updater.answer(&bus.exchange(&request)?);
        let now = updater.progress();
        if now != before && stderr().is_terminal() {
            let _ = write!(stderr(), "\x1b[K  Pass {}: {} of {}\r", now.pass, now.done, now.total);
        }
        if now != before && interrupt::pressed() {
            break;
        }
    }
    if stderr().is_terminal() {
        let _ = write!(stderr(), "\x1b[K");
    }
    Ok(())
}

/// Give a new shelf label its address, for good. It must be the only new label on the wire
#[derive(clap::Args)]
pub(crate) struct Address {
    /// From 1 to 65535
    #[arg(value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    address: u16,
    /// The serial port of the labels' wire
    #[arg(long, value_name = "PATH")]
    port: PathBuf,
}

impl Address {
    const TRIES: usize = 4;

    pub(crate) fn run(&self) -> Result<()> {
        let (address, port, mut bus) = (self.address, self.port.display(), Bus::open(&self.port)?);
        ensure!(
            bus.probe(address)?.is_none(),
            "{port}: a label already has address {address}, so nothing was changed"
        );
        let command = Command::SetAddress(address);
        let request = Message { address: EVERYONE, freeze: false, command }.request();
        for _ in 0..Self::TRIES {
            bus.exchange(&request)?;
            if let Some(reply) = bus.probe(address)? {
                let rail = reply.rail().map_or(String::new(), |rail| format!(", on rail {rail}"));
                console::say(format_args!("{port}: the new label is now label {address}{rail}"));
                return Ok(());
            }
        }
        bail!(
            "{port}: no label took address {address}: check the wire, and that the label has none yet"
        )
    }
}

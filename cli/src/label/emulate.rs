//! `glowcast emulate store`.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use glowcast_host::label::{Command, Message, PriceList};
use glowcast_host::text::Encoding;
use glowcast_sim::engine::EngineKind;
use glowcast_sim::label::{Eeprom, GAP, Store, factory_eeprom};
use glowcast_spec::time::{MILLISECOND, Picos};

use super::Hardware;
use super::look::Look;
use crate::console;
use crate::emulator::Line;

const MOST_LABELS: usize = 200;
const PER_RAIL: usize = 24;
/// How often the labels are run and looked at between messages.
const GLANCE: Picos = 100 * MILLISECOND;

#[derive(clap::Args)]
pub(crate) struct Emulation {
    /// A price list. The store has a blank label for each of its rows, up to 200 [default: a shelf of groceries]
    #[arg(value_name = "PRICES.csv")]
    prices: Option<PathBuf>,
    /// The list's encoding, such as windows-1250 [default: told from its bytes]
    #[arg(long, value_name = "NAME", requires = "prices")]
    encoding: Option<Encoding>,
    /// Add a label that has no address yet, for `send address`
    #[arg(long)]
    new_label: bool,
    #[command(flatten)]
    hardware: Hardware,
    #[command(flatten)]
    line: Line,
}

impl Emulation {
    /// Prints each label's lines whenever they change.
    pub(crate) fn run(&self) -> Result<()> {
        let read = |path: &PathBuf| PriceList::read_as(path, self.encoding);
        let list = self.prices.as_ref().map_or_else(|| Ok(PriceList::example()), read)?;
        let count = list.items.len();
        ensure!(
            count <= MOST_LABELS,
            "the list has {count} labels, and {MOST_LABELS} can be emulated"
        );
        let design = self.hardware.design()?;
        let (mut store, mut labels) = (Store::new(&design, EngineKind::Model), Vec::new());
        let known =
            list.items.iter().map(|it| (it.address.to_string(), factory_eeprom(it.address)));
        for (place, (name, eeprom)) in
            known.chain(self.new_label.then(|| ("new".into(), Eeprom::default()))).enumerate()
        {
            store.fit((place / PER_RAIL + 1) as u16, eeprom)?;
            labels.push((name, String::new()));
        }

        let (mut heard, mut heard_at, mut reply) = (Vec::new(), 0, Vec::new());
        self.line.run(|cable, now| {
            let bytes = cable.pass(&std::mem::take(&mut reply), 64)?;
            if !bytes.is_empty() {
                heard_at = now;
                heard.extend(bytes.into_iter().take(64_usize.saturating_sub(heard.len())));
            } else if !heard.is_empty() && now - heard_at >= GAP {
                // A label gets as long to answer as for the slowest command.
                let mut request =
                    Message { address: 0, freeze: false, command: Command::ReadStatus }.request();
                request.bytes = std::mem::take(&mut heard);
                reply = store.exchange(&request)?;
            }
            for (place, (name, text)) in labels.iter_mut().enumerate().filter(|_| now % GLANCE == 0)
            {
                for (_, look) in Look::watch(&mut store, &design, place, GLANCE)? {
                    let lines = look.lines();
                    if std::mem::replace(text, lines.join(" | ")) != *text
                        && !lines.concat().is_empty()
                    {
                        console::say(format_args!("label {name}: {text}"));
                    }
                }
            }
            Ok(())
        })
    }
}
